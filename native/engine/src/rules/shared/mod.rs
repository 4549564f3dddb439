//! What all rules are made of.

mod notices;
mod problem;
mod sift;
mod subject;

use serde::{Serialize, Serializer};

pub use notices::{limits, notices};
pub use problem::Problem;
pub use sift::{Sifted, Silencer, sift};
pub use subject::Subject;

use crate::options::Options;
use crate::project::Index;
use crate::property::Property;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Rule {
    pub name: &'static str,
    /// In the preset `recommended`.
    pub level: Level,
    /// What holds where the rule is silent.
    pub summary: &'static str,
    pub why: &'static str,
    pub remedy: &'static str,
    /// The part of soundness that it reports. Any other rule reports hazards of executable processes.
    pub property: Option<Property>,
    /// The kinds of report that `in_project` gives.
    pub project_kinds: &'static [&'static str],
    #[serde(rename = "isOnlyAboutCalls", serialize_with = "is_none")]
    pub in_file: Option<fn(&Subject) -> Vec<Problem>>,
    #[serde(skip)]
    pub in_project: Option<fn(&Index) -> Vec<Problem>>,
    /// Makes the first problem with some cause speak for the others.
    #[serde(skip)]
    pub merge: fn(&mut Problem, Vec<Problem>),
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Level {
    Error,
    Warn,
}

fn is_none<S: Serializer, T>(value: &Option<T>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_bool(value.is_none())
}

impl Rule {
    /// For the fields that a rule leaves out.
    pub const HAZARD: Self = Self {
        name: "",
        level: Level::Warn,
        summary: "",
        why: "",
        remedy: "",
        property: None,
        project_kinds: &[],
        in_file: None,
        in_project: None,
        merge: |_, _| {},
    };

    pub const fn of(property: Property) -> Self {
        Self { name: property.name(), level: Level::Error, property: Some(property), ..Self::HAZARD }
    }

    pub fn is_asked(&self, options: &Options) -> bool {
        match self.property {
            Some(property) => options.properties.contains(&property),
            None => options.hazards.as_ref().is_none_or(|names| names.iter().any(|name| name == self.name)),
        }
    }
}
