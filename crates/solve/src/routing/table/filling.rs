//! Filling the table, one tick after the other.
//!
//! Costs are 16-bit numbers, so that one instruction takes eight levels. They are rounded down, and the largest stands for any
//! that is larger, so no entry is above the true cost.

use base::{TERMINAL, WorkBudget};

use super::grid::{Grid, LEVELS_A_CHUNK};
use super::layers::{Feed, Layer, Layers};
use super::memories::{Memories, Memory};

type Chunk = [i16; LEVELS_A_CHUNK];

const UNREACHED: Chunk = [i16::MAX; LEVELS_A_CHUNK];
/// The work of a feed for each chunk that it brings, of writing a chunk, and of a row besides.
const READING: usize = 2;
const WRITING: usize = 12;
const ROW: usize = 25;

/// The reduced costs of one pricing, in the table's numbers.
pub struct Costs {
    /// By head and tail.
    pub links: Vec<i16>,
    /// The pay for a tick.
    pub wage: f64,
}

/// A feed from one memory, as the inner loop needs it.
#[derive(Clone, Copy)]
struct Stream {
    /// Its source's row, less the tick of arrival.
    row: i32,
    opens: i32,
    /// From this tick on it brings nothing new.
    closes: i32,
    cost: i16,
}

/// Some streams into a layer, and the least that they have brought so far.
struct Inflow {
    /// Those that are not open yet, the next one last.
    waiting: Vec<Stream>,
    open: Vec<Stream>,
    next_closing: i32,
    least: Vec<Chunk>,
}

impl Inflow {
    fn new(waiting: impl DoubleEndedIterator<Item = Stream>, chunks: usize) -> Self {
        Self {
            waiting: waiting.rev().collect(),
            open: Vec::new(),
            next_closing: i32::MAX,
            least: vec![UNREACHED; chunks],
        }
    }

    /// Takes in the last chunks of the rows that arrive at this tick, as many as it keeps. Returns the work.
    #[inline]
    fn advance(&mut self, tick: i32, table: &[Chunk], chunks: usize) -> usize {
        while let Some(stream) = self.waiting.pop_if(|stream| stream.opens <= tick) {
            self.next_closing = self.next_closing.min(stream.closes);
            // One that has closed while the layer was shut brings its last row, once.
            self.open.push(Stream { row: stream.row - (tick - stream.closes).max(0), ..stream });
        }
        let (skipped, work) = (chunks - self.least.len(), READING * self.open.len() * self.least.len());
        for (chunk, least) in self.least.iter_mut().enumerate().filter(|_| work > 0) {
            let mut lowest = *least;
            for stream in &self.open {
                let source = &table[(stream.row + tick) as usize * chunks + skipped + chunk];
                lowest = std::array::from_fn(|level| lowest[level].min(source[level].saturating_add(stream.cost)));
            }
            *least = lowest;
        }
        if tick >= self.next_closing {
            self.open.retain(|stream| stream.closes > tick);
            self.next_closing = self.open.iter().map(|stream| stream.closes).min().unwrap_or(i32::MAX);
        }
        work
    }

    /// Before the first tick after a gap between windows, during which streams may have closed.
    fn reopen(&mut self, tick: i32) {
        self.open.iter_mut().for_each(|stream| stream.row -= (tick - stream.closes).max(0));
    }
}

/// The entries of the latest pricing.
#[derive(Default)]
pub struct Table {
    entries: Vec<Chunk>,
    chunks: usize,
}

impl Table {
    #[inline]
    pub fn entry(&self, row: usize, level: usize) -> i16 {
        self.entries.as_flattened()[row * self.chunks * LEVELS_A_CHUNK + level]
    }

    /// Returns the least entry. If that is the least number there is, the costs were too large, and the table is of no use.
    pub async fn fill(
        &mut self,
        (grid, layers, memories): (&Grid, &Layers, &Memories),
        costs: &Costs,
        budget: &WorkBudget,
    ) -> i16 {
        self.chunks = layers.chunks;
        self.grow(layers.rows * layers.chunks, budget).await;
        let mut inflows = Vec::with_capacity(layers.all.len());
        for layer in &layers.all {
            inflows.push(inflows_of(layer, (grid, layers, memories), costs));
            budget.spend(15 * layer.feeds.len() + 200 * layer.memories).await;
        }
        let mut least = 0;
        for tick in 0..=layers.all.iter().map(|layer| layer.last).max().unwrap_or(-1) {
            let mut work = layers.all.len();
            for (layer, inflows) in
                layers.all.iter().zip(&mut inflows).filter(|(it, _)| (it.first..=it.last).contains(&tick))
            {
                let place = &grid.places[layer.place];
                if place.earliest_from(tick) == tick {
                    if tick > layer.first && place.earliest_from(tick - 1) == tick {
                        inflows.iter_mut().for_each(|inflow| inflow.reopen(tick));
                    }
                    work += inflows
                        .iter_mut()
                        .map(|inflow| inflow.advance(tick, &self.entries, self.chunks))
                        .sum::<usize>();
                    if layer.place == TERMINAL {
                        inflows[0].least[0].fill((-costs.wage * f64::from(tick)).floor() as i16);
                    }
                }
                least = least.min(self.write((grid, layer), tick, inflows));
                work += layer.memories * (ROW + WRITING * self.chunks);
            }
            budget.spend(work).await;
        }
        least
    }

    /// Fresh memory is slow, so it comes in slices.
    async fn grow(&mut self, chunks: usize, budget: &WorkBudget) {
        const SLICE: usize = 20_000;
        if self.entries.capacity() < chunks {
            self.entries = Vec::new();
            self.entries.reserve_exact(chunks);
        }
        while self.entries.len() < chunks {
            self.entries.resize(chunks.min(self.entries.len() + SLICE), UNREACHED);
            budget.spend(40 * SLICE.min(chunks)).await;
        }
    }

    /// Writes a layer's rows for a tick, and returns their least entry. A customer adds its load, and a depot takes all off.
    #[inline]
    fn write(&mut self, (grid, layer): (&Grid, &Layer), tick: i32, inflows: &[Inflow]) -> i16 {
        let (length, shared) = (self.chunks * LEVELS_A_CHUNK, inflows[0].least.as_flattened());
        let mut least = i16::MAX;
        for memory in 0..layer.memories {
            let row = &mut self.entries.as_flattened_mut()[layer.row(memory as Memory, tick) * length..][..length];
            if grid.is_customer(layer.place) {
                let own = inflows.get(1 + memory).map_or(shared, |inflow| inflow.least.as_flattened());
                let (too_light, loaded) = row.split_at_mut(usize::from(grid.places[layer.place].level).min(length));
                too_light.fill(i16::MAX);
                loaded
                    .iter_mut()
                    .zip(shared.iter().zip(own))
                    .for_each(|(entry, (&shared, &own))| *entry = shared.min(own));
            } else {
                row.fill(shared[usize::from(grid.capacity) % LEVELS_A_CHUNK]);
            }
            least = least.min(row[length - 1]);
        }
        least
    }
}

/// The first serves all of a layer's memories. If it has several, one for each follows.
fn inflows_of(layer: &Layer, (grid, layers, memories): (&Grid, &Layers, &Memories), costs: &Costs) -> Vec<Inflow> {
    let stream = |feed: &Feed, memory: Memory| {
        let from = &layers.all[feed.from];
        let row = from.row(memories.before(memory, from.place, layer.place)?, from.first) as i32 - feed.opens;
        Some(Stream {
            row,
            opens: feed.opens,
            closes: from.last + feed.step,
            cost: costs.links[layer.place * grid.places.len() + from.place],
        })
    };
    let shared = layer.feeds.iter().filter(|feed| !feed.is_remembered).filter_map(|feed| stream(feed, 0));
    let remembered: Vec<&Feed> = layer.feeds.iter().filter(|feed| feed.is_remembered).collect();
    let own = |memory: Memory| Inflow::new(remembered.iter().filter_map(|feed| stream(feed, memory)), layers.chunks);
    let chunks = if grid.is_customer(layer.place) { layers.chunks } else { 1 };
    [Inflow::new(shared, chunks)]
        .into_iter()
        .chain((0..=layer.any_memory()).filter(|_| layer.memories > 1).map(own))
        .collect()
}
