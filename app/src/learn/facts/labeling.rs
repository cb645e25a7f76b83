//! Facts of an iteration's labels, and of those that the student makes.

use solver_core::teaching::Label;

use super::{Found, count, figure, text, yes};
use crate::learn::lesson_state::LessonState;

pub fn of_labels(state: &LessonState, name: &str, of: &str) -> Found {
    let pricing = state.frame().pricing.as_ref();
    let label = || -> Result<Option<&Label>, String> {
        let path = state.path_named(of)?;
        Ok(pricing.and_then(|pricing| pricing.labels.iter().find(|label| label.path == path)))
    };
    Ok(Some(match name {
        "node" => text(state.selection.node.map(|node| state.name(node))),
        "labels" => count(pricing.map(|pricing| pricing.tally.iter().map(|tally| tally.0).sum())),
        "dropped labels" => count(pricing.map(|pricing| pricing.tally.iter().map(|tally| tally.1).sum())),
        "label" => count(label()?.map(|label| label.number)),
        "dominated here" => {
            let here = state.labels().iter().filter(|label| label.path.last().copied() == state.selection.node);
            count(here.clone().filter(|label| here.clone().any(|other| other.dominates(label))).count())
        }
        "is dropped" => yes(label()?.map(|label| label.dropped_for.is_some())),
        "dropped for" => count(label()?.and_then(|label| label.dropped_for)),
        _ => return Ok(None),
    }))
}

pub fn of_extensions(state: &LessonState, name: &str, _: &str) -> Found {
    let next = state.labels().get(state.selection.point + 1);
    let parent = next.and_then(|next| state.parent_of(next));
    Ok(Some(match name {
        "point" => count(state.selection.point + 1),
        "points" => count(state.sequence().map(|(points, _)| points)),
        "next parent" => count(parent.map(|parent| parent.number)),
        "next node" => text(next.and_then(|next| Some(state.name(*next.path.last()?)))),
        "next label cost" => figure(next.map(|next| next.cost)),
        "made" => count(state.hand.made.len() - 1),
        "discarded" => count(state.hand.discarded.len()),
        "closed cost" => figure(state.hand.best.as_ref().map(|best| best.0)),
        _ => return Ok(None),
    }))
}
