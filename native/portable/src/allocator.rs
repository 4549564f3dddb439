//! The standard allocator, made to grow memory in large steps.
//!
//! In plain JavaScript each growth copies the whole memory, so steps of one page would take quadratic time.

use std::alloc::{GlobalAlloc, Layout, System};
use std::arch::wasm32::memory_size;
use std::hint::black_box;

const PAGE_BYTES: usize = 1 << 16;

struct WithHeadroom;

#[global_allocator]
static ALLOCATOR: WithHeadroom = WithHeadroom;

#[inline]
fn with_headroom(allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    let pages = memory_size::<0>();
    let block = allocate();
    if memory_size::<0>() != pages {
        add_headroom(pages / 2 * PAGE_BYTES);
    }
    block
}

/// Takes a block and frees it, which leaves its pages with the allocator.
#[cold]
fn add_headroom(bytes: usize) {
    let Ok(layout) = Layout::array::<u8>(bytes.max(1)) else { return };
    // SAFETY: the size is not zero, and the block is freed with the layout that it was taken with.
    unsafe {
        let block = black_box(System.alloc(layout));
        if !block.is_null() {
            System.dealloc(block, layout);
        }
    }
}

// SAFETY: every call goes to `System` with the caller's own arguments.
unsafe impl GlobalAlloc for WithHeadroom {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        with_headroom(|| unsafe { System.alloc(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        with_headroom(|| unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}
