//! `no-message-races`: a message that comes too early, or fits two receivers.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::words::{LONG, quoted};
use super::{Problem, Rule, Subject};
use crate::budget::{Budget, Exhausted};
use crate::conditions::Term;
use crate::diagram::{Element, MessageEnd, NodeId};
use crate::execution::{EarlyMessage, Plan, Schedule, Search, State, holder_of, may_listen_together};
use crate::model::Behaviour;
use crate::platform::Platform;
use crate::property::Obstacle;
use crate::sorting::Sorting;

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

/// A thousand hazards with a thousand steps each would outgrow the file. Those beyond this have no trace.
const MOST_TRACED_STEPS: usize = 10_000;

fn find(subject: &Subject) -> Vec<Problem> {
    let model = subject.model;
    if model.platform == Platform::None {
        return Vec::new();
    }
    let is_receiver = |&node: &NodeId| model.is_receiver(node) && model.diagram.is_executable(node);
    let mut undecided = (0..model.diagram.nodes.len()).filter(is_receiver).collect();
    let (mut budget, mut found) = (Budget::new(subject.options.max_states), Vec::new());
    if let Err(obstacle) = search_all(subject, &mut undecided, &mut budget, &mut found) {
        let question = "whether its message can come too early or fit two receivers";
        found.extend(
            undecided
                .into_iter()
                .map(|node| subject.undecided(&RULE, Element::Node(node), question, obstacle)),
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
fn rivals<'a>(
    subject: &Subject<'a>,
    receivers: &BTreeSet<NodeId>,
    budget: &mut Budget,
) -> Result<FxHashMap<NodeId, Rival<'a>>, Exhausted> {
    let (model, mut all, mut setters) = (subject.model, Vec::new(), FxHashMap::default());
    if model.platform.engine().senders_name_the_receiver {
        return Ok(FxHashMap::default());
    }
    for &node in receivers {
        let starts_process =
            model.behaviour[node] == Behaviour::Start && model.root[node] == model.scope_of(node);
        let Some(address) = address_of(subject, node).filter(|_| !starts_process) else { continue };
        let mut work = 0;
        let has_own_key = |activity: NodeId| {
            let setters = setters.entry((activity, address.key)).or_insert_with(|| {
                work += model.diagram.nodes.len();
                subject.variables.setters_in(activity, &Term::opaque(address.key))
            });
            setters.iter().any(|&setter| setter != (node, true))
        };
        all.push((
            node,
            Rival {
                address,
                repeated_by: repeated_by(subject, node, has_own_key)
                    .filter(|_| !has_local_key(subject, node)),
            },
        ));
        budget.charge(work)?;
    }
    all.order_by_key(|(_, rival)| rival.address);
    let mut rivals = FxHashMap::default();
    for sharing in all.chunk_by(|a, b| a.1.address == b.1.address) {
        let receivers = || sharing.iter().map(|&(receiver, _)| receiver).collect::<Vec<_>>();
        budget.charge(if sharing.len() > 1 { sharing.len() * model.arcs.len() / 8 } else { 0 })?;
        let may_clash =
            sharing.len() > 1 && (!subject.options.reduce || may_listen_together(model, &receivers()));
        rivals.extend(sharing.iter().copied().filter(|(_, rival)| may_clash || rival.repeated_by.is_some()));
    }
    Ok(rivals)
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

/// Where messages have no key, code correlates by a variable that is local to the waiting token. The receiver's own
/// listener is no sign of one, since behind an event-based gateway it runs after the message has come.
fn has_local_key(subject: &Subject, receiver: NodeId) -> bool {
    let (nodes, holder) = (&subject.model.diagram.nodes, holder_of(subject.model, receiver));
    let has_input = |node: NodeId| nodes[node].settings().mappings.iter().any(|mapping| !mapping.is_output);
    !subject.model.platform.engine().correlates_by_key
        && (has_input(receiver)
            || has_input(holder)
            || (holder != receiver && nodes[holder].settings().has_start_listener))
}

/// A boundary event on a multi-instance listens once for all instances.
fn repeated_by(
    subject: &Subject,
    receiver: NodeId,
    mut has_own_key: impl FnMut(NodeId) -> bool,
) -> Option<NodeId> {
    let diagram = subject.model.diagram;
    diagram.ancestry(receiver).find(|&activity| {
        let Some(instances) = &diagram.nodes[activity].settings().multi_instance else { return false };
        !instances.is_sequential
            && !matches!(instances.cardinality.trim(), "0" | "1")
            && !has_own_key(activity)
    })
}

/// Takes from `undecided` the receivers that are decided.
fn search_all(
    subject: &Subject,
    undecided: &mut BTreeSet<NodeId>,
    budget: &mut Budget,
    found: &mut Vec<Problem>,
) -> Result<(), Obstacle> {
    let (model, reduce) = (subject.model, subject.options.reduce);
    let rivals = &rivals(subject, undecided, budget)?;
    let flows = model.diagram.message_flows.iter().filter(|_| !model.platform.engine().keeps_messages);
    let addressed: BTreeSet<_> = flows
        .filter_map(|flow| if let MessageEnd::Node(node) = flow.target { Some(node) } else { None })
        .collect();
    undecided.retain(|receiver| rivals.contains_key(receiver) || addressed.contains(receiver));
    if undecided.is_empty() {
        return Ok(());
    }
    let plan = Plan::new(model, budget)?;
    let receivers = plan.exchanges.deliveries.iter().map(|delivery| delivery.receiver);
    let may_be_late: BTreeSet<_> = receivers
        .filter(|receiver| addressed.contains(receiver) && !plan.starts_process(*receiver))
        .collect();
    undecided.retain(|receiver| rivals.contains_key(receiver) || may_be_late.contains(receiver));
    if undecided.is_empty() {
        return Ok(());
    }
    let plan = plan.remember(&subject.variables, budget)?;
    let schedule = Schedule::new(&plan, &Vec::from_iter(undecided.iter().copied()), reduce, budget)?;
    let mut steps_left = MOST_TRACED_STEPS;
    for processes in plan.groups() {
        let own: BTreeSet<_> =
            undecided.iter().copied().filter(|&receiver| processes.contains(&model.root[receiver])).collect();
        let mut may_be_late = &own & &may_be_late;
        let mut may_clash: BTreeSet<_> =
            own.iter().copied().filter(|receiver| rivals.contains_key(receiver)).collect();
        let mut search = Search::new(&plan, &schedule, &processes);
        while !(may_clash.is_empty() && may_be_late.is_empty()) && search.advance(budget)? {
            let early = search.early().iter().filter(|early| may_be_late.remove(&early.delivery.receiver));
            let mut hazards: Vec<_> = early.map(|early| too_early(subject, early)).collect();
            for clash in search.at_rest().map(|state| clashes(&plan, rivals, state)).unwrap_or_default() {
                if let Some(&receiver) = clash.iter().rfind(|receiver| may_clash.contains(receiver)) {
                    hazards.push(ambiguous(subject, receiver, &clash, rivals[&receiver]));
                    clash.iter().for_each(|receiver| _ = may_clash.remove(receiver));
                }
            }
            for hazard in hazards {
                if reduce && subject.silencer.shows(&RULE, &hazard.site) {
                    search.wind_down();
                }
                let trace = (steps_left > 0).then(|| subject.trace(&search.record().steps));
                steps_left = steps_left.saturating_sub(trace.as_ref().map_or(0, Vec::len));
                found.push(Problem { trace, ..hazard });
            }
        }
        *undecided = &*undecided - &own;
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
    waiting.order_by_key(|&(receiver, place)| (place, receiver));
    waiting.dedup();
    let sharing = waiting
        .chunk_by(|a, b| a.1 == b.1)
        .filter(|all| all.len() > 1 || rivals[&all[0].0].repeated_by.is_some());
    let mut clashes: Vec<Vec<_>> =
        sharing.map(|all| all.iter().map(|&(receiver, _)| receiver).collect()).collect();
    clashes.order();
    clashes
}

/// Sits on the last of the receivers that no other hazard names yet.
fn ambiguous(subject: &Subject, receiver: NodeId, clash: &[NodeId], rival: Rival) -> Problem {
    let names = &subject.names;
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
