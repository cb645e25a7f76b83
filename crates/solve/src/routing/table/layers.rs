//! The shape of the table: which rows it has, and which feed which.
//!
//! A layer is a place with the break due or behind, on a trip that has waited for some release. It has a row of levels for each tick
//! and memory. An entry is the least cost of getting there by that tick, with at most that load and that memory.

use base::Node;

use super::grid::{Grid, LEVELS_A_CHUNK, TOO_LATE};
use super::memories::{Memories, Memory};

/// With its link, and its stream while the table is filled.
const BYTES_A_FEED: usize = 40;

pub struct Layer {
    pub place: Node,
    pub first: i32,
    pub last: i32,
    /// The number of its memories. The last of them allows any.
    pub memories: usize,
    /// Its first row. Those of one memory follow each other.
    pub row: usize,
    pub feeds: Vec<Feed>,
}

/// A link between two layers.
#[derive(Clone, Copy)]
pub struct Feed {
    pub from: usize,
    pub step: i32,
    /// The first tick at which it arrives.
    pub opens: i32,
    /// Whether the memory before it depends on that after it.
    pub is_remembered: bool,
}

pub struct Layers {
    /// Those of the start come first and those of the end last, since their links alone may take no tick.
    pub all: Vec<Layer>,
    pub rows: usize,
    /// In a row.
    pub chunks: usize,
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
        (self.memories - 1) as Memory
    }
}

impl Layers {
    /// `None` if the table would take more than `room` bytes, with the feeds of as many `classes` like this one.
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
                    all.push(Layer { place: at, first, last, memories, row: rows, feeds: Vec::new() });
                    rows += memories * (last - first + 1) as usize;
                }
            }
        }
        let chunks = usize::from(grid.capacity) / LEVELS_A_CHUNK + 1;
        // Between customers, only the layers of one release are linked, and those by three feeds at most.
        let feeds = grid
            .links
            .iter()
            .zip(&kinds)
            .map(|(links, heads)| links.len() * (2 * heads.len()).saturating_sub(1))
            .sum::<usize>();
        let entries = rows.saturating_mul(chunks * LEVELS_A_CHUNK * size_of::<i16>());
        (entries.saturating_add(feeds.saturating_mul(classes * BYTES_A_FEED)) <= room).then_some(())?;
        for (to, links) in grid.links.iter().enumerate() {
            for link in links {
                let any = (1 << memories.members(to).len()) - 1;
                let is_remembered = memories.before(0, link.from, to) != memories.before(any, link.from, to);
                for (&(head, release, is_due), &(tail, earlier_release, was_due)) in
                    kinds[to].iter().flat_map(|head| kinds[link.from].iter().map(move |tail| (head, tail)))
                {
                    let step = link.steps[usize::from(was_due && !is_due)];
                    let opens = all[tail].first + step;
                    if (was_due || !is_due)
                        && (release == earlier_release || !grid.is_customer(to))
                        && opens <= all[head].last
                    {
                        all[head].feeds.push(Feed { from: tail, step, opens, is_remembered });
                    }
                }
            }
        }
        all.iter_mut().for_each(|layer| layer.feeds.sort_by_key(|feed| feed.opens));
        Some(Self { all, rows, chunks })
    }

    pub fn feeds(&self) -> usize {
        self.all.iter().map(|layer| layer.feeds.len()).sum()
    }
}
