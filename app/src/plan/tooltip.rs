//! The figures of whatever is pointed at.

use solver_core::duties::Duty;
use solver_core::error::listed;
use solver_core::figures::{amount, clock, counted, duration, loads, number};
use solver_core::pictures::{Focus, Scene};
use solver_core::routing::{Pin, Route};

#[derive(Clone, Debug, PartialEq)]
pub struct Card {
    pub title: String,
    pub rows: Vec<(&'static str, String)>,
    pub faults: Vec<String>,
}

impl Card {
    fn new(title: String, rows: Vec<(&'static str, String)>) -> Self {
        Self { title, rows, faults: Vec::new() }
    }
}

/// A card for the item, then one for its route or duty.
pub fn cards(scene: &Scene, focus: Focus) -> Vec<Card> {
    let path = scene.path_of(focus);
    let (route, duty) =
        (path.and_then(|at| scene.plan().routes.get(at)), path.and_then(|at| scene.plan().duties.get(at)));
    let item = focus.item.and_then(|item| stop_card(scene, item, route).or_else(|| trip_card(scene, item)));
    let path = path.and_then(|at| {
        let card = route.map(|route| route_card(scene, at, route)).or(duty.map(|duty| duty_card(scene, at, duty)))?;
        Some(Card { faults: scene.faults(at).to_vec(), ..card })
    });
    item.into_iter().chain(path).collect()
}

fn range(from: f64, to: f64, write: impl Fn(f64) -> String) -> String {
    format!("{} – {}", write(from), write(to))
}

fn stop_card(scene: &Scene, item: usize, route: Option<&Route>) -> Option<Card> {
    let (stop, notation) = (scene.outline.places().nth(item)?, &scene.outline.notation);
    let is_depot = !(1..scene.outline.stops.len()).contains(&item);
    let moment = |time: f64| notation.moment(time);
    let length = |time: f64| if notation.clock { duration(time) } else { number(time) };
    let one_window = |(opens, closes): (f64, f64)| match closes.is_finite() {
        true => {
            range(opens, closes + if notation.latest_finish && !is_depot { stop.usual_call() } else { 0.0 }, moment)
        }
        false if opens > 0.0 => format!("from {}", moment(opens)),
        false => "any time".to_owned(),
    };
    let window = stop.windows().map(one_window).collect::<Vec<_>>().join(" or ");
    let is_number = stop.name.bytes().all(|byte| byte.is_ascii_digit());
    if is_depot {
        let title = match is_number {
            true if scene.outline.further_depots.is_empty() => "Depot".to_owned(),
            true => format!("Depot {}", stop.name),
            false => stop.name.clone(),
        };
        return Some(Card::new(title, vec![("Open", window)]));
    }
    let (unloaded, loaded) = (stop.unloaded(), stop.loaded());
    let gets_something = loaded.is_empty() || unloaded.iter().any(|&load| load > 0.0);
    let mut rows = Vec::from_iter(gets_something.then(|| ("Demand", loads(&unloaded, notation))));
    rows.extend((!loaded.is_empty()).then(|| ("Pickup", loads(&loaded, notation))));
    let ends = stop.shipment.as_ref().zip(scene.outline.other_end(stop));
    rows.extend(ends.map(|(own, other)| (if own.is_pickup { "Goes to" } else { "Comes from" }, other.name.clone())));
    rows.push(("Window", window));
    rows.extend((stop.release > 0.0).then(|| ("Released", moment(stop.release))));
    rows.extend(stop.pin.map(|pin| ("Must be", if pin == Pin::First { "first" } else { "last" }.to_owned())));
    rows.extend(stop.prize.map(|prize| ("Cost if left out", number(prize))));
    rows.extend(stop.vehicles.as_ref().map(|names| ("Only by", listed(names).replace('"', ""))));
    rows.extend(stop.preference.as_ref().map(|it| ("Preferably by", listed(&it.vehicles).replace('"', ""))));
    rows.extend(stop.lateness.map(|it| ("May be late by", length(it.allowed))));
    rows.extend((stop.setup > 0.0).then(|| ("Setup", length(stop.setup))));
    rows.extend((stop.priority > 0).then(|| ("Priority", stop.priority.to_string())));
    let visit = route.and_then(|route| route.visits.iter().find(|visit| visit.stop == item));
    rows.extend(visit.filter(|visit| visit.late > 0.0).map(|visit| ("Late by", length(visit.late))));
    match visit {
        Some(visit) => rows.extend([
            ("Arrival", moment(visit.arrives)),
            ("Wait", length(visit.starts - visit.arrives)),
            ("Service", range(visit.starts, visit.leaves, moment)),
        ]),
        None => rows.push(("Service takes", length(stop.service))),
    }
    Some(Card::new(format!("{}{}", if is_number { "Customer " } else { "" }, stop.name), rows))
}

fn trip_card(scene: &Scene, item: usize) -> Option<Card> {
    let trip = scene.outline.trips.get(item)?;
    let mut rows = vec![("Runs", range(trip.start, trip.end, clock)), ("Takes", duration(trip.end - trip.start))];
    let names = [("Line", &trip.line), ("From", &trip.from), ("To", &trip.to)];
    rows.extend(names.into_iter().filter(|(_, name)| !name.is_empty()).map(|(what, name)| (what, name.clone())));
    let Some(buses) = &scene.outline.blocks else { return Some(Card::new(format!("Trip {}", trip.id), rows)) };
    let block = &buses.blocks[buses.tasks[item].block];
    rows.push(("Bus", format!("{}, as block {}", block.bus + 1, block.name)));
    Some(Card::new(format!("Task {}", trip.id), rows))
}

fn route_card(scene: &Scene, at: usize, route: &Route) -> Card {
    let notation = &scene.outline.notation;
    let vehicle = route.vehicle.map(|vehicle| &scene.outline.fleet[vehicle]);
    let capacity = |kind: usize| match kind.checked_sub(1) {
        None => vehicle.map_or(scene.outline.capacity, |vehicle| vehicle.capacity),
        Some(further) => *vehicle?.further_capacities.get(further)?,
    };
    let load = |(kind, &load): (usize, &f64)| match capacity(kind) {
        Some(capacity) => format!("{} of {}", number(load), amount(capacity, notation.load_unit_of(kind))),
        None => amount(load, notation.load_unit_of(kind)),
    };
    let load = route.peak_loads.iter().enumerate().map(load).collect::<Vec<_>>().join(", ");
    let mut rows: Vec<_> =
        route.vehicle.map(|vehicle| ("Vehicle", scene.outline.fleet[vehicle].name.clone())).into_iter().collect();
    if !scene.outline.further_depots.is_empty() || route.end.is_none() {
        rows.push(("From", scene.outline.place(route.start).name.clone()));
        rows.push(("To", route.end.map_or("its last stop", |end| &scene.outline.place(end).name).to_owned()));
    }
    rows.extend([
        ("Distance", amount(route.distance, &notation.distance_unit)),
        (if route.is_fullest_at_start() { "Load" } else { "Most aboard" }, load),
        ("On the road", range(route.leaves, route.returns, |time| notation.moment(time))),
    ]);
    let times = |times: Vec<f64>| {
        times.into_iter().map(|time| notation.moment(time)).reduce(|all, next| format!("{all}, {next}"))
    };
    rows.extend(times(route.reloads.iter().map(|it| it.1.starts).collect()).map(|times| ("Reloads at", times)));
    rows.extend(times(route.breaks.iter().map(|it| it.0).collect()).map(|times| ("Break at", times)));
    rows.extend(route.totals.iter().map(|total| ("Limit", total.in_words(notation))));
    Card::new(format!("Route {} · {}", scene.number(at), counted(route.visits.len(), "stop", "stops")), rows)
}

fn duty_card(scene: &Scene, at: usize, duty: &Duty) -> Card {
    let own = duty.duty_type.and_then(|own| scene.outline.work_rules.as_ref()?.types.get(own));
    let mut rows = Vec::from_iter(own.map(|own| ("Type", own.name.clone())));
    rows.extend([
        ("On duty", range(duty.signs_on, duty.signs_off, clock)),
        ("Working", duration(duty.work)),
        ("Driving", duration(duty.driving)),
        ("Paid", duration(duty.paid)),
        ("Breaks", duty.breaks.len().to_string()),
        ("Cost", number(duty.cost)),
    ]);
    let parts = if duty.pieces.is_empty() {
        counted(duty.trips.len(), "trip", "trips")
    } else {
        counted(duty.pieces.len(), "piece", "pieces")
    };
    Card::new(format!("Duty {} · {parts}", scene.number(at)), rows)
}
