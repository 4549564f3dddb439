//! Passes over the inside of a skipped element, such as the layout, which is most of a typical file.
//!
//! It accepts plain tags and text only, and never reports an error: at anything else it stops, and the
//! full reader takes over.

use smallvec::SmallVec;

use super::limits::{MAX_DEPTH, MAX_ELEMENTS};
use super::syntax::{name_end, same, space_end, value_end};

/// More are rare, and would make the search for a repeated one slow.
const MOST_ATTRIBUTES: usize = 16;

#[derive(Debug, Default, PartialEq)]
pub struct Skimmed {
    /// How many bytes hold whole, well-formed elements, and how many elements those are.
    pub length: usize,
    pub elements: usize,
    /// How far the input was looked at.
    pub reach: usize,
}

/// `content` has `depth` elements around it, and `before` elements of the file come before it.
pub fn skim(content: &[u8], depth: usize, before: usize) -> Skimmed {
    let mut open = SmallVec::<[&[u8]; 8]>::new();
    let mut keys = SmallVec::<[&[u8]; MOST_ATTRIBUTES]>::new();
    let mut whole = Skimmed::default();
    let (mut at, mut elements) = (0, 0);
    loop {
        at += content[at..].iter().take_while(|&&byte| byte != b'<' && byte != b'&').count();
        let next = match &content[at..] {
            [b'<', b'/', ..] => open.pop().and_then(|name| end_tag(content, at, name)),
            [b'<', ..] if depth + open.len() < MAX_DEPTH && before + elements < MAX_ELEMENTS => {
                elements += 1;
                start_tag(content, at, &mut open, &mut keys)
            }
            _ => None,
        };
        let Some(next) = next else { return Skimmed { reach: at, ..whole } };
        at = next;
        if open.is_empty() {
            (whole.length, whole.elements) = (at, elements);
        }
    }
}

/// Where the tag at `start` ends.
#[inline]
fn end_tag(content: &[u8], start: usize, name: &[u8]) -> Option<usize> {
    let rest = content[start + "</".len()..].strip_prefix(name)?.strip_prefix(b">")?;
    Some(content.len() - rest.len())
}

/// Where the tag at `start` ends. Its name goes on `open`, unless the tag closes itself.
#[inline]
fn start_tag<'a>(
    content: &'a [u8],
    start: usize,
    open: &mut SmallVec<[&'a [u8]; 8]>,
    keys: &mut SmallVec<[&'a [u8]; MOST_ATTRIBUTES]>,
) -> Option<usize> {
    let mut at = name_end(content, start + 1);
    let name = &content[start + 1..at];
    if name.is_empty() {
        return None;
    }
    keys.clear();
    loop {
        let key_start = space_end(content, at);
        match &content[key_start..] {
            [b'/', b'>', ..] => return Some(key_start + 2),
            [b'>', ..] => {
                open.push(name);
                return Some(key_start + 1);
            }
            _ if key_start == at || keys.len() == MOST_ATTRIBUTES => return None,
            _ => {}
        }
        let key_end = name_end(content, key_start);
        let key = &content[key_start..key_end];
        let [b'=', quote @ (b'"' | b'\''), ..] = content[key_end..] else { return None };
        at = value_end(content, key_end + 2);
        if key.is_empty() || content.get(at) != Some(&quote) || keys.iter().any(|other| same(other, key)) {
            return None;
        }
        keys.push(key);
        at += 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stops_after_the_last_whole_plain_element() {
        let plain = "\n<a x=\"1\" y='2'>text<b /></a> <c/>";
        for (rest, looked_at) in [("</outer>", 0), (" <d><!-- --></d>", 4), ("<d e='&lt;'/>", 0), ("<d>", 3)]
        {
            let expected = Skimmed { length: plain.len(), elements: 3, reach: plain.len() + looked_at };
            assert_eq!(skim(format!("{plain}{rest}").as_bytes(), 2, 2), expected, "{rest}");
        }
    }
}
