//! Reads FEEL, the language of Camunda 8.

use super::expression::{Expression, Term};
use super::parser::{Parsed, Parser, Unread, choice_of_flags};
use super::tokens::Token;
use super::value::{Comparison, Value};
use crate::platform::Language::Feel;

/// They end a name of several words.
const KEYWORDS: [&str; 9] = ["and", "or", "in", "between", "instance", "then", "else", "satisfies", "return"];

/// The functions whose answer does not follow from their arguments.
const CHANGING_FUNCTIONS: [&str; 4] = ["now", "today", "random number", "uuid"];

pub fn expression(parser: &mut Parser) -> Parsed {
    parser.disjunction(["or", "and"], comparison)
}

fn operand(parser: &mut Parser) -> Parsed {
    parser.calculation(unary)
}

fn comparison(parser: &mut Parser) -> Parsed {
    let start = parser.at;
    let left = operand(parser)?;
    let understood = if let Some(comparison) = parser.accept_comparison() {
        Expression::compare(left, comparison, operand(parser)?, Feel)
    } else if parser.accept("between") {
        let low = operand(parser)?;
        parser.expect("and")?;
        within(&left, [(Comparison::AtLeast, low), (Comparison::AtMost, operand(parser)?)])
    } else if parser.accept("in") {
        membership(parser, &left)?
    } else if parser.accept("instance") {
        parser.expect("of")?;
        unary(parser).map(|_| None)?
    } else {
        return Ok(left);
    };
    Ok(parser.or_opaque(understood, start))
}

fn compared(subject: &Expression, comparison: Comparison, other: Expression) -> Option<Expression> {
    // Only a subject that is cheap to copy is repeated for each item.
    let is_plain = matches!(subject, Expression::Term(_) | Expression::Literal(_));
    Expression::compare(is_plain.then(|| subject.clone())?, comparison, other, Feel)
}

fn within(subject: &Expression, bounds: [(Comparison, Expression); 2]) -> Option<Expression> {
    let tests = bounds.into_iter().map(|(comparison, bound)| compared(subject, comparison, bound));
    tests.collect::<Option<_>>().map(Expression::All)
}

/// What follows `in`: one test, a range, or tests in brackets.
fn membership(parser: &mut Parser, subject: &Expression) -> Parsed<Option<Expression>> {
    if let Some(comparison) = parser.accept_comparison() {
        return Ok(compared(subject, comparison, operand(parser)?));
    }
    let Some(opening) = ["(", "[", "]"].into_iter().find(|bracket| parser.accept(bracket)) else {
        // A variable may hold a list.
        let item = Some(operand(parser)?).filter(|item| matches!(item, Expression::Literal(_)));
        return Ok(item.and_then(|item| compared(subject, Comparison::Equal, item)));
    };
    if parser.sees_before_comma("..") {
        let low = (if opening == "[" { Comparison::AtLeast } else { Comparison::Greater }, operand(parser)?);
        parser.expect("..")?;
        let high = range_end(parser)?;
        let includes_end = parser.accept("]");
        if !includes_end && !parser.accept_any(&[")", "["]) {
            return Err(Unread::Syntax);
        }
        return Ok(within(
            subject,
            [low, (if includes_end { Comparison::AtMost } else { Comparison::Less }, high)],
        ));
    }
    let close = if opening == "(" { ")" } else { "]" };
    let tests = parser.list(close, |parser| parser.nested(|parser| membership(parser, subject)))?;
    Ok(tests.into_iter().collect::<Option<_>>().map(Expression::Any))
}

/// In `[1..5[`, the last bracket starts no filter.
fn range_end(parser: &mut Parser) -> Parsed {
    let start = parser.at;
    match parser.accept("-") {
        true => parser.negative(start, range_end),
        false if parser.sees_at(1, "[") => primary(parser).map(|end| parser.or_opaque(end, start)),
        false => operand(parser),
    }
}

fn unary(parser: &mut Parser) -> Parsed {
    let start = parser.at;
    if parser.accept("-") {
        return parser.negative(start, unary);
    }
    let mut understood = primary(parser)?;
    loop {
        understood = if parser.accept(".") {
            let (Token::Name(name) | Token::QuotedName(name)) = parser.take()? else {
                return Err(Unread::Syntax);
            };
            understood.and_then(|owner| owner.property(name))
        } else if parser.accept("[") {
            parser.list("]", Parser::expression).map(|_| None)?
        } else {
            return Ok(parser.or_opaque(understood, start));
        };
    }
}

fn primary(parser: &mut Parser) -> Parsed<Option<Expression>> {
    let token = parser.take()?;
    if let Some(literal) = parser.literal(&token) {
        return Ok(Some(literal));
    }
    let variable = |name: &str| Ok(Some(Expression::Term(Term::variable(name))));
    match token {
        Token::Symbol("(") => {
            let inner = parser.expression()?;
            parser.expect(")").map(|()| Some(inner))
        }
        Token::Symbol("[") => parser.list("]", Parser::expression).map(|_| None),
        Token::Symbol("{") => parser.list("}", labelled).map(|_| None),
        Token::Name("if") => {
            let condition = parser.expression()?;
            parser.expect("then")?;
            let then = parser.expression()?;
            parser.expect("else")?;
            Ok(choice_of_flags(Expression::IsTrue(condition.into()), [then, parser.expression()?]))
        }
        Token::Name(word @ ("some" | "every" | "for")) if parser.sees_at(1, "in") => {
            parser.list(if word == "for" { "return" } else { "satisfies" }, Parser::expression)?;
            parser.expression().map(|_| None)
        }
        Token::QuotedName(name) => variable(name),
        Token::Name(first) if !KEYWORDS.contains(&first) => {
            let name = whole_name(parser, first);
            if parser.accept("(") { call(parser, &name) } else { variable(&name) }
        }
        _ => Err(Unread::Syntax),
    }
}

fn whole_name(parser: &mut Parser, first: &str) -> String {
    let mut name = first.to_owned();
    while let Some(&Token::Name(word)) = parser.peek() {
        let is_in_function = (name == "date" && parser.sees_at(1, "time") && parser.sees_at(2, "("))
            || (name == "years" && parser.sees_at(1, "months"));
        if KEYWORDS.contains(&word) && !is_in_function {
            break;
        }
        name.extend([" ", word]);
        parser.at += 1;
    }
    name
}

/// An entry of a context, or an argument that may have its name before it.
fn labelled(parser: &mut Parser) -> Parsed {
    if parser.sees_at(1, ":") {
        parser.at += 2;
    }
    parser.expression()
}

fn call(parser: &mut Parser, name: &str) -> Parsed<Option<Expression>> {
    parser.note_call(CHANGING_FUNCTIONS.contains(&name));
    if name == "list contains" && parser.accept("[") {
        let items = parser.list("]", Parser::expression)?;
        parser.expect(",")?;
        let subject = parser.expression()?;
        parser.expect(")")?;
        let tests = items.into_iter().map(|item| compared(&subject, Comparison::Equal, item));
        return Ok(tests.collect::<Option<_>>().map(Expression::Any));
    }
    let mut arguments = parser.list(")", labelled)?;
    Ok(match (name, arguments.pop().filter(|_| arguments.is_empty())) {
        ("not", Some(inner)) => Some(inner.negated()),
        ("is defined", Some(Expression::Term(term))) => {
            Some(Expression::Test(term, Comparison::Unequal, Value::Null))
        }
        _ => None,
    })
}
