//! Reads scripts and expressions for the variables that they write.

use super::expression::{Expression, Term};
use super::juel::is_pure_method;
use super::tokens::{Token, tokenise};
use super::value::Value;
use super::{parser, without_marks};
use crate::diagram::Code;
use crate::platform::Language;

const WRITING_METHODS: [&str; 4] =
    ["setVariable", "setVariableLocal", "removeVariable", "removeVariableLocal"];
/// Words before a bracket that run no code of the user's.
const HARMLESS_CALLS: [&str; 12] =
    ["if", "while", "for", "switch", "return", "print", "println", "and", "or", "not", "empty", "else"];
const ASSIGNMENTS: [&str; 8] = ["=", "+=", "-=", "*=", "/=", "++", "--", "<<"];
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Effects {
    /// The variables that the file shows to be written.
    pub written: Vec<String>,
    /// It shows a write to a variable whose name is computed.
    pub writes_computed_name: bool,
    /// Some code cannot be read, and may write anything.
    pub runs_hidden_code: bool,
}

impl Effects {
    /// The file shows a write that may change the term.
    pub fn show_write_to(&self, term: &Term) -> bool {
        self.writes_computed_name || self.written.iter().any(|name| term.depends_on(name))
    }

    pub fn add(&mut self, code: &Code) {
        match code {
            Code::Hidden => self.runs_hidden_code = true,
            // FEEL writes nothing, and neither does plain text.
            Code::Expression(text) if text.starts_with('=') || !text.contains('{') => {}
            Code::Expression(text) => self.add_script(text),
            Code::Script(script) if !script.resource.is_empty() => self.runs_hidden_code = true,
            Code::Script(script) if script.language.eq_ignore_ascii_case("feel") => {}
            Code::Script(script) => self.add_script(&script.text),
        }
    }

    /// Reads a script of the C family, or JUEL, by its calls and assignments alone.
    fn add_script(&mut self, text: &str) {
        let Some(tokens) = tokenise(text) else {
            self.runs_hidden_code = true;
            self.writes_computed_name |= WRITING_METHODS.iter().any(|method| text.contains(method));
            return;
        };
        for at in 0..tokens.len() {
            match &tokens[at..] {
                [Token::Name(method), rest @ ..] if WRITING_METHODS.contains(method) => match rest {
                    [Token::Symbol("("), Token::Text(name), Token::Symbol("," | ")"), ..]
                        if !name.contains('$') =>
                    {
                        self.written.push(name.to_string());
                    }
                    _ => self.writes_computed_name = true,
                },
                [Token::Name("setVariables" | "setVariablesLocal"), ..] => self.writes_computed_name = true,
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
                // Groovy calls a method without brackets too.
                [
                    Token::Symbol("."),
                    Token::Name(_),
                    Token::Text(_) | Token::Number(_) | Token::Name("execution"),
                    ..,
                ]
                | [Token::Name("throw"), ..] => self.runs_hidden_code = true,
                [Token::Text(text), ..] => self.runs_hidden_code |= text.contains("${") && text.contains('('),
                _ => {}
            }
        }
    }
}

/// The value of an expression that is a constant.
pub fn constant(code: &Code, language: Language) -> Option<Value> {
    let Code::Expression(text) = code else { return None };
    match without_marks(text, Some(language)).map(|(_, code)| parser::parse(code, language)) {
        Some(Ok((Expression::Literal(value), _))) => Some(value),
        Some(_) => None,
        None if text.is_empty() => (language == Language::Juel).then_some(Value::Null),
        None => (!text.contains('{')).then(|| Value::Text((**text).into())),
    }
}
