//! What the columns of a table can mean.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use model::routing::RouteLimit;

use super::units::Measure;

/// The meaning of a column in a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Column {
    /// What a plan calls the stop or trip.
    Id,
    /// What people call the stop. It is also the id, where there is none.
    Name,
    /// From west to east on a plane.
    X,
    /// From south to north on a plane.
    Y,
    /// Degrees north.
    Latitude,
    /// Degrees east.
    Longitude,
    /// What the stop takes of a vehicle's capacity.
    Demand,
    /// The start of the stop's window.
    Opens,
    /// The end of the stop's window.
    Closes,
    /// Both ends of the window in one cell, as in `8:00-12:00`.
    Window,
    /// How long service takes.
    Service,
    /// Marks the depot's row.
    Depot,
    /// The trip's line.
    Line,
    /// When the trip starts.
    Start,
    /// When the trip ends.
    End,
    /// Where the trip starts.
    From,
    /// Where the trip ends.
    To,
    /// Both coordinates in one cell, as in `48.1, 11.5`.
    Position,
    /// What leaving the stop out costs. A stop without one must be served.
    Prize,
    /// The vehicles that may serve the stop, or the skills that they need.
    Vehicles,
    /// What the stop takes of a second capacity, such as volume beside weight.
    Demand2,
    /// What it takes of a third.
    Demand3,
    /// What is collected there.
    Pickup,
    /// The same, of the second kind of load.
    Pickup2,
    /// The same, of the third.
    Pickup3,
    /// The start of a second window.
    Opens2,
    /// Its end.
    Closes2,
    /// Both in one cell.
    Window2,
    /// When the stop's goods are ready at the depot.
    Release,
    /// What the two rows of a shipment have in common.
    Shipment,
    /// Whether the stop must be the first or the last of its route.
    Pin,
    /// The day on which it is to be served.
    Date,
    /// The block or bus that runs the trip. It is read only where there is a garage.
    Block,
    /// How long the trip takes, where no column says when it ends.
    RunningTime,
    /// How long after the end of its window the stop may be served, at a cost.
    Lateness,
    /// The time for parking and the like, which is spent once for stops in a row at one place.
    Setup,
    /// From 0 to 100. If not all stops can be served, higher comes first.
    Priority,
    /// The driver or the vehicle that the stop would rather have.
    Preferred,
    /// What the rows have in common that must be on one vehicle.
    Together,
    /// The stop's place in the order of those.
    Sequence,
    /// What the rows have in common that must be on different vehicles.
    Apart,
    /// How often the stop is served, once in each of its windows.
    Visits,
    /// The longest that a shipment may be aboard.
    Ride,
    /// A column of a table of vehicles. Users name those by their titles.
    #[serde(skip)]
    Fleet(FleetField),
}

/// The meaning of a column in a table of vehicles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum FleetField {
    /// The first such column names the vehicle, and the others are further words that stops may use for it.
    Name,
    /// The name that those columns give.
    OwnName,
    /// The first of their further words.
    TypeName,
    Count,
    /// Whether it is off the road, as yes or no.
    Absent,
    /// Whether it can be used, in words.
    Status,
    Capacity,
    /// The capacity that turns out to be for this kind of load, from 0.
    CapacityFor(usize),
    FixedCost,
    DistanceCost,
    Place(Site),
    /// Whether it ends at its driver's home, as yes or no.
    GoesHome,
    /// Whether it comes back, as yes or no.
    Returns,
    Hours,
    Opens,
    Closes,
    /// The days of the week on which it works.
    Days,
    LatestStart,
    MaxDuration,
    /// The time that a shorter route is paid for.
    Guarantee,

    Limit(RouteLimit),
    HourlyCost,
    OvertimeAfter,
    OvertimeCost,
    /// Its length, or its very times.
    Break,
    BreakWindow,
    /// The same in two columns.
    BreakOpens,
    BreakCloses,
    /// A further break, as the first has them.
    SecondBreak,
    SecondBreakWindow,
    /// The work after which one is due.
    BreakAfter,
    /// Yes or no, or how long it takes.
    Reload,
    Speed,
    Size(Measure),
    /// Both coordinates in one cell, with the longitude first.
    ReversedPlace(Site),
    Skills,
    /// Its header is a skill, and its cells say yes or no.
    HasSkill,
    /// Latitude or x first.
    Coordinate {
        site: Site,
        is_first: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Site {
    Start,
    End,
    /// The driver's.
    Home,
    /// Where it unloads when it is full, and after its last stop.
    Tip,
}

impl From<FleetField> for Column {
    fn from(field: FleetField) -> Self {
        Self::Fleet(field)
    }
}

/// By kind of load.
pub const DEMANDS: [Column; 3] = [Column::Demand, Column::Demand2, Column::Demand3];
pub const PICKUPS: [Column; 3] = [Column::Pickup, Column::Pickup2, Column::Pickup3];
/// The start, the end, and both, of the first window and of the second.
pub const WINDOWS: [[Column; 3]; 2] =
    [[Column::Opens, Column::Closes, Column::Window], [Column::Opens2, Column::Closes2, Column::Window2]];
