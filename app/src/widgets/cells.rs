//! Stops and trips as rows of text that the user can change.

pub use solver_core::typed_number as parse_number;
use solver_core::{Field, Kind, Notation, StopOutline, TripOutline};

/// A table whose first column names the rows, and cannot be changed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cells {
    pub titles: Vec<&'static str>,
    /// Of the first columns; empty for one without.
    pub units: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

pub fn parse_count(text: &str) -> Result<u32, String> {
    text.trim().parse().map_err(|_| format!("“{text}” is not a whole number"))
}

/// A length of time, as minutes or with its hours: `480`, `480 min`, `8:00`, `8 h`, `7.5 h` or `7 h 30`.
pub fn parse_minutes(text: &str) -> Option<f64> {
    let text = text.to_lowercase().replace("hours", "h").replace("hour", "h").replace(',', ".");
    let number = |text: &str| text.trim().parse::<f64>().ok().filter(|value| value.is_finite() && *value >= 0.0);
    let text = text.trim().trim_end_matches("min");
    match text.split_once(['h', ':']) {
        None => number(text).filter(|_| !text.contains('.')),
        Some((hours, "")) if text.ends_with('h') => Some(60.0 * number(hours)?),
        Some((hours, minutes)) => {
            let minutes = minutes.trim().trim_end_matches('h').trim_end();
            let minutes = number(minutes).filter(|&it| it < 60.0 && (minutes.len() == 2 || !text.contains(':')))?;
            Some(60.0 * number(hours)? + minutes)
        }
    }
}

/// The columns after the name are `fields`.
pub fn of_stops(stops: &[StopOutline], notation: &Notation, fields: &[&'static Field]) -> Cells {
    let row = |(at, stop): (usize, &StopOutline)| {
        let texts = fields.iter().map(|field| field.text_of_stop(stop, notation, at == 0).unwrap_or_default());
        [stop.name.clone()].into_iter().chain(texts).collect()
    };
    Cells {
        titles: ["Stop"].into_iter().chain(fields.iter().map(|field| field.title)).collect(),
        units: [""].into_iter().chain(fields.iter().map(|field| field.unit(notation))).map(str::to_owned).collect(),
        rows: stops.iter().enumerate().map(row).collect(),
    }
}

pub fn trip_fields() -> Vec<&'static Field> {
    Field::all(Kind::Duties).iter().filter(|field| field.is_edited()).collect()
}

pub fn of_trips(trips: &[TripOutline]) -> Cells {
    let fields = trip_fields();
    let row = |trip: &TripOutline| {
        [trip.id.clone()].into_iter().chain(fields.iter().map(|it| it.text_of_trip(trip))).collect()
    };
    Cells {
        titles: ["Trip"].into_iter().chain(fields.iter().map(|field| field.title)).collect(),
        units: Vec::new(),
        rows: trips.iter().map(row).collect(),
    }
}

#[cfg(test)]
mod tests {
    use solver_core::ReadOptions;

    use super::*;

    #[test]
    fn a_length_of_time_may_be_written_with_its_hours() {
        for text in ["450", "450 min", "7:30", "07:30 h", "7.5 h", "7,5 Hours", "7h30", "7 h 30 min"] {
            assert_eq!(parse_minutes(text), Some(450.0), "{text}");
        }
        for text in ["", "7:", "7:3", "7:75", "7.5", "1,000", "-1", "long"] {
            assert_eq!(parse_minutes(text), None, "{text}");
        }
    }

    #[test]
    fn a_cell_reads_back_as_it_was_typed_and_leaves_the_others() {
        let mut options = ReadOptions::default();
        options.latest_finish = true;
        (options.capacity, options.capacity2) = (Some(9.0), Some(9.0));
        let file = b"name,x,y,opens,closes,service,demand,demand 2,pickup,prize,release\n\
            Depot,0,0,6:00,18:00,0,,,,,\nA,1,2,8:00,9:00,10,1,2,3,40,7:00\n";
        let outline = solver_core::Instance::read(file, &options).unwrap().outline();
        let (stop, notation) = (&outline.stops[1], &outline.notation);
        let fields = Field::edited_in(&outline.stops, notation, true);
        let row =
            |stop: &StopOutline| of_stops(&[outline.stops[0].clone(), stop.clone()], notation, &fields).rows.remove(1);
        let typed = ["2.5", "07:15", "25:10", "20", "50", "4", "5", "06:30", "-3", "4"];
        assert_eq!(fields.len(), typed.len());
        for (column, text) in (1..).zip(typed).chain([(3, ""), (5, ""), (8, "")]) {
            let mut expected = row(stop);
            expected[column] = text.to_owned();
            assert_eq!(row(&fields[column - 1].typed_into_stop(stop, text, notation, false).unwrap()), expected);
        }
        for (column, text) in [(1, "1,5"), (2, "9"), (3, "soon"), (9, "inf")] {
            assert!(fields[column - 1].typed_into_stop(stop, text, notation, false).unwrap_err().contains(text));
        }
    }
}
