//! An agency's rules on duties and pay, as data. Their JSON is a stored format.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::error::{Fault, InputError, quoted};

pub(super) const VERSION: u32 = 1;
pub const MOST_PATTERNS: usize = 4;
const MOST_PARTS: usize = 6;
const MOST_TYPES: usize = 8;
const MOST_PIECES: u32 = 8;
const TWO_DAYS: u32 = 48 * 60;
const HIGHEST_COST: u32 = 100_000;

/// The rules under which duties are cut from blocks. Times and costs are whole minutes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct WorkRules {
    pub(super) work_rules_version: u32,
    /// Where the figures come from.
    #[serde(default)]
    pub source: String,
    pub sign_on: u32,
    pub sign_off: u32,
    /// The least wait between two pieces, beside travel.
    pub change_buffer: u32,
    pub change_penalty: u32,
    /// From this wait on, a gap between pieces is a split.
    pub split_from: u32,
    /// From this wait on, a shorter gap may be unpaid.
    pub unpaid_from: u32,
    pub max_driving: u32,
    #[serde(default)]
    pub driving_break: Option<BreakClock>,
    #[serde(default)]
    pub work_break: Option<BreakClock>,
    /// Where breaks may be taken, beside the garage; empty for anywhere.
    #[serde(default)]
    pub break_places: Vec<String>,
    pub types: Vec<DutyType>,
}

/// A limit on driving or on work, and the breaks that start it anew.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct BreakClock {
    pub after: u32,
    /// Each is the least lengths of its parts, in order.
    pub patterns: Vec<Vec<u32>>,
    pub layovers_count: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct DutyType {
    pub name: String,
    pub max_pieces: u32,
    pub max_work: u32,
    pub max_spread: u32,
    #[serde(default)]
    pub max_piece: Option<u32>,
    /// A type that allows splits needs one.
    #[serde(default)]
    pub max_splits: u32,
    #[serde(default)]
    pub earliest_start: Option<u32>,
    #[serde(default)]
    pub latest_start: Option<u32>,
    #[serde(default)]
    pub latest_end: Option<u32>,
    #[serde(default)]
    pub fixed_cost: u32,
    #[serde(default)]
    pub guarantee: u32,
    /// The most of its gaps, other than splits, that goes unpaid.
    #[serde(default)]
    pub max_unpaid: u32,
    #[serde(default)]
    pub overtime_after: u32,
    #[serde(default)]
    pub overtime_percent: u32,
    #[serde(default)]
    pub spread_premium_after: u32,
    #[serde(default)]
    pub spread_premium_percent: u32,
    #[serde(default)]
    pub split_pay_percent: u32,
    #[serde(default)]
    pub split_penalty: u32,
    #[serde(default)]
    pub min_count: Option<u32>,
    #[serde(default)]
    pub max_count: Option<u32>,
    #[serde(default)]
    pub min_percent: Option<u32>,
    #[serde(default)]
    pub max_percent: Option<u32>,
    /// What each duty costs by which those four are missed. Without it, they must be kept.
    #[serde(default)]
    pub quota_penalty: Option<u32>,
}

impl WorkRules {
    /// Reads rules from a JSON object, as [`WorkRules::to_json`] writes it.
    pub fn from_json(text: &str) -> Result<Self, InputError> {
        #[derive(Deserialize)]
        struct Version {
            work_rules_version: u32,
        }

        let Version { work_rules_version: version } = serde_json::from_str(text)?;
        if version > VERSION {
            let cause = format!("the rules have format version {version}, and need a newer Colgen Lab");
            return Err(Fault::general(cause).into());
        }
        let rules: Self = serde_json::from_str(text)?;
        rules.check().map(|()| rules)
    }

    /// The rules as a file.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).unwrap_or_default() + "\n"
    }

    /// Whether a file is meant as such rules, and not as those of a timetable.
    pub fn is_file(text: &str) -> bool {
        text.contains("\"work_rules_version\"") || text.contains("\"types\"")
    }

    pub fn clocks(&self) -> [Option<&BreakClock>; 2] {
        [self.driving_break.as_ref(), self.work_break.as_ref()]
    }

    pub fn check(&self) -> Result<(), InputError> {
        let mut faults = out_of_range(
            "",
            &[
                ("work_rules_version", Some(self.work_rules_version), VERSION, VERSION),
                ("sign_on", Some(self.sign_on), 0, TWO_DAYS),
                ("sign_off", Some(self.sign_off), 0, TWO_DAYS),
                ("change_buffer", Some(self.change_buffer), 0, TWO_DAYS),
                ("change_penalty", Some(self.change_penalty), 0, HIGHEST_COST),
                ("split_from", Some(self.split_from), 1, TWO_DAYS),
                ("unpaid_from", Some(self.unpaid_from), 0, TWO_DAYS),
                ("max_driving", Some(self.max_driving), 1, TWO_DAYS),
            ],
        );
        for (name, clock) in ["driving_break", "work_break"].into_iter().zip(self.clocks()) {
            faults.extend(clock.into_iter().flat_map(|clock| clock.faults(name)));
        }
        if !(1..=MOST_TYPES).contains(&self.types.len()) {
            faults.push(format!("there are {} types of duty, and must be from 1 to {MOST_TYPES}", self.types.len()));
        }
        for (at, own) in self.types.iter().enumerate() {
            if own.name.trim().is_empty() || self.types[..at].iter().any(|other| other.name == own.name) {
                faults.push(format!("type {} of duty needs a name of its own", at + 1));
            }
            faults.extend(own.faults());
        }
        InputError::unless_empty(faults.into_iter().map(Fault::general).collect())
    }
}

impl BreakClock {
    /// Such as `30, 2×20, 15+30`.
    pub fn patterns_in_words(&self) -> String {
        let in_words = |parts: &Vec<u32>| match parts[..] {
            [first, _, ..] if parts.iter().all(|&part| part == first) => format!("{}×{first}", parts.len()),
            _ => parts.iter().map(u32::to_string).collect::<Vec<_>>().join("+"),
        };
        self.patterns.iter().map(in_words).collect::<Vec<_>>().join(", ")
    }

    /// The inverse of [`BreakClock::patterns_in_words`]. `minutes` reads one part of a break.
    pub fn read_patterns(text: &str, minutes: fn(&str) -> Option<u32>) -> Option<Vec<Vec<u32>>> {
        let parts = |pattern: &str| match pattern.split_once(['×', 'x', '*']) {
            Some((count, part)) => {
                Some(vec![minutes(part)?; count.trim().parse().ok().filter(|&it| it <= MOST_PARTS)?])
            }
            None => pattern.split('+').map(minutes).collect(),
        };
        text.split([',', ';']).map(parts).collect()
    }

    fn faults(&self, name: &str) -> Vec<String> {
        let is_sound = |parts: &Vec<u32>| {
            (1..=MOST_PARTS).contains(&parts.len()) && parts.iter().all(|part| (1..=TWO_DAYS).contains(part))
        };
        let mut faults = out_of_range(&format!("{name}: "), &[("after", Some(self.after), 1, TWO_DAYS)]);
        if !(1..=MOST_PATTERNS).contains(&self.patterns.len()) || !self.patterns.iter().all(is_sound) {
            faults.push(format!(
                "{name}: there must be 1 to {MOST_PATTERNS} patterns, each of 1 to {MOST_PARTS} parts from 1 to {TWO_DAYS} min"
            ));
        }
        faults
    }
}

impl DutyType {
    fn faults(&self) -> Vec<String> {
        let limits = [
            ("max_pieces", Some(self.max_pieces), 1, MOST_PIECES),
            ("max_work", Some(self.max_work), 1, TWO_DAYS),
            ("max_spread", Some(self.max_spread), 1, TWO_DAYS),
            ("max_piece", self.max_piece, 1, TWO_DAYS),
            ("max_splits", Some(self.max_splits), 0, self.max_pieces.saturating_sub(1)),
            ("earliest_start", self.earliest_start, 0, self.latest_start.unwrap_or(TWO_DAYS)),
            ("latest_start", self.latest_start, 0, TWO_DAYS),
            ("latest_end", self.latest_end, 0, TWO_DAYS),
            ("fixed_cost", Some(self.fixed_cost), 0, HIGHEST_COST),
            ("guarantee", Some(self.guarantee), 0, TWO_DAYS),
            ("max_unpaid", Some(self.max_unpaid), 0, TWO_DAYS),
            ("overtime_after", Some(self.overtime_after), 0, TWO_DAYS),
            ("overtime_percent", Some(self.overtime_percent), 0, 1_000),
            ("spread_premium_after", Some(self.spread_premium_after), 0, TWO_DAYS),
            ("spread_premium_percent", Some(self.spread_premium_percent), 0, 1_000),
            ("split_pay_percent", Some(self.split_pay_percent), 0, 100),
            ("split_penalty", Some(self.split_penalty), 0, HIGHEST_COST),
            ("min_count", self.min_count, 0, self.max_count.unwrap_or(HIGHEST_COST)),
            ("max_count", self.max_count, 0, HIGHEST_COST),
            ("min_percent", self.min_percent, 0, self.max_percent.unwrap_or(100)),
            ("max_percent", self.max_percent, 0, 100),
            ("quota_penalty", self.quota_penalty, 1, HIGHEST_COST),
        ];
        out_of_range(&format!("type {}: ", quoted(&self.name)), &limits)
    }
}

fn out_of_range(within: &str, limits: &[(&str, Option<u32>, u32, u32)]) -> Vec<String> {
    let fault = |&(name, value, least, most): &(&str, Option<u32>, u32, u32)| {
        let value = value.filter(|value| !(least..=most).contains(value))?;
        Some(format!("{within}{name} is {value}, and must be from {least} to {most}"))
    };
    limits.iter().filter_map(fault).collect()
}
