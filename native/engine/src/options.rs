//! What a caller can ask for.

use serde::Deserialize;

use crate::rules::{HazardRule, Property};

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
    None,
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
    pub hazards: Vec<HazardRule>,
    pub platform: PlatformChoice,
    /// Patterns of the process ids that are deployed from elsewhere.
    pub external: Vec<String>,
    pub unsafe_fixes: bool,
    /// The file is one of a project, so the rules about calls wait for the other files. Not for users.
    pub in_project: bool,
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
            hazards: HazardRule::ALL.to_vec(),
            platform: PlatformChoice::Auto,
            external: Vec::new(),
            unsafe_fixes: false,
            in_project: false,
        }
    }
}
