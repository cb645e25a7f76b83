//! The work rules as fields of a form.

use solver_core::clock_time;
use solver_core::figures::clock;
use solver_core::runs::{BreakClock, DutyType, WorkRules};

use crate::widgets::cells::parse_minutes;

/// A value of the rules, by the way that it is written.
pub enum Slot<'a> {
    Number(&'a mut u32),
    Optional(&'a mut Option<u32>),
    Minutes(&'a mut u32),
    OptionalMinutes(&'a mut Option<u32>),
    Moment(&'a mut Option<u32>),
    Text(&'a mut String),
    List(&'a mut Vec<String>),
    /// The limit of a clock. Without one, there is no such rule.
    After(&'a mut Option<BreakClock>),
    Patterns(&'a mut Option<BreakClock>),
}

use Slot::{After, List, Minutes, Moment, Number, Optional, OptionalMinutes, Patterns, Text};

pub const WORK_RULE_SETS: &[(Option<&str>, &str)] = &[
    (Some("us"), "United States"),
    (Some("eu"), "European Union"),
    (Some("eu-long"), "European Union, lines over 50 km"),
    (Some("gb"), "Great Britain"),
    (None, "Your own"),
];

pub type Field<T> = (&'static str, fn(&mut T) -> Slot);

pub const GENERAL: [Field<WorkRules>; 12] = [
    ("Sign-on at the garage (min)", |it| Minutes(&mut it.sign_on)),
    ("Sign-off at the garage (min)", |it| Minutes(&mut it.sign_off)),
    ("Buffer to change bus (min)", |it| Minutes(&mut it.change_buffer)),
    ("Penalty for a change (min)", |it| Minutes(&mut it.change_penalty)),
    ("A gap is a split from (min)", |it| Minutes(&mut it.split_from)),
    ("A gap may be unpaid from (min)", |it| Minutes(&mut it.unpaid_from)),
    ("Most driving a day (min)", |it| Minutes(&mut it.max_driving)),
    ("Break after driving (min)", |it| After(&mut it.driving_break)),
    ("That driving break is (min)", |it| Patterns(&mut it.driving_break)),
    ("Break after working (min)", |it| After(&mut it.work_break)),
    ("That work break is (min)", |it| Patterns(&mut it.work_break)),
    ("Places for breaks", |it| List(&mut it.break_places)),
];

/// The number of a type's fields that come before those that few agencies need.
pub const USUAL: usize = 10;
pub const OF_A_TYPE: [Field<DutyType>; 23] = [
    ("Name", |it| Text(&mut it.name)),
    ("Most pieces", |it| Number(&mut it.max_pieces)),
    ("Most splits", |it| Number(&mut it.max_splits)),
    ("Most work (min)", |it| Minutes(&mut it.max_work)),
    ("Longest spread (min)", |it| Minutes(&mut it.max_spread)),
    ("Fixed cost (min)", |it| Minutes(&mut it.fixed_cost)),
    ("Guarantee (min)", |it| Minutes(&mut it.guarantee)),
    ("Overtime after (min)", |it| Minutes(&mut it.overtime_after)),
    ("Least share (%)", |it| Optional(&mut it.min_percent)),
    ("Largest share (%)", |it| Optional(&mut it.max_percent)),
    ("Least number", |it| Optional(&mut it.min_count)),
    ("Largest number", |it| Optional(&mut it.max_count)),
    ("Penalty a duty off those (min)", |it| OptionalMinutes(&mut it.quota_penalty)),
    ("Longest piece (min)", |it| OptionalMinutes(&mut it.max_piece)),
    ("Earliest sign-on", |it| Moment(&mut it.earliest_start)),
    ("Latest sign-on", |it| Moment(&mut it.latest_start)),
    ("Latest sign-off", |it| Moment(&mut it.latest_end)),
    ("Most unpaid break (min)", |it| Minutes(&mut it.max_unpaid)),
    ("Overtime premium (%)", |it| Number(&mut it.overtime_percent)),
    ("Spread premium after (min)", |it| Minutes(&mut it.spread_premium_after)),
    ("Spread premium (%)", |it| Number(&mut it.spread_premium_percent)),
    ("Paid of a split (%)", |it| Number(&mut it.split_pay_percent)),
    ("Penalty for a split (min)", |it| Minutes(&mut it.split_penalty)),
];

impl Slot<'_> {
    pub fn text(self) -> String {
        let text = match self {
            Number(value) | Minutes(value) => Some(value.to_string()),
            Optional(value) | OptionalMinutes(value) => value.map(|it| it.to_string()),
            Moment(value) => value.map(|it| clock(it.into())),
            Text(text) => Some(text.clone()),
            List(names) => Some(names.join("; ")),
            After(rule) => rule.as_ref().map(|it| it.after.to_string()),
            Patterns(rule) => rule.as_ref().map(BreakClock::patterns_in_words),
        };
        text.unwrap_or_default()
    }

    /// What an empty field means.
    pub fn blank(self) -> &'static str {
        match self {
            Optional(_) | OptionalMinutes(_) | After(_) | Patterns(_) => "none",
            Moment(_) | List(_) => "any",
            Number(_) | Minutes(_) | Text(_) => "",
        }
    }

    /// Fails with what it expects.
    pub fn set(self, text: &str) -> Result<(), &'static str> {
        let number = || text.parse::<u32>().map_err(|_| "A whole number, please.");
        let minutes = || whole_minutes(text).ok_or("Whole minutes such as 480, or hours such as 8:00, please.");
        let is_given = !text.is_empty();
        match self {
            Number(value) => *value = number()?,
            Optional(value) => *value = is_given.then(number).transpose()?,
            Minutes(value) => *value = minutes()?,
            OptionalMinutes(value) => *value = is_given.then(minutes).transpose()?,
            Moment(value) => {
                *value = is_given
                    .then(|| clock_time(text).map(|it| (it / 60) as u32))
                    .transpose()
                    .or(Err("A time such as 6:30, please."))?
            }
            Text(own) => text.clone_into(own),
            List(names) => {
                *names = text.split(';').map(str::trim).filter(|it| !it.is_empty()).map(str::to_owned).collect()
            }
            After(rule) | Patterns(rule) if !is_given => *rule = None,
            After(rule) => {
                let after = minutes()?;
                rule.get_or_insert_with(usual_break).after = after;
            }
            Patterns(rule) => {
                let patterns =
                    BreakClock::read_patterns(text, whole_minutes).ok_or("Such as 30, 2×20, 15+30, please.")?;
                rule.get_or_insert_with(usual_break).patterns = patterns;
            }
        }
        Ok(())
    }
}

fn whole_minutes(text: &str) -> Option<u32> {
    parse_minutes(text).filter(|it| it.fract() == 0.0 && *it <= f64::from(u32::MAX)).map(|it| it as u32)
}

fn usual_break() -> BreakClock {
    BreakClock { after: 270, patterns: vec![vec![30]], layovers_count: true }
}

/// Each field with its value, or with those of all types.
pub fn described(rules: &WorkRules) -> Vec<(&'static str, String)> {
    let mut rules = rules.clone();
    let mut all = Vec::from(GENERAL.map(|(label, slot)| (label, slot(&mut rules).text())));
    all.extend(OF_A_TYPE.map(|(label, slot)| {
        (label, rules.types.iter_mut().map(|own| slot(own).text()).collect::<Vec<_>>().join(" / "))
    }));
    all.push(("Layovers count as breaks", if layovers_count(&rules) { "yes" } else { "no" }.to_owned()));
    all
}

pub fn layovers_count(rules: &WorkRules) -> bool {
    rules.clocks().into_iter().flatten().all(|clock| clock.layovers_count)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_rule_survives_the_form() {
        let (mut wanted, mut typed) = (WorkRules::named("eu").unwrap(), WorkRules::named("gb").unwrap());
        (wanted.break_places, wanted.types[1].latest_end) = (vec!["Mill, east".to_owned(), "7".to_owned()], Some(1530));
        wanted.driving_break.as_mut().unwrap().patterns.push(vec![15, 30]);
        GENERAL.into_iter().for_each(|(_, slot)| slot(&mut typed).set(&slot(&mut wanted).text()).unwrap());
        for (own, model) in typed.types.iter_mut().zip(&mut wanted.types) {
            *own = DutyType::default();
            OF_A_TYPE.into_iter().for_each(|(_, slot)| slot(own).set(&slot(model).text()).unwrap());
        }
        typed.source.clone_from(&wanted.source);
        assert_eq!(typed, wanted);
        let mut rule = None;
        Patterns(&mut rule).set("0:45, 15 + 30 min").unwrap();
        assert_eq!(rule.unwrap().patterns, [vec![45], vec![15, 30]]);
        assert!(["2×", "thirty", "9999999999x1"].into_iter().all(|text| Patterns(&mut None).set(text).is_err()));
    }
}
