//! How the messages of hazards speak of flows, variables and values.

use super::{LONG, Names, quoted};
use crate::conditions::{Formula, Logic, Term, Unknown, Value};
use crate::sorting::Sorting;

use crate::model::{ArcId, Model};

const MOST_VALUES: usize = 3;

/// Enough to tell a flow from the others of its split.
pub fn flow_name(model: &Model, names: &Names, arc: ArcId) -> String {
    let arc = model.arcs[arc];
    let label = |flow: usize| &model.diagram.flows[flow].name;
    let siblings = model.outgoing.of(arc.source).iter().filter_map(|&other| model.arcs[other].flow);
    let is_unique = |&flow: &usize| siblings.filter(|&other| label(other) == label(flow)).nth(1).is_none();
    let own = arc.flow.filter(|&flow| !label(flow).is_empty()).filter(is_unique);
    own.and_then(|flow| quoted(label(flow), LONG))
        .unwrap_or_else(|| format!("the flow to {}", names.node(arc.target)))
}

pub fn term_name(term: &Term) -> String {
    let is_plain =
        term.text.len() <= LONG && term.text.chars().all(|c| c.is_alphanumeric() || "_.".contains(c));
    if is_plain { term.text.to_string() } else { quoted(&term.text, LONG).unwrap_or_default() }
}

pub fn value_name(value: &Value) -> String {
    match value {
        Value::Text(text) if text.is_empty() => "empty".to_owned(),
        Value::Text(text) => quoted(text, LONG).unwrap_or_else(|| "blank".to_owned()),
        Value::Other => "set".to_owned(),
        value => value.to_json().to_string(),
    }
}

pub fn in_a_list(items: &[String], conjunction: &str) -> String {
    match items {
        [others @ .., last] if !others.is_empty() => format!("{} {conjunction} {last}", others.join(", ")),
        _ => items.concat(),
    }
}

/// What a formula covers, such as "every amount above 1000".
pub fn cases_in_words(logic: &Logic, formula: &Formula) -> String {
    of_one_variable(logic, formula).unwrap_or_else(|| "every case of this flow".to_owned())
}

fn of_one_variable(logic: &Logic, formula: &Formula) -> Option<String> {
    let mut unknowns = Vec::new();
    formula.for_each_unknown(&mut |number| unknowns.push(number));
    unknowns.dedup();
    let [number] = unknowns[..] else { return None };
    let range = &logic.ranges[number];
    let Unknown::Term(term @ Term { is_variable: true, .. }) = &range.unknown else { return None };
    let mut example = vec![0; logic.ranges.len()];
    let mut covers = |case: &usize| {
        example[number] = *case;
        formula.holds(&example)
    };
    let covered: Vec<_> = (0..range.values.len()).filter(&mut covers).collect();
    if covered.len() <= MOST_VALUES && covered.iter().all(|&case| case < range.named) {
        let values: Vec<_> = covered.iter().map(|&case| value_name(&range.values[case])).collect();
        return Some(format!("the case where {} is {}", term_name(term), in_a_list(&values, "or")));
    }
    let mut numbers: Vec<_> =
        (0..range.values.len()).filter(|&case| range.values[case].as_number().is_some()).collect();
    numbers.order_by(|&a, &b| {
        range.values[a].as_number().partial_cmp(&range.values[b].as_number()).expect("numbers are finite")
    });
    let first = numbers.iter().position(|case| covered.contains(case))?;
    let last = first + covered.len() - 1;
    numbers.get(first..=last)?.iter().all(|case| covered.contains(case)).then_some(())?;
    // Named numbers alternate with those that stand for the stretches between them.
    let bound = |at: usize, outer: Option<usize>, [closed, open]: [&str; 2]| match numbers[at] < range.named {
        true => Some(format!("{closed} {}", value_name(&range.values[numbers[at]]))),
        false => Some(format!("{open} {}", value_name(&range.values[*numbers.get(outer?)?]))),
    };
    let bounds = [
        bound(first, first.checked_sub(1), ["from", "above"]),
        bound(last, Some(last + 1), ["up to", "below"]),
    ];
    let bounds: Vec<_> = bounds.into_iter().flatten().collect();
    Some(format!("every {} {}", term_name(term), bounds.join(" and ")).trim_end().to_owned())
}
