//! On random diagrams, every reduction gives the answer of the unreduced search, and every trace replays.
//!
//! docs/performance.md tells how to run more of them, and how to start from real files.

mod comparison;
mod conditions;
mod knots;
mod mistakes;
mod replay;
#[path = "../support/mod.rs"]
mod support;
mod ways_out;

use std::ops::Range;
use std::path::{Path, PathBuf};

use comparison::{Tally, compare};
use soundness_engine::internals::{
    Budget, Model, Property, Receivers, Reduction, Reductions, analyse_model, decode, read_xml,
};

fn seeds(usual: u64) -> Range<u64> {
    let Ok(given) = std::env::var("SEEDS") else { return 0..usual };
    let (first, end) = given.split_once("..").expect("SEEDS is a range");
    first.parse().unwrap()..end.parse().unwrap()
}

/// Fails with the shortest reports, which tend to be those of the smallest diagrams.
fn for_all_seeds(usual: u64, check: impl Fn(u64, &mut Tally) -> Result<(), String>) -> Tally {
    let mut tally = Tally::default();
    let mut failures: Vec<_> = seeds(usual)
        .filter_map(|seed| check(seed, &mut tally).err().map(|why| format!("seed {seed}: {why}")))
        .collect();
    println!("{:#?}", tally.counts);
    failures.sort_by_key(String::len);
    assert!(
        failures.is_empty(),
        "{} failures, the smallest:\n{}",
        failures.len(),
        failures[..failures.len().min(12)].join("\n")
    );
    tally
}

fn compare_with_mistakes(xml: &str, seed: u64, tally: &mut Tally) -> Result<(), String> {
    let mut diagram = read_xml(xml).unwrap();
    let planted = mistakes::plant(&mut diagram, seed);
    compare(&diagram, seed, tally).map_err(|why| format!("{why}\nwhere {planted}"))
}

fn assert_varied(tally: &Tally) {
    let elsewhere = [Reduction::TiedBranches, Reduction::Escalation];
    let common = Reduction::ALL.into_iter().filter(|reduction| !elsewhere.contains(reduction));
    let reductions = common.map(|reduction| format!("reduced by {reduction:?}"));
    let violations = Property::ALL.map(|property| format!("violates {}", property.name()));
    for what in reductions.chain(violations).chain(["sound".to_owned(), "compared, at a bound".to_owned()]) {
        assert!(tally.counts.get(&what).is_some_and(|&count| count >= 5), "too few diagrams were {what}");
    }
}

#[test]
fn generated_diagrams() {
    assert_varied(&for_all_seeds(4_000, |seed, tally| {
        let xml = support::random::xml(seed);
        compare(&read_xml(&xml).unwrap(), seed, tally)
            .map_err(|why| format!("{why}\n{}", support::random::sketch(seed)))
    }));
}

#[test]
fn generated_diagrams_with_mistakes() {
    assert_varied(&for_all_seeds(2_000, |seed, tally| {
        compare_with_mistakes(&support::random::xml(seed), seed, tally)
            .map_err(|why| format!("{why}\n{}", support::random::sketch(seed)))
    }));
}

#[test]
fn diagrams_with_conditions() {
    let tally = for_all_seeds(2_500, |seed, tally| {
        let sketch = if seed % 4 == 0 { knots::sketch(seed) } else { support::random::sketch(seed) };
        let xml = support::sketch::to_xml(&sketch);
        let mut diagram = read_xml(&xml).unwrap();
        conditions::add(&mut diagram, seed);
        let texts = diagram.flows.iter().filter_map(|flow| Some((&flow.id, &flow.condition.as_ref()?.text)));
        compare(&diagram, seed, tally)
            .and_then(|()| conditions::compare_reports(&diagram, tally))
            .map_err(|why| format!("{why}\n{sketch}\n{:?}", texts.collect::<Vec<_>>()))
    });
    for what in ["reduced by TiedBranches", "sound", "unsound", "assumed one answer"] {
        assert!(tally.counts.get(what).is_some_and(|&count| count >= 5), "too few diagrams were {what}");
    }
}

#[test]
fn tiny_knots() {
    let tally = for_all_seeds(2_000, |seed, tally| {
        let sketch = knots::sketch(seed);
        compare(&read_xml(&support::sketch::to_xml(&sketch)).unwrap(), seed, tally)
            .map_err(|why| format!("{why}\n{sketch}"))
    });
    assert!(tally.counts["sound"] >= 5 && tally.counts["unsound"] >= 5);
}

#[test]
fn choices_with_ways_out_and_escalations() {
    let tally = for_all_seeds(2_000, |seed, tally| {
        let sketch = ways_out::sketch(seed);
        compare(&read_xml(&support::sketch::to_xml(&sketch)).unwrap(), seed, tally)
            .map_err(|why| format!("{why}\n{sketch}"))
    });
    for reduction in [Reduction::Shortcut, Reduction::Termination, Reduction::Escalation] {
        assert!(tally.counts[&format!("reduced by {reduction:?}")] >= 20, "{reduction:?}");
    }
}

fn diagrams_in(path: &Path) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| diagrams_in(&entry.unwrap().path())).collect(),
        Err(_) => path
            .extension()
            .filter(|&extension| extension == "bpmn")
            .map(|_| path.to_owned())
            .into_iter()
            .collect(),
    }
}

fn corpus() -> Vec<PathBuf> {
    let mut files = diagrams_in(Path::new(&std::env::var("CORPUS").expect("CORPUS is set")));
    assert!(!files.is_empty(), "CORPUS holds no .bpmn file");
    files.sort();
    files
}

#[test]
#[ignore = "needs CORPUS, the absolute path of a folder of diagrams"]
fn real_files_with_mistakes() {
    let files = corpus();
    for_all_seeds(10_000, |seed, tally| {
        let file = &files[seed as usize % files.len()];
        let bytes = std::fs::read(file).unwrap();
        compare_with_mistakes(&decode(&bytes).unwrap().text, seed, tally)
            .map_err(|why| format!("{why}\nin {}", file.display()))
    });
}

#[test]
#[ignore = "needs CORPUS, the absolute path of a folder of diagrams"]
fn real_files_with_mistakes_take_few_states() {
    let files = corpus();
    let tally = for_all_seeds(10_000, |seed, tally| {
        let file = &files[seed as usize % files.len()];
        let bytes = std::fs::read(file).unwrap();
        let text = decode(&bytes).unwrap().text;
        let mut diagram = read_xml(&text).unwrap();
        let planted = mistakes::plant(&mut diagram, seed);
        let model = Model::new(&diagram, Receivers::Auto);
        let analysis = analyse_model(&model, Reductions::ALL, &mut Budget::new(100_000));
        let (states, open) = (analysis.stats.states, analysis.undecided.first().map(|entry| entry.2));
        tally.count(format!("under {} states", 10u64.pow(states.max(1).ilog10() + 1)));
        if open.is_some() || states > 20_000 {
            tally.count("slow or undecided");
            println!(
                "seed {seed}: {states} states, undecided by {open:?}, in {}, where {planted}",
                file.display()
            );
        }
        Ok(())
    });
    let slow = tally.counts.get("slow or undecided").copied().unwrap_or(0);
    assert!(slow <= seeds(10_000).count().div_ceil(500), "{slow} diagrams were slow or undecided");
}
