//! The small logic into which both languages are read.

use std::rc::Rc;

use super::value::{Comparison, Value};
use crate::diagram::NodeId;
use crate::platform::Language;

const LONGEST_PATH: usize = 500;

/// Something whose value is not known: a variable with its path, or any other part, known by its tokens.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term {
    pub text: Rc<str>,
    pub is_variable: bool,
    /// It calls code or reads the clock, so its value holds for one visit of this split alone.
    pub only_at: Option<NodeId>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Expression {
    Literal(Value),
    Term(Term),
    Not(Box<Self>),
    /// False where the inner one is FEEL's null.
    IsTrue(Box<Self>),
    All(Vec<Self>),
    Any(Vec<Self>),
    Test(Term, Comparison, Value),
    /// The terms are in ascending order.
    Relation(Term, Comparison, Term),
    /// Null, or an empty string or collection.
    IsEmpty(Term),
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !is_in_word(c)).filter(|word| !word.is_empty())
}

impl Term {
    pub fn variable(path: &str) -> Self {
        Self { text: path.into(), is_variable: true, only_at: None }
    }

    pub fn opaque(tokens: &str) -> Self {
        Self { text: tokens.into(), is_variable: false, only_at: None }
    }

    /// The names in it, and maybe other words.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        words(&self.text)
    }

    /// A write to that variable, or into it, may change the term.
    pub fn depends_on(&self, written: &str) -> bool {
        let root = written.split('.').next().unwrap_or(written);

        !root.is_empty()
            && self.text.match_indices(root).any(|(at, _)| {
                !self.text[..at].ends_with(is_in_word)
                    && !self.text[at + root.len()..].starts_with(is_in_word)
            })
    }
}

impl Expression {
    pub fn negated(self) -> Self {
        Self::Not(Box::new(self))
    }

    /// `None` unless this is a variable. A very long path is left opaque, as each step copies it.
    pub fn property(self, name: &str) -> Option<Self> {
        match self {
            Self::Term(Term { text, is_variable: true, .. }) if text.len() < LONGEST_PATH => {
                Some(Self::Term(Term::variable(&format!("{text}.{name}"))))
            }
            _ => None,
        }
    }

    /// `None` where the logic cannot say it, as with the order of strings.
    pub fn compare(left: Self, comparison: Comparison, right: Self, language: Language) -> Option<Self> {
        use Expression::{Literal, Term};
        Some(match (left, right) {
            (Literal(Value::Text(_)), _) | (_, Literal(Value::Text(_))) if comparison.is_ordering() => {
                return None;
            }
            (Literal(a), Literal(b)) => Literal(Value::Flag(a.compare(comparison, &b, language)?)),
            (left @ Literal(_), right) => return Self::compare(right, comparison.mirrored(), left, language),
            (Term(term), Literal(value)) => Self::Test(term, comparison, value),
            (Term(a), Term(b)) if a < b => Self::Relation(a, comparison, b),
            (Term(a), Term(b)) if a > b => Self::Relation(b, comparison.mirrored(), a),
            (Term(_), _) => return None,
            (whole, Literal(Value::Flag(flag))) => match comparison {
                Comparison::Equal if flag => whole,
                Comparison::Equal => whole.negated(),
                Comparison::Unequal if language == Language::Juel && flag => whole.negated(),
                Comparison::Unequal if language == Language::Juel => whole,
                _ => return None,
            },
            _ => return None,
        })
    }

    /// Calls `visit` with each part that holds no `and`, `or` or `not`.
    pub fn for_each_test<'e>(&'e self, visit: &mut impl FnMut(&'e Self)) {
        match self {
            Self::Not(inner) | Self::IsTrue(inner) => inner.for_each_test(visit),
            Self::All(parts) | Self::Any(parts) => parts.iter().for_each(|part| part.for_each_test(visit)),
            test => visit(test),
        }
    }

    /// The terms of a part that holds no `and`, `or` or `not`.
    pub(super) fn terms(&self) -> impl Iterator<Item = &Term> {
        let terms = match self {
            Self::Term(term) | Self::Test(term, ..) | Self::IsEmpty(term) => [Some(term), None],
            Self::Relation(a, _, b) => [Some(a), Some(b)],
            _ => [None; 2],
        };
        terms.into_iter().flatten()
    }
}
