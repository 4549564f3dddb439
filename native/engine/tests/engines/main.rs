//! `no-engine-hangs` and `no-message-races`: what they report, what they leave alone, and their fixes.

#[path = "../support/mod.rs"]
mod support;

mod executable;
mod hangs;
mod messages;
mod random;
mod remedies;
mod ways_out;
