//! The cheapest choice of known routes that covers some items: an LP, and a search that seldom goes against its solution.

use base::{Task, WorkBudget};
use lp::{Bounds, Lp, Outcome};

const ANY_AMOUNT: Bounds = (0.0, f64::INFINITY);
/// Less than this is rounding noise, where a route costs about 1.
const NOISE: f64 = 1e-6;
/// The LP takes in this many sets for each row at a time, and keeps this many for the search.
const TAKEN_A_ROW: usize = 2;
const KEPT_A_ROW: usize = 8;
/// The search goes against the LP's solution at most this many times on the way to a choice.
const MOST_DEVIATIONS: usize = 6;

/// A route, or leaving an item out.
pub struct Set {
    /// The rows of its items, and those that count it.
    pub rows: Vec<usize>,
    pub cost: f64,
}

pub struct Cover<'a> {
    sets: &'a [Set],
    lp: Lp,
    /// The rows that count routes.
    counts: std::ops::Range<usize>,
    /// For each variable after the rows' slacks, its set.
    taken: Vec<usize>,
    /// The sets of the best choice so far.
    pub best: Vec<usize>,
    budget: &'a WorkBudget,
}

impl<'a> Cover<'a> {
    /// The rows are the `items`, and then one for each of the `limits` on routes. `start` is a choice that keeps them.
    pub fn new(sets: &'a [Set], (items, limits): (usize, &[usize]), start: Vec<usize>, budget: &'a WorkBudget) -> Self {
        let (mut lp, mut rows) = (Lp::default(), vec![(1.0, f64::INFINITY); items]);
        rows.extend(limits.iter().map(|&most| (0.0, most.min(items) as f64)));
        lp.add_rows(&rows, |_| Vec::new());
        let mut cover = Self { sets, lp, counts: items..rows.len(), taken: Vec::new(), best: start.clone(), budget };
        start.into_iter().for_each(|set| cover.take_in(set));
        cover
    }

    fn take_in(&mut self, set: usize) {
        self.lp.add_column(self.sets[set].cost, ANY_AMOUNT, self.sets[set].rows.iter().map(|&row| (row, 1.0)));
        self.taken.push(set);
    }

    /// What a better choice must cost less than.
    fn cutoff(&self) -> f64 {
        self.best.iter().map(|&set| self.sets[set].cost).sum::<f64>() - NOISE
    }

    /// Improves [`Cover::best`] until it is cancelled, or has nothing more to try.
    pub async fn improve(&mut self) -> Option<()> {
        while self.lp.solve(self.budget).await == Outcome::Optimal && self.take_cheapest(TAKEN_A_ROW, -NOISE).await {}
        let (gap, rows) = (self.cutoff() - self.lp.objective(), self.lp.rows());
        let is_idle = |at: usize| at >= rows && !self.lp.is_basic(at);
        let idle: Vec<bool> = (0..rows + self.taken.len()).map(is_idle).collect();
        let mut flags = idle[rows..].iter();
        self.taken.retain(|_| flags.next() == Some(&false));
        self.lp.remove(&idle);
        self.take_cheapest(KEPT_A_ROW, gap).await.then_some(())?;
        for deviations in 0..=MOST_DEVIATIONS {
            self.search(deviations).await.then_some(())?;
        }
        Some(())
    }

    /// Takes in the sets of least reduced cost below `limit`, up to a number for each row. Returns whether there was one.
    async fn take_cheapest(&mut self, for_each_row: usize, limit: f64) -> bool {
        let mut is_taken = vec![false; self.sets.len()];
        self.taken.iter().for_each(|&set| is_taken[set] = true);
        let reduced = |set: &Set| set.cost - set.rows.iter().map(|&row| self.lp.duals()[row]).sum::<f64>();
        let costs = self.sets.iter().map(reduced).enumerate();
        let mut cheap: Vec<(usize, f64)> = costs.filter(|&(set, cost)| cost < limit && !is_taken[set]).collect();
        self.budget.spend(self.sets.iter().map(|set| 20 + set.rows.len()).sum()).await;
        cheap.sort_by(|a, b| a.1.total_cmp(&b.1));
        cheap.iter().take(for_each_row * self.lp.rows()).for_each(|&(set, _)| self.take_in(set));
        !cheap.is_empty()
    }

    /// Returns whether more `deviations` would have let it look further.
    fn search(&mut self, deviations: usize) -> Task<'_, bool> {
        Box::pin(async move {
            if self.lp.solve(self.budget).await != Outcome::Optimal || self.lp.objective() >= self.cutoff() {
                return false;
            }
            let rows = self.lp.rows();
            let is_fractional = |&at: &usize| (self.lp.value(at) - self.lp.value(at).round()).abs() > NOISE;
            let count = self.counts.clone().map(|row| self.lp.slack(row)).find(is_fractional);
            let sets = rows..rows + self.taken.len();
            let fullest =
                sets.clone().filter(is_fractional).max_by(|&a, &b| self.lp.value(a).total_cmp(&self.lp.value(b)));
            let Some(variable) = count.or(fullest) else {
                self.best = sets.filter(|&at| self.lp.value(at) > 0.5).map(|at| self.taken[at - rows]).collect();
                return false;
            };
            let ((least, most), value) = (self.lp.bounds(variable), self.lp.value(variable));
            let mut is_cut_short = self.search_within(variable, (value.ceil(), most), deviations).await;
            // Too few routes soon prove to be infeasible, so trying them is no deviation.
            is_cut_short |= match deviations.checked_sub(usize::from(count.is_none())) {
                Some(left) => self.search_within(variable, (least, value.floor()), left).await,
                None => true,
            };
            self.lp.set_bounds(variable, (least, most));
            is_cut_short
        })
    }

    async fn search_within(&mut self, variable: usize, bounds: Bounds, deviations: usize) -> bool {
        self.lp.set_bounds(variable, bounds);
        self.budget.count(8 * self.lp.entries());
        self.search(deviations).await
    }
}
