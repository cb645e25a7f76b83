//! What can be said of a table as a whole.

use leptos::prelude::*;
use solver_core::figures::counted;
use solver_core::{Column, DecimalMark, Kind, Positions, ReadOptions, TablePreview, TimeUnit};

use super::cells::cells;
use super::controls::{
    Amount, BLANK_LOAD, CAPACITY, CAPACITY2, CAPACITY3, COMPACT, DETOUR, EVEN_DAYS, LATE_COST, MARGIN,
    OTHER_DRIVER_COST, SERVICE, SERVICE_PER_UNIT, SPEED, TRANSFER, VEHICLES, amount, choice, is_asked, matrix, text,
};
use super::headings;
use super::map::map;
use super::paste::template_link;
use crate::import::Import;
use crate::plan::lab::Lab;

const PROBLEMS: [(Kind, &str); 2] = [(Kind::Routing, "Stops to visit"), (Kind::Duties, "Trips to drive")];
const MARKS: [(Option<DecimalMark>, &str); 3] = [
    (None, "As the table shows"),
    (Some(DecimalMark::Point), "Point, as in 1,200.5"),
    (Some(DecimalMark::Comma), "Comma, as in 1.200,5"),
];
const UNITS: [(Option<TimeUnit>, &str); 6] = [
    (None, "As the table shows"),
    (Some(TimeUnit::Seconds), "Seconds"),
    (Some(TimeUnit::Minutes), "Minutes"),
    (Some(TimeUnit::Hours), "Hours: 9.5 is 9:30"),
    (Some(TimeUnit::Days), "Days: 0.5 is 12:00"),
    (Some(TimeUnit::Clock), "Clock times: 930 or 9.30"),
];
const ENCODINGS: [(Option<&str>, &str); 10] = [
    (None, "As detected"),
    (Some("windows-1252"), "Western European"),
    (Some("windows-1250"), "Central European"),
    (Some("windows-1251"), "Cyrillic"),
    (Some("windows-1253"), "Greek"),
    (Some("windows-1254"), "Turkish"),
    (Some("gbk"), "Simplified Chinese"),
    (Some("big5"), "Traditional Chinese"),
    (Some("shift_jis"), "Japanese"),
    (Some("euc-kr"), "Korean"),
];
const COLLECTIONS: [(bool, &str); 2] = [(false, "Anywhere on a trip"), (true, "After all its deliveries")];
const WINDOW_ENDS: [(bool, &str); 2] = [(false, "Latest start of service"), (true, "Latest finish of service")];

fn entries<T: PartialEq>(choices: &[(T, &str)], picked: &T) -> (Vec<String>, usize) {
    (
        choices.iter().map(|choice| choice.1.to_owned()).collect(),
        choices.iter().position(|choice| choice.0 == *picked).unwrap_or_default(),
    )
}

/// A choice that is on show only once it has been asked for.
fn rare<T: Copy + PartialEq + Send + Sync>(
    import: Import,
    (label, option): (&'static str, &'static str),
    choices: &'static [(Option<T>, &'static str)],
    field: fn(&mut ReadOptions) -> &mut Option<T>,
) -> impl IntoView {
    let value = Memo::new(move |_| *field(&mut (*import.draft.read().reading).clone()));
    let is_wanted = Memo::new(move |_| is_asked(import, option) || value.get().is_some());
    let pick = move |at: usize| import.choose(|options| *field(options) = choices[at].0);
    move || is_wanted.get().then(|| choice(import, (label, option), move || entries(choices, &value.get()), pick))
}

pub fn table(import: Import, table: Memo<Option<TablePreview>>) -> AnyView {
    let hint = move || {
        let (rows, problem) =
            table.read().as_ref().map(|table| (counted(table.row_count, "row", "rows"), table.problem))?;
        Some(
            view! { {rows}", as they were understood. Click a value to change it, or untick a row to skip it. There is also a "{template_link(problem)}"." },
        )
    };
    view! {
        {headings::days(import, table)}
        <div class="understood">{cells(import, table)}{map(import, table)}</div>
        <p class="hint">{hint}</p>
        {headings::for_drivers(import, table)}
    }
    .into_any()
}

pub fn choices(lab: Lab, import: Import, table: Memo<Option<TablePreview>>) -> impl IntoView {
    let problem = Memo::new(move |_| table.read().as_ref().map_or(Kind::Routing, |table| table.problem));
    let has_places =
        Memo::new(move |_| table.read().as_ref().is_some_and(|table| table.columns.contains_key(&Column::From)));
    let is_globe =
        Memo::new(move |_| table.read().as_ref().is_some_and(|table| table.understood.positions == Positions::Globe));
    let sheets = Memo::new(move |_| table.read().as_ref().map(|table| table.sheets.clone()).unwrap_or_default());
    let pick_problem = move |at: usize| {
        let sheet = import.draft.read().reading.sheet.clone();
        // Of several sheets, another might suit the other kind better.
        let shown = || sheets.read().first().cloned().filter(|_| sheets.read().len() > 1);
        import.start_afresh(Some(PROBLEMS[at].0), sheet.or_else(shown));
    };
    let sheet = move || {
        let pick = move |at: usize| import.start_afresh(None, sheets.read().get(at).cloned());
        (sheets.read().len() > 1).then(|| choice(import, ("Sheet", "sheet"), move || (sheets.get(), 0), pick))
    };
    let is_old_text = Memo::new(move |_| {
        let bytes = &import.draft.read().bytes;
        sheets.read().is_empty() && str::from_utf8(bytes).is_err() && !bytes.contains(&0)
    });
    let encoding = move || {
        let picked = move || entries(&ENCODINGS, &import.draft.read().reading.encoding.as_deref());
        let pick = move |at: usize| import.choose(|options| options.encoding = ENCODINGS[at].0.map(str::to_owned));
        is_old_text.get().then(|| choice(import, ("Letters", "encoding"), picked, pick))
    };
    let details = move || match problem.get() {
        Kind::Routing => stop_fields(lab, import, table, is_globe.get()),
        _ if has_places.get() => vec![
            amount(import, "Time between places (min)", "no travel", TRANSFER),
            matrix(lab, import, "Or a time for each pair", 1),
            super::blocks::fields(import),
        ],
        _ => Vec::new(),
    };
    view! {
        <div class="fields">
            {rare(import, ("Decimal mark", "decimal_mark"), &MARKS, |options| &mut options.decimal_mark)}
            {rare(import, ("Times of day are in", "time_unit"), &UNITS, |options| &mut options.time_unit)}
            {rare(import, ("Service times are in", "service_unit"), &UNITS[..5], |options| &mut options.service_unit)}
            {rare(import, ("Road times are in", "matrix_unit"), &UNITS[..4], |options| &mut options.matrix_unit)}
            {details}
            {sheet}
            {encoding}
            {choice(import, ("The table lists", "problem"), move || entries(&PROBLEMS, &problem.get()), pick_problem)}
        </div>
    }
}

fn stop_fields(lab: Lab, import: Import, table: Memo<Option<TablePreview>>, is_globe: bool) -> Vec<AnyView> {
    let ids = move || table.read().as_ref().map(|table| table.ids.clone()).unwrap_or_default();
    let position = move || import.draft.read().reading.depot.clone().filter(|depot| !ids().contains(depot));
    let depots = move || {
        let picked = ids().iter().position(|id| Some(id) == import.draft.read().reading.depot.as_ref());
        let first = if position().is_some() { "None of the rows" } else { "As the table shows" };
        ([first.to_owned()].into_iter().chain(ids()).collect(), picked.map_or(0, |at| at + 1))
    };
    let pick_depot = move |at: usize| {
        import.choose(|options| options.depot = at.checked_sub(1).and_then(|at| ids().get(at).cloned()))
    };
    let hours = move || import.draft.read().reading.depot_hours.clone();
    let date = move || import.draft.read().reading.date.clone();
    let window_ends = move || {
        let by_header = table.read().as_ref().is_some_and(|table| table.understood.latest_finish);
        let reading = &import.draft.read().reading;
        entries(&WINDOW_ENDS, &(reading.latest_finish || (by_header && !reading.latest_start)))
    };
    let further_capacity = |label: &'static str, column: Column, field: Amount| {
        let has_load = move || {
            table.read().as_ref().is_some_and(|it| it.columns.contains_key(&column) && it.understood.fleet.is_empty())
        };
        let is_wanted = Memo::new(move |_| {
            has_load() || is_asked(import, field.option) || (field.get)(&import.draft.read().reading).is_some()
        });
        (move || is_wanted.get().then(|| amount(import, label, "", field))).into_any()
    };
    let collects = Memo::new(move |_| table.read().as_ref().is_some_and(|table| table.understood.has_collections));
    let collections = move || {
        let (picked, pick) = (
            move || entries(&COLLECTIONS, &import.draft.read().reading.backhauls),
            move |at: usize| import.choose(|options| options.backhauls = COLLECTIONS[at].0),
        );
        collects.get().then(|| choice(import, ("Pickups come", "backhauls"), picked, pick))
    };
    let cost_of = |column: Column, label: &'static str, usual: &'static str, field: Amount| {
        let is_read = Memo::new(move |_| table.read().as_ref().is_some_and(|it| it.columns.contains_key(&column)));
        (move || is_read.get().then(|| amount(import, label, usual, field))).into_any()
    };
    let traffic = move || import.draft.read().reading.traffic.clone();
    let has_blanks =
        Memo::new(move |_| is_asked(import, BLANK_LOAD.option) || import.draft.read().reading.blank_load.is_some());
    vec![
        amount(import, "Capacity of a vehicle", "", CAPACITY),
        (move || has_blanks.get().then(|| amount(import, "Load where it is blank", "", BLANK_LOAD))).into_any(),
        further_capacity("Capacity for load 2", Column::Demand2, CAPACITY2),
        further_capacity("Capacity for load 3", Column::Demand3, CAPACITY3),
        amount(import, "Minutes at a stop", "if no column says", SERVICE),
        amount(import, "And for each unit of load", "0", SERVICE_PER_UNIT),
        cost_of(Column::Lateness, "Cost of a minute late", "1", LATE_COST),
        cost_of(Column::Preferred, "Cost of another driver", "5", OTHER_DRIVER_COST),
        choice(import, ("The depot’s row", "depot"), depots, pick_depot),
        text(
            import,
            ("Or its position", "depot"),
            if is_globe { "latitude, longitude" } else { "x, y" },
            position,
            |options, text| options.depot = text,
        ),
        text(import, ("The depot’s hours", "depot_hours"), "such as 7:00-18:00", hours, |options, text| {
            options.depot_hours = text
        }),
        text(import, ("Date of the plan", "date"), "such as 2031-03-23", date, |options, text| options.date = text),
        amount(import, "Vehicles at most", "no limit", VEHICLES),
        choice(import, ("A window ends with the", "latest_finish"), window_ends, move |at| {
            import.choose(|options| {
                (options.latest_finish, options.latest_start) = (WINDOW_ENDS[at].0, !WINDOW_ENDS[at].0)
            })
        }),
        collections.into_any(),
        super::streets::field(import),
        if is_globe {
            amount(import, "Speed (km/h)", "30", SPEED)
        } else {
            amount(import, "Speed (distance an hour)", "see below", SPEED)
        },
        amount(import, "Detour factor", if is_globe { "1.3" } else { "1" }, DETOUR),
        matrix(lab, import, "Road distances", 0),
        matrix(lab, import, "Road times", 1),
        text(import, ("Traffic", "traffic"), "town, or 7:00=70%, 9:00=100%", traffic, |options, text| {
            options.traffic = text
        }),
        amount(import, "Extra travel time (%)", "0", MARGIN),
        amount(import, "Cost of uneven days", "0; try 1", EVEN_DAYS),
        amount(import, "Cost of spread-out routes", "0; try 0.2", COMPACT),
    ]
}
