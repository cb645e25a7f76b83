//! Resources made of resources. The compiler flattens them into one label loop.

use base::{Cost, Node};

use crate::resource::{Direction, LabelOrder, Monotone, Reading, Resource};

/// Two resources that are one number each, such as time and load. Either may be the main one.
pub struct Pair<A, B> {
    pub first: A,
    pub second: B,
    /// The other one is left out of relaxed labeling.
    pub first_is_main: bool,
}

/// Ordered resources and a further one, which only dominance and concatenation look at.
pub struct With<R, X> {
    pub ordered: R,
    pub extra: X,
}

/// The methods of [`Resource`] that ask both parts alike.
macro_rules! ask_both {
    ($a:ident, $b:ident) => {
        fn origin(&self, direction: Direction) -> Self::State {
            (self.$a.origin(direction), self.$b.origin(direction))
        }

        #[inline(always)]
        fn extend(&self, direction: Direction, state: &Self::State, from: Node, to: Node) -> Option<Self::State> {
            Some((self.$a.extend(direction, &state.0, from, to)?, self.$b.extend(direction, &state.1, from, to)?))
        }

        #[inline]
        fn dominates(&self, better: &Self::State, worse: &Self::State) -> bool {
            self.$a.dominates(&better.0, &worse.0) && self.$b.dominates(&better.1, &worse.1)
        }

        #[inline]
        fn concatenates(&self, one: &Self::State, other: &Self::State) -> bool {
            self.$a.concatenates(&one.0, &other.0) && self.$b.concatenates(&one.1, &other.1)
        }

        #[inline(always)]
        fn normalise(&self, state: Self::State) -> Self::State {
            (self.$a.normalise(state.0), self.$b.normalise(state.1))
        }

        #[inline]
        fn shortfall(&self, state: &Self::State) -> Cost {
            self.$a.shortfall(&state.0).max(self.$b.shortfall(&state.1))
        }

        fn readings(&self, state: &Self::State) -> Vec<Reading> {
            [self.$a.readings(&state.0), self.$b.readings(&state.1)].concat()
        }
    };
}

impl<A: Monotone<State = i64>, B: Monotone<State = i64>> Resource for Pair<A, B> {
    type State = (i64, i64);

    ask_both!(first, second);

    #[inline]
    fn relax(&self, (first, second): Self::State) -> Self::State {
        if self.first_is_main { (first, 0) } else { (0, second) }
    }
}

impl<A: Monotone<State = i64>, B: Monotone<State = i64>> Monotone for Pair<A, B> {
    #[inline]
    fn consumed(&self, state: &Self::State) -> i64 {
        if self.first_is_main { state.0 } else { state.1 }
    }

    #[inline]
    fn horizon(&self) -> i64 {
        if self.first_is_main { self.first.horizon() } else { self.second.horizon() }
    }
}

impl<A: Monotone<State = i64>, B: Monotone<State = i64>> LabelOrder for Pair<A, B> {
    const BIDIRECTIONAL: bool = true;
    const BEAMS: [usize; 2] = [1, 2];

    #[inline]
    fn keys(&self, state: &Self::State) -> [f32; 2] {
        [state.0 as f32, state.1 as f32]
    }

    #[inline]
    fn room(&self, state: &Self::State) -> [f32; 2] {
        self.keys(&(self.first.horizon() - state.0, self.second.horizon() - state.1))
    }

    #[inline]
    fn secondary_share(&self, state: &Self::State) -> Option<f64> {
        let (part, whole) =
            if self.first_is_main { (state.1, self.second.horizon()) } else { (state.0, self.first.horizon()) };
        Some(part as f64 / whole.max(1) as f64)
    }
}

impl<R: Resource, X: Resource> Resource for With<R, X> {
    type State = (R::State, X::State);

    ask_both!(ordered, extra);

    #[inline]
    fn relax(&self, (ordered, extra): Self::State) -> Self::State {
        (self.ordered.relax(ordered), self.extra.relax(extra))
    }

    #[inline]
    fn surcharge(&self, one: &Self::State, other: &Self::State) -> Cost {
        self.ordered.surcharge(&one.0, &other.0) + self.extra.surcharge(&one.1, &other.1)
    }

    fn is_approximate(&self) -> bool {
        self.ordered.is_approximate() || self.extra.is_approximate()
    }
}

impl<R: Monotone, X: Resource> Monotone for With<R, X> {
    #[inline]
    fn consumed(&self, state: &Self::State) -> i64 {
        self.ordered.consumed(&state.0)
    }

    #[inline]
    fn horizon(&self) -> i64 {
        self.ordered.horizon()
    }
}

impl<R: LabelOrder, X: Resource> LabelOrder for With<R, X> {
    const BIDIRECTIONAL: bool = R::BIDIRECTIONAL;
    /// More labels are incomparable, so the beams must be wider to find as much.
    const BEAMS: [usize; 2] = if R::HAS_EXTRA { R::BEAMS } else { [2 * R::BEAMS[0], 2 * R::BEAMS[1]] };
    const HAS_EXTRA: bool = true;
    const COMPARES_WAITING: bool = R::COMPARES_WAITING;
    const EXTENSION_WORK: usize = R::EXTENSION_WORK;

    #[inline]
    fn relax_extra(&self, (ordered, extra): Self::State) -> Self::State {
        let ordered = if R::HAS_EXTRA { self.ordered.relax_extra(ordered) } else { self.ordered.normalise(ordered) };
        (ordered, self.extra.relax(extra))
    }

    #[inline]
    fn overlook(&self, (ordered, extra): Self::State) -> Self::State {
        (self.ordered.overlook(ordered), self.extra.relax(extra))
    }

    fn is_guided_by_relaxation(&self) -> bool {
        self.ordered.is_guided_by_relaxation()
    }

    #[inline]
    fn secondary_share(&self, state: &Self::State) -> Option<f64> {
        self.ordered.secondary_share(&state.0)
    }

    #[inline]
    fn keys(&self, state: &Self::State) -> [f32; 2] {
        self.ordered.keys(&state.0)
    }

    #[inline]
    fn room(&self, state: &Self::State) -> [f32; 2] {
        self.ordered.room(&state.0)
    }
}
