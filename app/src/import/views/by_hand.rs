//! The preview shows each stop as the plan has it, also after a change by hand.

use solver_core::editing::Edits;
use solver_core::{Column, Notation, Positions, TablePreview};

use crate::widgets::cells::stop_texts;

pub fn show(table: &mut TablePreview, edits: &Edits, notation: &Notation) {
    for row in &mut table.understood.rows {
        let Some(id) = row.id.as_ref().filter(|id| !edits.added.contains(id)) else { continue };
        row.is_removed = edits.removed.contains(id);
        let Some(stop) = edits.stops.iter().find(|stop| stop.id == *id) else { continue };
        let [_, demand, opens, closes, service, first, second] = stop_texts(stop, notation, row.is_depot);
        let [demand, service] =
            [(demand, &notation.load_unit[..]), (service, "min")].map(|(it, unit)| format!("{it} {unit}"));
        let (x, y) = if notation.positions == Positions::Globe { (&second, &first) } else { (&first, &second) };
        let window = format!("{opens} – {}", if closes.is_empty() { "…" } else { &closes });
        let values = [
            (Column::Demand, &demand),
            (Column::Opens, &opens),
            (Column::Closes, &closes),
            (Column::Window, &window),
            (Column::Service, &service),
            (Column::X, x),
            (Column::Longitude, x),
            (Column::Y, y),
            (Column::Latitude, y),
            (Column::Position, &format!("{first}, {second}")),
        ];
        row.values
            .extend(values.into_iter().filter_map(|(column, text)| Some((*table.columns.get(&column)?, text.clone()))));
        (row.spot, row.is_edited) = (Some((stop.x, stop.y)), true);
        table.understood.depot =
            row.spot.filter(|_| row.is_depot && table.understood.further_depots.is_empty()).or(table.understood.depot);
    }
}
