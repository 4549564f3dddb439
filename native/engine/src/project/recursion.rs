//! The calls by which a process calls itself on every path.

use super::index::{Caller, Index};
use crate::graphs::{Components, reachable};

impl Index<'_> {
    pub fn endless_calls(&self) -> Vec<&Caller<'_>> {
        let mut suspects: Vec<_> = self
            .calls
            .iter()
            .map(|caller| caller.target.is_some() && !caller.call.unreached && !caller.call.is_pinned)
            .collect();
        // A process that only calls an endless one is not to blame, so the second round lets those calls return.
        for _ in 0..2 {
            self.keep_circular(&mut suspects);
            self.keep_endless(&mut suspects);
        }
        self.keep_circular(&mut suspects);
        self.calls
            .iter()
            .zip(suspects)
            .filter_map(|(caller, is_endless)| is_endless.then_some(caller))
            .collect()
    }

    /// Keeps the calls that lead back to their own process by such calls.
    fn keep_circular(&self, suspects: &mut [bool]) {
        let edge = |caller: &Caller| Some((self.owner_of(caller).id, caller.target?));
        let kept = self.calls.iter().zip(&*suspects).filter(|(_, kept)| **kept);
        let components =
            Components::new(self.ids.len(), &kept.filter_map(|(caller, _)| edge(caller)).collect::<Vec<_>>());
        for (caller, kept) in self.calls.iter().zip(suspects) {
            *kept &= edge(caller).is_some_and(|(from, to)| components.of[from] == components.of[to]);
        }
    }

    /// Keeps the calls between processes that cannot end, even though all other calls return.
    fn keep_endless(&self, suspects: &mut [bool]) {
        let (mut awaited, mut can_end) = (vec![0; self.processes.len()], Vec::new());
        for (number, deployed) in self.processes.iter().enumerate() {
            let mut calls = deployed.calls.clone();
            awaited[number] =
                calls.clone().filter(|&call| suspects[call] && self.calls[call].call.is_needed).count();
            let has_way_out = !deployed.process.always_calls || calls.any(|call| !suspects[call]);
            can_end
                .extend((awaited[number] == 0 && has_way_out || !deployed.can_be_called()).then_some(number));
        }
        let (_, can_end) = reachable(self.processes.len(), can_end, |process, visit| {
            for &call in self.calls_by_id.of(self.processes[process].id) {
                let Caller { owner, call: facts, .. } = self.calls[call];
                if std::mem::take(&mut suspects[call]) {
                    awaited[owner] -= usize::from(facts.is_needed);
                    (awaited[owner] == 0).then(|| visit(owner));
                }
            }
        });
        self.calls.iter().zip(suspects).for_each(|(caller, kept)| *kept &= !can_end[caller.owner]);
    }
}
