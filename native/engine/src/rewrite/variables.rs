//! Renames a variable within one element.

use std::borrow::Cow;

use super::document::Document;
use super::namespaces::Space;
use super::tree::Child;
use super::{Outcome, Refusal};

/// The children of an element that hold its settings.
const SETTINGS: [&str; 5] =
    ["extensionElements", "conditionExpression", "script", "condition", "multiInstanceLoopCharacteristics"];

fn is_in_name(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || letter == '_'
}

/// Gives whether the name was there.
fn rename(text: &mut Cow<str>, from: &str, to: &str) -> bool {
    let is_whole =
        |&at: &usize| !text[..at].ends_with(is_in_name) && !text[at + from.len()..].starts_with(is_in_name);
    let places: Vec<_> = text.match_indices(from).map(|(at, _)| at).filter(is_whole).collect();
    places.iter().rev().for_each(|&at| text.to_mut().replace_range(at..at + from.len(), to));
    !places.is_empty()
}

impl Document<'_> {
    pub fn rename_variable(&mut self, id: &str, from: &str, to: &str) -> Outcome {
        if let Some(name) =
            [from, to].iter().find(|name| name.is_empty() || name.contains(|c| !is_in_name(c) && c != '-'))
        {
            return Err(Refusal::Malformed(format!("{name:?} is no plain name of a variable")));
        }
        let (mut pending, mut is_found) =
            (vec![self.find(id, "element", |tag| tag.space == Space::Model)?], false);
        while let Some(index) = pending.pop() {
            pending.extend(self.tree.children(index).filter(|&child| {
                let (name, space) = (self.tree.tags[child].local_name(), self.tree.tags[child].space);
                space != Space::Model || SETTINGS.contains(&name) || name.ends_with("EventDefinition")
            }));
            let tag = &mut self.tree.tags[index];
            let is_extension = tag.space != Space::Model;
            for attribute in tag.attributes.iter_mut().filter(|attribute| {
                !attribute.name.starts_with("xmlns") && (is_extension || attribute.name.contains(':'))
            }) {
                is_found |= rename(&mut attribute.raw, from, to);
            }
            for child in &mut tag.children {
                if let Child::Raw(raw) = child
                    && !raw.starts_with("<!--")
                {
                    is_found |= rename(raw, from, to);
                }
            }
        }
        if is_found { Ok(()) } else { Err(Refusal::Stale(format!("{id:?} does not name {from:?}"))) }
    }
}
