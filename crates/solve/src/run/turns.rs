//! Sharing one thread between the search and the proofs, by counted work.

use std::cell::Cell;
use std::future::{Future, poll_fn};
use std::pin::pin;
use std::task::Poll;

use base::{MILLISECOND, Task, Work, WorkBudget};
use branch_and_price::Incumbent;

/// For each pair of items, the work after which a search that finds nothing gives way to the proof.
const SEARCH_PATIENCE: Work = 60_000;
/// The search's work for each unit of the proof's, once the search finds nothing or a helper does better.
const STUCK_SEARCH: f64 = 0.15;
/// Until then, the search and the proof get equal work at this many items. The search's ratio grows with the number of
/// items, because a proof is less likely on a large instance.
const EVEN_SHARES: f64 = 150.0;
/// The limits on that ratio.
const SEARCH_RATIOS: std::ops::RangeInclusive<f64> = 0.6..=4.0;
/// When two proofs race, the first runs alone for this much work.
const HEAD_START: Work = 300 * MILLISECOND;
/// After that, the proof that last raised the bound gets this many turns for each turn of the other.
const LEADERS_TURNS: u32 = 5;

pub struct Turns<'a> {
    pub incumbent: &'a Incumbent,
    pub items: usize,
    /// Each has a meter of its own.
    pub proof_budget: &'a WorkBudget,
    pub search_budget: &'a WorkBudget,
    /// The most work that the search gets for each unit of the proof's, while the proof is gaining fast.
    pub most_ratio: Cell<f64>,
}

impl Turns<'_> {
    /// Runs `proof` to its end, in turns with the search.
    pub async fn with_search(&self, mut search: Task<'_, ()>, proof: impl Future<Output = ()>) {
        let (mut proof, incumbent) = (pin!(proof), self.incumbent);
        // The search is owed work in proportion to what the proof has had.
        let (mut credit, mut improved_at) = (0.0, 0);
        poll_fn(|context| {
            let (searched, proved) = (self.search_budget.spent(), self.proof_budget.spent());
            if credit > 0.0 {
                let before = incumbent.best_cost();
                let _ = search.as_mut().poll(context);
                if incumbent.best_cost() != before {
                    improved_at = searched;
                    incumbent.write(|progress| progress.is_helped = false);
                }
                credit -= (self.search_budget.spent() - searched) as f64;
            } else if proof.as_mut().poll(context).is_ready() {
                return Poll::Ready(());
            }
            let is_stuck = searched > 3 * improved_at / 2 + SEARCH_PATIENCE * (self.items as Work).pow(2);
            let ratio = if is_stuck || incumbent.read().is_helped {
                STUCK_SEARCH
            } else {
                (self.items as f64 / EVEN_SHARES).clamp(*SEARCH_RATIOS.start(), *SEARCH_RATIOS.end())
            };
            credit += ratio.min(self.most_ratio.get()) * (self.proof_budget.spent() - proved).max(1) as f64;
            Poll::Pending
        })
        .await;
    }

    /// Runs `proof` to its end, and gives an endless task with a meter of its own `share` times as much work.
    pub async fn alternate(
        &self,
        proof: impl Future<Output = ()>,
        (mut other, meter): (Task<'_, ()>, &WorkBudget),
        share: &Cell<f64>,
    ) {
        let (mut proof, mut credit) = (pin!(proof), 0.0);
        poll_fn(|context| {
            let (proved, spent) = (self.proof_budget.spent(), meter.spent());
            if credit > 0.0 {
                let _ = other.as_mut().poll(context);
                credit -= (meter.spent() - spent).max(1) as f64;
            } else if proof.as_mut().poll(context).is_ready() {
                return Poll::Ready(());
            }
            credit += share.get() * (self.proof_budget.spent() - proved) as f64;
            Poll::Pending
        })
        .await;
    }

    /// Runs two proofs until both have ended.
    pub async fn race(&self, proofs: [Task<'_, ()>; 2]) {
        let (mut proofs, head_start) = (proofs.map(Some), self.proof_budget.spent() + HEAD_START);
        let (mut leader, mut turn) = (0, 0);
        poll_fn(|context| {
            turn = (turn + 1) % (LEADERS_TURNS + 1);
            let wanted = if turn == 0 && self.proof_budget.spent() > head_start { 1 - leader } else { leader };
            let next = if proofs[wanted].is_some() { wanted } else { 1 - wanted };
            let (before, Some(proof)) = (self.incumbent.read().bound(), &mut proofs[next]) else {
                return Poll::Ready(());
            };
            if proof.as_mut().poll(context).is_ready() {
                proofs[next] = None;
            }
            if self.incumbent.read().bound() > before {
                leader = next;
            }
            Poll::Pending
        })
        .await;
    }
}
