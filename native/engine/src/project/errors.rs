//! Follows errors up through all callers, to where they leave a process that nothing calls.

use std::collections::{BTreeMap, VecDeque};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Caller, Catcher, Deployed, ErrorEnd, Index};
use crate::graphs::reachable;

/// A report points to no more error ends than this, so no more are followed out of one process.
const MOST_FOLLOWED: usize = 6;

#[derive(Clone, Copy)]
pub struct Thrown<'p> {
    pub process: usize,
    pub end: &'p ErrorEnd,
}

pub struct Escapes<'p> {
    /// By outermost process, its own errors.
    pub at_ends: Vec<Vec<Thrown<'p>>>,
    /// By call of an outermost process.
    pub through_calls: Vec<Vec<Thrown<'p>>>,
}

impl<'p> Index<'p> {
    /// One end stands for all of a process with its code, and one that `is_last_resort` only if there is no other.
    pub fn escapes(&self, is_last_resort: impl Fn(&Thrown) -> bool) -> Escapes<'p> {
        let by_expression = codes_caught_by_expression(self);
        let is_lost = |process: usize, code: &str| {
            !self.processes[process].can_be_called()
                || !(by_expression.contains("") || by_expression.contains(code))
        };
        let mut through_calls = vec![Vec::new(); self.calls.len()];
        for (code, errors) in errors_by_fate(self) {
            let mut followed = FxHashMap::default();
            let (last, first): (Vec<_>, Vec<_>) = errors.into_iter().partition(&is_last_resort);
            for errors in [first, last] {
                follow(self, code, errors, &mut followed, |call, error| {
                    if through_calls[call].len() < MOST_FOLLOWED
                        && is_lost(self.calls[call].owner, &error.end.code)
                    {
                        through_calls[call].push(error);
                    }
                });
            }
        }
        let own = |(process, deployed): (usize, &Deployed<'p>)| {
            let ends = deployed
                .error_ends()
                .filter(|end| is_outermost(self, deployed) && is_lost(process, &end.code));
            ends.map(|end| Thrown { process, end }).collect()
        };
        Escapes { at_ends: self.processes.iter().enumerate().map(own).collect(), through_calls }
    }
}

fn is_outermost(index: &Index, process: &Deployed) -> bool {
    !index.calls_by_id.has(process.id) || !process.can_be_called()
}

/// Errors fare alike if they have one code, or if no catcher of the project names theirs.
fn errors_by_fate<'p>(index: &Index<'p>) -> BTreeMap<&'p str, Vec<Thrown<'p>>> {
    let layers = index.files.iter().filter_map(|(_, outline)| outline.as_ref()).flat_map(|o| &o.layers);
    let named: FxHashSet<_> = layers.flatten().map(|catcher| &*catcher.code).collect();
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (process, deployed) in index.processes.iter().enumerate().filter(|(_, p)| !is_outermost(index, p)) {
        for end in deployed.error_ends() {
            groups
                .entry(named.get(&*end.code).copied().unwrap_or(""))
                .or_default()
                .push(Thrown { process, end });
        }
    }
    groups
}

/// Follows errors up through all callers, and tells of each call by which one leaves an outermost process.
fn follow<'p>(
    index: &Index<'p>,
    code: &str,
    errors: Vec<Thrown<'p>>,
    followed: &mut FxHashMap<usize, SmallVec<[&'p ErrorEnd; MOST_FOLLOWED]>>,
    mut escapes: impl FnMut(usize, Thrown<'p>),
) {
    let mut leaving: VecDeque<_> = errors.into_iter().map(|error| (error.process, error)).collect();
    while let Some((process, error)) = leaving.pop_front() {
        let id = index.processes[process].id;
        let ends = followed.entry(id).or_default();
        // One end for each code is enough to show the way.
        if ends.len() == MOST_FOLLOWED || ends.iter().any(|end| end.code == error.end.code) {
            continue;
        }
        ends.push(error.end);
        for &call in index.calls_by_id.of(id) {
            let caller = &index.calls[call];
            let owner = index.owner_of(caller);
            let catches = |catcher: &Catcher| catcher.code.is_empty() || catcher.code == code;
            if caller.call.unreached || owner.outline.catchers_around(caller.call).any(catches) {
                continue;
            }
            if is_outermost(index, owner) {
                escapes(call, error);
            } else {
                leaving.push_back((caller.owner, error));
            }
        }
    }
}

/// A call by expression may start any process. The empty code stands for all.
fn codes_caught_by_expression<'p>(index: &Index<'p>) -> FxHashSet<&'p str> {
    let by_expression = index.calls.iter().filter(|caller| caller.call.target.is_none());
    let id_above = |caller: &Caller| index.owner_of(caller).id;
    let (ids, _) = reachable(index.ids.len(), by_expression.clone().map(id_above), |id, visit| {
        index.calls_by_id.of(id).iter().for_each(|&call| visit(id_above(&index.calls[call])));
    });
    let above = ids.into_iter().flat_map(|id| index.calls_by_id.of(id)).map(|&call| &index.calls[call]);
    let mut seen = FxHashSet::default();
    let calls = by_expression.chain(above).filter(|caller| seen.insert((caller.owner, &caller.call.layers)));
    let catchers = calls.flat_map(|caller| index.owner_of(caller).outline.catchers_around(caller.call));
    catchers.map(|catcher| &*catcher.code).collect()
}
