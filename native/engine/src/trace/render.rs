//! Tells transitions in real elements. A token on a folded edge rests on the edge's first flows, and only
//! travels the route when a step takes it.

use rustc_hash::FxHashMap;

use super::Step;
use crate::diagram::{Element, FlowId, NodeId, NodeKind};
use crate::model::{ArcId, Behaviour, Model};
use crate::net::{Marking, Net, Phase, PlaceId, PlaceKind, TransitionId, Urgency, state};
use crate::reduce::{Call, EdgeId, Graph, Route, RouteId};

/// What is left to show on folded edges once the path has run.
pub enum Finale<'f> {
    Nothing,
    /// The edge's two tokens go on to this flow.
    BothReach(EdgeId, FlowId),
    /// A token of each place comes to the node that it waits at. With `all`, so does every one, and so do
    /// all on the `ways_out`.
    Arrive {
        places: &'f [PlaceId],
        all: bool,
        ways_out: &'f [PlaceId],
    },
}

/// Something still to be told; a stack of these stands in for recursion.
enum Task {
    Travel(RouteId),
    Run(NodeId, Vec<Element>, Vec<Element>),
    Tell(Step),
    /// A node runs that is known not to be part of a folded call.
    Pass(NodeId, Vec<Element>, Vec<Element>),
}

pub struct Renderer<'r> {
    model: &'r Model<'r>,
    graph: &'r Graph,
    net: &'r Net,
    steps: Vec<Step>,
    /// For each stage in which a node picks its outputs, the step that they belong to.
    choosers: FxHashMap<PlaceId, usize>,
}

/// The arcs that a traced token crosses.
pub fn traced_arcs(graph: &Graph, route: RouteId) -> Vec<ArcId> {
    let (mut arcs, mut pending) = (Vec::new(), vec![route]);
    while let Some(route) = pending.pop() {
        match graph.routes.get(route) {
            Route::Arc(arc) => arcs.push(arc),
            Route::Through(first, _, second) | Route::Both(first, second) => pending.extend([first, second]),
            Route::Into(first, _) | Route::From(_, first) | Route::Either(first, _) => pending.push(first),
        }
    }
    arcs
}

impl<'r> Renderer<'r> {
    pub fn new(model: &'r Model<'r>, graph: &'r Graph, net: &'r Net) -> Self {
        Self { model, graph, net, steps: Vec::new(), choosers: FxHashMap::default() }
    }

    /// The steps of a path from `marking`.
    pub fn render(mut self, mut marking: Marking, path: &[TransitionId], finale: Finale) -> Vec<Step> {
        for &transition in path {
            self.tell(transition, &marking);
            marking = marking.after(self.net, transition).unwrap_or(marking);
        }
        match finale {
            Finale::Nothing => {}
            Finale::BothReach(edge, flow) => {
                self.bring_both(self.graph.edges[edge].route, Element::Flow(flow))
            }
            Finale::Arrive { places, all, ways_out } => {
                let others = places.iter().filter(|place| !ways_out.contains(place));
                for (&place, all) in
                    ways_out.iter().map(|place| (place, true)).chain(others.map(|place| (place, all)))
                {
                    let PlaceKind::Edge(edge) = self.net.places[place].kind else { continue };
                    let mut route = self.graph.edges[edge].route;
                    while let (Route::Both(first, _) | Route::Either(first, _), false) =
                        (self.graph.routes.get(route), all)
                    {
                        route = first;
                    }
                    (0..if all { marking.count(place) } else { 1 })
                        .for_each(|_| self.unfold(Task::Travel(route)));
                }
            }
        }
        self.steps
    }

    fn bring_both(&mut self, route: RouteId, flow: Element) {
        if self.flows(self.graph.routes.first_arcs(route)).contains(&flow) {
            return;
        }
        let start = self.steps.len();
        self.unfold(Task::Travel(route));
        let way = self.steps[start..].iter().position(|step| step.gives.contains(&flow));
        self.steps.truncate(way.map_or(start, |last| start + last + 1));
        self.steps.extend_from_within(start..);
    }

    fn flows(&self, arcs: Vec<ArcId>) -> Vec<Element> {
        arcs.into_iter().filter_map(|arc| self.model.arcs[arc].flow).map(Element::Flow).collect()
    }

    /// Where a token on the place shows.
    fn shown_at(&self, place: PlaceId) -> Vec<Element> {
        match self.net.places[place].kind {
            PlaceKind::Edge(edge) => self.flows(self.graph.routes.first_arcs(self.graph.edges[edge].route)),
            PlaceKind::Message(flow) => vec![Element::MessageFlow(flow)],
            PlaceKind::Active(scope) if self.model.behaviour[scope] == Behaviour::Root => Vec::new(),
            PlaceKind::Waiting(node) | PlaceKind::Running(node) | PlaceKind::Active(node) => {
                vec![Element::Node(node)]
            }
            _ => Vec::new(),
        }
    }

    fn tell(&mut self, id: TransitionId, marking: &Marking) {
        let (net, transition) = (self.net, &self.net.transitions[id]);
        let mut takes = Vec::new();
        for &place in transition.takes.iter().filter(|&&place| marking.count(place) > 0) {
            if let PlaceKind::Edge(edge) = net.places[place].kind {
                let route = self.graph.edges[edge].route;
                self.unfold(Task::Travel(route));
                takes.extend(self.flows(self.graph.routes.last_arcs(route)));
            } else if let PlaceKind::Running(host) = net.places[place].kind
                && transition.node == Some(host)
            {
                self.interior_routes(host).for_each(|route| self.unfold(Task::Travel(route)));
                takes.push(Element::Node(host));
            } else {
                takes.extend(self.cut_short(place));
            }
        }
        for place in state::marked_in(&marking.state, net.cleared_by(id)) {
            let left = marking.count(place) - u32::from(transition.takes.contains(&place));
            (0..left).for_each(|_| takes.extend(self.cut_short(place)));
        }
        let mut gives: Vec<_> = transition.gives.iter().flat_map(|&place| self.shown_at(place)).collect();
        let Some(node) = transition.node else { return };
        if let Some(edge) = transition.via {
            self.tell_gateway(edge, &mut takes, &mut gives);
        }
        let chooser = self.choosers.get(&transition.anchor()).copied();
        match transition.phase {
            Phase::Continue => chooser.into_iter().for_each(|step| self.steps[step].gives.append(&mut gives)),
            Phase::Whole if self.model.lingers(node) => self.unfold(Task::Run(node, takes, gives)),
            _ => {
                self.steps.push(Step { node, takes, gives });
                if transition.phase == Phase::Begin {
                    self.steps.extend(self.interior_start(node));
                }
            }
        }
        for &place in &transition.gives {
            if matches!(net.places[place].kind, PlaceKind::Urgent(_, Urgency::Choosing(_))) {
                let step = chooser.or_else(|| self.steps.iter().rposition(|step| step.node == node));
                self.choosers.extend(step.map(|step| (place, step)));
            }
        }
    }

    /// An event-based gateway and its event are one transition, told as two steps.
    fn tell_gateway(&mut self, edge: EdgeId, takes: &mut Vec<Element>, gives: &mut Vec<Element>) {
        let gateway = self.graph.edges[edge].source;
        let crossed = self.flows(self.graph.routes.first_arcs(self.graph.edges[edge].route));
        let is_message = |element: &mut Element| matches!(element, Element::MessageFlow(_));
        let leaves_gateway = |element: &mut Element| match *element {
            Element::Flow(flow) => self.model.diagram.flows[flow].source == Some(gateway),
            Element::MessageFlow(flow) => self.model.messages.senders.of(flow).contains(&gateway),
            Element::Node(_) => false,
        };
        self.steps.push(Step {
            node: gateway,
            takes: takes.extract_if(.., |element| !is_message(element)).collect(),
            gives: crossed.iter().copied().chain(gives.extract_if(.., leaves_gateway)).collect(),
        });
        takes.splice(0..0, crossed);
    }

    /// The routes of one way through a folded subprocess.
    fn interior_routes(&self, scope: NodeId) -> impl DoubleEndedIterator<Item = RouteId> + use<'r> {
        self.graph.interiors.get(&scope).into_iter().flat_map(|interior| interior.routes.iter().copied())
    }

    fn interior_flows(&self, scope: NodeId) -> Vec<Element> {
        self.interior_routes(scope)
            .flat_map(|route| self.flows(self.graph.routes.first_arcs(route)))
            .collect()
    }

    fn interior_start(&self, scope: NodeId) -> Option<Step> {
        let node = self.graph.interiors.get(&scope)?.start?;
        Some(Step { node, takes: Vec::new(), gives: self.interior_flows(scope) })
    }

    /// What goes when a token on the place is cancelled.
    fn cut_short(&self, place: PlaceId) -> Vec<Element> {
        let mut elements = self.shown_at(place);
        if let PlaceKind::Running(host) = self.net.places[place].kind {
            elements.extend(self.interior_flows(host));
        }
        elements
    }

    /// The sender of a folded call just sends. The called pool runs when the receiver needs its answer.
    fn call(&self, call: &Call, node: NodeId, mut takes: Vec<Element>, mut gives: Vec<Element>) -> Vec<Task> {
        let request = Element::MessageFlow(call.request);
        let Some(reply) = call.reply.filter(|reply| reply.receiver == node) else {
            gives.push(request);
            return vec![Task::Pass(node, takes, gives)];
        };
        let (routes, answer) = (&self.graph.routes, Element::MessageFlow(reply.flow));
        let mut tasks = Vec::new();
        if self.model.kind(node) == NodeKind::ReceiveTask {
            let waiting = vec![Element::Node(node)];
            tasks.push(Task::Tell(Step {
                node,
                takes: std::mem::replace(&mut takes, waiting.clone()),
                gives: waiting,
            }));
        }
        takes.push(answer);
        tasks.extend([
            Task::Tell(Step {
                node: call.start,
                takes: vec![request],
                gives: self.flows(routes.first_arcs(call.route)),
            }),
            Task::Travel(call.route),
            Task::Pass(reply.sender, self.flows(routes.last_arcs(call.route)), vec![answer]),
            Task::Tell(Step { node, takes, gives }),
        ]);
        tasks
    }

    fn unfold(&mut self, task: Task) {
        let routes = &self.graph.routes;
        let mut tasks = vec![task];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Tell(step) => self.steps.push(step),
                Task::Run(node, takes, gives) => match self.graph.calls.get(&node) {
                    Some(call) => tasks.extend(self.call(call, node, takes, gives).into_iter().rev()),
                    None => tasks.push(Task::Pass(node, takes, gives)),
                },
                Task::Pass(node, takes, gives) if self.model.lingers(node) => {
                    let (sent, gives): (Vec<_>, Vec<_>) =
                        gives.into_iter().partition(|e| matches!(e, Element::MessageFlow(_)));
                    self.steps.push(Step {
                        node,
                        takes,
                        gives: sent.into_iter().chain([Element::Node(node)]).collect(),
                    });
                    tasks.push(Task::Tell(Step { node, takes: vec![Element::Node(node)], gives }));
                    tasks.extend(self.interior_routes(node).rev().map(Task::Travel));
                    self.steps.extend(self.interior_start(node));
                }
                Task::Pass(node, takes, gives) => self.steps.push(Step { node, takes, gives }),
                Task::Travel(route) => match routes.get(route) {
                    Route::Arc(_) => {}
                    Route::Through(first, node, second) => {
                        let run = Task::Run(
                            node,
                            self.flows(routes.last_arcs(first)),
                            self.flows(routes.first_arcs(second)),
                        );
                        tasks.extend([Task::Travel(second), run, Task::Travel(first)]);
                    }
                    Route::Into(first, node) => {
                        tasks.extend([
                            Task::Run(node, self.flows(routes.last_arcs(first)), Vec::new()),
                            Task::Travel(first),
                        ]);
                    }
                    Route::Both(first, second) => tasks.extend([Task::Travel(second), Task::Travel(first)]),
                    Route::Either(first, _) | Route::From(_, first) => tasks.push(Task::Travel(first)),
                },
            }
        }
    }
}
