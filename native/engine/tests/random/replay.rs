//! Replays a trace on the unreduced net, and checks that it ends in its violation.

use std::collections::{BTreeSet, HashSet};
use std::ops::ControlFlow;

use bitvec::prelude::*;
use soundness_engine::internals::{
    Budget, Cause, Element, Fault, Finale, Graph, Marking, Model, Multiplicity, Net, NodeId, PlaceKind,
    Reductions, Renderer, SlotCounts, Step, TransitionId, Urgency, state,
};

/// A folded subprocess has no bound on its instances, so a trace may have more than the search has slots.
const MOST_INSTANCES: usize = 6;

struct Replay<'r> {
    model: &'r Model<'r>,
    graph: &'r Graph,
    net: Net,
    needs_slot: Option<NodeId>,
}

pub fn check(model: &Model, fault: &Fault) -> Result<(), String> {
    let trace = fault.trace.as_ref().ok_or("no trace")?;
    let graph = Graph::new(model, Reductions::NONE, &bitvec![0; model.diagram.nodes.len()]);
    let multiplicity = Multiplicity::new(model, &graph, Reductions::NONE);
    let ((Element::Node(node), _) | (_, Some(node))) = (fault.element, trace.first().map(|step| step.node))
    else {
        return Err("an empty trace".into());
    };
    let roots = model.groups().into_iter().find(|roots| roots.contains(&model.root[node])).unwrap();
    let mut slots = SlotCounts::default();
    loop {
        let net = Net::compile(model, &graph, &multiplicity, &roots, &slots, &[], &mut Budget::new(1 << 20))
            .unwrap();
        let mut replay = Replay { model, graph: &graph, net, needs_slot: None };
        let result = replay.follow(trace, fault);
        match replay.needs_slot.filter(|&scope| result.is_err() && slots.of(scope) < MOST_INSTANCES) {
            Some(scope) => slots.grow(scope),
            None => return result,
        }
    }
}

fn is_same(a: &Step, b: &Step) -> bool {
    let sorted = |elements: &[Element]| {
        let mut elements = elements.to_vec();
        elements.sort();
        elements
    };
    a.node == b.node && sorted(&a.takes) == sorted(&b.takes) && sorted(&a.gives) == sorted(&b.gives)
}

impl Replay<'_> {
    fn fire(&mut self, transition: TransitionId, state: &Marking) -> Option<Marking> {
        let next = state.after(&self.net, transition);
        if next.is_none() {
            let overflow = &self.net.transitions[transition];
            let (scope, slots) = (overflow.overflows, self.net.full_slots(overflow));
            self.needs_slot = self.needs_slot.or(scope.filter(|_| slots.count() < MOST_INSTANCES));
        }
        next
    }

    fn enabled_at(&self, places: impl Iterator<Item = usize>, state: &Marking) -> Vec<TransitionId> {
        let mut enabled = Vec::new();
        for place in places {
            let _ = self.net.enabled_at(place, &state.state, |transition| {
                enabled.push(transition);
                ControlFlow::<()>::Continue(())
            });
        }
        enabled
    }

    /// A trace leaves out the start of a pool that does nothing, so those may wait.
    fn is_pressing(&self, place: usize) -> bool {
        let is_process =
            self.net.places[place].slot.is_some_and(|slot| self.net.slots[slot].parent.is_none());
        self.net.is_urgent(place)
            && !(is_process && matches!(self.net.places[place].kind, PlaceKind::Urgent(_, Urgency::Starting)))
    }

    /// Each transition that can come next, with the stages in which its node picks its outputs.
    fn moves(&mut self, state: &Marking) -> Vec<(Vec<TransitionId>, Marking)> {
        let is_urgent = state::all_marked(&state.state).any(|place| self.is_pressing(place));
        let places = state::all_marked(&state.state).filter(|&place| !is_urgent || self.is_pressing(place));
        let mut pending: Vec<_> =
            self.enabled_at(places, state).into_iter().map(|t| (Vec::new(), t, state.clone())).collect();
        let mut moves = Vec::new();
        while let Some((mut path, transition, state)) = pending.pop() {
            let Some(next) = self.fire(transition, &state) else { continue };
            path.push(transition);
            let is_choosing = |&place: &usize| {
                matches!(self.net.places[place].kind, PlaceKind::Urgent(_, Urgency::Choosing(_)))
            };
            match self.enabled_at(state::all_marked(&next.state).filter(is_choosing), &next).as_slice() {
                [] => moves.push((path, next)),
                stages => pending.extend(stages.iter().map(|&stage| (path.clone(), stage, next.clone()))),
            }
        }
        moves
    }

    /// Steps do not say which instance takes them, so all readings of the trace are tried.
    fn follow(&mut self, trace: &[Step], fault: &Fault) -> Result<(), String> {
        let mut pending = vec![(0, Marking::initial(&self.net))];
        let mut seen = BTreeSet::new();
        while let Some((told, state)) = pending.pop() {
            if !seen.insert((told, state.clone())) {
                continue;
            }
            if seen.len().is_multiple_of(500) && self.needs_slot.is_some() {
                break;
            }
            if told == trace.len() && self.shows(fault, &state) {
                return Ok(());
            }
            let first = pending.len();
            for (path, next) in self.moves(&state) {
                let steps = Renderer::new(self.model, self.graph, &self.net).render(
                    state.clone(),
                    &path,
                    Finale::Nothing,
                );
                if trace
                    .get(told..told + steps.len())
                    .is_some_and(|rest| rest.iter().zip(&steps).all(|(a, b)| is_same(a, b)))
                {
                    pending.push((told + steps.len(), next));
                }
            }
            pending[first..].sort_by_key(|&(told, _)| told);
        }
        match seen.last().unwrap().0 {
            told if told < trace.len() => Err(format!("step {told} cannot happen")),
            _ => Err("the trace does not end in the violation".into()),
        }
    }

    fn shows(&mut self, fault: &Fault, end: &Marking) -> bool {
        let holds_two = |kind: &dyn Fn(PlaceKind) -> bool| {
            state::all_marked(&end.state)
                .any(|place| end.count(place) > 1 && kind(self.net.places[place].kind))
        };
        let flow_of = |edge: usize| self.model.arcs[self.graph.edges[edge].route].flow;
        match (&fault.cause, fault.element) {
            _ if state::all_marked(&end.state).any(|place| self.is_pressing(place)) => false,
            (_, Element::Flow(flow)) => {
                holds_two(&|kind| matches!(kind, PlaceKind::Edge(edge) if flow_of(edge) == Some(flow)))
            }
            (Cause::DoubleEnd { .. }, Element::Node(node)) => {
                holds_two(&|kind| kind == PlaceKind::Ends(node))
            }
            (cause, Element::Node(node)) => {
                let is_here = |&place: &usize| match self.net.places[place].kind {
                    PlaceKind::Active(scope) => {
                        *cause == Cause::EndlessLoop && scope == self.model.root[node]
                    }
                    PlaceKind::Edge(edge) => self.graph.edges[edge].target == Some(node),
                    kind => kind == PlaceKind::Waiting(node),
                };
                let slots: Vec<_> = state::all_marked(&end.state)
                    .filter(is_here)
                    .filter_map(|place| self.net.places[place].slot)
                    .collect();
                slots.into_iter().any(|slot| self.is_jammed(slot, end) || self.never_ends(slot, end))
            }
            _ => false,
        }
    }

    fn is_jammed(&self, slot: usize, end: &Marking) -> bool {
        let tokens = || state::marked_in(&end.state, self.net.slots[slot].body.clone());
        tokens().all(|place| state::count(&self.net.masks.jammable, place) > 0)
            && self.enabled_at(tokens(), end).is_empty()
    }

    fn never_ends(&mut self, slot: usize, end: &Marking) -> bool {
        let active = self.net.slots[self.net.ancestry(Some(slot)).last().unwrap()].active;
        let (mut pending, mut seen) = (vec![end.clone()], HashSet::new());
        while let Some(state) = pending.pop().filter(|_| seen.len() < 2000) {
            if state.count(active) == 0 {
                return false;
            }
            let mut enabled = Vec::new();
            self.net.push_enabled(&state.state, self.net.urgent_place(&state.state), &mut enabled);
            let successors: Vec<_> =
                enabled.into_iter().filter_map(|t| self.fire(t as usize, &state)).collect();
            pending.extend(successors.into_iter().filter(|next| seen.insert(next.clone())));
        }
        true
    }
}
