//! An iteration for lessons: textbook labeling, one column, and an account of what was tried.

use std::rc::Rc;

use super::smoothing::Smoothing;
use super::stepper::{Generation, Status, Step};
use crate::pace::Pace;
use crate::pricing::{Found, Path, PricedNetwork, Prices, Problem, Pruning};

#[derive(Clone, Copy, Debug, Default)]
pub struct Way<'a> {
    pub pruning: Option<Pruning>,
    /// Takes a pruning that finds nothing at its word, which is a mistake.
    pub trusts_pruning: bool,
    /// Paths that pricing must not give, where nothing is pruned.
    pub banned: &'a [Path],
}

pub struct Account<S> {
    /// The prices of the last pricing, which are the master's duals unless they were smoothed.
    pub prices: Prices,
    /// Whether smoothed prices were tried first, in vain.
    pub mispriced: bool,
    /// Each value of the pruning that was tried, with the arcs that it kept.
    pub rungs: Vec<(f64, Vec<u32>)>,
    /// The labels made in all these attempts.
    pub labels: usize,
    /// What the last attempt found.
    pub found: Found<S>,
    /// The bound that this iteration proved.
    pub bound: Option<f64>,
}

impl<S> Account<S> {
    fn note(&mut self, found: Found<S>) {
        self.labels += found.listing.as_ref().map_or(0, |labels| labels.len() - 1);
        self.found = found;
    }
}

impl<P: Problem> Generation<'_, P> {
    pub async fn step_plainly(&mut self, way: Way<'_>, pace: &Pace) -> (Step, Account<P::State>) {
        let (before, duals) = (self.master.value(), self.prices());
        let smoothed = self.techniques.stabilisation.then(|| self.smoothing.next(&self.master)).flatten();
        let mut account = Account {
            prices: smoothed.unwrap_or_else(|| duals.clone()),
            mispriced: false,
            rungs: Vec::new(),
            labels: 0,
            found: Found { best: None, listing: None },
            bound: None,
        };
        let (mut status, mut pruning_succeeded) = self.price_plainly(way, &duals, &mut account, pace).await;
        if self.entering(&account, &duals).is_none() && account.prices.nodes != duals.nodes {
            self.smoothing = Smoothing::at(self.master.duals(), &self.master);
            (account.prices, account.mispriced, account.rungs) = (duals.clone(), true, Vec::new());
            (status, pruning_succeeded) = self.price_plainly(way, &duals, &mut account, pace).await;
        }
        let paths: Vec<Path> = self.entering(&account, &duals).into_iter().collect();
        let found = if status == Status::Open { paths.len() } else { 0 };
        if status == Status::Open {
            status = self.take_in(paths, pace).await;
        }
        (Step { pruning_succeeded, improved: self.has_fallen_from(before), found, moved: true, status }, account)
    }

    fn entering(&self, account: &Account<P::State>, duals: &Prices) -> Option<Path> {
        account.found.best.as_ref().map(|(_, path)| path.clone()).filter(|path| self.is_negative(path, duals))
    }

    /// Prices at the account's prices. Returns what follows, and whether the pruning gave a column.
    async fn price_plainly(
        &mut self,
        way: Way<'_>,
        duals: &Prices,
        account: &mut Account<P::State>,
        pace: &Pace,
    ) -> (Status, bool) {
        let (network, prices) = (Rc::clone(&self.network), account.prices.clone());
        let priced = PricedNetwork::new(&network, &prices);
        if let Some(pruning) = way.pruning {
            for &value in pruning.ladder() {
                let kept = pruning.keep(value, &priced, &mut self.random);
                account.note(self.pricer.list(&priced, &kept, pace).await);
                account.rungs.push((value, kept));
                if self.entering(account, duals).is_some() {
                    return (Status::Open, true);
                }
            }
            if way.trusts_pruning {
                return (Status::Stalled, false);
            }
        }
        let Some((least, found)) = self.pricer.list_all(&priced, way.banned, pace).await else {
            return (Status::Stalled, false);
        };
        account.note(found);
        let exhausted = prices.nodes == duals.nodes && self.entering(account, duals).is_none();
        let proves = !self.master.is_in_phase_one();
        let status = self.conclude(&prices, least, exhausted);
        account.bound = proves.then_some(self.latest_bound);
        (status, false)
    }
}
