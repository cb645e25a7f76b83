//! Listing every elementary path below a reduced cost.
//!
//! Of two paths over the same items only the cheaper can be in a best plan, so partial paths are
//! compared only when they hold the same items and end at the same one, and then by true cost.

use rustc_hash::FxHashMap;

use crate::completion::Opposite;
use crate::label::{Extender, Label, LabelId};
use crate::network::Network;
use crate::pool::Pool;
use crate::resource::LabelOrder;
use base::Cost;
use base::WorkBudget;
use base::{Node, TERMINAL};

/// Smaller layers say too little about the next ones.
const FORECAST_FROM: usize = 2_000;
/// A forecast takes each layer's growth to be at most this share of the last one's. It errs toward going on.
const LEAST_SLOWING: f64 = 0.7;

struct Partial<S> {
    label: Label<S>,
    cost: Cost,
    /// The exclusive or of its packing sets' random signatures.
    items: u128,
    last_step: Step,
    /// The previous partial path with the same items and end.
    rival: Option<u32>,
    dominated: bool,
}

/// An arc, and the step before it.
#[derive(Clone, Copy)]
struct Step {
    arc: u32,
    previous: Option<u32>,
}

fn arcs_backward(steps: &[Step], last: Option<u32>) -> impl Iterator<Item = u32> + '_ {
    std::iter::successors(last, |&at| steps[at as usize].previous).map(|at| steps[at as usize].arc)
}

/// How many partial paths there may be in all and of one length, and how many whole ones.
#[derive(Clone, Copy)]
pub struct Room {
    partial: usize,
    layer: usize,
    whole: usize,
}

impl Room {
    /// Limits that fit in the memory of `labels` labels. Only the latest layers keep their labels. Earlier layers keep
    /// one [`Step`] for each.
    pub fn new(partial: usize, labels: usize) -> Self {
        Self { partial: partial.min(6 * labels), layer: labels / 3, whole: labels / 2 }
    }
}

/// `None` if there is no room.
pub async fn enumerate<R: LabelOrder>(
    extender: &Extender<'_, R>,
    network: &Network,
    ends: &Opposite<'_, R>,
    (gap, room): (f64, Room),
    budget: &WorkBudget,
) -> Option<Pool> {
    let (resources, sets, mut random) = (extender.resources, extender.sets, fastrand::Rng::with_seed(0));
    let signatures: Vec<u128> =
        (0..network.nodes()).map(|node| if sets.is_packed(node) { random.u128(..) } else { 0 }).collect();
    let mut steps: Vec<Step> = Vec::new();
    let mut finished: FxHashMap<u128, (Cost, Step)> = FxHashMap::default();
    let mut visited_by = vec![None; network.nodes()];
    let mut layer = vec![(extender.origin(extender.direction), Cost::ZERO, 0, None)];
    let mut earlier_growth = f64::INFINITY;
    while !layer.is_empty() {
        let mut next: Vec<Partial<R::State>> = Vec::new();
        let mut newest: FxHashMap<(u32, u128), u32> = FxHashMap::default();
        for &(ref label, cost, items, step) in &layer {
            arcs_backward(&steps, step)
                .for_each(|arc| visited_by[sets.leader(network.arcs()[arc as usize].head())] = step);
            let mut work = 100;
            for link in extender.links.from(label.node as Node) {
                let node = link.to as Node;
                work += 6;
                let fresh = step.is_none() || visited_by[sets.leader(node)] != step || !sets.is_packed(node);
                let Some(state) = extender.reach(label, link).filter(|_| fresh) else { continue };
                if label.cost + link.cost + ends.cheapest(node, &state) >= gap {
                    continue;
                }
                let label = extender.child(label, LabelId::default(), link, state);
                if !ends.any_partner(&label, gap, &mut work, |_, _| true) {
                    continue;
                }
                work += 150;
                let cost = cost + network.arcs()[link.arc as usize].cost;
                let last_step = Step { arc: link.arc, previous: step };
                if node == TERMINAL {
                    let best = finished.entry(items).or_insert((cost, last_step));
                    if cost < best.0 {
                        *best = (cost, last_step);
                    }
                    continue;
                }
                let items = items ^ signatures[sets.leader(node)];
                let rival = newest.get(&(link.to, items)).copied();
                let partial = Partial { label, cost, items, last_step, rival, dominated: false };
                if survives(resources, &partial, &mut next) {
                    newest.insert((link.to, items), next.len() as u32);
                    next.push(partial);
                }
            }
            if steps.len() + next.len() > room.partial || next.len() > room.layer || finished.len() > room.whole {
                return None;
            }
            budget.spend(work).await;
        }
        // Layers grow and shrink much like a bell, so one that still grows has most of the work before it.
        let growth = next.len() as f64 / layer.len() as f64;
        if layer.len() > FORECAST_FROM
            && growth > 1.0
            && forecast(next.len(), growth, earlier_growth) + steps.len() as f64 > room.partial as f64
        {
            return None;
        }
        earlier_growth = growth;
        layer.clear();
        for partial in next.into_iter().filter(|partial| !partial.dominated) {
            layer.push((partial.label, partial.cost, partial.items, Some(steps.len() as u32)));
            steps.push(partial.last_step);
        }
    }
    // The map's own order differs between 32 and 64 bits.
    let mut finished: Vec<(u128, (Cost, Step))> = finished.into_iter().collect();
    finished.sort_unstable_by_key(|&(items, _)| items);
    let paths = finished.into_iter().map(|(_, (_, last))| {
        let mut arcs: Vec<u32> = [last.arc].into_iter().chain(arcs_backward(&steps, last.previous)).collect();
        arcs.reverse();
        arcs
    });
    Some(Pool::new(paths))
}

/// The partial paths of a layer of `size` and all after it, if the growth from one to the next keeps slowing as it has.
fn forecast(size: usize, mut growth: f64, earlier_growth: f64) -> f64 {
    let (slowing, mut size, mut sum) = ((growth / earlier_growth).min(LEAST_SLOWING), size as f64, 0.0);
    while size >= 1.0 {
        sum += size;
        growth *= slowing;
        size *= growth;
    }
    sum
}

/// Compares a new partial path with its rivals, and marks those that it dominates.
fn survives<R: LabelOrder>(resources: &R, new: &Partial<R::State>, others: &mut [Partial<R::State>]) -> bool {
    let beats = |a: &Partial<R::State>, b: &Partial<R::State>| {
        a.cost <= b.cost && resources.dominates(&a.label.state, &b.label.state)
    };
    let mut rival = new.rival;
    while let Some(at) = rival {
        let other = &mut others[at as usize];
        if beats(other, new) {
            return false;
        }
        other.dominated |= beats(new, other);
        rival = other.rival;
    }
    true
}
