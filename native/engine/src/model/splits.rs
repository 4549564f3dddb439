//! The nodes at which conditions pick the flows, in executable processes.

use super::{ArcId, Model};
use crate::conditions::{Condition, Flaw, Formula, Logic};
use crate::diagram::{Maker, NodeId, NodeKind, SequenceFlow};
use crate::platform::Language;

#[derive(Clone)]
pub struct Split {
    pub node: NodeId,
    /// It takes only the first flow whose condition is true.
    pub is_exclusive: bool,
    /// The engine is sure to try the flows in the order of the file.
    keeps_order: bool,
    /// In the order of the file, without the default flow.
    pub branches: Vec<Branch>,
    pub default: Option<ArcId>,
}

#[derive(Clone)]
pub struct Branch {
    pub arc: ArcId,
    /// A flow without one counts as true.
    pub condition: Option<Condition>,
}

impl Split {
    pub fn conditions(&self) -> impl Iterator<Item = &Condition> + Clone {
        self.branches.iter().filter_map(|branch| branch.condition.as_ref())
    }

    /// A condition is beyond the limits of what is read.
    pub fn has_unread_condition(&self) -> bool {
        self.conditions().any(|condition| matches!(condition.flaw, Some(Flaw::TooLong | Flaw::TooDeep)))
    }

    pub fn bare_branch(&self) -> Option<&Branch> {
        self.branches.iter().find(|branch| branch.condition.is_none())
    }

    /// For each branch, when its condition is true. `logic` must have been made with its conditions.
    pub fn formulas(&self, logic: &Logic) -> Vec<Formula> {
        let formula = |branch: &Branch| branch.condition.as_ref().map_or(Formula::TRUE, |c| logic.formula(c));
        self.branches.iter().map(formula).collect()
    }

    /// When the arc may be taken, given the split's `formulas`.
    pub fn taking(&self, arc: ArcId, formulas: &[Formula]) -> Formula {
        match self.branches.iter().position(|branch| branch.arc == arc) {
            None => Formula::All(formulas.iter().map(Formula::negated).collect()),
            Some(index) if self.is_exclusive && self.keeps_order => first_true(formulas, index),
            Some(index) => formulas[index].clone(),
        }
    }
}

pub fn first_true(formulas: &[Formula], index: usize) -> Formula {
    let earlier = formulas[..index].iter().map(Formula::negated);
    Formula::All([formulas[index].clone()].into_iter().chain(earlier).collect())
}

impl Model<'_> {
    pub(super) fn read_splits(&mut self) {
        if self.diagram.nodes.iter().any(|node| node.executable) {
            self.splits = (0..self.diagram.nodes.len()).filter_map(|node| self.read_split(node)).collect();
        }
    }

    pub fn split_at(&self, node: NodeId) -> Option<&Split> {
        self.splits.binary_search_by_key(&node, |split| split.node).ok().map(|index| &self.splits[index])
    }

    pub fn event_condition(&self, event: NodeId) -> Option<Condition> {
        let facts = &self.diagram.nodes[event];
        let script = facts.settings().condition.as_ref()?;
        Some(Condition::read(script, self.platform.engine().language, event, &facts.id))
    }

    /// The node takes each flow that has no condition or a true one.
    pub(super) fn chooses_like_a_task(&self, node: NodeId) -> bool {
        let kind = self.kind(node);
        let is_jump = kind == NodeKind::ThrowEvent && self.link_name(node).is_some();
        kind.is_activity()
            || (kind.is_event() && !is_jump && self.platform_at(node).engine().reads_conditions_of_events)
    }

    fn read_split(&self, node: NodeId) -> Option<Split> {
        let (diagram, arcs) = (self.diagram, self.outgoing.of(node));
        let flow_of = |arc: ArcId| self.arcs[arc].flow.map(|flow| &diagram.flows[flow]);
        let default =
            arcs.iter().copied().find(|&arc| self.arcs[arc].flow == diagram.nodes[node].default_flow);
        let has_condition =
            arcs.iter().any(|&arc| Some(arc) != default && flow_of(arc).is_some_and(|f| f.conditional));
        let is_exclusive = self.kind(node) == NodeKind::ExclusiveGateway;
        let is_inclusive = matches!(self.kind(node), NodeKind::InclusiveGateway | NodeKind::ComplexGateway);
        if !(has_condition || (arcs.len() > 1 && (default.is_some() || is_inclusive)))
            || !(is_exclusive || is_inclusive || self.chooses_like_a_task(node))
            || !diagram.is_executable(node)
        {
            return None;
        }
        let engine = self.platform_at(node).engine();
        // Without an engine's word, flows that all lack a condition leave the choice open.
        if !has_condition
            && !engine.always_takes_bare_flows
            && (default.is_none() || engine.language.is_none())
        {
            return None;
        }
        let read = |flow: &SequenceFlow| match flow.condition.as_ref().filter(|_| flow.conditional) {
            // Some files that run on Camunda 8 still name Camunda 7.
            Some(script) if diagram.vendor.used.has(Maker::Zeebe) && script.text.starts_with('=') => {
                Some(Condition::read(script, Some(Language::Feel), node, &flow.id))
            }
            Some(script) => Some(Condition::read(script, engine.language, node, &flow.id)),
            // An unknown engine may try such a flow last, wherever it stands.
            None if is_exclusive && engine.language.is_none() && default.is_none() => {
                Some(Condition::opaque(&flow.id, Some(node)))
            }
            None => flow.conditional.then(|| Condition::opaque(&flow.id, Some(node))),
        };
        let branch = |arc: ArcId| Branch { arc, condition: flow_of(arc).and_then(read) };
        let branches = arcs.iter().copied().filter(|&arc| Some(arc) != default).map(branch).collect();
        Some(Split { node, is_exclusive, keeps_order: engine.keeps_flow_order, branches, default })
    }
}
