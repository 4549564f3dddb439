//! Small scopes that are full of choices, ends that cancel all, and escalations that interrupt nothing.

use fastrand::Rng;

fn scope(rng: &mut Rng, base: usize, is_outer: bool) -> String {
    let count = rng.usize(3..8);
    let mut text = String::new();
    let mut names: Vec<_> = (base..base + count)
        .map(|id| match rng.u8(..16) {
            0..6 => format!("xor{id}"),
            6..8 => format!("and{id}"),
            8..11 => format!("or{id}"),
            11..13 => format!("throw{id}[escalation=E{}]", rng.u8(..2)),
            13 if is_outer => format!("sub{id}"),
            _ => format!("task{id}"),
        })
        .collect();
    names.push(format!("end{base}"));
    let id = |place: usize| names[place].split('[').next().unwrap();
    text += &format!("{}; start{base} > {}", names.join(", "), id(0));
    for own in 0..count {
        let name = id(own);
        let is_gateway = ["xor", "and", "or"].iter().any(|kind| name.starts_with(kind));
        for _ in 0..if is_gateway { rng.usize(1..4) } else { 1 } {
            let target = match rng.u8(..10) {
                0..2 if name.starts_with("xor") => format!("end{}[terminate]", base + 1 + rng.usize(..2)),
                2 if name.starts_with("xor") => id(rng.usize(..=own)).to_owned(),
                _ => id(rng.usize(own + 1..=count.min(own + 3))).to_owned(),
            };
            let is_known = text.contains(&target);
            text +=
                &format!("; {name} > {}", if is_known { target.split('[').next().unwrap() } else { &target });
        }
        if name.starts_with("sub") {
            text += &format!("; {name} {{ {} }}", scope(rng, 100 * (own + 2), false));
        }
        if !is_gateway && !name.starts_with("throw") && rng.u8(..3) == 0 {
            let event = base + 10 + own;
            text += &format!("; on{event}[@{name} timer side] > end{event}[escalation=E{}]", rng.u8(..2));
        }
    }
    for code in (0..2).filter(|_| is_outer && rng.u8(..4) > 0) {
        let id = base + 30 + code;
        text += &format!("; handler{id} {{ start{id}[escalation=E{code} side] > task{id} > end{id} }}");
    }
    text
}

pub fn sketch(seed: u64) -> String {
    scope(&mut Rng::with_seed(seed), 0, true)
}
