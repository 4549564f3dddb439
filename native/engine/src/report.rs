//! The answer as callers see it. The JSON form of these types is public API.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::budget::Stats;
use crate::edit::Edit;
use crate::options::Entry;
use crate::platform::Platform;
use crate::property::{Obstacle, Property, Status};

#[derive(Clone, Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Report {
    /// Every property asked for holds. Silencing a finding does not change it.
    pub sound: bool,
    /// All four, whichever were asked for.
    pub properties: BTreeMap<Property, PropertyResult>,
    pub findings: Vec<Finding>,
    pub hazards: Vec<Hazard>,
    pub platform: Platform,
    /// One entry for each property asked for and each process in which it is not decided.
    pub undecided: Vec<Undecided>,
    /// What a hazard rule could not decide.
    pub undecided_hazards: Vec<UndecidedHazard>,
    /// What "sound" does not cover in this file.
    pub limits: Vec<Limit>,
    /// The findings and hazards that an `ignore` option or a `soundness-ignore` line dropped.
    pub ignored: Vec<Ignored>,
    /// For each report that the baseline hides, its entry.
    pub baselined: Vec<Entry>,
    /// It repeats `undecided_hazards`, for programs that look for those here.
    pub notices: Vec<Notice>,
    /// Ids of the flows, message flows, activities and processes whose bound was reached.
    pub bounds_reached: Vec<String>,
    pub stats: Stats,
    /// What the other files of a project need to know of this one. JavaScript takes it out of the report.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub outline: Option<String>,
}

#[derive(Clone, Debug, Serialize)]
pub struct PropertyResult {
    pub status: Status,
    pub elements: Vec<String>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Finding {
    pub property: Property,
    pub kind: &'static str,
    pub id: String,
    pub message: String,
    pub related: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trace: Option<Vec<TraceStep>>,
    pub fixes: Vec<Fix>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Hazard {
    pub rule: &'static str,
    pub kind: &'static str,
    pub id: String,
    pub message: String,
    pub related: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trace: Option<Vec<TraceStep>>,
    /// An example of the variables with which it happens.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub values: BTreeMap<String, serde_json::Value>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub elsewhere: Vec<Elsewhere>,
    pub fixes: Vec<Fix>,
}

/// An element of another file of the project.
#[derive(Clone, Debug, Serialize)]
pub struct Elsewhere {
    pub file: String,
    pub id: String,
}

/// Who fired, and the sequence flows, message flows and activities that it empties and fills.
#[derive(Clone, Debug, Serialize)]
pub struct TraceStep {
    pub id: String,
    pub takes: Vec<String>,
    pub gives: Vec<String>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Undecided {
    pub property: Property,
    /// The pool, or the process where it has none.
    pub id: String,
    pub reason: Obstacle,
    pub message: String,
}

#[derive(Clone, Debug, Serialize)]
pub struct UndecidedHazard {
    pub rule: &'static str,
    pub id: String,
    pub reason: Obstacle,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Limit {
    Bound,
    Assumption,
    RulesOff,
    NoProject,
    UnknownEngine,
}

#[derive(Clone, Debug, Serialize)]
pub struct Ignored {
    pub property: &'static str,
    pub id: String,
}

#[derive(Clone, Debug, Serialize)]
pub struct Notice {
    pub id: String,
    pub message: String,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Fix {
    pub kind: String,
    pub title: String,
    /// The element at which it makes its change.
    pub id: String,
    pub edits: Vec<Edit>,
    /// The rules of which it removes a finding or a hazard.
    pub resolves: Vec<&'static str>,
    /// Afterwards, every property asked for holds.
    pub makes_sound: bool,
    pub safety: Safety,
    /// Why it is unsafe.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub caution: Option<String>,
}

/// Whether a fix may be applied without a look at it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Safety {
    Safe,
    Unsafe,
}
