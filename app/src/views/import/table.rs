//! The top of a table, with a choice of meaning above each column.

use leptos::prelude::*;
use solver_core::{Column, DecimalMark, Kind, ReadOptions, TablePreview};

use super::controls::{CAPACITY, DETOUR, SPEED, TRANSFER, VEHICLES, amount, choice, is_asked, matrix};
use super::paste::template_link;
use crate::figures::counted;
use crate::import::Import;
use crate::lab::Lab;
use crate::source::remapped;

const PROBLEMS: [(Kind, &str); 2] =
    [(Kind::Routing, "Stops, for vehicle routes"), (Kind::Duties, "Trips, for driver duties")];
const MARKS: [(Option<DecimalMark>, &str); 3] = [
    (None, "As the table shows"),
    (Some(DecimalMark::Point), "Point, as in 1,200.5"),
    (Some(DecimalMark::Comma), "Comma, as in 1.200,5"),
];
const WINDOW_ENDS: [(bool, &str); 2] = [(false, "Latest start of service"), (true, "Latest finish of service")];

fn label(column: Column) -> String {
    match column {
        Column::Service => "Service time".to_owned(),
        Column::Depot => "Marks the depot".to_owned(),
        Column::Start | Column::End => format!("{column:?} time"),
        Column::From | Column::To => format!("{column:?} place"),
        _ => format!("{column:?}"),
    }
}

fn entries<T: PartialEq>(choices: &[(T, &str)], picked: &T) -> (Vec<String>, usize) {
    (
        choices.iter().map(|choice| choice.1.to_owned()).collect(),
        choices.iter().position(|choice| choice.0 == *picked).unwrap_or_default(),
    )
}

pub fn choices(lab: Lab, import: Import) -> impl IntoView {
    let table = Memo::new(move |_| import.preview.read().table.clone());
    let problem = Memo::new(move |_| table.read().as_ref().map_or(Kind::Routing, |table| table.problem));
    let has = move |column: Column| {
        Memo::new(move |_| table.read().as_ref().is_some_and(|table| table.columns.contains_key(&column)))
    };
    let (is_globe, has_places) = (has(Column::Latitude), has(Column::From));
    let sheets = Memo::new(move |_| table.read().as_ref().map(|table| table.sheets.clone()).unwrap_or_default());
    // Another sheet, or another kind of table, has no use for the earlier answers.
    let start_afresh = move |problem: Option<Kind>, sheet: Option<String>| {
        import.edit(|draft| {
            (draft.matrices, *draft.reading_mut()) = Default::default();
            (draft.reading_mut().problem, draft.reading_mut().sheet) = (problem, sheet);
        });
    };
    let pick_problem = move |at: usize| start_afresh(Some(PROBLEMS[at].0), sheets.read().first().cloned());
    let sheet = move || {
        let pick = move |at: usize| start_afresh(None, sheets.read().get(at).cloned());
        (sheets.read().len() > 1).then(|| choice(import, ("Sheet", "sheet"), move || (sheets.get(), 0), pick))
    };
    let asks_mark =
        Memo::new(move |_| is_asked(import, "decimal_mark") || import.draft.read().reading.decimal_mark.is_some());
    let mark = move || {
        let picked = move || entries(&MARKS, &import.draft.read().reading.decimal_mark);
        asks_mark.get().then(|| {
            choice(import, ("Decimal mark", "decimal_mark"), picked, move |at| {
                import.choose(|options| options.decimal_mark = MARKS[at].0)
            })
        })
    };
    let details = move || match problem.get() {
        Kind::Routing => stop_fields(lab, import, table, is_globe.get()),
        _ if has_places.get() => vec![
            amount(import, "Time between places (min)", "no travel", TRANSFER),
            matrix(lab, import, "Or a time for each pair", 1),
        ],
        _ => Vec::new(),
    };
    view! {
        {cells(import, table)}
        <p class="hint">
            {move || table.read().as_ref().map(|table| format!("{} in all. Pick what each column means, or start from the ", counted(table.row_count, "row", "rows")))}
            {move || template_link(problem.get())}"."
        </p>
        <div class="fields">
            {sheet}
            {choice(import, ("The table lists", "problem"), move || entries(&PROBLEMS, &problem.get()), pick_problem)}
            {mark}
            {details}
        </div>
    }
}

fn stop_fields(lab: Lab, import: Import, table: Memo<Option<TablePreview>>, is_globe: bool) -> Vec<AnyView> {
    let ids = move || table.read().as_ref().map(|table| table.ids.clone()).unwrap_or_default();
    let depots = move || {
        let picked = ids().iter().position(|id| Some(id) == import.draft.read().reading.depot.as_ref());
        (["As the table shows".to_owned()].into_iter().chain(ids()).collect(), picked.map_or(0, |at| at + 1))
    };
    let pick_depot = move |at: usize| {
        import.choose(|options| options.depot = at.checked_sub(1).and_then(|at| ids().get(at).cloned()))
    };
    let window_ends = move || entries(&WINDOW_ENDS, &import.draft.read().reading.latest_finish);
    vec![
        choice(import, ("Depot", "depot"), depots, pick_depot),
        amount(import, "Capacity of a vehicle", "", CAPACITY),
        amount(import, "Vehicles at most", "no limit", VEHICLES),
        choice(import, ("A window ends with the", "latest_finish"), window_ends, move |at| {
            import.choose(|options| options.latest_finish = WINDOW_ENDS[at].0)
        }),
        if is_globe {
            amount(import, "Speed (km/h)", "30", SPEED)
        } else {
            amount(import, "Speed (distance an hour)", "see below", SPEED)
        },
        amount(import, "Detour factor", if is_globe { "1.3" } else { "1" }, DETOUR),
        matrix(lab, import, "Road distances", 0),
        matrix(lab, import, "Road times", 1),
    ]
}

fn cells(import: Import, table: Memo<Option<TablePreview>>) -> AnyView {
    // Apart from the meanings, so that a select is not rebuilt while it has the focus.
    let content = Memo::new(move |_| {
        table.read().as_ref().map(|table| (table.problem, table.headers.clone(), table.rows.clone()))
    });
    let meaning =
        move |place: usize| table.read().as_ref()?.columns.iter().find(|entry| *entry.1 == place).map(|entry| *entry.0);
    let heading = move |problem: Kind, place: usize, header: String| {
        let pick = move |event| {
            let meaning =
                event_target_value(&event).parse().ok().and_then(|at: usize| Column::of(problem).get(at).copied());
            let columns = table.read().as_ref().map(|table| remapped(table, place, meaning)).unwrap_or_default();
            import.choose(|options: &mut ReadOptions| {
                (options.problem, options.columns, options.depot) = (Some(problem), columns, None);
            });
        };
        let option = |(at, &column): (usize, &Column)| view! { <option value=at prop:selected=move || meaning(place) == Some(column)>{label(column)}</option> };
        view! {
            <th scope="col" class:unread=move || meaning(place).is_none()>
                <select aria-label=format!("Meaning of {header}") on:change=pick>
                    <option value="" prop:selected=move || meaning(place).is_none()>"Not read"</option>
                    {Column::of(problem).iter().enumerate().map(option).collect_view()}
                </select>
                {header}
            </th>
        }
    };
    let row = move |cells: Vec<String>| {
        let cell =
            |(place, text): (usize, String)| view! { <td class:unread=move || meaning(place).is_none()>{text}</td> };
        view! { <tr>{cells.into_iter().enumerate().map(cell).collect_view()}</tr> }
    };
    let whole = move |(problem, headers, rows): (Kind, Vec<String>, Vec<Vec<String>>)| {
        let headings = headers.into_iter().enumerate().map(|(place, header)| heading(problem, place, header));
        view! { <table><thead><tr>{headings.collect_view()}</tr></thead><tbody>{rows.into_iter().map(row).collect_view()}</tbody></table> }
    };
    view! { <div class="cells">{move || content.get().map(whole)}</div> }.into_any()
}
