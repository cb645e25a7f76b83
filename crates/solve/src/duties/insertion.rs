//! Judging an insertion into a duty. A duty that is still too short has a violation, which more trips can repair.

use base::{Cost, Node, Time};

use super::DutyType;
use crate::search::{BestInsertion, Evaluation, Insertion, Route, Violation};

/// This many seconds of idling beside a trip count as one tick of cost. That only breaks ties.
const IDLING_A_TICK: i64 = 16;

#[derive(Clone, Copy, Debug)]
struct Piece {
    start: Time,
    /// The unbroken driving that ends with this trip, and that which starts with it.
    stint_up_to: Time,
    stint_from: Time,
}

#[derive(Debug, Default)]
pub struct Pieces {
    pieces: Vec<Piece>,
    driving: Time,
    end: Time,
}

impl DutyType {
    fn evaluate_span(&self, span: Time) -> Option<Evaluation> {
        let (cost, short) = (Cost((self.limits.charge + span).0), Cost((self.limits.least_span - span).0.max(0)));
        let (cost, time) = if self.rules.pays_minimum { (cost + short, Cost::ZERO) } else { (cost, short) };
        (span <= self.limits.most_span).then_some(Evaluation {
            cost,
            violation: Violation { time, ..Violation::NONE },
            overhead: 0,
        })
    }
}

impl Insertion for DutyType {
    type Cache = Pieces;
    type Placement = usize;

    fn evaluate(&self, items: &[Node], cache: &mut Pieces) -> Option<Evaluation> {
        cache.pieces.clear();
        cache.driving = Time::ZERO;
        let (mut stint, mut previous) = (Time::ZERO, None);
        for trip in items.iter().map(|&node| self.trip(node)) {
            if previous.is_some_and(|previous| self.rests_between(previous, trip)) {
                stint = Time::ZERO;
            }
            stint += trip.duration();
            if stint > self.limits.stint || previous.is_some_and(|previous| !self.connects(previous, trip)) {
                return None;
            }
            cache.pieces.push(Piece { start: trip.start, stint_up_to: stint, stint_from: trip.duration() });
            cache.driving += trip.duration();
            (cache.end, previous) = (trip.end, Some(trip));
        }
        for at in (1..items.len()).rev() {
            if !self.rests_between(self.trip(items[at - 1]), self.trip(items[at])) {
                let onward = cache.pieces[at].stint_from;
                cache.pieces[at - 1].stint_from += onward;
            }
        }
        let within = cache.driving <= self.limits.driving && items.len() <= self.limits.trips;
        self.evaluate_span(cache.end - cache.pieces.first()?.start).filter(|_| within)
    }

    #[inline]
    fn cheapest_insertion(&self, duty: &Route<Pieces>, item: Node, best: &mut BestInsertion) -> Option<usize> {
        let (trip, Pieces { pieces, driving, end }) = (self.trip(item), &duty.cache);
        best.work += 8;
        let span = trip.end.max(*end) - trip.start.min(pieces.first()?.start);
        let price = self.evaluate_span(span)?.price(best.penalties) - duty.evaluation.price(best.penalties);
        if price > best.price || *driving + trip.duration() > self.limits.driving || pieces.len() >= self.limits.trips {
            return None;
        }
        best.work += 20;
        let position = pieces.partition_point(|piece| piece.start < trip.start);
        let (mut stint, mut least_idle) = (trip.duration(), self.limits.most_span);
        if let Some(before) = position.checked_sub(1) {
            let other = Some(self.trip(duty.items[before])).filter(|other| self.connects(other, trip))?;
            stint += if self.rests_between(other, trip) { Time::ZERO } else { pieces[before].stint_up_to };
            least_idle = trip.start - other.end;
        }
        if let Some(after) = pieces.get(position) {
            let other = Some(self.trip(duty.items[position])).filter(|other| self.connects(trip, other))?;
            stint += if self.rests_between(trip, other) { Time::ZERO } else { after.stint_from };
            least_idle = least_idle.min(other.start - trip.end);
        }
        // Among equal prices, the snug fit leaves the most room for other trips.
        (stint <= self.limits.stint && best.improve(price + Cost(least_idle.0 / IDLING_A_TICK))).then_some(position)
    }

    fn insert(&self, items: &mut Vec<Node>, item: Node, position: usize) {
        items.insert(position, item);
    }

    fn fixed_cost(&self) -> Cost {
        Cost(self.limits.charge.0)
    }
}
