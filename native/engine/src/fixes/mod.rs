//! Repairs that are tried before they are offered.

mod change;
mod context;
mod draft;
mod drawing;
mod improvement;
mod intent;
mod kinds;
mod partners;
mod repeat;
mod safety;
mod search;
mod support;
mod suspects;

pub use self::change::Change;
pub use self::context::Context;
pub use self::draft::Draft;
pub use self::drawing::Drawer;
pub use self::repeat::fix;

use self::search::FixSearch;
use crate::check::Checked;
use crate::diagram::Diagram;
use crate::edit::Edit;
use crate::options::Options;
use crate::read::Layout;
use crate::report::{Fix, Safety};

/// More would bury the best one.
const MOST_FIXES: usize = 4;

/// The names of all kinds of fix.
pub fn kinds() -> impl Iterator<Item = &'static str> {
    kinds::KINDS.iter().map(|kind| kind.name)
}

/// Gives each finding its fixes, best first. Returns the finding whose first fix is the best that may be
/// applied unasked.
pub fn attach(diagram: &Diagram, layout: &Layout, options: &Options, checked: &mut Checked) -> Option<usize> {
    let context = Context::new(diagram, layout, &checked.analysis);
    let mut search = FixSearch::new(&context, options, &checked.faults, checked.report.stats.states);
    search.try_all();
    let mut drawer = Drawer::new(&context);
    let mut best = None;
    for trial in search.ranked() {
        let findings = &mut checked.report.findings;
        let mut takers = trial.removed.clone();
        takers.retain(|&finding| findings[finding].fixes.len() < MOST_FIXES);
        let Some((&first, others)) = takers.split_first() else { continue };
        let mut resolves: Vec<_> = trial.removed.iter().map(|&finding| findings[finding].property).collect();
        resolves.sort_unstable();
        resolves.dedup();
        let fix = Fix {
            kind: trial.kind.name.into(),
            id: diagram.id_of(trial.site).into(),
            edits: drawer.edits(&trial.draft),
            title: trial.title,
            resolves: resolves.into_iter().map(Into::into).collect(),
            safety: if trial.caution.is_some() { Safety::Unsafe } else { Safety::Safe },
            caution: trial.caution,
            makes_sound: trial.makes_sound,
        };
        // A safe fix that is second to an unsafe one is likely not what was meant, and would hide the fault.
        let is_first = trial.removed.iter().all(|&finding| findings[finding].fixes.is_empty());
        if is_first && (options.unsafe_fixes || fix.safety == Safety::Safe) {
            best.get_or_insert(first);
        }
        // A fix that moves half of a large diagram is not repeated for each of its dead activities.
        for &finding in others.iter().take(MOST_REPEATED_IDS / fix.weight()) {
            findings[finding].fixes.push(fix.clone());
        }
        findings[first].fixes.push(fix);
    }
    best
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
