//! CVRPLIB's solution format, numbered as [`PlanFile::ids_for`](crate::PlanFile::ids_for) reads it.

use super::NOT_LEGAL;
use crate::instance::Instance;
use crate::workbench::Review;

pub fn write(instance: &Instance, review: &Review) -> String {
    let (nodes, has_named_ids) = (instance.nodes(), instance.has_named_ids());
    let number = |id: &String| match id.parse::<u64>() {
        Ok(node) if instance.1.solutions_count_from_zero && !has_named_ids => node.saturating_sub(1).to_string(),
        _ if has_named_ids => nodes[&id[..]].to_string(),
        _ => id.clone(),
    };
    let route = |(at, ids): (usize, &Vec<String>)| {
        format!("Route #{}: {}\n", at + 1, ids.iter().map(number).collect::<Vec<_>>().join(" "))
    };
    let last = match review.is_legal() {
        true => format!("Cost {}", review.walked.cost),
        false => format!("Warning: {NOT_LEGAL}; {}", review.broken_rules().join("; ").replace(char::is_control, " ")),
    };
    review.plan.iter().enumerate().map(route).collect::<String>() + &last + "\n"
}
