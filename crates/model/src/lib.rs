//! Instances, plans and the checkers that walk one against the other. Plain data, with no solver and no reader.

mod assignment;
mod check;
pub mod cutting;
mod details;
pub mod duties;
pub mod editing;
pub mod error;
pub mod figures;
pub mod input;
mod instance;
pub mod limits;
mod locks;
mod notes;
mod planned;

pub mod notation;
mod numbering;
mod outline;
mod plan;
mod questions;
mod review;
pub mod roads;
pub mod routing;
pub mod rows;
pub mod runs;

pub use check::{BrokenRules, CheckedPlan};
pub use details::{ClockChange, Details};
pub use error::{Fault, InputError};
pub use input::{
    PeriodInput, PlaceName, ProfileInput, RoutingInput, RunCutInput, TimetableInput, TrafficInput, UnderWayInput,
};
pub use instance::{Instance, Kind, Model, Obstacle, Reader, Remarks, VroomIds, VroomTask};
pub use locks::Locks;
pub use notation::{Notation, Positions};
pub use notes::{Note, NoteKind, Notes};
pub use outline::{
    BreakOutline, BreakRule, BreakWindow, LatenessOutline, Outline, Overtime, OwnTimesOutline, PreferenceOutline,
    ReloadRule, RouteEnd, ShipmentOutline, StopOutline, TripOutline, VehicleOutline,
};
pub use plan::{Assigned, Plan, RESULT_VERSION};
pub use planned::{Piece, PlannedBlock, PlannedDuty, PlannedRoute, PlannedTask, PlannedVisit};
pub use review::Review;
