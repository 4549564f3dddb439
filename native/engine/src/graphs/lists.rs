/// One list per key, all in one allocation.
#[derive(Clone, Debug, Default)]
pub struct Lists {
    starts: Vec<u32>,
    items: Vec<usize>,
}

impl Lists {
    /// Groups `(key, item)` pairs by key, keeping their order.
    pub fn new(keys: usize, pairs: impl Iterator<Item = (usize, usize)> + Clone) -> Self {
        if pairs.clone().next().is_none() {
            return Self::default();
        }
        let mut starts = vec![0u32; keys + 2];
        pairs.clone().for_each(|(key, _)| starts[key + 2] += 1);
        for key in 2..starts.len() {
            starts[key] += starts[key - 1];
        }
        let mut items = vec![0; starts[keys + 1] as usize];
        pairs.for_each(|(key, item)| {
            items[starts[key + 1] as usize] = item;
            starts[key + 1] += 1;
        });
        Self { starts, items }
    }

    pub fn from_pairs(keys: usize, pairs: &[(usize, usize)]) -> Self {
        Self::new(keys, pairs.iter().copied())
    }

    #[inline]
    pub fn of(&self, key: usize) -> &[usize] {
        match self.starts.get(key..key + 2) {
            Some(&[start, end]) => &self.items[start as usize..end as usize],
            _ => &[],
        }
    }

    #[inline]
    pub fn has(&self, key: usize) -> bool {
        !self.of(key).is_empty()
    }
}
