//! Duties under the rules of the Austrian benchmark.
//!
//! What is unpaid of a rest depends on the duty's end, so a label keeps its latest rests. The relaxation takes each rest
//! as unpaid up to the most in all, which it counts in quarters of an hour. It overlooks driving, stints and the spread.

use std::sync::Arc;

use base::{Cost, Node};
use labeling::{Chronological, RelaxedState};
use model::runs::austrian::*;
use model::runs::{MINUTE, Seconds};

use super::DutyRules;
use super::tasks::Tasks;

const MOST_UNPAID: Seconds = CENTRE.1;
/// The number of shortest rests that add up to [`MOST_UNPAID`].
const MOST_RESTS: usize = (MOST_UNPAID / SHORT_REST) as usize;
const LEVELS: usize = MOST_RESTS + 1;
const NEVER: Seconds = Seconds::MAX;

#[derive(Clone)]
pub struct Austrian {
    rules: Arc<AustrianRules>,
    tasks: Arc<Tasks>,
}

#[derive(Clone, Copy, Debug)]
pub struct Gap {
    begins: Seconds,
    idle: Seconds,
    ride: Seconds,
    changes_bus: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Progress {
    on: Seconds,
    /// The time since then, without splits.
    present: Seconds,
    /// Each is capped by what the others let it use.
    driving_left: Seconds,
    stint_left: Seconds,
    /// Since the stint began, the gaps of 20 minutes, and of 15.
    gaps: [u8; 2],
    splits: u8,
    has_full_rest: bool,
    /// Up to what a long day needs.
    rested: Seconds,
    /// From this end on, a full rest lies in the centre.
    centred_from: Seconds,
    rests: Rests,
}

/// The rests that are far enough from the duty's start to be unpaid.
#[derive(Clone, Copy, Debug, Default)]
struct Rests {
    /// The length of those that are far enough from any end too, and that of all.
    settled: Seconds,
    all: Seconds,
    count: u8,
    recent: [(Seconds, Seconds); MOST_RESTS],
}

impl Rests {
    #[inline]
    fn recent(&self) -> &[(Seconds, Seconds)] {
        &self.recent[..self.count.into()]
    }

    #[inline]
    fn add(&mut self, (from, to): (Seconds, Seconds)) {
        if to - from >= SHORT_REST && self.all < MOST_UNPAID {
            self.recent[usize::from(self.count)] = (from, to);
            (self.count, self.all) = (self.count + 1, self.all + to - from);
        }
    }

    #[inline]
    fn settle(&mut self, until: Seconds) {
        while let Some(&(from, to)) = self.recent().first().filter(|rest| rest.1 <= until) {
            self.recent.rotate_left(1);
            (self.count, self.settled) = (self.count - 1, self.settled + to - from);
        }
    }

    /// What counts up to a moment, of the settled ones and of `recent`.
    #[inline]
    fn up_to(&self, recent: &[(Seconds, Seconds)], until: Seconds) -> Seconds {
        self.settled
            + recent.iter().map(|&(from, to)| to.min(until) - from).filter(|&part| part >= SHORT_REST).sum::<Seconds>()
    }

    /// The most by which these count for more than `other`, up to any moment from `earliest` on.
    fn lead_over(&self, other: &Self, earliest: Seconds) -> Seconds {
        let shared = self.recent().iter().rev().zip(other.recent().iter().rev()).take_while(|(a, b)| a == b).count();
        let [own, others] = [self, other].map(|it| &it.recent()[..it.recent().len() - shared]);
        let (mut sum, mut lead) = (self.settled, self.settled.min(MOST_UNPAID) - other.up_to(others, earliest));
        for &(from, to) in own {
            sum += to - from;
            lead = lead.max(sum.min(MOST_UNPAID) - other.up_to(others, earliest.max(from + SHORT_REST)));
        }
        lead.max(0)
    }
}

impl Austrian {
    pub fn new(rules: &AustrianRules, tasks: Arc<Tasks>) -> Self {
        Self { rules: Arc::new(rules.clone()), tasks }
    }

    #[inline]
    fn drive(&self, mut duty: Progress, node: Node) -> Option<Progress> {
        let span = self.tasks.span(node);
        duty.present += span.end - span.start;
        duty.rests.settle(span.end - UNPAID.0);
        let work_left = MOST_WORK - duty.present + duty.rests.all.min(MOST_UNPAID);
        duty.driving_left =
            (duty.driving_left - (span.end - span.start)).min(work_left).min(duty.on + MOST_SPREAD - span.end);
        duty.stint_left = (duty.stint_left - (span.end - span.start)).min(duty.driving_left);
        if duty.stint_left == duty.driving_left {
            duty.gaps = [0; 2];
        }
        (duty.stint_left >= 0 && (duty.rested > 0 || duty.present <= REST_DUE)).then_some(duty)
    }

    #[inline]
    fn sign_off(&self, node: Node) -> Seconds {
        self.rules.sign_off[self.tasks.span(node).to as usize]
    }
}

#[inline]
fn surcharge(work: Seconds) -> Cost {
    Cost((2 * (work - GUARANTEE).max(0)).into())
}

impl Chronological for Austrian {
    type State = Progress;
    type Connection = Gap;

    fn order(&self) -> &[Node] {
        &self.tasks.order
    }

    #[inline]
    fn time(&self, node: Node) -> Seconds {
        self.tasks.span(node).end
    }

    #[inline]
    fn connection(&self, tail: Node, head: Node) -> Gap {
        let (first, second) = (self.tasks.span(tail), self.tasks.span(head));
        let ride = self.tasks.travel(first.to, second.from);
        Gap { begins: first.end, idle: second.start - first.end - ride, ride, changes_bus: first.block != second.block }
    }

    fn begin(&self, node: Node) -> Option<Progress> {
        let (span, rests) = (self.tasks.span(node), Rests::default());
        let present = self.rules.sign_on[span.from as usize];
        let duty = Progress {
            on: span.start - present,
            present,
            driving_left: MOST_DRIVING,
            stint_left: MOST_STINT,
            gaps: [0; 2],
            splits: 0,
            has_full_rest: false,
            rested: 0,
            centred_from: NEVER,
            rests,
        };
        self.drive(duty, node)
    }

    #[inline]
    fn extend(&self, duty: &Progress, gap: &Gap, head: Node) -> Option<Progress> {
        let (mut duty, length) = (*duty, gap.idle + gap.ride);
        duty.gaps =
            [duty.gaps[0] + u8::from(length >= STINT_BREAKS[1]), duty.gaps[1] + u8::from(length >= STINT_BREAKS[2])];
        if length >= STINT_BREAKS[0] || duty.gaps[0] == 2 || duty.gaps[1] == 3 {
            (duty.stint_left, duty.gaps) = (MOST_STINT, [0; 2]);
        }
        if gap.idle >= SPLIT {
            (duty.splits, duty.present) = (duty.splits + 1, duty.present - gap.idle);
        } else if gap.idle >= SHORT_REST {
            let (ends, centred) = (gap.begins + gap.idle, gap.begins.max(duty.on + CENTRE.0) + FULL_REST);
            duty.rested = LONG_DAY.1.min(duty.rested + gap.idle);
            duty.has_full_rest |= gap.idle >= FULL_REST;
            duty.centred_from = duty.centred_from.min(if centred <= ends { centred + CENTRE.0 } else { NEVER });
            duty.rests.add((gap.begins.max(duty.on + UNPAID.0), ends));
        }
        duty.present += length;
        self.drive(duty, head).filter(|duty| usize::from(duty.splits) <= MOST_SPLITS)
    }

    fn close(&self, duty: &Progress, node: Node) -> Option<Cost> {
        let off = self.time(node) + self.sign_off(node);
        let most_unpaid = if off >= duty.centred_from { CENTRE.1 } else { UNPAID.1 };
        let unpaid =
            if duty.has_full_rest { duty.rests.up_to(duty.rests.recent(), off - UNPAID.0).min(most_unpaid) } else { 0 };
        let work = duty.present + self.sign_off(node) - unpaid;
        let most_work = match duty.has_full_rest {
            false => REST_DUE - 1,
            true if duty.rested < LONG_DAY.1 => LONG_DAY.0,
            true => MOST_WORK,
        };
        (work <= most_work && off - duty.on <= MOST_SPREAD).then(|| surcharge(work))
    }

    #[inline]
    fn advantage(&self, better: &Progress, worse: &Progress, node: Node) -> Option<Cost> {
        let is_freer = better.on >= worse.on
            && better.present <= worse.present
            && better.stint_left >= worse.stint_left
            && better.driving_left >= worse.driving_left
            && (better.gaps == worse.gaps || better.stint_left == better.driving_left)
            && better.splits <= worse.splits
            && better.has_full_rest >= worse.has_full_rest
            && better.rested >= worse.rested;
        if !is_freer {
            return None;
        }
        // The most by which the other's unpaid time can come to exceed its own.
        let (now, starts_later) = (self.time(node), better.on > worse.on);
        let mut loss = worse.rests.lead_over(&better.rests, now - UNPAID.0);
        if starts_later && better.on + UNPAID.0 > now {
            loss += better.on + UNPAID.0 - now.max(worse.on + UNPAID.0) + SHORT_REST;
        }
        let may_miss_centre = better.centred_from == NEVER && starts_later && better.on + CENTRE.0 > now;
        if may_miss_centre || better.centred_from > worse.centred_from.max(now) {
            loss = loss.max(CENTRE.1 - UNPAID.1);
        }
        let lead = worse.present - better.present - loss.min(MOST_UNPAID);
        (lead >= 0).then(|| surcharge(worse.present - worse.rests.all.min(MOST_UNPAID)).min(Cost((2 * lead).into())))
    }

    fn layers(&self) -> usize {
        2 * LEVELS
    }

    #[inline]
    fn most_work(&self) -> Seconds {
        MOST_WORK
    }

    #[inline]
    fn relax(&self, duty: &Progress, node: Node) -> RelaxedState {
        let unpaid = duty.rests.all.min(MOST_UNPAID);
        let layer = (unpaid / SHORT_REST) as usize + LEVELS * usize::from(duty.has_full_rest);
        RelaxedState { layer, origin: self.time(node) - duty.present + unpaid }
    }

    #[inline]
    fn follow(&self, layer: usize, gap: &Gap) -> Option<(usize, Seconds)> {
        Some(match gap.idle {
            SPLIT.. => (layer, gap.idle),
            ..SHORT_REST => (layer, 0),
            _ => {
                let level = layer % LEVELS;
                let unpaid = gap.idle.min(MOST_UNPAID - level as Seconds * SHORT_REST);
                let has_full_rest = layer >= LEVELS || gap.idle >= FULL_REST;
                (level + (unpaid / SHORT_REST) as usize + LEVELS * usize::from(has_full_rest), unpaid)
            }
        })
    }

    #[inline]
    fn close_relaxed(&self, layer: usize, node: Node, work: Seconds) -> Option<Cost> {
        let work = work + self.sign_off(node);
        // Without a full rest, nothing is unpaid after all.
        let is_feasible =
            if layer < LEVELS { work + (layer as Seconds * SHORT_REST) < REST_DUE } else { work <= MOST_WORK };
        is_feasible.then(|| surcharge(work))
    }
}

impl DutyRules for Austrian {
    fn tasks(&self) -> &Tasks {
        &self.tasks
    }

    fn first_cost(&self, node: Node) -> Option<Seconds> {
        self.begin(node).map(|duty| 2 * GUARANTEE + duty.present)
    }

    fn last_cost(&self, node: Node) -> Option<Seconds> {
        Some(self.sign_off(node))
    }

    #[inline]
    fn change_cost(&self, tail: Node, head: Node) -> Option<Seconds> {
        let (first, second, gap) = (self.tasks.span(tail), self.tasks.span(head), self.connection(tail, head));
        let change = if gap.changes_bus && first.to == second.from { self.rules.change[first.to as usize] } else { 0 };
        let penalties =
            CHANGE_PENALTY * Seconds::from(gap.changes_bus) + SPLIT_PENALTY * Seconds::from(gap.idle >= SPLIT);
        (gap.idle >= change && second.end - first.start <= MOST_SPREAD)
            .then(|| second.end - first.end + gap.ride + penalties)
    }

    fn kind_and_rank(&self, gap: &Gap) -> (usize, Seconds) {
        let kind = [FULL_REST, UNPAID.1, SPLIT].into_iter().filter(|&least| gap.idle >= least).count();
        (kind, gap.idle + 2 * gap.ride + CHANGE_PENALTY * Seconds::from(gap.changes_bus))
    }

    fn least_costs(&self) -> (Seconds, f64) {
        (2 * GUARANTEE, 3.0)
    }

    fn step(&self) -> Seconds {
        MINUTE
    }
}
