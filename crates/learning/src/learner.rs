//! Double DQN, as in Algorithm 2 of the paper.
//!
//! Where chance moves an episode's return by more than one choice does, it also compares a few actions by rollouts from
//! copies of one state, and fits the differences between their Q-values to those between their returns.

use base::PortableRng;
use burn::module::Module;
use burn::optim::{AdamConfig, GradientsParams, ModuleOptimizer};
use burn::tensor::{Int, Tensor, TensorData};
use fastrand::Rng;
use solve::Layer;

use super::device::{Device, DeviceError, numbers};
use super::network::Perceptron;
use super::replay::{Replay, Transition};
use branch_and_price::Observation;

const BUFFER: usize = 100_000;
pub const BATCH: usize = 64;
/// Added to the value of an action that is not open, so that it is never the best.
const BARRED: f32 = -1e9;
/// The number of actions that are compared in a state, and the most that a difference of their returns counts.
const RIVALS: usize = 3;
const LARGEST_DIFFERENCE: f32 = 0.6;
/// What a comparison's squared error counts for beside that of a step.
const COMPARISON_WEIGHT: f32 = 2.0;

/// A state, two actions, and by how much the first did better.
type Comparison = (Vec<f32>, [usize; 2], f32);

/// An episode that a learner can act in.
pub trait Playable {
    fn observe(&self) -> Observation;
    /// The reward, and whether the episode has ended.
    fn step(&mut self, action: usize) -> (f32, bool);
    /// Whether it has ended for its work, and not because column generation is over.
    fn is_cut_off(&self) -> bool {
        false
    }
    /// A copy, where rollouts are of use.
    fn fork(&self) -> Option<Box<dyn Playable>> {
        None
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Hyperparameters {
    pub discount: f32,
    /// Steps whose real rewards count before the target network's estimate takes over; at least 1.
    pub lookahead: usize,
    pub learning_rate: f64,
    /// Gradient steps for each step in the environment.
    pub updates: f64,
    /// Gradient steps between copies of the online network to the target network.
    pub target_period: u64,
    /// The share of the states in which actions are compared.
    pub rollouts: f64,
}

/// Sums over one episode.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    pub reward: f32,
    pub losses: Vec<f32>,
    pub actions: Vec<usize>,
}

pub struct Learner {
    pub settings: Hyperparameters,
    pub replay: Replay,
    comparisons: Vec<Comparison>,
    online: Perceptron,
    target: Perceptron,
    optimizer: ModuleOptimizer,
    steps: u64,
    owed: f64,
    random: Rng,
}

impl Learner {
    pub fn new(layers: &[Layer], settings: Hyperparameters, device: &Device, random: Rng) -> Self {
        let online = Perceptron::new(layers, &device.0.clone().autodiff());
        let (target, optimizer, replay) = (online.valid(), AdamConfig::new().init(), Replay::new(BUFFER));
        Self { online, target, optimizer, replay, comparisons: Vec::new(), settings, steps: 0, owed: 0.0, random }
    }

    pub fn network(&self) -> Perceptron {
        self.online.valid()
    }

    /// Plays to the end, acting at random with probability `exploration`, and learns as it goes.
    pub async fn play(&mut self, environment: &mut dyn Playable, exploration: f64) -> Result<Tally, DeviceError> {
        let first = environment.observe();
        let mut tally = Tally { actions: vec![0; first.allowed.len()], ..Tally::default() };
        let (mut current, mut steps) = (Some(first), Vec::new());
        while let Some(state) = current {
            if self.settings.rollouts > 0.0 && self.random.f64() < self.settings.rollouts {
                self.compare(environment, &state).await?;
            }
            let action = if self.random.f64() < exploration {
                self.random.pick(&state.open().collect::<Vec<_>>()).copied().unwrap_or_default()
            } else {
                state.best(&self.network().values(&state.features).await?)
            };
            let (reward, ended) = environment.step(action);
            current = (!ended).then(|| environment.observe());
            steps.push(Transition { state: state.features, action, reward, next: current.clone() });
            self.remember(&mut steps);
            tally.reward += reward;
            tally.actions[action] += 1;
            self.owed += self.settings.updates;
            while self.owed >= 1.0 {
                self.owed -= 1.0;
                tally.losses.extend(self.learn().await?);
            }
        }
        Ok(tally)
    }

    /// Rolls out the best action, one of the next best, and any others.
    async fn compare(&mut self, environment: &dyn Playable, state: &Observation) -> Result<(), DeviceError> {
        let (network, mut open) = (self.network(), state.open().collect::<Vec<_>>());
        let values = network.values(&state.features).await?;
        open.sort_by(|&a, &b| values[b].total_cmp(&values[a]));
        let mut returns: Vec<(usize, f32)> = Vec::new();
        for rival in 0..RIVALS.min(open.len()) {
            let among = [1, RIVALS].get(rival).map_or(open.len(), |&best| open.len().min(best));
            let (first, Some(mut copy)) = (open.remove(self.random.u32(..among as u32) as usize), environment.fork())
            else {
                break;
            };
            let (mut current, mut steps, mut sum) = (Some((state.clone(), first)), Vec::new(), 0.0);
            while let Some((state, action)) = current.take() {
                let (reward, ended) = copy.step(action);
                let next = (!ended).then(|| copy.observe());
                if let Some(next) = &next {
                    current = Some((next.clone(), next.best(&network.values(&next.features).await?)));
                }
                steps.push(Transition { state: state.features, action, reward, next });
                self.remember(&mut steps);
                sum += reward;
            }
            for &(other, earlier) in &returns {
                let difference = (sum - earlier).clamp(-LARGEST_DIFFERENCE, LARGEST_DIFFERENCE);
                self.comparisons.push((state.features.clone(), [first, other], difference));
            }
            returns.push((first, sum));
        }
        Ok(())
    }

    /// The mean squared error of a batch of comparisons.
    fn comparison_loss(&mut self) -> Option<Tensor<1>> {
        let count = u32::try_from(self.comparisons.len()).ok().filter(|&count| count as usize >= BATCH)?;
        let batch: Vec<&Comparison> =
            (0..BATCH).map(|_| &self.comparisons[self.random.u32(..count) as usize]).collect();
        let values = self.online.forward(batch.iter().flat_map(|it| &it.0).copied().collect());
        let (device, actions) = (values.device(), values.dims()[1]);
        let sign = |it: &Comparison, action: usize| f32::from(action == it.1[0]) - f32::from(action == it.1[1]);
        let signs: Vec<f32> = batch.iter().flat_map(|it| (0..actions).map(|action| sign(it, action))).collect();
        let signs = Tensor::<2>::from_data(TensorData::new(signs, [BATCH, actions]), &device);
        let differences = TensorData::new(batch.iter().map(|it| it.2).collect::<Vec<_>>(), [BATCH, 1]);
        let errors = (values * signs).sum_dim(1) - Tensor::<2>::from_data(differences, &device);
        Some((errors.clone() * errors).mean())
    }

    /// Moves into the replay buffer those of an episode's latest steps whose lookahead is complete.
    pub fn remember(&mut self, steps: &mut Vec<Transition>) {
        let Hyperparameters { discount, lookahead, .. } = self.settings;
        while steps.len() >= lookahead || steps.last().is_some_and(|last| last.next.is_none()) {
            let ahead = &steps[..lookahead.min(steps.len())];
            let reward = ahead.iter().rfold(0.0, |later, step| step.reward + discount * later);
            let next = ahead[ahead.len() - 1].next.clone();
            self.replay.push(Transition { reward, next, ..steps.remove(0) });
        }
    }

    /// One gradient step on a batch, once there is one. Returns its mean squared error.
    pub async fn learn(&mut self) -> Result<Option<f32>, DeviceError> {
        let Some(batch) = self.replay.sample(BATCH, &mut self.random) else { return Ok(None) };
        let states: Vec<f32> = batch.iter().flat_map(|step| &step.state).copied().collect();
        let nexts = batch.iter().flat_map(|step| step.next.as_ref().map_or(&step.state, |next| &next.features));
        let nexts: Vec<f32> = nexts.copied().collect();

        // The online network picks the next action, and the target network values it.
        let ahead = self.network().forward(nexts.clone());
        let (device, actions) = (ahead.device(), ahead.dims()[1]);
        let table = |width: usize, cell: &dyn Fn(&Transition, usize) -> f32| {
            let cells: Vec<f32> = batch.iter().flat_map(|step| (0..width).map(move |k| cell(step, k))).collect();
            Tensor::<2>::from_data(TensorData::new(cells, [BATCH, width]), &device)
        };
        let is_barred = |step: &Transition, action: usize| step.next.as_ref().is_some_and(|next| !next.allowed[action]);
        let picks =
            (ahead + table(actions, &|step, action| if is_barred(step, action) { BARRED } else { 0.0 })).argmax(1);
        let discount = self.settings.discount.powi(self.settings.lookahead as i32);
        let discounts = table(1, &|step, _| if step.next.is_some() { discount } else { 0.0 });
        let targets = table(1, &|step, _| step.reward) + discounts * self.target.forward(nexts).gather(1, picks);

        let values = self.online.forward(states);
        let taken: Vec<i32> = batch.iter().map(|step| step.action as i32).collect();
        let taken = Tensor::<2, Int>::from_data(TensorData::new(taken, [BATCH, 1]), &values.device());
        let errors = values.gather(1, taken) - targets.autodiff();
        let loss = (errors.clone() * errors).mean();
        let whole = self.comparison_loss().map_or_else(|| loss.clone(), |more| loss.clone() + more * COMPARISON_WEIGHT);
        let gradients = GradientsParams::from_grads(whole.backward(), &self.online);
        self.online = self.optimizer.step(self.settings.learning_rate, self.online.clone(), gradients);

        self.steps += 1;
        if self.steps.is_multiple_of(self.settings.target_period) {
            self.target = self.network();
        }
        Ok(numbers(loss).await?.pop())
    }
}

#[cfg(test)]
mod tests {
    use super::super::network::{HIDDEN, random_layers};
    use super::*;
    use base::finish;

    /// A cue names one of three doors. That door pays nothing at once and leads to a prize of 3;
    /// the others pay 1 and end the episode. So only a learner that looks ahead picks it.
    /// Past the door only the first action is open.
    struct Doors {
        cue: usize,
        through: bool,
    }

    impl Playable for Doors {
        fn observe(&self) -> Observation {
            let features = (0..4).map(|k| f32::from(k == if self.through { 3 } else { self.cue })).collect();
            Observation { features, allowed: vec![true, !self.through, !self.through] }
        }

        fn step(&mut self, action: usize) -> (f32, bool) {
            match (self.through, action == self.cue) {
                (true, _) => {
                    assert_eq!(action, 0);
                    (3.0, true)
                }
                (false, true) => {
                    self.through = true;
                    (0.0, false)
                }
                (false, false) => (1.0, true),
            }
        }
    }

    #[test]
    fn a_lookahead_sums_the_discounted_rewards_up_to_the_end_of_the_episode() {
        let settings = Hyperparameters {
            discount: 0.5,
            lookahead: 2,
            learning_rate: 0.0,
            updates: 0.0,
            target_period: 1,
            rollouts: 0.0,
        };
        let random = &mut Rng::with_seed(1);
        let mut learner =
            Learner::new(&random_layers((4, 3), &HIDDEN, random), settings, &Device::cpu(), random.fork());
        let next = |action: usize| (action < 2).then(|| Doors { cue: 0, through: false }.observe());
        let step = |(action, reward)| Transition { state: Vec::new(), action, reward, next: next(action) };
        learner.remember(&mut [(0, 1.0), (1, 4.0), (2, 8.0)].map(step).into());
        for stored in (0..10).flat_map(|_| learner.replay.sample(3, random).unwrap()) {
            assert_eq!(
                (stored.reward, stored.next.is_some()),
                [(3.0, true), (8.0, false), (8.0, false)][stored.action]
            );
        }
    }

    #[test]
    fn the_learner_finds_the_door_whose_reward_is_delayed() {
        let mut random = Rng::with_seed(5);
        let settings = Hyperparameters {
            discount: 0.9,
            lookahead: 1,
            learning_rate: 3e-3,
            updates: 1.0,
            target_period: 50,
            rollouts: 0.0,
        };
        let mut learner = Learner::new(&random_layers((4, 3), &HIDDEN, &mut random), settings, &Device::cpu(), random);
        for episode in 0..450 {
            finish(learner.play(&mut Doors { cue: episode % 3, through: false }, 0.5)).unwrap();
        }
        for cue in 0..3 {
            let state = Doors { cue, through: false }.observe();
            let values = finish(learner.network().values(&state.features)).unwrap();
            assert_eq!(state.best(&values), cue);
            assert!((values[cue] - 0.9 * 3.0).abs() < 0.1, "{values:?}");
        }
    }
}
