//! `safeness`: two tokens of one instance on a flow.

use super::words::Words;
use super::{Problem, Rule, Subject};
use crate::property::Property;

pub static RULE: Rule = Rule {
    summary: "No sequence flow ever holds two tokens of one instance, so no step runs twice by accident.",
    why: "Where parallel branches meet in an exclusive gateway or a task, everything after that runs \
        once for each branch.",
    remedy: "Join the branches with a parallel or inclusive gateway, or make the split exclusive.",
    in_file: Some(find),
    ..Rule::of(Property::Safeness)
};

fn find(subject: &Subject) -> Vec<Problem> {
    subject.findings(&RULE, "whether something runs twice", |fault| {
        let words = Words::new(subject, fault);
        ("double-token", words.sentence("Runs twice", words.doubling()))
    })
}
