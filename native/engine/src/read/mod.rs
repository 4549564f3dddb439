//! From a file, or from a bpmn-moddle tree, to facts.
//!
//! `xml` and `tree` walk their input and show the same elements to a visitor, so both ways in share the
//! code that builds a [`Diagram`] or a [`Layout`].

mod builder;
mod encoding;
mod layout;
pub mod limits;
mod locate;
mod namespaces;
mod references;
mod settings;
mod skim;
mod syntax;
mod tree;
mod visitor;
mod vocabulary;
mod xml;

pub use builder::is_stand_in_id;
pub use encoding::{Decoded, FileForm, decode};
pub use layout::{Bounds, Layout, Point};
pub use locate::{Location, locate};

use crate::diagram::Diagram;
use crate::error::Error;
use builder::Builder;

pub fn read_xml(text: &str) -> Result<Diagram<'_>, Error> {
    let mut builder = Builder::for_input_of(text.len());
    xml::walk(text, &mut builder)?;
    Ok(builder.finish())
}

/// Reads what js/moddle/ copied out of a bpmn-moddle tree.
pub fn read_tree(tree: &str) -> Result<Diagram<'_>, Error> {
    let mut builder = Builder::for_input_of(tree.len());
    tree::walk(tree, &mut builder)?;
    Ok(builder.finish())
}

/// A second pass over the file, which only fixes need.
pub fn read_layout(text: &str) -> Result<Layout<'_>, Error> {
    let mut builder = layout::LayoutBuilder::default();
    xml::walk(text, &mut builder)?;
    Ok(builder.finish())
}

pub fn read_tree_layout(tree: &str) -> Result<Layout<'_>, Error> {
    let mut builder = layout::LayoutBuilder::default();
    tree::walk(tree, &mut builder)?;
    Ok(builder.finish())
}
