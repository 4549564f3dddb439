//! A soundness checker for BPMN 2.0 diagrams.

pub mod analysis;
pub mod api;
mod budget;
pub mod check;
pub mod diagram;
pub mod error;
pub mod findings;
pub mod fixes;
pub mod graphs;
pub mod model;
pub mod net;
pub mod options;
pub mod read;
pub mod reduce;
pub mod report;
pub mod rewrite;
pub mod search;
pub mod trace;
