//! Diagrams for tests: written as sketches, or made at random.
#![allow(dead_code, reason = "each test crate uses a part")]

pub mod random;
pub mod sketch;
