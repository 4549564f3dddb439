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
mod reads;
mod solver;
mod tokens;
mod value;

pub use code::{Effects, constant, is_code_in_plain_text};
pub use expression::{Expression, Term, words};
pub use formula::{Cases, Domains, Formula};
pub use logic::{Logic, Unknown};
pub use reads::{names_given_to, names_in_expression, names_read, sure_reads};
pub use solver::{Solver, TooManyCases};
pub use value::{Comparison, Value};

use crate::diagram::{Code, NodeId, Script};
use crate::platform::Language;
use parser::Unread;

pub const MAX_CONDITION_BYTES: usize = 20_000;
pub const MAX_CONDITION_DEPTH: usize = 64;

#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    pub expression: Expression,
    pub language: Language,
    /// Its variables may be null, although it does not name that value.
    pub allows_null: bool,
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
    /// `expected` is the engine's language, if the engine is known. `flow` is the id of a flow out of `split`.
    pub fn read(script: &Script, expected: Option<Language>, split: NodeId, flow: &str) -> Self {
        // What is not code says nothing about another flow, even one with the same text.
        let unrelated =
            |flaw| Self { flaw: expected.map(|_| flaw), ..Self::opaque(&format!("#{flow}"), Some(split)) };
        let (text, named) = (&*script.text, &script.language);
        let marked = match named {
            _ if !script.resource.is_empty() => {
                return Self::opaque(&format!("#{named} {}", script.resource), Some(split));
            }
            _ if text.is_empty() => return unrelated(Flaw::Empty),
            _ if named.eq_ignore_ascii_case("feel") => Some((Language::Feel, text.trim_start_matches('='))),
            _ if named.is_empty() || named.eq_ignore_ascii_case("juel") => without_marks(text, expected),
            _ if expected == Some(Language::Feel) && text.starts_with('=') => without_marks(text, expected),
            _ => {
                let mut effects = Effects::default();
                effects.add(&Code::Script(script.clone()));
                let text = if code::is_like_c(named) { tokens::normalised(text) } else { text.to_owned() };
                return Self::opaque(&text, effects.runs_hidden_code.then_some(split));
            }
        };
        let Some((language, code)) = marked else { return unrelated(Flaw::PlainText) };
        match parser::parse(code, language, split) {
            _ if code.trim().is_empty() => unrelated(Flaw::Empty),
            Ok(Expression::Literal(value)) if !matches!(value, Value::Flag(_)) => unrelated(Flaw::NoBoolean),
            Ok(expression) => Self::of(expression, language).with_null_if_needed(),
            Err(Unread::Syntax) => Self::opaque(&tokens::normalised(code), Some(split)),
            Err(Unread::TooLong) => Self { flaw: Some(Flaw::TooLong), ..Self::opaque(code, Some(split)) },
            Err(Unread::TooDeep) => Self { flaw: Some(Flaw::TooDeep), ..Self::opaque(code, Some(split)) },
        }
    }

    pub fn of(expression: Expression, language: Language) -> Self {
        Self { expression, language, allows_null: false, flaw: None }
    }

    /// See [`Term::only_at`].
    pub fn opaque(text: &str, only_at: Option<NodeId>) -> Self {
        Self::of(Expression::Term(Term { only_at, ..Term::opaque(text) }), Language::Juel)
    }

    /// A condition that only null makes true was written for null.
    fn with_null_if_needed(self) -> Self {
        let is_possible = |condition: &Self| {
            let logic = Logic::new([condition]).ok()?;
            let formula = logic.formula(condition);
            Solver::new([&formula]).is_possible(&logic.domains(), &[&formula]).ok()
        };
        let is_one_test = matches!(self.expression, Expression::Test(..) | Expression::Term(_));
        if is_one_test || self.terms().len() < 2 || is_possible(&self) != Some(false) {
            return self;
        }
        let with_null = Self { allows_null: true, ..self };
        Self { allows_null: is_possible(&with_null) == Some(true), ..with_null }
    }

    /// Its answer may change while all variables stay the same.
    pub fn calls_code(&self) -> bool {
        self.terms().iter().any(|term| term.only_at.is_some())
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
