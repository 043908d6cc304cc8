//! Panels in characteristic 5 and more. Each digit has 32 bits, and is reduced only when it is read.

use bytemuck::{Pod, cast, cast_slice, cast_slice_mut};

use super::{Found, HEIGHT, Task};
use crate::Elem;
use crate::grid::BlockMut;
use crate::kernels::memory::Scratch;
use crate::kernels::simd::{Line, with_simd};

/// Columns are padded to a multiple of this.
const CHUNK: usize = 16;
type Chunk = [u32; CHUNK];

/// The most digits of a factor: GF(5⁶) has so many.
const DIGITS: usize = 6;

// A pivot adds at most two products of a byte by a residue, or a few of two small residues.
static_assertions::const_assert!((HEIGHT * 2 * 255 + 1) * 65535 < 1 << 32);

#[derive(Clone, Copy)]
struct Modulus {
    p: u32,
    /// ⌊2³²/p⌋.
    reciprocal: u32,
}

impl Modulus {
    #[inline(always)]
    fn of(self, x: u32) -> u32 {
        let quotient = (u64::from(x).wrapping_mul(self.reciprocal.into()) >> 32) as u32;
        let rest = x.wrapping_sub(quotient.wrapping_mul(self.p));
        rest.min(rest.wrapping_sub(self.p))
    }

    #[inline(always)]
    fn reduce(self, row: &mut [Chunk]) {
        for chunk in row {
            keep_chunks_apart();
            let mut lanes = *chunk;
            for lane in &mut lanes {
                *lane = self.of(*lane);
            }
            *chunk = lanes;
        }
    }
}

/// The factor and the terms fit in the type `T`.
#[inline(always)]
fn add_multiple<V: Line, T>(row: &mut [Chunk], x: u32, term: &[Chunk]) {
    for (chunk, &term) in row.iter_mut().zip(term) {
        if size_of::<T>() == 1 {
            // The products have 16 bits, and the sums do not leave their lanes.
            let x = V::splat(u64::from(x) << 32 | u64::from(x));
            *chunk = cast(cast::<_, V>(*chunk).add(x.mul_low(cast(term))));
            continue;
        }
        keep_chunks_apart();
        let mut lanes = *chunk;
        for j in 0..CHUNK {
            lanes[j] = lanes[j].wrapping_add(x.wrapping_mul(term[j]));
        }
        *chunk = lanes;
    }
}

/// Without it the compiler vectorises across the chunks, with gathers.
#[inline(always)]
fn keep_chunks_apart() {
    std::hint::black_box(());
}

/// Eliminates a panel whose lanes have the type `T`.
pub(super) fn eliminate<T: Pod + Into<u32>>(panel: BlockMut<'_>, task: Task) -> Found {
    with_simd!(V => run::<V, T>(panel, task))
}

#[inline(always)]
fn run<V: Line, T: Pod + Into<u32>>(mut panel: BlockMut<'_>, task: Task) -> Found {
    let (field, rows, cols, mut found) = (panel.field, panel.rows, panel.cols, Found::none());
    let (p, e, chunks) = (field.characteristic(), field.degree() as usize, cols.div_ceil(CHUNK));
    let (modulus, len) = (Modulus { p, reciprocal: u32::MAX / p }, e * chunks);
    // A factor has its digits on the powers of z, or for a large prime on 1 and 256.
    let is_large = size_of::<T>() > 1;
    let (count, radix) = if is_large { (2, 256) } else { (e.min(DIGITS), field.primitive()) };
    let mut scratch = Scratch::take();
    let (entries, multiples) = scratch.slices::<Chunk, Chunk>(rows * len, count * len);
    for (k, digit) in entries.chunks_exact_mut(chunks).enumerate() {
        digit[chunks - 1] = [0; CHUNK];
        let lanes: &[T] = cast_slice(panel.plane(k / e, k % e));
        digit.as_flattened_mut().iter_mut().zip(lanes).for_each(|(x, &lane)| *x = lane.into());
    }
    for i in task.first..rows {
        let row = &mut entries[i * len..][..len];
        modulus.reduce(row);
        let lanes = row.as_flattened_mut();
        let entry = |j: usize| (0..e).rev().fold(0, |a, d| a * p + lanes[d * chunks * CHUNK + j]);
        let open = (0..cols.div_ceil(64))
            .flat_map(|w| stmod_gf::bits::ones(!found.columns[w]).map(move |bit| 64 * w + bit));
        let Some(j) = open.take_while(|&j| j < cols).find(|&j| entry(j) != 0) else { continue };
        let (a, lowest) = (entry(j) as Elem, lanes[j]);
        found.push(i, j, a);

        lanes[j] = modulus.of(lowest + u32::from(task.records));
        multiples.fill([0; CHUNK]);
        let mut first_weight = field.neg(field.inv(a));
        for multiple in multiples.chunks_exact_mut(len) {
            let mut weight = first_weight;
            for term in row.chunks_exact(chunks) {
                for (digit, x) in multiple.chunks_exact_mut(chunks).zip(field.digits(weight)) {
                    add_multiple::<V, T>(digit, x.into(), term);
                }
                weight = field.mul(weight, radix);
            }
            modulus.reduce(multiple);
            first_weight = field.mul(first_weight, radix);
        }
        row.as_flattened_mut()[j] = lowest;

        for (r, row) in entries.chunks_exact_mut(len).enumerate() {
            let (lanes, mut factor) = (row.as_flattened(), [0; DIGITS]);
            factor[0] = modulus.of(lanes[j] + if r == i { p - 1 } else { 0 });
            if is_large {
                (factor[0], factor[1]) = (factor[0] & 255, factor[0] >> 8);
            } else {
                (1..count).for_each(|d| factor[d] = modulus.of(lanes[d * chunks * CHUNK + j]));
            }
            if factor.iter().any(|&x| x != 0) {
                for d in 0..count {
                    add_multiple::<V, T>(row, factor[d], &multiples[d * len..][..len]);
                }
            }
        }
    }
    for (new, &old) in found.arrange(rows, task).iter().enumerate() {
        let row = &mut entries[usize::from(old) * len..][..len];
        modulus.reduce(row);
        for (d, digit) in row.chunks_exact(chunks).enumerate() {
            let (plane, digit) = (panel.plane_mut(new, d), digit.as_flattened());
            match is_large {
                true => {
                    cast_slice_mut(plane).iter_mut().zip(digit).for_each(|(y, &x)| *y = x as u16)
                }
                false => {
                    cast_slice_mut(plane).iter_mut().zip(digit).for_each(|(y, &x)| *y = x as u8)
                }
            }
        }
    }
    found
}
