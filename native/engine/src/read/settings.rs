//! Collects what an engine needs to run an element: its attributes and extensions, scripts, conditions.
//!
//! Camunda 7, its forks, Flowable and Activiti share most names, so one reader serves them all.

use rustc_hash::FxHashMap;

use super::references::look_up;
use super::visitor::{Opened, Visit, trim};
use super::vocabulary::{Namespace, Tag, Trigger};
use crate::diagram::{
    Code, Diagram, FlowId, Maker, Mapping, Message, MultiInstance, NodeId, Script, Settings, Text,
};

/// The element whose settings are being read.
#[derive(Clone, Copy)]
pub enum Holder {
    Node(NodeId),
    Flow(FlowId),
    Message(usize),
}

/// An open element inside a holder.
#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    /// The holder itself, or an element that only leads to others.
    Plain,
    MultiInstance,
    Condition,
    TaskScript,
    Listener,
    ListenerScript,
    Mapping,
    MappingScript,
    Cardinality,
    TimeCycle,
    Form,
}

impl Part {
    pub fn visit(self) -> Visit {
        match self {
            Self::Plain | Self::MultiInstance | Self::Listener => Visit::Children,
            Self::Mapping => Visit::ChildrenOrText,
            _ => Visit::Text,
        }
    }
}

#[derive(Default)]
pub struct SettingsReader<'a> {
    messages: Vec<(Text<'a>, Message<'a>)>,
    /// The id and JSON of each embedded form, and the user tasks that name one.
    forms: Vec<(Text<'a>, Text<'a>)>,
    form_users: Vec<(NodeId, Text<'a>)>,
}

fn settings_of<'d, 'a>(diagram: &'d mut Diagram<'a>, holder: Holder) -> Option<&'d mut Settings<'a>> {
    let settings = match holder {
        Holder::Node(node) => &mut diagram.nodes[node].settings,
        Holder::Flow(flow) => &mut diagram.flows[flow].settings,
        Holder::Message(_) => return None,
    };
    Some(settings.get_or_insert_with(|| Box::new(Settings::NONE)))
}

fn condition_of<'d, 'a>(diagram: &'d mut Diagram<'a>, holder: Holder) -> Option<&'d mut Script<'a>> {
    match holder {
        Holder::Flow(flow) => Some(diagram.flows[flow].condition.get_or_insert_default()),
        _ => Some(settings_of(diagram, holder)?.condition.get_or_insert_default()),
    }
}

fn is_true(value: &str) -> bool {
    value.trim_ascii() == "true"
}

fn add_result<'a>(settings: &mut Settings<'a>, name: Text<'a>) {
    settings.results.extend(Some(trim(name)).filter(|name| !name.is_empty()));
}

pub fn read_platform<'a>(diagram: &mut Diagram<'a>, definitions: &Opened<'a, '_>) {
    for &(key, uri) in definitions.attributes.iter().filter(|(key, _)| key.starts_with("xmlns:")) {
        if let Namespace::Engine(maker) = Namespace::of(uri.trim_ascii()) {
            diagram.vendor.declared.add(maker);
            diagram.vendor.has_old_camunda_prefix |= (key, maker) == ("xmlns:camunda", Maker::Activiti);
        }
    }
    for (namespace, name, value) in definitions.prefixed() {
        match (namespace, name) {
            (Namespace::Modeler, "executionPlatform") => diagram.vendor.platform = trim(value),
            (Namespace::Modeler, "executionPlatformVersion") => diagram.vendor.version = trim(value),
            _ => {}
        }
    }
}

/// Reads the vendors' attributes of a BPMN element, which is `part` of `holder`.
#[inline]
pub fn read_attributes<'a>(diagram: &mut Diagram<'a>, holder: Holder, part: Part, element: &Opened<'a, '_>) {
    for (namespace, name, value) in element.prefixed() {
        let Namespace::Engine(maker) = namespace else { continue };
        diagram.vendor.used.add(maker);
        if !matches!(maker, Maker::Zeebe | Maker::Other) {
            read_camunda_attribute(diagram, holder, part, name, value);
        }
    }
}

fn read_camunda_attribute<'a>(
    diagram: &mut Diagram<'a>,
    holder: Holder,
    part: Part,
    name: &str,
    value: Text<'a>,
) -> Option<()> {
    if (part, name) == (Part::Condition, "resource") {
        condition_of(diagram, holder)?.resource = value;
        return None;
    }
    let settings = settings_of(diagram, holder)?;
    match (name, settings.multi_instance.as_mut().filter(|_| part == Part::MultiInstance)) {
        ("async" | "asyncBefore", Some(instances)) => instances.async_before |= is_true(&value),
        ("asyncAfter" | "asyncLeave", Some(instances)) => instances.async_after = is_true(&value),
        ("elementVariable", Some(instances)) => instances.element = trim(value),
        ("async" | "asyncBefore", _) => settings.async_before |= is_true(&value),
        ("terminateAll", _) => settings.terminates_all = is_true(&value),
        ("terminateMultiInstance", _) => settings.terminates_instances = is_true(&value),
        ("skipExpression", _) => settings.may_skip = !value.trim_ascii().is_empty(),
        ("triggerable", _) => settings.external |= is_true(&value),
        ("inheritVariables", _) => settings.passes_any |= is_true(&value),
        ("variableMappingClass" | "variableMappingDelegateExpression", _) => settings.passes_any = true,
        // The id of a deployed definition is in no file.
        ("calledElementType", _) if value.trim_ascii() == "id" => settings.called = None,
        ("asyncAfter" | "asyncLeave", _) => settings.async_after = is_true(&value),
        ("variableName", _) => settings.watches_one_variable = !value.trim_ascii().is_empty(),
        ("calledElementTenantId", _) => settings.calls_elsewhere |= !value.trim_ascii().is_empty(),
        ("calledElementBinding", _) => settings.calls_elsewhere |= value.trim_ascii().starts_with("version"),
        ("expression", _) => settings.implementation.push(Code::Expression(trim(value))),
        ("type" | "class" | "delegateExpression" | "decisionRef" | "resource", _) => {
            settings.external |=
                name == "type" && matches!(value.trim_ascii(), "external" | "external-worker" | "case");
            settings.implementation.push(Code::Hidden);
        }
        (
            "resultVariable"
            | "resultVariableName"
            | "errorCodeVariable"
            | "errorMessageVariable"
            | "escalationCodeVariable"
            | "initiator",
            _,
        ) => add_result(settings, value),
        _ => {}
    }
    None
}

/// Reads the attributes by which a call activity or a script task says what it runs.
pub fn read_code<'a>(diagram: &mut Diagram<'a>, node: NodeId, element: &Opened<'a, '_>) {
    let Some(settings) = settings_of(diagram, Holder::Node(node)) else { return };
    settings.called = element.has("calledElement").then(|| element.text("calledElement"));
    settings.implementation.extend(element.has("scriptFormat").then(|| Code::Script(script(element))));
}

impl<'a> SettingsReader<'a> {
    pub fn add_message(&mut self, element: &Opened<'a, '_>) -> Holder {
        self.messages
            .push((element.token("id"), Message { name: element.label("name"), ..Message::default() }));
        Holder::Message(self.messages.len() - 1)
    }

    /// Reads an element inside `within`. `None` if nothing inside it matters.
    pub fn open(
        &mut self,
        diagram: &mut Diagram<'a>,
        holder: Holder,
        within: Part,
        element: &Opened<'a, '_>,
    ) -> Option<Part> {
        let part = match (element.tag, holder) {
            (Tag::Setting(maker), _) => {
                diagram.vendor.used.add(maker);
                return match maker {
                    Maker::Zeebe => self.open_zeebe(diagram, holder, element),
                    _ => open_camunda(settings_of(diagram, holder)?, within, element),
                };
            }
            (Tag::Extensions, _) => return Some(Part::Plain),
            (
                Tag::Definition(
                    Trigger::Message
                    | Trigger::Timer
                    | Trigger::Error
                    | Trigger::Escalation
                    | Trigger::Conditional
                    | Trigger::Terminate,
                ),
                _,
            ) => Part::Plain,
            (Tag::Condition, _) => {
                *condition_of(diagram, holder)? =
                    Script { language: element.token("language"), ..Script::default() };
                Part::Condition
            }
            (Tag::MultiInstance, Holder::Node(_)) => {
                let is_sequential = element.flag("isSequential") == Some(true);
                settings_of(diagram, holder)?.multi_instance =
                    Some(MultiInstance { is_sequential, ..MultiInstance::default() });
                Part::MultiInstance
            }
            (Tag::Script, _) => Part::TaskScript,
            (Tag::Cardinality, _) => Part::Cardinality,
            (Tag::TimeCycle, _) => Part::TimeCycle,
            _ => return None,
        };
        read_attributes(diagram, holder, part, element);
        Some(part)
    }

    fn open_zeebe(
        &mut self,
        diagram: &mut Diagram<'a>,
        holder: Holder,
        element: &Opened<'a, '_>,
    ) -> Option<Part> {
        match (element.local_name, holder) {
            ("subscription", Holder::Message(message)) => {
                self.messages[message].1.correlation_key = element.token("correlationKey");
            }
            ("formDefinition", Holder::Node(task)) => self.form_users.push((task, element.token("formKey"))),
            ("userTaskForm", _) => {
                self.forms.push((element.token("id"), Text::default()));
                return Some(Part::Form);
            }
            _ => {}
        }
        let settings = settings_of(diagram, holder)?;
        match element.local_name {
            "ioMapping" | "taskHeaders" | "properties" | "executionListeners" | "taskListeners" => {
                return Some(Part::Plain);
            }
            "taskDefinition" => {
                settings.external = true;
                settings.implementation.push(Code::Hidden);
            }
            "script" => settings.implementation.push(Code::Expression(element.token("expression"))),
            "calledDecision" => settings.implementation.push(Code::Hidden),
            "calledElement" => {
                settings.called = Some(element.text("processId"));
                settings.calls_elsewhere = element.token("bindingType") == "versionTag";
            }
            "executionListener" | "taskListener" => settings.listeners.push(Code::Hidden),
            name @ ("input" | "output") => settings.mappings.push(Mapping {
                target: element.token("target"),
                source: Code::Expression(element.token("source")),
                is_output: name == "output",
            }),
            // This is how a connector names its results.
            kind @ ("header" | "property") => {
                match &*element.token(if kind == "header" { "key" } else { "name" }) {
                    "resultVariable" => add_result(settings, element.text("value")),
                    "resultExpression" => {
                        settings.result_expression =
                            Some(element.token("value")).filter(|text| !text.is_empty())
                    }
                    _ => {}
                }
            }
            "loopCharacteristics" => {
                add_result(settings, element.text("outputCollection"));
                let instances = settings.multi_instance.as_mut()?;
                instances.element = element.token("inputElement");
                instances.input_collection = element.token("inputCollection");
                instances.output_element = element.token("outputElement");
                instances.output_collection = element.token("outputCollection");
            }
            _ => {}
        }
        add_result(settings, element.text("resultVariable"));
        None
    }

    pub fn close(
        &mut self,
        diagram: &mut Diagram<'a>,
        holder: Holder,
        part: Part,
        text: Text<'a>,
    ) -> Option<()> {
        let text = trim(text);
        let code = match (part, holder) {
            (Part::Plain | Part::MultiInstance | Part::Listener, _) => return None,
            (Part::Condition, _) => {
                condition_of(diagram, holder)?.text = text;
                return None;
            }
            (Part::Form, _) => {
                self.forms.last_mut()?.1 = text;
                return None;
            }
            (Part::Cardinality, _) => {
                settings_of(diagram, holder)?.multi_instance.as_mut()?.cardinality = text;
                return None;
            }
            (Part::TimeCycle, _) => {
                settings_of(diagram, holder)?.time_cycle = Some(text);
                return None;
            }
            (Part::ListenerScript, _) => settings_of(diagram, holder)?.listeners.last_mut()?,
            (Part::Mapping | Part::MappingScript, _) => {
                &mut settings_of(diagram, holder)?.mappings.last_mut()?.source
            }
            (Part::TaskScript, _) => {
                let implementation = &mut settings_of(diagram, holder)?.implementation;
                if !implementation.iter().any(|code| matches!(code, Code::Script(_))) {
                    implementation.push(Code::Script(Script::default()));
                }
                implementation.iter_mut().find(|code| matches!(code, Code::Script(_)))?
            }
        };
        match code {
            Code::Script(script) if part != Part::Mapping => script.text = text,
            Code::Expression(expression) => *expression = text,
            _ => {}
        }
        None
    }

    /// `message_refs` has each node with the id that it names, the first of a node's first.
    pub fn resolve<'r>(
        self,
        diagram: &mut Diagram<'a>,
        message_refs: impl Iterator<Item = (NodeId, &'r str)>,
    ) {
        let messages: FxHashMap<_, _> = self.messages.into_iter().rev().collect();
        for (node, id) in message_refs {
            if let Some((_, message)) = look_up(&messages, id)
                && let Some(settings) = settings_of(diagram, Holder::Node(node))
            {
                settings.message.get_or_insert_with(|| message.clone());
            }
        }
        let forms: FxHashMap<_, _> = self.forms.into_iter().collect();
        for (task, key) in self.form_users {
            if let Some(settings) = settings_of(diagram, Holder::Node(task)) {
                settings.form = key.strip_prefix("camunda-forms:bpmn:").and_then(|id| forms.get(id)).cloned();
            }
        }
    }
}

fn script<'a>(element: &Opened<'a, '_>) -> Script<'a> {
    Script {
        language: element.token("scriptFormat"),
        resource: element.token("resource"),
        ..Script::default()
    }
}

fn open_camunda<'a>(settings: &mut Settings<'a>, within: Part, element: &Opened<'a, '_>) -> Option<Part> {
    if matches!(element.local_name, "in" | "out") {
        let sources = ["source", "sourceExpression"].map(|name| element.token(name));
        settings.sources.extend(sources.into_iter().filter(|source| !source.is_empty()));
    }
    match (within, element.local_name) {
        (Part::Mapping, "script") => {
            settings.mappings.last_mut()?.source = Code::Script(script(element));
            return Some(Part::MappingScript);
        }
        // A list or a map, whose entries may be scripts.
        (Part::Mapping, _) => settings.mappings.last_mut()?.source = Code::Hidden,
        (Part::Listener, "script") => {
            *settings.listeners.last_mut()? = Code::Script(script(element));
            return Some(Part::ListenerScript);
        }
        (_, "inputOutput" | "formData") => return Some(Part::Plain),
        (_, "connector") => {
            settings.implementation.push(Code::Hidden);
            return Some(Part::Plain);
        }
        (_, name @ ("inputParameter" | "outputParameter")) => {
            let (target, source) = (element.token("name"), Code::Expression(Text::default()));
            settings.mappings.push(Mapping { target, source, is_output: name == "outputParameter" });
            return Some(Part::Mapping);
        }
        (_, kind @ ("executionListener" | "taskListener")) => {
            settings.has_start_listener |= kind == "executionListener" && element.token("event") == "start";
            let expression = Some(element.token("expression")).filter(|text| !text.is_empty());
            settings.listeners.push(expression.map_or(Code::Hidden, Code::Expression));
            return Some(Part::Listener);
        }
        (_, "out") => {
            settings.takes_all_results |=
                element.token("variables") == "all" && element.token("local") != "true";
            add_result(settings, element.text("target"));
        }
        (_, "in") => {
            settings.passes_any |= element.token("variables") == "all" || element.has("targetExpression");
            settings.passed.extend(Some(element.token("target")).filter(|name| !name.is_empty()));
        }
        (_, "eventOutParameter") => add_result(settings, element.text("target")),
        (_, "formField") => add_result(settings, element.text("id")),
        (_, "formProperty") => {
            add_result(settings, element.text(if element.has("variable") { "variable" } else { "id" }));
        }
        _ => {}
    }
    None
}
