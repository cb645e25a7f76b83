//! The features of each item, from a first plan. Costs count in units of the mean estimated dual.

use base::{Node, TERMINAL, WorkBudget};
use labeling::Network;
use ordered_float::OrderedFloat;

use crate::formulation::Column;
use crate::generation::{ColumnGeneration, dual_estimate};

/// What a model tells of an item beside its arcs, each from about 0 to 1. The first two are its shares of what one path can hold.
pub const TRAITS: usize = 8;
pub type Traits = [f32; TRAITS];

const OWN: usize = 18 + TRAITS;
/// An item's own features, the means of the first few over its neighbours and over all items, and the size.
const POOLED: usize = 8;
pub const ITEM_FEATURES: usize = OWN + 2 * POOLED + 1;
pub const ITEM_OUTPUTS: usize = 2;
const LARGEST_OUTPUT: f64 = 30.0;
/// A wider box holds nothing, and its costs would strain the simplex.
const LARGEST_ERROR: f64 = 100.0;
const NEIGHBOURS: usize = 6;
/// An insertion tries this many of the cheapest positions for which the item has arcs.
const TRIED_PLACES: usize = 10;
/// What counts for a cost where there is none.
const FAR: f64 = 4.0;

/// By node.
#[derive(Clone, Debug)]
pub struct PredictedDuals {
    pub values: Vec<f64>,
    pub errors: Vec<f64>,
}

pub struct ItemFeatures {
    /// By node, the dual that the plan suggests.
    pub estimates: Vec<f64>,
    pub unit: f64,
    /// For each item, back to back.
    pub inputs: Vec<f32>,
    pub(super) traits: Vec<Traits>,
    /// By node, its path in the plan, and the next node there.
    pub(super) homes: Vec<Option<(usize, Node)>>,
    /// The subproblem with the most arcs.
    pub(super) subproblem: usize,
}

/// For each node, its arcs out and its arcs in with the least keys, each after its key.
pub(super) fn nearest(network: &Network, count: usize, key: impl Fn(usize) -> f64) -> Vec<[Vec<(f64, usize)>; 2]> {
    let mut sides: Vec<[Vec<(f64, usize)>; 2]> = vec![Default::default(); network.nodes()];
    for (k, arc) in network.arcs().iter().enumerate().filter(|(_, arc)| arc.is_inner()) {
        let key = key(k);
        for (side, node) in [arc.tail(), arc.head()].into_iter().enumerate() {
            let kept = &mut sides[node][side];
            if kept.len() < count || key < kept[count - 1].0 {
                kept.insert(kept.partition_point(|other| other.0 <= key), (key, k));
                kept.truncate(count);
            }
        }
    }
    sides
}

/// It keeps large values within a few units.
pub(super) fn squashed(value: f64) -> f32 {
    (value / (1.0 + value.abs() / FAR)) as f32
}

fn mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    (count > 0.0).then(|| sum / count)
}

impl ItemFeatures {
    /// `traits` go by node, and each node must be an item. `None` where the plan suggests no duals.
    pub async fn of(
        generation: &ColumnGeneration,
        plan: &[Column],
        traits: Vec<Traits>,
        budget: &WorkBudget,
    ) -> Option<Self> {
        let (formulation, scale) = (generation.formulation(), generation.master.scale);
        let (items, pricing) = (formulation.items(), &generation.pricing);
        let mut estimates = dual_estimate::from_plan(formulation, plan, scale)[..=items].to_vec();
        // Where the number of paths has a floor, that row bears their fixed cost.
        if let Some((first, last)) = pricing[0].network.cheapest_ends().filter(|_| formulation.conflicting_items > 0) {
            let fixed = scale.units(first + last);
            estimates[TERMINAL] = fixed;
            plan.iter().for_each(|it| it.path.iter().for_each(|&node| estimates[node] -= fixed / it.path.len() as f64));
        }
        let unit = mean(estimates[1..].iter().copied()).filter(|&unit| unit > 1e-6 && !plan.is_empty() && items > 1)?;
        let subproblem = (0..pricing.len()).max_by_key(|&it| pricing[it].network.arcs().len())?;
        let mut homes = vec![None; items + 1];
        for (at, column) in plan.iter().enumerate() {
            base::legs(&column.path).skip(1).for_each(|(node, next)| homes[node] = Some((at, next)));
        }
        let mut this = Self { estimates, unit, inputs: Vec::new(), traits, homes, subproblem };

        let network = &pricing[subproblem].network;
        let cost = |k: usize| scale.units(network.arcs()[k].cost) / unit;
        let cheapest = nearest(network, NEIGHBOURS, cost);
        let mut degrees = vec![[0.0; 2]; items + 1];
        for arc in network.arcs() {
            degrees[arc.tail()][0] += 1.0 / items as f64;
            degrees[arc.head()][1] += 1.0 / items as f64;
        }
        budget.spend(8 * network.arcs().len()).await;
        let mut own: Vec<Vec<f32>> = vec![Vec::new()];
        for item in 1..=items {
            let reach =
                |side: usize, count: usize| mean(cheapest[item][side].iter().take(count).map(|it| it.0)).unwrap_or(FAR);
            let of_arcs = [
                reach(0, 1),
                reach(1, 1),
                reach(0, NEIGHBOURS),
                reach(1, NEIGHBOURS),
                degrees[item][0],
                degrees[item][1],
            ];
            let values = this.in_plan(generation, plan, item).into_iter().chain(of_arcs);
            own.push(values.map(squashed).chain(this.traits[item]).collect());
            budget.spend(25 * items + 400 * TRIED_PLACES).await;
        }
        let pooled = |nodes: &[Node]| {
            (0..POOLED)
                .map(|at| mean(nodes.iter().map(|&node| own[node][at].into())).unwrap_or(0.0) as f32)
                .collect::<Vec<_>>()
        };
        let overall = pooled(&(1..=items).collect::<Vec<_>>());
        for item in 1..=items {
            let [heads, tails] = cheapest[item].each_ref().map(|side| side.iter().map(|it| network.arcs()[it.1]));
            let neighbours: Vec<Node> = heads.map(|arc| arc.head()).chain(tails.map(|arc| arc.tail())).collect();
            this.inputs
                .extend([&own[item][..], &pooled(&neighbours), &overall, &[squashed(items as f64 / 100.0)]].concat());
        }
        Some(this)
    }

    fn in_plan(&self, generation: &ColumnGeneration, plan: &[Column], item: Node) -> [f64; 12] {
        let (subproblems, scale) = (&generation.formulation().subproblems, generation.master.scale);
        let arc = |subproblem: usize, tail: Node, head: Node| {
            subproblems[subproblem].graph.arc_cost(tail, head).map(|cost| scale.units(cost) / self.unit)
        };
        let cost =
            |column: &Column| Some((scale.units(generation.cost_of(column)?) - self.estimates[TERMINAL]) / self.unit);
        let home = self.homes[item].map(|home| home.0);
        let mut places: Vec<(f64, usize, usize)> = Vec::new();
        for (at, Column { subproblem, path }) in plan.iter().enumerate().filter(|it| Some(it.0) != home) {
            let detour = |(tail, head)| {
                Some(arc(*subproblem, tail, item)? + arc(*subproblem, item, head)? - arc(*subproblem, tail, head)?)
            };
            places.extend(base::legs(path).enumerate().filter_map(|(place, leg)| Some((detour(leg)?, at, place))));
        }
        places.sort_by_cached_key(|place| OrderedFloat(place.0));
        let is_feasible = |&&(_, at, place): &&(f64, usize, usize)| {
            let mut longer = plan[at].clone();
            longer.path.insert(place, item);
            cost(&longer).is_some()
        };
        let insertion = places.iter().take(TRIED_PLACES).find(is_feasible).map(|place| place.0);
        let alone = cost(&Column { subproblem: self.subproblem, path: vec![item] }).unwrap_or(FAR);
        let own = home.map_or(Column { subproblem: self.subproblem, path: vec![item] }, |home| plan[home].clone());
        let rest = Column { path: own.path.iter().copied().filter(|&node| node != item).collect(), ..own };
        let (whole, length) = (cost(&own).unwrap_or(alone), own.path.len() as f64);
        let saving = if rest.path.is_empty() { whole } else { cost(&rest).map_or(0.0, |rest| whole - rest) };
        let fill = |kind: usize| own.path.iter().map(|&node| f64::from(self.traits[node][kind])).sum::<f64>();
        let share = |kind: usize| whole * f64::from(self.traits[item][kind]) / fill(kind).max(1e-6);
        [
            self.estimates[item] / self.unit,
            saving,
            insertion.unwrap_or(alone).min(alone),
            f64::from(insertion.is_some()),
            fill(0),
            fill(1),
            10.0 / length,
            places.first().map_or(FAR, |place| place.0),
            alone / length,
            whole / length,
            share(0),
            share(1),
        ]
    }

    /// A model gives two numbers for each item: the correction of its estimate, and the logarithm of the error to expect.
    pub fn duals(&self, outputs: &[f32]) -> PredictedDuals {
        let plain =
            |value: f32| if value.is_nan() { 0.0 } else { f64::from(value).clamp(-LARGEST_OUTPUT, LARGEST_OUTPUT) };
        let of_items = self.estimates[1..].iter().zip(outputs.chunks(ITEM_OUTPUTS));
        let of_items = of_items.map(|(estimate, pair)| {
            (estimate + self.unit * plain(pair[0]), self.unit * plain(pair[1]).exp().min(LARGEST_ERROR))
        });
        let (values, errors) = [(self.estimates[TERMINAL], 0.0)].into_iter().chain(of_items).unzip();
        PredictedDuals { values, errors }
    }

    /// What a model would have to say for these duals, by node.
    pub fn corrections(&self, duals: &[f64]) -> Vec<f32> {
        self.estimates
            .iter()
            .zip(duals)
            .skip(1)
            .map(|(estimate, dual)| ((dual - estimate) / self.unit) as f32)
            .collect()
    }
}
