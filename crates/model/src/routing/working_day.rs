//! A driver's breaks and pay.

use base::{Cost, Time};

use super::loads::Loads;
use super::windows::Window;

/// The ways of giving each of a vehicle's breaks one of its windows.
pub const MOST_BREAK_CHOICES: usize = 64;
/// On one vehicle's list, and on one leg.
pub const MOST_BREAKS: usize = 100;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Break {
    pub length: Time,
    /// When it may start. There is at least one, and they are in order.
    pub windows: Vec<Window>,
    /// It can be taken only with no more than this aboard.
    pub most_load: Loads,
}

impl Break {
    /// With any load.
    pub fn new(length: Time, windows: Vec<Window>) -> Self {
        Self { length, windows, most_load: Loads::UNLIMITED }
    }
}

/// A break may interrupt driving or waiting, but not service.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Breaks {
    #[default]
    None,
    InWindows {
        /// In the order in which they are taken.
        breaks: Vec<Break>,
        /// Whether a break may lie before the route begins, or after it ends.
        may_be_off_duty: bool,
    },
    /// No more than `work` of driving and service without a break of `length`.
    AfterWork { work: Time, length: Time },
}

impl Breaks {
    pub fn in_windows(&self) -> &[Break] {
        if let Self::InWindows { breaks, .. } = self { breaks } else { &[] }
    }

    pub fn may_be_off_duty(&self) -> bool {
        matches!(self, Self::InWindows { may_be_off_duty: true, .. })
    }
}

/// Rates are ticks of cost for a tick of time.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Wage {
    /// From the beginning of a route to its end.
    pub rate: f64,
    /// What comes on top of that, past a duration.
    pub overtime: Option<(Time, f64)>,
    /// What comes on top of it while driving.
    pub driving_rate: f64,
    /// The same for setup and service at stops.
    pub service_rate: f64,
    /// A shorter route is paid as if it took this long.
    pub guaranteed: Time,
    /// Ticks of cost for the square of a route's duration. It makes two even days cheaper than a long and a short one.
    /// With single precision, it is the same again after it has been stated in the user's units.
    pub long_day_rate: f32,
}

impl Wage {
    pub fn of_duration(self, duration: Time) -> Cost {
        let overtime = self.overtime.map(|(after, extra)| at_rate(extra, (duration - after).max(Time::ZERO)));
        let usual =
            at_rate(self.rate, self.guaranteed) + at_rate(self.rate, (duration - self.guaranteed).max(Time::ZERO));
        usual + overtime.unwrap_or_default() + self.of_long_day(duration)
    }

    /// The part of that which only makes days even.
    #[inline]
    pub fn of_long_day(self, duration: Time) -> Cost {
        at_rate(f64::from(self.long_day_rate) * duration.0 as f64, duration)
    }

    #[inline]
    pub fn of_service(self, service: Time) -> Cost {
        at_rate(self.service_rate, service)
    }

    #[inline]
    pub fn of_leg(self, travel: Time) -> Cost {
        at_rate(self.driving_rate, travel)
    }

    pub fn depends_on_duration(self) -> bool {
        self.rate > 0.0 || self.overtime.is_some() || self.long_day_rate > 0.0
    }

    /// No tick of a route is paid more.
    pub fn highest_rate(self) -> f64 {
        self.rate + self.driving_rate + self.service_rate + self.overtime.map_or(0.0, |(_, extra)| extra)
    }
}

#[inline]
fn at_rate(rate: f64, time: Time) -> Cost {
    Cost((rate * time.0 as f64 + 0.5) as i64)
}
