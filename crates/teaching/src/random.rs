//! Routing cases for exercises. A seed is part of a link, so what it gives must never change.

use fastrand::Rng;

use super::case::{MOST_ITEMS, Roads, RoutingCase};
use model::StopOutline;
use model::notation::Notation;
use model::routing::{Metric, Rounding};

/// Whole distances, which take as long as they are far, so that a student can add them by hand.
pub const WHOLE: Roads = Roads::Measured(Metric::straight(Rounding::Integer));

impl RoutingCase {
    pub(super) fn random(customers: usize, seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let stop = |name: &str, (x, y), demand, (opens, closes)| {
            let mut stop = StopOutline::new(name, x, y);
            (stop.demand, stop.opens, stop.closes) = (demand, opens, closes);
            stop
        };
        let mut stops = vec![stop("Depot", (20.0, 15.0), 0.0, (0.0, 150.0))];
        let (customers, mut draw) =
            (customers.min(MOST_ITEMS), |least: u32, most: u32| f64::from(random.u32(least..=most)));
        let elbow_room = if customers > 10 { 4.0 } else { 8.0 };
        while stops.len() <= customers {
            let (x, y, opens) = (draw(0, 40), draw(0, 30), 10.0 * draw(0, 5));
            if stops.iter().all(|other| (other.x - x).powi(2) + (other.y - y).powi(2) >= elbow_room * elbow_room) {
                let name = char::from(b'@' + stops.len() as u8).to_string();
                stops.push(stop(&name, (x, y), draw(2, 5), (opens, opens + 10.0 * draw(3, 6))));
            }
        }
        Self {
            stops,
            capacity: Some(10.0),
            vehicles: None,
            notation: Notation::default(),
            vehicle_cost: 0.0,
            longest: [None; 2],
            roads: WHOLE,
        }
    }
}
