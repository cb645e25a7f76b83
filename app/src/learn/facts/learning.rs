//! Facts of the prunings and of the agents that pick them.

use std::collections::BTreeSet;

use solver_core::teaching::{Choice, Picker, Pruned};
use solver_core::{Episode, Pruning};

use super::{Found, count, figure, text};
use crate::learn::lesson_state::{LessonState, NOISE};
use crate::learn::setup::{pruning_name, pruning_named};

/// What a pruning leaves at the value on show, or at its last.
pub fn pruned(state: &LessonState, pruning: Pruning) -> Option<&Pruned> {
    let ladder = state.frame().gallery.get(pruning as usize)?;
    ladder.get(state.selection.rung).or(ladder.last())
}

pub fn of_prunings(state: &LessonState, name: &str, of: &str) -> Found {
    let (study, episodes) = (&state.study, &state.episodes[..]);
    let rewards = || study.frames.iter().filter_map(|frame| Some(frame.pricing.as_ref()?.reward));
    let finds_nothing = |&pruning: &Pruning| {
        pruned(state, pruning).is_some_and(|pruned| pruned.best.as_ref().is_none_or(|best| best.0 > -NOISE))
    };
    let mean = |part: &[Episode]| {
        let total: f32 = part.iter().map(|episode| episode.reward).sum();
        figure((!part.is_empty()).then(|| (f64::from(total) / part.len() as f64).round()))
    };
    Ok(Some(match name {
        "pruning" => text(match state.recipe.picker {
            Picker::Always(pruning) => Some(pruning_name(pruning)),
            _ => state.frame().pricing.as_ref().and_then(|pricing| pricing.pruning).map(pruning_name),
        }),
        "attempt" => count(state.selection.rung + 1),
        "kept" => {
            count(pruned(state, pruning_named(of)?).map(|pruned| pruned.kept.iter().filter(|&&kept| kept).count()))
        }
        "finds nothing" => text(Pruning::ALL.into_iter().find(finds_nothing).map(pruning_name)),
        "reward" => figure(state.frame().pricing.as_ref().map(|pricing| pricing.reward.into())),
        "picks" => count(state.recipe.picks.len()),
        "score" => figure(f64::from(rewards().sum::<f32>())),
        "agent score" => figure(f64::from(study.rival.iter().take(rewards().count()).map(|pick| pick.1).sum::<f32>())),
        "episodes" => count(episodes.len()),
        "early reward" => mean(&episodes[..episodes.len() / 5]),
        "late reward" => mean(&episodes[episodes.len() - episodes.len() / 5..]),
        _ => return Ok(None),
    }))
}

pub fn of_tactics(state: &LessonState, name: &str, _: &str) -> Found {
    let (choices, tactic) = (&state.study.choices, |choice: &Choice| choice.open[choice.picked].0.clone());
    let choice = choices.get(state.selection.point);
    Ok(Some(match name {
        "tactic" => text(choice.map(tactic)),
        "tactic number" => count(choice.map(|choice| choice.picked + 1)),
        "choices" => count(choices.len()),
        "tactics picked" => count(choices.iter().map(tactic).collect::<BTreeSet<_>>().len()),
        "agent value" => figure(choices.last().map(|choice| choice.value)),
        _ => return Ok(None),
    }))
}
