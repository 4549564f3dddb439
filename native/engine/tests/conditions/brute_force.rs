//! The rules against trying every value, on random conditions in both languages.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::support::sketch::{CAMUNDA_7, CAMUNDA_8};
use crate::{check, check_split};

const TEXTS: [&str; 3] = ["x", "y", "other"];

/// Two flags, a number and a text.
#[derive(Clone, Copy)]
struct Values([bool; 2], f64, &'static str);

enum Condition {
    Flag(usize),
    Number(&'static str, f64),
    Text(&'static str),
    Not(Box<Self>),
    Both(bool, Box<Self>, Box<Self>),
}

impl Condition {
    fn random(rng: &mut Rng, depth: u8) -> Self {
        let part = |rng: &mut Rng| Box::new(Self::random(rng, depth - 1));
        match rng.u8(..if depth == 0 { 4 } else { 8 }) {
            0 => Self::Flag(rng.usize(..2)),
            1 | 2 => Self::Number(["<", "<=", "==", "!=", ">=", ">"][rng.usize(..6)], rng.u8(1..4).into()),
            3 => Self::Text(TEXTS[rng.usize(..2)]),
            4 => Self::Not(part(rng)),
            _ => Self::Both(rng.bool(), part(rng), part(rng)),
        }
    }

    fn holds(&self, values: Values) -> bool {
        match *self {
            Self::Flag(index) => values.0[index],
            Self::Number(operator, other) if values.1 == other => operator.contains('=') && operator != "!=",
            Self::Number(operator, other) => {
                operator == "!=" || operator.contains(if values.1 < other { '<' } else { '>' })
            }
            Self::Text(text) => values.2 == text,
            Self::Not(ref inner) => !inner.holds(values),
            Self::Both(true, ref a, ref b) => a.holds(values) && b.holds(values),
            Self::Both(false, ref a, ref b) => a.holds(values) || b.holds(values),
        }
    }

    /// With the variables in `nulls` null: two flags, the number and the text, as bits.
    fn with_nulls(&self, values: Values, nulls: u8, is_feel: bool) -> Option<bool> {
        match *self {
            Self::Not(ref inner) => inner.with_nulls(values, nulls, is_feel).map(|holds| !holds),
            Self::Both(is_and, ref a, ref b) => {
                let both = [a, b].map(|part| part.with_nulls(values, nulls, is_feel));
                if both.contains(&Some(!is_and)) { Some(!is_and) } else { both[0].and(both[1]) }
            }
            _ if self.variables() & nulls == 0 => Some(self.holds(values)),
            Self::Number("!=", _) => Some(true),
            Self::Number("==", _) | Self::Text(_) => Some(false),
            _ => (!is_feel).then_some(false),
        }
    }

    fn variables(&self) -> u8 {
        match self {
            Self::Flag(index) => 1 << index,
            Self::Number(..) => 4,
            Self::Text(_) => 8,
            Self::Not(inner) => inner.variables(),
            Self::Both(_, a, b) => a.variables() | b.variables(),
        }
    }

    fn needs_null(&self, is_feel: bool) -> bool {
        !all_values().any(|values| self.holds(values))
            && all_values()
                .any(|values| (1..16).any(|nulls| self.with_nulls(values, nulls, is_feel) == Some(true)))
    }

    fn code(&self) -> String {
        match self {
            Self::Flag(index) => format!("f{index}"),
            Self::Number(operator, other) => format!("n {operator} {other}"),
            Self::Text(text) => format!("s == \"{text}\""),
            Self::Not(inner) => format!("not({})", inner.code()),
            Self::Both(is_and, a, b) => {
                format!("({} {} {})", a.code(), if *is_and { "and" } else { "or" }, b.code())
            }
        }
    }

    fn text(&self, is_feel: bool) -> String {
        if is_feel { format!("={}", self.code().replace("==", "=")) } else { format!("${{{}}}", self.code()) }
    }
}

fn all_values() -> impl Iterator<Item = Values> {
    (0..4 * 7 * 3)
        .map(|code| Values([code & 1 > 0, code & 2 > 0], (code / 4 % 7 + 1) as f64 / 2.0, TEXTS[code / 28]))
}

fn for_random_splits(rounds: u64, test: impl Fn(&[Condition], &[&str], &str)) {
    for seed in 0..rounds {
        let mut rng = Rng::with_seed(seed);
        let conditions: Vec<_> = (0..rng.usize(2..5)).map(|_| Condition::random(&mut rng, 2)).collect();
        // Such a condition brings null into all others. `hazards.rs` has examples.
        if conditions.iter().any(|condition| condition.needs_null(seed % 2 == 0)) {
            continue;
        }
        let texts: Vec<_> = conditions.iter().map(|condition| condition.text(seed % 2 == 0)).collect();
        test(
            &conditions,
            &texts.iter().map(String::as_str).collect::<Vec<_>>(),
            [CAMUNDA_8, CAMUNDA_7][seed as usize % 2],
        );
    }
}

#[test]
fn dead_flows_are_those_that_no_values_take() {
    for_random_splits(3_000, |conditions, texts, root| {
        let is_ever = |holds: &dyn Fn(Values) -> bool| all_values().any(holds);
        let impossible: BTreeSet<_> =
            (0..texts.len()).filter(|&i| !is_ever(&|v| conditions[i].holds(v))).collect();
        let first: BTreeSet<_> =
            all_values().filter_map(|v| conditions.iter().position(|c| c.holds(v))).collect();
        let last: BTreeSet<_> =
            all_values().filter_map(|v| conditions.iter().rposition(|c| c.holds(v))).collect();
        let order_matters = root == CAMUNDA_7 || last.len() + impossible.len() < texts.len();
        let is_always = |index: usize| !is_ever(&|v| !conditions[index].holds(v));
        let serves_as_default =
            |index: usize| index + 1 == texts.len() && is_always(index) && !(0..index).any(is_always);
        let takes_null = |index: usize| {
            let holds = |v, other: usize| {
                conditions[other].with_nulls(v, conditions[index].variables(), root == CAMUNDA_8)
                    == Some(true)
            };
            is_ever(&|v| holds(v, index) && !(0..index).any(|earlier| holds(v, earlier)))
        };
        let is_dead = |index: &usize| {
            impossible.contains(index)
                || (order_matters
                    && !first.contains(index)
                    && !serves_as_default(*index)
                    && !takes_null(*index))
        };
        let expected: Vec<_> =
            (0..texts.len()).filter(is_dead).map(|index| format!("xor-t{index}")).collect();
        let found: Vec<_> =
            check_split(root, "xor", texts, true).hazards.into_iter().map(|hazard| hazard.id).collect();
        assert_eq!(found, expected, "{texts:?}");
    });
}

#[test]
fn a_gap_is_reported_if_named_values_make_one_and_its_example_is_one() {
    for_random_splits(3_000, |conditions, texts, root| {
        let all = texts.concat();
        let names_any = |variable: &str| all.contains(variable);
        let is_named = |v: &Values| {
            (!names_any("n ") || all.contains(&format!(" {}", v.1)))
                && (!names_any("s ") || all.contains(&format!("\"{}\"", v.2)))
        };
        let is_gap = |values: Values| conditions.iter().all(|condition| !condition.holds(values));
        let report = check_split(root, "or", texts, false);
        let gap = report.hazards.iter().find(|hazard| hazard.id == "or");
        assert_eq!(gap.is_some(), all_values().filter(is_named).any(is_gap), "{texts:?}");
        if let Some(values) = gap.map(|gap| serde_json::json!(gap.values)) {
            let text = TEXTS.into_iter().find(|text| values["s"] == *text).unwrap_or_default();
            let example = Values(
                [values["f0"] == true, values["f1"] == true],
                values["n"].as_f64().unwrap_or_default(),
                text,
            );
            assert!(is_gap(example), "{texts:?} with {values}");
        }
    });
}

#[test]
fn two_flows_are_taken_together_if_some_values_make_both_true() {
    for_random_splits(2_000, |conditions, texts, root| {
        let others: String = (2..texts.len()).map(|index| format!(", t{index}")).collect();
        let report = check(root, &format!("start > or ?> t0, t1{others}; t0, t1 > end"), texts, &[]);
        assert_eq!(
            !report.sound,
            all_values().any(|v| conditions[0].holds(v) && conditions[1].holds(v)),
            "{texts:?}"
        );
    });
}
