//! Says where conditions were not read in full, or were read on an assumption.

use super::words::{in_a_list, term_name};
use super::{Found, Subject};
use crate::conditions::{Flaw, MAX_CONDITION_BYTES, MAX_CONDITION_DEPTH};
use crate::diagram::{Element, NodeId};
use crate::questions::Question;

const MOST_NAMED: usize = 4;

impl Found {
    pub(super) fn add_too_many_cases(&mut self, split: NodeId) {
        let message =
            "These conditions have too many cases to be compared, so each is taken to be true or false";
        self.notices.push((Element::Node(split), message.to_owned()));
    }

    pub(super) fn add_limits(&mut self, subject: &Subject) {
        let model = subject.model;
        model.intricate_splits.iter().for_each(|&split| self.add_too_many_cases(split));
        for branch in model.splits.iter().flat_map(|split| &split.branches) {
            let limit = match branch.condition.as_ref().and_then(|condition| condition.flaw) {
                Some(Flaw::TooLong) => format!("longer than {MAX_CONDITION_BYTES} bytes"),
                Some(Flaw::TooDeep) => format!("nested deeper than {MAX_CONDITION_DEPTH} levels"),
                _ => continue,
            };
            let message =
                format!("This condition is {limit} and is not read: it is taken to be true or false");
            self.notices.extend(model.arcs[branch.arc].flow.map(|flow| (Element::Flow(flow), message)));
        }
    }

    pub fn add_assumption(&mut self, subject: &Subject, question: &Question) {
        let askers: Vec<_> =
            question.askers.iter().take(MOST_NAMED).map(|&node| subject.names.node(node)).collect();
        let variables = question.terms.iter().filter(|term| term.is_variable).take(MOST_NAMED);
        let variables: Vec<_> = variables.map(term_name).collect();
        let what = match variables.len() {
            0 => "the same answer to the same question".to_owned(),
            _ => format!("the same value of {}", in_a_list(&variables, "and")),
        };
        let message = format!(
            "It is assumed that {} get {what}, as the file shows no write between them. If code changes it, a run can go wrong",
            in_a_list(&askers, "and")
        );
        self.notices.push((Element::Node(question.askers[0]), message));
    }
}
