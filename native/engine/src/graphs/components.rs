//! Walks over a graph given as successor lists. None recurses, so depth is no limit.

use bitvec::prelude::*;

use super::Lists;

/// Every vertex, each after those that a depth-first walk from `first` finds below it.
pub fn post_order(vertices: usize, successors: &Lists, first: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut seen = vec![false; vertices];
    let mut order = Vec::with_capacity(vertices);
    let mut stack = Vec::new();
    for root in first {
        if std::mem::replace(&mut seen[root], true) {
            continue;
        }
        stack.push((root, successors.of(root).iter()));
        while let Some((vertex, rest)) = stack.last_mut() {
            match rest.find(|&&next| !seen[next]) {
                Some(&next) => {
                    seen[next] = true;
                    stack.push((next, successors.of(next).iter()));
                }
                None => {
                    order.push(*vertex);
                    stack.pop();
                }
            }
        }
    }
    order
}

/// The vertices that `expand` leads to from `from`, nearest first, `from` included.
pub fn reachable(
    vertices: usize,
    from: impl IntoIterator<Item = usize>,
    mut expand: impl FnMut(usize, &mut dyn FnMut(usize)),
) -> (Vec<usize>, BitVec) {
    let mut seen = bitvec![0; vertices];
    let mut order: Vec<usize> = from.into_iter().filter(|&vertex| !seen.replace(vertex, true)).collect();
    let mut done = 0;
    while let Some(&vertex) = order.get(done) {
        done += 1;
        expand(vertex, &mut |next| {
            if !seen.replace(next, true) {
                order.push(next);
            }
        });
    }
    (order, seen)
}

/// The vertices that the links connect, whichever way they point. Groups and their members are ascending.
pub fn groups(vertices: usize, links: impl Iterator<Item = (usize, usize)>) -> Vec<Vec<usize>> {
    let components =
        Components::new(vertices, &links.flat_map(|(a, b)| [(a, b), (b, a)]).collect::<Vec<_>>());
    components.members(0..vertices)
}

/// Strongly connected components. Each is named by one of its vertices.
pub struct Components {
    pub of: Vec<usize>,
    cyclic: BitVec,
    entered: BitVec,
}

impl Components {
    pub fn new(vertices: usize, edges: &[(usize, usize)]) -> Self {
        let forward = Lists::from_pairs(vertices, edges);
        let backward = Lists::new(vertices, edges.iter().map(|&(from, to)| (to, from)));
        let mut of = vec![usize::MAX; vertices];
        let mut stack = Vec::new();
        for root in post_order(vertices, &forward, 0..vertices).into_iter().rev() {
            stack.push(root);
            while let Some(vertex) = stack.pop() {
                if of[vertex] == usize::MAX {
                    of[vertex] = root;
                    stack.extend(backward.of(vertex));
                }
            }
        }
        let (mut cyclic, mut entered) = (bitvec![0; vertices], bitvec![0; vertices]);
        for &(from, to) in edges {
            if of[from] == of[to] { &mut cyclic } else { &mut entered }.set(of[to], true);
        }
        Self { of, cyclic, entered }
    }

    /// These vertices, grouped by their component.
    pub fn members(&self, vertices: impl Iterator<Item = usize> + Clone) -> Vec<Vec<usize>> {
        let members = Lists::new(self.of.len(), vertices.map(|vertex| (self.of[vertex], vertex)));
        (0..self.of.len()).filter(|&name| members.has(name)).map(|name| members.of(name).to_vec()).collect()
    }

    pub fn is_on_cycle(&self, vertex: usize) -> bool {
        self.cyclic[self.of[vertex]]
    }

    /// No edge leads into the vertex's component from another one.
    pub fn is_in_source(&self, vertex: usize) -> bool {
        !self.entered[self.of[vertex]]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tells_cycles_and_sources() {
        let components = Components::new(5, &[(0, 1), (1, 0), (1, 2), (2, 3), (3, 3)]);
        let facts: Vec<_> = (0..5).map(|v| (components.is_on_cycle(v), components.is_in_source(v))).collect();
        assert_eq!(facts, [(true, true), (true, true), (false, false), (true, false), (false, true)]);
        assert_eq!(components.of[0], components.of[1]);
    }
}
