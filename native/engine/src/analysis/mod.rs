//! From a diagram to verdicts and faults.

mod blame;
mod compensation;
mod dead;
mod doubling;
mod fault;
mod hints;
mod links;
mod runs;
mod same_answers;
mod stalls;
mod witness;

use std::collections::BTreeSet;

use bitvec::prelude::*;

pub use fault::{Cause, Fault};
pub use links::intended_catch;
pub use same_answers::decide;

use crate::budget::{Budget, Stats};
use crate::diagram::{Element, NodeId};
use crate::model::{Model, Question};
use crate::property::{Obstacle, Property, Status};
use crate::reduce::Reductions;
use crate::sorting::Sorting;

#[derive(Clone, Default)]
pub struct Analysis {
    /// For all four properties, in their order, whatever the options ask for or silence.
    pub faults: Vec<Fault>,
    /// The elements that violate each property, in document order.
    pub elements: [Vec<Element>; 4],
    /// The processes in which a property is not decided.
    pub undecided: Vec<(Property, NodeId, Obstacle)>,
    /// The questions without whose one answer there would be more faults.
    pub assumed: Vec<Question>,
    pub bounds_reached: BTreeSet<Element>,
    /// The nodes that run in some execution.
    pub ran: BitVec,
    pub stats: Stats,
    /// The reductions that made a difference.
    pub used: Reductions,
}

impl Analysis {
    pub fn status(&self, property: Property) -> Status {
        if !self.elements(property).is_empty() {
            Status::Violated
        } else if self.undecided.iter().any(|&(open, ..)| open == property) {
            Status::Unknown
        } else {
            Status::Holds
        }
    }

    /// In document order.
    pub fn elements(&self, property: Property) -> &[Element] {
        &self.elements[property as usize]
    }
}

pub fn analyse_model(model: &Model, allowed: Reductions, budget: &mut Budget) -> Analysis {
    let mut analysis = Analysis::default();
    let groups = runs::search_groups(model, allowed, budget, &mut analysis);
    let dead = dead::find(model, &groups, budget, &mut analysis);
    let mut tracer = witness::Tracer::new(model);
    let (doubled_flows, mut faults) = doubling::on_flows(model, &groups, &mut tracer);
    let stalled = stalls::find(model, &groups, &mut tracer, &dead);
    let ended_twice = doubling::at_ends(model, &groups, &mut tracer);

    let elements_of = |faults: &[Fault]| faults.iter().map(|fault| fault.element).collect();
    analysis.elements = [doubled_flows, elements_of(&stalled), elements_of(&ended_twice), dead.activities()];
    faults.extend(stalled.into_iter().chain(ended_twice).chain(dead.faults()));
    analysis.faults = faults;
    for group in groups.iter().filter(|group| !group.is_complete) {
        for property in [Property::Safeness, Property::OptionToComplete, Property::ProperCompletion] {
            analysis.undecided.extend(
                group.roots.iter().map(|&root| (property, model.diagram.process_of(root), Obstacle::Budget)),
            );
        }
    }
    analysis.undecided.order_by_key(|&(property, process, _)| (property, process));
    analysis.undecided.dedup_by_key(|&mut (property, process, _)| (property, process));
    analysis
}
