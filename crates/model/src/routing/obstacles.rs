//! Plain reasons why a routing instance has no plan.

use std::cell::OnceCell;

use base::{Node, Time};

use super::instance::Routing;
use super::matrix::Matrix;
use super::metric::Rounding;
use super::remedies::Remedy;
use super::ticks::UNLIMITED;
use super::ways::Ways;
use super::windows::Windows;
use crate::instance::Obstacle;
use crate::limits::MOST_IN_ONE_PIECE;

impl Routing {
    /// The reasons that need no solving.
    pub fn obstacles(&self) -> Vec<Obstacle> {
        let obstacles = if self.is_large() { self.obstacles_without_matrices() } else { self.obstacles_at_stops() };
        if obstacles.is_empty() {
            self.lack_of_vehicles().map(Obstacle::general).into_iter().collect()
        } else {
            obstacles
        }
    }

    /// Looks closely only at the stops that no vehicle can serve alone. Where rounding may make a way by other stops shorter than the
    /// direct one, only their loads prove anything.
    fn obstacles_without_matrices(&self) -> Vec<Obstacle> {
        let vehicles: Vec<usize> = self
            .classes()
            .iter()
            .filter(|it| self.fleet.count(it.iter().copied()) != Some(0))
            .map(|it| it[0])
            .collect();
        let travels = [&self.travel].into_iter().chain(self.conditions.profiles.iter().map(|it| &it.travel));
        let is_triangular = travels.filter_map(|it| it.metric()).all(|metric| metric.rounding == Rounding::Exact);
        let fails = |node: Node, vehicle: usize| {
            let mut faults = Vec::from_iter(self.excess_load(node, &self.fleet.types[vehicle]));
            // Alone, a stop that is tied to others breaks those ties.
            if is_triangular && self.companions(node).is_empty() && self.stops[node].progress.is_none() {
                self.drive(vehicle, &crate::editing::in_order(self, node), &mut faults);
            }
            !faults.is_empty() || !self.stops[node].admits(vehicle)
        };
        let suspects =
            (1..=self.customers).filter(|&node| !self.is_optional(node) && vehicles.iter().all(|&it| fails(node, it)));
        let mut suspects: Vec<Node> = suspects
            .take(MOST_IN_ONE_PIECE / 2)
            .flat_map(|node| [node].into_iter().chain(self.partner(node)))
            .collect();
        suspects.sort_unstable();
        suspects.dedup();
        self.keeping(&suspects, self.fleet.clone()).obstacles_at_stops()
    }

    fn obstacles_at_stops(&self) -> Vec<Obstacle> {
        let (ways, by_class) = (Ways::of(self), vec![OnceCell::new(); self.classes().len()]);
        let quickest = |class: usize, node: Node| {
            let shift = self.windows()[class].shift;
            let first = self.windows().iter().position(|windows| windows.shift == shift).unwrap_or(class);
            by_class[first].get_or_init(|| self.quickest_routes(&ways, shift))[node]
        };
        let at_stop = |node: Node| {
            let (stop, fault) = (&self.stops[node], self.fault_with_every_vehicle(node, &ways, &quickest)?);
            let is_number = stop.label().bytes().all(|byte| byte.is_ascii_digit());
            Some(Obstacle::at(
                &stop.id,
                format!("{}{} {fault}", if is_number { "Customer " } else { "" }, stop.label()),
            ))
        };
        (1..=self.customers).filter(|&node| !self.is_optional(node)).filter_map(at_stop).collect()
    }

    /// It speaks of the largest vehicle that may serve the stop. `quickest` is the time of a class's quickest route
    /// through a node, which takes a search, and so is asked for only if no direct route will do.
    fn fault_with_every_vehicle(
        &self,
        node: Node,
        ways: &Ways,
        quickest: &dyn Fn(usize, Node) -> Time,
    ) -> Option<String> {
        let exists = |class: &[usize]| self.fleet.count(class.iter().copied()) != Some(0);
        let classes = self.classes().iter().zip(self.windows()).enumerate();
        let classes = classes.filter(|(_, (class, _))| exists(class) && self.stops[node].admits(class[0]));
        for (_, (class, windows)) in classes.clone() {
            self.fault_of(node, class[0], (windows, ways), self.direct_route(windows.shift, node))?;
        }
        let mut faults = Vec::new();
        for (at, (class, windows)) in classes {
            faults.push((
                &self.fleet.types[class[0]],
                self.fault_of(node, class[0], (windows, ways), quickest(at, node))?,
            ));
        }
        Some(match faults.iter().rev().max_by_key(|(vehicle, _)| vehicle.capacity()) {
            None => "has no vehicle that may serve it. Add one, or allow another.".to_owned(),
            Some((_, fault)) if self.classes().len() == 1 => fault.clone(),
            Some((vehicle, fault)) => format!("suits no vehicle that may serve it. With {} it {fault}", vehicle.name),
        })
    }

    fn fault_of(
        &self,
        node: Node,
        vehicle: usize,
        (windows, ways): (&Windows, &Ways),
        quickest: Time,
    ) -> Option<String> {
        let (stop, window, shift, notation) = (&self.stops[node], windows.nodes[node], windows.shift, &self.notation);
        let further_fault = || self.further_fault_of(node, vehicle, windows, ways);
        let (vehicle, hours) = (&self.fleet.types[vehicle], shift.finishes.latest - shift.begins.earliest);
        let late = |time: Time| notation.rounded(time, f64::ceil);
        let limit = |time: Time| notation.rounded(time, f64::floor);
        let way = if shift.end == Some(shift.start) { "there and back" } else { "from start to end" };
        let [closes, is_open, remedy] = match vehicle.closes == shift.finishes.latest {
            true => ["its vehicle's hours end", "its vehicle works", "Lengthen those hours"],
            false => ["the depot closes", "the depot is open", "Keep the depot open longer"],
        };
        let is_day_binding = windows.nodes[0].latest == shift.finishes.latest;
        Some(if stop.demand() > vehicle.capacity() {
            self.excess_load(node, vehicle)?
        } else if quickest.0 >= UNLIMITED {
            "has no road from the depot and back. Add the missing distances.".to_owned()
        } else if let Some(most) = shift.limit.filter(|&most| quickest > most) {
            let (least, most) = (notation.length(quickest, f64::ceil), notation.length(most, f64::floor));
            format!("takes at least {least} {way}, and the longest route is {most}. Allow longer routes.")
        } else if window.earliest <= window.latest {
            further_fault()?
        } else if shift.begins.earliest > shift.begins.latest || shift.finishes.earliest > shift.finishes.latest {
            "has only a vehicle whose hours lie outside those of its depot. Change either.".to_owned()
        } else if window.earliest.0 >= Matrix::MISSING / 2 || window.latest.0 <= -Matrix::MISSING / 2 {
            "has roads only by way of stops that cannot be served in time. Add the missing distances.".to_owned()
        } else if window.earliest > stop.closes {
            let (what, service) =
                if notation.latest_finish { ("finish", stop.usual_call()) } else { ("arrival", Time::ZERO) };
            let (closes, earliest) = (limit(stop.closes + service), late(window.earliest + service));
            format!(
                "cannot be reached in its window: it closes at {closes}; the earliest {what} is {earliest}. Widen the window."
            )
        } else if is_day_binding && window.latest < shift.begins.earliest && quickest > hours {
            let (least, most) = (notation.length(quickest, f64::ceil), notation.length(hours, f64::floor));
            format!("takes at least {least} {way}, and {is_open} for {most}. {remedy}.")
        } else if is_day_binding {
            let [goal, state] = if shift.end.is_some() { ["return", "back"] } else { ["finish", "done"] };
            format!(
                "cannot be served in time to {goal}: service starts at {} at the earliest, and would have to start by {} \
                 to be {state} when {closes} at {}. {remedy}.",
                late(window.earliest),
                limit(window.latest),
                limit(shift.finishes.latest),
            )
        } else {
            "has no way back that keeps to the other stops' windows and the longest route. Widen those.".to_owned()
        })
    }

    /// The reason when the solver has proved that there is no plan.
    pub fn last_obstacle(&self, remedies: &[Remedy]) -> Obstacle {
        let exists = |class: &&Vec<usize>| self.fleet.count(class.iter().copied()) != Some(0);
        let fault_alone = |customer: Node| {
            let is_delivery = self.stops[customer].shipment.as_ref().is_some_and(|it| !it.is_pickup);
            let path: Vec<Node> = [customer].into_iter().chain(self.partner(customer)).collect();
            let faults = self.classes().iter().filter(exists).map(|class| {
                let mut faults = Vec::new();
                self.drive(class[0], &path, &mut faults);
                faults
            });
            let fewest = faults.min_by_key(Vec::len).filter(|_| !is_delivery)?;
            Some((self.stops[customer].label(), fewest.into_iter().next()?))
        };
        let may_be_alone = |&node: &Node| {
            self.companions(node).is_empty() && self.done_at(node).is_none() && self.links(node).anchor == 0
        };
        let misfit = (1..=self.customers)
            .filter(|&customer| !self.is_optional(customer))
            .filter(may_be_alone)
            .find_map(fault_alone);
        let has_shipments = self.stops.iter().any(|stop| stop.shipment.is_some());
        let limit = " A shipment cannot stay aboard over a reload, which may be the cause.";
        let limit = if has_shipments && self.fleet.has_reloads() && misfit.is_none() { limit } else { "" };
        let no_plan = "No set of valid routes serves every customer exactly once with this fleet and these roads";
        let reason = match misfit {
            Some((name, fault)) => format!("{no_plan}. Even a route for {name} alone breaks a rule: {fault}."),
            None => self.explain_by(remedies).unwrap_or_else(|| format!("{no_plan}.")),
        };
        Obstacle::general(reason + limit)
    }
}
