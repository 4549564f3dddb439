//! The variables that an expression or a script names.

use super::tokens::{Token, tokenise};
use crate::diagram::Code;

/// Literals, operators, and what the engines provide.
const NO_VARIABLES: [&str; 20] = [
    "true",
    "false",
    "null",
    "empty",
    "not",
    "eq",
    "ne",
    "lt",
    "le",
    "gt",
    "ge",
    "div",
    "mod",
    "instanceof",
    "execution",
    "task",
    "authenticatedUserId",
    "externalTask",
    "currentTenantId",
    "variableContainer",
];

const FEEL_WORDS: [&str; 16] = [
    "and",
    "or",
    "if",
    "then",
    "else",
    "for",
    "in",
    "return",
    "some",
    "every",
    "satisfies",
    "between",
    "instance",
    "of",
    "is",
    "item",
];

/// Those that it reads, by their own name or by `getVariable`.
pub fn names_read<'c>(code: &'c Code) -> Vec<&'c str> {
    match code {
        Code::Expression(text) => names_in_expression(text),
        Code::Script(script) => arguments_of("getVariable", &script.text).collect(),
        Code::Hidden => Vec::new(),
    }
}

pub fn names_in_expression(text: &str) -> Vec<&str> {
    let is_feel = text.starts_with('=');
    let juel = text.match_indices('{').filter(|&(at, _)| text[..at].ends_with(['$', '#']));
    let juel = juel.filter_map(|(at, _)| text[at + 1..].split(['{', '}']).next());
    let parts: Vec<_> = if is_feel { vec![&text[1..]] } else { juel.collect() };
    let mut names: Vec<_> = arguments_of("getVariable", text).collect();
    for tokens in parts.into_iter().filter_map(tokenise) {
        let is_keyword = |name| NO_VARIABLES.contains(&name) || FEEL_WORDS.contains(&name);
        names.extend((0..tokens.len()).filter_map(|at| {
            let Token::Name(name) = tokens[at] else { return None };
            // FEEL's functions have names of several words.
            let is_part = (at > 0 && tokens[at - 1] == Token::Symbol("."))
                || matches!(tokens.get(at + 1), Some(Token::Symbol("(" | ":")))
                || matches!(tokens.get(at + 1), Some(&Token::Name(next)) if !is_keyword(next));
            (!is_part && !is_keyword(name)).then_some(name)
        }));
    }
    names
}

/// The first argument of each call of the method in the code, where that is a plain string.
pub fn names_given_to<'c>(method: &'static str, code: &'c Code) -> impl Iterator<Item = &'c str> {
    let text = match code {
        Code::Expression(text) => text,
        Code::Script(script) => &*script.text,
        Code::Hidden => "",
    };
    arguments_of(method, text)
}

fn arguments_of<'t>(method: &'static str, text: &'t str) -> impl Iterator<Item = &'t str> {
    let calls = text.match_indices('(').filter(move |&(at, _)| text[..at].ends_with(method));
    calls.filter_map(|(at, _)| {
        let rest = text[at + 1..].trim_start().strip_prefix(['"', '\''])?;
        let (name, rest) = rest.split_once(['"', '\''])?;
        (rest.trim_start().starts_with([',', ')']) && !name.contains('$')).then_some(name)
    })
}

/// Those that JUEL is sure to look up, which throws if one is unset. A name with a property may be a bean, and what follows `&&`, `||` or `?` may be skipped. Neither counts.
pub fn sure_reads(text: &str) -> Vec<&str> {
    let code = text.strip_prefix("${").or(text.strip_prefix("#{"));
    let tokens = code.and_then(tokenise).unwrap_or_default();
    let ends =
        |token: &Token| matches!(token, Token::Symbol("}" | "&&" | "||" | "?") | Token::Name("and" | "or"));
    let read = |at: usize| {
        let Token::Name(name) = tokens[at] else { return None };
        let is_part = (at > 0 && matches!(tokens[at - 1], Token::Symbol("." | ":")))
            || matches!(tokens.get(at + 1), Some(Token::Symbol("." | "(" | "[" | ":")));
        (!is_part && !NO_VARIABLES.contains(&name)).then_some(name)
    };
    (0..tokens.iter().position(ends).unwrap_or(0)).filter_map(read).collect()
}
