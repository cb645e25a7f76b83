//! Driver scheduling as a formulation.
//!
//! An item is a trip, and a column is one duty. The one network is acyclic, and is labeled forward in time.

mod completion;
mod insertion;
mod resource;
mod starts;

use std::sync::Arc;

use base::{Cost, Node, TERMINAL, Time};
use branch_and_price::{Formulation, Subproblem};
use completion::Completions;
use labeling::{Graph, Labeler};
use model::duties::{Duties, minutes};
use starts::Starts;

use crate::search::{Neighbourhood, SearchModel, Searchable};

/// The one type of duty that the rules describe.
#[derive(Clone)]
struct DutyType {
    duties: Arc<Duties>,
    starts: Arc<Starts>,
}

impl std::ops::Deref for DutyType {
    type Target = Duties;

    #[inline]
    fn deref(&self) -> &Duties {
        &self.duties
    }
}

pub fn formulate(duties: &Arc<Duties>) -> (Formulation, Box<dyn SearchModel>) {
    let (duty_type, limits) =
        (DutyType { duties: Arc::clone(duties), starts: Arc::new(Starts::new(duties)) }, &duties.limits);
    let labeler = Labeler::with_bounds(duty_type.clone(), Completions::new);
    let mut formulation =
        Formulation::partitioning(duties.trips.len(), vec![Subproblem::new(duty_type.clone(), labeler)]);
    let drivers = duties.least_drivers();
    (formulation.most_paths, formulation.least_paths) = (duties.drivers, drivers);
    formulation.conflicting_items = duties.largest_conflict();
    formulation.least_cost =
        Some(Cost((limits.charge * drivers + duties.total_driving().max(limits.least_span * drivers)).0));

    let priorities = duties.trips.iter().map(|trip| [trip.duration().0, -trip.start.0, trip.end.0]);
    let duties = Arc::clone(duties);
    let separation = move |a: Node, b: Node| {
        let (a, b) = (duties.trip(a), duties.trip(b));
        let gaps = [a.start - b.start, a.end - b.end, a.end - b.start, a.start - b.end];
        gaps.into_iter().fold(i64::MAX, |least, gap| least.min(gap.0.abs()))
    };
    let neighbourhood = Neighbourhood {
        ties: Default::default(),
        priorities: [[0; 3]].into_iter().chain(priorities).collect(),
        separation: Box::new(separation),
        is_local: false,
        is_timed: true,
    };
    (formulation, Box::new(Searchable { rules: vec![Arc::new(duty_type)], neighbourhood }))
}

/// The same trips where only the working time limits a duty, which is all that the completion bounds heed.
pub fn relax(duties: &Duties) -> Formulation {
    let mut rules = duties.rules;
    (rules.max_driving, rules.max_continuous_driving, rules.max_trips) = (rules.max_working, rules.max_working, None);
    let relaxed = Arc::new(Duties::new(duties.trips.clone(), duties.places.clone(), rules, duties.drivers));
    formulate(&relaxed).0
}

impl Graph for DutyType {
    fn arc_cost(&self, tail: Node, head: Node) -> Option<Cost> {
        let sign_off = minutes(self.rules.sign_off);
        let time = match (tail, head) {
            (_, TERMINAL) => sign_off,
            (TERMINAL, _) => self.limits.charge - sign_off + self.trip(head).duration(),
            _ => self.can_follow(tail, head).then(|| self.trip(head).end - self.trip(tail).end)?,
        };
        Some(Cost(time.0))
    }

    fn consumption(&self, tail: Node, head: Node) -> [f64; 3] {
        let (first, second) = (self.trip(tail), self.trip(head));
        let unrested = if self.rests_between(first, second) { Time::ZERO } else { second.duration() };
        [second.end - first.end, second.duration(), unrested].map(|time| time.0 as f64)
    }

    fn cost_floor(&self) -> Cost {
        if self.rules.pays_minimum { Cost((self.limits.charge + self.limits.least_span).0) } else { Cost::ZERO }
    }
}
