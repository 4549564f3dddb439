//! Unfolds scopes into slots and hands out places. The transitions come from `elements/`.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{InclusiveJoin, Listener, Net, Place, PlaceId, PlaceKind, Slot, SlotId, Transition, Urgency};
use crate::budget::{Budget, Exhausted};
use crate::diagram::NodeId;
use crate::model::{Behaviour, Compensation, Model};
use crate::reduce::{EdgeId, Graph, Multiplicity};
use crate::sorting::Sorting;

/// Work charged for each place and transition, mostly for the memory that they take.
const COMPILE_WORK: usize = 200;

/// The scopes that need more than one slot. The search finds out which.
#[derive(Default)]
pub struct SlotCounts(FxHashMap<NodeId, usize>);

impl SlotCounts {
    pub fn of(&self, scope: NodeId) -> usize {
        self.0.get(&scope).copied().unwrap_or(1)
    }

    pub fn grow(&mut self, scope: NodeId) {
        *self.0.entry(scope).or_insert(1) += 1;
    }
}

pub(super) struct Builder<'b> {
    pub model: &'b Model<'b>,
    pub graph: &'b Graph,
    pub multiplicity: &'b Multiplicity,
    pub budget: &'b mut Budget,
    pub places: Vec<Place>,
    pub transitions: Vec<Transition>,
    /// A slot comes right before the slots inside it.
    pub slots: Vec<Slot>,
    pub joins: Vec<InclusiveJoin>,
    pub initial: Vec<PlaceId>,
    /// By signal.
    pub listeners: FxHashMap<usize, Vec<Listener>>,
    /// The transitions that throw signals.
    pub broadcasts: Vec<(usize, NodeId)>,
    /// Urgent places whose consumers have been added.
    pub staged: FxHashSet<PlaceId>,
    /// For each slot, the place of its scope's first edge; the others follow in order.
    first_edge_place: Vec<PlaceId>,
    named_places: FxHashMap<(Option<SlotId>, PlaceKind), PlaceId>,
    instances: FxHashMap<(Option<SlotId>, NodeId), SmallVec<[SlotId; 3]>>,
}

impl Net {
    pub fn compile(
        model: &Model,
        graph: &Graph,
        multiplicity: &Multiplicity,
        roots: &[NodeId],
        slot_counts: &SlotCounts,
        compensations: &[Compensation],
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        let mut builder = Builder {
            model,
            graph,
            multiplicity,
            budget,
            places: Vec::new(),
            transitions: Vec::new(),
            slots: Vec::new(),
            joins: Vec::new(),
            initial: Vec::new(),
            listeners: FxHashMap::default(),
            broadcasts: Vec::new(),
            staged: FxHashSet::default(),
            first_edge_place: Vec::new(),
            named_places: FxHashMap::default(),
            instances: FxHashMap::default(),
        };
        let roots: Vec<_> =
            roots.iter().copied().filter(|&root| graph.behaviour[root] == Behaviour::Root).collect();
        builder.unfold(&roots, slot_counts)?;
        builder.transitions.reserve(builder.places.len() + 4);
        for root in roots {
            builder.add_root(root)?;
        }
        for slot in 0..builder.slots.len() {
            builder.add_contents(slot)?;
        }
        if !compensations.is_empty() {
            builder.watch_compensations(compensations)?;
        }
        builder.finish()
    }
}

impl Builder<'_> {
    fn unfold(&mut self, roots: &[NodeId], slot_counts: &SlotCounts) -> Result<(), Exhausted> {
        // Later slots are served first. A process that others start should run before they go on.
        let is_called =
            |&root: &NodeId| self.model.starts_of(root).any(|start| self.model.is_triggered_in_file(start));
        let mut roots = roots.to_vec();
        roots.order_by_key(is_called);
        let copies = |parent, scope| std::iter::repeat_n((parent, scope), slot_counts.of(scope));
        let mut pending: Vec<_> = roots.into_iter().rev().flat_map(|root| copies(None, root)).collect();
        while let Some((parent, scope)) = pending.pop() {
            let slot = self.slots.len();
            let edges = self.graph.edges_in.of(scope);
            self.budget.charge(COMPILE_WORK * (edges.len() + 1))?;
            self.first_edge_place.push(self.places.len());
            self.places
                .extend(edges.iter().map(|&edge| Place { kind: PlaceKind::Edge(edge), slot: Some(slot) }));
            self.slots.push(Slot { scope, parent, active: self.places.len(), ..Slot::default() });
            self.places.push(Place { kind: PlaceKind::Active(scope), slot: Some(slot) });
            self.instances.entry((parent, scope)).or_default().push(slot);
            for &child in self.graph.children.of(scope) {
                if matches!(self.graph.behaviour[child], Behaviour::Subprocess | Behaviour::EventSubprocess) {
                    pending.extend(copies(Some(slot), child));
                }
            }
        }
        Ok(())
    }

    pub fn add(&mut self, transition: Transition) -> Result<(), Exhausted> {
        self.budget.charge(COMPILE_WORK + 8 * (transition.takes.len() + transition.gives.len()))?;
        if let Some(node) = transition.node.filter(|&node| self.model.signals.sent.has(node))
            && transition.phase == super::Phase::Whole
        {
            self.broadcasts.push((self.transitions.len(), node));
        }
        self.transitions.push(transition);
        Ok(())
    }

    pub fn place(&mut self, slot: impl Into<Option<SlotId>>, kind: PlaceKind) -> PlaceId {
        let slot = slot.into();
        *self.named_places.entry((slot, kind)).or_insert_with(|| {
            self.places.push(Place { kind, slot });
            self.places.len() - 1
        })
    }

    pub fn urgent_place(
        &mut self,
        slot: impl Into<Option<SlotId>>,
        node: NodeId,
        urgency: Urgency,
    ) -> PlaceId {
        self.place(slot, PlaceKind::Urgent(node, urgency))
    }

    pub fn edge_place(&self, slot: SlotId, edge: EdgeId) -> PlaceId {
        let edges = self.graph.edges_in.of(self.slots[slot].scope);
        self.first_edge_place[slot] + edges.partition_point(|&other| other < edge)
    }

    /// The slots for the instances of `scope` in `parent`.
    pub fn instances(&self, parent: Option<SlotId>, scope: NodeId) -> SmallVec<[SlotId; 3]> {
        self.instances.get(&(parent, scope)).cloned().unwrap_or_default()
    }

    /// The slot around `slot`, or itself, that holds an instance of `scope`.
    pub fn enclosing(&self, slot: SlotId, scope: NodeId) -> SlotId {
        let mut outwards = std::iter::successors(Some(slot), |&inner| self.slots[inner].parent);
        outwards.find(|&outer| self.slots[outer].scope == scope).unwrap_or(slot)
    }
}
