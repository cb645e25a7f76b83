//! Supervised learning of the duals and of the arcs' scores.

use burn::module::Module;
use burn::optim::{AdamConfig, GradientsParams, ModuleOptimizer};
use burn::tensor::activation::relu;
use burn::tensor::{Tensor, TensorData};
use fastrand::Rng;
use solve::{Layer, Part};

use crate::device::Device;
use crate::network::Perceptron;

const BATCH: usize = 256;
/// Past this many examples, a new one takes the place of a random old one.
const MOST_EXAMPLES: usize = 400_000;
/// What the expected error counts for beside the dual itself.
const ERROR_WEIGHT: f32 = 0.2;
/// The logarithm of an expected error stays above minus this, so that a rare large error cannot swamp a batch.
const LEAST_LOGARITHM: f32 = 4.0;

/// Rows of inputs, each followed by its target.
#[derive(Default)]
pub struct Examples {
    numbers: Vec<f32>,
    width: usize,
}

impl Examples {
    pub fn add(&mut self, inputs: &[f32], target: f32, random: &mut Rng) {
        self.width = inputs.len() + 1;
        if self.numbers.len() < MOST_EXAMPLES * self.width {
            self.numbers.extend(inputs.iter().chain([&target]));
        } else {
            let row = &mut self.numbers[self.width * random.u32(..MOST_EXAMPLES as u32) as usize..];
            row.iter_mut().zip(inputs.iter().chain([&target])).for_each(|(old, new)| *old = *new);
        }
    }

    fn batch(&self, random: &mut Rng) -> Option<(Vec<f32>, Vec<f32>)> {
        let count = self.numbers.len().checked_div(self.width)? as u32;
        let (mut inputs, mut targets) = (Vec::new(), Vec::new());
        for row in (0..BATCH).map(|_| &self.numbers[self.width * random.u32(..count) as usize..][..self.width]) {
            inputs.extend(&row[..self.width - 1]);
            targets.push(row[self.width - 1]);
        }
        Some((inputs, targets))
    }
}

pub struct Regression {
    part: Part,
    network: Perceptron,
    optimizer: ModuleOptimizer,
}

impl Regression {
    pub fn new(part: Part, layers: &[Layer], device: &Device) -> Self {
        Self {
            part,
            network: Perceptron::new(layers, &device.0.clone().autodiff()),
            optimizer: AdamConfig::new().init(),
        }
    }

    pub fn network(&self) -> Perceptron {
        self.network.valid()
    }

    /// A dual is fitted by its absolute error, and the size of that error by its likelihood under Laplace's distribution.
    /// An arc is fitted by the logistic loss.
    pub fn learn(&mut self, examples: &Examples, learning_rate: f64, random: &mut Rng) {
        let Some((inputs, targets)) = examples.batch(random) else { return };
        let outputs = self.network.forward(inputs);
        let targets = Tensor::<2>::from_data(TensorData::new(targets, [BATCH, 1]), &outputs.device());
        let losses = if self.part == Part::Duals {
            let errors = (outputs.clone().narrow(1, 0, 1) - targets).abs();
            let logarithms = outputs.narrow(1, 1, 1);
            let inverses = (-logarithms.clone()).clamp_max(LEAST_LOGARITHM).exp();
            let bounded = relu(logarithms.clone() + LEAST_LOGARITHM) + relu(-logarithms - LEAST_LOGARITHM);
            errors.clone() + (errors.detach() * inverses + bounded) * ERROR_WEIGHT
        } else {
            relu(outputs.clone()) - outputs.clone() * targets + (-outputs.abs()).exp().log1p()
        };
        let gradients = GradientsParams::from_grads(losses.mean().backward(), &self.network);
        self.network = self.optimizer.step(learning_rate, self.network.clone(), gradients);
    }
}

#[cfg(test)]
mod tests {
    use base::finish;

    use super::*;
    use crate::network::random_layers;

    #[test]
    fn a_dual_is_learned_with_the_size_of_its_error_and_an_arc_with_its_odds() {
        let (random, mut duals, mut arcs) = (&mut Rng::with_seed(1), Examples::default(), Examples::default());
        for input in (0..2000).map(|at| (at % 2) as f32) {
            duals.add(&[input], 2.0 * input + (0.2 + input) * (2.0 * random.f32() - 1.0), random);
            arcs.add(&[input], f32::from(random.f32() < 0.5 - 0.4 * input), random);
        }
        let expected = [vec![0.0, 0.1_f32.ln(), 2.0, 0.6_f32.ln()], vec![0.0, (1.0_f32 / 9.0).ln()]];
        for ((part, examples), expected) in [(Part::Duals, duals), (Part::Arcs, arcs)].into_iter().zip(expected) {
            let mut regression =
                Regression::new(part, &random_layers((1, expected.len() / 2), &[], random), &Device::cpu());
            (0..500).for_each(|step| regression.learn(&examples, 0.05 * (1.0 - f64::from(step) / 500.0), random));
            let outputs = finish(regression.network().values(&[0.0, 1.0])).unwrap();
            assert!(outputs.iter().zip(&expected).all(|(a, b)| (a - b).abs() < 0.2), "{outputs:?}");
        }
    }
}
