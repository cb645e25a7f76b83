//! The resources of a route. A class of vehicles gets those that its rules need, and no others.
//!
//! | its rules | ordered by | extra |
//! |---|---|---|
//! | One load and one window | [`Basic`]: time and load, one number each | A duration, if that is limited |
//! | The same in traffic, with any pay | [`InTraffic`]: time and load | The duration, by when the route begins |
//! | Any others | [`Day`]: the cargo and the schedule | |
//!
//! The first and the last are joined by [`Totals`] where the vehicle has limits. Where a resource is only a relaxation, the master's
//! columns may be invalid or too cheap. Bounds hold all the same, the tree branches such plans away, and the search
//! asks the checker's timetable.

mod basic;
mod cargo;
mod day;
mod schedule;
mod span;
mod totals;
mod traffic;

use std::sync::Arc;

pub use basic::Basic;
pub use cargo::{Aboard, QuickestWays};
pub use day::{Day, State};
use labeling::{LabelOrder, Labeler, Labeling, With};
pub use schedule::Timing;
pub use span::Pause;
pub use totals::{Sums, Totals};
pub use traffic::{InTraffic, Progress};

use super::vehicle::Vehicle;

/// The label loop for a class of vehicles. Without `ANY_RULES` it must be basic and have no limits, and the code of all
/// other resources is left out of the program.
pub fn labeling<const ANY_RULES: bool>(vehicle: &Vehicle, quickest: &QuickestWays) -> Arc<dyn Labeling> {
    if ANY_RULES && !vehicle.has_basic_resources {
        return with_totals::<ANY_RULES, _>(Day::new(vehicle).listing_shipments(&vehicle.routing, quickest), vehicle);
    }
    let basic = Basic::new(vehicle);
    let ordered = basic.time_and_load(vehicle);
    match basic.duration {
        Some(extra) => with_totals::<ANY_RULES, _>(With { ordered, extra }, vehicle),
        None => with_totals::<ANY_RULES, _>(ordered, vehicle),
    }
}

fn with_totals<const ANY_RULES: bool, R: LabelOrder + 'static>(ordered: R, vehicle: &Vehicle) -> Arc<dyn Labeling> {
    if ANY_RULES && let Some(extra) = Totals::of(vehicle) {
        return Arc::new(Labeler::new(With { ordered, extra }));
    }
    Arc::new(Labeler::new(ordered))
}
