//! Stable sorting through one copy of the standard routine.
//!
//! The standard methods are compiled anew for each type and key, at 5 kB of WebAssembly each. Plain numbers
//! share a copy anyway, and are quicker with `sort_unstable`.

use std::cmp::Ordering;

use smallvec::SmallVec;

pub trait Sorting<T> {
    fn order_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    fn order(&mut self)
    where
        T: Ord,
    {
        self.order_by(T::cmp);
    }

    fn order_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> Sorting<T> for [T] {
    fn order_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        if self.len() > 1 {
            let swaps = swaps_that_sort(self.len(), &mut |a, b| compare(&self[a], &self[b]));
            swaps.iter().enumerate().for_each(|(place, &other)| self.swap(place, other));
        }
    }

    /// Works out each key once.
    fn order_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        if self.len() > 1 {
            let keys: Vec<K> = self.iter().map(key).collect();
            let swaps = swaps_that_sort(self.len(), &mut |a, b| keys[a].cmp(&keys[b]));
            swaps.iter().enumerate().for_each(|(place, &other)| self.swap(place, other));
        }
    }
}

/// For each place in turn, the one to swap it with.
#[inline(never)]
fn swaps_that_sort(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> SmallVec<[usize; 16]> {
    let mut sources: SmallVec<_> = (0..count).collect();
    sources.sort_by(|&a, &b| compare(a, b));
    for place in 0..count {
        // An item from an earlier place has been swapped away since.
        while sources[place] < place {
            sources[place] = sources[sources[place]];
        }
    }
    sources
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gives_the_order_of_the_standard_stable_sort() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in 0..200 {
            let items: Vec<_> = (0..length).map(|place| (random.u8(..20), place)).collect();
            let [mut expected, mut by_key, mut compared] = [(); 3].map(|()| items.clone());
            expected.sort_by_key(|item| item.0);
            by_key.order_by_key(|item| item.0);
            compared.order_by(|a, b| a.0.cmp(&b.0));
            assert_eq!((&by_key, &compared), (&expected, &expected));
        }
    }
}
