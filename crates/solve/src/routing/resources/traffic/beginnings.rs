//! How late a partial route can begin, as a function of when it must be at its last node.
//!
//! That function is piecewise linear (Lera-Romero, Miranda Bront and Soulignac). Where it has too many corners, a higher one
//! takes its place, so that no route is lost or overpriced.

use super::speeds::Road;

/// Each change of speed can add two corners for each leg. More make labels larger, and fewer make more routes too cheap.
const MOST_CORNERS: usize = 16;
/// Ticks that cover the errors of floating point.
pub const NOISE: f64 = 0.05;

#[derive(Clone, Copy, Debug, Default)]
struct Corner {
    reaches: f64,
    begins: f64,
}

/// The node cannot be reached before the first corner. After the last, the function is constant.
#[derive(Clone, Copy, Debug, Default)]
pub struct Beginnings {
    corners: [Corner; MOST_CORNERS],
    count: u8,
    /// Whether it lies above the true function.
    pub is_rough: bool,
}

/// The value on the line through two corners.
#[inline]
fn between(before: Corner, after: Corner, time: f64) -> f64 {
    before.begins + (after.begins - before.begins) * ((time - before.reaches) / (after.reaches - before.reaches))
}

impl Beginnings {
    /// At the terminal, where a route begins between these moments.
    pub fn within(earliest: f64, latest: f64) -> Self {
        let mut this = Self::single(earliest, earliest);
        this.push(Corner { reaches: latest, begins: latest });
        this
    }

    #[inline]
    pub fn single(reaches: f64, begins: f64) -> Self {
        let mut this = Self { count: 1, ..Self::default() };
        this.corners[0] = Corner { reaches, begins };
        this
    }

    #[inline]
    fn corners(&self) -> &[Corner] {
        &self.corners[..usize::from(self.count)]
    }

    #[inline]
    pub fn earliest(&self) -> f64 {
        self.corners[0].reaches
    }

    #[inline]
    pub fn latest_beginning(&self) -> f64 {
        self.corners[usize::from(self.count) - 1].begins
    }

    #[inline]
    fn at(&self, time: f64) -> f64 {
        match self.corners().iter().position(|corner| corner.reaches > time) {
            Some(0) => self.corners[0].begins,
            Some(next) => between(self.corners[next - 1], self.corners[next], time),
            None => self.latest_beginning(),
        }
    }

    #[inline]
    fn push(&mut self, corner: Corner) {
        let last = &mut self.corners[usize::from(self.count) - 1];
        if corner.reaches <= last.reaches + NOISE {
            last.begins = last.begins.max(corner.begins);
            return;
        }
        if usize::from(self.count) == MOST_CORNERS {
            self.drop_a_corner();
        }
        self.corners[usize::from(self.count)] = corner;
        self.count += 1;
    }

    /// Takes out the corner that is nearest to the line between its neighbours, and lifts that line above it.
    #[cold]
    fn drop_a_corner(&mut self) {
        let height = |at: usize| {
            self.corners[at].begins - between(self.corners[at - 1], self.corners[at + 1], self.corners[at].reaches)
        };
        let at = (1..MOST_CORNERS - 1).min_by(|&a, &b| height(a).abs().total_cmp(&height(b).abs())).unwrap_or(1);
        let height = height(at);
        self.is_rough |= height.abs() > NOISE;
        [at - 1, at + 1].into_iter().for_each(|neighbour| self.corners[neighbour].begins += height.max(0.0));
        self.corners.copy_within(at + 1.., at);
        self.count -= 1;
    }

    /// After the time that is spent before a road and after it, at a node with this window. `None` if that is missed.
    #[inline]
    pub fn beyond(&self, road: &Road, [before, after]: [f64; 2], (opens, closes): (f64, f64)) -> Option<Self> {
        let (first, last) = (self.earliest() + before, self.corners[usize::from(self.count) - 1].reaches + before);
        let earliest = Some(road.arrival(first) + after).filter(|&it| it <= closes + NOISE)?;
        let latest = if self.count == 1 { earliest } else { road.arrival(last) + after };
        if self.count == 1 || latest <= opens {
            let single = Self::single(earliest.max(opens).min(closes), self.latest_beginning());
            return Some(Self { is_rough: self.is_rough, ..single });
        }
        // The departures that neither wait at the node nor miss it.
        let from = if earliest < opens { road.departure(opens - after).max(first) } else { first };
        let until = if latest > closes { road.departure(closes - after).max(from).min(last) } else { last };
        let (earliest, latest) = (earliest.max(opens).min(closes), latest.min(closes));
        let mut next = Self { is_rough: self.is_rough, ..Self::single(earliest, self.at(from - before)) };

        // The function bends at its own corners, and where the speed changes just as the vehicle leaves or arrives.
        let mut own = self.corners().iter().map(|corner| corner.reaches + before).skip_while(|&it| it <= from);
        let mut leaving = road.changes(from);
        let arrivals = road.changes(earliest - after).take_while(|&change| change < latest - after);
        let mut arriving = arrivals.map(|change| road.departure(change));
        let or_never = |time: Option<f64>| time.unwrap_or(f64::INFINITY);
        let mut bends = [own.next(), leaving.next(), arriving.next()].map(or_never);
        loop {
            let leaves = bends[0].min(bends[1]).min(bends[2]);
            if leaves >= until {
                next.push(Corner { reaches: latest, begins: self.at(until - before) });
                return Some(next);
            }
            next.push(Corner { reaches: road.arrival(leaves) + after, begins: self.at(leaves - before) });
            match bends.map(|bend| bend == leaves) {
                [true, ..] => bends[0] = or_never(own.next()),
                [_, true, _] => bends[1] = or_never(leaving.next()),
                _ => bends[2] = or_never(arriving.next()),
            }
        }
    }

    /// The most by which `other` can begin later, at any time that it can reach the node. This must reach it no later.
    #[inline]
    pub fn lag_behind(&self, other: &Self) -> f64 {
        let at_others = other.corners().iter().map(|corner| corner.begins - self.at(corner.reaches));
        let own = self.corners().iter().filter(|corner| corner.reaches > other.earliest());
        at_others.chain(own.map(|corner| other.at(corner.reaches) - corner.begins)).fold(f64::NEG_INFINITY, f64::max)
    }

    /// The least duration of the route that this makes with one of the other direction, in a day of this length.
    #[inline]
    pub fn least_duration(&self, other: &Self, day: f64) -> f64 {
        let most = |one: &Self, other: &Self| {
            let last = day - other.earliest();
            let corners = one.corners().iter().take_while(|corner| corner.reaches < last);
            let sums = corners.map(|corner| corner.begins + other.at(day - corner.reaches));
            sums.fold(one.at(last) + other.corners[0].begins, f64::max)
        };
        day - most(self, other).max(most(other, self))
    }
}
