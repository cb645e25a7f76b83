//! Vehicles with speeds of their own.

use model::Notation;
use model::input::SPEED_FACTORS;
use model::routing::{Fleet, Travel};

use super::super::columns::FleetField;
use super::super::findings::Findings;
use super::Vehicle;
use crate::ReadOptions;

/// In km/h. A vehicle that is no faster passes queues, or is not slowed by them.
const BICYCLE_SPEED: f64 = 25.0;

/// Where travel is estimated, a vehicle's speed takes the place of the usual one. Where roads give the times, it is its top speed.
pub fn set_speeds(
    fleet: &mut Fleet,
    vehicles: &[Vehicle],
    (travel, notation): (&Travel, &Notation),
    options: &ReadOptions,
    findings: &mut Findings,
) {
    let (usual, is_in_km) = (travel.metric().and_then(|metric| metric.speed), notation.distance_unit == "km");
    let has_times = options.times.is_some() || travel.streets().is_some();
    let mut own_speeds = Vec::new();
    for (own, vehicle) in
        fleet.types.iter_mut().zip(vehicles).filter(|_| options.speed.is_none() && !options.is_stored())
    {
        let Some(speed) = vehicle.figure(FleetField::Speed).filter(|_| vehicle.count != Some(0)) else { continue };
        match usual {
            Some(usual) => own.pace.speed_factor = (speed / usual).clamp(SPEED_FACTORS.0, SPEED_FACTORS.1),
            None if has_times && is_in_km => own.pace.top_speed = Some(speed.max(SPEED_FACTORS.0)),
            None => continue,
        }
        own.pace.avoids_traffic = is_in_km && speed <= BICYCLE_SPEED;
        own_speeds.push(format!("{} at {speed}", vehicle.name));
    }
    if !own_speeds.is_empty() {
        let kind = if usual.is_some() { "their own speeds" } else { "the same roads, at no more than their speeds" };
        findings.note(format!(
            "These vehicles travel {} {kind}: {}.",
            if usual.is_some() { "at" } else { "on" },
            own_speeds.join(", ")
        ));
    }
}
