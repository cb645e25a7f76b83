//! What reading a table has to tell its user.

use std::sync::Arc;

use model::{Details, Remarks};
use streets::StreetMap;

use super::table::Table;
use crate::preview::Understood;
use crate::{Notes, ReadOptions};
use model::error::{Fault, InputError};

pub struct Findings<'a> {
    pub faults: Vec<Fault>,
    pub notes: &'a mut Notes,
    pub understood: &'a mut Understood,
    pub details: &'a mut Details,
    pub streets: Option<&'a Arc<StreetMap>>,
    /// Set if nothing limits the length of a driver's day.
    pub lacks_hours: &'a mut bool,
    pub can_split_orders: &'a mut bool,

    is_stored: bool,
    ignores_rest: bool,
}

impl<'a> Findings<'a> {
    pub fn new(
        (options, streets): (&ReadOptions, Option<&'a Arc<StreetMap>>),
        Remarks { notes, details, lacks_hours, can_split_orders, .. }: &'a mut Remarks,
        understood: &'a mut Understood,
    ) -> Self {
        let (is_stored, ignores_rest) = (options.is_stored(), options.ignore_rest);
        Self {
            faults: Vec::new(),
            notes,
            understood,
            details,
            streets,
            lacks_hours,
            can_split_orders,
            is_stored,
            ignores_rest,
        }
    }

    pub fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }

    /// For what is read as it stands, but is probably not meant.
    pub fn warn(&mut self, warning: impl AsRef<str>) {
        self.notes.warn(warning.as_ref());
    }

    /// Stops at a guess. A project that was saved without the answer opens on the guess, with a warning.
    pub fn ask(&mut self, question: Fault) {
        if self.is_stored { self.warn(format!("{question}.")) } else { self.faults.push(question) }
    }

    /// A question about the meaning of these columns. It is settled once those without a meaning are taken as text.
    pub fn ask_about(&mut self, table: &Table, places: &[usize], question: Fault) {
        if !self.ignores_rest || !places.iter().any(|&at| table.meanings.is_free(at)) {
            self.understood.doubtful.extend(places);
            self.ask(if question.option.as_deref() == Some("columns") {
                question.or(model::error::Alternative::Ignore)
            } else {
                question
            });
        }
    }

    /// `outcome`, unless there are questions. Those go out together with its faults.
    pub fn conclude<T>(&mut self, outcome: Result<T, InputError>) -> Result<T, InputError> {
        self.faults.splice(..0, outcome.as_ref().err().into_iter().flat_map(|error| error.faults.clone()));
        self.expect_no_faults().and(outcome)
    }

    /// The value, or the default in its place.
    pub fn keep<T: Default>(&mut self, outcome: Result<T, Fault>) -> T {
        outcome.map_err(|fault| self.faults.push(fault)).unwrap_or_default()
    }

    pub fn expect_no_faults(&mut self) -> Result<(), InputError> {
        InputError::unless_empty(std::mem::take(&mut self.faults))
    }
}
