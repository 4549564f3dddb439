//! `complete-conditions`: values for which a split can take no flow, and conditions that cannot be evaluated.

use super::words::{Example, flow_name, term_name};
use super::{Problem, Rule, Subject};
use crate::conditions::{Condition, Flaw, Formula, Logic, Solver, Term, TooManyCases, Value};
use crate::diagram::Element;
use crate::model::{Branch, Split};
use crate::options::Gaps;
use crate::platform::Language;
use crate::project::similar::nearly_same;
use crate::property::Obstacle;
use crate::variables::Situation;

pub static RULE: Rule = Rule {
    name: "complete-conditions",
    summary: "A split has a flow for all values that it names.",
    why: "Where no condition is true and there is no default flow, or a condition cannot be \
        evaluated, the engine stops with an error.",
    remedy: "Cover the missing values in a condition, or make one flow the default.",
    in_file: Some(find),
    ..Rule::HAZARD
};

pub const NO_FLOW_TAKEN: &str = "no-flow-taken";

/// How often other values are tried where the order that was found between variables cannot be.
const MOST_ATTEMPTS: usize = 32;
/// Each variable is compared with each other one.
const MOST_NAMES: usize = 64;

fn find(subject: &Subject) -> Vec<Problem> {
    let mut problems = Vec::new();
    for split in subject.model.splits.iter().filter(|split| subject.may_execute(split.node)) {
        problems.extend(unusable(subject, split));
        if split.default.is_none() && split.bare_branch().is_none() {
            problems.extend(gap(subject, split).unwrap_or_else(|TooManyCases| {
                let question = "whether some flow is always taken";
                Some(subject.undecided(&RULE, Element::Node(split.node), question, Obstacle::Conditions))
            }));
        }
    }
    problems
}

fn unusable(subject: &Subject, split: &Split) -> Option<Problem> {
    let engine = subject.model.platform_at(split.node).engine();
    let marks = if engine.language == Some(Language::Feel) { "starts with =" } else { "is one ${…}" };
    let trouble = |branch: &Branch| match branch.condition.as_ref()?.flaw? {
        Flaw::Empty => Some("is empty".to_owned()),
        Flaw::PlainText => Some(format!("is plain text; an expression {marks}")),
        Flaw::NoBoolean => Some("is neither true nor false".to_owned()),
        Flaw::TooLong | Flaw::TooDeep => None,
    };
    let flawed: Vec<_> =
        split.branches.iter().filter_map(|branch| Some((branch.arc, trouble(branch)?))).collect();
    let (arc, trouble) = flawed.first()?;
    let message = format!(
        "Fails on {}: the condition of {} {trouble}",
        engine.name,
        flow_name(subject.model, &subject.names, *arc)
    );
    let flows = flawed.iter().filter_map(|(arc, _)| subject.model.arcs[*arc].flow).map(Element::Flow);
    let related = subject.model.diagram.ids(flows);
    Some(Problem {
        related,
        ..subject.problem(&RULE, "unusable-condition", Element::Node(split.node), message)
    })
}

/// Which values a search for a gap tries. Each includes those before it.
#[derive(Clone, Copy, PartialEq)]
enum Reach {
    Named,
    AllValues,
    /// What cannot be read may be false, too.
    Opaque,
}

fn gap(subject: &Subject, split: &Split) -> Result<Option<Problem>, TooManyCases> {
    if split.has_unread_condition() {
        return Err(TooManyCases);
    }
    // A gateway with one flow asks for nothing, unless that can be false.
    let has_one_flow = split.branches.len() == 1 && subject.model.kind(split.node).is_gateway();
    let is_usable = split.conditions().all(|condition| condition.flaw.is_none());
    let counts_all = is_usable && (has_one_flow || subject.options.gaps == Gaps::All);
    let reaches: &[_] =
        if counts_all { &[Reach::Named, Reach::AllValues, Reach::Opaque] } else { &[Reach::Named] };
    reaches.iter().find_map(|&reach| gap_within(subject, split, reach).transpose()).transpose()
}

fn gap_within(subject: &Subject, split: &Split, reach: Reach) -> Result<Option<Problem>, TooManyCases> {
    let Situation { logic, formulas, known, .. } = Situation::at(&subject.variables, split)?;
    let own = Logic::new(split.conditions())?;
    let numbers: Vec<_> = own.ranges.iter().filter_map(|range| logic.number_of(&range.unknown)).collect();
    let mut domains = logic.domains();
    for (range, &number) in own.ranges.iter().zip(&numbers).filter(|_| reach == Reach::Named) {
        let named = &range.values[..range.named];
        let is_named =
            |value: &Value| named.contains(value) || (*value != Value::Null && named.contains(&Value::Other));
        domains[number] = logic.ranges[number].cases(is_named);
    }
    let is_opaque = |number: usize| logic.ranges[number].unknown.is_opaque();
    let mut demands: Vec<_> = formulas
        .iter()
        .map(|formula| formula.granting(&|number| is_opaque(number) && reach != Reach::Opaque).negated())
        .collect();
    let variables: Vec<_> = numbers.into_iter().filter(|&number| !is_opaque(number)).collect();
    if split.is_exclusive && reach == Reach::Named && asks_only_flags(&own) {
        let is_set = |&number: &usize| {
            Formula::In(number, logic.ranges[number].cases(|value| *value == Value::Flag(true)))
        };
        demands.push(Formula::Any(variables.iter().map(is_set).collect()));
    }
    demands.push(known);
    let mut solver = Solver::new(&demands);
    for _ in 0..MOST_ATTEMPTS {
        let Some(cases) = solver.example(&domains, &demands.iter().collect::<Vec<_>>())? else {
            return Ok(None);
        };
        let Some(example) = Example::new(&logic, &variables, cases) else {
            let differs = |&number: &usize| {
                let range = &logic.ranges[number];
                Formula::In(number, range.cases(|value| *value != range.values[cases[number]]))
            };
            demands.push(Formula::Any(variables.iter().map(differs).collect()));
            continue;
        };
        let when = match example.in_words() {
            _ if reach == Reach::Opaque && split.branches.len() == 1 => {
                "No flow is taken when its only condition is false".into()
            }
            _ if reach == Reach::Opaque => "No flow is taken when all its conditions are false".into(),
            Some(values) => format!("No flow is taken when {values}"),
            None => "Never takes a flow: no condition can be true".into(),
        };
        let message = format!("{when}{}", similar_names(split, &own).unwrap_or_default());
        let hazard = subject.problem(&RULE, NO_FLOW_TAKEN, Element::Node(split.node), message);
        return Ok(Some(Problem { values: example.values, ..hazard }));
    }
    Err(TooManyCases)
}

/// With two or more, the author is taken to know that one of them is set.
fn asks_only_flags(logic: &Logic) -> bool {
    let variables: Vec<_> = logic.ranges.iter().filter(|range| !range.unknown.is_opaque()).collect();
    let is_flag = |values: &[Value]| {
        values.contains(&Value::Flag(true))
            && values.iter().all(|value| matches!(value, Value::Flag(_) | Value::Null))
    };
    variables.len() > 1 && variables.iter().all(|range| is_flag(&range.values))
}

fn similar_names(split: &Split, logic: &Logic) -> Option<String> {
    let terms = logic.ranges.iter().flat_map(|range| range.unknown.terms());
    let variables: Vec<&Term> = terms.filter(|term| term.is_variable).take(MOST_NAMES).collect();
    let are_side_by_side = |a: &Term, b: &Term| {
        split.conditions().map(Condition::terms).any(|terms| terms.contains(&a) && terms.contains(&b))
    };
    let mut pairs = variables
        .iter()
        .enumerate()
        .flat_map(|(index, a)| variables[index + 1..].iter().map(move |b| (a, b)));
    let (a, b) = pairs.find(|(a, b)| a != b && nearly_same(&a.text, &b.text) && !are_side_by_side(a, b))?;
    Some(format!(". Are {} and {} meant to be one variable?", term_name(a), term_name(b)))
}
