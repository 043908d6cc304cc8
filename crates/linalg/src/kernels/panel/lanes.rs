//! Panels over GF(2), GF(3), GF(4) and GF(9). Each row has a vector lane, so a pivot clears its
//! column without a branch.

use super::{Found, HEIGHT, Task, WIDTH};
use crate::grid::BlockMut;
use crate::kernels::memory::Scratch;
use crate::kernels::simd::{Digits, Words, with_simd};
use crate::{Elem, Field};

/// One word of one plane of each row.
type Column = [u64; HEIGHT];

/// Rows to eliminate. Word w of plane t is `columns[w * planes + t]`. Zeros have arbitrary signs.
struct Lanes<'a> {
    field: Field,
    columns: &'a mut [Column],
    rows: usize,
    task: Task,
}

pub(super) fn eliminate(panel: BlockMut<'_>, task: Task) -> Found {
    let BlockMut { field, rows, width, stride, plane_stride, .. } = panel;
    let (planes, per_digit) = (field.planes(), field.packing().planes_per_digit());
    let mut scratch = Scratch::take();
    let (columns, _) = scratch.slices::<Column, u8>(width * planes, 0);
    for (w, columns) in columns.chunks_exact_mut(planes).enumerate() {
        for (t, column) in columns.iter_mut().enumerate() {
            let mut at = t * plane_stride + w;
            for word in &mut column[..rows] {
                *word = panel.words[at];
                at += stride;
            }
        }
    }
    let (lanes, mut found) = (Lanes { field, columns, rows, task }, Found::none());
    match field.order() {
        2 => of_width::<1, 1>(lanes, &mut found),
        4 => of_width::<1, 2>(lanes, &mut found),
        3 => of_width::<2, 1>(lanes, &mut found),
        _ => of_width::<2, 2>(lanes, &mut found),
    }
    let order = found.arrange(rows, task);
    for (w, columns) in columns.chunks_exact(planes).enumerate() {
        for (t, column) in columns.iter().enumerate() {
            // The first plane of a digit masks its signs, and itself.
            let nonzero = &columns[t & !(per_digit - 1)];
            let mut at = t * plane_stride + w;
            for i in order.iter().map(|&i| usize::from(i) % HEIGHT) {
                panel.words[at] = column[i] & nonzero[i];
                at += stride;
            }
        }
    }
    found
}

fn of_width<const P: usize, const E: usize>(lanes: Lanes<'_>, found: &mut Found) {
    match lanes.columns.len() / (P * E) {
        1 => with_simd!(V => run::<V, P, E, 1>(lanes, found)),
        2 => with_simd!(V => run::<V, P, E, 2>(lanes, found)),
        3 => with_simd!(V => run::<V, P, E, 3>(lanes, found)),
        _ => with_simd!(V => run::<V, P, E, WIDTH>(lanes, found)),
    }
}

/// All ones in word 64 only: eight words from 64 − i on select row i of the first eight.
static ONE_ROW: [u64; 128] = {
    let mut words = [0; 128];
    words[64] = !0;
    words
};

/// The `E` digits of the entries in one word.
type Entries<W, const P: usize, const E: usize> = [Digits<W, P>; E];

/// x times z, for z² = z + 1 in both GF(4) and GF(9).
#[inline(always)]
fn times_z<W: Words, const P: usize, const E: usize>(x: Entries<W, P, E>) -> Entries<W, P, E> {
    let mut product = [x[0].add(x[E - 1]); E];
    product[0] = x[E - 1];
    product
}

/// sum + x·y.
#[inline(always)]
fn multiply_add<W: Words, const P: usize, const E: usize>(
    mut sum: Entries<W, P, E>,
    x: Entries<W, P, E>,
    [y, z_times_y]: [Entries<W, P, E>; 2],
) -> Entries<W, P, E> {
    for (d, sum) in sum.iter_mut().enumerate() {
        *sum = sum.add(x[0].mul(y[d]));
        if E == 2 {
            *sum = sum.add(x[E - 1].mul(z_times_y[d]));
        }
    }
    sum
}

#[inline(always)]
fn load<W: Words, const P: usize, const E: usize>(
    words: &[u64],
    w: usize,
    row: usize,
) -> Entries<W, P, E> {
    let digit = |d: usize| 64 * P * (E * w + d) + row;
    let mut entries = [Digits::load(words, digit(E - 1), 64, W::LEN); E];
    entries[0] = Digits::load(words, digit(0), 64, W::LEN);
    entries
}

#[inline(always)]
fn run<V: Words, const P: usize, const E: usize, const N: usize>(
    lanes: Lanes<'_>,
    found: &mut Found,
) {
    let Lanes { field, columns, rows, task } = lanes;
    let words = &mut columns.as_flattened_mut()[..64 * P * E * N];
    let rows = rows.min(64);
    let mut taken = [0; N];
    for i in task.first..rows {
        let mut pivot = None;
        for (w, taken) in taken.iter_mut().enumerate() {
            let open =
                load::<u64, P, E>(words, w, i).iter().fold(0, |any, d| any | d.0[0]) & !*taken;
            if open != 0 {
                let bit = open & open.wrapping_neg();
                (pivot, *taken) = (Some((w, bit)), *taken | bit);
                break;
            }
        }
        let Some((w, bit)) = pivot else { continue };
        let lead = load::<u64, P, E>(words, w, i).map(|digit| digit.entry_at(bit));
        let a = lead.iter().rev().fold(0, |a, digit| a * (P as Elem + 1) + digit.value_at(0));
        found.push(i, 64 * w + bit.trailing_zeros() as usize, a);
        let mut factor = lead;
        if E == 1 {
            factor[0] = lead[0].negated_where(!0);
        } else {
            let x = field.neg(field.inv(a));
            factor[0] = Digits::constant(x % (P as Elem + 1));
            factor[E - 1] = Digits::constant(x / (P as Elem + 1));
        }
        let mut multiples = [[[Digits::<V, P>::constant(0); E]; 2]; N];
        for (v, multiples) in multiples.iter_mut().enumerate() {
            let mut row = load::<u64, P, E>(words, v, i);
            row[0] = row[0].add(Digits::ones(if task.records && v == w { bit } else { 0 }));
            if E == 2 {
                row = multiply_add([Digits::constant(0); E], factor, [row, times_z(row)]);
            } else if P == 2 {
                row[0] = row[0].negated_where(factor[0].0[P - 1]);
            }
            for d in 0..E {
                multiples[0][d] = Digits::splat(row[d]);
                multiples[1][d] = Digits::splat(times_z(row)[d]);
            }
        }
        let lessened = lead[0].add(Digits::constant(P as Elem));
        let mut change = lessened;
        (0..P).for_each(|t| change.0[t] ^= lead[0].0[t]);
        let (change, bit) = (Digits::<V, P>::splat(change), V::splat(bit));

        for top in (0..rows.div_ceil(8)).map(|octet| 8 * octet) {
            let mut x = load::<V, P, E>(words, w, top);
            let is_pivot_row = V::load(&ONE_ROW[64 - i + top..][..8]);
            for t in 0..P {
                x[0].0[t] = x[0].0[t].xor(change.0[t].and(is_pivot_row));
            }
            for digit in &mut x {
                *digit = digit.entry_at(bit);
            }
            for (v, &multiples) in multiples.iter().enumerate() {
                let sum = multiply_add(load(words, v, top), x, multiples);
                for (d, digit) in sum.into_iter().enumerate() {
                    for (t, plane) in digit.0.into_iter().enumerate() {
                        plane.store(&mut words[64 * (P * (E * v + d) + t) + top..][..8]);
                    }
                }
            }
        }
    }
}
