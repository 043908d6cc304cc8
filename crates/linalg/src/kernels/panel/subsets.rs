//! Panels over any extension of GF(2) or GF(3), by tables of sums.
//!
//! The digits of a word of a row lie side by side, four to a vector. For each pivot, a table holds
//! all sums of four multiples of its row by powers of z, and every row adds one entry of each table.

use bytemuck::{Zeroable, cast_slice, cast_slice_mut};

use super::{Found, Task};
use crate::grid::BlockMut;
use crate::kernels::memory::Scratch;
use crate::kernels::simd::{Digits, Line, with_simd};
use crate::{Elem, Field};

/// The largest degree of a field.
const DEGREE: usize = Field::MAX_ORDER.ilog2() as usize;

/// The digits of a word of a row, followed by zeros: `N` vectors of each of `P` planes.
type Word<V, const P: usize, const N: usize> = [[V; N]; P];

pub(super) fn eliminate(panel: BlockMut<'_>, task: Task) -> Found {
    fn of<const P: usize, const N: usize>(panel: BlockMut<'_>, task: Task) -> Found {
        with_simd!(V => run::<<V as Line>::Half, P, N>(panel, task))
    }
    match (panel.field.characteristic(), panel.field.degree().div_ceil(4)) {
        (2, 1) => of::<1, 1>(panel, task),
        (2, 2) => of::<1, 2>(panel, task),
        (2, 3) => of::<1, 3>(panel, task),
        (2, _) => of::<1, 4>(panel, task),
        (_, 1) => of::<2, 1>(panel, task),
        (_, 2) => of::<2, 2>(panel, task),
        _ => of::<2, 3>(panel, task),
    }
}

#[inline(always)]
fn get<V: Line, const P: usize, const N: usize>(word: &Word<V, P, N>, n: usize) -> Digits<V, P> {
    Digits::of(word[0][n], word[P - 1][n])
}

#[inline(always)]
fn set<V: Line, const P: usize, const N: usize>(
    word: &mut Word<V, P, N>,
    n: usize,
    x: Digits<V, P>,
) {
    for (plane, x) in word.iter_mut().zip(x.0) {
        plane[n] = x;
    }
}

/// Digit `d` of a word.
#[inline(always)]
fn digit<V: Line, const P: usize, const N: usize>(
    word: &Word<V, P, N>,
    d: usize,
) -> Digits<u64, P> {
    Digits::of(cast_slice(&word[0])[d], cast_slice(&word[P - 1])[d])
}

#[inline(always)]
fn set_digit<V: Line, const P: usize, const N: usize>(
    word: &mut Word<V, P, N>,
    d: usize,
    x: Digits<u64, P>,
) {
    for (plane, x) in word.iter_mut().zip(x.0) {
        cast_slice_mut(plane)[d] = x;
    }
}

/// sum += x·term.
#[inline(always)]
fn add<V: Line, const P: usize, const N: usize>(
    sum: &mut Word<V, P, N>,
    x: Digits<u64, P>,
    term: &Word<V, P, N>,
) {
    for n in 0..N {
        set(sum, n, get(sum, n).add(get(term, n).mul(Digits::splat(x))));
    }
}

/// The element `a` in all lanes.
#[inline(always)]
fn constant<V: Line, const P: usize, const N: usize>(field: Field, a: Elem) -> Word<V, P, N> {
    let mut word = Word::zeroed();
    field.digits(a).enumerate().for_each(|(d, x)| set_digit(&mut word, d, Digits::constant(x)));
    word
}

/// z times a word with e digits, for zᵉ = `overflow`.
#[inline(always)]
fn times_z<V: Line, const P: usize, const N: usize>(
    word: &Word<V, P, N>,
    e: usize,
    overflow: &Word<V, P, N>,
) -> Word<V, P, N> {
    /// From place `DEGREE` − e on, this keeps e words.
    static FIRST: [u64; 2 * DEGREE] = bytemuck::must_cast([[!0_u64; DEGREE], [0; DEGREE]]);
    let mut product = *word;
    for t in 0..P {
        let mut moved = [0; DEGREE + 1];
        moved[1..][..4 * N].copy_from_slice(cast_slice(&word[t]));
        for n in 0..N {
            product[t][n] =
                V::load(&moved[4 * n..]).and(V::load(&FIRST[DEGREE - e + 4 * n..][..4]));
        }
    }
    add(&mut product, digit(word, e - 1), overflow);
    product
}

/// Fills a table with the sums of the subsets of four `multiples`, in the order of a Gray code.
#[inline(always)]
fn fill<V: Line, const P: usize, const N: usize>(
    table: &mut [Word<V, P, N>; 16],
    multiples: &[Word<V, P, N>; 4],
) {
    for n in 0..N {
        let mut sum = Digits::constant(0);
        for x in 0..16_usize {
            let subset = x ^ x >> 1;
            if x > 0 {
                let d = x.trailing_zeros() as usize;
                let leaves = V::splat(if subset >> d & 1 == 0 { !0 } else { 0 });
                sum = sum.add(get(&multiples[d], n).negated_where(leaves));
            }
            set(&mut table[subset], n, sum);
        }
    }
}

#[inline(always)]
fn run<V: Line, const P: usize, const N: usize>(panel: BlockMut<'_>, task: Task) -> Found {
    let BlockMut { field, rows, width, stride, plane_stride, .. } = panel;
    let (e, zero) = ((field.degree() as usize).clamp(1, 4 * N), Word::<V, P, N>::zeroed());
    let place = |i: usize, d: usize, w: usize| i * stride + P * d * plane_stride + w;
    let mut scratch = Scratch::take();
    // Word w of row i is at w·rows + i.
    let (words, tables) = scratch.slices::<Word<V, P, N>, [Word<V, P, N>; 16]>(width * rows, N);
    let tables = &mut tables[..N];
    for (w, column) in words.chunks_exact_mut(rows).enumerate() {
        for (i, word) in column.iter_mut().enumerate() {
            *word = zero;
            (0..e).for_each(|d| {
                set_digit(word, d, Digits::load(panel.words, place(i, d, w), plane_stride, 1))
            });
        }
    }
    let (one, overflow) = (constant(field, 1), constant(field, field.exp(e as u64)));
    let (mut found, mut multiples) = (Found::none(), [[zero; 4]; N]);
    let support = |word: &Word<V, P, N>| cast_slice(&word[0]).iter().fold(0, |x, y: &u64| x | y);
    for i in task.first..rows {
        let mut open = (0..width).map(|w| (w, support(&words[w * rows + i]) & !found.columns[w]));
        let Some((first, open)) = open.find(|&(_, open)| open != 0) else { continue };
        let (j, mut lessened) = (open.trailing_zeros(), words[first * rows + i]);
        let a = (0..e).rev().fold(0, |a, d| a * (P as Elem + 1) + digit(&lessened, d).value_at(j));
        found.push(i, 64 * first + j as usize, a);
        let quotient: Word<V, P, N> = constant(field, field.neg(field.inv(a)));
        add(&mut lessened, Digits::constant(P as Elem), &one);
        // The word of the pivot has the factors, so it changes last.
        for w in (0..width).filter(|&w| w != first).chain([first]) {
            let mut row = words[w * rows + i];
            if support(&row) == 0 {
                continue;
            }
            if task.records && w == first {
                add(&mut row, Digits::ones(1 << j), &one);
            }
            // Horner's rule, and then the multiples by the powers of z.
            let mut multiple = zero;
            for d in (0..e).rev() {
                multiple = times_z(&multiple, e, &overflow);
                add(&mut multiple, digit(&quotient, d), &row);
            }
            for d in 0..e {
                multiples[d / 4][d % 4] = multiple;
                multiple = times_z(&multiple, e, &overflow);
                if d % 4 == 3 || d + 1 == e {
                    fill(&mut tables[d / 4], &multiples[d / 4]);
                }
            }
            for r in 0..rows {
                let factor = if r == i { &lessened } else { &words[first * rows + r] };
                let mut sum = words[w * rows + r];
                for (k, table) in tables.iter().enumerate() {
                    let nonzero = factor[0][k].bits_at(j) % 16;
                    let twos = if P == 2 { factor[P - 1][k].bits_at(j) & nonzero } else { 0 };
                    add(&mut sum, Digits::constant(1), &table[nonzero]);
                    if P == 2 {
                        add(&mut sum, Digits::constant(1), &table[twos]);
                    }
                }
                words[w * rows + r] = sum;
            }
        }
    }
    for (new, &old) in found.arrange(rows, task).iter().enumerate() {
        for w in 0..width {
            let word = &words[w * rows + usize::from(old)];
            (0..e)
                .for_each(|d| digit(word, d).store(panel.words, place(new, d, w), plane_stride, 1));
        }
    }
    found
}
