//! Labeling with dominance, in one direction.
//!
//! Labels wait in buckets of the main resource. Within a bucket each node's labels are settled
//! cheapest first, so a settled label is seldom dominated later and is never removed.

use super::ceilings::Ceilings;
use super::label::{Extender, Label, LabelId};
use super::problem::{Node, Path, Problem, TERMINAL};
use super::shelf::{Probe, Shelf};
use crate::pace::Pace;

pub const BUCKETS: usize = 128;
/// Costs this close count as equal in dominance.
const TIE: f64 = 1e-9;

/// How hard a sweep tries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// Few labels, dominance on cost and the loosened state alone.
    Narrow,
    /// More labels, and dominance that heeds memory and cuts.
    Wide,
    Exact,
}

/// Why a sweep gave up.
#[derive(Debug)]
pub enum Abort {
    OutOfMemory,
    /// This partial path has more visits than any path can have.
    Circling(Path),
}

/// Knowledge of what lies ahead of a label.
pub trait Guide<S> {
    /// A lower bound on the cost of completing a state.
    fn completion(&self, node: Node, state: &S) -> Option<f64>;

    /// A dearer test of whether a label can end below `ceiling`.
    fn confirms(&self, _label: &Label<S>, _ceiling: f64, _work: &mut usize) -> bool {
        true
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub effort: Effort,
    /// Bars every second visit, which dominance does not know of: for heuristic sweeps only.
    pub elementary: bool,
    /// Dominance looks at loosened states: for heuristic sweeps only.
    pub lax: bool,
    /// Labels with more progress are not kept.
    pub progress: i64,
    /// Only paths cheaper than this matter.
    pub ceiling: f64,
    pub labels: usize,
}

/// The labels that a sweep settled.
pub struct Labels<S> {
    pub shelves: Vec<Shelf<S>>,
    pub count: usize,
    buckets_a_tick: f64,
}

impl<S> Labels<S> {
    /// The empty path alone.
    pub fn origin<P: Problem<State = S>>(extender: &Extender<P>) -> Self {
        let (problem, origin) = (extender.problem, extender.origin());
        let mut shelves: Vec<_> = (0..=problem.items()).map(|_| Shelf::new()).collect();
        let keys = problem.keys(&origin.state);
        shelves[TERMINAL].push(origin, keys);
        Self { shelves, count: 1, buckets_a_tick: BUCKETS as f64 / (problem.span() + 1) as f64 }
    }

    #[inline]
    pub fn bucket(&self, progress: i64) -> usize {
        ((progress as f64 * self.buckets_a_tick) as i32 as usize).min(BUCKETS - 1)
    }

    pub fn get(&self, id: LabelId) -> &Label<S> {
        &self.shelves[id.node as usize].labels[id.place as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = (LabelId, &Label<S>)> {
        let labels = self.shelves.iter().flat_map(|shelf| shelf.labels.iter().enumerate());
        labels.map(|(place, label)| (LabelId { node: label.node, place: place as u32 }, label))
    }

    /// The items from a label back to its origin.
    pub fn trail(&self, id: LabelId) -> impl Iterator<Item = Node> + '_ {
        let ids = std::iter::successors(Some(id), |&id| Some(self.get(id).parent));
        ids.map(|id| id.node as Node).take_while(|&node| node != TERMINAL)
    }
}

struct Waiting<S> {
    label: Label<S>,
    rank: f32,
    /// It is not dominated by this many labels of its shelf.
    compared: u32,
}

impl<S> Waiting<S> {
    /// By node, then by rank. Flipping these bits makes floats order as integers.
    fn sort_key(&self) -> u64 {
        let bits = self.rank.to_bits();
        u64::from(self.label.node) << 32 | u64::from(bits ^ ((bits as i32 >> 31) as u32 | 1 << 31))
    }
}

struct Sweep<'a, P: Problem, G> {
    extender: &'a Extender<'a, P>,
    guide: &'a G,
    limits: Limits,
    labels: Labels<P::State>,
    buckets: Vec<Vec<Waiting<P::State>>>,
    waiting: usize,
    ceilings: Ceilings,
    beam: usize,
    /// For each node and bucket, the best `beam` ranks seen, in order.
    ranks: Vec<f32>,
    /// The label whose path each node was last found on.
    visited_by: Vec<LabelId>,
    /// Scratch space for the places of the links that pass the ceilings.
    hopeful: Vec<u32>,
    work: usize,
}

pub async fn sweep<P: Problem>(
    extender: &Extender<'_, P>,
    guide: &impl Guide<P::State>,
    limits: Limits,
    pace: &Pace,
) -> Result<Labels<P::State>, Abort> {
    let nodes = extender.problem.items() + 1;
    let beam = match limits.effort {
        Effort::Narrow => P::BEAMS[0],
        Effort::Wide => P::BEAMS[1],
        Effort::Exact => 0,
    };
    let mut sweep = Sweep {
        extender,
        guide,
        limits,
        labels: Labels::origin(extender),
        buckets: (0..BUCKETS).map(|_| Vec::new()).collect(),
        waiting: 0,
        ceilings: Ceilings::new(nodes),
        beam,
        ranks: vec![f32::INFINITY; nodes * BUCKETS * beam],
        visited_by: vec![LabelId { node: 0, place: u32::MAX }; nodes],
        hopeful: vec![0; nodes],
        work: 0,
    };
    sweep.extend(LabelId::default());
    for bucket in 0..BUCKETS {
        while !sweep.buckets[bucket].is_empty() {
            let batch = std::mem::take(&mut sweep.buckets[bucket]);
            let in_beam = batch.iter().zip(0u32..).filter(|(waiting, _)| sweep.is_in_beam(waiting, bucket));
            let mut order: Vec<(u64, u32)> = in_beam.map(|(waiting, at)| (waiting.sort_key(), at)).collect();
            order.sort_unstable_by_key(|&(key, at)| u128::from(key) << 32 | u128::from(at));
            for (_, at) in order {
                sweep.settle(&batch[at as usize])?;
                if sweep.work > 100_000 {
                    pace.spend(std::mem::take(&mut sweep.work)).await;
                }
            }
            sweep.waiting -= batch.len();
        }
        sweep.ceilings.finish_bucket();
    }
    pace.spend(sweep.work + sweep.ranks.len() / 4).await;
    Ok(sweep.labels)
}

impl<P: Problem, G: Guide<P::State>> Sweep<'_, P, G> {
    fn is_in_beam(&self, waiting: &Waiting<P::State>, bucket: usize) -> bool {
        self.beam == 0 || waiting.rank <= self.ranks[self.slot(waiting.label.node as Node, bucket).end - 1]
    }

    fn settle(&mut self, waiting: &Waiting<P::State>) -> Result<(), Abort> {
        let (label, node) = (&waiting.label, waiting.label.node as Node);
        self.work += 150;
        if self.is_dominated(label, waiting.compared as usize)
            || !self.guide.confirms(label, self.limits.ceiling, &mut self.work)
        {
            return Ok(());
        }
        let id = LabelId { node: label.node, place: self.labels.shelves[node].labels.len() as u32 };
        let keys = self.extender.problem.keys(&self.compared_state(label));
        self.labels.shelves[node].push(*label, keys);
        self.labels.count += 1;
        if let Some((burden, cost)) = self.ceiling_from(label) {
            self.ceilings.note_settled(node, burden, cost);
        }
        if label.length as usize > self.extender.problem.longest_path() {
            return Err(Abort::Circling(self.labels.trail(id).collect()));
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
            self.labels.trail(id).for_each(|node| self.visited_by[node] = id);
        }
        let links = extender.links.from(id.node as Node);
        let ceilings = self.ceilings.settled(extender.problem.burden(&self.compared_state(&label)).unwrap_or(0.0));
        self.work += 40 + 2 * links.len();
        // Without a branch: this test is made most often, and its outcome is hard to predict.
        let mut count = 0;
        for (at, link) in links.iter().enumerate() {
            self.hopeful[count] = at as u32;
            count += usize::from(label.cost + link.cost < ceilings[link.to as Node]);
        }
        self.work += 20 * count;
        for k in 0..count {
            let link = &links[self.hopeful[k] as usize];
            let node = link.to as Node;
            if node == TERMINAL || (elementary && self.visited_by[node] == id) {
                continue;
            }
            let Some(state) = extender.reach(&label, link) else { continue };
            let progress = extender.problem.progress(&state);
            if progress > self.limits.progress {
                continue;
            }
            let completion = self.guide.completion(node, &state);
            let hope = label.cost + link.cost + completion.unwrap_or(0.0);
            if completion.is_some() && hope >= self.limits.ceiling {
                continue;
            }
            let bucket = self.labels.bucket(progress);
            let slot = self.slot(node, bucket);
            if label.cost + link.cost >= self.ceilings.coming(node, bucket)
                || (self.beam > 0 && hope as f32 >= self.ranks[slot.end - 1])
            {
                continue;
            }
            let child = extender.child(&label, id, link, state);
            let rank = (child.cost + completion.unwrap_or(0.0)) as f32;
            self.work += 40;
            if self.is_dominated(&child, 0) || (self.beam > 0 && !admit(&mut self.ranks[slot], rank)) {
                continue;
            }
            if let Some((0.0, cost)) = self.ceiling_from(&child) {
                self.ceilings.note_waiting(node, bucket, cost);
            }
            self.work += 80;
            let compared = self.labels.shelves[node].labels.len() as u32;
            self.buckets[bucket].push(Waiting { label: child, rank, compared });
            self.waiting += 1;
        }
    }

    /// The burden and cost from which a label dominates whatever comes later, if there are such.
    #[inline]
    fn ceiling_from(&self, label: &Label<P::State>) -> Option<(f64, f64)> {
        let burden = self.extender.problem.burden(&self.compared_state(label))?;
        if self.limits.effort == Effort::Narrow {
            return Some((burden, label.cost));
        }
        (label.memory == 0).then(|| (burden, label.cost + label.cuts.sum(&self.extender.penalties.amounts)))
    }

    #[inline]
    fn slot(&self, node: Node, bucket: usize) -> std::ops::Range<usize> {
        let start = (node * BUCKETS + bucket) * self.beam;
        start..start + self.beam
    }

    #[inline]
    fn compared_state(&self, label: &Label<P::State>) -> P::State {
        if self.limits.lax { self.extender.problem.loosen(label.state) } else { label.state }
    }

    #[inline(always)]
    fn is_dominated(&mut self, label: &Label<P::State>, skipped: usize) -> bool {
        let (problem, amounts) = (self.extender.problem, &self.extender.penalties.amounts);
        let (state, narrow) = (self.compared_state(label), self.limits.effort == Effort::Narrow);
        let lax = self.limits.lax;
        let unwanted = if narrow { 0 } else { !label.memory };
        let probe = Probe { most_cost: label.cost + TIE, most_keys: problem.keys(&state), unwanted };
        let shelf = &self.labels.shelves[label.node as usize];
        shelf.any(skipped..shelf.labels.len(), &probe, &mut self.work, |_, other| {
            let lead = probe.most_cost - other.cost;
            // A cut that is pending for the other label alone may yet charge it.
            let charges = if narrow { 0.0 } else { (other.cuts & !label.cuts).sum_up_to(amounts, lead) };
            charges <= lead && problem.dominates(&if lax { problem.loosen(other.state) } else { other.state }, &state)
        })
    }
}

/// Inserts `rank` into the sorted `ranks`, unless all are better.
fn admit(ranks: &mut [f32], rank: f32) -> bool {
    let Some(at) = ranks.iter().position(|&other| rank < other) else { return false };
    ranks[at..].rotate_right(1);
    ranks[at] = rank;
    true
}
