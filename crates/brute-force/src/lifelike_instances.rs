//! Small instances with a random mix of speeds, traffic, lateness, setups, ties and the like, on top of all other rules.

use std::sync::Arc;

use base::{Cost, Load};
use fastrand::Rng;
use model::Instance;
use model::routing::{
    Breaks, Lateness, Loads, Matrix, OwnTimes, Period, Preference, Profile, RouteLimit, RoutingParts, Stop, TICKS,
    Travel, VehicleType,
};

use crate::rich_instances::time;
use crate::{mixed_fleet, rich_routing};

type Rule = fn(&mut RoutingParts, &mut Rng);

const RULES: [Rule; 17] = [
    add_profile,
    add_traffic,
    |parts, random| parts.conditions.traffic.margin = random.f64() / 4.0,
    |parts, random| parts.conditions.spread_cost = random.f64(),
    |parts, random| {
        some_vehicles(parts, random, |own, random| {
            own.pace.speed_factor = [0.7, 1.0, 1.6][random.usize(..3)];
            (own.pace.top_speed, own.pace.avoids_traffic) = (random.bool().then_some(50.0), random.u8(..4) == 0);
        });
    },
    |parts, random| {
        some_vehicles(parts, random, |own, random| own.latest_start = Some(own.opens + time(random, 0..30)))
    },
    |parts, random| {
        some_vehicles(parts, random, |own, random| {
            (own.wage.rate, own.wage.guaranteed) = (own.wage.rate.max(0.37), time(random, 0..60));
        });
    },
    |parts, random| {
        some_vehicles(parts, random, |own, random| {
            (own.wage.service_rate, own.wage.long_day_rate) = (random.f64(), random.f32() * 0.02 / TICKS as f32);
        });
    },
    |parts, random| {
        some_vehicles(parts, random, |own, random| {
            own.reload.get_or_insert_default().ends_empty = random.bool();
            own.limits[RouteLimit::Trips] = random.bool().then(|| random.i64(1..3));
        });
    },
    |parts, random| {
        some_vehicles(parts, random, |own, random| {
            if let Breaks::InWindows { breaks, .. } = &mut own.breaks {
                breaks[0].most_load = Loads::up_to(Load(random.i64(0..8) * TICKS));
            }
        });
    },
    |parts, random| {
        some_stops(parts, random, |stop, random| {
            stop.allow_lateness(Lateness { allowed: time(random, 0..40), rate: 2.0 * random.f64() })
        });
    },
    |parts, random| {
        let vehicles = parts.fleet.types.len();
        some_stops(parts, random, |stop, random| {
            (stop.setup, stop.site) = (time(random, 0..8), ["", "mall"][random.usize(..2)].to_owned());
            let own =
                OwnTimes { vehicle: random.usize(..vehicles), setup: time(random, 0..5), service: time(random, 0..8) };
            stop.own_times.extend(random.bool().then_some(own));
        });
    },
    |parts, random| {
        let vehicles = parts.fleet.types.len();
        some_stops(parts, random, |stop, random| {
            stop.preference =
                Some(Preference { vehicles: vec![random.usize(..vehicles)], cost: Cost(random.i64(0..20) * TICKS) });
        });
    },
    |parts, random| some_stops(parts, random, |stop, random| stop.priority = random.u32(..4)),
    |parts, random| {
        some_stops(parts, random, |stop, random| match random.bool() {
            true => {
                (stop.ties.together, stop.ties.sequence) =
                    (random.u8(..2).to_string(), random.bool().then(|| random.u32(..3)))
            }
            false => stop.ties.apart.push("rivals".to_owned()),
        });
    },
    |parts, random| {
        let pickups = parts.stops.iter_mut().filter_map(|stop| stop.shipment.as_mut()).filter(|it| it.is_pickup);
        pickups.for_each(|shipment| shipment.longest_ride = Some(time(random, 5..45)));
    },
    |parts, random| {
        some_stops(parts, random, |stop, random| {
            if stop.shipment.is_none() && stop.ties.together.is_empty() {
                (stop.ties.one_of, stop.prize) = ((random.u8(..4) / 3).to_string(), None);
            }
        });
        parts.fleet.serves_most = false;
    },
];

fn some_vehicles(parts: &mut RoutingParts, random: &mut Rng, change: impl Fn(&mut VehicleType, &mut Rng)) {
    for vehicle in &mut parts.fleet.types {
        if random.u8(..3) > 0 {
            change(vehicle, random);
        }
    }
}

fn some_stops(parts: &mut RoutingParts, random: &mut Rng, change: impl Fn(&mut Stop, &mut Rng)) {
    let customers = parts.stops.len() - 1 - parts.further_depots;
    for stop in &mut parts.stops[1..=customers] {
        if random.bool() {
            change(stop, random);
        }
    }
}

/// Asymmetric, and not triangular.
fn matrix(size: usize, most: i64, unit: i64, random: &mut Rng) -> Matrix {
    let cells: Vec<i64> = (0..size * size).map(|_| random.i64(0..most) * unit).collect();
    Matrix::from_fn(size, |from, to| if from == to { 0 } else { cells[from * size + to] })
}

fn add_profile(parts: &mut RoutingParts, random: &mut Rng) {
    let [distances, times, tolls] = [25, 25, 6].map(|most| matrix(parts.stops.len(), most, TICKS, random));
    let (travel, tolls) = (Travel::given(distances, Some(times)), random.bool().then(|| Arc::new(tolls)));
    parts.conditions.profiles.push(Profile { name: "lorry".to_owned(), travel, tolls });
    some_vehicles(parts, random, |own, _| own.pace.profile = 1);
}

fn add_traffic(parts: &mut RoutingParts, random: &mut Rng) {
    let (size, traffic, mut starts) = (parts.stops.len(), &mut parts.conditions.traffic, time(random, 0..10));
    for _ in 0..random.usize(1..7) {
        let speeds = (0..2).map(|_| 0.5 + random.f64()).collect();
        let times = (random.u8(..5) == 0).then(|| Arc::new(matrix(size, 25, TICKS, random)));
        traffic.periods.push(Period { starts, speeds, times });
        starts += time(random, 1..40);
    }
    traffic.road_classes = random.bool().then(|| Arc::new(matrix(size, 2, 1, random)));
}

/// The instances of [`mixed_fleet`] in traffic, with any pay and speeds but no other rule.
pub fn routing_in_traffic(seed: u64, customers: usize) -> Instance {
    let (random, plain) = (&mut Rng::with_seed(seed ^ 0x7aff), mixed_fleet(seed, customers));
    let Some(plain) = plain.routing() else { unreachable!("it is a routing instance") };
    let mut parts = plain.parts(&(1..=customers).collect::<Vec<_>>());
    add_traffic(&mut parts, random);
    parts.conditions.traffic.periods.iter_mut().for_each(|period| period.times = None);
    parts.fleet.types.iter_mut().for_each(|own| own.max_work = None);
    some_vehicles(&mut parts, random, |own, random| {
        own.wage.rate = 2.0 * random.f64();
        own.wage.overtime = random.bool().then(|| (time(random, 0..60), random.f64()));
        own.wage.guaranteed = time(random, 0..60) * usize::from(own.wage.overtime.is_none() && random.bool());
    });
    for rule in [RULES[0], RULES[2], RULES[4], RULES[5], RULES[12]] {
        if random.u8(..4) == 0 {
            rule(&mut parts, random);
        }
    }
    parts.build().expect("these instances are small").into()
}

/// The instances of [`rich_routing`], with each of these rules in a tenth or in two fifths of them.
pub fn lifelike_routing(seed: u64, customers: usize) -> Instance {
    let (random, rich) = (&mut Rng::with_seed(seed ^ 0x11fe), rich_routing(seed, customers));
    let Some(rich) = rich.routing() else { unreachable!("it is a routing instance") };
    let (mut parts, share) = (rich.parts(&(1..=customers).collect::<Vec<_>>()), [0.1, 0.4][random.usize(..2)]);
    for rule in RULES {
        if random.f64() < share {
            rule(&mut parts, random);
        }
    }
    parts.build().expect("these instances are small").into()
}
