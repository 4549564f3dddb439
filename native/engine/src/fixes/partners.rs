//! How likely two nodes are to belong together.

use super::context::Context;
use crate::diagram::{Element, NodeId};

/// What a word that two labels share is worth, in pixels of distance.
const SHARED_WORD: f64 = 250.0;
/// Where there is no drawing, neighbours in the file are taken to be this far apart.
const FILE_STEP: f64 = 50.0;
const MOST_PARTNERS: usize = 3;

/// The starts of the longer words of a label, so that "order" meets "Ordered".
pub fn stems(label: &str) -> Vec<String> {
    let words = label.split(|c: char| !c.is_alphanumeric()).filter(|word| word.chars().count() > 3);
    words.take(12).map(|word| word.chars().take(5).flat_map(char::to_lowercase).collect()).collect()
}

impl Context<'_> {
    pub fn shared_words(&self, stems_of_other: &[String], node: NodeId) -> usize {
        if stems_of_other.is_empty() {
            return 0;
        }
        stems(self.name(Element::Node(node))).iter().filter(|stem| stems_of_other.contains(stem)).count()
    }

    /// The few likeliest of the `partners` for `node`. Each comes with a handicap, in pixels.
    pub fn likeliest(&self, node: NodeId, partners: impl Iterator<Item = (NodeId, f64)>) -> Vec<NodeId> {
        let (own, place) = (stems(self.name(Element::Node(node))), self.place(node));
        let score = |(partner, handicap): (NodeId, f64)| {
            let distance = match place.zip(self.place(partner)) {
                Some(((plane, a), (other, b))) if plane == other => a.centre().distance(b.centre()),
                Some(_) => return None,
                None => node.abs_diff(partner) as f64 * FILE_STEP,
            };
            Some((distance + handicap - SHARED_WORD * self.shared_words(&own, partner) as f64, partner))
        };
        let mut scored: Vec<_> = partners.filter_map(score).collect();
        scored.sort_by(|a, b| a.0.total_cmp(&b.0));
        scored.into_iter().take(MOST_PARTNERS).map(|(_, partner)| partner).collect()
    }
}
