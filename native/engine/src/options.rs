//! What a caller can ask for.

use serde::{Deserialize, Serialize};

use crate::property::Property;

/// What a receive task or message catch event with no message flow does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Receivers {
    /// It waits forever only if the flow looks forgotten.
    #[default]
    Auto,
    Open,
    Closed,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum PlatformChoice {
    /// The one that the file names, or whose settings it uses.
    #[default]
    Auto,
    Camunda7,
    Camunda8,
    Flowable,
    Activiti,
    None,
}

/// Which values count in the search for a gap between conditions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Gaps {
    #[default]
    Named,
    All,
}

/// The reports that a team has accepted.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Baseline {
    pub entries: Vec<Entry>,
    /// For writing a baseline. Not for users.
    pub accepts_all: bool,
}

/// What a report is known by, however its file, line and labels change.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Entry {
    pub process: String,
    pub element: String,
    pub rule: String,
    pub kind: String,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct Options {
    pub properties: Vec<Property>,
    pub reduce: bool,
    pub fixes: bool,
    pub max_states: u64,
    pub receivers: Receivers,
    pub ignore: Vec<String>,
    /// The names of the rules to check besides the properties. `None` stands for all.
    pub hazards: Option<Vec<String>>,
    pub platform: PlatformChoice,
    /// Patterns of the process ids that are deployed from elsewhere.
    pub external: Vec<String>,
    /// Patterns of the variables that code may change at any time.
    pub changing: Vec<String>,
    pub gaps: Gaps,
    pub baseline: Baseline,
    pub unsafe_fixes: bool,
    /// The file is one of a project, so the rules about calls wait for the other files. Not for users.
    pub in_project: bool,
    /// The rules whose reports the host drops, so that no other rule leaves anything to them. Not for users.
    pub off: Vec<String>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            properties: Property::ALL.to_vec(),
            reduce: true,
            fixes: true,
            max_states: 1_500_000,
            receivers: Receivers::Auto,
            ignore: Vec::new(),
            hazards: None,
            platform: PlatformChoice::Auto,
            external: Vec::new(),
            changing: Vec::new(),
            gaps: Gaps::Named,
            baseline: Baseline::default(),
            unsafe_fixes: false,
            in_project: false,
            off: Vec::new(),
        }
    }
}

/// Whether one of an option's patterns fits the name. `*` stands for any text.
pub fn matches_any(patterns: &[String], name: &str) -> bool {
    patterns.iter().any(|pattern| {
        let Some((first, rest)) = pattern.split_once('*') else { return pattern == name };
        let (middle, last) = rest.rsplit_once('*').unwrap_or(("", rest));
        let between = name.strip_prefix(first).and_then(|name| name.strip_suffix(last));
        between
            .and_then(|name| middle.split('*').try_fold(name, |name, part| Some(name.split_once(part)?.1)))
            .is_some()
    })
}

#[cfg(test)]
mod tests {
    use super::matches_any;

    #[test]
    fn a_star_stands_for_any_text() {
        for (pattern, id) in
            [("a.b", "a.b"), ("*", ""), ("crm-*", "crm-x"), ("*-v*-eu*", "a-v2-eu"), ("a**b", "ab")]
        {
            assert!(matches_any(&[pattern.into()], id), "{pattern} on {id}");
        }
        for (pattern, id) in [("a.b", "axb"), ("crm", "crm-x"), ("ab*ba", "aba"), ("*b*a*", "ab")] {
            assert!(!matches_any(&[pattern.into()], id), "{pattern} on {id}");
        }
    }
}
