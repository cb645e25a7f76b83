//! Double DQN, as in Algorithm 2 of the paper.

use burn::module::Module;
use burn::optim::{AdamConfig, GradientsParams, ModuleOptimizer};
use burn::tensor::{Device, Int, Tensor, TensorData};
use fastrand::Rng;

use super::network::{Layer, QNetwork, numbers};
use super::replay::{Replay, Transition};

const BUFFER: usize = 100_000;
const BATCH: usize = 64;

/// An episode that a learner can act in.
pub trait Environment {
    fn observe(&self) -> Vec<f32>;
    /// The reward, and whether the episode has ended.
    fn step(&mut self, action: usize) -> (f32, bool);
}

#[derive(Clone, Copy, Debug)]
pub struct Hyperparameters {
    pub discount: f32,
    pub learning_rate: f64,
    /// Steps between copies of the online network to the target network.
    pub target_period: u64,
}

impl Hyperparameters {
    pub const PAPER: Self = Self { discount: 0.95, learning_rate: 3e-4, target_period: 2_000 };
}

/// Sums over one episode.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    pub reward: f32,
    pub loss: f32,
    pub actions: Vec<usize>,
}

pub struct Learner {
    online: QNetwork,
    target: QNetwork,
    optimizer: ModuleOptimizer,
    replay: Replay,
    settings: Hyperparameters,
    actions: usize,
    steps: u64,
    random: Rng,
}

impl Learner {
    pub fn new(layers: &[Layer], settings: Hyperparameters, random: Rng) -> Self {
        let online = QNetwork::new(layers, &Device::flex().autodiff());
        let actions = layers.last().map_or(0, |layer| layer.biases.len());
        let (target, optimizer, replay) = (online.valid(), AdamConfig::new().init(), Replay::new(BUFFER));
        Self { online, target, optimizer, replay, settings, actions, steps: 0, random }
    }

    pub fn layers(&self) -> Vec<Layer> {
        self.online.to_layers()
    }

    /// Plays to the end, acting at random with probability `exploration`, and learns at each step.
    pub fn play(&mut self, environment: &mut impl Environment, exploration: f64) -> Tally {
        let mut tally = Tally { actions: vec![0; self.actions], ..Tally::default() };
        let mut current = Some(environment.observe());
        while let Some(state) = current {
            let explores = self.random.f64() < exploration;
            let action =
                if explores { self.random.usize(..self.actions) } else { self.online.valid().best_action(&state) };
            let (reward, ended) = environment.step(action);
            current = (!ended).then(|| environment.observe());
            self.replay.push(Transition { state, action, reward, next: current.clone() });
            tally.reward += reward;
            tally.loss += self.learn().unwrap_or_default();
            tally.actions[action] += 1;
        }
        tally
    }

    /// One gradient step on a batch. Returns its mean squared error.
    fn learn(&mut self) -> Option<f32> {
        let batch = self.replay.sample(BATCH, &mut self.random)?;
        let states: Vec<f32> = batch.iter().flat_map(|step| &step.state).copied().collect();
        let nexts: Vec<f32> =
            batch.iter().flat_map(|step| step.next.as_ref().unwrap_or(&step.state)).copied().collect();

        // The online network picks the next action, and the target network values it.
        let picks = self.online.valid().forward(nexts.clone()).argmax(1);
        let onward = numbers(self.target.forward(nexts).gather(1, picks));
        let discounted =
            |step: &Transition, value: f32| if step.next.is_some() { self.settings.discount * value } else { 0.0 };
        let targets: Vec<f32> =
            batch.iter().zip(onward).map(|(step, value)| step.reward + discounted(step, value)).collect();

        let values = self.online.forward(states);
        let device = values.device();
        let actions: Vec<i32> = batch.iter().map(|step| step.action as i32).collect();
        let actions = Tensor::<2, Int>::from_data(TensorData::new(actions, [BATCH, 1]), &device);
        let errors = values.gather(1, actions) - Tensor::from_data(TensorData::new(targets, [BATCH, 1]), &device);
        let loss = (errors.clone() * errors).mean();
        let gradients = GradientsParams::from_grads(loss.backward(), &self.online);
        self.online = self.optimizer.step(self.settings.learning_rate, self.online.clone(), gradients);

        self.steps += 1;
        if self.steps.is_multiple_of(self.settings.target_period) {
            self.target = self.online.valid();
        }
        Some(loss.into_scalar())
    }
}

#[cfg(test)]
mod tests {
    use super::super::network::random_layers;
    use super::*;

    /// A cue names one of three doors. That door pays nothing at once and leads to a prize of 3;
    /// the others pay 1 and end the episode. So only a learner that looks ahead picks it.
    struct Doors {
        cue: usize,
        through: bool,
    }

    impl Environment for Doors {
        fn observe(&self) -> Vec<f32> {
            (0..4).map(|k| f32::from(k == if self.through { 3 } else { self.cue })).collect()
        }

        fn step(&mut self, action: usize) -> (f32, bool) {
            match (self.through, action == self.cue) {
                (true, _) => (3.0, true),
                (false, true) => {
                    self.through = true;
                    (0.0, false)
                }
                (false, false) => (1.0, true),
            }
        }
    }

    #[test]
    fn the_learner_finds_the_door_whose_reward_is_delayed() {
        let mut random = Rng::with_seed(5);
        let settings = Hyperparameters { discount: 0.9, learning_rate: 3e-3, target_period: 50 };
        let mut learner = Learner::new(&random_layers(4, 3, &mut random), settings, random);
        for episode in 0..450 {
            learner.play(&mut Doors { cue: episode % 3, through: false }, 0.5);
        }
        let network = QNetwork::for_inference(&learner.layers());
        for cue in 0..3 {
            let state = Doors { cue, through: false }.observe();
            assert_eq!(network.best_action(&state), cue);
            let value = numbers(network.forward(state))[cue];
            assert!((value - 0.9 * 3.0).abs() < 0.1, "{value}");
        }
    }
}
