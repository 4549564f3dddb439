//! Finds `soundness-ignore` lines in an element's documentation.

use crate::rules::{Rule, RuleSet};

const MARKER: &str = "soundness-ignore";

/// A name that is no rule silences nothing, so a misspelling leaves the finding in sight.
pub fn add_silenced(documentation: &str, silenced: &mut RuleSet) {
    if !documentation.contains(MARKER) {
        return;
    }
    for line in documentation.split(['\n', '\r']) {
        let Some(rest) = line.trim().strip_prefix(MARKER) else { continue };
        if rest.is_empty() {
            *silenced = RuleSet::ALL;
        }
        for name in rest.trim_start().strip_prefix(':').unwrap_or_default().split(',').map(str::trim) {
            let name = name.strip_prefix("soundness/").unwrap_or(name);
            if let Some(rule) = Rule::named(name) {
                silenced.insert(rule);
            }
        }
    }
}
