//! The checker's account of what is aboard, and of the order of the stops. A trip runs from one depot to the next.

use base::Node;

use super::fleet::VehicleType;
use super::instance::Routing;
use super::loads::{Collections, Loads, MOST_LOADS};
use super::stop::Pin;
use super::ticks::units;

impl Routing {
    /// The most that is aboard of each kind of load.
    pub(super) fn carry(&self, vehicle: &VehicleType, path: &[Node], faults: &mut Vec<String>) -> Loads {
        let trips = path.split(|&place| !self.is_customer(place));
        let (has_reloads, mut most) = (trips.clone().nth(1).is_some(), Loads::ZERO);
        for (number, trip) in (1..).zip(trips) {
            let at_depot = trip.iter().fold(Loads::ZERO, |sum, &node| sum + self.stops[node].demands);
            let (mut aboard, mut peaks) = (at_depot, at_depot.0.map(|load| (load, None)));
            for (at, &node) in trip.iter().enumerate() {
                aboard = aboard - self.stops[node].demands + self.stops[node].pickups + self.ship(trip, at, faults);
                for (peak, load) in peaks.iter_mut().zip(aboard.0).filter(|(peak, load)| *load > peak.0) {
                    *peak = (load, Some(node));
                }
            }
            for kind in (0..MOST_LOADS).filter(|&kind| peaks[kind].0 > vehicle.capacities.0[kind]) {
                let [load, capacity] = [peaks[kind].0, vehicle.capacities.0[kind]].map(|load| units(load.0));
                let place = match peaks[kind].1 {
                    Some(node) => format!(" after customer {}", self.stops[node].label()),
                    None if has_reloads => format!(" on trip {number}"),
                    None => String::new(),
                };
                let unit = self.notation.load_suffix(kind);
                faults.push(format!("it carries {load}{unit}{place}, and the capacity is {capacity}{unit}"));
            }
            most = most.max(Loads(peaks.map(|peak| peak.0)));
            faults.extend(self.early_collection(trip));
        }
        most
    }

    /// What a shipment adds to the load at one stop of a trip.
    fn ship(&self, trip: &[Node], at: usize, faults: &mut Vec<String>) -> Loads {
        let (stop, partner) = (&self.stops[trip[at]], self.partner(trip[at]));
        let Some((shipment, partner)) = stop.shipment.as_ref().zip(partner) else { return Loads::ZERO };
        // Both ends may bear one customer's or one order's name.
        let (own, other) = match (stop.label(), self.stops[partner].label()) {
            (own, other) if own == other => (stop.id.as_str(), self.stops[partner].id.as_str()),
            labels => labels,
        };
        if shipment.is_pickup {
            if !trip.contains(&partner) {
                faults.push(format!("it picks up a shipment at {own}, and does not go on to {other} on that trip"));
            }
            shipment.loads
        } else if trip[..at].contains(&partner) {
            Loads::ZERO - shipment.loads
        } else {
            faults.push(format!("it delivers a shipment to {own} that it has not picked up at {other}"));
            Loads::ZERO
        }
    }

    fn early_collection(&self, trip: &[Node]) -> Option<String> {
        let first = trip.iter().position(|&node| self.stops[node].collects())?;
        let mut later = trip[first + 1..].iter().map(|&node| &self.stops[node]);
        let (name, delivery) =
            (self.stops[trip[first]].label(), later.find(|stop| !stop.collects() || stop.demands != Loads::ZERO));
        match (self.fleet.collections, delivery) {
            (Collections::Anywhere, _) => None,
            (_, Some(stop)) => {
                Some(format!("it collects at {name} before it serves {}, and backhauls come last", stop.label()))
            }
            (Collections::BackhaulsAfterDelivery, _) if first == 0 => {
                Some(format!("it collects at {name} before any delivery, and a trip must make one"))
            }
            _ => None,
        }
    }

    /// The rules on pinned stops, and on reloads.
    pub(super) fn check_order(&self, vehicle: &VehicleType, path: &[Node], faults: &mut Vec<String>) {
        for (at, &place) in path.iter().enumerate() {
            let name = self.stops[place].label();
            let may_reload = || vehicle.reload_depots().iter().any(|&depot| self.depot(depot) == place);
            faults.extend(match self.stops[place].pin {
                _ if !self.is_customer(place) => {
                    (!may_reload()).then(|| format!("it reloads at {name}, which its vehicle may not"))
                }
                Some(Pin::First) if at > 0 => Some(format!("customer {name} must be its first stop")),
                Some(Pin::Last) if at + 1 < path.len() => Some(format!("customer {name} must be its last stop")),
                _ => None,
            });
        }
    }
}
