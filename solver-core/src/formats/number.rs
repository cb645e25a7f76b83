//! Numbers and times as people write them. An error is the cause, without the place.

use super::error::quoted;
use crate::duties::SECONDS;
use crate::quantity::Time;

/// Beyond this, sums over a whole plan could overflow.
pub const LARGEST: f64 = 1e9;
const LATEST_HOUR: i64 = 240;

pub fn number(text: &str) -> Result<f64, String> {
    match text.parse::<f64>() {
        Ok(value) if value.abs() <= LARGEST => Ok(value),
        Ok(value) if value.is_finite() => Err(format!("{} is too large; the limit is {LARGEST}", quoted(text))),
        _ if text.is_empty() => Err("the value is missing".to_owned()),
        _ => Err(format!("{} is not a number", quoted(text))),
    }
}

pub fn non_negative(text: &str) -> Result<f64, String> {
    let value = number(text)?;
    if value < 0.0 { Err(format!("{} is negative", quoted(text))) } else { Ok(value) }
}

pub fn count(text: &str) -> Result<usize, String> {
    let value = non_negative(text)?;
    if value.fract() == 0.0 { Ok(value as usize) } else { Err(format!("{} is not a whole number", quoted(text))) }
}

/// Seconds after midnight, from minutes or from a clock time such as `7:05`, `25:10` or `7:05 PM`.
pub fn time_of_day(text: &str) -> Result<Time, String> {
    if text.split_once('.').is_some_and(|(whole, part)| whole.len() == 1 && whole != "0" && part.len() == 3) {
        return Err(format!("in {} the point may separate thousands or decimals; write it without", quoted(text)));
    }
    if text.len() == 4 && text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(format!("{} may be minutes or a clock time; write {}:{}", quoted(text), &text[..2], &text[2..]));
    }
    let seconds = if text.contains(':') {
        clock(text).ok_or_else(|| format!("{} is not a time such as 7:05, 19:05:00 or 7:05 PM", quoted(text)))?
    } else {
        (non_negative(text)? * SECONDS as f64).round() as i64
    };
    if seconds > LATEST_HOUR * 3600 {
        return Err(format!("{} is more than {LATEST_HOUR} hours after midnight", quoted(text)));
    }
    Ok(Time(seconds))
}

fn clock(text: &str) -> Option<i64> {
    let lower = text.to_lowercase();
    let (digits, suffix) = lower.split_at(lower.find(|c: char| !c.is_ascii_digit() && c != ':').unwrap_or(lower.len()));
    let parts: Vec<i64> =
        digits.split(':').map(|part| part.parse::<u16>().ok().map(i64::from)).collect::<Option<_>>()?;
    let (hour, minute, second) = match parts[..] {
        [hour, minute] => (hour, minute, 0),
        [hour, minute, second] => (hour, minute, second),
        _ => return None,
    };
    let hour = match &suffix.replace(|c: char| c == '.' || c.is_whitespace(), "")[..] {
        "" => hour,
        "am" if (1..=12).contains(&hour) => hour % 12,
        "pm" if (1..=12).contains(&hour) => hour % 12 + 12,
        _ => return None,
    };
    (minute < 60 && second < 60).then_some(3600 * hour + 60 * minute + second)
}
