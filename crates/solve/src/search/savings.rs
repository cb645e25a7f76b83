//! A first plan by Clarke and Wright's savings. It fills the vehicles far better than insertion does.

use std::cmp::Reverse;

use base::{Cost, Node, TERMINAL};
use branch_and_price::Column;

use super::walk::Walk;
use super::{Insertion, Searchable, Violation};

/// An item is joined to one of this many nearest.
const NEIGHBOURS: usize = 40;

/// The `most` longest routes. There are none unless all vehicles are alike, and each item goes in by itself at any time.
pub fn routes<R: Insertion>(model: &Searchable<R>, walk: &Walk<R>, most: usize) -> Vec<Column> {
    let (rules, neighbourhood, items) = (&*model.rules[0], &model.neighbourhood, 1..=walk.solution.items());
    let is_single = |item: Node| rules.pair_of(item).is_none() && walk.solution.prizes[item].is_none();
    if model.rules.len() > 1
        || rules.may_reload()
        || neighbourhood.is_timed
        || !neighbourhood.ties.are_none()
        || !items.clone().all(is_single)
    {
        return Vec::new();
    }
    let mut scratch = R::Cache::default();
    let mut cost_of =
        |path: &[Node]| Some(rules.evaluate(path, &mut scratch).filter(|it| it.violation == Violation::NONE)?.cost);
    let mut routes: Vec<Option<(Vec<Node>, Cost)>> = vec![None];
    routes.extend(items.clone().map(|item| Some((vec![item], cost_of(&[item])?))));
    let mut route_of: Vec<usize> = (0..routes.len()).collect();

    let separation = &neighbourhood.separation;
    let pairs =
        items.flat_map(|item| walk.neighbours(item).iter().skip(1).take(NEIGHBOURS).map(move |&other| (item, other)));
    let saving = |(a, b): (Node, Node)| {
        (Reverse(separation(TERMINAL, a) + separation(TERMINAL, b) - separation(a, b)), a.min(b), a.max(b))
    };
    let mut savings: Vec<_> = pairs.map(saving).collect();
    savings.sort_unstable();
    savings.dedup();
    for (_, one, other) in savings {
        let [first, second] = [route_of[one], route_of[other]];
        let (Some((head, head_cost)), Some((tail, tail_cost))) = (&routes[first], &routes[second]) else { continue };
        let is_end = |path: &[Node], item: Node| path[0] == item || path[path.len() - 1] == item;
        if first == second || !is_end(head, one) || !is_end(tail, other) {
            continue;
        }
        let mut path = [&head[..], tail].concat();
        for (part, is_turned) in [(0..head.len(), head[0] == one), (head.len()..path.len(), tail[0] != other)] {
            if is_turned {
                path[part].reverse();
            }
        }
        if let Some(cost) = cost_of(&path).filter(|&cost| cost < *head_cost + *tail_cost) {
            tail.iter().for_each(|&item| route_of[item] = first);
            (routes[first], routes[second]) = (Some((path, cost)), None);
        }
    }
    let mut columns: Vec<Column> =
        routes.into_iter().flatten().map(|(path, _)| Column { subproblem: 0, path }).collect();
    columns.sort_by_key(|column| Reverse(column.path.len()));
    columns.truncate(most.min(walk.solution.limits_beside(&[]).into_iter().min().unwrap_or_default()));
    columns
}
