//! Narrows the roles of a split's arcs to the sets of flows that some values allow.

use super::splits::Split;
use super::{ArcId, Model, Role};
use crate::conditions::{Domains, Formula, Logic, Solver, TooManyCases};
use crate::graphs::groups;
use crate::sorting::Sorting;

/// Arcs of one split whose conditions depend on each other, and on no other arc's.
#[derive(Clone)]
pub struct Tie {
    pub arcs: Vec<ArcId>,
    /// The sets of them that can be taken, smallest first, without the empty one.
    pub outcomes: Vec<Vec<ArcId>>,
    pub may_take_none: bool,
}

impl Model<'_> {
    /// An exclusive gateway stays as it is, since even a flow that it never takes is explored.
    pub(super) fn narrow_choices(&mut self) {
        let splits = std::mem::take(&mut self.splits);
        for split in &splits {
            if !split.is_exclusive && self.outgoing.of(split.node).len() > 1 {
                let narrowed = Logic::new(split.conditions())
                    .and_then(|logic| self.narrow(split, &split.formulas(&logic), &logic.domains()));
                self.intricate_splits.extend(narrowed.is_err().then_some(split.node));
            }
        }
        self.splits = splits;
    }

    /// Nothing changes if there are too many cases.
    fn narrow(&mut self, split: &Split, formulas: &[Formula], domains: &Domains) -> Result<(), TooManyCases> {
        let takes_bare = self.platform_at(split.node).engine().always_takes_bare_flows;
        let is_open = |&index: &usize| {
            let branch = &split.branches[index];
            self.arcs[branch.arc].role == Role::Optional && (branch.condition.is_some() || takes_bare)
        };
        let mut solver = Solver::new(formulas);
        let (mut unused, mut ties) = (Vec::new(), Vec::new());
        for group in dependent_groups((0..formulas.len()).filter(is_open).collect(), formulas, domains.len())
        {
            let arcs: Vec<_> = group.iter().map(|&index| split.branches[index].arc).collect();
            let outcomes =
                solver.outcomes(domains, &group.iter().map(|&index| &formulas[index]).collect::<Vec<_>>())?;
            let tie = Tie::new(outcomes.iter().map(|set| set.iter().map(|&member| arcs[member]).collect()));
            unused.extend(arcs.into_iter().filter(|arc| tie.arcs.binary_search(arc).is_err()));
            ties.extend((!tie.arcs.is_empty()).then_some(tie));
        }
        let default = split.default.filter(|&arc| self.arcs[arc].role == Role::Otherwise);
        unused.extend(default.filter(|_| ties.iter().any(|tie| !tie.may_take_none)));
        let sure = if unused.is_empty() { Role::Always } else { Role::Usual };
        unused.into_iter().for_each(|arc| self.arcs[arc].role = Role::Alone);
        self.assign_ties(split, ties, sure);
        Ok(())
    }

    /// `sure` is the role of a flow whose condition always holds.
    fn assign_ties(&mut self, split: &Split, ties: Vec<Tie>, sure: Role) {
        let arcs = self.outgoing.of(split.node);
        let is_tied = |arc: &ArcId| ties.iter().any(|tie| tie.arcs.binary_search(arc).is_ok());
        let is_alternative = |arc: &ArcId| {
            is_tied(arc) || matches!(self.arcs[*arc].role, Role::Otherwise | Role::Alone | Role::Never)
        };
        let takes_one = ties.len() < 2 && ties.iter().flat_map(|tie| &tie.outcomes).all(|set| set.len() == 1);
        if takes_one && arcs.iter().all(is_alternative) {
            for &arc in arcs {
                if self.arcs[arc].role != Role::Never {
                    self.arcs[arc].role = Role::OneOf;
                }
            }
            return;
        }
        for tie in ties {
            let all_subsets = 1usize.checked_shl(tie.arcs.len() as u32).map(|count| count - 1);
            let role = match tie.may_take_none {
                true if all_subsets == Some(tie.outcomes.len()) => Role::Optional,
                false if tie.outcomes.len() == 1 => sure,
                _ => Role::Tied(self.ties.len() as u32),
            };
            tie.arcs.iter().for_each(|&arc| self.arcs[arc].role = role);
            self.ties.extend(matches!(role, Role::Tied(_)).then_some(tie));
        }
    }
}

impl Tie {
    fn new(outcomes: impl Iterator<Item = Vec<ArcId>>) -> Self {
        let (empty, mut outcomes): (Vec<_>, Vec<_>) = outcomes.partition(Vec::is_empty);
        outcomes.order_by_key(Vec::len);
        let mut arcs = outcomes.concat();
        arcs.sort_unstable();
        arcs.dedup();
        Self { arcs, outcomes, may_take_none: !empty.is_empty() }
    }
}

/// Groups the `members` of `formulas` so that no two groups share an unknown.
fn dependent_groups(members: Vec<usize>, formulas: &[Formula], unknowns: usize) -> Vec<Vec<usize>> {
    let (count, mut links) = (members.len(), Vec::new());
    for (own, &member) in members.iter().enumerate() {
        formulas[member].for_each_unknown(&mut |unknown| links.push((own, count + unknown)));
    }
    let groups = groups(count + unknowns, links.into_iter()).into_iter().filter(|group| group[0] < count);
    groups.map(|group| group.iter().filter_map(|&own| members.get(own).copied()).collect()).collect()
}
