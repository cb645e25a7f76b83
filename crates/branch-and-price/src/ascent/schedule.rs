//! How hard the ascent prices in each iteration: by whichever way last gained most for its work.

use base::Work;
use labeling::Effort;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PricingLevel {
    pub is_complete: bool,
    pub effort: Effort,
}

const LEVELS: [PricingLevel; 6] = {
    const fn level(is_complete: bool, effort: Effort) -> PricingLevel {
        PricingLevel { is_complete, effort }
    }
    use Effort::{Exact, Narrow, Wide};
    [
        level(false, Narrow),
        level(false, Wide),
        level(false, Exact),
        level(true, Narrow),
        level(true, Wide),
        level(true, Exact),
    ]
};
/// Until it is known, their work as a multiple of the first's. On the complete network it grows with the root of the arcs.
const FIRST_GUESSES: [f64; 3] = [1.0, 2.5, 10.0];
/// An untried level is expected to gain this much more than those below it.
const UNTRIED_BONUS: f64 = 0.01;
/// After a level has gained, those below it are expected to gain this share of that.
const SHARE_BELOW: f64 = 0.2;
/// The duals move on, so with each iteration this share is left of what a level last gained.
const DECAY: f64 = 0.85;
/// While pricing gains more than this, a bound would be worth too little for exact labeling.
const NEAR: f64 = 0.02;
/// The first exact bound is due once the ascent has spent this multiple of the work that the bound is expected to take.
const WAIT_FOR_FIRST_BOUND: f64 = 1.5;
/// Any other bound is due once the work since the last bound is this multiple of its expected work.
const WAIT_BETWEEN_BOUNDS: f64 = 3.0;

#[derive(Clone, Copy, Debug, Default)]
struct Record {
    /// What it is expected to gain.
    gain: f64,
    work: Option<f64>,
}

#[derive(Clone, Debug, Default)]
pub struct PricingSchedule {
    records: [Record; LEVELS.len()],
    /// The complete network's arcs for each of the core.
    pub thinning: f64,
    /// What the master takes in an iteration.
    pub master_work: Work,
    pub latest_work: Work,
    since_bound: f64,
}

impl PricingSchedule {
    pub fn expected_work(&self, level: PricingLevel) -> f64 {
        let known = |level: PricingLevel| self.records[place(level)].work;
        let on_core = || known(PricingLevel { is_complete: false, ..level });
        let guess = || known(LEVELS[0]).unwrap_or_default() * FIRST_GUESSES[level.effort as usize];
        known(level).unwrap_or_else(|| {
            on_core().unwrap_or_else(guess) * if level.is_complete { self.thinning.sqrt() } else { 1.0 }
        })
    }

    /// No level tries harder than `most`.
    pub fn choose(&self, most: Effort, wants_bound: bool) -> PricingLevel {
        // Short of exact labeling, the bound is that of the completion bounds, whatever the beam.
        let bounding =
            PricingLevel { is_complete: true, effort: if most == Effort::Exact { most } else { Effort::Narrow } };
        let rate = |level: &PricingLevel| {
            let record = self.records[place(*level)];
            let bonus = if record.work.is_none() { UNTRIED_BONUS } else { 0.0 };
            (record.gain + bonus) / (self.expected_work(*level) + self.master_work as f64 + 1.0)
        };
        let is_near = most != Effort::Exact || self.records[..2].iter().all(|record| record.gain < NEAR);
        let is_first = most == Effort::Exact && self.records[place(bounding)].work.is_none();
        let wait = if is_first { WAIT_FOR_FIRST_BOUND } else { WAIT_BETWEEN_BOUNDS };
        let is_due = |&level: &PricingLevel| is_near && self.since_bound > wait * self.expected_work(level);
        let allowed = LEVELS.into_iter().filter(|level| level.effort as u8 <= most as u8);
        let best = || allowed.max_by(|a, b| rate(a).total_cmp(&rate(b)));
        self.records[0]
            .work
            .and_then(|_| Some(bounding).filter(|level| wants_bound && is_due(level)).or_else(best))
            .unwrap_or(LEVELS[0])
    }

    /// `gain` is `None` if the level was given up.
    pub fn record(&mut self, level: PricingLevel, most: Effort, gain: Option<f64>, work: Work) {
        let was_bounding = level.is_complete && (level.effort == most || most != Effort::Exact);
        self.latest_work = work;
        self.since_bound = if was_bounding { 0.0 } else { self.since_bound + (work + self.master_work) as f64 };
        let work = Some(work as f64 * if gain.is_some() { 1.0 } else { 2.0 });
        let gain = gain.unwrap_or_default();
        for (other, record) in LEVELS.iter().zip(&mut self.records) {
            let is_above = other.is_complete >= level.is_complete && other.effort as u8 >= level.effort as u8;
            let remembered = if record.work.is_some() { DECAY * record.gain } else { 0.0 };
            record.gain = remembered.max(if is_above { gain } else { SHARE_BELOW * gain });
        }
        self.records[place(level)] = Record { gain, work };
    }

    /// The levels of this effort count as untried.
    pub fn forget(&mut self, effort: Effort) {
        [false, true]
            .into_iter()
            .for_each(|is_complete| self.records[place(PricingLevel { is_complete, effort })] = Record::default());
    }

    /// The most that any level up to `most` is expected to gain.
    pub fn expected_gain(&self, most: Effort) -> f64 {
        let allowed = LEVELS.iter().zip(&self.records).filter(|(level, _)| level.effort as u8 <= most as u8);
        allowed.map(|(_, record)| if record.work.is_some() { record.gain } else { f64::INFINITY }).fold(0.0, f64::max)
    }
}

fn place(level: PricingLevel) -> usize {
    3 * usize::from(level.is_complete) + level.effort as usize
}
