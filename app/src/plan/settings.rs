//! The settings as they were typed, and what they mean.

use std::collections::BTreeMap;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use solver_core::duties::Rules;
use solver_core::routing::Rounding;
use solver_core::runs::WorkRules;
use solver_core::{Kind, Method, Notation, Options, Outline, Policy, ReadOptions};

use super::rule_fields;
use crate::widgets::cells::parse_minutes;

/// A text field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    key: &'static str,
    pub label: &'static str,
    pub unit: &'static str,
}

impl Field {
    /// Its unit, where the instance decides on that.
    pub fn unit_in(self, notation: &Notation) -> &str {
        match self {
            CAPACITY => &notation.load_unit,
            VEHICLE_COST | HOURLY_COST => &notation.distance_unit,
            LONGEST_ROUTE | LONGEST_DAY | RELOAD if notation.minutes => "min",
            _ => "",
        }
    }
}

const fn field(key: &'static str, label: &'static str, unit: &'static str) -> Field {
    Field { key, label, unit }
}

pub const TIME_LIMIT: Field = field("time_limit", "Time limit", "s");
pub const SEED: Field = field("seed", "Seed", "");
pub const CORES: Field = field("cores", "Cores", "");
pub const VEHICLES: Field = field("vehicles", "Vehicles", "");
pub const CAPACITY: Field = field("capacity", "Capacity", "");
pub const CUSTOMERS: Field = field("customers", "First customers only", "");
pub const VEHICLE_COST: Field = field("vehicle_cost", "Cost of a vehicle", "as distance");
pub const LONGEST_ROUTE: Field = field("max_duration", "Longest route duration", "");
pub const LONGEST_DAY: Field = field("longest_day", "Longest day of any vehicle", "");
pub const MOST_STOPS: Field = field("max_stops", "Most stops on a route", "");
pub const RELOAD: Field = field("reload", "Time to reload", "");
pub const HOURLY_COST: Field = field("hourly_cost", "Cost of an hour", "as distance");
pub const DRIVERS: Field = field("drivers", "Most drivers", "");
pub const MOST_TRIPS: Field = field("max_trips", "Most trips in a duty", "");

type RuleOf = fn(&mut Rules) -> &mut u32;
pub const RULES: [(Field, RuleOf); 9] = [
    (field("max_driving", "Most driving", "min"), |rules| &mut rules.max_driving),
    (field("max_continuous_driving", "Most unbroken driving", "min"), |rules| &mut rules.max_continuous_driving),
    (field("min_break", "Shortest break", "min"), |rules| &mut rules.min_break),
    (field("min_gap", "Least gap between trips", "min"), |rules| &mut rules.min_gap),
    (field("sign_on", "Sign-on", "min"), |rules| &mut rules.sign_on),
    (field("sign_off", "Sign-off", "min"), |rules| &mut rules.sign_off),
    (field("min_working", "Least working time", "min"), |rules| &mut rules.min_working),
    (field("max_working", "Most working time", "min"), |rules| &mut rules.max_working),
    (field("driver_cost", "Cost of a driver", "min"), |rules| &mut rules.driver_cost),
];

/// What is set for one instance alone.
const FLEET: [Field; 10] =
    [VEHICLES, CAPACITY, CUSTOMERS, DRIVERS, VEHICLE_COST, LONGEST_ROUTE, LONGEST_DAY, MOST_STOPS, RELOAD, HOURLY_COST];
const MOST_CORES: usize = 16;

/// Projects store them, so their JSON is a stored format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    pub method: Method,
    pub policy: Policy,
    pub rounding: Option<Rounding>,
    pub pays_minimum: bool,
    texts: BTreeMap<String, String>,
    /// The rules that the latest timetable came with.
    usual_rules: Rules,
    /// For a file with a garage.
    #[serde(default)]
    pub work_rules: WorkRules,
    /// Those that the latest file with a garage came with.
    #[serde(default)]
    usual_work_rules: WorkRules,
    /// By the label of a work rule's field.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub refused: BTreeMap<String, Refusal>,
    /// Whether the latest timetable is a benchmark file, which takes no rules.
    #[serde(default)]
    has_fixed_rules: bool,
    /// Whether it is cut from blocks, under work rules.
    #[serde(default)]
    has_work_rules: bool,
}

/// What was typed into a field, and why it makes no sense.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Refusal {
    pub text: String,
    pub cause: String,
}

/// Settings that make sense.
#[derive(Clone, Debug)]
pub struct Order {
    pub reading: ReadOptions,
    pub options: Options,
    pub cores: usize,
}

impl Settings {
    pub fn new(cores: usize) -> Self {
        let defaults = Options::default();
        let texts = [
            (TIME_LIMIT, defaults.time_limit.to_string()),
            (SEED, defaults.seed.to_string()),
            (CORES, cores.to_string()),
        ];
        let mut settings = Self {
            method: defaults.method,
            policy: defaults.policy,
            rounding: None,
            pays_minimum: false,
            texts: texts.map(|(field, text)| (field.key.to_owned(), text)).into(),
            usual_rules: Rules::default(),
            work_rules: WorkRules::default(),
            usual_work_rules: WorkRules::default(),
            refused: BTreeMap::new(),
            has_fixed_rules: false,
            has_work_rules: false,
        };
        settings.set_rules(Rules::default());
        settings
    }

    pub fn text(&self, field: Field) -> String {
        self.texts.get(field.key).cloned().unwrap_or_default()
    }

    pub fn set_text(&mut self, field: Field, text: String) {
        self.texts.insert(field.key.to_owned(), text);
    }

    pub fn set_rules(&mut self, mut rules: Rules) {
        for (field, rule) in RULES {
            self.set_text(field, rule(&mut rules).to_string());
        }
        self.pays_minimum = rules.pays_minimum;
        self.set_text(MOST_TRIPS, rules.max_trips.map(|most| most.to_string()).unwrap_or_default());
    }

    /// Forgets what was meant for the previous instance alone. Rules that the user has changed stay.
    pub fn suit(&mut self, answers: &ReadOptions, outline: &Outline) {
        self.texts.retain(|key, _| FLEET.iter().all(|field| field.key != key));
        self.refused.clear();
        self.show_answers(&ReadOptions::default(), answers, outline.is_timetable());
        self.take_rules(outline, answers.work_rules.is_some());
    }

    /// Makes way for new answers on reading the same file.
    pub fn follow(&mut self, old: &ReadOptions, new: &ReadOptions, outline: &Outline) {
        self.show_answers(old, new, outline.is_timetable());
        let is_answer = new.work_rules.is_some() && outline.work_rules.as_ref() != Some(&self.usual_work_rules);
        self.take_rules(outline, is_answer && old.work_rules != new.work_rules);
    }

    /// The capacity and the number of vehicles are also answers on the file. Their fields take those that have changed.
    pub fn show_answers(&mut self, old: &ReadOptions, new: &ReadOptions, is_timetable: bool) {
        let texts = |answers: &ReadOptions| {
            [answers.capacity.map(|it| it.to_string()), answers.vehicles.map(|it| it.to_string())]
        };
        for ((field, old), new) in [CAPACITY, VEHICLES].into_iter().zip(texts(old)).zip(texts(new)) {
            if old != new && !is_timetable {
                self.set_text(field, new.unwrap_or_default());
            }
        }
    }

    /// Fills the fields that are blank with what was set for an earlier list.
    pub fn fill_from(&mut self, earlier: &Self) {
        for field in FLEET.into_iter().filter(|field| ![CAPACITY, VEHICLES, CUSTOMERS].contains(field)) {
            if self.text(field).trim().is_empty() {
                self.set_text(field, earlier.text(field));
            }
        }
    }

    /// `is_answer` says that the user has just picked the outline's work rules.
    fn take_rules(&mut self, outline: &Outline, is_answer: bool) {
        if let Some(rules) = &outline.work_rules {
            if is_answer || self.work_rules == self.usual_work_rules {
                self.work_rules.clone_from(rules);
            }
            self.usual_work_rules.clone_from(rules);
        }
        self.has_fixed_rules = outline.blocks.is_some() && outline.work_rules.is_none();
        self.has_work_rules = outline.work_rules.is_some();
        if let Some(rules) = outline.rules {
            if self.rules() == Ok(self.usual_rules) {
                self.set_rules(rules);
            }
            self.usual_rules = rules;
        }
    }

    /// Each setting that can change a plan, with its value.
    pub fn described(&self, kind: Kind) -> Vec<(&'static str, String)> {
        let mut fields = vec![TIME_LIMIT, SEED];
        let choice = if kind == Kind::Duties {
            fields.extend(RULES.map(|(field, _)| field).into_iter().chain([MOST_TRIPS, DRIVERS]));
            ("A shorter duty", if self.pays_minimum { "paid" } else { "illegal" }.to_owned())
        } else {
            fields.extend(FLEET);
            ("Distances", self.rounding.map(|rounding| format!("{rounding:?}")).unwrap_or_default())
        };
        let choices =
            [choice, ("Method", format!("{:?}", self.method)), ("Pruning policy", format!("{:?}", self.policy))];
        fields
            .into_iter()
            .map(|field| (field.label, self.text(field).trim().to_owned()))
            .chain(choices)
            .chain(rule_fields::described(&self.work_rules))
            .collect()
    }

    pub fn rules(&self) -> Result<Rules, String> {
        let mut rules = Rules::default();
        for (field, rule) in RULES {
            *rule(&mut rules) = self.required(field, "a whole number of minutes")?;
        }
        rules.max_trips = self.optional(MOST_TRIPS, "a whole number")?;
        rules.pays_minimum = self.pays_minimum;
        Ok(rules)
    }

    /// The settings, laid over the answers that were given on reading the file.
    pub fn order(&self, kind: Kind, answers: &ReadOptions) -> Result<Order, String> {
        if let Some((label, Refusal { text, cause })) =
            self.refused.first_key_value().filter(|_| kind == Kind::Duties && self.uses_work_rules(answers))
        {
            return Err(format!("{label} cannot be “{text}”. {cause}"));
        }
        let mut options = Options::default();
        (options.method, options.policy) = (self.method, self.policy);
        options.time_limit = self.required(TIME_LIMIT, "a number of seconds")?;
        options.seed = self.required(SEED, "a whole number")?;
        let cores = self.required(CORES, "a whole number")?;
        if options.time_limit.is_nan() || options.time_limit <= 0.0 {
            return Err(format!("{} must be above 0.", TIME_LIMIT.label));
        }
        if !(1..=MOST_CORES).contains(&cores) {
            return Err(format!("{} must be from 1 to {MOST_CORES}.", CORES.label));
        }
        Ok(Order { reading: self.reading(kind == Kind::Duties, answers)?, options, cores })
    }

    fn uses_work_rules(&self, answers: &ReadOptions) -> bool {
        self.has_work_rules || answers.garage.is_some()
    }

    /// The part of the settings that makes the instance.
    pub fn reading(&self, is_timetable: bool, answers: &ReadOptions) -> Result<ReadOptions, String> {
        let mut reading = answers.clone();
        if is_timetable {
            if self.uses_work_rules(answers) {
                reading.work_rules = Some(self.work_rules.clone());
            } else if !self.has_fixed_rules {
                reading.rules = Some(self.rules()?);
            }
            reading.vehicles = self.optional(DRIVERS, "a whole number")?;
        } else {
            reading.rounding = self.rounding;
            reading.vehicles = self.optional(VEHICLES, "a whole number")?;
            reading.capacity = self.optional(CAPACITY, "a number")?;
            reading.vehicle_cost = self.optional(VEHICLE_COST, "a number")?;
            reading.max_duration = self.optional(LONGEST_ROUTE, "a number")?;
            reading.longest_day = self.optional(LONGEST_DAY, "a number")?;
            reading.max_stops = self.optional(MOST_STOPS, "a whole number")?;
            reading.reload = self.optional(RELOAD, "a number")?;
            reading.hourly_cost = self.optional(HOURLY_COST, "a number")?;
            reading.customers = self.optional(CUSTOMERS, "a whole number")?;
        }
        Ok(reading)
    }

    fn optional<T: FromStr>(&self, field: Field, expected: &str) -> Result<Option<T>, String> {
        let text = self.text(field);
        let is_in_minutes = field.unit == "min" || [LONGEST_ROUTE, LONGEST_DAY, RELOAD].contains(&field);
        let with_hours = |text: &str| parse_minutes(text).filter(|_| is_in_minutes)?.to_string().parse().ok();
        let parse = |text: &str| {
            text.parse()
                .or_else(|error| with_hours(text).ok_or(error))
                .map_err(|_| format!("{} must be {expected}, not “{text}”.", field.label))
        };
        Some(text.trim()).filter(|text| !text.is_empty()).map(parse).transpose()
    }

    fn required<T: FromStr>(&self, field: Field, expected: &str) -> Result<T, String> {
        self.optional(field, expected)?.ok_or_else(|| format!("{} is empty, and must be {expected}.", field.label))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_rule_survives_the_form() {
        let mut settings = Settings::new(1);
        for rules in [Rules::ORTOOLS, Rules::TRANSIT] {
            settings.set_rules(rules);
            assert_eq!(settings.order(Kind::Duties, &ReadOptions::default()).unwrap().reading.rules, Some(rules));
        }
    }

    #[test]
    fn a_timetable_brings_its_rules_unless_the_user_has_set_some() {
        let (mut settings, mut outline) = (Settings::new(1), Outline::default());
        outline.rules = Some(Rules::TRANSIT);
        settings.suit(&ReadOptions::default(), &outline);
        assert_eq!(settings.rules(), Ok(Rules::TRANSIT));
        settings.set_rules(Rules::ORTOOLS);
        settings.suit(&ReadOptions::default(), &outline);
        assert_eq!(settings.rules(), Ok(Rules::ORTOOLS));
    }

    #[test]
    fn a_bad_value_is_refused_by_the_name_of_its_field() {
        for (field, text) in
            [(VEHICLES, "2.5"), (TIME_LIMIT, "0"), (TIME_LIMIT, "NaN"), (SEED, ""), (CORES, "0"), (CAPACITY, "x")]
        {
            let mut settings = Settings::new(1);
            settings.set_text(field, text.to_owned());
            assert!(settings.order(Kind::Routing, &ReadOptions::default()).unwrap_err().starts_with(field.label));
        }
    }

    #[test]
    fn a_new_instance_forgets_the_fleet_and_keeps_the_rest() {
        let mut settings = Settings::new(1);
        settings.set_text(VEHICLES, "3".to_owned());
        settings.set_text(SEED, "9".to_owned());
        settings.suit(&ReadOptions::default(), &Outline::default());
        let order = settings.order(Kind::Routing, &ReadOptions::default()).unwrap();
        assert_eq!((order.reading.vehicles, order.options.seed), (None, 9));
    }
}
