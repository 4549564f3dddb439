//! Decides whether a changed diagram is better than the one that it was made from.

use super::context::Context;
use super::draft::Draft;
use crate::analysis::{Analysis, Fault};
use crate::diagram::Element;
use crate::property::Property;
use crate::sorting::Sorting;

/// Both lists are sorted.
pub struct Violations {
    findings: Vec<(Property, Element)>,
    /// Also those elements that only inherit the blame.
    all: Vec<(Property, Element)>,
}

fn key(fault: &Fault) -> (Property, Element) {
    (fault.cause.property(), fault.element)
}

impl Violations {
    pub fn of(analysis: &Analysis) -> Self {
        let mut violations = Vec::new();
        for property in Property::ALL {
            violations.extend(analysis.elements(property).iter().map(|&element| (property, element)));
        }
        for fault in &analysis.faults {
            let elements = fault.related.iter().chain([&fault.element]);
            violations.extend(elements.map(|&element| (fault.cause.property(), element)));
        }
        violations.order();
        violations.dedup();
        let mut findings: Vec<_> = analysis.faults.iter().map(key).collect();
        findings.order();
        Self { findings, all: violations }
    }

    fn is_finding(&self, fault: &Fault) -> bool {
        self.findings.binary_search(&key(fault)).is_ok()
    }

    /// A fault that has only turned into the consequence of another is still there.
    pub fn include(&self, fault: &Fault) -> bool {
        self.all.binary_search(&key(fault)).is_ok()
    }
}

/// Judges all four properties, whichever were asked for: a fix must not trade one fault for another.
pub fn is_improvement(
    context: &Context,
    before: &Violations,
    draft: &Draft,
    analysis: &Analysis,
    after: &Violations,
) -> bool {
    let reached = |node| (context.runs(node), analysis.ran[node]);
    let cuts_off = context.nodes().any(|node| reached(node) == (true, false));
    let opens_up = context.nodes().any(|node| reached(node) == (false, true));
    // Each fix reaches more nodes, or as many with fewer violations. So a series of fixes comes to an end.
    !cuts_off
        && (opens_up || after.all.len() < before.all.len())
        && analysis
            .faults
            .iter()
            .all(|fault| before.is_finding(fault) || was_hidden(context, before, draft, fault))
}

/// A fault was hidden if the fix has no part in its cause, and its element either never ran or was only
/// listed as a consequence of another fault.
fn was_hidden(context: &Context, before: &Violations, draft: &Draft, fault: &Fault) -> bool {
    let never_ran = |node| context.nodes().contains(&node) && !context.runs(node);
    let was_out_of_reach = match fault.element {
        Element::Node(node) => never_ran(node),
        // A flow that was ignored carried no token either.
        Element::Flow(flow) => context.diagram.flows.get(flow).is_some_and(|old| {
            old.source.is_some_and(never_ran) || context.ill_formed.binary_search(&flow).is_ok()
        }),
        Element::MessageFlow(_) => false,
    };
    (was_out_of_reach || before.include(fault)) && fault.causes().all(|node| !draft.altered.contains(&node))
}
