//! Sums and negatives of grids.

use std::iter::successors;
use std::ops::DerefMut;

use bytemuck::cast_slice_mut;
use smallvec::SmallVec;

use super::mix::Mix;
use super::rows;
use crate::grid::{Block, BlockMut, Grid, Owned};
use crate::{Elem, Isa};

impl<S: DerefMut<Target = [u64]>> Grid<S> {
    /// Adds `a` times `src`, which has the same shape and the same field or its prime field.
    pub fn add_scaled(&mut self, a: Elem, src: Block<'_>) {
        assert!(self.rows == src.rows && self.width == src.width);
        if a == 0 || self.is_empty() {
            return;
        }
        let (field, prime) = (self.field, self.field.prime_field());
        let is_planewise = prime.planes() == 1 && field == src.field && prime.contains(a);
        if is_planewise && self.is_contiguous() && src.is_contiguous() {
            // All planes of all rows are then one long row over the prime field.
            let width = self.rows * self.stride;
            let dst = Grid { field: prime, rows: 1, width, ..self.block_mut() };
            return dst.add_digits(a, Grid { field: prime, rows: 1, width, ..src });
        }
        if field == prime {
            return self.block_mut().add_digits(a, src);
        }
        let weights = successors(Some(a), |&x| Some(field.mul(x, field.primitive())));
        let offsets = (0..src.field.degree() as usize).map(|j| src.digit_offset(j));
        let layers: SmallVec<[_; 16]> = offsets.zip(weights).collect();
        self.add_multiples(src.digit(prime, 0), &layers);
    }

    /// Adds multiples of layers over the prime field, which are `first` moved on by some words.
    /// Each is given by that offset and its multiplier. The field is a proper extension.
    pub fn add_multiples(&mut self, first: Block<'_>, layers: &[(usize, Elem)]) {
        let (field, mut mix) = (self.field, Mix::default());
        let mut rests: SmallVec<[_; 16]> = layers.iter().map(|&(_, x)| field.digits(x)).collect();
        for i in 0..field.degree() as usize {
            let digits = rests.iter_mut().map(|digits| digits.next().unwrap_or(0));
            mix.push(self.digit_offset(i), layers.iter().map(|layer| layer.0).zip(digits));
        }
        mix.add_to(self.digit_mut(first.field, 0), first);
    }
}

impl BlockMut<'_> {
    /// Keeps of each word only the lanes that are set in its word of `masks`.
    pub fn mask(self, masks: &[u64]) {
        let (planes, masks) = (self.field.planes(), &masks[..self.width]);
        if self.width >= 16 && masks.iter().all(|&mask| mask == 0) {
            return { self }.clear();
        }
        if self.width < 8 {
            // Planes follow one another evenly, within a row and from one row to the next.
            for (w, &mask) in masks.iter().enumerate() {
                let words = self.words[w..].iter_mut().step_by(self.plane_stride);
                words.take(self.rows * planes).for_each(|word| *word &= mask);
            }
            return;
        }
        for i in 0..self.rows {
            for t in 0..planes {
                let plane = &mut self.words[i * self.stride + t * self.plane_stride..];
                plane[..masks.len()].iter_mut().zip(masks).for_each(|(word, mask)| *word &= mask);
            }
        }
    }

    /// [`add_scaled`](Self::add_scaled) over a prime field, for x ≠ 0.
    fn add_digits(mut self, x: Elem, src: Block<'_>) {
        if self.field.characteristic() <= 3 {
            return rows::add_scaled_digits(self, x, src);
        }
        Isa::vectorise(
            #[inline(always)]
            || {
                for i in 0..self.rows {
                    self.row_mut(i).add_scaled_inline(x, src.row(i));
                }
            },
        );
    }
}

impl Owned {
    /// The negative, in the same storage.
    pub fn negated(mut self) -> Owned {
        match self.field.characteristic() {
            2 => self,
            3 => {
                for digit in self.words.chunks_exact_mut(2 * self.width.max(1)) {
                    let (nonzero, sign) = digit.split_at_mut(self.width);
                    sign.iter_mut().zip(nonzero).for_each(|(s, n)| *s ^= *n);
                }
                self
            }
            p if p < 256 => {
                negate_lanes(
                    cast_slice_mut(&mut self.words),
                    move |x: u8| if x == 0 { 0 } else { p as u8 - x },
                );
                self
            }
            p => {
                negate_lanes(cast_slice_mut(&mut self.words), move |x: u16| {
                    if x == 0 { 0 } else { p as u16 - x }
                });
                self
            }
        }
    }
}

fn negate_lanes<T: Copy>(lanes: &mut [T], negative: impl Fn(T) -> T) {
    Isa::vectorise(
        #[inline(always)]
        move || lanes.iter_mut().for_each(move |x| *x = negative(*x)),
    );
}
