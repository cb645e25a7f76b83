//! The schedule of the search: rounds of annealing, each longer than the last.

use base::{Cost, Node, PortableRng, Task, Work, WorkBudget};
use branch_and_price::{Column, Completion, Formulation, Incumbent};
use fastrand::Rng;

use super::recreate::Recreate;
use super::retyping::{change_vehicle, cheapen_vehicles};
use super::ruin::Ruin;
use super::solution::Solution;
use super::{Insertion, LocalSearch, Penalties, Searchable, Violation};

/// The cooling schedule of a round. Temperatures are in multiples of the plan's mean arc cost.
#[derive(Clone, Copy)]
struct Temperatures {
    first: f64,
    last: f64,
}

/// The schedule for one kind of route, with time windows.
const TEMPERATURES: Temperatures = Temperatures { first: 4.0, last: 0.12 };
/// Without time windows, nearly any order of the items is feasible, so far lower temperatures suffice to move between
/// plans.
const UNTIMED_TEMPERATURES: Temperatures = Temperatures { first: 1.0, last: 0.04 };
/// With a mixed fleet, rules may be broken for a while, so lower temperatures suffice there too.
const MIXED_TEMPERATURES: Temperatures = Temperatures { first: 1.5, last: 0.1 };
/// The first round's work for each item. It is small, to give a fair plan quickly.
const FIRST_ROUND: Work = 100_000;
/// Each round is this many times as long as the one before, so that the short ones cost little in all.
const ROUND_GROWTH: Work = 4;
/// The longest round's work for each pair of items. Past that, more rounds find more than longer ones.
const LONGEST_ROUND: Work = 50_000;
/// While a route is being emptied: warm enough to make room, and cool enough to keep the other routes.
const SHEDDING_TEMPERATURE: f64 = 0.3;
/// A vehicle is expensive if its fixed cost is above this many mean arc costs. Such a vehicle is not saved by chance,
/// because all its items must find other places first.
const EXPENSIVE_VEHICLE: f64 = 10.0;
/// With a mixed fleet, a round gives up on saving a vehicle after 1 / `SHEDDING_PART` of the round's work.
const SHEDDING_PART: Work = 4;
/// The work of polishing a plan from elsewhere, in multiples of the first round's work.
const POLISHING: Work = 6;
/// Polishing stays cool enough to keep the plan's outline.
const POLISHING_TEMPERATURES: Temperatures = Temperatures { first: 0.1, last: 0.04 };
/// With full freedom, the first temperature of polishing is multiplied by this.
const FREEST_POLISHING: f64 = 5.0;
/// The share of the moves that begin by swapping the ends of two routes.
const TAIL_SWAPS: f64 = 0.2;
/// The shares that give a route another vehicle, and that remove a whole route. Both seldom pay, and cost several moves each.
const VEHICLE_CHANGES: f64 = 0.1;
const ROUTE_REMOVALS: f64 = 0.02;
/// The share that take shortcuts before the items go back, so that a reload may come back elsewhere.
const EARLY_SHORTCUTS: f64 = 0.3;
/// A move tries to insert at most this many unserved items, which is about as many as it removes.
const MOST_OFFERED: usize = 12;
/// Half of the moves overrate the prizes, by up to this factor, since some items pay only together.
const MOST_OPTIMISM: f64 = 2.0;
/// Routes of optional items pay only once they are full, so the first plan serves nearly any.
const FIRST_OPTIMISM: f64 = 3_000.0;
/// Past this share of the time limit the clock, not the counted work, may drive the cooling.
const HURRY: f64 = 0.5;
/// The moves between two looks at the temperature, the weight of violations and the budget.
const MOVES_A_WALK: usize = 20;

pub struct Annealing<'a, R: Insertion> {
    incumbent: &'a Incumbent,
    budget: &'a WorkBudget,
    solution: Solution<'a, R>,
    ruin: Ruin,
    recreate: Recreate<'a>,
    random: Rng,
    /// How often each item has been left out. The hardest ones are the most expensive to leave out.
    absences: Vec<u64>,
    penalties: Penalties,
    temperatures: Temperatures,
    least_routes: usize,
    has_shortcuts: bool,
    /// Whether the last round tried to save a vehicle of a mixed fleet, and gained nothing.
    has_shed_in_vain: bool,
    round: Work,
    scratch: R::Cache,
}

/// Solutions compare by the required items that they leave out, and only then by price.
#[derive(Clone, Copy)]
struct Standing {
    unserved: usize,
    absences: u64,
    price: Cost,
}

impl<R: Insertion> LocalSearch for Annealing<'_, R> {
    fn next_round(&mut self, time_limit: f64) -> Task<'_, ()> {
        Box::pin(async move {
            // The last round may have been cancelled within a move.
            self.solution.undo();
            match self.incumbent.best_columns() {
                Some(columns) if !columns.is_empty() => self.solution.load(&columns),
                _ if self.solution.route_count() == 0 => self.construct().await,
                _ => {}
            }
            let (most_routes, cost) = (self.solution.most_routes, self.incumbent.best_cost());
            let sheds_one = !self.has_shed_in_vain && self.are_routes_mixed_and_expensive() && self.is_feasible();
            if self.are_routes_alike_and_expensive() {
                self.budget.within(self.round, self.shed_routes(self.least_routes)).await;
                self.solution.load(&self.incumbent.best_columns().unwrap_or_else(|| self.solution.columns()));
            } else if sheds_one {
                self.shed_one_route().await;
            }
            self.solution.most_routes = most_routes;
            self.anneal(time_limit).await;
            self.has_shed_in_vain = sheds_one && self.incumbent.best_cost() == cost;
            self.incumbent.share_columns(self.solution.columns());
            let longest = LONGEST_ROUND * (self.solution.items() as Work).pow(2);
            self.round = (self.round * ROUND_GROWTH).min(longest.max(self.round));
        })
    }
}

impl<R: Insertion> Completion for Annealing<'_, R> {
    fn complete<'a>(&'a mut self, columns: &'a [Column], freedom: f64) -> Task<'a, ()> {
        Box::pin(async move {
            self.solution.load(columns);
            self.commit();
            let (start, unit, length) = (self.budget.spent(), self.mean_arc_cost(), POLISHING * self.round);
            let (warm, cold) =
                (POLISHING_TEMPERATURES.first * libm::pow(FREEST_POLISHING, freedom), POLISHING_TEMPERATURES.last);
            // Where routes are expensive, a new one would undo what the columns have gained.
            let most_routes = self.solution.most_routes;
            loop {
                let progress = (self.budget.spent() - start) as f64 / length as f64;
                let keeps_routes = progress < 0.5 && self.are_routes_alike_and_expensive();
                self.solution.most_routes = if keeps_routes { columns.len() } else { most_routes };
                if progress >= 1.0 {
                    return;
                }
                self.walk(unit * warm * libm::pow(cold / warm, progress)).await;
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
        let solution = Solution::empty(&model.rules, formulation);
        let ruin = Ruin::new(&model.neighbourhood);
        Self {
            incumbent,
            budget,
            recreate: Recreate::new(model, &ruin.neighbours, solution.has_optional_items()),
            ruin,
            solution,
            random: Rng::with_seed(seed),
            absences: vec![1; formulation.items() + 1],
            penalties: Penalties::LEAST,
            temperatures: if model.neighbourhood.is_timed { TEMPERATURES } else { UNTIMED_TEMPERATURES },
            least_routes: formulation.least_paths.max(1),
            has_shortcuts: formulation.nodes() > formulation.items() + 1,
            has_shed_in_vain: false,
            round: FIRST_ROUND * formulation.items() as Work,
            scratch: R::Cache::default(),
        }
    }

    async fn construct(&mut self) {
        self.solution.load(&self.incumbent.read().head_start);
        self.solution.unserved = self.solution.left_out().collect();
        let penalties = self.first_penalties();
        self.recreate.run(&mut self.solution, (penalties, FIRST_OPTIMISM), &mut self.random, self.budget).await;
        self.commit();
    }

    /// A first plan should be feasible, where it can be.
    fn first_penalties(&self) -> Penalties {
        if self.solution.rules.len() > 1 { Penalties::MOST } else { self.penalties }
    }

    fn are_routes_alike_and_expensive(&self) -> bool {
        let (rules, fixed_cost) = (self.solution.rules, self.solution.rules[0].fixed_cost());
        fixed_cost > Cost::ZERO
            && rules.iter().all(|it| it.fixed_cost() == fixed_cost)
            && !self.solution.has_optional_items()
    }

    fn are_routes_mixed_and_expensive(&self) -> bool {
        let threshold = EXPENSIVE_VEHICLE * self.mean_arc_cost();
        !self.are_routes_alike_and_expensive()
            && !self.solution.has_optional_items()
            && !self.solution.has_quotas()
            && self.solution.rules.iter().all(|it| it.fixed_cost().0 as f64 > threshold)
    }

    async fn anneal(&mut self, time_limit: f64) {
        let (start, unit) = (self.budget.spent(), self.mean_arc_cost());
        let Temperatures { first: hot, last: cold } =
            if self.solution.rules.len() > 1 { MIXED_TEMPERATURES } else { self.temperatures };
        let mut hurried_from = None;
        loop {
            let mut progress = (self.budget.spent() - start) as f64 / self.round as f64;
            let time_used = self.incumbent.seconds() / time_limit;
            if time_used > HURRY {
                let (then, progress_then) = *hurried_from.get_or_insert((time_used, progress));
                progress = progress.max(1.0 - (1.0 - progress_then) * (0.99 - time_used) / (0.99 - then).max(1e-3));
            }
            self.walk(unit * hot * libm::pow(cold / hot, progress.min(1.0))).await;
            if progress >= 1.0 {
                return;
            }
        }
    }

    /// Goes on from a plan with one route less if its vehicles cost less, however far they drive as yet.
    async fn shed_one_route(&mut self) {
        let (columns, fixed_costs) = (self.solution.columns(), self.fixed_costs());
        let routes = self.least_routes.max(columns.len().saturating_sub(1));
        let is_shed = self.budget.within(self.round / SHEDDING_PART, self.shed_routes(routes)).await.is_some();
        if !is_shed || self.fixed_costs() >= fixed_costs {
            self.solution.load(&columns);
        }
    }

    /// Empties the shortest route, and searches until its items are all placed, down to `least_routes`.
    async fn shed_routes(&mut self, least_routes: usize) {
        let temperature = self.mean_arc_cost() * SHEDDING_TEMPERATURE;
        loop {
            if self.is_feasible() {
                let used = self.solution.route_count();
                let lengths = self.solution.routes.iter().map(|route| route.items.len()).enumerate();
                let shortest = lengths.filter(|&(_, length)| length > 0).min_by_key(|&(_, length)| length);
                let Some((shortest, _)) = shortest.filter(|_| used > least_routes) else { return };
                self.solution.edit(shortest, |items, unserved| unserved.append(items));
                self.solution.commit();
                self.solution.most_routes = used - 1;
            }
            self.walk(temperature).await;
        }
    }

    /// A few moves at one temperature.
    async fn walk(&mut self, temperature: f64) {
        for _ in 0..MOVES_A_WALK {
            let before = self.standing();
            self.ruin_and_recreate().await;
            let after = self.standing();
            let tolerance = Cost((-temperature * libm::log(1.0 - self.random.f64())) as i64);
            if after.unserved < before.unserved
                || after.absences < before.absences
                || (after.absences == before.absences && after.price - before.price <= tolerance)
            {
                self.commit();
            } else {
                self.solution.undo();
            }
            self.solution.unserved.iter().for_each(|&item| self.absences[item] += 1);
            self.solution.work += 300 + 6 * self.solution.routes.len();
        }
        self.penalties.adjust(self.solution.total().violation, self.solution.rules.len() > 1);
        self.budget.spend(std::mem::take(&mut self.solution.work)).await;
    }

    async fn ruin_and_recreate(&mut self) {
        let (solution, random) = (&mut self.solution, &mut self.random);
        let (is_mixed, has_optional_items) = (solution.rules.len() > 1, solution.has_optional_items());
        let seed: Node = match random.pick(&solution.unserved) {
            Some(&item) if random.bool() => item,
            _ => random.between(1, solution.items()),
        };
        // Collected first, since what is removed below is left out too.
        let near = if has_optional_items {
            self.ruin.left_out_near(solution, seed, random.between(1, MOST_OFFERED))
        } else {
            Vec::new()
        };
        if random.f64() < TAIL_SWAPS {
            self.ruin.swap_tails(solution, seed, random);
        }
        if is_mixed
            && random.f64() < VEHICLE_CHANGES
            && let Some(partner) = change_vehicle(solution, seed, random)
        {
            self.ruin.remove_strings(solution, partner, random);
        }
        if (is_mixed || has_optional_items)
            && random.f64() < ROUTE_REMOVALS
            && let Some(at) = solution.route_of[seed]
        {
            solution.edit(at, |items, unserved| unserved.append(items));
        }
        self.ruin.remove_strings(solution, seed, random);
        if self.has_shortcuts && random.f64() < EARLY_SHORTCUTS {
            solution.take_shortcuts();
        }
        solution.unserved.extend(near);
        let optimism = if has_optional_items && random.bool() { 1.0 + MOST_OPTIMISM * random.f64() } else { 1.0 };
        self.recreate.run(solution, (self.penalties, optimism), random, self.budget).await;
        if self.has_shortcuts {
            solution.take_shortcuts();
        }
        // The cheapest type may be the very one that a quota limits.
        if is_mixed && !(solution.has_quotas() && random.bool()) {
            cheapen_vehicles(solution, self.penalties, &mut self.scratch);
        }
    }

    fn standing(&self) -> Standing {
        Standing {
            unserved: self.solution.unserved.len(),
            absences: self.solution.unserved.iter().map(|&item| self.absences[item]).sum(),
            price: self.solution.total().price(self.penalties),
        }
    }

    fn is_feasible(&self) -> bool {
        self.solution.unserved.is_empty() && self.solution.total().violation == Violation::NONE
    }

    fn commit(&mut self) {
        self.solution.commit();
        let total = self.solution.total();
        let is_feasible = self.solution.unserved.is_empty() && total.violation == Violation::NONE;
        if is_feasible && self.incumbent.best_cost().is_none_or(|best| total.cost < best) {
            self.incumbent.offer(self.solution.columns());
            self.solution.work += 40 * self.solution.items();
        }
    }

    fn fixed_costs(&self) -> Cost {
        self.solution.used().map(|route| self.solution.rules[route.subproblem].fixed_cost()).sum()
    }

    fn mean_arc_cost(&self) -> f64 {
        let arcs: usize = self.solution.used().map(|route| route.items.len() + 1).sum();
        let driving = self
            .solution
            .used()
            .map(|route| route.evaluation.cost - self.solution.rules[route.subproblem].fixed_cost());
        driving.sum::<Cost>().0 as f64 / arcs.max(1) as f64
    }
}
