//! What is written down when a run is played again.

use rustc_hash::FxHashMap;

use crate::diagram::{Element, NodeId};
use crate::trace::Step;

#[derive(Default)]
pub struct Record {
    pub steps: Vec<Step>,
    /// Where the tokens were that each inclusive join waited for when it was last looked at.
    pub awaited: FxHashMap<NodeId, Vec<NodeId>>,
}

impl Record {
    /// Adds to the node's latest step.
    pub(super) fn give(&mut self, node: NodeId, elements: impl IntoIterator<Item = Element>) {
        if let Some(step) = self.steps.iter_mut().rfind(|step| step.node == node) {
            step.gives.extend(elements);
        }
    }

    pub(super) fn take(&mut self, elements: impl IntoIterator<Item = Element>) {
        if let Some(step) = self.steps.last_mut() {
            step.takes.extend(elements);
        }
    }
}
