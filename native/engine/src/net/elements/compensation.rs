//! Places that remember a completed host, and transitions that only tell whether a throw comes after that.
//! They move no token, and are only in the net that decides which handlers can run.

use rustc_hash::FxHashMap;

use super::{Builder, Built};
use crate::diagram::NodeId;
use crate::model::Compensation;
use crate::net::{Phase, PlaceId, PlaceKind, SlotId, Transition, TransitionId};

impl Builder<'_> {
    pub(in crate::net) fn watch_compensations(&mut self, compensations: &[Compensation]) -> Built {
        // For each scope, the hosts that its instances remember. A subprocess hands them to the one around it.
        let mut remembered: FxHashMap<NodeId, Vec<NodeId>> = FxHashMap::default();
        for &Compensation { host, scope: outermost, .. } in compensations {
            for scope in self.model.diagram.ancestry(host).skip(1) {
                self.budget.charge(8)?;
                let hosts = remembered.entry(scope).or_default();
                hosts.extend(Some(host).filter(|host| hosts.last() != Some(host)));
                if scope == outermost {
                    break;
                }
            }
        }
        let remembers =
            |scope, host| remembered.get(&scope).is_some_and(|hosts| hosts.binary_search(&host).is_ok());
        for id in 0..self.transitions.len() {
            let opened = self.transitions[id].gives.iter().filter_map(|&place| self.slot_with_active(place));
            for slot in opened.collect::<Vec<_>>() {
                for &host in remembered.get(&self.slots[slot].scope).into_iter().flatten() {
                    self.budget.charge(16)?;
                    let completed = self.completed(slot, host);
                    self.transitions[id].resets.push(completed);
                }
            }
            let Some((node, slot)) = self.activity_left_by(id) else { continue };
            if remembers(self.slots[slot].scope, node) {
                let completed = self.completed(slot, node);
                remember(&mut self.transitions[id], completed);
            }
            // One host at a time is enough to see each of them compensated.
            let Some(inner) = self.transitions[id].completes else { continue };
            for &host in remembered.get(&node).into_iter().flatten() {
                if remembers(self.slots[slot].scope, host) {
                    let mut handing_on = self.transitions[id].clone();
                    handing_on.reads.push(self.completed(inner, host));
                    remember(&mut handing_on, self.completed(slot, host));
                    self.add(handing_on)?;
                }
            }
        }
        compensations.iter().try_for_each(|compensation| self.watch_throw(compensation))
    }

    fn watch_throw(&mut self, &Compensation { host, thrower, scope, during }: &Compensation) -> Built {
        let graph = self.graph;
        self.budget.charge(self.slots.len())?;
        for slot in 0..self.slots.len() {
            if self.slots[slot].scope == self.model.scope_of(thrower) {
                let completed = self.completed(self.enclosing(slot, scope), host);
                let running: Vec<_> = match during {
                    Some(activity) => self.activity_places(slot, activity).into_iter().map(Some).collect(),
                    None => vec![None],
                };
                for &input in graph.incoming.of(thrower) {
                    for &running in &running {
                        let reads = [Some(self.edge_place(slot, input)), running, Some(completed)];
                        let reads = reads.into_iter().flatten().collect();
                        self.add(Transition { reads, phase: Phase::Step, ..Transition::default() })?;
                    }
                }
            }
        }
        Ok(())
    }

    /// It lies in no slot, since an event subprocess that clears its scope can still compensate there.
    fn completed(&mut self, slot: SlotId, host: NodeId) -> PlaceId {
        self.place(None, PlaceKind::Completed { host, slot })
    }

    fn slot_with_active(&self, place: PlaceId) -> Option<SlotId> {
        self.places[place].slot.filter(|&slot| self.slots[slot].active == place)
    }

    /// The activity that the transition completes, and the slot that holds it.
    fn activity_left_by(&self, id: TransitionId) -> Option<(NodeId, SlotId)> {
        use PlaceKind::{Active, Running, Waiting};
        let transition = &self.transitions[id];
        let node = transition.node.filter(|&node| self.model.kind(node).is_activity())?;
        let stays = |&place: &PlaceId| matches!(self.places[place].kind, Waiting(own) | Running(own) | Active(own) if own == node);
        if transition.phase == Phase::Continue
            || transition.overflows.is_some()
            || transition.gives.iter().any(stays)
        {
            return None;
        }
        let slot =
            transition.takes.iter().chain(&transition.gives).find_map(|&place| self.places[place].slot)?;
        Some((node, self.enclosing(slot, self.model.scope_of(node))))
    }
}

fn remember(transition: &mut Transition, completed: PlaceId) {
    transition.resets.push(completed);
    transition.gives.push(completed);
}
