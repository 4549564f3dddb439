//! The one entry point of both bindings: bytes and JSON in, JSON out.

use std::borrow::Cow;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::check::{check_diagram, link};
use crate::diagram::Diagram;
use crate::edit::Edit;
use crate::error::{Code, Error};

use crate::fixes;
use crate::model::Model;
use crate::options::Options;
use crate::platform::as_engine_reads;
use crate::project::{Extent, Outline};
use crate::read::{self, Decoded, FileForm, Layout};
use crate::variables::Variables;

use crate::report::Report;
use crate::rewrite;
use crate::rules::RULES;
use crate::rules::words::Names;

#[derive(Clone, Copy)]
pub struct Request<'a> {
    /// The name of the JavaScript function that was called, or a step of checking a project.
    pub operation: &'a str,
    /// What `input` holds: a file's `bytes`, its `text` as UTF-8, or a flattened moddle `tree`.
    pub form: &'a str,
    pub input: &'a [u8],
    /// The function's second argument, as JSON.
    pub argument: &'a str,
}

pub struct Reply {
    /// `{"value": …}` or `{"error": …}`.
    pub json: String,
    /// The changed file in the form of the input, or nothing.
    pub xml: Vec<u8>,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Outcome<'a, T> {
    Value(&'a T),
    Error(&'a Error),
}

impl Reply {
    fn value(value: &impl Serialize) -> Self {
        Self::of(&Outcome::Value(value))
    }

    pub fn error(error: &Error) -> Self {
        Self::of(&Outcome::<()>::Error(error))
    }

    fn of(outcome: &impl Serialize) -> Self {
        Self { json: serde_json::to_string(outcome).expect("replies have only string keys"), xml: Vec::new() }
    }
}

pub fn call(request: Request) -> Reply {
    answer(request).unwrap_or_else(|error| Reply::error(&error))
}

fn answer(request: Request) -> Result<Reply, Error> {
    let Decoded { text, form } = &decode(request)?;
    let options = || parse_options(request.argument);
    let diagram = || if request.form == "tree" { read::read_tree(text) } else { read::read_xml(text) };
    match (request.operation, request.form) {
        ("check", "tree") => Ok(Reply::value(&check_tree(text, &options()?)?)),
        ("check", _) => Ok(Reply::value(&check_xml(text, &options()?)?)),
        ("applyFix", _) => {
            Ok(Reply { xml: form.encode(&apply_fix(text, request.argument)?), ..Reply::value(&()) })
        }
        ("fix", _) => {
            let fixed = fixes::fix(text, &options()?)?;
            let xml = if fixed.applied.is_empty() { request.input.to_vec() } else { form.encode(&fixed.xml) };
            Ok(Reply { xml, ..Reply::value(&fixed) })
        }
        ("outline", _) => Ok(outline(diagram()?)),
        ("names", _) => Ok(Reply::value(&Names::new(&diagram()?).by_id(&parse::<Vec<_>>(request.argument)?))),
        ("link", _) => Ok(Reply::value(&link(&parse::<Vec<_>>(text)?, &options()?))),
        ("rules", _) => Ok(Reply::value(&RULES)),
        ("locate", _) => Ok(Reply::value(&read::locate(text)?)),
        (unknown, _) => Err(Error::new(Code::Internal, format!("The engine has no operation \"{unknown}\""))),
    }
}

pub fn check_xml(text: &str, options: &Options) -> Result<Report, Error> {
    check_with_fixes(read::read_xml(text)?, || read::read_layout(text), options)
}

fn check_tree(tree: &str, options: &Options) -> Result<Report, Error> {
    check_with_fixes(read::read_tree(tree)?, || read::read_tree_layout(tree), options)
}

fn check_with_fixes<'a>(
    diagram: Diagram,
    layout: impl FnOnce() -> Result<Layout<'a>, Error>,
    options: &Options,
) -> Result<Report, Error> {
    let diagram = as_engine_reads(diagram, options.platform);
    let mut checked = check_diagram(&diagram, options);
    if options.fixes && checked.found.problems.iter().any(fixes::may_have_fixes) {
        fixes::attach(&mut checked, &layout()?);
    }
    Ok(checked.into_report())
}

/// As JSON text, which JavaScript hands back to `link` unread, and the ids of its processes.
fn outline(diagram: Diagram) -> Reply {
    let options = Options::default();
    let diagram = as_engine_reads(diagram, options.platform);
    let outline = Outline::new(
        &Variables::new(&Model::with_options(&diagram, &options), &options),
        Extent::Project,
        true,
    );
    Reply::value(&(
        outline.to_json(),
        outline.processes.iter().map(|process| &process.id).collect::<Vec<_>>(),
    ))
}

fn apply_fix(text: &str, fix: &str) -> Result<String, Error> {
    /// A caller's own fix needs nothing else.
    #[derive(Deserialize)]
    struct Edits {
        edits: Vec<Edit>,
    }

    read::read_xml(text)?;
    let malformed = |cause| Error::new(Code::InvalidFix, format!("The fix is malformed: {cause}"));
    rewrite::apply(text, &serde_json::from_str::<Edits>(fix).map_err(malformed)?.edits)
}

/// A string is already decoded, whatever encoding its XML declaration names.
fn decode(request: Request<'_>) -> Result<Decoded<'_>, Error> {
    if request.form == "bytes" {
        return read::decode(request.input);
    }
    let text =
        str::from_utf8(request.input).map_err(|cause| Error::new(Code::InvalidInput, cause.to_string()))?;
    Ok(Decoded { text: Cow::Borrowed(text), form: FileForm { encoding: encoding_rs::UTF_8, bom: false } })
}

fn parse<T: DeserializeOwned>(json: &str) -> Result<T, Error> {
    serde_json::from_str(json).map_err(|cause| Error::new(Code::InvalidInput, cause.to_string()))
}

fn parse_options(json: &str) -> Result<Options, Error> {
    serde_json::from_str(json).map_err(|cause| Error::new(Code::InvalidOption, cause.to_string()))
}
