//! Sends messages: into the engine's store, or straight to a receiver, which must be waiting by then.

use super::exchanges::Delivery;
use super::run::{Abandoned, Outcome, Run};
use super::state::{Phase, Token};
use crate::budget::BOUND;
use crate::diagram::{Element, NodeId};

/// A message that found nobody waiting, though its receiver was yet to come.
#[derive(Clone, Copy, Debug)]
pub struct EarlyMessage {
    pub delivery: Delivery,
    /// The receiver has begun to wait, but in the same transaction.
    pub is_uncommitted: bool,
    /// Where a token is that is on its way to the receiver.
    pub busy_at: NodeId,
}

impl Run<'_> {
    pub(super) fn send(&mut self, sender: NodeId) -> Outcome {
        let plan = self.plan;
        let mut rest: Vec<_> = plan.exchanges.from(sender).copied().collect();
        // Flows from one sender into one process are ways for the same message, and so are answers to one request.
        while let Some(&first) = rest.first() {
            let message = |delivery: &Delivery| (delivery.request, plan.model.root[delivery.receiver]);
            let ways: Vec<_> = rest.extract_if(.., |other| message(other) == message(&first)).collect();
            if plan.engine.keeps_messages {
                ways.iter().try_for_each(|way| self.keep(way))?;
            } else {
                self.deliver(&ways)?;
            }
        }
        Ok(())
    }

    fn keep(&mut self, delivery: &Delivery) -> Outcome {
        self.tell_given(delivery.sender, [Element::MessageFlow(delivery.flow)]);
        if self.plan.starts_process(delivery.receiver) {
            return self.start_process(delivery.receiver, Some(delivery.flow));
        }
        let (kept, flow) = (&mut self.state.kept, delivery.flow as u32);
        kept.insert(kept.partition_point(|&other| other < flow), flow);
        if kept.iter().filter(|&&other| other == flow).count() > BOUND { Err(Abandoned) } else { Ok(()) }
    }

    fn deliver(&mut self, ways: &[Delivery]) -> Outcome {
        let [first @ Delivery { sender, request, .. }, ..] = *ways else { return Ok(()) };
        let waiting = ways.iter().find_map(|way| Some((way, self.listener_for(way, false)?)));
        let starting = ways.iter().find(|way| self.plan.starts_process(way.receiver));
        let flow = waiting.map(|(way, _)| way).or(starting).unwrap_or(&first).flow;
        self.tell_given(sender, [Element::MessageFlow(request.unwrap_or(flow))]);
        match (waiting, starting) {
            // The outside answers in its own time.
            (Some(_), _) if request.is_some() => return Ok(()),
            (Some((_, (holder, event))), _) => return self.trigger(holder, event, Some(flow)),
            (None, Some(way)) => return self.start_process(way.receiver, Some(flow)),
            (None, None) => {}
        }
        let early = ways.iter().find_map(|&way| self.as_early(way));
        self.early.extend(early);
        if request.is_some() { Ok(()) } else { Err(Abandoned) }
    }

    fn as_early(&self, delivery: Delivery) -> Option<EarlyMessage> {
        if let Some((holder, _)) = self.listener_for(&delivery, true) {
            return Some(EarlyMessage { delivery, is_uncommitted: true, busy_at: holder.node() });
        }
        let (model, ahead) = (self.plan.model, self.plan.paths.ahead(delivery.receiver));
        let coming =
            self.state.tokens().filter(|token| token.phase != Phase::Unstarted && ahead.of(model, token));
        let busy =
            coming.min_by_key(|token| (token.phase == Phase::Joining, token.is_scope(), token.node()))?;
        Some(EarlyMessage { delivery, is_uncommitted: false, busy_at: busy.node() })
    }

    /// The engine goes by the message's name, so another receiver in that process will do.
    fn listener_for(&self, delivery: &Delivery, is_new: bool) -> Option<(Token, NodeId)> {
        let model = self.plan.model;
        let name =
            |node: NodeId| model.diagram.nodes[node].settings().message.as_ref().map(|message| &message.name);
        let wanted = name(delivery.receiver).filter(|name| !name.is_empty());
        let fits = |event: NodeId| {
            event == delivery.receiver
                || (wanted.is_some()
                    && name(event) == wanted
                    && model.root[event] == model.root[delivery.receiver])
        };
        let holders = self.state.resting.iter().filter(|holder| holder.is_new == is_new);
        let listening =
            holders.flat_map(|holder| self.plan.listeners_of(holder).iter().map(|&event| (*holder, event)));
        listening.filter(|&(_, event)| fits(event)).min()
    }
}
