//! Filling the table, one block of ticks after the other.
//!
//! Costs are 16-bit numbers, so that one instruction takes eight or sixteen levels. They are rounded down, and the largest stands
//! for any that is larger, so no entry is above the true cost.
//!
//! No step is shorter than a block, so a block depends on earlier ones alone. Entries only fall with time. So if the last row that
//! a stream brings to a block does not beat the block's first, none of its rows beats any, and most streams are passed over.

use std::array::from_fn;
use std::ops::RangeInclusive;

use base::{TERMINAL, WorkBudget};
use multiversion::multiversion;

use super::core::Core;
use super::grid::{Grid, LEVELS_A_CHUNK};
use super::layers::{Layer, Layers, Stream};
use super::memories::Memory;

type Chunk = [i16; LEVELS_A_CHUNK];

const UNREACHED: Chunk = [i16::MAX; LEVELS_A_CHUNK];
/// The work of looking at a stream, of reading a chunk, of writing one, and of a block besides.
const LOOKING: usize = 4;
const READING: usize = 1;
const WRITING: usize = 7;
const BLOCK: usize = 60;

/// The reduced costs of one pricing, in the table's numbers.
pub struct Costs<'a> {
    /// By head and tail.
    pub links: Vec<i16>,
    /// The pay for a tick.
    pub wage: f64,
    /// With this, it takes no other links.
    pub core: Option<&'a Core>,
}

/// A stream that has begun to arrive, with its cost.
#[derive(Clone, Copy)]
struct OpenStream {
    row: i32,
    opens: i32,
    closes: i32,
    cost: i16,
}

impl OpenStream {
    /// The ticks of a block at which it brings a row. One that closed while the layer was shut brings its last, once.
    #[inline(always)]
    fn ticks_in(&self, block: &RangeInclusive<i32>) -> (i32, i32) {
        let first = self.opens.max(*block.start());
        (first, self.closes.min(*block.end()).max(first))
    }

    #[inline(always)]
    fn row_at(&self, tick: i32) -> usize {
        (self.row + tick.min(self.closes)) as usize
    }
}

/// The links into one place, by tail.
struct Links<'a> {
    costs: &'a [i16],
    are_taken: Option<&'a [bool]>,
}

/// What flows into one memory of a layer.
struct Inflow {
    /// How many of its streams have opened.
    opened: usize,
    /// Those that were last of use come first, so that the others fail their test.
    open: Vec<OpenStream>,
    next_closing: i32,
    /// By the level before the stop, the least so far. Levels that leave no room for the stop have the lowest number, which nothing beats.
    least: Vec<Chunk>,
}

impl Inflow {
    /// Opens those of its `streams` that arrive by `tick`. #[inline]
    fn open_until(&mut self, tick: i32, streams: &[Stream], links: &Links) {
        while let Some(&Stream { from, row, opens, closes, .. }) =
            streams.get(self.opened).filter(|it| it.opens <= tick)
        {
            self.opened += 1;
            if links.are_taken.is_none_or(|are_taken| are_taken[from as usize]) {
                self.open.push(OpenStream { row, opens, closes, cost: links.costs[from as usize] });
                self.next_closing = self.next_closing.min(closes);
            }
        }
    }

    #[inline]
    fn close_until(&mut self, tick: i32) {
        if tick >= self.next_closing {
            self.open.retain(|stream| stream.closes > tick);
            self.next_closing = self.open.iter().map(|stream| stream.closes).min().unwrap_or(i32::MAX);
        }
    }
}

/// A layer while it is being filled.
struct Filling<'a> {
    layer: &'a Layer,
    links: Links<'a>,
    /// By memory.
    inflows: Vec<Inflow>,
    /// The level that its stop adds.
    level: usize,
    /// The highest number at the levels that leave no room for that, and the lowest at the others.
    too_heavy: Vec<Chunk>,
}

impl<'a> Filling<'a> {
    fn new(layer: &'a Layer, (grid, layers): (&Grid, &Layers), costs: &'a Costs) -> Self {
        let level = usize::from(grid.places[layer.place].level);
        let has_room = |chunk: usize, at: usize| chunk * LEVELS_A_CHUNK + at + level <= usize::from(grid.capacity);
        let row = |[with_room, without]: [i16; 2]| -> Vec<Chunk> {
            (0..layers.chunks)
                .map(|chunk| from_fn(|at| if has_room(chunk, at) { with_room } else { without }))
                .collect()
        };
        let least = row([i16::MAX, i16::MIN]);
        let inflow = |_| Inflow { opened: 0, open: Vec::new(), next_closing: i32::MAX, least: least.clone() };
        Self {
            layer,
            links: Links {
                costs: &costs.links[layer.place * grid.places.len()..],
                are_taken: costs.core.map(|core| core.links_into(layer.place)),
            },
            inflows: layer.streams.iter().map(inflow).collect(),
            level,
            too_heavy: row([i16::MIN, i16::MAX]),
        }
    }
}

/// Here and below, plain loops over one chunk are what the compiler reliably turns into vector instructions.
#[inline(always)]
fn keep_least(chunk: &mut Chunk, least: &mut Chunk, too_heavy: &Chunk) {
    for level in 0..LEVELS_A_CHUNK {
        least[level] = least[level].min(chunk[level]);
        chunk[level] = least[level].max(too_heavy[level]);
    }
}

#[inline(always)]
fn lower(row: &mut [Chunk], other: &[Chunk], cost: i16) {
    for (chunk, other) in row.iter_mut().zip(other) {
        for level in 0..LEVELS_A_CHUNK {
            chunk[level] = chunk[level].min(other[level].saturating_add(cost));
        }
    }
}

#[inline(always)]
fn would_lower(row: &[Chunk], other: &[Chunk], cost: i16) -> bool {
    let mut gains = [0; LEVELS_A_CHUNK];
    for (chunk, other) in row.iter().zip(other) {
        for level in 0..LEVELS_A_CHUNK {
            gains[level] |= chunk[level] ^ chunk[level].min(other[level].saturating_add(cost));
        }
    }
    gains != [0; LEVELS_A_CHUNK]
}

/// Fills a customer's rows for the ticks of a block, and returns the work. Whole numbers come out the same with any instructions.
#[multiversion(targets("x86_64+avx+avx2"))]
fn fill_customer(
    table: &mut [Chunk],
    scratch: &mut [Chunk],
    filling: &mut Filling,
    block: RangeInclusive<i32>,
) -> usize {
    let (chunks, first, last) = (filling.too_heavy.len(), *block.start(), *block.end());
    let (size, mut work) = ((last - first + 1) as usize * chunks, 0);
    for (memory, (inflow, streams)) in filling.inflows.iter_mut().zip(&filling.layer.streams).enumerate() {
        let (smaller, rest) = scratch.split_at_mut(memory * size);
        let rows = &mut rest[..size];
        rows.iter_mut().zip(inflow.least.iter().cycle()).for_each(|(chunk, least)| *chunk = *least);
        // What remembers one member fewer also fits this memory.
        let mut members = memory;
        while members != 0 {
            lower(rows, &smaller[(memory ^ (1 << members.trailing_zeros())) * size..], 0);
            members &= members - 1;
        }
        inflow.open_until(last, streams, &filling.links);
        let mut useful = 0;
        for at in 0..inflow.open.len() {
            let stream = inflow.open[at];
            let (from, to) = stream.ticks_in(&block);
            let (rows, last_row) = (&mut rows[(from - first) as usize * chunks..], stream.row_at(to) * chunks);
            if would_lower(&rows[..chunks], &table[last_row..], stream.cost) {
                let source = &table[stream.row_at(from) * chunks..last_row + chunks];
                lower(rows, source, stream.cost);
                inflow.open.swap(useful, at);
                (useful, work) = (useful + 1, work + 4 * LOOKING + READING * source.len());
            }
        }
        work += BLOCK + (LOOKING + READING * chunks) * inflow.open.len() + WRITING * size;
        inflow.close_until(last);
        for row in rows.chunks_exact_mut(chunks) {
            for ((chunk, least), too_heavy) in row.iter_mut().zip(&mut inflow.least).zip(&filling.too_heavy) {
                keep_least(chunk, least, too_heavy);
            }
        }
        // The stop's load shifts all rows at once. The levels that are too heavy in one become those that are too light in the next.
        let written = table[filling.layer.row(memory as Memory, first) * chunks..][..size].as_flattened_mut();
        let (too_light, loaded) = written.split_at_mut(filling.level);
        too_light.fill(i16::MAX);
        loaded.copy_from_slice(&rows.as_flattened()[..loaded.len()]);
    }
    work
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
    pub async fn fill(&mut self, (grid, layers): (&Grid, &Layers), costs: &Costs<'_>, budget: &WorkBudget) -> i16 {
        self.chunks = layers.chunks;
        self.grow(layers.rows * layers.chunks, budget).await;
        let mut fillings: Vec<Filling> = layers.all.iter().map(|it| Filling::new(it, (grid, layers), costs)).collect();
        let most_memories = layers.all.iter().map(|layer| layer.streams.len()).max().unwrap_or_default();
        let mut scratch = vec![UNREACHED; most_memories * layers.block as usize * self.chunks];
        budget.spend(8 * layers.streams()).await;
        let last_tick = layers.all.iter().map(|layer| layer.last).max().unwrap_or(-1);
        for start in (0..=last_tick).step_by(layers.block as usize) {
            for filling in &mut fillings {
                let (layer, place) = (filling.layer, &grid.places[filling.layer.place]);
                let (mut tick, last) = (start.max(layer.first), layer.last.min(start + layers.block - 1));
                while tick <= last {
                    let (opens, closes) = place.window_from(tick);
                    let block = tick..=last.min(if opens > tick { opens - 1 } else { closes });
                    tick = block.end() + 1;
                    let work = if opens > *block.start() {
                        self.repeat_rows(layer, block)
                    } else if grid.is_customer(layer.place) {
                        fill_customer(&mut self.entries, &mut scratch, filling, block)
                    } else {
                        self.fill_depot(filling, block, grid.capacity.into(), costs.wage)
                    };
                    budget.spend(work).await;
                }
            }
        }
        let least_of = |layer: &Layer| self.entry(layer.row(layer.any_memory(), layer.last), grid.capacity.into());
        layers.all.iter().map(least_of).fold(0, i16::min)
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

    /// Between two windows nothing changes. Here and below, it returns the work.
    fn repeat_rows(&mut self, layer: &Layer, gap: RangeInclusive<i32>) -> usize {
        for memory in 0..=layer.any_memory() {
            for row in gap.clone().map(|tick| layer.row(memory, tick) * self.chunks) {
                self.entries.copy_within(row - self.chunks..row, row);
            }
        }
        layer.streams.len() * gap.count() * (LOOKING + WRITING * self.chunks)
    }

    /// A depot takes all load off, so only a full vehicle's level matters, and each row has one value.
    fn fill_depot(&mut self, filling: &mut Filling, block: RangeInclusive<i32>, capacity: usize, wage: f64) -> usize {
        let (layer, inflow, first) = (filling.layer, &mut filling.inflows[0], *block.start());
        let mut least = inflow.least[0][0];
        let at_start =
            |tick: i32| if layer.place == TERMINAL { (-wage * f64::from(tick)).floor() as i16 } else { least };
        let mut values: Vec<i16> = block.clone().map(at_start).collect();
        inflow.open_until(*block.end(), &layer.streams[0], &filling.links);
        for stream in &inflow.open {
            let (from, to) = stream.ticks_in(&block);
            let brought = |tick: i32| self.entry(stream.row_at(tick), capacity).saturating_add(stream.cost);
            let values = &mut values[(from - first) as usize..];
            if brought(to) < values[0] {
                values.iter_mut().zip(from..=to).for_each(|(value, tick)| *value = brought(tick).min(*value));
            }
        }
        let work = BLOCK + 3 * LOOKING * inflow.open.len() + WRITING * values.len() * self.chunks;
        inflow.close_until(*block.end());
        for (tick, value) in block.zip(values) {
            least = least.min(value);
            self.entries[layer.row(0, tick) * self.chunks..][..self.chunks].fill([least; LEVELS_A_CHUNK]);
        }
        inflow.least[0][0] = least;
        work
    }
}
