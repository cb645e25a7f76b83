//! Items that the search cannot move one by one: groups that share a route, and items that are bound to a route that has begun.

use base::Node;

use super::Insertion;
use super::solution::Solution;

#[derive(Default)]
pub struct Ties {
    /// Each is on one route, or is left out as a whole.
    groups: Vec<Vec<Node>>,
    /// By item, its group. It is empty without any.
    group_of: Vec<Option<usize>>,
    /// By item, its turn among the bound ones, which fit only after those before them. It is empty without any.
    turns: Vec<Option<usize>>,
}

impl Ties {
    /// Groups that overlap become one. `bound` are in the order in which they must be inserted.
    pub fn new(items: usize, groups: impl IntoIterator<Item = Vec<Node>>, bound: &[Node]) -> Self {
        let mut ties = Self::default();
        for mut group in groups {
            let overlapping: Vec<_> =
                ties.groups.extract_if(.., |other| other.iter().any(|it| group.contains(it))).collect();
            group.extend(overlapping.into_iter().flatten());
            group.sort_unstable();
            group.dedup();
            ties.groups.extend((group.len() > 1).then_some(group));
        }
        for (at, group) in ties.groups.iter().enumerate() {
            ties.group_of.resize(items + 1, None);
            group.iter().for_each(|&item| ties.group_of[item] = Some(at));
        }
        for (turn, &item) in bound.iter().enumerate() {
            ties.turns.resize(items + 1, None);
            ties.turns[item] = Some(turn);
        }
        ties
    }

    pub(super) fn are_none(&self) -> bool {
        self.groups.is_empty() && !self.has_bound_items()
    }

    pub(super) fn has_bound_items(&self) -> bool {
        !self.turns.is_empty()
    }

    pub(super) fn is_bound(&self, item: Node) -> bool {
        self.turns.get(item).is_some_and(Option::is_some)
    }

    pub(super) fn put_bound_first(&self, items: &mut [Node]) {
        if self.has_bound_items() {
            items.sort_by_key(|&item| self.turns[item].unwrap_or(usize::MAX));
        }
    }

    /// An item's group, which may be empty, and the route that has some of it.
    #[inline]
    pub(super) fn group_of<R: Insertion>(&self, item: Node, solution: &Solution<R>) -> (&[Node], Option<usize>) {
        let group = self.group_of.get(item).copied().flatten().map_or(&[][..], |at| &self.groups[at]);
        (group, group.iter().find_map(|&other| solution.route_of[other]))
    }

    /// Takes each group off its routes that is not whole on one, but for bound items. Returns whether there was any.
    pub(super) fn remove_parted<R: Insertion>(&self, solution: &mut Solution<R>) -> bool {
        let (rules, mut has_removed) = (&*solution.rules[0], false);
        // Without the triangle inequality, a removal may empty a route and so part another group.
        while let Some((item, at)) = self.groups.iter().find_map(|group| self.parted(group, solution)) {
            solution.edit(at, |nodes, unserved| {
                let position = nodes.iter().position(|&node| rules.item_of(node) == item).unwrap_or_default();
                rules.remove(nodes, position..position + 1, unserved);
            });
            has_removed = true;
        }
        has_removed
    }

    /// An item of a group that is not whole on one route, with its route.
    fn parted<R: Insertion>(&self, group: &[Node], solution: &Solution<R>) -> Option<(Node, usize)> {
        let routes = &solution.route_of;
        group.iter().any(|&item| routes[item] != routes[group[0]]).then_some(())?;
        group.iter().filter(|&&item| !self.is_bound(item)).find_map(|&item| Some((item, routes[item]?)))
    }

    /// Before a move puts items back, makes each group wait as a whole if any of it does. Some may have been set `aside`.
    pub(super) fn gather<R: Insertion>(&self, solution: &mut Solution<R>, aside: &mut Vec<Node>) {
        self.remove_parted(solution);
        for at in (0..solution.unserved.len()).filter(|_| !self.groups.is_empty()) {
            for &item in self.group_of(solution.unserved[at], solution).0 {
                if solution.route_of[item].is_none() && !solution.unserved.contains(&item) {
                    aside.retain(|&other| other != item);
                    solution.unserved.push(item);
                }
            }
        }
    }
}
