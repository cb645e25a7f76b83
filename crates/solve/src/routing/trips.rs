//! A relaxation of routes with reloads: each trip is a path by itself, and there may be any number.
//!
//! A trip bears its vehicle's fixed cost by the share of the longest working day that it takes. Trips are short, so
//! their pricing is easy where that of whole routes is not.

use std::rc::Rc;
use std::sync::Arc;

use base::{Cost, Time};
use branch_and_price::{Column, Formulation};
use model::routing::{Breaks, Fleet, OwnTimes, Routing, VehicleType, Wage, Window};

use super::vehicle::vehicles;
use super::{Nodes, master, subproblems};

/// A class of vehicles, and the depots between which one of its trips runs.
type Kind = (usize, usize, Option<usize>);

pub struct Trips {
    pub formulation: Rc<Formulation>,
    whole: Arc<Routing>,
    /// Each with its subproblem.
    kinds: Vec<(Kind, usize)>,
}

/// The most travel and service in a vehicle's day.
fn longest_work(vehicle: &VehicleType, day: Window) -> Time {
    let length = (day.latest - day.earliest).min(vehicle.max_duration.unwrap_or(day.latest));
    let with_breaks = match &vehicle.breaks {
        Breaks::None => length,
        Breaks::AfterWork { work, length: pause } => {
            let whole_spells = (length.0 / (*work + *pause).0) as usize;
            *work * whole_spells + (length - (*work + *pause) * whole_spells).min(*work)
        }
        // A route either holds a break, or lies all before it or all after it.
        Breaks::InWindows { breaks, may_be_off_duty } => breaks.iter().fold(length, |most, pause| {
            let beside =
                |window: &Window| (window.latest - day.earliest).max(day.latest - window.earliest - pause.length);
            let without = pause.windows.iter().map(beside).max().filter(|_| *may_be_off_duty).unwrap_or_default();
            most.min((length - pause.length).max(without))
        }),
    };
    with_breaks.min(vehicle.max_work.unwrap_or(length))
}

impl Trips {
    /// `None` without reloads, once the day has begun, or if there would be too many kinds of trip.
    pub fn of(whole: &Arc<Routing>, shortfall_penalty: Cost) -> Option<Self> {
        (whole.fleet.has_reloads() && whole.conditions.under_way.is_none()).then_some(())?;
        let mut parts = whole.parts(&(1..=whole.customers).collect::<Vec<_>>());
        for vehicle in &whole.fleet.types {
            for place in vehicle.reload_depots().iter().map(|&depot| whole.depot(depot)) {
                parts.stops[place].service = parts.stops[place].service.min(vehicle.reload_time(&whole.stops[place]));
            }
        }
        let (mut kinds, mut types, mut shares) = (Vec::<Kind>::new(), Vec::new(), Vec::new());
        for (class, members) in whole.classes().iter().enumerate() {
            let (own, count) = (&whole.fleet.types[members[0]], whole.fleet.count(members.iter().copied()));
            // What each reload takes beyond the loading that a trip has anyway. One more is granted to the day.
            let beyond = |&depot: &usize| {
                own.reload_time(&whole.stops[whole.depot(depot)]) - parts.stops[whole.depot(depot)].service
            };
            let turnaround = own.reload_depots().iter().map(beyond).min().unwrap_or_default();
            let day = longest_work(own, whole.windows()[class].nodes[0]) + turnaround;
            let share = own.fixed_cost.0 as f64 / day.0.max(1) as f64 * (1.0 - 1e-12);
            let trip = VehicleType {
                count: count.filter(|&count| count == 0),
                fixed_cost: Cost((share * turnaround.0 as f64) as i64),
                reload: None,
                breaks: Breaks::None,
                latest_start: None,
                wage: Wage { rate: 0.0, overtime: None, long_day_rate: 0.0, ..own.wage },
                ..own.clone()
            };
            let starts = own.reload_depots().iter().chain([&own.start]);
            for &start in starts {
                for end in own.reload_depots().iter().copied().map(Some).chain([own.end]) {
                    if !kinds.contains(&(class, start, end)) {
                        kinds.push((class, start, end));
                        types.push(if own.reload.is_some() {
                            VehicleType { start, end, ..trip.clone() }
                        } else {
                            VehicleType { count, ..own.clone() }
                        });
                        shares.push(if own.reload.is_some() { share + own.wage.rate } else { 0.0 });
                    }
                }
            }
        }
        for stop in &mut parts.stops {
            let (old, member) = (stop.clone(), |kind: usize| whole.classes()[kinds[kind].0][0]);
            let chosen =
                |is_chosen: &dyn Fn(usize) -> bool| (0..kinds.len()).filter(|&kind| is_chosen(member(kind))).collect();
            stop.vehicles = old.vehicles.as_ref().map(|_| chosen(&|it| old.admits(it)));
            stop.preference
                .iter_mut()
                .for_each(|preference| preference.vehicles = chosen(&|it| old.cost_with(it) == Cost::ZERO));
            let own_times = |kind: usize| {
                old.own_times
                    .iter()
                    .find(|own| own.vehicle == member(kind))
                    .map(|own| OwnTimes { vehicle: kind, ..*own })
            };
            stop.own_times = (0..kinds.len()).filter_map(own_times).collect();
        }
        parts.fleet = Fleet { types, most: None, ..parts.fleet };
        let trips = Arc::new(parts.build().ok()?);
        let vehicles = vehicles(&trips, &shares);
        let subproblems = subproblems::<true>(&vehicles);
        let classes = trips.classes().iter().enumerate();
        let places = classes.flat_map(|(subproblem, members)| members.iter().map(move |&it| (it, subproblem)));
        Some(Self {
            kinds: places.map(|(at, subproblem)| (kinds[at], subproblem)).collect(),
            formulation: Rc::new(master(&vehicles, subproblems, shortfall_penalty)),
            whole: Arc::clone(whole),
        })
    }

    /// The trips of a plan.
    pub fn split(&self, plan: &[Column]) -> Vec<Column> {
        let (nodes, mut trips) = (Nodes::of(&self.whole), Vec::new());
        for Column { subproblem: class, path } in plan {
            let own = &self.whole.fleet.types[self.whole.classes()[*class][0]];
            let depot_before = |node: usize| nodes.split(node).1.checked_sub(1).map(|at| own.reload_depots()[at]);
            let mut parts = path.chunk_by(|_, &next| depot_before(next).is_none()).peekable();
            while let Some(trip) = parts.next() {
                let kind = (
                    *class,
                    depot_before(trip[0]).unwrap_or(own.start),
                    parts.peek().map_or(own.end, |next| depot_before(next[0])),
                );
                let path = trip.iter().map(|&node| nodes.customer(node)).collect();
                trips.extend(
                    self.kinds.iter().find(|it| it.0 == kind).map(|&(_, subproblem)| Column { subproblem, path }),
                );
            }
        }
        trips
    }
}
