//! The transitions of each kind of element, a file each.
//!
//! A draft is a transition under construction. Each list of drafts holds alternatives.

mod boundary;
mod compensation;
mod event_subprocess;
mod join;
mod outputs;
mod process;
mod race;
mod scope;
mod step;
mod throw;
mod trigger;

use smallvec::{SmallVec, smallvec};

use super::builder::Builder;
use super::{Phase, PlaceId, SlotId, Transition};
use crate::budget::Exhausted;
use crate::diagram::NodeId;
use crate::model::Behaviour;

type Drafts = SmallVec<[Transition; 1]>;
type Built = Result<(), Exhausted>;

fn taking(place: PlaceId, node: impl Into<Option<NodeId>>, phase: Phase) -> Transition {
    Transition { node: node.into(), phase, takes: smallvec![place], ..Transition::default() }
}

impl Builder<'_> {
    /// Adds the transitions of everything that lies directly in a slot.
    pub(super) fn add_contents(&mut self, slot: SlotId) -> Built {
        let (graph, scope) = (self.graph, self.slots[slot].scope);
        for &node in graph.children.of(scope) {
            match graph.behaviour[node] {
                Behaviour::Pass => self.add_step(slot, node)?,
                Behaviour::Catch => self.add_catch(slot, node)?,
                Behaviour::Race => self.add_race(slot, node)?,
                Behaviour::ParallelJoin => self.add_parallel_join(slot, node)?,
                Behaviour::InclusiveJoin => self.add_inclusive_join(slot, node)?,
                Behaviour::Subprocess => self.add_subprocess(slot, node)?,
                Behaviour::EventSubprocess => self.add_event_subprocess(slot, node)?,
                // Starts are added with their scope, and boundary events with their host.
                Behaviour::Start | Behaviour::Boundary | Behaviour::Root => {}
                Behaviour::BrokenLink | Behaviour::Inert => {}
            }
            if graph.boundaries.has(node) {
                self.add_boundary_events(slot, node)?;
            }
        }
        self.add_sinks(slot)?;
        self.add_ad_hoc_entries(slot)
    }

    /// One draft for each input of the node.
    fn arrivals(&self, slot: SlotId, node: NodeId, phase: Phase) -> Drafts {
        let edges = self.graph.incoming.of(node).iter().filter(|&&edge| !self.graph.edges[edge].is_race);
        let arrival = |&edge| {
            let mut draft = taking(self.edge_place(slot, edge), node, phase);
            draft.zeros.extend(self.multiplicity.twin_before(edge).map(|twin| self.edge_place(slot, twin)));
            draft
        };
        edges.map(arrival).collect()
    }

    fn add_all(&mut self, drafts: Drafts) -> Built {
        drafts.into_iter().try_for_each(|draft| self.add(draft))
    }
}
