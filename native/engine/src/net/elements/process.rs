//! How instances of a process, or of a compensation handler, start and end.

use smallvec::smallvec;

use super::trigger::Ear;
use super::{Builder, Built, Drafts, taking};
use crate::budget::Exhausted;
use crate::diagram::{NodeId, NodeKind};
use crate::model::Behaviour;
use crate::net::{Phase, SlotId, Transition, Urgency};
use crate::reduce::EdgeId;

impl Builder<'_> {
    pub(in crate::net) fn add_root(&mut self, root: NodeId) -> Built {
        let (model, graph) = (self.model, self.graph);
        let slots = self.instances(None, root);
        let (gateways, starts): (Vec<_>, Vec<_>) =
            graph.nodes_in(root, Behaviour::Start).partition(|&start| {
                model.kind(start) == NodeKind::EventBasedGateway && graph.outgoing.has(start)
            });

        let free: Vec<_> = starts.iter().copied().filter(|&start| model.outside[start]).collect();
        let mut starts_at_once = !self.add_free_starts(slots[0], &free)?.is_empty();
        for &start in &starts {
            for (slot, drafts) in
                self.called(root, start, Transition { node: Some(start), ..Transition::default() })?
            {
                self.run(slot, start, drafts)?;
            }
        }
        for &gateway in &gateways {
            starts_at_once |= self.add_instantiating_gateway(root, gateway)?;
        }
        if starts_at_once || (starts.is_empty() && gateways.is_empty()) {
            let opening = self.opening(slots[0]);
            self.initial.extend(opening);
        }
        if starts_at_once {
            let starting = self.urgent_place(slots[0], root, Urgency::Starting);
            self.initial.push(starting);
        }
        slots.into_iter().try_for_each(|slot| self.add(self.completion(slot, None)))
    }

    /// `draft` for each trigger of `event` in the file and each slot that the new instance can get.
    fn called(
        &mut self,
        root: NodeId,
        event: NodeId,
        draft: Transition,
    ) -> Result<Vec<(SlotId, Drafts)>, Exhausted> {
        let ear = Ear { slot: None, watched: None, owner: root, raised_in: None };
        let drafts = self.triggered_in_file(event, ear, &draft)?;
        if drafts.is_empty() { Ok(Vec::new()) } else { self.open(None, root, drafts, true) }
    }

    /// Returns whether the outside can trigger it.
    fn add_instantiating_gateway(&mut self, root: NodeId, gateway: NodeId) -> Result<bool, Exhausted> {
        let (model, graph) = (self.model, self.graph);
        let first_slot = self.instances(None, root)[0];
        let mut is_free = false;
        for &edge in graph.outgoing.of(gateway) {
            let event = graph.edges[edge].target.filter(|_| graph.edges[edge].is_race);
            if event.is_none_or(|event| model.outside[event]) {
                is_free = true;
                let starting = self.urgent_place(first_slot, root, Urgency::Starting);
                self.start_through(first_slot, edge, smallvec![taking(starting, gateway, Phase::Whole)])?;
            }
            let Some(event) = event else { continue };
            let mut draft = Transition::default();
            if model.awaits_all_events(gateway) {
                // An instance that already waits for the event gets it.
                let slots = self.instances(None, root);
                draft.zeros = slots.iter().map(|&slot| self.edge_place(slot, edge)).collect();
                for slot in slots {
                    let waiting = smallvec![taking(self.edge_place(slot, edge), event, Phase::Whole)];
                    let caught = self.when_triggered(slot, event, waiting)?;
                    self.run(slot, event, caught)?;
                }
            }
            for (slot, drafts) in self.called(root, event, draft.clone())? {
                self.start_through(slot, edge, drafts)?;
            }
            if model.signals.received.has(event) && !model.needs_all_triggers(event) {
                self.drop_awaited_signals(root, event, &draft.zeros)?;
            }
        }
        Ok(is_free)
    }

    /// A signal starts nothing while one of the `waiting` places holds a token that listens for it.
    fn drop_awaited_signals(&mut self, root: NodeId, event: NodeId, waiting: &[usize]) -> Built {
        for &signal in self.model.signals.received.of(event) {
            let heard = self.urgent_place(None, root, Urgency::Overheard { signal, watched: None });
            for &place in waiting {
                self.add(Transition { reads: smallvec![place], ..taking(heard, None, Phase::Step) })?;
            }
        }
        Ok(())
    }

    fn start_through(&mut self, slot: SlotId, edge: EdgeId, mut drafts: Drafts) -> Built {
        let graph = self.graph;
        let gateway = graph.edges[edge].source;
        let event = graph.edges[edge].target.filter(|_| graph.edges[edge].is_race);
        let is_given = |&&other: &&EdgeId| {
            if other == edge { event.is_none() } else { self.model.awaits_all_events(gateway) }
        };
        let given: Vec<_> =
            graph.outgoing.of(gateway).iter().filter(is_given).map(|&e| self.edge_place(slot, e)).collect();
        self.send(gateway, &mut drafts);
        for draft in &mut drafts {
            draft.gives.extend_from_slice(&given);
            (draft.node, draft.via) = (event.or(Some(gateway)), event.map(|_| edge));
        }
        match event {
            Some(event) => self.run(slot, event, drafts),
            None => self.add_all(drafts),
        }
    }
}
