//! The checker's timetables against a simulation that tries everything, one unit of time after another.
#![cfg(test)]

use base::Time;
use model::routing::{Breaks, Matrix, Routing, TICKS};
use rustc_hash::FxHashSet;

/// No window opens later in these instances, and no route needs longer.
const LAST_BEGINNING: i64 = 220;
const END: i64 = 420;

fn units(time: Time) -> i64 {
    time.0 / TICKS
}

/// The time, the call that is next, the driving left to it, the breaks taken, and the work since the last.
type Moment = (i64, usize, i64, usize, i64);

/// Each beginning and end between which a route can be driven.
fn spans(routing: &Routing, vehicle: usize, path: &[usize]) -> Vec<(i64, i64)> {
    let own = &routing.fleet.types[vehicle];
    let places = [&[routing.depot(own.start)], path, own.end.map(|end| routing.depot(end)).as_slice()].concat();
    let (last, breaks) = (path.len() + 1, own.breaks.in_windows());
    let may_start = |call: usize, time: i64| {
        let trip = places
            .iter()
            .skip(call + 1)
            .take_while(|&&next| !routing.is_customer(places[call]) && routing.is_customer(next));
        let is_open = |&place: &usize| {
            routing.stops[place].windows().any(|it| (units(it.earliest)..=units(it.latest)).contains(&time))
        };
        places.get(call).is_none_or(is_open)
            && (units(own.opens)..=units(own.closes)).contains(&time)
            && trip.into_iter().all(|&next| units(routing.stops[next].release) <= time)
    };
    let is_late = |call: usize, time: i64| {
        time > units(own.closes) || places.get(call).is_some_and(|&place| time > units(routing.stops[place].closes))
    };
    let service = |call: usize| match &routing.stops[places[call]] {
        depot if call > 0 && !routing.is_customer(places[call]) => units(own.reload_time(depot)),
        stop => units(stop.service),
    };
    let travel = |call: usize| places.get(call + 1).map_or(0, |&next| routing.times().get(places[call], next) / TICKS);
    let may_pause = |taken: usize, time: i64| {
        breaks[taken].windows.iter().any(|it| (units(it.earliest)..=units(it.latest)).contains(&time))
    };
    // When the breaks in a range are over, if they are taken as soon as can be.
    let off_duty = |range: std::ops::Range<usize>, from: i64| {
        (range.is_empty() || own.breaks.may_be_off_duty()).then_some(())?;
        range
            .into_iter()
            .try_fold(from, |free, at| Some((free..END).find(|&time| may_pause(at, time))? + units(breaks[at].length)))
    };
    let (most_work, pause) = match own.breaks {
        Breaks::AfterWork { work, length } => (units(work), Some(units(length))),
        _ => (i64::MAX, None),
    };
    let counted = |work: i64| if pause.is_some() { work } else { 0 };
    let mut found = Vec::new();
    for begins in (0..LAST_BEGINNING).filter(|&time| may_start(0, time)) {
        let taken = (0..=breaks.len()).filter(|&taken| off_duty(0..taken, 0).is_some_and(|free| free <= begins));
        let mut open: Vec<Moment> =
            taken.map(|taken| (begins + service(0), 1, travel(0), taken, counted(service(0)))).collect();
        let (mut seen, mut ends) = (FxHashSet::default(), END);
        while let Some(moment @ (time, call, left, taken, work)) = open.pop() {
            if time + left >= ends || is_late(call, time + left) || work > most_work || !seen.insert(moment) {
                continue;
            }
            open.push((time + 1, call, left, taken, work));
            open.extend(pause.map(|length| (time + length, call, left, taken, 0)));
            if taken < breaks.len() && may_pause(taken, time) {
                open.push((time + units(breaks[taken].length), call, left, taken + 1, work));
            }
            if left > 0 {
                open.push((time + 1, call, left - 1, taken, counted(work + 1)));
            } else if may_start(call, time) && call < last {
                open.push((time + service(call), call + 1, travel(call), taken, counted(work + service(call))));
            } else if may_start(call, time) && off_duty(taken..breaks.len(), time).is_some() {
                ends = time;
            }
        }
        found.extend(
            (ends < END && own.max_duration.is_none_or(|most| ends - begins <= units(most))).then_some((begins, ends)),
        );
    }
    found
}

#[test]
fn a_route_gets_the_cheapest_timetable_then_the_first_end_and_then_the_last_beginning() {
    let (mut legal, mut illegal, mut with_breaks) = (0, 0, 0);
    for seed in 0..500 {
        let (instance, random) = (brute_force::rich_routing(seed, 4), &mut fastrand::Rng::with_seed(seed));
        let routing = instance.routing().unwrap();
        let (vehicle, mut path) = (random.usize(..routing.fleet.types.len()), vec![1, 2, 3, 4]);
        let own = &routing.fleet.types[vehicle];
        random.shuffle(&mut path);
        path.truncate(random.usize(1..=3));
        path.sort_by_key(|&node| routing.stops[node].opens);
        if let Some(&depot) = own.reload_depots().first().filter(|_| path.len() > 1) {
            path.insert(1, routing.depot(depot));
        }
        let places =
            [&[routing.depot(own.start)], &path[..], own.end.map(|end| routing.depot(end)).as_slice()].concat();
        let legs = places.windows(2).map(|leg| routing.times().get(leg[0], leg[1]));
        if legs.clone().any(|time| time % TICKS != 0 || time >= Matrix::MISSING) {
            continue;
        }
        let (spans, mut faults) = (spans(routing, vehicle, &path), Vec::new());
        let (cost, route) = routing.drive(vehicle, &path, &mut faults);
        let is_within_limits =
            !faults.iter().any(|it| it.contains("driving time") || it.contains("travel and service"));
        let expected = (!spans.is_empty() && is_within_limits).then_some(cost);
        assert_eq!(routing.cost_of_journey(vehicle, path.iter().copied()), expected, "seed {seed}");
        let merit = |&(begins, ends): &(i64, i64)| (own.wage.of_duration(Time((ends - begins) * TICKS)), ends, -begins);
        let Some((begins, ends)) = spans.into_iter().min_by_key(merit) else {
            illegal += 1;
            continue;
        };

        assert_eq!((route.returns - route.duration, route.returns), (begins as f64, ends as f64), "seed {seed}");
        (legal, with_breaks) = (legal + 1, with_breaks + usize::from(!route.breaks.is_empty()));
    }
    assert!(legal > 80 && illegal > 30 && with_breaks > 10, "{legal}, {illegal}, {with_breaks}");
}
