//! A message flow joins two nodes of one process, often across lanes, and so passes no token.

use super::*;
use crate::fixes::scene::can_be;

pub const KIND: Kind =
    Kind { name: "make-sequence-flow", impact: Impact::Restores, unless: &["make-sequence-flow"], propose };

fn propose(scene: &Scene, fault: &Fault) -> Vec<Candidate> {
    let Cause::Unconnected { origin } = fault.cause else { return Vec::new() };
    let convert = |&flow| {
        let old = Element::MessageFlow(flow);
        let [source, target] = scene.ends(old)?;
        let (from, to) = (&scene.diagram.nodes[source], &scene.diagram.nodes[target]);
        let fits = from.parent == to.parent && can_be(from.kind, End::Source) && can_be(to.kind, End::Target);
        let title = || {
            format!("Make the arrow from {} to {} a sequence flow", scene.label(source), scene.label(target))
        };
        fits.then(|| {
            Change::Connect { flow_type: FlowType::Sequence, source, target, replaces: Some(old) }
                .titled(title())
        })
    };
    scene.messages_at(origin, End::Target).iter().filter_map(convert).collect()
}
