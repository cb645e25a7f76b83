//! The label loop. A node's labels are settled when its turn comes, most promising first, and then offered to later nodes.

use base::{Node, Path, TERMINAL, WorkBudget};
use ordered_float::OrderedFloat;

use super::{Chronological, Completions, RelaxedState};
use crate::duals::{PricedNetwork, TOLERANCE};
use crate::labeling::{Abort, WORK_BETWEEN_LOOKS};
use crate::links::{Link, Links};
use crate::resource::Direction;
use crate::subset_row::CutSet;

/// A beam splits its labels into this many ranges by the time worked so far, and keeps the best of each range.
/// Completion bounds are too optimistic where much work remains, so short paths would otherwise crowd out those that
/// are nearly done.
const STRATA: usize = 8;
/// The number of candidates kept for each label of the beam, since some turn out to be dominated.
const SPARE: usize = 2;
const NO_PARENT: u32 = u32::MAX;
/// Costs this close count as equal in dominance.
const TIE: f64 = 1e-9;

struct Label<S> {
    cost: f64,
    state: S,
    cuts: CutSet,
    parent: u32,
    node: u32,
}

#[derive(Clone, Copy)]
struct Offer {
    /// No path that goes on from it costs less.
    estimate: f32,
    parent: u32,
    /// Its place among the links of the parent's node.
    link: u32,
}

#[derive(Clone)]
struct Stratum {
    offers: Vec<Offer>,
    /// An offer must be below this.
    ceiling: f32,
}

pub struct Labels<'a, R: Chronological> {
    rules: &'a R,
    links: &'a Links,
    completions: &'a Completions,
    priced: &'a PricedNetwork<'a>,
    /// The labels for each node and stratum; `None` for all.
    beam: Option<usize>,
    memory: usize,
    labels: Vec<Label<R::State>>,
    strata: Vec<Stratum>,
    offers: usize,
    /// The labels that end a path of negative reduced cost, with that cost.
    closed: Vec<(f64, u32)>,
    work: usize,
}

impl<'a, R: Chronological> Labels<'a, R> {
    pub fn new(
        rules: &'a R,
        (links, completions): (&'a Links, &'a Completions),
        priced: &'a PricedNetwork<'a>,
        beam: Option<usize>,
        memory: usize,
    ) -> Self {
        let strata = vec![Stratum { offers: Vec::new(), ceiling: 0.0 }; STRATA * (rules.order().len() + 1)];
        let (labels, closed, work) = (Vec::new(), Vec::new(), 3 * strata.len());
        Self { rules, links, completions, priced, beam, memory, labels, strata, offers: 0, closed, work }
    }

    pub async fn extend_all(&mut self, budget: &WorkBudget) -> Result<(), Abort> {
        for (link, at) in self.links.from(TERMINAL).iter().zip(0..) {
            let node = link.to as Node;
            if let Some(relaxed) = self.rules.begin(node).map(|state| self.rules.relax(&state, node)) {
                let estimate = rounded_down(link.cost) + self.completions.least(node, self.rules.time(node), relaxed);
                self.offer(self.stratum(node, relaxed), Offer { estimate, parent: NO_PARENT, link: at });
            }
        }
        let mut relaxed_labels = Vec::new();
        for &node in self.rules.order() {
            let (first, offers) = (self.labels.len(), self.take_offers(node));
            let mut room = [self.beam.unwrap_or(usize::MAX); STRATA];
            for (stratum, offer) in offers {
                if room[stratum] > 0 && self.settle(node, first, offer) {
                    room[stratum] -= 1;
                }
                if self.work > WORK_BETWEEN_LOOKS {
                    budget.spend(std::mem::take(&mut self.work)).await;
                }
            }
            relaxed_labels.clear();
            let relaxed = |(label, at): (&Label<R::State>, u32)| {
                (rounded_down(label.cost), self.rules.relax(&label.state, node), at)
            };
            relaxed_labels.extend(self.labels[first..].iter().zip(first as u32..).map(relaxed));
            relaxed_labels.sort_by_cached_key(|it| OrderedFloat(it.0));
            for (link, at) in self.links.from(node).iter().zip(0..).filter(|_| !relaxed_labels.is_empty()) {
                self.cross(node, &relaxed_labels, (link, at));
                if self.work > WORK_BETWEEN_LOOKS {
                    budget.spend(std::mem::take(&mut self.work)).await;
                }
                // Vectors may just have doubled.
                if 2 * (self.labels.len() * size_of::<Label<R::State>>() + self.offers * size_of::<Offer>())
                    > self.memory
                {
                    return Err(Abort::OutOfMemory);
                }
            }
        }
        budget.spend(self.work).await;
        Ok(())
    }

    #[inline]
    fn stratum(&self, node: Node, relaxed: RelaxedState) -> usize {
        let work = (self.rules.time(node) - relaxed.origin).max(0) as usize;
        node * STRATA + (STRATA * work / (self.rules.most_work() as usize + 1)).min(STRATA - 1)
    }

    #[inline]
    fn offer(&mut self, stratum: usize, offer: Offer) {
        let Stratum { offers, ceiling } = &mut self.strata[stratum];
        if offer.estimate >= *ceiling {
            return;
        }
        self.work += 12;
        let Some(most) = self.beam.map(|beam| SPARE * beam) else {
            self.offers += 1;
            return offers.push(offer);
        };
        offers.insert(offers.partition_point(|other| other.estimate <= offer.estimate), offer);
        if let Some(last) = offers.get(most - 1) {
            *ceiling = last.estimate;
            offers.truncate(most);
        }
    }

    /// Each with its stratum.
    fn take_offers(&mut self, node: Node) -> Vec<(usize, Offer)> {
        let strata = self.strata[node * STRATA..][..STRATA].iter_mut().map(|it| std::mem::take(&mut it.offers));
        let mut offers: Vec<_> =
            strata.enumerate().flat_map(|(at, all)| all.into_iter().map(move |it| (at, it))).collect();
        offers.sort_by_cached_key(|it| OrderedFloat(it.1.estimate));
        self.offers = self.offers.saturating_sub(offers.len());
        self.work += 40 + 50 * offers.len();
        offers
    }

    /// Returns whether the offer has become a label. Those of its node begin at `first`.
    fn settle(&mut self, node: Node, first: usize, offer: Offer) -> bool {
        let (rules, parent, weight) =
            (self.rules, self.labels.get(offer.parent as usize), self.priced.duals.cost_weight);
        let link = &self.links.from(parent.map_or(TERMINAL, |it| it.node as Node))[offer.link as usize];
        let extend =
            |parent: &Label<_>| rules.extend(&parent.state, &rules.connection(parent.node as Node, node), node);
        self.work += 60;
        let Some(state) = parent.map_or_else(|| rules.begin(node), extend) else { return false };
        let (penalties, pending) = (&self.priced.penalties, parent.map(|it| it.cuts).unwrap_or_default());
        let (cuts, charge) = penalties.cross(Direction::Forward, pending, link.arc as usize, node);
        let cost = parent.map_or(0.0, |it| it.cost) + link.cost + charge;
        if cost + f64::from(self.completions.least(node, rules.time(node), rules.relax(&state, node))) >= -TOLERANCE {
            return false;
        }
        let dominates = |other: &Label<R::State>| {
            self.work += 5;
            rules.advantage(&other.state, &state, node).is_some_and(|advantage| {
                let lead = cost + TIE - other.cost + weight * advantage.0 as f64;
                // A cut that is pending for the other label alone may yet charge it.
                lead >= 0.0 && (other.cuts & !cuts).sum_up_to(&penalties.amounts, lead) <= lead
            })
        };
        let is_kept = !self.labels[first..].iter().any(dominates);
        self.labels.extend(is_kept.then_some(Label { cost, state, cuts, parent: offer.parent, node: node as u32 }));
        is_kept
    }

    /// Offers a node's labels to the head of a link. They come cheapest first, each with its cost, relaxed state and place.
    #[inline]
    fn cross(&mut self, node: Node, relaxed_labels: &[(f32, RelaxedState, u32)], (link, at): (&Link, u32)) {
        let (rules, next) = (self.rules, link.to as Node);
        if next == TERMINAL {
            for &(_, _, place) in relaxed_labels {
                let label = &self.labels[place as usize];
                let cost = rules
                    .close(&label.state, node)
                    .map(|it| label.cost + link.cost + self.priced.duals.cost_weight * it.0 as f64);
                self.closed.extend(cost.filter(|&cost| cost < -TOLERANCE).map(|cost| (cost, place)));
            }
            self.work += 25 * relaxed_labels.len();
            return;
        }
        let step = rounded_down(link.cost);
        let cost_limit = -step - self.completions.floor(next);
        self.work += 4;
        if relaxed_labels[0].0 >= cost_limit {
            return;
        }
        let (connection, time) = (rules.connection(node, next), rules.time(next));
        for &(cost, relaxed, parent) in relaxed_labels.iter().take_while(|it| it.0 < cost_limit) {
            self.work += 5;
            let Some((layer, unpaid)) = rules.follow(relaxed.layer, &connection) else { continue };
            let relaxed = RelaxedState { layer, origin: relaxed.origin + unpaid };
            let estimate = cost + step + self.completions.least(next, time, relaxed);
            if estimate >= 0.0 {
                continue;
            }
            let stratum = self.stratum(next, relaxed);
            if self.beam.is_none() {
                self.offer(stratum, Offer { estimate, parent, link: at });
            } else if estimate < self.strata[stratum].ceiling {
                // What is infeasible, or less promising than it seemed, must not take a place in the beam.
                self.work += 30;
                let Some(state) = rules.extend(&self.labels[parent as usize].state, &connection, next) else {
                    continue;
                };
                let estimate = cost + step + self.completions.least(next, time, rules.relax(&state, next));
                self.offer(stratum, Offer { estimate, parent, link: at });
            }
        }
    }

    pub fn least_by_last_node(&self) -> impl Iterator<Item = f64> + '_ {
        let node = |closed: &(f64, u32)| self.labels[closed.1 as usize].node;
        self.closed.chunk_by(move |a, b| node(a) == node(b)).map(|same| same.iter().map(|it| it.0).fold(0.0, f64::min))
    }

    /// At most `most` paths, best first. Each has a node that is on fewer than `crowd` of those before it.
    pub fn paths(&mut self, crowd: usize, most: usize, budget: &WorkBudget) -> Vec<(f64, Path)> {
        self.closed.sort_by_cached_key(|it| OrderedFloat(it.0));
        budget.count(80 * self.closed.len());
        let (mut uses, mut paths) = (vec![0; self.rules.order().len() + 1], Vec::new());
        for &(cost, place) in &self.closed {
            let labels =
                std::iter::successors(self.labels.get(place as usize), |it| self.labels.get(it.parent as usize));
            let nodes = labels.map(|label| label.node as Node);
            if paths.len() < most && nodes.clone().any(|node| uses[node] < crowd) {
                let mut path: Path = nodes.inspect(|&node| uses[node] += 1).collect();
                path.reverse();
                paths.push((cost, path));
            }
        }
        paths
    }
}

/// Low enough that a sum of three such numbers stays below the true one.
#[inline]
fn rounded_down(cost: f64) -> f32 {
    (cost - 4.0 * f64::from(f32::EPSILON) * cost.abs()) as f32
}
