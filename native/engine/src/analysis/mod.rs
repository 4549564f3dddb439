//! From a diagram to verdicts and faults.

mod fault;

pub use fault::{Cause, Fault};
