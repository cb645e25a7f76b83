//! The schedule of the search: rounds of annealing, each longer than the last, and before each some trials of other fleets.

use base::{Cost, Task, Work, WorkBudget};
use branch_and_price::{Column, Completion, FleetSizes, Formulation, Incumbent};

use super::climate::Climate;
use super::fleets::{Fleet, Fleets, Trials, cut_down};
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
/// Before a round, fleets that are likely to win get up to this many times its work, and others up to this.
const LIKELY_TRIALS: f64 = 2.0;
const UNLIKELY_TRIALS: f64 = 0.5;
/// The first trial of a fleet takes this many times the first round's work.
const FIRST_TRIAL: Work = 3;
/// From this share of a round on, the plan is made whole and only its cost counts: the price of leaving an item out doubles,
/// and that of time fades.
const FINISH: f64 = 0.6;
/// While there is no whole plan, a round is strict for one part in this many.
const STRICT_PART: Work = 4;
/// The work of polishing a plan from elsewhere, in multiples of the first round's work.
const POLISHING: Work = 6;
/// Past this share of the time limit the clock, not the counted work, may drive the cooling.
const HURRY: f64 = 0.5;

pub struct Annealing<'a, R: Insertion> {
    incumbent: &'a Incumbent,
    budget: &'a WorkBudget,
    walk: Walk<'a, R>,
    fleets: Fleets,
    /// That of a round with a whole plan.
    climate: Climate,
    has_reloads: bool,
    least_routes: usize,
    round: Work,
}

impl<R: Insertion> LocalSearch for Annealing<'_, R> {
    fn next_round(&mut self, time_limit: f64) -> Task<'_, ()> {
        Box::pin(async move {
            // The last round may have been cancelled within a move.
            self.walk.solution.undo();
            match self.incumbent.best_columns() {
                Some(columns) if !columns.is_empty() => self.walk.solution.load(&columns),
                _ if self.walk.solution.route_count() == 0 => self.construct().await,
                _ => {}
            }
            if self.walk.solution.unserved.is_empty() {
                self.change_fleet(time_limit).await;
                self.anneal(self.climate, self.round, time_limit).await;
            } else {
                self.seek_whole_plan(time_limit).await;
            }
            self.incumbent.share_columns(self.walk.solution.columns());
            let longest = LONGEST_ROUND * (self.walk.solution.items() as Work).pow(2);
            self.round = (self.round * ROUND_GROWTH).min(longest.max(self.round));
        })
    }
}

impl<R: Insertion> Completion for Annealing<'_, R> {
    fn complete<'a>(&'a mut self, columns: &'a [Column], freedom: f64) -> Task<'a, ()> {
        Box::pin(async move {
            self.walk.solution.load(columns);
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
        let climate = match model.rules.len() {
            2.. => Climate::MIXED,
            _ if neighbourhood.is_timed => Climate::TIMED,
            _ => Climate::UNTIMED,
        };
        let has_reloads = model.rules.iter().any(|it| it.may_reload());
        Self {
            incumbent,
            budget,
            walk: Walk::new(model, formulation, incumbent, budget, seed),
            fleets: Fleets::new(fixed_costs.collect(), FleetSizes::of(formulation), formulation.items()),
            climate: if has_reloads { climate.with_reloads() } else { climate },
            has_reloads,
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
    async fn change_fleet(&mut self, time_limit: f64) {
        let (are_alike, are_expensive) = (self.are_routes_alike_and_expensive(), self.has_expensive_vehicles());
        let has_trials =
            are_expensive && (self.has_reloads || !are_alike) && self.fleets.are_few(self.walk.solution.route_count());
        if are_alike || (are_expensive && !has_trials) {
            self.budget
                .within(if are_alike { self.round } else { self.round / SHEDDING_PART }, self.shed_routes())
                .await;
            self.walk.solution.undo();
            self.walk.solution.load(&self.incumbent.best_columns().unwrap_or_else(|| self.walk.solution.columns()));
        }
        if has_trials {
            self.try_fleets(time_limit).await;
        }
    }

    async fn anneal(&mut self, first: Climate, length: Work, time_limit: f64) {
        let (start, scale) = (self.budget.spent(), self.walk.scale());
        let (mut climate, mut hurried_from) = (first, None);
        loop {
            let mut progress = (self.budget.spent() - start) as f64 / length as f64;
            let time_used = self.incumbent.seconds() / time_limit;
            if time_used > HURRY {
                let (then, progress_then) = *hurried_from.get_or_insert((time_used, progress));
                progress = progress.max(1.0 - (1.0 - progress_then) * (0.99 - time_used) / (0.99 - then).max(1e-3));
            }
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
    async fn seek_whole_plan(&mut self, time_limit: f64) {
        self.anneal(Climate::TIGHT, self.round - self.round / STRICT_PART, time_limit).await;
        if !self.walk.is_feasible() {
            self.anneal(self.climate.shedding(), self.round / STRICT_PART, time_limit).await;
        }
    }

    /// Tries the fleets that promise a better plan, if there is one, and then goes on from the best.
    async fn try_fleets(&mut self, time_limit: f64) {
        let start = self.budget.spent();
        while let Some((plan, best)) = self.incumbent.best_columns().zip(self.incumbent.best_cost()) {
            let rounds = (self.budget.spent() - start) as f64 / self.round as f64;
            let next = self.fleets.most_promising(&plan, best, &self.incumbent.read().fleet_bounds);
            match next.filter(|&(_, is_likely)| rounds < if is_likely { LIKELY_TRIALS } else { UNLIKELY_TRIALS }) {
                Some((fleet, _)) => self.try_fleet(fleet, plan, time_limit).await,
                None => return self.walk.solution.load(&plan),
            }
        }
    }

    async fn try_fleet(&mut self, fleet: Fleet, plan: Vec<Column>, time_limit: f64) {
        let earlier = self.fleets.tried.remove(&fleet);
        let (count, columns) =
            earlier.map_or_else(|| (0, cut_down(plan, &fleet)), |trials| (trials.count, trials.columns));
        self.walk.solution.load_within(&columns, Some(&fleet));
        self.walk.absences.forget();
        self.walk.place_all().await;
        let first = FIRST_TRIAL * FIRST_ROUND * self.walk.solution.items() as Work;
        self.anneal(Climate::TIGHT, (first << count.min(16)).min(self.round.max(first)), time_limit).await;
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
