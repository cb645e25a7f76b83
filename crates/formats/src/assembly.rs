//! The last step of every routing reader: the user's options, laid over what the file says.

use base::{Cost, Load, Time};
use model::routing::{
    Collections, Reload, RouteLimit, Routing, RoutingParts, Stop, TICKS, Traffic, UNLIMITED, VehicleType, Wage, ticks,
    ticks_down, ticks_up,
};
use model::{Fault, InputError, Instance, Notes};

use crate::ReadOptions;
use crate::tables::FleetTable;

/// The options that every routing file takes.
pub const ROUTING_OPTIONS: &[&str] = &[
    "vehicle_cost",
    "max_duration",
    "latest_finish",
    "fleet",
    "serve_most",
    "reload",
    "max_stops",
    "hourly_cost",
    "backhauls",
    "longest_day",
    "traffic",
    "margin",
    "even_days",
    "compact",
];

/// A cost for 60 units of time as a rate of [`Wage`]. `unit` is the ticks in a unit of time.
pub fn hourly(cost: f64, unit: i64) -> f64 {
    cost * TICKS as f64 / (60 * unit) as f64
}

/// `vehicle` with what the options say of every vehicle. `unit` is the ticks in a unit of time.
pub fn with_options(vehicle: VehicleType, options: &ReadOptions, unit: i64) -> VehicleType {
    let mut capacities = vehicle.capacities;
    for (own, given) in capacities.0.iter_mut().zip(options.capacities()) {
        *own = given.map_or(*own, |capacity| Load(ticks_down(capacity, TICKS)));
    }
    let reload =
        |time: f64| Reload { time: Some(Time(ticks_up(time, unit))), ..vehicle.reload.clone().unwrap_or_default() };
    VehicleType {
        capacities,
        fixed_cost: options.vehicle_cost.map_or(vehicle.fixed_cost, |cost| Cost(ticks(cost))),
        max_duration: options.max_duration.map(|most| Time(ticks_down(most, unit))).or(vehicle.max_duration),
        limits: vehicle
            .limits
            .at_most(RouteLimit::Stops, options.max_stops.map(|most| most.min(u32::MAX as usize) as i64)),
        reload: options.reload.map(reload).or(vehicle.reload.clone()),
        wage: Wage { rate: options.hourly_cost.map_or(vehicle.wage.rate, |cost| hourly(cost, unit)), ..vehicle.wage },
        ..vehicle
    }
}

pub fn under_options(mut parts: RoutingParts, options: &ReadOptions) -> RoutingParts {
    let (types, unit) = (std::mem::take(&mut parts.fleet.types), parts.notation.time_ticks());
    parts.fleet.types = types.into_iter().map(|vehicle| with_options(vehicle, options, unit)).collect();
    parts
}

/// As [`finish`], with any fleet of the options in place of the file's own.
pub fn with_fleet(mut parts: RoutingParts, options: &ReadOptions, notes: &mut Notes) -> Result<Instance, InputError> {
    if let Some(mut fleet) = FleetTable::find(&mut Vec::new(), options)? {
        InputError::unless_empty(fleet.questions(&[], options).into_iter().map(|(_, question)| question).collect())?;
        fleet.replace(&mut parts, options, notes)?;
    }
    Ok(finish(parts, options)?.into())
}

pub fn finish(mut parts: RoutingParts, options: &ReadOptions) -> Result<Routing, Fault> {
    if let Some(text) = &options.traffic {
        let traffic = crate::traffic::read(text, &parts)?;
        parts.conditions.traffic = Traffic { margin: traffic.margin.max(parts.conditions.traffic.margin), ..traffic };
    }
    finish_without_traffic(parts, options)
}

/// A program that calls only this is spared the code of tables.
pub fn finish_without_traffic(mut parts: RoutingParts, options: &ReadOptions) -> Result<Routing, Fault> {
    let RoutingParts { stops, further_depots, fleet, conditions, notation, .. } = &mut parts;
    conditions.traffic.margin = options.margin.map_or(conditions.traffic.margin, |percent| percent / 100.0);
    conditions.spread_cost = options.compact.unwrap_or(conditions.spread_cost);
    if let Some(cost) = options.even_days {
        let hour = 60.0 * notation.time_ticks() as f64;
        fleet.types.iter_mut().for_each(|it| it.wage.long_day_rate = (cost * TICKS as f64 / (hour * hour)) as f32);
    }
    (fleet.most, fleet.serves_most) = (options.vehicles.or(fleet.most), fleet.serves_most || options.serve_most);
    if options.backhauls && fleet.collections == Collections::Anywhere {
        fleet.collections = Collections::Backhauls;
    }
    if let Some(longest) = options.longest_day.map(|most| Time(ticks_down(most, notation.time_ticks()))) {
        fleet.types.iter_mut().for_each(|it| it.max_duration = Some(it.max_duration.unwrap_or(longest).min(longest)));
    }
    // An instance's own file may have had its windows shortened already.
    let shortens = options.latest_finish && !std::mem::replace(&mut notation.latest_finish, true);
    let customers = 1..stops.len() - *further_depots;
    for stop in stops[customers].iter_mut().filter(|_| shortens) {
        let call = stop.usual_call();
        let ends = stop.gaps.iter_mut().map(|gap| &mut gap.0).chain([&mut stop.closes]);
        ends.filter(|end| end.0 < UNLIMITED).for_each(|end| *end -= call);
    }
    if options.customers.is_some() {
        drop_halved_shipments(stops);
    }
    parts.build()
}

/// Where only the first stops are kept, one whose other end is not becomes a plain visit.
fn drop_halved_shipments(stops: &mut [Stop]) {
    let names: Vec<String> = stops.iter().filter_map(|stop| Some(stop.shipment.as_ref()?.name.clone())).collect();
    for stop in stops {
        stop.shipment.take_if(|own| names.iter().filter(|&name| *name == own.name).count() == 1);
    }
}
