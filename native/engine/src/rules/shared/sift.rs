//! The one step between the rules and every host: it silences, says each thing once, and applies the baseline.

use std::cell::LazyCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Problem, Rule};
use crate::analysis::Fault;
use crate::diagram::{Diagram, Site};
use crate::options::{Baseline, Entry, Options};
use crate::report::{Ignored, Report};
use crate::rules::RULES;

/// Tells what the `ignore` option and `soundness-ignore` lines drop.
pub struct Silencer<'s> {
    ids: FxHashSet<&'s str>,
    options: &'s Options,
}

impl<'s> Silencer<'s> {
    pub fn new(options: &'s Options) -> Self {
        Self { ids: options.ignore.iter().map(String::as_str).collect(), options }
    }

    pub fn is_on(&self, rule: &Rule) -> bool {
        rule.is_asked(self.options) && !self.options.off.iter().any(|off| off == rule.name)
    }

    /// Somebody would see such a report as new, so there is no need to look for more.
    pub fn shows(&self, rule: &Rule, site: &Site) -> bool {
        let Baseline { entries, accepts_all } = &self.options.baseline;
        let is_known = |entry: &Entry| {
            entry.element == site.id && entry.rule == rule.name && entry.process == site.process
        };
        self.is_on(rule) && !self.silences(rule, site) && !accepts_all && !entries.iter().any(is_known)
    }

    pub fn silences(&self, rule: &Rule, site: &Site) -> bool {
        site.markers.silence(rule.name) || self.ids.contains(&*site.id)
    }

    pub fn shows_fault(&self, diagram: &Diagram, fault: &Fault) -> bool {
        let rule = RULES.iter().find(|rule| rule.property == Some(fault.cause.property()));
        rule.is_some_and(|rule| self.shows(rule, &diagram.site(fault.element)))
    }
}

#[derive(Default)]
pub struct Sifted {
    pub problems: Vec<Problem>,
    silenced: Vec<Ignored>,
    baselined: Vec<Entry>,
}

/// Takes the problems of one file.
pub fn sift(found: Vec<Problem>, silencer: &Silencer) -> Sifted {
    let is_silenced = |problem: &Problem| {
        [&problem.site].into_iter().chain(&problem.blamed).any(|site| silencer.silences(problem.rule, site))
    };
    let told = found.iter().filter(|problem| {
        problem.obstacle.is_none() && silencer.is_on(problem.rule) && !is_silenced(problem)
    });
    let told: FxHashSet<_> =
        told.flat_map(|problem| [None, Some(&problem.site.id)].map(|id| (problem.rule.name, id))).collect();
    let is_covered =
        |problem: &Problem| problem.covered_by.iter().any(|(rule, id)| told.contains(&(rule, id.as_ref())));
    let fates: Vec<_> = found.iter().map(|problem| (is_silenced(problem), is_covered(problem))).collect();
    let (mut sifted, mut left) = (Sifted::default(), Vec::new());
    for (problem, fate) in found.into_iter().zip(fates) {
        match fate {
            (false, false) => left.push(problem),
            (true, is_covered) if !is_covered || problem.obstacle.is_none() => {
                sifted.silenced.push(Ignored { property: problem.rule.name, id: problem.site.id });
            }
            _ => {}
        }
    }
    let baseline = &silencer.options.baseline;
    let known = LazyCell::new(|| baseline.entries.iter().collect::<FxHashSet<_>>());
    for problem in grouped(left) {
        let sites = [&problem.site].into_iter().chain(&problem.aliases);
        let mut entries = sites.map(|site| Entry {
            process: site.process.clone(),
            element: site.id.clone(),
            rule: problem.rule.name.into(),
            kind: problem.kind.into(),
        });
        let has_baseline = baseline.accepts_all || !baseline.entries.is_empty();
        let is_known = |entry: &Entry| baseline.accepts_all || known.contains(entry);
        let entry = if has_baseline { entries.find(is_known) } else { None };
        drop(entries);
        match entry {
            Some(entry) => sifted.baselined.push(entry),
            None => sifted.problems.push(problem),
        }
    }
    sifted
}

fn grouped(problems: Vec<Problem>) -> impl Iterator<Item = Problem> {
    let (mut groups, mut places) = (Vec::<(Problem, Vec<Problem>)>::new(), FxHashMap::default());
    for problem in problems {
        let place =
            problem.cause.map(|cause| *places.entry((problem.rule.name, cause)).or_insert(groups.len()));
        match place.and_then(|place| groups.get_mut(place)) {
            Some((_, others)) => others.push(problem),
            None => groups.push((problem, Vec::new())),
        }
    }
    groups.into_iter().map(|(mut first, others)| {
        if !others.is_empty() {
            first.aliases.extend(others.iter().map(|other| other.site.clone()));
            (first.rule.merge)(&mut first, others);
        }
        first
    })
}

impl Sifted {
    pub fn add_to(self, report: Report) -> Report {
        let mut report = Report { ignored: self.silenced, baselined: self.baselined, ..report };
        self.problems.into_iter().for_each(|problem| problem.add_to(&mut report));
        report
    }
}
