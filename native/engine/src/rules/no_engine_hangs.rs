//! `no-engine-hangs`: a diagram that is sound by the standard and hangs on its engine.

use super::{Problem, Rule, Subject};
use crate::analysis::Fault;
use crate::budget::Budget;
use crate::diagram::{Element, EventDefinition, NodeId, NodeKind};
use crate::execution::{
    Ahead, EndlessWait, Phase, Plan, Record, Schedule, Search, State, Token, endless_waits, leaves_jobs,
    signal_throwers,
};
use crate::model::Behaviour;
use crate::platform::{BranchOrder, Feature, Platform};
use crate::property::{Obstacle, Property};
use crate::variables::Variables;

pub static RULE: Rule = Rule {
    name: "no-engine-hangs",
    summary: "A diagram that is sound by the standard also ends on its engine.",
    why: "Camunda looks at an inclusive join only when a token arrives, and waits for any token with \
        a path to it, so the join can wait forever. A signal is lost unless its catch listens already.",
    remedy: "Lead every branch to the join, put the inclusive block in a subprocess, or listen before the \
        signal is thrown.",
    in_file: Some(find),
    ..Rule::HAZARD
};

/// The token that the join waits for goes another way.
pub const AWAITED_TOKEN_LEAVES: &str = "awaited-token-leaves";
/// The join waits for a token that could only come after it has fired.
pub const WAITS_ROUND_LOOP: &str = "waits-round-loop";
/// An inclusive join fires more or less often than by the standard, which a parallel join cannot pair up.
const MISCOUNTED_TOKENS: &str = "miscounted-tokens";

fn find(subject: &Subject) -> Vec<Problem> {
    let mut found = at_joins(subject);
    found.extend(at_signals(subject));
    let nodes = (0..subject.model.diagram.nodes.len()).filter(|&node| subject.may_execute(node));
    found.extend(
        nodes.filter_map(|node| failing_job(subject, node).or_else(|| blocked_instance(subject, node))),
    );
    if let Some(platform) = subject.model.platform.engine().also_run_as.filter(|_| !found.is_empty()) {
        let model = subject.model.run_on(platform);
        let others =
            find(&Subject::new(Variables::new(&model, subject.options), subject.analysis, subject.options));
        found.retain(|hang| others.iter().any(|other| other.site.id == hang.site.id));
    }
    found
}

fn failing_job(subject: &Subject, gateway: NodeId) -> Option<Problem> {
    let (model, engine) = (subject.model, subject.model.platform.engine());
    (engine.jobs_after_gateways_fail && model.has_job_after(gateway)).then_some(())?;
    let (kind, cause) = match model.kind(gateway) {
        NodeKind::InclusiveGateway => {
            ("doubled-job", "an inclusive gateway runs twice, and then skips the next step or throws")
        }
        NodeKind::ExclusiveGateway if model.scope_of(gateway) != model.root[gateway] => {
            ("failing-job", "an exclusive gateway in a subprocess always throws")
        }
        _ => return None,
    };
    let message =
        format!("Fails on {}: the job after {cause}. Make the next steps asynchronous instead", engine.name);
    Some(subject.problem(&RULE, kind, Element::Node(gateway), message))
}

fn blocked_instance(subject: &Subject, scope: NodeId) -> Option<Problem> {
    use EventDefinition::{Message, Signal, Timer};
    let (model, engine) = (subject.model, subject.model.platform.engine());
    let is_repeated = model.diagram.nodes[scope].settings().multi_instance.is_some();
    (engine.handlers_block_instances && is_repeated).then_some(())?;
    let mut children = model.children.of(scope).iter().copied();
    let handler = children.clone().find(|&child| {
        model.behaviour[child] == Behaviour::EventSubprocess
            && model
                .starts_of(child)
                .any(|start| matches!(model.definitions(start), [Timer | Message { .. } | Signal(_)]))
    })?;
    let is_plain_end = |end| model.kind(end) == NodeKind::EndEvent && model.definitions(end).is_empty();
    children.any(|end| is_plain_end(end) && subject.may_execute(end)).then_some(())?;
    let message = format!(
        "Hangs on {}: an instance of this multi-instance never completes, because of {}. Put its content into an inner subprocess",
        engine.name,
        subject.names.node(handler)
    );
    let problem = subject.problem(&RULE, "blocked-instance", Element::Node(scope), message);
    Some(Problem { related: subject.ids([handler]), ..problem })
}

fn at_signals(subject: &Subject) -> Vec<Problem> {
    let (model, engine) = (subject.model, subject.model.platform.engine());
    if model.signals.count == 0 || engine.branch_order == BranchOrder::Unknown {
        return Vec::new();
    }
    let is_waiter = |&node: &NodeId| {
        model.diagram.is_executable(node)
            && !signal_throwers(model, node).is_empty()
            && !is_reported(subject, node)
    };
    let waiters: Vec<_> = (0..model.diagram.nodes.len()).filter(is_waiter).collect();
    if waiters.is_empty() {
        return Vec::new();
    }
    // A thrower that is held up elsewhere has its report there.
    let is_cause = |plan: &Plan, state: &State, waiter: &Token| {
        let throwers = signal_throwers(model, waiter.node());
        // Round a loop, the join that waits for this very token has a path to the thrower too.
        let waits_for_it = |other: &Token| {
            let mut around = model.diagram.ancestry(waiter.node());
            other.phase == Phase::Joining && around.any(|outer| plan.paths.leads_forward(outer, other.node()))
        };
        let mut others = state
            .resting
            .iter()
            .filter(|other| *other != waiter && !other.is_scope() && !waits_for_it(other));
        !others.any(|other| throwers.iter().any(|&thrower| plan.paths.ahead(thrower).of(model, other)))
    };
    let mut budget = Budget::new(subject.options.max_states);
    match endless_waits(&subject.variables, waiters.clone(), is_cause, subject.options.reduce, &mut budget) {
        Ok(waits) => waits.iter().map(|wait| lost_signal(subject, wait)).collect(),
        Err(obstacle) => {
            let question = format!("whether its signal can be lost on {}", engine.name);
            waiters
                .iter()
                .map(|&node| subject.undecided(&RULE, Element::Node(node), &question, obstacle))
                .collect()
        }
    }
}

/// `option-to-complete` tells of a token that stays in the node.
fn is_reported(subject: &Subject, node: NodeId) -> bool {
    let mut stalls =
        subject.analysis.faults.iter().filter(|fault| fault.cause.property() == Property::OptionToComplete);
    stalls.any(|fault| fault.element == Element::Node(node) || fault.related.contains(&Element::Node(node)))
}

fn lost_signal(subject: &Subject, EndlessWait { token, state, record }: &EndlessWait) -> Problem {
    let (model, names) = (subject.model, &subject.names);
    let throwers = signal_throwers(model, token.node());
    let thrown = record.steps.iter().rev().map(|step| step.node).find(|node| throwers.contains(node));
    let thrower = thrown.unwrap_or(throwers[0]);
    let when = if thrown.is_some() { "is thrown before this listens" } else { "is not thrown on this run" };
    let mut message =
        format!("Hangs on {}: the signal from {} {when}", model.platform.engine().name, names.node(thrower));
    let interrupted = state.around(model, *token).filter(|scope| scope.phase == Phase::Interrupted);
    let removed = interrupted
        .flat_map(|scope| model.boundaries.of(scope.node()))
        .copied()
        .find(|&event| model.interrupts(event));
    message.extend(
        removed.map(|event| {
            format!(", and the start of the event subprocess has removed {}", names.node(event))
        }),
    );
    let kind = if removed.is_some() { "timeout-removed" } else { "lost-signal" };
    Problem {
        related: subject.ids([thrower].into_iter().chain(removed)),
        trace: Some(subject.trace(&record.steps)),
        ..subject.problem(&RULE, kind, Element::Node(token.node()), message)
    }
}

fn at_joins(subject: &Subject) -> Vec<Problem> {
    let (model, platform) = (subject.model, subject.model.platform);
    let is_join =
        |&node: &NodeId| model.behaviour[node] == Behaviour::InclusiveJoin && subject.may_execute(node);
    let joins: Vec<_> = (0..model.diagram.nodes.len()).filter(is_join).collect();
    let versions = platform.version(model.diagram).zip(platform.first_version_with(Feature::InclusiveJoin));
    if joins.is_empty() || platform == Platform::None || versions.is_some_and(|(named, first)| named < first)
    {
        return Vec::new();
    }
    let mut budget = Budget::new(subject.options.max_states);
    let (mut undecided, mut found) = (joins, Vec::new());
    if let Err(obstacle) = search_all(subject, &mut undecided, &mut budget, &mut found) {
        let question = format!("whether this join hangs on {}", platform.engine().name);
        found.extend(
            undecided.iter().map(|&join| subject.undecided(&RULE, Element::Node(join), &question, obstacle)),
        );
    }
    found
}

/// Takes from `joins` those that are decided.
fn search_all(
    subject: &Subject,
    joins: &mut Vec<NodeId>,
    budget: &mut Budget,
    found: &mut Vec<Problem>,
) -> Result<(), Obstacle> {
    let (model, reduce) = (subject.model, subject.options.reduce);
    let plan = Plan::new(model, budget)?;
    joins.retain(|&join| plan.blocks.doubtful[join] || !reduce);
    if joins.is_empty() {
        return Ok(());
    }
    let plan = plan.remember(&subject.variables, budget)?;
    let schedule = Schedule::new(&plan, &[], reduce, budget)?;
    let rescuers = Ahead::new(model, (0..model.diagram.nodes.len()).filter(|&node| model.has_effects(node)));
    let judge = Judge { subject, plan: &plan, rescuers };
    for processes in plan.groups() {
        let is_in_group = |join: &NodeId| processes.contains(&model.root[*join]);
        if !joins.iter().any(is_in_group) {
            continue;
        }
        let mut search = Search::new(&plan, &schedule, &processes);
        if reduce
            && processes
                .iter()
                .flat_map(|&process| judge.faults_in(process))
                .any(|fault| subject.silencer.shows_fault(model.diagram, fault))
        {
            search.wind_down();
        }
        let mut judged = Vec::new();
        while joins.iter().any(is_in_group) && search.advance(budget)? {
            let stuck = search.at_rest().map(|state| judge.stuck_in(state)).unwrap_or_default();
            for token in judge.first_of(&stuck) {
                if judged.contains(&token.node()) {
                    continue;
                }
                judged.push(token.node());
                found.extend(judge.hazard(token, &stuck, search.record()));
                joins.retain(|&join| join != token.node() || !reduce);
                if reduce && subject.silencer.shows(&RULE, &model.diagram.site(Element::Node(token.node()))) {
                    search.wind_down();
                }
            }
            if !stuck.is_empty() {
                search.turn_back();
            }
        }
        joins.retain(|join| !is_in_group(join));
    }
    Ok(())
}

struct Judge<'j> {
    subject: &'j Subject<'j>,
    plan: &'j Plan<'j>,
    /// What is thrown or sent may yet cancel a token that is stuck.
    rescuers: Ahead,
}

impl Judge<'_> {
    /// A token for each join to which no other will ever come. As in the standard, no timeout excuses that.
    fn stuck_in(&self, state: &State) -> Vec<Token> {
        let model = self.plan.model;
        let mut held: Vec<_> =
            state.resting.iter().copied().filter(|token| token.phase == Phase::Joining).collect();
        held.dedup_by_key(|token| (token.node(), token.slot));
        let free = state.resting.iter().filter(|token| token.phase != Phase::Joining);
        held.retain(|token| {
            let paths = self.plan.paths.to(token.node());
            !free.clone().any(|other| paths[other.node()] && other.is_beside(model, token))
        });
        held.retain(|&token| {
            let scopes: Vec<_> = state.around(model, token).collect();
            !free.clone().filter(|other| !other.is_scope()).any(|&other| {
                let outwards = std::iter::once(other).chain(state.around(model, other));
                let mut apart = outwards.take_while(|outer| !scopes.contains(outer));
                apart.any(|outer| self.rescuers.of(model, &outer))
                    && scopes.last() == Some(&state.instance_of(model, other))
            })
        });
        held
    }

    /// Those that do not merely wait for another of them.
    fn first_of<'t>(&'t self, stuck: &'t [Token]) -> impl Iterator<Item = &'t Token> {
        let paths = &self.plan.paths;
        stuck.iter().filter(move |token| {
            !self.before(token, stuck).any(|other| paths.rank(other) < paths.rank(token.node()))
        })
    }

    /// The other joins from which a stuck token has a path to this one.
    fn before<'t>(&'t self, token: &'t Token, stuck: &'t [Token]) -> impl Iterator<Item = NodeId> + 't {
        let beside = stuck.iter().filter(|other| other.is_beside(self.plan.model, token)).map(Token::node);
        beside.filter(|&other| other != token.node() && self.plan.paths.to(token.node())[other])
    }

    /// Those that leave tokens behind.
    fn faults_in(&self, process: NodeId) -> impl Iterator<Item = &Fault> {
        let model = self.plan.model;
        self.subject.analysis.faults.iter().filter(move |fault| {
            let node = match fault.element {
                Element::Node(node) => node,
                Element::Flow(flow) => model.diagram.flows[flow].parent,
                Element::MessageFlow(_) => return false,
            };
            model.root[node] == process && fault.cause.property() <= Property::OptionToComplete
        })
    }

    /// `None` where the four properties tell of it.
    fn hazard(&self, token: &Token, stuck: &[Token], record: Record) -> Option<Problem> {
        let join = token.node();
        if is_reported(self.subject, join) {
            return None;
        }

        let (kind, mut related, cause) = match record.awaited.get(&join) {
            Some(awaited) => self.why_it_waits(token, stuck, awaited)?,
            None => self.why_it_is_unpaired(join, &record)?,
        };
        let waiting = stuck.iter().map(Token::node).filter(|&other| self.plan.paths.to(other)[join]);
        related
            .extend(waiting.filter(|&other| other != join && !related.contains(&other)).collect::<Vec<_>>());
        let message = format!("Hangs on {}: {cause}", self.plan.engine.name);
        Some(Problem {
            related: self.subject.ids(related),
            trace: Some(self.subject.trace(&record.steps)),
            ..self.subject.problem(&RULE, kind, Element::Node(join), message)
        })
    }

    fn why_it_waits(
        &self,
        token: &Token,
        stuck: &[Token],
        awaited: &[NodeId],
    ) -> Option<(&'static str, Vec<NodeId>, String)> {
        let paths = &self.plan.paths;
        // One that the join leads to can only come back to it round a loop.
        let held = self.before(token, stuck).find(|&other| paths.to(other)[token.node()]);
        let beside = held.and_then(|held| awaited.iter().find(|&&node| paths.to(held)[node]));
        let node = *beside.or(awaited.first())?;
        let name = self.subject.names.node(node);
        Some(match held {
            Some(_) => {
                let cause = format!(
                    "this join waits for the token at {name}, which could only reach it round the loop"
                );
                (WAITS_ROUND_LOOP, vec![node], cause)
            }
            None if leaves_jobs(self.plan.model, node) => {
                let cause = format!(
                    "this join waits for each job after {name} (asyncAfter), and is not looked at again when one has run"
                );
                ("awaited-job", vec![node], cause)
            }
            None => {
                let cause =
                    format!("this join waits for {name}, and is not looked at again when that branch ends");
                (AWAITED_TOKEN_LEAVES, vec![node], cause)
            }
        })
    }

    /// The join is a parallel one.
    fn why_it_is_unpaired(
        &self,
        join: NodeId,
        record: &Record,
    ) -> Option<(&'static str, Vec<NodeId>, String)> {
        let model = self.plan.model;
        if !self.plan.engine.joins_count_tokens || self.faults_in(model.root[join]).next().is_some() {
            return None;
        }
        let firings = record.steps.iter().filter(|step| {
            model.behaviour[step.node] == Behaviour::InclusiveJoin && self.plan.blocks.doubtful[step.node]
        });
        let mut before = firings.clone().rev().filter(|step| self.plan.paths.ahead(join).of_node(step.node));
        let twice =
            before.find(|step| firings.clone().filter(|other| other.node == step.node).count() > 1)?;
        let cause = format!(
            "{} fires without waiting for a token that comes later, so it fires again and a token is left at this join",
            self.subject.names.node(twice.node)
        );
        Some((MISCOUNTED_TOKENS, vec![twice.node], cause))
    }
}
