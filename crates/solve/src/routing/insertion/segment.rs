//! The timing of a part of a route, such that two parts are joined in constant time. After Vidal, Crainic,
//! Gendreau and Prins: a vehicle that comes too late is set back in time, and that time warp is its violation.

use base::Time;
use model::routing::Window;

#[derive(Clone, Copy, Debug, Default)]
pub struct Segment {
    /// The least, with waiting and without.
    pub duration: Time,
    pub busy: Time,
    pub time_warp: Time,
    /// When it can begin so as to take no more than that.
    begins: Window,
}

impl Segment {
    #[inline]
    pub fn visit(window: Window, service: Time) -> Self {
        Self { duration: service, busy: service, time_warp: Time::ZERO, begins: window }
    }

    #[inline]
    pub fn then(&self, travel: Time, next: &Self) -> Self {
        let offset = self.duration - self.time_warp + travel;
        let (earliest, latest) = (next.begins.earliest - offset, next.begins.latest - offset);
        let waiting = (earliest - self.begins.latest).max(Time::ZERO);
        let warp = (self.begins.earliest - latest).max(Time::ZERO);
        Self {
            duration: self.duration + travel + waiting + next.duration,
            busy: self.busy + travel + next.busy,
            time_warp: self.time_warp + warp + next.time_warp,
            begins: Window {
                earliest: earliest.max(self.begins.earliest) - waiting,
                latest: latest.min(self.begins.latest) + warp,
            },
        }
    }
}
