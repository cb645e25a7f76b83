//! One type of duty under an agency's rules.
//!
//! Its relaxed state has the pieces, and the splits' length in classes. It overlooks breaks, driving and the longest piece.

use std::sync::Arc;

use base::{Cost, Node};
use labeling::{Chronological, RelaxedState};
use model::runs::{DutyType, MINUTE, NO_WAY, RunCut, Seconds, WorkRules};

use super::DutyRules;
use super::break_clock::{Clock, ClockRule};
use super::tasks::Tasks;

/// The number of classes into which splits are grouped by length.
const SPLIT_CLASSES: usize = 10;
/// From this wait on, an arc is a break to the core network.
const LONG_WAIT: Seconds = 30 * MINUTE;

fn seconds(minutes: u32) -> Seconds {
    minutes as Seconds * MINUTE
}

/// Some driving, after a layover that may be a break and after standing that is none.
#[derive(Clone, Copy, Debug, Default)]
struct Stretch {
    layover: Seconds,
    standing: Seconds,
    driving: Seconds,
}

/// What all types share.
struct Common {
    tasks: Arc<Tasks>,
    rules: WorkRules,
    /// That of driving, and that of work.
    clocks: [ClockRule; 2],
    /// By node.
    stretches: Vec<Vec<Stretch>>,
    /// By node, the time from sign-on to its start, and from its end to sign-off.
    margins: Vec<[Seconds; 2]>,
    has_facilities: Vec<bool>,
    allows_breaks_first: bool,
}

#[derive(Clone)]
pub struct TypedDuties {
    common: Arc<Common>,
    own: Arc<DutyType>,
    /// Those of splits, with one for none.
    classes: usize,
    class_width: Seconds,
}

#[derive(Clone, Copy, Debug)]
pub struct Change {
    stays_aboard: bool,
    is_split: bool,
    may_be_break: bool,
    /// Whether the wait comes before the travel.
    waits_first: bool,
    travel: Seconds,
    wait: Seconds,
    /// The most of the wait that is no work.
    unpaid: Seconds,
    classes: u8,
}

#[derive(Clone, Copy, Debug)]
pub struct Progress {
    on: Seconds,
    work: Seconds,
    /// Beside splits.
    unpaid: Seconds,
    /// Each of these two is capped by the work that is left.
    driving_left: Seconds,
    piece_left: Seconds,
    clocks: [Clock; 2],
    pieces: u8,
    splits: u8,
}

impl TypedDuties {
    pub fn all(cut: &RunCut, rules: &WorkRules, tasks: &Arc<Tasks>) -> Vec<Self> {
        let (clocks, garage) = (rules.clocks().map(ClockRule::of), cut.garage.unwrap_or_default());
        let stretches = cut.tasks.iter().map(|task| {
            let mut stretches = vec![Stretch::default()];
            for movement in &task.movements {
                let (length, last) = (movement.end - movement.start, stretches.len() - 1);
                let may_count = |clock: &ClockRule| clock.layovers_count && length >= clock.shortest;
                match movement.activity.is_driving() {
                    true => stretches[last].driving += length,
                    false if cut.places[movement.from].has_facilities && clocks.iter().any(may_count) => {
                        stretches.push(Stretch { layover: length, ..Stretch::default() });
                    }
                    false => stretches[last].standing += length,
                }
            }
            stretches
        });
        let margins = cut.tasks.iter().map(|task| {
            [
                seconds(rules.sign_on) + cut.travel[garage][task.from],
                cut.travel[task.to][garage] + seconds(rules.sign_off),
            ]
        });
        let common = Arc::new(Common {
            tasks: Arc::clone(tasks),
            rules: rules.clone(),
            stretches: [Vec::new()].into_iter().chain(stretches).collect(),
            margins: [[0; 2]].into_iter().chain(margins).collect(),
            has_facilities: cut.places.iter().map(|place| place.has_facilities).collect(),
            allows_breaks_first: cut.allows_breaks_first,
            clocks,
        });
        let of_type = |own: &DutyType| Self {
            common: Arc::clone(&common),
            own: Arc::new(own.clone()),
            classes: if own.max_splits == 0 { 1 } else { 1 + SPLIT_CLASSES },
            // Longer splits than this are rare, and all in the last class.
            class_width: (seconds(own.max_spread) / 2 / SPLIT_CLASSES as Seconds).max(1),
        };
        rules.types.iter().map(of_type).collect()
    }

    /// `is_first` after sign-on and after a split, where a layover before any driving is no break.
    #[inline]
    fn drive(&self, mut duty: Progress, node: Node, is_first: bool) -> Option<Progress> {
        let (span, own) = (self.common.tasks.span(node), &*self.own);
        duty.work += span.end - span.start;
        duty.piece_left -= span.end - span.start;
        let work_left = (seconds(own.max_work) - duty.work).min(self.deadline(duty.on) - span.end);
        if work_left < 0 || duty.piece_left < 0 {
            return None;
        }
        let mut has_begun = !is_first || self.common.allows_breaks_first;
        for stretch in &self.common.stretches[node] {
            self.pause(&mut duty.clocks, stretch.layover, |clock| clock.layovers_count && has_begun)?;
            has_begun |= stretch.driving > 0;
            duty.clocks[0].run(stretch.driving)?;
            duty.clocks[1].run(stretch.driving + stretch.standing)?;
            duty.driving_left -= stretch.driving;
        }
        (duty.driving_left, duty.piece_left) = (duty.driving_left.min(work_left), duty.piece_left.min(work_left));
        duty.clocks[0].limit(duty.driving_left);
        duty.clocks[1].limit(work_left + seconds(own.max_unpaid) - duty.unpaid);
        (duty.driving_left >= 0).then_some(duty)
    }

    #[inline]
    fn pause(&self, clocks: &mut [Clock; 2], length: Seconds, may_count: impl Fn(&ClockRule) -> bool) -> Option<()> {
        let [_, is_rest] = [0, 1]
            .map(|at| may_count(&self.common.clocks[at]) && self.common.clocks[at].pause(&mut clocks[at], length));
        clocks[1].run(if is_rest { 0 } else { length })
    }

    #[inline]
    fn deadline(&self, on: Seconds) -> Seconds {
        (on + seconds(self.own.max_spread)).min(self.own.latest_end.map_or(NO_WAY, seconds))
    }

    #[inline]
    fn longest_piece(&self) -> Seconds {
        self.own.max_piece.map_or(NO_WAY, seconds)
    }

    /// What is paid past the guarantee.
    #[inline]
    fn surcharge(&self, work: Seconds, spread: Seconds) -> Option<Cost> {
        let own = &*self.own;
        let past = |time: Seconds, limit: u32| i64::from((time - seconds(limit)).max(0));
        let overtime = past(work, own.overtime_after) * i64::from(own.overtime_percent) / 100;
        let premium = past(spread, own.spread_premium_after) * i64::from(own.spread_premium_percent) / 100;
        (work <= seconds(own.max_work) && spread <= seconds(own.max_spread))
            .then_some(Cost(past(work, own.guarantee) + overtime + premium))
    }

    /// The first piece has no split before it, and so one layer.
    #[inline]
    fn layer(&self, pieces: usize, class: usize) -> usize {
        if pieces == 1 { 0 } else { 1 + (pieces - 2) * self.classes + class }
    }

    #[inline]
    fn pieces_and_class(&self, layer: usize) -> (usize, usize) {
        match layer {
            0 => (1, 0),
            _ if self.classes == 1 => (layer + 1, 0),
            _ => (2 + (layer - 1) / (1 + SPLIT_CLASSES), (layer - 1) % (1 + SPLIT_CLASSES)),
        }
    }

    /// The class of a split, from 1. Splits of class `c` last at least `split_from + (c - 1) * class_width`.
    #[inline]
    fn class_of(&self, split: Seconds) -> usize {
        (1 + ((split - seconds(self.common.rules.split_from)) / self.class_width) as usize).min(SPLIT_CLASSES)
    }
}

impl Chronological for TypedDuties {
    type State = Progress;
    type Connection = Change;

    fn order(&self) -> &[Node] {
        &self.common.tasks.order
    }

    #[inline]
    fn time(&self, node: Node) -> Seconds {
        self.common.tasks.span(node).end
    }

    #[inline]
    fn connection(&self, tail: Node, head: Node) -> Change {
        let Common { tasks, rules, has_facilities, .. } = &*self.common;
        let (first, second) = (tasks.span(tail), tasks.span(head));
        let stays_aboard = first.block == second.block && first.end == second.start;
        let travel = tasks.travel(first.to, second.from);
        let wait = second.start - first.end - travel;
        let is_split = wait >= seconds(rules.split_from);
        let [here, there] = [first.to, second.from].map(|place| has_facilities[place as usize]);
        let unpaid = match wait {
            _ if is_split => wait,
            _ if wait >= seconds(rules.unpaid_from) => wait.min(seconds(self.own.max_unpaid)),
            _ => 0,
        };
        let classes = if is_split { self.class_of(wait) as u8 } else { 0 };
        Change {
            stays_aboard,
            is_split,
            may_be_break: here || there,
            waits_first: here && !there,
            travel,
            wait,
            unpaid,
            classes,
        }
    }

    fn begin(&self, node: Node) -> Option<Progress> {
        let (Common { tasks, rules, clocks, margins, .. }, own) = (&*self.common, &*self.own);
        let (work, mut clocks) = (margins[node][0], clocks.each_ref().map(ClockRule::fresh));
        let on = tasks.span(node).start - work;
        let is_in_hours = own.earliest_start.is_none_or(|it| on >= seconds(it))
            && own.latest_start.is_none_or(|it| on <= seconds(it));
        clocks[1].run(work).filter(|()| is_in_hours)?;
        let (driving_left, piece_left) = (seconds(rules.max_driving), self.longest_piece());
        self.drive(Progress { on, work, unpaid: 0, driving_left, piece_left, clocks, pieces: 1, splits: 0 }, node, true)
    }

    #[inline]
    fn extend(&self, duty: &Progress, change: &Change, head: Node) -> Option<Progress> {
        let (mut duty, own) = (*duty, &*self.own);
        if change.stays_aboard {
            return self.drive(duty, head, false);
        }
        (duty.pieces, duty.splits) = (duty.pieces + 1, duty.splits + u8::from(change.is_split));
        if u32::from(duty.pieces) > own.max_pieces || u32::from(duty.splits) > own.max_splits {
            return None;
        }
        (duty.piece_left, duty.work) = (self.longest_piece(), duty.work + change.travel);
        if change.is_split {
            duty.clocks[1].run(change.travel)?;
            duty.clocks = self.common.clocks.each_ref().map(ClockRule::fresh);
            return self.drive(duty, head, true);
        }
        let unpaid = change.unpaid.min(seconds(own.max_unpaid) - duty.unpaid);
        (duty.unpaid, duty.work) = (duty.unpaid + unpaid, duty.work + change.wait - unpaid);
        let (before, after) = if change.waits_first { (0, change.travel) } else { (change.travel, 0) };
        duty.clocks[1].run(before)?;
        self.pause(&mut duty.clocks, change.wait, |_| change.may_be_break)?;
        duty.clocks[1].run(after)?;
        self.drive(duty, head, false)
    }

    fn close(&self, duty: &Progress, node: Node) -> Option<Cost> {
        let (margin, mut clock) = (self.common.margins[node][1], duty.clocks[1]);
        let off = self.time(node) + margin;
        clock
            .run(margin)
            .filter(|()| off <= self.deadline(duty.on) && (duty.splits > 0) == (self.own.max_splits > 0))?;
        self.surcharge(duty.work + margin, off - duty.on)
    }

    #[inline]
    fn advantage(&self, better: &Progress, worse: &Progress, _: Node) -> Option<Cost> {
        let is_freer = better.on >= worse.on
            && better.work <= worse.work
            && better.pieces <= worse.pieces
            && (better.splits == worse.splits || (1..worse.splits).contains(&better.splits))
            && better.unpaid <= worse.unpaid
            && better.driving_left >= worse.driving_left
            && better.piece_left >= worse.piece_left
            && better.clocks[0].dominates(worse.clocks[0])
            && better.clocks[1].dominates(worse.clocks[1]);
        let paid = |duty: &Progress| duty.work.max(seconds(self.own.guarantee));
        is_freer.then(|| Cost((paid(worse) - paid(better)).into()))
    }

    fn layers(&self) -> usize {
        1 + (self.own.max_pieces as usize - 1) * self.classes
    }

    #[inline]
    fn most_work(&self) -> Seconds {
        seconds(self.own.max_work)
    }

    #[inline]
    fn relax(&self, duty: &Progress, node: Node) -> RelaxedState {
        let origin = self.time(node) - duty.work;
        let class = if duty.splits > 0 { self.class_of(origin - duty.on) } else { 0 };
        RelaxedState { layer: self.layer(duty.pieces.into(), class), origin }
    }

    #[inline]
    fn follow(&self, layer: usize, change: &Change) -> Option<(usize, Seconds)> {
        if change.stays_aboard {
            return Some((layer, 0));
        }
        let (pieces, class) = self.pieces_and_class(layer);
        let has_room =
            pieces < self.own.max_pieces as usize && (!change.is_split || u32::from(class > 0) < self.own.max_splits);
        let class =
            (class + usize::from(change.classes) - usize::from(class > 0 && change.is_split)).min(SPLIT_CLASSES);
        has_room.then(|| (self.layer(pieces + 1, class), change.unpaid))
    }

    #[inline]
    fn close_relaxed(&self, layer: usize, node: Node, work: Seconds) -> Option<Cost> {
        let (work, (_, class)) = (work + self.common.margins[node][1], self.pieces_and_class(layer));
        let splits = if class > 0 {
            seconds(self.common.rules.split_from) + (class as Seconds - 1) * self.class_width
        } else {
            0
        };
        self.surcharge(work, work + splits).filter(|_| (class > 0) == (self.own.max_splits > 0))
    }
}

impl DutyRules for TypedDuties {
    fn tasks(&self) -> &Tasks {
        &self.common.tasks
    }

    fn first_cost(&self, node: Node) -> Option<Seconds> {
        self.begin(node).map(|_| self.least_costs().0)
    }

    fn last_cost(&self, node: Node) -> Option<Seconds> {
        let off = self.time(node) + self.common.margins[node][1];
        (off <= self.own.latest_end.map_or(NO_WAY / 2, seconds)).then_some(0)
    }

    #[inline]
    fn change_cost(&self, tail: Node, head: Node) -> Option<Seconds> {
        let (first, second, own) = (self.tasks().span(tail), self.tasks().span(head), &*self.own);
        if second.start < first.end
            || second.end - first.start > seconds(own.max_spread)
            || first.operator != second.operator
        {
            return None;
        }
        let (change, rules) = (self.connection(tail, head), &self.common.rules);
        match change.is_split {
            _ if change.stays_aboard => Some(0),
            _ if own.max_pieces == 1 || change.wait < seconds(rules.change_buffer) => None,
            false => Some(seconds(rules.change_penalty)),
            true => (own.max_splits > 0).then(|| {
                seconds(rules.change_penalty + own.split_penalty) + change.wait * own.split_pay_percent as Seconds / 100
            }),
        }
    }

    fn kind_and_rank(&self, change: &Change) -> (usize, Seconds) {
        match change.is_split {
            // The shortest splits are no better than others, so some of every length are wanted.
            true => (3, change.travel + change.wait % (97 * MINUTE)),
            false => {
                (usize::from(!change.stays_aboard) + usize::from(change.wait >= LONG_WAIT), change.travel + change.wait)
            }
        }
    }

    fn least_costs(&self) -> (Seconds, f64) {
        let own = &*self.own;
        (
            seconds(own.fixed_cost + own.guarantee),
            f64::from(own.fixed_cost + own.max_work.max(own.guarantee)) / f64::from(own.max_work),
        )
    }

    fn step(&self) -> Seconds {
        let resolution = self.tasks().resolution();
        let of_premium =
            |percent: u32| Some(resolution * percent as Seconds).filter(|it| it % 100 == 0).map_or(1, |it| it / 100);
        [self.own.overtime_percent, self.own.spread_premium_percent]
            .map(of_premium)
            .into_iter()
            .fold(resolution, num_integer::gcd)
    }
}
