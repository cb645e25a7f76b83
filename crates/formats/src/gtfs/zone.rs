//! What a feed's time zone tells: its country's rules, and whether the clocks change on the planned day.

use jiff::SignedDuration;
use jiff::civil::Date;
use jiff::tz::TimeZone;
use model::error::{Fault, quoted};
use model::{ClockChange, InputError};

use super::files::Files;
use crate::Notes;

/// Hours before and after the start of a service day, within which its duties lie.
const REACH: [i64; 2] = [6, 48];
/// The beginnings of the names of each country's zones. Norway, Iceland, Liechtenstein and Switzerland apply the Union's
/// regulation on drivers' hours too.
const COUNTRIES: [(&str, &str); 3] = [
    (
        "us",
        "US/ America/New_York America/Chicago America/Denver America/Los_Angeles America/Phoenix America/Detroit \
         America/Boise America/Indiana America/Kentucky America/Louisville America/Menominee America/North_Dakota \
         America/Anchorage America/Juneau America/Sitka America/Nome America/Puerto_Rico Pacific/Honolulu",
    ),
    ("gb", "Europe/London"),
    (
        "eu",
        "Europe/Amsterdam Europe/Athens Europe/Berlin Europe/Bratislava Europe/Brussels Europe/Bucharest Europe/Budapest \
         Europe/Busingen Europe/Copenhagen Europe/Dublin Europe/Helsinki Europe/Lisbon Europe/Ljubljana Europe/Luxembourg \
         Europe/Madrid Europe/Malta Europe/Mariehamn Europe/Nicosia Europe/Oslo Europe/Paris Europe/Prague Europe/Riga \
         Europe/Rome Europe/Sofia Europe/Stockholm Europe/Tallinn Europe/Vaduz Europe/Vienna Europe/Vilnius Europe/Warsaw \
         Europe/Zagreb Europe/Zurich Asia/Nicosia Atlantic/Azores Atlantic/Canary Atlantic/Madeira Atlantic/Reykjavik CET",
    ),
];

/// Empty if the feed names none.
pub fn read(files: &mut Files) -> String {
    let mut zone = String::new();
    // A feed can be planned without this file, so its faults are no reason to stop.
    let _: Result<(), InputError> = files.each_row("agency.txt", ["agency_timezone?"], |[name]| {
        zone.extend(zone.is_empty().then(|| name.text()));
        Ok(())
    });
    zone
}

/// The name of the work rules that a feed starts from. One from a country without any is asked.
pub fn rules_of(zone: &str, notes: &mut Notes) -> Result<&'static str, Fault> {
    match COUNTRIES.iter().find(|(_, zones)| zones.split_whitespace().any(|start| zone.starts_with(start))) {
        Some(&(rules, _)) => Ok(rules),
        None if ["", "UTC", "GMT"].contains(&zone.trim_start_matches("Etc/")) => {
            notes.warn("The feed's time zone names no country, so the work rules may be those of another.");
            Ok("us")
        }
        None => Err(Fault::asking(
            "rules",
            format!(
                "there are no work rules for the country of {}; start from us, eu or gb, or give your own",
                quoted(zone)
            ),
        )),
    }
}

/// GTFS counts times from twelve hours before noon, which is not midnight on a day when the clocks change.
pub fn clock_change(zone: &str, day: Date) -> Option<ClockChange> {
    let zone = TimeZone::get(zone).ok()?;
    let noon = zone.to_timestamp(day.at(12, 0, 0, 0)).ok()?;
    let at = |hours: i64| noon.checked_add(SignedDuration::from_hours(hours - 12)).ok();
    let (start, first, last) = (at(0)?, at(-REACH[0])?, at(REACH[1])?);
    let change = zone.following(first).next().map(|it| it.timestamp()).filter(|&change| change < last)?;
    let ahead = |moment| f64::from(zone.to_offset(moment).seconds() - zone.to_offset(noon).seconds()) / 60.0;
    let change =
        ClockChange { at: change.duration_since(start).as_mins() as f64, ahead: [ahead(first), ahead(change)] };
    Some(change).filter(|change| change.ahead[0] != change.ahead[1])
}
