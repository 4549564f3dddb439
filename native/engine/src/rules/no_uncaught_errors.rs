//! `no-uncaught-errors`: an error that leaves a process which nothing calls.

use std::collections::BTreeMap;

use super::words::quoted_exactly as quoted;
use super::{Problem, Rule, Silencer};
use crate::diagram::Site;

use crate::project::similar::{MOST_COMPARED, nearly_same};
use crate::project::{Caller, Catcher, Deployed, Escapes, Extent, Index, Thrown};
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

/// From this many calls on, an error end that escapes through them all has one report.
const FEWEST_GROUPED: usize = 3;

fn find(index: &Index) -> Vec<Problem> {
    let (mut found, silencer) = (Vec::new(), Silencer::new(index.options));
    let is_silenced = |error: &Thrown| silencer.silences(&RULE, &error.end.site);
    let Escapes { at_ends, through_calls } = index.escapes(is_silenced);
    let mut by_end: BTreeMap<_, (Thrown, Vec<&Caller>)> = BTreeMap::new();
    for (caller, errors) in index
        .calls
        .iter()
        .zip(&through_calls)
        .filter(|(caller, _)| !silencer.silences(&RULE, &caller.call.site))
    {
        let is_certain = |error: &&Thrown| {
            !may_be_caught_unseen(index, index.owner_of(caller))
                || meant_catcher(index, error, Some(caller)).is_some()
        };
        for error in errors.iter().filter(|error| !is_silenced(error)).filter(is_certain) {
            by_end.entry((error.process, &error.end.site.id)).or_insert((*error, Vec::new())).1.push(caller);
        }
    }
    by_end.retain(|_, (_, callers)| callers.len() >= FEWEST_GROUPED);
    found.extend(by_end.values().map(|(error, callers)| report_on_end(index, error, callers)));
    for (deployed, errors) in index.processes.iter().zip(at_ends) {
        found.extend(
            errors.iter().filter_map(|&error| report(index, deployed, &error.end.site, None, &[error])),
        );
        for call in deployed.calls.clone().filter(|&call| !through_calls[call].is_empty()) {
            let (caller, mut errors) = (&index.calls[call], through_calls[call].clone());
            errors.retain(|error| !by_end.contains_key(&(error.process, &error.end.site.id)));
            let (silenced, open): (Vec<_>, Vec<_>) = errors.into_iter().partition(is_silenced);
            let errors = if open.is_empty() { &silenced } else { &open };
            let ends: Vec<_> =
                errors.iter().map(|error| index.processes[error.process].site(&error.end.site)).collect();
            let problem =
                errors.first().and_then(|_| report(index, deployed, &caller.call.site, Some(caller), errors));
            let (blamed, aliases) = if open.is_empty() { (ends, Vec::new()) } else { (Vec::new(), ends) };
            found.extend(problem.map(|problem| Problem { blamed, aliases, ..problem }));
        }
    }
    found
}

fn may_be_caught_unseen(index: &Index, outermost: &Deployed) -> bool {
    outermost.can_be_called() && (index.extent == Extent::OneFile || index.unreadable.is_some())
}

fn effect(outermost: &Deployed, goes_on: bool) -> String {
    let engine = outermost.platform.engine();
    format!(
        "{} {}",
        engine.name,
        if goes_on { engine.on_uncaught_error_before_more } else { engine.on_uncaught_error }
    )
}

fn report_on_end(index: &Index, error: &Thrown, callers: &[&Caller]) -> Problem {
    let goes_on = error.end.goes_on || callers.iter().any(|caller| caller.call.goes_on);
    let (codes, effect) = (name_codes(&[*error]), effect(index.owner_of(callers[0]), goes_on));
    let message = format!("Nothing catches {codes} at {} calls, so {effect}", callers.len());
    let mut problem = Problem::new(&RULE, UNCAUGHT_ERROR, error.end.site.clone(), message)
        .within(&index.processes[error.process]);
    callers
        .iter()
        .for_each(|caller| problem.point_to(index, index.owner_of(caller).file, &caller.call.site.id));
    problem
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
    if may_be_caught_unseen(index, outermost) {
        if let Some((error, _)) = with_catcher {
            errors = std::slice::from_ref(error);
        } else {
            let (codes, name) = (name_codes(errors), quoted(index.file_name(index.unreadable?)));
            let message = format!("Not checked: {codes} may be caught in {name}, which cannot be read");
            return Some(
                Problem::undecided(&RULE, site.clone(), Obstacle::Unreadable, message).within(outermost),
            );
        }
    }

    let nothing = if index.extent == Extent::OneFile { "Nothing in this file" } else { "Nothing" };
    let source = through.and_then(|caller| caller.call.target.as_deref());
    let source = source.map(|id| format!(" from {}", quoted(id))).unwrap_or_default();
    let hint = match with_catcher {
        Some((error, (_, catcher))) if catcher.code == error.end.code => {
            "; the event that waits for it is not around the error end".to_owned()
        }
        Some((_, (_, catcher))) => format!("; the event around it waits for {}", quoted(&catcher.code)),
        None => String::new(),
    };
    let goes_on =
        through.is_some_and(|caller| caller.call.goes_on) || errors.iter().any(|error| error.end.goes_on);
    let (codes, effect) = (name_codes(errors), effect(outermost, goes_on));
    let message = format!("{nothing} catches {codes}{source}, so {effect}{hint}");
    let mut problem = Problem::new(&RULE, UNCAUGHT_ERROR, site.clone(), message).within(outermost);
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
