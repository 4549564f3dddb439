//! A short notation for diagrams.
//!
//! ```text
//! pool1 { start > and1 > a, sub1 > and2 > end;  sub1 { start1 > b > end1[error=E] };  on1[@sub1 error] > c }
//! ```
//!
//! A name's prefix gives the element (see `tag`); any other name is a task. `>` is a sequence flow, `?>` a
//! conditional one, `/>` a default one, `~>` a message flow and `--` an association. `_` is a loose end. A
//! flow's id is `source-target`. A node lies in the scope that first names it. Without pools, all is one
//! process. Brackets hold event definitions and the words of `attribute`.
//!
//! [`on_engine`] makes the processes executable, fills in the conditions and labels each task with its id.

use std::collections::BTreeSet;
use std::fmt::Write;

#[derive(Default)]
struct Node {
    id: String,
    scope: String,
    traits: Vec<String>,
}

#[derive(Default)]
struct Sketch {
    nodes: Vec<Node>,
    /// Scope, id, source, arrow and target.
    links: Vec<[String; 5]>,
}

fn tag(id: &str) -> &'static str {
    match id.trim_end_matches(|c: char| c.is_ascii_digit()) {
        "pool" | "process" => "process",
        "box" => "participant",
        "start" => "startEvent",
        "end" => "endEvent",
        "catch" => "intermediateCatchEvent",
        "throw" => "intermediateThrowEvent",
        "on" => "boundaryEvent",
        "xor" => "exclusiveGateway",
        "and" => "parallelGateway",
        "or" => "inclusiveGateway",
        "complex" => "complexGateway",
        "race" => "eventBasedGateway",
        "send" => "sendTask",
        "recv" => "receiveTask",
        "call" => "callActivity",
        "user" => "userTask",
        "service" => "serviceTask",
        "script" => "scriptTask",
        "sub" | "handler" => "subProcess",
        "tx" => "transaction",
        "adhoc" => "adHocSubProcess",
        _ => "task",
    }
}

fn attribute(tag: &str, word: &str) -> Option<String> {
    let fixed = match (word, tag) {
        ("side", "boundaryEvent") => r#"cancelActivity="false""#,
        ("side", _) => r#"isInterrupting="false""#,
        ("all", "eventBasedGateway") => r#"eventGatewayType="Parallel""#,
        ("all", _) => r#"parallelMultiple="true""#,
        ("instantiate", _) => r#"instantiate="true""#,
        ("undo", _) => r#"isForCompensation="true""#,
        ("ref", _) => r#"messageRef="message""#,
        _ => {
            let name = || Some(format!(r#"name="{}""#, word.strip_prefix("name=")?.replace('_', " ")));
            return word.strip_prefix('@').map(|host| format!(r#"attachedToRef="{host}""#)).or_else(name);
        }
    };
    Some(fixed.to_owned())
}

/// What a trait puts inside its node. Things that it refers to are added to `roots`.
fn content(word: &str, roots: &mut BTreeSet<String>) -> String {
    let (kind, value) = word.split_once('=').unwrap_or((word, ""));
    let (kind, is_shared) = kind.strip_prefix('&').map_or((kind, false), |kind| (kind, true));
    let reference = match (kind, value) {
        ("loop", _) => return "<standardLoopCharacteristics/>".to_owned(),
        ("multi", _) => return "<multiInstanceLoopCharacteristics/>".to_owned(),
        ("ignore", "") => return "<documentation>soundness-ignore</documentation>".to_owned(),
        ("ignore", rule) => return format!("<documentation>soundness-ignore: {rule}</documentation>"),
        (_, "") => String::new(),
        ("link", _) => format!(r#" name="{value}""#),
        ("compensate", _) => format!(r#" activityRef="{value}""#),
        ("message", _) => r#" messageRef="message""#.to_owned(),
        _ => {
            let key = if kind == "signal" { "name".to_owned() } else { format!("{kind}Code") };
            roots.insert(format!(r#"<{kind} id="{kind}_{value}" {key}="{value}"/>"#));
            format!(r#" {kind}Ref="{kind}_{value}""#)
        }
    };
    if !is_shared {
        return format!("<{kind}EventDefinition{reference}/>");
    }
    roots.insert(format!(r#"<{kind}EventDefinition id="shared_{kind}_{value}"{reference}/>"#));
    format!("<eventDefinitionRef>shared_{kind}_{value}</eventDefinitionRef>")
}

fn tokens(text: &str) -> Vec<String> {
    let mut tokens = vec![String::new()];
    let mut in_brackets = false;
    for c in text.chars() {
        in_brackets = (in_brackets || c == '[') && c != ']';
        match c {
            _ if in_brackets => tokens.last_mut().unwrap().push(c),
            '{' | '}' | ',' | ';' => tokens.extend([c.to_string(), String::new()]),
            '\n' => tokens.extend([";".to_owned(), String::new()]),
            ' ' | ']' => tokens.push(String::new()),
            _ => tokens.last_mut().unwrap().push(c),
        }
    }
    tokens.retain(|token| !token.is_empty());
    tokens
}

impl Sketch {
    fn parse(text: &str) -> Self {
        let mut sketch = Self::default();
        let mut scopes = vec![String::new()];
        let (mut sources, mut arrow, mut targets) =
            (Vec::<String>::new(), String::new(), Vec::<String>::new());
        for token in tokens(text) {
            match token.as_str() {
                "," => {}
                ">" | "?>" | "/>" | "~>" | "--" => (sources, arrow) = (std::mem::take(&mut targets), token),
                ";" | "{" | "}" => {
                    scopes.extend(targets.last().filter(|_| token == "{").cloned());
                    scopes.truncate(scopes.len() - usize::from(token == "}"));
                    (sources, targets) = Default::default();
                }
                _ => {
                    let scope = scopes.last().unwrap();
                    let id = sketch.declare(&token, scope);
                    sources.iter().for_each(|source| sketch.link(scope, source, &arrow, &id));
                    targets.push(id);
                }
            }
        }
        sketch
    }

    fn declare(&mut self, token: &str, scope: &str) -> String {
        let (id, traits) = token.split_once('[').unwrap_or((token, ""));
        if id != "_" && self.nodes.iter().all(|node| node.id != id) {
            let is_root = matches!(tag(id), "process" | "participant");
            let scope =
                if scope.is_empty() && !is_root { self.declare("process", "") } else { scope.to_owned() };
            self.nodes.push(Node { id: id.to_owned(), scope, ..Node::default() });
        }
        if let Some(node) = self.nodes.iter_mut().find(|node| node.id == id) {
            node.traits.extend(traits.split_whitespace().map(str::to_owned));
        }
        id.to_owned()
    }

    fn link(&mut self, scope: &str, source: &str, arrow: &str, target: &str) {
        let mut id = format!("{source}-{target}");
        while self.links.iter().any(|link| link[1] == id) {
            id.push('_');
        }
        let home = self.nodes.iter().find(|node| node.id == source || node.id == target && source == "_");
        let scope = home.map_or(scope, |node| &node.scope);
        self.links.push([scope, &id, source, arrow, target].map(str::to_owned));
    }

    fn ends(link: &[String; 5]) -> String {
        let end = |name, id: &str| match id {
            "_" => String::new(),
            _ if tag(id) == "process" => format!(r#" {name}="{id}_border""#),
            _ => format!(r#" {name}="{id}""#),
        };
        format!(r#"id="{}"{}{}"#, link[1], end("sourceRef", &link[2]), end("targetRef", &link[4]))
    }

    fn write_node(&self, node: &Node, xml: &mut String, roots: &mut BTreeSet<String>) {
        let tag = tag(&node.id);
        let mut attributes: Vec<_> = node.traits.iter().filter_map(|word| attribute(tag, word)).collect();
        attributes.extend(node.id.starts_with("handler").then(|| r#"triggeredByEvent="true""#.to_owned()));
        let default = self.links.iter().find(|link| link[2] == node.id && link[3] == "/>");
        attributes.extend(default.map(|link| format!(r#"default="{}""#, link[1])));
        writeln!(xml, r#"<{tag} id="{}" {}>"#, node.id, attributes.join(" ")).unwrap();
        node.traits
            .iter()
            .filter(|word| attribute(tag, word).is_none())
            .for_each(|word| *xml += &content(word, roots));
        self.nodes
            .iter()
            .filter(|child| child.scope == node.id)
            .for_each(|child| self.write_node(child, xml, roots));
        for link in self.links.iter().filter(|link| link[0] == node.id && link[3] != "~>") {
            let condition = if link[3] == "?>" { "<conditionExpression>x</conditionExpression>" } else { "" };
            let element = if link[3] == "--" { "association" } else { "sequenceFlow" };
            writeln!(xml, "<{element} {}>{condition}</{element}>", Self::ends(link)).unwrap();
        }
        writeln!(xml, "</{tag}>").unwrap();
    }
}

pub fn to_xml(text: &str) -> String {
    let sketch = Sketch::parse(text);
    let (mut collaboration, mut processes, mut roots) = (String::new(), String::new(), BTreeSet::new());
    for root in sketch.nodes.iter().filter(|node| node.scope.is_empty()) {
        let id = &root.id;
        if tag(id) == "participant" {
            writeln!(collaboration, r#"<participant id="{id}"/>"#).unwrap();
            continue;
        }
        if id.starts_with("pool") {
            writeln!(collaboration, r#"<participant id="{id}_border" processRef="{id}"/>"#).unwrap();
        }
        sketch.write_node(root, &mut processes, &mut roots);
    }
    for link in sketch.links.iter().filter(|link| link[3] == "~>") {
        writeln!(collaboration, "<messageFlow {}/>", Sketch::ends(link)).unwrap();
    }
    if !collaboration.is_empty() {
        collaboration = format!("<collaboration id=\"collaboration\">\n{collaboration}</collaboration>\n");
    }
    let roots: String = roots.into_iter().collect();
    format!(
        "<definitions xmlns=\"http://www.omg.org/spec/BPMN/20100524/MODEL\" id=\"definitions\">\n\
         <message id=\"message\"/>{roots}\n{collaboration}{processes}</definitions>\n"
    )
}

/// The sketch as an executable file with these attributes on its root. The conditions go to the `?>` flows in
/// the order of the file. Each of the `settings` is an id and what goes into that element: attributes, then
/// `>` and content if there is any.
pub fn on_engine(root: &str, text: &str, conditions: &[&str], settings: &[(&str, &str)]) -> String {
    let namespaces = r#"xmlns:camunda="http://camunda.org/schema/1.0/bpmn" xmlns:zeebe="http://camunda.org/schema/zeebe/1.0"
        xmlns:modeler="http://camunda.org/schema/modeler/1.0""#;
    let mut xml = to_xml(text)
        .replace("<definitions ", &format!("<definitions {namespaces} {root} "))
        .replace("<process ", r#"<process isExecutable="true" "#);
    for node in Sketch::parse(text).nodes.iter().filter(|node| tag(&node.id) == "task") {
        xml = xml.replace(
            &format!(r#"<task id="{}" "#, node.id),
            &format!(r#"<task id="{0}" name="{0}" "#, node.id),
        );
    }
    assert_eq!(xml.matches("<conditionExpression>x<").count(), conditions.len(), "{text}");
    for condition in conditions {
        let escaped = condition.replace('&', "&amp;").replace('<', "&lt;");
        xml = xml.replacen("<conditionExpression>x<", &format!("<conditionExpression >{escaped}<"), 1);
    }
    for (id, setting) in settings {
        let start = xml.find(&format!(r#" id="{id}" "#)).unwrap_or_else(|| panic!("there is no {id}"));
        let end = start + xml[start..].find('>').unwrap();
        let (attributes, content) = setting.split_once('>').unwrap_or((setting, ""));
        xml.replace_range(end..=end, &format!(" {attributes}>{content}"));
    }
    xml
}

pub const CAMUNDA_7: &str = r#"modeler:executionPlatform="Camunda Platform""#;
pub const CAMUNDA_8: &str = r#"modeler:executionPlatform="Camunda Cloud""#;
