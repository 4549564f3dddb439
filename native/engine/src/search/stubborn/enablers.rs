//! What a disabled member brings into the set.

use super::Stubborn;
use crate::net::{PlaceId, Transition, TransitionId, state};

impl Stubborn<'_> {
    /// Adds transitions of which one must fire before the disabled transition can.
    pub(super) fn add_enablers(&mut self, id: TransitionId, state: &[u32]) {
        let (net, transition) = (self.net, &self.net.transitions[id]);
        if let Some(join) = transition.join {
            return self.add_join_enablers(join, state);
        }
        if let Some(slot) = transition.busy.iter().copied().find(|&slot| !net.is_busy(slot, state)) {
            return self.add_refillers(slot);
        }
        let is_marked = |place: &PlaceId| state::count(state, *place) > 0;
        let anchor = self.anchor;
        let holds_seed = |place: &PlaceId| {
            net.places[*place].slot.is_some_and(|slot| {
                (net.slots[slot].inside.start..=net.slots[slot].active).contains(&anchor)
                    && net.slots[slot].active == *place
            })
        };
        // An instance cannot start again before the seed's token has left it, which keeps the set local.
        let mut obstacle = transition.zeros.iter().copied().filter(is_marked).find(holds_seed);
        if obstacle.is_none() {
            if let Some(missing) = self.cheapest_missing(transition, state) {
                return self.add_or_defer(net.producers.of(missing).iter().copied());
            }
            obstacle = transition.zeros.iter().copied().find(is_marked).or_else(|| {
                let body = net.slots[transition.completes?].body.clone();
                Some(anchor)
                    .filter(|anchor| body.contains(anchor) && is_marked(anchor))
                    .or_else(|| state::marked_in(state, body).next())
            });
        }
        obstacle.into_iter().for_each(|place| self.add_removers(place));
    }

    pub(super) fn add_removers(&mut self, place: PlaceId) {
        self.add_or_defer(self.net.consumers.of(place).iter().copied().chain(self.net.cancellers_of(place)));
    }

    /// The empty place among those needed that brings in the fewest new members.
    fn cheapest_missing(&mut self, transition: &Transition, state: &[u32]) -> Option<PlaceId> {
        let mut cheapest = None;
        for place in transition.needs().filter(|&place| state::count(state, place) == 0) {
            self.work += 1;
            let producers = self.net.producers.of(place);
            let cost = producers.len()
                - producers.iter().take(8).filter(|&&id| self.member_stamps[id] == self.epoch).count();
            if cost == 0 {
                return Some(place);
            }
            if cheapest.is_none_or(|(lowest, _)| cost < lowest) {
                cheapest = Some((cost, place));
            }
        }
        cheapest.map(|(_, place)| place)
    }

    /// A token that the join waits for must move, or an input that it can reach must be filled.
    fn add_join_enablers(&mut self, join: usize, state: &[u32]) {
        let (net, join) = (self.net, &self.net.joins[join]);
        self.work += join.upstream.len();
        let own = join.blockers(state).find(|blocker| blocker.place == self.anchor);
        let producers = |input: PlaceId| net.producers.of(input).iter().copied();
        match own.or_else(|| join.blockers(state).next()) {
            Some(blocker) => {
                self.add_removers(blocker.place);
                self.add_or_defer(blocker.reaches.iter().flat_map(|&(input, _)| producers(input)));
            }
            None => self.add_or_defer(join.inputs.iter().flat_map(|&input| producers(input))),
        }
    }
}
