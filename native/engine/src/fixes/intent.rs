//! What labels, conditions and the drawing say of the process that the author meant.

use super::context::Context;
use crate::diagram::{Element, NodeId, NodeKind};
use crate::edit::End;

/// Whether a fix agrees with the signs in the diagram. The better comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    For,
    Neutral,
    /// One of several partners for a new flow, none of which stands out.
    Guess,
    Against,
}

impl Evidence {
    pub fn for_if(is_indicated: bool) -> Self {
        if is_indicated { Self::For } else { Self::Neutral }
    }
}

/// How words for a reminder or a repetition begin, in the languages that are most often drawn in.
const REMINDER_WORDS: [&str; 14] = [
    "remind",
    "every",
    "daily",
    "weekly",
    "hourly",
    "erinner",
    "täglich",
    "wöchentlich",
    "herinner",
    "rappel",
    "relanc",
    "recordat",
    "lembr",
    "sollecit",
];

impl Context<'_> {
    fn is_question(&self, node: NodeId) -> bool {
        self.name(Element::Node(node)).contains(['?', '？', '؟'])
    }

    fn is_labelled(&self, element: Element) -> bool {
        !self.name(element).trim().is_empty()
    }

    fn labelled_branches(&self, split: NodeId) -> usize {
        self.outgoing(split).iter().filter(|&&flow| self.is_labelled(Element::Flow(flow))).count()
    }

    /// Whether the branches read as the answers to a question.
    pub fn reads_as_decision(&self, split: NodeId) -> bool {
        let is_gateway = self.kind(split).is_gateway();
        let follows_question =
            || self.predecessors(split).any(|node| self.kind(node).is_activity() && self.is_question(node));
        self.is_question(split) || self.labelled_branches(split) > 1 || (is_gateway && follows_question())
    }

    /// A branch with nothing on it makes sense as a way to skip or repeat work, and none beside other work.
    pub fn has_empty_branch(&self, split: NodeId) -> bool {
        let is_empty = |next| self.incoming(next).len() > 1 || self.is_plain_end(next);
        self.successors(split).any(is_empty) && !self.successors(split).all(is_empty)
    }

    /// Whether a gateway shows any of the signs of a choice.
    pub fn reads_as_choice(&self, split: NodeId) -> bool {
        self.has_conditions(split) || self.reads_as_decision(split) || self.has_empty_branch(split)
    }

    /// Whether neither a gateway nor its branches have a label.
    pub fn is_unlabelled(&self, split: NodeId) -> bool {
        !self.is_labelled(Element::Node(split)) && self.labelled_branches(split) == 0
    }

    /// Whether each branch begins by waiting for an event.
    pub fn branches_can_race(&self, split: NodeId) -> bool {
        self.outgoing(split).len() > 1 && self.successors(split).all(|next| self.can_race(next))
    }

    /// Whether the path from a boundary event is there to nudge the activity, not to replace it.
    pub fn reads_as_reminder(&self, event: NodeId) -> bool {
        let has_word = |node| {
            let label = self.name(Element::Node(node)).to_lowercase();
            let mut words = label.split(|c: char| !c.is_alphabetic());
            words.any(|word| REMINDER_WORDS.iter().any(|start| word.starts_with(start)))
        };
        let own_steps = self.successors(event).filter(|&next| self.incoming(next).len() == 1);
        self.diagram.nodes[event].settings().time_cycle.is_some() || own_steps.chain([event]).any(has_word)
    }

    /// Whether an activity or a thrown event comes at or after the node.
    pub fn has_work_from(&self, node: NodeId) -> bool {
        let is_work = |&node: &NodeId| !self.kind(node).is_gateway() && !self.is_plain_end(node);
        self.walk(node, End::Target, None).nodes.iter().any(is_work)
    }

    /// A gateway that neither splits nor joins has most likely lost a flow.
    pub fn is_idle_gateway(&self, node: NodeId) -> bool {
        let splits_only = self.kind(node) == NodeKind::EventBasedGateway;
        self.kind(node).is_gateway()
            && (splits_only || self.incoming(node).len() < 2)
            && self.outgoing(node).len() < 2
    }
}
