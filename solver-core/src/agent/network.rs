//! The Q-network: a perceptron with two hidden layers.

use burn::module::{Module, Param};
use burn::nn::Linear;
use burn::tensor::activation::relu;
use burn::tensor::{Device, Tensor, TensorData};
use fastrand::Rng;
use serde::{Deserialize, Serialize};

const HIDDEN: usize = 64;

/// One layer as plain numbers. `weights` holds a row of outputs for each input.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Layer {
    pub weights: Vec<f32>,
    pub biases: Vec<f32>,
}

/// Untrained layers. They are drawn here, not by burn, so that a seed means the same on any device.
pub fn random_layers(inputs: usize, actions: usize, random: &mut Rng) -> Vec<Layer> {
    let layer = |(inputs, outputs): (usize, usize)| {
        let weights = (0..inputs * outputs).map(|_| (2.0 * random.f32() - 1.0) / (inputs as f32).sqrt());
        Layer { weights: weights.collect(), biases: vec![0.0; outputs] }
    };
    [(inputs, HIDDEN), (HIDDEN, HIDDEN), (HIDDEN, actions)].map(layer).into()
}

#[derive(Module, Debug)]
pub struct QNetwork {
    layers: Vec<Linear>,
}

impl QNetwork {
    pub fn new(layers: &[Layer], device: &Device) -> Self {
        let linear = |layer: &Layer| {
            let outputs = layer.biases.len();
            let weights = TensorData::new(layer.weights.clone(), [layer.weights.len() / outputs, outputs]);
            let biases = TensorData::new(layer.biases.clone(), [outputs]);
            Linear { weight: Param::from_data(weights, device), bias: Some(Param::from_data(biases, device)) }
        };
        Self { layers: layers.iter().map(linear).collect() }
    }

    pub fn for_inference(layers: &[Layer]) -> Self {
        Self::new(layers, &Device::flex())
    }

    pub fn to_layers(&self) -> Vec<Layer> {
        let layer = |linear: &Linear| Layer {
            weights: numbers(linear.weight.val()),
            biases: linear.bias.as_ref().map_or_else(Vec::new, |bias| numbers(bias.val())),
        };
        self.layers.iter().map(layer).collect()
    }

    /// The Q-values of a batch, with one row for each state. `states` holds them back to back.
    pub fn forward(&self, states: Vec<f32>) -> Tensor<2> {
        let first = self.layers[0].weight.val();
        let shape = [states.len() / first.dims()[0], first.dims()[0]];
        let input = Tensor::from_data(TensorData::new(states, shape), &first.device());
        self.layers[1..].iter().fold(self.layers[0].forward(input), |hidden, layer| layer.forward(relu(hidden)))
    }

    pub fn best_action(&self, state: &[f32]) -> usize {
        let values = numbers(self.forward(state.to_vec()));
        (0..values.len()).max_by(|&a, &b| values[a].total_cmp(&values[b])).unwrap_or_default()
    }
}

pub fn numbers<const D: usize>(tensor: Tensor<D>) -> Vec<f32> {
    tensor.into_data().iter().collect()
}
