//! Plain graph tools that know nothing of BPMN.

mod components;
mod lists;
mod subsets;

pub use components::{Components, groups, post_order, reachable};
pub use lists::Lists;
pub use subsets::subsets;
