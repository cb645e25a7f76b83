//! Run cutting: drivers' duties, cut from the buses' blocks.
//!
//! Blocks are cut into tasks at relief points. Minimise the cost of duties such that each task is in exactly one,
//! and each duty keeps an agency's [`WorkRules`], or the fixed rules of the Austrian benchmark.

pub mod austrian;
mod checker;
mod events;
mod figures;
mod generator;
mod instance;
mod obstacles;
mod pieces;
mod presets;
mod quotas;
mod trip_lists;
mod work_rules;

pub use events::{Event, events};
pub use figures::Figures;
pub use generator::{TOWN_GARAGE, TOWN_TRANSFER, generate_town};
pub use instance::{Activity, Agreement, Block, Blocks, MINUTE, Movement, NO_WAY, Place, RunCut, Seconds, Task};
pub use pieces::TaskSpan;
pub use quotas::Quota;
pub use trip_lists::TripRow;
pub use work_rules::{BreakClock, DutyType, MOST_PATTERNS, WorkRules};
