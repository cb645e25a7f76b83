//! Decimal commas and separators of thousands.

use std::borrow::Cow;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::sheet::Sheet;
use super::words::narrow;
use model::error::{Fault, quoted};

const SPACES: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// What stands between a number's whole part and its decimals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum DecimalMark {
    /// As in `1,200.5`.
    Point,
    /// As in `1.200,5`.
    Comma,
}

impl DecimalMark {
    fn sign(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }

    fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }

    /// The number in plain form, if it can be read with this mark.
    pub(super) fn read(self, text: &str) -> Option<String> {
        if text.starts_with(|letter| narrow(letter) != letter) {
            return self.read(&text.chars().map(narrow).collect::<String>());
        }
        let (sign, digits) =
            text.strip_prefix(['-', '−']).map_or(("", text.trim_start_matches('+')), |rest| ("-", rest));
        let (whole, decimals) = digits.split_once(self.sign()).unwrap_or((digits, ""));
        let groups: Vec<&str> = whole.split(|c| c == self.other().sign() || SPACES.contains(&c)).collect();
        let is_grouped = (1..=3).contains(&groups[0].len())
            && !whole.starts_with('0')
            && groups[1..].iter().all(|group| group.len() == 3);
        let (fraction, exponent) = decimals.split_once(['e', 'E']).unwrap_or((decimals, "0"));
        let is_digits = groups.iter().chain([&fraction]).all(|part| part.bytes().all(|byte| byte.is_ascii_digit()));
        let is_number = is_digits && whole.len() + fraction.len() > 0 && exponent.parse::<i32>().is_ok();
        let point = if decimals.is_empty() { "" } else { "." };
        (is_number && (groups.len() == 1 || is_grouped)).then(|| format!("{sign}{}{point}{decimals}", groups.concat()))
    }
}

/// How one sheet writes its numbers. Most cells can be read in only one way, and those settle the
/// few, such as `1,200`, that cannot.
pub struct Decimals {
    pub mark: Option<DecimalMark>,
    /// A workbook's numbers reach us with a point, whatever its texts have.
    is_workbook: bool,
}

fn readings(text: &str) -> [Option<String>; 2] {
    [DecimalMark::Point, DecimalMark::Comma].map(|mark| mark.read(text))
}

impl Decimals {
    /// `cells` are numbers. `coordinates` are too, but the marks in them are taken to be decimal.
    pub fn infer<'a>(
        sheet: &Sheet,
        chosen: Option<DecimalMark>,
        cells: impl Iterator<Item = &'a str>,
        coordinates: &[&str],
    ) -> Self {
        let mut seen = [DecimalMark::Point, DecimalMark::Comma]
            .map(|mark| coordinates.iter().any(|cell| cell.contains(mark.sign()) && mark.read(cell).is_some()));
        for cell in cells.filter(|cell| cell.contains(['.', ','])).take(10_000) {
            let [point, comma] = readings(cell).map(|reading| reading.is_some());
            seen = [seen[0] || (point && !comma), seen[1] || (comma && !point)];
        }
        let is_workbook = sheet.name.is_some();
        let evident = match seen {
            [true, false] if !is_workbook => Some(DecimalMark::Point),
            [false, true] => Some(DecimalMark::Comma),
            [false, false] if sheet.delimiter == Some(b',') => Some(DecimalMark::Point),
            _ => None,
        };
        Self { mark: chosen.or(evident), is_workbook }
    }

    /// Whether a number is read as one with decimals, and would be a whole one with the other mark.
    pub fn may_hide_thousands(&self, text: &str) -> bool {
        self.mark.is_some_and(|mark| {
            let has_decimals = |mark: DecimalMark| mark.read(text).map(|plain| plain.contains('.'));
            (has_decimals(mark), has_decimals(mark.other())) == (Some(true), Some(false))
        })
    }

    /// A number with a decimal point and no other mark. Any other text stays as it is.
    pub fn plain<'a>(&self, text: &'a str) -> Result<Cow<'a, str>, Fault> {
        if text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(text.into());
        }
        Ok(match readings(text) {
            [Some(point), Some(comma)] if point != comma => match self.mark {
                _ if self.is_workbook && text.contains('.') => point.into(),
                Some(mark) => if mark == DecimalMark::Point { point } else { comma }.into(),
                None => {
                    let cause = format!(
                        "{} may be {point} or {comma}; say whether decimals follow a point or a comma",
                        quoted(text)
                    );
                    return Err(Fault::asking("decimal_mark", cause));
                }
            },
            [Some(plain), _] | [_, Some(plain)] => plain.into(),
            [None, None] => text.into(),
        })
    }
}
