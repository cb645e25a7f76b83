//! What a lesson asks of the engine.

use std::rc::Rc;

use base::Pruning;
use branch_and_price::{Column, Incumbent};
use formats::ReadOptions;
use model::cutting::Stock;
use model::{Assigned, CheckedPlan, Fault, InputError, Instance, Positions};
use serde::{Deserialize, Serialize};
use solve::{Problem, formulate_cutting_stock};

use crate::case::{Case, MOST_ITEMS, RoutingCase, Trucks};
use crate::random::WHOLE;
use crate::record::{Subject, record};
use crate::study::{ColumnCheck, Study};

/// Of an instance that is too large, this many customers or trips are taken.
const PART: usize = 12;
const MOST_LISTED_PATTERNS: usize = 40;
/// About one instance in three has a fractional LP.
const MOST_DRAWS: u64 = 100;

/// Where the instance comes from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[allow(clippy::large_enum_variant, reason = "a lesson has one at a time")]
pub enum Origin {
    Case(Case),
    /// A user's file, with what they have changed by hand.
    File(Vec<u8>, Box<ReadOptions>, Box<model::editing::Edits>),
    /// A lesson's file. On a plane, its distances and times are made whole.
    Lesson(Vec<u8>, Box<ReadOptions>),
    RandomRolls {
        widths: usize,
        seed: u64,
    },
    RandomRoutes {
        customers: usize,
        seed: u64,
    },
    /// Random routes whose LP drives some arc in part.
    FractionalRoutes {
        customers: usize,
        seed: u64,
    },
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Picker {
    #[default]
    Nobody,
    Always(Pruning),
    Agent,
    /// The run waits once the student's picks are used up.
    Student,
}

/// How the run goes. Links carry it, so its JSON is a stored format.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Recipe {
    pub picker: Picker,
    pub picks: Vec<Pruning>,
    pub smooths: bool,
    /// Whether the run stops as soon as a pruning finds nothing.
    pub trusts_pruning: bool,
    /// A column of the student's own, to be appraised.
    pub path: Vec<usize>,
    /// The run begins after the root, under these branches: two items, and whether they go together.
    pub pairs: Vec<(usize, usize, bool)>,
    pub trucks: Option<Trucks>,
}

/// What a lesson on routes studies beside the run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Topic {
    Formulations,
    Neighbourhoods,
    Cuts,
    Pairs,
    DualFunction,
    PartialPaths,
    Tactics,
}

/// The details that cost time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Extras {
    pub gallery: bool,
    pub trees: bool,
    pub topic: Option<Topic>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StudyRequest {
    pub origin: Origin,
    pub recipe: Recipe,
    pub extras: Extras,
}

impl Origin {
    fn case(&self) -> Result<Case, InputError> {
        Ok(match self {
            Self::Case(case) => case.clone(),
            Self::RandomRolls { widths, seed } => Case::Rolls(Stock::random(*widths, *seed)),
            Self::RandomRoutes { customers, seed } => Case::Routes(RoutingCase::random(*customers, *seed)),
            &Self::FractionalRoutes { customers, seed } => {
                let draw = |number| {
                    Case::Routes(RoutingCase::random(customers, seed.wrapping_mul(MOST_DRAWS).wrapping_add(number)))
                };
                let fractional = (0..MOST_DRAWS).map(draw).find(splits_an_arc);
                fractional.ok_or_else(|| Fault::general("no instance of this size has a fractional LP"))?
            }
            Self::File(bytes, reading, edits) => {
                let instance = edits.apply(model::Instance::read(bytes, &**reading)?)?;
                Case::of(&instance, if instance.size() > MOST_ITEMS { PART } else { MOST_ITEMS })?
            }
            Self::Lesson(bytes, reading) => match Case::of(&model::Instance::read(bytes, &**reading)?, MOST_ITEMS + 1)?
            {
                Case::Routes(mut case) if case.notation.positions == Positions::Plane && case.is_movable() => {
                    (case.notation.minutes, case.roads) = (case.notation.clock, WHOLE);
                    Case::Routes(case)
                }
                case => case,
            },
        })
    }
}

fn splits_an_arc(case: &Case) -> bool {
    let extras = Extras { trees: true, ..Extras::default() };
    let study = StudyRequest { origin: Origin::Case(case.clone()), recipe: Recipe::default(), extras }.run();
    study.is_ok_and(|study| study.trees.is_some_and(|trees| trees.on_arcs.len() > 1))
}

impl StudyRequest {
    fn expect_fit(&self, case: &Case) -> Result<(), Fault> {
        let (Recipe { path, pairs, trucks, picker, .. }, is_item) =
            (&self.recipe, |node: usize| (1..=case.items()).contains(&node));
        let is_changed = !pairs.is_empty() || trucks.is_some();
        let cause = if path.len() > 100 || !path.iter().all(|&node| is_item(node)) {
            "the chosen column does not belong to this instance"
        } else if pairs.len() > MOST_ITEMS || !pairs.iter().all(|&(a, b, _)| a != b && is_item(a) && is_item(b)) {
            "a branch on a pair does not belong to this instance"
        } else if (is_changed || self.extras.topic.is_some()) && !matches!(case, Case::Routes(_)) {
            "pairs, trucks and topics are for routes"
        } else if is_changed && (*picker != Picker::Nobody || self.extras != Extras::default() || !path.is_empty()) {
            "a run with trucks or under a branch has no prunings, trees, topic or chosen column"
        } else {
            return Ok(());
        };
        Err(Fault::general(cause))
    }

    /// Runs the engine. It fails if the instance or the recipe makes no sense.
    pub fn run(&self) -> Result<Study, InputError> {
        let case = self.origin.case()?;
        self.expect_fit(&case)?;
        match &case {
            Case::Rolls(stock) => self.of_rolls(stock),
            Case::Routes(routes) => self.of_instance(&routes.build(self.recipe.trucks)?.into(), &case),
            Case::Duties(timetable) => self.of_instance(&timetable.build()?.into(), &case),
        }
    }

    fn of_rolls(&self, stock: &Stock) -> Result<Study, InputError> {
        InputError::unless_empty(stock.faults().into_iter().map(Fault::general).collect())?;
        if self.recipe.picker != Picker::Nobody || self.extras != Extras::default() {
            return Err(Fault::general("prunings and branching are for routes and duties, not for rolls").into());
        }
        let checked = stock.clone();
        let incumbent = Incumbent::new(
            Box::new(|| 0.0),
            Box::new(move |plan: &[Column]| {
                checked.check(&plan.iter().map(|column| column.path.clone()).collect::<Vec<_>>())
            }),
        );
        let subject = Subject { case: Case::Rolls(stock.clone()), problem: None, unit: 1.0, incumbent };
        let column_check = ColumnCheck { cost: 1.0, faults: stock.misfit(&self.recipe.path).into_iter().collect() };
        Ok(Study {
            column_check: (!self.recipe.path.is_empty()).then_some(column_check),
            pattern_counts: stock.count_patterns(),
            patterns: stock.list_patterns(MOST_LISTED_PATTERNS),
            ..record(&Rc::new(formulate_cutting_stock(stock)), subject, self)
        })
    }

    fn of_instance(&self, instance: &Instance, case: &Case) -> Result<Study, InputError> {
        let obstacles = instance.obstacles().into_iter().map(|obstacle| Fault::general(obstacle.message));
        InputError::unless_empty(obstacles.collect())?;
        let problem = Problem::new(instance);
        let (incumbent, unit) = (problem.incumbent(Box::new(|| 0.0)), instance.units(1.0));
        let subject = Subject { case: case.clone(), problem: Some(Rc::clone(&problem)), unit, incumbent };
        let path = &self.recipe.path;
        if !problem.formulation.packing_sets().is_elementary(path) {
            return Err(Fault::general("the chosen column has an item twice").into());
        }
        let walked = (!path.is_empty())
            .then(|| instance.walk(&Assigned { vehicle: 0, path: path.clone() }, &mut CheckedPlan::default()));
        let column_check = walked.map(|(cost, faults)| ColumnCheck { cost: instance.units(cost.0 as f64), faults });
        Ok(Study { column_check, ..record(&problem.formulation, subject, self) })
    }
}
