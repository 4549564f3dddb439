//! Which namespace each prefix stands for at a point of the file.

use rustc_hash::FxHashMap;

use super::vocabulary::Namespace;

/// quick-xml's own resolver compares whole URIs for each element, and searches all bindings in turn.
#[derive(Default)]
pub struct Namespaces<'a> {
    bound: FxHashMap<&'a str, Namespace>,
    /// The depth of each declaration in scope, its prefix, and the binding that it hides.
    hidden: Vec<(usize, &'a str, Option<Namespace>)>,
}

impl<'a> Namespaces<'a> {
    /// Takes note of an attribute if it declares a namespace.
    #[inline]
    pub fn declare(&mut self, depth: usize, key: &'a str, value: &str) {
        let Some(rest) = key.strip_prefix("xmlns") else { return };
        let Some(prefix) = rest.strip_prefix(':').or(rest.is_empty().then_some("")) else { return };
        let uri = quick_xml::escape::unescape(value).unwrap_or_default();
        let previous = self.bound.insert(prefix, Namespace::of(uri.trim_ascii()));
        self.hidden.push((depth, prefix, previous));
    }

    /// Forgets what the element at `depth` declared.
    #[inline]
    pub fn leave(&mut self, depth: usize) {
        while let Some((_, prefix, previous)) = self.hidden.pop_if(|declaration| declaration.0 == depth) {
            match previous {
                Some(namespace) => self.bound.insert(prefix, namespace),
                None => self.bound.remove(prefix),
            };
        }
    }

    /// `None` where the prefix is not declared.
    #[inline]
    pub fn resolve(&self, prefix: &str) -> Option<Namespace> {
        self.bound.get(prefix).copied().or_else(|| matches!(prefix, "" | "xml").then_some(Namespace::Vendor))
    }
}
