//! The one step between the rules and every host: it silences, and says each thing once.

use rustc_hash::FxHashSet;

use super::{Problem, Rule};
use crate::analysis::Fault;
use crate::diagram::{Diagram, Site};
use crate::options::Options;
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

    /// Somebody would see such a report, so others can be left to it.
    pub fn shows(&self, rule: &Rule, site: &Site) -> bool {
        rule.is_asked(self.options)
            && !self.options.off.iter().any(|off| off == rule.name)
            && !self.silences(rule, site)
    }

    fn silences(&self, rule: &Rule, site: &Site) -> bool {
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
    pub silenced: Vec<Problem>,
}

/// Takes the problems of one file.
pub fn sift(found: Vec<Problem>, silencer: &Silencer) -> Sifted {
    let is_silenced = |problem: &Problem| {
        [&problem.site].into_iter().chain(&problem.blamed).any(|site| silencer.silences(problem.rule, site))
    };
    let told = found.iter().filter(|problem| {
        problem.obstacle.is_none() && silencer.shows(problem.rule, &problem.site) && !is_silenced(problem)
    });
    let told: FxHashSet<_> =
        told.flat_map(|problem| [None, Some(&problem.site.id)].map(|id| (problem.rule.name, id))).collect();
    let is_covered =
        |problem: &Problem| problem.covered_by.iter().any(|(rule, id)| told.contains(&(rule, id.as_ref())));
    let fates: Vec<_> = found.iter().map(|problem| (is_silenced(problem), is_covered(problem))).collect();
    let mut sifted = Sifted::default();
    for (problem, fate) in found.into_iter().zip(fates) {
        match fate {
            (false, false) => sifted.problems.push(problem),
            (true, is_covered) if !is_covered || problem.obstacle.is_none() => sifted.silenced.push(problem),
            _ => {}
        }
    }
    sifted
}

impl Sifted {
    pub fn add_to(self, mut report: Report) -> Report {
        self.problems.into_iter().for_each(|problem| problem.add_to(&mut report));
        let ignored = |Problem { rule: Rule { name, .. }, site, .. }| Ignored { property: name, id: site.id };
        report.ignored.extend(self.silenced.into_iter().map(ignored));
        report
    }
}
