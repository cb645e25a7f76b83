//! Which services run on which days.

use std::collections::{BTreeMap, BTreeSet};

use jiff::ToSpan;
use jiff::civil::Date;

use super::files::Files;
use model::error::{Fault, InputError, quoted};

/// The busiest day is sought among this many days, from the first.
const DAYS_COMPARED: usize = 400;

#[derive(PartialEq)]
struct Period {
    /// From Monday.
    weekdays: [bool; 7],
    first: Date,
    last: Date,
}

#[derive(Default)]
struct Service {
    period: Option<Period>,
    /// Whether it runs on a day, whatever its period says.
    exceptions: BTreeMap<Date, bool>,
    /// How many trips it has.
    trips: usize,
}

impl Service {
    fn runs_on(&self, day: Date) -> bool {
        let usually = |period: &Period| {
            (period.first..=period.last).contains(&day)
                && period.weekdays[day.weekday().to_monday_zero_offset() as usize]
        };
        self.exceptions.get(&day).copied().unwrap_or_else(|| self.period.as_ref().is_some_and(usually))
    }

    fn added_days(&self) -> impl Iterator<Item = Date> {
        self.exceptions.iter().filter(|(_, runs)| **runs).map(|(&day, _)| day)
    }
}

pub struct Calendar(BTreeMap<String, Service>);

/// Takes `20240131` as well as `2024-01-31`.
pub fn date(text: &str) -> Result<Date, String> {
    let is_short = text.len() <= "2024-01-31".len();
    text.parse().ok().filter(|_| is_short).ok_or_else(|| format!("{} is no date such as 2024-01-31", quoted(text)))
}

fn one_of(text: &str, [yes, no]: [&str; 2]) -> Result<bool, String> {
    if text == yes || text == no { Ok(text == yes) } else { Err(format!("{} is neither {yes} nor {no}", quoted(text))) }
}

impl Calendar {
    pub fn read(files: &mut Files) -> Result<Self, InputError> {
        let (mut periods, mut repeats) = (BTreeMap::new(), 0);
        if files.has("calendar.txt") {
            let columns = [
                "service_id",
                "start_date",
                "end_date",
                "monday",
                "tuesday",
                "wednesday",
                "thursday",
                "friday",
                "saturday",
                "sunday",
            ];
            files.each_row("calendar.txt", columns, |[id, first, last, days @ ..]| {
                id.expect_room(periods.len())?;
                let mut period = Period { weekdays: [false; 7], first: first.parse(date)?, last: last.parse(date)? };
                for (runs, day) in period.weekdays.iter_mut().zip(days) {
                    *runs = day.parse(|text| one_of(text, ["1", "0"]))?;
                }
                if period.last < period.first {
                    return Err(last.fault("the service ends before it starts"));
                }
                id.add_once(&mut periods, period, &mut repeats)
            })?;
        }
        files.note_repeats("calendar.txt", repeats);
        let service = |(id, period): (String, Period)| (id, Service { period: Some(period), ..Service::default() });
        let mut services: BTreeMap<String, Service> = periods.into_iter().map(service).collect();
        if files.has("calendar_dates.txt") {
            files.each_row("calendar_dates.txt", ["service_id", "date", "exception_type"], |[id, day, kind]| {
                id.expect_room(services.len())?;
                let runs = kind.parse(|text| one_of(text, ["1", "2"]))?;
                match services.entry(id.text().into_owned()).or_default().exceptions.insert(day.parse(date)?, runs) {
                    Some(before) if before != runs => {
                        Err(day.fault("the service is both added and removed on this day"))
                    }
                    _ => Ok(()),
                }
            })?;
        }
        Ok(Self(services))
    }

    /// Counts trips toward the busiest day, and says whether they run on `day`. `None` for an unknown service.
    pub fn count(&mut self, service: &str, trips: usize, day: Option<Date>) -> Option<bool> {
        let service = self.0.get_mut(service)?;
        service.trips = service.trips.saturating_add(trips);
        Some(day.is_some_and(|day| service.runs_on(day)))
    }

    /// The first day, the last, and the earliest of those with the most trips.
    pub fn landmarks(&self) -> Result<[Date; 3], Fault> {
        let used: Vec<&Service> = self.0.values().filter(|service| service.trips > 0).collect();
        let periods = || used.iter().filter_map(|service| service.period.as_ref());
        let added = || used.iter().flat_map(|service| service.added_days());
        // Each service gets two weeks, and a week more for each exception, which may be a holiday.
        let first_weeks = used.iter().flat_map(|service| {
            let days = service
                .period
                .iter()
                .flat_map(|period| period.first.series(1.day()).take_while(|&day| day <= period.last));
            days.filter(|day| service.exceptions.get(day) != Some(&false))
                .take((14 + 7 * service.exceptions.len()).min(DAYS_COMPARED))
        });
        let days: BTreeSet<Date> = first_weeks.chain(added()).collect();
        let trips_on = |&day: &Date| {
            used.iter().filter(|service| service.runs_on(day)).map(|service| service.trips as u64).sum::<u64>()
        };
        let busiest =
            days.iter().copied().take(DAYS_COMPARED).rev().max_by_key(trips_on).filter(|day| trips_on(day) > 0);
        let last = periods().map(|period| period.last).chain(added()).max();
        match (periods().map(|period| period.first).chain(added()).min(), last, busiest) {
            (Some(first), Some(last), Some(busiest)) => Ok([first, last, busiest]),
            _ => Err(Fault::general("by calendar.txt and calendar_dates.txt, no trip of the feed runs on any day")),
        }
    }
}
