//! The last step of every routing reader: the user's options, laid over what the file says.

use super::ReadOptions;
use super::error::Fault;
use super::number::ticks_down;
use crate::notation::Notation;
use crate::quantity::{Cost, Load, Time};
use crate::routing::{Fleet, Matrix, Metric, Routing, Stop, TICKS, UNLIMITED, ticks};

/// The options that every routing file takes.
pub const ROUTING_OPTIONS: &[&str] = &["vehicle_cost", "max_duration", "latest_finish"];

pub struct Assembly {
    /// The depot comes first.
    pub stops: Vec<Stop>,
    pub fleet: Fleet,
    pub distances: Matrix,
    pub times: Option<Matrix>,
    pub notation: Notation,
    pub metric: Option<Metric>,
}

impl Assembly {
    pub fn finish(mut self, options: &ReadOptions) -> Result<Routing, Fault> {
        let Self { stops, fleet, notation, .. } = &mut self;
        fleet.vehicles = options.vehicles.or(fleet.vehicles);
        fleet.capacity = options.capacity.map_or(fleet.capacity, |capacity| Load(ticks_down(capacity, TICKS)));
        fleet.charge = options.vehicle_cost.map_or(fleet.charge, |cost| Cost(ticks(cost)));
        let duration = options.max_duration.map(|duration| Time(ticks_down(duration, notation.time_ticks())));
        fleet.max_duration = duration.or(fleet.max_duration);
        notation.latest_finish = options.latest_finish;
        if options.latest_finish {
            stops
                .iter_mut()
                .skip(1)
                .filter(|stop| stop.closes.0 < UNLIMITED)
                .for_each(|stop| stop.closes -= stop.service);
        }
        self.build()
    }

    pub fn build(self) -> Result<Routing, Fault> {
        let Self { stops, fleet, distances, times, notation, metric } = self;
        let longest_service = stops.iter().map(|stop| stop.service.0).max().unwrap_or_default();
        let longest_leg = times.as_ref().unwrap_or(&distances).longest().saturating_add(longest_service);
        let dearest_leg = distances.longest().saturating_add(fleet.charge.0);
        if longest_leg.max(dearest_leg).saturating_mul(2 * stops.len() as i64) >= UNLIMITED {
            return Err(Fault::general("the distances, times or costs are too large to add up; use a larger unit"));
        }
        let mut routing = Routing::new(stops, fleet, distances, times);
        (routing.notation, routing.metric) = (notation, metric);
        Ok(routing)
    }
}
