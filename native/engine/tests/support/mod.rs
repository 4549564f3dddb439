//! Diagrams for tests: written as sketches, or made at random.
#![allow(dead_code, reason = "each test crate uses a part")]

pub mod random;
pub mod sketch;

use soundness_engine::internals::{Options, Report, check_diagram, read_xml};

/// The report on a sketch, without fixes.
pub fn report(sketch: &str, options: &Options) -> Report {
    check_diagram(&read_xml(&sketch::to_xml(sketch)).unwrap(), options).into_report()
}
