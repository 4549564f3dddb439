//! The one entry point of both bindings: bytes and JSON in, JSON out.

use std::borrow::Cow;

use serde::Serialize;

use crate::check::check_diagram;
use crate::error::{Code, Error};
use crate::options::Options;
use crate::read::{self, Decoded, FileForm};
use crate::report::Report;

#[derive(Clone, Copy)]
pub struct Request<'a> {
    /// The name of the JavaScript function that was called.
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
    let Decoded { text, .. } = &decode(request)?;
    let options = || parse_options(request.argument);
    match (request.operation, request.form) {
        ("check", "tree") => Ok(Reply::value(&check_tree(text, &options()?)?)),
        ("check", _) => Ok(Reply::value(&check_xml(text, &options()?)?)),
        ("locate", _) => Ok(Reply::value(&read::locate(text)?)),
        (unknown, _) => Err(Error::new(Code::Internal, format!("The engine has no operation \"{unknown}\""))),
    }
}

pub fn check_xml(text: &str, options: &Options) -> Result<Report, Error> {
    Ok(check_diagram(&read::read_xml(text)?, options).report)
}

fn check_tree(tree: &str, options: &Options) -> Result<Report, Error> {
    Ok(check_diagram(&read::read_tree(tree)?, options).report)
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

fn parse_options(json: &str) -> Result<Options, Error> {
    serde_json::from_str(json).map_err(|cause| Error::new(Code::InvalidOption, cause.to_string()))
}
