//! Planning the rest of a day that has begun.
//!
//! The instance keeps the whole day. Its stops that are done keep their vehicle, their order and their times, so that loads, hours,
//! breaks and pay need no special rules.

use base::{Cost, Node, Time};
use rustc_hash::FxHashMap;

use super::instance::{Routing, RoutingParts};
use super::loads::Loads;
use super::stop::Stop;
use super::stop_rules::{Onward, Preference, Progress, Stage};
use super::ticks::ticks;
use crate::error::{Fault, quoted};
use crate::planned::{PlannedRoute, PlannedVisit};
use crate::rows;

/// In the checker's message for a stop that cannot keep the time at which it was served.
pub(super) const WAS_DONE_AT: &str = "which was done at";
/// Unless the user says otherwise, a change costs this share of what a stop costs in the plan so far.
const CHANGE_SHARE: f64 = 0.25;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct UnderWay {
    pub now: Time,
    /// For each stop of the earlier plan that now follows another.
    pub change_cost: Cost,
}

/// What has happened to a plan.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize, schemars::JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Situation {
    /// The time, in the instance's unit.
    pub now: f64,
    /// The routes whose vehicles have broken down, by their places in the plan, from 0.
    pub broken_down: Vec<usize>,
    /// What it costs to give a stop another vehicle, and the same for another stop before it. By default it is a quarter of what a stop costs.
    pub change_cost: Option<f64>,
    /// The names of the vehicles that an earlier plan of the day has lost before their first stop.
    pub out_of_service: Vec<String>,
}

/// The routes that are being driven, and what has happened to them. Projects store it, so its JSON is a stored format.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct DayUnderWay {
    pub routes: Vec<PlannedRoute>,
    pub situation: Situation,
}

impl Situation {
    /// The vehicles that are out of service from now on. A plan for the rest of the day has no route that shows it.
    pub fn lost_vehicles(&self, routes: &[PlannedRoute]) -> Vec<String> {
        let has_served = |route: &PlannedRoute| route.visits.iter().any(|it| !it.is_reload && it.starts <= self.now);
        let broken =
            routes.iter().enumerate().filter(|(at, route)| self.broken_down.contains(at) && !has_served(route));
        let names = broken.map(|(_, route)| route.vehicle.clone().unwrap_or_default());
        self.out_of_service.iter().cloned().chain(names).collect()
    }
}

/// By place, the stops that its [`Progress`] names, or 0.
#[derive(Clone, Copy, Default)]
pub struct Links {
    /// The stop before it in the earlier plan.
    pub previous: Node,
    /// The stop that is done right after it.
    pub next_done: Node,
    /// The stop on whose trip it must stay.
    pub anchor: Node,
}

pub(super) fn find_links(stops: &[Stop]) -> Vec<Links> {
    let planned = || stops.iter().enumerate().filter_map(|(node, stop)| Some((node, stop, stop.progress.as_ref()?)));
    let nodes: FxHashMap<&str, Node> = planned().map(|(node, stop, _)| (&stop.id[..], node)).collect();
    let (mut links, node_of) =
        (vec![Links::default(); stops.len()], |id: &str| nodes.get(id).copied().unwrap_or_default());
    for (node, _, progress) in planned() {
        links[node].previous = node_of(&progress.previous);
        match &progress.stage {
            Stage::Done { .. } => links[node_of(&progress.previous)].next_done = node,
            Stage::Aboard(id) => links[node].anchor = node_of(id),
            Stage::Open => {}
        }
    }
    links[0] = Links::default();
    links
}

impl Routing {
    pub fn links(&self, place: usize) -> Links {
        self.links[place]
    }

    /// When a stop that is done starts.
    #[inline]
    pub fn done_at(&self, place: usize) -> Option<Time> {
        let &Stage::Done { starts, .. } = &self.stops[place].progress.as_ref()?.stage else { return None };
        Some(Time((starts * self.notation.time_ticks() as f64).round() as i64))
    }

    pub(super) fn is_breakdown(&self, place: usize) -> bool {
        matches!(self.stops[place].progress, Some(Progress { stage: Stage::Done { next: Onward::Nowhere, .. }, .. }))
    }

    /// A customer that is not done is served no earlier.
    #[inline]
    pub fn not_before(&self, place: usize) -> Time {
        self.conditions.under_way.filter(|_| self.is_customer(place)).map_or(Time::ZERO, |it| it.now)
    }

    /// When a stop's goods can be loaded. Those that are not loaded yet can be from now on.
    pub fn release_of(&self, node: Node) -> Time {
        let stop = &self.stops[node];
        let is_loaded = stop.demands == Loads::ZERO || stop.progress.as_ref().is_some_and(|it| it.stage != Stage::Open);
        self.conditions.under_way.filter(|_| !is_loaded).map_or(stop.release, |it| it.now.max(stop.release))
    }

    /// When loading can begin for these stops.
    pub(super) fn ready_for(&self, trip: &[Node]) -> Time {
        let is_to_come = trip.first().is_some_and(|&first| self.done_at(first).is_none());
        let now = self.conditions.under_way.filter(|_| is_to_come).map_or(Time::ZERO, |it| it.now);
        trip.iter().map(|&node| self.stops[node].release).fold(now, Time::max)
    }

    /// For the stops of a path that follow another than in the earlier plan.
    pub(super) fn change_cost(&self, path: &[Node]) -> Cost {
        let stops = path.iter().copied().filter(|&place| self.is_customer(place));
        [0].into_iter()
            .chain(stops.clone())
            .zip(stops)
            .map(|(previous, node)| self.cost_of_following(previous, node))
            .sum()
    }

    /// The same for one stop, after another or after the terminal.
    #[inline]
    pub fn cost_of_following(&self, previous: Node, node: Node) -> Cost {
        let is_changed = || self.stops[node].progress.is_some() && self.links[node].previous != previous;
        self.conditions.under_way.filter(|_| is_changed()).map_or(Cost::ZERO, |it| it.change_cost)
    }

    /// What a path changes of that which has happened already.
    pub(super) fn broken_progress(&self, path: &[Node]) -> Vec<String> {
        let (mut faults, name) = (Vec::new(), |node: Node| self.stops[node].label());
        let (mut previous, mut trip) = (0, 0);
        for (at, &place) in path.iter().enumerate().filter(|_| self.conditions.under_way.is_some()) {
            if !self.is_customer(place) {
                trip = at + 1;
                continue;
            }
            let reload = (trip == at && at > 0).then(|| &self.stops[path[at - 1]].id);
            let stage = |node: Node| self.stops[node].progress.as_ref().map(|it| &it.stage);
            let has_left = self.done_at(path[trip]).is_some();
            faults.extend(match (stage(previous), stage(place)) {
                (_, Some(Stage::Done { reload: was, .. }))
                    if self.links[place].previous != previous || was.as_ref() != reload =>
                {
                    Some(format!("{} is done, and cannot be moved", name(place)))
                }
                (Some(Stage::Done { next: Onward::Nowhere, .. }), _) => {
                    Some(format!("its vehicle has broken down after {}", name(previous)))
                }
                (Some(Stage::Done { next: Onward::Depot, .. }), _) if reload.is_none() => {
                    Some(format!("its vehicle has left {} for the depot already", name(previous)))
                }
                (_, Some(Stage::Aboard(_))) if !path[trip..at].contains(&self.links[place].anchor) => {
                    Some(format!("the goods for {} are loaded for another trip", name(place)))
                }
                _ if has_left && self.release_of(place) > self.stops[place].release => {
                    Some(format!("the goods for {} are not aboard, since this trip has begun", name(place)))
                }
                _ => None,
            });
            previous = place;
        }
        faults
    }

    /// See [`Instance::from_moment`](crate::Instance::from_moment).
    pub fn from_moment(&self, routes: &[PlannedRoute], situation: &Situation) -> Result<Self, Fault> {
        let now = rows::time("the time", situation.now, &self.notation).map_err(Fault::general)?;
        if let Some(route) = situation.broken_down.iter().find(|&&route| route >= routes.len()) {
            return Err(Fault::general(format!(
                "route {} has broken down, and the plan has {}",
                route + 1,
                routes.len()
            )));
        }
        let is_later = |route: &PlannedRoute| route.visits.iter().any(|visit| visit.starts > situation.now);
        if let Some(route) = routes.iter().position(|route| route.has_broken_down && is_later(route)) {
            let now = self.notation.moment(situation.now);
            return Err(Fault::general(format!("route {} broke down later than {now}; check the time", route + 1)));
        }
        let stops = routes.iter().flat_map(|route| &route.visits).filter(|visit| !visit.is_reload).count();
        let usual_cost = CHANGE_SHARE * routes.iter().map(|route| route.cost).sum::<f64>() / stops.max(1) as f64;
        let change_cost = rows::amount("the cost of a change", situation.change_cost.unwrap_or(usual_cost))
            .map_err(Fault::general)?;
        let under_way = UnderWay { now, change_cost: Cost(ticks(change_cost)) };
        let mut parts = self.parts(&Vec::from_iter(1..=self.customers));
        parts.stops.iter_mut().for_each(|stop| stop.progress = None);
        parts.conditions.under_way = Some(under_way);
        let places: FxHashMap<&str, usize> = self.stops.iter().map(|stop| &stop.id[..]).zip(0..).collect();
        for (at, route) in routes.iter().enumerate() {
            self.note_progress(
                (&mut parts, &places),
                route,
                (situation.now, under_way.change_cost),
                route.has_broken_down || situation.broken_down.contains(&at),
            )?;
        }
        for name in situation.lost_vehicles(routes) {
            // The user may have taken it out of the fleet already.
            if let Some(lost) = parts.fleet.types.iter_mut().find(|it| it.name == name) {
                let counts = [&mut lost.count, &mut parts.fleet.most];
                counts.into_iter().flatten().for_each(|count| *count = count.saturating_sub(1));
            }
        }
        let rest = parts.build()?;
        (1..).zip(routes).try_for_each(|(number, route)| rest.expect_drivable(route, number, &places))?;
        Ok(rest)
    }

    /// Whether the part of a route that is done fits its times, at this instance's speeds and service times.
    fn expect_drivable(
        &self,
        route: &PlannedRoute,
        number: usize,
        places: &FxHashMap<&str, usize>,
    ) -> Result<(), Fault> {
        let vehicle = self.fleet.types.iter().position(|it| it.name == route.vehicle.as_deref().unwrap_or_default());
        let mut path: Vec<usize> = route.visits.iter().filter_map(|visit| places.get(&visit.id[..]).copied()).collect();
        path.truncate(path.iter().rposition(|&place| self.done_at(place).is_some()).map_or(0, |last| last + 1));
        let Some(vehicle) = vehicle.filter(|_| !path.is_empty()) else { return Ok(()) };
        let mut faults = Vec::new();
        self.drive(vehicle, &path, &mut faults);
        faults.iter().find(|fault| fault.contains(WAS_DONE_AT)).map_or(Ok(()), |fault| {
            Err(Fault::general(format!(
                "route {number} cannot have been driven at these travel and service times: {fault}; use the options that the plan was made with"
            )))
        })
    }

    fn note_progress(
        &self,
        (parts, places): (&mut RoutingParts, &FxHashMap<&str, usize>),
        route: &PlannedRoute,
        (now, change_cost): (f64, Cost),
        is_broken: bool,
    ) -> Result<(), Fault> {
        let name = route.vehicle.as_deref().unwrap_or_default();
        let vehicle = self.fleet.types.iter().position(|it| it.name == name);
        let vehicle = vehicle.ok_or_else(|| {
            Fault::general(format!("the plan has the vehicle {}, and the fleet does not", quoted(name)))
        })?;
        let node_of =
            |visit: &PlannedVisit| places.get(&visit.id[..]).copied().filter(|&place| self.is_customer(place));
        let (mut previous, mut last_done, mut reload) = (0, 0, None);
        // A vehicle is committed to its next stop once it has left the last, or has begun to load.
        let (mut committed_from, mut is_on_trip) = (route.returns - route.duration, true);
        for visit in &route.visits {
            if visit.is_reload {
                (reload, committed_from, is_on_trip) = (Some(visit.id.clone()), visit.starts, false);
                continue;
            }
            let Some(node) = node_of(visit) else {
                if visit.starts <= now {
                    let (id, served) = (quoted(&visit.id), self.notation.moment(visit.starts));
                    return Err(Fault::general(format!(
                        "{id} was served at {served}, and is no longer among the orders; keep those that are done"
                    )));
                }
                if (committed_from..visit.leaves).contains(&now) && !is_broken {
                    lets_go_anywhere(&mut parts.stops[last_done]);
                }
                committed_from = visit.leaves;
                continue;
            };
            let stop = &mut parts.stops[node];
            let stage = if now >= if is_broken { visit.starts } else { committed_from } {
                let next = match () {
                    () if is_broken => Onward::Nowhere,
                    () if visit.leaves <= now => Onward::Depot,
                    () => Onward::Anywhere,
                };
                let reload = reload.take().filter(|_| previous > 0);
                (stop.prize, stop.vehicles) = (None, self.fleet.is_listed().then(|| vec![vehicle]));
                lets_go_anywhere(&mut parts.stops[last_done]);
                (last_done, is_on_trip) = (node, true);
                Stage::Done { starts: visit.starts, reload, next }
            } else if is_on_trip && last_done > 0 && !is_broken && stop.demands != Loads::ZERO {
                stop.vehicles = self.fleet.is_listed().then(|| vec![vehicle]);
                Stage::Aboard(self.stops[last_done].id.clone())
            } else {
                let is_kept = self.fleet.types.len() > 1 && !is_broken;
                stop.preference = stop
                    .preference
                    .take()
                    .or(is_kept.then(|| Preference { vehicles: vec![vehicle], cost: change_cost }));
                Stage::Open
            };
            let before = if previous > 0 { self.stops[previous].id.clone() } else { String::new() };
            parts.stops[node].progress = Some(Progress { previous: before, stage });
            (previous, committed_from) = (node, visit.leaves);
        }
        if is_broken { expect_no_stranded_shipment(self, parts, route) } else { Ok(()) }
    }
}

fn lets_go_anywhere(stop: &mut Stop) {
    if let Some(Progress { stage: Stage::Done { next, .. }, .. }) = &mut stop.progress {
        *next = Onward::Anywhere;
    }
}

fn expect_no_stranded_shipment(routing: &Routing, parts: &RoutingParts, route: &PlannedRoute) -> Result<(), Fault> {
    let is_done = |node: Node| matches!(parts.stops[node].progress, Some(Progress { stage: Stage::Done { .. }, .. }));
    let is_stranded = |&node: &Node| {
        is_done(node)
            && routing.partner(node).is_some_and(|it| !is_done(it))
            && route.visits.iter().any(|it| it.id == routing.stops[node].id)
    };
    (1..=routing.customers).find(is_stranded).map_or(Ok(()), |node| {
        let name = quoted(routing.stops[node].label());
        Err(Fault::general(format!(
            "the vehicle that has broken down carries the shipment from {name}; cancel that, and add one from where the vehicle stands"
        )))
    })
}
