//! Shows by the structure alone that an inclusive join cannot hang.
//!
//! An engine's join is right as long as each token that it waits for does come. That holds where only one
//! token at a time has a path to it. It also holds at the end of a block: a split whose branches stay apart,
//! are entered nowhere else, and each bring their token to the join or end the whole scope. For the second,
//! no token outside of the block may have a path into it.

use bitvec::prelude::*;

use super::events::happens_once;
use super::paths::{Paths, is_join, ways_on};

use crate::budget::{Budget, Exhausted};
use crate::diagram::NodeId;
use crate::model::{Behaviour, Model, Raise, Role};

#[derive(Clone, Copy)]
pub struct Block {
    pub join: NodeId,
    /// A token that is on its way to the join can turn off.
    loses_tokens: bool,
}

pub struct Blocks {
    /// By split.
    pub blocks: Vec<Option<Block>>,
    /// The nodes with a path to some join. Tokens elsewhere are of no concern.
    pub before_a_join: BitVec,
    /// The nodes to which several tokens can have a path at once, other than those of a join's own block.
    pub contested: BitVec,
    /// The inclusive joins of which the structure shows nothing.
    pub doubtful: BitVec,
}

impl Blocks {
    pub fn new(model: &Model, paths: &Paths, budget: &mut Budget) -> Result<Self, Exhausted> {
        let count = model.diagram.nodes.len();
        let mut finder = Finder {
            model,
            paths,
            budget,
            ends_scope: nodes_that_end_their_scope(model, paths),
            marks: vec![(0, 0); count],
            walks: 0,
            side_branches: bitvec![0; count],
            found: Self {
                blocks: vec![None; count],
                before_a_join: paths.before((0..count).filter(|&node| is_join(model, node)), true, None),
                contested: bitvec![0; count],
                doubtful: bitvec![0; count],
            },
        };
        for &node in &paths.last_to_first {
            if finder.found.forks(model, node) {
                finder.examine_split(node)?;
            }
            if leaves_jobs(model, node) {
                finder.contest(
                    ways_on(model, node).flat_map(|arc| [(arc.target, 0), (arc.target, 1)]).collect(),
                )?;
            }
        }
        (0..count).try_for_each(|event| finder.examine_side_branch(event))?;
        let mut found = finder.found;
        for join in (0..count).filter(|&node| model.behaviour[node] == Behaviour::InclusiveJoin) {
            let is_doubtful = found.doubtful[join] || found.contested[join];
            found.doubtful.set(join, is_doubtful);
        }
        Ok(found)
    }

    /// The node can send several tokens towards joins.
    pub fn forks(&self, model: &Model, node: NodeId) -> bool {
        let arcs = ways_on(model, node);
        arcs.filter(|arc| arc.role != Role::OneOf && self.before_a_join[arc.target]).nth(1).is_some()
    }
}

/// Each branch waits in a job, which a join takes for a token on the node itself.
pub fn leaves_jobs(model: &Model, node: NodeId) -> bool {
    model.platform.engine().has_job_per_flow
        && model.has_job_after(node)
        && ways_on(model, node).nth(1).is_some()
}

/// Whichever way a token goes from these, all that runs beside it is cancelled.
fn nodes_that_end_their_scope(model: &Model, paths: &Paths) -> BitVec {
    let mut ends = bitvec![0; model.diagram.nodes.len()];
    for &node in &paths.last_to_first {
        let cancels = |raise: &Raise| match raise {
            Raise::Ends { .. } => true,
            Raise::Caught { catchers, .. } => catchers.iter().all(|&catcher| model.interrupts(catcher)),
        };
        let is_sure = model.raises.of(node).iter().any(cancels)
            || (model.outgoing.has(node) && paths.successors.of(node).iter().all(|&next| ends[next]));
        ends.set(node, is_sure);
    }
    ends
}

struct Finder<'f> {
    model: &'f Model<'f>,
    paths: &'f Paths<'f>,
    budget: &'f mut Budget,
    ends_scope: BitVec,
    /// The latest walk that came to each node, and on which branch.
    marks: Vec<(usize, usize)>,
    walks: usize,
    /// The non-interrupting boundary events that are one more branch of a block.
    side_branches: BitVec,
    found: Blocks,
}

/// What lies between a split and its join.
#[derive(Default)]
struct Walk {
    /// Node and branch.
    pending: Vec<(NodeId, usize)>,
    branches: usize,
    join: Option<NodeId>,
    /// The arcs that lead to the nodes visited, less those that were crossed.
    other_entries: isize,
    loses_tokens: bool,
    inner_joins: Vec<NodeId>,
    hosts: Vec<NodeId>,
    side_branches: Vec<NodeId>,
    work: usize,
}

impl Finder<'_> {
    fn examine_split(&mut self, split: NodeId) -> Result<(), Exhausted> {
        let mut walk = Walk::default();
        let block = self.walk_block(split, &mut walk);
        self.budget.charge(walk.work)?;
        let Some(block) = block else {
            return self.contest(ways_on(self.model, split).map(|arc| arc.target).zip(0..).collect());
        };
        self.found.blocks[split] = Some(block);
        self.found.doubtful.set(block.join, block.loses_tokens);
        walk.side_branches.iter().for_each(|&event| self.side_branches.set(event, true));
        // Round the loop, each branch has a path into the others.
        if !walk.inner_joins.is_empty() && self.paths.is_on_cycle(split) {
            walk.inner_joins.iter().for_each(|&join| self.found.contested.set(join, true));
        }
        Ok(())
    }

    fn examine_side_branch(&mut self, event: NodeId) -> Result<(), Exhausted> {
        let model = self.model;
        let is_side = model.behaviour[event] == Behaviour::Boundary && !model.interrupts(event);
        if !is_side || !self.found.before_a_join[event] || self.side_branches[event] {
            return Ok(());
        }
        let rest = model.host_of(event).map_or(&[][..], |host| self.paths.successors.of(host));
        let rest = rest.iter().filter(|&&next| next != event || !happens_once(model, event));
        self.contest(rest.map(|&next| (next, 1)).chain([(event, 0)]).collect())
    }

    /// Marks all that lies ahead of two of the branches.
    fn contest(&mut self, mut pending: Vec<(NodeId, usize)>) -> Result<(), Exhausted> {
        const SEVERAL: usize = usize::MAX;
        self.walks += 1;
        while let Some((node, mut branch)) = pending.pop() {
            self.budget.charge(1)?;
            match self.marks[node] {
                (walk, _) if walk != self.walks => {}
                (_, first) if first == branch || first == SEVERAL => continue,
                _ => branch = SEVERAL,
            }
            self.marks[node] = (self.walks, branch);
            if branch == SEVERAL {
                self.found.contested.set(node, true);
            }
            pending.extend(self.paths.successors.of(node).iter().map(|&next| (next, branch)));
        }
        Ok(())
    }

    /// Inner blocks are known already, and are stepped over.
    fn walk_block(&mut self, split: NodeId, walk: &mut Walk) -> Option<Block> {
        let model = self.model;
        self.walks += 1;
        let arcs = ways_on(model, split).filter(|arc| self.found.before_a_join[arc.target]);
        let takes_all = arcs.clone().all(|arc| arc.role.is_sure());
        walk.pending.extend(arcs.map(|arc| arc.target).zip(0..));
        walk.branches = walk.pending.len();
        while let Some((node, branch)) = walk.pending.pop() {
            walk.work += 1;
            walk.other_entries -= isize::from(model.behaviour[node] != Behaviour::Boundary);
            let (latest_walk, owner) = std::mem::replace(&mut self.marks[node], (self.walks, branch));
            let is_new = latest_walk != self.walks;
            if is_new {
                walk.other_entries += model.incoming.of(node).len() as isize;
            }
            match is_join(model, node) {
                _ if node == split => return None,
                true if *walk.join.get_or_insert(node) != node => return None,
                false if is_new => self.walk_on(node, branch, walk)?,
                false if owner != branch => return None,
                _ => {}
            }
        }
        let join = walk.join.filter(|_| walk.other_entries == 0)?;
        let is_balanced = model.behaviour[join] == Behaviour::InclusiveJoin
            || (takes_all
                && !walk.loses_tokens
                && walk.side_branches.is_empty()
                && walk.branches == model.incoming.of(join).len());
        // Not every engine waits for what only a boundary event brings.
        let are_awaited = walk.hosts.iter().all(|&host| self.paths.by_flows_to(join)[host]);
        (is_balanced && are_awaited).then_some(Block { join, loses_tokens: walk.loses_tokens })
    }

    fn walk_on(&self, mut node: NodeId, branch: usize, walk: &mut Walk) -> Option<()> {
        let (model, before_a_join) = (self.model, &self.found.before_a_join);
        for &event in model.boundaries.of(node) {
            match (before_a_join[event], model.interrupts(event)) {
                (false, interrupts) => walk.loses_tokens |= interrupts && !self.ends_scope[event],
                (true, true) => walk.pending.push((event, branch)),
                (true, false) if happens_once(model, event) && !self.paths.is_on_cycle(node) => {
                    walk.pending.push((event, walk.branches));
                    walk.branches += 1;
                    walk.side_branches.push(event);
                }
                (true, false) => return None,
            }
            walk.hosts.extend(before_a_join[event].then_some(node));
        }
        while self.found.forks(model, node) {
            let inner = self.found.blocks[node]?;
            walk.loses_tokens |= inner.loses_tokens || self.may_turn_off(node);
            walk.inner_joins.push(inner.join);
            walk.work += 1;
            node = inner.join;
        }
        walk.loses_tokens |= self.may_turn_off(node);
        let targets = ways_on(model, node).map(|arc| arc.target).filter(|&next| before_a_join[next]);
        walk.pending.extend(targets.map(|next| (next, branch)));
        Some(())
    }

    /// The node may send no token towards a join, while its scope runs on.
    fn may_turn_off(&self, node: NodeId) -> bool {
        let (mut arcs, before_a_join) = (ways_on(self.model, node), &self.found.before_a_join);
        !self.ends_scope[node]
            && !arcs.clone().any(|arc| arc.role.is_sure() && before_a_join[arc.target])
            && (!self.model.outgoing.has(node)
                || arcs.any(|arc| !before_a_join[arc.target] && !self.ends_scope[arc.target]))
    }
}
