//! The preview shows each stop as the plan has it, also after a change by hand.

use solver_core::editing::Edits;
use solver_core::{Notation, TablePreview};

pub fn show(table: &mut TablePreview, edits: &Edits, notation: &Notation) {
    for row in &mut table.understood.rows {
        let Some(id) = row.id.as_ref().filter(|id| !edits.added.contains(id)) else { continue };
        row.is_removed = edits.removed.contains(id);
        let Some(stop) = edits.stops.iter().find(|stop| stop.id == *id) else { continue };
        for (column, &place) in &table.columns {
            let (field, unit) = (column.field(), column.field().unit(notation));
            match field.text_of_stop(stop, notation, row.is_depot) {
                Some(text) => drop(row.values.insert(place, format!("{text} {unit}").trim_end().to_owned())),
                None if field.is_edited() => drop(row.values.insert(place, String::new())),
                None => {}
            }
        }
        (row.spot, row.is_edited) = (Some((stop.x, stop.y)), true);
        table.understood.depot =
            row.spot.filter(|_| row.is_depot && table.understood.further_depots.is_empty()).or(table.understood.depot);
    }
}
