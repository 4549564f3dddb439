//! What reads and writes each variable, in which scope, and whether it can change between two places.

mod changes;
mod choices;
mod known;
mod questions;
mod scopes;
mod unset;
mod uses;

use std::cell::OnceCell;

pub use choices::choices;
pub use known::Situation;
pub use questions::narrowed;
pub use uses::Write;

use crate::conditions::Effects;
use crate::diagram::{NodeId, Settings};
use crate::model::Model;
use crate::options::Options;

pub struct Variables<'m> {
    pub model: &'m Model<'m>,
    /// Patterns of the names that code may change at any time.
    changing: &'m [String],
    rank: OnceCell<Vec<usize>>,
    /// A node's scripts are read when it is first asked about.
    effects: OnceCell<Vec<OnceCell<Effects>>>,
}

impl<'m> Variables<'m> {
    pub fn new(model: &'m Model<'m>, options: &'m Options) -> Self {
        Self { model, changing: &options.changing, rank: OnceCell::new(), effects: OnceCell::new() }
    }

    /// The listeners of a flow count as those of its target.
    pub fn effects(&self, node: NodeId) -> &Effects {
        let (model, diagram) = (self.model, self.model.diagram);
        self.effects.get_or_init(|| vec![OnceCell::new(); diagram.nodes.len()])[node].get_or_init(|| {
            let flows = model.incoming.of(node).iter().filter_map(|&arc| model.arcs[arc].flow);
            let settings =
                flows.map(|flow| &diagram.flows[flow].settings).chain([&diagram.nodes[node].settings]);
            let mut effects = Effects::default();
            settings.flatten().for_each(|settings| add_settings(&mut effects, settings));
            effects
        })
    }

    /// The conditions out of the node see the values from before its output mappings.
    pub fn maps_after_choice(&self, node: NodeId) -> bool {
        self.model.platform_at(node).engine().maps_outputs_last
            && self.model.diagram.nodes[node].settings().mappings.iter().any(|mapping| mapping.is_output)
    }

    /// The node, or a condition after it, runs code that cannot be read and may write anything.
    pub fn hides_writes(&self, node: NodeId) -> bool {
        let mut conditions = self.model.split_at(node).into_iter().flat_map(|split| split.conditions());
        self.effects(node).runs_hidden_code || conditions.any(|condition| condition.calls_code())
    }
}

fn add_settings(effects: &mut Effects, settings: &Settings) {
    let sources = settings.mappings.iter().map(|mapping| &mapping.source);
    settings
        .implementation
        .iter()
        .chain(&settings.listeners)
        .chain(sources)
        .for_each(|code| effects.add(code));
    let targets = settings.mappings.iter().map(|mapping| &mapping.target);
    let element = settings.multi_instance.iter().map(|instances| &instances.element);
    let named = settings.results.iter().chain(targets).chain(element).filter(|name| !name.is_empty());
    effects.written.extend(named.map(|name| name.to_string()));
    effects.writes_any |= settings.takes_all_results;
    settings.result_expression.iter().for_each(|expression| effects.add_entries(expression));
    if let Some(form) = settings.form.as_ref().and_then(|json| serde_json::from_str(json).ok()) {
        add_fields(effects, &form);
    }
}

fn add_fields(effects: &mut Effects, component: &serde_json::Value) {
    let keys = ["key", "path"].into_iter().filter_map(|name| component.get(name)?.as_str());
    effects.written.extend(keys.filter(|key| !key.is_empty()).map(String::from));
    let inner = component.get("components").and_then(|list| list.as_array());
    inner.into_iter().flatten().for_each(|inner| add_fields(effects, inner));
}
