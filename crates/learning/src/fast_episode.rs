//! The root of the fast engine as an environment. The reward is minus the counted work, in units of what the rule takes
//! from the same start, so that easy and hard instances weigh alike.

use base::{Work, WorkBudget, finish};
use branch_and_price::{Candidates, Column, ColumnGeneration, Observation, PricingSchedule, Status, Techniques, View};
use solve::{Layer, Problem};

use crate::device::{Device, DeviceError};
use crate::learner::Playable;
use crate::meter::Meter;
use crate::network::Perceptron;
use crate::replay::Transition;

#[derive(Clone)]
pub struct FastEpisode {
    pub generation: ColumnGeneration,
    schedule: PricingSchedule,
    view: View,
    pub meter: Meter,
}

impl FastEpisode {
    /// `predictors` are the networks of the duals and of the arcs, of which either may have no layers.
    pub async fn new(
        (problem, plan): (&Problem, &[Column]),
        (view, predictors): (View, &[Vec<Layer>]),
        (seed, unit): (u64, Work),
        device: &Device,
    ) -> Result<Self, DeviceError> {
        let (budget, network) = (&WorkBudget::default(), |at: usize| {
            (!predictors[at].is_empty()).then(|| Perceptron::new(&predictors[at], &device.0))
        });
        let mut generation =
            finish(ColumnGeneration::without_columns(&problem.formulation, Techniques::ALL, seed, budget));
        match finish(problem.item_features(&generation, plan, budget)).zip(network(0)) {
            Some((features, of_duals)) => {
                let duals = features.duals(&of_duals.values(&features.inputs).await?);
                generation.start_at(&duals);
                let candidates = finish(Candidates::of(&generation, &features, &duals.values, budget));
                if let Some(of_arcs) = network(1).filter(|_| !candidates.arcs.is_empty()) {
                    generation.keep_best_arcs(&candidates, &of_arcs.values(&candidates.features).await?);
                }
            }
            None => generation.stabilise(plan),
        }
        finish(generation.start(plan, budget));
        Ok(Self { schedule: PricingSchedule::new(&generation), generation, view, meter: Meter::new(unit) })
    }

    pub fn by_rule(&self) -> usize {
        self.schedule.by_rule()
    }

    /// Lets the rule play, and makes its work the unit. Returns its steps, unless it ran out of patience.
    pub fn measure_rule(&self) -> Option<(Work, Vec<Transition>)> {
        let mut episode = self.clone();
        let (mut steps, mut current) = (Vec::new(), Some(episode.observe()));
        while let Some(state) = current {
            let action = episode.by_rule();
            let (reward, ended) = episode.step(action);
            current = (!ended).then(|| episode.observe());
            steps.push(Transition { state: state.features, action, reward, next: current.clone() });
        }
        let work = episode.meter.spent_in_time()?;
        steps.iter_mut().for_each(|step| step.reward *= self.meter.unit as f32 / work as f32);
        Some((work, steps))
    }
}

impl Playable for FastEpisode {
    fn is_cut_off(&self) -> bool {
        self.meter.spent_in_time().is_none()
    }

    fn observe(&self) -> Observation {
        self.schedule.observe(&self.generation, self.view)
    }

    fn step(&mut self, tactic: usize) -> (f32, bool) {
        let Self { generation, schedule, meter, .. } = self;
        meter.charge(async |budget| {
            loop {
                let status = schedule.step(generation, tactic, budget).await.status;
                if status != Status::Open || schedule.ongoing().is_none() {
                    return status;
                }
            }
        })
    }

    fn fork(&self) -> Option<Box<dyn Playable>> {
        Some(Box::new(self.clone()))
    }
}
