//! The checker's whole account of a plan, legal or not.

use serde::{Deserialize, Serialize};

use crate::check::CheckedPlan;
use crate::duties::Duty;
use crate::error::Fault;
use crate::instance::{Instance, Kind, Model};
use crate::outline::Outline;
use crate::plan::{Assigned, Plan};
use crate::roads::Polyline;
use crate::routing::{Charge, Route, units};
use base::Cost;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Review {
    pub problem: Kind,
    /// The plan without unknown ids and empty lists. The lists below go with these.
    pub plan: Plan,
    pub walked: CheckedPlan,
    pub costs: Vec<f64>,
    pub faults: Vec<Vec<String>>,
    /// The broken rules that are no single route's or duty's.
    pub other_faults: Vec<String>,
    /// The items that no list holds, by their places in the outline.
    pub unserved: Vec<usize>,
    /// The ids among those that a plan may leave out.
    pub skipped: Vec<String>,
    /// How many of those have no prize.
    pub shortfall: usize,
    /// What the cost is made of.
    pub parts: Vec<(String, f64)>,
    /// On real streets, the way of each leg of each route.
    pub tracks: Vec<Vec<Polyline>>,
    /// What must be answered before the plan can be used.
    pub question: Option<Fault>,
}

impl Review {
    pub fn is_legal(&self) -> bool {
        self.other_faults.is_empty() && self.faults.iter().all(Vec::is_empty)
    }

    /// Each leg of a route, from its first place to its last: along the roads, or else straight.
    pub fn legs(&self, outline: &Outline, route: usize) -> Vec<Polyline> {
        let places = self.walked.routes[route].places().map(|place| outline.place(place));
        let spots: Vec<_> = places.map(|stop| (stop.x, stop.y)).collect();
        let track =
            |leg: usize| self.tracks.get(route).and_then(|tracks| tracks.get(leg)).map_or(&[][..], Vec::as_slice);
        spots.windows(2).enumerate().map(|(at, leg)| [&leg[..1], track(at), &leg[1..]].concat()).collect()
    }

    /// Each broken rule, with its figures.
    pub fn broken_rules(&self) -> Vec<String> {
        let noun = if self.problem == Kind::Duties { "duty" } else { "route" };
        let own = self.faults.iter().enumerate().flat_map(|(at, faults)| {
            faults.iter().map(move |fault| format!("{noun} {}: {fault}", self.plan.number(at)))
        });
        own.chain(self.other_faults.iter().cloned()).collect()
    }
}

impl Instance {
    pub fn review(&self, plan: &Plan) -> Review {
        let review = self.review_without_tracks(plan);
        Review { tracks: review.walked.routes.iter().filter_map(|route| self.tracks(route)).collect(), ..review }
    }

    /// On real streets, finding those takes a search for each leg.
    pub fn review_without_tracks(&self, plan: &Plan) -> Review {
        let (mut lists, mut other_faults) = self.resolve(plan);
        let numbers = plan.numbers.iter().zip(&lists).filter(|it| !it.1.path.is_empty()).map(|it| *it.0).collect();
        lists.retain(|list| !list.path.is_empty());
        other_faults.extend(self.miscounts(&lists).into_iter().chain(self.excess(&lists)));
        // The sums of so long a list could overflow, and it can only be that long by repeats.
        for list in &mut lists {
            if list.path.iter().filter(|&&node| self.is_item(node)).count() > self.size() {
                list.path = self.untaken(std::mem::take(&mut list.path), &mut vec![false; self.size() + 1]);
            }
        }
        let mut walked = CheckedPlan::default();
        let (costs, faults): (Vec<Cost>, _) = lists.iter().map(|list| self.walk(list, &mut walked)).unzip();
        walked.cost =
            self.units(costs.iter().fold(self.forgone(&lists).0, |sum, cost| sum.saturating_add(cost.0)) as f64);
        let (unserved, mut plan) = (self.unserved(&lists), self.plan_of(&lists));
        plan.set_numbers(numbers);
        let optional = unserved.iter().filter(|&&node| self.is_optional(node));
        let skipped: Vec<String> = optional.map(|&node| self.id(node).to_owned()).collect();
        Review {
            problem: self.kind(),
            plan,
            costs: costs.into_iter().map(|cost| self.units(cost.0 as f64)).collect(),
            faults,
            other_faults,
            // An outline's stops begin with the depot, and its trips with the first trip.
            unserved: unserved.iter().map(|node| node - usize::from(self.kind() == Kind::Duties)).collect(),
            question: self.question_about(&walked),
            skipped,
            shortfall: self.shortfall(&lists),
            parts: self.parts(&lists, &walked),
            tracks: Vec::new(),
            walked,
        }
    }

    fn tracks(&self, route: &Route) -> Option<Vec<Polyline>> {
        let (routing, usual) = (self.routing()?, self.remarks.streets.as_ref()?);
        let own = routing.streets_of(routing.fleet.types[route.vehicle.unwrap_or_default()].pace);
        let (roads, stops) = (&own.unwrap_or(usual).roads, &routing.stops);
        let spots: Vec<_> = route.places().map(|place| (stops[place].x, stops[place].y)).collect();
        Some(spots.windows(2).map(|leg| roads.track(leg[0], leg[1])).collect())
    }

    fn parts(&self, lists: &[Assigned], walked: &CheckedPlan) -> Vec<(String, f64)> {
        let parts = match &self.model {
            Model::Routing(routing) => {
                let types = lists.iter().map(|list| &routing.fleet.types[list.vehicle]);
                let driving =
                    types.clone().zip(&walked.routes).map(|(vehicle, route)| vehicle.distance_cost * route.distance);
                let fixed = types.map(|vehicle| units(vehicle.fixed_cost.0));
                let has_prizes = routing.stops.iter().any(|stop| stop.prize.is_some());
                let prizes = has_prizes.then(|| ("Stops left out", units(self.forgone(lists).0)));
                let mut parts: Vec<(&str, f64)> =
                    [("Distance", driving.sum()), ("Vehicles", fixed.sum())].into_iter().chain(prizes).collect();
                let charged = |charge: Charge| {
                    let amounts = walked.routes.iter().flat_map(|route| &route.charges).filter(|it| it.0 == charge);
                    amounts.map(|it| it.1).reduce(|sum, amount| sum + amount).map(|sum| (charge.title(), sum))
                };
                parts.extend(Charge::ALL.into_iter().filter_map(charged));
                let wages = walked.cost - parts.iter().map(|part| part.1).sum::<f64>();
                parts.extend(
                    routing.fleet.types.iter().any(|it| it.wage.highest_rate() > 0.0).then_some(("Hours", wages)),
                );
                parts
            }
            Model::Duties(duties) => {
                let sum = |part: &dyn Fn(&Duty) -> f64| walked.duties.iter().map(part).sum::<f64>();
                let length = |spans: &[(f64, f64)]| spans.iter().map(|(from, to)| to - from).sum::<f64>();
                let (rules, working) = (duties.rules, sum(&|duty| duty.signs_off - duty.signs_on));
                let (drivers, signing) =
                    (sum(&|_| rules.driver_cost.into()), sum(&|_| (rules.sign_on + rules.sign_off).into()));
                let (driving, breaks) = (sum(&|duty| duty.driving), sum(&|duty| length(&duty.breaks)));
                vec![
                    ("Drivers", drivers),
                    ("Driving", driving),
                    ("Breaks", breaks),
                    ("Between trips", working - signing - driving - breaks),
                    ("Sign-on and sign-off", signing),
                    ("Paid up to the minimum", walked.cost - drivers - working),
                ]
            }
            Model::Runs(cut) => {
                let sum = |part: &dyn Fn(&Duty) -> f64| walked.duties.iter().map(part).sum::<f64>();
                let own = |duty: &Duty| duty.duty_type.map(|at| &cut.duty_types()[at]);
                let (driving, work, paid) = (sum(&|duty| duty.driving), sum(&|duty| duty.work), sum(&|duty| duty.paid));
                let guaranteed = sum(&|duty| own(duty).map_or(duty.paid, |own| duty.work.max(own.guarantee.into())));
                let fixed = sum(&|duty| own(duty).map_or(0.0, |own| own.fixed_cost.into()));
                let missed = self.units(self.forgone(lists).0 as f64);
                let rest = if cut.work_rules().is_some() {
                    "Changes of bus, and splits"
                } else {
                    "Pay again, spread, rides and penalties"
                };
                let parts = [
                    ("Drivers", fixed),
                    ("Driving", driving),
                    ("Other work", work - driving),
                    ("Paid up to the guarantee", guaranteed - work),
                    ("Overtime and premiums", paid - guaranteed),
                    (rest, walked.cost - fixed - paid - missed),
                    ("Missed quotas", missed),
                ];
                parts.into_iter().filter(|part| part.1.abs() > 1e-6).collect()
            }
        };
        parts.into_iter().map(|(name, value)| (name.to_owned(), value)).collect()
    }
}
