//! A state is a slice of words with two bits for each place.

use std::ops::Range;

use super::PlaceId;

const PLACES_PER_WORD: usize = 16;
const LOW_BITS: u32 = 0x5555_5555;

pub fn empty(places: usize) -> Vec<u32> {
    vec![0; places.div_ceil(PLACES_PER_WORD)]
}

/// The place's word, and its low bit in it.
#[inline]
pub fn locate(place: PlaceId) -> (usize, u32) {
    (place / PLACES_PER_WORD, 1 << shift(place))
}

#[inline]
fn shift(place: PlaceId) -> usize {
    place % PLACES_PER_WORD * 2
}

/// The lowest place among `bits` of a word.
#[inline]
pub fn lowest(word: usize, bits: u32) -> PlaceId {
    word * PLACES_PER_WORD + bits.trailing_zeros() as usize / 2
}

#[inline]
pub fn count(state: &[u32], place: PlaceId) -> u32 {
    (state[place / PLACES_PER_WORD] >> shift(place)) & 3
}

#[inline]
pub fn set(state: &mut [u32], place: PlaceId, count: u32) {
    let word = &mut state[place / PLACES_PER_WORD];
    *word = *word & !(3 << shift(place)) | count << shift(place);
}

/// The low bit of each place that holds a token.
#[inline]
pub fn marked(word: u32) -> u32 {
    (word | word >> 1) & LOW_BITS
}

/// The low bit of each place that is at its bound.
#[inline]
pub fn full(word: u32) -> u32 {
    word & word >> 1 & LOW_BITS
}

/// The words of a range of places, each with the range's bits in it.
#[inline]
pub fn words(range: Range<PlaceId>) -> impl Iterator<Item = (usize, u32)> {
    let (first, end) = (range.start / PLACES_PER_WORD, range.end.div_ceil(PLACES_PER_WORD));
    let (head, tail) = (!0 << shift(range.start), !0 >> ((32 - shift(range.end)) % 32));
    (first..end).map(move |word| {
        (word, if word == first { head } else { !0 } & if word + 1 == end { tail } else { !0 })
    })
}

/// The places whose low bit is set in `bits`.
#[inline]
pub fn places(word: usize, mut bits: u32) -> impl Iterator<Item = PlaceId> {
    std::iter::from_fn(move || {
        let place = (bits != 0).then(|| lowest(word, bits));
        bits &= bits.wrapping_sub(1);
        place
    })
}

/// The places in `range` that hold a token.
pub fn marked_in(state: &[u32], range: Range<PlaceId>) -> impl Iterator<Item = PlaceId> {
    words(range).flat_map(|(word, mask)| places(word, marked(state[word] & mask)))
}

pub fn all_marked(state: &[u32]) -> impl Iterator<Item = PlaceId> {
    marked_in(state, 0..state.len() * PLACES_PER_WORD)
}

/// Some place of `mask` holds a token.
#[inline]
pub fn meets(state: &[u32], mask: &[u32]) -> bool {
    state.iter().zip(mask).fold(0, |found, (&word, &mask)| found | (word | word >> 1) & mask) != 0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_cover_exactly_their_places() {
        let state = [!0u32; 3];
        for start in 0..=48 {
            for end in start..=48 {
                assert!(marked_in(&state, start..end).eq(start..end), "{start}..{end}");
            }
        }
    }
}
