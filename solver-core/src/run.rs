//! A run with its Q-network.

use base::finish;
use learning::Agent;

use crate::{BrokenRules, Decision, Device, DeviceError, Engine, Event, InputError, Instance, Options, Plan, Report};

/// A solve in progress. It works only inside [`Run::advance`], so stopping it is not calling that.
pub struct Run {
    engine: Engine,
    agent: Agent,
}

impl Run {
    /// Prepares a run. `clock` gives the seconds since the moment that the time limit counts from.
    /// It fails if the options do not suit the instance.
    pub fn new(instance: &Instance, options: &Options, clock: impl Fn() -> f64 + 'static) -> Result<Self, InputError> {
        Ok(Self { engine: Engine::new(instance, options, Box::new(clock))?, agent: Agent::default() })
    }

    /// Prepares a run that only searches for plans, to work on another thread beside a full one.
    /// The caller passes plans between the two with [`Run::offer`].
    pub fn helper(instance: &Instance, options: &Options, clock: impl Fn() -> f64 + 'static) -> Self {
        Self { engine: Engine::helper(instance, options, Box::new(clock)), agent: Agent::default() }
    }

    /// Works for about `seconds`. Returns whether the run has ended.
    pub fn advance(&mut self, seconds: f64) -> bool {
        finish(self.advance_on(&Device::cpu(), seconds)).expect("the CPU does not fail")
    }

    /// As [`Run::advance`], with the Q-network on `device`. After an error the run can go on with another.
    pub async fn advance_on(&mut self, device: &Device, seconds: f64) -> Result<bool, DeviceError> {
        self.agent.advance(&mut self.engine, device, seconds).await
    }

    /// The latest choice of the Q-network, or of [`Policy::Staged`](crate::Policy::Staged) beside what the network makes of it.
    pub fn decision(&self) -> Option<Decision> {
        self.engine.decision()
    }

    /// Hands the run a plan found elsewhere, which it keeps if it is its best. A route without a vehicle gets the one
    /// that suits it best.
    pub fn offer(&mut self, plan: impl Into<Plan>) -> Result<(), BrokenRules> {
        self.engine.offer(&plan.into())
    }

    /// The result so far.
    pub fn report(&self) -> Report {
        self.engine.typed_report()
    }

    /// The same without `routes`, `duties` and `blocks`, which take a walk by the checker.
    pub fn brief_report(&self) -> Report {
        self.engine.report()
    }

    /// What has happened since the last call.
    pub fn take_events(&mut self) -> Vec<Event> {
        self.engine.take_events()
    }

    #[cfg(not(target_family = "wasm"))]
    pub(crate) fn goes_by_parts(&self) -> bool {
        self.engine.goes_by_parts()
    }
}
