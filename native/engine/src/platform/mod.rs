//! Which engine runs a file, and all that differs between the engines.

mod dialects;
mod engines;
mod features;
mod signs;

pub use dialects::as_engine_reads;
pub use engines::{BranchOrder, Engine};
pub use features::Feature;
pub use signs::{NAMESPACES, is_modeler_namespace};

use serde::{Deserialize, Serialize};

use crate::diagram::{Diagram, NodeId};
use crate::options::PlatformChoice;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Platform {
    Camunda7,
    Operaton,
    CibSeven,
    Fluxnova,
    Camunda8,
    Flowable,
    Activiti,
    #[default]
    None,
}

/// Major and minor.
pub type Version = (u32, u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Juel,
    Feel,
}

impl Platform {
    /// That of the file's executable processes.
    pub fn of(diagram: &Diagram, choice: PlatformChoice) -> Self {
        let is_deployed = choice != PlatformChoice::Auto || diagram.nodes.iter().any(|node| node.executable);
        if is_deployed { signs::shown_by(diagram).or_chosen(choice) } else { Self::None }
    }

    /// A fork keeps its name where its family is chosen.
    pub fn or_chosen(self, choice: PlatformChoice) -> Self {
        let chosen = match choice {
            PlatformChoice::Auto => return self,
            PlatformChoice::Camunda7 => Self::Camunda7,
            PlatformChoice::Camunda8 => Self::Camunda8,
            PlatformChoice::Flowable => Self::Flowable,
            PlatformChoice::Activiti => Self::Activiti,
            PlatformChoice::None => Self::None,
        };
        if self.family() == chosen { self } else { chosen }
    }

    /// What options and reports call it.
    pub fn family(self) -> Self {
        match self {
            Self::Operaton | Self::CibSeven | Self::Fluxnova => Self::Camunda7,
            _ => self,
        }
    }

    /// The version of this platform that the file names.
    pub fn version(self, diagram: &Diagram) -> Option<Version> {
        let mut numbers = diagram.vendor.version.split(['.', '-']).map(|number| number.parse().ok());
        Some((numbers.next()??, numbers.next()??)).filter(|_| signs::named_by(diagram) == Some(self))
    }

    /// The file's platform where the node's process is executable, else none.
    pub fn at(self, diagram: &Diagram, node: NodeId) -> Self {
        if self != Self::None && diagram.is_executable(node) { self } else { Self::None }
    }
}
