//! Steps a generation, and writes down each iteration.

use super::case::Case;
use super::gallery::gallery;
use super::inquiry::{Inquiry, Picker, Recipe};
use super::study::{Column, Ending, Frame, Label, Pricing, Resource, StandIn, Study, Trees};
use super::tree::{Rule, grow};
use crate::agent::Opinion;
use crate::generation::{Account, Generation, Status, Step, Techniques, Way};
use crate::instance::Kind;
use crate::integer::solve_integer_master;
use crate::ledger::Ledger;
use crate::pace::{MILLISECOND, Pace, Work, finish};
use crate::pricing::{Direction, Listing, Node, Path, Problem, Pruning};

const MOST_ITERATIONS: usize = 400;
/// The work for a run, and a tenth of it for the integer master.
const MOST_WORK: Work = 4_000 * MILLISECOND;
/// The labels shown for a node, beside those that dominate them or lead to the best path.
const LABELS_SHOWN: usize = 24;
const SEED: u64 = 1;

/// Runs `task`; `None` once the work is used up.
pub fn patiently<T>(pace: &Pace, task: impl Future<Output = T>) -> Option<T> {
    finish(pace.within(MOST_WORK.checked_sub(pace.spent())?, task))
}

/// What a study needs to know beside the problem.
pub struct Subject {
    pub case: Case,
    /// Which Q-network knows it.
    pub kind: Option<Kind>,
    /// The user's units in a tick of cost.
    pub unit: f64,
    pub ledger: Ledger,
}

/// A generation whose figures are read in the user's units.
pub struct Lecture<'a, P> {
    pub generation: Generation<'a, P>,
    unit: f64,
}

impl<P> Clone for Lecture<'_, P> {
    fn clone(&self) -> Self {
        Self { generation: self.generation.clone(), unit: self.unit }
    }
}

impl<P: Problem> Lecture<'_, P> {
    /// A value of the master's.
    pub fn shown(&self, value: f64) -> f64 {
        self.generation.master.scale.ticks(value) * self.unit
    }

    pub fn column(&self, path: &[Node]) -> Column {
        let cost = self.generation.pricer.problem.path_cost(path).unwrap_or_default();
        Column { path: path.to_vec(), cost: cost.0 as f64 * self.unit }
    }

    /// For each arc, whether it is among `kept`.
    pub fn marks(&self, kept: &[u32]) -> Vec<bool> {
        (0..self.generation.network.arcs().len() as u32).map(|arc| kept.binary_search(&arc).is_ok()).collect()
    }

    fn step(&mut self, way: Way, pace: &Pace) -> Option<(Step, Account<P::State>)> {
        patiently(pace, self.generation.step_plainly(way, pace))
    }

    /// Prices without pruning until there is a verdict.
    pub fn converge(&mut self, banned: &[Path], pace: &Pace) -> Status {
        finish(self.generation.solve_master(pace));
        let mut statuses = std::iter::from_fn(|| Some(self.step(Way { banned, ..Way::default() }, pace)?.0.status));
        statuses.find(|&status| status != Status::Open).unwrap_or(Status::Stalled)
    }

    fn frame(&self) -> Frame {
        let master = &self.generation.master;
        let solution = master.solution();
        let value_of = |path: &Path| solution.iter().find(|used| used.0 == path).map_or(0.0, |used| used.1);
        let stand_in = |(row, cost, value)| StandIn { row, cost: self.shown(cost), value };
        Frame {
            values: master.columns().map(|(column, _)| value_of(&column.path)).collect(),
            value: self.shown(master.value()),
            duals: master.duals().iter().map(|&dual| self.shown(dual)).collect(),
            stand_ins: master.stand_ins().into_iter().map(stand_in).collect(),
            in_phase_one: master.is_in_phase_one(),
            q_values: Vec::new(),
            gallery: Vec::new(),
            pricing: None,
        }
    }

    fn pricing(&self, pruning: Option<Pruning>, step: Step, account: Account<P::State>) -> Pricing {
        let (best, listing) = (account.found.best.map(|(_, path)| path), account.found.listing.unwrap_or_default());
        let mut tally = vec![(0, 0); self.generation.network.nodes()];
        for (entry, &node) in listing.iter().filter_map(|entry| Some((entry, entry.path.last()?))) {
            tally[node] = (tally[node].0 + 1, tally[node].1 + usize::from(entry.dropped_for.is_some()));
        }
        Pricing {
            prices: account.prices.nodes.iter().map(|&price| self.shown(price)).collect(),
            mispriced: account.mispriced,
            pruning,
            kept: account.rungs.last().map(|(value, kept)| (*value, self.marks(kept))),
            pruning_succeeded: step.pruning_succeeded,
            labels: self.labels(&listing, best.as_deref().unwrap_or_default()),
            tally,
            effort: account.labels,
            best: best.map(|path| self.column(&path)),
            enters: step.found > 0,
            bound: account.bound.map(|bound| self.shown(bound)),
            reward: step.reward(),
        }
    }

    fn labels(&self, listing: &Listing<P::State>, best: &[Node]) -> Vec<Label> {
        let (mut counts, mut is_shown) = (vec![0; self.generation.network.nodes()], vec![false; listing.len()]);
        for (at, entry) in listing.iter().enumerate() {
            let Some(&node) = entry.path.last() else { continue };
            counts[node] += 1;
            if counts[node] <= LABELS_SHOWN || best.starts_with(&entry.path) {
                std::iter::successors(Some(at), |&at| listing[at].dropped_for).for_each(|at| is_shown[at] = true);
            }
        }
        let shown = listing.iter().enumerate().filter(|&(at, _)| is_shown[at]);
        let readings = |state| self.generation.pricer.problem.readings(state).into_iter().map(|reading| reading.value);
        shown
            .map(|(number, entry)| Label {
                number,
                path: entry.path.clone(),
                cost: self.shown(entry.cost),
                readings: readings(&entry.state).collect(),
                dropped_for: entry.dropped_for,
            })
            .collect()
    }

    fn play(&mut self, recipe: &Recipe, opinion: Option<&Opinion>, with_gallery: bool) -> (Vec<Frame>, Ending) {
        let (mut frames, pace) = (Vec::new(), &Pace::default());
        self.generation.techniques.stabilisation = recipe.smooths;
        loop {
            let mut frame = self.frame();
            let advice = opinion.map(|opinion| opinion.of(&self.generation.observe()));
            if with_gallery {
                frame.gallery = gallery(self, SEED + frames.len() as u64, pace).unwrap_or_default();
            }
            let pruning = match recipe.picker {
                Picker::Nobody => None,
                Picker::Always(pruning) => Some(pruning),
                Picker::Agent => advice.as_ref().map(|&(best, _)| Pruning::ALL[best]),
                Picker::Student => recipe.picks.get(frames.len()).copied(),
            };
            frame.q_values = advice.map(|(_, values)| values).unwrap_or_default();
            let way = Way { pruning, trusts_pruning: recipe.trusts_pruning, banned: &[] };
            let waits = recipe.picker == Picker::Student && pruning.is_none();
            let stepped = if waits || frames.len() == MOST_ITERATIONS { None } else { self.step(way, pace) };
            let ending = match stepped.as_ref().map(|(step, _)| step.status) {
                Some(Status::Open) => None,
                Some(Status::Converged) => Some(Ending::Converged),
                Some(Status::Infeasible) => Some(Ending::Infeasible),
                Some(Status::Stalled) if pruning.is_some() && recipe.trusts_pruning => Some(Ending::GaveUp),
                None if waits => Some(Ending::Waiting),
                Some(Status::Stalled) | None => Some(Ending::CutShort),
            };
            frame.pricing = stepped.map(|(step, account)| self.pricing(pruning, step, account));
            frames.push(frame);
            if let Some(ending) = ending {
                self.generation.techniques.stabilisation = false;
                return (frames, ending);
            }
        }
    }

    fn best_plan(&self, ledger: &Ledger) -> Option<Vec<(Column, f64)>> {
        let (master, pace) = (&self.generation.master, &Pace::default());
        finish(pace.within(MOST_WORK / 10, solve_integer_master(master, true, ledger, pace)))?;
        let mut paths = ledger.best_paths()?;
        paths.sort();
        Some(paths.chunk_by(|a, b| a == b).map(|same| (self.column(&same[0]), same.len() as f64)).collect())
    }
}

pub fn record<P: Problem>(problem: &P, subject: Subject, inquiry: &Inquiry) -> Study {
    let (recipe, wants, pace) = (&inquiry.recipe, inquiry.wants, &Pace::default());
    let generation = finish(Generation::new(problem, Techniques::PAPER, &[], SEED, pace));
    let start = Lecture { generation, unit: subject.unit };
    let opinion = subject.kind.filter(|_| matches!(recipe.picker, Picker::Agent | Picker::Student)).map(Opinion::new);

    let mut lecture = start.clone();
    let (frames, ending) = lecture.play(recipe, opinion.as_ref(), wants.gallery);
    let columns = lecture.generation.master.columns().map(|(column, _)| lecture.column(&column.path)).collect();
    let plan = (ending == Ending::Converged).then(|| lecture.best_plan(&subject.ledger)).flatten();
    let is_solved =
        ending == Ending::Converged || (ending == Ending::GaveUp && lecture.converge(&[], pace) == Status::Converged);
    let trees = (wants.trees && is_solved).then(|| {
        let known = plan.as_ref().map(|plan| plan.iter().map(|(column, _)| column.cost).sum());
        Trees { on_arcs: grow(&lecture, Rule::Arcs, known), on_columns: grow(&lecture, Rule::Columns, known) }
    });

    let mut rival = Vec::new();
    if recipe.picker == Picker::Student {
        let (frames, _) =
            start.clone().play(&Recipe { picker: Picker::Agent, ..recipe.clone() }, opinion.as_ref(), false);
        rival.extend(
            frames.into_iter().filter_map(|frame| frame.pricing).filter_map(|it| Some((it.pruning?, it.reward))),
        );
    }
    let arcs =
        start.generation.network.arcs().iter().map(|arc| (arc.tail(), arc.head(), arc.cost.0 as f64 * subject.unit));
    let readings = problem.readings(&problem.origin(Direction::Forward)).into_iter();
    Study {
        case: subject.case,
        arcs: arcs.collect(),
        columns,
        most_paths: start.generation.master.path_limits().1,
        resources: readings.map(|it| Resource { name: it.name.to_owned(), is_moment: it.is_moment }).collect(),
        frames,
        ending,
        lp_value: is_solved.then(|| lecture.shown(lecture.generation.master.value())),
        plan,
        appraisal: None,
        rival,
        trees,
        pattern_counts: Vec::new(),
        patterns: Vec::new(),
    }
}
