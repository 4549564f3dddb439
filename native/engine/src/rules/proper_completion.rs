//! `proper-completion`: an end event that one instance reaches twice.

use super::shared::Level;
use super::words::Words;
use super::{Problem, Rule, Subject};
use crate::property::Property;

pub static RULE: Rule = Rule {
    level: Level::Warn,
    summary: "No end event is reached twice in one instance.",
    why: "An end event that is reached twice shows that branches were not joined, and repeats what \
        the event sends.",
    remedy: "Join the branches before the end, or give each its own end event.",
    in_file: Some(find),
    ..Rule::of(Property::ProperCompletion)
};

fn find(subject: &Subject) -> Vec<Problem> {
    subject.findings(&RULE, "whether it ends twice", |fault| {
        let words = Words::new(subject, fault);
        ("double-end", words.sentence("Ends twice", words.doubling()))
    })
}
