//! Turns a sketch into a file that an engine could run.
//!
//! Besides the words of a sketch, brackets may hold `before` and `after` (asynchronous continuations), `code`,
//! `worker`, `cycle`, `sequential`, `msg=NAME`, `key=KEY`, `sets=VARIABLE`, and on the target of a conditional
//! flow `if=CONDITION`. A condition that is not given asks for a flag of its own.

use std::collections::HashMap;

use soundness_engine::internals::{Hazard, Options, PlatformChoice, Report, check_diagram, read_xml};

use crate::support::sketch;

pub use PlatformChoice::{Camunda7, Camunda8};

const VENDORS: &str =
    r#"xmlns:camunda="http://camunda.org/schema/1.0/bpmn" xmlns:zeebe="http://camunda.org/schema/zeebe/1.0""#;
const OWN_WORDS: [&str; 10] =
    ["before", "after", "code", "worker", "cycle", "sequential", "msg", "key", "sets", "if"];

type Words<'a> = HashMap<&'a str, &'a str>;

/// The sketch without the words of this file, and those by node.
fn own_words(text: &str) -> (String, Vec<(String, Words<'_>)>) {
    let mut parts = text.split('[');
    let (mut plain, mut words) = (parts.next().unwrap().to_owned(), Vec::new());
    for (inside, rest) in parts.map(|part| part.split_once(']').unwrap()) {
        let id = plain.rsplit(|c: char| !c.is_alphanumeric()).next().unwrap().to_owned();
        let pair = |word| str::split_once(word, '=').unwrap_or((word, ""));
        let (own, others): (Vec<_>, Vec<_>) =
            inside.split_whitespace().partition(|word| OWN_WORDS.contains(&pair(*word).0));
        words.push((id, own.into_iter().map(pair).collect()));
        plain += &format!("[{}]{rest}", others.join(" "));
    }
    (plain, words)
}

pub fn xml(text: &str, platform: PlatformChoice) -> String {
    let (plain, words) = own_words(text);
    let mut lines: Vec<_> = sketch::to_xml(&plain).replace("><", ">\n<").lines().map(String::from).collect();
    let mut messages = String::new();
    for (id, words) in &words {
        let place = lines.iter().position(|line| line.contains(&format!(r#" id="{id}" "#))).unwrap();
        let (mut attributes, mut content) = (String::new(), String::new());
        for (&word, &value) in words {
            match word {
                "before" => attributes += r#" camunda:asyncBefore="true""#,
                "after" => attributes += r#" camunda:asyncAfter="true""#,
                "code" => attributes += r#" camunda:class="Work""#,
                "worker" => attributes += r#" camunda:type="external""#,
                "sets" => {
                    attributes += &format!(r#" camunda:expression="${{1}}" camunda:resultVariable="{value}""#)
                }
                "cycle" => {
                    content += "<timerEventDefinition><timeCycle>R/PT1H</timeCycle></timerEventDefinition>"
                }
                "sequential" => content += r#"<multiInstanceLoopCharacteristics isSequential="true"/>"#,
                "msg" if id.starts_with("recv") => attributes += &format!(r#" messageRef="for_{id}""#),
                "msg" => content += &format!(r#"<messageEventDefinition messageRef="for_{id}"/>"#),
                _ => {}
            }
        }
        if let Some(name) = words.get("msg") {
            let key = words.get("key").unwrap_or(&"id");
            messages += &format!(
                r#"<message id="for_{id}" name="{name}"><extensionElements><zeebe:subscription correlationKey="={key}"/></extensionElements></message>"#
            );
        }
        lines[place] = lines[place].replacen('>', &format!("{attributes}>{content}"), 1);
    }
    for place in 1..lines.len() {
        if lines[place].starts_with("<conditionExpression>") {
            let leads_to = |id: &str| lines[place - 1].contains(&format!(r#"targetRef="{id}""#));
            let given = words.iter().find_map(|(id, words)| words.get("if").filter(|_| leads_to(id)));
            let code = given.map_or(format!("flag{place}"), |code| code.replace('_', " "));
            let text = if platform == Camunda8 { format!("={code}") } else { format!("${{{code}}}") };
            lines[place] = format!("<conditionExpression>{text}</conditionExpression>");
        }
    }
    (lines.join("\n").replace("<process ", r#"<process isExecutable="true" "#))
        .replace("<definitions ", &format!("<definitions {VENDORS} "))
        .replace("</definitions>", &format!("{messages}</definitions>"))
}

pub fn options(platform: PlatformChoice) -> Options {
    Options {
        platform,
        hazards: Some(vec!["no-engine-hangs".into(), "no-message-races".into()]),
        ..Options::default()
    }
}

/// Without fixes.
pub fn report(text: &str, options: &Options) -> Report {
    check_diagram(&read_xml(&xml(text, options.platform)).unwrap(), options).into_report()
}

/// The diagram is sound, and has just these hazards, each given by its kind and id.
#[track_caller]
pub fn finds(platform: PlatformChoice, text: &str, expected: &[&str]) {
    for reduce in [true, false] {
        let report = report(text, &Options { reduce, ..options(platform) });
        let found: Vec<_> =
            report.hazards.iter().map(|hazard| format!("{} {}", hazard.kind, hazard.id)).collect();
        assert_eq!(found, expected, "reduce: {reduce}");
        assert!(report.sound, "{:?}", report.findings);
        report.hazards.iter().for_each(|hazard| _ = tokens_after(hazard));
    }
}

/// Plays the trace, in which no step may take a token that is not there.
pub fn tokens_after(hazard: &Hazard) -> Vec<&str> {
    let mut tokens = Vec::new();
    for step in hazard.trace.as_ref().unwrap() {
        for place in &step.takes {
            let held = tokens.iter().position(|token| token == place);
            tokens
                .remove(held.unwrap_or_else(|| panic!("{} takes from {place}: {:?}", step.id, hazard.trace)));
        }
        tokens.extend(step.gives.iter().map(String::as_str));
    }
    tokens.sort_unstable();
    tokens
}
