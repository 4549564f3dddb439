//! How a node hands its token on.

use smallvec::smallvec;

use super::{Builder, Built, Drafts, taking};
use crate::diagram::NodeId;
use crate::model::Role;
use crate::net::{Phase, PlaceId, Places, SlotId, Urgency};

/// Beyond this many pairs of an input and an output, the output is picked in a stage of its own.
const MOST_COMBINATIONS: usize = 32;

impl Builder<'_> {
    fn outputs(&self, slot: SlotId, node: NodeId, role: Role) -> Places {
        let edges = self.graph.outgoing.of(node).iter().filter(|&&edge| self.graph.edges[edge].role == role);
        edges.map(|&edge| self.edge_place(slot, edge)).collect()
    }

    /// Adds the drafts, in which the node is done, with each choice of outputs.
    pub(super) fn leave(&mut self, slot: SlotId, node: NodeId, mut drafts: Drafts) -> Built {
        let ends_own_scope = drafts.first().and_then(|draft| draft.clears).is_some_and(|ended| ended <= slot);
        if ends_own_scope && self.model.throws(node) {
            return self.add_all(drafts);
        }
        let always = self.outputs(slot, node, Role::Always);
        drafts.iter_mut().for_each(|draft| draft.gives.extend_from_slice(&always));
        if always.len() == self.graph.outgoing.of(node).len() {
            return self.add_all(drafts);
        }
        let one_of = self.outputs(slot, node, Role::OneOf);
        if !one_of.is_empty() {
            return self.pick_one(slot, node, drafts, &one_of);
        }
        let optional = self.outputs(slot, node, Role::Optional);
        let otherwise = self.outputs(slot, node, Role::Otherwise);
        if optional.is_empty() {
            drafts.iter_mut().for_each(|draft| draft.gives.extend_from_slice(&otherwise));
            return self.add_all(drafts);
        }
        let if_none = (!always.is_empty() || !otherwise.is_empty()).then_some(otherwise);
        self.pick_some(slot, node, drafts, &optional, if_none)
    }

    /// Adds the drafts so that they go on at `stage`, and returns that place.
    fn continue_at(
        &mut self,
        slot: SlotId,
        node: NodeId,
        mut drafts: Drafts,
        stage: usize,
    ) -> Result<PlaceId, crate::budget::Exhausted> {
        let place = self.urgent_place(slot, node, Urgency::Choosing(stage));
        drafts.iter_mut().for_each(|draft| draft.gives.push(place));
        self.add_all(drafts)?;
        Ok(place)
    }

    /// Whether the stages after `place` are still to be added. A node can be left in several ways.
    fn is_new_stage(&mut self, place: PlaceId) -> bool {
        self.staged.insert(place)
    }

    fn pick_one(&mut self, slot: SlotId, node: NodeId, mut drafts: Drafts, outputs: &[PlaceId]) -> Built {
        if drafts.len().min(outputs.len()) > 1 && drafts.len() * outputs.len() > MOST_COMBINATIONS {
            let choosing = self.continue_at(slot, node, drafts, 0)?;
            if !self.is_new_stage(choosing) {
                return Ok(());
            }
            drafts = smallvec![taking(choosing, node, Phase::Continue)];
        }
        for draft in drafts {
            for &output in outputs {
                let mut choice = draft.clone();
                choice.gives.push(output);
                self.add(choice)?;
            }
        }
        Ok(())
    }

    /// Takes or skips one output after the other, since all subsets would be too many transitions.
    /// Stage `2i` decides output `i` with none taken so far, and stage `2i + 1` with some.
    fn pick_some(
        &mut self,
        slot: SlotId,
        node: NodeId,
        drafts: Drafts,
        outputs: &[PlaceId],
        if_none: Option<Places>,
    ) -> Built {
        let first = self.continue_at(slot, node, drafts, 0)?;
        if !self.is_new_stage(first) {
            return Ok(());
        }
        for stage in (0..2 * outputs.len()).filter(|&stage| stage != 1) {
            let place = self.urgent_place(slot, node, Urgency::Choosing(stage));
            let mut skip = taking(place, node, Phase::Continue);
            let mut take = skip.clone();
            take.gives.push(outputs[stage / 2]);
            if stage / 2 + 1 < outputs.len() {
                take.gives.push(self.urgent_place(slot, node, Urgency::Choosing((stage | 1) + 2)));
                skip.gives.push(self.urgent_place(slot, node, Urgency::Choosing(stage + 2)));
            }
            self.add(take)?;
            if stage + 2 != 2 * outputs.len() {
                self.add(skip)?;
            } else if let Some(otherwise) = &if_none {
                skip.gives.extend_from_slice(otherwise);
                self.add(skip)?;
            }
        }
        Ok(())
    }
}
