//! The figures of whatever is pointed at.

use solver_core::{Duty, Route};

use crate::figures::{clock, counted, duration, number};
use crate::pictures::{Focus, Scene};

#[derive(Clone, Debug, PartialEq)]
pub struct Card {
    pub title: String,
    pub rows: Vec<(&'static str, String)>,
}

/// A card for the item, then one for its route or duty.
pub fn cards(scene: &Scene, focus: Focus) -> Vec<Card> {
    let path = scene.path_of(focus);
    let (route, duty) = (path.and_then(|at| scene.plan.routes.get(at)), path.and_then(|at| scene.plan.duties.get(at)));
    let item = focus.item.and_then(|item| stop_card(scene, item, route).or_else(|| trip_card(scene, item)));
    let path =
        path.and_then(|at| route.map(|route| route_card(scene, at, route)).or(duty.map(|duty| duty_card(at, duty))));
    item.into_iter().chain(path).collect()
}

fn range(from: f64, to: f64, write: fn(f64) -> String) -> String {
    format!("{} – {}", write(from), write(to))
}

fn stop_card(scene: &Scene, item: usize, route: Option<&Route>) -> Option<Card> {
    let stop = scene.outline.stops.get(item)?;
    let window = range(stop.opens, stop.closes, number);
    if item == 0 {
        return Some(Card { title: "Depot".to_owned(), rows: vec![("Open", window)] });
    }
    let mut rows = vec![("Demand", number(stop.demand)), ("Window", window)];
    match route.and_then(|route| route.visits.iter().find(|visit| visit.stop == item)) {
        Some(visit) => rows.extend([
            ("Arrival", number(visit.arrives)),
            ("Wait", number(visit.starts - visit.arrives)),
            ("Service", range(visit.starts, visit.leaves, number)),
        ]),
        None => rows.push(("Service takes", number(stop.service))),
    }
    Some(Card { title: format!("Customer {}", stop.id), rows })
}

fn trip_card(scene: &Scene, item: usize) -> Option<Card> {
    let trip = scene.outline.trips.get(item)?;
    let rows = vec![("Runs", range(trip.start, trip.end, clock)), ("Takes", duration(trip.end - trip.start))];
    Some(Card { title: format!("Trip {}", trip.id), rows })
}

fn route_card(scene: &Scene, at: usize, route: &Route) -> Card {
    let capacity = scene.outline.capacity.map(|capacity| format!(" of {}", number(capacity))).unwrap_or_default();
    let rows = vec![
        ("Distance", number(route.distance)),
        ("Load", number(route.load) + &capacity),
        ("On the road", range(route.leaves, route.returns, number)),
    ];
    Card { title: format!("Route {} · {}", at + 1, counted(route.visits.len(), "customer", "customers")), rows }
}

fn duty_card(at: usize, duty: &Duty) -> Card {
    let rows = vec![
        ("On duty", range(duty.signs_on, duty.signs_off, clock)),
        ("Working", duration(duty.signs_off - duty.signs_on)),
        ("Driving", duration(duty.driving)),
        ("Breaks", duty.breaks.len().to_string()),
        ("Cost", number(duty.cost)),
    ];
    Card { title: format!("Duty {} · {}", at + 1, counted(duty.trips.len(), "trip", "trips")), rows }
}
