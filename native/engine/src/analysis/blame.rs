//! Tells, among the tokens of a stall, those that are stuck first from those that only wait for them.

use std::collections::{BTreeMap, BTreeSet};

use bitvec::prelude::*;

use super::runs::Run;
use crate::budget::{Budget, Exhausted};
use crate::diagram::NodeId;
use crate::graphs::{Components, Lists, reachable};
use crate::model::{Behaviour, Model};
use crate::net::{PlaceId, PlaceKind, SlotId, TransitionId, state};
use crate::search::{Proof, Stall, StateId};
use crate::sorting::Sorting;

pub struct Blame {
    pub node: NodeId,
    pub is_loop: bool,
    /// The first state seen with this node to blame, and the node's tokens in it.
    pub state: StateId,
    pub tokens: Vec<PlaceId>,
    /// The slot and its tokens, if it was seen as a jam that an event could still cancel.
    pub jam: Option<(SlotId, Vec<PlaceId>)>,
    /// A node that waits for this one while this one waits for it, with one of its tokens.
    pub partner: Option<(NodeId, PlaceId)>,
    pub related: BTreeSet<NodeId>,
}

/// A node of one instance at which tokens are stuck, or a subprocess with such a node inside.
struct Waiter {
    slot: SlotId,
    node: NodeId,
    tokens: Vec<PlaceId>,
    is_scope: bool,
}

pub fn blame_all(
    model: &Model,
    run: &mut Run,
    stalls: &[Stall],
    budget: &mut Budget,
) -> Result<(), Exhausted> {
    let mut blames: BTreeMap<NodeId, Blame> = BTreeMap::new();
    let mut result = Ok(());
    for stall in stalls {
        // What was found before the budget ran out is still reported, so there is always a first blame.
        if result.is_err() && !blames.is_empty() {
            break;
        }
        let mut inquiry = Inquiry::new(model, run, stall);
        for blame in inquiry.blames() {
            match blames.get_mut(&blame.node) {
                Some(known) => known.related.extend(blame.related),
                None => _ = blames.insert(blame.node, blame),
            }
        }
        result = budget.charge(inquiry.work);
    }
    run.blames = blames.into_values().collect();
    result
}

struct Inquiry<'i> {
    model: &'i Model<'i>,
    run: &'i Run,
    stall: &'i Stall,
    waiters: Vec<Waiter>,
    waiter_at: BTreeMap<PlaceId, usize>,
    /// Each endless loop, by its nodes, the one to blame first.
    loops: Vec<Vec<NodeId>>,
    work: usize,
}

impl<'i> Inquiry<'i> {
    fn new(model: &'i Model<'i>, run: &'i Run, stall: &'i Stall) -> Self {
        let mut grouped: BTreeMap<_, Vec<PlaceId>> = BTreeMap::new();
        for &place in &stall.standstill.stuck {
            let (node, is_scope) = match run.net.places[place].kind {
                PlaceKind::Edge(edge) => (run.graph.edges[edge].target, false),
                PlaceKind::Waiting(node) | PlaceKind::Running(node) => (Some(node), false),
                PlaceKind::Active(scope) => (Some(scope), true),
                _ => continue,
            };
            if let Some((node, slot)) = node.zip(run.net.places[place].slot) {
                grouped.entry((node, slot, is_scope)).or_default().push(place);
            }
        }
        let waiters: Vec<_> = grouped
            .into_iter()
            .map(|((node, slot, is_scope), tokens)| Waiter { slot, node, tokens, is_scope })
            .collect();
        let waiter_at = waiters
            .iter()
            .enumerate()
            .flat_map(|(index, w)| w.tokens.iter().map(move |&p| (p, index)))
            .collect();
        let mut inquiry = Self { model, run, stall, waiters, waiter_at, loops: Vec::new(), work: 200 };
        inquiry.work += 40 * stall.standstill.stuck.len();
        if !stall.standstill.looping.is_empty() {
            inquiry.loops = inquiry.find_loops();
        }
        inquiry
    }

    fn nodes_of(&self, transition: TransitionId) -> impl Iterator<Item = NodeId> {
        let (graph, net, transition) =
            (&self.run.graph, &self.run.net, &self.run.net.transitions[transition]);
        let folded = transition.gives.iter().flat_map(|&place| match net.places[place].kind {
            PlaceKind::Edge(edge) => graph.routes.contents(graph.edges[edge].route).1,
            _ => Vec::new(),
        });
        folded.chain(transition.node).chain(transition.via.map(|edge| graph.edges[edge].source))
    }

    /// A loop that is only fed by another one is not to blame.
    fn find_loops(&mut self) -> Vec<Vec<NodeId>> {
        let nodes: BTreeSet<_> =
            self.stall.standstill.looping.iter().flat_map(|&id| self.nodes_of(id)).collect();
        let nodes: Vec<_> = nodes.into_iter().collect();
        self.work += 60 * nodes.len();
        let (mut links, mut is_entry) = (Vec::new(), vec![false; nodes.len()]);
        for (index, &node) in nodes.iter().enumerate() {
            self.model.for_each_predecessor(node, |before| match nodes.binary_search(&before) {
                Ok(before) => links.push((before, index)),
                Err(_) => is_entry[index] = true,
            });
        }
        let components = Components::new(nodes.len(), &links);
        let mut sources: Vec<_> = (0..nodes.len()).filter(|&index| components.is_in_source(index)).collect();
        sources.order_by_key(|&index| (!is_entry[index], index));
        let cyclic = sources.iter().filter(|&&index| components.is_on_cycle(index));
        let members = Lists::new(nodes.len(), cyclic.map(|&index| (components.of[index], nodes[index])));
        let loops: Vec<_> =
            (0..nodes.len()).filter(|&c| members.has(c)).map(|c| members.of(c).to_vec()).collect();
        if loops.is_empty() && self.waiters.iter().all(|waiter| waiter.is_scope) {
            // Events trigger each other for ever, with no cycle of flows.
            return sources.first().map(|&index| vec![nodes[index]]).into_iter().collect();
        }
        if self.stall.proof == Proof::BeyondBound {
            loops.iter().map(|nodes| self.whole_cycle(nodes[0])).collect()
        } else {
            loops
        }
    }

    /// Such a proof may show only a part of its loop, and which part depends on where the bound stopped the search.
    fn whole_cycle(&mut self, node: NodeId) -> Vec<NodeId> {
        let (model, count) = (self.model, self.model.diagram.nodes.len());
        let (_, is_after) = reachable(count, [node], |node, visit| model.for_each_successor(node, visit));
        let (mut cycle, is_member) = reachable(count, [node], |node, visit| {
            model.for_each_predecessor(node, |before| {
                if is_after[before] {
                    visit(before)
                }
            });
        });
        self.work += 4 * is_after.count_ones() + count / 64;
        cycle.order_by_key(|&node| {
            let mut is_entry = false;
            model.for_each_predecessor(node, |before| is_entry |= !is_member[before]);
            (!is_entry, node)
        });
        cycle
    }

    /// The vertices of the graph of who holds up whom are the waiters, then one for all loops.
    fn blames(&mut self) -> Vec<Blame> {
        let loop_vertex = self.waiters.len();
        let mut is_looping = bitvec![0; self.run.net.places.len()];
        for &id in self.stall.standstill.looping.iter().filter(|_| !self.loops.is_empty()) {
            self.run.net.transitions[id].takes.iter().for_each(|&place| is_looping.set(place, true));
        }
        let mut links = Vec::new();
        for index in 0..self.waiters.len() {
            let awaited = self.awaited_places(index, &is_looping);
            self.work += 8 * awaited.len() + is_looping.len() / 256;
            for place in awaited {
                let holder = self.waiter_at.get(&place).copied().or(is_looping[place].then_some(loop_vertex));
                links.extend(holder.filter(|&holder| holder != index).map(|holder| (holder, index)));
            }
        }
        let components = Components::new(loop_vertex + 1, &links);
        let held_up = Lists::from_pairs(loop_vertex + 1, &links);
        let related_to = |vertex: usize, node: NodeId| -> BTreeSet<NodeId> {
            let (behind, _) =
                reachable(loop_vertex + 1, [vertex], |v, visit| held_up.of(v).iter().for_each(|&w| visit(w)));
            let behind = behind.into_iter().filter_map(|vertex| self.waiters.get(vertex));
            behind
                .filter(|waiter| !waiter.is_scope && waiter.node != node)
                .map(|waiter| waiter.node)
                .collect()
        };
        let blame = |node, tokens, related| Blame {
            node,
            is_loop: false,
            state: self.stall.state,
            tokens,
            jam: None,
            partner: None,
            related,
        };

        let firsts =
            (0..loop_vertex).filter(|&index| !self.waiters[index].is_scope && components.is_in_source(index));
        let circles = Lists::new(loop_vertex + 1, firsts.map(|index| (components.of[index], index)));
        let mut blames = Vec::new();
        for circle in
            (0..loop_vertex).map(|component| circles.of(component)).filter(|circle| !circle.is_empty())
        {
            let first = &self.waiters[circle[0]];
            let partner =
                circle.iter().map(|&index| &self.waiters[index]).find(|other| other.node != first.node);
            blames.push(Blame {
                jam: (self.stall.proof == Proof::Jam)
                    .then(|| (first.slot, self.stall.standstill.stuck.clone())),
                partner: partner.map(|other| (other.node, other.tokens[0])),
                ..blame(first.node, first.tokens.clone(), related_to(circle[0], first.node))
            });
        }
        for nodes in &self.loops {
            let is_member = |node| nodes.contains(&node);
            let steps = self.stall.standstill.looping.iter().filter(|&&id| self.nodes_of(id).any(is_member));
            let tokens = steps.flat_map(|&id| self.run.net.transitions[id].needs()).collect();
            let related =
                related_to(loop_vertex, nodes[0]).into_iter().chain(nodes[1..].iter().copied()).collect();
            blames.push(Blame { is_loop: true, ..blame(nodes[0], tokens, related) });
        }
        self.work += blames.len() * (links.len() + self.stall.standstill.looping.len());
        blames
    }

    /// The places from which what the waiter lacks could come, going back no further than to a token.
    fn awaited_places(&self, index: usize, is_looping: &BitSlice) -> Vec<PlaceId> {
        let (net, waiter) = (&self.run.net, &self.waiters[index]);
        let inside = net.slots[waiter.slot].inside.clone();
        if waiter.is_scope {
            let stuck = self.waiter_at.range(inside.clone()).map(|(&place, _)| place);
            return stuck
                .chain(is_looping[inside.clone()].first_one().map(|offset| inside.start + offset))
                .collect();
        }
        let own_steps = || {
            waiter.tokens.iter().flat_map(|&place| net.consumers.of(place)).map(|&id| &net.transitions[id])
        };
        if let Some(join) = own_steps().find_map(|transition| transition.join) {
            let mut marking = state::empty(net.places.len());
            self.waiter_at
                .keys()
                .copied()
                .chain(is_looping.iter_ones())
                .for_each(|place| state::set(&mut marking, place, 1));
            return net.joins[join].blockers(&marking).map(|blocker| blocker.place).collect();
        }
        let is_join = self.run.graph.behaviour[waiter.node] == Behaviour::ParallelJoin;
        let own_steps = own_steps().take(if is_join { 1 } else { usize::MAX });
        let missing = own_steps.flat_map(|transition| transition.takes.iter().copied());
        let own_slots: Vec<_> = net.ancestry(Some(waiter.slot)).map(|slot| net.slots[slot].active).collect();
        let (places, _) = reachable(net.places.len(), missing, |place, visit| {
            if self.waiter_at.contains_key(&place) || is_looping[place] {
                return;
            }
            for producer in net.producers.of(place).iter().map(|&id| &net.transitions[id]) {
                // Starting the waiter's own scope again would make another instance.
                if producer.overflows.is_some()
                    || producer.gives.iter().any(|given| own_slots.contains(given))
                {
                    continue;
                }
                // A message is no use to a node that has no token.
                let takes_token = producer
                    .takes
                    .iter()
                    .any(|&p| matches!(net.places[p].kind, PlaceKind::Edge(_) | PlaceKind::Waiting(_)));
                let matters = |place: &PlaceId| match net.places[*place].kind {
                    PlaceKind::Message(_) => !is_join && !takes_token,
                    // Older instances only decide which slot a new one gets.
                    kind @ PlaceKind::Active(_)
                        if producer.gives.iter().any(|&given| net.places[given].kind == kind) =>
                    {
                        producer.takes.contains(place)
                    }
                    _ => !is_join || inside.contains(place),
                };
                producer.needs().filter(matters).for_each(&mut *visit);
            }
        });
        places
    }
}
