//! Joins that can never fire, because two of their inputs never hold a token of one instance at once.
//!
//! This looks at one instance at a time and lets it have whatever it needs from elsewhere, so it holds for any
//! number of tokens and instances (after Kovalyov, "Concurrency relations and the safety problem for Petri nets").

use bitvec::prelude::*;

use crate::budget::{Budget, Exhausted};
use crate::net::{Net, PlaceId, PlaceKind, Places, SlotId, Transition, Urgency, state};

/// The transitions that no run can fire.
pub fn never_enabled(net: &Net, budget: &mut Budget) -> Result<BitVec, Exhausted> {
    let mut never = bitvec![0; net.transitions.len()];
    for slot in (0..net.slots.len()).filter(|&slot| net.slots[slot].has_joins) {
        budget.charge(net.places.len() + 4 * net.transitions.len())?;
        let places: Vec<_> = (0..net.places.len()).filter(|&place| is_token_of(net, place, slot)).collect();
        budget.charge(places.len().saturating_mul(places.len()) / 16)?;
        let mut pairs = Pairs {
            with: vec![bitvec![0; places.len()]; places.len()],
            is_reached: bitvec![0; places.len()],
            places,
        };
        let touches = |t: &Transition| t.needs().chain(t.fills()).any(|place| is_token_of(net, place, slot));
        let steps: Vec<_> = (0..net.transitions.len()).filter(|&id| touches(&net.transitions[id])).collect();
        let initial = pairs.among(state::all_marked(&net.initial));
        pairs.give(&initial, bitvec![0; pairs.places.len()]);
        loop {
            budget.charge(steps.len().saturating_mul(16 + pairs.places.len() / 4))?;
            let mut has_grown = false;
            for &id in &steps {
                let transition = &net.transitions[id];
                let beside = pairs.beside(transition);
                never.set(id, beside.is_none());
                has_grown |=
                    beside.is_some_and(|beside| pairs.give(&pairs.among(transition.fills()), beside));
            }
            if !has_grown {
                break;
            }
        }
    }
    Ok(never)
}

/// Only a step that takes or reads another such place, or that starts the instance, fills it.
fn is_token_of(net: &Net, place: PlaceId, slot: SlotId) -> bool {
    use PlaceKind::{Listening, MayStart, Urgent};
    match net.places[place].kind {
        Listening | MayStart(_) | Urgent(_, Urgency::Choosing(_) | Urgency::Starting) => {
            net.places[place].slot == Some(slot)
        }
        _ => net.holder_of(place) == Some(slot),
    }
}

/// Which of the places of one instance can hold a token at the same time, by their positions in `places`.
struct Pairs {
    places: Vec<PlaceId>,
    is_reached: BitVec,
    with: Vec<BitVec>,
}

impl Pairs {
    fn among(&self, places: impl Iterator<Item = PlaceId>) -> Places {
        places.filter_map(|place| self.places.binary_search(&place).ok()).collect()
    }

    /// What may hold a token beside the transition's outputs, if it can fire.
    fn beside(&self, transition: &Transition) -> Option<BitVec> {
        let needs = self.among(transition.needs());
        let mut beside = bitvec![0; self.places.len()];
        if transition.join.is_some() {
            needs.iter().for_each(|&input| beside |= &self.with[input]);
            return needs.iter().any(|&input| self.is_reached[input]).then_some(beside);
        }
        beside.fill(!needs.is_empty());
        for (index, &place) in needs.iter().enumerate() {
            if !self.is_reached[place] || needs[..index].iter().any(|&other| !self.with[place][other]) {
                return None;
            }
            beside &= &self.with[place];
        }
        self.among(transition.reads.iter().copied()).into_iter().for_each(|place| beside.set(place, true));
        Some(beside)
    }

    /// True if that is news.
    fn give(&mut self, outputs: &[usize], beside: BitVec) -> bool {
        let mut is_news = false;
        for &output in outputs {
            is_news |= !self.is_reached.replace(output, true);
            for other in beside.iter_ones().chain(outputs.iter().copied().filter(|&other| other != output)) {
                is_news |= !self.with[output].replace(other, true);
                self.with[other].set(output, true);
            }
        }
        is_news
    }
}
