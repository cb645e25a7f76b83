//! Labeling with dominance, in one direction.
//!
//! Labels wait in buckets of the main resource. Within a bucket each node's labels are settled
//! cheapest first, so a settled label is seldom dominated later and is never removed.

use crate::ceilings::Ceilings;
use crate::completion::CompletionBounds;
use crate::label::{Extender, Label, LabelId};
use crate::label_store::{LabelStore, Probe};
use crate::resource::{Direction, LabelOrder, Relaxation};
use base::WorkBudget;
use base::{Node, Path, TERMINAL};

/// Enough that few labels of one node share a bucket, and few enough to clear the tables for each call.
pub const BUCKETS: usize = 128;
/// Work is reported in batches of this size, which keeps the budget out of the inner loops.
pub const WORK_BETWEEN_LOOKS: usize = 100_000;
/// Costs this close count as equal in dominance.
const TIE: f64 = 1e-9;

/// How hard labeling tries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// Few labels, dominance on cost and the relaxed state alone.
    Narrow,
    /// More labels, and dominance that heeds memory and cuts.
    Wide,
    Exact,
}

/// Why labeling gave up.
#[derive(Debug)]
pub enum Abort {
    OutOfMemory,
    /// This partial path has more visits than any path can have.
    Cycling(Path),
}

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub effort: Effort,
    /// The labels that are kept for each node and bucket; zero for all.
    pub beam: usize,
    /// Two to the power of this many buckets share one beam.
    pub coarseness: u32,
    /// Bars every second visit, which dominance does not know of: for heuristic labeling only.
    pub elementary: bool,
    /// What dominance overlooks though labels keep it: for heuristic labeling only.
    pub overlooked: Relaxation,
    /// Labels with more of the main resource are not kept.
    pub consumed: i64,
    /// Only paths cheaper than this matter.
    pub ceiling: f64,
    pub labels: usize,
    /// No path has more nodes.
    pub visits: usize,
}

/// The labels that were settled.
pub struct Labels<S> {
    pub stores: Vec<LabelStore<S>>,
    pub count: usize,
    buckets_a_tick: f64,
}

impl<S> Labels<S> {
    /// The empty path alone.
    pub fn origin<R: LabelOrder<State = S>>(extender: &Extender<R>, direction: Direction) -> Self {
        let (resources, origin) = (extender.resources, extender.origin(direction));
        let mut stores: Vec<_> = (0..extender.sets.nodes()).map(|_| LabelStore::new()).collect();
        let keys = resources.keys(&origin.state);
        stores[TERMINAL].push(origin, keys);
        Self { stores, count: 1, buckets_a_tick: BUCKETS as f64 / (resources.horizon() + 1) as f64 }
    }

    #[inline]
    pub fn bucket(&self, consumed: i64) -> usize {
        ((consumed as f64 * self.buckets_a_tick) as i32 as usize).min(BUCKETS - 1)
    }

    pub fn get(&self, id: LabelId) -> &Label<S> {
        &self.stores[id.node as usize].labels[id.place as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = (LabelId, &Label<S>)> {
        let labels = self.stores.iter().flat_map(|store| store.labels.iter().enumerate());
        labels.map(|(place, label)| (LabelId { node: label.node, place: place as u32 }, label))
    }

    /// The nodes from a label back to its origin.
    pub fn trail(&self, id: LabelId) -> impl Iterator<Item = Node> + '_ {
        let ids = std::iter::successors(Some(id), |&id| Some(self.get(id).parent));
        ids.map(|id| id.node as Node).take_while(|&node| node != TERMINAL)
    }
}

struct Waiting<S> {
    label: Label<S>,
    rank: f32,
    /// It is not dominated by this many labels of its store.
    compared: u32,
}

impl<S> Waiting<S> {
    /// By node, then by rank. Flipping these bits makes floats order as integers.
    fn sort_key(&self) -> u64 {
        let bits = self.rank.to_bits();
        u64::from(self.label.node) << 32 | u64::from(bits ^ ((bits as i32 >> 31) as u32 | 1 << 31))
    }
}

struct Labeling<'a, R: LabelOrder, G> {
    extender: &'a Extender<'a, R>,
    bounds: &'a G,
    limits: Limits,
    labels: Labels<R::State>,
    buckets: Vec<Vec<Waiting<R::State>>>,
    waiting: usize,
    /// By node, a copy of each label that has ever waited, where new ones are compared with those.
    admitted: Vec<LabelStore<R::State>>,
    ceilings: Ceilings,
    beam: usize,
    /// For each node and bucket, the best `beam` ranks seen, in order.
    ranks: Vec<f32>,
    /// The label whose path each packing set was last found on.
    visited_by: Vec<LabelId>,
    /// Scratch space for the places of the links that pass the ceilings.
    promising: Vec<u32>,
    work: usize,
}

pub async fn label<R: LabelOrder>(
    extender: &Extender<'_, R>,
    bounds: &impl CompletionBounds<R::State>,
    limits: Limits,
    budget: &WorkBudget,
) -> Result<Labels<R::State>, Abort> {
    let (nodes, beam) = (extender.sets.nodes(), limits.beam);
    let mut run = Labeling {
        extender,
        bounds,
        limits,
        labels: Labels::origin(extender, extender.direction),
        buckets: (0..BUCKETS).map(|_| Vec::new()).collect(),
        waiting: 0,
        admitted: (0..nodes).filter(|_| R::COMPARES_WAITING && beam == 0).map(|_| LabelStore::new()).collect(),
        ceilings: Ceilings::new(nodes),
        beam,
        ranks: vec![f32::INFINITY; (nodes * BUCKETS * beam) >> limits.coarseness],
        visited_by: vec![LabelId { node: 0, place: u32::MAX }; nodes],
        promising: vec![0; nodes],
        work: 0,
    };
    run.extend(LabelId::default());
    for bucket in 0..BUCKETS {
        while !run.buckets[bucket].is_empty() {
            let batch = std::mem::take(&mut run.buckets[bucket]);
            let in_beam = batch.iter().zip(0u32..).filter(|(waiting, _)| run.is_in_beam(waiting, bucket));
            let mut order: Vec<(i64, u32)> = in_beam.map(|(waiting, at)| (waiting.sort_key() as i64, at)).collect();
            order.sort_unstable();
            for (_, at) in order {
                run.settle(&batch[at as usize])?;
                if run.work > WORK_BETWEEN_LOOKS {
                    budget.spend(std::mem::take(&mut run.work)).await;
                }
            }
            run.waiting -= if run.admitted.is_empty() { batch.len() } else { 0 };
        }
        run.ceilings.finish_bucket();
    }
    budget.spend(run.work + run.ranks.len() / 4).await;
    Ok(run.labels)
}

impl<R: LabelOrder, G: CompletionBounds<R::State>> Labeling<'_, R, G> {
    fn is_in_beam(&self, waiting: &Waiting<R::State>, bucket: usize) -> bool {
        self.beam == 0 || waiting.rank <= self.ranks[self.slot(waiting.label.node as Node, bucket).end - 1]
    }

    fn settle(&mut self, waiting: &Waiting<R::State>) -> Result<(), Abort> {
        let (label, node) = (&waiting.label, waiting.label.node as Node);
        self.work += 150;
        if self.is_dominated(label, waiting.compared as usize)
            || !self.bounds.confirms(label, self.limits.ceiling, &mut self.work)
        {
            return Ok(());
        }
        let id = LabelId { node: label.node, place: self.labels.stores[node].labels.len() as u32 };
        let keys = self.extender.resources.keys(&self.compared_state(label));
        self.labels.stores[node].push(*label, keys);
        self.labels.count += 1;
        if let Some((share, cost)) = self.ceiling_from(label) {
            self.ceilings.note_settled(node, share, cost);
        }
        if label.length as usize > self.limits.visits {
            return Err(Abort::Cycling(self.labels.trail(id).collect()));
        }
        if self.labels.count + self.waiting > self.limits.labels {
            return Err(Abort::OutOfMemory);
        }
        self.extend(id);
        Ok(())
    }

    fn extend(&mut self, id: LabelId) {
        let (extender, label) = (self.extender, *self.labels.get(id));
        let elementary = self.limits.elementary;
        if elementary {
            let packed = self.labels.trail(id).filter(|&node| extender.sets.is_packed(node));
            packed.for_each(|node| self.visited_by[extender.sets.leader(node)] = id);
        }
        let links = extender.links.from(id.node as Node);
        let ceilings =
            self.ceilings.settled(extender.resources.secondary_share(&self.compared_state(&label)).unwrap_or(0.0));
        self.work += 40 + 2 * links.len();
        // Without a branch: this test is made most often, and its outcome is hard to predict.
        let mut count = 0;
        for (at, link) in links.iter().enumerate() {
            self.promising[count] = at as u32;
            count += usize::from(label.cost + link.cost < ceilings[link.to as Node]);
        }
        self.work += R::EXTENSION_WORK * count;
        for k in 0..count {
            let link = &links[self.promising[k] as usize];
            let node = link.to as Node;
            if node == TERMINAL || (elementary && self.visited_by[extender.sets.leader(node)] == id) {
                continue;
            }
            let Some(state) = extender.reach(&label, link) else { continue };
            let consumed = extender.resources.consumed(&state);
            if consumed > self.limits.consumed {
                continue;
            }
            let completion = self.bounds.least(node, &state);
            let estimate = label.cost + link.cost + completion.unwrap_or(0.0);
            if completion.is_some() && estimate >= self.limits.ceiling {
                continue;
            }
            let bucket = self.labels.bucket(consumed);
            let slot = self.slot(node, bucket);
            if label.cost + link.cost >= self.ceilings.coming(node, bucket)
                || (self.beam > 0 && estimate as f32 >= self.ranks[slot.end - 1])
            {
                continue;
            }
            let child = extender.child(&label, id, link, state);
            let rank = (child.cost + completion.unwrap_or(0.0)) as f32;
            self.work += 40;
            if R::COMPARES_WAITING && self.beam == 0 {
                if is_dominated(extender, &self.limits, &self.admitted[node], (&child, 0), &mut self.work) {
                    continue;
                }
                self.admitted[node].push(child, extender.resources.keys(&child.state));
            } else if self.is_dominated(&child, 0) || (self.beam > 0 && !admit(&mut self.ranks[slot], rank)) {
                continue;
            }
            if let Some((0.0, cost)) = self.ceiling_from(&child) {
                self.ceilings.note_waiting(node, bucket, cost);
            }
            self.work += 80;
            let compared = self.labels.stores[node].labels.len() as u32;
            self.buckets[bucket].push(Waiting { label: child, rank, compared });
            self.waiting += 1;
        }
    }

    /// The secondary share and cost from which a label dominates whatever comes later, if there are such.
    #[inline]
    fn ceiling_from(&self, label: &Label<R::State>) -> Option<(f64, f64)> {
        if R::HAS_EXTRA && self.limits.overlooked.max(self.extender.relaxation) == Relaxation::None {
            return None;
        }
        let share = self.extender.resources.secondary_share(&self.compared_state(label))?;
        if self.limits.effort == Effort::Narrow {
            return Some((share, label.cost));
        }
        (label.memory == 0).then(|| (share, label.cost + label.cuts.sum(&self.extender.penalties.amounts)))
    }

    #[inline]
    fn slot(&self, node: Node, bucket: usize) -> std::ops::Range<usize> {
        let start = ((node * BUCKETS + bucket) >> self.limits.coarseness) * self.beam;
        start..start + self.beam
    }

    #[inline]
    fn compared_state(&self, label: &Label<R::State>) -> R::State {
        compared_state(self.extender.resources, &self.limits, label)
    }

    #[inline(always)]
    fn is_dominated(&mut self, label: &Label<R::State>, skipped: usize) -> bool {
        let store = &self.labels.stores[label.node as usize];
        is_dominated(self.extender, &self.limits, store, (label, skipped), &mut self.work)
    }
}

#[inline(always)]
fn compared_state<R: LabelOrder>(resources: &R, limits: &Limits, label: &Label<R::State>) -> R::State {
    match limits.overlooked {
        Relaxation::Full => resources.overlook(label.state),
        Relaxation::Extra if R::HAS_EXTRA => resources.relax_extra(label.state),
        _ => label.state,
    }
}

/// By any label of `store` after the first `skipped`.
#[inline(always)]
pub fn is_dominated<R: LabelOrder>(
    extender: &Extender<R>,
    limits: &Limits,
    store: &LabelStore<R::State>,
    (label, skipped): (&Label<R::State>, usize),
    work: &mut usize,
) -> bool {
    let (resources, amounts) = (extender.resources, &extender.penalties.amounts);
    let (state, narrow) = (compared_state(resources, limits, label), limits.effort == Effort::Narrow);
    let unwanted = if narrow { 0 } else { !label.memory };
    let probe = Probe { most_cost: label.cost + TIE, most_keys: resources.keys(&state), unwanted };
    store.any(skipped..store.labels.len(), &probe, work, |_, other| {
        let lead = probe.most_cost - other.cost;
        // A cut that is pending for the other label alone may yet charge it.
        let charges = if narrow { 0.0 } else { (other.cuts & !label.cuts).sum_up_to(amounts, lead) };
        charges <= lead
            && resources.dominates_with_lead(
                &compared_state(resources, limits, other),
                &state,
                (lead - charges) / extender.cost_weight.max(f64::MIN_POSITIVE),
            )
    })
}

/// Inserts `rank` into the sorted `ranks`, unless all are better.
#[inline]
fn admit(ranks: &mut [f32], rank: f32) -> bool {
    let Some(at) = ranks.iter().position(|&other| rank < other) else { return false };
    ranks[at..].rotate_right(1);
    ranks[at] = rank;
    true
}
