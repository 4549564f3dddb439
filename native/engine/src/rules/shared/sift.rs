//! The one step between the rules and every host: it silences, and says each thing once.

use rustc_hash::FxHashSet;

use super::{Problem, Rule};
use crate::diagram::Site;
use crate::options::Options;
use crate::report::{Ignored, Report};

/// Tells what the `ignore` option and `soundness-ignore` lines drop.
pub struct Silencer<'s> {
    ids: FxHashSet<&'s str>,
}

impl<'s> Silencer<'s> {
    pub fn new(options: &'s Options) -> Self {
        Self { ids: options.ignore.iter().map(String::as_str).collect() }
    }

    pub fn silences(&self, rule: &str, site: &Site) -> bool {
        site.markers.silence(rule) || self.ids.contains(&*site.id)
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
        [&problem.site]
            .into_iter()
            .chain(&problem.blamed)
            .any(|site| silencer.silences(problem.rule.name, site))
    };
    let told = found.iter().filter(|problem| problem.obstacle.is_none() && !is_silenced(problem));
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
