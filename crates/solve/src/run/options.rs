//! The settings of a run.

use branch_and_price::{OwnPricing, Techniques};
use model::{Fault, Instance, Locks, Plan};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::agent::Weights;

/// How far a run goes, and with which engine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// The best plan, to proven optimality or the time limit.
    #[default]
    Full,
    /// The same engine, stopping after the root LP and its integer master.
    Root,
    /// Algorithm 1 of the paper as printed.
    Paper,
}

/// Who picks the pruning of each iteration.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Policy {
    /// The Q-network.
    Agent,
    /// Always BE1.
    Be1,
    /// Always BE2.
    Be2,
    /// Always BE3.
    Be3,
    /// Always BN.
    Bn,
    /// Always BP.
    Bp,
    /// One of the five at random.
    Random,
    /// Nobody: the network is never pruned.
    Exact,
    /// Whichever of the five has lately done best in this run.
    Bandit,
    /// A fixed order of the agent's actions, from the quickest to exact pricing. Not for [`Method::Paper`].
    Staged,
    /// `agent` with the paper's method or with weights of one's own, and else `staged`.
    #[default]
    Auto,
    /// [`Policy::Staged`], from learned duals and on learned arcs first. Not for [`Method::Paper`].
    Guided,
    /// A Q-network for [`Method::Paper`] that was rewarded for saving work.
    Work,
    /// A pruning or a pricer of one's own. `auto` is this wherever one is given.
    Own,
}

/// The settings of a run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Options {
    /// How far to go.
    pub method: Method,
    /// Who picks the prunings.
    pub policy: Policy,
    /// Seconds for the whole run.
    pub time_limit: f64,
    /// The same seed repeats a run, as long as it ends within half of the time limit.
    pub seed: u64,
    /// Columns added in an iteration; by default one for the paper's method, and 100 otherwise.
    pub columns: Option<usize>,
    /// Megabytes for the pricing network, labels, pools and the tree.
    pub memory_limit: usize,
    /// Weights for the agent, in place of the shipped ones.
    pub weights: Option<Weights>,
    /// A plan to improve. Of one that breaks rules, the valid routes or duties are used.
    pub start: Plan,
    /// What every plan must keep.
    pub locked: Locks,
    /// A first stage of pricing of one's own.
    #[serde(skip)]
    pub own_pricing: Option<OwnPricing>,
    /// Past 2,000 stops, the threads that the run may start, to search parts of the plan beside its own.
    #[serde(skip)]
    pub further_threads: usize,
}

impl Default for Options {
    fn default() -> Self {
        let (method, policy, start, locked) = Default::default();
        Self {
            method,
            policy,
            time_limit: 60.0,
            seed: 1,
            columns: None,
            memory_limit: 600,
            weights: None,
            start,
            locked,
            own_pricing: None,
            further_threads: 0,
        }
    }
}

impl Policy {
    /// Whether a network has a say in it.
    pub fn is_learned(self) -> bool {
        matches!(self, Self::Agent | Self::Guided | Self::Work)
    }

    pub fn suits(self, method: Method) -> bool {
        match self {
            Self::Staged | Self::Guided => method != Method::Paper,
            Self::Work => method == Method::Paper,
            _ => true,
        }
    }
}

impl Options {
    /// The policy that a run follows and reports, which is never [`Policy::Auto`].
    pub fn policy_in_effect(&self) -> Policy {
        match self.policy {
            Policy::Auto if self.own_pricing.is_some() => Policy::Own,
            Policy::Auto if self.method == Method::Paper || self.weights.is_some() => Policy::Agent,
            Policy::Auto => Policy::Staged,
            policy => policy,
        }
    }

    /// Starts from `plan`. Each of `locks` is one of its routes or duties, and perhaps a piece of that, counted from 1.
    pub fn start_from(
        &mut self,
        instance: &Instance,
        plan: Plan,
        locks: &[(usize, Option<usize>)],
    ) -> Result<(), Fault> {
        if instance.review(&plan).plan.lists.is_empty() {
            return Err(Fault::general("the plan has no stop or trip of this instance"));
        }
        for &(number, piece) in locks {
            let missing = || format!("there is no route or duty {number} to lock; the plan has {}", plan.lists.len());
            let ids = plan.lists.get(number.wrapping_sub(1)).ok_or_else(|| Fault::general(missing()))?;
            let Some(piece) = piece else {
                self.locked.whole.lists.push(ids.clone());
                self.locked.whole.vehicles.push(plan.vehicle(number - 1).to_owned());
                continue;
            };
            let paths = instance.known_paths(std::slice::from_ref(ids)).0;
            let mut pieces = instance.run_cut().into_iter().flat_map(|cut| cut.pieces(&paths[0]));
            let missing = || Fault::general(format!("there is no such piece to lock: {number}.{piece}"));
            let nodes = pieces.nth(piece.wrapping_sub(1)).ok_or_else(missing)?;
            self.locked.pieces.push(nodes.iter().map(|&node| instance.id(node).to_owned()).collect());
        }
        self.start = plan;
        Ok(())
    }

    pub(crate) fn techniques(&self) -> Techniques {
        let techniques = if self.method == Method::Paper { Techniques::PAPER } else { Techniques::ALL };
        let columns = self.columns.unwrap_or(techniques.columns).max(1);
        Techniques { columns, memory: self.memory_limit.saturating_mul(1 << 19), ..techniques }
    }
}
