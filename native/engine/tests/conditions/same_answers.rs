//! Runs that remember their answers, against a check of each value on its own.

use fastrand::Rng;
use soundness_engine::internals::{Obstacle, Options, Property, Report, Status, check_xml};

use crate::support::sketch::{CAMUNDA_7, on_engine};
use crate::{check, findings};

const FLAGS: usize = 2;

/// Nodes that lead only to later ones. A choice asks one flag, and has a task on each of its two flows.
#[derive(Debug)]
enum Step {
    Choice(usize, [usize; 2]),
    Fork([usize; 2]),
    Join(usize),
    Task(usize),
}

fn random_steps(rng: &mut Rng) -> Vec<Step> {
    let count = rng.usize(4..9);
    let step = |own: usize| {
        let mut next = || rng.usize(own + 1..=(own + 3).min(count));
        let targets = [next(), next()];
        match rng.u8(..8) {
            0..3 => Step::Choice(rng.usize(..FLAGS), targets),
            3..5 => Step::Fork(targets),
            5..7 => Step::Join(targets[0]),
            _ => Step::Task(targets[0]),
        }
    };
    (0..count).map(step).collect()
}

/// With `values`, each choice has only the flow that they take.
fn check_steps(steps: &[Step], values: Option<usize>, reduce: bool) -> Report {
    let name = |own: usize| match steps.get(own) {
        Some(Step::Choice(..)) => format!("xor{own}"),
        Some(Step::Fork(_) | Step::Join(_)) => format!("and{own}"),
        Some(Step::Task(_)) => format!("t{own}"),
        None => "last".to_owned(),
    };
    let (mut sketch, mut conditions) = (format!("start > {}", name(0)), Vec::new());
    for (own, step) in steps.iter().enumerate() {
        let (source, [first, second]) = (name(own), [format!("a{own}"), format!("b{own}")]);
        sketch += &match *step {
            Step::Join(target) | Step::Task(target) => format!("; {source} > {}", name(target)),
            Step::Fork([a, b]) => {
                format!("; {source} > {first}, {second}; {first} > {}; {second} > {}", name(a), name(b))
            }
            Step::Choice(flag, [a, b]) => {
                conditions.extend(values.is_none().then(|| format!("${{f{flag}}}")));
                let flows = match values {
                    None => format!("{source} ?> {first}; {source} /> {second}"),
                    Some(values) => {
                        format!("{source} > {}", if values >> flag & 1 == 1 { &first } else { &second })
                    }
                };
                format!("; {flows}; {first} > {}; {second} > {}", name(a), name(b))
            }
        };
    }
    let xml = on_engine(CAMUNDA_7, &sketch, &conditions.iter().map(String::as_str).collect::<Vec<_>>(), &[]);
    check_xml(&xml, &Options { reduce, fixes: false, hazards: Some(vec![]), ..Options::default() }).unwrap()
}

#[test]
fn a_fault_is_found_just_if_some_values_show_it() {
    let mut assumed = 0;
    for seed in 0..3_000 {
        let steps = random_steps(&mut Rng::with_seed(seed));
        let each: Vec<_> = (0..1 << FLAGS).map(|values| check_steps(&steps, Some(values), true)).collect();
        let is_dead = |task: &String| {
            each.iter().all(|one| one.properties[&Property::NoDeadActivities].elements.contains(task))
        };
        for whole in [true, false].map(|reduce| check_steps(&steps, None, reduce)) {
            // A flow that no values take shows that its flag changes, and is explored all the same.
            let dead = &whole.properties[&Property::NoDeadActivities].elements;
            let are_all_taken = each[0].properties[&Property::NoDeadActivities]
                .elements
                .iter()
                .all(|task| !is_dead(task) || dead.contains(task));
            assumed += usize::from(!whole.notices.is_empty());
            for property in [Property::Safeness, Property::OptionToComplete] {
                let is_violated = |report: &Report| report.properties[&property].status == Status::Violated;
                let (found, expected) = (is_violated(&whole), each.iter().any(is_violated));
                assert!(
                    found == expected || (found && !are_all_taken),
                    "seed {seed}: {property:?} is violated: {found}, in {steps:?}"
                );
            }
        }
    }
    assert!(assumed > 20, "{assumed}");
}

fn blocks_in_a_row(count: usize) -> String {
    let block = |n: usize| {
        let [first, merge, second, last] = [0, 1, 2, 3].map(|place| format!("xor{}", 4 * n + place));
        let (fork, join) = (format!("and{}", 2 * n), format!("and{}", 2 * n + 1));
        format!(
            "{first} ?> {fork} > extra{n}, {merge}; {first} /> {merge} > main{n} > {second} ?> {join}; extra{n} > {join} > {last}; {second} /> {last}"
        )
    };
    let sketch = format!("start > {} > end", (0..count).map(block).collect::<Vec<_>>().join(" > "));
    let conditions: Vec<_> = (0..2 * count).map(|index| format!("${{flag{}}}", index / 2)).collect();
    on_engine(CAMUNDA_7, &sketch, &conditions.iter().map(String::as_str).collect::<Vec<_>>(), &[])
}

#[test]
fn independent_questions_add_their_states_and_do_not_multiply_them() {
    let [few, many] = [30, 120].map(|count| check_xml(&blocks_in_a_row(count), &Options::default()).unwrap());
    assert!(few.sound && many.sound && many.findings.is_empty());
    assert!(many.stats.states <= 4 * few.stats.states, "{:?} and {:?}", few.stats, many.stats);
}

#[test]
fn a_budget_that_runs_out_leaves_the_answer_open_and_gives_no_finding() {
    let xml = blocks_in_a_row(12);
    for max_states in [1, 20, 50, 100, 200, 400] {
        let report = check_xml(&xml, &Options { max_states, ..Options::default() }).unwrap();
        assert_eq!(findings(&report), [""; 0], "{max_states}");
        assert!(
            report.sound || report.undecided.iter().any(|open| open.reason == Obstacle::Budget),
            "{max_states}"
        );
    }
}

#[test]
fn ranges_at_two_splits_are_tied_in_an_engines_run() {
    let sketch = "start > or1 ?> user1, user2; user1 > or2 > end; user2 > xor ?> end1, or2";
    let hangs = |turns_off| {
        check(CAMUNDA_7, sketch, &["${x >= 1}", "${x <= 2}", turns_off, "${x >= 1}"], &[]).hazards
    };
    assert!(hangs("${x < 1}").is_empty());
    assert!(hangs("${x < 2}").iter().any(|hazard| hazard.rule == "no-engine-hangs"));
}

#[test]
fn a_hang_is_found_behind_more_cases_than_are_listed() {
    let users: Vec<_> = (0..12).map(|index| format!("user{index}")).collect();
    let conditions: Vec<_> = (0..12).map(|index| format!("${{active && option{index}}}")).collect();
    let conditions: Vec<_> = conditions.iter().map(String::as_str).collect();
    let block = format!("start > or1 ?> {} > or2 > end; or1 /> or2", users.join(", "));
    let [hanging, sound] = ["; on[@user0 timer] > end1", ""]
        .map(|more| check(CAMUNDA_7, &(block.clone() + more), &conditions, &[]));
    assert_eq!(Vec::from_iter(hanging.hazards.iter().map(|hazard| &*hazard.id)), ["or2"]);
    assert!(
        hanging.undecided_hazards.is_empty()
            && sound.undecided_hazards.is_empty()
            && sound.hazards.is_empty()
    );
}
