//! One window and one load for each stop, as the resources that label fastest.

use std::sync::Arc;

use base::{Load, Node, TERMINAL, Time};
use labeling::Pair;
use model::routing::{Matrix, TICKS, UNLIMITED, Window, Windows};

use crate::resources::{Capacity, Duration, TimeWindows, TimedNode, TravelTimes};
use crate::routing::vehicle::Vehicle;

/// The window of a customer that the vehicle may not serve.
const NEVER: Window = Window { earliest: Time(Matrix::MISSING), latest: Time(-Matrix::MISSING) };

pub struct Basic {
    pub nodes: Vec<TimedNode>,
    pub demands: Vec<Load>,
    /// Where time limits nothing these are zero, so that it does not keep labels from dominating each other.
    pub times: TravelTimes,
    /// A route must begin by the latest of this, and lasts until its earliest.
    pub ends: Window,
    windows: TimeWindows,
    pub duration: Option<Duration>,
}

impl Basic {
    pub fn new(vehicle: &Vehicle) -> Self {
        let Vehicle { routing, own, calls, class, .. } = vehicle;
        let (member, Windows { shift, nodes: tightened }) = (routing.classes()[*class][0], &*routing.windows()[*class]);
        let node = |node: Node| {
            let places = [calls.all[node].place, calls.all[if node == TERMINAL { calls.end } else { node }].place];
            let (window, service) = match node {
                1.. if !routing.stops[node].admits(member) => (NEVER, Time::ZERO),
                _ if !calls.is_timed => Default::default(),
                _ => (if node == TERMINAL { calls.day } else { tightened[node] }, routing.stops[places[0]].service),
            };
            TimedNode { places: places.map(|place| place as u32), window, service }
        };
        let nodes: Vec<TimedNode> = (0..=routing.customers).map(node).collect();
        let (times, ends) = match calls.is_timed {
            true => (
                TravelTimes::new(Arc::clone(&calls.roads.times)),
                Window { earliest: shift.finishes.earliest, latest: shift.begins.latest },
            ),
            false => (TravelTimes::none(), Window::default()),
        };
        let windows = TimeWindows::new(&nodes, ends, times.clone(), routing.notation.time_ticks());
        let demands = routing.stops[..=routing.customers].iter().map(|stop| stop.demand()).collect();
        Self { duration: Duration::new(&windows, own.max_duration, own.max_work), nodes, demands, times, ends, windows }
    }

    pub fn time_and_load(&self, vehicle: &Vehicle) -> Pair<TimeWindows, Capacity> {
        let (weights, limit) = (self.demands.iter().map(|demand| demand.0).collect(), vehicle.own.capacity().0);
        let load = Capacity { weights, limit, shown_as: (limit < UNLIMITED).then_some(("Load", TICKS)) };
        Pair { first: self.windows.clone(), second: load, first_is_main: vehicle.calls.most_handled.is_none() }
    }
}
