//! What a table of vehicles says on pay, breaks and reloads.

use base::Time;
use model::error::Fault;
use model::routing::{Break, Breaks, Reload, RouteLimit, UNLIMITED, VehicleType, Wage, Window, ticks_down, ticks_up};

use super::super::columns::FleetField;
use super::super::time_units::DAY;
use super::super::values::Value;
use super::Vehicle;
use super::cells::{Cells, Values};
use crate::assembly::hourly;

/// A break's window, on the next morning where only that lies within a night's `hours`.
fn within_night(window: [Option<f64>; 2], hours: [Option<f64>; 2]) -> [Option<f64>; 2] {
    match (window, hours) {
        ([Some(from), Some(to)], [Some(opens), Some(closes)]) if closes > DAY && to <= opens && to + DAY <= closes => {
            [Some(if from <= to { from + DAY } else { from }), Some(to + DAY)]
        }
        _ => window,
    }
}

impl Cells<'_> {
    /// Leaves the break as its length with a window or the work before it, and refuses half of a rule.
    pub(super) fn join_working_day(&mut self, values: &mut Values) {
        use FleetField::*;
        let ends = [BreakOpens, BreakCloses].map(|field| values.remove(&field).and_then(Value::figure));
        let (ends, pause) = (Some(ends).filter(|ends| *ends != [None; 2]), values.remove(&Break));
        let hours = values
            .get(&Hours)
            .and_then(|hours| hours.window())
            .filter(|_| self.context.has_clock && !self.context.is_stored);
        let in_shift = |window| within_night(window, hours.unwrap_or_default());
        let (ends, times) = (ends.map(in_shift), pause.and_then(Value::window).map(in_shift));
        let length = pause.and_then(Value::figure).or_else(|| times.or(ends).and_then(|[from, to]| Some(to? - from?)));
        let length = length.filter(|&length| length > 0.0);
        let window = values.get(&BreakWindow).and_then(|it| it.window()).map(in_shift).or(ends).or(times);
        values.extend(length.map(|length| (Break, Value::Figure(length))));
        values.extend(window.map(|window| (BreakWindow, Value::Window(window))));

        let figure = |field: FleetField| values.get(&field).and_then(|value| value.figure());
        let (field, cause) = match (length, window, figure(BreakAfter)) {
            _ if !self.faults.is_empty() => return,
            _ if figure(OvertimeAfter).is_some() != figure(OvertimeCost).is_some() => {
                (OvertimeCost, "overtime needs both its cost and when it begins")
            }
            _ if figure(OvertimeCost).is_some_and(|cost| cost < figure(HourlyCost).unwrap_or_default()) => {
                (OvertimeCost, "an hour of overtime costs less than another; give its whole cost, not the supplement")
            }
            (None, None, None) => return,
            (None, ..) => (Break, "say how long the break is"),
            (_, None, None) => (Break, "say within which window the break lies, or after how much work it is due"),
            (_, Some(_), Some(_)) => (BreakAfter, "a break can have a window or be due after work, but not both"),
            (Some(length), Some([Some(from), Some(to)]), _) if to - from < length => {
                (BreakWindow, "the break does not fit into its window")
            }
            (_, _, Some(0.0)) => (BreakAfter, "the work before a break must be above 0"),
            _ => return,
        };
        self.fail(field, Fault::general(cause));
    }
}

impl Vehicle {
    /// `usual` with this row's pay, breaks and reloads. `unit` is the ticks in a minute.
    pub(super) fn working_day_over(&self, usual: VehicleType, unit: i64) -> VehicleType {
        let [up, down] = [ticks_up, ticks_down].map(|round| move |minutes: f64| Time(round(minutes, unit)));
        let rate = self.figure(FleetField::HourlyCost).map_or(usual.wage.rate, |cost| hourly(cost, unit));
        let overtime = self.figure(FleetField::OvertimeAfter).zip(self.figure(FleetField::OvertimeCost));
        let overtime = overtime.map(|(after, cost)| (down(after), (hourly(cost, unit) - rate).max(0.0)));
        let (length, work) = (self.figure(FleetField::Break).map(up), self.figure(FleetField::BreakAfter));
        let breaks = match (length, self.window(FleetField::BreakWindow), work) {
            (Some(length), Some([from, to]), _) => {
                let earliest = up(from.unwrap_or_default());
                let window =
                    Window { earliest, latest: to.map_or(Time(UNLIMITED), |to| (down(to) - length).max(earliest)) };
                Breaks::InWindows { breaks: vec![Break::new(length, vec![window])], may_be_off_duty: true }
            }
            (Some(length), _, Some(work)) => Breaks::AfterWork { work: down(work), length },
            _ => Breaks::None,
        };
        let reload = match self.values.get(&FleetField::Reload) {
            None => usual.reload.clone().or((usual.limits[RouteLimit::Trips] > Some(1)).then(Reload::default)),
            Some(Value::Answer(false)) => None,
            Some(value) => Some(Reload { time: value.figure().map(up), ..Reload::default() }),
        };
        VehicleType {
            wage: Wage {
                rate,
                overtime,
                guaranteed: self.figure(FleetField::Guarantee).map(up).unwrap_or_default(),
                ..usual.wage
            },
            breaks,
            reload,
            ..usual
        }
    }
}
