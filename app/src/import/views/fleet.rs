//! The vehicles of a table of stops: from a sheet or a file, or typed here.

use leptos::prelude::*;
use solver_core::{FleetRow, Kind, TablePreview};

use super::controls::is_asked;
use crate::import::Import;
use crate::plan::lab::Lab;
use crate::widgets::cell_table::cell_table;
use crate::widgets::cells::Cells;
use crate::widgets::files::file_button;

/// More fields than this would make typing slow.
const MOST_ROWS: usize = 100;

fn cells(rows: &[FleetRow], width: usize) -> Cells {
    let numbered = (1..)
        .zip(rows)
        .take(MOST_ROWS)
        .map(|(number, row): (usize, _)| [&[number.to_string()][..], &row.0[..width]].concat());
    Cells {
        titles: [&["Vehicle"][..], &FleetRow::titles()[..width]].concat(),
        units: Vec::new(),
        rows: numbered.collect(),
    }
}

/// What was said of the old fleet's columns does not hold for the new one's.
fn replace(import: Import, file: Vec<u8>) {
    import.choose(|options| (options.fleet, options.fleet_columns) = (Some(file), Default::default()));
}

pub fn fleet(lab: Lab, import: Import, table: Memo<Option<TablePreview>>) -> impl IntoView {
    // What is typed counts at once, so that a second change does not undo a first that is still being read.
    let rows = RwSignal::new(Vec::<FleetRow>::new());
    Effect::new(move || {
        let is_typed = import
            .draft
            .read()
            .reading
            .fleet
            .as_ref()
            .is_some_and(|file| *file == FleetRow::file(&rows.read_untracked()));
        if import.busy.read().is_none() && !is_typed {
            rows.set(table.read().as_ref().map(|table| table.understood.fleet.clone()).unwrap_or_default());
        }
    });
    let change = move |change: &dyn Fn(&mut Vec<FleetRow>)| {
        rows.update(change);
        let file = rows.with_untracked(|rows| if rows.is_empty() { Vec::new() } else { FleetRow::file(rows) });
        replace(import, file);
    };
    let set = Callback::new(move |(row, column, text): (usize, usize, String)| {
        change(&|rows| rows.iter_mut().skip(row).take(1).for_each(|row| row.0[column - 1] = text.trim().to_owned()));
        Ok(())
    });
    let remove = Callback::new(move |row: usize| change(&|rows| drop(rows.drain(row..rows.len().min(row + 1)))));
    let add = move |_| {
        let capacity = import.draft.read().reading.capacity;
        change(&|rows| rows.push(FleetRow::another(rows, capacity)));
    };
    let wants_all = RwSignal::new(false);
    let has_further = move || FleetRow::written_fields(&rows.read())[FleetRow::usual_width()..].contains(&true);
    let shows_all = Memo::new(move |_| wants_all.get() || has_further());
    let shown = Memo::new(move |_| {
        cells(&rows.read(), if shows_all.get() { FleetRow::titles().len() } else { FleetRow::usual_width() })
    });
    let has_rows = Memo::new(move |_| !rows.read().is_empty());
    let is_given =
        move || has_rows.get() || import.draft.read().reading.fleet.as_ref().is_some_and(|file| !file.is_empty());
    let hint = move || match rows.read().len() {
        _ if import.faults.read().iter().any(|fault| fault.option.as_deref() == Some("fleet_columns")) => {
            "Say what the marked columns mean, or plan without them.".to_owned()
        }
        0 => "All vehicles are alike and return to the depot, unless you list them.".to_owned(),
        count if count > MOST_ROWS => format!("The first {MOST_ROWS} of {count} rows."),
        _ => "Start and End take a row’s name, or “Yard @ 48.14, 11.58”. End may be “last stop”, and Count “any”. \
            Write hours as 7:00-16:00, and a duration as 8 h."
            .to_owned(),
    };
    // The editor has only the columns that were read, so a change in it would drop the others unasked.
    let is_in_doubt = Memo::new(move |_| {
        table.read().iter().flat_map(|table| &table.understood.fleet_columns).any(|column| column.is_doubtful)
    });
    let is_of_stops = Memo::new(move |_| table.read().as_ref().is_some_and(|table| table.problem == Kind::Routing));
    move || {
        is_of_stops.get().then(|| view! {
            <section class="fleet" aria-label="The fleet" class:asked=move || is_asked(import, "fleet")>
                <div class="group">
                    <h3>"Fleet"</h3>
                    <button hidden=is_in_doubt on:click=add>"Add a vehicle"</button>
                    {file_button(lab.feedback, "Load a fleet…", move |_, bytes| replace(import, bytes))}
                    <button hidden=move || !has_rows.get() || shows_all.get() || is_in_doubt.get() on:click=move |_| wants_all.set(true)>"Breaks, reloads and pay"</button>
                    <button hidden=move || !is_given() on:click=move |_| change(&Vec::clear)>"Remove all"</button>
                    <span class="hint">{hint}" "<a href="templates/fleet.csv" download>"Template"</a></span>
                </div>
                {super::headings::of_fleet(import, table)}
                {move || (has_rows.get() && !is_in_doubt.get()).then(|| cell_table((shown, Signal::stored(0)), set, Some(remove)))}
            </section>
        })
    }
}
