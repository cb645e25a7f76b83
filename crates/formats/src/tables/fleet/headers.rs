//! What the columns of a table of vehicles mean. A meaning must fit every word of the header, and the cells.

use model::routing::RouteLimit;

use super::super::columns::{FleetField, Site};
use super::super::profile::{Content, Profile};
use super::super::spelling::says_yes_or_no;
use super::super::units::Measure;
use super::super::weekdays::Weekdays;
use super::super::words::tokens;
use super::terms::{Term, Terms};
use crate::number::clock_time;

/// Without a word for a place, a start of 4 or more may be an hour of the day, and not the number of a depot.
const EARLIEST_HOUR: f64 = 4.0;
/// Seconds. A "longest time" of more than this on the clock is likelier to be a time of day.
const LONGEST_DURATION: i64 = 14 * 3600;

/// These are known by their whole titles, without spaces or punctuation.
const BY_TITLE: [(FleetField, &str); 4] = [
    (FleetField::Place(Site::Tip), "tip tipsite dump dumpsite landfill disposalsite unloadsat unloadat deponie"),
    (FleetField::Limit(RouteLimit::Trips), "mosttrips maxtrips maximumtrips maxtripsperday maxtouren"),
    (FleetField::LatestStart, "lateststart lateststarttime latestdeparture spätesterstart spätesteabfahrt"),
    (FleetField::Guarantee, "guaranteedtime guaranteedhours guaranteed minimumpaidhours minimumpaidtime minpaidhours"),
];

/// The titles of a column that names the days on which a vehicle works.
const WEEKDAYS: &str = "days weekdays workdays workingdays availabledays daysavailable operatingdays daysofweek daysoftheweek \
    available availability tage wochentage arbeitstage einsatztage dagen werkdagen jours días dias giorni";
/// The words that make a break the second.
const SECOND: [&str; 4] = ["2", "nd", "second", "zweite"];

/// The words of a header.
struct Header {
    terms: Terms,
}

impl Header {
    fn new(text: &str) -> Self {
        // At the start of a header, "min" is a minimum. Elsewhere it is minutes.
        let words = tokens(text);
        let is_least = words.len() > 1 && words[0] == "min";
        Self { terms: Terms::of(&if is_least { format!("minimum {}", words[1..].join(" ")) } else { text.to_owned() }) }
    }

    /// Whether it has a word from each of the `needed` groups, and beside those only `optional` ones.
    fn is(&self, needed: &[&[Term]], optional: &[Term]) -> bool {
        self.resembles(needed, optional) && self.terms.are_all_known()
    }

    /// The same, but it may also have words that are not known.
    fn resembles(&self, needed: &[&[Term]], optional: &[Term]) -> bool {
        let allowed = [&needed.concat(), optional, &[Term::Vehicle]].concat();
        needed.iter().all(|group| self.terms.has_any(group)) && self.terms.known_are_among(&allowed)
    }
}

/// `None` for a column that is not read.
pub fn meaning(header: &str, profile: &Profile, cells: &[&str]) -> Option<FleetField> {
    let words = Header::new(header);
    let is_flag = !profile.is_empty() && cells.iter().all(|cell| says_yes_or_no(cell).is_some());
    let is_digit_flag = words.terms.has(Term::Equipment) && cells.iter().all(|cell| ["", "0", "1"].contains(cell));
    // A vehicle may be called N or X.
    if (is_flag || is_digit_flag) && !words.is(&[&[Term::Name, Term::Vehicle]], &[Term::Number]) {
        return flag(&words);
    }
    let by_title = BY_TITLE.iter().find(|(_, titles)| titles.split(' ').any(|title| profile.title.is(title)));
    let is_days = WEEKDAYS.split_whitespace().any(|title| profile.title.is(title))
        && cells.iter().filter_map(|cell| Weekdays::read(cell)).any(|days| days != Weekdays::ALL);
    let (second, others): (Vec<String>, _) = tokens(header).into_iter().partition(|word| SECOND.contains(&&word[..]));
    if !second.is_empty() && words.terms.has(Term::Break) {
        return match working_day(&Header::new(&others.join(" ")))? {
            FleetField::Break => Some(FleetField::SecondBreak),
            FleetField::BreakWindow => Some(FleetField::SecondBreakWindow),
            _ => None,
        };
    }
    by_title
        .map(|it| it.0)
        .or((is_days || profile.title.is("weekdays")).then_some(FleetField::Days))
        .or_else(|| cost(&words))
        .or_else(|| RouteLimit::ALL.into_iter().find(|&limit| names_limit(&words, limit)).map(FleetField::Limit))
        .or_else(|| working_day(&words))
        .or_else(|| on_the_road(&words, profile, cells))
        .or_else(|| hours(&words, profile, cells))
        .or_else(|| place(&words, profile, cells))
        .or_else(|| vehicle(&words, profile))
}

fn flag(header: &Header) -> Option<FleetField> {
    use Term::*;
    Some(match () {
        () if header.is(&[&[Reload]], &[]) => FleetField::Reload,
        () if header.is(&[&[Home]], &[End, Returns, Driver, Route]) => FleetField::GoesHome,
        () if header.is(&[&[Absent]], &[]) => FleetField::Absent,
        () if header.is(&[&[Status]], &[]) => FleetField::Status,
        () if header.is(&[&[Returns]], &[Place, End, Start]) => FleetField::Returns,
        () if header.is(&[&[Available]], &[Day]) => FleetField::Count,
        () if header.terms.has_any(&[Break, Overtime, Home]) => return None,
        () => FleetField::HasSkill,
    })
}

fn cost(header: &Header) -> Option<FleetField> {
    use Term::*;
    let is_for_each_use = header.is(&[&[Fixed]], &[Money, Per, Day, Route])
        || header.is(&[&[Money], &[Day, Route]], &[Per])
        || header.is(&[&[Money], &[Vehicle]], &[Per]);
    Some(match () {
        () if header.is(&[&[Money], &[Distance]], &[Per, Running]) => FleetField::DistanceCost,
        () if header.is(&[&[Money], &[Variable]], &[]) => FleetField::DistanceCost,
        () if header.is(&[&[Overtime], &[After, Start]], &[Hour, Minute, Time, Shift]) => FleetField::OvertimeAfter,
        () if header.is(&[&[Overtime], &[Money, Per]], &[Hour]) => FleetField::OvertimeCost,
        () if header.is(&[&[Money], &[Hour]], &[Per, Driver, Shift, Running]) => FleetField::HourlyCost,
        () if is_for_each_use => FleetField::FixedCost,
        () => return None,
    })
}

fn names_limit(header: &Header, limit: RouteLimit) -> bool {
    use Term::*;
    let is = |needed: &[&[Term]], optional: &[Term]| header.is(needed, &[&[Per, Day, Route, Shift], optional].concat());
    match limit {
        RouteLimit::Stops => is(&[&[Most], &[Stops]], &[Count, Number]),
        RouteLimit::Driving => is(&[&[Most], &[Driving]], &[Time, Duration, Hour, Minute, Second]),
        RouteLimit::Trips => false,
        RouteLimit::Distance => {
            is(&[&[Range]], &[Most, Distance]) || (is(&[&[Most], &[Distance]], &[]) && !is(&[&[Metre]], &[Most]))
        }
    }
}

fn working_day(header: &Header) -> Option<FleetField> {
    use Term::*;
    let is_break = |needed: &[Term], optional: &[Term]| {
        header.is(&[&[Break], needed], &[&[Time, Hour, Minute, Driver], optional].concat())
    };
    Some(match () {
        () if is_break(&[After], &[Shift, Duration]) => FleetField::BreakAfter,
        () if is_break(&[End], &[Window, Latest]) => FleetField::BreakCloses,
        () if is_break(&[Start], &[Window, Earliest]) => FleetField::BreakOpens,
        () if is_break(&[Window], &[]) => FleetField::BreakWindow,
        () if is_break(&[Break], &[Duration, Length, Least]) => FleetField::Break,
        () if header.is(&[&[Reload]], &[Time, Duration, Minute, Hour]) => FleetField::Reload,

        () => return None,
    })
}

fn on_the_road(header: &Header, profile: &Profile, cells: &[&str]) -> Option<FleetField> {
    use Term::*;
    let is_length = |term: Term| header.is(&[&[term]], &[Metre, Most]);
    let field = match () {
        () if header.is(&[&[Speed]], &[Distance, Per, Hour]) => FleetField::Speed,
        () if header.is(&[&[Gross]], &[Weight, Most]) => FleetField::Size(Measure::Weight),
        () if is_length(Height) => FleetField::Size(Measure::Height),
        () if is_length(Width) => FleetField::Size(Measure::Width),
        () if is_length(Length) => FleetField::Size(Measure::Length),
        () => return None,
    };
    // Elsewhere "2 m" is minutes.
    let is_time = |cell: &&str| Content::of(cell) == Content::Duration && !cell.ends_with('m');
    Some(field).filter(|_| !profile.has_some(&[Content::Clock]) && !cells.iter().any(is_time))
}

fn hours(header: &Header, profile: &Profile, cells: &[&str]) -> Option<FleetField> {
    use Term::*;
    const OF_TIME: [Term; 7] = [Time, Hour, Minute, Second, Shift, Window, Available];
    let beside = |more: &[Term]| [&OF_TIME[..], &[Driver, Day, Route], more].concat();
    let is_figure = profile.holds(&[Content::Number, Content::Duration]);
    let is_moment = profile.has_some(&[Content::Clock])
        || (profile.holds(&[Content::Number]) && header.terms.has_any(&[&OF_TIME[..], &[Earliest, Latest]].concat()));
    let is_span = profile.has_some(&[Content::ClockRange, Content::NumberRange]);
    let is_late = cells.iter().any(|cell| clock_time(cell).is_ok_and(|time| time > LONGEST_DURATION));
    let is_limit = header.is(&[&[Most], &[Time, Hour, Minute, Shift, Duration]], &beside(&[Per, Length]))
        || header.is(&[&[Duration, Length], &[Shift, Route, Day]], &beside(&[Per, Most]));
    let is_length = header.is(&[&[Hour, Duration]], &[])
        || header.is(&[&[Hour, Minute, Time], &[Shift, Available, Day]], &[Per, Driver]);
    Some(match () {
        () if !is_span && is_limit && (!is_late || header.terms.has(Duration)) => FleetField::MaxDuration,
        () if is_figure && is_length => FleetField::MaxDuration,
        () if is_span && header.is(&[&OF_TIME], &beside(&[Start, End])) => FleetField::Hours,
        () if is_moment && header.is(&[&[End, Returns, Latest]], &beside(&[Place])) => FleetField::Closes,
        () if is_moment && header.is(&[&[Start, Earliest]], &beside(&[Place])) => FleetField::Opens,
        () if !is_figure && header.is(&[&[Hour, Shift]], &[Time, Driver]) => FleetField::Hours,
        () => return None,
    })
}

fn place(header: &Header, profile: &Profile, cells: &[&str]) -> Option<FleetField> {
    use Term::*;
    const OF_PLACES: [Term; 6] = [Place, Start, End, Returns, Home, Coordinates];
    let (terms, beside) = (&header.terms, [&OF_PLACES[..], &[Driver, Name, Number, Route]].concat());
    let site = match () {
        () if terms.has(Home) => Site::Home,
        () if terms.has_any(&[End, Returns]) && !terms.has(Start) => Site::End,
        () => Site::Start,
    };
    let may_be_hours = cells.iter().any(|cell| cell.parse().is_ok_and(|figure: f64| figure >= EARLIEST_HOUR));
    let holds_places = !profile.has_some(&[Content::Clock, Content::ClockRange, Content::Duration])
        && (!may_be_hours || terms.has_any(&[Place, Name, Number]));
    let is_pair = header.is(&[&[Latitude], &[Longitude]], &beside);
    Some(match () {
        () if is_pair && terms.position(Longitude) < terms.position(Latitude) => FleetField::ReversedPlace(site),
        () if is_pair => FleetField::Place(site),
        () if header.is(&[&[Latitude]], &beside) => FleetField::Coordinate { site, is_first: true },
        () if header.is(&[&[Longitude]], &beside) => FleetField::Coordinate { site, is_first: false },
        () if holds_places && header.is(&[&OF_PLACES], &beside) => FleetField::Place(site),
        () => return None,
    })
}

fn vehicle(header: &Header, profile: &Profile) -> Option<FleetField> {
    use Term::*;
    const OF_LOADS: [Term; 9] = [Weight, Volume, Pieces, Most, Per, Route, Metre, Count, Stops];
    const OF_NAMES: [Term; 5] = [Name, Number, Vehicle, Kind, Driver];
    let is_text = profile.is_all_text();
    // A capacity may be in any unit, such as trays.
    let is_capacity =
        header.resembles(&[&[Capacity]], &OF_LOADS) || (!is_text && header.is(&[&[Weight, Volume, Pieces]], &OF_LOADS));
    let is_count = (!is_text && header.is(&[&[Count, Vehicles, Available]], &[Number, Most]))
        || ["count", "number"].iter().any(|name| profile.title.is(name))
        // French for a number, and Spanish for a name.
        || (profile.title.is("nombre") && profile.holds(&[Content::Number]));
    Some(match () {
        () if header.is(&[&[Status]], &[Available]) || (is_text && header.is(&[&[Available]], &[])) => {
            FleetField::Status
        }
        () if is_capacity => FleetField::Capacity,
        () if header.resembles(&[&[Skills]], &[Driver]) => FleetField::Skills,
        () if is_count => FleetField::Count,
        () if header.is(&[&OF_NAMES], &[]) || (is_text && header.is(&[&[Vehicles]], &[])) => FleetField::Name,
        () if is_text && header.resembles(&[&[Name, Vehicle]], &[Number]) => FleetField::Name,
        () => return None,
    })
}

/// Whether a status says that a vehicle can be used; `None` if it is not plain.
pub fn is_in_use(status: &str) -> Option<bool> {
    const USABLE: &str =
        "|ok|available|active|in service|ready|in use|on road|operational|spare|verfügbar|aktiv|einsatzbereit";
    const NOT: &str = "workshop|vor|off road|off the road|out of service|unavailable|not available|inactive|repair|broken|sold|\
        maintenance|mot|werkstatt|defekt|außer betrieb|nicht verfügbar";
    let status = status.trim().to_lowercase().replace('-', " ");
    let mentions = |phrase: &str| format!(" {status} ").contains(&format!(" {phrase} "));
    let by_word = USABLE.split('|').any(|it| it == status).then_some(true);
    let by_term = |term: Term| Terms::of(&status).are_only(&[term]);
    let is_out = NOT.split('|').any(mentions) || by_term(Term::Absent);
    by_word.or(is_out.then_some(false)).or(by_term(Term::Available).then_some(true)).or_else(|| says_yes_or_no(&status))
}

#[cfg(test)]
mod tests {
    use super::super::super::sheet::Row;
    use super::*;

    fn read(header: &str, cell: &str) -> Option<FleetField> {
        meaning(header, &Profile::new(header, &[Row::new(2, vec![cell.to_owned()])], 0), &[cell])
    }

    #[test]
    fn a_header_with_a_word_that_does_not_fit_has_no_meaning() {
        for (header, cell) in [
            ("Min hours", "4"),
            ("Earliest end", "15:00"),
            ("Max waiting time", "4 h"),
            ("Loading time", "20"),
            ("Battery capacity (kWh)", "60"),
            ("Fuel tank capacity", "70"),
            ("Min load", "200"),
            ("Cost per stop", "2"),
            ("Cost per kg", "2"),
            ("Cost", "2"),
            ("Min distance (km)", "200"),
            ("Max speed", "90"),
            ("Start", "8"),
            ("Working days", "5"),
            ("Days off", "Sat, Sun"),
            ("Break 2 after", "6 h"),
        ] {
            assert_eq!(read(header, cell), None, "{header}");
        }
    }

    #[test]
    fn headers_are_read_in_ten_languages() {
        let capacities = "Payload (kg)|Nutzlast|Capacidad (kg)|Charge utile|Capacidade|Portata|Laadvermogen|Грузоподъемность, кг|最大载重(吨)|最大積載量";
        let fixed_costs = "Day rate|Fixkosten|Costo fijo|Coût fixe|Custo fixo|Costo fisso|Vaste kosten|Стоимость подачи|固定成本|固定費";
        let starts = "Shift start|Schichtbeginn|Hora de inicio|Heure de départ|Início do turno|Ora inizio|Starttijd|Начало смены|开始时间|勤務開始時刻";
        for (headers, cell, field) in [
            (capacities, "800", FleetField::Capacity),
            (fixed_costs, "60", FleetField::FixedCost),
            (starts, "7:30", FleetField::Opens),
        ] {
            headers.split('|').for_each(|header| assert_eq!(read(header, cell), Some(field), "{header}"));
        }
        assert_eq!(read("Speed (km/h)", "12"), Some(FleetField::Speed));
    }
}
