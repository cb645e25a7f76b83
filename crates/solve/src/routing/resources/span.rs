//! A lower bound on a route's duration, with its limits and its pay. It is exact without breaks and further windows.

use base::{Cost, Time};
use model::routing::{Breaks, VehicleType, Wage, Window};

/// The one break that labels place. Its windows are taken as one.
#[derive(Clone, Copy, Debug)]
pub struct Pause {
    pub length: i64,
    /// By direction, when it can start.
    pub starts: [(i64, i64); 2],
    pub may_be_off_duty: bool,
}

impl Pause {
    /// The longest.
    pub fn of(breaks: &Breaks, day: Window) -> Option<Self> {
        let pause = breaks.in_windows().iter().max_by_key(|pause| pause.length)?;
        let (earliest, latest) = (pause.windows.first()?.earliest, pause.windows.iter().map(|it| it.latest).max()?);
        let starts = [
            (earliest - day.earliest, latest - day.earliest),
            (day.latest - latest - pause.length, day.latest - earliest - pause.length),
        ];
        let starts = starts.map(|(earliest, latest)| (earliest.0, latest.0));
        Some(Self { length: pause.length.0, starts, may_be_off_duty: breaks.may_be_off_duty() })
    }
}

/// The breaks that a route must hold.
#[derive(Clone, Copy, Debug)]
enum Rest {
    Always(i64),
    /// If it can lie neither before the route nor after it.
    IfSpanned(Pause),
    AfterWork {
        work: i64,
        length: i64,
    },
}

#[derive(Clone, Debug)]
pub struct Duration {
    /// With and without waiting.
    pub most: i64,
    pub most_busy: i64,
    wage: Wage,
    rest: Rest,
}

/// What is known of a whole route.
#[derive(Clone, Copy)]
pub struct Span {
    pub busy: i64,
    pub latest_begin: i64,
    pub earliest_end: i64,
}

impl Duration {
    /// `None` where nothing depends on it.
    pub fn of(vehicle: &VehicleType, day: Window) -> Option<Self> {
        let horizon = (day.latest - day.earliest).0;
        let [most, most_busy] = [vehicle.max_duration, vehicle.max_work].map(|it| it.map_or(horizon, |it| it.0));
        let rest = match (&vehicle.breaks, Pause::of(&vehicle.breaks, day)) {
            (Breaks::AfterWork { work, length }, _) => Rest::AfterWork { work: work.0, length: length.0 },
            (_, Some(pause)) if pause.may_be_off_duty => Rest::IfSpanned(pause),
            (breaks, _) => Rest::Always(breaks.in_windows().iter().map(|pause| pause.length.0).sum()),
        };
        let matters = most.min(most_busy) < horizon
            || vehicle.wage.depends_on_duration()
            || matches!(rest, Rest::AfterWork { .. });
        matters.then_some(Self { most: most.min(horizon), most_busy, wage: vehicle.wage, rest })
    }

    #[inline]
    pub fn is_paid(&self) -> bool {
        self.wage.depends_on_duration()
    }

    /// Whether it is only a limit, on a route without breaks.
    #[inline]
    pub fn is_plain(&self) -> bool {
        !self.is_paid() && matches!(self.rest, Rest::Always(0))
    }

    #[inline]
    fn least(&self, Span { busy, latest_begin, earliest_end }: Span) -> i64 {
        let rest = match self.rest {
            Rest::Always(length) => length,
            Rest::IfSpanned(Pause { length, starts: [(earliest, latest), _], .. }) => {
                if latest_begin < earliest + length && earliest_end > latest { length } else { 0 }
            }
            Rest::AfterWork { work, length } => length.saturating_mul((busy - 1).max(0) / work),
        };
        busy.saturating_add(rest).max(earliest_end - latest_begin)
    }

    #[inline]
    pub fn allows(&self, span: Span) -> bool {
        span.busy <= self.most_busy && self.least(span) <= self.most
    }

    /// The pay for waiting, breaks and overtime. That for travel and service is on the arcs.
    #[inline]
    pub fn surcharge(&self, span: Span) -> Cost {
        let on_arcs = Cost((self.wage.rate * span.busy as f64) as i64 + 2);
        (self.wage.of_duration(Time(self.least(span))) - on_arcs).max(Cost::ZERO)
    }
}
