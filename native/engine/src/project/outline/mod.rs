//! What the other files of a project need to know of one file. No option changes it.

mod catchers;
mod endings;

use bitvec::prelude::*;
use serde::{Deserialize, Serialize};

use self::catchers::Catchers;
use self::endings::Endings;
use crate::diagram::{EventDefinition, NodeId, NodeKind};
use crate::graphs::reachable;
use crate::model::{Behaviour, Model, Raise};
use crate::options::PlatformChoice;
use crate::platform::Platform;
use crate::rules::RuleSet;

#[derive(Debug, Serialize, Deserialize)]
pub struct Outline {
    pub platform: Platform,
    pub processes: Vec<Process>,
    /// Calls name these by their index.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub layers: Vec<Layer>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Process {
    pub id: String,
    /// `None` if it is not executable. It then has nothing but its id.
    pub starts: Option<Starts>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub calls: Vec<Call>,
    /// Those whose error the process does not catch itself.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub error_ends: Vec<ErrorEnd>,
    /// Empty unless it can end only if some calls return. Each is a conclusion and its premises, where fact 0
    /// is that it can end, and fact `1 + n` that call `n` returns.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub ending: Vec<Vec<usize>>,
}

/// The start events of a process, as far as they decide whether a call can enter it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Starts {
    Plain,
    /// A timer, or a single one with any trigger.
    OneTriggered,
    SeveralTriggered,
    None,
}

/// An element that a hazard can sit on.
#[derive(Debug, Serialize, Deserialize)]
pub struct Site {
    pub id: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub ignored: RuleSet,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Call {
    pub site: Site,
    /// `None` where an expression gives it.
    pub target: Option<String>,
    /// The first that an error of the called process meets.
    #[serde(default, skip_serializing_if = "is_default")]
    pub layer: Option<usize>,
    /// No flow leads to it from a start.
    #[serde(default, skip_serializing_if = "is_default")]
    pub unreached: bool,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct ErrorEnd {
    pub site: Site,
    pub code: String,
    /// One that was plainly meant for this error, and does not get it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub meant: Option<Catcher>,
}

/// The error boundary events of one activity, or the error event subprocesses of one scope.
#[derive(Debug, Serialize, Deserialize)]
pub struct Layer {
    pub catchers: Vec<Catcher>,
    /// Where an error goes that none of them catches. It has a lower index.
    #[serde(default, skip_serializing_if = "is_default")]
    pub outer: Option<usize>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Catcher {
    pub id: String,
    /// Empty if it catches every error.
    pub code: String,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl Outline {
    pub fn new(model: &Model) -> Self {
        Self::with_endings(model, |_| true)
    }

    /// Alone, a file can recurse only by calling its own processes.
    pub fn of_lone_file(model: &Model) -> Self {
        Self::with_endings(model, |processes| {
            let ids: rustc_hash::FxHashSet<_> = processes.iter().map(|process| &process.id).collect();
            let mut calls = processes.iter().flat_map(|process| &process.calls);
            calls.any(|call| call.target.as_ref().is_some_and(|target| ids.contains(target)))
        })
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("an outline has only string keys")
    }

    /// All that an error meets on its way out from the call, nearest first.
    pub fn catchers_around(&self, call: &Call) -> impl Iterator<Item = &Catcher> {
        let layers = std::iter::successors(call.layer, |&layer| self.layers[layer].outer);
        layers.flat_map(|layer| &self.layers[layer].catchers)
    }

    fn with_endings(model: &Model, needs_endings: impl FnOnce(&[Process]) -> bool) -> Self {
        let diagram = model.diagram;
        let nodes = 0..diagram.nodes.len();
        let roots: Vec<_> = nodes.clone().filter(|&node| model.kind(node) == NodeKind::Process).collect();
        let mut processes: Vec<_> = roots.iter().map(|&root| Process::new(model, root)).collect();
        let mut calls = vec![Vec::new(); roots.len()];
        let reached = reached_nodes(model, &roots);
        let mut catchers = Catchers::new(model);

        for node in nodes {
            let called = diagram.nodes[node].settings().called.as_deref();
            let called = called.filter(|_| model.kind(node) == NodeKind::CallActivity);
            let code = escaping_code(model, node).filter(|_| reached[node]);
            if called.is_none() && code.is_none() || !diagram.is_executable(node) {
                continue;
            }
            let Ok(process) = roots.binary_search(&diagram.process_of(node)) else { continue };
            let site = Site { id: diagram.nodes[node].id.to_string(), ignored: diagram.nodes[node].ignored };
            if let Some(called) = called {
                let target = (!is_expression(called)).then(|| called.to_owned());
                let call = Call { site, target, layer: catchers.layer_at(node), unreached: !reached[node] };
                processes[process].calls.push(call);
                calls[process].push(node);
            } else if let Some(code) = code {
                let meant = catchers.meant_for(node, code);
                processes[process].error_ends.push(ErrorEnd { site, code: code.to_owned(), meant });
            }
        }

        let has_calls = calls.iter().any(|calls| !calls.is_empty());
        if has_calls && needs_endings(&processes) {
            let endings = Endings::new(model);
            for (index, process) in processes.iter_mut().enumerate() {
                process.ending = endings.of(roots[index], &calls[index]);
            }
        }
        let layers = if has_calls { catchers.into_layers() } else { Vec::new() };
        Self { platform: Platform::of(diagram, PlatformChoice::Auto), processes, layers }
    }
}

impl Process {
    fn new(model: &Model, process: NodeId) -> Self {
        let node = &model.diagram.nodes[process];
        Self {
            id: node.id.to_string(),
            starts: node.executable.then(|| starts_of(model, process)),
            calls: Vec::new(),
            error_ends: Vec::new(),
            ending: Vec::new(),
        }
    }
}

fn starts_of(model: &Model, process: NodeId) -> Starts {
    let is_timer = |start| model.definitions(start).contains(&EventDefinition::Timer);
    match model.starts_of(process).count() {
        0 => Starts::None,
        _ if model.starts_of(process).any(|start| is_plain_start(model, start)) => Starts::Plain,
        count if count == 1 || model.starts_of(process).any(is_timer) => Starts::OneTriggered,
        _ => Starts::SeveralTriggered,
    }
}

fn is_plain_start(model: &Model, start: NodeId) -> bool {
    model.kind(start) == NodeKind::StartEvent && model.definitions(start).is_empty()
}

fn is_expression(text: &str) -> bool {
    text.trim_start().starts_with('=') || text.contains("${") || text.contains("#{")
}

/// The code of the error that the node throws out of its process, if the file states it.
fn escaping_code<'d>(model: &Model<'d>, node: NodeId) -> Option<&'d str> {
    let code = error_codes(model, node).next().filter(|_| model.kind(node) == NodeKind::EndEvent)?;
    let is_caught = model.raises.of(node).iter().any(|raise| matches!(raise, Raise::Caught { .. }));
    (!is_caught && !is_expression(code)).then_some(code)
}

/// Empty for a definition that has none.
fn error_codes<'d>(model: &Model<'d>, node: NodeId) -> impl Iterator<Item = &'d str> + use<'d> {
    model.definitions(node).iter().filter_map(|definition| match definition {
        EventDefinition::Error(error) => Some(error.as_ref().map_or("", |error| &error.key)),
        _ => None,
    })
}

/// Where a token can go from the node: on along flows, to boundary events, and into the node itself.
fn for_each_next(model: &Model, node: NodeId, visit: &mut dyn FnMut(usize)) {
    model.for_each_successor(node, &mut *visit);
    model.children.of(node).iter().copied().filter(|&child| starts_with_scope(model, child)).for_each(visit);
}

fn starts_with_scope(model: &Model, node: NodeId) -> bool {
    matches!(model.behaviour[node], Behaviour::Start | Behaviour::EventSubprocess)
        || model.incoming.of(node).iter().any(|&arc| model.arcs[arc].is_entry)
}

fn reached_nodes(model: &Model, processes: &[NodeId]) -> BitVec {
    let from = processes.iter().copied();
    reachable(model.diagram.nodes.len(), from, |node, visit| for_each_next(model, node, visit)).1
}
