//! Why a stop has no place in any plan, by the rules beyond one demand and one window.

use base::{Node, Time};

use super::fleet::VehicleType;
use super::instance::Routing;
use super::loads::{Loads, MOST_LOADS};
use super::route_limits::RouteLimit;
use super::stop::Pin;
use super::ticks::units;
use super::travel::{Leg, Legs};
use super::ways::{Heading, Ways};
use super::windows::{Shift, Window, Windows};
use super::working_day::Breaks;

impl Routing {
    pub(super) fn further_fault_of(
        &self,
        node: Node,
        vehicle: usize,
        windows: &Windows,
        ways: &Ways,
    ) -> Option<String> {
        let own = &self.fleet.types[vehicle];
        self.excess_load(node, own)
            .or_else(|| self.untimely(node, own, windows.nodes[node]))
            .or_else(|| own.limits.iter().find_map(|limit| self.beyond_limit(node, windows.shift, limit, ways)))
            .or_else(|| self.parted_shipment(node, vehicle, windows))
    }

    fn beyond_limit(&self, node: Node, shift: Shift, (limit, most): (RouteLimit, i64), ways: &Ways) -> Option<String> {
        let used = |from: usize, to: usize| {
            Some(self.least_legs(shift.pace).leg(from, to))
                .filter(|leg| leg.exists())
                .map(|leg| limit.of_leg(leg, self.is_customer(to)))
        };
        let back = || shift.end.map_or(Some(0), |end| used(node, end));
        let direct = used(shift.start, node).zip(back()).map(|(out, back)| out + back);
        // Both ends of a shipment are on one route.
        let of_stops = limit.of_leg(Leg::default(), true) * (1 + i64::from(self.partner(node).is_some()));
        if direct.is_some_and(|direct| direct.max(of_stops) <= most) {
            return None;
        }
        // A detour may take less than the direct road.
        let least = ways.least_total((limit, shift.pace), (shift.start, Heading::FromStart), node)
            + shift.end.map_or(0, |end| ways.least_total((limit, shift.pace), (end, Heading::FromEnd), node));
        let least = Some(least.max(of_stops)).filter(|&least| least > most)?;
        let (least, most) =
            (limit.in_words(least, &self.notation, f64::ceil), limit.rounded(most, &self.notation, f64::floor));
        Some(format!("needs a route with {least} at the least, and the limit is {most}. Raise the limit."))
    }

    pub(super) fn excess_load(&self, node: Node, vehicle: &VehicleType) -> Option<String> {
        let stop = &self.stops[node];
        let shipped = stop.shipment.as_ref().map_or(Loads::ZERO, |it| it.loads);
        let goods = [("a demand", stop.demands), ("a collection", stop.pickups), ("a shipment", shipped)];
        goods.into_iter().find_map(|(what, loads)| {
            let kind = (0..MOST_LOADS).find(|&kind| loads.0[kind] > vehicle.capacities.0[kind])?;
            let ([load, capacity], unit) =
                ([loads, vehicle.capacities].map(|it| units(it.0[kind].0)), self.notation.load_suffix(kind));
            Some(format!(
                "has {what} of {load}{unit}, above the capacity of {capacity}{unit}. Split the order or raise the capacity."
            ))
        })
    }

    /// `possible` is when the vehicle could serve the stop, if that had one window and its goods were there.
    fn untimely(&self, node: Node, vehicle: &VehicleType, possible: Window) -> Option<String> {
        let (stop, notation) = (&self.stops[node], &self.notation);
        if let Breaks::AfterWork { work, .. } = vehicle.breaks
            && stop.least_service() > work
        {
            let (service, work) = (notation.length(stop.service, f64::ceil), notation.length(work, f64::floor));
            return Some(format!("takes {service} to serve, and a break is due after {work}. Allow longer work."));
        }
        if stop.release == Time::ZERO && stop.gaps.is_empty() {
            return None;
        }
        let legs = (0..self.stops.len())
            .filter(|&from| from != node)
            .map(|from| Time(self.least_legs(vehicle.pace)[1].get(from, node)));
        let released = if stop.release > Time::ZERO { stop.release + legs.min()? } else { Time::ZERO };
        if released > possible.latest && possible.earliest <= possible.latest {
            let (release, latest) =
                (notation.rounded(stop.release, f64::ceil), notation.rounded(possible.latest, f64::floor));
            return Some(format!(
                "has goods that are released at {release}, too late for service to start by {latest}. Release them earlier."
            ));
        }
        let possible = Window { earliest: possible.earliest.max(released), ..possible };
        let is_usable = |window: Window| window.earliest <= possible.latest && window.latest >= possible.earliest;
        (possible.earliest <= possible.latest && !stop.windows().any(is_usable)).then(|| {
            let windows = notation.spans(&stop.windows().collect::<Vec<_>>());
            format!(
                "is open {windows}, and a vehicle can serve it only {}. Widen a window.",
                notation.spans(&[possible])
            )
        })
    }

    fn parted_shipment(&self, node: Node, vehicle: usize, windows: &Windows) -> Option<String> {
        let (stop, notation) = (&self.stops[node], &self.notation);
        let partner = self.partner(node).filter(|_| stop.shipment.as_ref().is_some_and(|it| it.is_pickup))?;
        let (other, name) = (&self.stops[partner], self.stops[partner].label());
        let (ready, latest) = (windows.nodes[node].earliest + stop.least_service(), windows.nodes[partner].latest);
        let onward = (0..self.stops.len())
            .filter(|&to| to != node)
            .map(|to| Time(self.least_legs(windows.shift.pace)[1].get(node, to)))
            .min()?;
        if !other.admits(vehicle) {
            Some(format!("has a shipment for {name}, which that vehicle may not serve. Allow one vehicle at both."))
        } else if stop.pin == Some(Pin::Last) || other.pin == Some(Pin::First) {
            Some(format!("has a shipment for {name}, which is pinned to come before it. Remove the pin."))
        } else if ready + onward > latest && windows.nodes[partner].earliest <= latest {
            let (ready, latest) = (notation.rounded(ready, f64::ceil), notation.rounded(latest, f64::floor));
            Some(format!(
                "has a shipment that is aboard at {ready} at the earliest, too late to be at {name} by {latest}. Widen a window."
            ))
        } else {
            None
        }
    }
}
