//! How far it is from one place to another, and how long that takes.
//!
//! The checker asks for single legs, so editing and checking a plan take no table of all pairs. The solver asks for matrices.

use std::sync::Arc;

use super::matrix::Matrix;
use super::metric::Metric;
use super::stop::Stop;
use crate::notation::Notation;
use crate::roads::Streets;

/// In ticks. Both figures are [`Matrix::MISSING`] where there is no road.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Leg {
    pub distance: i64,
    pub time: i64,
}

impl Leg {
    #[inline]
    pub fn exists(self) -> bool {
        self.distance.max(self.time) < Matrix::MISSING
    }
}

/// The legs between the places of one instance.
pub trait Legs: Send + Sync {
    fn leg(&self, from: usize, to: usize) -> Leg;

    /// No leg that exists is longer, or takes longer.
    fn ceiling(&self) -> Leg;

    /// The distances and the times between the first `size` places.
    fn matrices(&self, size: usize) -> [Arc<Matrix>; 2] {
        let [mut distances, mut times] = [(); 2].map(|()| Vec::with_capacity(size * size));
        for from in 0..size {
            for leg in (0..size).map(|to| self.leg(from, to)) {
                distances.push(leg.distance);
                times.push(leg.time);
            }
        }
        Travel::shared(Matrix::of(size, distances), Matrix::of(size, times))
    }
}

/// Where an instance's distances and times come from.
#[derive(Clone, Debug)]
pub enum Travel {
    Estimated(Metric),
    /// The distances and the times, which lack the same legs.
    Given([Arc<Matrix>; 2]),
    Streets(Streets),
}

impl Travel {
    /// Without `times`, travel takes as long as its distance.
    pub fn given(distances: Matrix, times: Option<Matrix>) -> Self {
        Self::Given(match times {
            Some(times) => Self::shared(distances, times),
            None => std::array::repeat(Arc::new(distances)),
        })
    }

    /// Two matrices that are equal take the memory and the cache of one.
    fn shared(distances: Matrix, times: Matrix) -> [Arc<Matrix>; 2] {
        let distances = Arc::new(distances);
        let times = if times == *distances { Arc::clone(&distances) } else { Arc::new(times) };
        [distances, times]
    }

    pub fn between(&self, stops: &[Stop], notation: &Notation) -> Box<dyn Legs> {
        match self {
            Self::Estimated(metric) => Box::new(metric.between(stops, notation)),
            Self::Given(matrices) => Box::new(matrices.clone()),
            Self::Streets(streets) => Box::new(streets.between(stops)),
        }
    }

    /// The same for some of its places, in this order.
    pub(super) fn keeping(&self, places: &[usize]) -> Self {
        let Self::Given([distances, times]) = self else { return self.clone() };
        if places.iter().copied().eq(0..distances.size()) {
            return self.clone();
        }
        Self::given(distances.keeping(places), (!Arc::ptr_eq(distances, times)).then(|| times.keeping(places)))
    }

    /// Whether stops can be moved and added.
    pub fn follows_positions(&self) -> bool {
        !matches!(self, Self::Given(_))
    }

    pub fn metric(&self) -> Option<Metric> {
        if let Self::Estimated(metric) = self { Some(*metric) } else { None }
    }

    pub fn streets(&self) -> Option<&Streets> {
        if let Self::Streets(streets) = self { Some(streets) } else { None }
    }
}

impl Legs for [Arc<Matrix>; 2] {
    fn leg(&self, from: usize, to: usize) -> Leg {
        Leg { distance: self[0].get(from, to), time: self[1].get(from, to) }
    }

    fn ceiling(&self) -> Leg {
        Leg { distance: self[0].longest(), time: self[1].longest() }
    }

    fn matrices(&self, _: usize) -> [Arc<Matrix>; 2] {
        self.clone()
    }
}
