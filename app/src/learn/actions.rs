//! What a click in a panel does.

use solver_core::Pruning;
use solver_core::teaching::Case;

use super::course::Course;
use super::lesson_state::{Selection, Solution};

impl Course {
    /// Does what a panel's `data-act` says.
    pub fn act(self, action: &str) {
        let (verb, place) =
            action.split_once(' ').map_or((action, 0), |(verb, place)| (verb, place.parse().unwrap_or(0)));
        let look = |change: &dyn Fn(&mut Selection)| {
            self.change(|state| {
                let mut selection = state.selection;
                change(&mut selection);
                state.look(selection);
            });
        };
        match verb {
            "node" => look(&|selection| selection.node = Some(place)),
            "column" => look(&|selection| selection.column = (selection.column != Some(place)).then_some(place)),
            "iteration" => look(&|selection| selection.step.iteration = place),
            "rung" => look(&|selection| selection.rung = place),
            "arc-branch" => look(&|selection| selection.solution = Solution::ArcBranch(place)),
            "column-branch" => look(&|selection| selection.solution = Solution::ColumnBranch(place)),
            "pair-branch" => look(&|selection| selection.solution = Solution::PairBranch(place)),
            "relaxation" => look(&|selection| selection.solution = Solution::Relaxation(place)),
            "point" => look(&|selection| selection.point = place),
            "take" => self.change(|state| state.take_label(place)),
            "extend" => self.change(|state| state.extend_label(place)),
            "discard" => self.change(|state| state.discard_label(place)),
            "restart" => self.change(|state| state.hand = Default::default()),
            "add" => self.revise(|case, recipe| match (case, recipe.path.iter().position(|&node| node == place)) {
                (Case::Rolls(_), _) => recipe.path.insert(recipe.path.partition_point(|&node| node <= place), place),
                (_, Some(at)) => drop(recipe.path.remove(at)),
                (_, None) => recipe.path.push(place),
            }),
            "clear" => self.revise(|_, recipe| (recipe.path, recipe.picks) = Default::default()),
            "pick" => self.revise(|_, recipe| recipe.picks.extend(Pruning::ALL.get(place))),
            _ => {}
        }
    }
}
