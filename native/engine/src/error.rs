//! Why a call could not be answered.

use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "SCREAMING_SNAKE_CASE")]
pub enum Code {
    InvalidXml,
    NotBpmn,
    DuplicateId,
    InvalidEncoding,
    LimitExceeded,
    InvalidOption,
    InvalidInput,
    InvalidFix,
    Internal,
}

#[derive(Clone, Debug, PartialEq, Serialize, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    pub code: Code,
    /// Safe to print: it holds no control characters.
    pub message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub column: Option<u32>,
}

/// Messages quote the input, which may be of any length.
const LONGEST_MESSAGE: usize = 400;

impl Error {
    #[cold]
    pub fn new(code: Code, message: impl AsRef<str>) -> Self {
        let mut characters = message.as_ref().chars().map(|c| if c.is_control() { ' ' } else { c });
        let mut message: String = characters.by_ref().take(LONGEST_MESSAGE).collect();
        message.extend(characters.next().map(|_| '…'));
        Self { code, message, line: None, column: None }
    }

    /// Places the error at a byte offset of `text`.
    #[cold]
    pub fn at(self, text: &str, offset: usize) -> Self {
        let (line, column) = Cursor::new(text).advance_to(offset);
        Self { line: Some(line), column: Some(column), ..self }
    }
}

/// Turns ascending byte offsets into lines and columns, both from 1, in one pass over the text.
/// Columns count UTF-16 code units, as editors and SARIF do.
pub(crate) struct Cursor<'a> {
    bytes: &'a [u8],
    offset: usize,
    line: u32,
    column: u32,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        let offset = text.len() - text.trim_start_matches('\u{feff}').len();
        Self { bytes: text.as_bytes(), offset, line: 1, column: 1 }
    }

    pub fn advance_to(&mut self, offset: usize) -> (u32, u32) {
        while self.offset < offset.min(self.bytes.len()) {
            let byte = self.bytes[self.offset];
            self.offset += 1;
            match byte {
                b'\r' if self.bytes.get(self.offset) == Some(&b'\n') => {}
                b'\r' | b'\n' => (self.line, self.column) = (self.line + 1, 1),
                0x80..=0xbf => {}
                0xf0.. => self.column += 2,
                _ => self.column += 1,
            }
        }
        (self.line, self.column)
    }
}
