//! A sequence flow crosses from one pool into another.

use super::*;

pub const KIND: Kind =
    Kind { name: "make-message-flow", impact: Impact::Restores, unless: &["make-message-flow"], propose };

fn propose(context: &Context, fault: &Fault) -> Vec<Candidate> {
    let convert = |flow| {
        let old = Element::Flow(flow);
        let [source, target] =
            context.ends(old).filter(|&[source, target]| context.can_exchange(source, target))?;
        let fits = (context.sends(source) || context.kind(source).is_activity())
            && (context.receives(target) || context.kind(target).is_activity());
        let note = if context.diagram.flows[flow].conditional { " (drops its condition)" } else { "" };
        let title = format!(
            "Make the arrow from {} to {} a message flow{note}",
            context.label(source),
            context.label(target)
        );
        fits.then(|| {
            Change::Connect { flow_type: FlowType::Message, source, target, replaces: Some(old) }
                .titled(title)
        })
    };
    context.ill_formed_near(fault).filter_map(convert).collect()
}
