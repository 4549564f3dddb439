//! What a walk over XML or over a moddle tree shows to the code that collects facts.

use std::borrow::Cow;

use super::namespaces::Namespaces;
use super::vocabulary::{Namespace, Tag};
use crate::diagram::Text;
use crate::error::Error;

pub trait Visitor<'a> {
    /// Called for each element of BPMN and of a known engine. Those of other vendors are skipped with all they hold.
    fn open(&mut self, element: &Opened<'a, '_>) -> Result<Visit, Error>;

    /// Called for each element that `open` did not skip. `text` is empty unless it was asked for.
    fn close(&mut self, text: Text<'a>);
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Visit {
    Skip,
    Children,
    Text,
    /// Its children, or its text if it has none.
    ChildrenOrText,
}

pub type Attribute<'a> = (&'a str, &'a str);

pub struct Opened<'a, 'walk> {
    pub tag: Tag,
    /// The name without its prefix.
    pub local_name: &'a str,
    /// Where the start tag stands in the XML.
    pub offset: usize,
    pub attributes: &'walk [Attribute<'a>],
    /// Some value holds a character reference. The walk has checked that all of them are valid.
    pub escaped: bool,
    pub namespaces: &'walk Namespaces<'a>,
}

impl<'a> Opened<'a, '_> {
    #[inline]
    fn raw(&self, name: &str) -> Option<&'a str> {
        self.attributes.iter().find(|(key, _)| *key == name).map(|&(_, value)| value)
    }

    /// The attribute's value, or an empty text.
    #[inline]
    pub fn text(&self, name: &str) -> Text<'a> {
        self.unescape(self.raw(name).unwrap_or_default())
    }

    pub fn has(&self, name: &str) -> bool {
        self.raw(name).is_some()
    }

    /// The namespace, local name and value of each attribute that has a prefix.
    #[inline]
    pub fn prefixed(&self) -> impl Iterator<Item = (Namespace, &'a str, Text<'a>)> {
        self.attributes.iter().filter_map(|&(key, value)| {
            let colon = key.bytes().position(|byte| byte == b':').filter(|&colon| colon > 0)?;
            Some((self.namespaces.resolve(&key[..colon])?, &key[colon + 1..], self.unescape(value)))
        })
    }

    #[inline]
    fn unescape(&self, raw: &'a str) -> Text<'a> {
        if self.escaped { quick_xml::escape::unescape(raw).unwrap_or(Cow::Borrowed(raw)) } else { raw.into() }
    }

    /// An id or a reference to one, around which XML Schema allows white space.
    #[inline]
    pub fn token(&self, name: &str) -> Text<'a> {
        trim(self.text(name))
    }

    /// A text that people read, the same whichever line ends the file has.
    #[inline]
    pub fn label(&self, name: &str) -> Text<'a> {
        let text = self.text(name);
        if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text }
    }

    #[inline]
    pub fn flag(&self, name: &str) -> Option<bool> {
        match &*self.token(name) {
            "" => None,
            value => Some(matches!(value, "true" | "1")),
        }
    }

    /// A missing coordinate is 0, as in bpmn-moddle.
    pub fn coordinate(&self, name: &str) -> Option<f64> {
        match &*self.token(name) {
            "" => Some(0.0),
            value => value.parse().ok().filter(|number: &f64| number.is_finite()),
        }
    }
}

#[inline]
pub fn trim(text: Text<'_>) -> Text<'_> {
    match text {
        Cow::Borrowed(text) => text.trim_ascii().into(),
        Cow::Owned(text) => text.trim_ascii().to_owned().into(),
    }
}
