//! The four properties, where surplus branches with a way out are capped.

use soundness_engine::internals::{
    Budget, Model, Options, Property, Reduction, Reductions, analyse_model, read_xml,
};

use crate::support::{report, sketch};

const BRANCHES: [&str; 4] = [
    "or0 > a# > or; on#[@a# timer] > b# > end#",
    "or0 > a# > xor# > or, end#",
    "or0 > a# > or; on#[@a# timer] > b# > end#[terminate]",
    "or0 > a# > or; on#[@a# timer] > end9",
];

const SURROUNDINGS: [&str; 5] = [
    "start > or0; or > c > end",
    "start > xor8 > or0; or > xor9 > xor8, end",
    "start > and1 > or0, c; or, c > and2 > end",
    "start > and1 > or0, c; or, c > end",
    "start > xor8 > c, d; d > and1; or0; or > and1 > end",
];

fn diagram(surrounding: &str, branch: &str, width: usize) -> String {
    (0..width).fold(format!("{surrounding}; end9[terminate]"), |text, index| {
        text + "; " + &branch.replace('#', &(10 + index).to_string())
    })
}

fn verdicts(text: &str, reductions: Reductions) -> Vec<String> {
    let xml = sketch::to_xml(text);
    let diagram = read_xml(&xml).unwrap();
    let model = Model::with_options(&diagram, &Options::default());
    let analysis = analyse_model(&model, reductions, &mut Budget::new(5_000_000));
    let verdict = |property| format!("{:?} {:?}", analysis.status(property), analysis.elements(property));
    Property::ALL.map(verdict).into()
}

#[test]
fn the_cap_changes_no_verdict() {
    for (surrounding, branch) in
        SURROUNDINGS.iter().flat_map(|around| BRANCHES.map(|branch| (around, branch)))
    {
        let text = diagram(surrounding, branch, 5);
        let mut uncapped = Reductions::ALL;
        uncapped.set(Reduction::SurplusBranches, false);
        assert_eq!(verdicts(&text, Reductions::ALL), verdicts(&text, uncapped), "{text}");
    }
}

#[test]
fn more_branches_make_no_more_states() {
    for branch in BRANCHES {
        let [narrow, wide] =
            [5, 50].map(|width| report(&diagram(SURROUNDINGS[0], branch, width), &Options::default()));
        assert!(wide.sound, "{branch}");
        assert_eq!(narrow.stats.states, wide.stats.states, "{branch}");
    }
}
