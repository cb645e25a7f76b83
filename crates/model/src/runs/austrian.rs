//! The rules of TU Wien's bus driver scheduling benchmark, which follow an Austrian collective agreement, and their checker.

use base::Cost;

use super::instance::{MINUTE, RunCut, Seconds, Task, minutes, shown};
use crate::duties::Duty;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub const MOST_SPREAD: Seconds = 840 * MINUTE;
pub const MOST_DRIVING: Seconds = 540 * MINUTE;
pub const MOST_STINT: Seconds = 240 * MINUTE;
pub const MOST_WORK: Seconds = 600 * MINUTE;
pub const GUARANTEE: Seconds = 390 * MINUTE;
/// One gap of the first length ends a stint, or two of the second, or three of the third.
pub const STINT_BREAKS: [Seconds; 3] = [30 * MINUTE, 20 * MINUTE, 15 * MINUTE];
pub const SPLIT: Seconds = 180 * MINUTE;
pub const MOST_SPLITS: usize = 2;
pub const SHORT_REST: Seconds = 15 * MINUTE;
pub const FULL_REST: Seconds = 30 * MINUTE;
/// From this much work a full rest is due, and some rest must have begun by then.
pub const REST_DUE: Seconds = 360 * MINUTE;
/// Past the first, rests must add up to the second.
pub const LONG_DAY: (Seconds, Seconds) = (540 * MINUTE, 45 * MINUTE);
/// Rests are unpaid only this far from the duty's ends, and up to so much. A full one in the centre raises that.
pub const UNPAID: (Seconds, Seconds) = (120 * MINUTE, 60 * MINUTE);
pub const CENTRE: (Seconds, Seconds) = (180 * MINUTE, 90 * MINUTE);
pub const CHANGE_PENALTY: Seconds = 30 * MINUTE;
pub const SPLIT_PENALTY: Seconds = 180 * MINUTE;

/// What the file gives for each place.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct AustrianRules {
    pub sign_on: Vec<Seconds>,
    pub sign_off: Vec<Seconds>,
    /// The time that a change of bus takes there.
    pub change: Vec<Seconds>,
}

impl AustrianRules {
    pub(super) fn walk(&self, cut: &RunCut, legs: &[&Task], faults: &mut Vec<String>) -> (Cost, Duty) {
        let (first, last) = (legs[0], legs[legs.len() - 1]);
        let (on, off) = (first.start - self.sign_on[first.from], last.end + self.sign_off[last.to]);
        let mut duty = Duty { signs_on: minutes(on), signs_off: minutes(off), pieces: vec![0], ..Duty::default() };
        let (mut rests, mut rides, mut split_time, mut rests_early) = (Vec::new(), 0, 0, false);
        let (mut stint, mut longest_stint, mut gaps) = (i64::from(first.driving()), i64::from(first.driving()), [0; 3]);
        for (at, pair) in legs.windows(2).enumerate() {
            let (before, leg) = (pair[0], pair[1]);
            let (gap, ride) = ((leg.start - before.end).max(0), cut.travel[before.to][leg.from]);
            let change = if before.block != leg.block && before.to == leg.from { self.change[leg.from] } else { 0 };
            faults.extend(cut.missed_connection([before, leg], ride, change));
            duty.pieces.extend((before.block != leg.block).then_some(at + 1));
            gaps.iter_mut().zip(STINT_BREAKS).for_each(|(count, least)| *count += usize::from(gap >= least));
            if gaps[0] == 1 || gaps[1] == 2 || gaps[2] == 3 {
                (stint, gaps) = (0, [0; 3]);
            }
            stint += i64::from(leg.driving());
            longest_stint = longest_stint.max(stint);
            let (ride, idle) = (ride.min(gap), gap - ride.min(gap));
            rides += i64::from(ride);
            duty.transfers.extend((ride > 0).then(|| (minutes(leg.start - ride), minutes(leg.start))));
            if idle >= SPLIT {
                split_time += i64::from(idle);
                duty.splits.push((minutes(before.end), minutes(before.end + idle)));
            } else if idle >= SHORT_REST {
                rests_early |= i64::from(before.end - on) - split_time <= REST_DUE.into();
                rests.push((before.end, before.end + idle));
            }
        }
        let within = |margin: Seconds| rests.iter().map(move |&(a, b)| b.min(off - margin) - a.max(on + margin));
        let is_rested = rests_early && rests.iter().any(|(a, b)| b - a >= FULL_REST);
        let most_unpaid = if within(CENTRE.0).any(|part| part >= FULL_REST) { CENTRE.1 } else { UNPAID.1 };
        let unpaid: Seconds = within(UNPAID.0).filter(|&part| part >= SHORT_REST).sum();
        let (unpaid, rested) =
            if is_rested { (unpaid.min(most_unpaid), rests.iter().map(|(a, b)| b - a).sum()) } else { (0, 0) };
        let spread = i64::from(off - on).max(0);
        let work = (spread - split_time - i64::from(unpaid)).max(0);

        let driving = legs.iter().map(|leg| i64::from(leg.driving())).sum();
        let lengths = [
            ("spread", spread, MOST_SPREAD),
            ("driving", driving, MOST_DRIVING),
            ("driving without a break", longest_stint, MOST_STINT),
            ("work", work, MOST_WORK),
        ];
        for (what, length, most) in lengths.into_iter().filter(|it| it.1 > it.2.into()) {
            faults.push(format!("it has {} min of {what}, and the most is {}", length / 60, shown(most)));
        }
        if work >= REST_DUE.into() && !is_rested {
            faults
                .push(format!("it has {} min of work, and lacks a rest of 30 min, or any within six hours", work / 60));
        } else if work > LONG_DAY.0.into() && rested < LONG_DAY.1 {
            faults.push(format!("it has {} min of work and {} of rest, and needs 45", work / 60, shown(rested)));
        }
        if duty.splits.len() > MOST_SPLITS {
            faults.push(format!("it has {} splits, and the most is {MOST_SPLITS}", duty.splits.len()));
        }
        let paid = work.max(GUARANTEE.into());
        let penalties = (duty.pieces.len() as i64 - 1) * i64::from(CHANGE_PENALTY)
            + duty.splits.len() as i64 * i64::from(SPLIT_PENALTY);
        let breaks = rests.into_iter().map(|(a, b)| (minutes(a), minutes(b))).collect();
        (
            Cost(2 * paid + spread + rides + penalties),
            Duty { breaks, work: work as f64 / 60.0, paid: paid as f64 / 60.0, ..duty },
        )
    }
}
