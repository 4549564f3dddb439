//! What the parsers of both languages share: their place in the tokens, their limits, `and` and `or`.

use super::expression::{Expression, Term};
use super::tokens::{Token, join, tokenise};
use super::value::{Comparison, Value};
use super::{MAX_CONDITION_BYTES, MAX_CONDITION_DEPTH, feel, juel};
use crate::diagram::NodeId;
use crate::platform::Language;

/// Numbers with more digits may differ and still be the same `f64`.
const MOST_DIGITS: usize = 15;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unread {
    Syntax,
    TooLong,
    TooDeep,
}

pub type Parsed<T = Expression> = Result<T, Unread>;

pub struct Parser<'t> {
    tokens: Vec<Token<'t>>,
    pub at: usize,
    depth: usize,
    language: Language,
    split: NodeId,
    /// The place of the latest token of a call whose answer may change.
    last_call: Option<usize>,
}

pub fn parse(code: &str, language: Language, split: NodeId) -> Parsed {
    if code.len() > MAX_CONDITION_BYTES {
        return Err(Unread::TooLong);
    }
    let mut tokens = tokenise(code).ok_or(Unread::Syntax)?;
    if language == Language::Juel {
        juel::spell_alike(&mut tokens);
    }
    let mut parser = Parser { tokens, at: 0, depth: 0, language, split, last_call: None };
    let expression = parser.expression()?;
    if parser.peek().is_some() { Err(Unread::Syntax) } else { Ok(expression) }
}

impl<'t> Parser<'t> {
    pub fn peek(&self) -> Option<&Token<'t>> {
        self.tokens.get(self.at)
    }

    pub fn take(&mut self) -> Parsed<Token<'t>> {
        let token = self.peek().cloned().ok_or(Unread::Syntax)?;
        self.at += 1;
        Ok(token)
    }

    /// The token that many places ahead is this symbol or word.
    pub fn sees_at(&self, ahead: usize, expected: &str) -> bool {
        matches!(self.tokens.get(self.at + ahead), Some(Token::Symbol(text) | Token::Name(text)) if *text == expected)
    }

    /// The symbol comes before the next comma or bracket.
    pub fn sees_before_comma(&self, expected: &str) -> bool {
        let is_stop = |token: &&Token| matches!(token, Token::Symbol("," | "(" | ")" | "[" | "]"));
        self.tokens[self.at..]
            .iter()
            .take_while(|token| !is_stop(token))
            .any(|token| *token == Token::Symbol(expected))
    }

    pub fn accept(&mut self, expected: &str) -> bool {
        let is_there = self.sees_at(0, expected);
        self.at += usize::from(is_there);
        is_there
    }

    pub fn accept_any(&mut self, expected: &[&str]) -> bool {
        expected.iter().any(|one| self.accept(one))
    }

    pub fn expect(&mut self, expected: &str) -> Parsed<()> {
        self.accept(expected).then_some(()).ok_or(Unread::Syntax)
    }

    pub fn accept_comparison(&mut self) -> Option<Comparison> {
        let comparison = match self.peek()? {
            Token::Symbol("==") if self.language == Language::Juel => Comparison::Equal,
            Token::Symbol("=") if self.language == Language::Feel => Comparison::Equal,
            Token::Symbol("!=") => Comparison::Unequal,
            Token::Symbol("<") => Comparison::Less,
            Token::Symbol("<=") => Comparison::AtMost,
            Token::Symbol(">") => Comparison::Greater,
            Token::Symbol(">=") => Comparison::AtLeast,
            _ => return None,
        };
        self.at += 1;
        Some(comparison)
    }

    /// Every way back into the grammar goes through here, which bounds the stack.
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth > MAX_CONDITION_DEPTH {
            return Err(Unread::TooDeep);
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    pub fn expression(&mut self) -> Parsed {
        let grammar: fn(&mut Parser) -> Parsed =
            if self.language == Language::Juel { juel::expression } else { feel::expression };
        self.nested(grammar)
    }

    /// The token just taken is part of a call, whose answer may change if it `is_changing`.
    pub fn note_call(&mut self, is_changing: bool) {
        self.last_call = is_changing.then(|| self.at - 1).or(self.last_call);
    }

    /// The tokens from `start` up to here, as one part that is not understood.
    pub fn opaque_since(&self, start: usize) -> Expression {
        self.opaque_between(start, self.at)
    }

    pub fn opaque_between(&self, start: usize, end: usize) -> Expression {
        let only_at = self.last_call.is_some_and(|call| call >= start).then_some(self.split);
        Expression::Term(Term { only_at, ..Term::opaque(&join(&self.tokens[start..end])) })
    }

    pub fn or_opaque(&self, understood: Option<Expression>, start: usize) -> Expression {
        understood.unwrap_or_else(|| self.opaque_since(start))
    }

    pub fn disjunction(&mut self, [or, and]: [&str; 2], operand: fn(&mut Parser) -> Parsed) -> Parsed {
        self.series(or, Expression::Any, |parser| parser.series(and, Expression::All, operand))
    }

    fn series(
        &mut self,
        separator: &str,
        combine: fn(Vec<Expression>) -> Expression,
        part: impl Fn(&mut Self) -> Parsed,
    ) -> Parsed {
        let first = part(self)?;
        if !self.sees_at(0, separator) {
            return Ok(first);
        }
        let mut parts = vec![first];
        while self.accept(separator) {
            parts.push(part(self)?);
        }
        Ok(combine(parts))
    }

    /// Any calculation is opaque, so its operators need no precedence.
    pub fn calculation(&mut self, operand: fn(&mut Parser) -> Parsed) -> Parsed {
        let start = self.at;
        let mut only = Some(operand(self)?);
        while self.accept_any(&["+", "-", "*", "/", "%", "**"]) {
            operand(self)?;
            only = None;
        }
        Ok(self.or_opaque(only, start))
    }

    /// What follows a minus sign that stands at `start`.
    pub fn negative(&mut self, start: usize, operand: fn(&mut Parser) -> Parsed) -> Parsed {
        Ok(match self.nested(operand)? {
            Expression::Literal(Value::Number(number)) => Expression::Literal(Value::Number(0.0 - number)),
            _ => self.opaque_since(start),
        })
    }

    /// Items with commas between them, up to and including `close`.
    pub fn list<T>(&mut self, close: &str, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.accept(close) {
            if !items.is_empty() {
                self.expect(",")?;
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// What the token just taken is, if it is a literal.
    pub fn literal(&self, token: &Token) -> Option<Expression> {
        Some(Expression::Literal(match token {
            Token::Name("true") => Value::Flag(true),
            Token::Name("false") => Value::Flag(false),
            Token::Name("null") => Value::Null,
            Token::Text(text) => Value::Text((**text).into()),
            Token::Number(digits) => match digits.parse::<f64>() {
                Ok(number) if digits.len() <= MOST_DIGITS && number < 1e300 => Value::Number(number),
                _ => return Some(self.opaque_since(self.at - 1)),
            },
            _ => return None,
        }))
    }
}

/// `if condition then true else false`, or the other way round.
pub fn choice_of_flags(condition: Expression, branches: [Expression; 2]) -> Option<Expression> {
    match branches {
        [Expression::Literal(Value::Flag(true)), Expression::Literal(Value::Flag(false))] => Some(condition),
        [Expression::Literal(Value::Flag(false)), Expression::Literal(Value::Flag(true))] => {
            Some(condition.negated())
        }
        _ => None,
    }
}
