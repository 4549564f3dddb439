//! Each kind's title and diff on its fixture. `INSTA_UPDATE=always cargo test --test fixes` renews them.

use similar::TextDiff;
use soundness_engine::internals::{Options, apply, check_xml, kinds};

use crate::{fixture, offered};

#[test]
fn each_kind_makes_its_fixture_sound() {
    for kind in kinds() {
        let before = fixture(kind);
        let fix = offered(&before, kind);
        let after = apply(&before, &fix.edits).unwrap();
        assert!(fix.makes_sound && check_xml(&after, &Options::default()).unwrap().sound, "{kind}");

        let diff = TextDiff::from_lines(&before, &after).unified_diff().context_radius(1).to_string();
        insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(kind, format!("{}\n\n{diff}", fix.title));
        });
    }
}

#[test]
fn the_manual_lists_each_kind() {
    let manual = include_str!("../../../../docs/fixes.md");
    for kind in kinds() {
        assert!(manual.contains(&format!("| `{kind}` |")), "{kind}");
    }
}
