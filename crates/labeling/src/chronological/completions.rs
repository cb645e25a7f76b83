//! For each node, layer and step of the work so far, the least reduced cost of finishing a relaxed path.
//!
//! Steps lie on one grid of origins. An arc that is all work thus rounds nothing, and only shifts a row.

use base::{Node, TERMINAL, WorkBudget};

use super::{Chronological, RelaxedState};
use crate::labeling::Effort;
use crate::links::Links;

/// A step of the table lasts 2^shift seconds. The smallest shift in this range is used that keeps the table within its
/// limits on cells and on work.
const SHIFTS: std::ops::RangeInclusive<u32> = 8..=11;
/// The limit on the table's work, for each pricing effort.
const WORK_BY_EFFORT: [usize; 3] = [2_000_000, 8_000_000, 1_500_000_000];
/// Nor does it get finer once it would have more cells than this.
const MOST_CELLS: usize = 40_000_000;
/// The work of closing a relaxed path, and of looking at a link's layer, in that of one cell.
const CLOSING: usize = 12;
const LOOKING: usize = 16;
const UNREACHED: usize = usize::MAX;

pub struct Completions {
    values: Vec<f32>,
    /// By node, where its rows begin.
    offsets: Vec<usize>,
    /// By node, its least value.
    floors: Vec<f32>,
    cells: usize,
    shift: u32,
    /// What rounding to 32 bits can have added.
    margin: f32,
}

impl Completions {
    pub async fn new<R: Chronological>(
        rules: &R,
        links: &Links,
        cost_weight: f64,
        effort: Effort,
        budget: &WorkBudget,
    ) -> Self {
        let (nodes, layers) = (rules.order().len() + 1, rules.layers());
        let reached = reached_nodes(rules.order(), links);
        let cells_at = |shift: u32| (rules.most_work() >> shift) as usize + 2;
        let rows = layers * CLOSING * reached.len() + open_layers(rules, links, &reached);
        let shift = SHIFTS
            .filter(|&it| reached.len() * layers * cells_at(it) <= MOST_CELLS)
            .find(|&it| rows * cells_at(it) <= WORK_BY_EFFORT[effort as usize])
            .unwrap_or(*SHIFTS.end());
        let (cells, size) = (cells_at(shift), layers * cells_at(shift));
        let mut this = Self {
            values: Vec::with_capacity(reached.len() * size),
            offsets: vec![UNREACHED; nodes],
            floors: vec![f32::INFINITY; nodes],
            cells,
            shift,
            margin: 0.0,
        };
        // By node, the most that the sizes of its completion's terms add up to, and the most terms.
        let (mut own, mut extents) = (vec![0.0; size], vec![(0.0_f32, 0_u32); nodes]);
        for &node in reached.iter().rev() {
            let (step, mut work, mut extent) = (rules.time(node) >> shift, size / 4, (0.0_f32, 0));
            own.fill(f32::INFINITY);
            for link in links.from(node) {
                let (next, cost) = (link.to as Node, link.cost as f32);
                let mut onward = extents[next];
                if next == TERMINAL {
                    onward.0 = this.close(rules, node, (link.cost, cost_weight), &mut own);
                    work += CLOSING * size / 3;
                } else if this.floors[next] < f32::INFINITY {
                    let (connection, steps) = (rules.connection(node, next), (rules.time(next) >> shift) - step);
                    for (layer, row) in own.chunks_exact_mut(cells).enumerate() {
                        let Some((layer, unpaid)) = rules.follow(layer, &connection) else { continue };
                        let onward = &this.values[this.offsets[next] + layer * cells..][..cells];
                        work += lower(row, onward, steps - ((unpaid + (1 << shift) - 1) >> shift), cost);
                    }
                    work += 8 + layers;
                }
                extent = (extent.0.max(cost.abs() + onward.0), extent.1.max(onward.1 + 1));
            }
            (extents[node], this.offsets[node]) = (extent, this.values.len());
            this.floors[node] = own.iter().step_by(cells).copied().fold(f32::INFINITY, f32::min);
            this.margin = this.margin.max(f32::EPSILON * (extent.1 + 4) as f32 * extent.0);
            this.values.extend(&own);
            budget.spend(work).await;
        }
        this
    }

    /// Fills the rows with the cost of ending there, and returns the largest surcharge.
    fn close<R: Chronological>(&self, rules: &R, node: Node, (cost, weight): (f64, f64), rows: &mut [f32]) -> f32 {
        let (step, mut largest) = (1 << self.shift, 0.0);
        let least_work = rules.time(node).rem_euclid(step) + 1 - step;
        for (layer, row) in rows.chunks_exact_mut(self.cells).enumerate() {
            for (value, steps) in row.iter_mut().zip(0..) {
                let Some(surcharge) = rules.close_relaxed(layer, node, (least_work + steps * step).max(0)) else {
                    break;
                };
                largest = surcharge.0 as f64 * weight;
                *value = value.min((cost + largest) as f32);
            }
        }
        largest as f32
    }

    /// `time` is that of the node.
    #[inline]
    pub fn least(&self, node: Node, time: i32, relaxed: RelaxedState) -> f32 {
        match ((time >> self.shift) - (relaxed.origin >> self.shift)).max(0) as usize {
            cell if cell < self.cells => {
                self.values[self.offsets[node] + relaxed.layer * self.cells + cell] - self.margin
            }
            _ => f32::INFINITY,
        }
    }

    /// No relaxed path at the node is completed for less.
    #[inline]
    pub fn floor(&self, node: Node) -> f32 {
        self.floors[node] - self.margin
    }

    pub fn least_by_first_node<'a, R: Chronological>(
        &'a self,
        rules: &'a R,
        links: &'a Links,
    ) -> impl Iterator<Item = f64> + 'a {
        links.from(TERMINAL).iter().filter_map(|link| {
            let node = link.to as Node;
            Some(link.cost + f64::from(self.least(node, rules.time(node), rules.relax(&rules.begin(node)?, node))))
        })
    }
}

/// Lowers each cell of `row` to `cost` plus the cell of `onward` that lies `steps` further, which is -1 at the least. Returns the work.
#[inline]
fn lower(row: &mut [f32], onward: &[f32], steps: i32, cost: f32) -> usize {
    let Some(&first) = onward.get(steps.max(0) as usize).filter(|&&first| first < f32::INFINITY) else { return 2 };
    row[0] = if cost + first < row[0] { cost + first } else { row[0] };
    let (row, onward) = if steps < 0 { (&mut row[1..], onward) } else { (row, &onward[steps as usize..]) };
    for (value, onward) in row.iter_mut().zip(onward) {
        // Unlike `f32::min`, this is one instruction.
        *value = if cost + onward < *value { cost + onward } else { *value };
    }
    6 + onward.len() / 4
}

fn reached_nodes(order: &[Node], links: &Links) -> Vec<Node> {
    let mut is_reached = vec![false; order.len() + 1];
    is_reached[TERMINAL] = true;
    for &node in [TERMINAL].iter().chain(order) {
        if is_reached[node] {
            links.from(node).iter().for_each(|link| is_reached[link.to as Node] = true);
        }
    }
    order.iter().copied().filter(|&node| is_reached[node]).collect()
}

/// An estimate of the layers that can follow each link, added up over all.
fn open_layers<R: Chronological>(rules: &R, links: &Links, reached: &[Node]) -> usize {
    let sampled = reached
        .iter()
        .step_by(LOOKING)
        .flat_map(|&node| links.from(node).iter().map(move |link| (node, link.to as Node)));
    let connections = sampled.filter(|arc| arc.1 != TERMINAL).map(|(tail, head)| rules.connection(tail, head));
    LOOKING
        * connections.map(|it| (0..rules.layers()).filter_map(|layer| rules.follow(layer, &it)).count()).sum::<usize>()
}
