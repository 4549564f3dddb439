//! Facts that follow from others: a clause makes its first fact true once all the rest are.

use crate::graphs::Lists;

/// The facts that follow from `given`, in time linear in the clauses.
pub fn consequences(facts: usize, clauses: &Clauses, given: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let premises =
        (0..clauses.len()).flat_map(|clause| clauses.premises(clause).iter().map(move |&f| (f, clause)));
    let users = Lists::new(facts, premises);
    let mut missing: Vec<_> = (0..clauses.len()).map(|clause| clauses.premises(clause).len()).collect();
    let mut news: Vec<_> = given.into_iter().collect();
    news.extend((0..clauses.len()).filter(|&clause| missing[clause] == 0).map(|c| clauses.conclusion(c)));
    let mut holds = vec![false; facts];
    while let Some(fact) = news.pop() {
        if std::mem::replace(&mut holds[fact], true) {
            continue;
        }
        for &clause in users.of(fact) {
            missing[clause] -= 1;
            if missing[clause] == 0 {
                news.push(clauses.conclusion(clause));
            }
        }
    }
    holds
}

#[derive(Default)]
pub struct Clauses {
    /// Each clause's conclusion, and where its premises end.
    heads: Vec<(usize, usize)>,
    premises: Vec<usize>,
}

impl Clauses {
    pub fn add(&mut self, conclusion: usize, premises: impl IntoIterator<Item = usize>) {
        self.premises.extend(premises);
        self.heads.push((conclusion, self.premises.len()));
    }

    pub fn len(&self) -> usize {
        self.heads.len()
    }

    pub fn conclusion(&self, clause: usize) -> usize {
        self.heads[clause].0
    }

    pub fn premises(&self, clause: usize) -> &[usize] {
        let start = clause.checked_sub(1).map_or(0, |before| self.heads[before].1);
        &self.premises[start..self.heads[clause].1]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn needs_all_premises_of_one_clause_and_no_circle() {
        let mut clauses = Clauses::default();
        clauses.add(0, []);
        clauses.add(1, [0, 2]);
        clauses.add(3, [4]);
        clauses.add(4, [3]);
        clauses.add(4, [1, 1]);
        assert_eq!(consequences(5, &clauses, []), [true, false, false, false, false]);
        assert_eq!(consequences(5, &clauses, [2]), [true; 5]);
    }
}
