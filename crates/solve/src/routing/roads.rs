//! The distances and times that all vehicles share.

use std::sync::Arc;
use std::sync::OnceLock;

use base::{Node, Time};
use model::routing::{Matrix, Routing};

pub struct Roads {
    pub distances: Arc<Matrix>,
    /// The distances by destination, for reading a column as a row.
    pub distances_into: Arc<Matrix>,
    pub times: Arc<Matrix>,
    times_into: OnceLock<Arc<Matrix>>,
    /// A place that is no distance from any other, where routes that end at their last stop go on to.
    pub anywhere: usize,
    /// For each customer, the first stop at the same spot, and its opening, closing and service.
    crowds: Vec<(usize, [Time; 3])>,
}

impl Roads {
    pub fn new(routing: &Routing) -> Self {
        let (anywhere, has_open_routes) = (routing.stops.len(), routing.fleet.types.iter().any(|it| it.end.is_none()));
        let [distances, times] =
            [routing.distances(), routing.times()].map(|matrix| match has_open_routes {
                true => Arc::new(Matrix::from_fn(anywhere + 1, |from, to| {
                    if from.max(to) == anywhere { 0 } else { matrix.get(from, to) }
                })),
                false => Arc::clone(matrix),
            });
        let into = distances.transposed();
        let distances_into = if into == *distances { Arc::clone(&distances) } else { Arc::new(into) };
        let crowds = routing.stops[..=routing.customers].iter().enumerate().map(|(node, stop)| {
            let first = (0..node).find(|&other| coincide(routing, node, other)).unwrap_or(node);
            (first, [stop.opens, stop.closes, stop.service])
        });
        Self { distances, distances_into, times, times_into: OnceLock::new(), anywhere, crowds: crowds.collect() }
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
fn coincide(routing: &Routing, a: usize, b: usize) -> bool {
    [routing.distances(), routing.times()].into_iter().all(|matrix| {
        let alike =
            |other: usize| matrix.get(a, other) == matrix.get(b, other) && matrix.get(other, a) == matrix.get(other, b);
        matrix.get(a, b) == 0 && (0..routing.stops.len()).all(alike)
    })
}
