//! The one type that every rule gives.

use std::collections::BTreeMap;

use super::Rule;
use crate::diagram::Site;
use crate::project::{Deployed, Index};
use crate::property::Obstacle;
use crate::report::{Elsewhere, Finding, Fix, Hazard, Notice, Report, TraceStep, Undecided, UndecidedHazard};

/// Something that is wrong or, with an `obstacle`, something that the rule could not decide.
pub struct Problem {
    pub rule: &'static Rule,
    pub kind: &'static str,
    /// Its number in the project.
    pub file: usize,
    pub site: Site,
    pub message: String,
    pub obstacle: Option<Obstacle>,
    pub related: Vec<String>,
    pub elsewhere: Vec<Elsewhere>,
    pub trace: Option<Vec<TraceStep>>,
    pub values: BTreeMap<String, serde_json::Value>,
    pub fixes: Vec<Fix>,
    /// Its place among the faults of the analysis.
    pub fault: Option<usize>,
    /// Other elements whose markers silence it too.
    pub blamed: Vec<Site>,
    /// Problems of a rule that have the same one become one report, which the rule's `merge` words.
    pub cause: Option<usize>,
    /// Where else an entry of the baseline may name it, since what is grouped can change.
    pub aliases: Vec<Site>,
    /// It is left out if one of these is reported: a rule on that element, or anywhere in the file.
    pub covered_by: Vec<(&'static str, Option<String>)>,
}

impl Problem {
    pub fn new(rule: &'static Rule, kind: &'static str, site: Site, message: String) -> Self {
        Self {
            rule,
            kind,
            file: 0,
            site,
            message,
            obstacle: None,
            related: Vec::new(),
            elsewhere: Vec::new(),
            trace: None,
            values: BTreeMap::new(),
            fixes: Vec::new(),
            fault: None,
            blamed: Vec::new(),
            cause: None,
            aliases: Vec::new(),
            covered_by: Vec::new(),
        }
    }

    pub fn undecided(rule: &'static Rule, site: Site, obstacle: Obstacle, message: String) -> Self {
        Self { obstacle: Some(obstacle), ..Self::new(rule, "unknown", site, message) }
    }

    pub fn within(self, deployed: &Deployed) -> Self {
        Self { file: deployed.file, site: deployed.site(&self.site), ..self }
    }

    pub fn is_of(&self, rule: &Rule) -> bool {
        self.rule.name == rule.name
    }

    /// Names an element that plays a part, in this file or in another.
    pub fn point_to(&mut self, index: &Index, file: usize, id: &str) {
        if file != self.file {
            self.elsewhere.push(Elsewhere { file: index.files[file].0.clone(), id: id.to_owned() });
        } else if id != self.site.id {
            self.related.push(id.to_owned());
        }
    }

    /// Only here do findings and hazards part.
    pub fn add_to(self, report: &mut Report) {
        let Self { kind, site: Site { id, .. }, message, related, elsewhere, trace, values, fixes, .. } =
            self;
        let rule = self.rule.name;
        match (self.rule.property, self.obstacle) {
            (Some(property), None) => {
                report.findings.push(Finding { property, kind, id, message, related, trace, fixes })
            }
            (Some(property), Some(reason)) => {
                report.undecided.push(Undecided { property, id, reason, message })
            }
            (None, None) => report.hazards.push(Hazard {
                rule,
                kind,
                id,
                message,
                related,
                trace,
                values,
                elsewhere,
                fixes,
            }),
            (None, Some(reason)) => {
                report.notices.push(Notice { id: id.clone(), message: message.clone() });
                report.undecided_hazards.push(UndecidedHazard { rule, id, reason, message });
            }
        }
    }
}
