//! From ways to the network around some places.

use model::roads::Spot;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::{FxHashMap, FxHashSet};
use streets::{
    Access, Network, Point, Router, Segment, Snap, Snapper, Surroundings, metres_between, point_at, spot_of,
};

use crate::reading::{Nodes, Way, Ways};
use crate::restrictions::Exits;
use crate::roads::Road;

const METRES_A_DEGREE: f64 = 111_195.0;
/// The area reaches at least this many metres past the places.
const MIN_MARGIN: f64 = 6_000.0;
/// The margin is this share of the places' extent, if that is more.
const MARGIN_SHARE: f64 = 0.25;
/// While some place is cut off, the margin is multiplied by these in turn, for a bridge or a pass that lies farther out.
const WIDENINGS: [f64; 3] = [1.0, 4.0, 16.0];
/// With more ways than this, side streets are kept only in the cells around each place. Tracks and water always are.
const MOST_WAYS: usize = 40_000;
/// The width of such a cell, in metres.
const CELL: f64 = 1_000.0;
/// Metres. A place whose own road is closed for longer than this counts as cut off.
const SHORT_WALK: f64 = 150.0;
const SIGNAL_SECONDS: f64 = 10.0;

/// The places, on a plane in metres.
struct Area<'a> {
    nodes: &'a Nodes,
    squeeze: f64,
    extents: [(f64, f64); 2],
    /// The cells that have a place, and those next to them.
    near: FxHashSet<[i32; 2]>,
}

fn cell(at: [f64; 2]) -> [i32; 2] {
    at.map(|metres| (metres / CELL).floor() as i32)
}

impl<'a> Area<'a> {
    fn new(nodes: &'a Nodes, spots: &[Spot]) -> Self {
        let squeeze = spots.iter().map(|spot| spot.1.to_radians().cos()).fold(1.0, f64::min).max(0.01);
        let mut area = Self { nodes, squeeze, extents: [(f64::MAX, f64::MIN); 2], near: FxHashSet::default() };
        for &spot in spots {
            let place = area.flat(point_at(spot));
            area.extents =
                [0, 1].map(|axis| (area.extents[axis].0.min(place[axis]), area.extents[axis].1.max(place[axis])));
            let [east, north] = cell(place);
            area.near.extend((0..9).map(|at| [east + at % 3 - 1, north + at / 3 - 1]));
        }
        area
    }

    fn flat(&self, point: Point) -> [f64; 2] {
        [self.squeeze * spot_of(point).0, spot_of(point).1].map(|degrees| METRES_A_DEGREE * degrees)
    }

    fn touches(&self, ids: &[i64], holds: impl Fn([f64; 2]) -> bool) -> bool {
        ids.iter().filter_map(|&id| self.nodes.point(id)).any(|point| holds(self.flat(point)))
    }

    fn is_near(&self, ids: &[i64]) -> bool {
        self.touches(ids, |at| self.near.contains(&cell(at)))
    }

    /// The roads within the widened margin, and whether side streets were left out to keep them few enough.
    fn roads<'w>(&self, ways: &'w Ways, widening: f64) -> (Vec<&'w Way>, bool) {
        let margin =
            widening * self.extents.iter().map(|(low, high)| MARGIN_SHARE * (high - low)).fold(MIN_MARGIN, f64::max);
        let is_inside = |at: [f64; 2]| {
            (0..2).all(|axis| (self.extents[axis].0 - margin..=self.extents[axis].1 + margin).contains(&at[axis]))
        };
        let is_of_use = |way: &&Way| match way.road.access == Access::Track || way.road.speeds == [None; 2] {
            true => self.is_near(ways.nodes_of(way)),
            false => self.touches(ways.nodes_of(way), is_inside),
        };
        let mut kept: Vec<&Way> = ways.roads.iter().filter(is_of_use).collect();
        let is_large = kept.len() > MOST_WAYS;
        // A ferry may be reached by a side street.
        let is_ferry = |way: &&&Way| way.road.delay > 0.0;
        let piers =
            kept.iter().filter(is_ferry).flat_map(|way| [ways.nodes_of(way).first(), ways.nodes_of(way).last()]);
        let piers: Vec<Spot> = piers.flatten().filter_map(|&id| self.nodes.point(id)).map(spot_of).collect();
        let harbours = Area::new(self.nodes, &piers);
        kept.retain(|way| {
            !is_large
                || !way.road.is_side_street
                || self.is_near(ways.nodes_of(way))
                || harbours.is_near(ways.nodes_of(way))
        });
        (kept, is_large)
    }
}

/// Returns the network with its surroundings, and the metres around each spot in which it is whole. The
/// `others` are spots that a stop may turn out to be at.
pub fn around(ways: &Ways, nodes: &Nodes, (spots, others): (&[Spot], &[Spot])) -> ((Network, Surroundings), f64) {
    let area = Area::new(nodes, &[spots, others].concat());
    let waters = ways.waters.iter().map(|ids| ways.part(ids)).filter(|ids| area.is_near(ids));
    let waters: Vec<Vec<Point>> = waters.map(|ids| ids.iter().filter_map(|&id| nodes.point(id)).collect()).collect();
    let (mut best, mut tried) = (None::<(usize, Network, bool)>, None);
    for widening in WIDENINGS {
        let (roads, is_large) = area.roads(ways, widening);
        if tried.replace(roads.len()) == Some(roads.len()) {
            continue;
        }
        let mut network = split_at_junctions(&roads, ways, nodes);
        let cut_off = close_what_is_cut_off(&mut network, &waters, spots);
        if best.as_ref().is_none_or(|best| cut_off < best.0) {
            best = Some((cut_off, network, is_large));
        }
        if cut_off == 0 {
            break;
        }
    }
    let (_, network, is_large) = best.unwrap_or_default();
    ((network, Surroundings { size: Some(ways.size), waters }), if is_large { CELL } else { MIN_MARGIN } / 2.0)
}

fn split_at_junctions(kept: &[&Way], ways: &Ways, nodes: &Nodes) -> Network {
    let mut used: Vec<i64> = kept.iter().flat_map(|way| ways.nodes_of(way)).copied().collect();
    used.sort_unstable();
    let shared: FxHashSet<i64> = used.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| pair[0]).collect();
    let is_barrier = |id: i64| nodes.barriers.get(&id) == Some(&None);
    let (mut network, mut exits, mut junctions, mut count) =
        (Network::default(), Exits::default(), FxHashMap::default(), 0);
    for way in kept {
        let first_segment = network.segments.len();
        for ids in ways.nodes_of(way).split(|&id| nodes.point(id).is_none()) {
            let is_end = |&at: &usize| {
                at == 0 || at + 1 == ids.len() || shared.contains(&ids[at]) || nodes.barriers.contains_key(&ids[at])
            };
            for span in (0..ids.len()).filter(is_end).collect::<Vec<_>>().windows(2) {
                let (arc, [first, last]) = (2 * network.segments.len() as u32, [ids[span[0]], ids[span[1]]]);
                // Each side of a barrier is a dead end of its own.
                let ends = [first, last].map(|id| {
                    let junction = if is_barrier(id) { count } else { *junctions.entry(id).or_insert(count) };
                    count += u32::from(junction == count);
                    junction
                });
                exits.entry(first).or_default().push((arc, way.id, last));
                exits.entry(last).or_default().push((arc + 1, way.id, first));
                network.segments.push(segment(way.road, ends, &ids[span[0]..=span[1]], nodes));
            }
        }
        spread_delay(way.road.delay, &mut network.segments[first_segment..]);
    }
    let by_id: FxHashMap<i64, &[i64]> = kept.iter().map(|way| (way.id, ways.nodes_of(way))).collect();
    let ends = |way: i64| by_id.get(&way).and_then(|ids| Some([*ids.first()?, *ids.last()?]));
    network.banned = ways.restrictions.iter().flat_map(|restriction| restriction.bans(&exits, ends)).collect();
    network
}

fn segment(road: Road, ends: [u32; 2], ids: &[i64], nodes: &Nodes) -> Segment {
    let shape: Vec<Point> = ids.iter().filter_map(|&id| nodes.point(id)).collect();
    let metres: f64 = shape.windows(2).map(|pair| metres_between(pair[0], pair[1])).sum();
    // Signals at a junction delay those who come to it.
    let signals = [&ids[1..], &ids[..ids.len() - 1]]
        .map(|ahead| ahead.iter().filter(|id| nodes.signals.contains(id)).count() as f64);
    let seconds = |side: usize| Some(3.6 * metres / f64::from(road.speeds[side]?) + SIGNAL_SECONDS * signals[side]);
    let Road { class, allows_stopping, .. } = road;
    // What leads to a gate is for those who may pass it.
    let access =
        [ids[0], ids[ids.len() - 1]].iter().filter_map(|id| *nodes.barriers.get(id)?).fold(road.access, Access::max);
    let tenths = [0, 1].map(|side| seconds(side).map(|seconds| (10.0 * seconds).round() as u32));
    Segment { ends, shape, decimetres: (10.0 * metres).round() as u32, tenths, class, allows_stopping, access }
}

/// Shares the seconds that a whole way takes among its segments.
fn spread_delay(seconds: f32, segments: &mut [Segment]) {
    let tenths = (10.0 * seconds / segments.len() as f32) as u32;
    segments
        .iter_mut()
        .flat_map(|segment| &mut segment.tenths)
        .flatten()
        .for_each(|own| *own = own.saturating_add(tenths));
}

/// Leaves open only one set of arcs that can all be reached from each other: the one with the most places, and of
/// those the largest. Returns the number of places that lie on other roads, far from it.
fn close_what_is_cut_off(network: &mut Network, waters: &[Vec<Point>], spots: &[Spot]) -> usize {
    let (router, snapper) = (Router::new(network, false), Snapper::new(network, waters));
    let own_roads: Vec<_> =
        spots.iter().map(|&spot| snapper.nearest(network, point_at(spot), Segment::is_open)).collect();
    let mut places = vec![0_usize; network.segments.len()];
    own_roads.iter().flatten().for_each(|snap| places[snap.segment as usize] += 1);
    let components =
        kosaraju_scc(&DiGraph::<(), ()>::from_edges(router.turns())).into_iter().filter(|states| states.len() > 1);
    let arcs = components
        .map(|states| states.into_iter().map(|state| router.arc_of(state.index() as u32)).collect::<FxHashSet<_>>());
    let merit = |arcs: &FxHashSet<u32>| {
        let segments = arcs.iter().filter(|&&arc| arc.is_multiple_of(2) || !arcs.contains(&(arc ^ 1)));
        (segments.map(|arc| places[*arc as usize / 2]).sum::<usize>(), arcs.len())
    };
    let open = arcs.max_by_key(merit).unwrap_or_default();
    for (tenths, arc) in network.segments.iter_mut().flat_map(|segment| &mut segment.tenths).zip(0..) {
        tenths.take_if(|_| !open.contains(&arc));
    }
    let is_cut_off = |&(&spot, own): &(&Spot, &Option<Snap>)| {
        let walk = |own: Snap| {
            snapper.snap(network, point_at(spot)).map_or(f64::INFINITY, |it| it.metres_off - own.metres_off)
        };
        own.is_some_and(|own| walk(own) > SHORT_WALK)
    };
    spots.iter().zip(&own_roads).filter(is_cut_off).count()
}
