//! The engine behind functions that take and give only numbers. js/engine/portable.js calls them.
//!
//! The caller writes each part of a request where `reserve` says, calls `run`, and copies out the reply.

#[cfg(target_arch = "wasm32")]
mod allocator;

use std::cell::RefCell;

use soundness_engine::Request;

thread_local! {
    /// Before `run`: operation, form, input and argument. After it: JSON and XML.
    static PARTS: RefCell<[Vec<u8>; 4]> = RefCell::default();
}

#[unsafe(no_mangle)]
pub extern "C" fn reserve(part: usize, length: usize) -> *mut u8 {
    PARTS.with_borrow_mut(|parts| {
        parts[part] = vec![0; length];
        parts[part].as_mut_ptr()
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn run() {
    let [operation, form, input, argument] = &PARTS.take();
    let text = |bytes| str::from_utf8(bytes).unwrap_or_default();
    let reply = soundness_engine::call(Request {
        operation: text(operation),
        form: text(form),
        input,
        argument: text(argument),
    });
    PARTS.set([reply.json.into_bytes(), reply.xml, Vec::new(), Vec::new()]);
}

#[unsafe(no_mangle)]
pub extern "C" fn address(part: usize) -> *const u8 {
    PARTS.with_borrow(|parts| parts[part].as_ptr())
}

#[unsafe(no_mangle)]
pub extern "C" fn size(part: usize) -> usize {
    PARTS.with_borrow(|parts| parts[part].len())
}
