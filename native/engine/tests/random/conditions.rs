//! Makes a diagram an executable one of Camunda 7, with conditions that depend on each other.

use soundness_engine::internals::{Diagram, NodeKind, Script};

const CONDITIONS: [&str; 12] =
    ["a", "!a", "a", "b", "a && b", "!a || b", "n > 1", "n > 2", "n <= 1", "n == 2", "true", "false"];

pub fn add(diagram: &mut Diagram, seed: u64) {
    let mut rng = fastrand::Rng::with_seed(seed);
    diagram.vendor.uses_camunda = true;
    diagram.nodes.iter_mut().for_each(|node| node.executable = node.kind == NodeKind::Process);
    for flow in &mut diagram.flows {
        let is_inclusive =
            flow.source.is_some_and(|source| diagram.nodes[source].kind == NodeKind::InclusiveGateway);
        flow.conditional |= rng.u8(..8) < if is_inclusive { 7 } else { 3 };
        let text = format!("${{{}}}", CONDITIONS[rng.usize(..CONDITIONS.len())]).into();
        flow.condition = flow.conditional.then(|| Box::new(Script { text, ..Script::default() }));
    }
}
