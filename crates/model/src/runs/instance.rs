//! Blocks, their tasks, and the rules that drivers work under.

use base::Node;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::austrian::AustrianRules;
use super::work_rules::{DutyType, WorkRules};
use crate::notation::clock;

/// A duration, or a moment after the service day's midnight.
pub type Seconds = i32;

pub const MINUTE: Seconds = 60;
/// The time between places that are not connected. A few of them can be added without overflow.
pub const NO_WAY: Seconds = 1 << 27;

pub(super) fn minutes(seconds: Seconds) -> f64 {
    f64::from(seconds) / f64::from(MINUTE)
}

/// Minutes in a message.
pub(super) fn shown(seconds: Seconds) -> f64 {
    (100.0 * minutes(seconds)).round() / 100.0
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Place {
    /// That of its busiest stop in a feed, and otherwise its name.
    pub id: String,
    pub name: String,
    /// Longitude and latitude.
    pub position: Option<(f64, f64)>,
    pub is_relief_point: bool,
    /// Whether a break may be taken there.
    pub has_facilities: bool,
    /// How often a bus arrives there in the day.
    pub calls: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Activity {
    PullOut,
    Trip,
    Deadhead,
    PullIn,
    Layover,
    SignOn,
    Travel,
    Wait,
    Break,
    Split,
    SignOff,
}

impl Activity {
    pub fn name(self) -> &'static str {
        const NAMES: [&str; 11] = [
            "Pull-out",
            "Trip",
            "Empty run",
            "Pull-in",
            "Layover",
            "Sign-on",
            "Travel",
            "Wait",
            "Break",
            "Split",
            "Sign-off",
        ];
        NAMES[self as usize]
    }

    pub fn is_driving(self) -> bool {
        matches!(self, Self::PullOut | Self::Trip | Self::Deadhead | Self::PullIn)
    }
}

/// Something that a bus does, or the part of a trip between two relief points.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Movement {
    pub activity: Activity,
    /// The id of its trip, which an empty run has too.
    pub trip: String,
    pub line: String,
    pub start: Seconds,
    pub end: Seconds,
    pub from: usize,
    pub to: usize,
    /// The feed's ids of the stops at its two ends.
    pub stops: [String; 2],
    pub is_mid_trip: [bool; 2],
}

/// A part of a block that one driver must take whole. Its movements leave no moment out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Task {
    pub id: String,
    pub block: usize,
    pub start: Seconds,
    pub end: Seconds,
    pub from: usize,
    pub to: usize,
    pub movements: Vec<Movement>,
    /// The place nearest to its middle that could be a relief point too.
    pub midway: Option<usize>,
}

impl Task {
    /// `None` without a movement.
    pub fn new(id: String, block: usize, movements: Vec<Movement>) -> Option<Self> {
        let (first, last) = (movements.first()?, movements.last()?);
        let (start, end, from, to) = (first.start, last.end, first.from, last.to);
        Some(Self { id, block, start, end, from, to, movements, midway: None })
    }

    pub fn driving(&self) -> Seconds {
        self.movements.iter().filter(|it| it.activity.is_driving()).map(|it| it.end - it.start).sum()
    }

    /// Its lines, in order.
    pub fn lines(&self) -> String {
        let mut lines: Vec<&str> = self.movements.iter().map(|it| &it.line[..]).filter(|it| !it.is_empty()).collect();
        lines.dedup();
        lines.join(", ")
    }
}

/// One stay of a bus away from the garage.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Block {
    /// A bus that goes out twice may do so under one name.
    pub name: String,
    /// Counted from 0. Blocks that do not overlap may share one.
    pub bus: usize,
    /// The agency and mode, which a driver keeps to.
    pub operator: usize,
}

/// The buses' day, as plain data.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Blocks {
    /// The relief points come first.
    pub places: Vec<Place>,
    pub garage: Option<usize>,
    pub blocks: Vec<Block>,
    /// Task `i` is node `i + 1`.
    pub tasks: Vec<Task>,
}

impl Blocks {
    pub fn buses(&self) -> usize {
        self.blocks.iter().map(|block| block.bus + 1).max().unwrap_or_default()
    }

    /// Whether a driver goes from one task to the next within one piece.
    #[inline]
    pub fn stays_aboard(&self, first: &Task, second: &Task) -> bool {
        first.block == second.block && (first.end == second.start || self.garage.is_none())
    }

    /// Such as "block 12 from 06:10 at Mill to 08:00 at Market".
    pub fn describe(&self, first: &Task, last: &Task) -> String {
        let [start, end] = [first.start, last.end].map(|time| clock(minutes(time)));
        let [from, to] = [first.from, last.to].map(|place| &self.places[place].name);
        format!("block {} from {start} at {from} to {end} at {to}", self.blocks[first.block].name)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Agreement {
    Work(WorkRules),
    Austrian(AustrianRules),
}

#[derive(Clone, Debug)]
pub struct RunCut {
    pub buses: Blocks,
    /// A driver's time without a bus, from each relief point to each.
    pub travel: Vec<Vec<Seconds>>,
    pub agreement: Agreement,
    /// Whether a layover before a driver's first trip can be a break, as in projects of version 2. Otherwise a break
    /// interrupts work, and so comes only after some driving since sign-on, or since a split.
    pub allows_breaks_first: bool,
    pub drivers: Option<usize>,
    /// By type, the duties that are settled outside this instance. They count toward its quotas.
    pub settled: Vec<usize>,
}

impl std::ops::Deref for RunCut {
    type Target = Blocks;

    #[inline]
    fn deref(&self) -> &Blocks {
        &self.buses
    }
}

impl RunCut {
    #[inline]
    pub fn task(&self, node: Node) -> &Task {
        &self.tasks[node - 1]
    }

    pub fn work_rules(&self) -> Option<&WorkRules> {
        if let Agreement::Work(rules) = &self.agreement { Some(rules) } else { None }
    }

    /// The Austrian rules have none.
    pub fn duty_types(&self) -> &[DutyType] {
        self.work_rules().map_or(&[], |rules| &rules.types)
    }

    /// The same with only some of its tasks, beside settled duties of these types.
    pub fn keeping(&self, nodes: &[Node], settled: impl Iterator<Item = usize>) -> Self {
        let mut kept = self.clone();
        kept.buses.tasks = nodes.iter().map(|&node| self.task(node).clone()).collect();
        kept.settled.resize(self.duty_types().len().max(1), 0);
        settled.for_each(|duty_type| kept.settled[duty_type] += 1);
        kept
    }

    /// The most tasks under way at one moment.
    pub fn peak(&self) -> usize {
        let mut changes: Vec<(i64, u32)> =
            self.tasks.iter().flat_map(|task| [(task.start.into(), 1), (task.end.into(), 0)]).collect();
        changes.sort_unstable();
        let counts = changes.into_iter().scan(0, |count, (_, begins)| {
            *count = *count + 2 * begins as usize - 1;
            Some(*count)
        });
        counts.max().unwrap_or_default()
    }
}
