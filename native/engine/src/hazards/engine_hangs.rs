//! `no-engine-hangs`: a diagram that is sound by the standard and hangs on its engine.

use super::{Found, Subject};

pub fn find(_: &Subject, _: &mut Found) {}
