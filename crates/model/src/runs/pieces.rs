//! Pieces: the tasks that a driver takes in a row on one bus. They are what a scheduler moves and locks.

use base::{Node, Path};
use rustc_hash::FxHashMap;

use super::instance::{RunCut, Seconds};
use crate::plan::Assigned;

/// What a task is known by when the relief points change: its bus and its times.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TaskSpan {
    pub id: String,
    pub block: String,
    pub start: Seconds,
    pub end: Seconds,
}

impl RunCut {
    pub fn pieces<'a>(&'a self, path: &'a [Node]) -> impl Iterator<Item = &'a [Node]> {
        path.chunk_by(|&a, &b| self.stays_aboard(self.task(a), self.task(b)))
    }

    /// Takes the piece with `node` out of its duty, or only its part from there on, and puts it into the duty at `target`.
    /// Past the last, that is a new one.
    pub(crate) fn move_piece(&self, duties: &mut Vec<Assigned>, node: Node, target: Option<usize>, is_cut: bool) {
        let piece = duties.iter().flat_map(|duty| self.pieces(&duty.path)).find(|piece| piece.contains(&node));
        let moving: Path =
            piece.unwrap_or(&[node]).iter().copied().skip_while(|&other| is_cut && other != node).collect();
        duties.iter_mut().for_each(|duty| duty.path.retain(|other| !moving.contains(other)));
        match target.map(|target| duties.get_mut(target)) {
            Some(Some(duty)) => {
                // Where it overlaps another piece, both stay whole, so that it can be moved back.
                let earlier =
                    self.pieces(&duty.path).take_while(|piece| self.task(piece[0]).start <= self.task(moving[0]).start);
                let place = earlier.map(<[Node]>::len).sum::<usize>();
                duty.path.splice(place..place, moving);
            }
            Some(None) => duties.push(Assigned { vehicle: 0, path: moving }),
            None => {}
        }
    }

    pub fn spans(&self) -> Vec<TaskSpan> {
        let span = |task: &super::Task| TaskSpan {
            id: task.id.clone(),
            block: self.blocks[task.block].name.clone(),
            start: task.start,
            end: task.end,
        };
        self.tasks.iter().map(span).collect()
    }

    /// For each of the `earlier` tasks, the ids of those that have taken its place, in order. A task goes with the
    /// earlier one of its block that it overlaps most. So one more relief point changes no duty.
    pub fn successors(&self, earlier: &[TaskSpan]) -> FxHashMap<String, Vec<String>> {
        let mut by_block: FxHashMap<&str, Vec<&TaskSpan>> = FxHashMap::default();
        earlier.iter().for_each(|old| by_block.entry(&old.block).or_default().push(old));
        let mut successors: FxHashMap<_, Vec<_>> = earlier.iter().map(|old| (old.id.clone(), Vec::new())).collect();
        let mut spans = self.spans();
        spans.sort_by_cached_key(|span| i64::from(span.start));
        for new in spans {
            let overlap = |old: &TaskSpan| old.end.min(new.end) - old.start.max(new.start);
            let rivals = by_block.get(&new.block[..]).into_iter().flatten().filter(|old| overlap(old) > 0);
            if let Some(old) = rivals.max_by_key(|old| (overlap(old), old.id == new.id)) {
                successors.entry(old.id.clone()).or_default().push(new.id);
            }
        }
        successors
    }

    /// The same, with the tasks of each of these pieces as one, under the id of the first.
    pub fn joining(&self, pieces: &[Path]) -> Result<Self, String> {
        let mut tasks: Vec<_> = self.tasks.iter().cloned().map(Some).collect();
        for piece in pieces.iter().filter(|piece| piece.len() > 1) {
            let what = self.describe(self.task(piece[0]), self.task(piece[piece.len() - 1]));
            if self.work_rules().is_none() {
                return Err("only whole duties of a benchmark file can be locked".to_owned());
            }
            if self.pieces(piece).count() > 1 {
                return Err(format!("{what} is not one piece"));
            }
            for &node in &piece[1..] {
                let (next, first) = (tasks[node - 1].take(), tasks[piece[0] - 1].as_mut());
                let (next, first) = next.zip(first).ok_or_else(|| format!("{what} overlaps another piece"))?;
                (first.end, first.to, first.midway) = (next.end, next.to, None);
                first.movements.extend(next.movements);
            }
        }
        let mut joined = self.clone();
        joined.buses.tasks = tasks.into_iter().flatten().collect();
        Ok(joined)
    }
}
