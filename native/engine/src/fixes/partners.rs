//! How likely two nodes are to belong together.

use super::context::Context;
use super::intent::Evidence;
use crate::diagram::{Element, NodeId};
use crate::edit::FlowType;
use crate::read::Bounds;
use crate::sorting::Sorting;

/// Where there is no drawing, neighbours in the file are taken to be this far apart.
const FILE_STEP: f64 = 50.0;
const CLEAR_LEAD: f64 = 300.0;
const MOST_PAIRS: usize = 3;

/// The starts of the longer words of a label, so that "order" meets "Ordered".
pub fn stems(label: &str) -> Vec<String> {
    let words = label.split(|c: char| !c.is_alphanumeric()).filter(|word| word.chars().count() > 3);
    words.take(12).map(|word| word.chars().take(5).flat_map(char::to_lowercase).collect()).collect()
}

/// The source and target of a flow that may be missing.
pub struct Pair {
    pub ends: [NodeId; 2],
    /// What speaks against it besides its length, in pixels of length.
    pub handicap: f64,
    pub evidence: Evidence,
}

/// A sequence flow tends to keep to its row, and a message flow to its column.
fn length(flow_type: FlowType, from: Bounds, to: Bounds) -> f64 {
    let (a, b) = (from.centre(), to.centre());
    let (across, down) = ((a.x - b.x).abs(), (a.y - b.y).abs());
    match flow_type {
        FlowType::Sequence => (across - (from.width + to.width) / 2.0).abs() + down,
        FlowType::Message => across + down / 4.0,
    }
}

impl Context<'_> {
    pub fn shared_words(&self, stems_of_other: &[String], node: NodeId) -> usize {
        if stems_of_other.is_empty() {
            return 0;
        }
        stems(self.name(Element::Node(node))).iter().filter(|stem| stems_of_other.contains(stem)).count()
    }

    /// The few likeliest pairs, best first. One that is far ahead of the next is no mere guess.
    pub fn likeliest(
        &self,
        flow_type: FlowType,
        pairs: impl Iterator<Item = Pair>,
    ) -> Vec<([NodeId; 2], Evidence)> {
        let score = |pair: Pair| {
            let [source, target] = pair.ends;
            let distance = match self.place(source).zip(self.place(target)) {
                Some(((plane, from), (other, to))) if plane == other => length(flow_type, from, to),
                Some(_) => return None,
                None => source.abs_diff(target) as f64 * FILE_STEP,
            };
            Some((distance + pair.handicap, pair))
        };
        let mut scored: Vec<_> = pairs.filter_map(score).collect();
        scored.order_by(|a, b| a.0.total_cmp(&b.0));
        let rate = |(place, (score, pair)): (usize, &(f64, Pair))| {
            let is_ahead = scored.get(place + 1).is_some_and(|next| next.0 - score > CLEAR_LEAD);
            (pair.ends, if is_ahead { pair.evidence.min(Evidence::Neutral) } else { pair.evidence })
        };
        scored.iter().enumerate().take(MOST_PAIRS).map(rate).collect()
    }
}
