//! Applies a fix to XML, changing only the bytes that it must.

mod document;
mod enclose;
mod events;
mod flows;
mod geometry;
mod namespaces;
mod nodes;
mod splice;
mod tree;
mod variables;

use self::document::Document;
use self::tree::Tree;
use crate::edit::{DefinitionType, Edit};
use crate::error::{Code, Error};

#[derive(Debug, thiserror::Error)]
enum Refusal {
    #[error("The fix does not fit this diagram, which may have changed since it was checked: {0}")]
    Stale(String),
    #[error("The fix is malformed: {0}")]
    Malformed(String),
}

type Outcome<T = ()> = Result<T, Refusal>;

/// Carries out all the edits, or none. `xml` is a file that the reader accepts.
pub fn apply(xml: &str, edits: &[Edit]) -> Result<String, Error> {
    let tree = Tree::parse(xml).ok_or_else(|| Error::new(Code::InvalidXml, "The XML is not well-formed"))?;
    let mut document = Document::new(tree);
    for edit in edits {
        carry_out(&mut document, edit)
            .map_err(|refusal| Error::new(Code::InvalidFix, refusal.to_string()))?;
    }
    Ok(document.tree.write())
}

fn carry_out(document: &mut Document, edit: &Edit) -> Outcome {
    match edit {
        Edit::AddNode { id, r#type, beside, name, event_definition, bounds } => {
            let node = document.add_node(id, *r#type, beside, *bounds)?;
            document.set_name(node, name.as_deref())?;
            event_definition.map_or(Ok(()), |DefinitionType::Timer| document.add_timer(node))
        }
        Edit::ChangeType { id, from, to } => document.change_type(id, *from, *to),
        Edit::AddFlow { id, r#type, source, target, name, waypoints } => {
            document.add_flow(id, *r#type, [source, target], name.as_deref())?;
            waypoints.as_ref().map_or(Ok(()), |waypoints| document.draw_flow(id, source, waypoints))
        }
        Edit::Reconnect { id, end, from, to } => document.reconnect(id, *end, from.as_deref(), to),
        Edit::RemoveFlow { id } => document.remove_flow(id),
        Edit::RemoveCondition { id } => document.remove_condition(id),
        Edit::RemoveDefault { id } => document.remove_default(id),
        Edit::SetDefault { id, flow } => document.set_default(id, flow),
        Edit::MoveFlowBefore { id, before } => document.move_flow_before(id, before),
        Edit::SetCalledElement { id, from, to } => document.set_called_element(id, from, to),
        Edit::RenameVariable { id, from, to } => document.rename_variable(id, from, to),
        Edit::MakeInterrupting { id } => document.make_interrupting(id),
        Edit::MakeTerminating { id } => document.make_terminating(id),
        Edit::Enclose { id, ids, bounds } => document.enclose(id, ids, *bounds),
        Edit::AttachEvent { id, host } => document.attach_event(id, host),
        Edit::RenameLink { id, from, to } => document.rename_link(id, from, to),
        Edit::Move { ids, dx, dy } => ids.iter().try_for_each(|id| document.shift(id, *dx, *dy)),
        Edit::Resize { id, from, to } => document.resize(id, *from, *to),
        Edit::Route { id, waypoints } => document.route(id, waypoints),
        Edit::PlaceLabel { id, bounds } => document.place_label(id, *bounds),
    }
}
