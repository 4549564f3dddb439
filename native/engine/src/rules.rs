//! The rules, and the answers that they can get.

use serde::{Deserialize, Serialize};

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

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum HazardRule {
    NoDeadBranches,
    CompleteConditions,
    NoRunawayLoops,
    ResolvableCalls,
    NoUncaughtErrors,
    NoMessageRaces,
    NoEngineHangs,
}

impl HazardRule {
    pub const ALL: [Self; 7] = [
        Self::NoDeadBranches,
        Self::CompleteConditions,
        Self::NoRunawayLoops,
        Self::ResolvableCalls,
        Self::NoUncaughtErrors,
        Self::NoMessageRaces,
        Self::NoEngineHangs,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::NoDeadBranches => "no-dead-branches",
            Self::CompleteConditions => "complete-conditions",
            Self::NoRunawayLoops => "no-runaway-loops",
            Self::ResolvableCalls => "resolvable-calls",
            Self::NoUncaughtErrors => "no-uncaught-errors",
            Self::NoMessageRaces => "no-message-races",
            Self::NoEngineHangs => "no-engine-hangs",
        }
    }
}

/// Its JSON form is the rule's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Rule {
    Property(Property),
    Hazard(HazardRule),
}

impl From<Property> for Rule {
    fn from(property: Property) -> Self {
        Self::Property(property)
    }
}

impl From<HazardRule> for Rule {
    fn from(rule: HazardRule) -> Self {
        Self::Hazard(rule)
    }
}

impl PartialEq<Property> for Rule {
    fn eq(&self, property: &Property) -> bool {
        *self == Self::Property(*property)
    }
}

impl Rule {
    pub fn named(name: &str) -> Option<Self> {
        let property = Property::ALL.into_iter().find(|property| property.name() == name);
        let hazard = HazardRule::ALL.into_iter().find(|rule| rule.name() == name);
        property.map(Self::from).or(hazard.map(Self::from))
    }

    fn bit(self) -> u16 {
        match self {
            Self::Property(property) => 1 << property as usize,
            Self::Hazard(rule) => 1 << (Property::ALL.len() + rule as usize),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct RuleSet(u16);

impl RuleSet {
    pub const ALL: Self = Self(u16::MAX);

    pub fn insert(&mut self, rule: impl Into<Rule>) {
        self.0 |= rule.into().bit();
    }

    pub fn contains(self, rule: impl Into<Rule>) -> bool {
        self.0 & rule.into().bit() != 0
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

/// What kept a property from being decided.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Obstacle {
    Budget,
    Bound,
}
