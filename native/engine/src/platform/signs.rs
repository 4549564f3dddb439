//! How a file shows its engine.

use super::Platform;
use crate::diagram::{Diagram, Maker};

/// Each with its prefix in the copy of a moddle tree. js/moddle/vendor.js has the same list.
pub const NAMESPACES: [(&str, &str, Maker); 7] = [
    ("camunda", "http://camunda.org/schema/1.0/bpmn", Maker::Camunda),
    ("zeebe", "http://camunda.org/schema/zeebe/1.0", Maker::Zeebe),
    ("operaton", "http://operaton.org/schema/1.0/bpmn", Maker::Operaton),
    ("fluxnova", "http://fluxnova.finos.org/schema/1.0/bpmn", Maker::Fluxnova),
    ("flowable", "http://flowable.org/bpmn", Maker::Flowable),
    ("activiti", "http://activiti.org/bpmn", Maker::Activiti),
    ("spiffworkflow", "http://spiffworkflow.org/bpmn/schema/1.0/core", Maker::Other),
];

/// How `executionPlatform` starts, in lower case and without spaces.
const NAMES: [(&str, Platform); 5] = [
    ("camundaplatform", Platform::Camunda7),
    ("camundacloud", Platform::Camunda8),
    ("operaton", Platform::Operaton),
    ("cibseven", Platform::CibSeven),
    ("fluxnova", Platform::Fluxnova),
];

/// Files that were moved to another engine often keep settings of the old one, so the newer comes first.
const BY_SETTINGS: [(Maker, Platform); 6] = [
    (Maker::Zeebe, Platform::Camunda8),
    (Maker::Flowable, Platform::Flowable),
    (Maker::Operaton, Platform::Operaton),
    (Maker::Fluxnova, Platform::Fluxnova),
    (Maker::Camunda, Platform::Camunda7),
    (Maker::Activiti, Platform::Activiti),
];

/// That of `executionPlatform`.
pub fn is_modeler_namespace(uri: &str) -> bool {
    let host = uri.strip_prefix("http://").and_then(|rest| rest.strip_suffix("/schema/modeler/1.0"));
    matches!(host, Some("camunda.org" | "operaton.org" | "fluxnova.finos.org"))
}

pub fn named_by(diagram: &Diagram) -> Option<Platform> {
    let name = diagram.vendor.platform.to_ascii_lowercase().replace(' ', "");
    NAMES.iter().find(|(start, _)| name.starts_with(start)).map(|&(_, platform)| platform)
}

pub fn shown_by(diagram: &Diagram) -> Platform {
    let vendor = &diagram.vendor;
    let first = |fits: &dyn Fn(Maker) -> bool| BY_SETTINGS.iter().find(|row| fits(row.0)).map(|row| row.1);
    // Many tools declare Camunda's namespaces in every file.
    let is_declared = |maker| vendor.declared.has(maker) && !matches!(maker, Maker::Camunda | Maker::Zeebe);
    let by_settings = first(&|maker| vendor.used.has(maker));
    match (named_by(diagram), by_settings.or_else(|| first(&is_declared))) {
        _ if vendor.declared.has(Maker::Other) => Platform::None,
        (Some(Platform::Camunda7), Some(fork)) if fork.family() == Platform::Camunda7 => fork,
        (Some(named), _) => named,
        (None, Some(Platform::Activiti)) if vendor.has_old_camunda_prefix => {
            if by_settings.is_some() {
                Platform::Camunda7
            } else {
                Platform::None
            }
        }
        (None, Some(Platform::Camunda7)) if is_in_another_language(diagram) => Platform::None,
        (None, shown) => shown.unwrap_or_default(),
    }
}

/// Other engines borrow Camunda's forms. Their files run no code of Camunda's, and no condition is JUEL.
fn is_in_another_language(diagram: &Diagram) -> bool {
    let conditions = diagram.flows.iter().filter_map(|flow| flow.condition.as_ref());
    let mut conditions = conditions.filter(|script| !script.text.is_empty()).peekable();
    conditions.peek().is_some()
        && conditions.all(|script| script.language.is_empty() && !script.text.contains('{'))
        && diagram.nodes.iter().all(|node| node.settings().implementation.is_empty())
}
