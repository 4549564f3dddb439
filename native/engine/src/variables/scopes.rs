//! Where a variable has a value of its own.

use super::Variables;
use crate::conditions::Term;
use crate::diagram::NodeId;

impl Variables<'_> {
    /// The nearest activity, from the node outwards, whose input mapping gives the term a value of its own.
    pub fn local_scope(&self, node: NodeId, term: &Term) -> Option<NodeId> {
        let diagram = self.model.diagram;
        diagram.ancestry(node).find(|&scope| {
            let mut mappings = diagram.nodes[scope].settings().mappings.iter();
            mappings.any(|mapping| !mapping.is_output && term.depends_on(&mapping.target))
        })
    }

    /// Each instance of the multi-instance may have its own value of the term by the time that `reader` starts.
    pub fn differs_by_instance(&self, activity: NodeId, reader: NodeId, term: &Term) -> bool {
        let mut pending = vec![activity];
        while let Some(node) = pending.pop() {
            let settings = self.model.diagram.nodes[node].settings();
            let mappings = settings.mappings.iter().filter(|mapping| !mapping.is_output || node != reader);
            let element = settings.multi_instance.iter().map(|instances| &instances.element);
            if mappings
                .map(|mapping| &mapping.target)
                .chain(&settings.results)
                .chain(element)
                .any(|name| term.depends_on(name))
            {
                return true;
            }
            pending.extend(self.model.children.of(node));
        }
        term.depends_on("loopCounter")
    }
}
