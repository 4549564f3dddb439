//! Which variables the code of an element writes, as far as the file shows.

use super::expression::{Expression, Term};
use super::juel::is_pure_method;
use super::tokens::{Token, tokenise};
use super::value::{Comparison, Value};
use super::{Condition, parser, without_marks};
use crate::diagram::{Code, Settings};
use crate::platform::Language;

const WRITING_METHODS: [&str; 4] =
    ["setVariable", "setVariableLocal", "removeVariable", "removeVariableLocal"];
/// Words before a bracket that run no code of the user's.
const HARMLESS_CALLS: [&str; 12] =
    ["if", "while", "for", "switch", "return", "print", "println", "and", "or", "not", "empty", "else"];
const ASSIGNMENTS: [&str; 8] = ["=", "+=", "-=", "*=", "/=", "++", "--", "<<"];
/// Each is compared with all later ones, so only the last few are looked at.
const MOST_MAPPINGS: usize = 200;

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
    pub fn of(settings: &Settings) -> Self {
        let mut effects = Self::default();
        let sources = settings.mappings.iter().map(|mapping| &mapping.source);
        settings
            .implementation
            .iter()
            .chain(&settings.listeners)
            .chain(sources)
            .for_each(|code| effects.add(code));
        let targets = settings.mappings.iter().map(|mapping| &mapping.target);
        let element = settings.multi_instance.iter().map(|instances| &instances.element);
        let named = settings.results.iter().chain(targets).chain(element).filter(|name| !name.is_empty());
        effects.written.extend(named.map(|name| name.to_string()));
        if let Some(form) = settings.form.as_ref().and_then(|json| serde_json::from_str(json).ok()) {
            effects.add_fields(&form);
        }
        effects
    }

    /// The file shows a write that may change the term.
    pub fn show_write_to(&self, term: &Term) -> bool {
        self.writes_computed_name || self.written.iter().any(|name| term.depends_on(name))
    }

    fn add_fields(&mut self, component: &serde_json::Value) {
        let keys = ["key", "path"].into_iter().filter_map(|name| component.get(name)?.as_str());
        self.written.extend(keys.filter(|key| !key.is_empty()).map(String::from));
        let inner = component.get("components").and_then(|list| list.as_array());
        inner.into_iter().flatten().for_each(|inner| self.add_fields(inner));
    }

    fn add(&mut self, code: &Code) {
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

/// For each constant that an activity leaves in a variable, that the variable has it.
pub fn constant_outputs(settings: &Settings, language: Language) -> Vec<Condition> {
    let outputs = settings.mappings.iter().filter(|mapping| mapping.is_output);
    let mut writes: Vec<_> = outputs.map(|mapping| (&mapping.target, &mapping.source)).collect();
    if let ([result], [code], []) = (&*settings.results, &*settings.implementation, &*settings.mappings) {
        writes.push((result, code));
    }
    let fact = |index: usize| {
        let term = Term::variable(writes[index].0);
        let is_lasting = !writes[index + 1..].iter().any(|(later, _)| term.depends_on(later));
        let value = constant(writes[index].1, language).filter(|_| is_lasting)?;
        let expression = Expression::Test(term, Comparison::Equal, value);
        Some(Condition { expression, language, calls_code: false, flaw: None })
    };
    (writes.len().saturating_sub(MOST_MAPPINGS)..writes.len()).filter_map(fact).collect()
}

fn constant(code: &Code, language: Language) -> Option<Value> {
    let Code::Expression(text) = code else { return None };
    match without_marks(text, Some(language)).map(|(_, code)| parser::parse(code, language)) {
        Some(Ok((Expression::Literal(value), _))) => Some(value),
        Some(_) => None,
        None if text.is_empty() => (language == Language::Juel).then_some(Value::Null),
        None => (!text.contains('{')).then(|| Value::Text((**text).into())),
    }
}
