//! Stable sorting by a number. Each use of the standard sort adds 2 kB to what the page must fetch; these share one.

pub trait SortBy<T> {
    /// Lowest first, in the order of [`f64::total_cmp`].
    fn sort_by_number(&mut self, key: impl FnMut(&T) -> f64);
    fn sort_by_whole(&mut self, key: impl FnMut(&T) -> i64);
}

impl<T> SortBy<T> for [T] {
    fn sort_by_number(&mut self, mut key: impl FnMut(&T) -> f64) {
        // Flipping these bits makes floats order as integers.
        self.sort_by_whole(|item| {
            let bits = key(item).to_bits() as i64;
            bits ^ ((bits >> 63) as u64 >> 1) as i64
        });
    }

    fn sort_by_whole(&mut self, mut key: impl FnMut(&T) -> i64) {
        let mut order: Vec<(i64, u32)> = self.iter().zip(0..).map(|(item, at)| (key(item), at)).collect();
        sort_places(&mut order);
        // Each cycle of the permutation is followed once.
        for start in 0..order.len() {
            let mut at = start;
            loop {
                let from = std::mem::replace(&mut order[at].1, at as u32) as usize;
                if from == start {
                    break;
                }
                self.swap(at, from);
                at = from;
            }
        }
    }
}

/// Sorts keys, each with a place that breaks ties.
#[inline(never)]
pub fn sort_places(order: &mut [(i64, u32)]) {
    order.sort_unstable_by_key(|&(key, at)| i128::from(key) << 32 | i128::from(at));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_sorts_as_the_standard_stable_sort_does() {
        let (numbers, mut random) =
            ([f64::NEG_INFINITY, -2.5, -1e-300, -0.0, 0.0, 1.0, 7e9, f64::INFINITY], fastrand::Rng::with_seed(1));
        for length in 0..60 {
            let mut ours: Vec<(f64, usize)> = (0..length).map(|at| (numbers[random.usize(..8)], at)).collect();
            let mut standard = ours.clone();
            ours.sort_by_number(|it| it.0);
            standard.sort_by(|a, b| a.0.total_cmp(&b.0));
            assert_eq!(ours, standard);
        }
    }
}
