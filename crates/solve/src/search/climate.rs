//! How hot the search runs and which moves it makes, by the kind of instance and of round.

use super::{Insertion, Searchable};

/// A round on plain routes ends cooler by this factor. It was the best of three on benchmarks of 200 to 1,000 stops.
const COOLER_END: f64 = 0.7;

/// Temperatures are in multiples of the plan's mean arc cost. Shares are of the moves.
#[derive(Clone, Copy)]
pub struct Climate {
    pub first_temperature: f64,
    pub last_temperature: f64,
    /// The mean number of items that a move removes, and the most from one route.
    pub mean_removed: f64,
    pub longest_string: f64,
    /// The share that begin by swapping the ends of two routes.
    pub tail_swaps: f64,
    /// The shares that give a route another vehicle, and that remove a whole route. Both seldom pay, and cost several moves each.
    pub vehicle_changes: f64,
    pub route_removals: f64,
    /// What time spent on travel and reloads counts, in multiples of the plan's own cost of driving. Such time is free, and yet
    /// it decides how many stops fit in a day.
    pub overhead: f64,
    /// Whether a required item may be left out although it has a place.
    pub is_lenient: bool,
    /// The first price of leaving it out, in mean arc costs.
    pub absence: f64,
    /// Whether that price rises for an item that stays out.
    pub adapts: bool,
}

impl Climate {
    /// For one kind of route, with time windows. The sizes of a move are Christiaens and Vanden Berghe's.
    pub const TIMED: Self = Self {
        first_temperature: 4.0,
        last_temperature: 0.12,
        mean_removed: 10.0,
        longest_string: 10.0,
        tail_swaps: 0.2,
        vehicle_changes: 0.1,
        route_removals: 0.02,
        overhead: 0.0,
        is_lenient: false,
        absence: 100.0,
        adapts: true,
    };
    /// Without time windows, nearly any order of the items is feasible, so far lower temperatures suffice to move between plans.
    pub const UNTIMED: Self = Self { first_temperature: 1.0, last_temperature: 0.04, ..Self::TIMED };
    /// With a mixed fleet, rules may be broken for a while, so lower temperatures suffice there too.
    pub const MIXED: Self = Self { first_temperature: 1.5, last_temperature: 0.1, ..Self::TIMED };
    /// For a fleet that can hardly serve all. A low price for leaving an item out keeps the routes short, and so makes room.
    pub const TIGHT: Self = Self {
        first_temperature: 0.75,
        last_temperature: 0.15,
        mean_removed: 6.0,
        longest_string: 5.0,
        tail_swaps: 0.05,
        vehicle_changes: 0.01,
        route_removals: 0.0,
        overhead: 1.0,
        is_lenient: true,
        absence: 2.0,
        adapts: true,
    };

    /// That of a round with a whole plan.
    pub fn of<R: Insertion>(model: &Searchable<R>) -> Self {
        let climate = match model.rules.len() {
            2.. => Self::MIXED,
            _ if model.neighbourhood.is_timed => Self::TIMED,
            _ => Self::UNTIMED,
        };
        if model.rules.iter().any(|it| it.may_reload()) { climate.with_reloads() } else { climate }
    }

    /// A day with reloads has little slack, so long strings seldom fit back.
    fn with_reloads(self) -> Self {
        let Self { mean_removed, longest_string, .. } = Self::TIGHT;
        Self { first_temperature: self.first_temperature / 2.0, mean_removed, longest_string, overhead: 0.5, ..self }
    }

    /// For routes whose arcs between stops have this share of the mean arc's length. Where the depot is far, the same heat would
    /// stir the stops far more.
    pub fn with_inner_share(self, share: f64) -> Self {
        let factor = share.clamp(0.1, 1.0);
        Self {
            first_temperature: self.first_temperature * factor,
            last_temperature: self.last_temperature * factor * COOLER_END,
            ..self
        }
    }

    /// While a route is being emptied: warm enough to make room, and cool enough to keep the other routes.
    pub fn shedding(self) -> Self {
        Self { first_temperature: 0.3, last_temperature: 0.3, absence: 10.0, ..self }
    }

    /// For a plan from elsewhere, which should first of all be whole. It stays cool enough to keep the plan's outline, and
    /// begins up to five times as hot with a `freedom` of 1.
    pub fn polishing(self, freedom: f64) -> Self {
        Self {
            first_temperature: 0.1 * libm::pow(5.0, freedom),
            last_temperature: 0.04,
            overhead: 0.0,
            absence: 1e6,
            ..self
        }
    }

    pub fn temperature(&self, progress: f64) -> f64 {
        self.first_temperature * libm::pow(self.last_temperature / self.first_temperature, progress.min(1.0))
    }
}
