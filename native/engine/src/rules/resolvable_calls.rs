//! `resolvable-calls`: a call that cannot start its process.

use std::cell::LazyCell;

use rustc_hash::FxHashMap;

use super::words::quoted_exactly as quoted;
use super::{Problem, Rule};
use crate::edit::Edit;
use crate::options::matches_any;
use crate::platform::Platform;
use crate::project::similar::Names;
use crate::project::{Caller, Deployed, Extent, Index};
use crate::property::Obstacle;
use crate::report::{Fix, Safety};

pub static RULE: Rule = Rule {
    name: "resolvable-calls",
    summary: "Every call activity can start the process that it names.",
    why: "A call of a process that does not exist, or has no start event for a call, deploys and \
        then fails in every instance that reaches it.",
    remedy: "Correct the called id, or give the process a plain start event. Name processes that are \
        deployed from elsewhere in the option \"external\".",
    project_kinds: &["no-start-for-call", "not-executable", "unknown-process"],
    in_project: Some(find),
    ..Rule::HAZARD
};

fn find(index: &Index) -> Vec<Problem> {
    let can_be_called = |id| index.processes_by_id.of(id).iter().any(|&p| index.processes[p].can_be_called());
    let callable: Vec<_> = (0..index.ids.len()).map(can_be_called).collect();
    let known = LazyCell::new(|| Known::new(index));
    let examine = |caller: &Caller| {
        let called = caller.call.target.as_deref()?;
        match caller.target {
            Some(id) if callable[id] => None,
            Some(id) => {
                let target = &index.processes[index.processes_by_id.of(id)[0]];
                let mut problem =
                    cannot_call(index, caller, "no-start-for-call", "it has no plain start event");
                problem.point_to(index, target.file, &target.process.id);
                Some(problem)
            }
            None if index.extent == Extent::OneFile || matches_any(&index.options.external, called) => None,
            None => match index.unreadable.filter(|_| could_be_an_id(called)) {
                Some(file) => {
                    let name = quoted(index.file_name(file));
                    let message =
                        format!("Not checked: {} may be in {name}, which cannot be read", quoted(called));
                    let problem =
                        Problem::undecided(&RULE, caller.call.site.clone(), Obstacle::Unreadable, message);
                    Some(problem.within(index.owner_of(caller)))
                }
                None => known.missing(caller, called),
            },
        }
    };
    index.calls.iter().filter_map(examine).collect()
}

fn cannot_call(index: &Index, caller: &Caller, kind: &'static str, reason: &str) -> Problem {
    let message = format!("Cannot call {}: {reason}", quoted(caller.call.target.as_deref().unwrap_or("")));
    Problem::new(&RULE, kind, caller.call.site.clone(), message).within(index.owner_of(caller))
}

fn could_be_an_id(text: &str) -> bool {
    !text.is_empty() && !text.contains(char::is_whitespace)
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

    fn missing(&self, caller: &Caller, called: &str) -> Option<Problem> {
        let index = self.index;
        if let Some(&file) = self.drawn.get(called) {
            let mut problem =
                cannot_call(index, caller, "not-executable", "it is not executable, so it is not deployed");
            problem.point_to(index, file, called);
            // Some other engines deploy a process that does not say whether it is executable.
            return (index.owner_of(caller).platform != Platform::None).then_some(problem);
        }
        let Some((target, reason, safety)) = self.suggestion(caller, called) else {
            return Some(cannot_call(
                index,
                caller,
                "unknown-process",
                "no process of the project has this id",
            ));
        };
        let mut problem = cannot_call(index, caller, "unknown-process", &reason);
        problem.point_to(index, target.file, &target.process.id);
        if index.options.fixes && !crate::read::is_stand_in_id(&caller.call.site.id) {
            problem.fixes.push(correction(&caller.call.site.id, called, &target.process.id, safety));
        }
        Some(problem)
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
            return Some((target, reason, Safety::Unsafe));
        }
        let (_, process) = self.ids.nearest(called)?;
        let target = other(process)?;
        let reason =
            format!("no process of the project has this id; did you mean {}?", quoted(&target.process.id));
        Some((target, reason, Safety::Unsafe))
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
        resolves: vec![RULE.name],
        makes_sound: false,
        safety,
        caution: (safety == Safety::Unsafe).then(|| caution.into()),
    }
}
