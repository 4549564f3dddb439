//! An engine's joins. Most engines look at one only when a token arrives there.

use smallvec::SmallVec;

use super::plan::Plan;
use super::run::{Outcome, Run};
use super::state::{Phase, Token};
use crate::diagram::NodeId;
use crate::model::{ArcId, Behaviour};
use crate::platform::BranchOrder;
use crate::sorting::Sorting;

impl Run<'_> {
    pub(super) fn arrive_at_join(&mut self, token: Token) -> Outcome {
        self.rest(token.with_phase(Phase::Joining))?;
        let look = Token::new(token.node(), token.slot, Phase::Looking);
        let running = &mut self.state.running;
        if self.plan.engine.branch_order != BranchOrder::Unknown {
            running.push(look);
        } else if !running.contains(&look) {
            // Of all orders, this one hangs least: the others get as far as they can, and earlier joins fire.
            let rank = |token: &Token| self.plan.paths.rank(token.node());
            let later =
                running.iter().take_while(|other| other.phase == Phase::Looking && rank(other) > rank(&look));
            running.insert(later.count(), look);
        }
        Ok(())
    }

    /// The token of a waiting inclusive join that fires as the transaction ends.
    pub(super) fn look_at_joins_again(&mut self) -> Option<Token> {
        let model = self.plan.model;
        self.plan.engine.looks_at_joins_again.then_some(())?;
        let is_held = |token: &&Token| {
            token.phase == Phase::Joining && model.behaviour[token.node()] == Behaviour::InclusiveJoin
        };
        let held: Vec<_> = self.state.resting.iter().filter(is_held).copied().collect();
        held.into_iter().find_map(|token| {
            self.look_at_join(Token::new(token.node(), token.slot, Phase::Looking));
            self.state.running.pop()
        })
    }

    pub(super) fn look_at_join(&mut self, look: Token) {
        let (plan, join) = (self.plan, look.node());
        let is_held =
            |token: &&Token| token.phase == Phase::Joining && (token.node(), token.slot) == (join, look.slot);
        let mut held: SmallVec<[Token; 8]> = self.state.resting.iter().filter(is_held).copied().collect();
        let inputs = plan.model.incoming.of(join);
        let mut empty = SmallVec::<[ArcId; 8]>::new();
        if !plan.engine.joins_count_tokens {
            held.order_by_key(Token::via);
            held.dedup_by_key(|token| token.via());
            empty.extend(
                inputs.iter().copied().filter(|&arc| held.iter().all(|token| token.via() != Some(arc))),
            );
        }
        self.work += inputs.len();
        let is_parallel = plan.model.behaviour[join] == Behaviour::ParallelJoin;
        if held.len() < inputs.len() || !(is_parallel || plan.engine.full_count_fires_join) {
            if held.is_empty() || is_parallel {
                return;
            }
            let others =
                self.state.tokens().filter(|token| token.is_beside(plan.model, &look) && !is_held(token));
            let mut awaited = others
                .map(|token| plan.seen_at(token))
                .filter(|&node| plan.is_awaited(node, join, &empty))
                .peekable();
            if awaited.peek().is_some() {
                if let Some(record) = &mut self.record {
                    record.awaited.insert(join, awaited.collect());
                }
                return;
            }
        }
        self.tell(join, None);
        for token in &held {
            self.tell_taken(token);
            self.remove(token);
        }
        self.state.running.push(look.with_phase(Phase::Leaving));
    }
}

impl Plan<'_> {
    /// Once it is stored, the job after a node no longer shows which flow it is for.
    fn seen_at(&self, token: &Token) -> NodeId {
        let is_stored_job = token.phase == Phase::JobAfterSource && !token.is_new;
        token.via().filter(|_| is_stored_job).map_or(token.node(), |arc| self.model.arcs[arc].source)
    }

    /// Any path will do, even one that goes round a loop or that no values allow.
    fn is_awaited(&self, node: NodeId, join: NodeId, empty_inputs: &[ArcId]) -> bool {
        let through_boundaries = self.engine.awaits_boundary_events;
        match self.engine.joins_count_tokens {
            true if through_boundaries => self.paths.to(join)[node],
            true => self.paths.by_flows_to(join)[node],
            false => empty_inputs.iter().any(|&arc| self.paths.to_arc(arc, through_boundaries)[node]),
        }
    }
}
