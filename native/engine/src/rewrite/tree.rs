//! An XML tree that keeps every byte, so that what is not edited is written back as it was.

use std::borrow::Cow;

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::Event;

use super::namespaces::{Bindings, Space};

/// An index into [`Tree::tags`].
pub type TagId = usize;

pub struct Tree<'a> {
    pub source: &'a str,
    /// The first has no name and stands for the whole file.
    pub tags: Vec<Tag<'a>>,
}

#[derive(Default)]
pub struct Tag<'a> {
    pub name: Cow<'a, str>,
    pub space: Space,
    pub parent: TagId,
    pub attributes: Vec<Attribute<'a>>,
    /// The blanks before `>` or `/>`.
    pub padding: &'a str,
    pub children: Vec<Child<'a>>,
    /// The blanks in the end tag. `None` where the element closes itself.
    pub end_padding: Option<&'a str>,
}

#[derive(Clone)]
pub struct Attribute<'a> {
    pub lead: &'a str,
    pub name: Cow<'a, str>,
    /// From the end of the name up to and with the opening quote.
    pub opening: &'a str,
    /// Still escaped.
    pub raw: Cow<'a, str>,
}

pub enum Child<'a> {
    Tag(TagId),
    /// A run of text, a comment or any other markup, as written.
    Raw(Cow<'a, str>),
}

pub fn is_blank(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\r' | '\n')
}

impl<'a> Tag<'a> {
    /// `content` is what stands between `<` and `>` or `/>`.
    fn parse(content: &'a str) -> Option<Self> {
        let (name, mut rest) = content.split_at(content.find(is_blank).unwrap_or(content.len()));
        let mut attributes = Vec::new();
        loop {
            let (lead, attribute) = rest.split_at(rest.len() - rest.trim_start_matches(is_blank).len());
            if attribute.is_empty() {
                return Some(Self { name: name.into(), attributes, padding: lead, ..Self::default() });
            }
            let (name, after) = attribute.split_at(attribute.find(|c| c == '=' || is_blank(c))?);
            let (opening, value) = after.split_at(after.find(['"', '\''])? + 1);
            let (raw, after) = value.split_once(opening.chars().next_back()?)?;
            attributes.push(Attribute { lead, name: name.into(), opening, raw: raw.into() });
            rest = after;
        }
    }

    pub fn local_name(&self) -> &str {
        self.name.split_once(':').map_or(&self.name, |(_, local)| local)
    }

    pub fn prefix(&self) -> &str {
        self.name.split_once(':').map_or("", |(prefix, _)| prefix)
    }

    pub fn is(&self, space: Space, local_name: &str) -> bool {
        self.space.reads_as(space) && self.local_name() == local_name
    }

    pub fn attribute(&self, name: &str) -> Option<Cow<'_, str>> {
        let attribute = self.attributes.iter().find(|attribute| attribute.name == name)?;
        unescape(attribute.raw.trim_matches(is_blank)).ok()
    }

    pub fn remove_attribute(&mut self, name: &str) {
        self.attributes.retain(|attribute| attribute.name != name);
    }

    pub fn text(&self) -> String {
        let mut text = String::new();
        for child in &self.children {
            let Child::Raw(raw) = child else { continue };
            if let Some(data) = raw.strip_prefix("<![CDATA[") {
                text.push_str(data.trim_end_matches("]]>"));
            } else if !raw.starts_with('<') {
                text.push_str(&unescape(raw).unwrap_or_default());
            }
        }
        text.trim_matches(is_blank).to_owned()
    }

    fn write_start(&self, out: &mut String) {
        out.extend(["<", &self.name]);
        for Attribute { lead, name, opening, raw } in &self.attributes {
            out.extend([lead, &**name, opening, raw, &opening[opening.len() - 1..]]);
        }
        out.extend([self.padding, if self.end_padding.is_some() { ">" } else { "/>" }]);
    }
}

impl<'a> Tree<'a> {
    /// `None` if the XML is not well-formed.
    pub fn parse(source: &'a str) -> Option<Self> {
        // The reader would skip a byte order mark without counting it.
        let body = source.trim_start_matches('\u{feff}');
        let mark = Child::Raw(source[..source.len() - body.len()].into());
        let mut tags = vec![Tag { children: vec![mark], ..Tag::default() }];
        let mut reader = Reader::from_str(body);
        let mut bindings = Bindings::default();
        let (mut open, mut position) = (0, 0);
        loop {
            let event = reader.read_event().ok()?;
            let start = std::mem::replace(&mut position, usize::try_from(reader.buffer_position()).ok()?);
            let raw = body.get(start..position)?;
            match event {
                Event::Start(_) | Event::Empty(_) => {
                    let empty = matches!(event, Event::Empty(_));
                    let content = raw.strip_prefix('<')?.strip_suffix(if empty { "/>" } else { ">" })?;
                    let mut tag = Tag::parse(content)?;
                    let id = tags.len();
                    tag.parent = open;
                    tag.space = bindings.enter(&tag);
                    tags[open].children.push(Child::Tag(id));
                    if empty {
                        bindings.leave(&tag);
                    } else {
                        open = id;
                    }
                    tags.push(tag);
                }
                Event::End(_) => {
                    let tag = &mut tags[open];
                    tag.end_padding = Some(raw.get(2 + tag.name.len()..raw.len() - 1)?);
                    bindings.leave(tag);
                    open = tag.parent;
                }
                Event::Eof => return (open == 0).then_some(Self { source, tags }),
                _ => tags[open].children.push(Child::Raw(raw.into())),
            }
        }
    }

    pub fn write(&self) -> String {
        let mut out = String::with_capacity(self.source.len() + 1024);
        let mut open = vec![(&self.tags[0], self.tags[0].children.iter())];
        while let Some((tag, children)) = open.last_mut() {
            match children.next() {
                Some(Child::Raw(raw)) => out.push_str(raw),
                Some(&Child::Tag(child)) => {
                    let child = &self.tags[child];
                    child.write_start(&mut out);
                    open.push((child, child.children.iter()));
                }
                None => {
                    if let Some(padding) = tag.end_padding {
                        out.extend(["</", &tag.name, padding, ">"]);
                    }
                    open.pop();
                }
            }
        }
        out
    }

    pub fn children(&self, parent: TagId) -> impl DoubleEndedIterator<Item = TagId> {
        self.tags[parent].children.iter().filter_map(|child| match child {
            Child::Tag(tag) => Some(*tag),
            Child::Raw(_) => None,
        })
    }

    pub fn children_named(&self, parent: TagId, space: Space, local_name: &str) -> Vec<TagId> {
        self.children(parent).filter(|&child| self.tags[child].is(space, local_name)).collect()
    }

    pub fn child_named(&self, parent: TagId, space: Space, local_name: &str) -> Option<TagId> {
        self.children(parent).find(|&child| self.tags[child].is(space, local_name))
    }

    /// The element itself, then each one around it.
    pub fn ancestry(&self, tag: TagId) -> impl Iterator<Item = TagId> {
        std::iter::successors(Some(tag), |&inner| Some(self.tags[inner].parent).filter(|&outer| outer != 0))
    }
}
