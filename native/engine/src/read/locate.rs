//! Where each element stands in the file, for messages that point into it.

use std::collections::BTreeMap;

use serde::Serialize;

use super::builder::Builder;
use super::visitor::{Opened, Visit, Visitor};
use super::vocabulary::Tag;
use super::xml;
use crate::diagram::Text;
use crate::error::{Cursor, Error};

#[derive(Debug, PartialEq, Serialize)]
pub struct Location<'a> {
    pub line: u32,
    pub column: u32,
    pub label: Text<'a>,
    #[serde(rename = "type")]
    pub local_name: &'a str,
}

/// Every BPMN element that has an id, and those of the diagram that stand under a made-up one.
pub fn locate(text: &str) -> Result<BTreeMap<Text<'_>, Location<'_>>, Error> {
    let mut builder = Builder::for_input_of(text.len());
    xml::walk(text, &mut builder)?;
    let stand_ins = builder.stand_ins.into_iter().collect();
    let mut locator = Locator { cursor: Cursor::new(text), stand_ins, found: BTreeMap::new() };
    xml::walk(text, &mut locator)?;
    Ok(locator.found)
}

struct Locator<'a> {
    cursor: Cursor<'a>,
    stand_ins: BTreeMap<usize, String>,
    found: BTreeMap<Text<'a>, Location<'a>>,
}

impl<'a> Visitor<'a> for Locator<'a> {
    fn open(&mut self, element: &Opened<'a, '_>) -> Result<Visit, Error> {
        if matches!(element.tag, Tag::Extensions | Tag::Documentation | Tag::Diagram | Tag::Setting(_)) {
            return Ok(Visit::Skip);
        }
        let id = self.stand_ins.remove(&element.offset).map_or_else(|| element.token("id"), Text::from);
        // Where an id is repeated, findings mean the element of the diagram.
        let in_diagram =
            matches!(element.tag, Tag::Node(_) | Tag::SequenceFlow | Tag::MessageFlow | Tag::Participant);
        if !id.is_empty() && (in_diagram || !self.found.contains_key(&id)) {
            let (line, column) = self.cursor.advance_to(element.offset);
            self.found.insert(
                id,
                Location { line, column, label: element.label("name"), local_name: element.local_name },
            );
        }
        Ok(Visit::Children)
    }

    fn close(&mut self, _: Text<'a>) {}
}
