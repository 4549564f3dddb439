//! The visited states: packed in one arena, and found by an open-addressing table.

use crate::net::{Excess, Marking, TransitionId};

/// States are numbered in the order in which they are found.
pub type StateId = u32;

const VACANT: StateId = StateId::MAX;

#[derive(Clone, Copy)]
struct Entry {
    hash: u32,
    state: StateId,
}

pub struct Store {
    width: usize,
    words: Vec<u32>,
    /// As far as the last state that has some.
    excess: Vec<Excess>,
    no_excess: Excess,
    table: Vec<Entry>,
    entries: usize,
    /// A multiplier for each word. Hashing stays in 32 bits, which the portable engine needs to be quick.
    factors: Vec<u32>,
}

fn mix(mut hash: u32) -> u32 {
    hash = (hash ^ hash >> 16).wrapping_mul(0x7feb_352d);
    hash = (hash ^ hash >> 15).wrapping_mul(0x846c_a68b);
    hash ^ hash >> 16
}

impl Store {
    pub fn new(width: usize) -> Self {
        Self {
            width,
            words: Vec::with_capacity(width * 32),
            table: vec![Entry { hash: 0, state: VACANT }; 64],
            excess: Vec::new(),
            no_excess: Excess::default(),
            entries: 0,
            factors: (1..=width as u32).map(|word| mix(word) | 1).collect(),
        }
    }

    #[inline]
    pub fn hash(&self, state: &[u32]) -> u32 {
        let terms =
            state.iter().zip(&self.factors).map(|(&word, &factor)| (word ^ word >> 15).wrapping_mul(factor));
        mix(terms.fold(0, u32::wrapping_add))
    }

    #[inline]
    pub fn get(&self, id: StateId) -> &[u32] {
        &self.words[id as usize * self.width..][..self.width]
    }

    #[inline]
    pub fn excess(&self, id: StateId) -> &Excess {
        self.excess.get(id as usize).unwrap_or(&self.no_excess)
    }

    pub fn marking(&self, id: StateId) -> Marking {
        Marking { state: self.get(id).to_vec(), excess: self.excess(id).clone() }
    }

    pub fn len(&self) -> usize {
        self.words.len() / self.width
    }

    /// Whole states are compared, so two with one hash are never confused. Of those that differ only in
    /// their excess, it gives the first that `fits`.
    #[inline]
    pub fn find(&self, state: &[u32], hash: u32, mut fits: impl FnMut(StateId) -> bool) -> Option<StateId> {
        let mask = self.table.len() - 1;
        let mut index = hash as usize & mask;
        loop {
            let entry = self.table[index];
            if entry.state == VACANT {
                return None;
            }
            if entry.hash == hash
                && self.get(entry.state).iter().zip(state).all(|(a, b)| a == b)
                && fits(entry.state)
            {
                return Some(entry.state);
            }
            index = (index + 1) & mask;
        }
    }

    /// Keeps a state. Only one given with its hash can be found again.
    pub fn push(&mut self, state: &[u32], excess: &Excess, hash: Option<u32>) -> StateId {
        let id = self.len() as StateId;
        self.words.extend_from_slice(state);
        if !excess.is_empty() {
            self.excess.resize(id as usize, Excess::default());
            self.excess.push(excess.clone());
        }
        if let Some(hash) = hash {
            self.entries += 1;
            if self.entries * 5 > self.table.len() * 3 {
                let grown = vec![Entry { hash: 0, state: VACANT }; self.table.len() * 2];
                let old = std::mem::replace(&mut self.table, grown);
                old.into_iter().filter(|entry| entry.state != VACANT).for_each(|entry| self.insert(entry));
            }
            self.insert(Entry { hash, state: id });
        }
        id
    }

    fn insert(&mut self, entry: Entry) {
        let mask = self.table.len() - 1;
        let mut index = entry.hash as usize & mask;
        while self.table[index].state != VACANT {
            index = (index + 1) & mask;
        }
        self.table[index] = entry;
    }
}

/// For each state but the first, the state and the transition by which it was found.
#[derive(Default)]
pub struct Trail(Vec<(StateId, u32)>);

impl Trail {
    pub fn push(&mut self, parent: StateId, transition: TransitionId) {
        self.0.push((parent, transition as u32));
    }

    pub fn path_to(&self, mut state: StateId) -> Vec<TransitionId> {
        let mut path = Vec::new();
        while let Some(index) = state.checked_sub(1) {
            let (parent, transition) = self.0[index as usize];
            path.push(transition as TransitionId);
            state = parent;
        }
        path.reverse();
        path
    }
}
