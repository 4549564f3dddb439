//! Carries out the edits that change what an event does.

use super::document::Document;
use super::namespaces::{Space, qualified};
use super::tree::{Tag, TagId};
use super::{Outcome, Refusal};

impl Document<'_> {
    pub fn add_timer(&mut self, event: TagId) -> Outcome {
        if !matches!(self.tree.tags[event].local_name(), "startEvent" | "intermediateCatchEvent") {
            return Err(Refusal::Malformed("only a start or catch event can be a timer".into()));
        }
        self.tree.add(event, None, Space::Model, "timerEventDefinition");
        Ok(())
    }

    pub fn make_interrupting(&mut self, id: &str) -> Outcome {
        let event = self.find(id, "boundary event", |tag| tag.is(Space::Model, "boundaryEvent"))?;
        self.tree.tags[event].remove_attribute("cancelActivity");
        Ok(())
    }

    pub fn make_terminating(&mut self, id: &str) -> Outcome {
        let event = self.find(id, "end event", |tag| tag.is(Space::Model, "endEvent"))?;
        if self
            .tree
            .children(event)
            .any(|child| self.tree.tags[child].local_name().contains("ventDefinition"))
        {
            return Err(Refusal::Stale(format!("{id:?} is no plain end event")));
        }
        let last = self.tree.children(event).next_back();
        self.tree.add(event, last, Space::Model, "terminateEventDefinition");
        Ok(())
    }

    pub fn attach_event(&mut self, id: &str, host_id: &str) -> Outcome {
        let catches = |tag: &Tag| {
            tag.is(Space::Model, "intermediateCatchEvent") || tag.is(Space::Model, "boundaryEvent")
        };
        let (event, host) = (self.find(id, "catch event", catches)?, self.node(host_id)?);
        let host_name = self.tree.tags[host].local_name();
        if host_name.ends_with("Event") || host_name.ends_with("Gateway") {
            return Err(Refusal::Stale(format!("{host_id:?} is no activity")));
        }
        if self.tree.tags[event].parent != self.tree.tags[host].parent {
            return Err(Refusal::Stale(format!("{id:?} and {host_id:?} are not in one scope")));
        }
        if self.referred(event, "attachedToRef").is_some() {
            return Err(Refusal::Stale(format!("{id:?} is already attached")));
        }
        let tag = &mut self.tree.tags[event];
        tag.name = qualified(tag.prefix(), "boundaryEvent").into();
        self.tree.set_attribute(event, "attachedToRef", host_id);
        Ok(())
    }

    pub fn rename_link(&mut self, id: &str, from: &str, to: &str) -> Outcome {
        let event = self.node(id)?;
        let link = self.tree.child_named(event, Space::Model, "linkEventDefinition");
        let link = link.ok_or_else(|| Refusal::Stale(format!("{id:?} is no link event")))?;
        let mut named = vec![link, event];
        named.retain(|&tag| {
            let name = self.tree.tags[tag].attribute("name");
            name.is_some_and(|name| name.split_whitespace().eq(from.split_whitespace()))
        });
        if named.is_empty() {
            return Err(Refusal::Stale(format!("the link {id:?} is not named {from:?}")));
        }
        named.into_iter().try_for_each(|tag| self.set_text(tag, "name", to))
    }
}
