//! Repairs that are tried before they are offered.

mod change;
mod conditions;
mod context;
mod draft;
mod drawing;
mod hangs;
mod improvement;
mod intent;
mod kinds;
mod partners;
mod repeat;
mod safety;
mod search;
mod support;
mod suspects;
mod trial;

pub use self::repeat::fix;

use self::context::Context;
use self::drawing::Drawer;
use self::search::FixSearch;
use self::trial::Trials;
use crate::check::Checked;
use crate::edit::Edit;
use crate::read::Layout;
use crate::report::{Fix, Safety};
use crate::rules::{Problem, no_engine_hangs};

/// More would bury the best one.
const MOST_FIXES: usize = 4;

/// The names of all kinds of fix.
pub fn kinds() -> impl Iterator<Item = &'static str> {
    kinds::KINDS.iter().map(|kind| kind.name)
}

/// Only then is the layout worth reading.
pub fn may_have_fixes(problem: &Problem) -> bool {
    problem.fault.is_some() || conditions::mends(problem) || problem.is_of(&no_engine_hangs::RULE)
}

/// Gives each problem its fixes, best first.
pub fn attach(checked: &mut Checked, layout: &Layout) {
    let context = Context::new(checked, layout);
    let mut drawer = Drawer::new(&context);
    let (mut all, _) = of_findings(&context, &mut drawer);
    let mut condition_trials = Trials::new(&context, conditions::CHECKS, conditions::EXTRA_STATES);
    for (problem, fixes) in checked.found.problems.iter().zip(&mut all) {
        fixes.extend(conditions::fixes(&context, &mut condition_trials, &mut drawer, problem));
        fixes.extend(hangs::fix(&context, &mut drawer, problem));
    }
    checked.found.problems.iter_mut().zip(all).for_each(|(problem, fixes)| problem.fixes.extend(fixes));
}

/// The fixes of each problem that is a finding, and the one whose first is the best that may be applied unasked.
fn of_findings(context: &Context, drawer: &mut Drawer) -> (Vec<Vec<Fix>>, Option<usize>) {
    let problems = &context.checked.found.problems;
    let (places, faults): (Vec<usize>, Vec<_>) = problems
        .iter()
        .zip(0..)
        .filter_map(|(problem, place)| Some((place, &context.analysis.faults[problem.fault?])))
        .unzip();
    let mut search = FixSearch::new(context, &faults);
    search.try_all();
    let (mut fixes, mut best) = (vec![Vec::new(); problems.len()], None);
    for passed in search.ranked() {
        let removed = passed.removed.iter().map(|&finding| places[finding]);
        let takers: Vec<_> = removed.clone().filter(|&place| fixes[place].len() < MOST_FIXES).collect();
        let Some((&first, others)) = takers.split_first() else { continue };
        let mut resolves: Vec<_> = removed.clone().map(|place| problems[place].rule.name).collect();
        resolves.dedup();
        let fix = passed.trial.to_fix(drawer, passed.offer, resolves);
        // A safe fix that is second to an unsafe one is likely not what was meant, and would hide the fault.
        let is_first = removed.clone().all(|place| fixes[place].is_empty());
        if is_first && (context.checked.options.unsafe_fixes || fix.safety == Safety::Safe) {
            best.get_or_insert(first);
        }
        // A fix that moves half of a large diagram is not repeated for each of its dead activities.
        others
            .iter()
            .take(MOST_REPEATED_IDS / fix.weight())
            .for_each(|&place| fixes[place].push(fix.clone()));
        fixes[first].push(fix);
    }
    (fixes, best)
}

/// Keeps a report's size in line with the diagram's.
const MOST_REPEATED_IDS: usize = 50_000;

impl Fix {
    fn weight(&self) -> usize {
        1 + self
            .edits
            .iter()
            .map(|edit| if let Edit::Move { ids, .. } = edit { ids.len() } else { 1 })
            .sum::<usize>()
    }
}
