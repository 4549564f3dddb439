//! Two splits that ask about the same variable get the same answer, unless it can change between them.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Variables;
use super::choices::{Asked, choices};
use crate::budget::{Budget, Exhausted};
use crate::conditions::{Logic, Term};
use crate::diagram::NodeId;
use crate::graphs::groups;
use crate::model::{Choices, Memory, Model, Question, Split};
use crate::options::matches_any;
use crate::property::Obstacle;

impl Variables<'_> {
    /// Code may change it only where the file shows that.
    fn is_lasting(&self, term: &Term) -> bool {
        let is_changing = |name| matches_any(self.changing, name);
        term.only_at.is_none()
            && (self.changing.is_empty() || !(is_changing(&term.text) || term.words().any(is_changing)))
    }

    /// Pairs of places among the splits that ask about one variable, or about parts of it.
    fn sharing<'s>(&self, splits: impl Iterator<Item = &'s Split>) -> impl Iterator<Item = (usize, usize)> {
        let mut firsts = FxHashMap::default();
        let terms = splits.zip(0..).flat_map(|(split, place)| {
            split
                .conditions()
                .flat_map(|condition| condition.terms())
                .map(move |term| (split.node, term, place))
        });
        let pairs = terms.filter(|(_, term, _)| self.is_lasting(term)).map(move |(node, term, place)| {
            let name =
                term.text.split_once('.').filter(|_| term.is_variable).map_or(&*term.text, |(root, _)| root);
            (*firsts.entry((self.model.root[node], name)).or_insert(place), place)
        });
        pairs.filter(|(first, place)| first != place)
    }

    /// Two different ones of these nodes ask about one variable.
    pub fn ask_the_same(&self, nodes: impl Iterator<Item = NodeId>) -> bool {
        let mut seen = FxHashSet::default();
        let splits =
            nodes.filter_map(|node| self.model.split_at(node)).filter(|split| seen.insert(split.node));
        self.sharing(splits).next().is_some()
    }

    pub fn memory(&self, budget: &mut Budget) -> Result<Memory, Exhausted> {
        let (model, mut found) = (self.model, Found::default());
        for group in groups(model.splits.len(), self.sharing(model.splits.iter()))
            .iter()
            .filter(|group| group.len() > 1)
        {
            let splits: Vec<_> = group.iter().map(|&place| &model.splits[place]).collect();
            match Logic::new(splits.iter().flat_map(|split| split.conditions())) {
                Ok(logic) => self.add_group(&splits, &logic, &mut found, budget)?,
                Err(_) => found.untied.extend(splits.iter().map(|split| split.node)),
            }
        }
        let Found { mut questions, choices, untied } = found;
        if !questions.is_empty() {
            self.forget_at_writes(&mut questions, budget)?;
            self.forget_round_loops(&mut questions, budget)?;
        }
        let mut memory = Memory::new(model, questions, choices, untied);
        if self.forget_where_asked_anew(&mut memory, budget)? {
            memory = Memory::new(model, memory.questions, memory.choices, memory.untied);
        }
        Ok(memory)
    }

    fn add_group(
        &self,
        splits: &[&Split],
        logic: &Logic,
        found: &mut Found,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let mut askers = vec![Vec::new(); logic.ranges.len()];
        for split in splits {
            budget.charge(8 * askers.len())?;
            for formula in split.formulas(logic) {
                formula.for_each_unknown(&mut |unknown| askers[unknown].push(split.node));
            }
        }
        let (mut questions, mut asking) = (Vec::new(), FxHashSet::default());
        for (range, mut askers) in logic.ranges.iter().zip(askers) {
            askers.dedup();
            let is_question = askers.len() > 1 && range.unknown.terms().all(|term| self.is_lasting(term));
            questions.push(is_question.then_some(found.questions.len()));
            if is_question {
                asking.extend(askers.iter().copied());
                let (terms, cases) = (range.unknown.terms().cloned().collect(), range.values.len());
                found.questions.push(Question {
                    terms,
                    cases,
                    askers,
                    forgotten_at: Vec::new(),
                    forgotten_on: Vec::new(),
                });
            }
        }
        for node in splits.iter().map(|split| split.node).filter(|node| asking.contains(node)) {
            match choices(self.model, node, Some(Asked { logic, questions: &questions }), budget) {
                Ok(choices) => _ = found.choices.insert(node, choices.into()),
                Err(Obstacle::Budget) => return Err(Exhausted),
                Err(_) => found.untied.push(node),
            }
        }
        Ok(())
    }
}

#[derive(Default)]
struct Found {
    questions: Vec<Question>,
    choices: FxHashMap<NodeId, Rc<Choices>>,
    untied: Vec<NodeId>,
}

/// The same memory for only those askers whose choice `matters`, and lists all its sets.
pub fn narrowed(model: &Model, memory: Memory, matters: impl Fn(NodeId) -> bool) -> Memory {
    let Memory { mut questions, mut choices, mut untied, .. } = memory;
    untied.extend(choices.iter().filter(|(_, choices)| choices.is_partial).map(|(&node, _)| node));
    untied.retain(|&node| matters(node));
    choices.retain(|&node, choices| matters(node) && !choices.is_partial);
    for question in &mut questions {
        question.askers.retain(|asker| choices.contains_key(asker));
        if question.askers.len() < 2 {
            (question.askers, question.forgotten_at, question.forgotten_on) = Default::default();
        }
    }
    choices.retain(|_, choices| {
        let mut is_asker = false;
        for part in &mut Rc::make_mut(choices).parts {
            let mut seen = FxHashSet::default();
            part.retain_mut(|choice| {
                choice.facts.retain(|fact| !questions[fact.question].askers.is_empty());
                is_asker |= !choice.facts.is_empty();
                seen.insert(choice.clone())
            });
        }
        is_asker
    });
    Memory::new(model, questions, choices, untied)
}
