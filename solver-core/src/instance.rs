//! An instance of either problem.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::duties::{Duties, SECONDS};
use crate::formats::{InputError, ReadOptions, read_instance};
use crate::pricing::{Node, Path, Problem};
use crate::routing::{Routing, TICKS};

/// The problems that can be solved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Kind {
    /// Vehicle routing with time windows.
    Routing,
    /// Bus driver scheduling.
    Duties,
}

/// A valid instance. Clones share their data.
#[derive(Clone, Debug)]
pub struct Instance(pub(crate) Model);

#[derive(Clone, Debug)]
pub enum Model {
    Routing(Arc<Routing>),
    Duties(Arc<Duties>),
}

/// Evaluates an expression with the instance's problem, so that the engine's calls are static.
macro_rules! with_problem {
    ($instance:expr, $problem:ident => $body:expr) => {
        match &$instance.0 {
            $crate::instance::Model::Routing($problem) => $body,
            $crate::instance::Model::Duties($problem) => $body,
        }
    };
}
pub(crate) use with_problem;

impl Instance {
    /// Reads a Solomon file or a timetable, recognised by its content.
    pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Self, InputError> {
        read_instance(bytes, options)
    }

    /// Which problem this is.
    pub fn kind(&self) -> Kind {
        match self.0 {
            Model::Routing(_) => Kind::Routing,
            Model::Duties(_) => Kind::Duties,
        }
    }

    /// The number of customers or trips.
    pub fn size(&self) -> usize {
        with_problem!(self, problem => problem.items())
    }

    pub(crate) fn units(&self, ticks: f64) -> f64 {
        match self.0 {
            Model::Routing(_) => ticks / TICKS as f64,
            Model::Duties(_) => ticks / SECONDS as f64,
        }
    }

    pub(crate) fn id(&self, node: Node) -> &str {
        match &self.0 {
            Model::Routing(routing) => &routing.stops[node].id,
            Model::Duties(duties) => &duties.trips[node - 1].id,
        }
    }

    pub(crate) fn ids(&self, paths: &[Path]) -> Vec<Vec<String>> {
        paths.iter().map(|path| path.iter().map(|&node| self.id(node).to_owned()).collect()).collect()
    }
}

impl From<Routing> for Instance {
    fn from(routing: Routing) -> Self {
        Self(Model::Routing(Arc::new(routing)))
    }
}

impl From<Duties> for Instance {
    fn from(duties: Duties) -> Self {
        Self(Model::Duties(Arc::new(duties)))
    }
}
