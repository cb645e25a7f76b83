//! Bus driver scheduling.
//!
//! Minimise the cost of duties such that each trip is in exactly one, and each duty keeps the
//! [`Rules`]. A duty costs a fixed amount plus its working time. A column is one duty.

mod checker;
mod generator;
mod insertion;
mod instance;
mod obstacles;
mod outlook;
mod places;
mod resources;
mod rules;

pub use checker::Duty;
pub use generator::generate_trips;
pub use instance::{Duties, SECONDS, Trip};
pub use places::{Places, Transfers};
pub use rules::Rules;
