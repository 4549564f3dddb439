//! Compares the structural argument and the reduced search with the full search, on seeded random diagrams.

use std::collections::BTreeSet;
use std::fmt::Write;

use fastrand::Rng;
use soundness_engine::internals::{Hazard, Options, Report};

use crate::executable::{Camunda7, Camunda8, options, report, tokens_after};

struct Maker {
    random: Rng,
    text: String,
    count: usize,
}

impl Maker {
    fn node(&mut self, kind: &str, words: &str) -> String {
        self.count += 1;
        let job = ["before", "after"].get(self.random.usize(..24)).filter(|_| kind != "end").unwrap_or(&"");
        writeln!(self.text, "{kind}{}[{words} {job}]", self.count).unwrap();
        format!("{kind}{}", self.count)
    }

    fn link(&mut self, from: &str, arrow: &str, to: &str) {
        writeln!(self.text, "{from} {arrow} {to}").unwrap();
        if arrow == "?>" && self.random.usize(..4) == 0 {
            let condition = self.pick(&["x", "x==false", "y"]);
            writeln!(self.text, "{to}[if={condition}]").unwrap();
        }
    }

    fn then(&mut self, from: &str, arrow: &str, kind: &str, words: &str) -> String {
        let node = self.node(kind, words);
        self.link(from, arrow, &node);
        node
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.random.usize(..items.len())]
    }

    fn way_out(&mut self, from: &str, arrow: &str) {
        let (kind, words) = (self.pick(&["user", "task"]), self.pick(&["", "", "terminate"]));
        let last = self.then(from, arrow, kind, "");
        self.then(&last, ">", "end", words);
    }

    /// Adds a fragment behind `from`, and gives the nodes by which a token leaves it.
    fn fragment(&mut self, from: &str, arrow: &str, depth: usize) -> Vec<String> {
        match self.random.usize(if depth == 0 { 0..7 } else { 3..17 }) {
            0..4 => {
                let (kind, words) = self.pick(&[
                    ("user", ""),
                    ("user", ""),
                    ("task", ""),
                    ("task", "sets=x"),
                    ("recv", "msg=A"),
                ]);
                vec![self.then(from, arrow, kind, words)]
            }
            4 | 5 => {
                let (kind, words) = self.pick(&[("user", ""), ("user", ""), ("task", "code")]);
                let host = self.then(from, arrow, kind, words);
                self.with_event(host)
            }
            6 => {
                let choice = self.then(from, arrow, "xor", "");
                self.way_out(&choice, "?>");
                vec![self.then(&choice, "/>", "task", "")]
            }
            7 | 8 => {
                let first = self.single(from, arrow, depth - 1);
                self.fragment(&first, ">", depth - 1)
            }
            9 => {
                let merge = self.then(from, arrow, "xor", "");
                let body = self.single(&merge, ">", depth);
                let choice = self.then(&body, ">", "xor", "");
                self.link(&choice, "?>", &merge);
                vec![self.then(&choice, "/>", "task", "")]
            }
            10 => {
                let scope = self.then(from, arrow, "sub", "");
                writeln!(self.text, "{scope} {{").unwrap();
                self.process(depth - 1);
                self.text += "}\n";
                if self.random.bool() { self.with_event(scope) } else { vec![scope] }
            }
            _ => {
                let (split, join) = self.pick(&[
                    ("or", "or"),
                    ("or", "or"),
                    ("and", "or"),
                    ("and", "and"),
                    ("xor", "or"),
                    ("xor", "xor"),
                ]);
                let (arrow_out, split) =
                    (if split == "and" { ">" } else { "?>" }, self.then(from, arrow, split, ""));
                let mut ends = Vec::new();
                for _ in 0..self.pick(&[2, 2, 3]) {
                    match join {
                        "and" => ends.push(self.single(&split, arrow_out, depth - 1)),
                        _ => ends.extend(self.fragment(&split, arrow_out, depth - 1)),
                    }
                }
                // Now and then a branch passes the join by.
                let passing = (ends.len() > 2 && self.random.usize(..8) == 0).then(|| ends.remove(0));
                let join = self.node(join, "");
                ends.iter().for_each(|end| self.link(end, ">", &join));
                passing.into_iter().chain([join]).collect()
            }
        }
    }

    fn with_event(&mut self, host: String) -> Vec<String> {
        let words = self.pick(&["timer", "timer", "error", "msg=A", "timer side", "cycle side"]);
        let event = self.node("on", &format!("@{host} {words}"));
        match self.random.usize(..8) {
            0..3 => self.way_out(&event, ">"),
            3 if words == "timer" => {
                self.way_out(&host, ">");
                return vec![event];
            }
            _ => return vec![host, event],
        }
        vec![host]
    }

    fn single(&mut self, from: &str, arrow: &str, depth: usize) -> String {
        let mut ends = self.fragment(from, arrow, depth);
        if ends.len() == 1 {
            return ends.remove(0);
        }
        let kind = self.pick(&["xor", "or"]);
        let merge = self.node(kind, "");
        ends.iter().for_each(|end| self.link(end, ">", &merge));
        merge
    }

    fn process(&mut self, depth: usize) {
        let start = self.node("start", "");
        let last = self.single(&start, ">", depth);
        self.then(&last, ">", "end", "");
    }

    /// Two pools with a message flow between them.
    fn exchange(&mut self) {
        let ends = [("send", "code"), ("recv", "msg=B")].map(|(kind, words)| {
            writeln!(self.text, "pool{} {{", self.count).unwrap();
            let start = self.node("start", "");
            let depth = self.random.usize(..2);
            let before = if self.random.bool() { self.single(&start, ">", depth) } else { start };
            let node = self.then(&before, ">", kind, words);
            self.single(&node, ">", 1);
            self.text += "}\n";
            node
        });
        self.link(&ends[0], "~>", &ends[1]);
    }
}

/// Which of two receivers is blamed depends on the order of the search, and so does whether it goes on to a
/// parallel join once all inclusive ones hang.
fn outcome(report: &Report) -> BTreeSet<&str> {
    let is_sure = |hazard: &&Hazard| hazard.id.starts_with("or") || hazard.kind == "message-too-early";
    let rules = report.hazards.iter().map(|hazard| hazard.rule);
    rules.chain(report.hazards.iter().filter(is_sure).map(|hazard| hazard.id.as_str())).collect()
}

#[test]
fn reductions_change_no_answer() {
    let seeds = std::env::var("SEEDS").map_or(1_500, |count| count.parse().unwrap());
    let (mut hanging, mut ending, mut racing) = (0, 0, 0);
    for seed in 0..seeds {
        let mut maker = Maker { random: Rng::with_seed(seed), text: String::new(), count: 0 };
        match seed % 7 {
            0 => maker.exchange(),
            _ => maker.process(2 + usize::from(seed % 3 == 0)),
        }
        if maker.count > 36 {
            continue;
        }
        let options =
            Options { max_states: 10_000, ..options(if seed % 4 == 0 { Camunda8 } else { Camunda7 }) };
        let reduced = report(&maker.text, &options);
        reduced.hazards.iter().for_each(|hazard| _ = tokens_after(hazard));
        if !reduced.sound {
            continue;
        }
        let full = report(&maker.text, &Options { reduce: false, ..options });
        if full.sound && full.notices.iter().all(|notice| !notice.message.starts_with("Could not tell")) {
            assert_eq!(outcome(&reduced), outcome(&full), "seed {seed}:\n{}", maker.text);
            let hangs = outcome(&full).contains("no-engine-hangs");
            hanging += u64::from(hangs);
            ending += u64::from(!hangs && maker.text.contains("\nor"));
            racing += u64::from(outcome(&full).contains("no-message-races"));
        }
    }
    println!("{hanging} hang, {ending} with an inclusive gateway end, {racing} have a race");
    assert!(hanging > seeds / 20 && ending > seeds / 20 && racing > seeds / 200);
}
