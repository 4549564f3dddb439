//! `resolvable-calls`: a call that cannot start its process.

use std::cell::LazyCell;

use rustc_hash::FxHashMap;

use super::index::{Caller, Deployed, Extent, Index};
use super::similar::Names;
use super::verdicts::{Draft, Verdicts, quoted};
use crate::edit::Edit;
use crate::platform::Platform;
use crate::report::{Fix, Safety};
use crate::rules::HazardRule;

const RULE: HazardRule = HazardRule::ResolvableCalls;

pub fn find(index: &Index, verdicts: &mut Verdicts) {
    let can_be_called = |id| index.processes_by_id.of(id).iter().any(|&p| index.processes[p].can_be_called());
    let callable: Vec<_> = (0..index.ids.len()).map(can_be_called).collect();
    let known = LazyCell::new(|| Known::new(index));
    for caller in &index.calls {
        let Some(called) = caller.call.target.as_deref() else { continue };
        match caller.target {
            Some(id) if callable[id] => {}
            Some(id) => {
                verdicts.add(no_start(index, caller, &index.processes[index.processes_by_id.of(id)[0]]))
            }
            None if index.extent == Extent::OneFile => {}
            None if index.options.external.iter().any(|pattern| matches_pattern(pattern, called)) => {}
            None => match index.unreadable.filter(|_| could_be_an_id(called)) {
                Some(file) => {
                    let name = quoted(index.file_name(file));
                    let message =
                        format!("Not checked: {} may be in {name}, which cannot be read", quoted(called));
                    verdicts.add_notice(RULE, index.owner_of(caller).file, &caller.call.site, message);
                }
                None => known.report_missing(caller, called, verdicts),
            },
        }
    }
}

fn draft<'p>(index: &Index, caller: &Caller<'p>, kind: &'static str, reason: &str) -> Draft<'p> {
    let message = format!("Cannot call {}: {reason}", quoted(caller.call.target.as_deref().unwrap_or("")));
    Draft::new(RULE, kind, index.owner_of(caller).file, &caller.call.site, message)
}

fn no_start<'p>(index: &Index, caller: &Caller<'p>, target: &Deployed) -> Draft<'p> {
    let mut draft = draft(index, caller, "no-start-for-call", "it has no plain start event");
    draft.point_to(index, target.file, &target.process.id);
    draft
}

fn could_be_an_id(text: &str) -> bool {
    !text.is_empty() && !text.contains(char::is_whitespace)
}

/// `*` stands for any text.
fn matches_pattern(pattern: &str, id: &str) -> bool {
    let Some((first, rest)) = pattern.split_once('*') else { return pattern == id };
    let (middle, last) = rest.rsplit_once('*').unwrap_or(("", rest));
    let between = id.strip_prefix(first).and_then(|id| id.strip_suffix(last));
    between.and_then(|id| middle.split('*').try_fold(id, |id, part| Some(id.split_once(part)?.1))).is_some()
}

/// What a call of no deployed process may have meant.
struct Known<'i> {
    index: &'i Index<'i>,
    /// The files of the processes that are not executable.
    drawn: FxHashMap<&'i str, usize>,
    ids: Names,
    /// By the name of a file without its ending, the process in it that can be called, unless there are several.
    files: FxHashMap<&'i str, Option<usize>>,
}

impl<'i> Known<'i> {
    fn new(index: &'i Index<'i>) -> Self {
        let mut drawn = FxHashMap::default();
        for (file, (_, outline)) in index.files.iter().enumerate() {
            let processes = outline.iter().flat_map(|outline| &outline.processes);
            drawn.extend(processes.filter(|process| process.starts.is_none()).map(|p| (&*p.id, file)));
        }
        let callable = index.processes.iter().zip(0..).filter(|(deployed, _)| deployed.can_be_called());
        let mut files = FxHashMap::default();
        for (deployed, number) in callable.clone() {
            let only = files.entry(stem(index.file_name(deployed.file))).or_insert(Some(number));
            *only = only.filter(|&first: &usize| index.processes[first].id == deployed.id);
        }
        let ids = Names::new(callable.map(|(deployed, number)| (&*deployed.process.id, number)));
        Self { index, drawn, ids, files }
    }

    fn report_missing(&self, caller: &Caller, called: &str, verdicts: &mut Verdicts) {
        let index = self.index;
        if let Some(&file) = self.drawn.get(called) {
            // Some other engines deploy a process that does not say whether it is executable.
            if index.owner_of(caller).platform != Platform::None {
                let mut draft =
                    draft(index, caller, "not-executable", "it is not executable, so it is not deployed");
                draft.point_to(index, file, called);
                verdicts.add(draft);
            }
            return;
        }
        let Some((target, reason, safety)) = self.suggestion(caller, called) else {
            return verdicts.add(draft(
                index,
                caller,
                "unknown-process",
                "no process of the project has this id",
            ));
        };
        let mut draft = draft(index, caller, "unknown-process", &reason);
        draft.point_to(index, target.file, &target.process.id);
        if index.options.fixes && !crate::read::is_stand_in_id(&caller.call.site.id) {
            draft.hazard.fixes.push(correction(&caller.call.site.id, called, &target.process.id, safety));
        }
        verdicts.add(draft);
    }

    fn suggestion(&self, caller: &Caller, called: &str) -> Option<(&Deployed<'i>, String, Safety)> {
        let index = self.index;
        // To call its own process would trade one fault for another.
        let other =
            |process: usize| Some(&index.processes[process]).filter(|p| p.id != index.owner_of(caller).id);
        let trimmed = index.ids.get(called.trim()).and_then(|&id| other(index.processes_by_id.of(id)[0]));
        if let Some(target) = trimmed.filter(|target| target.can_be_called()) {
            let side = if called.ends_with(char::is_whitespace) { "end" } else { "start" };
            return Some((target, format!("the id has white space at its {side}"), Safety::Safe));
        }
        if let Some(target) = self.files.get(stem(called.trim())).copied().flatten().and_then(other) {
            let reason = format!(
                "that is the name of a file, whose process has the id {}",
                quoted(&target.process.id)
            );
            let is_respelled = self
                .ids
                .nearest(called)
                .is_some_and(|(slips, process)| slips == 0 && index.processes[process].id == target.id);
            return Some((target, reason, if is_respelled { Safety::Safe } else { Safety::Unsafe }));
        }
        let (slips, process) = self.ids.nearest(called)?;
        let target = other(process)?;
        let reason =
            format!("no process of the project has this id; did you mean {}?", quoted(&target.process.id));
        Some((target, reason, if slips == 0 { Safety::Safe } else { Safety::Unsafe }))
    }
}

fn stem(file: &str) -> &str {
    [".bpmn", ".bpmn2", ".bpmn20.xml"].iter().find_map(|ending| file.strip_suffix(ending)).unwrap_or(file)
}

fn correction(call: &str, from: &str, to: &str, safety: Safety) -> Fix {
    let caution = "The id is a guess, and another process may be meant.";
    Fix {
        kind: "correct-called-id".into(),
        title: format!("Call {}", quoted(to)),
        id: call.into(),
        edits: vec![Edit::SetCalledElement { id: call.into(), from: from.into(), to: to.into() }],
        resolves: vec![RULE.into()],
        makes_sound: false,
        safety,
        caution: (safety == Safety::Unsafe).then(|| caution.into()),
    }
}

#[cfg(test)]
mod tests {
    use super::matches_pattern;

    #[test]
    fn a_star_stands_for_any_text() {
        for (pattern, id) in
            [("a.b", "a.b"), ("*", ""), ("crm-*", "crm-x"), ("*-v*-eu*", "a-v2-eu"), ("a**b", "ab")]
        {
            assert!(matches_pattern(pattern, id), "{pattern} on {id}");
        }
        for (pattern, id) in [("a.b", "axb"), ("crm", "crm-x"), ("ab*ba", "aba"), ("*b*a*", "ab")] {
            assert!(!matches_pattern(pattern, id), "{pattern} on {id}");
        }
    }
}
