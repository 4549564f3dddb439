//! Runs a model as an engine does.
//!
//! Something from the outside moves one token. That token, and all that it sets off, runs on until each
//! waits again; this is one transaction. What differs between engines is read from `platform::Engine`.

mod at_once;
mod blocks;
mod events;
mod exchanges;
mod joins;
mod messages;
mod moves;
mod overlap;
mod paths;
mod plan;
mod record;
mod run;
mod schedule;
mod search;
mod signals;
mod splits;
mod state;

pub use at_once::{AtOnce, goes_on};
pub use blocks::leaves_jobs;
pub use messages::EarlyMessage;
pub use overlap::{holder_of, may_listen_together};
pub use paths::Ahead;
pub use plan::Plan;
pub use record::Record;
pub use schedule::Schedule;
pub use search::Search;
pub use signals::{EndlessWait, decide_on_engine, endless_waits, signal_throwers};
pub use state::{Phase, State, Token};
