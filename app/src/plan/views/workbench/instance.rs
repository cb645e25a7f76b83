//! Changing the stops or trips.

use leptos::prelude::*;
use solver_core::editing::Edits;
use solver_core::{Field, Offer, Outline, Positions};

use crate::widgets::fields::action;

use crate::plan::lab::Lab;
use crate::widgets::cell_table::cell_table;
use crate::widgets::cells;
use crate::widgets::cells::Cells;

/// More fields than this would make typing slow.
const MOST_ROWS: usize = 60;
/// A new stop that is this near to another is plausible.
const NEAR_DEGREES: f64 = 1.0;

/// The fields of the editor's columns, after the name. The `earlier` ones stay when a column's last value is cleared.
fn fields_of(outline: &Outline, earlier: Option<&Vec<&'static Field>>) -> Vec<&'static Field> {
    if outline.rules.is_some() {
        return cells::trip_fields();
    }
    let used = Field::edited_in(&outline.stops, &outline.notation, outline.is_measured);
    let covers = |earlier: &&Vec<&Field>| {
        used.iter().all(|it| earlier.contains(it))
            && earlier.iter().all(|it| it.offer == Offer::Further || used.contains(it))
    };
    earlier.filter(covers).cloned().unwrap_or(used)
}

fn all_cells(outline: &Outline, fields: &[&'static Field]) -> Cells {
    match outline.rules {
        Some(_) => cells::of_trips(&outline.trips),
        None => {
            let mut all = cells::of_stops(&outline.stops, &outline.notation, fields);
            all.rows.iter_mut().zip(outline.labels()).for_each(|(row, label)| row[0] = label);
            all
        }
    }
}

fn id_at(outline: &Outline, place: usize) -> Option<String> {
    outline.stops.get(place).map(|stop| stop.id.clone()).or(outline.trips.get(place).map(|trip| trip.id.clone()))
}

fn set_cell(edits: &mut Edits, outline: &Outline, id: &str, (field, text): (&Field, &str)) -> Result<(), String> {
    if let Some(place) = outline.stops.iter().position(|stop| stop.id == id) {
        edits.set_stop(field.typed_into_stop(&outline.stops[place], text, &outline.notation, place == 0)?);
    } else if let Some(trip) = outline.trips.iter().find(|trip| trip.id == id) {
        edits.set_trip(field.typed_into_trip(trip, text)?);
    }
    Ok(())
}

/// Where a new stop lies: at a typed position, or where the stop of that name is.
fn position(outline: &Outline, text: &str) -> Result<(f64, f64), String> {
    let namesake = outline.places().find(|stop| stop.name.to_lowercase() == text.to_lowercase());
    let separators: &[char] = if text.contains(';') { &[';'] } else { &[',', ' '] };
    let parts = text.split(separators).filter(|part| !part.trim().is_empty());
    let numbers: Result<Vec<f64>, _> = parts.map(|part| cells::parse_number(&part.replace(',', "."))).collect();
    match (namesake, numbers.as_deref()) {
        (Some(stop), _) => Ok((stop.x, stop.y)),
        (None, Ok(&[latitude, longitude])) if outline.notation.positions == Positions::Globe => {
            let degrees_off =
                |x: f64, y: f64| outline.places().map(|stop| (stop.x - x).hypot(stop.y - y)).fold(f64::MAX, f64::min);
            if degrees_off(longitude, latitude) > NEAR_DEGREES && degrees_off(latitude, longitude) < NEAR_DEGREES {
                return Err(format!("“{text}” is far from all stops. Are the two swapped? Give latitude, longitude."));
            }
            Ok((longitude, latitude))
        }
        (None, Ok(&[x, y])) => Ok((x, y)),
        _ => {
            Err(format!("“{text}” is no position. Give {}, or the name of a stop at that place.", coordinates(outline)))
        }
    }
}

fn demand(text: &str) -> Result<f64, String> {
    if text.is_empty() { Ok(0.0) } else { cells::parse_number(text) }
}

fn coordinates(outline: &Outline) -> &'static str {
    if outline.notation.positions == Positions::Globe { "latitude, longitude" } else { "x, y" }
}

/// A new stop has the hours and needs of the stop whose place it takes by name. Any other is open whenever the depot
/// is, and takes as long as most stops do. A new trip is a copy of `like`.
fn add(edits: &mut Edits, outline: &Outline, [name, place, load]: [&str; 3], like: usize) -> Result<(), String> {
    let ids = || (0..).map_while(|place| id_at(outline, place));
    if name.is_empty() || ids().any(|id| id == name) {
        return Err(format!(
            "Give it a name or id of its own{}.",
            if name.is_empty() { "" } else { ": that one is taken" }
        ));
    }
    if let Some((depot, customers)) = outline.stops.split_first() {
        let mut stop = depot.clone();
        // Among numbered stops it gets the next number, so that `.sol` files keep their meaning.
        let numbers: Option<Vec<u32>> = ids().chain(edits.removed.clone()).map(|id| id.parse().ok()).collect();
        let number =
            numbers.filter(|_| name.parse::<u32>().is_err()).and_then(|all| all.into_iter().max()?.checked_add(1));
        (stop.id, stop.name) = (number.map_or(name.to_owned(), |it| it.to_string()), name.to_owned());
        let mut services: Vec<f64> = customers.iter().map(|stop| stop.service).collect();
        services.sort_by(f64::total_cmp);
        stop.service = services.get(services.len() / 2).copied().unwrap_or_default();
        ((stop.x, stop.y), stop.demand) = (position(outline, place)?, demand(load)?);
        if let Some(namesake) = customers.iter().find(|other| other.name.to_lowercase() == place.to_lowercase()) {
            (stop.opens, stop.closes, stop.service) = (namesake.opens, namesake.closes, namesake.service);
            (stop.gaps, stop.vehicles) = (namesake.gaps.clone(), namesake.vehicles.clone());
        }
        edits.added.push(stop.id.clone());
        edits.set_stop(stop);
    } else {
        let mut trip = outline.trips.get(like).ok_or("There is no trip to copy.")?.clone();
        trip.id = name.to_owned();
        edits.added.push(trip.id.clone());
        edits.set_trip(trip);
    }
    Ok(())
}

pub fn instance(lab: Lab) -> AnyView {
    let (filter, name, noun) =
        (RwSignal::new(String::new()), RwSignal::new(String::new()), lab.nouns()[0].to_lowercase());
    let (place, has_stops) = (RwSignal::new(String::new()), !lab.document.outline.read_untracked().is_timetable());
    let load = RwSignal::new(String::new());
    let has_loads = Memo::new(move |_| lab.document.outline.read().stops.iter().any(|stop| stop.demand > 0.0));
    let load_title = move || format!("Demand {}", lab.document.outline.read().notation.load_unit);
    let fields = Memo::new(move |earlier| fields_of(&lab.document.outline.read(), earlier));
    let all = Memo::new(move |_| all_cells(&lab.document.outline.read(), &fields.read()));
    let matches = Memo::new(move |_| {
        let (all, filter) = (all.read(), filter.read().to_lowercase());
        (0..all.rows.len())
            .filter(|&place| all.rows[place][0].to_lowercase().contains(filter.trim()))
            .collect::<Vec<_>>()
    });
    let shown = Memo::new(move |_| {
        let all = all.read();
        Cells {
            titles: all.titles.clone(),
            units: all.units.clone(),
            rows: matches.read().iter().take(MOST_ROWS).map(|&place| all.rows[place].clone()).collect(),
        }
    });
    let named = move |row: usize| {
        Some((id_at(&lab.document.outline.read(), *matches.read().get(row)?)?, shown.read().rows[row][0].clone()))
    };
    let change = Callback::new(move |(row, column, text): (usize, usize, String)| {
        let Some((id, name)) = named(row) else { return Ok(()) };
        let Some(&field) = fields.get().get(column - 1) else { return Ok(()) };
        set_cell(&mut Edits::default(), &lab.document.outline.read(), &id, (field, &text))?;
        lab.edit(format!("Changed {name}"), move |edits, outline| set_cell(edits, outline, &id, (field, &text)));
        Ok(())
    });
    let remove = Callback::new(move |row: usize| {
        let Some((id, name)) = named(row) else { return };
        lab.edit(format!("Removed {name}"), move |edits, outline| match outline.stops.first() {
            Some(depot) if depot.id == id => Err("The depot cannot be removed.".to_owned()),
            _ => {
                edits.remove(&id);
                Ok(())
            }
        });
    });
    let submit = move |event: leptos::ev::SubmitEvent| {
        event.prevent_default();
        let (typed, like) = (name.get().trim().to_owned(), matches.read().first().copied().unwrap_or_default());
        let [spot, amount] = [place, load].map(|field| field.get().trim().to_owned());
        let fault = || position(&lab.document.outline.read(), &spot).err().or(demand(&amount).err());
        if let Some(cause) = has_stops.then(fault).flatten() {
            return lab.feedback.complain("That change cannot be made".to_owned(), vec![cause]);
        }
        filter.set(typed.clone());
        [name, place, load].iter().for_each(|field| field.set(String::new()));
        lab.edit(format!("Added {typed}"), move |edits, outline| add(edits, outline, [&typed, &spot, &amount], like));
    };
    let is_edited =
        Signal::derive(move || lab.document.source.read().as_ref().is_some_and(|source| source.edits.count() > 0));
    let revert = Callback::new(move |()| {
        lab.edit("Went back to the file".to_owned(), |edits, _| {
            *edits =
                Edits { serves_most: edits.serves_most, skips_impossible: edits.skips_impossible, ..Edits::default() };
            Ok(())
        })
    });
    let hint = move || match &**lab.document.outline.read() {
        _ if matches.read().len() > MOST_ROWS => format!("The first {MOST_ROWS} of {} rows.", matches.read().len()),
        outline if outline.rules.is_some() => "A new trip is a copy of the first on show.".to_owned(),
        outline if outline.is_measured => "Drag a stop on the map to move it.".to_owned(),
        _ => "Stops cannot be moved or added: the file gives their distances.".to_owned(),
    };
    view! {
        <div class="foot">
            <input type="search" aria-label="Find" placeholder="Find" prop:value=filter on:input=move |event| filter.set(event_target_value(&event)) />
            <span class="hint">{hint}</span>
        </div>
        {cell_table((shown, lab.edits.refusals.into()), change, Some(remove))}
        <form class="foot adding" on:submit=submit>
            <input required aria-label=format!("New {noun}") placeholder=format!("New {noun}") prop:value=name on:input=move |event| name.set(event_target_value(&event)) />
            {has_stops.then(|| view! {
                <input required aria-label="Its position" title="Or the name of a stop at the same place" placeholder=move || coordinates(&lab.document.outline.read())
                    prop:value=place on:input=move |event| place.set(event_target_value(&event)) />
            })}
            {move || has_loads.get().then(|| view! {
                <input required aria-label="Its demand" placeholder=load_title prop:value=load on:input=move |event| load.set(event_target_value(&event)) />
            })}
            <button>"Add"</button>
            {action("Back to the file", is_edited, revert)}
        </form>
    }
    .into_any()
}

pub fn of_blocks(review_file: impl Fn() + 'static) -> AnyView {
    view! {
        <div class="sheet">
            <p class="hint">"Tasks follow from the file’s trips, the garage and the relief points. The work rules are under Settings."</p>
            <button on:click=move |_| review_file()>"Change the garage or the relief points"</button>
        </div>
    }
    .into_any()
}
