//! A soundness checker for BPMN 2.0 diagrams.

pub mod analysis;
pub mod diagram;
pub mod error;
pub mod fixes;
pub mod options;
pub mod read;
pub mod report;
pub mod rewrite;
