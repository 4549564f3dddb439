//! Makes the trace of a fault.

use super::runs::Run;
use crate::budget::Budget;
use crate::diagram::{Element, NodeKind};
use crate::model::{Behaviour, Model, Role};
use crate::net::Marking;
use crate::search::StateId;
use crate::trace::{Finale, Purpose, Renderer, Step, shorten};

/// Thousands of faults with thousands of steps each would outgrow the file many times. Faults beyond this
/// allowance, in the unit of `maxStates`, are reported without a trace.
const ALLOWANCE: u64 = 500_000;

pub struct Tracer<'t> {
    model: &'t Model<'t>,
    budget: Budget,
}

impl<'t> Tracer<'t> {
    pub fn new(model: &'t Model<'t>) -> Self {
        Self { model, budget: Budget::new(ALLOWANCE) }
    }

    /// The tokens of a state of the search.
    pub fn state_of(&mut self, run: &Run, state: StateId) -> Option<Marking> {
        self.budget.charge(0).ok()?;
        let path = run.outcome.trail.path_to(state);
        self.budget.charge(path.len() * run.net.width() / 4).ok()?;
        path.into_iter().try_fold(Marking::initial(&run.net), |marking, id| marking.after(&run.net, id))
    }

    pub fn trace(
        &mut self,
        run: &Run,
        state: StateId,
        purpose: &Purpose,
        finale: Finale,
    ) -> Option<Vec<Step>> {
        let net = &run.net;
        self.budget.charge(0).ok()?;
        let path = run.outcome.trail.path_to(state);
        let searched = path.len();
        let path = shorten(net, path, purpose);
        let mut steps =
            Renderer::new(self.model, &run.graph, net).render(Marking::initial(net), &path, finale);
        self.drop_idle_starts(&mut steps);
        let work = 12 * searched
            + path.len() * net.width() / 2
            + 100 * steps.len()
            + self.model.diagram.nodes.len() / 16;
        // This trace is done; the next one finds the allowance used up.
        let _ = self.budget.charge(work);
        Some(steps)
    }

    /// Every pool starts at once, but one that does nothing more only distracts.
    fn drop_idle_starts(&self, steps: &mut Vec<Step>) {
        let model = self.model;
        let opening = steps
            .iter()
            .take_while(|step| model.kind(step.node) == NodeKind::StartEvent && step.takes.is_empty());
        let opening =
            opening.take_while(|step| model.behaviour[model.scope_of(step.node)] == Behaviour::Root).count();
        let mut busy: Vec<_> = steps[opening..].iter().map(|step| model.root[step.node]).collect();
        busy.sort_unstable();
        busy.dedup();
        let is_idle = |step: &Step| {
            let goes_nowhere = |&given: &Element| match given {
                Element::Flow(flow) => {
                    model.diagram.flows[flow].target.is_some_and(|t| model.behaviour[t] == Behaviour::Pass)
                }
                _ => false,
            };
            busy.binary_search(&model.root[step.node]).is_err()
                && step.gives.iter().all(goes_nowhere)
                && !model.has_effects(step.node)
                && model.outgoing.of(step.node).iter().all(|&arc| model.arcs[arc].role == Role::Always)
                && model.starts_of(model.root[step.node]).count() == 1
        };
        let mut index = 0;
        steps.retain(|step| {
            index += 1;
            index > opening || !is_idle(step) || busy.is_empty()
        });
    }
}
