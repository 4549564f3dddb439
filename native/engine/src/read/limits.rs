//! What the reader refuses, so that no input can exhaust memory.

use crate::error::{Code, Error};

pub const MAX_BYTES: usize = 128 << 20;
pub const MAX_DEPTH: usize = 1_024;
pub const MAX_ELEMENTS: usize = 2_000_000;
pub const MAX_ATTRIBUTES: usize = 1_024;

pub(super) fn check_size(bytes: usize) -> Result<(), Error> {
    if bytes > MAX_BYTES {
        return Err(exceeded(format!("The file is larger than the limit of {} MiB", MAX_BYTES >> 20)));
    }
    Ok(())
}

/// Admits the `count`th element of a file, which has `depth` elements around it.
#[inline]
pub(super) fn check_element(count: usize, depth: usize) -> Result<(), Error> {
    if depth >= MAX_DEPTH {
        return Err(exceeded(format!("Elements are nested deeper than the limit of {MAX_DEPTH}")));
    }
    if count > MAX_ELEMENTS {
        return Err(exceeded(format!("The file has more elements than the limit of {MAX_ELEMENTS}")));
    }
    Ok(())
}

#[inline]
pub(super) fn check_attributes(count: usize) -> Result<(), Error> {
    if count > MAX_ATTRIBUTES {
        return Err(exceeded(format!("An element has more attributes than the limit of {MAX_ATTRIBUTES}")));
    }
    Ok(())
}

fn exceeded(message: String) -> Error {
    Error::new(Code::LimitExceeded, message)
}
