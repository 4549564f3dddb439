//! What a run remembers of the answers that splits have got. `variables` works it out.

use std::rc::Rc;

use bitvec::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{ArcId, Behaviour, Model};
use crate::conditions::{Cases, Term};
use crate::diagram::NodeId;
use crate::graphs::{Lists, post_order};

pub type Arcs = SmallVec<[ArcId; 4]>;

/// An unknown that several splits of a process ask about. They get one answer until it is forgotten.
#[derive(Clone)]
pub struct Question {
    pub terms: Vec<Term>,
    /// How many answers there are.
    pub cases: usize,
    /// Ascending.
    pub askers: Vec<NodeId>,
    pub forgotten_at: Vec<NodeId>,
    pub forgotten_on: Vec<ArcId>,
}

/// The answers that are left for a question.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fact {
    pub question: usize,
    pub cases: Cases,
}

/// Some arcs, and what taking just those says about the questions.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Choice {
    pub arcs: Arcs,
    pub facts: Vec<Fact>,
}

/// All that a node can take.
#[derive(Clone)]
pub struct Choices {
    pub always: Arcs,
    /// Taken if no other arc is.
    pub otherwise: Arcs,
    /// The parts that do not depend on each other, each with its choices, smallest first.
    pub parts: Vec<Vec<Choice>>,
    /// There are too many, and only the smallest are listed.
    pub is_partial: bool,
}

#[derive(Default)]
pub struct Memory {
    pub questions: Vec<Question>,
    /// By asker.
    pub choices: FxHashMap<NodeId, Rc<Choices>>,
    /// The splits that share a variable with another, and have too many cases to be tied to it.
    pub untied: Vec<NodeId>,
    pub asked_by: Lists,
    pub forgotten_at: Lists,
    pub forgotten_on: Lists,
    /// The nodes that ask or forget, or out of which an arc does.
    concerned: BitVec,
    /// A set of questions for each node, then one for each open scope.
    ahead: Vec<u64>,
}

impl Memory {
    pub fn new(
        model: &Model,
        questions: Vec<Question>,
        choices: FxHashMap<NodeId, Rc<Choices>>,
        untied: Vec<NodeId>,
    ) -> Self {
        if questions.iter().all(|question| question.askers.is_empty()) {
            return Self { untied, ..Self::default() };
        }
        let count = model.diagram.nodes.len();
        let index = |keys, of: fn(&Question) -> &Vec<usize>| {
            Lists::new(
                keys,
                questions
                    .iter()
                    .zip(0..)
                    .flat_map(|(question, id)| of(question).iter().map(move |&key| (key, id))),
            )
        };
        let asked_by = index(count, |question| &question.askers);
        let forgotten_at = index(count, |question| &question.forgotten_at);
        let forgotten_on = index(model.arcs.len(), |question| &question.forgotten_on);
        let is_concerned = |node| {
            asked_by.has(node)
                || forgotten_at.has(node)
                || model.outgoing.of(node).iter().any(|&arc| forgotten_on.has(arc))
        };
        let concerned = (0..count).map(is_concerned).collect();
        let mut memory = Self {
            questions,
            choices,
            untied,
            asked_by,
            forgotten_at,
            forgotten_on,
            concerned,
            ahead: Vec::new(),
        };
        memory.find_what_is_ahead(model);
        memory
    }

    pub fn is_empty(&self) -> bool {
        self.questions.is_empty()
    }

    #[inline]
    pub fn concerns(&self, node: NodeId) -> bool {
        !self.is_empty() && self.concerned[node]
    }

    /// The questions that a token at the node may yet be asked, as bits. `is_open` stands for an instance of
    /// that scope, whose inner tokens count for themselves. What nobody can ask need not be remembered.
    pub fn ahead_of(&self, node: NodeId, is_open: bool) -> &[u64] {
        let (words, row) =
            (self.questions.len().div_ceil(64), node + if is_open { self.concerned.len() } else { 0 });
        &self.ahead[row * words..][..words]
    }

    pub fn is_ahead(&self, question: usize, node: NodeId, is_open: bool) -> bool {
        self.ahead_of(node, is_open)[question / 64] >> (question % 64) & 1 == 1
    }

    fn find_what_is_ahead(&mut self, model: &Model) {
        let (count, words) = (self.concerned.len(), self.questions.len().div_ceil(64));
        self.ahead = vec![0; 2 * count * words];
        let (order, mut set, mut along) =
            (post_order(count, &model.followers(), 0..count), vec![0; words], Vec::new());
        let add =
            |set: &mut [u64], other: &[u64]| set.iter_mut().zip(other).for_each(|(own, other)| *own |= other);
        let mut is_settled = false;
        while !std::mem::replace(&mut is_settled, true) {
            for &node in &order {
                set.fill(0);
                for &arc in model.outgoing.of(node) {
                    self.ahead_of(model.arcs[arc].target, false).clone_into(&mut along);
                    self.forgotten_on
                        .of(arc)
                        .iter()
                        .for_each(|question| along[question / 64] &= !(1 << (question % 64)));
                    add(&mut set, &along);
                }
                self.asked_by.of(node).iter().for_each(|question| set[question / 64] |= 1 << (question % 64));
                let children = model.children.of(node).iter();
                let handlers =
                    children.clone().filter(|&&child| model.behaviour[child] == Behaviour::EventSubprocess);
                model
                    .boundaries
                    .of(node)
                    .iter()
                    .chain(handlers)
                    .for_each(|&next| add(&mut set, self.ahead_of(next, false)));
                self.ahead[(count + node) * words..][..words].copy_from_slice(&set);
                children.for_each(|&child| add(&mut set, self.ahead_of(child, false)));
                is_settled &= self.ahead_of(node, false) == set;
                self.ahead[node * words..][..words].copy_from_slice(&set);
            }
        }
    }
}
