//! What the search asks of a class of vehicles. Basic rules are judged by a few sums of times, and all others by the states of labels.

mod by_labels;
mod by_times;
mod in_traffic;
mod segment;

pub use by_labels::ByLabels;
pub use by_times::ByTimes;
pub use in_traffic::ByTraffic;
