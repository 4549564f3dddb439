//! Pairs a link that leads nowhere with the catch event that it was meant for. No verdict depends on this.

use crate::diagram::{NodeId, NodeKind};
use crate::model::{Behaviour, Model};

/// The share of its letters that a mistyped name still has right.
const LEAST_LIKENESS: f64 = 0.5;

/// Comparing two names takes the product of their lengths, and each broken link is compared with each catch.
const MOST_LETTERS: usize = 64;
const MOST_CATCHES: usize = 32;

/// Among the catch events of its scope that nothing leads to, the one whose name nearly matches. Where one
/// name is thrown in vain and one is never thrown, they belong together however they differ.
pub fn intended_catch(model: &Model, throw: NodeId) -> Option<NodeId> {
    let siblings = || model.children.of(model.scope_of(throw)).iter().copied();
    let is_orphan = |&node: &NodeId| {
        model.kind(node) == NodeKind::CatchEvent
            && model.link_name(node).is_some()
            && !model.incoming.has(node)
    };
    let orphans: Vec<_> = siblings().filter(is_orphan).take(MOST_CATCHES).collect();
    let mut broken = siblings().filter(|&node| model.behaviour[node] == Behaviour::BrokenLink);
    if orphans.len() == 1 && broken.all(|other| model.link_name(other) == model.link_name(throw)) {
        return Some(orphans[0]);
    }
    let letters = |node| -> String {
        model
            .link_name(node)
            .unwrap_or_default()
            .chars()
            .take(MOST_LETTERS)
            .flat_map(char::to_lowercase)
            .collect()
    };
    let own = letters(throw);
    let rated = orphans
        .into_iter()
        .map(|catch| (strsim::normalized_damerau_levenshtein(&own, &letters(catch)), catch));
    let best = rated.rev().max_by(|(a, _), (b, _)| a.total_cmp(b));
    best.filter(|&(likeness, _)| likeness >= LEAST_LIKENESS).map(|(_, catch)| catch)
}
