//! A routing instance in the user's units.

use super::{Loads, OwnTimes, Routing, Stop, TICKS, units};
use crate::outline::{
    LatenessOutline, Outline, OwnTimesOutline, PreferenceOutline, ShipmentOutline, StopOutline, VehicleOutline,
};

impl Routing {
    pub(crate) fn stop_outline(&self, stop: &Stop) -> StopOutline {
        let moment = |time| self.notation.moment_or_never(time);
        let names = |allowed: &Vec<usize>| allowed.iter().map(|&it| self.fleet.types[it].name.clone()).collect();
        let loads = |loads: Loads| -> Vec<f64> {
            loads.0.iter().take(self.notation.kinds_of_load()).map(|load| units(load.0)).collect()
        };
        let own_times = |own: &OwnTimes| OwnTimesOutline {
            vehicle: self.fleet.types[own.vehicle].name.clone(),
            setup: moment(own.setup),
            service: moment(own.service),
        };
        StopOutline {
            id: stop.id.clone(),
            name: stop.label().to_owned(),
            x: stop.x,
            y: stop.y,
            demand: units(stop.demand().0),
            further_demands: loads(stop.demands).split_off(1),
            pickups: if stop.collects() { loads(stop.pickups) } else { Vec::new() },
            shipment: stop.shipment.as_ref().map(|it| ShipmentOutline {
                name: it.name.clone(),
                loads: loads(it.loads),
                is_pickup: it.is_pickup,
                longest_ride: it.longest_ride.map(moment),
            }),
            opens: moment(stop.opens),
            closes: moment(stop.promised(stop.closes)),
            gaps: stop.gaps.iter().map(|&(from, to)| (moment(stop.promised(from)), moment(to))).collect(),
            release: moment(stop.release),
            service: moment(stop.service),
            prize: stop.prize.map(|prize| units(prize.0)),
            vehicles: stop.vehicles.as_ref().map(names),
            pin: stop.pin,
            setup: moment(stop.setup),
            site: stop.site.clone(),
            own_times: stop.own_times.iter().map(own_times).collect(),
            lateness: stop.lateness.map(|it| LatenessOutline {
                allowed: moment(it.allowed),
                cost: it.rate * (self.notation.time_ticks() / TICKS) as f64,
            }),
            priority: stop.priority,
            preference: stop
                .preference
                .as_ref()
                .map(|it| PreferenceOutline { vehicles: names(&it.vehicles), cost: units(it.cost.0) }),
            ties: stop.ties.clone(),
            progress: stop.progress.clone(),
        }
    }

    pub(crate) fn outline(&self, common: Outline) -> Outline {
        let mut stops: Vec<StopOutline> = self.stops.iter().map(|stop| self.stop_outline(stop)).collect();
        let fleet: Vec<VehicleOutline> = self.fleet.types.iter().map(|it| VehicleOutline::of(it, self)).collect();
        let largest = |limit: fn(&VehicleOutline) -> Option<f64>| {
            fleet.iter().try_fold(0.0, |most, it| Some(limit(it)?.max(most)))
        };
        Outline {
            further_depots: stops.split_off(self.customers + 1),
            stops,
            capacity: largest(|vehicle| vehicle.capacity),
            vehicles: self.fleet.size(),
            vehicle_cost: fleet.iter().map(|vehicle| vehicle.fixed_cost).fold(f64::INFINITY, f64::min),
            max_duration: largest(|vehicle| vehicle.max_duration.or(vehicle.max_work)),
            notation: self.notation.clone(),
            is_measured: self.follows_positions(),
            fleet: if self.fleet.is_listed() { fleet } else { Vec::new() },
            serves_most: self.fleet.serves_most,
            has_reloads: self.fleet.has_reloads(),
            has_wages: self.fleet.types.iter().any(|vehicle| vehicle.wage.highest_rate() > 0.0),
            ..common
        }
    }
}
