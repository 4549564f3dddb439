//! An engine's joins. It looks at one only when a token arrives there.

use smallvec::SmallVec;

use super::plan::Plan;
use super::run::{Outcome, Run};
use super::state::{Phase, Token};
use crate::diagram::NodeId;
use crate::model::{ArcId, Behaviour};

impl Run<'_> {
    pub(super) fn arrive_at_join(&mut self, token: Token) -> Outcome {
        self.rest(token.with_phase(Phase::Joining))?;
        let look = Token::new(token.node(), token.slot, Phase::Looking);
        let running = &mut self.state.running;
        if self.plan.engine.runs_branches_in_order {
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

    pub(super) fn look_at_join(&mut self, look: Token) {
        let (plan, join) = (self.plan, look.node());
        let is_held =
            |token: &&Token| token.phase == Phase::Joining && (token.node(), token.slot) == (join, look.slot);
        let mut held: SmallVec<[Token; 8]> = self.state.resting.iter().filter(is_held).copied().collect();
        let inputs = plan.model.incoming.of(join);
        let mut empty = SmallVec::<[ArcId; 8]>::new();
        if !plan.engine.joins_count_tokens {
            held.sort_unstable_by_key(Token::via);
            held.dedup_by_key(|token| token.via());
            empty.extend(
                inputs.iter().copied().filter(|&arc| held.iter().all(|token| token.via() != Some(arc))),
            );
        }
        self.work += inputs.len();
        if held.len() < inputs.len() {
            if held.is_empty() || plan.model.behaviour[join] == Behaviour::ParallelJoin {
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
