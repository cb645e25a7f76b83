//! A row of a table of vehicles as it was understood, and the type of vehicle that it makes.

use base::{Cost, Time};
use model::routing::{RouteLimit, UNLIMITED, VehicleType, ticks, ticks_down, ticks_up};
use model::{Notation, rows};

use super::super::columns::FleetField;
use super::super::loads::in_ticks_down;
use super::super::time_units::DAY;
use super::super::units::kilometres_in;
use super::super::values::Value;
use super::super::weekdays::Weekdays;
use super::Bases;
use super::capacities::KINDS;
use super::cells::Values;

/// Its times are in minutes, and its capacities in the stops' units.
#[derive(Clone, Debug, Default)]
pub struct Vehicle {
    pub line: usize,
    pub name: String,
    /// Further words for it, such as its type.
    pub kinds: Vec<String>,
    pub skills: Vec<String>,
    /// `None` for any number.
    pub count: Option<usize>,
    pub start: String,
    /// Empty where it is the start; `None` at the last stop.
    pub end: Option<String>,
    /// Empty if it has none.
    pub tip: String,
    pub(super) values: Values,
}

impl Vehicle {
    pub fn figure(&self, field: FleetField) -> Option<f64> {
        self.values.get(&field)?.figure()
    }

    pub(super) fn window(&self, field: FleetField) -> Option<[Option<f64>; 2]> {
        self.values.get(&field)?.window()
    }

    pub(super) fn weekdays(&self) -> Weekdays {
        if let Some(&Value::Days(days)) = self.values.get(&FleetField::Days) { days } else { Weekdays::ALL }
    }

    pub fn hours(&self) -> [Option<f64>; 2] {
        self.window(FleetField::Hours).unwrap_or_default()
    }

    /// The same on the next morning, if its depot's `hours` run past midnight and its own end before those begin.
    pub fn following(mut self, hours: [Option<f64>; 2]) -> Self {
        let is_early = matches!((self.hours(), hours), ([_, Some(end)], [Some(opens), Some(closes)]) if end <= opens && closes > DAY);
        let times =
            [FleetField::Hours, FleetField::BreakWindow, FleetField::SecondBreakWindow, FleetField::LatestStart];
        for field in times.into_iter().filter(|_| is_early) {
            match self.values.get_mut(&field) {
                Some(Value::Window(ends)) => *ends = ends.map(|end| end.map(|minutes| minutes + DAY)),
                Some(Value::Figure(minutes)) => *minutes += DAY,
                _ => {}
            }
        }
        self
    }

    /// A field's figure, with the kilometres in its unit of distance and in the instance's. Both are 1 unless both are known.
    fn by_distance(&self, field: FleetField, notation: &Notation) -> Option<(f64, (f64, f64))> {
        let (figure, unit) = match *self.values.get(&field)? {
            Value::ByDistance(figure, unit) => (figure, unit),
            value => (value.figure()?, None),
        };
        Some((figure, unit.zip(kilometres_in(&notation.distance_unit)).unwrap_or((1.0, 1.0))))
    }

    /// `usual`, with whatever this row says.
    pub(super) fn over(
        &self,
        mut usual: VehicleType,
        Bases { start, end, tip }: Bases,
        notation: &Notation,
    ) -> Result<VehicleType, String> {
        let (unit, [opens, closes]) = (notation.time_ticks(), self.hours());
        for (kind, capacity) in usual.capacities.0.iter_mut().enumerate().take(KINDS) {
            *capacity = self.figure(FleetField::CapacityFor(kind)).map_or(*capacity, in_ticks_down);
        }
        for limit in RouteLimit::ALL {
            let stated = self.by_distance(FleetField::Limit(limit), notation);
            let most =
                stated.map(|(most, (stated, own))| ticks_down(most * (stated / own), limit.ticks_in_unit(notation)));
            usual.limits = usual.limits.at_most(limit, most);
        }
        let rate = self.by_distance(FleetField::DistanceCost, notation);
        let rate = rate.map_or(1.0, |(cost, (stated, own))| cost * (own / stated));
        let longest = self.figure(FleetField::MaxDuration).map(|minutes| Time(ticks_down(minutes, unit)));
        // In a night shift it may lie after midnight.
        let is_tomorrow = |latest: f64| Some(latest) < opens && closes.is_some_and(|closes| latest + DAY <= closes);
        let latest_start = self.figure(FleetField::LatestStart).map(|it| if is_tomorrow(it) { it + DAY } else { it });
        if latest_start.is_some_and(|latest| Some(latest) < opens) {
            return Err("its latest start is before its hours begin".to_owned());
        }
        Ok(VehicleType {
            latest_start: latest_start
                .map(|minutes| Time(ticks_down(minutes, unit).max(ticks_up(opens.unwrap_or_default(), unit)))),
            name: self.name.clone(),
            count: self.count,
            fixed_cost: self.figure(FleetField::FixedCost).map_or(usual.fixed_cost, |cost| Cost(ticks(cost))),
            distance_cost: rows::amount("the cost of a unit of distance", rate)?,
            start,
            end,
            opens: Time(opens.map_or(0, |minutes| ticks_up(minutes, unit))),
            closes: Time(closes.map_or(UNLIMITED, |minutes| ticks_down(minutes, unit))),
            max_duration: longest.or(usual.max_duration),
            ..self.working_day_over(usual, tip, unit)
        })
    }
}
