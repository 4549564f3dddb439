//! A sequence flow crosses from one pool into another.

use super::*;

pub const KIND: Kind =
    Kind { name: "make-message-flow", impact: Impact::Restores, unless: &["make-message-flow"], propose };

fn propose(scene: &Scene, fault: &Fault) -> Vec<Candidate> {
    let convert = |flow| {
        let old = Element::Flow(flow);
        let [source, target] =
            scene.ends(old).filter(|&[source, target]| scene.can_exchange(source, target))?;
        let fits = (scene.sends(source) || scene.kind(source).is_activity())
            && (scene.receives(target) || scene.kind(target).is_activity());
        let note = if scene.diagram.flows[flow].conditional { " (drops its condition)" } else { "" };
        let title = format!(
            "Make the arrow from {} to {} a message flow{note}",
            scene.label(source),
            scene.label(target)
        );
        fits.then(|| {
            Change::Connect { flow_type: FlowType::Message, source, target, replaces: Some(old) }
                .titled(title)
        })
    };
    scene.ill_formed_near(fault).filter_map(convert).collect()
}
