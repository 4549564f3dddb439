//! The `soundness-ignore` lines in an element's documentation.

use serde::{Deserialize, Serialize};

const MARKER: &str = "soundness-ignore";
/// Stands for every rule.
const ALL: &str = "";

/// The names that the lines give. One that is no rule silences nothing, so a misspelling hides no report.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Markers(Vec<String>);

impl Markers {
    pub fn read(&mut self, documentation: &str) {
        if !documentation.contains(MARKER) {
            return;
        }
        for rest in documentation.split(['\n', '\r']).filter_map(|line| line.trim().strip_prefix(MARKER)) {
            let names = rest.trim_start().strip_prefix(':').unwrap_or_default().split(',').map(str::trim);
            let names = names.map(|name| name.strip_prefix("soundness/").unwrap_or(name));
            self.0.extend(
                names.filter(|name| !name.is_empty()).chain(rest.is_empty().then_some(ALL)).map(String::from),
            );
        }
    }

    pub fn silence(&self, rule: &str) -> bool {
        self.0.iter().any(|name| name == ALL || name == rule)
    }
}

/// An element that a report can sit on, with all that silencing and the baseline need to know of it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Site {
    pub id: String,
    /// The id of the process around it. An outline knows that already.
    #[serde(skip)]
    pub process: String,
    #[serde(default, skip_serializing_if = "is_empty")]
    pub markers: Markers,
}

fn is_empty(markers: &Markers) -> bool {
    markers.0.is_empty()
}
