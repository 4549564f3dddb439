//! What an enabled member brings into the set.

use super::Stubborn;
use crate::net::{PlaceId, PlaceKind, SlotId, Transition, TransitionId, state};

impl Stubborn<'_> {
    /// Adds all that can disable the transition or change its effect, or that it can do so to.
    pub(super) fn add_conflicts(&mut self, id: TransitionId, state: &[u32], suspect: &[u32]) {
        if std::mem::replace(&mut self.conflict_stamps[id], self.epoch) == self.epoch {
            return;
        }
        let (net, transition) = (self.net, &self.net.transitions[id]);
        self.work += 8;
        let is_lasting = |place: &PlaceId| !net.is_urgent(*place);
        for place in transition.takes.iter().chain(&transition.resets).copied().filter(is_lasting) {
            self.note_write(place..place + 1);
            self.add_users(place);
        }
        for place in transition.takes.iter().copied().filter(|&place| state::count(suspect, place) > 0) {
            self.add_or_defer(net.producers.of(place).iter().copied());
        }
        for place in transition.needs().chain(transition.watches()).filter(is_lasting) {
            self.add_all(net.consumers.of(place));
            self.add_all(net.sways.of(place));
            self.add_or_defer(net.cancellers_of(place));
        }
        for place in transition.zeros.iter().copied().chain(transition.watches()) {
            self.add_all(net.producers.of(place));
        }
        if net.is_follow_up(id) {
            // A catch that needs all its triggers follows a signal at once only if the others came before.
            let is_trigger = |place: &&PlaceId| {
                matches!(net.places[**place].kind, PlaceKind::Message(_) | PlaceKind::Latch(..))
            };
            for &place in transition.takes.iter().filter(is_trigger) {
                self.add_all(net.producers.of(place));
            }
        }
        for place in transition.fills().chain(transition.counts) {
            self.work += 1;
            self.note_write(place..place + 1);
            if net.is_urgent(place) {
                self.follow_ups.extend(net.consumers.of(place));
                continue;
            }
            self.add_all(net.watchers.of(place));
        }
        if let Some(slot) = transition.clears {
            self.note_write(net.slots[slot].inside.clone());
            for place in net.slots[slot].inside.clone().filter(is_lasting) {
                self.add_users(place);
                self.add_all(net.producers.of(place));
            }
        }
        if let Some(join) = transition.join {
            // No token that could fill another input may move.
            self.work += net.joins[join].upstream.len();
            for upstream in
                net.joins[join].upstream.iter().filter(|upstream| upstream.can_fill_an_input(state))
            {
                self.add_users(upstream.place);
            }
        }
        self.keep_jams_visible(transition, state);
        self.keep_slots_busy(transition, state);
    }

    /// Taking the last token of a slot disables its event handlers. Holding another token in place rules
    /// that out, and is cheaper than bringing in handlers that conflict with everything.
    fn keep_slots_busy(&mut self, transition: &Transition, state: &[u32]) {
        let net = self.net;
        let tokens_in = |slot: SlotId| {
            state::marked_in(state, net.slots[slot].body.clone())
                .filter(move |&p| net.holder_of(p) == Some(slot))
        };
        for slot in transition.busy_slots() {
            match tokens_in(slot).next() {
                Some(token) => self.add_removers(token),
                None => self.add_refillers(slot),
            }
        }
        let has_handlers = |&slot: &SlotId| {
            net.slots[slot].handlers.iter().any(|&id| !self.instances.passes_over(net, id, slot))
        };
        if let Some(slot) = net.drained_by(transition).filter(has_handlers) {
            // The token that a follow-up would hold in place may be the one that its own first step takes.
            let may_hold =
                transition.clears != Some(slot) && !transition.needs().any(|place| net.is_urgent(place));
            match tokens_in(slot).find(|token| may_hold && !transition.takes.contains(token)) {
                Some(other) => self.add_removers(other),
                None => self.add_unless_passing_over(&net.slots[slot].handlers, slot),
            }
        }
    }

    /// A slot in which nothing runs only gets busy through a new instance.
    pub(super) fn add_refillers(&mut self, slot: SlotId) {
        self.add_or_defer(self.net.producers.of(self.net.slots[slot].active).iter().copied());
    }

    /// Starting an event subprocess hides a jam in its scope, so the scope's tokens must not run into one.
    fn keep_jams_visible(&mut self, transition: &Transition, state: &[u32]) {
        let net = self.net;
        let listening =
            transition.reads.iter().filter(|&&place| net.places[place].kind == PlaceKind::Listening);
        for slot in
            listening.filter_map(|&place| net.places[place].slot).filter(|&slot| net.slots[slot].has_joins)
        {
            for place in state::marked_in(state, net.slots[slot].inside.clone()) {
                self.add_all(net.consumers.of(place));
            }
        }
    }
}
