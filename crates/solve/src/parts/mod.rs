//! Routes for more stops than fit into one piece. No table of all pairs is made.
//!
//! The plan is annealed as a whole, but one part at a time: a few neighbouring routes, as an instance of their own. So every
//! rule holds that the search knows.

mod bound;
mod draft;
#[cfg(test)]
mod tests;

use std::panic::resume_unwind;

use base::{MILLISECOND, Node, PortableRng, Work, WorkBudget, finish};
pub use bound::raise_bound;
use branch_and_price::Incumbent;
use draft::{Draft, Part};
use fastrand::Rng;
use model::routing::Routing;
use model::{Assigned, Instance};

use crate::problem::Problem;
use crate::search::{Deadline, PartTerms};

/// The first plan is made from clusters of this many stops.
const CLUSTER: usize = 500;
/// A part has at least this many stops, and this many routes.
const PART_STOPS: usize = 300;
const PART_ROUTES: usize = 8;
/// The work on a part for each of its stops: in the first pass, which makes a fair plan soon, and after that.
const FIRST_VISIT: Work = 60_000;
const VISIT: Work = 250_000;
/// The work of making an instance of a part, for each pair of its stops.
const WORK_A_PAIR: usize = 60;
/// The longest round's work for each stop.
const LONGEST_ROUND: Work = 300 * MILLISECOND;
/// The temperatures of a round, in mean costs of an arc between two stops. The first is for a round of [`USUAL_ROUND`] for each stop.
/// A shorter one begins cooler, since it has no time to undo the heat.
const FIRST_TEMPERATURE: f64 = 3.0;
const LAST_TEMPERATURE: f64 = 0.05;
const USUAL_ROUND: Work = 10 * MILLISECOND;
/// The parts that are tried for each further thread, until one shares no stop with those before it.
const TRIES_A_THREAD: usize = 6;
/// The checker gets the whole plan after this much work for each stop.
const WORK_BETWEEN_OFFERS: Work = 40_000;

pub struct ByParts<'a> {
    problem: &'a Problem,
    incumbent: &'a Incumbent,
    budget: &'a WorkBudget,
    draft: Draft<'a>,
    random: Rng,
    /// By stop, how many parts it has been in.
    visits: Vec<u32>,
    offered_at: Work,
    /// Each searches one more part at a time.
    pub further_threads: usize,
}

/// The search on one part, with all that it needs on another thread.
struct Job {
    instance: Instance,
    routes: Vec<Assigned>,
    terms: PartTerms,
}

impl Job {
    async fn run(self, budget: &WorkBudget) -> Vec<Assigned> {
        budget.spend(WORK_A_PAIR * self.instance.size().pow(2)).await;
        let problem = Problem::new(&self.instance);
        problem.assigned(&problem.search_as_part(problem.columns(self.routes), self.terms, budget).await)
    }
}

impl<'a> ByParts<'a> {
    pub fn new(
        (problem, routing): (&'a Problem, &'a Routing),
        incumbent: &'a Incumbent,
        budget: &'a WorkBudget,
        seed: u64,
    ) -> Self {
        let start = incumbent.best_columns().unwrap_or_else(|| incumbent.read().head_start.clone());
        let (draft, visits) = (Draft::new(routing, problem.assigned(&start)), vec![0; routing.customers + 1]);
        Self {
            problem,
            incumbent,
            budget,
            draft,
            random: Rng::with_seed(seed),
            visits,
            offered_at: 0,
            further_threads: 0,
        }
    }

    /// Makes routes from the outside in. Of each cluster's routes it keeps those near its outermost stop, and leaves the other stops
    /// to the next cluster. So the vehicles that are not full end up near a depot, where they cost least.
    pub async fn construct(&mut self) {
        let mut waiting = self.draft.loose_from_the_outside();
        while let Some(&seed) = waiting.first() {
            let cluster = self.draft.cluster_around(seed, &waiting, CLUSTER);
            let share = cluster.stops.len() as f64 / waiting.len() as f64;
            let most_routes =
                self.draft.free_vehicles().map_or(usize::MAX, |free| (share * free as f64).ceil() as usize);
            let settled = if share < 1.0 { cluster.stops.len() / 2 } else { cluster.stops.len() };
            self.search(std::slice::from_ref(&cluster), most_routes, (0.0, 0)).await;
            let is_settled = self.draft.keep_nearest(&cluster, settled);
            waiting.retain(|&stop| stop != seed && !is_settled[stop]);
        }
        self.offer().await;
    }

    /// Searches until it is cancelled.
    pub async fn improve(&mut self, time_limit: f64) {
        let (stops, deadline) = (self.visits.len() as Work, Deadline::at(time_limit));
        let (start, last) = (self.budget.spent(), LAST_TEMPERATURE);
        while self.budget.spent() < start + FIRST_VISIT * stops
            && !deadline.earlier(0.5).is_past(self.incumbent.seconds())
        {
            self.visit(last, FIRST_VISIT).await;
        }
        // The clock has no say in the first round's length, so that a run repeats until it is hurried.
        let mut seconds = time_limit;
        loop {
            self.offer().await;
            if let Some(best) = self.incumbent.best_columns() {
                self.draft.load(self.problem.assigned(&best));
            }
            let length = ((1000.0 * seconds) as Work).saturating_mul(MILLISECOND).clamp(stops, LONGEST_ROUND * stops);
            let first = FIRST_TEMPERATURE * libm::pow(length as f64 / (USUAL_ROUND * stops) as f64, 0.4);
            let mut pace = deadline.pace(self.budget.spent(), length);
            while let progress @ ..1.0 = pace.progress(self.budget.spent(), self.incumbent.seconds()) {
                self.visit(
                    last * libm::pow(f64::max(first / last, 1.0), 1.0 - progress),
                    VISIT.min(length / stops / 4),
                )
                .await;
            }
            seconds = time_limit - self.incumbent.seconds();
        }
    }

    /// Works on a part for each thread. They have no stop in common.
    async fn visit(&mut self, temperature: f64, work_a_stop: Work) {
        let (mut parts, count) = (Vec::<Part>::new(), self.visits.len() - 1);
        for _ in 0..=TRIES_A_THREAD * self.further_threads {
            let (seed, part) = self.next_part();
            if parts.iter().all(|other| !other.overlaps(&part)) {
                part.stops.iter().chain([&seed]).for_each(|&stop| self.visits[stop] += 1);
                parts.push(part);
            }
            if parts.len() > self.further_threads {
                break;
            }
        }
        self.search(&parts, usize::MAX, (temperature, work_a_stop)).await;
        if self.budget.spent() > self.offered_at + WORK_BETWEEN_OFFERS * count as Work {
            self.offer().await;
        }
    }

    /// The part around a stop that has had the fewest visits, or half of the time around one that is not served.
    fn next_part(&mut self) -> (Node, Part) {
        let (count, first) = (self.visits.len() - 1, self.random.below(self.visits.len() - 1));
        let stops = (0..count).map(|at| 1 + (first + at) % count);
        let missing = stops.clone().filter(|&stop| self.draft.is_missing(stop)).min_by_key(|&stop| self.visits[stop]);
        let least_visited = stops.min_by_key(|&stop| self.visits[stop]);
        let seed = missing.filter(|_| self.random.bool()).or(least_visited).unwrap_or(1);
        (seed, self.draft.part_around(seed, PART_STOPS, PART_ROUTES))
    }

    /// The first part is searched on this thread. All get the same work, so that they end together.
    async fn search(&mut self, parts: &[Part], most_routes: usize, (temperature, work_a_stop): (f64, Work)) {
        self.budget.spend(40 * self.visits.len()).await;
        let parts: Vec<&Part> = parts.iter().filter(|part| !part.stops.is_empty()).collect();
        let stops = parts.iter().map(|part| part.stops.len()).sum::<usize>() / parts.len().max(1);
        let mut jobs = parts.iter().map(|part| {
            let (routes, others) = self.draft.routes_in_and_beside(part);
            let terms =
                PartTerms { most_routes, temperature, work: work_a_stop * stops as Work, seed: self.random.u64(..) };
            Job { instance: self.problem.instance.keeping(&part.stops, &others), routes, terms }
        });
        let Some(own) = jobs.next() else { return };
        let threads: Vec<_> = jobs.map(|job| std::thread::spawn(|| finish(job.run(&WorkBudget::default())))).collect();
        let own = own.run(self.budget).await;
        let others = threads.into_iter().map(|thread| thread.join().unwrap_or_else(|cause| resume_unwind(cause)));
        for (part, routes) in parts.into_iter().zip([own].into_iter().chain(others)) {
            let whole = self.draft.with_routes_of(part, routes);
            // Two parts may have taken the same free vehicle.
            if self.further_threads == 0 || self.problem.instance.excess(&whole).is_empty() {
                self.draft.load(whole);
            }
        }
    }

    async fn offer(&mut self) {
        self.incumbent.offer(self.problem.columns(self.draft.routes.clone()));
        self.budget.spend(600 * self.visits.len()).await;
        self.offered_at = self.budget.spent();
    }
}
