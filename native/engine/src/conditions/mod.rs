//! From the text of conditions and scripts to logic. Nothing is ever evaluated as code.
//!
//! This module knows nothing of tokens or gateways.

mod code;
mod expression;
mod feel;
mod formula;
mod juel;
mod logic;
mod parser;
mod solver;
mod tokens;
mod value;

pub use code::{Effects, constant};
pub use expression::{Expression, Term};
pub use formula::{Cases, Domains, Formula};
pub use logic::{Logic, Unknown};
pub use solver::{Solver, TooManyCases};
pub use value::{Comparison, Value};

use crate::diagram::Script;
use crate::platform::Language;
use parser::Unread;

pub const MAX_CONDITION_BYTES: usize = 20_000;
pub const MAX_CONDITION_DEPTH: usize = 64;

#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    pub expression: Expression,
    pub language: Language,
    /// Its answer may change while all variables stay the same.
    pub calls_code: bool,
    pub flaw: Option<Flaw>,
}

/// Why a condition is opaque as a whole, where the modeller should hear of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    Empty,
    /// It lacks the marks of an expression, or has text around them.
    PlainText,
    /// It is a constant, but neither true nor false.
    NoBoolean,
    TooLong,
    TooDeep,
}

impl Condition {
    /// `expected` is the engine's language, if the engine is known. `owner` names the flow.
    pub fn read(script: &Script, expected: Option<Language>, owner: &str) -> Self {
        // What is not code says nothing about another flow, even one with the same text.
        let unrelated = |flaw| Self { flaw: expected.map(|_| flaw), ..Self::opaque(&format!("#{owner}")) };
        let (text, named) = (&*script.text, &script.language);
        let marked = match named {
            _ if !script.resource.is_empty() => {
                return Self::opaque(&format!("#{named} {}", script.resource));
            }
            _ if text.is_empty() => return unrelated(Flaw::Empty),
            _ if named.eq_ignore_ascii_case("feel") => Some((Language::Feel, text.trim_start_matches('='))),
            _ if named.is_empty() || named.eq_ignore_ascii_case("juel") => without_marks(text, expected),
            _ if expected == Some(Language::Feel) && text.starts_with('=') => without_marks(text, expected),
            _ => return Self::opaque(&tokens::normalised(text)),
        };
        let Some((language, code)) = marked else { return unrelated(Flaw::PlainText) };
        match parser::parse(code, language) {
            _ if code.trim().is_empty() => unrelated(Flaw::Empty),
            Ok((Expression::Literal(value), _)) if !matches!(value, Value::Flag(_)) => {
                unrelated(Flaw::NoBoolean)
            }
            Ok((expression, calls_code)) => Self { expression, language, calls_code, flaw: None },
            Err(Unread::Syntax) => Self::opaque(&tokens::normalised(code)),
            Err(Unread::TooLong) => Self { flaw: Some(Flaw::TooLong), ..Self::opaque(code) },
            Err(Unread::TooDeep) => Self { flaw: Some(Flaw::TooDeep), ..Self::opaque(code) },
        }
    }

    pub fn opaque(text: &str) -> Self {
        let expression = Expression::Term(Term::opaque(text));
        Self { expression, language: Language::Juel, calls_code: true, flaw: None }
    }

    pub fn terms(&self) -> Vec<&Term> {
        let mut terms = Vec::new();
        self.expression.for_each_test(&mut |test| terms.extend(test.terms()));
        terms
    }
}

/// The code of a text that is one whole expression.
fn without_marks(text: &str, expected: Option<Language>) -> Option<(Language, &str)> {
    let feel = text.strip_prefix('=').map(|code| (Language::Feel, code));
    let juel = || {
        let code = text.strip_prefix(['$', '#'])?.strip_prefix('{')?.strip_suffix('}')?;
        tokens::is_one_expression(code).then_some((Language::Juel, code))
    };
    feel.or_else(juel).filter(|&(language, _)| expected.is_none_or(|expected| expected == language))
}
