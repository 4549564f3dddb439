//! Which namespace each prefix stands for at a point of the file.

use rustc_hash::FxHashMap;

use super::vocabulary::Namespace;
use crate::platform::NAMESPACES;

/// quick-xml's own resolver compares whole URIs for each element, and searches all bindings in turn.
#[derive(Default)]
pub struct Namespaces<'a> {
    bound: FxHashMap<&'a str, Namespace>,
    /// Kept out of `bound`: glibc's `memcmp` is very slow on an empty string that points nowhere.
    default: Option<Namespace>,
    /// The depth of each declaration in scope, its prefix, and the binding that it hides.
    hidden: Vec<(usize, &'a str, Option<Namespace>)>,
}

impl<'a> Namespaces<'a> {
    /// The prefixes in the copy of a moddle tree.
    pub fn usual() -> Self {
        use Namespace::{Drawing, Engine, Model, Modeler};
        let own =
            [("bpmn", Model), ("bpmndi", Drawing), ("di", Drawing), ("dc", Drawing), ("modeler", Modeler)];
        let vendors = NAMESPACES.map(|(prefix, _, maker)| (prefix, Engine(maker)));
        Self { bound: own.into_iter().chain(vendors).collect(), ..Self::default() }
    }

    /// Takes note of an attribute if it declares a namespace.
    #[inline]
    pub fn declare(&mut self, depth: usize, key: &'a str, value: &str) {
        let Some(rest) = key.strip_prefix("xmlns") else { return };
        let Some(prefix) = rest.strip_prefix(':').or(rest.is_empty().then_some("")) else { return };
        let uri = quick_xml::escape::unescape(value).unwrap_or_default();
        let previous = self.bind(prefix, Some(Namespace::of(uri.trim_ascii())));
        self.hidden.push((depth, prefix, previous));
    }

    /// Forgets what the element at `depth` declared.
    #[inline]
    pub fn leave(&mut self, depth: usize) {
        while let Some((_, prefix, previous)) = self.hidden.pop_if(|declaration| declaration.0 == depth) {
            self.bind(prefix, previous);
        }
    }

    /// Returns what the prefix stood for until now.
    fn bind(&mut self, prefix: &'a str, namespace: Option<Namespace>) -> Option<Namespace> {
        match namespace {
            _ if prefix.is_empty() => std::mem::replace(&mut self.default, namespace),
            Some(namespace) => self.bound.insert(prefix, namespace),
            None => self.bound.remove(prefix),
        }
    }

    /// `None` where the prefix is not declared.
    #[inline]
    pub fn resolve(&self, prefix: &str) -> Option<Namespace> {
        if prefix.is_empty() {
            return self.default.or(Some(Namespace::Vendor));
        }
        self.bound.get(prefix).copied().or_else(|| (prefix == "xml").then_some(Namespace::Vendor))
    }
}
