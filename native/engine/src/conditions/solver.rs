//! Finds values for which formulas hold, within a limit on its work.

use std::collections::BTreeSet;

use smallvec::SmallVec;

use super::formula::{Cases, Domains, Formula};

/// The work allowed for one split, in tests evaluated: this much, and more for each of its own tests.
const BASE_WORK: usize = 200_000;
const WORK_PER_TEST: usize = 1_000;
/// Keeps the stack small.
const MOST_CHOICES: usize = 400;
/// How many ways the values may fall for conditions that depend on each other.
const MAX_CASES: usize = 1_024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooManyCases;

type Tests<'f> = SmallVec<[(usize, &'f Cases); 4]>;

/// It serves the formulas of one `Logic`.
pub struct Solver {
    work_left: usize,
    /// The last values tried. The next question is usually answered by changing a few of them.
    example: Vec<usize>,
}

impl Solver {
    /// For any number of questions about these formulas.
    pub fn new<'f>(formulas: impl IntoIterator<Item = &'f Formula>) -> Self {
        let tests: usize = formulas.into_iter().map(Formula::size).sum();
        Self { work_left: WORK_PER_TEST.saturating_mul(tests).saturating_add(BASE_WORK), example: Vec::new() }
    }

    fn charge(&mut self, work: usize) -> Result<(), TooManyCases> {
        self.work_left = self.work_left.checked_sub(work).ok_or(TooManyCases)?;
        Ok(())
    }

    pub fn is_possible(&mut self, domains: &Domains, all: &[&Formula]) -> Result<bool, TooManyCases> {
        Ok(self.example(domains, all)?.is_some())
    }

    /// A case for each unknown, from its domain, for which all the formulas hold.
    pub fn example(&mut self, domains: &Domains, all: &[&Formula]) -> Result<Option<&[usize]>, TooManyCases> {
        self.charge(domains.len())?;
        self.example.resize(domains.len(), 0);
        for (case, domain) in
            self.example.iter_mut().zip(domains).filter(|(case, domain)| !domain.contains(**case))
        {
            let Some(first) = domain.first() else { return Ok(None) };
            *case = first;
        }
        Ok(self.repair(&mut domains.clone(), all, 0)?.then_some(&self.example))
    }

    /// Keeps the example inside the domain. False if nothing would be left.
    fn narrow(&mut self, domains: &mut Domains, unknown: usize, cases: &Cases) -> bool {
        let left = domains[unknown].intersection(cases);
        let Some(first) = left.first() else { return false };
        if !left.contains(self.example[unknown]) {
            self.example[unknown] = first;
        }
        domains[unknown] = left;
        true
    }

    /// Takes the formula that the example breaks and that has the fewest ways to be mended, and tries each.
    fn repair(
        &mut self,
        domains: &mut Domains,
        all: &[&Formula],
        choices: usize,
    ) -> Result<bool, TooManyCases> {
        loop {
            let mut work = 0;
            let ways = self.fewest_ways(all.iter().copied(), domains, &mut work);
            self.charge(work)?;
            let Some(ways) = ways else { return Ok(true) };
            let Some((&(last, last_cases), others)) = ways.split_last() else { return Ok(false) };
            for &(unknown, cases) in others {
                self.charge(if choices < MOST_CHOICES { domains.len() } else { usize::MAX })?;
                let (mut inner, before) = (domains.clone(), self.example.clone());
                if self.narrow(&mut inner, unknown, cases) && self.repair(&mut inner, all, choices + 1)? {
                    return Ok(true);
                }
                self.example = before;
                self.narrow(domains, unknown, &cases.complement());
            }
            if !self.narrow(domains, last, last_cases) {
                return Ok(false);
            }
        }
    }

    /// `None` if the example satisfies the formula. Else the tests of which one must turn true before it can.
    fn ways<'f>(&self, formula: &'f Formula, domains: &Domains, work: &mut usize) -> Option<Tests<'f>> {
        *work += 1;
        match formula {
            Formula::In(unknown, cases) if cases.contains(self.example[*unknown]) => None,
            Formula::In(unknown, cases) => {
                Some(domains[*unknown].meets(cases).then_some((*unknown, cases)).into_iter().collect())
            }
            Formula::All(parts) => self.fewest_ways(parts.iter(), domains, work),
            Formula::Any(parts) => {
                let mut ways = Tests::new();
                for part in parts {
                    ways.extend(self.ways(part, domains, work)?);
                }
                Some(ways)
            }
        }
    }

    fn fewest_ways<'f>(
        &self,
        all: impl Iterator<Item = &'f Formula>,
        domains: &Domains,
        work: &mut usize,
    ) -> Option<Tests<'f>> {
        let mut fewest: Option<Tests> = None;
        for formula in all {
            *work +=
                if let Formula::All(parts) | Formula::Any(parts) = formula { parts.len() / 2 + 1 } else { 1 };
            if formula.holds(&self.example) {
                continue;
            }
            let Some(ways) = self.ways(formula, domains, work) else { continue };
            if ways.len() < 2 {
                return Some(ways);
            }
            fewest = fewest.filter(|fewest| fewest.len() <= ways.len()).or(Some(ways));
        }
        fewest
    }

    /// Divides the domains until no test of a wanted unknown is open. Each part comes with the formulas
    /// that hold throughout it.
    pub fn divide(
        &mut self,
        domains: &Domains,
        formulas: &[&Formula],
        is_wanted: &impl Fn(usize) -> bool,
        mut visit: impl FnMut(Domains, Vec<usize>),
    ) -> Result<(), TooManyCases> {
        let sizes: Vec<_> = formulas.iter().map(|formula| formula.size()).collect();
        let mut pending = vec![(domains.clone(), (0..formulas.len()).collect::<Vec<_>>(), Vec::new())];
        let mut parts = 0;
        while let Some((mut domains, mut open, mut holding)) = pending.pop() {
            self.charge(domains.len() + open.iter().map(|&index| sizes[index]).sum::<usize>())?;
            open.retain(|&index| {
                let settled = formulas[index].settled(&domains);
                holding.extend((settled == Some(true)).then_some(index));
                settled.is_none()
            });
            if let Some((unknown, cases)) =
                open.iter().find_map(|&index| formulas[index].open_test(&domains, is_wanted))
            {
                let mut outside = domains.clone();
                outside[unknown] = domains[unknown].intersection(&cases.complement());
                domains[unknown] = domains[unknown].intersection(cases);
                pending.extend([(outside, open.clone(), holding.clone()), (domains, open, holding)]);
            } else if parts == MAX_CASES {
                return Err(TooManyCases);
            } else {
                parts += 1;
                holding.sort_unstable();
                visit(domains, holding);
            }
        }
        Ok(())
    }

    /// Each set of the formulas that can be just those which hold.
    pub fn outcomes(
        &mut self,
        domains: &Domains,
        formulas: &[&Formula],
    ) -> Result<BTreeSet<Vec<usize>>, TooManyCases> {
        let mut outcomes = BTreeSet::new();
        // One long formula can fall in many ways, but has only two outcomes.
        if let [only] = formulas {
            outcomes.extend(self.is_possible(domains, formulas)?.then(|| vec![0]));
            outcomes.extend(self.is_possible(domains, &[&only.negated()])?.then(Vec::new));
        } else {
            self.divide(domains, formulas, &|_| true, |_, holding| _ = outcomes.insert(holding))?;
        }
        Ok(outcomes)
    }
}
