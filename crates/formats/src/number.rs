//! Numbers and times as people write them. An error is the cause, without the place.

use model::error::quoted;
use model::limits::{LARGEST, LATEST_HOUR};

pub fn number(text: &str) -> Result<f64, String> {
    match text.parse::<f64>() {
        Ok(value) if value.abs() <= LARGEST => Ok(value),
        Ok(value) if value.is_finite() => Err(format!("{} is too large; the limit is {LARGEST}", quoted(text))),
        _ if text.is_empty() => Err("the value is missing".to_owned()),
        _ => Err(format!("{} is not a number", quoted(text))),
    }
}

/// A number that was typed into a field of the page.
pub fn typed_number(text: &str) -> Result<f64, String> {
    let value = text.trim().replace('−', "-").parse::<f64>().ok().filter(|value| value.is_finite());
    value.ok_or_else(|| format!("“{text}” is not a number such as 12 or 0.5"))
}

pub fn non_negative(text: &str) -> Result<f64, String> {
    let value = number(text)?;
    if value < 0.0 { Err(format!("{} is negative", quoted(text))) } else { Ok(value) }
}

pub fn count(text: &str) -> Result<usize, String> {
    let value = non_negative(text)?;
    if value.fract() == 0.0 { Ok(value as usize) } else { Err(format!("{} is not a whole number", quoted(text))) }
}

/// A time that is written as a number, unless it looks as if it meant something else.
pub fn plain_minutes(text: &str) -> Result<f64, String> {
    if text.len() == 4 && text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(format!("{} may be minutes or a clock time; write {}:{}", quoted(text), &text[..2], &text[2..]));
    }
    non_negative(text)
}

/// Whether a text is meant as a clock time, well formed or not.
pub fn is_clock_time(text: &str) -> bool {
    text.contains(':') || clock(text).is_some()
}

/// Seconds after midnight, from a clock time such as `7:05`, `25:10:00`, `7h05` or `7 PM`.
pub fn clock_time(text: &str) -> Result<i64, String> {
    match clock(text) {
        Some(seconds) if seconds <= LATEST_HOUR * 3600 => Ok(seconds),
        Some(_) => Err(format!("{} is more than {LATEST_HOUR} hours after midnight", quoted(text))),
        None => Err(format!("{} is not a time such as 7:05, 19:05:00 or 7:05 PM", quoted(text))),
    }
}

fn clock(text: &str) -> Option<i64> {
    let lower = text.to_lowercase();
    let (digits, suffix) =
        lower.split_at(lower.find(|c: char| !c.is_ascii_digit() && !":h.".contains(c)).unwrap_or(lower.len()));
    let suffix = suffix.replace(|c: char| c == '.' || c.is_whitespace(), "");
    let is_marked = digits.contains([':', 'h']) || !suffix.is_empty();
    // Spreadsheets may add decimals that say nothing, and a point may stand for the colon in 7.05 PM.
    let digits = match digits.rsplit_once('.') {
        Some((whole, decimals)) if whole.matches(':').count() == 2 && decimals.bytes().all(|byte| byte == b'0') => {
            whole
        }
        Some((whole, decimals)) if whole.contains([':', 'h']) || decimals.len() != 2 || suffix.len() < 2 => {
            return None;
        }
        _ => digits.strip_suffix('h').unwrap_or(digits),
    };
    let parts: Vec<i64> =
        digits.split([':', 'h', '.']).map(|part| part.parse::<u16>().ok().map(i64::from)).collect::<Option<_>>()?;
    let (hour, minute, second) = match parts[..] {
        [hour] if is_marked => (hour, 0, 0),
        [hour, minute] => (hour, minute, 0),
        [hour, minute, second] => (hour, minute, second),
        _ => return None,
    };
    let hour = match &suffix[..] {
        "" | "h" => hour,
        "am" if (1..=12).contains(&hour) => hour % 12,
        "pm" if (1..=12).contains(&hour) => hour % 12 + 12,
        _ => return None,
    };
    (minute < 60 && second < 60).then_some(3600 * hour + 60 * minute + second)
}
