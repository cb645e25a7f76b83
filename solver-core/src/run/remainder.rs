//! What is left to solve once some routes or duties are locked.

use crate::check::CheckedPlan;
use crate::formats::{Fault, InputError};
use crate::instance::Instance;
use crate::pricing::{Node, Path};
use crate::quantity::Cost;

pub struct Remainder {
    pub whole: Instance,
    /// The instance without what is locked, and with that much less of a fleet.
    pub rest: Instance,
    pub locked: Vec<Vec<String>>,
    pub locked_cost: Cost,
}

impl Remainder {
    pub fn all_of(whole: &Instance) -> Self {
        Self { whole: whole.clone(), rest: whole.clone(), locked: Vec::new(), locked_cost: Cost::ZERO }
    }

    pub fn new(whole: &Instance, locked: &[Vec<String>]) -> Result<Self, InputError> {
        let (mut paths, mut faults) = whole.known_paths(locked);
        paths.retain(|path| !path.is_empty());
        let (mut is_locked, mut locked_cost) = (vec![false; whole.size() + 1], Cost::ZERO);
        for path in &paths {
            let name = format!("the {} that starts with {}", whole.nouns()[1], whole.id(path[0]));
            if let Some(&twice) = path.iter().find(|&&node| std::mem::replace(&mut is_locked[node], true)) {
                faults.push(format!("{} {} is served twice", whole.nouns()[0], whole.id(twice)));
                continue;
            }
            let (cost, broken) = whole.walk(path, &mut CheckedPlan::default());
            locked_cost += cost;
            faults.extend(broken.into_iter().map(|fault| format!("{name}: {fault}")));
        }
        faults.extend(whole.excess(paths.len()));
        InputError::unless_empty(
            faults.into_iter().map(|fault| Fault::general(format!("among the locked, {fault}"))).collect(),
        )?;
        if paths.is_empty() {
            return Ok(Self::all_of(whole));
        }
        let free: Vec<Node> = (1..=whole.size()).filter(|&node| !is_locked[node]).collect();
        let rest = whole.keeping(&free, whole.fleet_limit().map(|limit| limit - paths.len()));
        Ok(Self { whole: whole.clone(), rest, locked: whole.ids(&paths), locked_cost })
    }

    /// The lists of `plan` that can stand in a plan for the rest: legal, apart from each other, and no
    /// more than the fleet.
    pub fn usable(&self, plan: &[Vec<String>]) -> Vec<Path> {
        let (mut paths, mut is_taken) = (self.rest.known_paths(plan).0, vec![false; self.rest.size() + 1]);
        paths.iter_mut().for_each(|path| path.retain(|&node| !std::mem::replace(&mut is_taken[node], true)));
        paths.retain(|path| !path.is_empty() && self.rest.walk(path, &mut CheckedPlan::default()).1.is_empty());
        paths.truncate(self.rest.fleet_limit().unwrap_or(usize::MAX));
        paths
    }

    /// A value for the rest, in ticks, as one for the whole in the user's units.
    pub fn total(&self, ticks: f64) -> f64 {
        self.whole.units(ticks + self.locked_cost.0 as f64)
    }
}
