//! Puts the places in their final order and builds the net's tables.

use super::builder::Builder;
use super::firing::Code;
use super::{Masks, Net, Place, PlaceId, PlaceKind, Transition, Urgency, state};
use crate::budget::Exhausted;
use crate::graphs::Lists;
use crate::model::Behaviour;
use crate::sorting::Sorting;

/// The parts of a slot, after the slots inside it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Zone {
    Urgent,
    Tokens,
    Memory,
    Active,
}

impl Builder<'_> {
    pub fn finish(mut self) -> Result<Net, Exhausted> {
        for (transition, thrower) in std::mem::take(&mut self.broadcasts) {
            let signals = self.model.signals.sent.of(thrower);
            let listeners: Vec<_> =
                signals.iter().filter_map(|s| self.listeners.get(s)).flatten().copied().collect();
            self.budget.charge(32 * listeners.len())?;
            self.transitions[transition].listeners = listeners;
        }
        self.forget_answers()?;
        self.sort_places();
        self.measure_slots();
        for (id, transition) in self.transitions.iter_mut().enumerate() {
            if let Some(slot) = transition.clears {
                self.slots[slot].cancellers.push(id);
            }
            transition.busy_slots().for_each(|slot| self.slots[slot].handlers.push(id));
            if let Some(slot) = transition.completes {
                transition.resets.extend(self.slots[slot].body.end..self.slots[slot].inside.end);
            }
        }
        let (masks, answers) = (self.masks(), self.answers());
        let Self { places, transitions, slots, joins, initial: marked, .. } = self;
        let mut initial = state::empty(places.len());
        marked.into_iter().for_each(|place| state::set(&mut initial, place, 1));
        let sways = joins.iter().flat_map(|join| {
            join.upstream
                .iter()
                .filter(|upstream| upstream.sways)
                .map(|upstream| (upstream.place, join.transition))
        });
        Ok(Net {
            consumers: index(places.len(), &transitions, |t| t.takes.iter().chain(&t.resets).copied()),
            producers: index(places.len(), &transitions, Transition::fills),
            readers: index(places.len(), &transitions, |t| t.reads.iter().copied().chain(t.watches())),
            watchers: index(places.len(), &transitions, |t| t.zeros.iter().copied().chain(t.watches())),
            sways: Lists::new(places.len(), sways),
            code: Code::new(places.len(), &transitions),
            places,
            transitions,
            slots,
            joins,
            initial,
            masks,
            answers,
        })
    }

    fn position(&self, place: &Place) -> (Zone, u32) {
        match place.kind {
            PlaceKind::Urgent(_, urgency) => match urgency {
                Urgency::Choosing(_) => (Zone::Urgent, 0),
                Urgency::Starting => (Zone::Urgent, 1),
                Urgency::Overheard { .. } => (Zone::Urgent, 2),
                Urgency::Heard { .. } => (Zone::Urgent, 3),
                Urgency::Raised => (Zone::Urgent, 4),
            },
            PlaceKind::Edge(edge) => (
                Zone::Tokens,
                self.graph.edges[edge].target.map_or(0, |target| self.multiplicity.rank(target)),
            ),
            PlaceKind::Waiting(node) | PlaceKind::Running(node) => {
                (Zone::Tokens, self.multiplicity.rank(node))
            }
            PlaceKind::Message(_) => (Zone::Tokens, 0),
            PlaceKind::Active(_) => (Zone::Active, 0),
            _ => (Zone::Memory, 0),
        }
    }

    fn sort_places(&mut self) {
        let key = |(id, place): (PlaceId, &Place)| {
            let (zone, rank) = self.position(place);
            (place.slot.map_or(0, |slot| (self.slots.len() - slot) as u32), zone, rank, id as u32)
        };
        let mut order: Vec<_> = self.places.iter().enumerate().map(key).collect();
        order.order();
        let mut renamed = vec![0; order.len()];
        order.iter().enumerate().for_each(|(new, &(.., old))| renamed[old as usize] = new);
        self.places = order.iter().map(|&(.., old)| self.places[old as usize]).collect();

        let rename = |place: &mut PlaceId| *place = renamed[*place];
        self.initial.iter_mut().for_each(rename);
        self.slots.iter_mut().for_each(|slot| rename(&mut slot.active));
        for Transition { takes, reads, zeros, gives, resets, counts, listeners, .. } in &mut self.transitions
        {
            [takes, reads, zeros, gives, resets].into_iter().flatten().chain(counts).for_each(rename);
            listeners.iter_mut().flat_map(|l| l.watched.iter_mut().chain([&mut l.heard])).for_each(rename);
        }
        for join in &mut self.joins {
            join.inputs.iter_mut().for_each(rename);
            for upstream in &mut join.upstream {
                rename(&mut upstream.place);
                upstream.reaches.iter_mut().for_each(|(input, _)| rename(input));
            }
            join.upstream.order_by_key(|upstream| upstream.place);
        }
    }

    fn measure_slots(&mut self) {
        for slot in &mut self.slots {
            (slot.body, slot.inside) = (slot.active..slot.active, slot.active..slot.active);
        }
        for id in 0..self.places.len() {
            let place = self.places[id];
            let Some(slot) = place.slot else { continue };
            let zone = self.position(&place).0;
            let start = self.slots[slot].inside.start.min(id);
            self.slots[slot].inside.start = start;
            self.slots[slot].body.start = start;
            if zone >= Zone::Memory {
                self.slots[slot].body.end = self.slots[slot].body.end.min(id);
            }
            if let Some(parent) = self.slots[slot].parent.filter(|_| zone == Zone::Active) {
                self.slots[parent].inside.start = self.slots[parent].inside.start.min(start);
            }
        }
    }

    fn masks(&mut self) -> Masks {
        let empty = || state::empty(self.places.len());
        let mut masks = Masks {
            urgent: empty(),
            served_last: empty(),
            jammable: empty(),
            live: empty(),
            single: empty(),
            suspect: empty(),
            counters: empty(),
        };
        for (id, place) in self.places.iter().enumerate() {
            let add = |mask: &mut [u32]| state::set(mask, id, 1);
            match place.kind {
                PlaceKind::Edge(edge) => {
                    let waits = matches!(
                        self.graph.edges[edge].target.map(|target| self.graph.behaviour[target]),
                        Some(Behaviour::ParallelJoin | Behaviour::InclusiveJoin | Behaviour::BrokenLink)
                    );
                    add(if waits { &mut masks.jammable } else { &mut masks.live });
                    add(&mut masks.single);
                    if self.multiplicity.edge_may_double(edge) {
                        add(&mut masks.suspect);
                    }
                    if let Some(slot) = place.slot.filter(|_| waits) {
                        self.slots[slot].has_joins = true;
                    }
                }
                PlaceKind::Ends(_) | PlaceKind::EdgeEnds(_) => {
                    [&mut masks.single, &mut masks.suspect, &mut masks.counters]
                        .into_iter()
                        .for_each(|mask| add(mask));
                }
                PlaceKind::Urgent(node, urgency) => {
                    add(&mut masks.urgent);
                    if urgency == Urgency::Raised && self.model.interrupts(node) {
                        add(&mut masks.served_last);
                    }
                }
                PlaceKind::Waiting(_)
                | PlaceKind::Running(_)
                | PlaceKind::Active(_)
                | PlaceKind::MayStart(_) => {
                    add(&mut masks.live);
                }
                PlaceKind::Message(_)
                | PlaceKind::Answer { .. }
                | PlaceKind::Failed
                | PlaceKind::Never
                | PlaceKind::Completed { .. }
                | PlaceKind::Listening
                | PlaceKind::Triggered(_)
                | PlaceKind::Latch(..) => {}
            }
        }
        masks
    }
}

fn index<'t, I: Iterator<Item = PlaceId> + Clone>(
    places: usize,
    transitions: &'t [Transition],
    touched: impl Fn(&'t Transition) -> I + Copy,
) -> Lists {
    let pairs =
        transitions.iter().enumerate().flat_map(move |(id, t)| touched(t).map(move |place| (place, id)));
    Lists::new(places, pairs)
}
