//! What the other files of a project need to know of one file. No option changes it.

mod catchers;
mod needs;
mod retries;

use std::fmt::Write;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use self::catchers::Catchers;
use self::needs::Needs;
use self::retries::{CodedEvent, first_throws, retries_of};
use super::Extent;
use crate::diagram::{Element, EventDefinition, Markers, NodeId, NodeKind, Site};

use crate::model::{Model, Raise};
use crate::options::PlatformChoice;
use crate::platform::Platform;
use crate::variables::Variables;

#[derive(Debug, Serialize, Deserialize)]
pub struct Outline {
    pub platform: Platform,
    pub processes: Vec<Process>,
    /// The error boundary events of an activity, or the error event subprocesses of a scope.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub layers: Vec<Vec<Catcher>>,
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
    /// Every run that ends makes some call.
    #[serde(default, skip_serializing_if = "is_default")]
    pub always_calls: bool,
    /// The variables that it reads before it could have set them, each with the id of the node that does.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub first_reads: Vec<(String, String)>,
    /// The ends that may throw to the caller before anything has waited or been written.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub first_throws: Vec<CodedEvent>,
    /// See [`Self::names`]. One text with spaces between is far cheaper to hand over than a list.
    #[serde(default, skip_serializing_if = "is_default")]
    names: String,
    /// Those of these elements that have markers.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub marked: Vec<Site>,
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

#[derive(Debug, Serialize, Deserialize)]
pub struct Call {
    pub site: Site,
    /// `None` where an expression gives it.
    pub target: Option<String>,
    /// The layers of the outline that an error of the called process meets, nearest first.
    #[serde(default, skip_serializing_if = "is_default")]
    pub layers: Vec<usize>,
    /// Its process cannot end without a call of that target.
    #[serde(default, skip_serializing_if = "is_default")]
    pub is_needed: bool,
    /// It names a tenant or a version, so its target is not the process of that id in this project.
    #[serde(default, skip_serializing_if = "is_default")]
    pub is_pinned: bool,
    /// Some step comes after it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub goes_on: bool,
    /// No flow leads to it from a start.
    #[serde(default, skip_serializing_if = "is_default")]
    pub unreached: bool,
    /// The variables that it gives to its process, one on each line. `None` if those may be any.
    pub passed: Option<String>,
    /// Its boundary events that make the same call again at once.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub retries: Vec<CodedEvent>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct ErrorEnd {
    pub site: Site,
    pub code: String,
    /// Some step comes after a subprocess around it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub goes_on: bool,
    /// One that was plainly meant for this error, and does not get it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub meant: Option<Catcher>,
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
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("an outline has only string keys")
    }

    /// All that an error meets on its way out from the call, nearest first.
    pub fn catchers_around<'o>(&'o self, call: &'o Call) -> impl Iterator<Item = &'o Catcher> {
        call.layers.iter().flat_map(|&layer| &self.layers[layer])
    }

    pub fn new(variables: &Variables, extent: Extent, with_names: bool) -> Self {
        let (model, diagram) = (variables.model, variables.model.diagram);
        let nodes = 0..diagram.nodes.len();
        let roots: Vec<_> = nodes.clone().filter(|&node| model.kind(node) == NodeKind::Process).collect();
        let mut processes: Vec<_> = roots.iter().map(|&root| Process::new(model, root)).collect();
        let (mut calls, mut ids) = (Vec::new(), FxHashMap::default());
        let reached = model.reached_from(roots.iter().copied());
        let mut catchers = Catchers::new(model);

        for node in nodes {
            let called = diagram.nodes[node].settings().called.as_deref();
            let called = called.filter(|_| model.kind(node) == NodeKind::CallActivity);
            let code = escaping_code(model, node).filter(|_| reached[node]);
            if called.is_none() && code.is_none() || !diagram.is_executable(node) {
                continue;
            }
            let Ok(process) = roots.binary_search(&diagram.process_of(node)) else { continue };
            let (site, goes_on) = (diagram.site(Element::Node(node)), goes_on_after(model, node));
            if let Some(called) = called {
                let target = (!is_expression(called)).then(|| called.to_owned());
                let settings = diagram.nodes[node].settings();
                let (layers, is_pinned) = (catchers.layers_around(node), settings.calls_elsewhere);
                processes[process].calls.push(Call {
                    site,
                    target,
                    layers,
                    is_needed: false,
                    goes_on,
                    is_pinned,
                    unreached: !reached[node],
                    passed: None,
                    retries: Vec::new(),
                });
                let next = ids.len();
                calls.push((node, *ids.entry((called, is_pinned)).or_insert(next)));
            } else if let Some(code) = code {
                let meant = catchers.meant_for(node, code);
                processes[process].error_ends.push(ErrorEnd { site, code: code.to_owned(), goes_on, meant });
            }
        }

        // Alone, a file can call only its own processes.
        let is_called =
            extent == Extent::Project || processes.iter().any(|own| ids.contains_key(&(&*own.id, false)));
        if is_called {
            add_both_sides_of_calls(variables, &roots, &calls, &mut processes);
        }
        if is_called && !calls.is_empty() {
            let (needed, mut nodes) = (Needs::new(model).of(&calls), calls.iter());
            for (process, &root) in processes.iter_mut().zip(&roots) {
                process.always_calls = needed[root];
                process
                    .calls
                    .iter_mut()
                    .zip(&mut nodes)
                    .for_each(|(call, &(node, _))| call.is_needed = needed[node]);
            }
        }
        if with_names {
            count_names(variables, &roots, &mut processes);
        }
        let layers = if calls.is_empty() { Vec::new() } else { catchers.layers };
        Self { platform: Platform::of(diagram, PlatformChoice::Auto), processes, layers }
    }
}

impl Process {
    /// Each name of a variable in it, how often that occurs, and the id of its element if that is once.
    pub fn names(&self) -> impl Iterator<Item = (&str, usize, &str)> {
        let mut fields = self.names.split(' ');
        std::iter::from_fn(move || Some((fields.next()?, fields.next()?.parse().ok()?, fields.next()?)))
    }

    fn new(model: &Model, process: NodeId) -> Self {
        let node = &model.diagram.nodes[process];
        Self {
            id: node.id.to_string(),
            starts: node.executable.then(|| starts_of(model, process)),
            calls: Vec::new(),
            error_ends: Vec::new(),
            always_calls: false,
            names: String::new(),
            marked: Vec::new(),
            first_reads: Vec::new(),
            first_throws: Vec::new(),
        }
    }
}

/// `calls` are in the order of those of the processes.
fn add_both_sides_of_calls(
    variables: &Variables,
    roots: &[NodeId],
    calls: &[(NodeId, usize)],
    processes: &mut [Process],
) {
    let (model, nodes, mut calls) = (variables.model, &variables.model.diagram.nodes, calls.iter());
    for (process, &root) in processes.iter_mut().zip(roots) {
        let start =
            model.starts_of(root).find(|&start| nodes[root].executable && is_plain_start(model, start));
        let reads = start.into_iter().flat_map(|start| variables.first_reads(start));
        process.first_reads =
            reads.map(|(name, node)| (name.to_owned(), nodes[node].id.to_string())).collect();
        process.first_throws = start.map(|start| first_throws(variables, start)).unwrap_or_default();
        for (call, &(node, _)) in process.calls.iter_mut().zip(&mut calls) {
            call.retries = retries_of(variables, node);
            let settings = nodes[node].settings();
            call.passed = (!settings.passes_any).then(|| settings.passed.join("\n"));
        }
    }
}

fn count_names(variables: &Variables, roots: &[NodeId], processes: &mut [Process]) {
    let (diagram, mut places) = (variables.model.diagram, FxHashMap::default());
    let mut firsts = Vec::new();
    for (name, element) in variables.all_names() {
        let node = match element {
            Element::Node(node) => node,
            Element::Flow(flow) => diagram.flows[flow].parent,
            Element::MessageFlow(_) => continue,
        };
        let Ok(number) = roots.binary_search(&diagram.process_of(node)) else { continue };
        let place = *places.entry((number, name)).or_insert_with(|| {
            firsts.push((number, name, element, 0));
            firsts.len() - 1
        });
        firsts[place].3 += 1;
    }
    for (number, name, element, count) in firsts {
        let site = if count == 1 { diagram.site(element) } else { Site::default() };
        if !name.contains(' ') && !site.id.contains(' ') {
            _ = write!(processes[number].names, "{name} {count} {} ", site.id);
            processes[number].marked.extend((site.markers != Markers::default()).then_some(site));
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

fn goes_on_after(model: &Model, node: NodeId) -> bool {
    let arcs = model.diagram.ancestry(node).flat_map(|outer| model.outgoing.of(outer));
    arcs.map(|&arc| model.arcs[arc].target)
        .any(|next| model.kind(next) != NodeKind::EndEvent || !model.definitions(next).is_empty())
}

fn is_plain_start(model: &Model, start: NodeId) -> bool {
    model.kind(start) == NodeKind::StartEvent && model.definitions(start).is_empty()
}

pub fn is_expression(text: &str) -> bool {
    text.trim_start().starts_with('=') || text.contains("${") || text.contains("#{")
}

/// The code of the error that the node throws out of its process.
fn escaping_code<'d>(model: &Model<'d>, node: NodeId) -> Option<&'d str> {
    let code = error_codes(model, node).next().filter(|_| model.kind(node) == NodeKind::EndEvent)?;
    let is_caught = model.raises.of(node).iter().any(|raise| matches!(raise, Raise::Caught { .. }));
    (!is_caught).then_some(code)
}

/// Empty for a definition that has none.
fn error_codes<'d>(model: &Model<'d>, node: NodeId) -> impl Iterator<Item = &'d str> + use<'d> {
    model.definitions(node).iter().filter_map(|definition| match definition {
        EventDefinition::Error(error) => Some(error.as_ref().map_or("", |error| &error.key)),
        _ => None,
    })
}
