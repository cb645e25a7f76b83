//! The cells of a table of vehicles on pay, breaks and reloads.

use base::Time;
use model::error::quoted;
use model::notation::clock;
use model::routing::{Break, Breaks, Reload, UNLIMITED, VehicleType, Wage, Window, ticks_down, ticks_up};

use super::super::spelling::says_yes_or_no;
use super::cells::Cells;
use super::headers::Field;
use crate::assembly::hourly;

const LONGEST_USUAL_WORK: f64 = 10.0 * 60.0;

/// In minutes, and money an hour. What is blank is `None`.
#[derive(Clone, Debug, Default)]
pub struct WorkingDay {
    hourly_cost: Option<f64>,
    /// After how long, and at what cost.
    overtime: Option<(f64, f64)>,
    break_length: Option<f64>,
    /// All of the break lies within it.
    break_window: Option<[Option<f64>; 2]>,
    break_after: Option<f64>,
    /// Whether it may, and for how long if that is said.
    reload: Option<(bool, Option<f64>)>,
}

/// The order of [`WorkingDay::shown`].
pub const FIELDS: [Field; 7] = [
    Field::HourlyCost,
    Field::OvertimeAfter,
    Field::OvertimeCost,
    Field::Break,
    Field::BreakWindow,
    Field::BreakAfter,
    Field::Reload,
];

impl Cells<'_> {
    /// A plain number is minutes here, however small.
    fn minutes(&self, cell: &str, header: &str) -> Result<f64, String> {
        self.duration(cell, header)
            .or_else(|cause| self.number(cell).ok().filter(|it| *it == 0.0 || *it >= 5.0).ok_or(cause))
    }

    /// A length of work, which a late clock time is hardly meant for.
    pub(super) fn work(&self, cell: &str, header: &str) -> Result<f64, String> {
        let minutes = self.duration(cell, header)?;
        let advice =
            || format!("{} may be a time of day, and must be a duration; write {} h", quoted(cell), minutes / 60.0);
        if cell.contains(':') && minutes > LONGEST_USUAL_WORK { Err(advice()) } else { Ok(minutes) }
    }

    pub(super) fn working_day(&mut self) -> WorkingDay {
        let [hourly, after, overtime, length, window, due, reload] =
            FIELDS.map(|it| self.table.places(it).first().copied());
        let faults = self.faults.len();
        let pause = self.value(length, |this, cell, header| match this.span(cell, header) {
            Ok(times @ [Some(from), Some(to)]) if from < to => Ok((to - from, Some(times))),
            _ => Ok((this.minutes(cell, header)?, None)),
        });
        let ends = [Field::BreakOpens, Field::BreakCloses]
            .map(|it| self.value(self.table.places(it).first().copied(), Self::moment));
        let ends = Some(ends).filter(|ends| *ends != [None; 2]);
        let pause = pause.or(ends.and_then(|[from, to]| Some((to? - from?, None))));
        let overtime_parts = (self.value(after, Self::work), self.value(overtime, Self::money));
        let day = WorkingDay {
            hourly_cost: self.value(hourly, Self::money),
            overtime: overtime_parts.0.zip(overtime_parts.1),
            break_length: pause.map(|it| it.0).filter(|&length| length > 0.0),
            break_window: self.value(window, Self::span).or(ends).or(pause.and_then(|it| it.1)),
            break_after: self.value(due, Self::work),
            reload: self.value(reload, |this, cell, header| match says_yes_or_no(cell) {
                Some(may) => Ok((may, None)),
                None => this
                    .minutes(cell, header)
                    .map(|time| (true, Some(time)))
                    .map_err(|_| format!("{} is neither yes, no, nor a time such as 20 min", quoted(cell))),
            }),
        };
        let fault = match (day.break_length, day.break_window, day.break_after) {
            _ if self.faults.len() > faults => None,
            _ if overtime_parts.0.is_some() != overtime_parts.1.is_some() => {
                Some((overtime, "overtime needs both its cost and when it begins"))
            }
            _ if day.overtime.is_some_and(|it| it.1 < day.hourly_cost.unwrap_or_default()) => {
                Some((overtime, "an hour of overtime costs less than another; give its whole cost, not the supplement"))
            }
            (None, None, None) => None,
            (None, ..) => Some((length, "say how long the break is")),
            (_, None, None) => {
                Some((length, "say within which window the break lies, or after how much work it is due"))
            }
            (_, Some(_), Some(_)) => Some((due, "a break can have a window or be due after work, but not both")),
            (Some(length), Some([Some(from), Some(to)]), _) if to - from < length => {
                Some((window, "the break does not fit into its window"))
            }
            (_, _, Some(0.0)) => Some((due, "the work before a break must be above 0")),
            _ => None,
        };
        fault.into_iter().for_each(|(place, cause)| self.fail(place, cause.to_owned()));
        day
    }
}

impl WorkingDay {
    /// `usual` with these rules. `unit` is the ticks in a minute.
    pub fn over(&self, usual: VehicleType, unit: i64) -> VehicleType {
        let [up, down] = [ticks_up, ticks_down].map(|round| move |minutes: f64| Time(round(minutes, unit)));
        let rate = self.hourly_cost.map_or(usual.wage.rate, |cost| hourly(cost, unit));
        let breaks = match (self.break_length.map(up), self.break_window, self.break_after) {
            (Some(length), Some([from, to]), _) => {
                let earliest = up(from.unwrap_or_default());
                let window =
                    Window { earliest, latest: to.map_or(Time(UNLIMITED), |to| (down(to) - length).max(earliest)) };
                Breaks::InWindows { breaks: vec![Break { length, windows: vec![window] }], may_be_off_duty: true }
            }
            (Some(length), _, Some(work)) => Breaks::AfterWork { work: down(work), length },
            _ => Breaks::None,
        };
        let reload = |(may, time): (bool, Option<f64>)| may.then(|| Reload { depots: Vec::new(), time: time.map(up) });
        VehicleType {
            wage: Wage {
                rate,
                overtime: self.overtime.map(|(after, cost)| (down(after), (hourly(cost, unit) - rate).max(0.0))),
                ..usual.wage
            },
            breaks,
            reload: self.reload.map_or(usual.reload.clone(), reload),
            ..usual
        }
    }

    /// As cells that read back the same.
    pub fn shown(&self, has_clock: bool) -> [Option<String>; FIELDS.len()] {
        let minutes = |length: f64| {
            if length >= 60.0 && length % 30.0 == 0.0 {
                format!("{} h", length / 60.0)
            } else {
                format!("{length} min")
            }
        };
        let moment =
            |time: Option<f64>| time.map(|it| if has_clock { clock(it) } else { it.to_string() }).unwrap_or_default();
        [
            self.hourly_cost.map(|cost| cost.to_string()),
            self.overtime.map(|(after, _)| minutes(after)),
            self.overtime.map(|(_, cost)| cost.to_string()),
            self.break_length.map(minutes),
            self.break_window.map(|ends| ends.map(moment).join("-")),
            self.break_after.map(minutes),
            self.reload.map(|(may, time)| time.map_or_else(|| if may { "yes" } else { "no" }.to_owned(), minutes)),
        ]
    }
}
