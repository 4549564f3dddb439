//! How a node hands its token on.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::{Builder, Built, Drafts, taking};
use crate::diagram::NodeId;
use crate::model::{ArcId, Choices, Fact, Role};
use crate::net::{Phase, PlaceId, Places, SlotId, Transition, Urgency};

/// Beyond this many pairs of an input and an output, the output is picked in a stage of its own.
const MOST_COMBINATIONS: usize = 32;

/// The ways to pick outputs that are picked apart from all others, each with the answers that it relies on.
type Choice<'m> = SmallVec<[(Places, &'m [Fact]); 2]>;

impl<'b> Builder<'b> {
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
        if let Some(choices) = self.model.memory.choices.get(&node) {
            return self.leave_as_told(slot, node, drafts, choices);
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
        let (choices, alone) = (self.choices(slot, node), self.outputs(slot, node, Role::Alone));
        let otherwise = self.outputs(slot, node, Role::Otherwise);
        if choices.is_empty() && alone.is_empty() {
            drafts.iter_mut().for_each(|draft| draft.gives.extend_from_slice(&otherwise));
            return self.add_all(drafts);
        }
        let first = self.continue_at(slot, node, drafts, 0)?;
        if !self.is_new_stage(first) {
            return Ok(());
        }
        let if_none = (!always.is_empty() || !otherwise.is_empty()).then_some(otherwise);
        self.pick_some(slot, node, &choices, if_none.as_ref())?;
        let at_once = if_none
            .filter(|_| choices.is_empty())
            .into_iter()
            .chain(alone.iter().map(|&place| smallvec![place]));
        at_once
            .into_iter()
            .try_for_each(|gives| self.add(Transition { gives, ..taking(first, node, Phase::Continue) }))
    }

    /// No edge out of a node that remembers its answers has been joined with another.
    fn leave_as_told(
        &mut self,
        slot: SlotId,
        node: NodeId,
        mut drafts: Drafts,
        choices: &'b Choices,
    ) -> Built {
        let graph = self.graph;
        let place_of = |&edge: &usize| {
            (graph.routes.first_arcs(graph.edges[edge].route)[0], self.edge_place(slot, edge))
        };
        let places: FxHashMap<_, _> = graph.outgoing.of(node).iter().map(place_of).collect();
        let outputs = |arcs: &[ArcId]| arcs.iter().map(|arc| places[arc]).collect::<Places>();
        drafts.iter_mut().for_each(|draft| draft.gives.extend(outputs(&choices.always)));
        let first = self.continue_at(slot, node, drafts, 0)?;
        if !self.is_new_stage(first) {
            return Ok(());
        }
        let parts = choices
            .parts
            .iter()
            .map(|part| part.iter().map(|choice| (outputs(&choice.arcs), &*choice.facts)).collect());
        let if_none = (!choices.always.is_empty() || !choices.otherwise.is_empty())
            .then(|| outputs(&choices.otherwise));
        self.pick_some(slot, node, &parts.collect::<Vec<_>>(), if_none.as_ref())
    }

    fn choices(&self, slot: SlotId, node: NodeId) -> Vec<Choice<'b>> {
        let choice = |ways: &mut dyn Iterator<Item = Places>, may_skip: bool| {
            ways.chain(may_skip.then(Places::new)).map(|way| (way, &[][..])).collect()
        };
        let (graph, mut choices) = (self.graph, Vec::new());
        let mut tied: BTreeMap<u32, FxHashMap<ArcId, PlaceId>> = BTreeMap::new();
        for &id in graph.outgoing.of(node) {
            let (edge, place) = (graph.edges[id], self.edge_place(slot, id));
            match edge.role {
                Role::Optional | Role::Usual => {
                    choices.push(choice(&mut [smallvec![place]].into_iter(), edge.role == Role::Optional));
                }
                Role::Tied(tie) => {
                    _ = tied.entry(tie).or_default().insert(graph.routes.first_arcs(edge.route)[0], place)
                }
                _ => {}
            }
        }
        for (tie, places) in tied {
            let tie = &self.model.ties[tie as usize];
            let mut ways = tie.outcomes.iter().map(|arcs| arcs.iter().map(|arc| places[arc]).collect());
            choices.push(choice(&mut ways, tie.may_take_none));
        }
        choices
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
        let are_many =
            drafts.len().min(outputs.len()) > 1 && drafts.len() * outputs.len() > MOST_COMBINATIONS;
        // An inclusive join must be one transition.
        if are_many || drafts.iter().any(|draft| draft.join.is_some()) {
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

    /// Makes one choice after the other, since all subsets would be too many transitions.
    /// Stage `2i` makes choice `i` with nothing taken so far, and stage `2i + 1` with something.
    fn pick_some(
        &mut self,
        slot: SlotId,
        node: NodeId,
        choices: &[Choice],
        if_none: Option<&Places>,
    ) -> Built {
        for stage in (0..2 * choices.len()).filter(|&stage| stage != 1) {
            let (choice, is_last) = (&choices[stage / 2], stage / 2 + 1 == choices.len());
            let place = self.urgent_place(slot, node, Urgency::Choosing(stage));
            for (way, facts) in choice {
                let mut draft = Transition { gives: way.clone(), ..taking(place, node, Phase::Continue) };
                let next = if way.is_empty() { stage + 2 } else { (stage | 1) + 2 };
                match if_none {
                    _ if !is_last => draft.gives.push(self.urgent_place(slot, node, Urgency::Choosing(next))),
                    _ if next % 2 == 1 => {}
                    Some(otherwise) => draft.gives.clone_from(otherwise),
                    // Answers may leave it no flow. A free split always takes one.
                    None if self.model.memory.choices.contains_key(&node) => draft = self.failing(draft),
                    None => continue,
                }
                self.add_relying_on(slot, facts, draft)?;
            }
        }
        Ok(())
    }
}
