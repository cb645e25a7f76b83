//! The columns of a fleet that a plan would not keep.

use model::error::{Fault, quoted};

use super::super::columns::{Column, FleetField};
use super::super::findings::Findings;
use super::super::header::WIDEST_HEADER;
use super::super::profile::Profile;
use super::super::table::Table;
use super::super::topics::Unused;
use super::finding::picked;

use super::terms::{Term, Terms};
use super::{FleetTable, Vehicle};
use crate::{FleetColumn, FleetRow, ReadOptions};

impl FleetTable {
    fn example(&self, place: usize) -> &str {
        self.table.rows.iter().map(|row| row.cell(place)).find(|cell| !cell.is_empty()).unwrap_or_default()
    }

    fn may_hold_back(&self, place: usize) -> bool {
        let header = self.table.header.cell(place);
        Unused::new(header, &Profile::new(header, &self.table.rows, place), &self.table.rows, place)
            .doubt_about_a_row()
            .is_some()
    }

    fn question(&self, place: usize, doubt: &str) -> Fault {
        let name = Some(self.table.header.cell(place))
            .filter(|name| !name.is_empty())
            .map_or_else(|| format!("column {}", place + 1), quoted);
        let cause = format!("{name} (such as {}) {doubt}", quoted(self.example(place)));
        let mut question = self.fault(self.table.header.line, cause);
        question.option = Some("fleet_columns".into());
        question.or(model::error::Alternative::Ignore)
    }

    /// Each column that has no meaning and may matter, with its question. Those in `used` have got a meaning from the stops.
    pub fn questions(&self, used: &[usize], options: &ReadOptions) -> Vec<(usize, Fault)> {
        let matters = |&place: &usize| {
            let header = self.table.header.cell(place);
            let (terms, profile) = (Terms::of(header), Profile::new(header, &self.table.rows, place));
            let column = Unused::new(header, &profile, &self.table.rows, place);
            // Unlike the price of an order, a cost of a vehicle bears on the plan, unless it falls due anyway.
            let is_cost = (terms.has(Term::Money) || column.is_about_money()) && !profile.is_all_text();
            let is_blank = self.table.rows.iter().all(|row| ["", "0"].contains(&row.cell(place)));
            let is_rule = terms.has_any(&[Term::Rule, Term::Most, Term::Least, Term::Place]);
            let says_nothing = is_blank || (is_cost && terms.has(Term::Period));
            column.doubt_about_a_row().is_some() || (!says_nothing && (is_cost || is_rule || !column.is_harmless()))
        };
        let is_equipment = |&place: &usize| Terms::of(self.table.header.cell(place)).has(Term::Equipment);
        let flags = self.table.places(FleetField::HasSkill).filter(|place| !is_equipment(place));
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
            let meaning = quoted(picked(self.table.header.cell(place), options).filter(|it| !it.is_empty())?);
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
            header: self.table.header.cell(place).to_owned(),
            meaning: self.table.meanings.all().find(|it| it.1 == place).map(|it| it.0.field().title.to_owned()),
            example: model::error::shortened(self.example(place)),
            is_doubtful: doubtful.contains(&place),
            may_hold_back: self.may_hold_back(place),
        };
        (0..self.table.header.filled().min(WIDEST_HEADER)).map(column).collect()
    }

    /// The speed that all vehicles have, where travel times are estimates. Speeds that [`super::set_speeds`] cannot keep either are a question.
    pub fn shared_speed(
        &self,
        vehicles: &[Vehicle],
        table: &Table,
        options: &ReadOptions,
        findings: &mut Findings,
    ) -> Option<f64> {
        let place = self.table.place(FleetField::Speed.into())?;
        let speeds: Vec<Option<f64>> =
            vehicles.iter().filter(|it| it.count != Some(0)).map(|it| it.figure(FleetField::Speed)).collect();
        if speeds.iter().all(Option::is_none) || options.speed.is_some() {
            return None;
        }
        let (has_times, is_on_globe) = (
            options.times.is_some() || options.streets.is_some(),
            options.streets.is_some() || table.has(Column::Latitude) || table.has(Column::Position),
        );
        let doubt = match () {
            () if has_times && is_on_globe && !options.is_stored() => return None,
            () if has_times => "cannot be kept, since the roads give the travel times",
            () if table.has(Column::X) && !Terms::of(self.table.header.cell(place)).has(Term::Distance) => {
                "may be in any unit"
            }
            () if speeds.iter().any(|speed| *speed != speeds[0]) => match options.distances {
                None => return None,
                Some(_) => "differs between vehicles, which a matrix of distances takes only beside one of times",
            },
            () => return speeds[0],
        };
        if !options.ignore_rest {
            let remedy = if has_times { "" } else { "give one speed an hour, or " };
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
