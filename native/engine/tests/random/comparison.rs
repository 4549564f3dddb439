//! Compares the reduced and the unreduced search on one diagram, and replays their traces.

use std::collections::BTreeMap;

use soundness_engine::internals::{
    Analysis, Budget, Diagram, Model, Obstacle, Property, Receivers, Reduction, Reductions, Status,
    analyse_model,
};

use crate::replay;

const UNREDUCED_BUDGET: u64 = 2_000;

#[derive(Default)]
pub struct Tally {
    pub counts: BTreeMap<String, usize>,
}

impl Tally {
    pub fn count(&mut self, what: impl Into<String>) {
        *self.counts.entry(what.into()).or_default() += 1;
    }
}

/// All reductions, and as the seed has it: one alone, all but one, or a random choice.
fn settings(seed: u64) -> [Reductions; 2] {
    let mut rng = fastrand::Rng::with_seed(seed);
    let chosen = Reduction::ALL[seed as usize % Reduction::ALL.len()];
    let mut settings = [Reductions::ALL, Reductions::NONE, Reductions::ALL, Reductions::NONE];
    settings[1].set(chosen, true);
    settings[2].set(chosen, false);
    Reduction::ALL.into_iter().for_each(|reduction| settings[3].set(reduction, rng.bool()));
    [settings[0], settings[rng.usize(1..4)]]
}

fn ran_out(analysis: &Analysis) -> bool {
    analysis.undecided.iter().any(|&(.., obstacle)| obstacle == Obstacle::Budget)
}

fn check_faults(model: &Model, analysis: &Analysis) -> Result<(), String> {
    for property in Property::ALL {
        let has_fault = analysis.faults.iter().any(|fault| fault.cause.property() == property);
        if has_fault != (analysis.status(property) == Status::Violated) {
            return Err(format!("the status of {} does not go with its faults", property.name()));
        }
    }
    for fault in analysis.faults.iter().filter(|fault| fault.cause.property() != Property::NoDeadActivities) {
        replay::check(model, fault).map_err(|why| {
            let steps: Vec<_> =
                fault.trace.iter().flatten().map(|step| &model.diagram.nodes[step.node].id).collect();
            format!("{:?} at {}: {why}: {steps:?}", fault.cause, model.diagram.id_of(fault.element))
        })?;
    }
    Ok(())
}

fn difference(model: &Model, full: &Analysis, reduced: &Analysis) -> Option<String> {
    let answer = |analysis: &Analysis, property| {
        let ids: Vec<_> =
            analysis.elements(property).iter().map(|&element| model.diagram.id_of(element)).collect();
        format!("{:?} {ids:?}", analysis.status(property))
    };
    let property =
        Property::ALL.into_iter().find(|&property| answer(full, property) != answer(reduced, property))?;
    Some(format!(
        "{}: {} unreduced, but {}",
        property.name(),
        answer(full, property),
        answer(reduced, property)
    ))
}

/// The seed picks the options.
pub fn compare(diagram: &Diagram, seed: u64, tally: &mut Tally) -> Result<(), String> {
    let model =
        Model::new(diagram, [Receivers::Auto, Receivers::Open, Receivers::Closed][seed as usize % 7 % 3]);
    let full = analyse_model(&model, Reductions::NONE, &mut Budget::new(UNREDUCED_BUDGET));
    check_faults(&model, &full)?;
    if ran_out(&full) {
        tally.count("too large for the unreduced search");
        return check_faults(
            &model,
            &analyse_model(&model, Reductions::ALL, &mut Budget::new(UNREDUCED_BUDGET)),
        );
    }
    let is_bounded = !full.bounds_reached.is_empty();
    tally.count(if is_bounded { "compared, at a bound" } else { "compared" });
    tally.count(if full.faults.is_empty() { "sound" } else { "unsound" });
    for property in Property::ALL.into_iter().filter(|&property| full.status(property) == Status::Violated) {
        tally.count(format!("violates {}", property.name()));
    }
    for (index, allowed) in settings(seed).into_iter().enumerate() {
        let reduced = analyse_model(&model, allowed, &mut Budget::new(50 * UNREDUCED_BUDGET));
        let in_setting = |why| {
            let on: Vec<_> =
                Reduction::ALL.into_iter().filter(|&reduction| reduced.used.has(reduction)).collect();
            format!("{why}\nwith {on:?}, bounded {is_bounded}")
        };
        check_faults(&model, &reduced).map_err(in_setting)?;
        if let Some(why) = difference(&model, &full, &reduced) {
            return Err(in_setting(why));
        }
        for reduction in
            Reduction::ALL.into_iter().filter(|&reduction| index == 0 && reduced.used.has(reduction))
        {
            tally.count(format!("reduced by {reduction:?}"));
        }
    }
    Ok(())
}
