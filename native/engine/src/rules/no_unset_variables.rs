//! `no-unset-variables`: a read that is sure to throw, since nothing can have set the variable.

use super::words::{in_a_list, quoted_exactly as quoted};
use super::{Problem, Rule, Subject};
use crate::conditions::{Term, words};
use crate::diagram::{Code, Element, Mapping, NodeId};
use crate::project::{Caller, Index};

pub static RULE: Rule = Rule {
    name: "no-unset-variables",
    summary: "A variable is set before it is read.",
    why: "An expression that names an unset variable throws. A called process has only the variables that its \
        call passes.",
    remedy: "Pass the variable in the call, or test it at a gateway after the activity that maps it.",
    project_kinds: &[NOT_PASSED],
    in_file: Some(find_late_mappings),
    in_project: Some(|index| index.calls.iter().filter_map(|caller| not_passed(index, caller)).collect()),
    ..Rule::HAZARD
};

const NOT_PASSED: &str = "not-passed";
const MOST_NAMES: usize = 4;

fn not_passed(index: &Index, caller: &Caller) -> Option<Problem> {
    let (call, owner) = (caller.call, index.owner_of(caller));
    let engine = owner.platform.engine();
    (engine.passes_only_named_variables && !call.is_pinned && !call.unreached).then_some(())?;
    // With two processes of one id, it is open which is deployed.
    let &[target] = index.processes_by_id.of(caller.target?) else { return None };
    let (target, passed) = (&index.processes[target], call.passed.as_ref()?);
    let missing: Vec<_> = target
        .process
        .first_reads
        .iter()
        .filter(|(name, _)| passed.lines().all(|given| given != name))
        .take(MOST_NAMES)
        .collect();
    let names: Vec<_> = missing.iter().map(|(name, _)| quoted(name)).collect();
    let (_, reader) = missing.first()?;
    let message = format!(
        "Fails on {}: {} reads {} as it starts, which this call does not pass",
        engine.name,
        quoted(&target.process.id),
        in_a_list(&names, "and")
    );
    let mut problem = Problem::new(&RULE, NOT_PASSED, call.site.clone(), message).within(owner);
    problem.point_to(index, target.file, reader);
    Some(problem)
}

fn find_late_mappings(subject: &Subject) -> Vec<Problem> {
    let nodes = subject.model.splits.iter().map(|split| split.node);
    let late = nodes.filter(|&node| subject.variables.maps_after_choice(node) && subject.may_execute(node));
    late.filter_map(|node| late_mapping(subject, node)).collect()
}

fn late_mapping(subject: &Subject, activity: NodeId) -> Option<Problem> {
    let (nodes, variables) = (&subject.model.diagram.nodes, &subject.variables);
    let settings = nodes[activity].settings();
    let is_only_mapped_here = |name: &&str| {
        // A mapping that copies a variable to itself shows that the activity has set it.
        let is_new = |mapping: &Mapping| {
            mapping.is_output
                && matches!(&mapping.source, Code::Expression(text) if words(text).all(|word| word != *name))
        };
        let mut own = settings.mappings.iter().filter(|mapping| mapping.target == *name).peekable();
        let term = Term::variable(name);
        own.peek().is_some()
            && own.all(is_new)
            && !settings.takes_all_results
            && !settings.results.iter().any(|result| result == name)
            && (0..nodes.len())
                .all(|other| other == activity || !variables.effects(other).show_write_to(&term))
    };
    let name = variables.condition_reads(activity).into_iter().find(is_only_mapped_here)?;
    let message = format!(
        "Fails on {}: a condition out of this activity reads {} before its output mapping sets it",
        subject.model.platform.engine().name,
        quoted(name)
    );
    Some(subject.problem(&RULE, "mapped-too-late", Element::Node(activity), message))
}
