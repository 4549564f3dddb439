//! Where errors, escalations, cancel ends and terminate ends lead.

use rustc_hash::FxHashMap;

use super::{Behaviour, Model};
use crate::diagram::{EventDefinition, Named, NodeId, NodeKind};
use crate::graphs::Lists;

#[derive(Clone, Debug, PartialEq)]
pub enum Raise {
    /// Any one of the `catchers` takes it: boundary events of `scope`, or starts of its event subprocesses.
    Caught { scope: NodeId, catchers: Vec<NodeId> },
    /// Everything that runs in `scope` ends.
    Ends { scope: NodeId },
}

/// Events that an error or escalation meets together on its way out.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Guard {
    /// The boundary events of this activity.
    Boundaries(NodeId),
    /// The starts of the event subprocesses in this scope.
    Handlers(NodeId),
}

#[derive(Clone, Default)]
pub struct Raises {
    handler_starts: Lists,
    by_thrower: FxHashMap<NodeId, Vec<Raise>>,
    /// For each catcher, the throw events that reach it.
    pub throwers: Lists,
}

impl Raises {
    pub fn of(&self, thrower: NodeId) -> &[Raise] {
        self.by_thrower.get(&thrower).map_or(&[], Vec::as_slice)
    }

    pub fn is_caught_by(&self, catcher: NodeId) -> bool {
        self.throwers.has(catcher)
    }
}

/// How well a catcher fits; the greatest wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    CatchAll,
    Exact,
}

fn fit(thrown: &EventDefinition, caught: &EventDefinition) -> Option<Fit> {
    use EventDefinition::{Cancel, Error, Escalation};
    let same = |a: &Named, b: &Named| a.id == b.id || (!a.key.is_empty() && a.key == b.key);
    match (thrown, caught) {
        (Error(thrown), Error(caught)) | (Escalation(thrown), Escalation(caught)) => match (thrown, caught) {
            (Some(thrown), Some(caught)) if same(thrown, caught) => Some(Fit::Exact),
            (_, Some(caught)) if !caught.key.is_empty() => None,
            _ => Some(Fit::CatchAll),
        },
        (Cancel, Cancel) => Some(Fit::Exact),
        _ => None,
    }
}

impl Model<'_> {
    pub(super) fn connect_raises(&mut self) {
        let count = self.diagram.nodes.len();
        let mut handler_starts = Vec::new();
        for handler in (0..count).filter(|&node| self.behaviour[node] == Behaviour::EventSubprocess) {
            handler_starts.extend(self.starts_of(handler).map(|start| (self.scope_of(handler), start)));
        }
        self.raises.handler_starts = Lists::from_pairs(count, &handler_starts);

        let mut reached = Vec::new();
        for thrower in 0..count {
            if !self.throws(thrower) {
                continue;
            }
            for definition in self.definitions(thrower) {
                let Some(raise) = self.raise_of(thrower, definition) else { continue };
                if let Raise::Caught { catchers, .. } = &raise {
                    reached.extend(catchers.iter().map(|&catcher| (catcher, thrower)));
                }
                let raises = self.raises.by_thrower.entry(thrower).or_default();
                if !raises.contains(&raise) {
                    raises.push(raise);
                }
            }
        }
        self.raises.throwers = Lists::from_pairs(count, &reached);

        // Code can raise what no throw event does.
        for node in 0..count {
            let is_reached = |caught: &EventDefinition| {
                let mut thrown =
                    self.raises.throwers.of(node).iter().flat_map(|&thrower| self.definitions(thrower));
                thrown.any(|thrown| fit(thrown, caught).is_some())
            };
            if self
                .definitions(node)
                .iter()
                .any(|caught| fit(caught, caught).is_some() && !is_reached(caught))
            {
                self.trust_outside(node);
            }
        }
    }

    fn raise_of(&self, thrower: NodeId, thrown: &EventDefinition) -> Option<Raise> {
        match thrown {
            EventDefinition::Terminate => Some(Raise::Ends { scope: self.terminated_by(thrower) }),
            EventDefinition::Escalation(_) => self.nearest_catchers(thrower, thrown),
            EventDefinition::Error(_) => {
                self.nearest_catchers(thrower, thrown).or(Some(Raise::Ends { scope: self.root[thrower] }))
            }
            EventDefinition::Cancel => {
                let scope = self.transaction_of(thrower)?;
                self.best_catchers(scope, self.boundaries.of(scope).iter().copied(), thrown)
            }
            _ => None,
        }
    }

    fn terminated_by(&self, end: NodeId) -> NodeId {
        let (nodes, settings) = (&self.diagram.nodes, self.diagram.nodes[end].settings());
        let is_repeated = |&scope: &NodeId| nodes[scope].settings().multi_instance.is_some();
        let mut scopes = self.diagram.ancestry(end).take_while(|&scope| scope != self.root[end]);
        match (settings.terminates_all, settings.terminates_instances) {
            (true, _) => self.root[end],
            (_, true) => scopes.find(is_repeated).unwrap_or(self.scope_of(end)),
            _ => self.scope_of(end),
        }
    }

    pub fn transaction_of(&self, node: NodeId) -> Option<NodeId> {
        let mut scopes =
            self.diagram.ancestry(node).take_while(|&scope| self.behaviour[scope] != Behaviour::Root);
        scopes.find(|&scope| self.kind(scope) == NodeKind::Transaction)
    }

    /// All that an error or escalation out of the node meets, nearest first.
    pub fn guards_around(&self, node: NodeId) -> impl Iterator<Item = Guard> {
        let inner = self.diagram.ancestry(node).take_while(|&inner| self.behaviour[inner] != Behaviour::Root);
        let guards = inner.flat_map(|inner| {
            // An event subprocess that interrupts has disabled the others of its scope.
            let has_interrupted = self.behaviour[inner] == Behaviour::EventSubprocess
                && self.starts_of(inner).any(|start| self.interrupts(start));
            [
                Some(Guard::Boundaries(inner)),
                (!has_interrupted).then(|| Guard::Handlers(self.scope_of(inner))),
            ]
        });
        guards.flatten().filter(|&guard| !self.events_of(guard).is_empty())
    }

    pub fn events_of(&self, guard: Guard) -> &[NodeId] {
        match guard {
            Guard::Boundaries(activity) => self.boundaries.of(activity),
            Guard::Handlers(scope) => self.raises.handler_starts.of(scope),
        }
    }

    fn nearest_catchers(&self, thrower: NodeId, thrown: &EventDefinition) -> Option<Raise> {
        self.guards_around(thrower).find_map(|guard| {
            let (Guard::Boundaries(scope) | Guard::Handlers(scope)) = guard;
            // An event subprocess never catches its own throw.
            let own = self.diagram.ancestry(thrower).find(|&inner| self.scope_of(inner) == scope);
            let events = self.events_of(guard).iter().copied();
            self.best_catchers(scope, events.filter(|&event| Some(self.scope_of(event)) != own), thrown)
        })
    }

    fn best_catchers(
        &self,
        scope: NodeId,
        candidates: impl Iterator<Item = NodeId> + Clone,
        thrown: &EventDefinition,
    ) -> Option<Raise> {
        let fit_of =
            |catcher| self.definitions(catcher).iter().filter_map(|caught| fit(thrown, caught)).max();
        let best = candidates.clone().filter_map(fit_of).max()?;
        Some(Raise::Caught {
            scope,
            catchers: candidates.filter(|&catcher| fit_of(catcher) == Some(best)).collect(),
        })
    }
}
