//! One moment of a study, and what the student has picked in it. Every panel is drawn from this alone.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use solver_core::teaching::{Branch, Case, Column, Frame, Label, Pricing, Recipe, Relaxation, Study};
use solver_core::{Episode, Outline};

use super::hand_labeling::HandLabeling;
use super::setup::Screen;

/// The lines of the algorithm.
pub const MASTER: usize = 0;
pub const DUALS: usize = 1;
pub const NETWORK: usize = 2;
pub const LABELS: usize = 3;
pub const VERDICT: usize = 4;
pub const LINES: usize = 5;

/// Figures this small are rounding errors.
pub const NOISE: f64 = 1e-5;
/// `node: busiest` is the one with the most labels, but no more than this.
const MOST_COMPARED: usize = 9;

/// Both count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Step {
    pub iteration: usize,
    pub line: usize,
}

/// What a screen lets the student do, or keeps back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    Steps,
    Iterations,
    Extensions,
    Choices,
    Labeling,
    Drag,
    Path,
    Pruning,
    Smoothing,
    HiddenFates,
    HiddenTotal,
    HiddenFinds,
    HiddenBound,
    HiddenEntering,
}

impl Feature {
    /// Whether it holds while a question is open. The others hold once it is answered.
    pub fn holds_back(self) -> bool {
        use Feature::*;
        matches!(self, HiddenFates | HiddenTotal | HiddenFinds | HiddenBound | HiddenEntering)
    }
}

/// Which solution the map shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Solution {
    #[default]
    Master,
    Plan,
    ArcBranch(usize),
    ColumnBranch(usize),
    PairBranch(usize),
    Relaxation(usize),
}

/// Where the student is looking. Links carry it, so its JSON is a stored format.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Selection {
    pub step: Step,
    pub node: Option<usize>,
    pub column: Option<usize>,
    pub solution: Solution,
    /// Which of each pruning's values the gallery shows.
    pub rung: usize,
    /// Which extension, choice or point of the dual function is on show.
    pub point: usize,
}

#[derive(Clone, Debug)]
pub struct LessonState {
    pub study: Arc<Study>,
    pub recipe: Recipe,
    /// The stops that the map is fitted to, so that it holds still while one is dragged.
    pub anchor: Arc<Outline>,
    pub selection: Selection,
    pub features: Vec<Feature>,
    /// Of the Q-network that learns on this screen.
    pub episodes: Arc<Vec<Episode>>,
    pub hand: HandLabeling,
}

pub fn outline_of(case: &Case) -> Outline {
    let mut outline = Outline::default();
    match case {
        Case::Routes(town) => (outline.stops, outline.notation) = (town.stops.clone(), town.notation.clone()),
        Case::Duties(timetable) => {
            (outline.trips, outline.rules, outline.notation.clock) =
                (timetable.trips.clone(), Some(timetable.rules), true);
        }
        Case::Rolls(_) => {}
    }
    outline
}

impl LessonState {
    /// A screen as it opens, but for the student's column, which the engine has yet to appraise.
    pub fn open(screen: &Screen, study: Study) -> Result<Self, String> {
        let is_held_back = |feature: &Feature| screen.question().is_none() || feature.holds_back();
        let mut state = Self {
            anchor: Arc::new(outline_of(&study.case)),
            study: Arc::new(study),
            recipe: screen.recipe.clone(),
            selection: Selection { solution: screen.solution, point: screen.point, ..Selection::default() },
            features: screen.features.iter().copied().filter(is_held_back).collect(),
            episodes: Arc::default(),
            hand: HandLabeling::default(),
        };
        state.go_to(screen.step);
        state.selection.node = match screen.node.as_deref() {
            Some("busiest") => {
                let labels_at =
                    |node: &usize| state.labels().iter().filter(|label| label.path.last() == Some(node)).count();
                (1..=state.items()).max_by_key(|node| (labels_at(node) <= MOST_COMPARED, labels_at(node)))
            }
            name => name.map(|name| state.item_named(name)).transpose()?,
        };
        state.recipe.path = state.path_named(screen.path.as_deref().unwrap_or_default())?;
        Ok(state)
    }

    /// Keeps as much of the selection as the new study allows. The end of a run stays its end.
    pub fn replace(&mut self, study: Study, recipe: Recipe) {
        let was_at_end =
            self.selection.step.iteration > 0 && self.selection.step.iteration == self.last_step().iteration;
        (self.study, self.recipe) = (Arc::new(study), recipe);
        self.hand = HandLabeling::default();
        if was_at_end {
            self.selection.step.iteration = usize::MAX;
        }
        self.look(self.selection);
    }

    pub fn refit(&mut self) {
        self.anchor = Arc::new(outline_of(&self.study.case));
    }

    /// Takes as much of `selection` as exists.
    pub fn look(&mut self, selection: Selection) {
        self.selection =
            Selection { node: selection.node.filter(|node| (1..=self.items()).contains(node)), ..selection };
        self.go_to(selection.step);
        self.selection.point = selection.point.min(self.sequence().map_or(usize::MAX, |(points, _)| points - 1));
    }

    /// Where a screen steps through something else than iterations: how many there are, and the word for one.
    pub fn sequence(&self) -> Option<(usize, &'static str)> {
        // The last step takes the labels back to the depot.
        let extensions = self.has(Feature::Extensions).then(|| (self.labels().len() + 1, "Step"));
        extensions.or(self.has(Feature::Choices).then(|| (self.study.choices.len().max(1), "Choice")))
    }

    /// Goes to an iteration, or to a point of the sequence.
    pub fn leap(&mut self, place: usize) {
        match self.sequence() {
            Some(_) => self.look(Selection { point: place, ..self.selection }),
            None => self.go_to(Step { iteration: place, ..self.selection.step }),
        }
    }

    pub fn can_move(&self) -> bool {
        self.has(Feature::Steps) || self.has(Feature::Iterations) || self.sequence().is_some()
    }

    pub fn go_to(&mut self, step: Step) {
        let last = self.last_step();
        self.selection.step =
            Step { iteration: step.iteration.min(last.iteration), line: step.line.min(VERDICT) }.min(last);
        self.selection.column = self.selection.column.filter(|&column| column < self.columns().len());
    }

    /// Moves by lines, across iterations.
    pub fn advance(&mut self, lines: isize) {
        let place = (self.selection.step.iteration * LINES + self.selection.step.line).saturating_add_signed(lines);
        self.go_to(Step { iteration: place / LINES, line: place % LINES }.min(self.last_step()));
    }

    pub fn last_step(&self) -> Step {
        let is_priced = self.study.frames.last().is_some_and(|frame| frame.pricing.is_some());
        Step { iteration: self.study.frames.len() - 1, line: if is_priced { VERDICT } else { NETWORK } }
    }

    pub fn has(&self, feature: Feature) -> bool {
        self.features.contains(&feature)
    }

    pub fn has_reached(&self, line: usize) -> bool {
        self.selection.step.line >= line
    }

    pub fn items(&self) -> usize {
        self.study.case.items()
    }

    pub fn frame(&self) -> &Frame {
        &self.study.frames[self.selection.step.iteration]
    }

    /// This iteration's pricing, from `line` on.
    pub fn pricing(&self, line: usize) -> Option<&Pricing> {
        self.frame().pricing.as_ref().filter(|_| self.has_reached(line))
    }

    /// The prices on the network.
    pub fn prices(&self) -> &[f64] {
        self.frame().pricing.as_ref().map_or(&self.frame().duals, |pricing| &pricing.duals)
    }

    pub fn labels(&self) -> &[Label] {
        self.frame().pricing.as_ref().map_or(&[], |pricing| &pricing.labels)
    }

    /// `None` for a label that comes straight from the depot.
    pub fn parent_of(&self, label: &Label) -> Option<&Label> {
        self.labels().iter().find(|parent| label.path.split_last().is_some_and(|(_, before)| parent.path == before))
    }

    /// The student's, once the engine has appraised it.
    pub fn own_column(&self) -> Option<Column> {
        Some(Column { path: self.recipe.path.clone(), cost: self.study.column_check.as_ref()?.cost, vehicle: None })
    }

    pub fn relaxation(&self) -> Option<&Relaxation> {
        if let Solution::Relaxation(place) = self.selection.solution { self.study.relaxations.get(place) } else { None }
    }

    pub fn columns(&self) -> &[Column] {
        &self.study.columns[..self.frame().values.len()]
    }

    /// What pricing has found, once it has.
    pub fn best(&self) -> Option<&Column> {
        self.pricing(LABELS)?.best.as_ref().filter(|_| !self.has(Feature::HiddenEntering))
    }

    pub fn entering(&self) -> Option<&Column> {
        self.best().filter(|_| self.pricing(VERDICT).is_some_and(|pricing| pricing.enters))
    }

    pub fn branch(&self) -> Option<&Branch> {
        match (self.selection.solution, self.study.trees.as_ref()?) {
            (Solution::ArcBranch(place), trees) => trees.on_arcs.get(place),
            (Solution::ColumnBranch(place), trees) => trees.on_columns.get(place),
            (Solution::PairBranch(place), trees) => trees.on_pairs.get(place),
            _ => None,
        }
    }

    /// The columns in use, with their values.
    pub fn solution(&self) -> Vec<(&Column, f64)> {
        let plan = self.study.plan.as_ref().filter(|_| self.selection.solution == Solution::Plan);
        match self.branch().map(|branch| &branch.solution).or(plan).or(self.relaxation().map(|it| &it.solution)) {
            Some(used) => used.iter().map(|(column, value)| (column, *value)).collect(),
            None => {
                self.columns().iter().zip(self.frame().values.iter().copied()).filter(|used| used.1 > 0.0).collect()
            }
        }
    }

    /// A cost as the master counts it now.
    pub fn counted(&self, cost: f64) -> f64 {
        if self.frame().in_phase_one { 0.0 } else { cost }
    }

    /// That of the row which limits a type of vehicle.
    pub fn vehicle_dual(&self, vehicle: Option<usize>) -> f64 {
        vehicle.and_then(|vehicle| self.frame().duals.get(self.items() + 1 + vehicle).copied()).unwrap_or_default()
    }

    pub fn reduced_cost(&self, column: &Column) -> f64 {
        let duals = &self.frame().duals;
        let of_items: f64 = column.path.iter().map(|&node| duals[node]).sum();
        self.counted(column.cost) - duals[0] - self.vehicle_dual(column.vehicle) - of_items
    }

    pub fn arc_cost(&self, arc: (usize, usize)) -> Option<f64> {
        self.study.arcs.iter().find(|&&(tail, head, _)| (tail, head) == arc).map(|arc| arc.2)
    }

    /// The best bound of the iterations up to `iteration`.
    pub fn best_bound(&self, iteration: usize) -> Option<f64> {
        self.study.frames[..=iteration].iter().filter_map(|frame| frame.pricing.as_ref()?.bound).reduce(f64::max)
    }
}

/// The arcs of a path, from node 0 and back to it.
pub fn legs(path: &[usize]) -> impl Iterator<Item = (usize, usize)> + '_ {
    [0].iter().chain(path).copied().zip(path.iter().copied().chain([0]))
}
