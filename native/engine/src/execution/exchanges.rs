//! What the message flows mean to an engine: who really sends, and which message answers which.

use rustc_hash::FxHashMap;

use super::paths::Paths;
use crate::budget::{Budget, Exhausted};
use crate::diagram::{MessageEnd, MessageFlowId, NodeId, NodeKind, TaskType};
use crate::graphs::{Lists, reachable};
use crate::model::{Behaviour, Model};
use crate::sorting::Sorting;

/// A message that a node which the engine runs may bring to another.
#[derive(Clone, Copy, Debug)]
pub struct Delivery {
    pub sender: NodeId,
    pub receiver: NodeId,
    /// The one that ends at the receiver.
    pub flow: MessageFlowId,
    /// The message is the answer of a party outside of the engine, to which this flow leads.
    pub request: Option<MessageFlowId>,
}

#[derive(Default)]
pub struct Exchanges {
    pub deliveries: Vec<Delivery>,
    by_sender: Lists,
    /// The deliveries within the engine.
    by_receiver: Lists,
    /// All message flows, by their target.
    arriving: Lists,
}

/// A black box, or a process that is only drawn.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Party {
    Pool(usize),
    Process(NodeId),
}

/// A throw event with no implementation sends nothing, and when a person sends is not known.
fn sends(model: &Model, node: NodeId) -> bool {
    let facts = &model.diagram.nodes[node];
    let is_job = model.platform.engine().has_only_workers && facts.kind == NodeKind::SendTask;
    (is_job || !facts.settings().implementation.is_empty()) && facts.task_type != TaskType::User
}

impl Exchanges {
    pub fn new(model: &Model, paths: &Paths, budget: &mut Budget) -> Result<Self, Exhausted> {
        let (diagram, count) = (model.diagram, model.diagram.nodes.len());
        let node_at = |end| if let MessageEnd::Node(node) = end { Some(node) } else { None };
        let run_at = |end| node_at(end).filter(|&node| diagram.is_executable(node));
        let party_at = |end| match end {
            MessageEnd::Pool(pool) => match diagram.pools[pool].process {
                Some(process) => (!diagram.is_executable(process)).then_some(Party::Process(process)),
                None => Some(Party::Pool(pool)),
            },
            _ => {
                node_at(end).filter(|_| run_at(end).is_none()).map(|n| Party::Process(diagram.process_of(n)))
            }
        };
        let mut deliveries = Vec::new();
        let mut parties: FxHashMap<Party, Dialogue> = FxHashMap::default();
        for (id, flow) in diagram.message_flows.iter().enumerate() {
            let receiver = run_at(flow.target).filter(|&node| model.is_receiver(node));
            if let Some(sender) = run_at(flow.source) {
                let receiver = receiver.filter(|_| sends(model, sender));
                deliveries.extend(receiver.map(|receiver| Delivery {
                    sender,
                    receiver,
                    flow: id,
                    request: None,
                }));
                if let Some(party) = party_at(flow.target) {
                    parties.entry(party).or_default().requests.push((sender, id));
                }
            } else if let Some((party, receiver)) = party_at(flow.source).zip(receiver) {
                parties.entry(party).or_default().answers.push((receiver, id));
            }
        }
        if !model.platform.engine().keeps_messages {
            for dialogue in parties.values() {
                dialogue.pair(model, paths, budget, &mut deliveries)?;
            }
        }
        deliveries.order_by_key(|delivery| (delivery.request, delivery.flow));
        let numbered = deliveries.iter().zip(0..);
        let within = numbered.clone().filter(|(delivery, _)| delivery.request.is_none());
        let flows = diagram.message_flows.iter().zip(0..);
        Ok(Self {
            by_sender: Lists::new(count, numbered.map(|(delivery, id)| (delivery.sender, id))),
            by_receiver: Lists::new(count, within.map(|(delivery, id)| (delivery.receiver, id))),
            arriving: Lists::new(count, flows.filter_map(|(flow, id)| Some((node_at(flow.target)?, id)))),
            deliveries,
        })
    }

    pub fn is_sender(&self, node: NodeId) -> bool {
        self.by_sender.has(node)
    }

    pub fn from(&self, sender: NodeId) -> impl Iterator<Item = &Delivery> + Clone {
        self.by_sender.of(sender).iter().map(|&id| &self.deliveries[id])
    }

    /// Those within the engine.
    pub fn to(&self, receiver: NodeId) -> impl Iterator<Item = &Delivery> {
        self.by_receiver.of(receiver).iter().map(|&id| &self.deliveries[id])
    }

    pub fn may_come_from_outside(&self, receiver: NodeId) -> bool {
        self.by_receiver.of(receiver).len() < self.arriving.of(receiver).len().max(1)
    }
}

/// The nodes that talk to one outside party, each with its message flow.
#[derive(Default)]
struct Dialogue {
    requests: Vec<(NodeId, MessageFlowId)>,
    answers: Vec<(NodeId, MessageFlowId)>,
}

impl Dialogue {
    /// A request is answered at the first receivers behind it. With none, it is answered at those beside it
    /// that follow no other request. An event that only interrupts the work is no answer.
    fn pair(
        &self,
        model: &Model,
        paths: &Paths,
        budget: &mut Budget,
        deliveries: &mut Vec<Delivery>,
    ) -> Result<(), Exhausted> {
        let is_step = |node: NodeId| model.behaviour[node].takes_tokens();
        let answers: Vec<_> = self.answers.iter().copied().filter(|&(node, _)| is_step(node)).collect();
        if answers.is_empty() {
            return Ok(());
        }
        let mut talks = vec![false; model.diagram.nodes.len()];
        for &(node, _) in self.requests.iter().chain(&self.answers) {
            talks[node] = true;
        }
        let mut unasked = answers.clone();
        let mut unanswered = Vec::new();
        for &(sender, request) in &self.requests {
            budget.charge(talks.len())?;
            let behind = reachable(talks.len(), [sender], |node, visit| {
                let hears = model.boundaries.of(node).iter().any(|&event| talks[event]);
                if (node == sender || !talks[node]) && !hears {
                    for_each_next(model, node, visit);
                }
            });
            let found: Vec<_> =
                answers.iter().filter(|&&(node, _)| node != sender && behind.1[node]).collect();
            unasked.retain(|&(node, _)| !behind.1[node]);
            if !sends(model, sender) {
                continue;
            }
            budget.charge(talks.len() * found.len())?;
            unanswered.extend(found.is_empty().then_some((sender, request)));
            deliveries
                .extend(found.into_iter().filter_map(|&answer| delivery(model, (sender, request), answer)));
        }
        for request @ (sender, _) in unanswered {
            budget.charge(talks.len() * unasked.len())?;
            let is_beside = |&&(receiver, _): &&(NodeId, _)| {
                model.scope_of(receiver) == model.scope_of(sender)
                    && !paths.to(sender)[receiver]
                    && !paths.to(receiver)[sender]
            };
            deliveries.extend(
                unasked.iter().filter(is_beside).filter_map(|&answer| delivery(model, request, answer)),
            );
        }
        Ok(())
    }
}

/// Where the party's own steps are drawn, they must lead from the request to the answer with no wait.
fn delivery(
    model: &Model,
    (sender, request): (NodeId, MessageFlowId),
    (receiver, flow): (NodeId, MessageFlowId),
) -> Option<Delivery> {
    let diagram = model.diagram;
    let is_prompt = match (diagram.message_flows[request].target, diagram.message_flows[flow].source) {
        (MessageEnd::Node(first), MessageEnd::Node(last)) => {
            let takes_time = |node: NodeId| {
                matches!(diagram.nodes[node].task_type, TaskType::User | TaskType::Manual)
                    || (node != first
                        && matches!(model.kind(node), NodeKind::CatchEvent | NodeKind::ReceiveTask))
            };
            let expand = |node, visit: &mut dyn FnMut(NodeId)| {
                if !takes_time(node) {
                    for_each_next(model, node, visit);
                }
            };
            reachable(diagram.nodes.len(), [first], expand).1[last] && !takes_time(last)
        }
        _ => true,
    };
    is_prompt.then_some(Delivery { sender, receiver, flow, request: Some(request) })
}

/// The nodes that a token comes to next when nothing interrupts it, into and out of subprocesses.
pub fn for_each_next(model: &Model, node: NodeId, visit: &mut dyn FnMut(NodeId)) {
    if model.behaviour[node] == Behaviour::Subprocess {
        return model.starts_of(node).for_each(visit);
    }
    let is_last = |&inner: &NodeId| !model.outgoing.has(inner) && model.raises.of(inner).is_empty();
    let mut leaving = node;
    while is_last(&leaving) && model.behaviour[model.scope_of(leaving)] == Behaviour::Subprocess {
        leaving = model.scope_of(leaving);
    }
    model.outgoing.of(leaving).iter().for_each(|&arc| visit(model.arcs[arc].target));
}
