//! Facts of the instance, the iteration and its columns.

use solver_core::teaching::{Case, Column, Ending, cost_of};

use super::{Found, count, figure, text, yes};
use crate::learn::lesson_state::{LessonState, NOISE, legs};
use crate::learn::names::VEHICLES;
use crate::learn::region::optimal_corners;
use crate::widgets::cells::parse_number;

pub fn of_the_instance(state: &LessonState, name: &str, of: &str) -> Found {
    let (study, case) = (&state.study, &state.study.case);
    let stock = if let Case::Rolls(stock) = case { Some(stock) } else { None };
    let rules = if let Case::Duties(timetable) = case { Some(timetable.rules) } else { None };
    Ok(Some(match name {
        "items" => count(state.items()),
        "name" => text(state.name(state.item_named(of)?)),
        "most paths" => count(study.most_paths),
        "arcs" => count(study.arcs.len()),
        "roll" => figure(stock.map(|stock| stock.roll.into())),
        "pieces" => {
            let item = state.item_named(of)?;
            figure(stock.map(|stock| stock.orders[item - 1].pieces.into()))
        }
        "patterns" if of.is_empty() => figure(study.pattern_counts.last().copied()),
        "patterns" => figure(study.pattern_counts.get((parse_number(of)? as usize).wrapping_sub(1)).copied()),
        "capacity" => figure(if let Case::Routes(town) = case { town.capacity } else { None }),
        "all load" => figure(if let Case::Routes(town) = case {
            Some(town.stops.iter().map(|stop| stop.demand).sum())
        } else {
            None
        }),
        "rule" => figure(serde_json::to_value(rules).ok().and_then(|rules| rules[of].as_f64())),
        _ => return Ok(None),
    }))
}

pub fn of_the_run(state: &LessonState, name: &str, of: &str) -> Found {
    let (study, frame, at) = (&state.study, state.frame(), state.selection.step.iteration);
    let pricings = || study.frames.iter().filter_map(|frame| frame.pricing.as_ref());
    let corners = |pick: fn(f64, f64) -> f64| {
        let item = state.item_named(of)?;
        let duals = optimal_corners(state).into_iter().flatten().map(|(x, y)| if item == 1 { x } else { y });
        Ok::<_, String>(figure(duals.reduce(pick)))
    };
    Ok(Some(match name {
        "iteration" => count(at + 1),
        "iterations" => count(study.frames.len()),
        "columns" => count(frame.values.len()),
        "used" => count(state.solution().len()),
        "value" => figure(frame.value),
        "next value" => figure(study.frames.get(at + 1).map(|next| next.value)),
        "lp value" => figure(study.lp_value),
        "rounded lp value" => figure(study.lp_value.map(|value| (value - NOISE).ceil())),
        "plan cost" => figure(study.plan.as_deref().map(cost_of)),
        "is feasible" => yes(study.ending != Ending::Infeasible),
        "dual sum" => figure(frame.duals[1..=state.items()].iter().sum::<f64>()),
        "point bound" => figure(frame.dual_function.get(state.selection.point).copied()),
        "best point bound" => figure(frame.dual_function.iter().copied().reduce(f64::max)),
        "centre bound" => figure(frame.dual_function.first().copied()),
        "dual" => figure(frame.duals[state.item_named(of)?]),
        "lowest dual" => corners(f64::min)?,
        "highest dual" => corners(f64::max)?,
        "bound" => figure(frame.pricing.as_ref().and_then(|pricing| pricing.bound)),
        "gap" => figure(state.best_bound(at).map(|bound| frame.value - bound.max(0.0))),
        "smoothing" => yes(state.recipe.smooths),
        "swing" => {
            let pairs = pricings().zip(pricings().skip(1)).flat_map(|(one, next)| one.duals.iter().zip(&next.duals));
            figure(pairs.map(|(one, next)| (one - next).abs()).sum::<f64>().round())
        }
        "next swing" => {
            let next = study.frames.get(at + 1).map(|next| next.duals.iter().zip(&frame.duals));
            figure(next.map(|pairs| pairs.map(|(next, now)| (next - now).abs()).sum()))
        }
        "effort" => count(pricings().map(|pricing| pricing.effort).sum::<usize>()),
        _ => return Ok(None),
    }))
}

pub fn of_columns(state: &LessonState, name: &str, of: &str) -> Found {
    let (column_check, path) = (state.study.column_check.as_ref(), &state.recipe.path);
    let best = state.frame().pricing.as_ref().and_then(|pricing| pricing.best.as_ref());
    let reduced_cost = |column: &Column| state.reduced_cost(column);
    let named =
        state.path_named(if name.starts_with("arc ") || ["cost", "reduced cost"].contains(&name) { of } else { "" })?;
    let cost = || legs(&named).map(|arc| state.arc_cost(arc)).sum::<Option<f64>>();
    let arc = || Some((state.arc_cost((*named.first()?, *named.get(1)?))?, state.prices()[named[1]]));
    Ok(Some(match name {
        "best" => text(best.map(|best| state.path_name(&best.path))),
        "best cost" => figure(best.map(|best| best.cost)),
        "best reduced cost" => figure(best.map(reduced_cost)),
        "path" => text(state.path_name(path)),
        "path is legal" => yes(column_check.map(|column_check| column_check.faults.is_empty())),
        "path cost" => figure(column_check.map(|column_check| column_check.cost)),
        "path reduced cost" => figure(state.own_column().as_ref().map(reduced_cost)),
        "column value" => figure(state.selection.column.map(|column| state.frame().values[column])),
        "cost" => figure(cost()),
        "reduced cost" => figure(cost().map(|cost| reduced_cost(&Column { path: named.clone(), cost, vehicle: None }))),
        "arc cost" => figure(arc().map(|(cost, _)| cost)),
        "arc reduced cost" => figure(arc().map(|(cost, price)| cost - price)),
        _ => return Ok(None),
    }))
}

pub fn of_vehicles(state: &LessonState, name: &str, of: &str) -> Found {
    let (Some(vehicle), Some(trucks)) = (VEHICLES.iter().position(|&it| it == of), state.recipe.trucks) else {
        return Ok(None);
    };
    let best = state.frame().pricing.as_ref().and_then(|pricing| pricing.best_by_vehicle.get(vehicle)?.as_ref());
    Ok(Some(match name {
        "best of" => text(best.map(|best| state.path_name(&best.path))),
        "best cost of" => figure(best.map(|best| best.cost)),
        "best reduced cost of" => figure(best.map(|best| state.reduced_cost(best))),
        "dual of" => figure(state.vehicle_dual(Some(vehicle))),
        "number of" => count(state.study.most_vehicles.get(vehicle).copied()),
        "capacity of" if vehicle == 1 => figure(f64::from(trucks.capacity)),
        "fixed cost of" if vehicle == 1 => figure(f64::from(trucks.cost)),
        _ => return Ok(None),
    }))
}
