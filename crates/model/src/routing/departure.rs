//! When a route should begin in traffic, so as to take least time.
//!
//! The moment at which it gets to some point is a piecewise linear function of its beginning, which never falls. So the least
//! duration is at one of that function's corners.

use super::traffic::Drive;
use super::windows::Window;

/// Ticks by which two durations may differ and still count as the same.
const NOISE: f64 = 4.0;

/// A beginning, and when the route then gets to the point that it has been followed to.
#[derive(Clone, Copy)]
struct Corner {
    begins: f64,
    reaches: f64,
}

pub(super) struct Departures(Vec<Corner>);

impl Departures {
    pub fn within(window: Window) -> Self {
        Self(
            [window.earliest, window.latest]
                .map(|time| Corner { begins: time.0 as f64, reaches: time.0 as f64 })
                .into(),
        )
    }

    /// Makes a corner where the point is reached at this moment.
    fn add_corner(&mut self, reaches: f64) {
        let at = self.0.partition_point(|corner| corner.reaches <= reaches);
        if let Some(&[before, after]) = self.0.get(at.wrapping_sub(1)..at + 1).filter(|pair| pair[0].reaches < reaches)
        {
            let share = (reaches - before.reaches) / (after.reaches - before.reaches);
            self.0.insert(at, Corner { begins: before.begins + share * (after.begins - before.begins), reaches });
        }
    }

    pub fn spend(&mut self, ticks: i64) {
        self.0.iter_mut().for_each(|corner| corner.reaches += ticks as f64);
    }

    pub fn drive(&mut self, drive: &Drive) {
        let (first, last) = (self.0[0].reaches, self.0[self.0.len() - 1].reaches);
        for change in drive.changes(first, drive.arrival(last)) {
            self.add_corner(change);
            self.add_corner(drive.departure(change));
        }
        self.0.iter_mut().for_each(|corner| corner.reaches = drive.arrival(corner.reaches));
    }

    /// Waits until a window opens, and drops the beginnings that miss it. The earliest always stays.
    pub fn keep(&mut self, window: Window) {
        let (opens, closes) = (window.earliest.0 as f64, window.latest.0 as f64);
        self.add_corner(opens);
        self.add_corner(closes);
        self.0.truncate(self.0.partition_point(|corner| corner.reaches <= closes).max(1));
        // Of the beginnings that all wait here, only the last can be the best.
        let waiting = self.0.partition_point(|corner| corner.reaches <= opens);
        self.0.drain(..waiting.saturating_sub(1));
        self.0[0].reaches = self.0[0].reaches.max(opens);
    }

    /// The earliest of the beginnings with the least duration.
    pub fn best(&self) -> i64 {
        let least = self.0.iter().map(|corner| corner.reaches - corner.begins).fold(f64::INFINITY, f64::min);
        self.0
            .iter()
            .find(|corner| corner.reaches - corner.begins <= least + NOISE)
            .map_or(0, |corner| corner.begins as i64)
    }
}
