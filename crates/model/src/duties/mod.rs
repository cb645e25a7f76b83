//! Bus driver scheduling.
//!
//! Minimise the cost of duties such that each trip is in exactly one, and each duty keeps the
//! [`Rules`]. A duty costs a fixed amount plus its working time.

mod checker;
mod feed;
mod generator;
mod instance;
mod obstacles;
mod places;
mod rules;
mod rules_file;

pub use checker::Duty;
pub use feed::{FeedIds, FeedTrip};
pub use generator::generate_trips;
pub use instance::{Duties, SECONDS, Trip, minutes};
pub use places::{Places, Transfers};
pub use rules::Rules;
