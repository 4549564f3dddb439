//! Which fixes are offered, and what they do to a file.

mod choice;
mod intent;
mod kinds;
mod layout;
mod random;
mod safety;
#[path = "../support/mod.rs"]
mod support;

use soundness_engine::internals::{Fix, Options, check_xml};

fn read(name: &str) -> String {
    let path = format!("{}/../../test/fixtures/{name}.bpmn", env!("CARGO_MANIFEST_DIR"));
    std::fs::read_to_string(&path).unwrap_or_else(|cause| panic!("{path}: {cause}")).replace("\r\n", "\n")
}

fn fixture(kind: &str) -> String {
    read(&format!("fixes/{kind}"))
}

/// A diagram that some fix makes sound, but not in the way that was meant.
fn case(name: &str) -> String {
    read(&format!("intent/{name}"))
}

/// Those of the first finding, best first.
fn first_fixes(xml: &str, options: &Options) -> Vec<Fix> {
    check_xml(xml, options).unwrap().findings.remove(0).fixes
}

fn offered(xml: &str, kind: &str) -> Fix {
    let mut fixes = check_xml(xml, &Options::default()).unwrap().findings.into_iter().flat_map(|it| it.fixes);
    fixes.find(|fix| fix.kind == kind).unwrap_or_else(|| panic!("{kind} is not offered"))
}
