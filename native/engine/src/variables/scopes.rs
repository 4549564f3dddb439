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

    /// The nodes by which each instance of the multi-instance may get its own value of the term, each with
    /// whether it sets that only as it ends.
    pub fn setters_in(&self, activity: NodeId, term: &Term) -> Vec<(NodeId, bool)> {
        let (mut setters, mut pending) =
            (Vec::from_iter(term.depends_on("loopCounter").then_some((activity, false))), vec![activity]);
        while let Some(node) = pending.pop() {
            let settings = self.model.diagram.nodes[node].settings();
            let mappings = settings.mappings.iter().map(|mapping| (&mapping.target, mapping.is_output));
            let element = settings.multi_instance.iter().map(|instances| &instances.element);
            let names = mappings.chain(settings.results.iter().chain(element).map(|name| (name, false)));
            setters.extend(names.filter(|(name, _)| term.depends_on(name)).map(|(_, at_end)| (node, at_end)));
            pending.extend(self.model.children.of(node));
        }
        setters
    }
}
