//! The variables that a JUEL text is sure to look up by name, which throws if one is unset.

use super::tokens::{Token, tokenise};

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

/// A name with a property may be a bean, and what follows `&&`, `||` or `?` may be skipped. Neither counts.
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
