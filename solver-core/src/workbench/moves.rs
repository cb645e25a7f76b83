//! Moving one stop or trip by hand.

use crate::check::CheckedPlan;
use crate::instance::{Instance, Model};
use crate::pricing::{Node, Path};

impl Instance {
    /// The plan with `id` moved into the list at `target`, or into a new one past the last.
    #[doc(hidden)]
    pub fn moved(&self, plan: &[Vec<String>], id: &str, target: usize) -> Vec<Vec<String>> {
        let (mut paths, _) = self.known_paths(plan);
        if let Some(&node) = self.nodes().get(id) {
            paths.iter_mut().for_each(|path| path.retain(|&other| other != node));
            match paths.get_mut(target) {
                Some(path) => path.insert(self.best_place(path, node), node),
                None => paths.push(vec![node]),
            }
        }
        self.ids(&paths)
    }

    /// A trip goes where its start puts it. A stop goes where it breaks the fewest rules, and then costs least.
    fn best_place(&self, path: &Path, node: Node) -> usize {
        if let Model::Duties(duties) = &self.0 {
            return path
                .iter()
                .take_while(|&&other| duties.trips[other - 1].start <= duties.trips[node - 1].start)
                .count();
        }
        let merit = |&place: &usize| {
            let (cost, faults) =
                self.walk(&[&path[..place], &[node], &path[place..]].concat(), &mut CheckedPlan::default());
            (faults.len(), cost)
        };
        (0..=path.len()).min_by_key(merit).unwrap_or_default()
    }
}
