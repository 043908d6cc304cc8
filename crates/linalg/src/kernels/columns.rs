//! Moving columns and rows.

use std::ops::Range;

use bytemuck::{Pod, cast_slice, cast_slice_mut};
use smallvec::SmallVec;
use stmod_gf::{Packing, bits};

use super::{memory, pieces, transpose};
use crate::Isa;
use crate::grid::{Block, BlockMut, Owned};

/// Copies the columns `cols` of `src` to `dst`, at `col`. Both have the same rows, without gaps.
#[inline]
pub(crate) fn copy_cols(dst: BlockMut<'_>, col: usize, src: Block<'_>, cols: Range<usize>) {
    if src.rows == 0 || cols.is_empty() {
        return;
    }
    // Planes follow one another evenly, within a row and from one row to the next.
    let target = &mut dst.words[..src.rows * dst.stride];
    let source = &src.words[..src.rows * src.stride];
    if cols.len() == dst.cols && cols.len() == src.cols {
        return target.copy_from_slice(source);
    }
    let lane = src.field.packing().lane_bits();
    let bits = cols.start * lane..cols.end * lane;
    copy_bit_columns(target, dst.width, col * lane, source, src.width, bits);
}

/// Copies the range `from` of bits of each plane in `src` to the matching plane in `dst`, at `to`.
fn copy_bit_columns(
    dst: &mut [u64],
    dst_width: usize,
    to: usize,
    src: &[u64],
    src_width: usize,
    from: Range<usize>,
) {
    /// Up to this many bits, a pass down the planes for each word beats a call for each plane.
    const NARROW: usize = 256;
    let len = from.len();
    if len > NARROW {
        for (dst, src) in dst.chunks_exact_mut(dst_width).zip(src.chunks_exact(src_width)) {
            bits::copy(dst, to, src, from.start, len);
        }
        return;
    }
    let mut done = 0;
    while done < len {
        // The longest piece that lies within one word on both sides.
        let (to, from) = (to + done, from.start + done);
        let piece = (len - done).min(64 - (to % 64).max(from % 64));
        let (mask, turn) = (bits::low(piece) << (to % 64), (to.wrapping_sub(from) % 64) as u32);
        let (mut d, mut s) = (to / 64, from / 64);
        while d < dst.len() && s < src.len() {
            dst[d] = dst[d] & !mask | src[s].rotate_left(turn) & mask;
            (d, s) = (d + dst_width, s + src_width);
        }
        done += piece;
    }
}

/// The listed rows of `src`. Panics if one does not exist.
#[inline]
#[track_caller]
pub(crate) fn select_rows(src: &Owned, rows: &[usize]) -> Owned {
    let mut words = memory::reserved(rows.len(), src.stride);
    for &i in rows {
        assert!(i < src.rows, "no row {i} in a matrix with {} rows", src.rows);
        match src.words[i * src.stride..][..src.stride] {
            [a] => words.push(a),
            [a, b] => words.extend([a, b]),
            ref row => words.extend_from_slice(row),
        }
    }
    Owned::on(src.field, rows.len(), src.cols, words)
}

/// The listed columns of `src`.
pub(crate) fn select_cols(src: Block<'_>, cols: &[usize]) -> Owned {
    if let Some(words) = whole_words(src, cols).filter(|words| words.len() >= 4) {
        return src.part(0..src.rows, words).to_owned();
    }
    let mut dst = Owned::zeros(src.field, src.rows, cols.len());
    if dst.is_empty() {
        return dst;
    }
    match src.field.packing() {
        Packing::Byte => select_lanes::<u8>(&mut dst, src, cols),
        Packing::Short => select_lanes::<u16>(&mut dst, src, cols),
        Packing::Binary | Packing::Ternary => {
            let has_extract = cfg!(target_arch = "x86_64") && Isa::active() != Isa::Portable;
            let (steps, runs) = plan(cols, has_extract);
            if is_scattered(src, steps.len(), dst.width) {
                return transpose(select_rows(&transpose(src), cols).block());
            }
            for (to, from) in runs {
                copy_bit_columns(&mut dst.words, dst.width, to, src.words, src.plane_stride, from);
            }
            #[cfg(target_arch = "x86_64")]
            if has_extract {
                // SAFETY: all its families but the portable one include BMI2.
                unsafe { select_bits_bmi2(&mut dst, src, &steps) };
                return dst;
            }
            select_bits(&mut dst, src, &steps, |word, mask| (word & mask) >> mask.trailing_zeros());
        }
    }
    dst
}

/// How many of `cols`, from the first on, are consecutive.
#[inline]
pub(crate) fn run_length(cols: &[usize]) -> usize {
    let Some(&first) = cols.first() else { return 0 };
    let is_in_place = |(k, eight): &(usize, &[usize; 8])| {
        (0..8).fold(0, |any, i| any | eight[i] ^ first.wrapping_add(8 * k + i)) == 0
    };
    let len = 8 * cols.as_chunks().0.iter().enumerate().take_while(is_in_place).count();
    len + (len..cols.len()).take_while(|&k| cols[k] == first.wrapping_add(k)).count()
}

/// The words of `src` whose columns are exactly `cols`, if there are such.
fn whole_words(src: Block<'_>, cols: &[usize]) -> Option<Range<usize>> {
    let (packing, first) = (src.field.packing(), *cols.first()?);
    let is_whole = (first | cols.len()) & (packing.lanes() - 1) == 0
        && first + cols.len() <= src.cols
        && run_length(cols) == cols.len();
    is_whole.then(|| packing.word_of(first)..packing.word_of(first + cols.len()))
}

/// Whether selecting rows of the transpose is quicker than so many steps.
fn is_scattered(src: Block<'_>, steps: usize, dst_width: usize) -> bool {
    /// Transposing a word costs about as much as this many steps.
    const STEPS_PER_WORD: usize = 4;
    src.rows >= 32 && steps > STEPS_PER_WORD * (src.width + dst_width)
}

fn select_lanes<T: Pod>(dst: &mut Owned, src: Block<'_>, cols: &[usize]) {
    /// Runs of consecutive columns this long on average are copied whole.
    const LONG_RUN: usize = 16;
    let runs: SmallVec<[&[usize]; 8]> = cols.chunk_by(|a, b| a + 1 == *b).collect();
    for i in 0..src.rows {
        for t in 0..src.field.planes() {
            let from: &[T] = cast_slice(src.plane(i, t));
            let mut to: &mut [T] = cast_slice_mut(dst.plane_mut(i, t));
            if runs.len() * LONG_RUN > cols.len() {
                to.iter_mut().zip(cols).for_each(|(lane, &j)| *lane = from[j]);
                continue;
            }
            for run in &runs {
                to[..run.len()].copy_from_slice(&from[run[0]..][..run.len()]);
                to = &mut to[run.len()..];
            }
        }
    }
}

/// Takes the bits `mask` of the word `from`, closes them up, and puts them at the bit `to`.
#[derive(Clone, Copy)]
struct Step {
    from: usize,
    mask: u64,
    to: usize,
}

/// Long ranges of consecutive columns, each with the place that it goes to.
type Runs = Vec<(usize, Range<usize>)>;

/// Runs, and steps that each stay within one word on both sides. Masks have gaps only if `with_gaps`.
fn plan(cols: &[usize], with_gaps: bool) -> (SmallVec<[Step; 32]>, Runs) {
    /// Shorter runs are quicker as steps.
    const LONG_RUN: usize = 512;
    let (mut steps, mut runs, mut to) = (SmallVec::new(), Runs::new(), 0);
    while let [first, ref rest @ ..] = cols[to..] {
        if rest.get(LONG_RUN) == Some(&(first + 1 + LONG_RUN)) {
            let len = run_length(&cols[to..]);
            if len > LONG_RUN {
                runs.push((to, first..first + len));
                to += len;
                continue;
            }
        }
        let most = rest.len().min(63 - to % 64);
        let mut len = run_length(&cols[to..][..1 + most.min(63 - first % 64)]);
        let (mut mask, mut last) = (bits::low(len) << (first % 64), first + len - 1);
        for &j in &rest[len - 1..most] {
            if j <= last || j > (first | 63).min(if with_gaps { usize::MAX } else { last + 1 }) {
                break;
            }
            (mask, last, len) = (mask | 1 << (j % 64), j, len + 1);
        }
        steps.push(Step { from: first / 64, mask, to });
        to += len;
    }
    (steps, runs)
}

#[inline(always)]
fn select_bits(dst: &mut Owned, src: Block<'_>, steps: &[Step], extract: impl Fn(u64, u64) -> u64) {
    /// Planes that take each step together: few enough to stay in the first-level cache.
    const BAND: usize = 8;
    assert!(src.stride == src.plane_stride * src.field.planes());
    let (dst_width, src_width) = (dst.width, src.plane_stride);
    let band = if src_width <= 16 { 16 * BAND } else { BAND };
    src.assert_in_bounds();
    let planes = dst.words.len() / dst_width;
    assert!(planes == src.rows * src.field.planes());
    for band in pieces(planes, band) {
        for &Step { from, mask, to } in steps {
            assert!(from < src.width && to / 64 < dst_width);
            for t in band.clone() {
                // SAFETY: both have these planes, evenly spaced, and these words in them.
                unsafe {
                    let word = *src.words.get_unchecked(t * src_width + from);
                    *dst.words.get_unchecked_mut(t * dst_width + to / 64) |=
                        extract(word, mask) << (to % 64);
                }
            }
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "bmi2")]
fn select_bits_bmi2(dst: &mut Owned, src: Block<'_>, steps: &[Step]) {
    select_bits(dst, src, steps, |word, mask| std::arch::x86_64::_pext_u64(word, mask));
}
