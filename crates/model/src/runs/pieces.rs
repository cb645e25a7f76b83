//! Pieces: the tasks that a driver takes in a row on one bus. They are what a scheduler moves and locks.

use base::{Node, Path};

use super::instance::RunCut;
use crate::plan::Assigned;

/// Stands in for the vehicle of a locked list that is only a piece. No type of duty can have this name.
pub const LOCKED_PIECE: &str = " ";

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
                duty.path.extend(moving);
                duty.path.sort_by_cached_key(|&node| i64::from(self.task(node).start));
            }
            Some(None) => duties.push(Assigned { vehicle: 0, path: moving }),
            None => {}
        }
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
