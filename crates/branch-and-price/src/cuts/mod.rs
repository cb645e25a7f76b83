//! Valid inequalities, and their separation.

pub mod capacity;
pub mod subset_rows;

use std::sync::Arc;

use labeling::{SubsetRow, entries_into};
use lp::Bounds;

use crate::formulation::Column;

#[derive(Clone, Debug, PartialEq)]
pub enum Cut {
    /// Entries into the set, each at the weight of its subproblem, add up to at least `least`.
    Capacity {
        inside: Arc<[bool]>,
        weights: Vec<f64>,
        least: usize,
    },
    SubsetRow(Arc<SubsetRow>),
}

impl Cut {
    pub fn limits(&self) -> Bounds {
        match self {
            Self::Capacity { least, .. } => (*least as f64, f64::INFINITY),
            Self::SubsetRow(cut) => (f64::NEG_INFINITY, cut.most as f64),
        }
    }

    pub fn coefficient(&self, column: &Column) -> f64 {
        match self {
            Self::Capacity { inside, weights, .. } => {
                weights[column.subproblem] * entries_into(inside, &column.path) as f64
            }
            Self::SubsetRow(cut) => cut.coefficient(&column.path) as f64,
        }
    }

    pub fn as_subset_row(&self) -> Option<&SubsetRow> {
        if let Self::SubsetRow(cut) = self { Some(cut) } else { None }
    }
}
