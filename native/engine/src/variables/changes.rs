//! Where the answer to a question can change.
//!
//! A write that the file shows changes it. Code that cannot be read is taken not to, unless the diagram only
//! makes sense if it does: a loop asks in each round, or a flow could never be taken with the earlier answer.

use bitvec::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Variables;
use crate::budget::{Budget, Exhausted};
use crate::conditions::{Cases, words};
use crate::diagram::NodeId;
use crate::graphs::{Lists, post_order, reachable};
use crate::model::{ArcId, Behaviour, Choices, Memory, Model, Question};
use crate::sorting::Sorting;

impl Variables<'_> {
    pub(super) fn forget_at_writes(
        &self,
        questions: &mut [Question],
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let (model, nodes) = (self.model, 0..self.model.diagram.nodes.len());
        let mut by_word: FxHashMap<&str, Vec<NodeId>> = FxHashMap::default();
        for node in nodes.clone() {
            let names = self.effects(node).written.iter().filter_map(|name| words(name).next());
            names.for_each(|word| by_word.entry(word).or_default().push(node));
        }
        let of_any: Vec<_> = nodes.clone().filter(|&node| self.effects(node).writes_any).collect();
        let mut messages = Vec::new();
        for receiver in nodes.filter(|&node| self.takes_any_variables(node)) {
            budget.charge(4 * model.arcs.len())?;
            messages.push((receiver, self.in_line_with(receiver)));
        }
        for question in questions {
            let named =
                question.terms.iter().flat_map(|term| term.words()).filter_map(|word| by_word.get(word));
            let writes =
                |&node: &NodeId| question.terms.iter().any(|term| self.effects(node).show_write_to(term));
            let beside = messages
                .iter()
                .filter(|(_, is_in_line)| question.askers.iter().any(|&asker| !is_in_line[asker]));
            let writers = named
                .flatten()
                .chain(&of_any)
                .copied()
                .filter(writes)
                .chain(beside.map(|&(receiver, _)| receiver));
            question.forgotten_at = self.in_process_of(question.askers[0], writers);
            let late = question.askers.iter().filter(|&node| self.maps_after_choice(*node) && writes(node));
            question.forgotten_on.extend(late.flat_map(|&node| model.outgoing.of(node)));
            budget.charge(
                8 * (question.forgotten_at.len() + of_any.len()) + messages.len() * question.askers.len(),
            )?;
        }
        Ok(())
    }

    /// With their boundary events, since work that is cut short may have written something.
    fn in_process_of(&self, asker: NodeId, writers: impl Iterator<Item = NodeId>) -> Vec<NodeId> {
        let model = self.model;
        let own = writers.filter(|&node| {
            model.root[node] == model.root[asker] && model.behaviour[node] != Behaviour::Root
        });
        let mut all: Vec<_> =
            own.flat_map(|node| model.boundaries.of(node).iter().copied().chain([node])).collect();
        all.order();
        all.dedup();
        all
    }

    fn takes_any_variables(&self, node: NodeId) -> bool {
        let model = self.model;
        model.platform.engine().merges_message_variables
            && model.is_receiver(node)
            && !(model.behaviour[node] == Behaviour::Start
                && model.behaviour[model.scope_of(node)] == Behaviour::Root)
            && model.diagram.nodes[node].settings().mappings.iter().all(|mapping| !mapping.is_output)
    }

    /// The nodes that come before or after the receiver within one round, and so are on no parallel branch.
    fn in_line_with(&self, receiver: NodeId) -> BitVec {
        let (model, rank) = (self.model, self.rank());
        let (_, before) = reachable(rank.len(), [receiver], |node, visit| {
            // The main flow goes on beside an event that does not interrupt it.
            if model.interrupts(node) {
                model.for_each_predecessor(node, |before| {
                    _ = (rank[before] > rank[node]).then(|| visit(before))
                });
            }
        });
        let (_, after) = reachable(rank.len(), [receiver], |node, visit| {
            model.for_each_successor(node, |next| _ = (rank[next] < rank[node]).then(|| visit(next)));
            if !model.outgoing.has(node) && model.behaviour[model.scope_of(node)] == Behaviour::Subprocess {
                visit(model.scope_of(node));
            }
        });
        let is_handler = |node: NodeId| model.behaviour[node] == Behaviour::EventSubprocess;
        let cancels_rest =
            model.interrupts(receiver) && model.diagram.ancestry(receiver).take(2).any(is_handler);
        let (mut is_in_line, around) = (before | after, Vec::from_iter(model.diagram.ancestry(receiver)));
        for node in 0..rank.len() {
            let scope = model.scope_of(node);
            let is_inside =
                is_in_line[scope] && (!around.contains(&scope) || (cancels_rest && scope == around[2]));
            *is_in_line.get_mut(node).expect("it has all nodes") |= is_inside;
        }
        is_in_line
    }

    /// Falls along every path, except where that goes back round a loop.
    fn rank(&self) -> &[usize] {
        self.rank.get_or_init(|| {
            let mut rank = vec![0; self.model.diagram.nodes.len()];
            let order = post_order(rank.len(), &self.model.followers(), 0..rank.len());
            order.into_iter().enumerate().for_each(|(place, node)| rank[node] = place);
            rank
        })
    }

    /// Each round asks anew, unless the answer was given before the loop and the loop can end with it.
    pub(super) fn forget_round_loops(
        &self,
        questions: &mut [Question],
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let (model, rank) = (self.model, self.rank());
        let asked = questions
            .iter()
            .zip(0..)
            .flat_map(|(question, id)| question.askers.iter().map(move |&node| (node, id)));
        let asked_by = Lists::new(rank.len(), asked);
        for head in 0..rank.len() {
            let goes_back = |&arc: &ArcId| rank[model.arcs[arc].source] <= rank[head];
            let ways_back: Vec<_> = model.incoming.of(head).iter().copied().filter(goes_back).collect();
            if ways_back.is_empty() {
                continue;
            }
            let (mut body, mut pending) =
                (FxHashSet::default(), Vec::from_iter(ways_back.iter().map(|&arc| model.arcs[arc].source)));
            while let Some(node) = pending.pop() {
                if rank[node] <= rank[head] && body.insert(node) {
                    budget.charge(8)?;
                    pending.extend(model.children.of(node));
                    if node != head {
                        model.for_each_predecessor(node, |before| pending.push(before));
                    }
                }
            }
            let mut askers_inside: FxHashMap<usize, usize> = FxHashMap::default();
            body.iter()
                .flat_map(|&node| asked_by.of(node))
                .for_each(|&question| *askers_inside.entry(question).or_default() += 1);
            let needs_change = !askers_inside.is_empty() && !can_always_leave(model, head, &body, &asked_by);
            for (question, inside) in askers_inside {
                if needs_change || inside == questions[question].askers.len() {
                    questions[question].forgotten_on.extend(&ways_back);
                }
            }
        }
        Ok(())
    }

    /// Lets every step change a variable that is asked about in a way which the earlier answer would make
    /// pointless. Gives whether there is such a variable.
    pub(super) fn forget_where_asked_anew(
        &self,
        memory: &mut Memory,
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        let (model, mut has_any) = (self.model, false);
        for id in 0..memory.questions.len() {
            if has_dead_flow(model, memory, id, budget)? {
                budget.charge(8 * model.diagram.nodes.len())?;
                let is_before_asker = |node| {
                    model
                        .diagram
                        .ancestry(node)
                        .any(|outer| outer != model.root[node] && memory.is_ahead(id, outer, false))
                };
                let steps = (0..model.diagram.nodes.len())
                    .filter(|&node| self.may_write_unseen(node) && is_before_asker(node));
                let writers = steps.chain(memory.questions[id].forgotten_at.iter().copied());
                memory.questions[id].forgotten_at =
                    self.in_process_of(memory.questions[id].askers[0], writers);
                has_any = true;
            }
        }
        Ok(has_any)
    }

    /// A subprocess does so only by its content, and a task whose code is all read does not.
    fn may_write_unseen(&self, node: NodeId) -> bool {
        let model = self.model;
        let is_read =
            !model.diagram.nodes[node].settings().implementation.is_empty() && !model.waits_in(node);
        let is_step = model.kind(node).is_activity() && !model.children.has(node) && !is_read;
        is_step || model.is_receiver(node) || self.hides_writes(node)
    }
}

/// Whatever the askers are told, a token at the head of the loop has a flow out of it ahead.
fn can_always_leave(model: &Model, head: NodeId, body: &FxHashSet<NodeId>, asked_by: &Lists) -> bool {
    let ways_needed = |node: NodeId| if asked_by.has(node) { model.outgoing.of(node).len() } else { 1 };
    let arcs = body.iter().flat_map(|&node| model.outgoing.of(node)).map(|&arc| &model.arcs[arc]);
    let mut leaving: Vec<_> = arcs.filter(|arc| !body.contains(&arc.target)).map(|arc| arc.source).collect();
    let mut ways: FxHashMap<NodeId, usize> = FxHashMap::default();
    while let Some(node) = leaving.pop() {
        let found = ways.entry(node).or_default();
        *found += 1;
        if *found == ways_needed(node) {
            let sources = model.incoming.of(node).iter().map(|&arc| model.arcs[arc].source);
            leaving.extend(sources.filter(|source| node != head && body.contains(source)));
        }
    }
    ways.get(&head).is_some_and(|&found| found >= ways_needed(head))
}

/// Some answers lead to a flow, but on every path to it the earlier answer is another.
fn has_dead_flow(model: &Model, memory: &Memory, id: usize, budget: &mut Budget) -> Result<bool, Exhausted> {
    let Question { cases, askers, forgotten_at, .. } = &memory.questions[id];
    let all = Cases::new(*cases, |_| true);
    let cases_for = |arc: ArcId| {
        memory
            .choices
            .get(&model.arcs[arc].source)
            .map_or(all.clone(), |choices| answers_for(choices, arc, id, &all))
    };
    let writers: FxHashSet<_> = forgotten_at
        .iter()
        .flat_map(|&node| {
            model.diagram.ancestry(node).take_while(|&outer| model.behaviour[outer] != Behaviour::Root)
        })
        .collect();
    // Only between the askers is anything known.
    let (mut known, mut pending) = (FxHashMap::default(), askers.clone());
    while let Some(node) = pending.pop() {
        if memory.is_ahead(id, node, false) && known.insert(node, Cases::new(*cases, |_| false)).is_none() {
            model.for_each_successor(node, |next| pending.push(next));
            pending.extend(model.children.of(node));
        }
    }
    pending.extend(known.keys());
    while let Some(node) = pending.pop() {
        budget.charge(16 + 4 * model.incoming.of(node).len())?;
        let known_at = |before: NodeId| known.get(&before).unwrap_or(&all).clone();
        let along = |&arc: &ArcId| match memory.forgotten_on.of(arc).binary_search(&id) {
            Ok(_) => all.clone(),
            Err(_) => known_at(model.arcs[arc].source).intersection(&cases_for(arc)),
        };
        let mut now = model.incoming.of(node).iter().map(along).reduce(|a, b| a.union(&b));
        if now.is_none() {
            model.for_each_predecessor(node, |before| now = Some(known_at(before)));
        }
        let now = now.filter(|_| !writers.contains(&node)).unwrap_or_else(|| all.clone());
        if known.insert(node, now.clone()) != Some(now) {
            let mut look_again = |next| pending.extend(known.contains_key(&next).then_some(next));
            model.for_each_successor(node, &mut look_again);
            model.children.of(node).iter().copied().for_each(look_again);
        }
    }
    let is_dead = |&arc: &ArcId| {
        let (needed, known) = (cases_for(arc), &known[&model.arcs[arc].source]);
        needed.first().is_some() && known.first().is_some() && !known.meets(&needed)
    };
    Ok(askers.iter().flat_map(|&asker| model.outgoing.of(asker)).any(is_dead))
}

/// The answers to the question with which the arc can be taken.
fn answers_for(choices: &Choices, arc: ArcId, question: usize, all: &Cases) -> Cases {
    if choices.always.contains(&arc) || choices.otherwise.contains(&arc) {
        return all.clone();
    }
    let taking = choices.parts.iter().flatten().filter(|choice| choice.arcs.contains(&arc));
    let answers = taking.map(|choice| {
        choice.facts.iter().find(|fact| fact.question == question).map_or(all, |fact| &fact.cases)
    });
    answers.fold(all.intersection(&all.complement()), |sum, cases| sum.union(cases))
}
