//! On random diagrams, every offered fix does what it claims when it is applied to the XML.

use std::collections::BTreeSet;
use std::fmt::Write;

use soundness_engine::internals::{
    Diagram, Element, Finding, Fix, Options, Report, apply, check_diagram, check_xml, fix, read_xml,
};

use crate::support::random;

/// A jumble that no tool would draw, with some elements left out. Laying out a fix must survive it.
fn with_drawing(xml: &str, seed: u64) -> String {
    let (diagram, mut rng) = (read_xml(xml).unwrap(), fastrand::Rng::with_seed(seed));
    let mut plane = String::new();
    let mut at = || format!("x=\"{}\" y=\"{}\"", rng.u32(..12) * 50, rng.u32(..6) * 50);
    for node in diagram.nodes.iter().filter(|node| node.parent.is_some()).skip(seed as usize % 3) {
        let bounds = format!("<dc:Bounds {} width=\"50\" height=\"50\"/>", at());
        write!(plane, "<d:BPMNShape bpmnElement=\"{}\">{bounds}</d:BPMNShape>", node.id).unwrap();
    }
    for (index, flow) in diagram.flows.iter().enumerate() {
        let points: String = (0..(index + 2) % 5).map(|_| format!("<di:waypoint {}/>", at())).collect();
        write!(plane, "<d:BPMNEdge bpmnElement=\"{}\">{points}</d:BPMNEdge>", flow.id).unwrap();
    }
    let spaces = r#"xmlns:d="http://www.omg.org/spec/BPMN/20100524/DI" xmlns:dc="http://www.omg.org/spec/DD/20100524/DC" xmlns:di="http://www.omg.org/spec/DD/20100524/DI""#;
    let drawing = format!("<d:BPMNDiagram {spaces}><d:BPMNPlane>{plane}</d:BPMNPlane></d:BPMNDiagram>");
    xml.replace("</definitions>", &(drawing + "</definitions>"))
}

fn was_there_or_hidden(finding: &Finding, diagram: &Diagram, (before, ran): (&Report, &[bool])) -> bool {
    let names = |old: &Finding| {
        old.property == finding.property && (old.id == finding.id || old.related.contains(&finding.id))
    };
    let never_ran = |node: usize| !ran[node] && diagram.id_of(Element::Node(node)) == finding.id;
    let flow = diagram.flows.iter().find(|flow| flow.id == finding.id);
    before.findings.iter().any(names)
        || before.properties[&finding.property].elements.contains(&finding.id)
        || (0..diagram.nodes.len()).any(never_ran)
        || flow.and_then(|flow| flow.source).is_some_and(|source| !ran[source])
        || before.notices.iter().any(|notice| notice.id == finding.id)
}

fn assert_keeps_claims(xml: &str, options: &Options, findings: &[Finding], fix: &Fix, context: &str) {
    let diagram = read_xml(xml).unwrap();
    let checked = check_diagram(&diagram, options);
    let ran: Vec<bool> = checked.analysis.ran.iter().by_vals().collect();
    let before = checked.into_report();
    let result = apply(xml, &fix.edits).unwrap_or_else(|error| panic!("{context}: {error}"));
    let changed = read_xml(&result).unwrap();
    let after = check_diagram(&changed, options).into_report();

    assert_eq!((after.sound, after.undecided.len()), (fix.makes_sound, 0), "{context}");
    for finding in findings.iter().filter(|finding| finding.fixes.contains(fix)) {
        let stays =
            after.findings.iter().any(|left| (left.property, &left.id) == (finding.property, &finding.id));
        assert!(!stays && fix.resolves.contains(&finding.property.name()), "{context}: {} stays", finding.id);
    }
    for finding in &after.findings {
        assert!(was_there_or_hidden(finding, &diagram, (&before, &ran)), "{context}: {} is new", finding.id);
    }
    let activities = |diagram: &Diagram| diagram.nodes.iter().filter(|node| node.kind.is_activity()).count();
    assert_eq!(activities(&changed), activities(&diagram), "{context}");
}

#[test]
fn fixes_keep_their_claims_and_come_to_an_end() {
    let seeds = std::env::var("FIX_SEEDS").map_or(400, |count| count.parse().unwrap());
    let options = Options { max_states: 5_000, ..Options::default() };
    let mut kinds = BTreeSet::new();
    for seed in 0..seeds {
        let xml = if seed % 2 == 0 { random::xml(seed) } else { with_drawing(&random::xml(seed), seed) };
        let findings = check_xml(&xml, &options).unwrap().findings;
        let mut seen = Vec::new();
        for fix in findings.iter().flat_map(|finding| &finding.fixes) {
            if !seen.contains(&fix) {
                seen.push(fix);
                kinds.insert(fix.kind.clone());
                assert_keeps_claims(&xml, &options, &findings, fix, &format!("seed {seed}, {}", fix.title));
            }
        }
        let fixed = fix(&xml, &options).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        assert_eq!(fixed.applied.is_empty(), seen.is_empty(), "seed {seed}");
        assert_eq!(fix(&fixed.xml, &options).unwrap().xml, fixed.xml, "seed {seed}");
    }
    assert!(kinds.len() >= 15, "only {kinds:?} were offered");
}
