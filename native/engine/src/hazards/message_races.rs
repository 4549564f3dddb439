//! `no-message-races`: a message that comes too early, or fits two receivers.

use super::{Found, Subject};

pub fn find(_: &Subject, _: &mut Found) {}
