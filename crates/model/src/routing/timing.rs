//! The ways in which a route can be timed: which window each stop gets, and on which legs the breaks lie.

use base::{Cost, Time};

use super::loads::Loads;
use super::stop::Stop;
use super::ticks::UNLIMITED;
use super::traffic::Drive;
use super::windows::Window;
use super::working_day::{Break, Breaks};

/// Later than any moment of a route.
pub(super) const NEVER: Time = Time(i64::MAX / 2);

/// A stop or a depot on the route. The last has no stop where the route ends with its last service.
#[derive(Clone, Copy)]
pub(super) struct Call<'a> {
    pub stop: Option<&'a Stop>,
    /// From the call before, and what is aboard on that leg, where a break depends on it.
    pub travel: Drive<'a>,
    pub aboard: Loads,
    /// When it can start, beside its own windows: by the vehicle's hours, the release of goods, or what is done already.
    pub limits: Window,
    /// With any setup.
    pub service: Time,
}

impl Call<'_> {
    /// Those that a vehicle which is ready at `time` can still use, each with the time that was promised for its end.
    fn windows_from(&self, time: Time) -> impl Iterator<Item = (Window, Time)> {
        let (stop, always) = (self.stop, Window { earliest: Time::ZERO, latest: NEVER });
        let allowed = self.stop.and_then(|stop| stop.lateness).map_or(Time::ZERO, |it| it.allowed);
        let (earliest, latest) = (time.max(self.limits.earliest), self.limits.latest);
        let usable = move |it: Window| {
            let promised = if it.latest.0 < UNLIMITED { it.latest - allowed } else { it.latest };
            let window = Window { earliest: it.earliest.max(earliest), latest: it.latest.min(latest) };
            (window.earliest <= window.latest).then_some((window, promised))
        };
        let count = 1 + stop.map_or(0, |stop| stop.gaps.len());
        (0..count).filter_map(move |at| usable(stop.map_or(Some(always), |stop| stop.window(at))?))
    }

    /// How long after its last chance `time` is, if at all.
    fn overdue(&self, time: Time) -> Option<Time> {
        Some(time - self.stop?.windows().last()?.latest.min(self.limits.latest)).filter(|&overdue| overdue > Time::ZERO)
    }

    /// The next window, or else the moment itself.
    pub fn next_chance(&self, time: Time) -> Window {
        let late = time.max(self.limits.earliest).max(self.stop.map_or(Time::ZERO, |stop| stop.opens));
        self.windows_from(time).next().map_or(Window { earliest: late, latest: late }, |it| it.0)
    }
}

/// One way to get to the start of a call. Without traffic, begun at `b`, it gets there at the later of `starts` and `b + busy`.
#[derive(Clone, Copy, Default)]
pub(super) struct Way {
    pub starts: Time,
    busy: Time,
    latest_begin: Time,
    /// How many of the breaks with windows lie behind it.
    pub taken: usize,
    /// Since the last break.
    pub work: Time,
    /// The breaks on the last leg that were a choice, and the time of all on it.
    pub chosen: usize,
    pub rest: Time,
    /// The latest start of this call that makes it no later than it must be.
    pub due: Time,
    pub previous: usize,
    /// What its lateness costs, where that is allowed.
    pub late_cost: Cost,
    /// At how many calls it was later than is allowed, and by how much in all.
    pub overdue: (usize, Time),
    /// How many of its breaks lie between two stops, and not at one.
    pub on_the_road: usize,
}

impl Way {
    fn is_as_good_as(&self, other: &Self) -> bool {
        self.taken == other.taken
            && self.starts <= other.starts
            && self.busy <= other.busy
            && self.latest_begin >= other.latest_begin
            && self.work <= other.work
            && self.late_cost <= other.late_cost
            && self.overdue <= other.overdue
            && self.on_the_road <= other.on_the_road
    }

    pub fn begins(&self) -> Time {
        self.latest_begin.min(self.starts - self.busy)
    }
}

/// What a search for ways must find.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Aim {
    /// The cost of the best valid way.
    Cost,
    /// Of those that cost this, one that has its breaks at stops.
    Tidy,
    /// The same among all ways, also those that are later than is allowed.
    AnyWay,
}

/// The ways to all calls so far. Those to the latest begin at `frontier`.
pub(super) struct Ways {
    pub all: Vec<Way>,
    pub frontier: usize,
    aim: Aim,
}

impl Ways {
    /// `way` is ready for the call at its `starts`. A route never sets out later only to be late.
    fn arrive(&mut self, call: &Call, way: Way) {
        if self.aim == Aim::AnyWay {
            let window = call.next_chance(way.starts);
            let overdue =
                call.overdue(window.earliest).map_or(way.overdue, |late| (way.overdue.0 + 1, way.overdue.1 + late));
            return self.start(call, Way { overdue, ..way }, (window, window.latest));
        }
        for window in call.windows_from(way.starts) {
            self.start(call, way, window);
        }
    }

    /// Keeps the way into one window, with the time that was promised for its end, unless another is as good.
    #[inline]
    fn start(&mut self, call: &Call, way: Way, (window, promised): (Window, Time)) {
        let (due, lateness) =
            (window.latest.min(promised.max(window.earliest)), call.stop.and_then(|stop| stop.lateness));
        let late_cost = way.late_cost + lateness.map_or(Cost::ZERO, |it| it.cost_of(window.earliest - promised));
        let way =
            Way { starts: window.earliest, due, latest_begin: way.latest_begin.min(due - way.busy), late_cost, ..way };
        if self.frontier == self.all.len() {
            self.all.push(way);
        } else if !self.all[self.frontier..].iter().any(|other| other.is_as_good_as(&way)) {
            self.all.extract_if(self.frontier.., |other| way.is_as_good_as(other)).for_each(drop);
            self.all.push(way);
        }
    }

    /// `way` leaves at its `starts`, and that moment settles how long the leg takes.
    fn drive(&mut self, way: Way, call: &Call, rule: &Breaks) {
        let travel = call.travel.time(way.starts);
        let after =
            |rest: Time| Way { starts: way.starts + travel + rest, busy: way.busy + travel + rest, rest, ..way };
        match rule {
            Breaks::None => self.arrive(call, after(Time::ZERO)),
            &Breaks::AfterWork { work: most, length } => {
                let due = (((way.work + travel).0 - 1).max(0) / most.0) as usize;
                let (work, rest) = (way.work + travel - most * due, length * due);
                let on_the_road = way.on_the_road + if self.aim == Aim::Cost { 0 } else { due };
                if work + call.service.min(most) <= most {
                    self.arrive(call, Way { work, on_the_road, ..after(rest) });
                }
                self.arrive(call, Way { work: Time::ZERO, chosen: 1, on_the_road, ..after(rest + length) });
            }
            Breaks::InWindows { breaks, .. } => {
                self.drive_with_breaks(after(Time::ZERO), (call, travel), breaks, way.starts);
            }
        }
    }

    /// `way` would arrive at its `starts` without more breaks, of which the next can begin at `free`. The driving fills
    /// whatever time there is before and between them.
    fn drive_with_breaks(&mut self, way: Way, (call, travel): (&Call, Time), breaks: &[Break], free: Time) {
        self.arrive(call, Way { starts: way.starts.max(free), ..way });
        let Some(next) = breaks.get(way.taken).filter(|next| call.aboard.fits(next.most_load)) else { return };
        for window in next.windows.iter().filter(|window| window.latest >= free) {
            let is_on_the_road = self.aim != Aim::Cost && free < window.earliest && window.latest < way.starts;
            let rested = Way {
                starts: way.starts + next.length,
                busy: way.busy + next.length,
                latest_begin: way.latest_begin.min(window.latest - (way.busy - travel)),
                taken: way.taken + 1,
                chosen: way.chosen + 1,
                rest: way.rest + next.length,
                on_the_road: way.on_the_road + usize::from(is_on_the_road),
                ..way
            };
            self.drive_with_breaks(rested, (call, travel), breaks, free.max(window.earliest) + next.length);
        }
    }

    /// `None` if every way is too late somewhere, and the aim does not allow that.
    pub fn find(calls: &[Call], rule: &Breaks, aim: Aim) -> Option<Self> {
        let mut ways = Self { all: Vec::with_capacity(3 * calls.len()), frontier: 0, aim };
        let before_work = if rule.may_be_off_duty() { rule.in_windows() } else { &[] };
        let ends = before_work.iter().scan(Time::ZERO, |free, next| {
            *free = first_chance(next, *free)?.earliest + next.length;
            Some(*free)
        });
        for (taken, starts) in [Time::ZERO].into_iter().chain(ends).enumerate() {
            ways.arrive(&calls[0], Way { starts, taken, latest_begin: NEVER, ..Way::default() });
        }
        for leg in calls.windows(2) {
            let earlier = ways.frontier..ways.all.len();
            ways.frontier = earlier.end;
            for previous in earlier {
                let (way, service) = (ways.all[previous], leg[0].service);
                let work =
                    if let &Breaks::AfterWork { work: most, .. } = rule { service.min(most) } else { Time::ZERO };
                let (starts, busy, work) = (way.starts + service, way.busy + service, way.work + work);
                ways.drive(Way { starts, busy, work, chosen: 0, previous, ..way }, &leg[1], rule);
            }
            (ways.frontier < ways.all.len()).then_some(())?;
        }
        Some(ways)
    }
}

pub(super) fn first_chance(pause: &Break, free: Time) -> Option<Window> {
    let window = pause.windows.iter().find(|window| window.latest >= free)?;
    Some(Window { earliest: window.earliest.max(free), ..*window })
}
