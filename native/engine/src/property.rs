//! The four parts of soundness, and the answers that they can get.

use serde::{Deserialize, Serialize};

use crate::budget::Exhausted;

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
    pub const fn name(self) -> &'static str {
        match self {
            Self::Safeness => "safeness",
            Self::OptionToComplete => "option-to-complete",
            Self::ProperCompletion => "proper-completion",
            Self::NoDeadActivities => "no-dead-activities",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    #[default]
    Holds,
    Violated,
    Unknown,
}

/// What kept a rule from deciding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Obstacle {
    Budget,
    Bound,
    /// They are beyond a limit that no option raises.
    Conditions,
    /// A file of the project.
    Unreadable,
}

impl From<Exhausted> for Obstacle {
    fn from(_: Exhausted) -> Self {
        Self::Budget
    }
}
