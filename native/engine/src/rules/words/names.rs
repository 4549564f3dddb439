//! How a message refers to an element: by its label, or else by its kind and place. No two get the same words.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::labels::{LONG, SHORT, exact_noun, quoted};
use crate::diagram::{Diagram, Element, FlowId, MessageEnd, MessageFlowId, NodeId, NodeKind, Pool};
use crate::graphs::Lists;
use crate::sorting::Sorting;

/// Thousands of findings may name the branches of one very wide gateway.
const MOST_NEIGHBOURS: usize = 64;

/// Costs nothing until the first name is asked for, and then reads the whole diagram once.
pub struct Names<'d> {
    diagram: &'d Diagram<'d>,
    index: OnceCell<Index>,
}

struct Index {
    /// For each node, its label in quotes, or its kind, or both.
    titles: Vec<String>,
    is_labelled: Vec<bool>,
    uses: FxHashMap<String, usize>,
    before: Lists,
    after: Lists,
    attached: Lists,
    children: Lists,
    flows_by_ends: FxHashMap<(Option<NodeId>, Option<NodeId>), usize>,
}

fn count_uses<'t>(texts: impl Iterator<Item = &'t String>) -> FxHashMap<String, usize> {
    let mut uses = FxHashMap::default();
    texts.for_each(|text| *uses.entry(text.clone()).or_default() += 1);
    uses
}

/// The name of a process is that of its pool.
fn label_of<'d>(diagram: &'d Diagram, node: NodeId) -> &'d str {
    let pool = diagram.nodes[node].parent.is_none().then(|| diagram.pool_of(node)).flatten();
    pool.map(|pool| &pool.name).filter(|name| !name.is_empty()).unwrap_or(&diagram.nodes[node].name)
}

impl Index {
    fn new(diagram: &Diagram) -> Self {
        let count = diagram.nodes.len();
        let short: Vec<_> = (0..count).map(|node| quoted(label_of(diagram, node), SHORT)).collect();
        let short_uses = count_uses(short.iter().flatten());
        let lengthen = |(node, label): (NodeId, Option<String>)| match label {
            Some(label) if short_uses[&label] > 1 => quoted(label_of(diagram, node), LONG),
            label => label,
        };
        let labels: Vec<_> = short.into_iter().enumerate().map(lengthen).collect();
        let label_uses = count_uses(labels.iter().flatten());
        let is_labelled = labels.iter().map(Option::is_some).collect();
        let title = |(node, label)| match label {
            Some(label) if label_uses[&label] == 1 => label,
            Some(label) => format!("the {} {label}", exact_noun(node)),
            None => format!("the {}", exact_noun(node)),
        };
        let titles: Vec<_> = diagram.nodes.iter().zip(labels).map(title).collect();

        let mut flows_by_ends = FxHashMap::default();
        diagram
            .flows
            .iter()
            .for_each(|flow| *flows_by_ends.entry((flow.source, flow.target)).or_default() += 1);
        let flows = diagram.flows.iter().filter_map(|flow| flow.source.zip(flow.target));
        let nodes = diagram.nodes.iter().enumerate();
        Self {
            uses: count_uses(titles.iter()),
            titles,
            is_labelled,
            before: Lists::new(count, flows.clone().map(|(source, target)| (target, source))),
            after: Lists::new(count, flows),
            attached: Lists::new(count, nodes.clone().filter_map(|(id, node)| Some((node.attached_to?, id)))),
            children: Lists::new(count, nodes.filter_map(|(id, node)| Some((node.parent?, id)))),
            flows_by_ends,
        }
    }

    fn is_unique(&self, node: NodeId) -> bool {
        self.uses[&self.titles[node]] == 1
    }

    /// None of `others` could be taken for the node.
    fn stands_out(&self, node: NodeId, others: impl IntoIterator<Item = NodeId>) -> bool {
        others.into_iter().all(|other| other == node || self.titles[other] != self.titles[node])
    }

    /// Such as `after "Pack"`, from a node that has a title of its own and `is_landmark`.
    fn place(&self, node: NodeId, is_landmark: impl Fn(NodeId) -> bool) -> Option<String> {
        let mut sides = [("after", &self.before, &self.after), ("before", &self.after, &self.before)];
        // The side with fewer neighbours is the plainer one.
        sides.order_by_key(|(_, away, _)| away.of(node).len());
        sides.into_iter().find_map(|(side, away, back)| {
            let tells = |&landmark: &NodeId| {
                landmark != node
                    && is_landmark(landmark)
                    && self.is_unique(landmark)
                    && neighbours(back, landmark).is_some_and(|others| self.stands_out(node, others))
            };
            Some(format!("{side} {}", self.titles[neighbours(away, node)?.find(tells)?]))
        })
    }
}

/// `None` if they are too many to look at.
fn neighbours(lists: &Lists, node: NodeId) -> Option<impl Iterator<Item = NodeId>> {
    (lists.of(node).len() <= MOST_NEIGHBOURS).then(|| lists.of(node).iter().copied())
}

fn with_id(words: &str, id: &str) -> String {
    quoted(id, LONG).map_or_else(|| words.to_owned(), |id| format!("{words} with the id {id}"))
}

impl<'d> Names<'d> {
    pub fn new(diagram: &'d Diagram<'d>) -> Self {
        Self { diagram, index: OnceCell::new() }
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| Index::new(self.diagram))
    }

    pub fn of(&self, element: Element) -> String {
        match element {
            Element::Node(node) => self.node(node),
            Element::Flow(flow) => self.flow(flow, "flow"),
            Element::MessageFlow(flow) => self.message_flow(flow),
        }
    }

    /// The name of the element, process or pool with each of the ids. Unknown ids are left out.
    pub fn by_id(&self, ids: &[String]) -> BTreeMap<&'d str, String> {
        let (diagram, wanted) = (self.diagram, ids.iter().map(String::as_str).collect::<FxHashSet<_>>());
        let elements = diagram.elements().filter(|&element| wanted.contains(diagram.id_of(element)));
        let pools = diagram.pools.iter().filter(|pool| wanted.contains(&*pool.id));
        let elements = elements.map(|element| (diagram.id_of(element), self.of(element)));
        pools.map(|pool| (&*pool.id, self.pool(pool))).chain(elements).collect()
    }

    /// The node's name is its label and nothing else.
    pub fn is_bare_label(&self, node: NodeId) -> bool {
        self.index().titles[node].starts_with('"')
    }

    pub fn node(&self, node: NodeId) -> String {
        let (index, facts) = (self.index(), &self.diagram.nodes[node]);
        let title = &index.titles[node];
        if index.is_labelled[node] && index.is_unique(node) {
            return title.clone();
        }
        let at = |place: Option<String>| Some(format!("{title} {}", place?));
        let is_labelled = |other: NodeId| index.is_labelled[other];
        let is_known = |other: NodeId| {
            use NodeKind::{EndEvent, StartEvent};
            is_labelled(other) || matches!(self.diagram.nodes[other].kind, StartEvent | EndEvent)
        };
        let alone = || index.is_unique(node).then(|| title.clone());
        at(self.on_host(node))
            .or_else(|| at(index.place(node, is_labelled)))
            .or_else(|| self.handwritten_id(node))
            .or_else(|| alone().filter(|_| is_known(node)))
            .or_else(|| at(index.place(node, is_known)))
            .or_else(alone)
            .or_else(|| at(self.in_scope(node)))
            .or_else(|| at(index.place(node, |_| true)))
            .unwrap_or_else(|| with_id(title, &facts.id))
    }

    fn on_host(&self, event: NodeId) -> Option<String> {
        let (index, nodes) = (self.index(), &self.diagram.nodes);
        let host =
            nodes[event].attached_to.filter(|&host| index.is_labelled[host] && index.is_unique(host))?;
        let siblings = neighbours(&index.attached, host)?;
        index.stands_out(event, siblings).then(|| format!("on {}", index.titles[host]))
    }

    fn in_scope(&self, node: NodeId) -> Option<String> {
        let (index, nodes) = (self.index(), &self.diagram.nodes);
        let scope = nodes[node].parent.filter(|&scope| index.is_unique(scope))?;
        let siblings = neighbours(&index.children, scope)?;
        index.stands_out(node, siblings).then(|| format!("in {}", index.titles[scope]))
    }

    /// Every tool puts digits in the ids that it generates. An id without is as good as a label.
    fn handwritten_id(&self, node: NodeId) -> Option<String> {
        let (index, id) = (self.index(), &self.diagram.nodes[node].id);
        let is_word =
            !index.is_labelled[node] && id.len() <= SHORT && !id.contains(|c: char| c.is_ascii_digit());
        quoted(id, SHORT).filter(|id| is_word && !index.uses.contains_key(id))
    }

    /// Such as `the flow "yes" from "Paid?" to "Ship"`, with `noun` for "flow".
    pub fn flow(&self, id: FlowId, noun: &str) -> String {
        let flow = &self.diagram.flows[id];
        let mut words = format!("the {noun}");
        words.extend(quoted(&flow.name, SHORT).map(|label| format!(" {label}")));
        if self.index().flows_by_ends[&(flow.source, flow.target)] > 1 {
            words = with_id(&words, &flow.id);
        }
        words.extend(flow.source.map(|source| format!(" from {}", self.node(source))));
        words.extend(flow.target.map(|target| format!(" to {}", self.node(target))));
        words
    }

    pub fn pool(&self, pool: &Pool) -> String {
        let namesakes =
            self.diagram.pools.iter().filter(|other| quoted(&other.name, SHORT) == quoted(&pool.name, SHORT));
        let words =
            quoted(&pool.name, SHORT).map_or("the pool".to_owned(), |label| format!("the pool {label}"));
        if namesakes.count() > 1 { with_id(&words, &pool.id) } else { words }
    }

    fn message_flow(&self, id: MessageFlowId) -> String {
        let (flows, flow) = (&self.diagram.message_flows, &self.diagram.message_flows[id]);
        let end = |end| match end {
            MessageEnd::Node(node) => Some(self.node(node)),
            MessageEnd::Pool(pool) => Some(self.pool(&self.diagram.pools[pool])),
            MessageEnd::Loose => None,
        };
        let twins = flows.iter().filter(|other| (other.source, other.target) == (flow.source, flow.target));
        match end(flow.source).zip(end(flow.target)).filter(|_| twins.count() == 1) {
            Some((source, target)) => format!("the message flow from {source} to {target}"),
            None => with_id("the message flow", &flow.id),
        }
    }
}
