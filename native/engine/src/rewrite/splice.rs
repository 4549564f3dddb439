//! Changes to the tree that follow the file's own indentation, line ends and quotes.

use super::namespaces::Space;
use super::tree::{Attribute, Child, Tag, TagId, Tree, is_blank};

impl Tree<'_> {
    /// A character that the file does not hold yet may be one that its encoding lacks.
    fn escape(&self, text: &str) -> String {
        let mut escaped = String::new();
        for character in text.chars() {
            match character {
                '&' => escaped.push_str("&amp;"),
                '<' => escaped.push_str("&lt;"),
                '>' => escaped.push_str("&gt;"),
                '"' => escaped.push_str("&quot;"),
                '\'' => escaped.push_str("&apos;"),
                ' '..='~' => escaped.push(character),
                _ if !character.is_control() && self.source.contains(character) => escaped.push(character),
                _ => escaped.push_str(&format!("&#{};", u32::from(character))),
            }
        }
        escaped
    }

    pub fn set_attribute(&mut self, tag: TagId, name: &str, value: &str) {
        let raw = self.escape(value).into();
        let nearest = self.ancestry(tag).find_map(|outer| self.tags[outer].attributes.last());
        let single_quotes = nearest.is_some_and(|attribute| attribute.opening.ends_with('\''));
        let attributes = &mut self.tags[tag].attributes;
        if let Some(attribute) = attributes.iter_mut().find(|attribute| attribute.name == name) {
            attribute.raw = raw;
        } else {
            let opening = if single_quotes { "='" } else { "=\"" };
            attributes.push(Attribute { lead: " ", name: name.to_owned().into(), opening, raw });
        }
    }

    /// Adds an empty element behind the child `after`, or as the first one.
    pub fn add(&mut self, parent: TagId, after: Option<TagId>, space: Space, local_name: &str) -> TagId {
        let closes_itself = |tag: &&Tag| tag.end_padding.is_none() && !tag.name.is_empty();
        let spaced = self.tags.iter().find(closes_itself).is_some_and(|tag| tag.padding == " ");
        let tag = self.tags.len();
        self.tags.push(Tag { space, parent, padding: if spaced { " " } else { "" }, ..Tag::default() });
        self.name_new(tag, local_name);
        self.insert(tag, parent, after);
        tag
    }

    pub fn add_with_text(&mut self, parent: TagId, after: Option<TagId>, local_name: &str, text: &str) {
        let tag = self.add(parent, after, Space::Model, local_name);
        let text = Child::Raw(self.escape(text).into());
        self.open_up(tag);
        self.tags[tag].children.push(text);
    }

    /// Takes an element out, with the line that it had to itself.
    pub fn remove(&mut self, tag: TagId) {
        let Some(position) = self.position(tag) else { return };
        let lead = self.lead(tag).len();
        let parent = self.tags[tag].parent;
        let parent = &mut self.tags[parent];
        parent.children.remove(position);
        let line_goes_on =
            !matches!(parent.children.get(position), Some(Child::Raw(raw)) if raw.contains(['\r', '\n']));
        if lead > 0
            && !line_goes_on
            && let Child::Raw(before) = &mut parent.children[position - 1]
        {
            *before = before[..before.len() - lead].to_owned().into();
        }
        parent.children.retain(|child| !matches!(child, Child::Raw(raw) if raw.is_empty()));
    }

    /// Turns `<a> </a>` into `<a/>`.
    pub fn close_if_empty(&mut self, tag: TagId) {
        let tag = &mut self.tags[tag];
        if tag.children.iter().all(|child| matches!(child, Child::Raw(raw) if raw.chars().all(is_blank))) {
            tag.children.clear();
            tag.end_padding = None;
        }
    }

    pub fn relocate(&mut self, tag: TagId, parent: TagId, after: Option<TagId>) {
        self.carry_declarations(tag, parent);
        self.remove(tag);
        self.insert(tag, parent, after);
    }

    pub fn move_before(&mut self, tag: TagId, other: TagId) {
        let parent = self.tags[other].parent;
        let after =
            self.children(parent).take_while(|&child| child != other).filter(|&child| child != tag).last();
        self.relocate(tag, parent, after);
    }

    fn insert(&mut self, tag: TagId, parent: TagId, after: Option<TagId>) {
        let sibling = after.or_else(|| self.children(parent).next());
        let lead = sibling.map_or_else(|| self.inner_lead(parent), |sibling| self.lead(sibling).to_owned());
        let closing = Child::Raw(self.lead(parent).to_owned().into());
        let mut position = after.and_then(|after| self.position(after)).map_or(0, |position| position + 1);
        self.open_up(parent);
        self.tags[tag].parent = parent;
        let children = &mut self.tags[parent].children;
        if children.is_empty() {
            children.push(closing);
        }
        // A comment at the end of a line stays on that line.
        let on_same_line = |child: &&Child| matches!(child, Child::Raw(raw) if !raw.contains(['\r', '\n']));
        position += children[position..].iter().take_while(on_same_line).count();
        children.splice(position..position, [Child::Raw(lead.into()), Child::Tag(tag)]);
    }

    fn open_up(&mut self, tag: TagId) {
        let tag = &mut self.tags[tag];
        if tag.end_padding.is_none() {
            (tag.padding, tag.end_padding) = ("", Some(""));
        }
    }

    fn position(&self, tag: TagId) -> Option<usize> {
        let siblings = &self.tags[self.tags[tag].parent].children;
        siblings.iter().position(|child| matches!(child, Child::Tag(other) if *other == tag))
    }

    /// The line break and indentation before an element. Empty unless the element starts its line.
    fn lead(&self, tag: TagId) -> &str {
        let before = self.position(tag).and_then(|position| position.checked_sub(1));
        let siblings = &self.tags[self.tags[tag].parent].children;
        let Some(Child::Raw(raw)) = before.map(|before| &siblings[before]) else { return "" };
        let line_end = raw.trim_end_matches([' ', '\t']);
        let line = ["\r\n", "\n", "\r"].iter().find_map(|line_break| line_end.strip_suffix(line_break));
        line.map_or("", |line| &raw[line.len()..])
    }

    /// The lead for the first child of an element: one step further in than its own.
    fn inner_lead(&self, tag: TagId) -> String {
        let own = self.lead(tag);
        let step = own.strip_prefix(self.lead(self.tags[tag].parent)).unwrap_or_default();
        [own, step.trim_start_matches(['\r', '\n'])].concat()
    }
}
