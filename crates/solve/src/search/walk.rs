//! The moves of the search, and which of them it keeps.

use base::{Cost, Node, PortableRng, TERMINAL, Work, WorkBudget, legs};
use branch_and_price::{Column, Formulation, Incumbent};
use fastrand::Rng;

use super::absences::Absences;
use super::climate::Climate;
use super::pool::Pool;
use super::recreate::{Recreate, Terms};
use super::retyping::{change_vehicle, cheapen_vehicles};
use super::ruin::Ruin;
use super::solution::Solution;
use super::{Insertion, Neighbourhood, Penalties, Searchable, Violation};

/// The share of the moves that take shortcuts before the items go back, so that a reload may come back elsewhere.
const EARLY_SHORTCUTS: f64 = 0.3;
/// The share of the moves that are given up as soon as they cost too much. The others may still gain by a shortcut or a cheaper vehicle.
const HASTY_MOVES: f64 = 0.8;
/// A move tries to insert at most this many unserved items, which is about as many as it removes.
const MOST_OFFERED: usize = 12;
/// Half of the moves overrate the prizes, by up to this factor, since some items pay only together.
const MOST_OPTIMISM: f64 = 2.0;
/// Routes of optional items pay only once they are full, so the first plan serves nearly any.
const FIRST_OPTIMISM: f64 = 3_000.0;
/// The moves between two looks at the temperature, the weight of violations and the budget.
const MOVES_A_WALK: usize = 20;

/// What a plan's arcs cost and take, on average. Temperatures and prices follow from that.
#[derive(Clone, Copy)]
pub struct Scale {
    pub arc_cost: f64,
    /// For a tick of travel or reloading; `None` if the model does not tell those.
    pub cost_of_time: Option<f64>,
}

/// A plan that is changed by one move after the other. The best on the way go to the incumbent.
pub struct Walk<'a, R: Insertion> {
    pub solution: Solution<'a, R>,
    pub absences: Absences,
    /// Where routes can be recombined, those that have been seen.
    pub pool: Option<Pool>,
    /// Whether the routes of each move that is kept go there.
    pub fills_pool: bool,
    incumbent: &'a Incumbent,
    budget: &'a WorkBudget,
    neighbourhood: &'a Neighbourhood,
    ruin: Ruin,
    recreate: Recreate<'a>,
    random: Rng,
    penalties: Penalties,
    /// Whether this is a part of a larger plan. It then breaks no rule on its way, and offers nothing.
    is_part: bool,
    has_shortcuts: bool,
    scratch: R::Cache,
}

impl<'a, R: Insertion> Walk<'a, R> {
    pub fn new(
        model: &'a Searchable<R>,
        formulation: &Formulation,
        incumbent: &'a Incumbent,
        budget: &'a WorkBudget,
        seed: u64,
    ) -> Self {
        let (solution, ruin) = (Solution::empty(&model.rules, formulation), Ruin::new(&model.neighbourhood));
        Self {
            absences: Absences::new(&ruin.remoteness(&model.neighbourhood), &solution.urgencies()),
            pool: (model.neighbourhood.is_local && model.neighbourhood.ties.are_none())
                .then(|| Pool::new(solution.items(), model.rules.len())),
            fills_pool: false,
            incumbent,
            budget,
            neighbourhood: &model.neighbourhood,
            recreate: Recreate::new(model, &ruin.neighbours, solution.has_optional_items()),
            ruin,
            // Where not all may fit, a plan that holds all by breaking rules might never become valid.
            penalties: Penalties::LEAST.strict_if(solution.may_fall_short()),
            solution,
            random: Rng::with_seed(seed),
            is_part: false,
            has_shortcuts: formulation.nodes() > formulation.items() + 1,
            scratch: R::Cache::default(),
        }
    }

    pub fn on_a_part(self) -> Self {
        Self { is_part: true, penalties: self.penalties.strict_if(true), pool: None, ..self }
    }

    /// The item itself, and then its nearest.
    pub fn neighbours(&self, item: Node) -> &[Node] {
        &self.ruin.neighbours[item]
    }

    /// Inserts every unserved item that fits, and breaks no rule for that where it need not.
    pub async fn place_all(&mut self) {
        let penalties = if self.solution.rules.len() > 1 {
            Penalties::MOST.strict_if(self.penalties.are_strict)
        } else {
            self.penalties
        };
        let terms = Terms { penalties, optimism: FIRST_OPTIMISM, absences: None, most_added: None };
        self.recreate.run(&mut self.solution, terms, &mut self.random, self.budget).await;
        self.give_up_the_hopeless();
        self.commit();
    }

    /// Goes on from a plan, which may lack some items.
    pub fn load(&mut self, columns: &[Column]) {
        self.solution.load(columns);
        if self.neighbourhood.ties.remove_parted(&mut self.solution) {
            self.solution.unserved =
                self.solution.left_out().filter(|&item| self.solution.prizes[item].is_none()).collect();
            self.solution.commit();
        }
        self.give_up_the_hopeless();
    }

    fn give_up_the_hopeless(&mut self) {
        let (rules, ties) = (self.solution.rules, &self.neighbourhood.ties);
        self.solution.give_up(|item| !ties.is_bound(item) && self.recreate.is_hopeless(rules, item));
    }

    /// Replaces the routes in some part of the plan by better ones from the pool, if it finds such with at most `work`.
    pub async fn recombine(&mut self, work: Work) {
        let Some(pool) = self.pool.as_ref().filter(|_| self.solution.total().violation == Violation::NONE) else {
            return;
        };
        let seed = self.random.pick(&self.solution.unserved).copied();
        let seed = seed.unwrap_or_else(|| self.random.between(1, self.solution.items()));
        if let Some(plan) = pool.recombine(&self.solution, (seed, &self.ruin.neighbours), (work, self.budget)).await {
            let (before, standing) = (self.solution.columns(), (self.solution.missing(), self.solution.total().cost));
            let fleet = self.solution.held_to();
            self.solution.load_within(&plan, fleet.as_ref());
            self.give_up_the_hopeless();
            // Without the triangle inequality, taking a stop off one of its two routes may make that one worse.
            if self.solution.total().violation != Violation::NONE
                || (self.solution.missing(), self.solution.total().cost) > standing
            {
                self.solution.load_within(&before, fleet.as_ref());
                self.give_up_the_hopeless();
            }
            self.commit();
        }
    }

    /// A few moves at one temperature, in mean arc costs.
    pub async fn advance(&mut self, climate: &Climate, temperature: f64, scale: Scale) {
        let weight = scale.cost_of_time.map_or(0.0, |_| climate.overhead);
        let unit = scale.arc_cost * (1.0 + weight);
        (self.penalties.overhead, self.absences.unit) =
            (weight * scale.cost_of_time.unwrap_or_default(), unit * climate.absence);
        for _ in 0..MOVES_A_WALK {
            let tolerance = Cost((-unit * temperature * libm::log(1.0 - self.random.f64())) as i64);
            let (ceiling, missing) = (self.price() + tolerance, self.solution.missing());
            let violation = if self.penalties.are_strict { self.solution.total().violation } else { Violation::NONE };
            let goes_by_price = climate.is_lenient || missing == Cost::ZERO;
            let is_hasty = goes_by_price && !self.solution.has_quotas() && self.random.f64() < HASTY_MOVES;
            let is_kept = self.ruin_and_recreate(climate, is_hasty.then_some(ceiling)).await
                && (!self.penalties.are_strict || self.solution.total().violation <= violation)
                && match self.solution.missing() {
                    // Unless it is lenient, serving more beats any cost, and a whole plan stays whole.
                    now if !climate.is_lenient && (now < missing || (now > missing && goes_by_price)) => now < missing,
                    _ => self.price() <= ceiling,
                };
            if is_kept {
                self.commit();
            } else {
                self.solution.undo();
            }
            if climate.adapts {
                self.absences.note(&self.solution.unserved);
            }
            self.solution.work += 300;
        }
        self.penalties.adjust(self.solution.total().violation, self.solution.rules.len() > 1);
        self.budget.spend(std::mem::take(&mut self.solution.work)).await;
    }

    /// Returns whether it has made the move. It gives up once the plan's price is bound to end above any `ceiling`.
    async fn ruin_and_recreate(&mut self, climate: &Climate, ceiling: Option<Cost>) -> bool {
        let (solution, random) = (&mut self.solution, &mut self.random);
        let (is_mixed, has_optional_items) = (solution.rules.len() > 1, solution.has_optional_items());
        let seed: Node = match random.pick(&solution.unserved) {
            Some(&item) if random.bool() => item,
            _ => random.between(1, solution.items()),
        };
        let mut aside = Ruin::set_aside(solution, self.neighbourhood, seed, MOST_OFFERED);
        // Collected first, since what is removed below is left out too.
        let near = if has_optional_items {
            self.ruin.left_out_near(solution, seed, random.between(1, MOST_OFFERED))
        } else {
            Vec::new()
        };
        if random.f64() < climate.tail_swaps {
            self.ruin.swap_tails(solution, seed, random);
        }
        if is_mixed
            && random.f64() < climate.vehicle_changes
            && !self.neighbourhood.ties.is_bound(seed)
            && let Some(partner) = change_vehicle(solution, seed, random)
        {
            self.ruin.remove_strings(solution, partner, climate, random);
        }
        if (is_mixed || has_optional_items)
            && random.f64() < climate.route_removals
            && !self.neighbourhood.ties.is_bound(seed)
            && let Some(at) = solution.route_of[seed]
        {
            solution.edit(at, |items, unserved| unserved.append(items));
        }
        self.ruin.remove_strings(solution, seed, climate, random);
        if self.has_shortcuts && random.f64() < EARLY_SHORTCUTS {
            solution.take_shortcuts();
        }
        solution.unserved.extend(near);
        self.neighbourhood.ties.gather(solution, &mut aside);
        let optimism = if has_optional_items && random.bool() { 1.0 + MOST_OPTIMISM * random.f64() } else { 1.0 };
        let absences = climate.is_lenient.then_some(&self.absences);
        let most_added = ceiling.map(|ceiling| {
            let waiting: Cost = solution.unserved.iter().filter_map(|&item| solution.prizes[item]).sum();
            let others =
                solution.total().price(self.penalties) + solution.idle_cost() + self.absences.price_of_all(&aside);
            ceiling - (others - waiting)
        });
        let terms = Terms { penalties: self.penalties, optimism, absences, most_added };
        if !self.recreate.run(solution, terms, random, self.budget).await {
            return false;
        }
        solution.unserved.extend(aside);
        if self.has_shortcuts {
            solution.take_shortcuts();
        }
        // The cheapest type may be the very one that a quota limits.
        if is_mixed && !(solution.has_quotas() && random.bool()) {
            cheapen_vehicles(solution, self.penalties, &mut self.scratch);
        }
        true
    }

    fn price(&self) -> Cost {
        let absent = self.absences.price_of_all(&self.solution.unserved);
        self.solution.total().price(self.penalties) + self.solution.idle_cost() + absent
    }

    pub fn is_feasible(&self) -> bool {
        self.solution.unserved.is_empty() && self.solution.total().violation == Violation::NONE
    }

    pub fn commit(&mut self) {
        if let Some(pool) = self.pool.as_mut().filter(|_| self.fills_pool) {
            let mut work = 0;
            for route in self.solution.changed().map(|at| &self.solution.routes[at]) {
                pool.note(&*self.solution.rules[0], route);
                work += 60 + 2 * route.items.len();
            }
            self.solution.work += work;
        }
        self.solution.commit();
        if self.is_part {
            return;
        }
        self.penalties.are_strict = self.penalties.are_strict && !self.is_feasible();
        if self.solution.cost().is_some_and(|cost| self.incumbent.best_cost().is_none_or(|best| cost < best)) {
            self.incumbent.offer(self.solution.columns());
            self.solution.work += 40 * self.solution.items();
        }
    }

    /// On routes, the mean arc between two items as a share of the mean of all. The ways to a far depot say nothing of what a move can gain.
    pub fn inner_share(&self) -> f64 {
        let (rules, separation) = (&*self.solution.rules[0], &self.neighbourhood.separation);
        let mean = |is_wanted: fn((Node, Node)) -> bool| {
            let arcs = self.solution.used().flat_map(|route| legs(&route.items)).filter(|&arc| is_wanted(arc));
            let lengths = arcs.map(|(tail, head)| separation(rules.item_of(tail), rules.item_of(head)));
            let (sum, count) = lengths.fold((0.0, 0.0), |(sum, count), length| (sum + length as f64, count + 1.0));
            (sum + 1.0) / f64::max(count, 1.0)
        };
        mean(|(tail, head)| tail != TERMINAL && head != TERMINAL) / mean(|_| true)
    }

    pub fn scale(&self) -> Scale {
        let (solution, overhead) = (&self.solution, self.solution.total().overhead);
        let arcs: usize = solution.used().map(|route| route.items.len() + 1).sum();
        let driving =
            solution.used().map(|route| route.evaluation.cost - solution.rules[route.subproblem].fixed_cost());
        let driving = driving.sum::<Cost>().0 as f64;
        Scale {
            arc_cost: driving / arcs.max(1) as f64,
            cost_of_time: (overhead > 0).then(|| driving / overhead as f64),
        }
    }
}
