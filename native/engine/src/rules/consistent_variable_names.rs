//! `consistent-variable-names`: a name that occurs once, and is a slip away from one that occurs often.

use std::hash::Hasher;

use rustc_hash::{FxHashMap, FxHasher};

use super::words::quoted_exactly as quoted;
use super::{Problem, Rule};
use crate::diagram::Site;
use crate::edit::Edit;
use crate::project::{Deployed, Index};
use crate::property::Obstacle;
use crate::read::is_stand_in_id;
use crate::report::{Fix, Safety};
use crate::sorting::Sorting;

pub static RULE: Rule = Rule {
    name: "consistent-variable-names",
    summary: "A variable has one spelling.",
    why: "A misspelt name is another variable. What reads it finds nothing, and what is written to it is lost.",
    remedy: "Correct the name.",
    project_kinds: &[MISSPELT],
    in_project: Some(find),
    ..Rule::HAZARD
};

const MISSPELT: &str = "misspelt-name";
const OFTEN: usize = 3;
/// Other names are compared only by their case.
const LENGTHS: std::ops::RangeInclusive<usize> = 7..=64;
/// A word this short is an acronym or a prefix, in which each letter counts.
const SHORT_WORD: usize = 4;
/// Bounds the work where very many names are alike, and so meant to differ.
const MOST_ALIKE: usize = 64;

fn find(index: &Index) -> Vec<Problem> {
    let uses =
        || index.processes.iter().flat_map(|owner| owner.process.names().map(move |entry| (owner, entry)));
    let mut counts = FxHashMap::<&str, usize>::default();
    uses().for_each(|(_, (name, count, _))| *counts.entry(name).or_default() += count);
    let mut usual = FxHashMap::<u64, Vec<&str>>::default();
    let mut frequent: Vec<_> =
        counts.iter().filter(|(_, count)| **count >= OFTEN).map(|(name, _)| *name).collect();
    frequent.order_by_key(|name| (std::cmp::Reverse(counts[name]), *name));
    for name in frequent {
        keys_of(name, name.len()).into_iter().for_each(|key| usual.entry(key).or_default().push(name));
    }
    let examine = |(owner, (name, count, id)): (&Deployed, (&str, usize, &str))| {
        (count == 1 && !usual.is_empty() && counts[name] == 1).then_some(())?;
        let keys =
            [name.len(), name.len() + 1, name.len().saturating_sub(1)].map(|length| keys_of(name, length));
        let mut alike = keys
            .into_iter()
            .flatten()
            .filter_map(|key| usual.get(&key))
            .flat_map(|names| names.iter().take(MOST_ALIKE));
        let &other = alike.find(|other| is_slip(name, other))?;
        Some(problem(index, owner, id, name, other, counts[other]))
    };
    uses().filter_map(examine).collect()
}

/// One edit to a name of this length leaves its first or its second half as it is.
fn keys_of(name: &str, length: usize) -> [u64; 2] {
    let (name, half) = (name.as_bytes(), name.len().min(length.saturating_sub(1) / 2));
    [&name[..half], &name[name.len() - half..]].map(|part| {
        let mut hasher = FxHasher::with_seed(length);
        part.iter().for_each(|byte| hasher.write_u8(byte.to_ascii_lowercase()));
        hasher.finish()
    })
}

fn is_slip(name: &str, usual: &str) -> bool {
    if name.eq_ignore_ascii_case(usual) {
        return true;
    }
    let same_start = name.bytes().zip(usual.bytes()).take_while(|(a, b)| a == b).count();
    let same_end = name.bytes().rev().zip(usual.bytes().rev()).take_while(|(a, b)| a == b).count();
    if same_start + same_end + 2 < usual.len() {
        return false;
    }
    let (words, usual_words) = (words_of(name), words_of(usual));
    let differing: Vec<_> = words.iter().zip(&usual_words).enumerate().filter(|(_, (a, b))| a != b).collect();
    let &[(place, (word, usual_word))] = &differing[..] else { return false };
    let (short, long) = if word.len() < usual_word.len() { (word, usual_word) } else { (usual_word, word) };
    let is_plural = long.strip_suffix(['s', 'S']) == Some(short);
    // Only at the end of a name is a letter that is missing from a short word a slip.
    let is_cut = place > 0 && place + 1 == words.len() && word.len() < usual_word.len();
    let is_acronym = !long.contains(|c: char| c.is_lowercase()) && usual.contains(|c: char| c.is_lowercase());
    LENGTHS.contains(&usual.len())
        && words.len() == usual_words.len()
        && strsim::osa_distance(name, usual) == 1
        && ![word, usual_word].iter().any(|word| word.contains(|c: char| c.is_ascii_digit()))
        && !is_plural
        && !is_acronym
        && (long.len() > SHORT_WORD || is_cut)
}

/// Split at punctuation, where digits begin or end, and where capitals begin.
fn words_of(name: &str) -> Vec<&str> {
    let (mut words, mut start, mut before) = (Vec::new(), 0, 'A');
    for (at, letter) in name.char_indices() {
        let starts_word = (letter.is_uppercase() && before.is_lowercase())
            || letter.is_ascii_digit() != before.is_ascii_digit();
        if starts_word || !letter.is_alphanumeric() {
            words.push(&name[start..at]);
            start = if letter.is_alphanumeric() { at } else { at + letter.len_utf8() };
        }
        before = letter;
    }
    words.push(&name[start..]);
    words
}

fn problem(index: &Index, owner: &Deployed, id: &str, name: &str, usual: &str, count: usize) -> Problem {
    let marked = owner.process.marked.iter().find(|site| site.id == id).cloned();
    let site = marked.unwrap_or(Site { id: id.into(), ..Site::default() });
    if let Some(file) = index.unreadable {
        let [name, usual, file] = [name, usual, index.file_name(file)].map(quoted);
        let message = format!(
            "Not checked: {name} is nearly {usual}, and may occur again in {file}, which cannot be read"
        );
        return Problem::undecided(&RULE, site, Obstacle::Unreadable, message).within(owner);
    }
    let message = format!(
        "{} occurs only here, and {} {count} times. Are they meant to be one variable?",
        quoted(name),
        quoted(usual)
    );
    let mut problem = Problem::new(&RULE, MISSPELT, site, message).within(owner);
    let is_plain =
        |name: &str| name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte));
    if index.options.fixes && !is_stand_in_id(id) && is_plain(name) && is_plain(usual) {
        problem.fixes.push(Fix {
            kind: "correct-variable-name".into(),
            title: format!("Write {}", quoted(usual)),
            id: id.into(),
            edits: vec![Edit::RenameVariable { id: id.into(), from: name.into(), to: usual.into() }],
            resolves: vec![RULE.name],
            makes_sound: false,
            safety: Safety::Unsafe,
            caution: Some("Code outside of the diagrams may use this spelling.".into()),
        });
    }
    problem
}
