//! Feeds any text to the readers of conditions and scripts, and to the rules that build on them.

#![no_main]

use libfuzzer_sys::fuzz_target;
use soundness_engine::internals::{Options, apply, check_xml};

const PLATFORMS: [&str; 3] = ["Camunda Platform", "Camunda Cloud", ""];

// The first byte picks platform, gateway and marks. Each line is a condition, and the first a script too.
fuzz_target!(|data: &[u8]| {
    let Some((&choice, Ok(text))) = data.split_first().map(|(first, rest)| (first, str::from_utf8(rest)))
    else {
        return;
    };
    let escaped = text.replace('&', "&amp;").replace('<', "&lt;").replace('\0', " ");
    let (platform, gateway) =
        (PLATFORMS[usize::from(choice) % 3], ["exclusive", "inclusive"][usize::from(choice >> 2 & 1)]);
    let (open, close) = [("${", "}"), ("=", ""), ("", ""), ("#{", "}")][usize::from(choice >> 3 & 3)];
    let mut flows = String::new();
    for (index, line) in escaped.lines().take(8).enumerate() {
        let (source, target) = [("g", "h"), ("g", "join"), ("h", "script"), ("h", "join")][index % 4];
        flows += &format!(
            r#"<sequenceFlow id="f{index}" sourceRef="{source}" targetRef="{target}">
            <conditionExpression>{open}{line}{close}</conditionExpression></sequenceFlow>"#
        );
    }
    let script = escaped.lines().next().unwrap_or_default();
    let xml = format!(
        r#"<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL" m:executionPlatform="{platform}"
        xmlns:m="http://camunda.org/schema/modeler/1.0"><process id="p" isExecutable="true"><startEvent id="start"/>
        <scriptTask id="script" scriptFormat="groovy"><script>{script}</script></scriptTask>
        <{gateway}Gateway id="g"/><exclusiveGateway id="h"/><parallelGateway id="join"/>
        <sequenceFlow id="a" sourceRef="start" targetRef="script"/><sequenceFlow id="b" sourceRef="script" targetRef="g"/>
        {flows}</process></definitions>"#
    );
    let report = check_xml(&xml, &Options { max_states: 1_000, ..Options::default() }).unwrap();
    for hazard in &report.hazards {
        assert!(!hazard.message.contains(char::is_control), "{hazard:?}");
        hazard.fixes.iter().for_each(|fix| _ = apply(&xml, &fix.edits).unwrap());
    }
});
