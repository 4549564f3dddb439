//! The unknowns of some conditions, each with one value for every case that those conditions can tell apart.

use rustc_hash::FxHashMap;

use super::Condition;
use super::expression::{Expression, Term};
use super::formula::{Cases, Domains, Formula};
use super::solver::TooManyCases;
use super::value::{Comparison, Value};
use crate::platform::Language;
use crate::sorting::Sorting;

/// How many different values the conditions of one split may compare a variable with.
const MAX_VALUES: usize = 1_000;

const SIGNS: [Value; 3] = [Value::Number(0.0), Value::Number(-1.0), Value::Number(1.0)];

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Unknown {
    Term(Term),
    /// Whether the first is less than, equal to or greater than the second: its values are -1, 0 and 1.
    Order(Term, Term),
}

impl Unknown {
    pub fn terms(&self) -> impl Iterator<Item = &Term> + Clone {
        let terms = match self {
            Self::Term(term) => [Some(term), None],
            Self::Order(first, second) => [Some(first), Some(second)],
        };
        terms.into_iter().flatten()
    }

    pub fn is_opaque(&self) -> bool {
        self.terms().any(|term| !term.is_variable)
    }
}

pub struct Range {
    pub unknown: Unknown,
    /// One for each case. The first `named` of them occur in the conditions.
    pub values: Vec<Value>,
    pub named: usize,
    is_tested_for_emptiness: bool,
}

#[derive(Default)]
pub struct Logic {
    pub ranges: Vec<Range>,
    numbers: FxHashMap<Unknown, usize>,
}

impl Range {
    fn name(&mut self, value: &Value) {
        let values = match value {
            Value::Flag(_) => &[Value::Flag(false), Value::Flag(true)],
            value => std::slice::from_ref(value),
        };
        for value in values {
            if self.values.len() <= MAX_VALUES && !self.values.contains(value) {
                self.values.push(value.clone());
            }
        }
    }

    /// Adds a value for each case that is not named: between and beyond the numbers, and any other text.
    fn complete(&mut self) {
        let has_text = self.values.iter().any(|value| matches!(value, Value::Text(_)));
        let is_untyped = self.values.iter().all(|value| *value == Value::Null);
        // Of a variable that is only tested for null, "it is set" is all that can be said.
        self.values.extend(is_untyped.then_some(Value::Other));
        self.named = self.values.len();
        if self.is_tested_for_emptiness && (has_text || is_untyped) {
            self.name(&Value::Text("".into()));
        }
        self.values.extend(has_text.then_some(Value::Other));
        if let Unknown::Order(..) = self.unknown {
            self.values = SIGNS.into();
        } else {
            let mut numbers: Vec<_> = self.values.iter().filter_map(Value::as_number).collect();
            numbers.order_by(f64::total_cmp);
            let between = numbers.windows(2).map(|pair| pair[0].midpoint(pair[1]));
            let below = numbers.first().map(|least| least - least.abs().max(1.0));
            let above = numbers.last().map(|greatest| greatest + greatest.abs().max(1.0));
            self.values.extend(between.chain(below).chain(above).map(Value::Number));
        }
    }

    pub fn cases(&self, holds: impl Fn(&Value) -> bool) -> Cases {
        Cases::new(self.values.len(), |case| holds(&self.values[case]))
    }
}

impl Logic {
    pub fn new<'c>(conditions: impl IntoIterator<Item = &'c Condition>) -> Result<Self, TooManyCases> {
        let mut logic = Self::default();
        for condition in conditions {
            condition.expression.for_each_test(&mut |test| logic.note(test));
            if condition.allows_null {
                condition
                    .terms()
                    .into_iter()
                    .for_each(|term| logic.range(Unknown::Term(term.clone())).name(&Value::Null));
            }
        }
        if logic.ranges.iter().any(|range| range.values.len() > MAX_VALUES) {
            return Err(TooManyCases);
        }
        logic.ranges.iter_mut().for_each(Range::complete);
        Ok(logic)
    }

    fn note(&mut self, test: &Expression) {
        let of = |term: &Term| Unknown::Term(term.clone());
        match test {
            Expression::Term(term) => self.range(of(term)).name(&Value::Flag(true)),
            Expression::Test(term, _, value) => self.range(of(term)).name(value),
            Expression::IsEmpty(term) => {
                let range = self.range(of(term));
                range.name(&Value::Null);
                range.is_tested_for_emptiness = true;
            }
            Expression::Relation(first, comparison, second) => {
                // As with strings, to ask only whether two are equal does not name the case that they differ.
                let signs = if comparison.is_ordering() { &SIGNS[..] } else { &SIGNS[..1] };
                let range = self.range(Unknown::Order(first.clone(), second.clone()));
                signs.iter().for_each(|sign| range.name(sign));
            }
            _ => {}
        }
    }

    fn range(&mut self, unknown: Unknown) -> &mut Range {
        let number = *self.numbers.entry(unknown).or_insert_with_key(|unknown| {
            let unknown = unknown.clone();
            self.ranges.push(Range { unknown, values: Vec::new(), named: 0, is_tested_for_emptiness: false });
            self.ranges.len() - 1
        });
        &mut self.ranges[number]
    }

    pub fn number_of(&self, unknown: &Unknown) -> Option<usize> {
        self.numbers.get(unknown).copied()
    }

    /// Every case of every unknown.
    pub fn domains(&self) -> Domains {
        self.ranges.iter().map(|range| range.cases(|_| true)).collect()
    }

    /// When one of the conditions that this logic was made of is true.
    pub fn formula(&self, condition: &Condition) -> Formula {
        self.translate(&condition.expression, true, condition.language)
    }

    /// When the expression gives `wanted`. In FEEL it may give null, and then gives neither.
    fn translate(&self, expression: &Expression, wanted: bool, language: Language) -> Formula {
        let each =
            |parts: &[Expression]| parts.iter().map(|part| self.translate(part, wanted, language)).collect();
        let is_wanted = |answer| answer == Some(wanted);
        match expression {
            Expression::Literal(value) if is_wanted(value.truth(language)) => Formula::TRUE,
            Expression::Literal(_) => Formula::FALSE,
            Expression::Not(inner) => self.translate(inner, !wanted, language),
            Expression::IsTrue(inner) if wanted => self.translate(inner, true, language),
            Expression::IsTrue(inner) => self.translate(inner, true, language).negated(),
            Expression::All(parts) if wanted => Formula::All(each(parts)),
            Expression::Any(parts) if !wanted => Formula::All(each(parts)),
            Expression::All(parts) | Expression::Any(parts) => Formula::Any(each(parts)),
            Expression::Term(term) => self.test(term, &|value| is_wanted(value.truth(language))),
            Expression::IsEmpty(term) => self.test(term, &|value| value.is_empty() == wanted),
            Expression::Test(term, comparison, other) => {
                self.test(term, &|value| is_wanted(value.compare(*comparison, other, language)))
            }
            Expression::Relation(first, comparison, second) => {
                self.relation([first, second], *comparison, wanted, language)
            }
        }
    }

    /// A path through a variable that is null gives null itself.
    fn test(&self, term: &Term, holds: &dyn Fn(&Value) -> bool) -> Formula {
        let number = self.numbers[&Unknown::Term(term.clone())];
        let own = Formula::In(number, self.ranges[number].cases(holds));
        match Formula::Any(self.null_tests(term, false)) {
            Formula::Any(tests) if tests.is_empty() => own,
            owner_is_null if holds(&Value::Null) => Formula::Any(vec![own, owner_is_null]),
            owner_is_null => Formula::All(vec![own, owner_is_null.negated()]),
        }
    }

    /// For each start of the term's path that can be null, that it is.
    fn null_tests(&self, term: &Term, with_itself: bool) -> Vec<Formula> {
        let dots = term.text.match_indices('.').filter(|_| term.is_variable);
        let owners =
            dots.map(|(dot, _)| Term::variable(&term.text[..dot])).chain(with_itself.then(|| term.clone()));
        let numbers = owners.filter_map(|owner| self.number_of(&Unknown::Term(owner)));
        let nullable = numbers.filter(|&number| self.ranges[number].values.contains(&Value::Null));
        nullable
            .map(|number| Formula::In(number, self.ranges[number].cases(|value| *value == Value::Null)))
            .collect()
    }

    fn relation(
        &self,
        terms: [&Term; 2],
        comparison: Comparison,
        wanted: bool,
        language: Language,
    ) -> Formula {
        let gives_wanted = |a: &Value, b: &Value| a.compare(comparison, b, language) == Some(wanted);
        let number = self.numbers[&Unknown::Order(terms[0].clone(), terms[1].clone())];
        let order =
            Formula::In(number, self.ranges[number].cases(|sign| gives_wanted(sign, &Value::Number(0.0))));
        let [first, second] = terms.map(|term| Formula::Any(self.null_tests(term, true)));
        if first == Formula::FALSE && second == Formula::FALSE {
            return order;
        }
        let mut ways = vec![Formula::All(vec![first.negated(), second.negated(), order])];
        if gives_wanted(&Value::Null, &Value::Other) {
            ways.push(Formula::All(vec![first.clone(), second.negated()]));
            ways.push(Formula::All(vec![first.negated(), second.clone()]));
        }
        ways.extend(gives_wanted(&Value::Null, &Value::Null).then(|| Formula::All(vec![first, second])));
        Formula::Any(ways)
    }
}
