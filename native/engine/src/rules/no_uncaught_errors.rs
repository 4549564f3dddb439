//! `no-uncaught-errors`: an error that leaves a process which nothing calls.

use std::collections::{BTreeMap, VecDeque};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::words::quoted_exactly as quoted;
use super::{Problem, Rule};
use crate::diagram::Site;
use crate::graphs::reachable;
use crate::project::similar::{MOST_COMPARED, nearly_same};
use crate::project::{Caller, Catcher, Deployed, ErrorEnd, Extent, Index};
use crate::property::Obstacle;

pub static RULE: Rule = Rule {
    name: "no-uncaught-errors",
    summary: "Every error that an end event throws is caught.",
    why: "Camunda 7 takes an uncaught error for a plain end and lets the caller go on. Camunda 8 \
        raises an incident.",
    remedy: "Catch the code with a boundary event or an event subprocess, or make the end a plain one.",
    project_kinds: &[UNCAUGHT_ERROR],
    in_project: Some(find),
    ..Rule::HAZARD
};

const UNCAUGHT_ERROR: &str = "uncaught-error";

/// A message names no more codes than this.
const MOST_NAMED: usize = 3;

/// Nor does a hazard point to more error ends. So no more are followed out of one process.
const MOST_FOLLOWED: usize = 6;

#[derive(Clone, Copy)]
struct Thrown<'p> {
    process: usize,
    end: &'p ErrorEnd,
}

fn find(index: &Index) -> Vec<Problem> {
    let mut found = Vec::new();
    let by_expression = codes_caught_by_expression(index);
    let is_lost = |process: usize, code: &str| {
        !index.processes[process].can_be_called()
            || !(by_expression.contains("") || by_expression.contains(code))
    };
    let mut through_calls = vec![Vec::new(); index.calls.len()];
    for (code, errors) in errors_by_fate(index) {
        follow(index, code, errors, |call, error| {
            if through_calls[call].len() < MOST_FOLLOWED && is_lost(index.calls[call].owner, &error.end.code)
            {
                through_calls[call].push(error);
            }
        });
    }
    for (number, deployed) in index.processes.iter().enumerate().filter(|(_, p)| is_outermost(index, p)) {
        for end in deployed.error_ends().filter(|end| is_lost(number, &end.code)) {
            found.extend(report(index, deployed, &end.site, None, &[Thrown { process: number, end }]));
        }
        for call in deployed.calls.clone().filter(|&call| !through_calls[call].is_empty()) {
            let caller = &index.calls[call];
            found.extend(report(index, deployed, &caller.call.site, Some(caller), &through_calls[call]));
        }
    }
    found
}

fn is_outermost(index: &Index, process: &Deployed) -> bool {
    !index.calls_by_id.has(process.id) || !process.can_be_called()
}

/// Errors fare alike if they have one code, or if no catcher of the project names theirs.
fn errors_by_fate<'p>(index: &Index<'p>) -> BTreeMap<&'p str, Vec<Thrown<'p>>> {
    let layers = index.files.iter().filter_map(|(_, outline)| outline.as_ref()).flat_map(|o| &o.layers);
    let named: FxHashSet<_> = layers.flatten().map(|catcher| &*catcher.code).collect();
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (process, deployed) in index.processes.iter().enumerate().filter(|(_, p)| !is_outermost(index, p)) {
        for end in deployed.error_ends() {
            groups
                .entry(named.get(&*end.code).copied().unwrap_or(""))
                .or_default()
                .push(Thrown { process, end });
        }
    }
    groups
}

/// Follows errors up through all callers, and tells of each call by which one leaves an outermost process.
fn follow<'p>(
    index: &Index<'p>,
    code: &str,
    errors: Vec<Thrown<'p>>,
    mut escapes: impl FnMut(usize, Thrown<'p>),
) {
    let mut followed: FxHashMap<usize, SmallVec<[&ErrorEnd; MOST_FOLLOWED]>> = FxHashMap::default();
    let mut leaving: VecDeque<_> = errors.into_iter().map(|error| (error.process, error)).collect();
    while let Some((process, error)) = leaving.pop_front() {
        let id = index.processes[process].id;
        let ends = followed.entry(id).or_default();
        // One end for each code is enough to show the way.
        if ends.len() == MOST_FOLLOWED || ends.iter().any(|end| end.code == error.end.code) {
            continue;
        }
        ends.push(error.end);
        for &call in index.calls_by_id.of(id) {
            let caller = &index.calls[call];
            let owner = index.owner_of(caller);
            let catches = |catcher: &Catcher| catcher.code.is_empty() || catcher.code == code;
            if caller.call.unreached || owner.outline.catchers_around(caller.call).any(catches) {
                continue;
            }
            if is_outermost(index, owner) {
                escapes(call, error);
            } else {
                leaving.push_back((caller.owner, error));
            }
        }
    }
}

/// A call by expression may start any process. The empty code stands for all.
fn codes_caught_by_expression<'p>(index: &Index<'p>) -> FxHashSet<&'p str> {
    let by_expression = index.calls.iter().filter(|caller| caller.call.target.is_none());
    let id_above = |caller: &Caller| index.owner_of(caller).id;
    let (ids, _) = reachable(index.ids.len(), by_expression.clone().map(id_above), |id, visit| {
        index.calls_by_id.of(id).iter().for_each(|&call| visit(id_above(&index.calls[call])));
    });
    let above = ids.into_iter().flat_map(|id| index.calls_by_id.of(id)).map(|&call| &index.calls[call]);
    let mut seen = FxHashSet::default();
    let calls = by_expression.chain(above).filter(|caller| seen.insert((caller.owner, &caller.call.layers)));
    let catchers = calls.flat_map(|caller| index.owner_of(caller).outline.catchers_around(caller.call));
    catchers.map(|catcher| &*catcher.code).collect()
}

/// The errors leave `outermost` at `site`, which is the error end itself or the call `through`.
fn report(
    index: &Index,
    outermost: &Deployed,
    site: &Site,
    through: Option<&Caller>,
    mut errors: &[Thrown],
) -> Option<Problem> {
    let with_catcher = errors.iter().find_map(|error| Some((error, meant_catcher(index, error, through)?)));
    let may_have_unseen_callers = outermost.can_be_called();
    if may_have_unseen_callers && (index.extent == Extent::OneFile || index.unreadable.is_some()) {
        if let Some((error, _)) = with_catcher {
            errors = std::slice::from_ref(error);
        } else {
            let (codes, name) = (name_codes(errors), quoted(index.file_name(index.unreadable?)));
            let message = format!("Not checked: {codes} may be caught in {name}, which cannot be read");
            return Some(
                Problem::undecided(&RULE, site.clone(), Obstacle::Unreadable, message)
                    .in_file(outermost.file),
            );
        }
    }

    let nothing = if index.extent == Extent::OneFile { "Nothing in this file" } else { "Nothing" };
    let engine = outermost.platform.engine();
    let source = through.and_then(|caller| caller.call.target.as_deref());
    let source = source.map(|id| format!(" from {}", quoted(id))).unwrap_or_default();
    let hint = match with_catcher {
        Some((error, (_, catcher))) if catcher.code == error.end.code => {
            "; the event that waits for it is not around the error end".to_owned()
        }
        Some((_, (_, catcher))) => format!("; the event around it waits for {}", quoted(&catcher.code)),
        None => String::new(),
    };
    let (codes, name, effect) = (name_codes(errors), engine.name, engine.on_uncaught_error);
    let message = format!("{nothing} catches {codes}{source}, so {name} {effect}{hint}");
    let mut problem = Problem::new(&RULE, UNCAUGHT_ERROR, site.clone(), message).in_file(outermost.file);
    for error in errors {
        problem.point_to(index, index.processes[error.process].file, &error.end.site.id);
    }
    if let Some((_, (file, catcher))) = with_catcher {
        problem.point_to(index, file, &catcher.id);
    }
    Some(problem)
}

/// The catcher that was plainly meant for the error, and its file.
fn meant_catcher<'p>(
    index: &Index<'p>,
    error: &Thrown<'p>,
    through: Option<&Caller<'p>>,
) -> Option<(usize, &'p Catcher)> {
    let at_the_end = error.end.meant.as_ref().map(|catcher| (index.processes[error.process].file, catcher));
    at_the_end.or_else(|| {
        let owner = index.owner_of(through?);
        let mut around = owner.outline.catchers_around(through?.call).take(MOST_COMPARED);
        Some((owner.file, around.find(|catcher| nearly_same(&catcher.code, &error.end.code))?))
    })
}

fn name_codes(errors: &[Thrown]) -> String {
    let name = |error: &Thrown| {
        if error.end.code.is_empty() { "with no code".into() } else { quoted(&error.end.code) }
    };
    let mut names: Vec<_> = errors.iter().take(MOST_NAMED).map(name).collect();
    let last = if errors.len() > MOST_NAMED { "others".into() } else { names.pop().unwrap_or_default() };
    if names.is_empty() {
        format!("the error {last}")
    } else {
        format!("the errors {} and {last}", names.join(", "))
    }
}
