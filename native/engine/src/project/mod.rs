//! Calls and errors between processes, in one file or across several.
//!
//! Each file gives an outline, with no search. The rules see nothing but outlines, and a file that stands
//! alone is a project of one.

mod errors;
mod index;
mod outline;
mod recursion;
pub mod similar;

pub use errors::{Escapes, Thrown};
pub use index::{Caller, Deployed, Extent, Index};
pub use outline::{Catcher, ErrorEnd, Outline};

/// A file's name, and its outline unless it cannot be read.
pub type File = (String, Option<Outline>);
