//! The schedule of the search: rounds of annealing, each longer than the last, and before each some trials of other fleets.

use base::{Cost, MILLISECOND, Task, Work, WorkBudget};
use branch_and_price::{Column, Completion, FleetSizes, Formulation, Incumbent};

use super::climate::Climate;
use super::deadline::Deadline;
use super::fleets::{Fleet, Fleets, Prospect, Trials, cut_down};
use super::pool::PART;
use super::walk::Walk;
use super::{Insertion, LocalSearch, Searchable, Violation};

/// The first round's work for each item. It is small, to give a fair plan quickly.
const FIRST_ROUND: Work = 100_000;
/// Each round is this many times as long as the one before, so that the short ones cost little in all.
const ROUND_GROWTH: Work = 4;
/// The longest round's work for each pair of items. Past that, more rounds find more than longer ones.
const LONGEST_ROUND: Work = 50_000;
/// A vehicle is expensive if its fixed cost is above this many mean arc costs. Such a vehicle is not saved by chance,
/// because all its items must find other places first.
const EXPENSIVE_VEHICLE: f64 = 10.0;
/// With a mixed fleet, a round gives up on emptying a route after one part in this many of its work.
const SHEDDING_PART: Work = 4;
/// A round is taken to save this share of the cost. Before it, fleets that promise more for that much work get up to the first
/// multiple of its work, and others up to the second.
const ROUNDS_GAIN: f64 = 0.003;
const LIKELY_TRIALS: f64 = 3.0;
const UNLIKELY_TRIALS: f64 = 0.3;
/// Trials end by this share of a round's time, so that the best fleet still gets its turn.
const TRIALS_END: f64 = 0.85;
/// The first trial of a fleet takes this many times the first round's work.
const FIRST_TRIAL: Work = 3;
/// From this share of a round on, the plan is made whole and only its cost counts: the price of leaving an item out doubles,
/// and that of time fades.
const FINISH: f64 = 0.6;
/// While there is no whole plan, a round is strict for one part in this many.
const STRICT_PART: Work = 4;
/// The work of polishing a plan from elsewhere, in multiples of the first round's work.
const POLISHING: Work = 6;

/// The routes of a round go to the pool from this share of it on. Those of its hot beginning would crowd out the good ones.
const POOLING_BEGINS: f64 = 0.4;
/// Recombining them gets one part in this many of a round's work.
const RECOMBINING_PART: Work = 8;
/// Shares of the time limit. No round begins after the first, and each has cooled by the second, so that its routes can still be recombined.
const LAST_ROUND: f64 = 0.9;
const RECOMBINING_BEGINS: f64 = 0.94;
/// Where a plan may fall short, the search for a whole one ends by this share of a round's time, and leaves the rest to the cost.
const SEEKING_ENDS: f64 = 0.75;

pub struct Annealing<'a, R: Insertion> {
    incumbent: &'a Incumbent,
    budget: &'a WorkBudget,
    walk: Walk<'a, R>,
    fleets: Fleets,
    /// That of a round with a whole plan.
    climate: Climate,
    has_reloads: bool,
    /// Whether some routes have begun, and so must stay.
    is_under_way: bool,
    least_routes: usize,
    round: Work,
}

impl<R: Insertion> LocalSearch for Annealing<'_, R> {
    fn next_round(&mut self, time_limit: f64) -> Task<'_, ()> {
        Box::pin(async move {
            // The last round may have been cancelled within a move.
            self.walk.solution.undo();
            match self.incumbent.best_columns() {
                Some(columns) if !columns.is_empty() => self.walk.load(&columns),
                _ if self.walk.solution.route_count() == 0 => self.construct().await,
                _ => {}
            }
            let deadline = Deadline::at(time_limit);
            let recombines =
                self.walk.pool.is_some() && !deadline.earlier(LAST_ROUND).is_past(self.incumbent.seconds());
            let annealing_ends = if recombines { deadline.earlier(RECOMBINING_BEGINS) } else { deadline };
            if !self.walk.solution.unserved.is_empty() {
                self.seek_whole_plan(annealing_ends).await;
            } else if self.walk.pool.is_some() && !recombines {
                self.anneal(self.climate.polishing(0.0), self.round, deadline).await;
            } else {
                self.change_fleet(annealing_ends).await;
                let is_plain = self.walk.pool.is_some() && self.walk.solution.rules.len() == 1 && !self.has_reloads;
                let climate =
                    if is_plain { self.climate.with_inner_share(self.walk.inner_share()) } else { self.climate };
                self.anneal(climate, self.round, annealing_ends).await;
            }
            self.incumbent.share_columns(self.walk.solution.columns());
            if recombines {
                self.recombine(deadline).await;
            }

            let longest = LONGEST_ROUND * (self.walk.solution.items() as Work).pow(2);
            self.round = (self.round * ROUND_GROWTH).min(longest.max(self.round));
        })
    }
}

impl<R: Insertion> Completion for Annealing<'_, R> {
    fn complete<'a>(&'a mut self, columns: &'a [Column], freedom: f64) -> Task<'a, ()> {
        Box::pin(async move {
            self.walk.load(columns);
            self.walk.commit();
            let (start, scale, climate) = (self.budget.spent(), self.walk.scale(), self.climate.polishing(freedom));
            // Where routes are expensive, a new one would undo what the columns have gained.
            let most_routes = self.walk.solution.most_routes;
            loop {
                let progress = (self.budget.spent() - start) as f64 / (POLISHING * self.round) as f64;
                let keeps_routes = progress < 0.5 && self.are_routes_alike_and_expensive();
                self.walk.solution.most_routes = if keeps_routes { columns.len() } else { most_routes };
                if progress >= 1.0 {
                    return;
                }
                self.walk.advance(&climate, climate.temperature(progress), scale).await;
            }
        })
    }
}

impl<'a, R: Insertion> Annealing<'a, R> {
    pub fn new(
        model: &'a Searchable<R>,
        formulation: &Formulation,
        incumbent: &'a Incumbent,
        budget: &'a WorkBudget,
        seed: u64,
    ) -> Self {
        let (neighbourhood, fixed_costs) = (&model.neighbourhood, model.rules.iter().map(|it| it.fixed_cost()));
        Self {
            incumbent,
            budget,
            walk: Walk::new(model, formulation, incumbent, budget, seed),
            fleets: Fleets::new(fixed_costs.collect(), FleetSizes::of(formulation), formulation.items()),
            climate: Climate::of(model),
            has_reloads: model.rules.iter().any(|it| it.may_reload()),
            is_under_way: neighbourhood.ties.has_bound_items(),
            least_routes: formulation.least_paths.max(1),
            round: FIRST_ROUND * formulation.items() as Work,
        }
    }

    async fn construct(&mut self) {
        let solution = &mut self.walk.solution;
        solution.load(&self.incumbent.read().head_start);
        solution.unserved = solution.left_out().collect();
        self.walk.place_all().await;
    }

    fn load_best(&mut self) {
        self.walk.load(&self.incumbent.best_columns().unwrap_or_else(|| self.walk.solution.columns()));
    }

    /// Gives each part of the best plan about two turns.
    async fn recombine(&mut self, deadline: Deadline) {
        self.load_best();
        let parts = 2 * self.walk.solution.items().div_ceil(PART).max(1) - 1;
        let work = self.round / RECOMBINING_PART / parts as Work;
        for _ in 0..parts {
            // Its result counts only once it ends, so it takes about half of the time that is left.
            let left =
                deadline.seconds_left(self.incumbent.seconds()).map(|seconds| (500.0 * seconds) as Work * MILLISECOND);
            let Some(work) = Some(left.map_or(work, |left| left.min(work))).filter(|&work| work > 0) else { return };
            self.walk.recombine(work).await;
        }
    }

    fn are_routes_alike_and_expensive(&self) -> bool {
        let (solution, fixed_cost) = (&self.walk.solution, self.walk.solution.rules[0].fixed_cost());
        fixed_cost > Cost::ZERO
            && solution.rules.iter().all(|it| it.fixed_cost() == fixed_cost)
            && !solution.has_optional_items()
    }

    fn has_expensive_vehicles(&self) -> bool {
        let (solution, threshold) = (&self.walk.solution, EXPENSIVE_VEHICLE * self.walk.scale().arc_cost);
        !solution.has_optional_items()
            && !solution.has_quotas()
            && solution.rules.iter().any(|it| it.fixed_cost().0 as f64 > threshold)
    }

    /// Sheds routes or tries other fleets, and goes on from the best plan. Where routes are alike and have no reloads, shedding is enough.
    async fn change_fleet(&mut self, deadline: Deadline) {
        if self.is_under_way {
            return;
        }
        let (are_alike, are_expensive) = (self.are_routes_alike_and_expensive(), self.has_expensive_vehicles());
        let has_trials =
            are_expensive && (self.has_reloads || !are_alike) && self.fleets.are_few(self.walk.solution.route_count());
        if are_alike || (are_expensive && !has_trials) {
            self.budget
                .within(if are_alike { self.round } else { self.round / SHEDDING_PART }, self.shed_routes())
                .await;
            self.walk.solution.undo();
            self.load_best();
        }
        if has_trials {
            self.try_fleets(deadline.earlier(TRIALS_END)).await;
        }
    }

    async fn anneal(&mut self, first: Climate, length: Work, deadline: Deadline) {
        let (mut pace, scale, mut climate) = (deadline.pace(self.budget.spent(), length), self.walk.scale(), first);
        loop {
            let progress = pace.progress(self.budget.spent(), self.incumbent.seconds());
            self.walk.fills_pool = progress > POOLING_BEGINS;
            let finish = ((progress - FINISH) / (1.0 - FINISH)).clamp(0.0, 1.0);
            if climate.is_lenient && finish > 0.0 && self.walk.is_feasible() {
                climate = Climate { first_temperature: first.first_temperature, ..self.climate };
            }
            climate.absence = first.absence * (1.0 + finish);
            climate.overhead = if climate.is_lenient { first.overhead } else { self.climate.overhead * (1.0 - finish) };
            self.walk.advance(&climate, climate.temperature(progress), scale).await;
            if progress >= 1.0 {
                return;
            }
        }
    }

    /// A lenient search makes most room, but leaves out an item whose place costs far more than others do. So a short strict one follows.
    async fn seek_whole_plan(&mut self, deadline: Deadline) {
        let (may_fall_short, strict) = (self.walk.solution.may_fall_short(), self.round / STRICT_PART);
        let seeking_ends = if may_fall_short { deadline.earlier(SEEKING_ENDS) } else { deadline };
        self.anneal(Climate::TIGHT, self.round - strict, seeking_ends).await;
        if !self.walk.is_feasible() {
            self.anneal(self.climate.shedding(), strict, seeking_ends).await;
        }
        if may_fall_short && !self.walk.is_feasible() {
            self.load_best();
            self.walk.absences.forget();
            self.anneal(Climate { adapts: false, ..self.climate }, 2 * strict, deadline).await;
        }
    }

    /// Tries the fleets that promise a better plan, if there is one, and then goes on from the best.
    async fn try_fleets(&mut self, deadline: Deadline) {
        let start = self.budget.spent();
        while let Some((plan, best)) = self.incumbent.best_columns().zip(self.incumbent.best_cost()) {
            let rounds = (self.budget.spent() - start) as f64 / self.round as f64;
            let next = self.fleets.most_promising(&plan, best, &self.incumbent.read().fleet_bounds);
            let is_due = |next: &Prospect| {
                let is_likely = next.gain * (self.round as f64 / self.first_trial() as f64) > ROUNDS_GAIN;
                rounds < if is_likely { LIKELY_TRIALS } else { UNLIKELY_TRIALS }
                    && !deadline.earlier(LAST_ROUND).is_past(self.incumbent.seconds())
            };
            match next.filter(is_due) {
                Some(next) => self.try_fleet(next.fleet, plan, deadline).await,
                None => return self.walk.load(&plan),
            }
        }
    }

    fn first_trial(&self) -> Work {
        FIRST_TRIAL * FIRST_ROUND * self.walk.solution.items() as Work
    }

    async fn try_fleet(&mut self, fleet: Fleet, plan: Vec<Column>, deadline: Deadline) {
        let earlier = self.fleets.tried.remove(&fleet);
        let (count, columns) =
            earlier.map_or_else(|| (0, cut_down(plan, &fleet)), |trials| (trials.count, trials.columns));
        self.walk.solution.load_within(&columns, Some(&fleet));
        self.walk.absences.forget();
        self.walk.place_all().await;
        let length = (self.first_trial() << count.min(16)).min(self.round.max(self.first_trial()));
        self.anneal(Climate::TIGHT, length, deadline).await;
        self.walk.recombine(length / RECOMBINING_PART).await;
        let (solution, total) = (&self.walk.solution, self.walk.solution.total());
        let unserved = solution.unserved.len() + usize::from(total.violation != Violation::NONE);
        self.fleets
            .tried
            .insert(fleet, Trials { count: count + 1, columns: solution.columns(), cost: total.cost, unserved });
    }

    /// Empties the shortest route, and searches until its items are all placed, for as long as fewer routes are possible.
    async fn shed_routes(&mut self) {
        let (scale, climate) = (self.walk.scale(), self.climate.shedding());
        loop {
            if self.walk.is_feasible() {
                let (solution, least) = (&mut self.walk.solution, self.least_routes);
                let (used, lengths) =
                    (solution.route_count(), solution.routes.iter().map(|it| it.items.len()).enumerate());
                let shortest = lengths.filter(|&(_, length)| length > 0).min_by_key(|&(_, length)| length);
                let Some((shortest, _)) = shortest.filter(|_| used > least) else { return };
                solution.edit(shortest, |items, unserved| unserved.append(items));
                solution.commit();
                solution.most_routes = used - 1;
            }
            self.walk.advance(&climate, climate.first_temperature, scale).await;
        }
    }
}
