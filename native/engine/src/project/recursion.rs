//! The part of `no-runaway-loops` that is about calls: a process that calls itself on every path.

use super::clauses::{Clauses, consequences};
use super::index::{Caller, Index};
use super::verdicts::{Draft, Verdicts, quoted};
use crate::graphs::Components;
use crate::rules::HazardRule;

pub fn find(index: &Index, verdicts: &mut Verdicts) {
    let mut suspects: Vec<_> =
        index.calls.iter().map(|caller| caller.target.is_some() && !caller.call.unreached).collect();
    // A process that only calls an endless one is not to blame, so the second round lets those calls return.
    for _ in 0..2 {
        keep_circular(index, &mut suspects);
        if !suspects.contains(&true) {
            return;
        }
        keep_endless(index, &mut suspects);
    }
    keep_circular(index, &mut suspects);

    let mut next_call = vec![None; index.ids.len()];
    let endless =
        || index.calls.iter().zip(&suspects).filter_map(|(caller, &is_endless)| is_endless.then_some(caller));
    for caller in endless() {
        next_call[index.owner_of(caller).id].get_or_insert(caller);
    }
    for caller in endless() {
        let owner = index.owner_of(caller);
        let name = quoted(&owner.process.id);
        let next = caller.target.filter(|&id| id != owner.id).and_then(|id| next_call[id]);
        let message = match next.map(|next| quoted(&index.owner_of(next).process.id)) {
            None => format!("Never ends: {name} calls itself on every path"),
            Some(other) => format!("Never ends: {name} calls itself on every path, here by way of {other}"),
        };
        let mut draft = Draft::new(
            HazardRule::NoRunawayLoops,
            "endless-recursion",
            owner.file,
            &caller.call.site,
            message,
        );
        if let Some(next) = next {
            draft.point_to(index, index.owner_of(next).file, &next.call.site.id);
        }
        verdicts.add(draft);
    }
}

/// Keeps the calls that lead back to their own process by such calls.
fn keep_circular(index: &Index, suspects: &mut [bool]) {
    let edge = |caller: &Caller| Some((index.owner_of(caller).id, caller.target?));
    let edges: Vec<_> =
        index.calls.iter().zip(&*suspects).filter(|(_, kept)| **kept).filter_map(|(c, _)| edge(c)).collect();
    let components = Components::new(index.ids.len(), &edges);
    for (caller, kept) in index.calls.iter().zip(suspects) {
        *kept &= edge(caller).is_some_and(|(from, to)| components.of[from] == components.of[to]);
    }
}

/// Keeps the calls between processes that cannot end, even though all other calls return.
fn keep_endless(index: &Index, suspects: &mut [bool]) {
    // The first facts say of each id that a call of it returns. Those of each process follow.
    let mut facts = index.ids.len();
    let mut clauses = Clauses::default();
    let mut can_end = Vec::new();
    for deployed in &index.processes {
        let (first, ending) = (facts, &deployed.process.ending);
        facts += 1 + ending.iter().flatten().copied().fold(deployed.calls.len(), usize::max);
        can_end.push(first);
        clauses.add(deployed.id, [first]);
        if ending.is_empty() || !deployed.can_be_called() {
            clauses.add(first, []);
        }
        for (conclusion, premises) in ending.iter().filter_map(|clause| clause.split_first()) {
            clauses.add(first + conclusion, premises.iter().map(|premise| first + premise));
        }
        for (call, returns) in deployed.calls.clone().zip(first + 1..) {
            clauses.add(returns, index.calls[call].target.filter(|_| suspects[call]));
        }
    }
    let holds = consequences(facts, &clauses, []);
    for (caller, kept) in index.calls.iter().zip(suspects) {
        *kept &= !holds[can_end[caller.owner]] && caller.target.is_some_and(|id| !holds[id]);
    }
}
