/// All subsets of `0..count`, by size.
pub fn subsets(count: usize) -> impl Iterator<Item = Vec<usize>> {
    std::iter::successors(Some(Vec::new()), move |set: &Vec<usize>| {
        let size = set.len();
        let Some(raised) = (0..size).rfind(|&place| set[place] + size - place < count) else {
            return (size < count).then(|| (0..=size).collect());
        };
        Some(set[..raised].iter().copied().chain((set[raised] + 1..).take(size - raised)).collect())
    })
}
