//! Small, awkward instances from a seed.

use base::{Cost, Load, Time};
use fastrand::Rng;
use model::Instance;
use model::duties::{Duties, Places, Rules, Transfers, Trip};
use model::routing::{
    Fleet, Loads, Matrix, Metric, Rounding, RoutingParts, Stop, TICKS, Travel, UNLIMITED, VehicleType,
};

/// From this seed on, routes have open windows, a charge and a longest duration, and duties have
/// places and a paid minimum.
pub const EXTRA_RULES: u64 = 1_000_000;

/// Half have asymmetric matrices with no triangle inequality and with missing arcs. Zero demands,
/// zero distances, shared spots and tight fleets are all common.
pub fn routing(seed: u64, customers: usize) -> Instance {
    let random = &mut Rng::with_seed(seed);
    let (side, width, day) = ([3, 30, 30][random.usize(..3)], [10, 40, 200][random.usize(..3)], 150);
    let stop = |node: usize, random: &mut Rng| {
        let opens = if node == 0 || width > day { 0 } else { random.i64(10..90) };
        let closes = if node == 0 { day } else { opens + random.i64(width / 2..=width) };
        let (demand, service) = if node == 0 { (0, 0) } else { (random.i64(0..7), 5 * random.i64(0..3)) };
        let [opens, closes, service] = [opens, closes, service].map(|units| Time(units * TICKS));
        let (x, y) = (f64::from(random.u8(..side)), f64::from(random.u8(..side)));
        Stop {
            id: node.to_string(),
            name: String::new(),
            x,
            y,
            demands: Loads::only(Load(demand * TICKS)),
            opens,
            closes,
            service,
            ..Stop::default()
        }
    };
    let mut stops: Vec<Stop> = (0..=customers).map(|node| stop(node, random)).collect();
    let vehicles = random.bool().then(|| random.usize(2..=customers.max(4) / 2));
    let mut vehicle =
        VehicleType { capacities: Loads::up_to(Load(random.i64(8..18) * TICKS)), ..VehicleType::default() };
    if seed >= EXTRA_RULES {
        let mut limit = || random.bool().then(|| Time(random.i64(35..100) * TICKS));
        (vehicle.max_duration, vehicle.max_work) = (limit(), limit());
        vehicle.fixed_cost = Cost([0, 7, 10_000][random.usize(..3)] * TICKS);
        let share_open = [0.0, 0.5, 1.0][random.usize(..3)];
        stops.iter_mut().filter(|_| random.f64() < share_open).for_each(|stop| stop.closes = Time(UNLIMITED));
        stops[0].service = Time(random.i64(0..2) * 3 * TICKS);
    }
    if random.bool() {
        return built(RoutingParts::new(stops, Fleet::uniform(vehicle, vehicles), straight_lines(random)));
    }
    let size = stops.len();
    let missing: Vec<bool> = (0..size * size).map(|_| random.u8(..12) == 0).collect();
    let [distances, times] = [(); 2].map(|()| {
        let values: Vec<i64> =
            missing.iter().map(|&gone| if gone { Matrix::MISSING } else { random.i64(0..30) * TICKS }).collect();
        Matrix::from_fn(size, |from, to| if from == to { 0 } else { values[from * size + to] })
    });
    built(RoutingParts::new(stops, Fleet::uniform(vehicle, vehicles), Travel::given(distances, Some(times))))
}

fn straight_lines(random: &mut Rng) -> Travel {
    Travel::Estimated(Metric::straight([Rounding::Tenths, Rounding::Exact][random.usize(..2)]))
}

/// Times lie on a coarse grid, so that rules are often met exactly. Every rule binds in some.
pub fn duties(seed: u64, trips: usize) -> Instance {
    let random = &mut Rng::with_seed(seed);
    let trip = |number: usize| {
        let start = Time(600 * random.i64(0..45));
        Trip { id: number.to_string(), start, end: start + Time(600 * random.i64(1..7)), ..Trip::default() }
    };
    let mut timetable: Vec<Trip> = (1..=trips).map(trip).collect();
    let mut rules = Rules::PAPER;
    rules.max_driving = 10 * random.u32(9..20);
    rules.max_continuous_driving = 10 * random.u32(6..12);
    rules.min_break = 10 * random.u32(0..5);
    rules.min_gap = 10 * random.u32(0..2);
    rules.sign_on = 10 * random.u32(0..2);
    rules.sign_off = 10;
    rules.min_working = 10 * random.u32(0..20);
    rules.max_working = 10 * random.u32(24..45);
    rules.max_trips = random.bool().then(|| random.u32(2..5));
    rules.driver_cost = [0, 100, 100_000][random.usize(..3)];
    let drivers = (random.u8(..3) == 0).then(|| random.usize(3..=trips.max(6) / 2));
    let mut places = Places::default();
    if seed >= EXTRA_RULES {
        // An odd minimum makes costs that are no multiple of the arcs' common divisor.
        (rules.pays_minimum, rules.min_working) = (random.u8(..3) > 0, rules.min_working + random.u32(0..2));
        timetable.iter_mut().for_each(|trip| (trip.from, trip.to) = (random.usize(..3), random.usize(..3)));
        let times = [(); 9].map(|()| [0, 600, 1800, Matrix::MISSING][random.usize(..4)]);
        let transfers = Transfers::Table(Matrix::from_fn(3, |from, to| times[3 * from + to]));
        places = Places { names: ["A", "B", "C"].map(str::to_owned).into(), transfers, ..Places::default() };
        if seed.is_multiple_of(4) {
            timetable.iter_mut().for_each(|trip| trip.operator = random.usize(..2));
        }
    }
    Duties::new(timetable, places, rules, drivers).into()
}

/// Loads of a quarter to a half of a vehicle, and no windows: the master is then mostly fractional. The
/// seed picks the size of the distances, of the way to the depot, and of the charge, up to their limits.
/// From [`EXTRA_RULES`] on, one vehicle is larger.
pub fn routing_with_any_costs(seed: u64, customers: usize) -> Instance {
    let random = &mut Rng::with_seed(seed);
    let side = [1e-3, 1.0, 100.0, 1e5, 1e9][random.usize(..5)];
    let remoteness = [0.0, 0.0, 1e9 - side][random.usize(..3)];
    let stop = |node: usize| {
        let [x, y] = [(); 2].map(|()| side * random.f64());
        let (x, demand) = if node == 0 { (x + remoteness, 0) } else { (x, random.i64(25..=50)) };
        Stop {
            id: node.to_string(),
            x,
            y,
            demands: Loads::only(Load(demand)),
            closes: Time(UNLIMITED),
            ..Stop::default()
        }
    };
    let stops: Vec<Stop> = (0..=customers).map(stop).collect();
    let charge = Cost([0, 1, 1_000, 1_000_000, 1_000_000_000][random.usize(..5)] * TICKS);
    let travel = straight_lines(random);
    let vehicle = VehicleType { capacities: Loads::up_to(Load(100)), fixed_cost: charge, ..VehicleType::default() };
    let mut fleet = Fleet::uniform(vehicle.clone(), None);
    if seed >= EXTRA_RULES {
        let large = VehicleType {
            name: "Large".to_owned(),
            count: Some(1),
            capacities: Loads::up_to(Load(130)),
            distance_cost: 1.1,
            ..vehicle.clone()
        };
        fleet.types = vec![large, VehicleType { name: "Small".to_owned(), ..vehicle }];
    }
    built(RoutingParts::new(stops, fleet, travel))
}

/// Trips to the second, at most three a duty, and a driver's cost up to its limit.
pub fn duties_with_any_costs(seed: u64, trips: usize) -> Instance {
    let random = &mut Rng::with_seed(seed);
    let trip = |number: usize| {
        let start = Time(600 * random.i64(0..30) + random.i64(0..4));
        Trip { id: number.to_string(), start, end: start + Time(random.i64(500..504)), ..Trip::default() }
    };
    let timetable: Vec<Trip> = (1..=trips).map(trip).collect();
    let mut rules = Rules::PAPER;
    rules.min_working = [0, 60][random.usize(..2)];
    rules.pays_minimum = true;
    rules.max_trips = Some(random.u32(2..=3));
    rules.driver_cost = [1, 1_000, 100_000, 1_000_000][random.usize(..4)];
    Duties::new(timetable, Places::default(), rules, None).into()
}

/// The stops of [`routing`] with up to three types of vehicle. Each feature of a fleet is in about half of them.
pub fn mixed_fleet(seed: u64, customers: usize) -> Instance {
    let random = &mut Rng::with_seed(!seed);
    let further_depots = random.usize(..3) * usize::from(random.bool());
    let plain = routing(if random.bool() { seed } else { EXTRA_RULES + seed }, customers + further_depots);
    let Some(plain) = plain.routing() else { unreachable!("it is a routing instance") };
    let mut parts = RoutingParts { further_depots, ..plain.parts(&(1..=plain.customers).collect::<Vec<_>>()) };
    let [sizes, costs, ends, hours, needs, prizes] = [(); 6].map(|()| random.bool());
    let units = |random: &mut Rng, range: std::ops::Range<i64>| random.i64(range) * TICKS;
    for depot in &mut parts.stops[customers + 1..] {
        (depot.demands, depot.opens, depot.closes) =
            (Loads::ZERO, Time(units(random, 0..30)), Time(units(random, 60..200)));
    }
    let vehicle = |number: usize| {
        let (mut own, start) = (plain.fleet.types[0].clone(), random.usize(..=further_depots));
        (own.name, own.count, own.start, own.end) =
            (format!("V{number}"), random.bool().then(|| random.usize(..4)), start, Some(start));
        if sizes {
            own.capacities = Loads::up_to(Load(units(random, 4..20)));
        }
        if costs {
            (own.fixed_cost, own.distance_cost) =
                (Cost(units(random, 0..25)), [0.0, 0.58, 1.0, 1.7][random.usize(..4)]);
        }
        if ends {
            own.end = random.bool().then(|| random.usize(..=further_depots));
        }
        if hours && random.bool() {
            (own.opens, own.closes) = (Time(units(random, 0..40)), Time(units(random, 70..160)));
            own.max_duration = random.bool().then(|| Time(units(random, 30..90)));
        }
        own
    };
    let types: Vec<VehicleType> = (0..[1, 2, 2, 3][seed as usize % 4]).map(vehicle).collect();
    for stop in &mut parts.stops[1..=customers] {
        stop.vehicles =
            (needs && random.u8(..3) == 0).then(|| (0..types.len()).filter(|_| random.u8(..3) > 0).collect());
        stop.prize = (prizes && random.bool()).then(|| Cost(units(random, 0..40)));
    }
    parts.fleet = Fleet {
        most: parts.fleet.most.filter(|_| random.bool()),
        serves_most: random.u8(..4) == 0,
        ..Fleet::of(types)
    };
    built(parts)
}

fn built(parts: RoutingParts) -> Instance {
    parts.build().expect("these instances are small").into()
}
