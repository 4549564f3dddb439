//! The rules of well-formed XML that quick-xml leaves to its caller, and words for those that it checks.

use quick_xml::errors::{IllFormedError, SyntaxError};
use quick_xml::escape::{EscapeError, unescape};

use super::limits;
use super::visitor::Attribute;
use crate::error::{Code, Error};
use crate::sorting::Sorting;

pub fn invalid(message: impl AsRef<str>) -> Error {
    Error::new(Code::InvalidXml, message)
}

const STARTS_NAME: u8 = 1;
const IN_NAME: u8 = 2;
const IS_SPACE: u8 = 4;
const IN_PLAIN_VALUE: u8 = 8;

/// Any byte outside ASCII may be in a name, which lets through a few characters that XML keeps out.
const CLASSES: [u8; 256] = {
    let mut table = [STARTS_NAME | IN_NAME | IN_PLAIN_VALUE; 256];
    let mut byte = 0u8;
    while byte < 0x80 {
        table[byte as usize] = match byte {
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => STARTS_NAME | IN_NAME | IN_PLAIN_VALUE,
            b'0'..=b'9' | b'-' | b'.' | b':' => IN_NAME | IN_PLAIN_VALUE,
            b' ' | b'\t' | b'\r' | b'\n' => IS_SPACE | IN_PLAIN_VALUE,
            b'"' | b'\'' | b'<' | b'&' => 0,
            _ => IN_PLAIN_VALUE,
        };
        byte += 1;
    }
    table
};

#[inline]
fn is_at(bytes: &[u8], at: usize, class: u8) -> bool {
    bytes.get(at).is_some_and(|&byte| CLASSES[byte as usize] & class != 0)
}

/// Names and values are a few bytes long, too short for `memchr` to pay.
#[inline]
fn run_end(bytes: &[u8], mut at: usize, class: u8) -> usize {
    while is_at(bytes, at, class) {
        at += 1;
    }
    at
}

/// The end of the XML name at `start`, or `start` if there is none.
#[inline]
pub fn name_end(bytes: &[u8], start: usize) -> usize {
    if is_at(bytes, start, STARTS_NAME) { run_end(bytes, start + 1, IN_NAME) } else { start }
}

#[inline]
pub fn space_end(bytes: &[u8], start: usize) -> usize {
    run_end(bytes, start, IS_SPACE)
}

/// The first quote of either kind, `<` or `&`.
#[inline]
pub fn value_end(bytes: &[u8], start: usize) -> usize {
    run_end(bytes, start, IN_PLAIN_VALUE)
}

/// Spares the call of `memcmp` for names such as `x` and `y`.
#[inline]
pub fn same(a: &[u8], b: &[u8]) -> bool {
    a.first() == b.first() && a == b
}

#[inline]
fn split_name(text: &str) -> (&str, &str) {
    text.split_at(name_end(text.as_bytes(), 0))
}

pub struct StartTag<'a> {
    pub name: &'a str,
    /// Some value holds a character reference.
    pub escaped: bool,
}

/// Checks what stands between `<` and `>` or `/>`, and lists its attributes.
///
/// quick-xml's attribute iterator takes any bytes for a name, and needs no space between attributes.
#[inline]
pub fn start_tag<'a>(content: &'a str, attributes: &mut Vec<Attribute<'a>>) -> Result<StartTag<'a>, Error> {
    attributes.clear();
    let (name, mut rest) = split_name(content);
    if name.is_empty() {
        return Err(invalid("A \"<\" is not followed by a tag name; in text, write it as &lt;"));
    }
    let mut escaped = false;
    loop {
        let spaced = rest.trim_ascii_start();
        if spaced.is_empty() {
            break;
        }
        let (key, after_key) = split_name(spaced);
        let malformed = || malformed_attribute(name, key);
        if key.is_empty() || spaced.len() == rest.len() {
            return Err(malformed());
        }
        let quoted = after_key.trim_ascii_start().strip_prefix('=').ok_or_else(malformed)?.trim_ascii_start();
        let quote =
            quoted.bytes().next().filter(|byte| matches!(byte, b'"' | b'\'')).ok_or_else(malformed)?;
        let (value, has_reference) = quoted_value(&quoted[1..], quote).ok_or_else(malformed)?;
        if has_reference {
            escaped = true;
            unescape(value).map_err(bad_reference)?;
        }
        attributes.push((key, value));
        limits::check_attributes(attributes.len())?;
        rest = &quoted[value.len() + 2..];
    }
    match repeated_key(attributes) {
        Some(key) => Err(invalid(format!("<{name}> has the attribute \"{key}\" twice"))),
        None => Ok(StartTag { name, escaped }),
    }
}

/// The text up to `quote`, and whether it holds a `&`. `None` if a `<` comes first.
#[inline]
fn quoted_value(text: &str, quote: u8) -> Option<(&str, bool)> {
    let bytes = text.as_bytes();
    let plain = value_end(bytes, 0);
    if bytes.get(plain) == Some(&quote) {
        return Some((&text[..plain], false));
    }
    let stop = memchr::memchr3(quote, b'<', b'&', bytes)?;
    let has_reference = bytes[stop] == b'&';
    let end = if has_reference { stop + memchr::memchr2(quote, b'<', &bytes[stop..])? } else { stop };
    (bytes[end] == quote).then(|| (&text[..end], has_reference))
}

#[inline]
fn repeated_key<'a>(attributes: &[Attribute<'a>]) -> Option<&'a str> {
    const FEW: usize = 16;
    if attributes.len() <= FEW {
        let mut keys = attributes.iter().map(|&(key, _)| key).enumerate();
        return keys
            .find(|&(at, key)| attributes[..at].iter().any(|other| same(other.0.as_bytes(), key.as_bytes())))
            .map(|found| found.1);
    }
    let mut keys: Vec<_> = attributes.iter().map(|&(key, _)| key).collect();
    keys.order();
    keys.windows(2).find(|pair| pair[0] == pair[1]).map(|pair| pair[0])
}

/// Other control characters pass, as in bpmn-moddle. This one cannot be written back, even as a reference.
pub fn refuse_nul(text: &str) -> Result<(), Error> {
    match memchr::memchr(0, text.as_bytes()) {
        Some(at) => Err(invalid("The file holds a NUL character, which XML does not allow").at(text, at)),
        None => Ok(()),
    }
}

#[cold]
fn malformed_attribute(element: &str, key: &str) -> Error {
    invalid(match key {
        "" => format!("<{element}> holds something that is not an attribute; check its quotes and its \">\""),
        _ => format!(
            "The attribute \"{key}\" of <{element}> is malformed: it needs a space before it, \"=\", and a \
             quoted value with no \"<\""
        ),
    })
}

#[cold]
pub fn bad_reference(error: EscapeError) -> Error {
    match error {
        EscapeError::UnrecognizedEntity(_, name) if split_name(&name).1.is_empty() => invalid(format!(
            "&{name}; is not one of XML's five entities, and those that a DOCTYPE declares are never expanded"
        )),
        EscapeError::InvalidCharRef(cause) => invalid(format!("A character reference is invalid: {cause}")),
        _ => bare_ampersand(),
    }
}

fn bare_ampersand() -> Error {
    invalid("A \"&\" starts no reference; write it as &amp;")
}

#[cold]
pub fn describe(error: quick_xml::Error) -> Error {
    use quick_xml::Error::{IllFormed, Syntax};
    match error {
        IllFormed(IllFormedError::MismatchedEndTag { expected, found }) => {
            invalid(format!("Found </{found}> where <{expected}> has to be closed"))
        }
        IllFormed(IllFormedError::UnmatchedEndTag(name)) => invalid(format!("</{name}> closes no element")),
        IllFormed(IllFormedError::UnclosedReference) => bare_ampersand(),
        Syntax(SyntaxError::InvalidBangMarkup) => {
            invalid("\"<!\" starts no comment, CDATA section or DOCTYPE")
        }
        Syntax(cause) => invalid(format!("The file is cut off, or markup is left open: {cause}")),
        other => invalid(format!("The XML is malformed: {other}")),
    }
}
