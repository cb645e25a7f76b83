//! The course's pictures and tables, as markup made from a [`LessonState`].

mod charts;
mod choices;
mod columns;
mod dual_function;
mod duel;
mod extensions;
mod labels;
mod marks;
mod matrix;
mod network;
mod plane;
mod prunings;
mod region;
mod relaxations;
mod rolls;
mod subproblems;
mod sum;
mod timetable;
mod town;
mod tree;

use solver_core::pictures::Size;
use solver_core::teaching::{Case, Picker};
pub use town::projection;

use super::lesson_state::{LessonState, Solution};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Panel {
    Solution,
    Master,
    Network,
    Labels,
    Sum,
    Bounds,
    Prices,
    Region,
    Patterns,
    Count,
    Tree,
    ColumnTree,
    Prunings,
    Duel,
    PairTree,
    Columns,
    Relaxations,
    DualFunction,
    ArcCosts,
    Extensions,
    Subproblems,
    Choices,
    QValues,
    /// These two are components, not markup.
    Table,
    Training,
}

const NAMES: [(&str, Panel); 25] = [
    ("solution", Panel::Solution),
    ("master", Panel::Master),
    ("network", Panel::Network),
    ("labels", Panel::Labels),
    ("sum", Panel::Sum),
    ("bounds", Panel::Bounds),
    ("prices", Panel::Prices),
    ("region", Panel::Region),
    ("patterns", Panel::Patterns),
    ("count", Panel::Count),
    ("tree", Panel::Tree),
    ("column-tree", Panel::ColumnTree),
    ("prunings", Panel::Prunings),
    ("duel", Panel::Duel),
    ("pair-tree", Panel::PairTree),
    ("columns", Panel::Columns),
    ("relaxations", Panel::Relaxations),
    ("dual-function", Panel::DualFunction),
    ("arc-costs", Panel::ArcCosts),
    ("extensions", Panel::Extensions),
    ("subproblems", Panel::Subproblems),
    ("choices", Panel::Choices),
    ("q-values", Panel::QValues),
    ("table", Panel::Table),
    ("training", Panel::Training),
];

impl Panel {
    pub fn named(name: &str) -> Result<Self, String> {
        let known = || NAMES.map(|(name, _)| name).join(", ");
        NAMES.iter().find(|it| it.0 == name).map(|it| it.1).ok_or_else(|| format!("“{name}” is none of {}", known()))
    }

    pub fn name(self) -> &'static str {
        NAMES.iter().find(|it| it.1 == self).map_or("", |it| it.0)
    }

    /// Whether it is a table of few rows, which stands beneath a picture and not beside it.
    pub fn is_short(self) -> bool {
        matches!(self, Self::Master | Self::Sum | Self::Duel | Self::Columns | Self::Relaxations | Self::Subproblems)
    }

    pub fn title(self, state: &LessonState) -> &'static str {
        match self {
            Self::Solution if state.branch().is_some() => "Solution at the chosen node",
            Self::Solution if state.relaxation().is_some() => "Solution of the chosen model",
            Self::Solution if state.selection.solution == Solution::Plan => "Plan of the integer master",
            Self::Solution => match state.study.case {
                Case::Rolls(_) => "Rolls",
                Case::Routes(_) => "Map",
                Case::Duties(_) => "Timetable",
            },
            Self::Master => "Restricted master",
            Self::Network => "Pricing network",
            Self::Labels => "Labels",
            Self::Sum => "Reduced cost",
            Self::Bounds => "Value and bound",
            Self::Prices => "Duals by iteration",
            Self::Region => "Dual region",
            Self::Patterns => "Every full pattern",
            Self::Count => "Full patterns, by number of widths",
            Self::Tree => "Branching on arcs",
            Self::ColumnTree => "Branching on columns",
            Self::Prunings => "Five prunings of one network",
            Self::Duel if state.recipe.picker == Picker::Student => "You against the Q-network",
            Self::Duel => "The Q-network’s picks",
            Self::PairTree => "Branching on pairs",
            Self::Columns => {
                if state.selection.solution == Solution::Plan {
                    "Its routes"
                } else {
                    "In use"
                }
            }
            Self::Relaxations => "Bounds of several models",
            Self::DualFunction => "Lagrangian bound between two dual vectors",
            Self::ArcCosts => "Pricing network, with reduced costs",
            Self::Extensions => "Labels so far",
            Self::Subproblems => "One subproblem for each type",
            Self::Choices => "The agent’s choices",
            Self::QValues => "Q-values of the open tactics",
            Self::Table => "Instance",
            Self::Training => "A Q-network learns",
        }
    }

    /// The class and meaning of each kind of mark.
    pub fn keys(self, state: &LessonState) -> Vec<(&'static str, &'static str)> {
        match self {
            Self::Solution => town::keys(state),
            Self::Network => network::keys(state),
            Self::Bounds => charts::keys(state),
            Self::Prices if state.recipe.smooths => vec![("fallback", "Mispricing: back to the true duals")],
            Self::Region => vec![("region", "Dual feasible"), ("dual", "Duals"), ("entering", "New column")],
            _ => Vec::new(),
        }
    }

    pub fn draw(self, state: &LessonState, size: Size) -> String {
        match self {
            Self::Solution => match &state.study.case {
                Case::Rolls(stock) => rolls::solution(state, stock, size),
                Case::Routes(town) => town::draw(state, town, size),
                Case::Duties(timetable) => timetable::draw(state, timetable, size),
            },
            Self::Master => matrix::draw(state),
            Self::Network => network::draw(state, size),
            Self::Labels => labels::draw(state),
            Self::Sum => sum::draw(state),
            Self::Bounds => charts::bounds(state, size),
            Self::Prices => charts::prices(state, size),
            Self::Region => region::draw(state, size),
            Self::Patterns => rolls::patterns(state, size),
            Self::Count => charts::count(state, size),
            Self::Tree => tree::draw(state, Solution::ArcBranch, size),
            Self::ColumnTree => tree::draw(state, Solution::ColumnBranch, size),
            Self::Prunings => prunings::draw(state, size),
            Self::Duel => duel::draw(state),
            Self::PairTree => tree::draw(state, Solution::PairBranch, size),
            Self::Columns => columns::draw(state),
            Self::Relaxations => relaxations::draw(state),
            Self::DualFunction => dual_function::draw(state, size),
            Self::ArcCosts => extensions::network(state, size),
            Self::Extensions => extensions::labels(state),
            Self::Subproblems => subproblems::draw(state),
            Self::Choices => choices::history(state),
            Self::QValues => choices::q_values(state),
            Self::Table | Self::Training => String::new(),
        }
    }
}
