//! A driver's breaks as plain data.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::endless;
use super::vehicle::{limits_of, load_limits};
use crate::notation::Notation;
use crate::routing::{Break, Breaks, Loads, Window};
use crate::rows;

/// When a driver takes breaks. One may interrupt driving or waiting, but not service.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum BreakRule {
    /// Each of these breaks, in their order.
    InWindows {
        breaks: Vec<BreakOutline>,
        /// Whether a break may lie before the route begins, or after it ends.
        #[serde(default)]
        may_be_off_duty: bool,
    },
    /// As many breaks as it takes.
    AfterWork {
        /// How long each takes.
        length: f64,
        /// The most driving and service without one.
        work: f64,
    },
}

/// One break.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct BreakOutline {
    pub length: f64,
    /// It starts within one of these, which are in order.
    pub windows: Vec<BreakWindow>,
    /// Of each kind of load, the most that may be aboard during it, if that is limited.
    #[serde(default)]
    pub most_load: Vec<Option<f64>>,
}

/// When a break can start.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct BreakWindow {
    /// Its earliest start.
    pub opens: f64,
    /// Its latest start. Without one it is null, or in Rust infinity.
    #[serde(with = "endless", default = "endless::never")]
    #[schemars(with = "Option<f64>")]
    pub closes: f64,
}

impl BreakRule {
    pub(super) fn of(breaks: &Breaks, notation: &Notation) -> Option<Self> {
        let window = |window: &Window| BreakWindow {
            opens: notation.time(window.earliest),
            closes: notation.moment_or_never(window.latest),
        };
        let one = |pause: &Break| BreakOutline {
            length: notation.time(pause.length),
            windows: pause.windows.iter().map(window).collect(),
            most_load: if pause.most_load == Loads::UNLIMITED {
                Vec::new()
            } else {
                limits_of(pause.most_load, notation)
            },
        };
        match *breaks {
            Breaks::None => None,
            Breaks::InWindows { ref breaks, may_be_off_duty } => {
                Some(Self::InWindows { breaks: breaks.iter().map(one).collect(), may_be_off_duty })
            }
            Breaks::AfterWork { work, length } => {
                Some(Self::AfterWork { length: notation.time(length), work: notation.time(work) })
            }
        }
    }

    pub(super) fn in_ticks(&self, notation: &Notation) -> Result<Breaks, String> {
        Ok(match *self {
            Self::InWindows { ref breaks, .. } if breaks.is_empty() => Breaks::None,
            Self::InWindows { ref breaks, may_be_off_duty } => Breaks::InWindows {
                breaks: breaks.iter().map(|pause| pause.in_ticks(notation)).collect::<Result<_, _>>()?,
                may_be_off_duty,
            },
            Self::AfterWork { length, work } => Breaks::AfterWork {
                length: rows::time("a break", length, notation)?,
                work: rows::time("the work before a break", work, notation)?,
            },
        })
    }
}

impl BreakOutline {
    fn in_ticks(&self, notation: &Notation) -> Result<Break, String> {
        if self.windows.is_empty() || !self.windows.is_sorted_by(|earlier, later| earlier.opens <= later.opens) {
            return Err("a break needs one window or more, in order".to_owned());
        }
        let window = |&BreakWindow { opens, closes }: &BreakWindow| {
            if closes < opens {
                return Err(format!("a break's window closes at {closes}, before it opens at {opens}"));
            }
            Ok(Window {
                earliest: rows::time("the earliest start of a break", opens, notation)?,
                latest: rows::time_or_never("the latest start of a break", closes, notation)?,
            })
        };
        let windows = self.windows.iter().map(window).collect::<Result<_, _>>()?;
        Ok(Break {
            length: rows::time("a break", self.length, notation)?,
            windows,
            most_load: load_limits("the most load in a break", &self.most_load)?,
        })
    }
}
