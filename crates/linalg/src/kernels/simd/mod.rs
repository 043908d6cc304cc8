//! Eight words at a time, so that one kernel body serves every instruction set.

use std::array::from_fn;

use bytemuck::{Pod, cast_slice, cast_slice_mut};

/// Eight words in scratch space.
pub(super) type Cell = [u64; 8];

/// One word or several, under bitwise operations.
pub trait Words: Pod {
    const LEN: usize;

    fn splat(word: u64) -> Self;
    /// The first `LEN` of `words`, or all of them followed by zeros.
    fn load(words: &[u64]) -> Self;
    /// Overwrites the first `LEN` of `words`, or all of them.
    fn store(self, words: &mut [u64]);
    fn xor(self, other: Self) -> Self;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    /// All ones in the words that have the single bit of `bit`, and zero in the others.
    fn has_bit(self, bit: Self) -> Self;

    /// [`stmod_gf::row::add_ternary`] on every word.
    #[inline(always)]
    fn add_ternary([an, a_sign]: [Self; 2], [bn, b_sign]: [Self; 2]) -> [Self; 2] {
        let equal = a_sign.xor(b_sign).xor(an);
        [an.xor(bn).or(an.and(equal)), a_sign.xor(bn.and(equal))]
    }
}

/// Eight words or four, with what the tables of [`super::tables`] need beside.
pub trait Line: Words {
    /// Four words.
    type Half: Line;
    /// Whether those take less time than eight.
    const HAS_HALVES: bool = true;

    /// Runs `body` in a function of its own, where its loop has all the registers.
    fn apart<R>(body: impl FnOnce() -> R) -> R;
    /// Sums and differences of whole words, which wrap.
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn shift_left(self, bits: u32) -> Self;
    fn shift_right(self, bits: u32) -> Self;
    /// The lower and the upper halves of the products of unsigned 16-bit lanes.
    fn mul_low(self, other: Self) -> Self;
    fn mul_high(self, other: Self) -> Self;
    /// Bit `j` of each word, the first word's lowest.
    fn bits_at(self, j: u32) -> usize;
    /// Each byte modulo `P` < 16.
    fn residues<const P: u8>(self) -> Self;

    /// `word` rotated right, on the way to an address.
    #[inline(always)]
    fn rotate(word: u64, bits: u32) -> u64 {
        word.rotate_right(bits)
    }

    /// [`Words::add_ternary`] for a second term that is given as \[is 1, is 2\].
    #[inline(always)]
    fn add_signed([n, sign]: [Self; 2], [plus, minus]: [Self; 2]) -> [Self; 2] {
        let flipped = n.and(sign.xor(plus));
        [flipped.or(n.xor(plus).xor(minus)), minus.xor(flipped)]
    }
}

/// Asks for the cache line of `words[at]`, which need not exist.
#[inline(always)]
pub(super) fn prefetch(words: &[u64], at: usize) {
    prefetch_at(words.as_ptr().wrapping_add(at));
}

#[inline(always)]
pub(super) fn prefetch_at(_line: *const u64) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch may name any address, and needs only SSE.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(_line.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: a prefetch may name any address.
    unsafe {
        std::arch::asm!("prfm pldl2keep, [{}]", in(reg) _line, options(readonly, nostack, preserves_flags));
    }
}

/// Elements of GF(2) in `P` = 1 plane, or of GF(3) in `P` = 2 with arbitrary signs on zeros.
#[derive(Clone, Copy)]
pub(super) struct Digits<W, const P: usize>(pub [W; P]);

impl<W: Words, const P: usize> Digits<W, P> {
    #[inline(always)]
    pub fn of(first: W, last: W) -> Self {
        let mut planes = [last; P];
        planes[0] = first;
        Digits(planes)
    }

    /// 1 in the lanes of `mask`, and 0 in the others.
    #[inline(always)]
    pub fn ones(mask: W) -> Self {
        Self::of(mask, W::splat(0))
    }

    /// The element `digit` in every lane.
    #[inline(always)]
    pub fn constant(digit: u16) -> Self {
        let all = |is_set: bool| u64::from(is_set).wrapping_neg();
        Self::of(W::splat(all(digit != 0)), W::splat(all(digit == 2)))
    }

    #[inline(always)]
    pub fn splat(words: Digits<u64, P>) -> Self {
        Self::of(W::splat(words.0[0]), W::splat(words.0[P - 1]))
    }

    /// Up to `len` words from `start`, and the same of the next plane, `plane_stride` further on.
    #[inline(always)]
    pub fn load(words: &[u64], start: usize, plane_stride: usize, len: usize) -> Self {
        let last = start + (P - 1) * plane_stride;
        Self::of(W::load(&words[start..start + len]), W::load(&words[last..last + len]))
    }

    /// The inverse of [`load`](Self::load). It clears the signs of zeros.
    #[inline(always)]
    pub fn store(self, words: &mut [u64], start: usize, plane_stride: usize, len: usize) {
        self.0[0].store(&mut words[start..start + len]);
        if P == 2 {
            self.0[P - 1].and(self.0[0]).store(&mut words[start + plane_stride..][..len]);
        }
    }

    #[inline(always)]
    pub fn read(planes: &[[u64; 8]; P]) -> Self {
        Self::of(W::load(&planes[0]), W::load(&planes[P - 1]))
    }

    #[inline(always)]
    pub fn write(self, planes: &mut [[u64; 8]; P]) {
        for (value, plane) in self.0.into_iter().zip(planes) {
            value.store(plane);
        }
    }

    #[inline(always)]
    pub fn add(self, other: Self) -> Self {
        if P == 1 {
            return Digits([self.0[0].xor(other.0[0]); P]);
        }
        let [n, sign] = W::add_ternary([self.0[0], self.0[P - 1]], [other.0[0], other.0[P - 1]]);
        Self::of(n, sign)
    }

    #[inline(always)]
    pub fn mul(self, other: Self) -> Self {
        Self::of(self.0[0].and(other.0[0]), self.0[P - 1].xor(other.0[P - 1]))
    }

    /// The negative in the lanes where `mask` is set.
    #[inline(always)]
    pub fn negated_where(self, mask: W) -> Self {
        Self::of(self.0[0], self.0[P - 1].xor(mask))
    }

    /// In each word, its entry at `bit` in all lanes.
    #[inline(always)]
    pub fn entry_at(self, bit: W) -> Self {
        Self::of(self.0[0].has_bit(bit), self.0[P - 1].has_bit(bit))
    }
}

impl<const P: usize> Digits<u64, P> {
    /// The element in lane `j`.
    #[inline(always)]
    pub fn value_at(self, j: u32) -> u16 {
        let is_two = if P == 2 { self.0[0] & self.0[P - 1] } else { 0 };
        ((self.0[0] >> j & 1) + (is_two >> j & 1)) as u16
    }
}

impl Words for u64 {
    const LEN: usize = 1;

    #[inline(always)]
    fn splat(word: u64) -> u64 {
        word
    }
    #[inline(always)]
    fn load(words: &[u64]) -> u64 {
        words[0]
    }
    #[inline(always)]
    fn store(self, words: &mut [u64]) {
        words[0] = self;
    }
    #[inline(always)]
    fn xor(self, other: u64) -> u64 {
        self ^ other
    }
    #[inline(always)]
    fn and(self, other: u64) -> u64 {
        self & other
    }
    #[inline(always)]
    fn or(self, other: u64) -> u64 {
        self | other
    }
    #[inline(always)]
    fn has_bit(self, bit: u64) -> u64 {
        // Without a comparison of 64-bit lanes, which SSE2 lacks.
        ((self & bit).wrapping_neg() as i64 >> 63) as u64
    }
}

/// Defines methods of two vectors by one expression.
macro_rules! lanewise {
    (|$a:ident, $b:ident, $op:ident| $body:expr; $($name:ident = $function:expr),*) => {$(
        #[inline(always)]
        fn $name(self, $b: Self) -> Self {
            let ($a, $op) = (self, $function);
            $body
        }
    )*};
}

/// Plain words, which the compiler puts in vector registers where it can.
pub(super) type Portable = [u64; 8];

impl<const N: usize> Words for [u64; N] {
    const LEN: usize = N;

    #[inline(always)]
    fn splat(word: u64) -> Self {
        [word; N]
    }
    #[inline(always)]
    fn load(words: &[u64]) -> Self {
        match words.first_chunk() {
            Some(&all) => all,
            None => from_fn(|i| words.get(i).copied().unwrap_or(0)),
        }
    }
    #[inline(always)]
    fn store(self, words: &mut [u64]) {
        match words.first_chunk_mut() {
            Some(all) => *all = self,
            None => copy_words(words, &self),
        }
    }
    lanewise!(|a, b, op| from_fn(|i| op(a[i], b[i]));
        xor = u64::xor, and = u64::and, or = u64::or, has_bit = u64::has_bit);
}

/// Fills `dst` from the start of `src`, without a call to `memcpy` for up to 16 words.
#[inline(always)]
pub(crate) fn copy_words(dst: &mut [u64], src: &[u64]) {
    #[inline(always)]
    fn both_ends<const N: usize>(dst: &mut [u64], src: &[u64]) {
        let last = dst.len() - N;
        dst[..N].copy_from_slice(&src[..N]);
        dst[last..][..N].copy_from_slice(&src[last..][..N]);
    }
    match dst.len() {
        0 => {}
        1 => dst[0] = src[0],
        2 | 3 => both_ends::<2>(dst, src),
        4..8 => both_ends::<4>(dst, src),
        8..=16 => both_ends::<8>(dst, src),
        len => dst.copy_from_slice(&src[..len]),
    }
}

/// Applies `op` to two arrays, two words at a time, which it takes as a `T`.
#[inline(always)]
fn by_pieces<T: Pod, const N: usize>(
    mut a: [u64; N],
    b: [u64; N],
    op: impl Fn(T, T) -> T,
) -> [u64; N] {
    let pieces = |words: &[u64]| bytemuck::pod_read_unaligned(cast_slice(words));
    for (x, y) in a.chunks_exact_mut(2).zip(b.chunks_exact(2)) {
        let result = op(pieces(x), pieces(y));
        cast_slice_mut(x).copy_from_slice(bytemuck::bytes_of(&result));
    }
    a
}

impl<const N: usize> Line for [u64; N] {
    type Half = [u64; 4];

    #[inline(always)]
    fn apart<R>(body: impl FnOnce() -> R) -> R {
        out_of_line(body)
    }
    lanewise!(|a, b, op| from_fn(|i| op(a[i], b[i]));
        add = u64::wrapping_add, sub = u64::wrapping_sub);
    #[cfg(not(target_arch = "x86_64"))]
    lanewise!(|a, b, op| by_pieces(a, b, |x: [u16; 8], y| from_fn(|i| op(x[i], y[i])));
        mul_low = u16::wrapping_mul, mul_high = |x, y| ((u32::from(x) * u32::from(y)) >> 16) as u16);
    // The compiler does not find these instructions by itself.
    #[cfg(target_arch = "x86_64")]
    lanewise!(|a, b, op| {
            // SAFETY: every x86-64 has SSE2.
            by_pieces(a, b, |x, y| unsafe { op(x, y) })
        };
        mul_low = std::arch::x86_64::_mm_mullo_epi16, mul_high = std::arch::x86_64::_mm_mulhi_epu16);
    #[inline(always)]
    fn shift_left(self, bits: u32) -> Self {
        from_fn(|i| self[i] << bits)
    }
    #[inline(always)]
    fn shift_right(self, bits: u32) -> Self {
        from_fn(|i| self[i] >> bits)
    }
    #[inline(always)]
    fn bits_at(self, j: u32) -> usize {
        self.iter().rev().fold(0, |bits, word| 2 * bits + (word >> j & 1) as usize)
    }
    #[inline(always)]
    fn residues<const P: u8>(mut self) -> Self {
        bytemuck::bytes_of_mut(&mut self).iter_mut().for_each(|byte| *byte %= P);
        self
    }
}

/// Evaluates `$body` for the active instruction set, with `$V` its type of eight [`Words`].
/// What `$body` calls must be `#[inline(always)]`.
macro_rules! with_simd {
    ($V:ident => $body:expr) => {
        match $crate::Isa::active() {
            #[cfg(target_arch = "x86_64")]
            $crate::Isa::Avx512 | $crate::Isa::Avx512Vnni | $crate::Isa::Avx512Bw => {
                type $V = $crate::kernels::simd::x86::Avx512;
                let body = $crate::kernels::simd::once(
                    #[inline(always)]
                    || $body,
                );
                // SAFETY: the active instruction set is available.
                unsafe { $V::run(body) }
            }
            #[cfg(target_arch = "x86_64")]
            $crate::Isa::Avx2 => {
                type $V = $crate::kernels::simd::x86::Avx2;
                let body = $crate::kernels::simd::once(
                    #[inline(always)]
                    || $body,
                );
                // SAFETY: the active instruction set is available.
                unsafe { $V::run(body) }
            }
            #[cfg(target_arch = "aarch64")]
            $crate::Isa::Neon | $crate::Isa::NeonDot => {
                type $V = $crate::kernels::simd::arm::Neon;
                $crate::kernels::simd::out_of_line(|| $body)
            }
            _ => {
                type $V = $crate::kernels::simd::Portable;
                $crate::kernels::simd::out_of_line(|| $body)
            }
        }
    };
}
pub(super) use with_simd;

/// Lets a closure with an attribute stand outside the `unsafe` block that runs it.
#[inline(always)]
#[cfg(target_arch = "x86_64")]
pub(super) fn once<R, F: FnOnce() -> R>(body: F) -> F {
    body
}

/// Keeps the portable kernel's stack frame out of the function that dispatches.
#[inline(never)]
pub(super) fn out_of_line<R>(body: impl FnOnce() -> R) -> R {
    body()
}

#[cfg(target_arch = "aarch64")]
pub(super) mod arm;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub(super) mod integers;
#[cfg(target_arch = "x86_64")]
pub(super) mod x86;
