//! Labeling by the student, who extends and discards labels, and is told why a move is not allowed.

use solver_core::teaching::{Case, Label};

use super::figures::number;
use super::lesson_state::LessonState;

/// A label's number is its place in `made`.
#[derive(Clone, Debug)]
pub struct HandLabeling {
    /// Places among the study's partial paths, from the empty one.
    pub made: Vec<usize>,
    pub discarded: Vec<usize>,
    /// The label to be extended.
    pub taken: usize,
    /// The least reduced cost of a route so far, with its label.
    pub best: Option<(f64, usize)>,
    /// What the latest move did.
    pub remark: String,
}

impl Default for HandLabeling {
    fn default() -> Self {
        let remark = "Label 0 is the empty path at the depot. Extend it.".to_owned();
        Self { made: vec![0], discarded: Vec::new(), taken: 0, best: None, remark }
    }
}

impl LessonState {
    pub fn hand_label(&self, number: usize) -> Option<&Label> {
        self.study.partial_paths.get(*self.hand.made.get(number)?)
    }

    pub fn take_label(&mut self, number: usize) {
        if self.hand_label(number).is_some() && !self.hand.discarded.contains(&number) {
            (self.hand.taken, self.hand.remark) = (number, format!("Label {number} is to be extended."));
        }
    }

    fn why_not(&self, path: &[usize], head: usize) -> String {
        let (name, Case::Routes(town)) = (self.name(head), &self.study.case) else { return String::new() };
        let load: f64 = path.iter().chain([&head]).map(|&node| town.stops[node].demand).sum();
        match town.capacity {
            _ if path.is_empty() && head == 0 => "A route needs a customer.".to_owned(),
            _ if path.contains(&head) => format!("{name} is on this path already."),
            Some(most) if load > most => {
                format!("With {name} the load would be {}, and a vehicle carries {}.", number(load), number(most))
            }
            _ => format!("From here the window of {name} cannot be met."),
        }
    }

    /// Node 0 ends the route.
    pub fn extend_label(&mut self, head: usize) {
        let Some(Label { path, cost, .. }) = self.hand_label(self.hand.taken).filter(|_| head <= self.items()).cloned()
        else {
            return;
        };
        let way_home = self.arc_cost((path.last().copied().unwrap_or(0), 0)).filter(|_| head == 0);
        let longer = self.study.partial_paths.iter().find(|label| label.path.split_last() == Some((&head, &path)));
        self.hand.remark = match (way_home, longer) {
            (Some(way_home), _) => {
                let reduced = cost + way_home - self.prices()[0];
                self.hand.best = self.hand.best.filter(|best| best.0 <= reduced).or(Some((reduced, self.hand.taken)));
                format!("The route {} has the reduced cost {}.", self.path_name(&path), number(reduced))
            }
            (_, Some(longer)) => {
                let known = self.hand.made.iter().position(|&place| place == longer.number);
                let (new, step) = (self.hand.made.len(), number(longer.cost - cost));
                self.hand.made.extend(known.is_none().then_some(longer.number));
                known.map_or_else(
                    || format!("Label {new} costs {} + ({step}) = {}.", number(cost), number(longer.cost)),
                    |known| format!("That is label {known}."),
                )
            }
            _ => self.why_not(&path, head),
        };
    }

    pub fn discard_label(&mut self, number: usize) {
        let Some(label) = self.hand_label(number).filter(|_| !self.hand.discarded.contains(&number)) else { return };
        let better =
            (0..self.hand.made.len()).find(|&other| self.hand_label(other).is_some_and(|it| it.dominates(label)));
        self.hand.remark = match better {
            Some(better) => format!("Yes: label {better} dominates label {number}."),
            None => {
                format!("Label {number} must stay: no label at its node is as good in cost, time, load and visits.")
            }
        };
        self.hand.discarded.extend(better.map(|_| number));
        self.hand.taken = if self.hand.taken == number { better.unwrap_or(number) } else { self.hand.taken };
    }
}
