//! Where a vehicle stops for a place: on the place's own road, and never across water or a stranger's land from it.

use pathfinding::directed::dijkstra::dijkstra_reach;
use rstar::RTree;
use rstar::primitives::{GeomWithData, Line};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::network::{Access, Network, Point, Segment, metres_between, spot_of};

const METRES_A_DEGREE: f64 = 111_195.0;
/// Metres. A road that is no farther off than this, beyond the nearest, passes the same property.
const ALONGSIDE: f64 = 40.0;
/// Closed roads of up to this many metres, such as a car park's, count as a gap in the map if an open road is near.
const MAX_FRAGMENT_LENGTH: u32 = 1_000;
/// That open road must be within this many metres.
const MAX_FRAGMENT_DISTANCE: f64 = 150.0;
/// Metres from a place, past which water is no longer heeded. Such a place is refused anyway.
const FARTHEST: f64 = 3_000.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Snap {
    pub segment: u32,
    /// Of the segment's length, from its first junction.
    pub share: f64,
    /// What is left to walk. It is infinite if the place's own road connects with no open one.
    pub metres_off: f64,
}

/// Metres east and north.
type Flat = [f64; 2];

/// An index of a network's roads, and of the rivers, canals and coasts among them.
#[derive(Debug)]
pub struct Snapper {
    /// The cosine of the latitude.
    squeeze: f64,
    /// Each straight piece on which a vehicle may stop, with its segment and its place in that.
    pieces: RTree<GeomWithData<Line<Flat>, (u32, usize)>>,
    waters: RTree<Line<Flat>>,
    /// The segments that end at a point. Unlike a junction, that includes both sides of a barrier.
    meeting: FxHashMap<Point, Vec<u32>>,
}

/// The metres by which a road must be nearer than a public one to count as a place's own.
fn handicap(access: Access) -> f64 {
    match access {
        Access::Open | Access::Local => 0.0,
        Access::Private => 15.0,
        Access::Track => 100.0,
    }
}

fn ends(segment: &Segment) -> [Point; 2] {
    [segment.shape[0], segment.shape[segment.shape.len() - 1]]
}

fn cross(one: Line<Flat>, other: Line<Flat>) -> bool {
    let side = |line: Line<Flat>, at: Flat| {
        (line.to[0] - line.from[0]) * (at[1] - line.from[1]) > (line.to[1] - line.from[1]) * (at[0] - line.from[0])
    };
    side(one, other.from) != side(one, other.to) && side(other, one.from) != side(other, one.to)
}

impl Snapper {
    pub fn new(network: &Network, waters: &[Vec<Point>]) -> Self {
        let north = network.segments.first().map_or(0.0, |segment| spot_of(segment.shape[0]).1);
        let (pieces, meeting) = Default::default();
        let mut this = Self { squeeze: libm::cos(north.to_radians()).max(0.01), pieces, waters: RTree::new(), meeting };
        let line = |pair: &[Point]| Line::new(this.flat(pair[0]), this.flat(pair[1]));
        let stopping = network.segments.iter().zip(0..).filter(|(segment, _)| segment.allows_stopping);
        let pieces = stopping.flat_map(|(segment, number)| {
            segment.shape.windows(2).enumerate().map(move |(at, pair)| GeomWithData::new(line(pair), (number, at)))
        });
        let pieces = pieces.filter(|piece| piece.geom().from != piece.geom().to).collect();
        let waters = waters.iter().flat_map(|shape| shape.windows(2).map(line)).collect();
        (this.pieces, this.waters) = (RTree::bulk_load(pieces), RTree::bulk_load(waters));
        for (segment, number) in network.segments.iter().zip(0..) {
            ends(segment).into_iter().for_each(|end| this.meeting.entry(end).or_default().push(number));
        }
        this
    }

    fn flat(&self, point: Point) -> Flat {
        [self.squeeze * spot_of(point).0, spot_of(point).1].map(|degrees| METRES_A_DEGREE * degrees)
    }

    /// The nearest road on this side of any water, of those that `is_wanted` accepts.
    pub fn nearest(&self, network: &Network, point: Point, is_wanted: impl Fn(&Segment) -> bool) -> Option<Snap> {
        let (here, mut best) = (self.flat(point), None::<(f64, (u32, usize), f64)>);
        for (piece, squared) in self.pieces.nearest_neighbor_iter_with_distance_2(here) {
            let (segment, metres, line) = (&network.segments[piece.data.0 as usize], squared.sqrt(), piece.geom());
            if best.is_some_and(|best| metres > best.0) {
                break;
            }
            let walk = Line::new(here, line.nearest_point(&here));
            let is_dry = || {
                let reach = rstar::RTreeObject::envelope(&walk);
                metres > FARTHEST
                    || !self.waters.locate_in_envelope_intersecting(reach).any(|&water| cross(water, walk))
            };
            let along = (Line::new(line.from, walk.to).length_2() / line.length_2()).sqrt();
            let found = (metres + handicap(segment.access), piece.data, along);
            if is_wanted(segment) && best.is_none_or(|best| found < best) && is_dry() {
                best = Some(found);
            }
        }
        let (_, (number, at), along) = best?;
        let segment = &network.segments[number as usize];
        let lengths: Vec<f64> = segment.shape.windows(2).map(|pair| metres_between(pair[0], pair[1])).collect();
        let share = (lengths[..at].iter().sum::<f64>() + along * lengths[at]) / lengths.iter().sum::<f64>().max(1e-9);
        let share = share.clamp(0.0, 1.0);
        Some(Snap { segment: number, share, metres_off: metres_between(point, segment.part(share, share)[0]) })
    }

    /// If a place's own road is closed, the vehicle stops where that meets an open one. `None` if no road is open.
    pub fn snap(&self, network: &Network, point: Point) -> Option<Snap> {
        let (own, open) = (self.nearest(network, point, |_| true)?, self.nearest(network, point, Segment::is_open)?);
        let segment = |number: u32| &network.segments[number as usize];
        // Larger vehicles do not know of tracks, and a smaller one must get wherever they do.
        if open.metres_off <= own.metres_off + ALONGSIDE || segment(own.segment).access == Access::Track {
            return Some(open);
        }
        let metres = |number: u32| segment(number).decimetres / 10;
        let at_ends = |end: &Option<Point>| -> Vec<(Option<Point>, u32)> {
            let Some(end) = end else {
                let shares = [own.share, 1.0 - own.share].map(|share| (share * f64::from(metres(own.segment))) as u32);
                return ends(segment(own.segment)).map(Some).into_iter().zip(shares).collect();
            };
            self.meeting[end]
                .iter()
                .flat_map(|&number| ends(segment(number)).map(|it| (Some(it), metres(number))))
                .collect()
        };
        let mut longest = 0;
        for reached in dijkstra_reach(&None, at_ends) {
            let mut here = reached.node.iter().flat_map(|end| &self.meeting[end]);
            if let Some(&number) = here.find(|&&it| segment(it).is_open() && segment(it).allows_stopping) {
                let share = if reached.node == Some(ends(segment(number))[0]) { 0.0 } else { 1.0 };
                return Some(Snap {
                    segment: number,
                    share,
                    metres_off: own.metres_off + f64::from(reached.total_cost),
                });
            }
            longest = reached.total_cost;
        }
        let is_gap = longest <= MAX_FRAGMENT_LENGTH && open.metres_off <= MAX_FRAGMENT_DISTANCE;
        Some(Snap { metres_off: if is_gap { open.metres_off } else { f64::INFINITY }, ..open })
    }
}
