//! The tasks, laid out for pricing.

use base::Node;
use model::runs::{NO_WAY, RunCut, Seconds};

#[derive(Clone, Copy, Debug, Default)]
pub struct Span {
    pub start: Seconds,
    pub end: Seconds,
    pub from: u32,
    pub to: u32,
    pub block: u32,
    pub operator: u32,
}

pub struct Tasks {
    /// By node.
    spans: Vec<Span>,
    pub order: Vec<Node>,
    places: usize,
    travel: Vec<Seconds>,
}

impl Tasks {
    pub fn of(cut: &RunCut) -> Self {
        let spans = cut.tasks.iter().map(|task| {
            let [from, to, block, operator] =
                [task.from, task.to, task.block, cut.blocks[task.block].operator].map(|it| it as u32);
            Span { start: task.start, end: task.end, from, to, block, operator }
        });
        let mut order: Vec<Node> = (1..=cut.tasks.len()).collect();
        order.sort_by_cached_key(|&node| i64::from(cut.task(node).start));
        let spans = [Span::default()].into_iter().chain(spans).collect();
        Self { spans, order, places: cut.travel.len(), travel: cut.travel.concat() }
    }

    #[inline]
    pub fn span(&self, node: Node) -> &Span {
        &self.spans[node]
    }

    #[inline]
    pub fn travel(&self, from: u32, to: u32) -> Seconds {
        self.travel[from as usize * self.places + to as usize]
    }

    /// What a step must divide to divide every time.
    pub fn resolution(&self) -> Seconds {
        let moments = self.spans.iter().flat_map(|span| [span.start, span.end]);
        moments.chain(self.travel.iter().copied().filter(|&time| time < NO_WAY)).fold(60, num_integer::gcd)
    }

    /// Small for tasks whose drivers could swap.
    pub fn separation(&self, a: Node, b: Node) -> Seconds {
        let ends =
            |node: Node| [(self.span(node).start, self.span(node).from), (self.span(node).end, self.span(node).to)];
        let pairs = ends(a)
            .into_iter()
            .flat_map(|one| ends(b).map(|other| (one.0 - other.0).abs() + self.travel(one.1, other.1)));
        pairs.min().unwrap_or_default()
    }
}
