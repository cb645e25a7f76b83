//! Small instances with a random mix of the rules beyond windows and one load.

use std::ops::Range;

use base::{Load, Time};
use fastrand::Rng;
use model::Instance;
use model::routing::{
    Break, Breaks, Collections, LimitUnit, Loads, MOST_LOADS, Pin, Reload, RouteLimit, Shipment, Stop, TICKS,
    UNLIMITED, VehicleType, Wage, Window,
};

use crate::mixed_fleet;

/// Which rules an instance has.
struct Mix {
    kinds_of_load: usize,
    has_pickups: bool,
    has_shipments: bool,
    has_gaps: bool,
    has_releases: bool,
    has_pins: bool,
    has_reloads: bool,
    has_breaks: bool,
    has_wages: bool,
    has_limits: bool,
}

pub(crate) fn time(random: &mut Rng, units: Range<i64>) -> Time {
    Time(random.i64(units) * TICKS)
}

impl Mix {
    fn loads(&self, random: &mut Rng, units: Range<i64>) -> Loads {
        Loads(std::array::from_fn(|kind| {
            Load(if kind < self.kinds_of_load { random.i64(units.clone()) * TICKS } else { 0 })
        }))
    }

    fn add_gap(&self, stop: &mut Stop, random: &mut Rng) {
        if self.has_gaps && random.bool() {
            let first = Window { earliest: stop.opens, latest: stop.opens + time(random, 0..25) };
            let earliest = first.latest + time(random, 1..40);
            stop.set_windows(vec![first, Window { earliest, latest: stop.closes.max(earliest + time(random, 0..30)) }]);
        }
    }

    fn enrich_stop(&self, stop: &mut Stop, random: &mut Rng) {
        stop.demands = self.loads(random, 0..7).with_first(stop.demand());
        if self.has_pickups && random.bool() {
            stop.pickups = self.loads(random, 0..8);
            if random.u8(..4) > 0 {
                stop.demands = Loads::ZERO;
            }
        }
        self.add_gap(stop, random);
        if self.has_releases && random.bool() {
            stop.release = Time(random.i64(0..=stop.opens.0 / TICKS + 20) * TICKS);
        }
        stop.pin = [Pin::First, Pin::Last].get(random.usize(..8)).copied().filter(|_| self.has_pins);
    }

    fn enrich_vehicle(&self, vehicle: &mut VehicleType, depots: usize, random: &mut Rng) {
        let limits = self.loads(random, 6..16);
        vehicle.capacities = Loads(limits.0.map(|it| if it == Load::ZERO { Load(UNLIMITED) } else { it }))
            .with_first(vehicle.capacity());
        if self.has_reloads && random.u8(..4) > 0 {
            let depots = (0..depots).filter(|_| random.bool()).take(2).collect();
            vehicle.reload =
                Some(Reload { depots, time: random.bool().then(|| time(random, 0..8)), ends_empty: false });
            vehicle.capacities.0[0] = vehicle.capacity().min(Load(random.i64(6..12) * TICKS));
        }
        let pause = |from: Time, random: &mut Rng| {
            let (mut earliest, count) = (from, 1 + usize::from(random.u8(..4) == 0));
            let window = |_| {
                earliest += time(random, 5..45);
                Window { earliest, latest: earliest + time(random, 0..25) }
            };
            let windows = (0..count).map(window).collect();
            Break::new(time(random, 0..20), windows)
        };
        vehicle.breaks = match random.u8(..5) {
            _ if !self.has_breaks => Breaks::None,
            0 => Breaks::AfterWork { work: time(random, 12..50), length: time(random, 1..15) },
            kind => {
                let starts =
                    [time(random, 0..40), time(random, 40..80)].into_iter().take(if kind == 1 { 2 } else { 1 });
                let breaks = starts.map(|from| pause(from, random)).collect();
                Breaks::InWindows { breaks, may_be_off_duty: random.bool() }
            }
        };
        if self.has_wages {
            let [rate, extra, driving_rate] = [(); 3].map(|()| [0.0, 0.37, 2.0][random.usize(..3)]);
            vehicle.wage = Wage {
                rate,
                overtime: (extra > 0.0).then(|| (time(random, 10..70), extra)),
                driving_rate,
                ..Wage::default()
            };
        }
        for limit in RouteLimit::ALL.into_iter().filter(|&limit| self.has_limits && limit != RouteLimit::Trips) {
            vehicle.limits[limit] = match limit.unit() {
                LimitUnit::Count => Some(random.usize(1..5) as i64),
                LimitUnit::Distance | LimitUnit::Time => random.bool().then(|| random.i64(20..80) * TICKS),
            };
        }
    }
}

/// The instances of [`mixed_fleet`], with each further rule in a fifth or in half of them.
pub fn rich_routing(seed: u64, customers: usize) -> Instance {
    let (random, plain) = (&mut Rng::with_seed(seed ^ 0x5eed), mixed_fleet(seed, customers));
    let Some(plain) = plain.routing() else { unreachable!("it is a routing instance") };
    let mut parts = plain.parts(&(1..=customers).collect::<Vec<_>>());
    let share = [0.2, 0.5][random.usize(..2)];
    let [
        loads,
        has_pickups,
        has_shipments,
        has_gaps,
        has_releases,
        has_pins,
        has_reloads,
        has_breaks,
        has_wages,
        has_limits,
    ] = [(); 10].map(|()| random.f64() < share);
    let kinds_of_load = if loads { random.usize(2..=MOST_LOADS) } else { 1 };
    let mix = Mix {
        kinds_of_load,
        has_pickups,
        has_shipments,
        has_gaps,
        has_releases,
        has_pins,
        has_reloads,
        has_breaks,
        has_wages,
        has_limits,
    };
    parts.notation.further_load_units = vec![String::new(); kinds_of_load - 1];
    parts.fleet.collections =
        [Collections::Anywhere, Collections::Backhauls, Collections::BackhaulsAfterDelivery][random.usize(..3)];
    parts.stops[1..=customers].iter_mut().for_each(|stop| mix.enrich_stop(stop, random));
    if random.u8(..3) == 0 {
        mix.add_gap(&mut parts.stops[0], random);
    }
    for (number, ends) in parts.stops[1..=customers].chunks_exact_mut(2).enumerate().filter(|_| mix.has_shipments) {
        let (loads, is_shipped) = (mix.loads(random, 0..7), random.u8(..4) > 0);
        ends.sort_by_key(|stop| stop.opens);
        for (stop, is_pickup) in ends.iter_mut().zip([true, false]).filter(|_| is_shipped) {
            stop.shipment = Some(Shipment { name: number.to_string(), loads, is_pickup, longest_ride: None });
        }
    }
    parts.fleet.types.iter_mut().for_each(|vehicle| mix.enrich_vehicle(vehicle, parts.further_depots + 1, random));
    // Most would have no plan otherwise.
    parts.fleet.serves_most |= random.bool();
    parts.build().expect("these instances are small").into()
}
