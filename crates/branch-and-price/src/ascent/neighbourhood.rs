//! Improving a plan by diving anew on a part of it. The ascent's columns tell which of its paths belong together.

use std::ops::RangeInclusive;

use base::{PortableRng, Task, WorkBudget};
use fastrand::Rng;

use super::Ascent;
use super::diving::SETTLED;
use crate::formulation::Column;

/// The minimum and maximum number of ascent iterations on the freed part of the plan, before the dive.
const ITERATIONS: RangeInclusive<usize> = 8..=25;
/// The attempts to find related paths, for each path to be freed. After these, paths are also freed at random.
const TRIES: usize = 20;

impl Ascent {
    /// Frees about `paths` related columns of `plan`, and returns the others with new ones. Some items may be left unserved.
    pub fn dive_near<'a>(
        &'a self,
        plan: &'a [Column],
        paths: usize,
        (budget, noise, random): (&'a WorkBudget, f64, &'a mut Rng),
    ) -> Task<'a, Vec<Column>> {
        Box::pin(async move {
            let is_freed = self.related(plan, paths, random);
            let part = |freed: bool| plan.iter().zip(&is_freed).filter(move |it| *it.1 == freed).map(|it| it.0);
            let (mut rest, kept): (_, Vec<Column>) = (self.clone(), part(false).cloned().collect());
            budget.spend(150 * self.master.variables()).await;
            rest.fix(&kept, budget).await;
            part(true).for_each(|column| rest.adopt(column, 0.0, budget));
            // The residual is a mean over all rows, of which most are now met.
            let settled = SETTLED * (1.0 - kept.len() as f64 / plan.len().max(1) as f64).sqrt();
            rest.settle(ITERATIONS, settled / 2.0, budget).await;
            rest.dive_beside(kept, settled, (budget, noise, random), &|| 0.0).await
        })
    }

    /// Starts from a path of high reduced cost, and takes in those that share a column in use with one that it has.
    fn related(&self, plan: &[Column], paths: usize, random: &mut Rng) -> Vec<bool> {
        if paths >= plan.len() {
            return vec![true; plan.len()];
        }
        let nodes = self.generation.formulation().nodes();
        let (mut path_of, mut columns_at) = (vec![None; nodes], vec![Vec::new(); nodes]);
        for (at, column) in plan.iter().enumerate() {
            column.path.iter().for_each(|&node| path_of[node] = Some(at));
        }
        for (column, value) in self.master.solution() {
            column.path.iter().for_each(|&node| columns_at[node].push((column, value)));
        }
        let duals = self.generation.master.duals_from(&self.master.duals());
        let waste = |&at: &usize| self.generation.reduced_cost(&plan[at], &duals).unwrap_or_default();
        let seed = [(); 3].map(|()| random.below(plan.len())).into_iter().max_by(|a, b| waste(a).total_cmp(&waste(b)));
        let (mut freed, mut is_freed) = (Vec::from_iter(seed), vec![false; plan.len()]);
        freed.iter().for_each(|&at| is_freed[at] = true);
        for tries in 0..2 * TRIES * paths {
            if freed.len() >= paths {
                break;
            }
            let path = &plan[freed[random.below(freed.len())]].path;
            let near = &columns_at[path[random.below(path.len())]];
            let mut left = random.f64() * near.iter().map(|it| it.1).sum::<f64>();
            let column = near.iter().find(|it| {
                left -= it.1;
                left < 0.0
            });
            let touched = column.into_iter().flat_map(|it| &it.0.path).filter_map(|&node| path_of[node]);
            let stranger = (tries > TRIES * paths).then(|| random.below(plan.len()));
            freed.extend(touched.chain(stranger).filter(|&at| !std::mem::replace(&mut is_freed[at], true)));
        }
        is_freed
    }
}
