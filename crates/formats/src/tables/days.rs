//! Plans for several dates. Times count from the first one's midnight, and each date has the whole fleet anew.

use base::Time;
use model::error::{Fault, quoted};
use model::notation::MINUTE;
use model::routing::{Breaks, Fleet, Stop, UNLIMITED, VehicleType};

use super::columns::Column;
use super::dates::{Dates, MOST_DAYS};
use super::entry::Entry;
use super::findings::Findings;
use super::table::Table;
use super::time_units::DAY;
use super::times::Moment;
use super::windows::Window;
use crate::ReadOptions;

/// The dates on which some stop can be served.
pub struct Days {
    /// From the first.
    numbers: Vec<usize>,
    /// Every date from the first to the last.
    pub dates: Vec<String>,
}

fn is_dated(window: &Window) -> bool {
    window.iter().flatten().any(|end| end.is_dated())
}

impl Table {
    /// The date of a plan for one day: the user's, that of the times, or the only one in a column of delivery dates.
    pub fn planned_day(&self, options: &ReadOptions) -> Result<Option<String>, Fault> {
        let is_day = |&at: &usize| self.profiles[at].is_day_of_service();
        let of_column = self.unread().find(is_day).map(|at| Dates::infer(self.rows.iter().map(|row| row.cell(at))));
        let Some(text) = &options.date else {
            let own = Some(self.dates).filter(|dates| !dates.all().is_empty());
            return Ok(own.or(of_column).filter(|it| it.is_certain() && it.days == 0).and_then(|it| it.all().pop()));
        };
        let given = Some(Dates::infer([&text[..]].into_iter())).filter(Dates::is_certain).and_then(|it| it.all().pop());
        let cause = match (given, self.dates.all()) {
            (Some(day), own) if own.iter().all(|own| *own == day) => return Ok(Some(day)),
            (Some(_), own) => format!("the table has its own dates, from {}; leave the date out", own[0]),
            (None, _) => format!("{} is no date, or could be two; write it as 2031-03-23", quoted(text)),
        };
        Err(Fault::asking("date", cause))
    }
}

impl Days {
    /// `None` for a plan of one day, or of one stretch of time. `has_hours` says whether the fleet has hours of its own.
    pub fn of(
        table: &Table,
        (depots, customers): (&[Entry], &[Entry]),
        has_hours: bool,
        findings: &mut Findings,
    ) -> Option<Self> {
        let (last, dates) = (table.dates.days, table.dates.all());
        let is_daily = |depot: &Entry| depot.window[1].is_some_and(|closes| closes.may_be_tomorrow);
        let repeats = table.has(Column::Date) || has_hours || depots.iter().all(is_daily);
        if last > 1 && !repeats {
            findings.warn(format!("The windows lie on {} days, and a route may run from one into the next.", last + 1));
        }
        (last > 0 && repeats).then_some(())?;
        if last >= MOST_DAYS {
            let cause = format!(
                "the dates run from {} to {}, and a plan is for at most {MOST_DAYS} days",
                dates[0], dates[last as usize]
            );
            findings.faults.push(Fault::asking("skip_rows", cause));
            return None;
        }
        let is_used = |&day: &usize| {
            let touches = |window: &Window| {
                let [opens, closes] = window.map(|end| end.map(|end| end.minutes / DAY - day as f64));
                is_dated(window) && opens.is_none_or(|it| it < 1.0) && closes.is_none_or(|it| it > 0.0)
            };
            customers.iter().any(|entry| entry.day == Some(day) || entry.windows().any(touches))
        };
        let numbers: Vec<usize> = (0..dates.len()).filter(is_used).collect();
        let source = table
            .place(Column::Date)
            .map(|at| format!(" To plan all for one day, ignore {}.", quoted(&table.column_name(at))));
        findings.note(format!(
            "The stops lie on {} dates, and each date has the whole fleet.{}",
            numbers.len(),
            source.unwrap_or_default()
        ));
        (!numbers.is_empty()).then_some(Self { numbers, dates })
    }

    /// Those that have the fleet, in the order of [`Days::repeat`].
    pub fn working_dates(&self) -> Vec<String> {
        self.numbers.iter().map(|&day| self.dates[day].clone()).collect()
    }

    /// Puts the times that have no date on the row's own, or else on every date.
    pub fn spread(&self, entry: &mut Entry) {
        let days = entry.day.as_ref().map_or(&self.numbers[..], std::slice::from_ref);
        let on = |day: usize, end: Moment| Moment { minutes: end.minutes + DAY * day as f64, ..end };
        let copies = |window: &Window| -> Vec<Window> {
            if is_dated(window) || (window.iter().all(Option::is_none) && entry.day.is_none()) {
                return vec![*window];
            }
            let ends = [window[0].unwrap_or(Moment::plain(0.0)), window[1].unwrap_or(Moment::plain(DAY))];
            days.iter().map(|&day| ends.map(|end| Some(on(day, end)))).collect()
        };
        let mut windows: Vec<Window> = entry.windows().flat_map(copies).collect();
        entry.release = entry.release.map(|release| if release.is_dated() { release } else { on(days[0], release) });
        (entry.window, entry.further_windows) = (windows.remove(0), windows);
    }

    /// `hours` are those of each depot on the first day, and `most` limits a fleet that lists no vehicles.
    pub fn repeat(&self, fleet: &mut Fleet, stops: &mut [Stop], hours: &[Window], most: Option<usize>) {
        let minutes = |minutes: f64| Time((minutes * MINUTE as f64) as i64);
        let on = |vehicle: &VehicleType, day: usize| {
            let (shift, mut own, date) = (minutes(DAY) * day, vehicle.clone(), &self.dates[day]);
            let of_depot = |depot: usize, side: usize| {
                hours[depot][side].filter(|end| !end.is_dated()).map(|end| minutes(end.minutes))
            };
            let closes =
                Some(own.closes).filter(|closes| closes.0 < UNLIMITED).or(own.end.and_then(|end| of_depot(end, 1)));
            own.opens = own.opens.max(of_depot(own.start, 0).unwrap_or_default()) + shift;
            own.closes = (closes.unwrap_or(minutes(DAY)) + shift).max(own.opens);
            own.latest_start = own.latest_start.map(|latest| (latest + shift).max(own.opens));
            if let Breaks::InWindows { breaks, .. } = &mut own.breaks {
                for window in breaks.iter_mut().flat_map(|pause| &mut pause.windows) {
                    (window.earliest, window.latest) =
                        (window.earliest + shift, (window.latest + shift).min(Time(UNLIMITED)));
                }
            }
            match &own.name[..] {
                "" => VehicleType { name: date.clone(), count: most, ..own },
                name => VehicleType { name: format!("{name}, {date}"), ..own },
            }
        };
        fleet.types =
            fleet.types.iter().flat_map(|vehicle| self.numbers.iter().map(move |&day| on(vehicle, day))).collect();
        let count = self.numbers.len();
        for allowed in stops
            .iter_mut()
            .flat_map(|stop| stop.vehicles.iter_mut().chain(stop.preference.iter_mut().map(|it| &mut it.vehicles)))
        {
            *allowed = allowed.iter().flat_map(|vehicle| vehicle * count..(vehicle + 1) * count).collect();
        }
    }
}
