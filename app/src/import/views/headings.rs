//! What becomes of each column of a table, and of its fleet.

use leptos::prelude::*;
use solver_core::{Column, Field, FleetColumn, FleetRow, Kind, Offer, TablePreview};

use crate::import::Import;
use solver_core::{Meaning, numbered};

const TEXT: &str = "text";
/// What the choice above a column shows.
#[derive(Clone, PartialEq)]
enum Shown {
    Question,
    Picked(Meaning),
    /// A meaning that was found, and cannot be picked.
    Role(String),
}

fn shown(table: &TablePreview, place: usize) -> Shown {
    let understood = &table.understood;
    match (table.columns.iter().find(|entry| *entry.1 == place), understood.roles.get(&place)) {
        _ if understood.doubtful.contains(&place) => Shown::Question,
        (Some((&column, _)), _) => Shown::Picked(Meaning::Read(column)),
        (None, Some(role)) => Shown::Role(role.clone()),
        _ if understood.texts.contains_key(&place) => Shown::Picked(Meaning::Text),
        _ => Shown::Picked(Meaning::Ignored),
    }
}

pub fn heading(
    import: Import,
    table: Memo<Option<TablePreview>>,
    problem: Kind,
    (place, header): (usize, String),
) -> AnyView {
    let shown = Memo::new(move |_| table.read().as_ref().map_or(Shown::Question, |table| shown(table, place)));
    let is = move |meaning: Meaning| shown.get() == Shown::Picked(meaning);
    let is_asked = move || shown.get() == Shown::Question;
    let role = move || if let Shown::Role(role) = shown.get() { Some(role) } else { None };
    let pick = move |event| {
        let value = event_target_value(&event);
        let column = value.parse().ok().and_then(|at: usize| Column::of(problem).nth(at));
        let meaning = column.map_or(if value == TEXT { Meaning::Text } else { Meaning::Ignored }, Meaning::Read);
        import.choose(|options| {
            // The days that were ticked are those of a column that no longer gives any.
            options.days.take_if(|_| role().is_some());
            options.set_meaning(problem, place, meaning);
        });
    };
    let option = |(at, &Field { column, title, .. }): (usize, &Field)| view! { <option value=at prop:selected=move || is(Meaning::Read(column))>{title}</option> };
    let name = if header.is_empty() { format!("column {}", place + 1) } else { header.clone() };
    view! {
        <th scope="col" class:unread=move || is(Meaning::Text) || is(Meaning::Ignored) class:asked=is_asked>
            <select aria-label=format!("Meaning of {name}") on:change=pick>
                <option value="?" disabled hidden prop:selected=move || is_asked() || role().is_some()>{move || role().unwrap_or_else(|| "Choose…".to_owned())}</option>
                <option value=TEXT prop:selected=move || is(Meaning::Text)>"Text"</option>
                <option value="" prop:selected=move || is(Meaning::Ignored)>"Not read"</option>
                {Field::all(problem).iter().enumerate().map(option).collect_view()}
            </select>
            {header}
        </th>
    }
    .into_any()
}

/// The columns of text, each with whether it goes on the drivers' sheets and into GPX.
pub fn for_drivers(import: Import, table: Memo<Option<TablePreview>>) -> AnyView {
    let texts = Memo::new(move |_| {
        let Some(table) = &*table.read() else { return Vec::new() };
        let texts = table.understood.texts.iter().filter(|(place, _)| !table.understood.doubtful.contains(place));
        texts.filter_map(|(&place, &is_seen)| Some((place, table.headers.get(place)?.clone(), is_seen))).collect()
    });
    let tick = move |(place, header, is_seen): (usize, String, bool)| {
        let toggle = move |event| {
            let usual = texts.get().into_iter().filter(|it| it.2).map(|it| numbered(it.0));
            import.choose(|options| {
                let chosen = options.for_drivers.get_or_insert_with(|| usual.collect());
                chosen.retain(|other| *other != numbered(place));
                chosen.extend(event_target_checked(&event).then(|| numbered(place)));
            });
        };
        let name = if header.is_empty() { format!("Column {}", place + 1) } else { header };
        view! { <label><input type="checkbox" prop:checked=is_seen on:change=toggle />{name}</label> }
    };
    view! {
        <fieldset class="lines" hidden=move || texts.read().is_empty()>
            <legend>"Drivers see, on their sheets and in GPX"</legend>
            <For each=move || texts.get() key=Clone::clone children=tick />
        </fieldset>
    }
    .into_any()
}

/// Where the rows belong to different days, those to plan.
pub fn days(import: Import, table: Memo<Option<TablePreview>>) -> AnyView {
    let kinds =
        Memo::new(move |_| table.read().as_ref().map(|table| table.understood.days.clone()).unwrap_or_default());
    let tick = move |kind: String| {
        let own = StoredValue::new(kind.clone());
        let is_ticked = move || import.draft.read().reading.days.iter().flatten().any(|day| *day == *own.read_value());
        let toggle = move |event| {
            import.choose(|options| {
                let mut days = options.days.take().unwrap_or_default();
                days.retain(|day| *day != *own.read_value());
                days.extend(event_target_checked(&event).then(|| own.get_value()));
                options.days = Some(days).filter(|days| !days.is_empty());
            });
        };
        view! { <label><input type="checkbox" prop:checked=is_ticked on:change=toggle />{kind}</label> }
    };
    view! {
        <fieldset class="lines" hidden=move || kinds.read().is_empty()>
            <legend>"Plan the rows for"</legend>
            {move || kinds.get().into_iter().map(tick).collect_view()}
        </fieldset>
    }
    .into_any()
}

fn fleet_column(import: Import, FleetColumn { header, meaning, example, is_doubtful, .. }: FleetColumn) -> AnyView {
    let own = header.clone();
    let pick = move |event| {
        let title = event_target_value(&event);
        // The unit of the user's header holds for its new meaning too.
        let unit = own.rfind(['(', '[']).filter(|_| !title.is_empty()).map(|at| format!(" {}", &own[at..]));
        import.choose(|options| drop(options.fleet_columns.insert(own.clone(), title + &unit.unwrap_or_default())));
    };
    let shown = if is_doubtful { "Choose…".to_owned() } else { meaning.unwrap_or_else(|| "Not read".to_owned()) };
    let offered = Field::of_vehicles().iter().filter(|field| field.offer != Offer::Never);
    let titles = offered.map(|field| view! { <option>{field.title}</option> });
    view! {
        <li class:asked=is_doubtful>
            <select aria-label=format!("Meaning of the fleet’s {header}") on:change=pick>
                <option value="?" disabled hidden selected>{shown}</option>
                <option value="">"Not read"</option>
                {titles.collect_view()}
            </select>
            <b>{header.clone()}</b><small>{example}</small>
        </li>
    }
    .into_any()
}

/// They are on show unless they are those of the editor, which say what they mean.
pub fn of_fleet(import: Import, table: Memo<Option<TablePreview>>) -> AnyView {
    let columns = Memo::new(move |_| {
        let all = table.read().as_ref().map(|table| table.understood.fleet_columns.clone()).unwrap_or_default();
        let is_plain = |it: &FleetColumn| !it.is_doubtful && FleetRow::titles().contains(&&it.header[..]);
        if all.iter().all(is_plain) { Vec::new() } else { all }
    });
    view! {
        <ul class="meanings" aria-label="The fleet’s columns" hidden=move || columns.read().is_empty()>
            {move || columns.get().into_iter().map(|column| fleet_column(import, column)).collect_view()}
        </ul>
    }
    .into_any()
}
