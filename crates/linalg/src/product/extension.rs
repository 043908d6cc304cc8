//! The product over GF(pᵉ) from products over GF(p), by Karatsuba's formula.

use smallvec::SmallVec;
use stmod_gf::{ProductTerm, bits};

use crate::grid::{Block, BlockMut, Grid, Owned};
use crate::kernels::even_share;
use crate::kernels::memory::{LINE, with_space};
use crate::kernels::mix::Mix;

/// Up to so many digits of rows of a, summing digits of b takes longer than the products it saves.
const THIN: usize = 32;

/// Words for the factors and products of the terms that are taken together, if one takes fewer.
const GROUP_WORDS: usize = 480 << 10;

type Multiply = fn(BlockMut<'_>, Block<'_>, Block<'_>);

/// c += a·b, given the same operation over the prime field.
pub(super) fn add_product(mut c: BlockMut<'_>, a: Block<'_>, b: Block<'_>, multiply: Multiply) {
    if a.rows * c.field.degree() as usize <= THIN && a.is_contiguous() && b.is_contiguous() {
        return by_all_digits(c, a, b);
    }
    let terms = c.field.product_terms();
    let pitches = [a, b, c.block()].map(pitch);
    let words: usize = pitches.iter().sum();
    let group = even_share(terms.len(), (GROUP_WORDS / words).max(1));
    with_space(group * words, |space| {
        let (left, space) = space.split_at_mut(group * pitches[0]);
        let (right, products) = space.split_at_mut(group * pitches[1]);
        for terms in terms.chunks(group) {
            add_terms(&mut c, [a, b], terms, [left, right, products], multiply);
        }
    });
}

/// Words from one layer with the shape of `grid` to the next: an odd number of cache lines.
fn pitch(grid: Block<'_>) -> usize {
    let words = grid.rows * grid.width * grid.field.packing().planes_per_digit();
    LINE * (words.div_ceil(LINE) | 1)
}

/// A grid over the prime field with the shape of `like`, on all of `space`.
fn layer<'a>(space: &'a mut [u64], like: Block<'_>) -> BlockMut<'a> {
    Owned::on(like.field.prime_field(), like.rows, like.cols, Vec::new()).with(space)
}

/// Adds some terms of the formula to c. Each has a layer in each of the three spaces.
fn add_terms(
    c: &mut BlockMut<'_>,
    [a, b]: [Block<'_>; 2],
    terms: &[ProductTerm],
    [left, right, products]: [&mut [u64]; 3],
    multiply: Multiply,
) {
    let (p, prime, pitch) = (c.field.characteristic(), c.field.prime_field(), pitch(c.block()));
    let mut pending = SmallVec::<[_; 8]>::new();
    let factors = sums_of_digits(&a, terms, left).zip(sums_of_digits(&b, terms, right));
    for (term, (a, b)) in terms.iter().zip(factors) {
        // The powers of z below the degree are digits of c.
        let i = u32::from(term.weight).ilog(p);
        if p.pow(i) == u32::from(term.weight) {
            multiply(c.digit_mut(prime, i as usize), a, b);
            continue;
        }
        let offset = pending.len() * pitch;
        let mut product = layer(&mut products[offset..], c.block());
        product.clear();
        multiply(product, a, b);
        pending.push((offset, term.weight));
    }
    c.add_multiples(layer(products, c.block()).block(), &pending);
}

/// The sum of digits of `matrix` that each term asks for. It is in `space` if there are several.
fn sums_of_digits<'a>(
    matrix: &'a Block<'_>,
    terms: &'a [ProductTerm],
    space: &'a mut [u64],
) -> impl Iterator<Item = Block<'a>> {
    let (prime, pitch, mut mix) = (matrix.field.prime_field(), pitch(*matrix), Mix::default());
    for (t, term) in terms.iter().enumerate().filter(|(_, term)| !term.digits.is_power_of_two()) {
        mix.push(t * pitch, bits::ones(term.digits.into()).map(|i| (matrix.digit_offset(i), 1)));
    }
    let layout = layer(space, *matrix).with(());
    mix.write_to(layout.with(&mut *space), matrix.digit(prime, 0));
    let space = &*space;
    terms.iter().enumerate().map(move |(t, term)| match term.digits.is_power_of_two() {
        true => matrix.digit(prime, term.digits.ilog2() as usize),
        false => layout.with(&space[t * pitch..]),
    })
}

/// One product of all digits of a, as rows, by all digits of b, side by side. Both are in place.
fn by_all_digits(mut c: BlockMut<'_>, a: Block<'_>, b: Block<'_>) {
    let (field, prime, e) = (c.field, c.field.prime_field(), c.field.degree() as usize);
    let left = Grid { field: prime, rows: e * a.rows, stride: a.stride / e, ..a };
    let mut products = Owned::zeros(field, left.rows, b.cols);
    if prime.planes() == 1 {
        let (width, cols) = (b.stride, b.stride * prime.packing().lanes());
        let target = Grid { field: prime, cols, width, ..products.block_mut() };
        super::add_product_unshared(target, left, Grid { field: prime, cols, width, ..b });
    } else {
        // The two planes of a ternary digit lie between those of the others.
        (0..e).for_each(|j| {
            super::add_product_unshared(products.digit_mut(prime, j), left, b.digit(prime, j))
        });
    }
    let pairs = (0..e).flat_map(|i| (0..e).map(move |j| (i, j)));
    let layers: SmallVec<[_; 16]> = pairs
        .map(|(i, j)| (i * products.stride + products.digit_offset(j), field.exp((i + j) as u64)))
        .collect();
    let first = Grid { rows: c.rows, stride: e * products.stride, ..products.digit(prime, 0) };
    c.add_multiples(first, &layers);
}
