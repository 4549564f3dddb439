//! The places in which an instance remembers what its splits were told.
//!
//! A question has a place for each answer. A step that relies on one needs the others to be empty and fills its
//! own, so the first split may get any answer, and the later ones get the same.

use std::rc::Rc;

use smallvec::smallvec;

use super::builder::Builder;
use super::{Phase, Place, PlaceId, PlaceKind, Places, SlotId, Transition, state};
use crate::budget::Exhausted;
use crate::diagram::NodeId;
use crate::model::{Fact, Memory};

pub struct Answers {
    memory: Rc<Memory>,
    mask: Vec<u32>,
    meanings: Vec<Meaning>,
    failed: Option<PlaceId>,
}

#[derive(Clone, Copy)]
enum Meaning {
    /// A token before or in the node, or an open instance of it.
    Token(NodeId, bool),
    Answer(usize),
    Other,
}

impl Answers {
    /// Drops the answers that nothing can ask for any more, which would only split states.
    pub fn drop_needless(&self, state: &mut [u32], ahead: &mut Vec<u64>) {
        if !state::meets(state, &self.mask) {
            return;
        }
        ahead.clear();
        ahead.resize(self.memory.questions.len().div_ceil(64), 0);
        let mut given = smallvec::SmallVec::<[_; 8]>::new();
        for place in state::all_marked(state) {
            match self.meanings[place] {
                Meaning::Token(node, is_open) => {
                    ahead
                        .iter_mut()
                        .zip(self.memory.ahead_of(node, is_open))
                        .for_each(|(all, own)| *all |= own);
                }
                Meaning::Answer(question) => given.push((place, question)),
                Meaning::Other => {}
            }
        }
        let needless =
            given.into_iter().filter(|(_, question)| ahead[question / 64] >> (question % 64) & 1 == 0);
        needless.for_each(|(place, _)| state::set(state, place, 0));
    }

    pub fn has_failed(&self, state: &[u32]) -> bool {
        self.failed.is_some_and(|place| state::count(state, place) > 0)
    }
}

impl Builder<'_> {
    fn places_of(&mut self, slot: SlotId, question: usize) -> Places {
        let instance = self.enclosing(slot, self.model.root[self.slots[slot].scope]);
        (0..self.model.memory.questions[question].cases)
            .map(|case| self.place(instance, PlaceKind::Answer { question, case }))
            .collect()
    }

    /// Adds the draft once for each combination of answers that the facts leave.
    pub(super) fn add_relying_on(
        &mut self,
        slot: SlotId,
        facts: &[Fact],
        draft: Transition,
    ) -> Result<(), Exhausted> {
        let [fact, rest @ ..] = facts else { return self.add(draft) };
        let places = self.places_of(slot, fact.question);
        for (_, &own) in places.iter().enumerate().filter(|&(case, _)| fact.cases.contains(case)) {
            self.budget.charge(8 * places.len())?;
            let mut draft = draft.clone();
            draft.zeros.extend(places.iter().filter(|&&other| other != own).copied());
            draft.resets.push(own);
            draft.gives.push(own);
            self.add_relying_on(slot, rest, draft)?;
        }
        Ok(())
    }

    pub(super) fn failing(&mut self, draft: Transition) -> Transition {
        let failed = self.place(None, PlaceKind::Failed);
        Transition { gives: smallvec![failed], resets: smallvec![failed], ..draft }
    }

    /// Makes the steps of writers, and those that go back round a loop, empty the places of their questions.
    pub(super) fn forget_answers(&mut self) -> Result<(), Exhausted> {
        let (model, graph) = (self.model, self.graph);
        let memory = &model.memory;
        for id in (0..self.transitions.len()).take_while(|_| !memory.is_empty()) {
            let step = &self.transitions[id];
            let Some(node) = step.node.filter(|&node| memory.concerns(node)) else { continue };
            let mut questions = if step.phase == Phase::Continue {
                Vec::new()
            } else {
                memory.forgotten_at.of(node).to_vec()
            };
            for &place in &step.gives {
                if let PlaceKind::Edge(edge) = self.places[place].kind {
                    let arcs = graph.routes.first_arcs(graph.edges[edge].route);
                    questions.extend(arcs.into_iter().flat_map(|arc| memory.forgotten_on.of(arc)));
                }
            }
            let is_in_process =
                |&slot: &SlotId| self.model.root[self.slots[slot].scope] == self.model.root[node];
            let places = step.gives.iter().copied().chain(step.needs());
            let Some(slot) = places.filter_map(|place| self.places[place].slot).find(is_in_process) else {
                continue;
            };
            for question in questions {
                let places = self.places_of(slot, question);
                self.budget.charge(8 * places.len())?;
                self.transitions[id].gives.retain(|given| !places.contains(given));
                self.transitions[id].resets.extend(places);
            }
        }
        Ok(())
    }

    pub(super) fn answers(&self) -> Option<Answers> {
        let memory = Rc::clone(Some(&self.model.memory).filter(|memory| !memory.is_empty())?);
        let meaning = |place: &Place| match place.kind {
            PlaceKind::Edge(edge) | PlaceKind::MayStart(edge) => {
                self.graph.edges[edge].target.map_or(Meaning::Other, |target| Meaning::Token(target, false))
            }
            PlaceKind::Waiting(node) | PlaceKind::Running(node) | PlaceKind::Urgent(node, _) => {
                Meaning::Token(node, false)
            }
            PlaceKind::Active(scope) => Meaning::Token(scope, true),
            PlaceKind::Answer { question, .. } => Meaning::Answer(question),
            _ => Meaning::Other,
        };
        let (meanings, mut mask): (Vec<_>, _) =
            (self.places.iter().map(meaning).collect(), state::empty(self.places.len()));
        let answers = (0..meanings.len()).filter(|&place| matches!(meanings[place], Meaning::Answer(_)));
        answers.for_each(|place| state::set(&mut mask, place, 1));
        let failed = self.places.iter().position(|place| place.kind == PlaceKind::Failed);
        Some(Answers { memory, mask, meanings, failed })
    }
}
