//! Facts of the relaxations that a lesson compares. Those without a number are of the one on show.

use solver_core::teaching::{Case, Model};

use super::{Found, count, figure, text, yes};
use crate::learn::lesson_state::LessonState;
use crate::widgets::cells::parse_count;

pub fn of_relaxations(state: &LessonState, name: &str, of: &str) -> Found {
    let numbered = || Ok::<_, String>(state.study.relaxations.get((parse_count(of)? as usize).wrapping_sub(1)));
    let has_cycle = |path: &[usize]| path.iter().enumerate().any(|(at, node)| path[..at].contains(node));
    let cycling = state.solution().into_iter().find(|used| has_cycle(&used.0.path));
    Ok(Some(match name {
        "relaxation" => figure(numbered()?.map(|it| it.value)),
        "relaxation labels" => count(numbered()?.and_then(|it| it.labels)),
        "integrality gap" => {
            figure(state.study.optimum().zip(state.relaxation()).map(|(optimum, it)| optimum - it.value))
        }
        "has cycle" => yes(cycling.is_some()),
        "cycle" => text(cycling.map(|used| state.path_name(&used.0.path))),
        "is ng-route" => {
            let Some(Model::NgRoutes(neighbourhoods)) = state.relaxation().map(|it| &it.model) else {
                return Ok(Some(yes(None)));
            };
            let visit = |mut memory: Vec<usize>, node: usize| {
                (!memory.contains(&node)).then_some(())?;
                memory.retain(|visited| neighbourhoods[node].contains(visited));
                Some([memory, vec![node]].concat())
            };
            yes(state.path_named(of)?.into_iter().try_fold(Vec::new(), visit).is_some())
        }
        _ => return Ok(None),
    }))
}

pub fn of_cuts(state: &LessonState, name: &str, of: &str) -> Found {
    let cut = state.relaxation().and_then(|relaxation| relaxation.violated.as_ref());
    let load = |node: usize| if let Case::Routes(town) = &state.study.case { town.stops[node].demand } else { 0.0 };
    Ok(Some(match name {
        "cut members" => text(cut.map(|cut| state.list_name(&cut.members))),
        "cut load" => figure(cut.map(|cut| cut.members.iter().map(|&node| load(node)).sum())),
        "cut limit" => figure(cut.map(|cut| cut.limit)),
        "cut sum" => figure(
            cut.map(|cut| cut.coefficients.iter().zip(state.solution()).map(|(entry, used)| entry * used.1).sum()),
        ),
        "cut arc cost" => {
            let (&[tail, head], Some(cut)) = (&state.path_named(of)?[..], cut) else { return Ok(Some(figure(None))) };
            let enters = !cut.members.contains(&tail) && cut.members.contains(&head);
            figure(state.arc_cost((tail, head)).map(|cost| cost - f64::from(enters) * cut.dual))
        }
        "cut dual" => figure(cut.map(|cut| cut.dual)),
        _ => return Ok(None),
    }))
}
