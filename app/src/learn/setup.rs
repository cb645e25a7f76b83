//! What a screen's two blocks mean. `docs/teaching.md` lists the keys.

use solver_core::cutting::{Order, Stock};
use solver_core::teaching::{Case, Extras, Origin, Picker, Recipe, StudyRequest, Topic, Trucks};
use solver_core::{Pruning, ReadOptions};

use super::lesson_state::{Feature, LINES, Solution, Step};
use super::panels::Panel;
use super::script::{Section, Setting};
use super::syllabus::Files;
use crate::widgets::cells::{parse_count, parse_number};

const TOPICS: [(&str, Topic); 7] = [
    ("formulations", Topic::Formulations),
    ("ng-routes", Topic::Neighbourhoods),
    ("cuts", Topic::Cuts),
    ("pairs", Topic::Pairs),
    ("dual function", Topic::DualFunction),
    ("labeling", Topic::PartialPaths),
    ("tactics", Topic::Tactics),
];

const FEATURES: [(&str, &str, Feature); 14] = [
    ("allow", "steps", Feature::Steps),
    ("allow", "iterations", Feature::Iterations),
    ("allow", "extensions", Feature::Extensions),
    ("allow", "choices", Feature::Choices),
    ("allow", "labeling", Feature::Labeling),
    ("allow", "drag", Feature::Drag),
    ("allow", "path", Feature::Path),
    ("allow", "pruning", Feature::Pruning),
    ("allow", "smoothing", Feature::Smoothing),
    ("hide", "fates", Feature::HiddenFates),
    ("hide", "total", Feature::HiddenTotal),
    ("hide", "finds", Feature::HiddenFinds),
    ("hide", "bound", Feature::HiddenBound),
    ("hide", "entering", Feature::HiddenEntering),
];

#[derive(Clone, Debug, PartialEq)]
pub struct Screen {
    pub title: String,
    pub text: String,
    pub explanation: String,
    pub origin: Origin,
    pub recipe: Recipe,
    pub extras: Extras,
    pub panels: Vec<Panel>,
    pub features: Vec<Feature>,
    pub step: Step,
    pub solution: Solution,
    pub point: usize,
    /// The names of the node whose labels are shown, and of the items of the student's column.
    pub node: Option<String>,
    pub path: Option<String>,
    pub check: Option<Check>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Check {
    pub prompt: String,
    /// For after a wrong answer.
    pub hint: String,
    /// Whether it is something to do, and not a question.
    pub is_task: bool,
    /// A task's condition, or a question's answer.
    pub formula: String,
    /// Each answer's key and words. Without any, the answer is a number.
    pub choices: Vec<(String, String)>,
    /// How far a number may be off: by this much, or by this factor.
    pub within: f64,
    pub factor: f64,
    /// Where the picture goes once the question is answered, and what is added to it.
    pub then: Option<Step>,
    pub reveals: Vec<Panel>,
}

pub fn pruning_name(pruning: Pruning) -> String {
    format!("{pruning:?}").to_uppercase()
}

pub fn pruning_named(name: &str) -> Result<Pruning, String> {
    let pruning = Pruning::ALL.into_iter().find(|&pruning| pruning_name(pruning).eq_ignore_ascii_case(name));
    pruning.ok_or(format!("“{name}” is none of BE1, BE2, BE3, BN and BP"))
}

/// The files that a section names.
pub fn files_of(section: &Section) -> impl Iterator<Item = String> {
    let is_file = |it: &&Setting| it.key == "rules" || (it.key == "instance" && !it.value.starts_with("random "));
    section.show.iter().filter(is_file).map(|setting| format!("instances/{}", setting.value))
}

fn step(text: &str) -> Result<Step, String> {
    let (iteration, line) = text.split_once('.').unwrap_or((text, "5"));
    let iteration = if iteration == "last" {
        Some(usize::MAX)
    } else {
        iteration.parse::<usize>().ok().and_then(|it| it.checked_sub(1))
    };
    let line = line.parse::<usize>().ok().filter(|line| (1..=LINES).contains(line));
    let step = iteration.zip(line).map(|(iteration, line)| Step { iteration, line: line - 1 });
    step.ok_or(format!("“{text}” is no step such as 2.5 (iteration 2, line 5) or last"))
}

fn order(text: &str) -> Result<Order, String> {
    let (pieces, width) = text.split_once(" of ").ok_or(format!("“{text}” is no order such as “30 of 45”"))?;
    Ok(Order { width: parse_count(width)?, pieces: parse_count(pieces)? })
}

/// From a number that counts from 1.
fn place(text: &str) -> Result<usize, String> {
    (parse_count(text)? as usize).checked_sub(1).ok_or("the first is 1".to_owned())
}

fn trucks(text: &str) -> Result<Trucks, String> {
    match text.split(' ').collect::<Vec<_>>()[..] {
        [count, "of", capacity, "at", cost] => {
            Ok(Trucks { count: parse_count(count)?, capacity: parse_count(capacity)?, cost: parse_count(cost)? })
        }
        _ => Err("expected a number, a capacity and a cost, such as “1 of 14 at 10”".to_owned()),
    }
}

fn pair(text: &str, is_together: bool) -> Result<(usize, usize, bool), String> {
    let (a, b) =
        text.strip_prefix('#').and_then(|it| it.split_once(" #")).ok_or("expected two customers such as “#1 #3”")?;
    Ok((parse_count(a)? as usize, parse_count(b)? as usize, is_together))
}

fn yes_or_no(text: &str) -> Result<bool, String> {
    ["no", "yes"]
        .iter()
        .position(|&word| word == text)
        .map(|at| at == 1)
        .ok_or(format!("“{text}” is neither yes nor no"))
}

fn instance(name: &str, files: &Files) -> Result<Origin, String> {
    match name.split(' ').collect::<Vec<_>>()[..] {
        ["random", "rolls", size] => Ok(Origin::RandomRolls { widths: parse_count(size)? as usize, seed: 1 }),
        ["random", "routes", size] => Ok(Origin::RandomRoutes { customers: parse_count(size)? as usize, seed: 1 }),
        ["random", "fractional", size] => {
            Ok(Origin::FractionalRoutes { customers: parse_count(size)? as usize, seed: 1 })
        }
        ["random", ..] => Err("expected “random rolls 3”, “random routes 5” or “random fractional 7”".to_owned()),
        _ => Ok(Origin::Lesson(files.instance(name)?.into(), Box::default())),
    }
}

impl Screen {
    /// A screen keeps the instance of the one before, unless it names its own.
    pub fn read(section: Section, earlier: Option<&Self>, files: &Files) -> Result<Self, String> {
        let no_stock = Origin::Case(Case::Rolls(Stock { roll: 100, orders: Vec::new() }));
        let mut screen = Self {
            title: section.title,
            text: section.text,
            explanation: section.explanation,
            origin: earlier.map_or_else(|| no_stock.clone(), |earlier| earlier.origin.clone()),
            recipe: Recipe::default(),
            extras: Extras::default(),
            panels: Vec::new(),
            features: Vec::new(),
            step: Step::default(),
            solution: Solution::Master,
            point: 0,
            node: None,
            path: None,
            check: None,
        };
        section.show.iter().try_for_each(|setting| screen.set(setting, files).map_err(|cause| setting.fault(cause)))?;
        if screen.origin == no_stock {
            return Err(format!("line {}: this screen needs an instance, or orders", section.line));
        }
        if let Some(first) = section.check.first() {
            let mut check = Check { within: 0.011, factor: 1.0, ..Check::default() };
            section.check.iter().try_for_each(|setting| check.set(setting).map_err(|cause| setting.fault(cause)))?;
            if check.prompt.is_empty() || check.formula.is_empty() {
                return Err(format!("line {}: a check needs “ask” and “answer”, or “do” and “until”", first.line));
            }
            screen.check = Some(check);
        }
        let panels = || screen.panels.iter().chain(screen.check.iter().flat_map(|check| &check.reveals));
        screen.extras.gallery = panels().any(|&panel| panel == Panel::Prunings);
        screen.extras.trees |= panels().any(|panel| matches!(panel, Panel::Tree | Panel::ColumnTree | Panel::PairTree));
        Ok(screen)
    }

    fn set(&mut self, setting: &Setting, files: &Files) -> Result<(), String> {
        let value = &setting.value[..];
        match &setting.key[..] {
            "instance" => self.origin = instance(value, files)?,
            "orders" => {
                let orders = setting.list().map(order).collect::<Result<_, _>>()?;
                self.origin = Origin::Case(Case::Rolls(Stock { roll: 100, orders }));
            }
            "roll" => match &mut self.origin {
                Origin::Case(Case::Rolls(stock)) => stock.roll = parse_count(value)?,
                _ => return Err("it must come after the orders".to_owned()),
            },
            "capacity" => self.reading()?.capacity = Some(parse_number(value)?),
            "vehicles" => self.reading()?.vehicles = Some(parse_count(value)? as usize),
            "rules" => {
                // The engine checks the values. `Rules::read` would bring every text encoding into the page.
                let rules = serde_json::from_str(files.instance(value)?).map_err(|error| error.to_string())?;
                self.reading()?.rules = Some(rules);
            }
            "panels" => self.panels = setting.list().map(Panel::named).collect::<Result<_, _>>()?,
            "step" => self.step = step(value)?,
            "node" => self.node = Some(value.to_owned()),
            "path" => self.path = Some(value.to_owned()),
            "pruning" => {
                self.recipe.picker = match value {
                    "none" => Picker::Nobody,
                    "agent" => Picker::Agent,
                    "student" => Picker::Student,
                    name => Picker::Always(pruning_named(name)?),
                };
            }
            "topic" => {
                let known = || format!("“{value}” is none of {}", TOPICS.map(|topic| topic.0).join(", "));
                self.extras.topic = Some(TOPICS.iter().find(|topic| topic.0 == value).ok_or_else(known)?.1);
            }
            "relaxation" => self.solution = Solution::Relaxation(place(value)?),
            "point" => self.point = place(value)?,
            "trucks" => self.recipe.trucks = Some(trucks(value)?),
            key @ ("together" | "apart") => self.recipe.pairs.push(pair(value, key == "together")?),
            "smoothing" => self.recipe.smooths = yes_or_no(value)?,
            "trust pruning" => self.recipe.trusts_pruning = yes_or_no(value)?,
            "branch" => self.extras.trees = yes_or_no(value)?,
            "integer plan" => self.solution = if yes_or_no(value)? { Solution::Plan } else { Solution::Master },
            key @ ("allow" | "hide") => {
                for name in setting.list() {
                    let feature = FEATURES.iter().find(|feature| (feature.0, feature.1) == (key, name));
                    self.features.push(feature.ok_or(format!("there is no “{name}” to {key}"))?.2);
                }
            }
            _ => return Err("there is no such key in a show block".to_owned()),
        }
        Ok(())
    }

    fn reading(&mut self) -> Result<&mut ReadOptions, String> {
        match &mut self.origin {
            Origin::Lesson(_, reading) => Ok(reading),
            _ => Err("it must come after an instance’s file".to_owned()),
        }
    }

    pub fn question(&self) -> Option<&Check> {
        self.check.as_ref().filter(|check| !check.is_task)
    }

    /// `seed` takes the place of a random instance's own.
    pub fn request(&self, seed: Option<u64>) -> StudyRequest {
        let mut origin = self.origin.clone();
        if let Origin::RandomRolls { seed: own, .. }
        | Origin::RandomRoutes { seed: own, .. }
        | Origin::FractionalRoutes { seed: own, .. } = &mut origin
        {
            *own = seed.unwrap_or(*own);
        }
        StudyRequest { origin, recipe: self.recipe.clone(), extras: self.extras }
    }
}

impl Check {
    fn set(&mut self, setting: &Setting) -> Result<(), String> {
        let value = setting.value.clone();
        match &setting.key[..] {
            key @ ("ask" | "do") => (self.prompt, self.is_task) = (value, key == "do"),
            "answer" | "until" => self.formula = value,
            "hint" => self.hint = value,
            "within" => self.within = parse_number(&value)?,
            "factor" => self.factor = parse_number(&value)?,
            "then" => self.then = Some(step(&value)?),
            "reveal" => self.reveals = setting.list().map(Panel::named).collect::<Result<_, _>>()?,
            key => self
                .choices
                .push((key.strip_prefix("choice ").ok_or("there is no such key in a check block")?.to_owned(), value)),
        }
        Ok(())
    }
}
