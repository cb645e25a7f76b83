//! Plain reasons why a routing instance has no plan.

use super::instance::{Routing, units};
use super::matrix::Matrix;
use crate::pricing::{Node, Problem};
use crate::report::Obstacle;

impl Routing {
    /// The reasons that need no solving.
    pub fn obstacles(&self) -> Vec<Obstacle> {
        let at_stop = |node: Node| {
            let id = &self.stops[node].id;
            Some(Obstacle::at(id, format!("Customer {id} {}", self.fault_of(node)?)))
        };
        let obstacles: Vec<_> = (1..self.stops.len()).filter_map(at_stop).collect();
        match self.fleet.vehicles {
            Some(vehicles) if obstacles.is_empty() && vehicles < self.least_paths() => {
                vec![Obstacle::general(format!(
                    "Too few vehicles: the demands add up to {}, which takes at least {} of capacity {}, and the fleet has {vehicles}.",
                    units(self.total_demand().0),
                    self.least_paths(),
                    units(self.fleet.capacity.0),
                ))]
            }
            _ => obstacles,
        }
    }

    fn fault_of(&self, node: Node) -> Option<String> {
        let (stop, reach, depot) = (&self.stops[node], &self.reach[node], &self.stops[0]);
        let [demand, capacity, earliest, closes] =
            [stop.demand.0, self.fleet.capacity.0, reach.earliest.0, stop.closes.0].map(units);
        if stop.demand > self.fleet.capacity {
            Some(format!(
                "has a demand of {demand}, above the capacity of {capacity}. Split the order or raise the capacity."
            ))
        } else if reach.earliest.0 >= Matrix::MISSING / 2 || reach.latest.0 <= -Matrix::MISSING / 2 {
            Some("has no road from the depot and back. Add the missing distances.".to_owned())
        } else if reach.earliest > stop.closes {
            Some(format!(
                "cannot be reached in its window: it closes at {closes}; the earliest arrival is {earliest}. Widen the window."
            ))
        } else if reach.earliest > reach.latest {
            Some(format!(
                "cannot be served in time to return: service starts at {earliest} at the earliest, and would have to start by {} \
                 to be back when the depot closes at {}. Keep the depot open longer.",
                units(reach.latest.0),
                units(depot.closes.0),
            ))
        } else {
            None
        }
    }

    /// The reason when the solver has proved that there is no plan.
    pub fn last_obstacle(&self) -> Obstacle {
        let all_fit_alone = (1..self.stops.len()).all(|customer| self.path_cost(&[customer]).is_some());
        Obstacle::general(match self.fleet.vehicles {
            Some(vehicles) if all_fit_alone => format!(
                "Too few vehicles: a fleet of {vehicles} cannot serve every customer within the windows and the capacity. Add vehicles."
            ),
            _ => {
                "No set of legal routes serves every customer exactly once with this fleet and these roads.".to_owned()
            }
        })
    }
}
