//! Tiny diagrams in which any element may follow any other, so that odd neighbours meet often.

use fastrand::Rng;

const STEPS: &str = "task,task,task,xor,xor,xor,and,and,or,or,or,race,race,send,send,recv,catch[message],\
    catch[timer],catch[signal=a],throw[signal=a],throw[signal=b],throw[escalation],sub,sub,adhoc";
const ENDS: &str = ",,,,,terminate,terminate,error,escalation,message,signal=a,signal=a,signal=b error,\
    escalation terminate,error escalation";
const TRIGGERS: &str = "timer,timer,timer side,timer side,error,escalation,escalation side,message,message side,\
    signal=a,signal=b side,signal=a side,all signal=a signal=b,all message signal=a,all message signal=a side";
const ARROWS: &str = ">,>,>,>,?>,?>,/>";

struct Knots {
    rng: Rng,
    count: usize,
    senders: Vec<String>,
    receivers: Vec<String>,
}

pub fn sketch(seed: u64) -> String {
    let mut knots = Knots { rng: Rng::with_seed(seed), count: 0, senders: Vec::new(), receivers: Vec::new() };
    let mut text = format!("pool1 {{ {} }}\n", knots.scope(Some(""), 6));
    if knots.rng.bool() {
        let start = knots.pick(",message,message,signal=a");
        text += &format!("pool2 {{ {} }}\n", knots.scope(Some(start), 2));
    }
    for receiver in knots.receivers {
        let sender = knots.rng.choice(&knots.senders).filter(|_| knots.rng.u32(..8) > 0);
        text.extend(sender.map(|sender| format!("{sender} ~> {receiver}\n")));
    }
    text
}

impl Knots {
    /// One of the options, which commas separate.
    fn pick(&mut self, options: &'static str) -> &'static str {
        self.rng.choice(options.split(',').collect::<Vec<_>>()).unwrap()
    }

    /// Declares a node given as `prefix` or `prefix[traits]`, and returns its id.
    fn node(&mut self, text: &mut String, kind: &str) -> String {
        self.count += 1;
        let (prefix, traits) = kind.split_at(kind.find('[').unwrap_or(kind.len()));
        let id = format!("{prefix}{}", self.count);
        *text += &format!("{id}{traits}; ");
        match prefix {
            "send" => self.senders.push(id.clone()),
            "end" if traits.contains("message") => self.senders.push(id.clone()),
            _ if prefix == "recv" || traits.contains("message") => self.receivers.push(id.clone()),
            _ => {}
        }
        id
    }

    fn flow(&mut self, text: &mut String, sources: &[String], target: &str) {
        let source = &sources[self.rng.usize(..sources.len())];
        *text += &format!("{source} {} {target}; ", self.pick(ARROWS));
    }

    /// `start` has the traits of the start event, if there is one.
    fn scope(&mut self, start: Option<&str>, most_steps: usize) -> String {
        let mut text = String::new();
        let mut sources: Vec<_> =
            start.map(|traits| self.node(&mut text, &format!("start[{traits}]"))).into_iter().collect();
        let mut targets = Vec::new();
        for _ in 0..self.rng.usize(most_steps.min(1)..=most_steps) {
            let kind = self.pick(STEPS);
            let step = self.node(&mut text, kind);
            if !sources.is_empty() && (start.is_some() || self.rng.bool()) {
                let nearby = sources.len().saturating_sub(2);
                self.flow(&mut text, &sources[nearby..], &step);
            }
            if matches!(kind, "sub" | "adhoc") {
                let start = (kind == "sub" && self.rng.u32(..4) > 0).then_some("");
                text += &format!("{step} {{ {} }}; ", self.scope(start, most_steps * 2 / 3));
            }
            sources.push(step.clone());
            while matches!(kind, "task" | "send" | "recv" | "sub" | "adhoc") && self.rng.u32(..4) == 0 {
                let event = format!("on[@{step} {}]", self.pick(TRIGGERS));
                sources.push(self.node(&mut text, &event));
            }
            targets.push(step);
        }
        for _ in 0..if sources.is_empty() { 0 } else { self.rng.usize(..3) } {
            let end = format!("end[{}]", self.pick(ENDS));
            let end = self.node(&mut text, &end);
            self.flow(&mut text, &sources, &end);
            targets.push(end);
        }
        for _ in 0..self.rng.usize(..=targets.len().min(4)) {
            // Mostly forwards, since loops soon reach a bound.
            let target = self.rng.usize(..targets.len());
            let position = sources.iter().position(|source| *source == targets[target]);
            let before = position.filter(|&at| at > 0 && self.rng.u32(..5) > 0).unwrap_or(sources.len());
            self.flow(&mut text, &sources[..before], &targets[target]);
        }
        if most_steps > 1 && self.rng.u32(..8) == 0 {
            let (handler, trigger) = (self.node(&mut text, "handler"), self.pick(TRIGGERS));
            text += &format!("{handler} {{ {} }}; ", self.scope(Some(trigger), most_steps / 2));
        }
        text
    }
}
