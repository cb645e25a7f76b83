//! The lines of the algorithm, and what the current one has just done.

use solver_core::internal::Ending;

use super::board::{Board, DUALS, LABELS, LINES, MASTER, NETWORK, VERDICT};
use super::setup::pruning_name;
use crate::figures::{counted, number};

pub const ALGORITHM: [&str; LINES] =
    ["Solve the master", "Read the duals", "Price the network", "Find the best column", "Add it, or stop"];

pub fn narrate(board: &Board) -> String {
    let (frame, [item, column, _]) = (board.frame(), board.nouns());
    let (value, columns) = (number(frame.value), counted(frame.values.len(), "column", "columns"));
    match board.gaze.step.line {
        MASTER if frame.in_phase_one => {
            format!("To see whether any plan exists, only stand-ins cost anything now: {value}.")
        }
        MASTER if !frame.stand_ins.is_empty() => {
            format!("With {columns} the master’s value is {value}. Dear stand-ins serve what no {column} can yet.")
        }
        MASTER => format!("With {columns} the master’s value is {value}."),
        DUALS => format!("Each {item}’s dual says what serving it is worth to this master."),
        NETWORK => network(board),
        LABELS => labels(board),
        _ => verdict(board),
    }
}

fn network(board: &Board) -> String {
    let Some(pricing) = board.pricing(NETWORK) else {
        let waits = board.study.ending == Ending::Waiting;
        return if waits { "Pick a pruning." } else { "The run is cut short here: it is too long to record." }
            .to_owned();
    };
    let price = match (pricing.mispriced, pricing.prices == board.frame().duals) {
        (true, _) => "dual, since smoothed prices gave no column",
        (false, true) => "dual",
        (false, false) => "smoothed price",
    };
    let pruned = pricing.pruning.zip(pricing.kept.as_ref()).map(|(pruning, (_, kept))| {
        format!(
            " {} keeps {} of {} arcs.",
            pruning_name(pruning),
            kept.iter().filter(|&&kept| kept).count(),
            kept.len()
        )
    });
    format!("Each arc now costs its own cost minus its head’s {price}.{}", pruned.unwrap_or_default())
}

fn labels(board: &Board) -> String {
    let Some(pricing) = board.pricing(LABELS) else { return String::new() };
    let fell_back = pricing.pruning.is_some() && !pricing.pruning_succeeded && !board.recipe.trusts_pruning;
    let search = if fell_back { "The pruned network gave nothing. On the complete one, labeling" } else { "Labeling" };
    match &pricing.best {
        Some(best) => {
            let reduced_cost = number(board.reduced_cost(&best.path, best.cost));
            format!("{search} finds {}, of reduced cost {reduced_cost}.", board.path_name(&best.path))
        }
        None => format!("{search} finds no column."),
    }
}

fn verdict(board: &Board) -> String {
    let (study, value) = (&board.study, number(board.frame().value));
    if let Some(best) =
        board.pricing(VERDICT).filter(|pricing| pricing.enters).and_then(|pricing| pricing.best.as_ref())
    {
        let (name, reduced_cost) = (board.path_name(&best.path), number(board.reduced_cost(&best.path, best.cost)));
        return format!(
            "{name} has reduced cost {reduced_cost}, so it enters as column {}.",
            board.columns().len() + 1
        );
    }
    let plan = study.plan.as_ref().map(|plan| {
        let cost: f64 = plan.iter().map(|(column, copies)| copies * column.cost).sum();
        format!(" The best plan from these columns costs {}.", number(cost))
    });
    match study.ending {
        _ if board.gaze.step < board.last_step() => "No column enters, but stand-ins are still in use.".to_owned(),
        Ending::Converged => {
            format!("No reduced cost is negative: the LP is solved, at {value}.{}", plan.unwrap_or_default())
        }
        Ending::Infeasible => "No column can replace the stand-ins: there is no plan.".to_owned(),
        Ending::GaveUp => format!("The pruned network has no column left, so the run stops at {value}."),
        Ending::Waiting | Ending::CutShort => "The run is cut short here: pricing needs too much memory.".to_owned(),
    }
}
