//! Ids and codes that nearly match.

use crate::sorting::Sorting;

/// Among sorted names, a slip of the pen moves one only so far.
const NEIGHBOURS: usize = 12;

/// Bounds the work on a file with very many error codes. Beyond it, no catcher is taken to be meant.
pub const MOST_COMPARED: usize = 64;

/// Longer names are compared only by their spelling.
const LONGEST: usize = 100;

/// What is left of a name without its case, white space and punctuation.
fn spelling(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// How many slips lie between two spellings, if few enough. Another number is no slip.
fn slips(a: &str, b: &str) -> Option<usize> {
    if a == b {
        return (!a.is_empty()).then_some(0);
    }
    let allowed = match a.len().min(b.len()) {
        5..12 => 1,
        12..LONGEST => 2,
        _ => return None,
    };
    let same_digits = || a.chars().filter(char::is_ascii_digit).eq(b.chars().filter(char::is_ascii_digit));
    (a.len().abs_diff(b.len()) <= allowed && same_digits())
        .then(|| strsim::osa_distance(a, b))
        .filter(|&distance| distance <= allowed)
}

pub fn nearly_same(a: &str, b: &str) -> bool {
    slips(&spelling(a), &spelling(b)).is_some()
}

/// Finds a near match without comparing each pair: it shares much of its start, or of its end.
pub struct Names {
    forwards: Vec<(String, usize)>,
    backwards: Vec<(String, usize)>,
}

impl Names {
    pub fn new<'n>(names: impl Iterator<Item = (&'n str, usize)>) -> Self {
        let mut forwards: Vec<_> = names.map(|(name, key)| (spelling(name), key)).collect();
        forwards.order();
        forwards.dedup_by(|a, b| a.0 == b.0);
        let mut backwards: Vec<_> = forwards.iter().map(|(name, key)| (reversed(name), *key)).collect();
        backwards.order();
        Self { forwards, backwards }
    }

    /// The number of slips to the nearest name, and its key.
    pub fn nearest(&self, name: &str) -> Option<(usize, usize)> {
        let name = spelling(name);
        let nearest_in = |sorted: &[(String, usize)], name: &str| {
            let place = sorted.partition_point(|(other, _)| other.as_str() < name);
            let around = &sorted[place.saturating_sub(NEIGHBOURS)..sorted.len().min(place + NEIGHBOURS)];
            around.iter().filter_map(|(other, key)| Some((slips(name, other)?, *key))).min()
        };
        nearest_in(&self.forwards, &name)
            .into_iter()
            .chain(nearest_in(&self.backwards, &reversed(&name)))
            .min()
    }
}

fn reversed(name: &str) -> String {
    name.chars().rev().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tells_slips_from_other_names() {
        for (a, b) in [("CARD_DECLINED", "card-declined "), ("payment", "paymnet"), ("E1", "e1")] {
            assert!(nearly_same(a, b), "{a} and {b}");
        }
        for (a, b) in
            [("ERROR_1001", "ERROR_1002"), ("paid", "said"), ("CreateNetwork", "DeleteNetwork"), ("", "_")]
        {
            assert!(!nearly_same(a, b), "{a} and {b}");
        }
    }

    #[test]
    fn finds_a_slip_at_either_end_among_many_names() {
        let names: Vec<_> = (0..1000).map(|n| format!("process{n}handler")).collect();
        let names = Names::new(names.iter().map(String::as_str).zip(0..));
        assert_eq!(names.nearest("rocess617handler"), Some((1, 617)));
        assert_eq!(names.nearest("process617handle"), Some((1, 617)));
        assert_eq!(names.nearest("process1617handler"), None);
    }
}
