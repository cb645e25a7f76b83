//! The label loop of one set of resources, as a trait object.

use base::{Cost, Node, Path, Task, WorkBudget, legs};

use crate::acyclic;
use crate::arc_fixing::Reduction;
use crate::completion::{CompletionBounds, NoBounds, Opposite, PricedLinks};
use crate::concatenation::{Wanted, concatenate};
use crate::duals::{PricedNetwork, TOLERANCE};
use crate::greedy::{bound_by_first_node, complete_greedily};
use crate::label::{Extender, Label};
use crate::labeling::{Abort, BUCKETS, Effort, Labels, Limits, label};
use crate::mirror::{Mirror, drop_reversals};
use crate::pricer::{CANDIDATES, LeastReducedCost, Pricer};
use crate::resource::{Direction, LabelOrder, Reading, Relaxation};
use crate::textbook::{self, Found, PathRules};

/// The work of preparing one arc for labeling in both directions, and in one with completion bounds.
const WORK_PER_LINK: [usize; 2] = [6, 50];

/// What a [`Pricer`] needs of its resources.
pub trait Labeling: Send + Sync {
    fn is_bidirectional(&self) -> bool;
    fn has_extra(&self) -> bool;
    fn is_approximate(&self) -> bool;
    /// What a path costs beyond its arcs; `None` if it is not feasible.
    fn surcharge(&self, path: &[Node]) -> Option<Cost>;
    /// The resources at the end of a partial path.
    fn readings(&self, partial: &[Node]) -> Vec<Reading>;
    /// The main resource there; `None` if the path is not feasible.
    fn consumed(&self, partial: &[Node]) -> Option<i64>;
    fn price<'a>(&'a self, call: Call<'a>, kept: &'a [u32], effort: Effort) -> Task<'a, Result<Priced, Abort>>;
    fn reduce<'a>(&'a self, call: Call<'a>, gap: f64, most_partial_paths: usize) -> Task<'a, Option<Reduction>>;
    fn list<'a>(&'a self, call: Call<'a>, kept: &'a [u32], rules: &'a PathRules) -> Task<'a, Option<Found>>;
}

/// What every call of the label loop is given.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub pricer: &'a Pricer,
    pub priced: &'a PricedNetwork<'a>,
    pub budget: &'a WorkBudget,
}

pub struct Priced {
    /// With their reduced costs, best first but for those of greedy completion.
    pub paths: Vec<(f64, Path)>,
    /// What is proved about the arcs that were priced.
    pub least: Option<LeastReducedCost>,
    /// After bidirectional labeling, the backward labels less the forward ones, as a share of all.
    pub imbalance: Option<f64>,
}

type MakeBounds<R, B> = fn(&R, PricedLinks) -> B;

pub struct Labeler<R, B = NoBounds> {
    pub(crate) resources: R,
    bounds: MakeBounds<R, B>,
}

impl<R> Labeler<R> {
    pub fn new(resources: R) -> Self {
        Self { resources, bounds: |_, _| NoBounds }
    }
}

impl<R: LabelOrder, B: CompletionBounds<R::State>> Labeler<R, B> {
    /// `bounds` makes completion bounds for each call.
    pub fn with_bounds(resources: R, bounds: MakeBounds<R, B>) -> Self {
        Self { resources, bounds }
    }

    pub(crate) fn extender<'a>(
        &'a self,
        call: Call<'a>,
        kept: &[u32],
        direction: Direction,
        relaxation: Relaxation,
    ) -> Extender<'a, R> {
        Extender::new((&self.resources, &call.pricer.neighbourhoods), call.priced, kept, direction, relaxation)
    }

    pub(crate) fn limits(&self, pricer: &Pricer, effort: Effort, consumed: i64, ceiling: f64) -> Limits {
        // Two directions, and vectors that have just doubled.
        let labels = pricer.settings.memory / (3 * size_of::<Label<R::State>>());
        let elementary = effort == Effort::Narrow && pricer.settings.elementary;
        let overlooked = match effort {
            Effort::Narrow => Relaxation::Full,
            Effort::Wide => pricer.relaxation,
            Effort::Exact => Relaxation::None,
        };
        // Where the pricer spreads, many columns count for more than the very best.
        let beam = match (effort, pricer.spreads) {
            (Effort::Narrow, false) => R::BEAMS[0],
            (Effort::Narrow, true) => R::BEAMS[0].div_ceil(4),
            (Effort::Wide, true) if R::IS_ACYCLIC => R::BEAMS[1] / 2,
            // A beam keeps its ranks for every node and bucket, which must not outgrow the labels.
            (Effort::Wide, _) => (R::BEAMS[1] << pricer.widening)
                .min(R::BEAMS[1].max(8 * labels / (BUCKETS * pricer.neighbourhoods.nodes()))),
            (Effort::Exact, _) => 0,
        };
        let coarseness = u32::from(pricer.spreads && effort == Effort::Narrow);
        Limits {
            effort,
            beam,
            coarseness,
            elementary,
            overlooked,
            consumed,
            ceiling,
            labels,
            visits: pricer.most_visits,
        }
    }

    /// The most of the main resource in a forward label, and in a backward one.
    pub(crate) fn halves(&self, pricer: &Pricer) -> (i64, i64) {
        let horizon = self.resources.horizon();
        // A mirror shows no more than the backward labels reach.
        let forward =
            if pricer.is_symmetric { (horizon - 1).div_euclid(2) } else { (pricer.midpoint * horizon as f64) as i64 };
        (forward.max(0), horizon - forward - 1)
    }

    async fn label_and_concatenate(&self, call: Call<'_>, kept: &[u32], effort: Effort) -> Result<Priced, Abort> {
        let Call { pricer, budget, .. } = call;
        let limits = |consumed: i64| self.limits(pricer, effort, consumed, -TOLERANCE);
        let relaxation =
            if effort == Effort::Exact || pricer.admits_relaxed { pricer.relaxation } else { Relaxation::None };
        let is_bidirectional = R::BIDIRECTIONAL && pricer.settings.bidirectional && !limits(0).elementary;
        let (midpoint, rest) = if is_bidirectional { self.halves(pricer) } else { (self.resources.horizon(), 0) };
        let forward = self.extender(call, kept, Direction::Forward, relaxation);
        let links = PricedLinks {
            links: &forward.links,
            cost_weight: forward.cost_weight,
            is_relaxed: relaxation == Relaxation::Full,
        };
        let bounds = (self.bounds)(&self.resources, links);
        budget.spend(forward.links.count() * WORK_PER_LINK[usize::from(!R::BIDIRECTIONAL)]).await;
        let mirror = Mirror::of(call).filter(|_| is_bidirectional);
        let is_guided = is_bidirectional && relaxation != Relaxation::Full && self.resources.is_guided_by_relaxation();
        let mut guides = None;
        let second = if is_guided {
            let (starts, ends) = self.label_relaxation(call, kept, effort).await?;
            guides = Some(ends);
            label(&self.extender(call, kept, Direction::Backward, relaxation), &starts, limits(rest), budget).await?
        } else if is_bidirectional {
            label(&self.extender(call, kept, Direction::Backward, relaxation), &NoBounds, limits(rest), budget).await?
        } else {
            Labels::origin(&forward, Direction::Backward)
        };
        let first = match &mirror {
            Some(mirror) => {
                budget.spend(Mirror::WORK * second.count).await;
                mirror.reflect(&forward, &second)
            }
            None if let Some(ends) = &guides => label(&forward, ends, limits(midpoint), budget).await?,
            None if R::IS_ACYCLIC && effort == Effort::Exact => {
                acyclic::label(&forward, &bounds, limits(midpoint), budget).await?
            }
            None => label(&forward, &bounds, limits(midpoint), budget).await?,
        };
        let imbalance = (second.count as f64 - first.count as f64) / (second.count + first.count) as f64;
        let backward = Opposite::new(&forward, second, rest);
        // In a mirror most paths are found from both ends.
        let wanted = if mirror.is_some() { 2 * CANDIDATES } else { CANDIDATES };
        let wanted = if pricer.spreads { Wanted::ByNode } else { Wanted::Best(wanted) };
        let mut paths = concatenate(&forward, &first, &backward, (midpoint, wanted), budget).await;
        let costs = paths.iter().map(|&(cost, _)| cost);
        let least = match effort {
            Effort::Exact if pricer.spreads => Some(LeastReducedCost::by_node(costs)),
            Effort::Exact => Some(LeastReducedCost::new(costs.fold(-TOLERANCE, f64::min))),
            _ if pricer.spreads && R::IS_ACYCLIC => {
                paths.extend(complete_greedily(&forward, &first, &bounds, budget).await);
                bound_by_first_node(&forward, &bounds)
            }
            _ => None,
        };
        if mirror.is_some() {
            drop_reversals(&mut paths);
        }
        Ok(Priced { paths, least, imbalance: is_bidirectional.then_some(imbalance) })
    }

    /// The relaxation's partial paths from the start, and to the end, that can be part of a negative one.
    async fn label_relaxation<'a>(
        &'a self,
        call: Call<'a>,
        kept: &[u32],
        effort: Effort,
    ) -> Result<(Opposite<'a, R>, Opposite<'a, R>), Abort> {
        let (horizon, (_, rest)) = (self.resources.horizon(), self.halves(call.pricer));
        let effort = if effort == Effort::Exact { effort } else { Effort::Wide };
        let limits = |consumed: i64| self.limits(call.pricer, effort, consumed, -TOLERANCE);
        let [forward, backward] =
            [Direction::Forward, Direction::Backward].map(|it| self.extender(call, kept, it, Relaxation::Full));
        let half = Opposite::new(&backward, label(&backward, &NoBounds, limits(rest), call.budget).await?, rest);
        let starts = Opposite::new(&forward, label(&forward, &half, limits(horizon), call.budget).await?, horizon);
        let ends = label(&backward, &starts, limits(horizon), call.budget).await?;
        Ok((starts, Opposite::new(&backward, ends, horizon)))
    }

    fn state_after(&self, mut arcs: impl Iterator<Item = (Node, Node)>) -> Option<R::State> {
        let extend = |state, (tail, head)| self.resources.extend(Direction::Forward, &state, tail, head);
        arcs.try_fold(self.resources.origin(Direction::Forward), extend)
    }
}

impl<R: LabelOrder, B: CompletionBounds<R::State>> Labeling for Labeler<R, B> {
    fn is_bidirectional(&self) -> bool {
        R::BIDIRECTIONAL
    }

    fn has_extra(&self) -> bool {
        R::HAS_EXTRA
    }

    fn is_approximate(&self) -> bool {
        self.resources.is_approximate()
    }

    fn surcharge(&self, path: &[Node]) -> Option<Cost> {
        Some(self.resources.surcharge(&self.state_after(legs(path))?, &self.resources.origin(Direction::Backward)))
    }

    fn readings(&self, partial: &[Node]) -> Vec<Reading> {
        let state = self.state_after(legs(partial).take(partial.len()));
        state.map_or_else(Vec::new, |state| self.resources.readings(&state))
    }

    fn consumed(&self, partial: &[Node]) -> Option<i64> {
        Some(self.resources.consumed(&self.state_after(legs(partial).take(partial.len()))?))
    }

    fn price<'a>(&'a self, call: Call<'a>, kept: &'a [u32], effort: Effort) -> Task<'a, Result<Priced, Abort>> {
        Box::pin(self.label_and_concatenate(call, kept, effort))
    }

    fn reduce<'a>(&'a self, call: Call<'a>, gap: f64, most_partial_paths: usize) -> Task<'a, Option<Reduction>> {
        // As a constant, the test keeps this code out of the labelers that cannot use it.
        if R::BIDIRECTIONAL { Box::pin(self.fix_arcs(call, gap, most_partial_paths)) } else { Box::pin(async { None }) }
    }

    fn list<'a>(&'a self, call: Call<'a>, kept: &'a [u32], rules: &'a PathRules) -> Task<'a, Option<Found>> {
        Box::pin(textbook::label(&self.resources, call.priced, kept, rules, call.budget))
    }
}
