//! Facts of the trees.

use solver_core::teaching::{Branch, Column, NodeOutcome, Split};

use super::{Found, count, figure, text, yes};
use crate::learn::lesson_state::{LessonState, NOISE, legs};

pub fn of_trees(state: &LessonState, name: &str, of: &str) -> Found {
    let (trees, study) = (state.study.trees.as_ref(), &state.study);
    let plans = trees.iter().flat_map(|trees| &trees.on_arcs).filter(|branch| branch.outcome == NodeOutcome::Whole);
    let best = plans.min_by(|a, b| a.bound.unwrap_or_default().total_cmp(&b.bound.unwrap_or_default()));
    let missed = best.and_then(|best| best.solution.iter().find(|(column, _)| !study.columns.contains(column)));
    let (on_arcs, on_pairs) = trees.map_or((&[][..], &[][..]), |trees| (&trees.on_arcs, &trees.on_pairs));
    let first_split = |tree: &[Branch]| match &tree.first()?.outcome {
        NodeOutcome::Split(split) => Some(state.split_name(split)),
        _ => None,
    };
    let child = |is_up: bool| on_arcs.iter().find(|branch| branch.parent == Some((0, is_up)))?.bound;
    Ok(Some(match name {
        "optimum" if trees.is_some() => figure(study.optimum()),
        "child bound" => figure(child(of == "yes")),
        "rounded child bound" => {
            figure(child(false).into_iter().chain(child(true)).reduce(f64::min).map(|it| (it - NOISE).ceil()))
        }
        "banned by yes" => count(if of == "pair" { on_pairs } else { on_arcs }.first().and_then(|root| {
            let is_banned = |column: &Column| match root.outcome {
                NodeOutcome::Split(Split::Arc(tail, head)) => {
                    Some(legs(&column.path).any(|arc| (arc.0 == tail) != (arc.1 == head)))
                }
                NodeOutcome::Split(Split::Pair(a, b)) => Some(column.path.contains(&a) != column.path.contains(&b)),
                _ => None,
            };
            root.solution.iter().map(|used| is_banned(&used.0).map(usize::from)).sum()
        })),
        "together" => {
            let items = state.path_named(of)?;
            let shared =
                state.solution().into_iter().filter(|used| items.iter().all(|item| used.0.path.contains(item)));
            figure(shared.map(|used| used.1).sum::<f64>())
        }
        "pair nodes" => count(on_pairs.len()),
        "first pair" => text(first_split(on_pairs)),
        "optimum" => return Err("it needs “branch: yes” in the show block".to_owned()),
        "missed column" => text(missed.map(|(column, _)| state.path_name(&column.path))),
        "arc nodes" => count(trees.map(|trees| trees.on_arcs.len())),
        "column nodes" => count(trees.map(|trees| trees.on_columns.len())),
        "first arc" => text(trees.and_then(|trees| first_split(&trees.on_arcs))),
        "first column" => text(trees.and_then(|trees| first_split(&trees.on_columns))),
        "banned reduced cost" => figure(trees.and_then(|trees| trees.on_columns.get(1)?.banned_reduced_cost)),
        "branch bound" => figure(state.branch().and_then(|branch| branch.bound)),
        "branch is whole" => yes(state.branch().map(|branch| branch.outcome == NodeOutcome::Whole)),
        _ => return Ok(None),
    }))
}
