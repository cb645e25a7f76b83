//! The pricing of one subproblem, as a job that another thread can take.
//!
//! The jobs of one round share nothing that changes, and hold no random numbers. Their results are merged in the
//! order of the subproblems, so a round gives the same columns wherever its jobs run.

use base::{Path, WorkBudget};
use labeling::{Effort, LeastReducedCost, Pool, PricedNetwork, Pricer};

/// What a job is to find.
pub enum Goal<'a> {
    /// Any negative paths on the arcs `kept`, by the first of the `efforts` that finds some.
    Columns { kept: Vec<u32>, efforts: &'a [Effort] },
    /// The least reduced cost of the whole network.
    Proof,
}

pub struct PricingJob<'a> {
    pub pricer: &'a mut Pricer,
    /// Where there is a pool, it takes the place of labeling, and always gives a proof.
    pub pool: Option<&'a Pool>,
    pub priced: PricedNetwork<'a>,
    pub goal: Goal<'a>,
}

pub struct Priced {
    /// Best first.
    pub paths: Vec<Path>,
    /// `None` if no proof was asked for, or its labels did not fit the memory.
    pub least: Option<LeastReducedCost>,
}

impl PricingJob<'_> {
    /// `budget` is that of the thread which runs it.
    pub async fn run(self, budget: &WorkBudget) -> Priced {
        let Self { pricer, pool, priced, goal } = self;
        let proof = match (pool, goal) {
            (Some(pool), _) => Some(pool.prove(&priced, budget).await),
            (None, Goal::Proof) => pricer.prove(&priced, budget).await,
            (None, Goal::Columns { kept, efforts }) => {
                let mut paths = Vec::new();
                for &effort in efforts {
                    if paths.is_empty() && !kept.is_empty() {
                        paths = pricer.search(&priced, &kept, effort, budget).await;
                    }
                }
                return Priced { paths, least: None };
            }
        };
        let (least, paths) = proof.unzip();
        Priced { paths: paths.unwrap_or_default(), least }
    }
}
