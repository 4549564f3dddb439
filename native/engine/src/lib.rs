//! A soundness checker for BPMN 2.0 diagrams.

mod analysis;
mod api;
mod budget;
mod check;
mod conditions;
mod diagram;
mod edit;
mod error;
mod execution;
mod fixes;
mod graphs;
mod model;
mod net;
mod options;
mod platform;
mod project;
mod property;
mod read;
mod reduce;
mod report;
mod rewrite;
mod rules;
mod search;
mod sorting;
mod trace;
mod variables;

pub use api::{Reply, Request, call};
pub use error::{Code, Error};

/// What the tests and the fuzz targets look at. The bindings need none of it.
#[doc(hidden)]
pub mod internals {
    pub use crate::analysis::{Analysis, Cause, Fault, analyse_model};
    pub use crate::api::check_xml;
    pub use crate::budget::{BOUND, Budget};
    pub use crate::check::{Checked, check_diagram};
    pub use crate::diagram::{
        Diagram, Element, EventDefinition, Maker, MessageEnd, MessageFlow, Named, Node, NodeId, NodeKind,
        Script, SequenceFlow,
    };
    pub use crate::edit::Edit;
    pub use crate::fixes::{fix, kinds};
    pub use crate::model::Model;
    pub use crate::net::{Marking, Net, PlaceKind, SlotCounts, TransitionId, Urgency, state};
    pub use crate::options::{Options, PlatformChoice, Receivers};
    pub use crate::platform::Platform;
    pub use crate::property::{Obstacle, Property, Status};
    pub use crate::read::limits::{MAX_ATTRIBUTES, MAX_BYTES, MAX_DEPTH, MAX_ELEMENTS};
    pub use crate::read::{
        Bounds, Location, Point, decode, is_stand_in_id, locate, read_layout, read_tree, read_tree_layout,
        read_xml,
    };
    pub use crate::reduce::{Graph, Multiplicity, Reduction, Reductions};
    pub use crate::report::{Finding, Fix, Hazard, Report, Safety};
    pub use crate::rewrite::apply;
    pub use crate::rules::words::Names;
    pub use crate::trace::{Finale, Renderer, Step};
}
