//! Walks the flat copy of a bpmn-moddle tree that js/moddle/ writes.
//!
//! It is a list of fields, each ended by NUL:
//!
//! ```text
//! element   = type id name attribute* element* ""
//! attribute = "@key" value
//! ```
//!
//! `type` is moddle's `$type` or a tag with the usual prefix. An element's text is its attribute `text`.

use super::limits;
use super::namespaces::Namespaces;
use super::visitor::{Opened, Visit, Visitor};
use super::vocabulary::{Namespace, Tag};
use super::xml::split_prefix;
use crate::diagram::Text;
use crate::error::{Code, Error};

pub fn walk<'a>(tree: &'a str, visitor: &mut impl Visitor<'a>) -> Result<(), Error> {
    limits::check_size(tree.len())?;
    let mut fields = fields(tree).peekable();
    let mut attributes = Vec::new();
    let (mut depth, mut entered, mut elements) = (0, 0, 0);
    let namespaces = &Namespaces::usual();
    // That of the element just entered, until a child turns up.
    let mut text = Text::default();
    while let Some(name) = fields.next() {
        if name.is_empty() {
            if entered == depth && entered > 0 {
                entered -= 1;
                visitor.close(std::mem::take(&mut text));
            }
            depth = usize::checked_sub(depth, 1).ok_or_else(garbled)?;
            continue;
        }
        elements += 1;
        limits::check_element(elements, depth)?;
        attributes.clear();
        attributes.push(("id", fields.next().ok_or_else(garbled)?));
        attributes.push(("name", fields.next().ok_or_else(garbled)?));
        while let Some(key) = fields.next_if(|field| field.starts_with('@')) {
            attributes.push((&key[1..], fields.next().ok_or_else(garbled)?));
        }

        let (prefix, local_name) = split_prefix(name);
        let namespace = if prefix == "bpmn" {
            Namespace::Model
        } else {
            namespaces.resolve(prefix).unwrap_or(Namespace::Vendor)
        };
        text = Text::default();
        if let Some(tag) = Tag::named(namespace, local_name).filter(|_| entered == depth) {
            let element =
                Opened { tag, local_name, offset: 0, attributes: &attributes, escaped: false, namespaces };
            match visitor.open(&element)? {
                Visit::Skip => {}
                Visit::Children => entered += 1,
                Visit::ChildrenOrText => (entered, text) = (entered + 1, element.text("text")),
                Visit::Text => visitor.close(element.text("text")),
            }
        }
        depth += 1;
    }
    if depth == 0 { Ok(()) } else { Err(garbled()) }
}

/// Fields are a few bytes long, too short for `memchr` to pay.
fn fields(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let end = rest.bytes().position(|byte| byte == 0)?;
        let field = &rest[..end];
        rest = &rest[end + 1..];
        Some(field)
    })
}

fn garbled() -> Error {
    Error::new(Code::InvalidInput, "An id in the bpmn-moddle tree holds a NUL character")
}
