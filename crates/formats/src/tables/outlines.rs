//! A field's value in a stop or a trip of an instance, for the page's editors, the preview and the exports.

use model::notation::{Notation, Positions, clock};
use model::{Kind, StopOutline, TripOutline};

use super::columns::{Column, DEMANDS, PICKUPS};
use super::fields::{Field, Holds, Offer};
use crate::number::{clock_time, is_clock_time, typed_number};

/// Whether a column's load is collected, and its kind.
fn load_of(column: Column) -> Option<(bool, usize)> {
    let kind = |columns: [Column; 3]| columns.iter().position(|&other| other == column);
    kind(DEMANDS).map(|kind| (false, kind)).or_else(|| Some((true, kind(PICKUPS)?)))
}

/// What is added to a stop's latest start where the user thinks in latest finishes.
fn finish_offset(stop: &StopOutline, notation: &Notation, is_depot: bool) -> f64 {
    if notation.latest_finish && !is_depot { stop.usual_call() } else { 0.0 }
}

impl Field {
    /// The fields that an editor of these stops has, with the position last. Stops that cannot be moved have none.
    pub fn edited_in(stops: &[StopOutline], notation: &Notation, is_movable: bool) -> Vec<&'static Self> {
        let position = if notation.positions == Positions::Globe { Holds::Degrees } else { Holds::Coordinate };
        let is_position = |field: &Self| matches!(field.holds, Holds::Degrees | Holds::Coordinate);
        let is_shown = |field: &&Self| match field.offer {
            Offer::Usual => !is_position(field) || (is_movable && field.holds == position),
            Offer::Further => stops.iter().any(|stop| field.of_stop(stop, notation, false).is_some_and(|it| it > 0.0)),
            Offer::InFiles | Offer::Never => false,
        };
        let (last, first): (Vec<_>, Vec<_>) =
            Self::all(Kind::Routing).iter().filter(is_shown).partition(|it| is_position(it));
        [first, last].concat()
    }

    /// `None` where the stop has no such figure.
    pub(crate) fn of_stop(&self, stop: &StopOutline, notation: &Notation, is_depot: bool) -> Option<f64> {
        match (self.column, load_of(self.column)) {
            (Column::X | Column::Longitude, _) => Some(stop.x),
            (Column::Y | Column::Latitude, _) => Some(stop.y),
            (Column::Demand, _) => Some(stop.demand),
            (Column::Opens, _) => Some(stop.opens),
            (Column::Closes, _) => {
                Some(stop.closes + finish_offset(stop, notation, is_depot)).filter(|it| it.is_finite())
            }
            (Column::Service, _) => Some(stop.service),
            (Column::Prize, _) => stop.prize,
            (Column::Release, _) => Some(stop.release).filter(|&release| release > 0.0),
            (_, Some((false, kind))) => stop.further_demands.get(kind - 1).copied(),
            (_, Some((true, kind))) => stop.pickups.get(kind).copied(),
            (_, None) => None,
        }
    }

    /// Empty for a field without one.
    pub fn unit<'a>(&self, notation: &'a Notation) -> &'a str {
        match load_of(self.column) {
            Some((_, kind)) => notation.load_unit_of(kind),
            None if self.holds == Holds::Duration && notation.minutes => "min",
            None => "",
        }
    }

    /// As an editor shows it, without its unit. `None` where the stop has no such figure.
    pub fn text_of_stop(&self, stop: &StopOutline, notation: &Notation, is_depot: bool) -> Option<String> {
        let text = |column: Column| column.field().text_of_stop(stop, notation, is_depot);
        match self.column {
            Column::Window => {
                Some(format!("{} – {}", text(Column::Opens)?, text(Column::Closes).as_deref().unwrap_or("…")))
            }
            Column::Position if notation.positions == Positions::Globe => {
                Some(format!("{}, {}", text(Column::Y)?, text(Column::X)?))
            }
            Column::Position => Some(format!("{}, {}", text(Column::X)?, text(Column::Y)?)),
            _ => self.of_stop(stop, notation, is_depot).map(|figure| match self.holds {
                Holds::Moment => notation.moment(figure),
                _ => ((figure * 1e6).round() / 1e6).to_string(),
            }),
        }
    }

    /// The stop with this field as it was typed. An empty end is no end.
    pub fn typed_into_stop(
        &self,
        stop: &StopOutline,
        text: &str,
        notation: &Notation,
        is_depot: bool,
    ) -> Result<StopOutline, String> {
        let may_be_blank = self.holds == Holds::Moment || self.offer == Offer::Further;
        let typed = (!may_be_blank || !text.trim().is_empty()).then(|| self.typed(text, notation.clock)).transpose()?;
        let (mut stop, figure) = (stop.clone(), typed.unwrap_or_default());
        let set = |loads: &mut Vec<f64>, place: usize| {
            loads.resize(loads.len().max(place + 1), 0.0);
            loads[place] = figure;
        };
        stop.closes += finish_offset(&stop, notation, is_depot);
        match (self.column, load_of(self.column)) {
            (Column::X | Column::Longitude, _) => stop.x = figure,
            (Column::Y | Column::Latitude, _) => stop.y = figure,
            (Column::Demand, _) => stop.demand = figure,
            (Column::Opens, _) => stop.opens = figure,
            (Column::Closes, _) => stop.closes = typed.unwrap_or(f64::INFINITY),
            (Column::Service, _) => stop.service = figure,
            // As in a file, a stop that costs nothing to leave out must be served.
            (Column::Prize, _) => stop.prize = typed.filter(|&prize| prize != 0.0),
            (Column::Release, _) => stop.release = figure,
            (_, Some((false, kind))) => set(&mut stop.further_demands, kind - 1),
            (_, Some((true, kind))) => set(&mut stop.pickups, kind),
            (_, None) => return Err(format!("{} cannot be changed here", self.title)),
        }
        stop.closes -= finish_offset(&stop, notation, is_depot);
        Ok(stop)
    }

    pub fn text_of_trip(&self, trip: &TripOutline) -> String {
        clock(if self.column == Column::Start { trip.start } else { trip.end })
    }

    pub fn typed_into_trip(&self, trip: &TripOutline, text: &str) -> Result<TripOutline, String> {
        let mut trip = trip.clone();
        *if self.column == Column::Start { &mut trip.start } else { &mut trip.end } = self.typed(text, true)?;
        Ok(trip)
    }

    /// Among clock times a bare number would more likely be an hour than the minute that it stands for, and is refused.
    fn typed(&self, text: &str, has_clock: bool) -> Result<f64, String> {
        match self.holds {
            Holds::Moment if has_clock || is_clock_time(text) => {
                clock_time(text.trim()).map(|seconds| seconds as f64 / 60.0)
            }
            _ => typed_number(text),
        }
    }
}
