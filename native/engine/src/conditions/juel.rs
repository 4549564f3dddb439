//! Reads JUEL, the language of Camunda 7.

use super::expression::{Expression, Term};
use super::parser::{Parsed, Parser, Unread, choice_of_flags};
use super::tokens::Token;
use super::value::{Comparison, Value};
use crate::platform::Language::Juel;

/// The methods that read a variable, and those of plain values that change nothing.
pub fn is_pure_method(name: &str) -> bool {
    "getVariable getVariableLocal hasVariable equals equalsIgnoreCase isEmpty size length contains containsKey \
     startsWith endsWith toString toLowerCase toUpperCase trim intValue toInteger booleanValue substring"
        .split(' ')
        .any(|pure| pure == name)
}

/// Writes each operator that is a word as its symbol.
pub fn spell_alike(tokens: &mut [Token]) {
    for token in tokens {
        let Token::Name(word) = token else { continue };
        *token = Token::Symbol(match *word {
            "and" => "&&",
            "or" => "||",
            "not" => "!",
            "eq" => "==",
            "ne" => "!=",
            "lt" => "<",
            "le" => "<=",
            "gt" => ">",
            "ge" => ">=",
            "div" => "/",
            "mod" => "%",
            _ => continue,
        });
    }
}

pub fn expression(parser: &mut Parser) -> Parsed {
    let start = parser.at;
    let condition = parser.disjunction(["||", "&&"], comparison)?;
    if !parser.accept("?") {
        return Ok(condition);
    }
    let then = parser.expression()?;
    parser.expect(":")?;
    let otherwise = parser.expression()?;
    Ok(parser.or_opaque(choice_of_flags(condition, [then, otherwise]), start))
}

/// A chain such as `a == b < c` is rare, and is left unread.
fn comparison(parser: &mut Parser) -> Parsed {
    let start = parser.at;
    let left = parser.calculation(unary)?;
    let Some(comparison) = parser.accept_comparison() else { return Ok(left) };
    let right = parser.calculation(unary)?;
    Ok(parser.or_opaque(Expression::compare(left, comparison, right, Juel), start))
}

fn unary(parser: &mut Parser) -> Parsed {
    let start = parser.at;
    if parser.accept("!") {
        Ok(parser.nested(unary)?.negated())
    } else if parser.accept("-") {
        parser.negative(start, unary)
    } else if parser.accept("empty") {
        Ok(match parser.nested(unary)? {
            Expression::Term(term) => Expression::IsEmpty(term),
            _ => parser.opaque_since(start),
        })
    } else {
        path(parser)
    }
}

/// A value with the properties, indices and method calls after it.
fn path(parser: &mut Parser) -> Parsed {
    let start = parser.at;
    let mut understood = primary(parser)?;
    loop {
        let end = parser.at;
        let name = if parser.accept("[") {
            let index = parser.expression()?;
            parser.expect("]")?;
            if let Expression::Literal(Value::Text(name)) = index { Some(name.to_string()) } else { None }
        } else if parser.accept(".") {
            let Token::Name(name) = parser.take()? else { return Err(Unread::Syntax) };
            Some(name.to_owned())
        } else {
            return Ok(parser.or_opaque(understood, start));
        };
        understood = if parser.accept("(") {
            let name = name.unwrap_or_default();
            parser.note_call(!is_pure_method(&name));
            let arguments = parser.list(")", Parser::expression)?;
            let is_last = !parser.sees_at(0, ".") && !parser.sees_at(0, "[");
            let receiver = understood.or_else(|| is_last.then(|| parser.opaque_between(start, end)));
            receiver.and_then(|receiver| method(receiver, &name, arguments))
        } else {
            understood.zip(name).and_then(|(owner, name)| owner.property(&name))
        };
    }
}

fn method(receiver: Expression, name: &str, arguments: Vec<Expression>) -> Option<Expression> {
    let is_execution = matches!(&receiver, Expression::Term(term) if &*term.text == "execution");
    let equals = |other| Expression::compare(receiver, Comparison::Equal, other, Juel);
    match (name, &arguments[..]) {
        ("getVariable", [Expression::Literal(Value::Text(variable))]) if is_execution => {
            Some(Expression::Term(Term::variable(variable)))
        }
        ("equals", [other]) => equals(other.clone()),
        ("isEmpty", []) => equals(Expression::Literal(Value::Text("".into()))),
        _ => None,
    }
}

fn primary(parser: &mut Parser) -> Parsed<Option<Expression>> {
    let token = parser.take()?;
    if let Some(literal) = parser.literal(&token) {
        return Ok(Some(literal));
    }
    match token {
        Token::Symbol("(") => {
            let inner = parser.expression()?;
            parser.expect(")").map(|()| Some(inner))
        }
        Token::Name(name) => {
            // A function may have a prefix, as in `fn:name(…)`.
            if parser.sees_at(0, ":") && parser.sees_at(2, "(") {
                parser.at += 2;
            }
            if !parser.accept("(") {
                return Ok(Some(Expression::Term(Term::variable(name))));
            }
            parser.note_call(true);
            parser.list(")", Parser::expression).map(|_| None)
        }
        _ => Err(Unread::Syntax),
    }
}
