//! What a caller can ask for.

use serde::{Deserialize, Serialize};

use crate::reduce::Reductions;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Property {
    Safeness,
    OptionToComplete,
    ProperCompletion,
    NoDeadActivities,
}

impl Property {
    pub const ALL: [Self; 4] =
        [Self::Safeness, Self::OptionToComplete, Self::ProperCompletion, Self::NoDeadActivities];

    /// The name of the property and of its rule.
    pub fn name(self) -> &'static str {
        match self {
            Self::Safeness => "safeness",
            Self::OptionToComplete => "option-to-complete",
            Self::ProperCompletion => "proper-completion",
            Self::NoDeadActivities => "no-dead-activities",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PropertySet(u8);

impl PropertySet {
    pub const ALL: Self = Self(0b1111);

    pub fn insert(&mut self, property: Property) {
        self.0 |= 1 << property as u8;
    }

    pub fn contains(self, property: Property) -> bool {
        self.0 & (1 << property as u8) != 0
    }
}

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

impl Options {
    pub fn reductions(&self) -> Reductions {
        if self.reduce { Reductions::ALL } else { Reductions::NONE }
    }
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
