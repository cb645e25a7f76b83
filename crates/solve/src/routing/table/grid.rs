//! A class of vehicles with its times and its main load rounded down to whole ticks and levels.
//!
//! Every valid route is a route of the grid, at no higher cost. The grid keeps windows, reloads, the longest break with a window,
//! releases, pay by the hour, and the rules that one arc decides. It drops the other loads, shipments and limits.

use base::Node;
use model::routing::{TICKS, UNLIMITED};
use num_integer::Integer;

use crate::routing::calls::{Call, Calls, LOADS};
use crate::routing::resources::Pause;
use crate::routing::vehicle::Vehicle;

/// The table takes its levels of load in chunks of this many, and has at most this many.
pub const LEVELS_A_CHUNK: usize = 32;
const MOST_LEVELS: i64 = 1024;
/// Pricing visits each place at each tick, so it takes no longer day.
const MOST_TICKS: i64 = 12_000;
/// A tick before any other, and one after any other. A few steps can be added to either.
pub const TOO_EARLY: i32 = i32::MIN / 2;
pub const TOO_LATE: i32 = i32::MAX / 2;

/// How fine a grid is. Rounding loses half a tick and half a level at each stop.
#[derive(Clone, Copy)]
pub struct Fineness {
    /// In a usual step from one stop to the next.
    pub ticks: i64,
    /// In a mean stop's load.
    pub levels: i64,
    /// The moments at which it tells releases apart.
    pub releases: usize,
}

/// One of the vehicle's [`Calls`].
pub struct Place {
    /// The ticks at which service can start, as ranges in order.
    windows: Vec<(i32, i32)>,
    pub service: i32,
    pub level: u16,
    /// The place among the grid's releases that its trip must wait for.
    pub release: usize,
    /// The last tick at which service can start with the break still due.
    pub last_unrested: i32,
}

impl Place {
    pub fn first(&self) -> i32 {
        self.windows.first().map_or(TOO_LATE, |window| window.0)
    }

    pub fn last(&self) -> i32 {
        self.windows.last().map_or(TOO_EARLY, |window| window.1)
    }

    /// The first that is not over at `tick`.
    pub fn window_from(&self, tick: i32) -> (i32, i32) {
        self.windows.iter().copied().find(|window| window.1 >= tick).unwrap_or((TOO_LATE, TOO_LATE))
    }

    pub fn earliest_from(&self, tick: i32) -> i32 {
        self.window_from(tick).0.max(tick)
    }

    pub fn latest_by(&self, tick: i32) -> i32 {
        self.windows.iter().rfind(|window| window.0 <= tick).map_or(TOO_EARLY, |window| window.1.min(tick))
    }
}

/// The way to a place from the start of service at another.
#[derive(Clone, Copy)]
pub struct Link {
    pub from: Node,
    /// Its ticks without the break, and with it.
    pub steps: [i32; 2],
    pub cost: f64,
}

pub struct Grid {
    /// The start, the customers, the end, and the depots for reloads.
    pub places: Vec<Place>,
    pub end: Node,
    /// By the place that they lead to, in the order of where they come from.
    pub links: Vec<Vec<Link>>,
    /// The level of a full vehicle.
    pub capacity: u16,
    /// The ticks at which more goods can be loaded. The first is 0.
    pub releases: Vec<i32>,
    /// The first tick at which the break can be over, if there is one.
    pub first_rested: Option<i32>,
    pub may_begin_rested: bool,
    /// A tick's length in the instance's ticks.
    pub tick: i64,
    pub fixed_cost: f64,
    /// The pay for a tick.
    pub wage: f64,
}

/// The mean over the customers of the quickest step to another place, and the quickest of all steps between places.
pub fn usual_and_least_step(calls: &Calls) -> (i64, i64) {
    let quickest = |from: Node| {
        let others = (1..calls.all.len()).filter(|&to| to != from && to != calls.end);
        let others = others.filter(|&to| !calls.all[from].is_depot || !calls.all[to].is_depot);
        calls.all[from].service
            + others.map(|to| calls.leg(&calls.all[from], &calls.all[to]).time).min().unwrap_or(TICKS)
    };
    let steps: Vec<i64> = (1..calls.all.len()).filter(|&from| from != calls.end).map(quickest).collect();
    let day = (calls.day.latest - calls.day.earliest).0;
    let customers = steps[..calls.end - 1].iter().map(|&step| i128::from(step.min(day)));
    ((customers.sum::<i128>() / (calls.end as i128 - 1).max(1)) as i64, steps.into_iter().min().unwrap_or_default())
}

/// The load that fills the vehicle most often: whether it is delivered (0) or collected (1), and its kind.
pub fn main_load(calls: &Calls) -> (usize, usize) {
    let fills = |&(side, kind): &(usize, usize)| {
        calls.all.iter().map(|call| call.loads[side][kind] as f64).sum::<f64>() / calls.capacities[kind].max(1) as f64
    };
    let loads = (0..LOADS).flat_map(|kind| [(0, kind), (1, kind)]);
    loads.max_by(|a, b| fills(a).total_cmp(&fills(b))).unwrap_or_default()
}

/// By call, its level of load, and that of a full vehicle. A mean stop has about `fineness` levels, unless fewer are exact.
fn levels(calls: &Calls, fineness: i64) -> (Vec<u16>, u16) {
    let (side, kind) = main_load(calls);
    let (amounts, capacity): (Vec<i64>, i64) =
        (calls.all.iter().map(|call| call.loads[side][kind]).collect(), calls.capacities[kind]);
    let (total, divisor) =
        (amounts.iter().map(|&it| it as f64).sum::<f64>(), amounts.iter().fold(0, |gcd: i64, it| gcd.gcd(it)));
    if capacity >= UNLIMITED || total <= capacity as f64 || capacity == 0 {
        return (vec![0; amounts.len()], 0);
    }
    let wanted = ((fineness * (calls.end as i64 - 1)) as f64 * capacity as f64 / total) as i64;
    let chunks = ((wanted.min(MOST_LEVELS) + LEVELS_A_CHUNK as i64 / 2) / LEVELS_A_CHUNK as i64).max(1);
    let (usable, top) = (capacity - capacity % divisor, chunks * LEVELS_A_CHUNK as i64 - 1);
    let top = if capacity / divisor <= (top + top / 2).min(MOST_LEVELS) { capacity / divisor } else { top };
    let level = |&amount: &i64| match amount > capacity {
        true => top as u16 + 1,
        false => (i128::from(amount) * i128::from(top) / i128::from(usable.max(1))) as u16,
    };
    (amounts.iter().map(level).collect(), top as u16)
}

/// The ticks at which to tell releases apart. Each release is rounded down to one of them, and they are chosen
/// one by one so that the least time is lost by that.
fn release_ticks(releases: &[i32], most: usize) -> Vec<i32> {
    let mut chosen = vec![0];
    while chosen.len() < most {
        let gain = |&tick: &i32| {
            let next = chosen.partition_point(|&it| it <= tick);
            let lifted = releases.iter().filter(|&&it| it >= tick && chosen.get(next).is_none_or(|&next| it < next));
            (lifted.count() as i64 * i64::from(tick - chosen[next - 1]), tick)
        };
        let Some((1.., tick)) = releases.iter().map(gain).max() else { break };
        chosen.insert(chosen.partition_point(|&it| it < tick), tick);
    }
    chosen
}

impl Grid {
    /// A cost of `unit` counts as 1. `None` if the day has too many ticks, since
    /// it is very long, or some step takes next to no time.
    pub fn new(vehicle: &Vehicle, fineness: Fineness, unit: f64) -> Option<Self> {
        let (calls, (usual, least)) = (&vehicle.calls, usual_and_least_step(&vehicle.calls));
        let (day, tick) = ((calls.day.latest - calls.day.earliest).0, (usual / fineness.ticks).max(1).min(least));
        (calls.is_timed && tick > 0 && day / tick <= MOST_TICKS).then_some(())?;
        let ticks = |time: i64| time.clamp(-tick, day + tick).div_euclid(tick) as i32;
        let (pause, (levels, capacity)) = (Pause::of(&vehicle.own.breaks, calls.day), levels(calls, fineness.levels));
        let releases =
            release_ticks(&calls.all.iter().map(|call| ticks(call.release)).collect::<Vec<_>>(), fineness.releases);
        let place = |(at, call): (Node, &Call)| {
            let last_unrested = match pause {
                Some(pause) if at != calls.end || pause.may_be_off_duty => ticks(pause.starts[0].1 - call.service),
                _ => TOO_EARLY,
            };
            Place {
                windows: call.openings[0].windows().map(|(from, to)| (ticks(from), ticks(to))).collect(),
                service: ticks(call.service),
                level: levels[at],
                release: releases.partition_point(|&it| it <= ticks(call.release)) - 1,
                last_unrested,
            }
        };
        let places: Vec<Place> = calls.all.iter().enumerate().map(place).collect();
        let link = |from: Node, to: Node| {
            let (cost, busy) = vehicle.between_calls(from, to)?;
            let steps = [busy, busy + pause.map_or(0, |it| it.length)].map(ticks);
            let fits = places[from].level + places[to].level <= capacity;
            (fits && places[from].first() + steps[0] <= places[to].last()).then_some(Link {
                from,
                steps,
                cost: cost.0 as f64 / unit,
            })
        };
        let links = (0..places.len()).map(|to| (0..places.len()).filter_map(|from| link(from, to)).collect()).collect();
        Some(Self {
            places,
            end: calls.end,
            links,
            capacity,
            releases,
            first_rested: pause.map(|pause| ticks(pause.starts[0].0 + pause.length)),
            may_begin_rested: pause.is_none_or(|pause| pause.may_be_off_duty),
            tick,
            fixed_cost: vehicle.own.fixed_cost.0 as f64 / unit,
            wage: vehicle.own.wage.rate * tick as f64 / unit,
        })
    }

    #[inline]
    pub fn is_customer(&self, place: Node) -> bool {
        (1..self.end).contains(&place)
    }

    pub fn link(&self, from: Node, to: Node) -> Option<&Link> {
        let links = &self.links[to];
        links.binary_search_by_key(&from, |link| link.from).ok().map(|at| &links[at])
    }

    /// For each of a route's `places`, the latest start of service with the break behind, and with it due, if the route is to
    /// end by `deadline`.
    pub fn latest_starts(&self, places: &[Node], deadline: i32) -> Option<Vec<[i32; 2]>> {
        let at = |place: &Place, [rested, due]: [i32; 2]| {
            [rested, due.min(place.last_unrested)].map(|it| place.latest_by(it))
        };
        let mut latest = vec![at(&self.places[self.end], [deadline; 2]); places.len()];
        for position in (1..places.len()).rev() {
            let ([direct, with_break], [rested, due]) =
                (self.link(places[position - 1], places[position])?.steps, latest[position]);
            let resting =
                if self.first_rested.is_some_and(|it| it <= rested) { rested - with_break } else { TOO_EARLY };
            latest[position - 1] = at(&self.places[places[position - 1]], [rested - direct, resting.max(due - direct)]);
        }
        Some(latest)
    }

    /// The earliest end of a route that begins at `begin`; `None` if it breaks a rule of the grid.
    pub fn earliest_end(&self, places: &[Node], begin: i32) -> Option<i32> {
        let may_be_rested = self.may_begin_rested && self.first_rested.is_none_or(|it| it <= begin);
        let (mut ready, mut times, mut level) =
            ([if may_be_rested { begin } else { TOO_LATE }, begin], [TOO_LATE; 2], 0);
        for (position, &at) in places.iter().enumerate() {
            let place = &self.places[at];
            if let Some(before) = position.checked_sub(1) {
                let ([direct, with_break], [rested, due]) = (self.link(places[before], at)?.steps, times);
                ready = [
                    (rested + direct).min((due + with_break).max(self.first_rested.unwrap_or(TOO_LATE))),
                    due + direct,
                ];
            }
            let trip =
                places[position + 1..].iter().take_while(|&&next| !self.is_customer(at) && self.is_customer(next));
            let released = self.releases[trip.map(|&next| self.places[next].release).max().unwrap_or_default()];
            let [rested, due] = ready.map(|tick| place.earliest_from(tick.max(released)));
            times = [rested, if due <= place.last_unrested { due } else { TOO_LATE }];
            level = if self.is_customer(at) { level + place.level } else { 0 };
            (level <= self.capacity).then_some(())?;
        }
        Some(times[0].min(times[1])).filter(|&end| end < TOO_LATE)
    }
}
