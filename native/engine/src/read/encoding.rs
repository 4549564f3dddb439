//! From the bytes of a file to its text, and back.

use std::borrow::Cow;

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use quick_xml::Reader;
use quick_xml::events::Event;

use super::limits;
use crate::error::{Code, Error};

pub struct Decoded<'a> {
    /// Without the byte order mark.
    pub text: Cow<'a, str>,
    pub form: FileForm,
}

/// How a file was saved.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FileForm {
    pub encoding: &'static Encoding,
    pub bom: bool,
}

impl FileForm {
    /// The bytes of `text` in this form. A character that the encoding lacks becomes a character reference.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let bom = if self.bom { "\u{feff}" } else { "" };
        let units = || bom.encode_utf16().chain(text.encode_utf16());
        if self.encoding == UTF_16LE {
            units().flat_map(u16::to_le_bytes).collect()
        } else if self.encoding == UTF_16BE {
            units().flat_map(u16::to_be_bytes).collect()
        } else {
            [bom.as_bytes(), &self.encoding.encode(text).0].concat()
        }
    }
}

/// A byte order mark decides, then the look of the first character, then the XML declaration.
pub fn decode(bytes: &[u8]) -> Result<Decoded<'_>, Error> {
    limits::check_size(bytes.len())?;
    let (encoding, bom_length) = match (bytes, Encoding::for_bom(bytes)) {
        ([0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] | [b'<', 0, 0, 0, ..] | [0, 0, 0, b'<', ..], _) => {
            return Err(unsupported("UTF-32"));
        }
        (_, Some(marked)) => marked,
        ([b'<' | b' ' | b'\t' | b'\r' | b'\n', 0, ..], _) => (UTF_16LE, 0),
        ([0, b'<' | b' ' | b'\t' | b'\r' | b'\n', ..], _) => (UTF_16BE, 0),
        _ => (unmarked_encoding(bytes)?, 0),
    };
    let body = &bytes[bom_length..];
    match encoding.decode_without_bom_handling_and_without_replacement(body) {
        Some(text) => Ok(Decoded { text, form: FileForm { encoding, bom: bom_length > 0 } }),
        None => Err(malformed(encoding, body)),
    }
}

fn unmarked_encoding(bytes: &[u8]) -> Result<&'static Encoding, Error> {
    let bytes = bytes.trim_ascii_start();
    let head = &bytes[..bytes.len().min(1024)];
    if !head.starts_with(b"<") && (head.contains(&0) || head.starts_with(b"%PDF")) {
        return Err(Error::new(Code::InvalidXml, "The file is binary, not XML").at("", 0));
    }
    let Ok(Event::Decl(declaration)) = Reader::from_reader(head).read_event() else { return Ok(UTF_8) };
    let Some(Ok(label)) = declaration.encoding() else { return Ok(UTF_8) };
    // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
    Encoding::for_label_no_replacement(label.as_bytes())
        .map(Encoding::output_encoding)
        .ok_or_else(|| unsupported(&label))
}

fn unsupported(label: &str) -> Error {
    let message = format!("The encoding \"{label}\" is not supported; save the file as UTF-8");
    Error::new(Code::InvalidEncoding, message).at("", 0)
}

#[cold]
fn malformed(encoding: &'static Encoding, mut bytes: &[u8]) -> Error {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut valid = String::new();
    loop {
        valid.reserve(bytes.len() + 4);
        match decoder.decode_to_string_without_replacement(bytes, &mut valid, true) {
            (DecoderResult::OutputFull, read) => bytes = &bytes[read..],
            _ => break,
        }
    }
    let message = format!(
        "The file is not valid {}; save it as UTF-8, or name its real encoding in the XML declaration",
        encoding.name()
    );
    Error::new(Code::InvalidEncoding, message).at(&valid, valid.len())
}
