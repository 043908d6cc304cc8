//! Linear combinations of layers over the prime field, such as the digits of a matrix.
//!
//! All sums are taken for a few vectors before the next are read, so each layer crosses the caches
//! once, however many sums it is in.

use smallvec::SmallVec;
use stmod_gf::Packing;

use super::simd::{Digits, Line, Words, with_simd};
use crate::Elem;
use crate::grid::{Block, BlockMut};

/// A linear map from layers to layers. A layer is a grid that is moved on by a number of words,
/// which is its *offset*.
#[derive(Default)]
pub(crate) struct Mix {
    /// The offset of a source, and its coefficient.
    terms: SmallVec<[(usize, Elem); 16]>,
    /// The offset of a target, and the end of its terms.
    sums: SmallVec<[(usize, usize); 8]>,
}

impl Mix {
    /// Gives the layer at `target` the sum of the sources times their coefficients.
    #[inline]
    pub fn push(&mut self, target: usize, terms: impl Iterator<Item = (usize, Elem)>) {
        let start = self.terms.len();
        self.terms.extend(terms);
        // Zeros are dropped without a branch, which could not be predicted.
        let (terms, mut len) = (&mut self.terms[start..], 0);
        for i in 0..terms.len() {
            terms[len] = terms[i];
            len += usize::from(terms[i].1 != 0);
        }
        self.terms.truncate(start + len);
        if len > 0 {
            self.sums.push((target, start + len));
        }
    }

    /// Adds the sums of the layers of `src` to those of `dst`, for a prime below 256.
    pub fn add_to(&self, dst: BlockMut<'_>, src: Block<'_>) {
        self.apply(dst, src, true);
    }

    /// The same, but overwrites the layers that have terms.
    pub fn write_to(&self, dst: BlockMut<'_>, src: Block<'_>) {
        self.apply(dst, src, false);
    }

    /// Whether no sum can pass 255, even with the old value of its target.
    fn fits_bytes(&self, p: u32) -> bool {
        let mut start = 0;
        self.sums.iter().all(|&(_, end)| {
            let terms = &self.terms[std::mem::replace(&mut start, end)..end];
            terms.iter().fold(1, |sum, term| sum + u32::from(term.1)) * (p - 1) <= 255
        })
    }

    fn apply(&self, dst: BlockMut<'_>, src: Block<'_>, adds: bool) {
        if dst.is_empty() || self.sums.is_empty() {
            return;
        }
        assert!((dst.field, dst.rows, dst.width) == (src.field, src.rows, src.width));
        let last_source = self.terms.iter().fold(0, |last, term| term.0.max(last));
        let last_target = self.sums.iter().fold(0, |last, sum| sum.0.max(last));
        Block { words: &src.words[last_source..], ..src }.assert_in_bounds();
        Block { words: &dst.words[last_target..], ..dst.block() }.assert_in_bounds();
        let (packing, p) = (dst.field.packing(), dst.field.characteristic());
        let mut pass = Pass { mix: self, dst, src, adds, p };
        match packing {
            Packing::Binary => with_simd!(V => pass.sliced::<V, 1, 4, 8>()),
            Packing::Ternary => with_simd!(V => pass.sliced::<V, 2, 2, 4>()),
            Packing::Byte if self.fits_bytes(p) => {
                with_simd!(V => pass.bytes::<V, Bytes<V>, Bytes<<V as Line>::Half>>())
            }
            Packing::Byte => {
                with_simd!(V => pass.bytes::<V, Shorts<V>, Shorts<<V as Line>::Half>>())
            }
            Packing::Short => unreachable!("no field of this characteristic has several digits"),
        }
    }
}

#[derive(Clone, Copy)]
struct Modulus {
    p: u32,
    /// ⌊2¹⁶/p⌋.
    reciprocal: u32,
}

/// A sum of vectors over the prime field.
trait Sum: Copy {
    type Vector: Words;
    const PLANES: usize;

    fn zero() -> Self;
    /// Adds x times the vector with this first and last plane.
    fn add(self, x: Elem, planes: [Self::Vector; 2]) -> Self;
    /// So many terms may be added to a reduced sum.
    #[inline(always)]
    fn run(_p: u32) -> usize {
        usize::MAX
    }
    #[inline(always)]
    fn reduced(self, _: Modulus) -> Self {
        self
    }
    /// A plane of a reduced sum.
    fn plane(self, t: usize) -> Self::Vector;
}

impl<W: Words, const P: usize> Sum for Digits<W, P> {
    type Vector = W;
    const PLANES: usize = P;

    #[inline(always)]
    fn zero() -> Self {
        Digits::constant(0)
    }
    #[inline(always)]
    fn add(self, x: Elem, [first, last]: [W; 2]) -> Self {
        let sign = W::splat(u64::from(x >> 1).wrapping_neg());
        self.add(Digits::of(first, last).negated_where(sign))
    }
    #[inline(always)]
    fn plane(self, t: usize) -> W {
        // The first plane masks the signs, and itself.
        self.0[t].and(self.0[0])
    }
}

/// Sums that stay below 256.
#[derive(Clone, Copy)]
struct Bytes<V>(V);

impl<V: Line> Sum for Bytes<V> {
    type Vector = V;
    const PLANES: usize = 1;

    #[inline(always)]
    fn zero() -> Self {
        Bytes(V::splat(0))
    }
    #[inline(always)]
    fn add(self, x: Elem, [bytes, _]: [V; 2]) -> Self {
        Bytes(self.0.add(bytes.mul_low(shorts(x.into()))))
    }
    #[inline(always)]
    fn reduced(self, modulus: Modulus) -> Self {
        // The error of this reciprocal is too small to change the quotient of a byte.
        let reciprocal = shorts(modulus.reciprocal + 1);
        let even = self.0.and(shorts(255)).mul_high(reciprocal);
        let odd = self.0.and(shorts(255 << 8)).mul_high(reciprocal).and(shorts(255 << 8));
        Bytes(self.0.sub(even.or(odd).mul_low(shorts(modulus.p))))
    }
    #[inline(always)]
    fn plane(self, _: usize) -> V {
        self.0
    }
}

/// Sums of the even bytes and of the odd ones, in 16 bits each.
#[derive(Clone, Copy)]
struct Shorts<V>([V; 2]);

#[inline(always)]
fn shorts<V: Line>(x: u32) -> V {
    V::splat(u64::from(x) * 0x0001_0001_0001_0001)
}

/// Each 16-bit lane modulo p < 256.
#[inline(always)]
fn residues<V: Line>(x: V, Modulus { p, reciprocal }: Modulus) -> V {
    let rest = x.sub(x.mul_high(shorts(reciprocal)).mul_low(shorts(p)));
    let is_large = rest.add(shorts(256 - p)).shift_right(8).and(shorts(1));
    rest.sub(is_large.mul_low(shorts(p)))
}

impl<V: Line> Sum for Shorts<V> {
    type Vector = V;
    const PLANES: usize = 1;

    #[inline(always)]
    fn zero() -> Self {
        Shorts([V::splat(0); 2])
    }
    #[inline(always)]
    fn add(self, x: Elem, [bytes, _]: [V; 2]) -> Self {
        let (x, even, odd) =
            (shorts(x.into()), bytes.and(shorts(255)), bytes.mul_high(shorts(256)));
        Shorts([self.0[0].add(even.mul_low(x)), self.0[1].add(odd.mul_low(x))])
    }
    #[inline(always)]
    fn run(p: u32) -> usize {
        (((1 << 16) - p) / (p - 1).pow(2)) as usize
    }
    #[inline(always)]
    fn reduced(self, p: Modulus) -> Self {
        Shorts([residues(self.0[0], p), residues(self.0[1], p)])
    }
    #[inline(always)]
    fn plane(self, _: usize) -> V {
        self.0[0].or(self.0[1].shift_left(8))
    }
}

/// Two grids of one shape, whose storage holds every layer that the mix names.
struct Pass<'a> {
    mix: &'a Mix,
    dst: BlockMut<'a>,
    src: Block<'a>,
    adds: bool,
    p: u32,
}

impl Pass<'_> {
    /// Takes `N` whole vectors at a time, or `M` smaller ones.
    #[inline(always)]
    fn sliced<V: Line, const P: usize, const N: usize, const M: usize>(&mut self) {
        match self.src.width % V::LEN {
            0 => {}
            1 | 2 => self.ragged::<V, Digits<u64, P>, 4>(),
            _ if V::HAS_HALVES => self.ragged::<V, Digits<V::Half, P>, M>(),
            _ => self.ragged::<V, Digits<V, P>, N>(),
        }
        self.columns::<Digits<V, P>, N>(0, self.src.width / V::LEN, V::LEN);
    }

    #[inline(always)]
    fn bytes<V: Line, Whole: Sum, Half: Sum>(&mut self) {
        if V::HAS_HALVES {
            self.ragged::<V, Half, 2>()
        } else {
            self.ragged::<V, Whole, 2>()
        }
        self.columns::<Whole, 2>(0, self.src.width / V::LEN, V::LEN);
    }

    /// Does the words after the last whole vector `V`.
    #[inline(always)]
    fn ragged<V: Line, S: Sum, const N: usize>(&mut self) {
        let width = self.src.width;
        let mut w = width - width % V::LEN;
        while w < width {
            let len = S::Vector::LEN.min(width - w);
            if len == S::Vector::LEN {
                self.columns::<S, N>(w, 1, S::Vector::LEN);
            } else {
                self.columns::<S, N>(w, 1, len);
            }
            w += len;
        }
    }

    /// Does `count` vectors of `len` words in each row from the word `first` on, `N` at a time.
    #[inline(always)]
    fn columns<S: Sum, const N: usize>(&mut self, first: usize, count: usize, len: usize) {
        let Pass { mix, ref mut dst, src, adds, p } = *self;
        assert!(first + count * len <= src.width);
        let (terms, sums, run) = (&mix.terms[..], &mix.sums[..], S::run(p));
        let modulus = Modulus { p, reciprocal: (1 << 16) / p };
        let (source, target) = (src.words.as_ptr(), dst.words.as_mut_ptr());
        let (mut i, mut v) = (if count == 0 { src.rows } else { 0 }, 0);
        while i < src.rows {
            // The last place is repeated, and so gets the same value several times.
            let (mut from, mut to) = ([source; N], [target; N]);
            for n in 0..N {
                let (row, w) = if i < src.rows { (i, v) } else { (src.rows - 1, count - 1) };
                from[n] = source.wrapping_add(row * src.stride + first + w * len);
                to[n] = target.wrapping_add(row * dst.stride + first + w * len);
                (i, v) = if v + 1 == count { (i + 1, 0) } else { (i, v + 1) };
            }
            let mut start = 0;
            for &(offset, end) in sums {
                let mut values = [S::zero(); N];
                // SAFETY: each place starts `len` words of a row, and `apply` has checked that the
                // storage holds the whole grid at each offset.
                unsafe {
                    for n in 0..if adds { N } else { 0 } {
                        let old = read::<S>(to[n].add(offset), dst.plane_stride, len);
                        values[n] = values[n].add(1, old);
                    }
                    while start < end {
                        let stop = end.min(start.saturating_add(run));
                        for &(offset, x) in &terms[start..stop] {
                            for n in 0..N {
                                let term = read::<S>(from[n].add(offset), src.plane_stride, len);
                                values[n] = values[n].add(x, term);
                            }
                        }
                        for value in &mut values {
                            *value = value.reduced(modulus);
                        }
                        start = stop;
                    }
                    for n in 0..N {
                        for t in 0..S::PLANES {
                            let at = to[n].add(offset + t * dst.plane_stride);
                            values[n].plane(t).store(std::slice::from_raw_parts_mut(at, len));
                        }
                    }
                }
            }
        }
    }
}

/// The first and the last plane of a vector.
///
/// # Safety
/// There are `len` words at `at`, and at each further plane.
#[inline(always)]
unsafe fn read<S: Sum>(at: *const u64, plane_stride: usize, len: usize) -> [S::Vector; 2] {
    // SAFETY: the function's own condition.
    let [first, last] = unsafe {
        let last = at.add((S::PLANES - 1) * plane_stride);
        [std::slice::from_raw_parts(at, len), std::slice::from_raw_parts(last, len)]
    };
    [S::Vector::load(first), S::Vector::load(last)]
}
