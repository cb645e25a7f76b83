//! The columns of a fleet that a plan would not keep.

use model::error::{Fault, quoted};

use super::super::columns::Column;
use super::super::findings::Findings;
use super::super::header::WIDEST_HEADER;
use super::super::profile::Profile;
use super::super::table::Table;
use super::super::topics::Unused;
use super::finding::picked;
use super::headers::{Field, Site};
use super::sizes::Measure;
use super::terms::{Term, Terms};
use super::{FleetTable, Vehicle};
use crate::ReadOptions;
use crate::preview::{FleetColumn, FleetRow};

impl Field {
    fn in_words(self) -> &'static str {
        match self {
            Self::Name => "Name or type",
            Self::Count => "Count",
            Self::Absent | Self::Status => "In use or not",
            Self::Capacity => "Capacity",
            Self::FixedCost => "Fixed cost",
            Self::DistanceCost => "Cost per distance",
            Self::Place(site) | Self::ReversedPlace(site) | Self::Coordinate { site, .. } => match site {
                Site::Start => "Start",
                Site::End => "End",
                Site::Home => "Home",
            },
            Self::GoesHome => "Ends at home",
            Self::Returns => "Returns",
            Self::Hours => "Hours",
            Self::Opens => "Start time",
            Self::Closes => "End time",
            Self::MaxDuration => "Longest duration",
            Self::Limit(limit) => limit.title(),
            Self::HourlyCost => "Cost per hour",
            Self::OvertimeAfter => "Overtime after",
            Self::OvertimeCost => "Overtime per hour",
            Self::Break => "Break",
            Self::BreakWindow | Self::BreakOpens | Self::BreakCloses => "Break window",
            Self::BreakAfter => "Break after",
            Self::Reload => "Reload",
            Self::Speed => "Speed",
            Self::Size(Measure::Weight) => "Gross weight",
            Self::Size(Measure::Height) => "Height",
            Self::Size(Measure::Width) => "Width",
            Self::Size(Measure::Length) => "Length",
            Self::Skills | Self::HasSkill => "Skills",
        }
    }
}

impl FleetTable {
    fn example(&self, place: usize) -> &str {
        self.rows.iter().map(|row| row.cell(place)).find(|cell| !cell.is_empty()).unwrap_or_default()
    }

    fn may_hold_back(&self, place: usize) -> bool {
        let header = self.header.cell(place);
        Unused::new(header, &Profile::new(header, &self.rows, place), &self.rows, place).doubt_about_a_row().is_some()
    }

    fn question(&self, place: usize, doubt: &str) -> Fault {
        let name = Some(self.header.cell(place))
            .filter(|name| !name.is_empty())
            .map_or_else(|| format!("column {}", place + 1), quoted);
        let cause = format!("{name} (such as {}) {doubt}", quoted(self.example(place)));
        let mut question = self.fault(self.header.line, "", cause);
        question.option = Some("fleet_columns".into());
        question.or(model::error::Alternative::Ignore)
    }

    /// Each column that has no meaning and may matter, with its question. Those in `used` have got a meaning from the stops.
    pub fn questions(&self, used: &[usize], options: &ReadOptions) -> Vec<(usize, Fault)> {
        let matters = |&place: &usize| {
            let header = self.header.cell(place);
            let (terms, profile) = (Terms::of(header), Profile::new(header, &self.rows, place));
            let column = Unused::new(header, &profile, &self.rows, place);
            // Unlike the price of an order, a cost of a vehicle bears on the plan, unless it falls due anyway.
            let is_cost = (terms.has(Term::Money) || column.is_about_money()) && !profile.is_all_text();
            let is_blank = self.rows.iter().all(|row| ["", "0"].contains(&row.cell(place)));
            let is_rule = terms.has_any(&[Term::Rule, Term::Most, Term::Least, Term::Place]);
            let says_nothing = is_blank || (is_cost && terms.has(Term::Period));
            column.doubt_about_a_row().is_some() || (!says_nothing && (is_cost || is_rule || !column.is_harmless()))
        };
        let is_equipment = |&place: &usize| Terms::of(self.header.cell(place)).has(Term::Equipment);
        let flags = self.places(Field::HasSkill).iter().copied().filter(|place| !is_equipment(place));
        let places = self.unread.iter().map(|it| it.0).filter(matters).chain(flags);
        let question = |place: usize| match self.advice.iter().find(|it| it.0 == place) {
            Some((_, advice)) => {
                self.question(place, &format!("is half of a rule: {advice}; add the rest, or ignore it"))
            }
            None => self
                .question(place, "has no meaning yet, so the plan would not keep it; pick its meaning, or ignore it"),
        };
        let is_open = |place: &usize| !used.contains(place) && !options.ignore_rest && !options.is_stored();
        let misnamed = self.unread.iter().filter(|it| !used.contains(&it.0)).filter_map(|&(place, _)| {
            let meaning = quoted(picked(self.header.cell(place), options).filter(|it| !it.is_empty())?);
            let meanings = FleetRow::titles().join(", ");
            Some((place, self.question(place, &format!("cannot be read as {meaning}; a fleet can have {meanings}"))))
        });
        let mut questions: Vec<_> =
            misnamed.chain(places.filter(is_open).map(|place| (place, question(place)))).collect();
        questions.sort_by_key(|it| it.0);
        questions.dedup_by_key(|it| it.0);
        questions
    }

    pub fn columns(&self, doubtful: &[usize]) -> Vec<FleetColumn> {
        let column = |place: usize| FleetColumn {
            header: self.header.cell(place).to_owned(),
            meaning: self.fields.iter().find(|it| it.1.contains(&place)).map(|it| it.0.in_words().to_owned()),
            example: model::error::shortened(self.example(place)),
            is_doubtful: doubtful.contains(&place),
            may_hold_back: self.may_hold_back(place),
        };
        (0..self.header.filled().min(WIDEST_HEADER)).map(column).collect()
    }

    /// The speed that all vehicles have, where travel times are estimates. Any other speeds are a question.
    pub fn shared_speed(
        &self,
        vehicles: &[Vehicle],
        table: &Table,
        options: &ReadOptions,
        findings: &mut Findings,
    ) -> Option<f64> {
        let place = *self.places(Field::Speed).first()?;
        let speeds: Vec<Option<f64>> = vehicles.iter().filter(|it| it.count != Some(0)).map(|it| it.speed).collect();
        if speeds.iter().all(Option::is_none) || options.speed.is_some() {
            return None;
        }
        let doubt = match () {
            () if options.times.is_some() || options.streets.is_some() => {
                "cannot be kept, since the roads give the travel times"
            }
            () if speeds.iter().any(|speed| *speed != speeds[0]) => {
                "differs between vehicles, and a plan has one speed for all"
            }
            () if table.has(Column::X) && !Terms::of(self.header.cell(place)).has(Term::Distance) => {
                "may be in any unit"
            }
            () => return speeds[0],
        };
        if !options.ignore_rest {
            let remedy =
                if options.times.is_some() || options.streets.is_some() { "" } else { "give one speed an hour, or " };
            let mut question = self.question(place, &format!("{doubt}; {remedy}ignore it"));
            question.option = Some(if remedy.is_empty() { "fleet_columns" } else { "speed" }.into());
            findings.faults.push(question);
            findings
                .understood
                .fleet_columns
                .iter_mut()
                .skip(place)
                .take(1)
                .for_each(|column| column.is_doubtful = true);
        }
        None
    }
}
