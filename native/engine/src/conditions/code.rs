//! Reads scripts and expressions for the variables that they write.

use super::expression::{Expression, Term, words};
use super::juel::is_pure_method;
use super::tokens::{Token, tokenise, tokenise_script};
use super::value::Value;
use super::{parser, without_marks};
use crate::diagram::Code;
use crate::platform::Language;

const WRITING_METHODS: [&str; 4] =
    ["setVariable", "setVariableLocal", "removeVariable", "removeVariableLocal"];
/// Words before a bracket that run no code of the user's.
const HARMLESS_CALLS: [&str; 12] =
    ["if", "while", "for", "switch", "return", "print", "println", "and", "or", "not", "empty", "else"];
/// Words that may stand beside a value with no bracket or operator between.
const KEYWORDS: [&str; 23] = [
    "def", "var", "let", "const", "return", "print", "println", "if", "else", "case", "new", "and", "or",
    "not", "empty", "eq", "ne", "lt", "le", "gt", "ge", "div", "mod",
];
const ASSIGNMENTS: [&str; 8] = ["=", "+=", "-=", "*=", "/=", "++", "--", "<<"];
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Effects {
    /// The variables that the file shows to be written.
    pub written: Vec<String>,
    /// It shows a write, but not of which variables.
    pub writes_any: bool,
    /// Some code cannot be read, and may write anything.
    pub runs_hidden_code: bool,
}

impl Effects {
    /// The file shows a write that may change the term.
    pub fn show_write_to(&self, term: &Term) -> bool {
        self.writes_any || self.written.iter().any(|name| term.depends_on(name))
    }

    pub fn add(&mut self, code: &Code) {
        match code {
            Code::Hidden => self.runs_hidden_code = true,
            // FEEL writes nothing, and neither does plain text.
            Code::Expression(text) if text.starts_with('=') || !text.contains('{') => {}
            Code::Expression(text) => self.add_script(text, true),
            Code::Script(script) if !script.resource.is_empty() => self.runs_hidden_code = true,
            Code::Script(script) if script.language.eq_ignore_ascii_case("feel") => {}
            Code::Script(script) => self.add_script(&script.text, is_like_c(&script.language)),
        }
    }

    /// Takes the expression by which a connector spreads its result: `={ name: …, other: … }`.
    pub fn add_entries(&mut self, expression: &str) {
        let tokens = tokenise(expression.trim_start_matches('=')).unwrap_or_default();
        let (mut depth, mut outside) = (0, 0);
        for (at, token) in tokens.iter().enumerate() {
            outside += usize::from(depth == 0);
            match token {
                Token::Symbol("{" | "[" | "(") => depth += 1,
                Token::Symbol("}" | "]" | ")") => depth -= 1,
                Token::Symbol(":") if depth == 1 => {
                    let key = tokens[..at].iter().rev().map_while(|token| match token {
                        Token::Name(word) | Token::QuotedName(word) => Some(word.to_string()),
                        Token::Text(name) => Some(name.to_string()),
                        _ => None,
                    });
                    self.written.extend(key);
                }
                _ => {}
            }
        }
        self.writes_any |= outside != 1 || tokens[0] != Token::Symbol("{");
    }

    /// Reads a script, or JUEL, by its calls and assignments alone.
    fn add_script(&mut self, text: &str, is_like_c: bool) {
        let Some(tokens) = tokenise_script(text, is_like_c).filter(|tokens| !has_unknown_syntax(tokens))
        else {
            // It may write anything. Of the variables that it names, it is taken to.
            self.runs_hidden_code = true;
            self.written.extend(words(text).map(String::from));

            match tokenise_script(text, is_like_c) {
                Some(tokens) => self.add_calls(&tokens),
                None => self.writes_any |= WRITING_METHODS.iter().any(|method| text.contains(method)),
            }
            return;
        };
        self.add_calls(&tokens);
    }

    fn add_calls(&mut self, tokens: &[Token]) {
        for at in 0..tokens.len() {
            match &tokens[at..] {
                [Token::Name(method), rest @ ..] if WRITING_METHODS.contains(method) => match rest {
                    [Token::Symbol("("), Token::Text(name), Token::Symbol("," | ")"), ..]
                        if !name.contains('$') =>
                    {
                        self.written.push(name.to_string());
                    }
                    _ => self.writes_any = true,
                },
                [Token::Name("setVariables" | "setVariablesLocal"), ..] => self.writes_any = true,
                [Token::Name(name), Token::Symbol("("), ..] => {
                    self.runs_hidden_code |= !is_pure_method(name) && !HARMLESS_CALLS.contains(name);
                }
                [Token::Name(name), Token::Symbol(symbol), ..] if ASSIGNMENTS.contains(symbol) => {
                    self.written.push((*name).to_owned());
                    // The object may be a variable's under any name.
                    self.runs_hidden_code |=
                        *symbol == "<<" || (at > 0 && tokens[at - 1] == Token::Symbol("."));
                }
                [Token::Symbol("++" | "--"), Token::Name(name), ..] => self.written.push((*name).to_owned()),
                [Token::Symbol("]"), Token::Symbol(symbol), ..] => {
                    self.runs_hidden_code |= ASSIGNMENTS.contains(symbol)
                }
                [Token::Name("throw"), ..] => self.runs_hidden_code = true,
                [Token::Text(text), ..] => self.runs_hidden_code |= text.contains("${") && text.contains('('),
                _ => {}
            }
        }
    }
}

/// Outside of its `${…}`, the JUEL text has a call or an assignment.
pub fn is_code_in_plain_text(text: &str) -> bool {
    let (mut depth, mut before) = (0, ' ');
    text.chars().any(|letter| {
        let previous = std::mem::replace(&mut before, letter);
        match letter {
            '{' if depth > 0 || matches!(previous, '$' | '#') => depth += 1,
            '}' if depth > 0 => depth -= 1,
            _ => {}
        }
        depth == 0 && (letter == '=' || (letter == '(' && previous.is_alphanumeric()))
    })
}

pub fn is_like_c(language: &str) -> bool {
    let known = ["", "juel", "groovy", "javascript", "js", "ecmascript", "graal.js", "nashorn", "java"];
    known.iter().any(|known| language.eq_ignore_ascii_case(known))
}

/// Such as Python's `//`, `%=`, or a call with no brackets.
fn has_unknown_syntax(tokens: &[Token]) -> bool {
    (0..tokens.len()).any(|at| match tokens[at..] {
        [
            Token::Symbol("%" | "&" | "|" | "^" | "?" | ":" | "**" | "<<" | "&&" | "||"),
            Token::Symbol("="),
            ..,
        ]
        | [Token::Symbol(">"), Token::Symbol(">="), ..]
        | [Token::Symbol("/"), Token::Symbol("/" | "/="), ..]
        | [Token::Symbol("@" | "\\"), ..]
        | [Token::QuotedName(_), ..] => true,
        [Token::Symbol("#"), ref next, ..] => *next != Token::Symbol("{"),
        // A declaration with a type.
        [Token::Name(_), Token::Name(_), Token::Symbol("="), ..] => false,
        [Token::Name(first), Token::Name(second), ..] => {
            !KEYWORDS.contains(&first) && !KEYWORDS.contains(&second)
        }
        [Token::Name(first), Token::Text(_) | Token::Number(_), ..] => !KEYWORDS.contains(&first),
        _ => false,
    })
}

/// The value of an expression that is a constant.
pub fn constant(code: &Code, language: Language) -> Option<Value> {
    let Code::Expression(text) = code else { return None };
    match without_marks(text, Some(language)).map(|(_, code)| parser::parse(code, language, 0)) {
        Some(Ok(Expression::Literal(value))) => Some(value),
        Some(_) => None,
        None if text.is_empty() => (language == Language::Juel).then_some(Value::Null),
        None => (!text.contains('{')).then(|| Value::Text((**text).into())),
    }
}
