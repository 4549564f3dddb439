//! Processes with no message or signal between them are checked apart.

use super::{Behaviour, Model};
use crate::diagram::NodeId;
use crate::graphs::groups;
use crate::sorting::Sorting;

impl Model<'_> {
    /// The roots that have content, grouped by who talks to whom. Small groups come first, so that one
    /// which uses up the budget does not starve them.
    pub fn groups(&self) -> Vec<Vec<NodeId>> {
        let count = self.diagram.nodes.len();
        let roots: Vec<_> = (0..count)
            .filter(|&node| self.behaviour[node] == Behaviour::Root && self.children.has(node))
            .collect();
        if roots.len() == 1 {
            return vec![roots];
        }
        let index_of = |node: NodeId| roots.binary_search(&self.root[node]).ok();
        let mut sizes = vec![0usize; roots.len()];
        let mut links = Vec::new();
        for node in 0..count {
            let Some(own) = index_of(node) else { continue };
            sizes[own] += 1;
            for channels in [&self.messages, &self.signals] {
                let used = channels.received.of(node).iter().chain(channels.sent.of(node));
                let first_senders =
                    used.filter_map(|&channel| index_of(*channels.senders.of(channel).first()?));
                links.extend(first_senders.map(|other| (own, other)));
            }
        }
        let mut groups = groups(roots.len(), links.into_iter());
        groups.order_by_key(|group| group.iter().map(|&root| sizes[root]).sum::<usize>());
        groups.into_iter().map(|group| group.iter().map(|&root| roots[root]).collect()).collect()
    }
}
