//! A lesson's instance as a Jupyter notebook, in which the student writes the pricer.

use serde_json::{Value, json};
use solver_core::teaching::{Case, Statement, Study};

/// Cells begin with `# %%`. One whose line goes on with a kind of instance is for that kind alone.
const TEMPLATE: &str = include_str!("template.py");

fn data(study: &Study, names: Vec<String>) -> Option<Value> {
    let least = |frame: &solver_core::teaching::Frame| {
        let best = frame.pricing.as_ref().filter(|_| !frame.in_phase_one)?.best.as_ref();
        let reduced =
            best.map(|best| best.cost - frame.duals[0] - best.path.iter().map(|&node| frame.duals[node]).sum::<f64>());
        Some(json!({ "duals": frame.duals, "least": reduced.unwrap_or_default().min(0.0) }))
    };
    Some(json!({
        "names": names,
        "rules": Statement::of(study)?,
        "arcs": study.arcs,
        "most_columns": study.most_paths,
        "iterations": study.frames.iter().filter_map(least).collect::<Vec<_>>(),
        "lp_value": study.lp_value?,
    }))
}

/// `study` is a plain run. `None` if it has not converged, or its instance has rules that the notebook does not state.
pub fn notebook(study: &Study, names: Vec<String>) -> Option<String> {
    // A JSON string is a Python string too, so no name can become code.
    let literal = Value::from(data(study, names)?.to_string()).to_string();
    let kind = match study.case {
        Case::Rolls(_) => "rolls",
        Case::Routes(_) => "routes",
        Case::Duties(_) => "duties",
    };
    let cell = |(at, cell): (usize, &str)| {
        let (head, body) = cell.split_once('\n')?;
        let kinds = head.trim().trim_start_matches("[markdown]").trim();
        (kinds.is_empty() || kinds.contains(kind)).then_some(())?;
        let id = format!("cell-{at}");
        Some(if head.contains("[markdown]") {
            let lines: Vec<&str> = body.trim().lines().map(|line| line.get(2..).unwrap_or_default()).collect();
            json!({ "cell_type": "markdown", "id": id, "metadata": {}, "source": lines.join("\n") })
        } else {
            let source = body.trim().replace("\"THE INSTANCE\"", &literal);
            json!({ "cell_type": "code", "id": id, "metadata": {}, "source": source, "execution_count": null, "outputs": [] })
        })
    };
    let cells: Vec<Value> = TEMPLATE.split("# %%").skip(1).enumerate().filter_map(cell).collect();
    let metadata = json!({ "kernelspec": { "name": "python3", "display_name": "Python 3", "language": "python" } });
    serde_json::to_string_pretty(&json!({ "cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5 }))
        .ok()
}
