//! The sets of flows that a node can take.

use smallvec::SmallVec;

use crate::diagram::NodeId;
use crate::model::{ArcId, Model, Role};

pub type Arcs = SmallVec<[ArcId; 4]>;

pub struct Splits<'m> {
    model: &'m Model<'m>,
}

impl<'m> Splits<'m> {
    pub fn new(model: &'m Model<'m>) -> Self {
        Self { model }
    }

    fn with_role(&self, node: NodeId, role: Role) -> Arcs {
        self.model
            .outgoing
            .of(node)
            .iter()
            .copied()
            .filter(|&arc| self.model.arcs[arc].role == role)
            .collect()
    }

    /// The node has no choice.
    pub fn is_fixed(&self, node: NodeId) -> bool {
        let is_fixed = |&arc: &ArcId| matches!(self.model.arcs[arc].role, Role::Always | Role::Never);
        self.model.outgoing.of(node).iter().all(is_fixed)
    }

    pub fn always(&self, node: NodeId) -> Arcs {
        self.with_role(node, Role::Always)
    }

    /// Small sets come first. With `are_alike`, one optional arc may stand for several.
    pub fn choices(&self, node: NodeId, are_alike: bool) -> Box<dyn Iterator<Item = Arcs>> {
        let one_of = self.with_role(node, Role::OneOf);
        if !one_of.is_empty() {
            return Box::new(one_of.into_iter().map(|arc| Arcs::from_slice(&[arc])));
        }
        let [always, optional, otherwise] =
            [Role::Always, Role::Optional, Role::Otherwise].map(|role| self.with_role(node, role));
        let most = if are_alike { 1 } else { optional.len() };
        let sets = subsets(optional.len()).take_while(move |set| set.len() <= most).map(move |set| {
            let mut arcs: Arcs = set.iter().map(|&index| optional[index]).collect();
            if arcs.is_empty() {
                arcs.extend_from_slice(&otherwise);
            }
            arcs.extend_from_slice(&always);
            arcs.sort_unstable();
            arcs
        });
        Box::new(sets.filter(|arcs| !arcs.is_empty()))
    }
}

/// All subsets of `0..count`, by size.
fn subsets(count: usize) -> impl Iterator<Item = SmallVec<[usize; 4]>> {
    std::iter::successors(Some(SmallVec::new()), move |set: &SmallVec<[usize; 4]>| {
        let size = set.len();
        let Some(raised) = (0..size).rfind(|&place| set[place] + size - place < count) else {
            return (size < count).then(|| (0..=size).collect());
        };
        Some(set[..raised].iter().copied().chain((set[raised] + 1..).take(size - raised)).collect())
    })
}
