//! The cells of a table of vehicles that limit what adds up along a route. Each is read by its unit.

use model::Notation;
use model::routing::{LimitUnit, RouteLimit, RouteLimits, ticks_down};

use super::super::words::tokens;
use super::cells::{Cells, figure_in, kilometres_in};
use super::headers::Field;
use crate::number::count;

/// A limit as a row gives it. A time is in minutes.
#[derive(Clone, Copy, Debug)]
pub struct Stated {
    value: f64,
    /// The kilometres in the unit of a distance, where the cell or the header names that.
    kilometres: Option<f64>,
}

/// In the order of [`RouteLimit::ALL`].
pub type Limits = [Option<Stated>; RouteLimit::ALL.len()];

impl Cells<'_> {
    pub(super) fn limits(&mut self) -> Limits {
        RouteLimit::ALL.map(|limit| {
            let place = self.table.places(Field::Limit(limit)).first().copied();
            self.value(place, |this, cell, header| this.limit(limit.unit(), cell, header))
        })
    }

    fn limit(&self, unit: LimitUnit, cell: &str, header: &str) -> Result<Stated, String> {
        let unit_in = |text: &str| tokens(text).iter().find_map(|word| kilometres_in(word));
        let (value, kilometres) = match unit {
            LimitUnit::Count => (count(&self.number(cell)?.to_string())? as f64, None),
            LimitUnit::Time => (self.work(cell, header)?, None),
            LimitUnit::Distance => {
                let has_words = cell.contains(char::is_alphabetic);
                let own = has_words.then(|| unit_in(cell).ok_or("write a distance in km, mi or m")).transpose()?;
                (self.number(figure_in(cell))?, own.or_else(|| unit_in(header)))
            }
        };
        Ok(Stated { value, kilometres })
    }
}

impl Stated {
    /// As a cell that reads back the same.
    pub fn shown(self, limit: RouteLimit) -> String {
        let unit = match self.kilometres {
            None if limit.unit() == LimitUnit::Time => " min",
            None => "",
            Some(1.0) => " km",
            Some(kilometres) if kilometres > 1.0 => " mi",
            Some(_) => " m",
        };
        format!("{}{unit}", self.value)
    }
}

/// The `usual` limits, lowered to those of a row.
pub fn within(usual: RouteLimits, stated: &Limits, notation: &Notation) -> RouteLimits {
    RouteLimit::ALL.into_iter().zip(stated).fold(usual, |limits, (limit, stated)| {
        let in_ticks = |Stated { value, kilometres }| {
            let factor =
                kilometres.zip(kilometres_in(&notation.distance_unit)).map_or(1.0, |(stated, own)| stated / own);
            ticks_down(value * factor, limit.ticks_in_unit(notation))
        };
        limits.at_most(limit, stated.map(in_ticks))
    })
}
