//! What a table of vehicles says on pay, breaks and reloads.

use base::Time;
use model::error::Fault;
use model::routing::{Break, Breaks, Reload, RouteLimit, UNLIMITED, VehicleType, Wage, Window, ticks_down, ticks_up};

use super::super::columns::{FleetField, Site};
use super::super::spelling::is_nothing;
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

/// The fields for the length and the window of each break.
const BREAKS: [[FleetField; 2]; 2] =
    [[FleetField::Break, FleetField::BreakWindow], [FleetField::SecondBreak, FleetField::SecondBreakWindow]];

type Span = [Option<f64>; 2];

fn is_too_short(window: Span, length: f64) -> bool {
    matches!(window, [Some(from), Some(to)] if to - from < length)
}

impl Cells<'_> {
    /// Leaves a break as its length and its window, whichever cells gave them, and returns those. `ends` are in columns of their own.
    fn join_break(
        &self,
        values: &mut Values,
        fields: [FleetField; 2],
        ends: Option<Span>,
    ) -> (Option<f64>, Option<Span>) {
        let pause = values.remove(&fields[0]);
        let hours = values
            .get(&FleetField::Hours)
            .and_then(|hours| hours.window())
            .filter(|_| self.context.has_clock && !self.context.is_stored);
        let in_shift = |window| within_night(window, hours.unwrap_or_default());
        let (ends, times) = (ends.map(in_shift), pause.and_then(Value::window).map(in_shift));
        let length = pause.and_then(Value::figure).or_else(|| times.or(ends).and_then(|[from, to]| Some(to? - from?)));
        let length = length.filter(|&length| length > 0.0);
        let window = values.get(&fields[1]).and_then(|it| it.window()).map(in_shift).or(ends).or(times);
        values.extend(length.map(|length| (fields[0], Value::Figure(length))));
        values.extend(window.map(|window| (fields[1], Value::Window(window))));
        (length, window)
    }

    /// Leaves each break as its length with a window or the work before it, and refuses half of a rule.
    pub(super) fn join_working_day(&mut self, values: &mut Values) {
        use FleetField::*;
        let ends = [BreakOpens, BreakCloses].map(|field| values.remove(&field).and_then(Value::figure));
        let (length, window) = self.join_break(values, BREAKS[0], Some(ends).filter(|ends| *ends != [None; 2]));
        let second = self.join_break(values, BREAKS[1], None);
        let has_tip = self.all(Place(Site::Tip)).any(|cell| !is_nothing(cell));

        let figure = |field: FleetField| values.get(&field).and_then(|value| value.figure());
        let (field, cause) = match (length, window, figure(BreakAfter)) {
            _ if !self.faults.is_empty() => return,
            _ if figure(OvertimeAfter).is_some() != figure(OvertimeCost).is_some() => {
                (OvertimeCost, "overtime needs both its cost and when it begins")
            }
            _ if figure(OvertimeCost).is_some_and(|cost| cost < figure(HourlyCost).unwrap_or_default()) => {
                (OvertimeCost, "an hour of overtime costs less than another; give its whole cost, not the supplement")
            }
            _ if has_tip && values.get(&Reload) == Some(&Value::Answer(false)) => {
                (Reload, "a vehicle with a tip goes on from there; for a single load, give it \"Most trips\"")
            }
            _ if second.0.is_some() != second.1.is_some() => {
                (SecondBreak, "a second break needs its length and its window")
            }
            _ if second.0.zip(second.1).is_some_and(|(length, window)| is_too_short(window, length)) => {
                (SecondBreakWindow, "the break does not fit into its window")
            }
            (_, _, Some(_)) if second.0.is_some() => {
                (SecondBreak, "a break after work comes as often as it is due, and goes with no second one")
            }
            (None, None, None) => return,
            (None, ..) => (Break, "say how long the break is"),
            (_, None, None) => (Break, "say within which window the break lies, or after how much work it is due"),
            (_, Some(_), Some(_)) => (BreakAfter, "a break can have a window or be due after work, but not both"),
            (Some(length), Some(window), _) if is_too_short(window, length) => {
                (BreakWindow, "the break does not fit into its window")
            }
            (_, _, Some(0.0)) => (BreakAfter, "the work before a break must be above 0"),
            _ => return,
        };
        self.fail(field, Fault::general(cause));
    }
}

impl Vehicle {
    /// `usual` with this row's pay, breaks and reloads. `tip` is a depot, and `unit` the ticks in a minute.
    pub(super) fn working_day_over(&self, usual: VehicleType, tip: Option<usize>, unit: i64) -> VehicleType {
        let [up, down] = [ticks_up, ticks_down].map(|round| move |minutes: f64| Time(round(minutes, unit)));
        let rate = self.figure(FleetField::HourlyCost).map_or(usual.wage.rate, |cost| hourly(cost, unit));
        let overtime = self.figure(FleetField::OvertimeAfter).zip(self.figure(FleetField::OvertimeCost));
        let overtime = overtime.map(|(after, cost)| (down(after), (hourly(cost, unit) - rate).max(0.0)));
        let (length, work) = (self.figure(FleetField::Break).map(up), self.figure(FleetField::BreakAfter));
        let in_window = |[length, window]: [FleetField; 2]| {
            let (length, [from, to]) = (up(self.figure(length)?), self.window(window)?);
            let earliest = up(from.unwrap_or_default());
            let latest = to.map_or(Time(UNLIMITED), |to| (down(to) - length).max(earliest));
            Some(Break::new(length, vec![Window { earliest, latest }]))
        };
        let mut in_windows: Vec<Break> = BREAKS.into_iter().filter_map(in_window).collect();
        in_windows.sort_by_key(|pause| (pause.windows[0].earliest, pause.windows[0].latest));
        let breaks = match length.zip(work) {
            _ if !in_windows.is_empty() => Breaks::InWindows { breaks: in_windows, may_be_off_duty: true },
            Some((length, work)) => Breaks::AfterWork { work: down(work), length },
            None => Breaks::None,
        };
        let reload = match self.values.get(&FleetField::Reload) {
            None => usual.reload.clone().or((usual.limits[RouteLimit::Trips] > Some(1)).then(Reload::default)),
            Some(Value::Answer(false)) => None,
            Some(value) => Some(Reload { time: value.figure().map(up), ..Reload::default() }),
        };
        let at_tip =
            tip.map(|tip| Reload { depots: vec![tip], ends_empty: true, ..reload.clone().unwrap_or_default() });
        VehicleType {
            wage: Wage {
                rate,
                overtime,
                guaranteed: self.figure(FleetField::Guarantee).map(up).unwrap_or_default(),
                ..usual.wage
            },
            breaks,
            reload: at_tip.or(reload),
            ..usual
        }
    }
}
