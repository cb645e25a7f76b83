//! Learning the duals and the arcs from solved instances.

use std::rc::Rc;

use base::{MILLISECOND, Work, WorkBudget, finish, legs};
use branch_and_price::{
    ARC_FEATURES, Ascent, Candidates, Column, ColumnGeneration, Controller, ITEM_FEATURES, Incumbent, PricingPolicy,
    Techniques,
};
use fastrand::Rng;
use solve::{Layer, Part, Problem};

use crate::device::{Device, DeviceError};
use crate::regression::{Examples, Regression};

/// The ascent gets so much work for each item. Its duals lie amid the optimal ones, where those of the simplex lie at their edge.
const WORK_AN_ITEM: Work = 5 * MILLISECOND;
/// This share of the arcs that the LP does not use are examples.
const UNUSED_SHARE: f32 = 0.15;
/// An arc with this much flow counts as used in full.
const FULL_FLOW: f32 = 1.0 / 3.0;
/// Gradient steps after each instance. After the last come further ones, at a rate that falls to nothing: a number for
/// each instance, and a fixed number.
const STEPS: usize = 4;
const LAST_STEPS: (usize, usize) = (10, 400);
/// From nothing, and from weights that are already good.
const LEARNING_RATES: [f64; 2] = [3e-3, 5e-4];

/// The plan that a run would begin with.
pub fn first_plan(problem: &Rc<Problem>, seed: u64) -> Vec<Column> {
    let incumbent = problem.incumbent(Box::new(|| 0.0));
    finish(problem.local_search(&incumbent, &WorkBudget::default(), seed).next_round(f64::INFINITY));
    incumbent.best_columns().unwrap_or_default()
}

/// Each pair is of the duals, and of the arcs.
pub struct SupervisedLearner {
    examples: [Examples; 2],
    regressions: Option<(Device, [Regression; 2])>,
    learning_rate: f64,
    instances: usize,
    random: Rng,
}

impl SupervisedLearner {
    pub fn new(is_fine_tuning: bool, random: Rng) -> Self {
        let learning_rate = LEARNING_RATES[usize::from(is_fine_tuning)];
        Self { examples: Default::default(), regressions: None, learning_rate, instances: 0, random }
    }

    /// Solves an instance, and changes `layers` by what that and the earlier ones teach.
    pub async fn learn_from(
        &mut self,
        problem: &Rc<Problem>,
        is_last: bool,
        layers: &mut [Vec<Layer>],
        device: &Device,
    ) -> Result<(), DeviceError> {
        let mut regressions = match self.regressions.take() {
            Some((used, regressions)) if used == *device => regressions,
            _ => [(Part::Duals, 0), (Part::Arcs, 1)].map(|(part, at)| Regression::new(part, &layers[at], device)),
        };
        self.collect(problem, &regressions[0]).await?;
        self.instances += 1;
        let steps = if is_last { LAST_STEPS.0 * self.instances + LAST_STEPS.1 } else { STEPS };
        for ((regression, examples), layers) in regressions.iter_mut().zip(&self.examples).zip(layers) {
            for step in 0..steps {
                let share = if is_last { 1.0 - step as f64 / steps as f64 } else { 1.0 };
                regression.learn(examples, share * self.learning_rate, &mut self.random);
            }
            *layers = regression.network().to_layers().await?;
        }
        self.regressions = Some((device.clone(), regressions));
        Ok(())
    }

    async fn collect(&mut self, problem: &Rc<Problem>, of_duals: &Regression) -> Result<(), DeviceError> {
        let (seed, budget) = (self.random.u64(..), &WorkBudget::default());
        let (plan, formulation) = (first_plan(problem, seed), &problem.formulation);
        let generation = finish(ColumnGeneration::without_columns(formulation, Techniques::ALL, seed, budget));
        let Some(features) = finish(problem.item_features(&generation, &plan, budget)) else { return Ok(()) };

        let incumbent = &Incumbent::new(Box::new(|| 0.0), Box::new(|_| None));
        let controller =
            Controller { incumbent, budget, policy: PricingPolicy::Always(None), tactics_end: f64::INFINITY };
        let mut ascent = finish(Ascent::new(formulation, Techniques::ALL, &plan, seed, budget));
        ascent.start_at(&features.estimates, budget);
        finish(budget.within(WORK_AN_ITEM * formulation.items() as Work, ascent.converge(&controller)));
        let (duals, columns) = ascent.solution();
        for (inputs, target) in features.inputs.chunks(ITEM_FEATURES).zip(features.corrections(&duals)) {
            self.examples[0].add(inputs, target, &mut self.random);
        }

        let predicted = features.duals(&of_duals.network().values(&features.inputs).await?);
        let candidates = finish(Candidates::of(&generation, &features, &predicted.values, budget));
        let mut flows = vec![0.0; candidates.arcs.len()];
        for (column, value) in columns {
            legs(&column.path)
                .filter_map(|leg| candidates.arcs.binary_search(&leg).ok())
                .for_each(|at| flows[at] += value as f32);
        }
        for (inputs, flow) in candidates.features.chunks(ARC_FEATURES).zip(flows) {
            if flow > 0.01 || self.random.f32() < UNUSED_SHARE {
                self.examples[1].add(inputs, (flow / FULL_FLOW).min(1.0), &mut self.random);
            }
        }
        Ok(())
    }
}
