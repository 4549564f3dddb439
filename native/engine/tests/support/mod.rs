//! Diagrams for tests: written as sketches, or made at random.
#![allow(dead_code, reason = "each test crate uses a part")]

pub mod random;
pub mod sketch;

use soundness_engine::check::check_diagram;
use soundness_engine::options::Options;
use soundness_engine::read::read_xml;
use soundness_engine::report::Report;

/// The report on a sketch, without fixes.
pub fn report(sketch: &str, options: &Options) -> Report {
    check_diagram(&read_xml(&sketch::to_xml(sketch)).unwrap(), options).report
}
