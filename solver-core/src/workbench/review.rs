//! The checker's whole account of a plan, legal or not.

use serde::{Deserialize, Serialize};

use crate::check::CheckedPlan;
use crate::duties::Duty;
use crate::instance::{Instance, Kind, Model};
use crate::pricing::Path;
use crate::quantity::Cost;
use crate::report::{Report, Status};
use crate::routing::units;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Review {
    pub problem: Kind,
    /// The plan without unknown ids and empty lists. The lists below go with these.
    pub plan: Vec<Vec<String>>,
    pub walked: CheckedPlan,
    pub costs: Vec<f64>,
    pub faults: Vec<Vec<String>>,
    /// The broken rules that are no single route's or duty's.
    pub other_faults: Vec<String>,
    /// The items that no list holds, by their places in the outline.
    pub unserved: Vec<usize>,
    /// What the cost is made of.
    pub parts: Vec<(String, f64)>,
}

impl Review {
    pub fn is_legal(&self) -> bool {
        self.other_faults.is_empty() && self.faults.iter().all(Vec::is_empty)
    }

    /// Each broken rule, with its figures.
    pub fn broken_rules(&self) -> Vec<String> {
        let noun = if self.problem == Kind::Duties { "duty" } else { "route" };
        let own = (1..).zip(&self.faults).flat_map(|(number, faults): (usize, _)| {
            faults.iter().map(move |fault| format!("{noun} {number}: {fault}"))
        });
        own.chain(self.other_faults.iter().cloned()).collect()
    }

    /// This plan as a result. `proof` is that of a run on the same instance, whose bounds hold for it too.
    pub fn report(&self, proof: Option<&Report>) -> Report {
        let mut report = proof.cloned().unwrap_or_else(|| Report::blank(self.problem));
        report.cost = self.is_legal().then_some(self.walked.cost);
        report.status = match report.cost {
            Some(cost) if report.lower_bound.is_some_and(|bound| cost <= bound) => Status::Optimal,
            Some(_) => Status::Feasible,
            None if report.status == Status::Infeasible => Status::Infeasible,
            None => Status::Unknown,
        };
        (report.plan, report.broken_rules) = (self.plan.clone(), self.broken_rules());
        report
    }
}

impl Instance {
    #[doc(hidden)]
    pub fn review(&self, plan: &[Vec<String>]) -> Review {
        let (mut paths, mut other_faults) = self.known_paths(plan);
        other_faults.extend(self.miscounts(&paths));
        // The sums of so long a list could overflow, and it can only be that long by repeats.
        for path in paths.iter_mut().filter(|path| path.len() > self.size()) {
            let mut is_seen = vec![false; self.size() + 1];
            path.retain(|&node| !std::mem::replace(&mut is_seen[node], true));
        }
        paths.retain(|path| !path.is_empty());
        other_faults.extend(self.excess(paths.len()));
        let mut walked = CheckedPlan::default();
        let (costs, faults): (Vec<Cost>, _) = paths.iter().map(|path| self.walk(path, &mut walked)).unzip();
        walked.cost = self.units(costs.iter().fold(0_i64, |sum, cost| sum.saturating_add(cost.0)) as f64);
        Review {
            problem: self.kind(),
            plan: self.ids(&paths),
            costs: costs.into_iter().map(|cost| self.units(cost.0 as f64)).collect(),
            faults,
            other_faults,
            unserved: self.unserved(&paths),
            parts: self.parts(&walked),
            walked,
        }
    }

    fn unserved(&self, paths: &[Path]) -> Vec<usize> {
        let mut is_served = vec![false; self.size() + 1];
        paths.iter().flatten().for_each(|&node| is_served[node] = true);
        // An outline's stops begin with the depot, and its trips with the first trip.
        (1..=self.size())
            .filter(|&node| !is_served[node])
            .map(|node| node - usize::from(self.kind() == Kind::Duties))
            .collect()
    }

    fn parts(&self, walked: &CheckedPlan) -> Vec<(String, f64)> {
        let parts = match &self.0 {
            Model::Routing(routing) => vec![
                ("Distance", walked.routes.iter().map(|route| route.distance).sum()),
                ("Vehicles", units(routing.fleet.charge.0) * walked.routes.len() as f64),
            ],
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
        };
        parts.into_iter().map(|(name, value)| (name.to_owned(), value)).collect()
    }
}
