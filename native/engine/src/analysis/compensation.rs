//! Whether a compensation throw can come after the host of a handler has completed.

use bitvec::prelude::*;
use rustc_hash::FxHashMap;

use super::Cause;
use super::runs::Group;
use crate::budget::{Budget, Exhausted, Stats};
use crate::diagram::NodeId;
use crate::model::{Compensation, Model};
use crate::net::{Net, PlaceKind, TransitionId};
use crate::search::{Possible, Wanted};
use crate::sorting::Sorting;

/// Each host with each throw that covers it, in the order of the hosts.
pub fn to_watch(model: &Model, budget: &mut Budget) -> Result<Vec<Compensation>, Exhausted> {
    let (hosts, mut all) = (model.hosts_and_handlers(), Vec::new());
    if hosts.is_empty() {
        return Ok(all);
    }
    let throws = model.compensation_throws();
    for (host, _) in hosts {
        for thrower in model.throws_covering(host, &throws) {
            budget.charge(32)?;
            all.extend(model.compensation(host, thrower));
        }
    }
    all.order();
    all.dedup();
    Ok(all)
}

/// The host that the transition shows to be compensated.
fn host_shown_by(net: &Net, id: TransitionId) -> Option<NodeId> {
    let transition = &net.transitions[id];
    match net.places[*transition.reads.last()?].kind {
        PlaceKind::Completed { host, .. } if transition.node.is_none() => Some(host),
        _ => None,
    }
}

pub fn wanted_steps(net: &Net, compensations: &[Compensation]) -> Vec<Wanted> {
    if compensations.is_empty() {
        return Vec::new();
    }
    let mut by_host: FxHashMap<NodeId, Wanted> = FxHashMap::default();
    for (place, facts) in net.places.iter().enumerate() {
        if let PlaceKind::Completed { host, .. } = facts.kind {
            by_host.entry(host).or_default().memory.push(place);
        }
    }
    for id in 0..net.transitions.len() {
        host_shown_by(net, id).into_iter().for_each(|host| by_host.entry(host).or_default().steps.push(id));
    }
    by_host.into_values().collect()
}

/// The hosts after whose completion a throw comes.
pub struct InTime {
    pub seen: BitVec,
    /// Also those for which a bound or the budget leaves it open.
    pub possible: BitVec,
}

pub fn in_time(model: &Model, groups: &[Group], budget: &mut Budget, stats: &mut Stats) -> InTime {
    let count = model.diagram.nodes.len();
    let (mut seen, mut possible) = (bitvec![0; count], bitvec![0; count]);
    for group in groups.iter().filter_map(|group| group.compensation.as_ref()) {
        for run in &group.runs {
            run.outcome
                .fired()
                .filter_map(|id| host_shown_by(&run.net, id))
                .for_each(|host| seen.set(host, true));
        }
        let Some(run) = group.runs.last().filter(|_| group.is_complete) else {
            let throws = model.compensation_throws();
            for (host, _) in model.hosts_and_handlers() {
                if group.roots.contains(&model.root[host])
                    && model.throws_covering(host, &throws).next().is_some()
                {
                    possible.set(host, true);
                }
            }
            continue;
        };
        let unseen = |possible: &Possible| -> Vec<_> {
            let hosts = possible.transitions.iter_ones().filter_map(|id| host_shown_by(&run.net, id));
            hosts.filter(|&host| !seen[host]).collect()
        };
        let beyond = run.possible_beyond_bounds(|possible| !unseen(possible).is_empty(), budget, stats);
        beyond.iter().flat_map(unseen).for_each(|host| possible.set(host, true));
    }
    possible |= &seen;
    InTime { seen, possible }
}

/// The cause for each dead handler whose host runs, as does a throw that covers it.
pub fn thrown_too_early(model: &Model, ran: &BitSlice) -> FxHashMap<NodeId, Cause> {
    let mut hosts = model.hosts_and_handlers();
    hosts.retain(|&(host, handler)| ran[host] && !ran[handler]);
    if hosts.is_empty() {
        return FxHashMap::default();
    }
    let throws = model.compensation_throws();
    let cause = |(host, handler)| {
        let throwers = model.throws_covering(host, &throws).filter(|&thrower| ran[thrower]);
        let scope =
            throwers.filter_map(|thrower| model.compensation(host, thrower)).map(|each| each.scope).max()?;
        let around = model.diagram.ancestry(host).skip(1).take_while(|&outer| outer != scope).last();
        Some((handler, Cause::NeverCompletedFirst { host, around }))
    };
    hosts.into_iter().filter_map(cause).collect()
}
