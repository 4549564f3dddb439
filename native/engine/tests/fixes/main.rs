//! Which fixes are offered, and what they do to a file.

mod choice;
mod kinds;
mod layout;
mod random;
#[path = "../support/mod.rs"]
mod support;

use soundness_engine::internals::{Fix, Options, check_xml};

fn fixture(kind: &str) -> String {
    let path = format!("{}/../../test/fixtures/fixes/{kind}.bpmn", env!("CARGO_MANIFEST_DIR"));
    std::fs::read_to_string(&path).unwrap_or_else(|cause| panic!("{path}: {cause}")).replace("\r\n", "\n")
}

fn offered(xml: &str, kind: &str) -> Fix {
    let mut fixes = check_xml(xml, &Options::default()).unwrap().findings.into_iter().flat_map(|it| it.fixes);
    fixes.find(|fix| fix.kind == kind).unwrap_or_else(|| panic!("{kind} is not offered"))
}
