//! Random diagrams: nested and wide blocks, tangles of arbitrary flows, and faults planted in both.

use fastrand::Rng;

struct Generator {
    rng: Rng,
    next_id: usize,
    /// How many more blocks may be nested or chained.
    fuel: usize,
    /// One in this many choices goes the unsound or unusual way.
    oddness: u32,
    /// One in this many simple nodes talks to others.
    chatter: u32,
    senders: Vec<String>,
    receivers: Vec<String>,
    /// Pools that are called, and their message flows.
    services: String,
    calls: String,
}

/// The statements of a scope, and the nodes that a stray flow may join.
#[derive(Default)]
struct Scope {
    text: String,
    nodes: Vec<String>,
    depth: usize,
}

/// The first and the last node of a piece.
type Piece = (String, String);

pub fn xml(seed: u64) -> String {
    super::sketch::to_xml(&sketch(seed))
}

pub fn sketch(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let (oddness, chatter) = ([4, 10, 30, 1000][rng.usize(..4)], [2, 4, 10, 1000][rng.usize(..4)]);
    let mut generator = Generator {
        rng,
        next_id: 0,
        fuel: 0,
        oddness,
        chatter,
        senders: Vec::new(),
        receivers: Vec::new(),
        services: String::new(),
        calls: String::new(),
    };
    let pools = generator.pick(&[1, 1, 1, 2, 2, 3]);
    let mut text = String::new();
    for pool in 0..pools {
        generator.fuel = generator.rng.usize(1..=9 / pools);
        text += &format!("pool{pool} {{\n{}}}\n", generator.process(pool > 0));
    }
    text + &generator.services.clone() + &generator.calls.clone() + &generator.message_flows()
}

impl Generator {
    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.rng.usize(..options.len())]
    }

    fn one_in(&mut self, n: u32) -> bool {
        self.rng.u32(..n) == 0
    }

    fn is_odd(&mut self) -> bool {
        self.one_in(self.oddness)
    }

    fn node(&mut self, scope: &mut Scope, prefix: &str, traits: &str) -> String {
        self.next_id += 1;
        let id = format!("{prefix}{}", self.next_id);
        scope.text += &if traits.is_empty() { format!("{id}; ") } else { format!("{id}[{traits}]; ") };
        scope.nodes.push(id.clone());
        let is_message = traits.contains("message");
        if prefix == "recv" || (is_message && !matches!(prefix, "throw" | "end")) {
            self.receivers.push(id.clone());
        } else if prefix == "send" || is_message || (prefix.len() > 2 && self.one_in(12 * self.chatter)) {
            self.senders.push(id.clone());
        }
        id
    }

    fn flow(&mut self, scope: &mut Scope, source: &str, arrow: &str, target: &str) {
        scope.text += &format!("{source} {arrow} {target}\n");
    }

    fn trigger(&mut self) -> &'static str {
        if !self.one_in(self.chatter.min(3)) {
            return self.pick(&["timer", "timer", "conditional", "&timer"]);
        }
        self.pick(&[
            "message",
            "message",
            "message=m",
            "signal=a",
            "signal=a",
            "&signal=b",
            "message timer",
            "message signal=a",
            "all message signal=a",
            "all signal=a signal=b",
        ])
    }

    fn handler_trigger(&mut self) -> String {
        let raised =
            ["error", "error=E", "&error=F", "escalation", "escalation=E", "escalation side", "cancel"];
        match self.rng.u32(..6) {
            0 | 1 => self.pick(&raised).to_owned(),
            2 | 3 => format!("{} side", self.trigger()),
            _ => self.trigger().to_owned(),
        }
    }

    fn end(&mut self, scope: &mut Scope) -> String {
        let throws = [
            "message",
            "signal=a",
            "terminate",
            "terminate",
            "error=E",
            "error=F",
            "escalation=E",
            "cancel",
            "compensate",
            "signal=b terminate",
        ];
        let traits = if self.one_in(self.chatter.min(6)) { self.pick(&throws) } else { "" };
        self.node(scope, "end", traits)
    }

    fn process(&mut self, is_called: bool) -> String {
        let mut scope = Scope::default();
        let start = match self.rng.u32(..12) {
            0 => None,
            1 => Some(self.node(&mut scope, "recv", "instantiate")),
            2 => {
                let traits = self.pick(&["instantiate", "instantiate all"]);
                let gateway = self.node(&mut scope, "race", traits);
                let join = self.node(&mut scope, if traits.ends_with("all") { "and" } else { "xor" }, "");
                for _ in 0..2 {
                    let traits = self.trigger();
                    let event = self.node(&mut scope, "catch", traits);
                    scope.text += &format!("{gateway} > {event} > {join}\n");
                }
                Some(join)
            }
            3..8 if is_called => {
                let traits = self.pick(&["message", "message", "message", "signal=a", "message timer"]);
                Some(self.node(&mut scope, "start", traits))
            }
            _ => Some(self.node(&mut scope, "start", "")),
        };
        self.fill(scope, start)
    }

    fn fill(&mut self, mut scope: Scope, start: Option<String>) -> String {
        let (first, last) = if self.one_in(8) { self.tangle(&mut scope) } else { self.piece(&mut scope) };
        if let Some(start) = start.filter(|_| !self.one_in(10 * self.oddness)) {
            self.flow(&mut scope, &start, ">", &first);
            if self.is_odd() {
                let (other, target) = (self.node(&mut scope, "start", "timer"), self.any_node(&scope));
                self.flow(&mut scope, &other, ">", &target);
            }
        }
        if !self.one_in(8) {
            let end = self.end(&mut scope);
            self.flow(&mut scope, &last, ">", &end);
        }
        while self.is_odd() {
            let (source, target) =
                (self.any_node(&scope), if self.one_in(8) { "_".to_owned() } else { self.any_node(&scope) });
            self.flow(&mut scope, &source, ">", &target);
        }
        while scope.depth < 3 && self.one_in(7) {
            let traits = if self.one_in(10) { "compensate".to_owned() } else { self.handler_trigger() };
            self.subprocess(&mut scope, "handler", &traits);
            scope.nodes.pop();
        }
        scope.text
    }

    fn any_node(&mut self, scope: &Scope) -> String {
        scope.nodes[self.rng.usize(..scope.nodes.len())].clone()
    }

    fn subprocess(&mut self, scope: &mut Scope, prefix: &str, start_traits: &str) -> String {
        let id = self.node(scope, prefix, "");
        let mut inner = Scope { depth: scope.depth + 1, ..Scope::default() };
        let has_start = prefix != "adhoc" && !self.one_in(8);
        let start = has_start.then(|| self.node(&mut inner, "start", start_traits));
        for _ in 0..if has_start { 0 } else { self.rng.usize(..3) } {
            self.piece(&mut inner);
        }
        scope.text += &format!("{id} {{\n{}}}\n", self.fill(inner, start));
        id
    }

    /// A few nodes with flows between them at random.
    fn tangle(&mut self, scope: &mut Scope) -> Piece {
        let mut pieces = Vec::new();
        for _ in 0..self.rng.usize(2..6) {
            let prefix = self.pick(&["xor", "xor", "and", "or", ""]);
            let gateway = (!prefix.is_empty()).then(|| self.node(scope, prefix, ""));
            pieces.push(gateway.map_or_else(|| self.simple(scope), |id| (id.clone(), id)));
        }
        for index in (1..pieces.len()).chain((0..self.rng.usize(1..4)).map(|_| 0)) {
            let (source, target) = match index {
                0 => (self.rng.usize(..pieces.len()), self.rng.usize(..pieces.len())),
                _ => (self.rng.usize(..index), index),
            };
            let arrow = self.pick(&[">", ">", ">", "?>"]);
            self.flow(scope, &pieces[source].1, arrow, &pieces[target].0);
        }
        (pieces[0].0.clone(), pieces[pieces.len() - 1].1.clone())
    }

    fn simple(&mut self, scope: &mut Scope) -> Piece {
        let (prefix, traits) = match self.rng.u32(..8) {
            _ if self.one_in(self.chatter) => self.pick(&[
                ("send", ""),
                ("send", ""),
                ("recv", ""),
                ("recv", "ref"),
                ("throw", "message"),
                ("throw", "signal=a"),
                ("throw", "signal=b"),
                ("catch", "signal=a"),
                ("catch", "message"),
                ("throw", "escalation=E"),
                ("throw", "compensate"),
            ]),
            0 => ("catch", self.trigger()),
            1 => self.pick(&[
                ("call", ""),
                ("user", "loop"),
                ("task", "multi"),
                ("sub", ""),
                ("throw", ""),
                ("catch", ""),
            ]),
            _ => ("task", ""),
        };
        let id = self.node(scope, prefix, traits);
        (id.clone(), id)
    }

    fn piece(&mut self, scope: &mut Scope) -> Piece {
        if self.fuel == 0 {
            return self.simple(scope);
        }
        self.fuel -= 1;
        match self.rng.u32(..16) {
            0..3 => {
                let ((first, middle), (next, last)) = (self.piece(scope), self.piece(scope));
                self.flow(scope, &middle, ">", &next);
                (first, last)
            }
            3..9 => self.block(scope),
            9 => self.cycle(scope),
            10 if self.one_in(2) => {
                let name = format!("link=L{}", self.next_id);
                let throw = self.node(scope, "throw", &name);
                let name = if self.is_odd() { "link=other" } else { &name };
                (throw, self.node(scope, "catch", name))
            }
            15 if scope.depth < 3 && self.one_in(2) => self.call(scope),
            10..13 if scope.depth < 3 => {
                let prefix = self.pick(&["sub", "sub", "sub", "tx", "adhoc"]);
                let host = self.subprocess(scope, prefix, "");
                if self.one_in(2) { self.guarded(scope, host) } else { (host.clone(), host) }
            }
            _ => {
                let prefix = self.pick(&["task", "task", "task", "recv", "send"]);
                let host = self.node(scope, prefix, "");
                self.guarded(scope, host)
            }
        }
    }

    /// A request to a pool of its own, which may answer.
    fn call(&mut self, scope: &mut Scope) -> Piece {
        let mut inner = Scope { depth: scope.depth + 1, ..Scope::default() };
        let (first, last) = self.piece(&mut inner);
        self.next_id += 1;
        let (id, answers) = (self.next_id, !self.one_in(4));
        let receiver = self.pick(&[format!("recv{id}").as_str(), &format!("catch{id}[message]")]).to_owned();
        self.services +=
            &format!("pool9{id} {{ {} start{id}[message] > {first}; {last} > end{id} }}\n", inner.text);
        self.calls += &format!("send{id} ~> start{id}\n");
        scope.text += &format!("send{id} > {receiver}\n");
        let receiver = receiver.replace("[message]", "");
        self.calls +=
            &format!("{} ~> {receiver}\n", if answers { format!("end{id}") } else { "box1".to_owned() });
        scope.nodes.extend([format!("send{id}"), receiver.clone()]);
        (format!("send{id}"), receiver)
    }

    fn block(&mut self, scope: &mut Scope) -> Piece {
        let kinds = [
            ("xor", "xor"),
            ("xor", "task"),
            ("and", "and"),
            ("and", "and"),
            ("task", "and"),
            ("or", "or"),
            ("or", "or"),
            ("and", "or"),
            ("xor", "or"),
            ("task", "or"),
            ("race", "xor"),
            ("complex", "complex"),
        ];
        let (split_kind, mut join_kind) = self.pick(&kinds);
        if self.is_odd() {
            join_kind = self.pick(&["xor", "and", "or", "task"]);
        }
        let is_wide = self.one_in(10);
        if is_wide && split_kind == "or" {
            join_kind = self.pick(&["xor", "and", "or"]);
        }
        let (split, join) = (self.node(scope, split_kind, ""), self.node(scope, join_kind, ""));
        let has_conditions = matches!(join_kind, "or" | "xor") && self.one_in(2);
        for branch in 0..if is_wide { self.rng.usize(4..7) } else { self.pick(&[2, 2, 2, 3]) } {
            let arrow = if has_conditions {
                self.pick(if branch == 0 { &["/>", "?>"] } else { &["?>", "?>", ">"] })
            } else {
                ">"
            };
            let mut source = split.clone();
            if split_kind == "race" && !self.one_in(5) {
                let (prefix, traits) = if self.one_in(4) { ("recv", "") } else { ("catch", self.trigger()) };
                source = self.node(scope, prefix, traits);
                self.flow(scope, &split, ">", &source);
            }
            if self.one_in(6) != is_wide {
                self.flow(scope, &source, arrow, &join);
                continue;
            }
            let (first, last) = self.piece(scope);
            self.flow(scope, &source, arrow, &first);
            let target = if branch > 0 && self.one_in(7) { self.end(scope) } else { join.clone() };
            self.flow(scope, &last, ">", &target);
        }
        (split, join)
    }

    fn cycle(&mut self, scope: &mut Scope) -> Piece {
        let mut kind = || if self.is_odd() { self.pick(&["and", "or", "task", "race"]) } else { "xor" };
        let (merge_kind, choice_kind) = (kind(), kind());
        let (merge, choice) = (self.node(scope, merge_kind, ""), self.node(scope, choice_kind, ""));
        let (first, last) = self.piece(scope);
        scope.text += &match self.one_in(2) {
            true => format!("{merge} > {first}; {last} > {choice} > {merge}\n"),
            false => format!("{merge} > {choice} > {first}; {last} > {merge}\n"),
        };
        let exit = self.node(scope, "task", "");
        if !self.is_odd() {
            self.flow(scope, &choice, ">", &exit);
        }
        (merge, exit)
    }

    /// Boundary events on `host`, whose paths end, come back or go round.
    fn guarded(&mut self, scope: &mut Scope, host: String) -> Piece {
        let kind = self.pick(&["xor", "xor", "xor", "or"]);
        let merge = self.node(scope, kind, "");
        self.flow(scope, &host, ">", &merge);
        for _ in 0..self.pick(&[1, 1, 2]) {
            if self.one_in(10) {
                let (event, handler) = (
                    self.node(scope, "on", &format!("@{host} compensate")),
                    self.node(scope, "task", "undo"),
                );
                self.flow(scope, &event, "--", &handler);
                continue;
            }
            let traits = self.handler_trigger();
            let event = self.node(scope, "on", &format!("@{host} {traits}"));
            let (first, last) = self.piece(scope);
            let target = match self.rng.u32(..6) {
                _ if traits.contains("side") && !self.is_odd() => self.end(scope),
                0 => self.end(scope),
                1 => host.clone(),
                _ => merge.clone(),
            };
            scope.text += &format!("{event} > {first}; {last} > {target}\n");
        }
        (host, merge)
    }

    fn message_flows(&mut self) -> String {
        let mut text = String::new();
        for receiver in self.receivers.clone() {
            for _ in 0..self.pick(&[0, 1, 1, 1, 1, 2]) {
                let sender = match self.senders.len() {
                    count if count > 0 && !self.one_in(8) => self.senders[self.rng.usize(..count)].clone(),
                    _ => self.pick(&["box1", "pool0", "_"]).to_owned(),
                };
                text += &format!("{sender} ~> {receiver}\n");
            }
        }
        text
    }
}
