//! The shape of the table: which rows it has, and the streams between them.
//!
//! A layer is a place with the break due or behind, on a trip that has waited for some release. It has a row of levels for each tick
//! and memory. An entry is the least cost of getting there by that tick, with at most that load and that memory.

use base::{Node, TERMINAL};

use super::grid::{Grid, LEVELS_A_CHUNK, TOO_LATE};
use super::memories::{Memories, Memory, subsets};

/// With its link, and its copy while the table is filled.
const BYTES_A_STREAM: usize = 48;
/// The most ticks that are filled at once. With more, fewer streams can be passed over.
const LONGEST_BLOCK: i32 = 16;

pub struct Layer {
    pub place: Node,
    pub first: i32,
    pub last: i32,
    /// By memory, in the order in which they open. The last memory allows any.
    pub streams: Vec<Vec<Stream>>,
    /// Its first row. Those of one memory follow each other.
    pub row: usize,
}

/// A link from one memory of a layer to one of another. A memory has none where one with fewer members has the same source.
#[derive(Clone, Copy)]
pub struct Stream {
    /// Its source's place, layer and memory.
    pub from: u32,
    pub layer: u32,
    pub memory: Memory,
    /// Its source's row, less the tick of arrival.
    pub row: i32,
    pub opens: i32,
    /// After this tick it brings nothing new.
    pub closes: i32,
}

pub struct Layers {
    /// Those of the start come first and those of the end last, since their links alone may take no tick.
    pub all: Vec<Layer>,
    pub rows: usize,
    /// In a row.
    pub chunks: usize,
    /// No other link takes fewer ticks.
    pub block: i32,
}

impl Layer {
    /// The row for the latest tick up to `tick`.
    #[inline]
    pub fn row(&self, memory: Memory, tick: i32) -> usize {
        self.row
            + usize::from(memory) * (self.last - self.first + 1) as usize
            + (tick.min(self.last) - self.first) as usize
    }

    #[inline]
    pub fn any_memory(&self) -> Memory {
        (self.streams.len() - 1) as Memory
    }
}

impl Layers {
    /// `None` if the table would take more than `room` bytes, with the streams of as many `classes` like this one.
    pub fn new(grid: &Grid, memories: &Memories, (room, classes): (usize, usize)) -> Option<Self> {
        let (mut all, mut rows) = (Vec::new(), 0);
        // By place, each of its layers with its release and whether the break is due.
        let mut kinds = vec![Vec::new(); grid.places.len()];
        for at in (0..grid.places.len()).filter(|&at| at != grid.end).chain([grid.end]) {
            let place = &grid.places[at];
            let releases =
                grid.releases.iter().enumerate().skip(place.release).take(if at == grid.end { 1 } else { usize::MAX });
            for ((release, &released), is_due) in releases.flat_map(|release| [(release, false), (release, true)]) {
                let (first, last) = match is_due {
                    true => (released, place.last_unrested),
                    false if at == 0 && !grid.may_begin_rested => continue,
                    false => (released.max(grid.first_rested.unwrap_or_default()), TOO_LATE),
                };
                let (first, last, memories) =
                    (place.earliest_from(first), place.latest_by(last), 1 << memories.members(at).len());
                if first <= last {
                    kinds[at].push((all.len(), release, is_due));
                    let streams = vec![Vec::new(); memories];
                    all.push(Layer { place: at, first, last, streams, row: rows });
                    rows += memories * (last - first + 1) as usize;
                }
            }
        }
        let chunks = usize::from(grid.capacity) / LEVELS_A_CHUNK + 1;
        // Between customers, only the layers of one release are linked, and those in three ways at most.
        let streams = grid
            .links
            .iter()
            .zip(&kinds)
            .map(|(links, heads)| links.len() * (2 * heads.len()).saturating_sub(1))
            .sum::<usize>();
        let entries = rows.saturating_mul(chunks * LEVELS_A_CHUNK * size_of::<i16>());
        (entries.saturating_add(streams.saturating_mul(classes * BYTES_A_STREAM)) <= room).then_some(())?;
        let mut block = LONGEST_BLOCK;
        for (to, links) in grid.links.iter().enumerate() {
            for link in links {
                if link.from != TERMINAL && to != grid.end {
                    block = block.min(link.steps[0]);
                }
                for (&(head, release, is_due), &(tail, earlier_release, was_due)) in
                    kinds[to].iter().flat_map(|head| kinds[link.from].iter().map(move |tail| (head, tail)))
                {
                    let step = link.steps[usize::from(was_due && !is_due)];

                    if (was_due || !is_due)
                        && (release == earlier_release || !grid.is_customer(to))
                        && all[tail].first + step <= all[head].last
                    {
                        add_streams(&mut all, [tail, head], step, memories);
                    }
                }
            }
        }
        all.iter_mut()
            .flat_map(|layer| &mut layer.streams)
            .for_each(|streams| streams.sort_by_key(|stream| stream.opens));
        Some(Self { all, rows, chunks, block })
    }

    pub fn streams(&self) -> usize {
        self.all.iter().flat_map(|layer| &layer.streams).map(Vec::len).sum()
    }
}

fn add_streams(all: &mut [Layer], [tail, head]: [usize; 2], step: i32, memories: &Memories) {
    let (from, to) = (all[tail].place, all[head].place);
    for memory in subsets(memories.shared(from, to)) {
        if let Some(earlier) = memories.before(memory, from, to) {
            let (opens, closes) = (all[tail].first + step, all[tail].last + step);
            let row = all[tail].row(earlier, all[tail].first) as i32 - opens;
            let stream = Stream { from: from as u32, layer: tail as u32, memory: earlier, row, opens, closes };
            all[head].streams[usize::from(memory)].push(stream);
        }
    }
}
