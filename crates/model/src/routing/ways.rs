//! Shortest paths in time from a shift's start to each customer, and from each to its end.
//!
//! A fleet may have a hundred shifts, each with a search of its own. So the matrix is read along its rows, and a
//! customer that is already as early as its window allows is not looked at again.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;

use base::{Node, TERMINAL, Time};
use pathfinding::directed::dijkstra::dijkstra_reach;

use super::instance::Routing;
use super::matrix::Matrix;
use super::pace::Pace;
use super::route_limits::RouteLimit;
use super::travel::Legs;
use super::windows::Shift;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Heading {
    FromStart,
    /// Against the direction of travel.
    FromEnd,
}

/// A place whose time may still fall.
#[derive(Clone, Copy)]
struct Open {
    place: usize,
    /// What comes on top of the travel to it: its own service, if the search runs backward.
    service: i64,
    least: i64,
    time: i64,
}

/// The limit, the place of the pace, the depot and the heading.
type Search = (RouteLimit, usize, usize, Heading);

pub(super) struct Ways<'a> {
    routing: &'a Routing,
    /// By pace.
    times_into: Vec<OnceCell<Matrix>>,
    totals: RefCell<BTreeMap<Search, Vec<i64>>>,
}

impl<'a> Ways<'a> {
    pub fn of(routing: &'a Routing) -> Self {
        Self { routing, times_into: vec![OnceCell::new(); routing.paces.all.len()], totals: RefCell::default() }
    }

    /// The least of a limit that any way takes between the depot `terminal` and `place`.
    pub fn least_total(
        &self,
        (limit, pace): (RouteLimit, Pace),
        (terminal, heading): (usize, Heading),
        place: usize,
    ) -> i64 {
        let routing = self.routing;
        let of_leg = |(from, to): (usize, usize)| {
            let leg = Some(routing.least_legs(pace).leg(from, to)).filter(|leg| leg.exists())?;
            Some(limit.of_leg(leg, routing.is_customer(to)))
        };
        let onward = |&here: &usize| {
            let ends = move |there: usize| if heading == Heading::FromStart { (here, there) } else { (there, here) };
            (0..routing.stops.len()).filter_map(move |there| Some((there, of_leg(ends(there))?)))
        };
        let search = || {
            let mut totals = vec![Matrix::MISSING; routing.stops.len()];
            dijkstra_reach(&terminal, onward).for_each(|reached| totals[reached.node] = reached.total_cost);
            totals
        };
        self.totals.borrow_mut().entry((limit, routing.paces.place_of(pace), terminal, heading)).or_insert_with(search)
            [place]
    }

    /// By node, the least time at the start of its service, by Dijkstra's algorithm. It is never below `least` of the node.
    /// `leads_on` says whether a node can be passed at a time. A vehicle that reloads passes any depot, in no time.
    pub fn settle(
        &self,
        (shift, heading): (Shift, Heading),
        at_terminal: Time,
        least: impl Fn(Node) -> Time,
        leads_on: impl Fn(Node, Time) -> bool,
    ) -> Vec<Time> {
        let (routing, is_forward) = (self.routing, heading == Heading::FromStart);
        let (times, times_into) =
            (&routing.least_legs(shift.pace)[1], &self.times_into[routing.paces.place_of(shift.pace)]);
        let legs = if is_forward { times } else { times_into.get_or_init(|| times.transposed()) };
        let customers = (1..=routing.customers).map(|place| Open {
            place,
            service: if is_forward { 0 } else { routing.stops[place].least_service().0 },
            least: least(place).0,
            time: Matrix::MISSING,
        });
        let depots = (0..=routing.further_depots()).filter(|_| shift.reloads);
        let depots = depots.map(|depot| Open {
            place: routing.depot(depot),
            service: 0,
            least: i64::MIN,
            time: Matrix::MISSING,
        });
        let (mut open, mut settled) = (customers.chain(depots).collect::<Vec<_>>(), Vec::new());
        let leaves =
            |place: usize, time: i64| time + if is_forward { routing.stops[place].least_service().0 } else { 0 };

        if leads_on(TERMINAL, at_terminal) {
            match if is_forward { Some(shift.start) } else { shift.end } {
                Some(place) => relax(&mut open, &mut settled, leaves(place, at_terminal.0), legs.row(place)),
                None => relax(&mut open, &mut settled, at_terminal.0, &vec![0; legs.size()]),
            }
        }
        let mut times = vec![at_terminal; routing.customers + 1];
        let earliest = |open: &mut Vec<Open>| Some(open.remove((0..open.len()).min_by_key(|&at| open[at].time)?));
        while let Some(Open { place, time, .. }) = settled.pop().or_else(|| earliest(&mut open)) {
            if routing.is_customer(place) {
                times[place] = Time(time);
                if leads_on(place, Time(time)) {
                    relax(&mut open, &mut settled, leaves(place, time), legs.row(place));
                }
            } else {
                relax(&mut open, &mut settled, time, legs.row(place));
            }
        }
        times
    }
}

/// Goes on from a place at `time`, along its `legs`. Those that are then as early as they can be are settled.
fn relax(open: &mut Vec<Open>, settled: &mut Vec<Open>, time: i64, legs: &[i64]) {
    let mut has_settled = false;
    for next in open.iter_mut() {
        let reached = time + legs[next.place] + next.service;
        if reached < next.time {
            next.time = reached.max(next.least);
            has_settled |= reached <= next.least;
        }
    }
    if has_settled {
        settled.extend(open.extract_if(.., |next| next.time == next.least));
    }
}
