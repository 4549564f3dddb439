//! Which namespace an element is in, and how to write a name of that namespace at some place.

use rustc_hash::FxHashMap;

use super::tree::{Attribute, Tag, TagId, Tree};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Space {
    Model,
    BpmnDi,
    Dc,
    Di,
    #[default]
    Other,
}

const KNOWN: [(Space, &str, &str); 4] = [
    (Space::Model, "bpmn", "http://www.omg.org/spec/BPMN/20100524/MODEL"),
    (Space::BpmnDi, "bpmndi", "http://www.omg.org/spec/BPMN/20100524/DI"),
    (Space::Dc, "dc", "http://www.omg.org/spec/DD/20100524/DC"),
    (Space::Di, "di", "http://www.omg.org/spec/DD/20100524/DI"),
];

impl Space {
    fn of(uri: &str) -> Self {
        let uri = quick_xml::escape::unescape(uri).unwrap_or_default();
        KNOWN.iter().find(|known| known.2 == uri.trim_ascii()).map_or(Self::Other, |known| known.0)
    }

    /// Like the reader, this does not mind which of the three drawing namespaces an element is in.
    pub fn reads_as(self, other: Self) -> bool {
        let draws = |space| matches!(space, Self::BpmnDi | Self::Dc | Self::Di);
        self == other || (draws(self) && draws(other))
    }
}

/// The prefixes that an element declares, the default one as `""`.
fn declarations<'t, 'a>(tag: &'t Tag<'a>) -> impl Iterator<Item = (&'t str, &'t Attribute<'a>)> {
    tag.attributes.iter().filter_map(|attribute| match attribute.name.strip_prefix("xmlns")? {
        "" => Some(("", attribute)),
        rest => Some((rest.strip_prefix(':')?, attribute)),
    })
}

/// The prefixes in force while the file is read.
#[derive(Default)]
pub struct Bindings(FxHashMap<String, Vec<Space>>);

impl Bindings {
    pub fn enter(&mut self, tag: &Tag) -> Space {
        for (prefix, attribute) in declarations(tag) {
            self.0.entry(prefix.to_owned()).or_default().push(Space::of(&attribute.raw));
        }
        self.0.get(tag.prefix()).and_then(|spaces| spaces.last().copied()).unwrap_or_default()
    }

    pub fn leave(&mut self, tag: &Tag) {
        for (prefix, _) in declarations(tag) {
            self.0.get_mut(prefix).and_then(Vec::pop);
        }
    }
}

pub fn qualified(prefix: &str, local_name: &str) -> String {
    if prefix.is_empty() { local_name.to_owned() } else { format!("{prefix}:{local_name}") }
}

impl<'a> Tree<'a> {
    /// Innermost first, shadowed ones included.
    fn declarations_at(&self, tag: TagId) -> impl Iterator<Item = (&str, &Attribute<'a>)> {
        self.ancestry(tag).flat_map(|outer| declarations(&self.tags[outer]))
    }

    fn uri_at(&self, tag: TagId, prefix: &str) -> Option<&str> {
        self.declarations_at(tag).find(|declared| declared.0 == prefix).map(|declared| &*declared.1.raw)
    }

    /// Names a new element with a prefix that the file has for its namespace, or else declares one on it.
    pub fn name_new(&mut self, tag: TagId, local_name: &str) {
        let Tag { parent, space, .. } = self.tags[tag];
        let in_force = |prefix: &&str| self.uri_at(parent, prefix).map(Space::of) == Some(space);
        let declared = self.declarations_at(parent).filter(|declared| Space::of(&declared.1.raw) == space);
        let prefixes = std::iter::once(self.tags[parent].prefix()).chain(declared.map(|declared| declared.0));
        let name = prefixes.filter(in_force).map(|prefix| qualified(prefix, local_name)).next();
        if let Some(name) = name {
            self.tags[tag].name = name.into();
        } else if let Some((_, prefix, uri)) = KNOWN.iter().find(|known| known.0 == space) {
            self.tags[tag].name = qualified(prefix, local_name).into();
            self.set_attribute(tag, &format!("xmlns:{prefix}"), uri);
        }
    }

    /// Declares on an element the prefixes that it would lose by moving into `destination`.
    pub fn carry_declarations(&mut self, tag: TagId, destination: TagId) {
        let mut lost: Vec<Attribute> = Vec::new();
        for (prefix, attribute) in self.declarations_at(self.tags[tag].parent) {
            let mut declared = self.tags[tag].attributes.iter().chain(&lost);
            if self.uri_at(tag, prefix) != self.uri_at(destination, prefix)
                && declared.all(|other| other.name != attribute.name)
            {
                lost.push(Attribute { lead: " ", ..attribute.clone() });
            }
        }
        self.tags[tag].attributes.append(&mut lost);
    }
}
