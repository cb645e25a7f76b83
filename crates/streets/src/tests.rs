//! The router against a search over every short way.

use fastrand::Rng;
use model::roads::Roads;

use super::*;

const SIDE: u32 = 3;
const BLOCK: i32 = 10_000;

fn corner(junction: u32) -> Point {
    [(junction % SIDE) as i32 * BLOCK, (junction / SIDE) as i32 * BLOCK]
}

fn tail(network: &Network, arc: u32) -> u32 {
    network.segments[arc as usize / 2].ends[arc as usize % 2]
}

fn tenths(network: &Network, arc: u32) -> Option<u32> {
    network.segments[arc as usize / 2].tenths[arc as usize % 2]
}

fn onward(network: &Network, arc: u32) -> Vec<u32> {
    let follows = |&next: &u32| tail(network, next) == tail(network, arc ^ 1) && tenths(network, next).is_some();
    (0..2 * network.segments.len() as u32).filter(follows).collect()
}

/// A grid with one-way streets, and banned sequences of two to four arcs.
fn town(random: &mut Rng) -> Network {
    let across = (0..SIDE * SIDE).filter(|at| at % SIDE > 0).map(|at| [at - 1, at]);
    let segments = across.chain((SIDE..SIDE * SIDE).map(|at| [at - SIDE, at])).map(|ends| Segment {
        ends,
        shape: ends.map(corner).into(),
        decimetres: 1112,
        tenths: [Some(20 * random.u32(3..20)), Some(20 * random.u32(3..20)).filter(|_| random.u8(..5) > 0)],
        class: Class::Minor,
        allows_stopping: true,
        access: Access::Open,
    });
    let mut network = Network { segments: segments.collect(), banned: Vec::new() };
    for _ in 0..10 {
        let mut ban = vec![2 * random.u32(..network.segments.len() as u32)];
        for _ in 0..random.usize(1..4) {
            ban.extend(random.choice(onward(&network, ban[ban.len() - 1])));
        }
        network.banned.extend((ban.len() > 1).then_some(ban));
    }
    network
}

/// Lowers `best` to the tenths from the middle of the first arc of `way` to that of the segment `target`.
fn explore(network: &Network, way: &mut Vec<u32>, so_far: u32, target: u32, best: &mut u32) {
    let last = way[way.len() - 1];
    let Some(half) = tenths(network, last).map(|it| it / 2) else { return };
    if so_far >= *best || network.banned.iter().any(|ban| way.ends_with(ban)) {
        return;
    }
    if last / 2 == target {
        *best = so_far;
    }
    for next in onward(network, last) {
        // The grid has no dead end, so turning round is a last resort, and past the horizon.
        let step = half + tenths(network, next).unwrap() / 2 + if next == last ^ 1 { router::LAST_RESORT } else { 0 };
        way.push(next);
        explore(network, way, so_far + step, target, best);
        way.pop();
    }
}

fn middles(network: &Network) -> Vec<(f64, f64)> {
    network.segments.iter().map(|it| spot_of([0, 1].map(|axis| (it.shape[0][axis] + it.shape[1][axis]) / 2))).collect()
}

#[test]
fn ways_are_the_fastest_that_keep_to_one_way_streets_and_banned_turns() {
    const HORIZON: u32 = 2400;
    let mut compared = 0;
    for seed in 0..25 {
        let network = town(&mut Rng::with_seed(seed));
        let spots = middles(&network);
        // Half of the spots are new to the map, and so are searched from both ends.
        let map =
            StreetMap::new((network.clone(), Surroundings::default()), &spots[..spots.len() / 2], 0.0, &mut |_| ())
                .unwrap();
        let legs = std::sync::Arc::new(StreetMap::from_bytes(&map.to_bytes()).unwrap()).legs(&spots);
        for at in 0..spots.len().pow(2) {
            let (from, to, mut best) = (at / spots.len(), at % spots.len(), HORIZON);
            let leg = &legs(from, to);
            (0..2).for_each(|side| explore(&network, &mut vec![2 * from as u32 + side], 0, to as u32, &mut best));
            if best < HORIZON {
                assert_eq!(leg.seconds, best / 10, "seed {seed}, from {from} to {to}");
                let track: Vec<Point> = map.track(spots[from], spots[to]).into_iter().map(point_at).collect();
                let metres: f64 = track.windows(2).map(|pair| metres_between(pair[0], pair[1])).sum();
                assert_eq!([track[0], track[track.len() - 1]], [spots[from], spots[to]].map(point_at));
                assert!((metres - f64::from(map.leg(spots[from], spots[to]).metres)).abs() < 2.0, "seed {seed}");
                compared += 1;
            }
        }
    }
    assert!(compared > 3000, "{compared}");
}

#[test]
fn damaged_or_newer_bytes_are_refused() {
    let network = town(&mut Rng::with_seed(1));
    let mut bytes = StreetMap::new((network.clone(), Surroundings::default()), &middles(&network), 0.0, &mut |_| ())
        .unwrap()
        .to_bytes();
    assert!((0..bytes.len()).all(|end| StreetMap::from_bytes(&bytes[..end]).is_err()));
    bytes[15] += 1;
    assert!(StreetMap::from_bytes(&bytes).unwrap_err().contains("need a newer"));
}
