//! The runs in which an engine leaves a token waiting for a signal.

use super::paths::ways_on;
use super::{Phase, Plan, Record, Schedule, Search, State, Token};
use crate::analysis::{Analysis, Cause, Fault, decide};
use crate::budget::Budget;
use crate::diagram::{Element, NodeId, NodeKind};
use crate::graphs::reachable;
use crate::model::Model;
use crate::platform::{BranchOrder, Platform};
use crate::property::{Obstacle, Property};
use crate::reduce::Reductions;
use crate::variables::Variables;

pub struct EndlessWait {
    pub token: Token,
    /// In which nothing more happens.
    pub state: State,
    pub record: Record,
}

/// The nodes whose signal lets go a token that rests in `node`.
pub fn signal_throwers(model: &Model, node: NodeId) -> Vec<NodeId> {
    let events = match model.kind(node) {
        NodeKind::CatchEvent => vec![node],
        NodeKind::EventBasedGateway => ways_on(model, node).map(|arc| arc.target).collect(),
        _ => return Vec::new(),
    };
    let signals = events.into_iter().flat_map(|event| model.signals.received.of(event));
    signals.flat_map(|&signal| model.signals.senders.of(signal)).copied().collect()
}

/// One for each of the `waiters` in which a token can stay for good, in a state that `counts`.
pub fn endless_waits(
    variables: &Variables,
    mut waiters: Vec<NodeId>,
    counts: impl Fn(&Plan, &State, &Token) -> bool,
    reduce: bool,
    budget: &mut Budget,
) -> Result<Vec<EndlessWait>, Obstacle> {
    let plan = Plan::new(variables.model, budget)?.remember(variables, budget)?;
    let (schedule, mut found) = (Schedule::new(&plan, &[], reduce, budget)?, Vec::new());
    for processes in plan.groups() {
        let mut search = Search::new(&plan, &schedule, &processes);
        while waiters.iter().any(|&node| processes.contains(&plan.model.root[node]))
            && search.advance(budget)?
        {
            let Some(state) = search.at_end(budget)? else { continue };
            for &token in state.resting.iter().filter(|token| token.phase == Phase::Waiting) {
                if waiters.contains(&token.node()) && counts(&plan, state, &token) {
                    waiters.retain(|&node| node != token.node());
                    found.push(EndlessWait { token, state: state.clone(), record: search.record() });
                }
            }
        }
    }
    Ok(found)
}

/// The verdicts of the standard, less the missed signals for which the engine has no run.
pub fn decide_on_engine(variables: &Variables, allowed: Reductions, budget: &mut Budget) -> Analysis {
    let (model, mut analysis) = (variables.model, decide(variables, allowed, budget));
    let missed = analysis.faults.iter().filter_map(|fault| match (&fault.cause, fault.element) {
        (Cause::MissedSignal { .. }, Element::Node(node)) => Some(node),
        _ => None,
    });
    let suspects: Vec<_> = missed.filter(|&node| is_order_known(model, node)).collect();
    if suspects.is_empty()
        || !analysis.undecided.is_empty()
        || has_stall_in_the_way(model, &analysis, &suspects)
    {
        return analysis;
    }
    let reduce = allowed == Reductions::ALL;
    if let Ok(waits) = endless_waits(variables, suspects.clone(), |_, _, _| true, reduce, budget) {
        let is_cleared =
            |node| suspects.contains(&node) && waits.iter().all(|wait| wait.token.node() != node);
        let stays = |element| !matches!(element, Element::Node(node) if is_cleared(node));
        analysis.elements[Property::OptionToComplete as usize].retain(|&element| stays(element));
        analysis
            .faults
            .retain(|fault| fault.cause.property() != Property::OptionToComplete || stays(fault.element));
    }
    analysis
}

/// Another stall may keep the engine from the state that shows the wait. A blocked join further on does not.
fn has_stall_in_the_way(model: &Model, analysis: &Analysis, waiters: &[NodeId]) -> bool {
    let throwers = waiters.iter().flat_map(|&waiter| signal_throwers(model, waiter));
    let before = model.leading_to(throwers.chain(waiters.iter().copied()));
    let is_in_the_way = |fault: &Fault| match (&fault.cause, fault.element) {
        (Cause::MissedSignal { .. }, Element::Node(node)) => !waiters.contains(&node),
        (Cause::BlockedJoin { .. }, Element::Node(join)) => {
            model.diagram.ancestry(join).any(|outer| before[outer] && outer != model.root[join])
        }
        (cause, _) => cause.property() == Property::OptionToComplete,
    };
    analysis.faults.iter().any(is_in_the_way)
}

/// The engine's runs show every order in which the token can come to `waiter` and its signals be thrown.
fn is_order_known(model: &Model, waiter: NodeId) -> bool {
    let (diagram, throwers) = (model.diagram, signal_throwers(model, waiter));
    let is_run_as_drawn = |node: NodeId| {
        model.platform_at(node) != Platform::None
            && model.kind(model.root[node]) == NodeKind::Process
            && diagram.ancestry(node).all(|outer| diagram.nodes[outer].settings().multi_instance.is_none())
    };
    let in_same_transaction = reachable(diagram.nodes.len(), throwers.iter().copied(), |node, visit| {
        if !model.waits_in(node) {
            model.for_each_predecessor(node, &mut *visit);
            let is_left = model.kind(node).is_subprocess();
            model.children.of(node).iter().copied().filter(|_| is_left).for_each(visit);
        }
    });
    let engine = model.platform.engine();
    // A called process may not wait after all.
    let is_open = |node: NodeId| {
        ((model.kind(node) == NodeKind::CallActivity || model.names_no_code(node)) && !model.has_job(node))
            || (model.adds_token(node)
                && (engine.branch_order == BranchOrder::Unknown || engine.also_run_as.is_some()))
    };
    throwers.iter().copied().chain([waiter]).all(is_run_as_drawn)
        && !in_same_transaction.0.into_iter().any(is_open)
}
