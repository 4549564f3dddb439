//! Turns the cases that the solver found into values that a modeller can try.

use std::collections::BTreeMap;

use super::{in_a_list, term_name, value_name};
use crate::conditions::{Logic, Term, Unknown, Value};
use crate::sorting::Sorting;

/// More would not fit a message. `values` has them all.
const MOST_TOLD: usize = 4;
/// The search for numbers in the order that was found.
const MOST_TRIES: usize = 20_000;

pub struct Example {
    pub values: BTreeMap<String, serde_json::Value>,
    statements: Vec<String>,
}

impl Example {
    /// `None` if no numbers lie in the order that the cases give, as with a < b, b < c and c < a.
    pub fn new(logic: &Logic, unknowns: &[usize], cases: &[usize]) -> Option<Self> {
        let chosen = unknowns
            .iter()
            .map(|&number| (&logic.ranges[number].unknown, &logic.ranges[number].values[cases[number]]));
        let (mut values, mut orders, mut statements) = (BTreeMap::new(), Vec::new(), Vec::new());
        for (unknown, value) in chosen {
            match unknown {
                Unknown::Term(term) => {
                    statements.push(format!("{} is {}", term_name(term), value_name(value)));
                    values.insert(term, value.clone());
                }
                Unknown::Order(first, second) => orders.push((first, value.as_number()?, second)),
            }
        }
        // What is null, a flag or a text has no place in an order of numbers.
        let is_number =
            |term| values.get(term).is_none_or(|value| matches!(value, Value::Number(_) | Value::Other));
        orders.retain(|&(first, _, second)| is_number(first) && is_number(second));
        for &(first, sign, second) in &orders {
            let relation = ["is less than", "equals", "is greater than"][(sign + 1.0) as usize];
            statements.push(format!("{} {relation} {}", term_name(first), term_name(second)));
        }
        let mut numbers: BTreeMap<_, _> =
            values.iter().filter_map(|(&term, value)| Some((term, value.as_number()?))).collect();
        place_in_order(&orders, &mut numbers, &mut { MOST_TRIES }).then_some(())?;
        values.extend(numbers.into_iter().map(|(term, number)| (term, Value::Number(number))));
        let values =
            values.into_iter().map(|(term, value)| (term.text.to_string(), value.to_json())).collect();
        Some(Self { values, statements })
    }

    /// `None` if it does not depend on any value.
    pub fn in_words(&self) -> Option<String> {
        let mut told: Vec<_> = self.statements.iter().take(MOST_TOLD).cloned().collect();
        told.extend((self.statements.len() > MOST_TOLD).then(|| "so on".to_owned()));
        (!told.is_empty()).then(|| in_a_list(&told, "and"))
    }
}

/// Gives a number to each term of the orders that has none, by trying those at and between the others.
fn place_in_order<'t>(
    orders: &[(&'t Term, f64, &'t Term)],
    numbers: &mut BTreeMap<&'t Term, f64>,
    tries: &mut usize,
) -> bool {
    let fits = |&(first, sign, second): &(&Term, f64, &Term)| {
        numbers
            .get(first)
            .zip(numbers.get(second))
            .is_none_or(|(a, b)| a.partial_cmp(b) == sign.partial_cmp(&0.0))
    };
    *tries = tries.saturating_sub(orders.len() + numbers.len());
    if !orders.iter().all(fits) {
        return false;
    }
    let Some(term) = orders.iter().flat_map(|&(a, _, b)| [b, a]).find(|term| !numbers.contains_key(term))
    else {
        return true;
    };
    let mut taken: Vec<_> = numbers.values().copied().collect();
    taken.order_by(f64::total_cmp);
    taken.dedup();
    let outside =
        [taken.last().map_or(1.0, |greatest| greatest + 1.0), taken.first().map_or(0.0, |least| least - 1.0)];
    let between = taken.windows(2).map(|pair| pair[0].midpoint(pair[1]));
    for number in outside.into_iter().chain(taken.iter().copied()).chain(between) {
        numbers.insert(term, number);
        if *tries > 0 && place_in_order(orders, numbers, tries) {
            return true;
        }
    }
    numbers.remove(term);
    false
}
