//! Where the file names a variable. Unlike `Effects`, this holds only what is sure to be one.

use super::Variables;
use crate::conditions::{names_given_to, names_in_expression, names_read};
use crate::diagram::{Code, Element, FlowId, Mapping, NodeId, Script, Settings};

/// One that goes to the nearest scope that has the name.
#[derive(Clone, Copy)]
pub struct Write<'m> {
    pub name: &'m str,
    pub node: NodeId,
    /// What gives the value, where the file shows that.
    pub source: Option<&'m Code<'m>>,
    /// An output mapping writes from the scope around its node.
    pub is_mapping: bool,
}

fn codes_of<'s>(settings: &'s Settings) -> impl Iterator<Item = &'s Code<'s>> {
    let sources = settings.mappings.iter().map(|mapping| &mapping.source);
    settings.implementation.iter().chain(&settings.listeners).chain(sources)
}

fn names_in_condition<'s>(script: Option<&'s Script>) -> Vec<&'s str> {
    script.map(|script| names_in_expression(&script.text)).unwrap_or_default()
}

impl<'m> Variables<'m> {
    pub fn writes_of(&self, node: NodeId) -> Vec<Write<'m>> {
        let settings = self.model.diagram.nodes[node].settings();
        let write = |name, source, is_mapping| Write { name, node, source, is_mapping };
        let results =
            settings.results.iter().map(|name| write(&**name, settings.implementation.first(), false));
        let outputs = settings.mappings.iter().filter(|mapping| mapping.is_output);
        let outputs = outputs.map(|mapping| write(&*mapping.target, Some(&mapping.source), true));
        let set = codes_of(settings).flat_map(|code| {
            names_given_to("setVariable", code).map(move |name| write(name, Some(code), false))
        });
        results.chain(outputs).chain(set).collect()
    }

    /// The node gives the variable a value of its own.
    pub fn declares(&self, node: NodeId, name: &str) -> bool {
        let settings = self.model.diagram.nodes[node].settings();
        settings.mappings.iter().any(|mapping| !mapping.is_output && mapping.target == name)
            || codes_of(settings).any(|code| names_given_to("setVariableLocal", code).any(|set| set == name))
            || settings.multi_instance.as_ref().is_some_and(|instances| {
                instances.element == name || names_in_expression(&instances.output_element).contains(&name)
            })
    }

    /// What the node reads as it starts.
    pub fn reads_of(&self, node: NodeId) -> Vec<&'m str> {
        let settings = self.model.diagram.nodes[node].settings();
        let inputs =
            settings.mappings.iter().filter(|mapping| !mapping.is_output).map(|mapping| &mapping.source);
        settings.implementation.iter().chain(inputs).flat_map(names_read).collect()
    }

    /// What the node's conditional event, and the conditions out of it, read.
    pub fn asked_at(&self, node: NodeId) -> Vec<&'m str> {
        let model = self.model;
        let flows = model.outgoing.of(node).iter().filter_map(|&arc| model.arcs[arc].flow);
        let own = names_in_condition(model.diagram.nodes[node].settings().condition.as_ref());
        flows.flat_map(|flow| self.names_on(flow)).chain(own).collect()
    }

    fn names_on(&self, flow: FlowId) -> Vec<&'m str> {
        names_in_condition(self.model.diagram.flows[flow].condition.as_deref())
    }

    /// Each occurrence of a name in an executable process.
    pub fn all_names(&self) -> Vec<(&'m str, Element)> {
        let (diagram, mut all) = (self.model.diagram, Vec::new());
        for (id, node) in diagram.nodes.iter().enumerate() {
            let Some(settings) = node.settings.as_deref().filter(|_| diagram.is_executable(id)) else {
                continue;
            };
            let mut add = |name: &'m str| all.push((name, Element::Node(id)));
            // An input with no value is a field that nobody has filled in.
            let is_used =
                |mapping: &&Mapping| mapping.is_output || mapping.source != Code::Expression("".into());
            let targets = settings.mappings.iter().filter(is_used).map(|mapping| &mapping.target);
            targets
                .chain(&settings.results)
                .chain(&settings.passed)
                .for_each(|name| add(name.split('.').next().unwrap_or(name)));
            for source in &settings.sources {
                if source.contains('{') {
                    names_in_expression(source).into_iter().for_each(&mut add)
                } else {
                    add(source)
                }
            }
            for code in codes_of(settings) {
                names_read(code).into_iter().chain(names_given_to("setVariable", code)).for_each(&mut add);
            }
            names_in_condition(settings.condition.as_ref()).into_iter().for_each(add);
        }
        for (id, flow) in diagram.flows.iter().enumerate() {
            if flow.conditional && diagram.is_executable(flow.parent) {
                all.extend(self.names_on(id).into_iter().map(|name| (name, Element::Flow(id))));
            }
        }
        all
    }
}
