//! Eight words in the registers of aarch64.
//!
//! The families that name these types are available only if the whole build has NEON. That is the
//! reason for each `unsafe` here that gives no other.

use std::arch::aarch64::*;
use std::arch::asm;

use bytemuck::{Pod, Zeroable, cast};

use super::integers::{Integers, half_residues};
use super::{Line, Words, copy_words, out_of_line};

/// `N` registers.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Registers<const N: usize>([uint64x2_t; N]);

pub type Neon = Registers<4>;

// SAFETY: the type is only registers, and any bits are a value of those.
unsafe impl<const N: usize> Zeroable for Registers<N> {}
// SAFETY: as above.
unsafe impl<const N: usize> Pod for Registers<N> {}

impl<const N: usize> Registers<N> {
    /// Applies `op` to each pair of registers, in whatever lanes it takes.
    #[inline(always)]
    fn each<A: Pod, B: Pod, C: Pod>(mut self, other: Self, op: impl Fn(A, B) -> C) -> Self {
        for i in 0..N {
            self.0[i] = cast(op(cast(self.0[i]), cast(other.0[i])));
        }
        self
    }

    #[inline(always)]
    fn splat_8(byte: u8) -> Self {
        Self::splat(u64::from_le_bytes([byte; 8]))
    }

    /// Adds sums of four neighbouring products of unsigned bytes.
    #[inline]
    #[target_feature(enable = "dotprod")]
    pub fn add_dot_quads(mut self, a: Self, b: Self) -> Self {
        for i in 0..N {
            // SAFETY: the instruction touches only these registers. It has no stable intrinsic.
            unsafe {
                asm!("udot {:v}.4s, {:v}.16b, {:v}.16b",
                    inout(vreg) self.0[i], in(vreg) a.0[i], in(vreg) b.0[i],
                    options(pure, nomem, nostack, preserves_flags));
            }
        }
        self
    }
}

/// Defines methods of two vectors by one instruction each.
macro_rules! instructions {
    ($($name:ident = $op:ident),*) => {
        // SAFETY: see the module.
        lanewise!(|a, b, op| a.each(b, |a, b| unsafe { op(a, b) }); $($name = $op),*);
    };
}

impl<const N: usize> Words for Registers<N> {
    const LEN: usize = 2 * N;

    #[inline(always)]
    fn splat(word: u64) -> Self {
        Self([cast([word; 2]); N])
    }
    #[inline(always)]
    fn load(words: &[u64]) -> Self {
        if words.len() >= Self::LEN {
            // SAFETY: there are enough words, and any bits are a value.
            return unsafe { words.as_ptr().cast::<Self>().read_unaligned() };
        }
        let mut all = [Self::splat(0)];
        copy_words(&mut bytemuck::cast_slice_mut(&mut all)[..words.len()], words);
        all[0]
    }
    #[inline(always)]
    fn store(self, words: &mut [u64]) {
        if words.len() >= Self::LEN {
            // SAFETY: there are enough words.
            return unsafe { words.as_mut_ptr().cast::<Self>().write_unaligned(self) };
        }
        copy_words(words, bytemuck::cast_slice(&[self]));
    }
    instructions!(xor = veorq_u64, and = vandq_u64, or = vorrq_u64, has_bit = vtstq_u64);
}

impl<const N: usize> Line for Registers<N> {
    type Half = Registers<2>;

    #[inline(always)]
    fn apart<R>(body: impl FnOnce() -> R) -> R {
        out_of_line(body)
    }
    instructions!(add = vaddq_u64, sub = vsubq_u64, mul_low = vmulq_u16);
    #[inline(always)]
    fn mul_high(self, other: Self) -> Self {
        // SAFETY: see the module.
        self.each(other, |a, b| unsafe {
            let low = vmull_u16(vget_low_u16(a), vget_low_u16(b));
            vuzp2q_u16(cast(low), cast(vmull_high_u16(a, b)))
        })
    }
    #[inline(always)]
    fn shift_left(self, bits: u32) -> Self {
        // SAFETY: see the module.
        self.each(Self::splat(bits.into()), |a, b| unsafe { vshlq_u64(a, b) })
    }
    #[inline(always)]
    fn shift_right(self, bits: u32) -> Self {
        // The instruction shifts right by a negative count.
        self.shift_left(bits.wrapping_neg())
    }
    #[inline(always)]
    fn bits_at(self, j: u32) -> usize {
        let has = self.has_bit(Self::splat(1 << j));
        let weights = Self(std::array::from_fn(|i| cast([1_u64 << (2 * i), 2 << (2 * i)])));
        // SAFETY: see the module.
        let bits = has.and(weights).0.into_iter().reduce(|a, b| unsafe { vorrq_u64(a, b) });
        bits.map_or(0, |bits| cast::<_, [u64; 2]>(bits).into_iter().sum::<u64>() as usize)
    }
    #[inline(always)]
    fn residues<const P: u8>(self) -> Self {
        let [low, high]: [uint8x16_t; 2] = cast(const { half_residues(P) });
        // SAFETY: see the module.
        self.each(Self::splat_8(P), |x, p| unsafe {
            let (lower, upper) = (vandq_u8(x, vdupq_n_u8(15)), vshrq_n_u8::<4>(x));
            let sum = vaddq_u8(vqtbl1q_u8(low, lower), vqtbl1q_u8(high, upper));
            vminq_u8(sum, vsubq_u8(sum, p))
        })
    }
}

impl Integers for Neon {
    #[inline(always)]
    fn splat_32(lane: u32) -> Self {
        Self([cast([lane; 4]); 4])
    }
    instructions!(
        add_32 = vaddq_u32,
        sub_8 = vsubq_u8,
        narrow_32 = vuzp1q_u16,
        narrow_16 = vuzp1q_u8
    );
    #[inline(always)]
    fn interleave_8(self, other: Self) -> [Self; 2] {
        // SAFETY: see the module.
        unsafe {
            [self.each(other, |a, b| vzip1q_u8(a, b)), self.each(other, |a, b| vzip2q_u8(a, b))]
        }
    }
    #[inline(always)]
    fn interleave_16(self, other: Self) -> [Self; 2] {
        // SAFETY: see the module.
        unsafe {
            [self.each(other, |a, b| vzip1q_u16(a, b)), self.each(other, |a, b| vzip2q_u16(a, b))]
        }
    }
    #[inline(always)]
    fn residues_32(self, p: u32) -> Self {
        // The quotient x·⌊2³¹/p⌋/2³¹ is too small by at most 1.
        let inverse = ((1 << 31) / p) as i32;
        // SAFETY: see the module.
        self.each(Self::splat_32(p), |x: uint32x4_t, p| unsafe {
            let rest = vmlsq_u32(x, cast(vqdmulhq_n_s32(cast(x), inverse)), p);
            vminq_u32(rest, vsubq_u32(rest, p))
        })
    }
    #[inline(always)]
    fn sub_modulo(self, other: Self, p: Self) -> Self {
        // SAFETY: see the module.
        let borrow = self.each(other, |x, y| unsafe { vcltq_u8(x, y) });
        self.sub_8(other.sub_8(borrow.and(p)))
    }
}
