//! What a caller can ask for.

use serde::Deserialize;

use crate::rules::Property;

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

#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct Options {
    pub properties: Vec<Property>,
    pub reduce: bool,
    pub fixes: bool,
    pub max_states: u64,
    pub receivers: Receivers,
    pub ignore: Vec<String>,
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
        }
    }
}
