//! What is left to solve once some routes or duties are locked.

use base::{Cost, Node};

use model::{Assigned, CheckedPlan, Fault, InputError, Instance, Locks, Obstacle, Plan};

pub struct Remainder {
    pub whole: Instance,
    /// The instance without what is locked, and with that much less of a fleet.
    pub rest: Instance,
    pub locked: Plan,
    pub locked_cost: Cost,
    /// The ids of each locked piece, which in the rest is one task under the first.
    pub pieces: Vec<Vec<String>>,
}

impl Remainder {
    pub fn all_of(whole: &Instance) -> Self {
        Self {
            whole: whole.clone(),
            rest: whole.clone(),
            locked: Plan::default(),
            locked_cost: Cost::ZERO,
            pieces: Vec::new(),
        }
    }

    pub fn new(whole: &Instance, locks: &Locks) -> Result<Self, InputError> {
        if whole.run_cut().is_none() && !locks.pieces.is_empty() {
            return Err(Fault::general("pieces can be locked only where duties are cut from blocks").into());
        }
        let mut this = Self::beside(whole, &locks.whole)?;
        let is_in_duty =
            |ids: &Vec<String>| this.locked.lists.iter().any(|duty| ids.iter().all(|id| duty.contains(id)));
        let pieces: Vec<Vec<String>> = locks.pieces.iter().filter(|ids| !is_in_duty(ids)).cloned().collect();
        if let Some(cut) = this.rest.run_cut().filter(|_| !pieces.is_empty()) {
            let (paths, unknown) = this.rest.known_paths(&pieces);
            let joined = unknown.into_iter().next().map_or_else(|| cut.joining(&paths), Err);
            this.rest =
                this.rest.with_run_cut(joined.map_err(|fault| Fault::general(format!("among the locked, {fault}")))?);
        }
        Ok(Self { pieces, ..this })
    }

    /// A list of the rest, in the ids of the whole.
    pub fn expanded(&self, ids: Vec<String>) -> Vec<String> {
        let piece = |id: String| {
            self.pieces.iter().find(|piece| piece.first() == Some(&id)).cloned().unwrap_or_else(|| vec![id])
        };
        ids.into_iter().flat_map(piece).collect()
    }

    fn beside(whole: &Instance, locked: &Plan) -> Result<Self, InputError> {
        let (mut lists, mut faults) = whole.resolve(locked);
        lists.retain(|list| !list.path.is_empty());
        let (mut is_locked, mut locked_cost) = (vec![false; whole.size() + 1], Cost::ZERO);
        for list in &lists {
            let name = format!("the {} that starts with {}", whole.nouns()[1], whole.id(list.path[0]));
            if let Some(&twice) =
                list.path.iter().find(|&&node| whole.is_item(node) && std::mem::replace(&mut is_locked[node], true))
            {
                faults.push(format!("{} {} is served twice", whole.nouns()[0], whole.id(twice)));
                continue;
            }
            let (cost, broken) = whole.walk(list, &mut CheckedPlan::default());
            locked_cost += cost;
            faults.extend(broken.into_iter().map(|fault| format!("{name}: {fault}")));
        }
        faults.extend(whole.excess(&lists));
        InputError::unless_empty(
            faults.into_iter().map(|fault| Fault::general(format!("among the locked, {fault}"))).collect(),
        )?;
        if lists.is_empty() {
            return Ok(Self::all_of(whole));
        }
        let is_settled = |node: Node| {
            is_locked[node]
                || whole.routing().is_some_and(|it| it.alternatives(node).iter().any(|&other| is_locked[other]))
        };
        let free: Vec<Node> = (1..=whole.size()).filter(|&node| !is_settled(node)).collect();
        Ok(Self {
            whole: whole.clone(),
            rest: whole.keeping(&free, &lists),
            locked: whole.plan_of(&lists),
            locked_cost,
            pieces: Vec::new(),
        })
    }

    /// The lists of `plan` that can stand in a plan for the rest: feasible, apart from each other, and within the
    /// fleet.
    pub fn usable(&self, plan: &Plan) -> Vec<Assigned> {
        let (mut is_taken, mut usable) = (vec![false; self.rest.size() + 1], Vec::new());
        for mut list in self.rest.resolve(plan).0 {
            list.path = self.rest.untaken(list.path, &mut is_taken);
            if !list.path.is_empty() && self.rest.walk(&list, &mut CheckedPlan::default()).1.is_empty() {
                usable.push(list);
                usable.truncate(usable.len() - usize::from(!self.rest.excess(&usable).is_empty()));
            }
        }
        usable
    }

    /// The reasons for the rest have figures that the user never gave, so each says what the locks have taken.
    pub fn put_in_context(&self, obstacles: &mut [Obstacle]) {
        if self.locked.lists.is_empty() || obstacles.is_empty() {
            return;
        }
        let ([item, _, server], without_locks) = (self.whole.nouns(), self.whole.obstacles());
        let fleet = self.whole.outline().vehicles.map(|count| format!(" of the {count}")).unwrap_or_default();
        let (taken, served, all) = (self.locked.lists.len(), self.whole.size() - self.rest.size(), self.whole.size());
        let plural = if taken == 1 && fleet.is_empty() { "" } else { "s" };
        let context = format!(
            " That is beside the locks, which hold {taken}{fleet} {server}{plural} and {served} of the {all} {item}s."
        );
        obstacles.iter_mut().filter(|it| !without_locks.contains(it)).for_each(|it| it.message.push_str(&context));
    }

    /// A value for the rest, in ticks, as one for the whole in the user's units.
    pub fn total(&self, ticks: f64) -> f64 {
        self.whole.units(ticks + self.locked_cost.0 as f64)
    }
}
