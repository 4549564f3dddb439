//! Cuts JUEL, FEEL and the simplest scripts into tokens.

use std::borrow::Cow;
use std::fmt::Write;

#[derive(Clone, Debug, PartialEq)]
pub enum Token<'t> {
    Name(&'t str),
    /// A name in FEEL's backticks, which is never a keyword.
    QuotedName(&'t str),
    Number(&'t str),
    Text(Cow<'t, str>),
    Symbol(&'t str),
}

const PAIRS: [&str; 15] =
    ["==", "!=", "<=", ">=", "&&", "||", "..", "**", "++", "--", "+=", "-=", "*=", "/=", "<<"];

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '$'
}

/// `None` if a string or comment is not closed, or a string has an escape that is not known.
pub fn tokenise(text: &str) -> Option<Vec<Token<'_>>> {
    tokenise_with(text, char::is_whitespace, true)
}

/// The end of a line is a symbol. Only in the C family do slashes start a comment.
pub fn tokenise_script(text: &str, is_like_c: bool) -> Option<Vec<Token<'_>>> {
    tokenise_with(text, |c| c.is_whitespace() && c != '\n', is_like_c)
}

fn tokenise_with(mut rest: &str, is_gap: fn(char) -> bool, has_comments: bool) -> Option<Vec<Token<'_>>> {
    let mut tokens = Vec::new();
    loop {
        rest = rest.trim_start_matches(is_gap);
        let Some(first) = rest.chars().next() else { return Some(tokens) };
        let (token, length) = match first {
            '/' if has_comments && rest.starts_with("//") => (None, rest.find('\n').unwrap_or(rest.len())),
            '/' if has_comments && rest.starts_with("/*") => (None, rest[2..].find("*/")? + 4),
            '"' | '\'' => quoted(rest, first).map(|(text, length)| (Some(Token::Text(text)), length))?,
            '`' => rest[1..].find('`').map(|end| (Some(Token::QuotedName(&rest[1..end + 1])), end + 2))?,
            _ if number_length(rest) > 0 => {
                let length = number_length(rest);
                (Some(Token::Number(&rest[..length])), length)
            }
            _ if is_in_name(first) => {
                let length = rest.find(|c| !is_in_name(c)).unwrap_or(rest.len());
                (Some(Token::Name(&rest[..length])), length)
            }
            _ => {
                let length =
                    if PAIRS.iter().any(|pair| rest.starts_with(pair)) { 2 } else { first.len_utf8() };
                (Some(Token::Symbol(&rest[..length])), length)
            }
        };
        tokens.extend(token);
        rest = &rest[length..];
    }
}

fn number_length(text: &str) -> usize {
    let digits = |from: usize| text.bytes().skip(from).take_while(u8::is_ascii_digit).count();
    let mut length = digits(0);
    if text[length..].starts_with('.') && digits(length + 1) > 0 {
        length += 1 + digits(length + 1);
    }
    if length > 0 && text[length..].starts_with(['e', 'E']) {
        let exponent = length + 1 + usize::from(text[length + 1..].starts_with(['+', '-']));
        if digits(exponent) > 0 {
            length = exponent + digits(exponent);
        }
    }
    length
}

/// The string at the start of `text`, and its length with the quotes.
fn quoted(text: &str, quote: char) -> Option<(Cow<'_, str>, usize)> {
    let mut unescaped = Cow::Borrowed("");
    let mut start = 1;
    loop {
        let stop = start + text[start..].find([quote, '\\'])?;
        unescaped += &text[start..stop];
        if text[stop..].starts_with(quote) {
            return Some((unescaped, stop + 1));
        }
        unescaped.to_mut().push(match text[stop + 1..].chars().next()? {
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            plain @ ('"' | '\'' | '\\') => plain,
            _ => return None,
        });
        start = stop + 2;
    }
}

/// The same for the same tokens, however they are spaced and quoted.
pub fn join(tokens: &[Token]) -> String {
    let mut text = String::new();
    for token in tokens {
        let _ = match token {
            Token::Text(string) => write!(text, "\"{}\" ", string.replace('\\', "\\\\").replace('"', "\\\"")),
            Token::QuotedName(name) => write!(text, "`{name}` "),
            Token::Name(plain) | Token::Number(plain) | Token::Symbol(plain) => write!(text, "{plain} "),
        };
    }
    text
}

pub fn normalised(code: &str) -> String {
    tokenise(code).map_or_else(|| code.to_owned(), |tokens| join(&tokens))
}

/// Whether no brace in the inside of `${…}` closes it early, as in `${a} && ${b}`.
pub fn is_one_expression(code: &str) -> bool {
    let mut depth = 0;
    let stays_open = |token: &Token| {
        depth += i32::from(*token == Token::Symbol("{")) - i32::from(*token == Token::Symbol("}"));
        depth >= 0
    };
    !code.contains('}') || tokenise(code).is_none_or(|tokens| tokens.iter().all(stays_open))
}
