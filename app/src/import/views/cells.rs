//! A table as it was understood. A cell can be changed, and a row skipped.

use leptos::html::Input;
use leptos::prelude::*;
use solver_core::figures::counted;
use solver_core::{Column, RowPreview, TablePreview};
use web_sys::KeyboardEvent;

use super::headings::heading;
use crate::import::Import;
use crate::import::questions::correct_cell;

/// More rows than these are drawn only on request, but for those that need a look.
const FIRST_ROWS: usize = 80;

#[derive(Clone, Copy)]
struct Grid {
    import: Import,
    table: Memo<Option<TablePreview>>,
    /// The line and the place of the cell that is being typed in.
    editing: RwSignal<Option<(usize, usize)>>,
}

pub fn cells(import: Import, table: Memo<Option<TablePreview>>) -> AnyView {
    let (grid, shows_all) = (Grid { import, table, editing: RwSignal::new(None) }, RwSignal::new(false));
    // Apart from the meanings, so that a select is not rebuilt while it has the focus.
    let headers = Memo::new(move |_| table.read().as_ref().map(|table| (table.problem, table.headers.clone())));
    let headings = move || {
        let (problem, headers) = headers.get()?;
        Some(
            headers
                .into_iter()
                .enumerate()
                .map(|(place, header)| heading(import, table, problem, (place, header)))
                .collect_view(),
        )
    };
    let all_lines = Memo::new(move |_| grid.lines());
    let lines = move || all_lines.get().into_iter().take(if shows_all.get() { usize::MAX } else { FIRST_ROWS });
    let more = move || {
        let count = all_lines.read().len();
        (count > FIRST_ROWS && !shows_all.get())
            .then(|| view! { <button class="link" on:click=move |_| shows_all.set(true)>"Show all "{counted(count, "row", "rows")}</button> })
    };
    view! {
        <div class="cells">
            <table>
                <thead><tr><th scope="col" class="number">{move || if table.read().as_ref().is_some_and(|table| table.sheets.is_empty()) { "Line" } else { "Row" }}</th>{headings}</tr></thead>
                <tbody><For each=lines key=|line| *line children=move |line| grid.row(line) /></tbody>
            </table>
            {more}
        </div>
    }
    .into_any()
}

impl Grid {
    fn meaning(self, place: usize) -> Option<Column> {
        self.table.read().as_ref()?.columns.iter().find(|entry| *entry.1 == place).map(|entry| *entry.0)
    }

    /// Rows with a fault, and those that the user has seen to or may want to, come first.
    fn lines(self) -> Vec<usize> {
        let (faults, draft) = (self.import.faults.read(), self.import.draft.read());
        let needs_a_look = |row: &RowPreview| {
            row.is_hidden
                || faults.iter().any(|fault| fault.line == Some(row.line) && fault.part.is_none())
                || draft.reading.mended_cells.iter().any(|cell| cell.0 == row.line)
                || draft.reading.skip_rows.contains(&row.line)
        };
        let table = self.table.read();
        let mut lines: Vec<(bool, usize)> =
            table.iter().flat_map(|table| &table.understood.rows).map(|row| (!needs_a_look(row), row.line)).collect();
        lines.sort_unstable();
        lines.into_iter().map(|(_, line)| line).collect()
    }

    fn row(self, line: usize) -> AnyView {
        // With the meaning of each cell, and whether a fault names it.
        let content = Memo::new(move |_| {
            let (table, faults) = (self.table.read(), self.import.faults.read());
            let table = table.as_ref()?;
            let row = &table.understood.rows[table.understood.rows.binary_search_by_key(&line, |row| row.line).ok()?];
            let is_faulty = |header: &str| {
                let names = |column: &String| {
                    header.starts_with(column.trim_end_matches('…')) && (header == column || column.ends_with('…'))
                };
                faults.iter().any(|fault| {
                    fault.line == Some(line) && fault.part.is_none() && fault.column.as_ref().is_none_or(names)
                })
            };
            let marks = table
                .headers
                .iter()
                .enumerate()
                .map(|(place, header)| (table.columns.values().any(|&at| at == place), is_faulty(header)));
            Some((row.clone(), marks.collect::<Vec<_>>()))
        });
        let is = move |holds: fn(&RowPreview) -> bool| content.read().as_ref().is_some_and(|(row, _)| holds(row));
        let toggle = move |event| {
            self.import.choose(|options| {
                options.skip_rows.retain(|&other| other != line);
                options.skip_rows.extend((!event_target_checked(&event)).then_some(line));
            });
        };
        let is_footer = move || is(|row| row.is_skipped) && !self.import.draft.read().reading.skip_rows.contains(&line);
        let cells = move || {
            let (row, marks) = content.get()?;
            Some(marks.into_iter().enumerate().map(|(place, marks)| self.cell(&row, place, marks)).collect_view())
        };
        let tag = move || {
            [
                (is(|row| row.is_depot), "depot"),
                (is(|row| row.is_hidden), "hidden"),
                (is(|row| row.is_removed), "removed"),
                (is(|row| row.is_edited), "edited"),
            ]
            .into_iter()
            .find(|tag| tag.0)
            .map(|tag| view! { <span class="badge">{tag.1}</span> })
        };
        view! {
            <tr class:skipped=move || is(|row| row.is_skipped)>
                <th scope="row" class="number">
                    <label>
                        <input type="checkbox" aria-label=format!("Use row {line}") prop:checked=move || !is(|row| row.is_skipped) disabled=move || is_footer() && self.import.busy.read().is_none() on:change=toggle />
                        {line}{tag}
                    </label>
                </th>
                {cells}
            </tr>
        }
        .into_any()
    }

    fn cell(self, row: &RowPreview, place: usize, (is_read, is_faulty): (bool, bool)) -> AnyView {
        let (line, written) = (row.line, row.cells.get(place).cloned().unwrap_or_default());
        if !is_read || row.is_skipped {
            return view! { <td class="unread"><span>{written}</span></td> }.into_any();
        }
        let shown = row.values.get(&place).cloned().unwrap_or_else(|| written.clone());
        let is_open = Memo::new(move |_| self.editing.get() == Some((line, place)));
        let name =
            format!("Row {line}, {}", self.meaning(place).map(|column| column.field().title).unwrap_or_default());
        let content = move || {
            match is_open.get() {
            true => self.field(name.clone(), written.clone(), (line, place)),
            false => view! {
                <button aria-label=format!("{name}: {shown}") title=format!("In the file: “{written}”. Click to change it.") on:click=move |_| self.editing.set(Some((line, place)))>
                    {shown.clone()}
                </button>
            }
            .into_any(),
        }
        };
        view! { <td class:faulty=is_faulty>{content}</td> }.into_any()
    }

    fn field(self, name: String, written: String, cell: (usize, usize)) -> AnyView {
        let input = NodeRef::<Input>::new();
        input.on_load(|input| request_animation_frame(move || drop(input.focus())));
        let before = StoredValue::new(written.clone());
        let finish = move |text: Option<String>| {
            // Taking the field away blurs it once more.
            if self.editing.try_get_untracked().flatten() == Some(cell) {
                let text = text.filter(|text| before.try_get_value().is_some_and(|before| before != *text));
                self.editing.set(None);
                text.into_iter().for_each(|text| self.import.choose(|options| correct_cell(options, cell, text)));
            }
        };
        let key = move |event: KeyboardEvent| match &event.key()[..] {
            "Enter" => finish(Some(event_target_value(&event))),
            "Escape" => {
                event.prevent_default();
                finish(None);
            }
            _ => {}
        };
        view! { <input aria-label=name value=written node_ref=input on:keydown=key on:blur=move |event| finish(Some(event_target_value(&event))) /> }.into_any()
    }
}
