//! A plan in the making, with cheap undo.

use super::{Appraisal, Insertion, Tour};
use crate::pricing::{Node, Path};

pub struct Draft<'a, P: Insertion> {
    pub problem: &'a P,
    pub tours: Vec<Tour<P::Cache>>,
    pub unserved: Vec<Node>,
    /// The tour of each item.
    pub homes: Vec<Option<usize>>,
    /// The tours changed since the last `commit` or `undo`, as they were.
    saved: Vec<(usize, Tour<P::Cache>)>,
    saved_unserved: Vec<Node>,
    spares: Vec<Tour<P::Cache>>,
    pub work: usize,
}

impl<'a, P: Insertion> Draft<'a, P> {
    pub fn new(problem: &'a P, paths: &[Path]) -> Self {
        let (tours, saved, saved_unserved, spares) = Default::default();
        let homes = vec![None; problem.items() + 1];
        let mut draft = Self { problem, tours, unserved: Vec::new(), homes, saved, saved_unserved, spares, work: 0 };
        for path in paths {
            let tour = draft.empty_tour();
            draft.edit(tour, |items, _| items.extend(path));
        }
        draft.unserved = (1..=problem.items()).filter(|&item| draft.homes[item].is_none()).collect();
        draft.commit();
        draft
    }

    pub fn used(&self) -> impl Iterator<Item = &Tour<P::Cache>> {
        self.tours.iter().filter(|tour| !tour.items.is_empty())
    }

    pub fn paths(&self) -> Vec<Path> {
        self.used().map(|tour| tour.items.clone()).collect()
    }

    pub fn total(&self) -> Appraisal {
        let sum = |part: fn(&Appraisal) -> _| self.tours.iter().map(|tour| part(&tour.appraisal)).sum();
        Appraisal { cost: sum(|appraisal| appraisal.cost), flaw: sum(|appraisal| appraisal.flaw) }
    }

    pub fn empty_tour(&mut self) -> usize {
        self.tours.iter().position(|tour| tour.items.is_empty()).unwrap_or_else(|| {
            self.tours.push(Tour::default());
            self.tours.len() - 1
        })
    }

    pub fn is_changed(&self, tour: usize) -> bool {
        self.saved.iter().any(|&(saved, _)| saved == tour)
    }

    /// Lets `change` edit a tour's items and the unserved ones. Without the triangle inequality even
    /// a removal can make a tour illegal; then all its items become unserved.
    pub fn edit(&mut self, at: usize, change: impl FnOnce(&mut Vec<Node>, &mut Vec<Node>)) {
        if !self.is_changed(at) {
            let mut copy = self.spares.pop().unwrap_or_default();
            copy.items.clone_from(&self.tours[at].items);
            self.saved.push((at, std::mem::replace(&mut self.tours[at], copy)));
        }
        let (tour, unserved_before) = (&mut self.tours[at], self.unserved.len());
        change(&mut tour.items, &mut self.unserved);
        let appraisal = if tour.items.is_empty() { None } else { self.problem.appraise(&tour.items, &mut tour.cache) };
        if appraisal.is_none() {
            self.unserved.append(&mut tour.items);
        }
        tour.appraisal = appraisal.unwrap_or_default();
        self.work += 40 + 6 * tour.items.len();
        tour.items.iter().for_each(|&item| self.homes[item] = Some(at));
        self.unserved[unserved_before..].iter().for_each(|&item| self.homes[item] = None);
    }

    pub fn commit(&mut self) {
        self.spares.extend(self.saved.drain(..).map(|(_, tour)| tour));
        self.saved_unserved.clone_from(&self.unserved);
    }

    pub fn undo(&mut self) {
        for (at, tour) in self.saved.drain(..) {
            tour.items.iter().for_each(|&item| self.homes[item] = Some(at));
            self.spares.push(std::mem::replace(&mut self.tours[at], tour));
        }
        self.unserved.clone_from(&self.saved_unserved);
        self.unserved.iter().for_each(|&item| self.homes[item] = None);
    }
}
