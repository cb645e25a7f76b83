//! An instance as the engine sees it. This is the one place that tells routes from duties.

use std::rc::Rc;

use base::{Cost, WorkBudget};
use branch_and_price::{Clock, Column, Formulation, Incumbent};
use model::{Assigned, Instance, Model};

use crate::search::{LocalSearch, SearchModel};
use crate::{duties, routing};

pub struct Problem {
    pub instance: Instance,
    pub formulation: Rc<Formulation>,
    /// Whether the arc formulation has all rules that are likely to bind.
    pub(crate) suits_arcs: bool,
    search: Box<dyn SearchModel>,
    /// What the formulation charges for each stop that is left out and has no prize.
    shortfall_penalty: Cost,
}

impl Problem {
    pub fn new(instance: &Instance) -> Rc<Self> {
        let shortfall_penalty = instance.routing().map(|routing| routing.shortfall_penalty()).unwrap_or_default();
        let (formulation, search) = match &instance.model {
            Model::Routing(routing) => routing::formulate(routing, shortfall_penalty),
            Model::Duties(duties) => duties::formulate(duties),
        };
        let is_plain = formulation.subproblems.len() == 1
            && formulation.static_columns.is_empty()
            && formulation.side_rows.is_empty();
        let suits_arcs = is_plain && instance.routing().is_some_and(|routing| !routing::has_narrow_windows(routing, 0));
        Rc::new(Self {
            instance: instance.clone(),
            formulation: Rc::new(formulation),
            suits_arcs,
            search,
            shortfall_penalty,
        })
    }

    /// Whether time puts the nodes of a path in some order, and no limit on its duration tells labels apart.
    pub(crate) fn has_few_labels(&self) -> bool {
        let is_ordered = |routing| routing::has_narrow_windows(routing, 0) && routing::is_led_by_time(routing, 0);
        let has_extra = self.formulation.subproblems.iter().any(|subproblem| subproblem.labeling.has_extra());
        self.instance.routing().is_none_or(is_ordered) && !has_extra
    }

    /// A formulation on the same nodes with more columns, whose pricing is far easier.
    pub(crate) fn relaxation(&self) -> Option<Rc<Formulation>> {
        match &self.instance.model {
            Model::Routing(_) => None,
            Model::Duties(duties) => Some(Rc::new(duties::relax(duties))),
        }
    }

    /// An incumbent that takes only what the instance's checker passes.
    pub fn incumbent(self: &Rc<Self>, clock: Clock) -> Incumbent {
        let problem = Rc::clone(self);
        let check = move |columns: &[Column]| {
            let plan = problem.assigned(columns);
            let (cost, _) = problem.instance.check_assigned(&plan).ok()?;
            Some(cost + problem.shortfall_penalty * problem.instance.shortfall(&plan))
        };
        Incumbent::new(clock, Box::new(check))
    }

    pub fn local_search<'a>(
        &'a self,
        incumbent: &'a Incumbent,
        budget: &'a WorkBudget,
        seed: u64,
    ) -> Box<dyn LocalSearch + 'a> {
        self.search.start(&self.formulation, incumbent, budget, seed)
    }

    /// The part of a plan's cost in the formulation that only makes it serve most. The rest is below one penalty.
    pub(crate) fn penalty_in(&self, cost: Cost) -> Cost {
        Cost(cost.0.checked_div(self.shortfall_penalty.0).unwrap_or_default() * self.shortfall_penalty.0)
    }

    /// A subproblem is a class of vehicles, whose members take its routes in turn.
    pub(crate) fn assigned(&self, columns: &[Column]) -> Vec<Assigned> {
        let classes = columns.iter().map(|column| column.subproblem);
        let vehicles = self.instance.routing().map_or_else(|| vec![0; columns.len()], |routing| routing.deal(classes));
        vehicles
            .into_iter()
            .zip(columns)
            .map(|(vehicle, column)| Assigned { vehicle, path: column.path.clone() })
            .collect()
    }

    pub(crate) fn columns(&self, plan: Vec<Assigned>) -> Vec<Column> {
        let class_of =
            |vehicle: usize| self.instance.routing()?.classes().iter().position(|class| class.contains(&vehicle));
        plan.into_iter()
            .map(|list| Column { subproblem: class_of(list.vehicle).unwrap_or_default(), path: list.path })
            .collect()
    }
}
