//! Feeds the reader any bytes, and checks and fixes whatever it accepts.

#![no_main]

mod sketch;

use libfuzzer_sys::fuzz_target;
use soundness_engine::internals::{
    Options, Property, Report, Status, apply, check_xml, decode, fix, locate, read_tree, read_tree_layout,
};

fuzz_target!(|data: &[u8]| {
    match data {
        // Changing XML byte by byte seldom changes the graph, so some inputs describe one instead.
        [1..=8, description @ ..] => exercise(&sketch::to_xml(description)),
        _ => {
            if let Ok(decoded) = decode(data) {
                assert_eq!(decode(&decoded.form.encode(&decoded.text)).unwrap().text, decoded.text);
                _ = read_tree(&decoded.text);
                _ = read_tree_layout(&decoded.text);
                exercise(&decoded.text);
            }
        }
    }
});

fn exercise(xml: &str) {
    let options = Options { max_states: 1_000, ..Options::default() };
    let report = match check_xml(xml, &options) {
        Ok(report) => report,
        Err(error) => return assert!(error.line.is_some(), "{error:?} has no place"),
    };
    let places = locate(xml).unwrap();
    let without_fixes = Options { fixes: false, ..options.clone() };
    assert_same_verdicts(
        &report,
        &check_xml(xml, &Options { reduce: false, ..without_fixes.clone() }).unwrap(),
        xml,
    );

    for finding in &report.findings {
        assert!(places.contains_key(&*finding.id), "{finding:?} cannot be located in {xml}");
        assert!(!finding.message.contains(char::is_control), "{finding:?} in {xml}");
        for fix in &finding.fixes {
            let fixed = apply(xml, &fix.edits).unwrap_or_else(|error| panic!("{error}: {fix:?} in {xml}"));
            let after =
                check_xml(&fixed, &without_fixes).unwrap_or_else(|error| panic!("{error}: {fix:?} in {xml}"));
            assert!(!fix.makes_sound || after.findings.is_empty(), "{fix:?} leaves findings in {xml}");
        }
    }
    let fixed = fix(xml, &options).unwrap();
    assert!(fix(&fixed.xml, &options).unwrap().applied.is_empty(), "a second run changes {xml}");
}

fn assert_same_verdicts(reduced: &Report, plain: &Report, xml: &str) {
    if reduced.bounds_reached.is_empty() && plain.bounds_reached.is_empty() {
        for property in Property::ALL {
            let statuses = [reduced, plain].map(|report| report.properties[&property].status);
            assert!(
                statuses[0] == statuses[1] || statuses.contains(&Status::Unknown),
                "{property:?} {statuses:?} in {xml}"
            );
        }
    }
}
