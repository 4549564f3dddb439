//! Tries changes to a diagram in which a join hangs.

use crate::check::{Checked, check_diagram};
use crate::diagram::{Diagram, Element, EventDefinition, MessageEnd, NodeId};
use crate::edit::Edit;
use crate::fixes::{Change, Context, Draft, Drawer};
use crate::hazards::Hazard;
use crate::options::Options;
use crate::report::{Fix, Safety};
use crate::rules::HazardRule;

/// For each try. One that needs more is not offered.
const MOST_STATES: u64 = 50_000;
/// All tries for one join check no more nodes than this.
const MOST_NODES: usize = 20_000;

pub struct Trial<'t> {
    context: &'t Context<'t>,
    before: &'t Checked,
    options: Options,
    join: NodeId,
    nodes_left: usize,
}

pub enum Outcome {
    Cured(Cure),
    StillHangs(Hazard),
}

pub struct Cure {
    id: String,
    edits: Vec<Edit>,
    makes_sound: bool,
}

impl<'t> Trial<'t> {
    pub fn new(context: &'t Context<'t>, options: &Options, before: &'t Checked, join: NodeId) -> Self {
        let mut options =
            Options { reduce: true, max_states: options.max_states.min(MOST_STATES), ..options.clone() };
        options.hazards.retain(|rule| matches!(rule, HazardRule::NoEngineHangs | HazardRule::NoMessageRaces));
        Self { context, before, options, join, nodes_left: MOST_NODES }
    }

    /// `None` if the changes bring a new fault, or leave something undecided.
    pub fn of(&mut self, changes: &[Change]) -> Option<Outcome> {
        let (old, before) = (self.context.diagram, self.before);
        self.nodes_left = self.nodes_left.checked_sub(old.nodes.len())?;
        let draft = Draft::new(self.context, changes)?;
        let new = with_parents_first(draft.diagram.clone());
        let after = check_diagram(&new, &self.options);
        let is_same = |a: Element, b: Element| old.id_of(a) == new.id_of(b);
        let has_no_new_fault = after.analysis.faults.iter().all(|fault| {
            let mut known = before.analysis.faults.iter();
            known.any(|own| {
                own.cause.property() == fault.cause.property() && is_same(own.element, fault.element)
            })
        });
        let id = old.nodes[self.join].id.to_string();
        let is_open = after.report.notices.iter().any(|notice| {
            !before.report.notices.iter().any(|own| own.id == notice.id && own.message == notice.message)
        });
        if !has_no_new_fault || is_open || !after.analysis.undecided.is_empty() {
            return None;
        }
        let is_own = |hazard: &&Hazard| is_same(Element::Node(self.join), hazard.element);
        if let Some(hazard) = after.hazards.iter().find(is_own) {
            return Some(Outcome::StillHangs(hazard.clone()));
        }
        let is_known = |hazard: &Hazard| {
            before.hazards.iter().any(|own| own.rule == hazard.rule && is_same(own.element, hazard.element))
        };
        after.hazards.iter().all(is_known).then(|| {
            Outcome::Cured(Cure {
                id,
                edits: Drawer::new(self.context).edits(&draft),
                makes_sound: after.report.sound,
            })
        })
    }
}

impl Cure {
    pub fn into_fix(self, kind: &str, title: String, caution: Option<String>) -> Fix {
        Fix {
            kind: kind.into(),
            title,
            id: self.id,
            edits: self.edits,
            resolves: vec![HazardRule::NoEngineHangs.into()],
            safety: if caution.is_some() { Safety::Unsafe } else { Safety::Safe },
            caution,
            makes_sound: self.makes_sound,
        }
    }
}

/// A draft appends its new subprocess, which has to come before the nodes that it holds.
fn with_parents_first(mut diagram: Diagram) -> Diagram {
    let mut nodes = diagram.nodes.iter().enumerate();
    let Some((first, parent)) =
        nodes.find_map(|(id, node)| Some((id, node.parent.filter(|&parent| parent > id)?)))
    else {
        return diagram;
    };
    diagram.nodes[first..=parent].rotate_right(1);
    let renumber = |node: &mut NodeId| match *node {
        moved if moved == parent => *node = first,
        moved if (first..parent).contains(&moved) => *node += 1,
        _ => {}
    };
    for node in &mut diagram.nodes {
        node.parent.iter_mut().chain(&mut node.attached_to).for_each(renumber);
        for definition in &mut node.definitions {
            if let EventDefinition::Compensate(Some(activity)) = definition {
                renumber(activity);
            }
        }
    }
    for flow in &mut diagram.flows {
        flow.source.iter_mut().chain(&mut flow.target).chain([&mut flow.parent]).for_each(renumber);
    }
    for end in diagram.message_flows.iter_mut().flat_map(|flow| [&mut flow.source, &mut flow.target]) {
        if let MessageEnd::Node(node) = end {
            renumber(node);
        }
    }
    diagram.pools.iter_mut().flat_map(|pool| &mut pool.process).for_each(renumber);
    diagram.associations.iter_mut().flat_map(|(source, target)| [source, target]).for_each(renumber);
    diagram
}
