//! Eight words in the registers of x86-64.
//!
//! The methods rely on a check of the CPU: these types may be named only inside their `run`, or
//! inside a function with the same features.

use std::arch::asm;
use std::arch::x86_64::*;

use bytemuck::{Pod, Zeroable, cast_slice};

use super::integers::{Integers, half_residues};
use super::{Line, Words, copy_words};
use crate::kernels::avx512::add_ternary;

/// Implements [`Line`] for `$V`, whose method `each` applies a function to its registers.
macro_rules! line {
    ($V:ty $(where $N:ident)?: $add:ident $sub:ident $low:ident $high:ident $left:ident $right:ident
        $spread:ident $shuffle:ident $min:ident $sub_bytes:ident; $($more:tt)*) => {
        // SAFETY: the type is only registers, and any bits are a value of those.
        unsafe impl$(<const $N: usize>)? Zeroable for $V {}
        // SAFETY: as above.
        unsafe impl$(<const $N: usize>)? Pod for $V {}

        impl$(<const $N: usize>)? Line for $V {
            #[inline(always)]
            fn apart<R>(body: impl FnOnce() -> R) -> R {
                // The outer function lacks the features, so the inner cannot be inlined into it.
                // SAFETY: the CPU has the features; see the module.
                super::out_of_line(|| unsafe { Self::run(body) })
            }
            // SAFETY: the CPU has the features.
            lanewise!(|a, b, op| a.each(b, #[inline(always)] |a, b| unsafe { op(a, b) });
                add = $add, sub = $sub, mul_low = $low, mul_high = $high);
            #[inline(always)]
            fn shift_left(self, bits: u32) -> Self {
                // SAFETY: as above.
                self.each(Self::splat(bits.into()), #[inline(always)] |a, b| unsafe { $left(a, b) })
            }
            #[inline(always)]
            fn shift_right(self, bits: u32) -> Self {
                // SAFETY: as above.
                self.each(Self::splat(bits.into()), #[inline(always)] |a, b| unsafe { $right(a, b) })
            }
            #[inline(always)]
            fn residues<const P: u8>(self) -> Self {
                let bytes = |byte| Self::splat(u64::from_le_bytes([byte; 8]));
                let [low, high]: [__m128i; 2] = bytemuck::cast(const { half_residues(P) });
                let (mask, upper) = (bytes(15), self.shift_right(4));
                // SAFETY: as above.
                unsafe {
                    let sum = self.and(mask).each(upper.and(mask), #[inline(always)] |x, y| {
                        $add($shuffle($spread(low), x), $shuffle($spread(high), y))
                    });
                    sum.each(bytes(P), #[inline(always)] |x, p| $min(x, $sub_bytes(x, p)))
                }
            }
            /// One instruction, where the compiler would copy and shift.
            #[inline(always)]
            fn rotate(word: u64, bits: u32) -> u64 {
                let mut opaque = word.rotate_right(bits);
                // SAFETY: there is no instruction.
                unsafe {
                    asm!("/* {} */", inout(reg) opaque, options(pure, nomem, nostack, preserves_flags));
                }
                opaque
            }
            $($more)*
        }
    };
}

line! { Ymm<N> where N: _mm256_add_epi64 _mm256_sub_epi64 _mm256_mullo_epi16 _mm256_mulhi_epu16
    _mm256_sllv_epi64 _mm256_srlv_epi64
    _mm256_broadcastsi128_si256 _mm256_shuffle_epi8 _mm256_min_epu8 _mm256_sub_epi8;
    type Half = Ymm<1>;

    #[inline(always)]
    fn bits_at(self, j: u32) -> usize {
        let (tops, mut bits) = (self.shift_left(63 - j), 0);
        for i in 0..N {
            // SAFETY: the CPU has AVX2.
            bits |= (unsafe { _mm256_movemask_pd(_mm256_castsi256_pd(tops.0[i])) } as usize) << (4 * i);
        }
        bits
    }
}

line! { Avx512: _mm512_add_epi64 _mm512_sub_epi64 _mm512_mullo_epi16 _mm512_mulhi_epu16
    _mm512_sllv_epi64 _mm512_srlv_epi64
    _mm512_broadcast_i32x4 _mm512_shuffle_epi8 _mm512_min_epu8 _mm512_sub_epi8;
    type Half = Ymm<1>;
    const HAS_HALVES: bool = false;

    #[inline(always)]
    fn bits_at(self, j: u32) -> usize {
        // SAFETY: the CPU has AVX-512.
        unsafe { _mm512_test_epi64_mask(self.0, Self::splat(1 << j).0) }.into()
    }
    #[inline(always)]
    fn add_signed([n, sign]: [Self; 2], [plus, minus]: [Self; 2]) -> [Self; 2] {
        // SAFETY: the CPU has AVX-512.
        unsafe {
            let even = _mm512_ternarylogic_epi64::<0x69>(plus.0, n.0, sign.0);
            let new_sign = _mm512_ternarylogic_epi64::<0x6c>(n.0, minus.0, even);
            [Self(_mm512_ternarylogic_epi64::<0xe9>(sign.0, even, new_sign)), Self(new_sign)]
        }
    }
}

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Avx512(__m512i);

impl Avx512 {
    #[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl")]
    #[target_feature(enable = "bmi1,bmi2,popcnt")]
    pub fn run<R>(body: impl FnOnce() -> R) -> R {
        body()
    }

    #[inline(always)]
    fn each(self, other: Self, op: impl Fn(__m512i, __m512i) -> __m512i) -> Self {
        Self(op(self.0, other.0))
    }
}

#[inline(always)]
fn first_lanes(len: usize) -> __mmask8 {
    !(!0_u32 << len.min(8)) as u8
}

impl Words for Avx512 {
    const LEN: usize = 8;

    #[inline(always)]
    fn splat(word: u64) -> Self {
        // SAFETY: the CPU has AVX-512; see the module.
        Self(unsafe { _mm512_set1_epi64(word as i64) })
    }
    #[inline(always)]
    fn load(words: &[u64]) -> Self {
        // SAFETY: the CPU has AVX-512, and the mask keeps to the slice.
        Self(unsafe { _mm512_maskz_loadu_epi64(first_lanes(words.len()), words.as_ptr().cast()) })
    }
    #[inline(always)]
    fn store(self, words: &mut [u64]) {
        let lanes = first_lanes(words.len());
        // SAFETY: the CPU has AVX-512, and the mask keeps to the slice.
        unsafe { _mm512_mask_storeu_epi64(words.as_mut_ptr().cast(), lanes, self.0) }
    }
    lanewise!(|a, b, op| {
            // SAFETY: the CPU has AVX-512.
            Self(unsafe { op(a.0, b.0) })
        };
        xor = _mm512_xor_si512, and = _mm512_and_si512, or = _mm512_or_si512);
    #[inline(always)]
    fn has_bit(self, bit: Self) -> Self {
        // SAFETY: the CPU has AVX-512.
        Self(unsafe { _mm512_movm_epi64(_mm512_test_epi64_mask(self.0, bit.0)) })
    }
    #[inline(always)]
    fn add_ternary([an, a_sign]: [Self; 2], [bn, b_sign]: [Self; 2]) -> [Self; 2] {
        // SAFETY: the CPU has AVX-512.
        let [n, sign] = unsafe { add_ternary([an.0, a_sign.0], [bn.0, b_sign.0]) };
        [Self(n), Self(sign)]
    }
}

/// `N` registers of AVX2.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Ymm<const N: usize>([__m256i; N]);

pub type Avx2 = Ymm<2>;

impl<const N: usize> Ymm<N> {
    #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
    pub fn run<R>(body: impl FnOnce() -> R) -> R {
        body()
    }

    #[inline(always)]
    fn each(mut self, other: Self, op: impl Fn(__m256i, __m256i) -> __m256i) -> Self {
        for i in 0..N {
            self.0[i] = op(self.0[i], other.0[i]);
        }
        self
    }
}

impl<const N: usize> Words for Ymm<N> {
    const LEN: usize = 4 * N;

    #[inline(always)]
    fn splat(word: u64) -> Self {
        // SAFETY: the CPU has AVX2; see the module.
        Self([unsafe { _mm256_set1_epi64x(word as i64) }; N])
    }
    #[inline(always)]
    fn load(words: &[u64]) -> Self {
        if words.len() >= Self::LEN {
            // SAFETY: there are enough words, and any bits are a value.
            return unsafe { words.as_ptr().cast::<Self>().read_unaligned() };
        }
        let (mut all, at) = (Self::splat(words.len() as u64), words.as_ptr().cast::<i64>());
        for i in 0..N {
            let first = 4 * i as i64;
            // SAFETY: the CPU has AVX2, and the mask keeps to the slice.
            all.0[i] = unsafe {
                let places = _mm256_setr_epi64x(first, first + 1, first + 2, first + 3);
                _mm256_maskload_epi64(at.wrapping_add(4 * i), _mm256_cmpgt_epi64(all.0[i], places))
            };
        }
        all
    }
    #[inline(always)]
    fn store(self, words: &mut [u64]) {
        if words.len() >= Self::LEN {
            // SAFETY: there are enough words.
            return unsafe { words.as_mut_ptr().cast::<Self>().write_unaligned(self) };
        }
        // Masked stores are very slow on AMD processors.
        copy_words(words, cast_slice(&[self]));
    }
    lanewise!(|a, b, op| {
            // SAFETY: the CPU has AVX2.
            a.each(b, #[inline(always)] |a, b| unsafe { op(a, b) })
        };
        xor = _mm256_xor_si256, and = _mm256_and_si256, or = _mm256_or_si256);
    #[inline(always)]
    fn has_bit(self, bit: Self) -> Self {
        // SAFETY: the CPU has AVX2.
        self.and(bit).each(
            bit,
            #[inline(always)]
            |a, b| unsafe { _mm256_cmpeq_epi64(a, b) },
        )
    }
}

/// Products of neighbouring lanes, added in lanes of twice the width.
pub trait Pairs: Integers {
    fn add_16(self, other: Self) -> Self;
    /// Unsigned bytes by signed ones, saturated.
    fn dot_8(self, other: Self) -> Self;
    /// Signed 16-bit lanes.
    fn dot_16(self, other: Self) -> Self;
}

/// Implements [`Pairs`] and [`Integers`] for `$V` by the instructions of its width.
macro_rules! integers {
    ($V:ty: $($sum:ident = $sum_op:ident),*; $($name:ident = $op:ident),*;
        $($pair:ident = $low:ident $high:ident),*;
        $splat:ident $splat_float:ident $to_float:ident $to_int:ident $mul_float:ident $mul:ident
        $sub:ident $min:ident; $($more:tt)*) => {
        impl Pairs for $V {
            // SAFETY: the CPU has the features.
            lanewise!(|a, b, op| a.each(b, #[inline(always)] |a, b| unsafe { op(a, b) });
                $($sum = $sum_op),*);
        }

        impl Integers for $V {
            // SAFETY: the CPU has the features.
            lanewise!(|a, b, op| a.each(b, #[inline(always)] |a, b| unsafe { op(a, b) });
                $($name = $op),*);
            $(#[inline(always)]
            fn $pair(self, other: Self) -> [Self; 2] {
                // SAFETY: as above.
                unsafe {
                    let low = self.each(other, #[inline(always)] |a, b| $low(a, b));
                    [low, self.each(other, #[inline(always)] |a, b| $high(a, b))]
                }
            })*
            #[inline(always)]
            fn splat_32(lane: u32) -> Self {
                // SAFETY: as above.
                Self::splat(0).each(Self::splat(0), #[inline(always)] |_, _| unsafe {
                    $splat(lane as i32)
                })
            }
            #[inline(always)]
            fn residues_32(self, p: u32) -> Self {
                // As a float a lane is off by at most 2, far less than p/2 where it is off at all.
                let modulus = Self::splat_32(p);
                // SAFETY: as above.
                unsafe {
                    let inverse = $splat_float(1.0 / p as f32);
                    let rest = self.each(modulus, #[inline(always)] |x, p| {
                        $sub(x, $mul($to_int($mul_float($to_float(x), inverse)), p))
                    });
                    rest.each(rest.add_32(modulus), #[inline(always)] |x, y| $min(x, y))
                }
            }
            $($more)*
        }
    };
}

integers! { Avx2: add_16 = _mm256_add_epi16, dot_8 = _mm256_maddubs_epi16,
    dot_16 = _mm256_madd_epi16; add_32 = _mm256_add_epi32, sub_8 = _mm256_sub_epi8,
    narrow_32 = _mm256_packus_epi32, narrow_16 = _mm256_packus_epi16;
    interleave_8 = _mm256_unpacklo_epi8 _mm256_unpackhi_epi8,
    interleave_16 = _mm256_unpacklo_epi16 _mm256_unpackhi_epi16;
    _mm256_set1_epi32 _mm256_set1_ps _mm256_cvtepi32_ps _mm256_cvtps_epi32 _mm256_mul_ps
    _mm256_mullo_epi32 _mm256_sub_epi32 _mm256_min_epu32;
    #[inline(always)]
    fn sub_modulo(self, other: Self, p: Self) -> Self {
        // SAFETY: the CPU has AVX2.
        let no_borrow = self.each(other, #[inline(always)] |x, y| unsafe {
            _mm256_cmpeq_epi8(_mm256_min_epu8(x, y), y)
        });
        self.sub_8(other.sub_8(no_borrow.and(p).xor(p)))
    }
}

integers! { Avx512: add_16 = _mm512_add_epi16, dot_8 = _mm512_maddubs_epi16,
    dot_16 = _mm512_madd_epi16; add_32 = _mm512_add_epi32, sub_8 = _mm512_sub_epi8,
    narrow_32 = _mm512_packus_epi32, narrow_16 = _mm512_packus_epi16;
    interleave_8 = _mm512_unpacklo_epi8 _mm512_unpackhi_epi8,
    interleave_16 = _mm512_unpacklo_epi16 _mm512_unpackhi_epi16;
    _mm512_set1_epi32 _mm512_set1_ps _mm512_cvtepi32_ps _mm512_cvtps_epi32 _mm512_mul_ps
    _mm512_mullo_epi32 _mm512_sub_epi32 _mm512_min_epu32;
    #[inline(always)]
    fn sub_modulo(self, other: Self, p: Self) -> Self {
        // SAFETY: the CPU has AVX-512.
        Self(unsafe {
            let (borrow, rest) = (_mm512_cmplt_epu8_mask(self.0, other.0), self.sub_8(other).0);
            _mm512_mask_add_epi8(rest, borrow, rest, p.0)
        })
    }
}

impl Avx512 {
    /// Adds sums of four neighbouring products of unsigned bytes by signed ones.
    #[inline]
    #[target_feature(enable = "avx512f,avx512vnni")]
    pub fn add_dot_quads(self, unsigned: Self, signed: Self) -> Self {
        Self(_mm512_dpbusd_epi32(self.0, unsigned.0, signed.0))
    }

    /// Adds [`Pairs::dot_16`].
    #[inline]
    #[target_feature(enable = "avx512f,avx512vnni")]
    pub fn add_dot_pairs(self, a: Self, b: Self) -> Self {
        Self(_mm512_dpwssd_epi32(self.0, a.0, b.0))
    }
}
