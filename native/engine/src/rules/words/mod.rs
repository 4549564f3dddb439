//! How messages speak of elements, variables and values.

mod example;
mod faults;
mod labels;
mod names;
mod values;

pub use example::Example;
pub use faults::Words;
pub use labels::{LONG, quoted, quoted_exactly};
pub use names::Names;
pub use values::{cases_in_words, flow_name, in_a_list, term_name, value_name};
