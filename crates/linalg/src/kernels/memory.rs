//! Storage for matrices, and scratch space for kernels.

use std::cell::{Cell, RefCell};

use bytemuck::{Pod, cast_slice_mut};

use crate::grid::Owned;
use crate::{Field, size};

/// Up to this many words, `malloc` and a fill are quicker than `calloc`, which has no thread cache.
const SMALL: usize = 128;

/// From this many words, faulting in ordinary pages takes as long as a product.
const LARGE: usize = (4 << 20) / 8;

impl Owned {
    #[inline]
    pub fn zeros(field: Field, rows: usize, cols: usize) -> Owned {
        let mut grid = Owned::on(field, rows, cols, Vec::new());
        grid.words = zeroed(size::words(rows, grid.stride));
        grid
    }
}

/// `len` zero words.
#[inline]
fn zeroed(len: usize) -> Vec<u64> {
    if len <= SMALL {
        // The opaque step keeps the compiler from fusing the two calls into `calloc`.
        let mut words = std::hint::black_box(Vec::with_capacity(len));
        words.resize(len, 0);
        return words;
    }
    with_huge_pages(vec![0; len])
}

/// Calls `work` with `len` words of any content that start a cache line. Such calls may nest.
pub(crate) fn with_space<R>(len: usize, work: impl FnOnce(&mut [u64]) -> R) -> R {
    thread_local!(static SPARE: RefCell<Vec<Vec<u64>>> = const { RefCell::new(Vec::new()) });
    let needed = size::sum([len, LINE]);
    let mut kept =
        SPARE.try_with(|spare| spare.borrow_mut().pop()).ok().flatten().unwrap_or_default();
    let mut large;
    let words = if needed > LARGE {
        large = zeroed(needed);
        &mut large
    } else {
        // Fresh pages would take longer to fault in than small products do.
        if kept.len() < needed {
            kept = zeroed(needed.next_power_of_two());
        }
        &mut kept
    };
    let skipped = (words.as_ptr().addr() / 8).wrapping_neg() % LINE;
    let result = work(&mut words[skipped..][..len]);
    let _ = SPARE.try_with(|spare| spare.borrow_mut().push(kept));
    result
}

/// No words, and room for `rows` rows of `stride` words.
#[inline]
pub(crate) fn reserved(rows: usize, stride: usize) -> Vec<u64> {
    with_huge_pages(Vec::with_capacity(size::words(rows, stride)))
}

#[inline]
fn with_huge_pages(mut words: Vec<u64>) -> Vec<u64> {
    if words.capacity() >= LARGE {
        advise_huge_pages(&mut words);
    }
    words
}

#[cfg(all(target_os = "linux", not(miri)))]
fn advise_huge_pages(words: &mut Vec<u64>) {
    const HUGE_PAGE: usize = 2 << 20;
    let start = words.as_mut_ptr().cast::<u8>();
    let skipped = start.addr().wrapping_neg() % HUGE_PAGE;
    let len = (8 * words.capacity() - skipped) / HUGE_PAGE * HUGE_PAGE;
    // SAFETY: the range lies within the allocation, and this advice changes no contents. It is
    // only a hint, so failure does not matter.
    unsafe { libc::madvise(start.add(skipped).cast(), len, libc::MADV_HUGEPAGE) };
}

#[cfg(not(all(target_os = "linux", not(miri))))]
fn advise_huge_pages(_: &mut Vec<u64>) {}

/// A buffer with arbitrary contents, borrowed from the thread so that kernels do not allocate.
pub(crate) struct Scratch(Vec<u64>);

thread_local!(static KEPT: Cell<Vec<u64>> = const { Cell::new(Vec::new()) });

/// Words in a cache line.
pub(crate) const LINE: usize = 8;

impl Scratch {
    #[inline]
    pub fn take() -> Scratch {
        Scratch(KEPT.try_with(Cell::take).unwrap_or_default())
    }

    /// Two slices of the given lengths, each starting a cache line.
    #[inline]
    pub fn slices<A: Pod, B: Pod>(&mut self, a: usize, b: usize) -> (&mut [A], &mut [B]) {
        let a_bytes = size::checked(a.checked_mul(size_of::<A>()));
        let b_bytes = size::checked(b.checked_mul(size_of::<B>()));
        let second = size::checked(a_bytes.checked_next_multiple_of(8 * LINE));
        let len = size::sum([second, b_bytes]).div_ceil(8) + LINE;
        if self.0.len() < len {
            self.0 = vec![0; len.next_power_of_two()];
        }
        let skipped = (self.0.as_ptr().addr() / 8).wrapping_neg() % LINE;
        let (front, back) = cast_slice_mut::<u64, u8>(&mut self.0[skipped..]).split_at_mut(second);
        (cast_slice_mut(&mut front[..a_bytes]), cast_slice_mut(&mut back[..b_bytes]))
    }
}

impl Drop for Scratch {
    #[inline]
    fn drop(&mut self) {
        // While the thread ends there is nowhere to keep the buffer, and it is freed.
        let _ = KEPT.try_with(|kept| kept.set(std::mem::take(&mut self.0)));
    }
}
