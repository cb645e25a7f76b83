//! The distances and times of the vehicles that travel alike. In traffic, each leg has the least time that it can take.

use std::sync::Arc;
use std::sync::OnceLock;

use base::{Node, Time};
use model::routing::{Matrix, Routing, VehicleType};

pub struct Roads {
    pub distances: Arc<Matrix>,
    /// The distances by destination, for reading a column as a row.
    pub distances_into: Arc<Matrix>,
    pub times: Arc<Matrix>,
    times_into: OnceLock<Arc<Matrix>>,
    /// Where routes end that have no end of their own, which is no distance from any place. For vehicles that must end empty, it
    /// lies beyond the tip.
    pub anywhere: usize,
    /// For each customer, the first stop at the same spot, and its opening, closing and service.
    crowds: Vec<(usize, [Time; 3])>,
}

impl Roads {
    /// Whether these two need the same roads.
    pub fn are_shared_by(one: &VehicleType, other: &VehicleType) -> bool {
        let ending = |it: &VehicleType| it.ends_empty().then(|| (it.reload.clone(), it.start, it.end));
        one.pace == other.pace && ending(one) == ending(other)
    }

    pub fn new(routing: &Routing, own: &VehicleType) -> Self {
        let (anywhere, has_open_routes) = (routing.stops.len(), routing.fleet.types.iter().any(|it| it.end.is_none()));
        let [distances, times] = [0, 1].map(|side| {
            let matrix = &routing.least_legs(own.pace)[side];
            let by_tip = |from: usize| {
                let tip = routing.last_tip(own, Some(from).filter(|&from| routing.is_customer(from))?)?;
                let unloading = if side == 1 { own.reload_time(&routing.stops[tip]).0 } else { 0 };
                let onward = own.end.map_or(0, |end| matrix.get(tip, routing.depot(end)));
                Some((matrix.get(from, tip) + unloading + onward).min(Matrix::MISSING))
            };
            match has_open_routes || own.ends_empty() {
                true => Arc::new(Matrix::from_fn(anywhere + 1, |from, to| {
                    if from.max(to) < anywhere { matrix.get(from, to) } else { by_tip(from).unwrap_or_default() }
                })),
                false => Arc::clone(matrix),
            }
        });
        let into = distances.transposed();
        let distances_into = if into == *distances { Arc::clone(&distances) } else { Arc::new(into) };
        let crowds = routing.stops[..=routing.customers].iter().enumerate().map(|(node, stop)| {
            let first = (0..node).find(|&other| coincide([&distances, &times], node, other)).unwrap_or(node);
            (first, [stop.opens, stop.closes, stop.service])
        });
        let crowds = crowds.collect();
        Self { distances, distances_into, times, times_into: OnceLock::new(), anywhere, crowds }
    }

    pub fn times_into(&self) -> &Arc<Matrix> {
        self.times_into.get_or_init(|| Arc::new(self.times.transposed()))
    }

    /// Whether each distance is that of the way back, and no two customers are at one spot.
    pub fn is_symmetric(&self) -> bool {
        Arc::ptr_eq(&self.distances, &self.distances_into)
            && self.crowds.iter().enumerate().all(|(node, it)| it.0 == node)
    }

    /// Of two customers at one spot, the one that is no later in any respect may as well go first;
    /// so may the one that opens first, if neither takes time. Leaving out the other arc spares
    /// labeling every order of a crowd.
    pub fn is_out_of_turn(&self, tail: Node, head: Node) -> bool {
        let ((spot, first), (other_spot, second)) = (self.crowds[tail], self.crowds[head]);
        let is_instant = first[2] + second[2] == Time::ZERO;
        spot == other_spot
            && tail.min(head) > 0
            && (second, head) < (first, tail)
            && (is_instant || second.iter().zip(&first).all(|(second, first)| second <= first))
    }
}

/// Whether two stops are no distance apart, and alike to all others.
fn coincide(matrices: [&Matrix; 2], a: usize, b: usize) -> bool {
    matrices.into_iter().all(|matrix| {
        let alike =
            |other: usize| matrix.get(a, other) == matrix.get(b, other) && matrix.get(other, a) == matrix.get(other, b);
        matrix.get(a, b) == 0 && (0..matrix.size()).all(alike)
    })
}
