use proptest::prelude::*;
use rand::Rng;
use stmod_linalg::{Matrix, Poly, Solver, Subspace};

use crate::*;

fn check_elimination(a: &Matrix) {
    let (echelon, independent, determinant) = plain::eliminate(a);
    on_every_isa(|| {
        assert!(a.echelon() == echelon, "{}, {}: {:?}", Isa::active(), a.field(), a.shape());
        assert_eq!(a.independent_rows(), independent);
        assert!(!a.is_square() || a.determinant() == determinant);
    });
}

#[test]
fn elimination_of_wide_tall_and_larger_matrices() {
    let rng = &mut Generator::seed_from_u64(3);
    for f in [2, 3, 4, 5, 9].map(gf) {
        for (m, n) in [(70, 1100), (70, 1100), (40, 3000), (9000, 30), (9000, 70), (300, 513)] {
            check_elimination(&varied(f, m, n, rng));
        }
        check_elimination(&dense(f, 511, 513, rng));
    }
}

#[test]
fn elimination_over_extension_fields() {
    let rng = &mut Generator::seed_from_u64(11);
    for f in [8, 25, 27, 128, 243, 256, 343, 2187, 4096, 59049, 63001, 65536].map(gf) {
        for (m, n) in [(70, 400), (70, 400), (300, 40), (131, 131)] {
            check_elimination(&varied(f, m, n, rng));
        }
        check_elimination(&dense(f, 130, 130, rng));
    }
}

#[test]
fn large_null_spaces_are_whole() {
    let rng = &mut Generator::seed_from_u64(13);
    for f in [2, 3, 4, 7].map(gf) {
        let a = dense(f, 90, 1300, rng);
        let kernel = a.right_null_space();
        assert!(kernel.rank() + a.rank() == 1300 && (&a * kernel.transpose()).is_zero(), "{f}");
    }
}

#[test]
fn elimination_of_very_sparse_matrices() {
    let rng = &mut Generator::seed_from_u64(7);
    for (f, m, n) in [(gf(2), 1500, 1500), (gf(5), 500, 400), (gf(9), 600, 650), (gf(7), 300, 700)]
    {
        let mut a = Matrix::zeros(f, m, n);
        (0..3 * m).for_each(|i| a.set(i / 3, rng.random_range(0..n), element(f, rng).max(1)));
        let echelon = plain::eliminate(&a).0;
        on_every_isa(|| {
            assert!(a.echelon() == echelon && a.rank() == echelon.pivots.len(), "{f}");
            assert!((&a * a.right_null_space().transpose()).is_zero());
        });
    }
}

fn check_pluq(a: &Matrix, rng: &mut Generator) {
    let pluq = a.pluq();
    let (l, u) = (&pluq.lower, &pluq.upper);
    assert!(pluq.p() * l * u * pluq.q() == *a, "{}: {:?}", a.field(), a.shape());
    for i in 0..pluq.rank() {
        assert_eq!(l.nonzero_in_row(i).last(), Some((i, 1)));
        assert_eq!(u.leading(i).map(|(j, _)| j), Some(i));
    }
    let (m, n) = (rng.random_range(0..=a.rows()), rng.random_range(0..=a.cols()));
    let inside = (0..pluq.rank()).filter(|&i| pluq.rows[i] < m && pluq.cols[i] < n);
    assert_eq!(inside.count(), a.view(..m, ..n).rank());
}

#[test]
fn pluq_of_larger_matrices() {
    let rng = &mut Generator::seed_from_u64(5);
    for f in [2, 3, 5].map(gf) {
        check_pluq(&(dense(f, 1300, 1100, rng) * dense(f, 1100, 1201, rng)), rng);
    }
}

#[test]
fn rank_in_bands_finds_planted_rows() {
    // Every 29th row brings one new dimension, so that each band of rows finds some.
    let rng = &mut Generator::seed_from_u64(4);
    for f in [2, 3, 4, 7].map(gf) {
        let entry = |i: usize, j: usize| match i.cmp(&(29 * j)) {
            std::cmp::Ordering::Less => 0,
            std::cmp::Ordering::Equal => 1,
            std::cmp::Ordering::Greater => element(f, rng),
        };
        let a = Matrix::from_fn(f, 8700, 300, entry) * dense(f, 300, 400, rng);
        on_every_isa(|| assert!(a.independent_rows().into_iter().eq((0..300).map(|j| 29 * j))));
        assert_eq!(a.view(1..29 * 200, 3..).rank(), 200);
    }
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn echelon_form_matches_gauss_jordan(
        f in any_field(), m in any_side(), n in any_side(), square: bool, mut rng in any_generator(),
    ) {
        check_elimination(&varied(f, m, if square { m } else { n }, &mut rng));
    }

    #[test]
    fn pluq_is_triangular_and_reveals_ranks(
        f in any_field(), m in any_side(), n in any_side(), mut rng in any_generator(),
    ) {
        check_pluq(&varied(f, m, n, &mut rng), &mut rng);
    }

    #[test]
    fn null_spaces_and_solutions(
        f in any_field(), m in any_side(), n in any_side(), mut rng in any_generator(),
    ) {
        let a = varied(f, m, n, &mut rng);
        let (rank, kernel) = (a.rank(), a.left_kernel());
        prop_assert!(kernel.dimension() == m - rank && (kernel.basis() * &a).is_zero());
        prop_assert!(kernel.coordinates(kernel.basis()).is_identity());
        let right = a.right_null_space();
        prop_assert!(right.rank() == n - rank && (&a * right.transpose()).is_zero());
        let solver = Solver::new(&a);
        for b in [dense(f, 3, m, &mut rng) * &a, dense(f, 1, n, &mut rng)] {
            let expected = (Matrix::vstack(f, n, [&a, &b]).rank() == rank).then(|| b.clone());
            prop_assert_eq!(&a.solve_left(&b).map(|x| x * &a), &expected);
            prop_assert_eq!(&solver.solve_left(&b).map(|x| x * &a), &expected);
            let space = solver.row_space();
            prop_assert_eq!(&space.checked_coordinates(&b).map(|x| x * space.basis()), &expected);
        }
        for b in [&a * dense(f, n, 3, &mut rng), dense(f, m, 1, &mut rng)] {
            let expected = (Matrix::hstack(f, m, [&a, &b]).rank() == rank).then(|| b.clone());
            prop_assert_eq!(&a.solve_right(&b).map(|x| &a * x), &expected);
            prop_assert_eq!(&solver.solve_right(&b).map(|x| &a * x), &expected);
        }
        let square = varied(f, m, m, &mut rng);
        let product = square.inverse().map(|inverse| (inverse * &square).is_identity());
        prop_assert_eq!(product, (square.rank() == m).then_some(true));
    }

    #[test]
    fn subspaces_obey_the_dimension_formula(
        f in any_field(), k in 0..80usize, m in prop_oneof![0..4usize, 0..80usize], n in any_side(), mut rng in any_generator(),
    ) {
        let (a, b) = (varied(f, k, n, &mut rng), varied(f, m, n, &mut rng));
        let (u, v, both) = (Subspace::span(&a), Subspace::span(&b), Matrix::vstack(f, n, [&a, &b]));
        let mut sum = u.clone();
        let new: Vec<usize> = both.independent_rows().iter().filter_map(|i| i.checked_sub(k)).collect();
        prop_assert_eq!(sum.insert(&b), new);
        prop_assert!(sum == Subspace::span(&both) && sum == v.sum(&u));
        prop_assert_eq!(sum.coordinates(&both) * sum.basis(), both);
        let meet = u.intersection(&v);
        prop_assert!(u.contains(meet.basis()) && v.contains(meet.basis()));
        prop_assert!(meet.coordinates(meet.basis()).is_identity());
        prop_assert_eq!(meet.dimension() + sum.dimension(), u.dimension() + v.dimension());
        let rows = dense(f, 2 * (k + m), n, &mut rng);
        prop_assert_eq!(u.quotient_coordinates(&rows), u.reduce(&rows).select_cols(&u.non_pivots()));
    }

    #[test]
    fn planted_polynomials_survive_a_change_of_basis(
        f in any_field(), degrees in prop::collection::vec(1..9usize, 0..5), mut rng in any_generator(),
    ) {
        // Companion matrices of a chain of multiples: the last is the minimal polynomial.
        let (mut minimal, mut characteristic, mut blocks) = (Poly::one(f), Poly::one(f), Vec::new());
        for degree in degrees {
            let lower = (1..degree).map(|_| element(f, &mut rng));
            minimal = &minimal * &Poly::new(f, lower.chain([1]).collect());
            characteristic = &characteristic * &minimal;
            let (c, n) = (minimal.coefficients(), minimal.coefficients().len() - 1);
            let entry = |i, j: usize| if i + 1 == n { f.neg(c[j]) } else { Elem::from(j == i + 1) };
            blocks.push(Matrix::from_fn(f, n, n, entry));
        }
        let a = Matrix::block_diagonal(f, &blocks);
        let n = a.rows();
        let (change, inverse) = std::iter::repeat_with(|| dense(f, n, n, &mut rng))
            .find_map(|change| change.inverse().map(|inverse| (change, inverse)))
            .unwrap();
        for a in [change * &a * inverse, a] {
            prop_assert_eq!(&a.characteristic_polynomial(), &characteristic);
            prop_assert_eq!(&a.minimal_polynomial(), &minimal);
        }
    }
}

/// A sequence of this length goes through the squares of the matrix.
#[test]
fn a_long_companion_matrix_has_its_polynomial() {
    for q in [2, 3, 4, 7] {
        let (f, n, rng) = (gf(q), 700, &mut Generator::seed_from_u64(q));
        let last = dense(f, 1, n, rng);
        let entry = |i, j| if i + 1 < n { u16::from(j == i + 1) } else { f.neg(last.get(0, j)) };
        let polynomial = Poly::new(f, last.row_entries(0).into_iter().chain([1]).collect());
        let (change, inverse) = std::iter::repeat_with(|| dense(f, n, n, rng))
            .find_map(|change| change.inverse().map(|inverse| (change, inverse)))
            .unwrap();
        let a = change * Matrix::from_fn(f, n, n, entry) * inverse;
        assert_eq!(a.characteristic_polynomial(), polynomial);
        assert_eq!(a.minimal_polynomial(), polynomial);
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn inserting_a_few_rows_at_a_time_gives_the_echelon_form(
        f in any_field(), m in 0..50usize, n in prop_oneof![any_side(), 440..514usize], step in 1..5usize,
        mut rng in any_generator(),
    ) {
        let a = varied(f, m, n, &mut rng);
        let (echelon, independent, _) = plain::eliminate(&a);
        on_every_isa(|| {
            let (mut space, mut new) = (Subspace::zero(f, n), Vec::new());
            for start in (0..m).step_by(step) {
                let found = space.insert(&a.row_range(start..m.min(start + step)));
                new.extend(found.iter().map(|i| start + i));
            }
            assert_eq!(new, independent);
            assert_eq!(space.coordinates(&echelon.matrix) * space.basis(), echelon.matrix);
        });
    }
}
