//! From a policy's name to what chooses in each iteration.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use base::Pruning;
use branch_and_price::{AgentChannel, Bandit, Observation, OwnPricing, OwnStage, PricingPolicy, View};
use fastrand::Rng;
use model::{Fault, Instance, Kind, Locks};

use super::options::{Method, Options, Policy};
use super::warm_start::{Predictors, WarmStart};
use crate::agent::{ActionSet, Decision, Layer, Part, Weights, outputs};

/// Weights for the paper's method serve the others too, but not the other way round.
pub fn check(options: &Options, kind: Kind) -> Result<(), Fault> {
    if !options.policy.suits(options.method) {
        let methods = if options.method == Method::Paper { "methods root and full" } else { "method paper" };
        let cause =
            format!("the policy {:?} is for the {methods}, and the method is {:?}", options.policy, options.method);
        return Err(Fault::general(cause.to_lowercase()));
    }
    if (options.policy_in_effect() == Policy::Own) != options.own_pricing.is_some() {
        return Err(Fault::general(
            "a pruning or a pricer of one's own goes with the policy own or auto, and own needs one",
        ));
    }
    if options.own_pricing.is_some() && options.locked != Locks::default() {
        return Err(Fault::general("a pruning or a pricer of one's own goes without locks, which renumber the nodes"));
    }
    let Some(weights) = &options.weights else { return Ok(()) };
    weights.expect_kind(kind)?;
    if options.method == Method::Paper { weights.expect_method(options.method) } else { Ok(()) }
}

/// Rows of inputs that a run waits to have the outputs for.
pub struct Question<'a> {
    pub part: Part,
    pub layers: &'a [Layer],
    pub inputs: Vec<f32>,
}

impl Question<'_> {
    /// By plain sums, without a device.
    pub fn outputs(&self) -> Vec<f32> {
        outputs(self.layers, &self.inputs)
    }
}

/// The networks that a run asks, or that look on.
pub struct Network {
    shipped: fn() -> Weights,
    channel: Rc<AgentChannel>,
    predictors: Rc<Predictors>,
    /// Under the rule, the shipped weights are parsed on first use, which may never come.
    weights: OnceCell<Weights>,
    latest: Option<(Observation, Vec<f32>)>,
}

impl Network {
    fn weights(&self) -> &Weights {
        self.weights.get_or_init(self.shipped)
    }

    pub fn warm_start(&self) -> Option<Rc<dyn WarmStart>> {
        (self.predictors.has_duals || self.predictors.has_arcs).then(|| Rc::clone(&self.predictors) as _)
    }

    pub fn is_asked(&self) -> bool {
        self.channel.state.borrow().is_some() || self.predictors.question.borrow().is_some()
    }

    pub fn question(&self) -> Option<Question<'_>> {
        let state = || Some((Part::QValues, self.channel.state.borrow().as_ref()?.features.clone()));
        let (part, inputs) = self.predictors.question.borrow().clone().or_else(state)?;
        Some(Question { part, layers: self.weights().layers(part), inputs })
    }

    pub fn answer(&mut self, outputs: Vec<f32>) {
        if self.predictors.question.take().is_some() {
            self.predictors.answer.replace(Some(outputs));
        } else if let Some(observation) = self.channel.state.take() {
            self.channel.action.set(Some(observation.best(&outputs)));
            self.latest = Some((observation, outputs));
        }
    }

    pub fn decision(&self) -> Option<Decision> {
        let mut decision = match &*self.channel.rules_latest.borrow() {
            Some((state, picked)) => {
                Decision::new(self.weights(), state, &self.weights().q_values(&state.features), *picked)
            }
            None => self
                .latest
                .as_ref()
                .map(|(state, values)| Decision::new(self.weights(), state, values, state.best(values)))?,
        };
        decision.prediction = self.predictors.prediction.borrow().clone();
        Some(decision)
    }
}

/// The user's weights where they are of the kind that the policy needs, and else the shipped ones.
fn weights_of(options: &Options, kind: Kind) -> Weights {
    let own = |action_set: ActionSet| options.weights.clone().filter(|weights| weights.action_set() == action_set);
    match options.policy {
        Policy::Guided => own(ActionSet::Tactics(View::Free)).unwrap_or_else(|| Weights::shipped_for_tactics(kind)),
        Policy::Work => own(ActionSet::HeldPrunings).unwrap_or_else(|| Weights::shipped_for_work(kind)),
        _ => options.weights.clone().unwrap_or_else(|| Weights::shipped(kind, options.method)),
    }
}

fn own_stage(pricing: OwnPricing, instance: &Instance) -> OwnStage {
    let cost_ticks = 1.0 / instance.units(1.0);
    let time_ticks = instance.routing().map_or(cost_ticks, |routing| routing.notation.time_ticks() as f64);
    // The second resource of a route is its load, which has the ticks of a cost.
    OwnStage { pricing, cost_ticks, resource_ticks: [time_ticks, cost_ticks, time_ticks] }
}

/// Unless `IS_WHOLE`, the problem is one of routes, nothing is learned, and the rule stands in for a network.
pub fn of<const IS_WHOLE: bool>(options: &Options, instance: &Instance) -> (PricingPolicy, Option<Network>) {
    if let Some(pricing) = options.own_pricing.clone().filter(|_| IS_WHOLE) {
        return (PricingPolicy::Own(own_stage(pricing, instance)), None);
    }
    let (channel, policy, kind) = (Rc::<AgentChannel>::default(), options.policy_in_effect(), instance.kind());
    let weights = (IS_WHOLE && policy.is_learned()).then(|| weights_of(options, kind));
    let pricing = match policy {
        Policy::Be1 => return (PricingPolicy::Always(Some(Pruning::Be1)), None),
        Policy::Be2 => return (PricingPolicy::Always(Some(Pruning::Be2)), None),
        Policy::Be3 => return (PricingPolicy::Always(Some(Pruning::Be3)), None),
        Policy::Bn => return (PricingPolicy::Always(Some(Pruning::Bn)), None),
        Policy::Bp => return (PricingPolicy::Always(Some(Pruning::Bp)), None),
        Policy::Random => return (PricingPolicy::Random(RefCell::new(Rng::with_seed(options.seed))), None),
        Policy::Exact => return (PricingPolicy::Always(None), None),
        Policy::Bandit => return (PricingPolicy::Bandit(RefCell::new(Bandit::new(options.seed))), None),
        _ => match weights.as_ref().filter(|_| policy != Policy::Guided).map(Weights::action_set) {
            None => PricingPolicy::TacticByRule(Rc::clone(&channel)),
            Some(ActionSet::Prunings) => PricingPolicy::AskedPruning(Rc::clone(&channel)),
            Some(ActionSet::HeldPrunings) => PricingPolicy::AskedHeldPruning(Rc::clone(&channel), Box::default()),
            Some(ActionSet::Tactics(view)) => PricingPolicy::AskedTactic(Rc::clone(&channel), view),
        },
    };
    let has = |part: Part| weights.as_ref().is_some_and(|weights| !weights.layers(part).is_empty());
    let predictors =
        Rc::new(Predictors { has_duals: has(Part::Duals), has_arcs: has(Part::Arcs), ..Predictors::default() });
    let weights = weights.map_or_else(OnceCell::new, OnceCell::from);
    let shipped =
        if IS_WHOLE && kind != Kind::Routing { Weights::for_tactics_on_duties } else { Weights::for_tactics_on_routes };
    (pricing, Some(Network { shipped, channel, predictors, weights, latest: None }))
}
