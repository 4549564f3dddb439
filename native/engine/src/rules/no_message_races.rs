//! `no-message-races`: a message that comes too early, or fits two receivers.

use rustc_hash::FxHashMap;

use super::words::{LONG, quoted};
use super::{Problem, Rule, Subject};
use crate::budget::{Budget, Exhausted};
use crate::conditions::Term;
use crate::diagram::{Element, MessageEnd, NodeId};
use crate::execution::{EarlyMessage, Plan, Schedule, Search, State, is_receiver, may_listen_together};
use crate::model::Behaviour;
use crate::platform::Platform;
use crate::property::Obstacle;

pub static RULE: Rule = Rule {
    name: "no-message-races",
    summary: "A message finds exactly one receiver that waits for it.",
    why: "A message that comes before its receiver waits, or fits two receivers, fails or goes to \
        the wrong one.",
    remedy: "Wait before the message can be sent, or give the receivers different message names or \
        correlation keys.",
    in_file: Some(find),
    ..Rule::HAZARD
};

fn find(subject: &Subject) -> Vec<Problem> {
    let model = subject.model;
    if model.platform == Platform::None {
        return Vec::new();
    }
    let rivals = rivals(subject);
    let mut undecided: Vec<_> = rivals.keys().copied().collect();
    for flow in model.diagram.message_flows.iter().filter(|_| !model.platform.engine().keeps_messages) {
        if let MessageEnd::Node(node) = flow.target {
            undecided.extend((is_receiver(model, node) && model.diagram.is_executable(node)).then_some(node));
        }
    }
    if undecided.is_empty() {
        return Vec::new();
    }
    let (mut budget, mut found) = (Budget::new(subject.options.max_states), Vec::new());
    if search_all(subject, &rivals, &mut undecided, &mut budget, &mut found).is_err() {
        let question = "whether its message can come too early or fit two receivers";
        undecided.sort_unstable();
        undecided.dedup();
        found.extend(
            undecided
                .iter()
                .map(|&node| subject.undecided(&RULE, Element::Node(node), question, Obstacle::Budget)),
        );
    }
    found
}

/// What an engine tells receivers apart by.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Address<'a> {
    process: NodeId,
    name: &'a str,
    key: &'a str,
    /// The activity that gives the key's variable a value of its own.
    key_scope: Option<NodeId>,
}

#[derive(Clone, Copy)]
struct Rival<'a> {
    address: Address<'a>,
    /// The parallel multi-instance in each instance of which it has that address.
    repeated_by: Option<NodeId>,
}

/// The receivers that may wait at one address with another, or with other instances of themselves.
fn rivals<'a>(subject: &Subject<'a>) -> FxHashMap<NodeId, Rival<'a>> {
    let model = subject.model;
    let mut all = Vec::new();
    for node in (0..model.diagram.nodes.len()).filter(|&node| is_receiver(model, node)) {
        let starts_process =
            model.behaviour[node] == Behaviour::Start && model.root[node] == model.scope_of(node);
        if let Some(address) =
            address_of(subject, node).filter(|_| !starts_process && model.diagram.is_executable(node))
        {
            all.push((node, Rival { address, repeated_by: repeated_by(subject, node, address.key) }));
        }
    }
    all.sort_by_key(|(_, rival)| rival.address);
    let mut rivals = FxHashMap::default();
    for sharing in all.chunk_by(|a, b| a.1.address == b.1.address) {
        let receivers = || sharing.iter().map(|&(receiver, _)| receiver).collect::<Vec<_>>();
        let may_clash =
            sharing.len() > 1 && (!subject.options.reduce || may_listen_together(model, &receivers()));
        rivals.extend(sharing.iter().copied().filter(|(_, rival)| may_clash || rival.repeated_by.is_some()));
    }
    rivals
}

/// A name that an expression gives may differ each time, so it is no address.
fn address_of<'a>(subject: &Subject<'a>, receiver: NodeId) -> Option<Address<'a>> {
    let (model, diagram) = (subject.model, subject.model.diagram);
    let message = diagram.nodes[receiver].settings().message.as_ref()?;
    let name = message.name.trim();
    if name.is_empty() || name.starts_with('=') || name.contains("${") || name.contains("#{") {
        return None;
    }
    let key = message.correlation_key.trim().trim_start_matches('=').trim_start();
    let key = if model.platform.engine().correlates_by_key { key } else { "" };
    let key_scope = subject.variables.local_scope(receiver, &Term::opaque(key));
    Some(Address { process: model.root[receiver], name, key, key_scope })
}

/// A boundary event on a multi-instance listens once for all instances.
fn repeated_by(subject: &Subject, receiver: NodeId, key: &str) -> Option<NodeId> {
    let diagram = subject.model.diagram;
    diagram.ancestry(receiver).find(|&activity| {
        let Some(instances) = &diagram.nodes[activity].settings().multi_instance else { return false };
        !instances.is_sequential
            && !matches!(instances.cardinality.trim(), "0" | "1")
            && (key.is_empty()
                || !subject.variables.differs_by_instance(activity, receiver, &Term::opaque(key)))
    })
}

/// Takes from `undecided` the receivers that are decided.
fn search_all(
    subject: &Subject,
    rivals: &FxHashMap<NodeId, Rival>,
    undecided: &mut Vec<NodeId>,
    budget: &mut Budget,
    found: &mut Vec<Problem>,
) -> Result<(), Exhausted> {
    let (model, reduce) = (subject.model, subject.options.reduce);
    let plan = Plan::new(&subject.variables, budget)?;
    let mut may_be_late: Vec<_> =
        plan.exchanges.deliveries.iter().map(|delivery| delivery.receiver).collect();
    may_be_late.retain(|&receiver| !plan.engine.keeps_messages && !plan.starts_process(receiver));
    let mut may_clash: Vec<_> = rivals.keys().copied().collect();
    *undecided = [&may_clash[..], &may_be_late].concat();
    if undecided.is_empty() {
        return Ok(());
    }
    let schedule = Schedule::new(&plan, undecided, reduce, budget)?;
    for processes in plan.groups() {
        let is_in_group = |receiver: &NodeId| processes.contains(&model.root[*receiver]);
        let mut search = Search::new(&plan, &schedule, &processes);
        while may_clash.iter().chain(&may_be_late).any(is_in_group) && search.advance(budget)? {
            let mut hazards = Vec::new();
            for early in search.early() {
                if may_be_late.contains(&early.delivery.receiver) {
                    may_be_late.retain(|&receiver| receiver != early.delivery.receiver);
                    hazards.push(too_early(subject, early));
                }
            }
            for clash in search.at_rest().map(|state| clashes(&plan, rivals, state)).unwrap_or_default() {
                if clash.iter().any(|receiver| may_clash.contains(receiver)) {
                    hazards.push(ambiguous(subject, &clash, rivals, &may_clash));
                    may_clash.retain(|receiver| !clash.contains(receiver));
                }
            }
            for hazard in hazards {
                if reduce && subject.silencer.shows(&RULE, &hazard.site) {
                    search.wind_down();
                }
                found.push(Problem { trace: Some(subject.trace(&search.record().steps)), ..hazard });
            }
        }
        undecided.retain(|receiver| !is_in_group(receiver));
    }
    Ok(())
}

/// The sets of receivers that wait for one message in one instance.
fn clashes(plan: &Plan, rivals: &FxHashMap<NodeId, Rival>, state: &State) -> Vec<Vec<NodeId>> {
    let mut waiting = Vec::new();
    for token in &state.resting {
        for (&receiver, rival) in
            plan.listeners_of(token).iter().filter_map(|event| rivals.get_key_value(event))
        {
            waiting.push((receiver, (state.instance_of(plan.model, *token).own_slot, rival.address)));
        }
    }
    waiting.sort_unstable_by_key(|&(receiver, (instance, _))| (instance, receiver));
    waiting.dedup();
    let mut clashes = Vec::new();
    while let Some(&(first, place)) = waiting.first() {
        let clash: Vec<_> = waiting.extract_if(.., |other| other.1 == place).map(|other| other.0).collect();
        if clash.len() > 1 || rivals[&first].repeated_by.is_some() {
            clashes.push(clash);
        }
    }
    clashes
}

/// Sits on the last of the receivers that no other hazard names yet.
fn ambiguous(
    subject: &Subject,
    clash: &[NodeId],
    rivals: &FxHashMap<NodeId, Rival>,
    unnamed: &[NodeId],
) -> Problem {
    let receiver = clash.iter().copied().rfind(|receiver| unnamed.contains(receiver)).unwrap_or(clash[0]);
    let (rival, names) = (rivals[&receiver], &subject.names);
    let mut related: Vec<_> = clash.iter().copied().filter(|&other| other != receiver).collect();
    let message = quoted(rival.address.name, LONG).unwrap_or_default();
    let (kind, cause) = match (related.first(), rival.repeated_by) {
        (Some(&other), _) => {
            ("two-receivers", format!("{} can wait for {message} at the same time", names.node(other)))
        }
        (None, activity) => {
            related.extend(activity.filter(|&activity| activity != receiver));
            let activity = related.first().map_or("this task".to_owned(), |&activity| names.node(activity));
            ("receiver-in-each-instance", format!("each instance of {activity} waits for {message}"))
        }
    };
    let engine = subject.model.platform.engine();
    let message = match engine.correlates_by_key {
        true => {
            format!("Ambiguous on {}: {cause} with the same key, and any one of them may get it", engine.name)
        }
        false => format!("Fails on {}: {cause}, and a message that fits several is refused", engine.name),
    };
    let related = subject.ids(related);
    Problem { related, ..subject.problem(&RULE, kind, Element::Node(receiver), message) }
}

fn too_early(subject: &Subject, early: &EarlyMessage) -> Problem {
    let (delivery, names) = (early.delivery, &subject.names);
    let sender = names.node(delivery.sender);
    let what = match delivery.request {
        Some(_) => format!("the answer to {sender} can come"),
        None => format!("{sender} can send its message"),
    };
    let when = match early.busy_at {
        _ if early.is_uncommitted => "before the wait for it is committed".to_owned(),
        node if node == delivery.sender || node == delivery.receiver => "before this waits for it".to_owned(),
        node => format!("while this process is still at {}", names.node(node)),
    };
    let message =
        format!("Fails on {}: {what} {when}, and is then refused", subject.model.platform.engine().name);
    Problem {
        related: subject
            .model
            .diagram
            .ids([Element::Node(delivery.sender), Element::MessageFlow(delivery.flow)]),
        ..subject.problem(&RULE, "message-too-early", Element::Node(delivery.receiver), message)
    }
}
