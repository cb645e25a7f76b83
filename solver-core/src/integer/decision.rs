//! The ways of splitting a subproblem.

use std::rc::Rc;

use crate::generation::{Generation, Master};
use crate::pace::Pace;
use crate::pricing::{Node, Problem, TERMINAL, legs};

/// A yes-or-no question about a plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Question {
    /// Has it more paths than this?
    MorePaths(usize),
    /// Does it use this arc?
    Arc(Node, Node),
    /// Are these items on one path? Labeling cannot enforce the answer, so only a pool is asked.
    Together(Node, Node),
}

#[derive(Clone, Copy, Debug)]
pub struct Decision {
    pub question: Question,
    pub answer: bool,
}

impl Decision {
    fn allows_arc(self, from: Node, to: Node) -> bool {
        match self.question {
            Question::Arc(tail, head) if (from, to) == (tail, head) => self.answer,
            Question::Arc(tail, head) if self.answer => {
                (from != tail || tail == TERMINAL) && (to != head || head == TERMINAL)
            }
            _ => true,
        }
    }

    fn allows(self, path: &[Node]) -> bool {
        match self.question {
            Question::Together(a, b) if self.answer => path.contains(&a) == path.contains(&b),
            Question::Together(a, b) => !(path.contains(&a) && path.contains(&b)),
            _ => legs(path).all(|(from, to)| self.allows_arc(from, to)),
        }
    }

    pub fn restrict_master(self, master: &mut Master, pace: &Pace) {
        let (least, most) = master.path_limits();
        match self.question {
            Question::MorePaths(count) if self.answer => master.limit_paths(count + 1, most),
            Question::MorePaths(count) => master.limit_paths(least, count),
            _ => master.ban_unless(|path| self.allows(path)),
        }
        pace.count(master.size() / 4);
    }

    pub fn restrict<P: Problem>(self, generation: &mut Generation<P>, pace: &Pace) {
        self.restrict_master(&mut generation.master, pace);
        restrict_pricing(generation, |from, to| self.allows_arc(from, to), |path| self.allows(path), pace);
    }
}

/// Makes `paths` the only columns that serve their items.
pub fn fix_paths<P: Problem>(generation: &mut Generation<P>, paths: &[&[Node]], pace: &Pace) {
    let mut fixed: Vec<[Option<Node>; 2]> = vec![[None; 2]; generation.network.nodes()];
    for (tail, head) in paths.iter().flat_map(|path| legs(path)) {
        (fixed[tail][0], fixed[head][1]) = (Some(head), Some(tail));
    }
    fixed[TERMINAL] = [None; 2];
    let allows_arc = |from: Node, to: Node| {
        fixed[from][0].is_none_or(|next| next == to) && fixed[to][1].is_none_or(|previous| previous == from)
    };
    let allows = |path: &[Node]| legs(path).all(|(from, to)| allows_arc(from, to));
    generation.master.ban_unless(allows);
    restrict_pricing(generation, allows_arc, allows, pace);
}

fn restrict_pricing<P: Problem>(
    generation: &mut Generation<P>,
    allows_arc: impl Fn(Node, Node) -> bool,
    allows: impl Fn(&[Node]) -> bool,
    pace: &Pace,
) {
    if let Some(pool) = &mut generation.pool {
        pace.count(50 * pool.len());
        pool.retain(&generation.network, allows);
    } else {
        pace.count(5 * generation.network.arcs().len());
        generation.network =
            Rc::new(generation.network.edited(|_, arc| allows_arc(arc.tail(), arc.head()).then_some(arc)));
    }
}
