//! An instance as the engine sees it. This is the one place that tells routes from duties.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use base::{Cost, Task, WorkBudget};
use branch_and_price::{Clock, Column, ColumnGeneration, Formulation, Incumbent, ItemFeatures};
use model::Fault;
use model::limits::MOST_IN_ONE_PIECE;
use model::routing::{Remedy, Routing};
use model::{Assigned, Instance, Model};

use crate::agent::traits;
use crate::search::{LocalSearch, PartTerms, SearchModel};
use crate::{duties, routing, runs};

pub struct Problem {
    pub instance: Instance,
    pub formulation: Rc<Formulation>,
    /// Whether the arc formulation has all rules that are likely to bind.
    pub(crate) suits_arcs: bool,
    /// Where there is no plan, the changes that have been seen to give one.
    pub(crate) remedies: RefCell<Vec<Remedy>>,
    /// `None` for routes that are too large for one piece. Their formulation has no subproblems either.
    search: Option<Box<dyn SearchModel>>,
    /// What the formulation charges for each stop that is left out and has no prize.
    shortfall_penalty: Cost,
    relaxations: Relaxations,
}

type BoundByTable = for<'a> fn(
    (&'a Arc<Routing>, &'a Formulation),
    Vec<Column>,
    usize,
    (&'a Incumbent, &'a WorkBudget),
) -> Task<'a, ()>;

/// Made when they are wanted. As pointers, they keep their code out of a program that has only plain routes.
#[derive(Default)]
struct Relaxations {
    table: Option<BoundByTable>,
    trips: Option<fn(&Problem) -> Option<routing::Trips>>,
    duties: Option<fn(&Problem) -> Option<Formulation>>,
    /// For a run cut, its duties under their state-space relaxation.
    state_space: Option<Rc<Formulation>>,
}

impl Problem {
    /// Refuses an instance that is too large for column generation.
    pub fn expect_one_piece(instance: &Instance) -> Result<(), Fault> {
        let cause = || format!("past {MOST_IN_ONE_PIECE} stops there is only the method full, and no training");
        if instance.routing().is_some_and(Routing::is_large) { Err(Fault::general(cause())) } else { Ok(()) }
    }

    /// Only a run can do anything with an instance that [`Problem::expect_one_piece`] refuses.
    pub fn new(instance: &Instance) -> Rc<Self> {
        if instance.routing().is_some_and(Routing::is_large) {
            return Self::of(
                instance,
                Formulation::partitioning(instance.size(), Vec::new()),
                None,
                Relaxations::default(),
            );
        }
        let mut relaxations = Relaxations::default();
        let (formulation, search) = match &instance.model {
            Model::Routing(routing) => {
                relaxations.trips = Some(|it| match &it.instance.model {
                    Model::Routing(routing) => routing::Trips::of(routing, it.shortfall_penalty),
                    _ => None,
                });
                relaxations.table = routing::has_table(routing).then_some(routing::bound_by_table);
                routing::formulate::<true>(routing)
            }
            Model::Duties(duties) => {
                relaxations.duties = Some(|it| match &it.instance.model {
                    Model::Duties(duties) => Some(duties::relax(duties)),
                    _ => None,
                });
                duties::formulate(duties)
            }
            Model::Runs(cut) => {
                let ([formulation, state_space], search) = runs::formulate(cut);
                relaxations.state_space = Some(Rc::new(state_space));
                (formulation, search)
            }
        };
        Self::of(instance, formulation, Some(search), relaxations)
    }

    /// Without `IS_WHOLE` the instance must have basic routes, and the code of all else is left out of the program.
    pub(crate) fn of_any<const IS_WHOLE: bool>(instance: &Instance) -> Rc<Self> {
        match &instance.model {
            _ if IS_WHOLE => Self::new(instance),
            Model::Routing(routing) => {
                let (formulation, search) = routing::formulate::<false>(routing);
                Self::of(instance, formulation, Some(search), Relaxations::default())
            }
            _ => unreachable!("`Run::basic` takes only routes"),
        }
    }

    fn of(
        instance: &Instance,
        formulation: Formulation,
        search: Option<Box<dyn SearchModel>>,
        relaxations: Relaxations,
    ) -> Rc<Self> {
        let shortfall_penalty = instance.routing().map(|routing| routing.shortfall_penalty()).unwrap_or_default();
        let is_plain = formulation.subproblems.len() == 1
            && formulation.static_columns.is_empty()
            && formulation.side_rows.is_empty();
        let suits_arcs =
            is_plain && instance.routing().is_some_and(|it| it.is_basic() && !routing::has_narrow_windows(it, 0));
        Rc::new(Self {
            instance: instance.clone(),
            formulation: Rc::new(formulation),
            suits_arcs,
            remedies: RefCell::default(),
            search,
            shortfall_penalty,
            relaxations,
        })
    }

    /// Whether time puts the nodes of a path in some order, and no limit on its duration tells labels apart.
    pub(crate) fn has_few_labels(&self) -> bool {
        let is_ordered = |routing| routing::has_narrow_windows(routing, 0) && routing::is_led_by_time(routing, 0);
        let has_extra = self.formulation.subproblems.iter().any(|subproblem| subproblem.labeling.has_extra());
        self.instance.routing().is_none_or(is_ordered) && !has_extra
    }

    /// For the learned models, which know plain routes and the duties of a timetable.
    pub fn item_features<'a>(
        &'a self,
        generation: &'a ColumnGeneration,
        plan: &'a [Column],
        budget: &'a WorkBudget,
    ) -> Task<'a, Option<ItemFeatures>> {
        Box::pin(async move {
            let traits = match &self.instance.model {
                Model::Routing(routing) if routing.is_basic() => traits::of_stops(routing),
                Model::Duties(duties) => traits::of_trips(duties),
                _ => return None,
            };
            ItemFeatures::of(generation, plan, traits, budget).await
        })
    }

    /// Exact labeling is then hopeless until the duals are good.
    pub(crate) fn has_shipments(&self) -> bool {
        self.instance.routing().is_some_and(|it| it.stops.iter().any(|stop| stop.shipment.is_some()))
    }

    /// Where vehicles reload, a relaxation to their trips.
    pub(crate) fn trips(&self) -> Option<routing::Trips> {
        self.relaxations.trips?(self)
    }

    /// Where routes have a dense table, the task that raises the bound by it, from a plan and within `memory` bytes.
    pub(crate) fn bound_by_table<'a>(
        &'a self,
        plan: Vec<Column>,
        memory: usize,
        (incumbent, budget): (&'a Incumbent, &'a WorkBudget),
    ) -> Option<Task<'a, ()>> {
        let Model::Routing(routing) = &self.instance.model else { return None };
        // Whether more stops can be served is beyond it.
        (self.penalty_in(incumbent.best_cost().unwrap_or_default()) == Cost::ZERO).then_some(())?;
        Some(self.relaxations.table?((routing, &self.formulation), plan, memory, (incumbent, budget)))
    }

    /// A formulation on the same nodes with more columns, whose pricing is far easier.
    pub(crate) fn relaxation(&self) -> Option<Rc<Formulation>> {
        self.relaxations.duties?(self).map(Rc::new)
    }

    pub(crate) fn state_space(&self) -> Option<&Rc<Formulation>> {
        self.relaxations.state_space.as_ref()
    }

    /// An incumbent that takes only what the instance's checker passes.
    pub fn incumbent(self: &Rc<Self>, clock: Clock) -> Incumbent {
        let (problem, weights) =
            (Rc::clone(self), self.instance.routing().map(Routing::shortfall_weights).unwrap_or_default());
        let check = move |columns: &[Column]| {
            let plan = problem.assigned(columns);
            let (cost, _) = problem.instance.check_assigned(&plan).ok()?;
            let shortfall: usize = problem.instance.short_of(&plan).into_iter().map(|node| weights[node]).sum();
            Some(cost + problem.shortfall_penalty * shortfall)
        };
        Incumbent::new(clock, Box::new(check))
    }

    pub fn local_search<'a>(
        &'a self,
        incumbent: &'a Incumbent,
        budget: &'a WorkBudget,
        seed: u64,
    ) -> Box<dyn LocalSearch + 'a> {
        self.search_model().start(&self.formulation, incumbent, budget, seed)
    }

    pub(crate) fn search_as_part<'a>(
        &'a self,
        columns: Vec<Column>,
        terms: PartTerms,
        budget: &'a WorkBudget,
    ) -> Task<'a, Vec<Column>> {
        self.search_model().as_part(&self.formulation, columns, terms, budget)
    }

    fn search_model(&self) -> &dyn SearchModel {
        self.search.as_deref().expect("a large instance is searched by its parts")
    }

    /// The part of a plan's cost in the formulation that only makes it serve most. The rest is below one penalty.
    pub(crate) fn penalty_in(&self, cost: Cost) -> Cost {
        Cost(cost.0.checked_div(self.shortfall_penalty.0).unwrap_or_default() * self.shortfall_penalty.0)
    }

    /// A subproblem is a type of duty, or a class of vehicles whose members take its routes in turn.
    pub(crate) fn assigned(&self, columns: &[Column]) -> Vec<Assigned> {
        let classes = columns.iter().map(|column| column.subproblem);
        let vehicles = match self.instance.routing() {
            Some(routing) => routing.deal(classes),
            None => classes.collect(),
        };
        vehicles
            .into_iter()
            .zip(columns)
            .map(|(vehicle, column)| match self.instance.routing() {
                Some(routing) => {
                    Assigned { vehicle, path: routing::Nodes::of(routing).places(routing, vehicle, &column.path) }
                }
                None => Assigned { vehicle, path: column.path.clone() },
            })
            .collect()
    }

    pub(crate) fn columns(&self, plan: Vec<Assigned>) -> Vec<Column> {
        let column = |Assigned { vehicle, path }| {
            let Some(routing) = self.instance.routing() else { return Column { subproblem: vehicle, path } };
            let class = routing.classes().iter().position(|class| class.contains(&vehicle));
            Column {
                subproblem: class.unwrap_or_default(),
                path: routing::Nodes::of(routing).path(routing, vehicle, &path),
            }
        };
        plan.into_iter().map(column).collect()
    }
}
