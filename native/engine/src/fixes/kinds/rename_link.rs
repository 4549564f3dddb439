//! A link throw event and its catch event differ in name.

use std::cmp::Reverse;

use super::*;
use crate::sorting::Sorting;
use crate::analysis::intended_catch;
use crate::rules::words::{LONG, quoted};
use crate::model::Model;
use crate::options::Options;

pub const KIND: Kind = Kind { name: "rename-link", impact: Impact::Restores, unless: &[], propose };

fn propose(context: &Context, fault: &Fault) -> Vec<Candidate> {
    let Some(throw) = fault.node().filter(|_| fault.cause == Cause::BrokenLink) else { return Vec::new() };
    let model = Model::with_options(context.diagram, &Options::default());
    let Some(catch) = intended_catch(&model, throw).or_else(|| shared_catch(context, throw)) else { return Vec::new() };
    // Other throws rely on the name of a catch that they reach.
    let mut renamings = vec![[catch, throw], [throw, catch]];
    renamings.retain(|&[event, _]| event == throw || !context.runs(catch));
    renamings.order_by_key(|&[_, like]| Reverse(trust_in_spelling(context, like)));
    let rename = |[event, like]: [NodeId; 2]| {
        let [from, to] = [event, like].map(|link| context.link_name(link).and_then(|name| quoted(name, LONG)));
        let role = if event == throw { "throw" } else { "catch" };
        Some(Change::RenameLink { event, like }.titled(format!("Rename the link {role} event {} to {}", from?, to?)))
    };
    renamings.into_iter().filter_map(rename).collect()
}

/// A catch that other throws reach, and whose name is one letter from that of this one.
fn shared_catch(context: &Context, throw: NodeId) -> Option<NodeId> {
    let name = context.link_name(throw).filter(|name| name.len() <= LONG)?.to_lowercase();
    let is_near = |other: &str| other.len() <= LONG && strsim::damerau_levenshtein(&name, &other.to_lowercase()) <= 1;
    context.nodes().find(|&catch| {
        context.kind(catch) == NodeKind::CatchEvent && context.share_scope(catch, throw) && context.link_name(catch).is_some_and(is_near)
    })
}

/// A spelling that other labels share is the right one. Failing that, a letter is more often lost than added.
fn trust_in_spelling(context: &Context, link: NodeId) -> (usize, usize) {
    let name = context.link_name(link).unwrap_or_default().to_lowercase();
    let shares = |label: &&str| {
        let label = label.trim().to_lowercase();
        label == name || label.split(|c: char| !c.is_alphanumeric()).any(|word| word == name)
    };
    // A link's label counts besides its name, where the two differ.
    let labels = context.nodes().flat_map(|node| {
        let label = context.name(Element::Node(node));
        context.link_name(node).filter(|&own| own != label.trim()).into_iter().chain([label])
    });
    let mut letters: Vec<_> = name.chars().collect();
    letters.dedup();
    (labels.filter(shares).count(), letters.len())
}
