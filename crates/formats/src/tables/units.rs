//! The units that figures in cells and headers can have.

/// The kilometres in a mile.
pub const MILE: f64 = 1.609_344;

const KILOGRAMS: [(&str, f64); 19] = [
    ("q", 100.0),
    ("dt", 100.0),
    ("кг", 1.0),
    ("公斤", 1.0),
    ("千克", 1.0),
    ("т", 1000.0),
    ("吨", 1000.0),
    ("ton", 1000.0),
    ("tons", 1000.0),
    ("toneladas", 1000.0),
    ("kg", 1.0),
    ("kgs", 1.0),
    ("g", 0.001),
    ("t", 1000.0),
    ("tonne", 1000.0),
    ("tonnes", 1000.0),
    ("tonnen", 1000.0),
    ("lb", 0.453_592_37),
    ("lbs", 0.453_592_37),
];
/// The tonnes in each unit of weight. A figure without a unit is tried in the first two.
const WEIGHTS: [(&str, f64); 4] = [("t", 1.0), ("kg", 0.001), ("lb", 0.000_453_6), ("lbs", 0.000_453_6)];
/// The metres in each unit of length. A figure without a unit is tried in the first three.
const LENGTHS: [(&str, f64); 5] = [("m", 1.0), ("cm", 0.01), ("mm", 0.001), ("ft", 0.3048), ("feet", 0.3048)];

pub fn kilograms_in(unit: &str) -> Option<f64> {
    KILOGRAMS.iter().find(|(name, _)| unit.eq_ignore_ascii_case(name)).map(|&(_, weight)| weight)
}

pub fn litres_in(unit: &str) -> Option<f64> {
    match &unit.to_lowercase().replace('³', "3").replace([' ', '.'], "")[..] {
        "l" | "ltr" | "litre" | "litres" | "liter" | "liters" | "dm3" => Some(1.0),
        "hl" => Some(100.0),
        "m3" | "cbm" => Some(1000.0),
        "ft3" | "cuft" => Some(28.316_846_592),
        _ => None,
    }
}

pub fn kilometres_in(unit: &str) -> Option<f64> {
    let units = [("km", 1.0), ("kilomet", 1.0), ("mi", MILE), ("mile", MILE), ("m", 0.001), ("met", 0.001)];
    units
        .into_iter()
        .find(|&(name, _)| unit == name || (name.len() > 2 && unit.starts_with(name)))
        .map(|(_, length)| length)
}

/// A cell without the sign or the unit around its figure. One with further digits stays whole, as 1.5e3 must.
pub fn figure_in(cell: &str) -> &str {
    let rest = cell.trim_start_matches(|it: char| !it.is_ascii_digit() && !".,-".contains(it));
    let (figure, after) =
        rest.split_at(rest.find(|it: char| it.is_alphabetic() || "€$£/".contains(it)).unwrap_or(rest.len()));
    let has_more = after.replace("/100", "").replace("per 100", "").contains(|it: char| it.is_ascii_digit());
    if has_more { cell } else { figure.trim() }
}

/// How large a vehicle is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Measure {
    /// The permitted gross weight.
    Weight,
    Height,
    Width,
    Length,
}

impl Measure {
    pub const ALL: [Self; 4] = [Self::Weight, Self::Height, Self::Width, Self::Length];

    pub fn title(self) -> &'static str {
        ["Gross weight", "Height", "Width", "Length"][self as usize]
    }

    pub fn unit(self) -> &'static str {
        if self == Self::Weight { "t" } else { "m" }
    }

    /// `figure` in tonnes or metres: by the unit among `words`, or else by the first unit in which a road vehicle can have it.
    pub fn likely(self, figure: f64, words: &[String]) -> Option<f64> {
        let (units, usual) = if self == Self::Weight { (&WEIGHTS[..], 2) } else { (&LENGTHS[..], 3) };
        let stated = words.iter().find_map(|word| units.iter().position(|unit| unit.0 == word));
        let possible = match self {
            Self::Weight => 0.06..=60.0,
            Self::Height => 0.5..=5.0,
            Self::Width => 0.4..=3.5,
            Self::Length => 1.0..=30.0,
        };
        let units = stated.map_or(&units[..usual], |at| &units[at..=at]);
        units.iter().map(|unit| figure * unit.1).find(|value| possible.contains(value))
    }
}
