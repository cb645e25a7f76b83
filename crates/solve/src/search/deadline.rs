//! When a part of the search must be over. Counted work drives it, so that a run repeats, but late in the run the clock may hurry it.

use base::Work;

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

/// How far a round has got.
pub struct Pace {
    deadline: Deadline,
    start: Work,
    length: Work,
    /// The seconds that were left when the clock got its say, and the progress by then.
    hurried_from: Option<(f64, f64)>,
}

impl Pace {
    /// From 0. The round is over at 1.
    pub fn progress(&mut self, spent: Work, seconds: f64) -> f64 {
        let progress = (spent - self.start) as f64 / self.length as f64;
        let Some(left) = self.deadline.seconds_left(seconds) else { return progress };
        let (left_then, progress_then) = *self.hurried_from.get_or_insert((left, progress));
        progress.max(1.0 - (1.0 - progress_then) * left / left_then.max(1e-6))
    }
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

    /// That of a round which begins when this much work is spent, and takes `length` unless the clock hurries it.
    pub fn pace(self, start: Work, length: Work) -> Pace {
        Pace { deadline: self, start, length, hurried_from: None }
    }

    /// `None` while the clock has no say.
    pub fn seconds_left(self, seconds: f64) -> Option<f64> {
        (seconds > HURRY * self.time_limit).then_some(AIM * self.ends - seconds)
    }
}
