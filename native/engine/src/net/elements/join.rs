//! Parallel and inclusive joins.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::{Builder, Built};
use crate::budget::Exhausted;
use crate::diagram::NodeId;
use crate::model::{Behaviour, Role};
use crate::net::inclusive::{InclusiveJoin, Upstream};
use crate::net::{PlaceId, PlaceKind, Places, SlotId, Transition};
use crate::reduce::Edge;

impl Builder<'_> {
    fn taking_all(&self, slot: SlotId, join: NodeId) -> Transition {
        let takes = self.graph.incoming.of(join).iter().map(|&edge| self.edge_place(slot, edge)).collect();
        Transition { node: Some(join), takes, ..Transition::default() }
    }

    pub(super) fn add_parallel_join(&mut self, slot: SlotId, join: NodeId) -> Built {
        self.run(slot, join, smallvec![self.taking_all(slot, join)])
    }

    /// One draft makes one transition here, because an inclusive gateway picks its outputs in stages.
    pub(super) fn add_inclusive_join(&mut self, slot: SlotId, join: NodeId) -> Built {
        let draft = Transition { join: Some(self.joins.len()), ..self.taking_all(slot, join) };
        let upstream = self.upstream_of(slot, join)?;
        self.joins.push(InclusiveJoin {
            transition: self.transitions.len(),
            inputs: draft.takes.clone(),
            upstream,
        });
        self.run(slot, join, smallvec![draft])
    }

    /// Walks back from each input, staying in the scope and avoiding the join.
    fn upstream_of(&mut self, slot: SlotId, join: NodeId) -> Result<Vec<Upstream>, Exhausted> {
        let (model, graph) = (self.model, self.graph);
        let mut found: FxHashMap<PlaceId, Upstream> = FxHashMap::default();
        let mut is_firm: FxHashMap<NodeId, bool> = FxHashMap::default();
        for &input in graph.incoming.of(join) {
            let input_place = self.edge_place(slot, input);
            is_firm.clear();
            let mut pending: Vec<(NodeId, bool)> = Vec::new();
            let mut record = |place, is_token, sways, firm| {
                let entry = found.entry(place).or_insert(Upstream {
                    place,
                    reaches: SmallVec::new(),
                    is_token,
                    sways,
                });
                match entry.reaches.last_mut() {
                    Some((last, was_firm)) if *last == input_place => *was_firm |= firm,
                    _ => entry.reaches.push((input_place, firm)),
                }
            };
            let mut edges = vec![(input, true)];
            while let Some((edge, firm)) = edges.pop() {
                let Edge { source, is_entry, role, .. } = graph.edges[edge];
                if !is_entry {
                    pending.push((source, firm));
                } else if role == Role::Optional {
                    record(self.place(slot, PlaceKind::MayStart(edge)), false, true, firm);
                }
                while let Some((node, firm)) = pending.pop() {
                    if node == join || is_firm.get(&node).is_some_and(|&known| known || !firm) {
                        continue;
                    }
                    is_firm.insert(node, firm);
                    self.budget.charge(24 * (1 + graph.incoming.of(node).len()))?;
                    if let Some(host) =
                        model.host_of(node).filter(|_| graph.behaviour[node] == Behaviour::Boundary)
                    {
                        pending.push((host, firm && model.interrupts(node)));
                    }
                    let inputs = graph.incoming.of(node).iter().map(|&edge| self.edge_place(slot, edge));
                    let mut places: Places = inputs.collect();
                    places.extend(self.activity_places(slot, node));
                    places.into_iter().for_each(|place| record(place, true, self.branches(node), firm));
                    edges.extend(graph.incoming.of(node).iter().map(|&edge| (edge, firm)));
                }
            }
        }
        Ok(found.into_values().collect())
    }

    /// A token at the node can go on in more than one way.
    fn branches(&self, node: NodeId) -> bool {
        let graph = self.graph;
        graph.outgoing.of(node).len() > 1
            || graph.boundaries.has(node)
            || graph.behaviour[node] == Behaviour::Race
    }
}
