//! Judging an insertion into a duty. A duty that is still too short is flawed, not illegal.

use super::instance::Duties;
use crate::pricing::Node;
use crate::quantity::{Cost, Time};
use crate::search::{Appraisal, Insertion, Offer, Tour};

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

impl Duties {
    fn appraise_span(&self, span: Time) -> Option<Appraisal> {
        let (cost, short) = (Cost((self.limits.charge + span).0), Cost((self.limits.least_span - span).0.max(0)));
        let (cost, flaw) = if self.rules.pays_minimum { (cost + short, Cost::ZERO) } else { (cost, short) };
        (span <= self.limits.most_span).then_some(Appraisal { cost, flaw })
    }
}

impl Insertion for Duties {
    type Cache = Pieces;

    fn appraise(&self, items: &[Node], cache: &mut Pieces) -> Option<Appraisal> {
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
        self.appraise_span(cache.end - cache.pieces.first()?.start).filter(|_| within)
    }

    #[inline]
    fn cheapest_insertion(&self, tour: &Tour<Pieces>, item: Node, offer: &mut Offer) -> Option<usize> {
        let (trip, Pieces { pieces, driving, end }) = (self.trip(item), &tour.cache);
        offer.work += 8;
        let span = trip.end.max(*end) - trip.start.min(pieces.first()?.start);
        let price = self.appraise_span(span)?.price(offer.flaw_weight) - tour.appraisal.price(offer.flaw_weight);
        if price > offer.price || *driving + trip.duration() > self.limits.driving || pieces.len() >= self.limits.trips
        {
            return None;
        }
        offer.work += 20;
        let position = pieces.partition_point(|piece| piece.start < trip.start);
        let (mut stint, mut least_idle) = (trip.duration(), self.limits.most_span);
        if let Some(before) = position.checked_sub(1) {
            let other = Some(self.trip(tour.items[before])).filter(|other| self.connects(other, trip))?;
            stint += if self.rests_between(other, trip) { Time::ZERO } else { pieces[before].stint_up_to };
            least_idle = trip.start - other.end;
        }
        if let Some(after) = pieces.get(position) {
            let other = Some(self.trip(tour.items[position])).filter(|other| self.connects(trip, other))?;
            stint += if self.rests_between(trip, other) { Time::ZERO } else { after.stint_from };
            least_idle = least_idle.min(other.start - trip.end);
        }
        // Among equal prices, the snug fit leaves the most room for other trips.
        (stint <= self.limits.stint && offer.improve(price + Cost(least_idle.0 / 16))).then_some(position)
    }

    fn separation(&self, a: Node, b: Node) -> i64 {
        let (a, b) = (self.trip(a), self.trip(b));
        (a.start - b.start)
            .0
            .abs()
            .min((a.end - b.end).0.abs())
            .min((a.end - b.start).0.abs())
            .min((a.start - b.end).0.abs())
    }

    fn priorities(&self, item: Node) -> [i64; 3] {
        let trip = self.trip(item);
        [trip.duration().0, -trip.start.0, trip.end.0]
    }

    fn path_charge(&self) -> Cost {
        Cost(self.limits.charge.0)
    }
}
