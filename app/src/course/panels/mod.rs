//! The course's pictures and tables, as markup made from a [`Board`].

mod charts;
mod duel;
mod labels;
mod marks;
mod matrix;
mod network;
mod plane;
mod prunings;
mod region;
mod rolls;
mod sum;
mod timetable;
mod town;
mod tree;

use solver_core::internal::{Case, Picker};

use super::board::{Board, Solution};
use crate::pictures::Size;
pub use town::projection;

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
    /// These two are components, not markup.
    Table,
    Training,
}

const NAMES: [(&str, Panel); 16] = [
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

    pub fn title(self, board: &Board) -> &'static str {
        match self {
            Self::Solution if board.branch().is_some() => "Solution at the chosen node",
            Self::Solution if board.gaze.solution == Solution::Plan => "Plan of the integer master",
            Self::Solution => match board.study.case {
                Case::Rolls(_) => "Rolls",
                Case::Routes(_) => "Map",
                Case::Duties(_) => "Timetable",
            },
            Self::Master => "Master",
            Self::Network => "Pricing network",
            Self::Labels => "Labels",
            Self::Sum => "Reduced cost",
            Self::Bounds => "Value and bound",
            Self::Prices => "Prices by iteration",
            Self::Region => "Dual region",
            Self::Patterns => "Every full pattern",
            Self::Count => "Full patterns, by number of widths",
            Self::Tree => "Branching on arcs",
            Self::ColumnTree => "Branching on columns",
            Self::Prunings => "Five prunings of one network",
            Self::Duel if board.recipe.picker == Picker::Student => "You against the Q-network",
            Self::Duel => "The Q-network’s picks",
            Self::Table => "Instance",
            Self::Training => "A Q-network learns",
        }
    }

    /// The class and meaning of each kind of mark.
    pub fn keys(self, board: &Board) -> Vec<(&'static str, &'static str)> {
        match self {
            Self::Solution => town::keys(board),
            Self::Network => network::keys(board),
            Self::Bounds => charts::keys(board),
            Self::Region => vec![("region", "Allowed prices"), ("dual", "Duals"), ("entering", "New column")],
            _ => Vec::new(),
        }
    }

    pub fn draw(self, board: &Board, size: Size) -> String {
        match self {
            Self::Solution => match &board.study.case {
                Case::Rolls(stock) => rolls::solution(board, stock, size),
                Case::Routes(town) => town::draw(board, town, size),
                Case::Duties(timetable) => timetable::draw(board, timetable, size),
            },
            Self::Master => matrix::draw(board),
            Self::Network => network::draw(board, size),
            Self::Labels => labels::draw(board),
            Self::Sum => sum::draw(board),
            Self::Bounds => charts::bounds(board, size),
            Self::Prices => charts::prices(board, size),
            Self::Region => region::draw(board, size),
            Self::Patterns => rolls::patterns(board, size),
            Self::Count => charts::count(board, size),
            Self::Tree => tree::draw(board, false, size),
            Self::ColumnTree => tree::draw(board, true, size),
            Self::Prunings => prunings::draw(board, size),
            Self::Duel => duel::draw(board),
            Self::Table | Self::Training => String::new(),
        }
    }
}
