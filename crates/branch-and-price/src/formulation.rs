//! What a model tells the engine.
//!
//! All subproblems number their nodes alike, and each uses those that it has arcs for. The master's rows
//! come in this order: all paths; the items; the paths of each subproblem, if there are several; the side rows.

use std::sync::Arc;

use base::{Cost, Load, Node, Path, TERMINAL, legs};
use labeling::{Graph, Labeling, Network, PackingSets};
use lp::Bounds;

/// A path of one subproblem.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Column {
    pub subproblem: usize,
    pub path: Path,
}

/// How often an item is to be served.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Demand {
    Once,
    /// A path may repeat such an item. Column generation and the integer master allow for that; cuts,
    /// dives and branching do not.
    AtLeast(usize),
}

/// A network with its resources, such as a type of vehicle at a depot.
#[derive(Clone)]
pub struct Subproblem {
    pub graph: Arc<dyn Graph>,
    pub labeling: Arc<dyn Labeling>,
    pub most_paths: Option<usize>,
}

impl Subproblem {
    pub fn new(graph: impl Graph + 'static, labeling: impl Labeling + 'static) -> Self {
        Self { graph: Arc::new(graph), labeling: Arc::new(labeling), most_paths: None }
    }
}

/// The arcs into one node, perhaps only those from one tail, or of one subproblem. The flow into the
/// terminal is the number of paths.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Flow {
    pub subproblem: Option<usize>,
    pub tail: Option<Node>,
    pub head: Node,
}

impl Flow {
    pub fn on_arc(tail: Node, head: Node) -> Self {
        Self { subproblem: None, tail: Some(tail), head }
    }

    pub fn paths_of(subproblem: usize) -> Self {
        Self { subproblem: Some(subproblem), tail: None, head: TERMINAL }
    }

    pub(crate) fn concerns(self, subproblem: usize) -> bool {
        self.subproblem.is_none_or(|own| own == subproblem)
    }

    pub(crate) fn has(self, subproblem: usize, (tail, head): (Node, Node)) -> bool {
        self.head == head && self.tail.is_none_or(|own| own == tail) && self.concerns(subproblem)
    }

    /// What a column adds to the flow.
    pub fn of(self, column: &Column) -> usize {
        legs(&column.path).filter(|&arc| self.has(column.subproblem, arc)).count()
    }
}

/// Limits on a weighted sum of flows, such as "at least 60% of the duties are straight".
#[derive(Clone, Debug)]
pub struct SideRow {
    pub terms: Vec<(Flow, i32)>,
    /// Whole numbers, of which at least one is finite.
    pub limits: Bounds,
}

impl SideRow {
    pub(crate) fn coefficient(&self, column: &Column) -> f64 {
        let of_arc = |arc| self.terms.iter().filter(move |(flow, _)| flow.has(column.subproblem, arc));
        legs(&column.path).flat_map(of_arc).map(|&(_, factor)| f64::from(factor)).sum()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Row {
    /// Items count from 1.
    Item(usize),
    Side(usize),
}

/// A variable that is never priced: one unit by which a row may miss its limit, at a cost.
#[derive(Clone, Copy, Debug)]
pub struct StaticColumn {
    pub row: Row,
    /// Whether it takes from the row, to repair an excess.
    pub is_surplus: bool,
    pub cost: Cost,
    /// No plan needs more units.
    pub most: usize,
}

impl StaticColumn {
    pub fn leaving_out(item: usize, cost: Cost) -> Self {
        Self { row: Row::Item(item), is_surplus: false, cost, most: 1 }
    }

    pub(crate) fn coefficient(&self) -> f64 {
        if self.is_surplus { -1.0 } else { 1.0 }
    }
}

/// A limit on the sum of the nodes' loads along each path, from which capacity cuts follow.
#[derive(Clone, Debug)]
pub struct Capacities {
    pub by_subproblem: Vec<Load>,
    pub loads: Vec<Load>,
}

/// Serve the items by paths and static columns of the least total cost. No cost is negative.
#[derive(Clone)]
pub struct Formulation {
    demands: Vec<Demand>,
    items: Vec<Option<usize>>,
    packing_sets: Arc<PackingSets>,
    pub subproblems: Vec<Subproblem>,
    pub side_rows: Vec<SideRow>,
    pub static_columns: Vec<StaticColumn>,
    /// Of all subproblems together.
    pub most_paths: Option<usize>,
    /// A proven lower limit on the number of paths in a plan.
    pub least_paths: usize,
    /// A number of items of which no two fit one path. Even the LP needs that many paths.
    pub conflicting_items: usize,
    /// A lower bound on a plan's cost that needs no LP.
    pub least_cost: Option<Cost>,
    pub capacities: Option<Capacities>,
    /// A proof may overlook a plan that is better by no more than this, since no user could tell.
    pub negligible: Cost,
    /// Where a plan serves as many items as it can, leaving one out costs a multiple of this, which is more than all other costs.
    pub shortfall_penalty: Option<Cost>,
    pub surcharges: Option<Surcharges>,
}

/// Set where much of a path's cost is on no arc.
#[derive(Clone, Debug)]
pub struct Surcharges {
    /// Each is a multiple of this.
    pub step: Cost,
    /// By item from 1, after an entry for none, about its share of a plan's cost.
    pub shares: Vec<f64>,
}

impl Formulation {
    /// Node `i` is item `i`, which is served once.
    pub fn partitioning(items: usize, subproblems: Vec<Subproblem>) -> Self {
        Self::new(vec![Demand::Once; items], (1..=items).map(Some).collect(), subproblems)
    }

    /// `items` names, for each node from 1, the item that a visit serves. An item may have several nodes,
    /// and a node no item. Every path must serve some item, and resources must rule out endless ones.
    pub fn new(demands: Vec<Demand>, items: Vec<Option<usize>>, subproblems: Vec<Subproblem>) -> Self {
        let items = [vec![None], items].concat();
        let sets: Vec<_> = items.iter().map(|item| item.filter(|item| demands[item - 1] == Demand::Once)).collect();
        Self {
            packing_sets: Arc::new(PackingSets::new(&sets)),
            demands,
            items,
            subproblems,
            side_rows: Vec::new(),
            static_columns: Vec::new(),
            most_paths: None,
            least_paths: 0,
            conflicting_items: 0,
            least_cost: None,
            capacities: None,
            negligible: Cost::ZERO,
            shortfall_penalty: None,
            surcharges: None,
        }
    }

    pub fn items(&self) -> usize {
        self.demands.len()
    }

    /// With the terminal.
    pub fn nodes(&self) -> usize {
        self.items.len()
    }

    pub fn item_of(&self, node: Node) -> Option<usize> {
        self.items[node]
    }

    pub fn packing_sets(&self) -> &Arc<PackingSets> {
        &self.packing_sets
    }

    pub fn is_covering(&self) -> bool {
        self.demands.iter().any(|&demand| demand != Demand::Once)
    }

    pub fn is_bidirectional(&self) -> bool {
        self.subproblems.iter().all(|subproblem| subproblem.labeling.is_bidirectional())
    }

    /// Whether some columns break a rule that the checker knows, or cost more by it than in the master.
    pub fn is_relaxation(&self) -> bool {
        self.subproblems.iter().any(|subproblem| subproblem.labeling.is_approximate())
    }

    /// For each item from 1, after an entry for none, the cost of leaving it out where that is allowed.
    pub fn penalties(&self) -> Vec<Option<Cost>> {
        let mut penalties = vec![None; self.items() + 1];
        for column in &self.static_columns {
            if let Row::Item(item) = column.row {
                penalties[item] = Some(column.cost);
            }
        }
        penalties
    }

    /// What pricing needs for the complete networks, before any label.
    pub fn network_bytes(&self) -> usize {
        let bytes = |it: &Subproblem| Network::bytes(&*it.graph, &self.packing_sets, it.labeling.is_bidirectional());
        self.subproblems.iter().map(bytes).fold(0, usize::saturating_add)
    }

    pub(crate) fn has_several_subproblems(&self) -> bool {
        self.subproblems.len() > 1
    }

    /// The row that counts the paths of a subproblem, or of all.
    pub(crate) fn paths_row(&self, subproblem: Option<usize>) -> usize {
        subproblem.filter(|_| self.has_several_subproblems()).map_or(0, |subproblem| 1 + self.items() + subproblem)
    }

    pub(crate) fn place(&self, row: Row) -> usize {
        match row {
            Row::Item(item) => item,
            Row::Side(side) => {
                1 + self.items() + side + if self.has_several_subproblems() { self.subproblems.len() } else { 0 }
            }
        }
    }

    /// Of a side row's terms; 1 for any other row.
    pub(crate) fn largest_factor(&self, row: usize) -> f64 {
        let side = row.checked_sub(self.place(Row::Side(0))).and_then(|side| self.side_rows.get(side));
        side.iter().flat_map(|side| &side.terms).map(|term| f64::from(term.1.abs())).fold(1.0, f64::max)
    }

    /// The number of rows before any cut.
    pub(crate) fn rows(&self) -> usize {
        self.place(Row::Side(self.side_rows.len()))
    }

    pub(crate) fn row_limits(&self) -> Vec<Bounds> {
        let items = self.demands.iter().map(|&demand| match demand {
            Demand::Once => (1.0, 1.0),
            Demand::AtLeast(times) => (times as f64, f64::INFINITY),
        });
        let visits: f64 = items.clone().map(|(least, _)| least).sum();
        let at_most = |most: Option<usize>| (f64::NEG_INFINITY, most.map_or(visits, |most| visits.min(most as f64)));
        let own: Vec<Bounds> = self.subproblems.iter().map(|subproblem| at_most(subproblem.most_paths)).collect();
        let all = (f64::NEG_INFINITY, at_most(self.most_paths).1.min(own.iter().map(|(_, most)| most).sum()));
        let own = own.into_iter().filter(|_| self.has_several_subproblems());
        [all].into_iter().chain(items).chain(own).chain(self.side_rows.iter().map(|row| row.limits)).collect()
    }

    /// A column's coefficients, in the order of the rows.
    pub(crate) fn entries(&self, column: &Column) -> Vec<(usize, f64)> {
        let mut served: Vec<usize> = column.path.iter().filter_map(|&node| self.items[node]).collect();
        served.sort_unstable();
        let items = served.chunk_by(|a, b| a == b).map(|same| (same[0], same.len() as f64));
        let own = self.has_several_subproblems().then(|| (self.paths_row(Some(column.subproblem)), 1.0));
        let sides =
            self.side_rows.iter().enumerate().map(|(side, row)| (self.place(Row::Side(side)), row.coefficient(column)));
        [(0, 1.0)].into_iter().chain(items).chain(own).chain(sides.filter(|&(_, value)| value != 0.0)).collect()
    }

    /// Whether two paths of a subproblem that serve the same items have the same coefficients.
    pub(crate) fn rows_depend_on_items_alone(&self) -> bool {
        let mut flows = self.side_rows.iter().flat_map(|row| &row.terms).map(|(flow, _)| flow);
        flows.all(|flow| {
            flow.tail.is_none() && (flow.head == TERMINAL || self.packing_sets.members(flow.head).len() == 1)
        })
    }
}
