//! `no-runaway-loops`: a loop that never waits and in which nothing changes what its exits ask, and a process
//! that calls itself on every path.

use bitvec::prelude::*;
use rustc_hash::FxHashMap;

use super::words::{in_a_list, quoted_exactly, term_name};
use super::{Problem, Rule, Subject};
use crate::analysis::Cause;
use crate::conditions::{Condition, Effects, Formula, Logic, Solver, Term, TooManyCases};
use crate::diagram::{Element, NodeId};
use crate::execution::AtOnce;
use crate::model::{ArcId, Behaviour, Model, Role, Split};
use crate::platform::Platform;
use crate::project::{Caller, Index};
use crate::property::Obstacle;
use crate::sorting::Sorting;

pub static RULE: Rule = Rule {
    name: "no-runaway-loops",
    summary: "Every loop and every recursion can end.",
    why: "A loop that neither waits nor changes what its exit asks for never ends, and nor does a \
        process that always calls itself.",
    remedy: "Write the variable that the exit asks for, let the loop wait, or add a path that skips the \
        call.",
    project_kinds: &[ENDLESS_RECURSION, REPEATING_CALL],
    in_file: Some(find_loops),
    in_project: Some(find_in_calls),
    ..Rule::HAZARD
};

const ENDLESS_RECURSION: &str = "endless-recursion";
const REPEATING_CALL: &str = "repeating-call";

/// Each round looks at what is left of the loops once the steps that write are taken out.
const MOST_ROUNDS: usize = 8;
const MOST_TERMS: usize = 3;

fn find_in_calls(index: &Index) -> Vec<Problem> {
    let mut found = find_recursions(index);
    found.extend(index.calls.iter().filter_map(|caller| repeating_call(index, caller)));
    found
}

fn repeating_call(index: &Index, caller: &Caller) -> Option<Problem> {
    let (call, owner) = (caller.call, index.owner_of(caller));
    let &[target] = index.processes_by_id.of(caller.target?) else { return None };
    let target = &index.processes[target];
    (owner.platform != Platform::None && !call.unreached && !call.is_pinned).then_some(())?;
    let (event, end) = call.retries.iter().find_map(|event| {
        Some((event, target.process.first_throws.iter().find(|end| event.catches(end))?))
    })?;
    let message = format!(
        "Can loop forever: {} can throw at once, and the event that catches it leads back to this call. That loop never waits, and changes nothing",
        quoted_exactly(&target.process.id)
    );
    let mut problem = Problem::new(&RULE, REPEATING_CALL, call.site.clone(), message).within(owner);
    problem.point_to(index, owner.file, &event.id);
    problem.point_to(index, target.file, &end.id);
    Some(problem)
}

fn find_recursions(index: &Index) -> Vec<Problem> {
    let endless = index.endless_calls();
    let next_call: FxHashMap<_, _> =
        endless.iter().rev().map(|&caller| (index.owner_of(caller).id, caller)).collect();
    let problem = |caller: &Caller| {
        let owner = index.owner_of(caller);
        let message = format!("Never ends: {} calls itself on every path", quoted_exactly(&owner.process.id));
        let mut problem =
            Problem::new(&RULE, ENDLESS_RECURSION, caller.call.site.clone(), message).within(owner);
        if let Some(next) = caller.target.filter(|&id| id != owner.id).and_then(|id| next_call.get(&id)) {
            problem.message +=
                &format!(", here by way of {}", quoted_exactly(&index.owner_of(next).process.id));
            problem.point_to(index, index.owner_of(next).file, &next.call.site.id);
        }
        problem
    };
    endless.into_iter().map(problem).collect()
}

fn find_loops(subject: &Subject) -> Vec<Problem> {
    let (model, mut found) = (subject.model, Vec::new());
    if model.platform == Platform::None {
        return found;
    }
    let (steps, mut remaining) = (AtOnce::new(model), bitvec![1; model.diagram.nodes.len()]);
    // Scripts are only read where all else about a loop fits.
    let on_loops = steps.loops(&remaining).concat().into_iter();
    let effects: FxHashMap<_, _> =
        on_loops.filter_map(|node| Some((node, effects_of(subject, &steps, node)?))).collect();
    remaining.iter_mut().enumerate().for_each(|(node, mut is_in)| *is_in = effects.contains_key(&node));
    let loops = |remaining: &BitSlice| {
        steps.loops(remaining).into_iter().map(|nodes| Loop::new(model, &steps, nodes))
    };
    for _ in 0..MOST_ROUNDS {
        if remaining.not_any() {
            return found;
        }
        for round in loops(&remaining) {
            let asked = round.asked();
            let writes =
                |node: &NodeId| effects[node].iter().any(|e| asked.iter().any(|term| e.show_write_to(term)));
            let writers: Vec<_> = round.nodes.iter().copied().filter(writes).collect();
            if writers.is_empty() && subject.may_execute(round.site()) {
                match round.can_stay_forever() {
                    Ok(can) => found.extend(can.then(|| hazard(subject, &round)).flatten()),
                    Err(TooManyCases) => found.push(undecided(subject, &round)),
                }
            }
            let done = if writers.is_empty() { &round.nodes } else { &writers };
            done.iter().for_each(|&node| remaining.set(node, false));
        }
    }
    found.extend(loops(&remaining).map(|round| undecided(subject, &round)));
    found
}

fn undecided(subject: &Subject, round: &Loop) -> Problem {
    subject.undecided(&RULE, Element::Node(round.site()), "whether this loop can end", Obstacle::Conditions)
}

/// What the node writes, with all inside it if the token passes through. `None` if some of that is hidden.
fn effects_of<'s>(subject: &'s Subject, steps: &AtOnce, node: NodeId) -> Option<Vec<&'s Effects>> {
    let (mut effects, mut pending) = (Vec::new(), vec![node]);
    while let Some(node) = pending.pop() {
        let asks_code = subject.model.event_condition(node).is_some_and(|condition| condition.calls_code());
        // A worker gets no turn before the event that leaves its task.
        let settings = subject.model.diagram.nodes[node].settings();
        let runs_nothing = settings.external && settings.listeners.is_empty() && settings.mappings.is_empty();
        (!asks_code && (runs_nothing || !subject.variables.hides_writes(node))).then_some(())?;
        effects.push(subject.variables.effects(node));
        pending.extend(subject.model.children.of(node).iter().filter(|_| steps.passes[node]));
    }
    Some(effects)
}

struct Loop<'m> {
    model: &'m Model<'m>,
    /// Ascending.
    nodes: Vec<NodeId>,
    /// Those that the token leaves by their flows.
    passed: Vec<NodeId>,
    exits: Vec<&'m Split>,
    /// Those of its conditional events.
    triggers: Vec<(NodeId, Condition)>,
}

impl<'m> Loop<'m> {
    fn new(model: &'m Model, steps: &AtOnce, nodes: Vec<NodeId>) -> Self {
        let triggers = nodes.iter().filter_map(|&node| Some((node, model.event_condition(node)?))).collect();
        let mut round = Self { model, nodes, passed: Vec::new(), exits: Vec::new(), triggers };
        let is_passed = |&node: &NodeId| {
            steps.passes[node] && model.outgoing.of(node).iter().any(|&arc| round.stays(arc))
        };
        round.passed = round.nodes.iter().copied().filter(is_passed).collect();
        let can_leave =
            |&&node: &&NodeId| model.outgoing.of(node).len() == 1 || round.ways_out(node).next().is_some();
        round.exits =
            round.passed.iter().filter(can_leave).filter_map(|&node| model.split_at(node)).collect();
        round
    }

    fn has(&self, node: NodeId) -> bool {
        self.nodes.binary_search(&node).is_ok()
    }

    fn stays(&self, arc: ArcId) -> bool {
        self.has(self.model.arcs[arc].target)
    }

    fn ways_out(&self, node: NodeId) -> impl Iterator<Item = ArcId> {
        self.model.outgoing.of(node).iter().copied().filter(|&arc| !self.stays(arc))
    }

    /// The event by which the loop closes, if no flow does.
    fn event(&self) -> Option<NodeId> {
        let is_triggered =
            |&node: &NodeId| !self.model.incoming.has(node) && !self.model.definitions(node).is_empty();
        self.nodes.iter().copied().find(is_triggered)
    }

    fn site(&self) -> NodeId {
        let asker =
            self.exits.first().map(|exit| exit.node).or(self.triggers.first().map(|trigger| trigger.0));
        asker.or(self.event()).unwrap_or(self.nodes[0])
    }

    fn conditions(&self) -> impl Iterator<Item = &Condition> + Clone {
        let triggers = self.triggers.iter().map(|trigger| &trigger.1);
        self.exits.iter().flat_map(|split| split.conditions()).chain(triggers)
    }

    fn asked(&self) -> Vec<&Term> {
        let mut terms: Vec<_> = self.conditions().flat_map(Condition::terms).collect();
        terms.order();
        terms.dedup();
        terms
    }

    /// Some values keep a token in the loop at every exit, and no join on it waits for another token.
    fn can_stay_forever(&self) -> Result<bool, TooManyCases> {
        let model = self.model;
        let nodes_like =
            |behaviour| self.nodes.iter().copied().filter(move |&node| model.behaviour[node] == behaviour);
        let merges: Vec<_> = nodes_like(Behaviour::InclusiveJoin).collect();
        let before_merge = (!merges.is_empty()).then(|| model.leading_to(merges));
        let is_awaited =
            |&arc: &ArcId| before_merge.as_ref().is_some_and(|nodes| nodes[model.arcs[arc].target]);
        let is_open_choice = |&node: &NodeId| {
            model.split_at(node).is_none()
                && self.ways_out(node).any(|arc| model.arcs[arc].role != Role::Always || is_awaited(&arc))
        };
        let mut inputs = nodes_like(Behaviour::ParallelJoin).flat_map(|join| model.incoming.of(join));
        if self.passed.iter().any(is_open_choice) || inputs.any(|&arc| !self.has(model.arcs[arc].source)) {
            return Ok(false);
        }
        let logic = Logic::new(self.conditions())?;
        let mut demands: Vec<_> = self.triggers.iter().map(|trigger| logic.formula(&trigger.1)).collect();
        for split in &self.exits {
            let (formulas, arcs) = (split.formulas(&logic), model.outgoing.of(split.node).iter().copied());
            let taking = |arc| split.taking(arc, &formulas);
            demands.push(Formula::Any(arcs.filter(|&arc| self.stays(arc)).map(taking).collect()));
            let ways_out = self.ways_out(split.node).filter(|arc| split.is_exclusive || is_awaited(arc));
            demands.extend(ways_out.map(|arc| taking(arc).negated()));
        }
        let all = Formula::All(demands);
        Solver::new([&all]).is_possible(&logic.domains(), &[&all])
    }
}

fn hazard(subject: &Subject, round: &Loop) -> Option<Problem> {
    let is_on_loop = |element| matches!(element, Element::Node(node) if round.has(node));
    // That violates the option to complete, and has its finding.
    if subject
        .analysis
        .faults
        .iter()
        .any(|fault| fault.cause == Cause::EndlessLoop && is_on_loop(fault.element))
    {
        return None;
    }
    let (site, asked) = (round.site(), round.asked());
    let unchanged = match &asked[..] {
        [] if round.exits.is_empty() => "it has no exit".to_owned(),
        [] => "its exit condition is a constant".to_owned(),
        terms if terms.len() > MOST_TERMS || terms.iter().any(|term| !term.is_variable) => {
            "nothing in it changes what its exit condition reads".to_owned()
        }
        terms => format!(
            "nothing in it changes {}",
            in_a_list(&terms.iter().map(|term| term_name(term)).collect::<Vec<_>>(), "or")
        ),
    };
    let (kind, how) = match round.event() == Some(site) {
        true => ("repeating-event", "what follows this event triggers it again. That loop"),
        false => ("unchanging-exit", "this loop"),
    };
    let message = format!("Can loop forever: {how} never waits, and {unchanged}");
    Some(Problem {
        related: subject.ids(round.nodes.iter().copied().filter(|&node| node != site)),
        ..subject.problem(&RULE, kind, Element::Node(site), message)
    })
}
