//! Each kernel, called directly on each instruction set, against arithmetic on lists of entries.
//!
//! The cost estimates would hide a kernel from shapes at which it is slow. Grids are allocated to
//! the word, so that `cargo xtask sanitize` sees any access past their ends.

use std::io::Write;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Generator;

use super::panel::Task;
use super::*;
use crate::grid::{Block, BlockMut, Owned};
use crate::{Elem, Field, Isa};

const FAMILIES: &[Isa] = &[
    Isa::Portable,
    Isa::Neon,
    Isa::NeonDot,
    Isa::Avx2,
    Isa::Avx512Bw,
    Isa::Avx512Vnni,
    Isa::Avx512,
];

pub(crate) fn seeded() -> Generator {
    Generator::seed_from_u64(1)
}

fn fields(orders: &[u64]) -> impl Iterator<Item = Field> {
    orders.iter().map(|&q| Field::new(q).unwrap())
}

/// A matrix as a list of entries in row-major order.
#[derive(Clone)]
pub(crate) struct Plain {
    field: Field,
    rows: usize,
    cols: usize,
    entries: Vec<Elem>,
}

impl Plain {
    fn new(
        field: Field,
        rows: usize,
        cols: usize,
        mut at: impl FnMut(usize, usize) -> Elem,
    ) -> Plain {
        let mut entries = Vec::with_capacity(rows * cols);
        (0..rows).for_each(|i| entries.extend((0..cols).map(|j| at(i, j))));
        Plain { field, rows, cols, entries }
    }

    pub fn random(field: Field, rows: usize, cols: usize, rng: &mut Generator) -> Plain {
        Plain::new(field, rows, cols, |_, _| rng.random_range(0..field.order()) as Elem)
    }

    fn at(&self, i: usize, j: usize) -> Elem {
        self.row(i)[j]
    }

    fn row(&self, i: usize) -> &[Elem] {
        &self.entries[i * self.cols..][..self.cols]
    }

    fn add_to_row(&mut self, i: usize, x: Elem, term: &[Elem]) {
        let (f, row) = (self.field, &mut self.entries[i * self.cols..][..self.cols]);
        if x != 0 {
            row.iter_mut().zip(term).for_each(|(sum, &y)| *sum = f.add(*sum, f.mul(x, y)));
        }
    }

    fn plus_product(mut self, a: &Plain, b: &Plain) -> Plain {
        for i in 0..a.rows {
            (0..b.rows).for_each(|k| self.add_to_row(i, a.at(i, k), b.row(k)));
        }
        self
    }

    pub fn packed(&self) -> Owned {
        let mut grid = Owned::zeros(self.field, self.rows, self.cols);
        (0..self.rows).for_each(|i| grid.row_mut(i).pack(self.row(i)));
        grid
    }
}

/// A copy of `grid` in a frame of one row and one word, and its place there. The frame's lanes
/// are 1, so a kernel that reads or writes them gets a wrong result.
fn framed(grid: &Owned) -> (Owned, Range<usize>, Range<usize>) {
    let (rows, words) = (1..grid.rows + 1, 1..grid.width + 1);
    let cols = (grid.width + 2) * grid.field.packing().lanes();
    let mut frame = Plain::new(grid.field, grid.rows + 2, cols, |_, _| 1).packed();
    frame.part_mut(rows.clone(), words.clone()).copy_from(grid.block());
    (frame, rows, words)
}

/// Those of `families` that this CPU has. The others are named, past the capture of output.
fn runnable(kernel: &str, families: &[Isa]) -> Vec<Isa> {
    let (present, absent): (Vec<Isa>, _) = families.iter().partition(|isa| isa.is_available());
    for isa in absent {
        writeln!(std::io::stderr(), "skipped {kernel} on {isa}: this CPU lacks it").unwrap();
    }
    present
}

/// Runs `check` with each of `families` active. The choice is global, hence the lock.
fn on_each(families: &[Isa], mut check: impl FnMut(Isa)) {
    static CHOICE: Mutex<()> = Mutex::new(());
    let _guard = CHOICE.lock().unwrap_or_else(PoisonError::into_inner);
    for &isa in families {
        assert!(isa.activate());
        check(isa);
    }
}

type Product = fn(BlockMut<'_>, Block<'_>, Block<'_>);

/// Checks c += a·b at the edges of tiles, and into a third `block` in each direction.
fn check_product(name: &str, kernel: Product, block: [usize; 3], orders: &[u64], families: &[Isa]) {
    let (families, rng) = (runnable(name, families), &mut seeded());
    if families.is_empty() {
        return;
    }
    let [m, k, n] = block.map(|side| 2 * side + 67);
    let mut shapes = vec![[m, 70, 130], [35, k, 70], [35, 70, n], [2, k, n]];
    for m in [1, 8, 13, 33] {
        shapes.extend([[m, 1, 1], [m, 64, 64], [m, 63, 128], [m, 129, 190], [m, 257, 256]]);
    }
    for f in fields(orders) {
        for &[m, k, n] in &shapes {
            let [c, mut a, b] = [(m, n), (m, k), (k, n)].map(|(r, c)| Plain::random(f, r, c, rng));
            // Kernels pass over zero parts of a, so its last band starts with one.
            (32..m.min(35)).for_each(|i| a.entries[i * k..][..k / 2].fill(0));
            let expected = c.clone().plus_product(&a, &b).packed();
            let [c, a, b] = [c, a, b].map(|plain| plain.packed());
            on_each(&families, |isa| {
                let mut sum = c.clone();
                kernel(sum.block_mut(), a.block(), b.block());
                assert!(sum == expected, "{name}, {isa}, {f}: {m} × {k} × {n}");
                if k * n < 1 << 20 {
                    let [(mut sum, rows, words), a, b] = [&c, &a, &b].map(framed);
                    let a = Block { cols: k, ..a.0.part(a.1, a.2) };
                    let b = Block { cols: n, ..b.0.part(b.1, b.2) };
                    kernel(BlockMut { cols: n, ..sum.part_mut(rows, words) }, a, b);
                    assert!(
                        sum == framed(&expected).0,
                        "{name}, {isa}, {f}: framed {m} × {k} × {n}"
                    );
                }
            });
        }
    }
}

/// Checks the constant factors whose products are largest, as residues or as signed ones.
fn check_extremes(name: &str, kernel: Product, inner: usize, primes: &[u64], families: &[Isa]) {
    let families = runnable(name, families);
    for f in fields(primes) {
        let (top, half) = (f.neg(1), f.order() as Elem / 2);
        let constant = |rows, cols, x| Plain::new(f, rows, cols, |_, _| x).packed();
        for y in [half, half + 1, top] {
            let b = constant(inner, 130, y);
            for pair in [[1, 1], [half, half + 1], [half + 1, half + 1], [top, 1], [top, top]] {
                let a = Plain::new(f, 7, inner, |_, k| pair[k % 2]);
                let entry = a.row(0).iter().fold(top, |sum, &x| f.add(sum, f.mul(x, y)));
                on_each(&families, |isa| {
                    let mut c = constant(7, 130, top);
                    kernel(c.block_mut(), a.packed().block(), b.block());
                    assert!(c == constant(7, 130, entry), "{name}, {isa}, {f}: {pair:?} by {y}");
                });
            }
        }
    }
}

#[test]
fn product_by_rows() {
    check_product("rows", rows::add_product, rows::BLOCK, &[2, 3, 4, 5, 9, 65521], FAMILIES);
}

#[test]
fn product_by_lanes() {
    check_product("lanes", lanes::add_product, lanes::BLOCK, &[2, 3], FAMILIES);
}

#[test]
fn product_by_tables() {
    for p in [2, 3, 5, 7] {
        for &tables::Variant { add_product, block, .. } in tables::variants(p) {
            check_product("tables", add_product, block, &[p.into()], FAMILIES);
            if p > 3 {
                check_extremes("tables", add_product, block[1], &[p.into()], FAMILIES);
            }
        }
    }
}

#[test]
fn product_by_dot() {
    check_product("dot", dot::add_product, dot::BLOCK, &[5, 251, 257, 65521], FAMILIES);
    check_extremes("dot", dot::add_product, dot::BLOCK[1], &[251, 257, 65521], FAMILIES);
}

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
#[test]
fn product_by_quads() {
    check_product("quads", quads::add_product, quads::BLOCK, &[5, 47, 53, 251], &FAMILIES[2..]);
    check_extremes("quads", quads::add_product, quads::BLOCK[1], &[5, 47, 251], &FAMILIES[2..]);
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use super::avx512::{gfni, lookup, ternary};
    use super::*;

    const AVX512: &[Isa] = &[Isa::Avx512];

    #[test]
    fn product_by_gfni() {
        check_product("gfni", gfni::add_product, gfni::BLOCK, &[2, 4, 8], AVX512);
    }

    #[test]
    fn product_by_ternary() {
        check_product("ternary", ternary::add_product, ternary::BLOCK, &[3], AVX512);
    }

    #[test]
    fn product_by_lookup() {
        check_product("lookup", lookup::add_product, lookup::BLOCK, &[5, 7], AVX512);
    }

    #[test]
    #[should_panic(expected = "past its storage")]
    fn the_bounds_check_does_not_wrap() {
        let grid = Owned::zeros(Field::new(2).unwrap(), 1, 128);
        Block { rows: usize::MAX / 2 + 2, ..grid.block() }.assert_in_bounds();
    }
}

#[test]
#[should_panic(expected = "too large to address")]
fn the_size_of_scratch_space_does_not_wrap() {
    memory::Scratch::take().slices::<u64, u8>(usize::MAX / 8 + 2, 0);
}

/// Runs `check` on a random matrix of each shape over fields of each packing, on each family.
fn on_matrices(name: &str, shapes: &[(usize, usize)], check: impl Fn(&Plain, &Owned) -> bool) {
    let (families, rng) = (runnable(name, FAMILIES), &mut seeded());
    for f in fields(&[2, 3, 4, 5, 257]) {
        for &(rows, cols) in shapes {
            let plain = Plain::random(f, rows, cols, rng);
            let grid = plain.packed();
            on_each(&families, |isa| assert!(check(&plain, &grid), "{isa}, {f}: {rows} × {cols}"));
        }
    }
}

#[test]
fn transposing() {
    on_matrices("transpose", &[(1, 1), (9, 64), (64, 129), (190, 7), (1091, 579)], |m, grid| {
        transpose(grid.block()) == Plain::new(m.field, m.cols, m.rows, |i, j| m.at(j, i)).packed()
    });
}

#[test]
fn selecting_columns() {
    on_matrices("select_cols", &[(1, 1), (20, 1700), (270, 130), (40, 1700)], |m, grid| {
        let all = 0..m.cols;
        let lists: [Vec<usize>; 3] = [
            all.clone().filter(|j| j % 600 != 3).collect(),
            all.clone().filter(|j| j % 3 != 1).collect(),
            all.map(|j| j * 37 % m.cols).collect(),
        ];
        lists.iter().all(|cols| {
            let expected = Plain::new(m.field, m.rows, cols.len(), |i, j| m.at(i, cols[j]));
            select_cols(grid.block(), cols) == expected.packed()
        })
    });
}

#[test]
fn reshaping() {
    on_matrices("reshape", &[(6, 5), (42_000, 7), (4200, 70), (900, 330)], |m, grid| {
        [1, 3, 30, m.rows, m.entries.len()].into_iter().all(|cols| {
            let rows = m.entries.len() / cols;
            stream::reshape(grid.block(), rows, cols) == Plain { rows, cols, ..m.clone() }.packed()
        })
    });
}

#[test]
fn adding_multiples() {
    on_matrices("add_scaled", &[(1, 1), (3, 128), (3, 129), (3, 1100)], |m, grid| {
        let (f, x) = (m.field, m.field.primitive());
        let term = Plain::new(f, m.rows, m.cols, |i, j| m.at(i, m.cols - 1 - j));
        let expected =
            Plain::new(f, m.rows, m.cols, |i, j| f.add(m.at(i, j), f.mul(x, term.at(i, j))));
        let (mut whole, (mut part, rows, words)) = (grid.clone(), framed(grid));
        whole.add_scaled(x, term.packed().block());
        part.part_mut(rows, words).add_scaled(x, term.packed().block());
        whole == expected.packed() && part == framed(&whole).0
    });
}

#[test]
fn combining_and_spreading_lines() {
    use lines::Sign;
    let (families, rng) = (runnable("lines", FAMILIES), &mut seeded());
    for f in fields(&[2, 3, 4, 5, 9, 251, 65521]) {
        for (rows, cols) in
            [(0, 8), (1, 0), (3, 8), (2, 24)].map(|(m, w)| (m, w * f.packing().lanes()))
        {
            let [w, x, y, z] = [(); 4].map(|()| Plain::random(f, rows, cols, rng));
            let plus = |a: &Plain, s, b: &Plain| {
                Plain::new(f, rows, cols, |i, j| f.add(a.at(i, j), f.mul(s, b.at(i, j))))
            };
            let pair = |a: &Plain, b: &Plain| {
                Plain::new(f, rows, 2 * cols, |i, j| [a, b][j / cols].at(i, j % cols)).packed()
            };
            let x1 = plus(&x, 1, &w);
            let y1 = plus(&y, 1, &x1);
            let after = [pair(&w, &plus(&x1, 1, &z)), pair(&y1, &plus(&z, 1, &y1))];
            on_each(&families, |isa| {
                let mut halves = [pair(&w, &x), pair(&y, &z)];
                lines::spread(halves.each_mut().map(|half| half.block_mut()), Sign::Plus);
                assert!(halves == after, "{isa}, {f}: {rows} × {cols}");
                lines::spread(halves.each_mut().map(|half| half.block_mut()), Sign::Minus);
                assert!(halves == [pair(&w, &x), pair(&y, &z)], "{isa}, {f}: {rows} × {cols}");

                let ((mut frame, at, words), term) = (framed(&w.packed()), y.packed());
                let mut combine = |first, sign, second| {
                    lines::combine(frame.part_mut(at.clone(), words.clone()), first, sign, second)
                };
                let first = x.packed();
                combine(Some(first.block()), Sign::Plus, Some(term.block()));
                combine(None, Sign::Plus, Some(term.block()));
                combine(Some(first.block()), Sign::Minus, None);
                let expected = plus(&plus(&x, f.neg(1), &x), f.neg(f.add(1, 1)), &y);
                assert!(frame == framed(&expected.packed()).0, "{isa}, {f}: {rows} × {cols}");
            });
        }
    }
}

#[test]
fn translating_bytes() {
    fn check<const BITS: usize>(families: &[Isa], rng: &mut Generator) {
        let mut table: [u8; 256] = std::array::from_fn(|_| rng.random::<u8>() >> (8 - BITS));
        table[0] = 0;
        for len in [1, 8, 63, 64, 65, 150] {
            let src: Vec<u8> = (0..len).map(|_| rng.random()).collect();
            let mut expected = vec![0; (len * BITS).div_ceil(8)];
            for bit in 0..len * BITS {
                expected[bit / 8] |=
                    (table[usize::from(src[bit / BITS])] >> (bit % BITS) & 1) << (bit % 8);
            }
            on_each(families, |isa| {
                let mut dst = vec![0; expected.len()];
                stream::translate::<BITS>(&mut dst, &table, &src);
                assert_eq!(dst, expected, "{isa}: {len} entries of {BITS} bits");
            });
        }
    }
    let (families, rng) = (runnable("translate", FAMILIES), &mut seeded());
    for check in [check::<1>, check::<2>, check::<4>, check::<5>, check::<8>] {
        check(&families, rng);
    }
}

#[test]
fn clearing_pivots() {
    let (families, rng) = (runnable("reduce", FAMILIES), &mut seeded());
    for f in fields(&[2, 3, 4]) {
        for cols in [5, 64, 65, 300, 512] {
            let pivots = [cols - 1, 0, cols / 2];
            let [rows, basis] = [7, pivots.len()].map(|rows| Plain::random(f, rows, cols, rng));
            let basis = Plain::new(f, basis.rows, cols, |i, j| match pivots.contains(&j) {
                true => Elem::from(pivots[i] == j),
                false => basis.at(i, j),
            });
            let factors = Plain::new(f, rows.rows, basis.rows, |i, k| f.neg(rows.at(i, pivots[k])));
            let expected = rows.clone().plus_product(&factors, &basis).packed();
            on_each(&families, |isa| {
                let mut rows = rows.packed();
                reduce::clear_pivots(rows.block_mut(), basis.packed().block(), &pivots);
                assert!(rows == expected, "{isa}, {f}: {cols} columns");
            });
        }
    }
}

/// Gives each row in turn its leading entry as pivot. Returns the rows and columns of the pivots.
fn gauss_jordan(m: &mut Plain) -> Vec<(usize, usize)> {
    let (f, mut pivots) = (m.field, Vec::new());
    for i in 0..m.rows {
        let Some(j) = m.row(i).iter().position(|&x| x != 0) else { continue };
        let unit: Vec<Elem> = m.row(i).iter().map(|&x| f.div(x, m.at(i, j))).collect();
        (0..m.rows).for_each(|r| m.add_to_row(r, f.sub(Elem::from(r == i), m.at(r, j)), &unit));
        pivots.push((i, j));
    }
    pivots
}

#[test]
fn eliminating_in_a_panel() {
    let (families, rng) = (runnable("panel", FAMILIES), &mut seeded());
    for field in fields(&[2, 3, 4, 9, 8, 27, 256, 2187, 65536, 7, 25, 251, 343, 257, 65521]) {
        for (rows, cols) in [(2, 1), (64, 40), (17, 128), (64, 129), (63, 256)] {
            let mut plain = Plain::random(field, rows, cols, rng);
            // Some pivots are to lie in later words.
            (0..rows).step_by(3).for_each(|i| plain.entries[i * cols..][..i * cols / rows].fill(0));
            let grid = plain.packed();
            let mut pivots = gauss_jordan(&mut plain);
            pivots.sort_by_key(|&(_, j)| j);
            let rank = pivots.len();
            let reduced = Plain::new(field, rank, cols, |i, j| plain.at(pivots[i].0, j)).packed();
            on_each(&families, |isa| {
                let mut result = grid.clone();
                let found = panel::eliminate(result.block_mut(), Task { first: 0, records: false });
                let places = found.order.iter().map(|&i| usize::from(i)).zip(found.cols());
                let result = select_rows(&result, &Vec::from_iter(0..rank));
                assert!(
                    places.eq(pivots.clone()) && result == reduced,
                    "{isa}, {field}: {rows} × {cols}"
                );
            });
        }
    }
}
