//! Stops that belong together, must be kept apart, or stand in for each other.

use base::Node;
use rustc_hash::FxHashMap;

use super::instance::Routing;
use super::stop::Stop;
use super::stop_rules::Ties;
use crate::error::listed;

/// The stops that have the same name for one kind of tie.
#[derive(Default)]
pub(super) struct Groups {
    /// In the order of their first stops.
    pub all: Vec<Vec<Node>>,
    /// By place, its group. It is empty if there is no group.
    of_stop: Vec<Option<usize>>,
}

impl Groups {
    pub fn new(stops: &[Stop], name_of: fn(&Ties) -> &String) -> Self {
        let (mut groups, mut known) = (Self::default(), FxHashMap::default());
        for (node, name) in
            stops.iter().map(|stop| name_of(&stop.ties)).enumerate().filter(|(_, name)| !name.is_empty())
        {
            let group = *known.entry(name).or_insert(groups.all.len());
            groups.all.resize(groups.all.len().max(group + 1), Vec::new());
            groups.all[group].push(node);
            groups.of_stop.resize(stops.len(), None);
            groups.of_stop[node] = Some(group);
        }
        groups
    }

    /// With the stop itself. It is empty for a stop without a group.
    #[inline]
    pub fn of(&self, node: Node) -> &[Node] {
        self.of_stop.get(node).copied().flatten().map_or(&[], |group| &self.all[group])
    }
}

impl Routing {
    /// The stops that must be on one route with this one, which is among them if there are any.
    #[inline]
    pub fn companions(&self, node: Node) -> &[Node] {
        self.together.of(node)
    }

    pub fn groups_of_companions(&self) -> &[Vec<Node>] {
        &self.together.all
    }

    /// The stops of which exactly one is served, with this one among them. It is empty for any other stop.
    #[inline]
    pub fn alternatives(&self, node: Node) -> &[Node] {
        self.one_of.of(node)
    }

    pub fn groups_of_alternatives(&self) -> &[Vec<Node>] {
        &self.one_of.all
    }

    /// A message for each group of alternatives that `is_wrong` refuses, by how many of its stops are served.
    pub(crate) fn miscounted_alternatives(&self, visits: &[usize], is_wrong: fn(usize) -> bool) -> Vec<String> {
        let fault = |group: &Vec<Node>| {
            let served = Some(group.iter().filter(|&&node| visits[node] > 0).count()).filter(|&it| is_wrong(it))?;
            let names: Vec<&str> = group.iter().map(|&node| self.stops[node].label()).collect();
            Some(format!("one of {} must be served, and the plan serves {served}", listed(&names)))
        };
        self.groups_of_alternatives().iter().filter_map(fault).collect()
    }

    /// Whether two stops may not be on one route with the first before the second.
    pub fn may_not_precede(&self, first: Node, second: Node) -> bool {
        let (one, other) = (&self.stops[first].ties, &self.stops[second].ties);
        let is_out_of_order = one.sequence.zip(other.sequence).is_some_and(|(one, other)| one > other);
        (is_out_of_order && one.together == other.together) || one.apart.iter().any(|name| other.apart.contains(name))
    }

    /// The rules that a path breaks by which stops it has, and in which order. Unless it `is_whole`, stops may still be missing from it.
    pub(super) fn broken_ties(&self, path: &[Node], is_whole: bool) -> Vec<String> {
        let (mut faults, name) = (self.broken_progress(path), |node: Node| self.stops[node].label());
        let is_tied =
            |node: &Node| self.stops[*node].ties.sequence.is_some() || !self.stops[*node].ties.apart.is_empty();
        let tied: Vec<Node> = path.iter().copied().filter(is_tied).collect();
        for (at, &first) in tied.iter().enumerate() {
            for &second in
                tied[at + 1..].iter().filter(|&&second| second != first && self.may_not_precede(first, second))
            {
                faults.push(match self.may_not_precede(second, first) {
                    true => {
                        format!("it has both {} and {}, which must be on different vehicles", name(first), name(second))
                    }
                    false => format!("it serves {} before {}, which must come first", name(first), name(second)),
                });
            }
        }
        for &node in path.iter().filter(|_| is_whole) {
            let (present, absent): (Vec<Node>, Vec<Node>) =
                self.companions(node).iter().partition(|it| path.contains(it));
            if present.first() == Some(&node) && !absent.is_empty() {
                let absent: Vec<&str> = absent.into_iter().map(name).collect();
                faults.push(format!(
                    "it has {} without {}, which must be on the same vehicle",
                    name(node),
                    listed(&absent)
                ));
            }
        }
        faults
    }
}
