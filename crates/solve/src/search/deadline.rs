//! When a part of the search must be over. Counted work drives it, so that a run repeats, but late in the run the clock may hurry it.

/// The share of the time limit from which the clock has a say.
const HURRY: f64 = 0.5;
/// Cooling aims at this share of its time, since the last moves take a moment too.
const AIM: f64 = 0.99;

#[derive(Clone, Copy)]
pub struct Deadline {
    time_limit: f64,
    /// In seconds, and after [`HURRY`].
    ends: f64,
}

impl Deadline {
    pub fn at(time_limit: f64) -> Self {
        Self { time_limit, ends: time_limit }
    }

    /// At this share of its time.
    pub fn earlier(self, share: f64) -> Self {
        Self { ends: share * self.ends, ..self }
    }

    pub fn is_past(self, seconds: f64) -> bool {
        seconds >= self.ends
    }

    /// `None` while the clock has no say.
    pub fn seconds_left(self, seconds: f64) -> Option<f64> {
        (seconds > HURRY * self.time_limit).then_some(AIM * self.ends - seconds)
    }
}
