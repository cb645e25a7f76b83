//! Vehicles with speeds of their own.

use model::Notation;
use model::input::SPEED_FACTORS;
use model::routing::{Fleet, Travel};
use streets::{Mode, Size};

use super::super::columns::FleetField;
use super::super::findings::Findings;
use super::Vehicle;
use crate::ReadOptions;

/// In km/h. A vehicle that is no faster passes queues, or is not slowed by them.
const FASTEST_BICYCLE: f64 = 25.0;
/// In km/h, for a bicycle that states none, unless real streets give it its speeds.
const USUAL_BICYCLE: f64 = 15.0;

/// Where travel is estimated, a vehicle's speed takes the place of the usual one. Where roads give the times, it is its top speed.
pub fn set_speeds(
    fleet: &mut Fleet,
    (vehicles, sizes): (&[Vehicle], &[Size]),
    (travel, notation): (&Travel, &Notation),
    options: &ReadOptions,
    findings: &mut Findings,
) {
    let (usual, is_in_km) = (travel.metric().and_then(|metric| metric.speed), notation.distance_unit == "km");
    let has_times = options.times.is_some() || travel.streets().is_some();
    let mut own_speeds = Vec::new();
    let all = fleet.types.iter_mut().zip(vehicles).zip(sizes).filter(|_| !options.is_stored());
    // The user's own matrix or speed may well be that of a fleet of bicycles.
    let is_mixed = sizes.iter().any(|size| size.mode != Mode::Bicycle);
    let is_assumed = is_in_km && travel.streets().is_none() && (is_mixed || !has_times);
    for ((own, vehicle), size) in all {
        let stated = vehicle.figure(FleetField::Speed);
        own.pace.avoids_traffic =
            size.mode == Mode::Bicycle || (is_in_km && stated.is_some_and(|it| it <= FASTEST_BICYCLE));
        let speed = stated.or((size.mode == Mode::Bicycle && is_assumed).then_some(USUAL_BICYCLE));
        let Some(speed) = speed.filter(|_| vehicle.count != Some(0) && options.speed.is_none()) else { continue };
        match usual {
            Some(usual) => own.pace.speed_factor = (speed / usual).clamp(SPEED_FACTORS.0, SPEED_FACTORS.1),
            None if has_times && is_in_km => own.pace.top_speed = Some(speed.max(SPEED_FACTORS.0)),
            None => continue,
        }
        own_speeds.push(format!("{} at {speed}", vehicle.name));
    }
    if !own_speeds.is_empty() {
        let kind = if usual.is_some() { "at their own speeds" } else { "no faster than their speeds" };
        findings.note(format!("These vehicles travel {kind}: {}.", own_speeds.join(", ")));
    }
}
