//! Walks XML without recursion or copying, and refuses what is not well-formed BPMN.

use std::io::BufRead;

use quick_xml::events::Event;
use quick_xml::{Reader, escape};

use super::limits;
use super::namespaces::Namespaces;
use super::skim::skim;
use super::syntax::{self, invalid};
use super::visitor::{Attribute, Opened, Visit, Visitor};
use super::vocabulary::{MODEL_URI, Namespace, Tag};
use crate::diagram::Text;
use crate::error::{Code, Error};

pub fn walk<'a>(text: &'a str, visitor: &mut impl Visitor<'a>) -> Result<(), Error> {
    walk_from(Walk::default(), text, visitor)
}

fn walk_from<'a>(mut walk: Walk<'a>, text: &'a str, visitor: &mut impl Visitor<'a>) -> Result<(), Error> {
    limits::check_size(text.len())?;
    let body = text.trim_start_matches('\u{feff}');
    let base = text.len() - body.len();
    let mut reader = Reader::from_str(body);
    loop {
        reader.config_mut().trim_text_start = !walk.wants_text;
        let event = reader
            .read_event()
            .map_err(|error| syntax::describe(error).at(text, base + reader.error_position() as usize))?;
        let end = base + reader.buffer_position() as usize;
        let follows_tag = matches!(event, Event::Start(_) | Event::Empty(_) | Event::End(_));
        // Events lend their text only while they live, so it is cut from the input again.
        let (start, outcome) = match event {
            Event::Start(tag) => {
                let start = end - tag.len() - "<>".len();
                (start, walk.open(&text[start + 1..end - 1], start, visitor))
            }
            Event::Empty(tag) => {
                let start = end - tag.len() - "</>".len();
                (start, walk.open(&text[start + 1..end - 2], start, visitor).map(|()| walk.close(visitor)))
            }
            Event::End(_) => {
                walk.close(visitor);
                (end, Ok(()))
            }
            Event::Text(content) => (end - content.len(), walk.text(content.into_inner())),
            Event::CData(content) => {
                (end - content.len() - "<![CDATA[]]>".len(), walk.text(content.into_inner()))
            }
            Event::GeneralRef(name) => {
                let start = end - name.len() - "&;".len();
                let character = escape::unescape(&text[start..end]).map_err(syntax::bad_reference);
                (start, character.and_then(|character| walk.text(character)))
            }
            Event::Decl(content) if walk.elements > 0 => (
                end - content.len() - "<??>".len(),
                Err(invalid("An XML declaration stands inside the file")),
            ),
            Event::Decl(_) | Event::DocType(_) | Event::PI(_) | Event::Comment(_) => continue,
            Event::Eof => {
                walk.finish(body).map_err(|error| error.at(text, text.len()))?;
                return syntax::refuse_nul(text);
            }
        };
        outcome.map_err(|error| error.at(text, start))?;
        if follows_tag && walk.is_skipping() && end >= walk.skimmed_to {
            reader.stream().consume(walk.skim(text, end));
        }
    }
}

#[derive(Default)]
struct Walk<'a> {
    namespaces: Namespaces<'a>,
    attributes: Vec<Attribute<'a>>,
    open_names: Vec<&'a str>,
    /// How many of the open elements the visitor has entered. The others are skipped.
    entered: usize,
    elements: usize,
    wants_text: bool,
    /// The element whose text is wanted may have children instead.
    prefers_children: bool,
    collected: Text<'a>,
    /// No byte is skimmed twice, or deep nesting would multiply the time.
    skimmed_to: usize,
}

impl<'a> Walk<'a> {
    #[inline]
    fn open(&mut self, content: &'a str, offset: usize, visitor: &mut impl Visitor<'a>) -> Result<(), Error> {
        let depth = self.open_names.len();
        self.elements += 1;
        limits::check_element(self.elements, depth)?;
        let is_root = depth == 0;
        if is_root {
            self.check_root_name(content)?;
        }
        let syntax::StartTag { name, escaped } = syntax::start_tag(content, &mut self.attributes)?;
        self.open_names.push(name);
        if std::mem::take(&mut self.prefers_children) {
            (self.wants_text, self.collected) = (false, Text::default());
        }
        if depth > self.entered || self.wants_text {
            return Ok(());
        }

        for &(key, value) in &self.attributes {
            self.namespaces.declare(depth, key, value);
        }
        let (prefix, local_name) = split_prefix(name);
        let namespace = self.namespaces.resolve(prefix);
        let tag = namespace.and_then(|namespace| Tag::named(namespace, local_name));
        if is_root && tag != Some(Tag::Definitions) {
            return Err(self.foreign_root(prefix));
        }
        // An element among the settings that cannot be named is passed over, like any unknown extension.
        if namespace.is_none() && !self.is_in_settings() {
            return Err(invalid(format!("The prefix of <{name}> is not declared")));
        }
        if let Some(tag) = tag {
            let (attributes, namespaces) = (&self.attributes, &self.namespaces);
            let visit = visitor.open(&Opened { tag, local_name, offset, attributes, escaped, namespaces })?;
            self.entered += usize::from(visit != Visit::Skip);
            self.prefers_children = visit == Visit::ChildrenOrText;
            self.wants_text = visit == Visit::Text || self.prefers_children;
        }
        Ok(())
    }

    #[cold]
    fn is_in_settings(&self) -> bool {
        let outer = self.open_names.iter().rev().skip(1);
        outer.map(|name| Tag::named(Namespace::Model, split_prefix(name).1)).any(|tag| {
            matches!(
                tag,
                Some(Tag::Extensions | Tag::Definition(_) | Tag::Declaration(_) | Tag::MultiInstance)
            )
        })
    }

    fn is_skipping(&self) -> bool {
        self.open_names.len() > self.entered && !self.wants_text
    }

    /// How many bytes from `start` on need no reading.
    fn skim(&mut self, text: &str, start: usize) -> usize {
        let skimmed = skim(&text.as_bytes()[start..], self.open_names.len(), self.elements);
        self.elements += skimmed.elements;
        self.skimmed_to = start + skimmed.reach;
        skimmed.length
    }

    #[inline]
    fn close(&mut self, visitor: &mut impl Visitor<'a>) {
        if self.entered == self.open_names.len() {
            self.entered -= 1;
            (self.wants_text, self.prefers_children) = (false, false);
            visitor.close(std::mem::take(&mut self.collected));
        }
        self.open_names.pop();
        self.namespaces.leave(self.open_names.len());
    }

    #[inline]
    fn text(&mut self, text: Text<'a>) -> Result<(), Error> {
        if self.wants_text {
            self.collected += text;
        } else if self.open_names.is_empty() {
            return Err(invalid(match self.elements {
                0 => "The file is not XML: it does not start with a tag",
                _ => "Text follows the end of the root element",
            }));
        }
        Ok(())
    }

    fn finish(&self, text: &str) -> Result<(), Error> {
        match self.open_names.last() {
            Some(name) => Err(invalid(format!("The file is cut off: <{name}> is not closed"))),
            None if text.trim_ascii().is_empty() => Err(invalid("The file is empty")),
            None if self.elements == 0 => Err(invalid("The file holds no element")),
            None => Ok(()),
        }
    }

    /// Comes before the check of the attributes, which HTML would fail with a less helpful message.
    #[cold]
    fn check_root_name(&self, content: &str) -> Result<(), Error> {
        let name = content.split_ascii_whitespace().next().unwrap_or_default();
        if self.elements > 1 {
            return Err(invalid(format!("<{name}> follows the end of the root element")));
        }
        let message = match split_prefix(name).1 {
            "definitions" | "Definitions" => return Ok(()),
            html if html.eq_ignore_ascii_case("html") => {
                "The file is an HTML page, not a BPMN diagram".to_owned()
            }
            _ => format!("The file is not a BPMN diagram: its root element is <{name}>, not <definitions>"),
        };
        Err(Error::new(Code::NotBpmn, message))
    }

    #[cold]
    fn foreign_root(&self, prefix: &str) -> Error {
        let declaration = if prefix.is_empty() { "xmlns".to_owned() } else { format!("xmlns:{prefix}") };
        let message = match self.attributes.iter().find(|(key, _)| *key == declaration) {
            Some((_, uri)) if uri.contains("/DMN/") => {
                "The file is a DMN decision, not a BPMN diagram".to_owned()
            }
            Some((_, uri)) => {
                format!("The file is not BPMN 2.0: its namespace is \"{uri}\", not \"{MODEL_URI}\"")
            }
            None => format!("The file is not BPMN 2.0: its root element lacks {declaration}=\"{MODEL_URI}\""),
        };
        Error::new(Code::NotBpmn, message)
    }
}

#[inline]
pub(super) fn split_prefix(name: &str) -> (&str, &str) {
    match name.bytes().position(|byte| byte == b':') {
        Some(colon) => (&name[..colon], &name[colon + 1..]),
        None => ("", name),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::read::builder::Builder;

    const PIECES: &str = "<|>|/|</|/>|\"|'|=| |\n|&|&amp;|&#0;|é|1|:|x| x='1'|<a>|</a>|</a >|<a/>|<!-- <a> -->|\
                          <![CDATA[</a>]]>|<?x?>|<?xml?>|\u{feff}|\u{c}|\0| xmlns='urn:x'";

    #[test]
    fn skimming_changes_no_diagram_and_no_error() {
        let file = format!(
            "<definitions xmlns='{MODEL_URI}'><process id='P'><task id='A'><incoming>F</incoming><documentation>\
             soundness-ignore<a>: safeness</a></documentation></task><extensionElements><v:a x=\"1\" y='2'>\n\
             <b xx='' x='>'/>text<a><task id='B'/></a></v:a><a/></extensionElements><task id='C'/></process></definitions>"
        );
        let pieces: Vec<_> = PIECES.split('|').collect();
        let mut rng = fastrand::Rng::with_seed(1);
        let mut accepted = 0;
        for _ in 0..20_000 {
            let mut text = file.clone();
            let mut places: Vec<_> = (0..rng.usize(1..3)).map(|_| rng.usize(..file.len() / 2) * 2).collect();
            places.sort_unstable();
            places.dedup();
            for at in places.into_iter().rev() {
                let piece = pieces.get(rng.usize(..pieces.len() + 4)).unwrap_or(&"");
                text.replace_range(at..at + rng.usize(..3), piece);
            }
            let read = |skimmed_to| {
                let mut builder = Builder::default();
                walk_from(Walk { skimmed_to, ..Walk::default() }, &text, &mut builder)
                    .map(|()| builder.finish())
            };
            let (skimmed, full) = (read(0), read(usize::MAX));
            assert_eq!(format!("{skimmed:?}"), format!("{full:?}"), "{text}");
            accepted += usize::from(full.is_ok());
        }
        assert!((1_000..19_000).contains(&accepted), "{accepted}");
    }
}
