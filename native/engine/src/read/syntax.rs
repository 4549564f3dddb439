//! The rules of well-formed XML that quick-xml leaves to its caller, and words for those that it checks.

use quick_xml::errors::{IllFormedError, SyntaxError};
use quick_xml::escape::{EscapeError, unescape};

use super::limits;
use super::visitor::Attribute;
use crate::error::{Code, Error};

pub fn invalid(message: impl AsRef<str>) -> Error {
    Error::new(Code::InvalidXml, message)
}

/// Any byte outside ASCII passes, which lets through a few characters that XML keeps out of names.
const IN_NAME: [bool; 256] = {
    let mut table = [true; 256];
    let mut byte = 0u8;
    while byte < 0x80 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.' | b':');
        byte += 1;
    }
    table
};

/// Splits off the XML name that `text` starts with, which is empty if there is none.
#[inline]
fn split_name(text: &str) -> (&str, &str) {
    let bytes = text.as_bytes();
    if matches!(bytes.first(), Some(b'0'..=b'9' | b'-' | b'.' | b':')) {
        return ("", text);
    }
    text.split_at(bytes.iter().position(|&byte| !IN_NAME[byte as usize]).unwrap_or(bytes.len()))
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
            .find(|&(at, key)| attributes[..at].iter().any(|other| other.0 == key))
            .map(|found| found.1);
    }
    let mut keys: Vec<_> = attributes.iter().map(|&(key, _)| key).collect();
    keys.sort_unstable();
    keys.windows(2).find(|pair| pair[0] == pair[1]).map(|pair| pair[0])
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
