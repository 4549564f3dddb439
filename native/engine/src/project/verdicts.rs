//! What the rules find, by file.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::index::Index;
use super::outline::Site;
use crate::options::Options;
use crate::report::{Elsewhere, Hazard, Ignored, Notice};
use crate::rules::HazardRule;

/// Longer than any id or code that a person would type.
const LONGEST_QUOTE: usize = 100;

#[derive(Default, Serialize)]
pub struct FileVerdict {
    pub hazards: Vec<Hazard>,
    pub ignored: Vec<Ignored>,
    pub notices: Vec<Notice>,
}

pub struct Verdicts<'o> {
    ignore: FxHashSet<&'o str>,
    files: BTreeMap<usize, FileVerdict>,
}

/// A hazard that is being put together.
pub struct Draft<'p> {
    file: usize,
    site: &'p Site,
    pub hazard: Hazard,
}

impl<'p> Draft<'p> {
    pub fn new(rule: HazardRule, kind: &'static str, file: usize, site: &'p Site, message: String) -> Self {
        let hazard = Hazard {
            rule,
            kind,
            id: site.id.clone(),
            message,
            related: Vec::new(),
            trace: None,
            values: BTreeMap::new(),
            elsewhere: Vec::new(),
            fixes: Vec::new(),
        };
        Self { file, site, hazard }
    }

    /// Names an element that plays a part, in this file or in another.
    pub fn point_to(&mut self, index: &Index, file: usize, id: &str) {
        if file != self.file {
            self.hazard.elsewhere.push(Elsewhere { file: index.files[file].0.clone(), id: id.to_owned() });
        } else if id != self.site.id {
            self.hazard.related.push(id.to_owned());
        }
    }
}

impl<'o> Verdicts<'o> {
    pub fn new(options: &'o Options) -> Self {
        Self { ignore: options.ignore.iter().map(String::as_str).collect(), files: BTreeMap::new() }
    }

    pub fn add(&mut self, Draft { file, site, hazard }: Draft) {
        let is_silenced = self.silences(hazard.rule, site);
        let verdict = self.files.entry(file).or_default();
        if is_silenced {
            verdict.ignored.push(Ignored { property: hazard.rule.into(), id: hazard.id });
        } else {
            verdict.hazards.push(hazard);
        }
    }

    /// Says why the rule cannot tell.
    pub fn add_notice(&mut self, rule: HazardRule, file: usize, site: &Site, message: String) {
        if !self.silences(rule, site) {
            self.files.entry(file).or_default().notices.push(Notice { id: site.id.clone(), message });
        }
    }

    pub fn into_files(self) -> Vec<(usize, FileVerdict)> {
        self.files.into_iter().collect()
    }

    fn silences(&self, rule: HazardRule, site: &Site) -> bool {
        site.ignored.contains(rule) || self.ignore.contains(&*site.id)
    }
}

/// An id or a code exactly as it is written, since a stray or invisible character may be the fault.
pub fn quoted(text: &str) -> String {
    let mut quote = String::from('"');
    for c in text.chars().take(LONGEST_QUOTE) {
        if c != ' '
            && (c.is_whitespace() || c.is_control() || matches!(c, '\u{200b}'..='\u{200f}' | '\u{feff}'))
        {
            quote.extend(c.escape_default());
        } else {
            quote.push(c);
        }
    }
    quote + if text.chars().nth(LONGEST_QUOTE).is_some() { "…\"" } else { "\"" }
}
