//! Universal ghosts, lengths in a range, ghost spaces and almost zero maps.

use stmod_ghost::{GhostClass, IsGhost, Verdict};
use stmod_linalg::{Matrix, Subspace};
use stmod_modules::{Group, Map, Module};
use stmod_stable::{Limits, StableCategory};
use stmod_tests::{CASES, Fixture, assert_is_map, example, flatten, traces};

const RANK_TWO: [(&str, u64); 7] =
    [("V4", 2), ("C4xC2", 2), ("D8", 2), ("SD16", 2), ("C3xC3", 3), ("A4", 2), ("S4", 2)];

/// The ghost that cones off a whole basis in every degree, as the paper does.
fn plain_universal_ghost(category: &StableCategory, module: &Module, range: i64) -> Map {
    let mut spheres = Module::zero(category.group(), category.field());
    let mut matrix = Matrix::zeros(category.field(), 0, module.dimension());
    for degree in -range..=range {
        let sphere = category.shift(&category.trivial(), degree).unwrap();
        for class in category.stable_hom(&sphere, module).unwrap() {
            spheres = spheres.direct_sum(&sphere).unwrap();
            matrix.append_rows(class.matrix());
        }
    }
    category.cofibre(&Map::new(spheres, module.clone(), matrix).unwrap()).unwrap().second
}

fn gel(ghosts: &GhostClass, module: &Module, range: usize, steps: usize) -> Option<usize> {
    ghosts.length_in_range(module, range, steps).unwrap().gel
}

#[test]
fn lengths_agree_with_the_papers_algorithm() {
    Fixture::each(&CASES, |f| {
        for module in [f.quotient(6), f.category.trivial(), f.category.projectives()[0].clone()] {
            let mut composite = Map::identity(&module);
            let plain = (0..=2).find(|&step| {
                if step > 0 {
                    composite = composite
                        .then(&plain_universal_ghost(&f.category, composite.target(), 1))
                        .unwrap();
                }
                f.category.is_stably_trivial(&composite).unwrap()
            });
            assert_eq!(gel(&f.ghosts, &module, 1, 2), plain);
        }
    });
}

#[test]
fn a_universal_ghost_is_zero_in_its_range_and_no_larger_than_the_plain_one() {
    Fixture::each(&CASES, |f| {
        for module in f.modules() {
            let ghost = f.ghosts.universal_ghost(&module, 2).unwrap();
            assert_is_map(&ghost);
            assert!(f.ghosts.is_ghost_in_range(&ghost, 2).unwrap());
            for degree in -2..=2 {
                let sphere = f.category.shift(&f.category.trivial(), degree).unwrap();
                for class in f.category.stable_hom(&sphere, &module).unwrap() {
                    assert!(f.category.is_stably_trivial(&class.then(&ghost).unwrap()).unwrap());
                }
            }
            let plain = plain_universal_ghost(&f.category, &module, 2);
            assert!(ghost.target().dimension() <= plain.target().dimension());
        }
    });
}

#[test]
fn range_zero_gives_the_radical_length_for_a_p_group() {
    Fixture::each(&CASES[..7], |f| {
        for module in [f.quotient(12), f.layered(2), f.layered(3)] {
            assert_eq!(
                gel(&f.ghosts, &module, 0, 10),
                Some(module.radical_series(&mut f.rng).len() - 1)
            );
        }
    });
}

#[test]
fn lengths_fall_with_the_range_and_layers_bound_them() {
    Fixture::each(&CASES, |f| {
        for steps in 0..=3 {
            let module = f.layered(steps);
            let lengths: Vec<usize> =
                (0..=2).map(|m| gel(&f.ghosts, &module, m, 3).unwrap_or(usize::MAX)).collect();
            assert!(lengths.is_sorted_by(|a, b| a >= b), "{lengths:?}");
            // The layers have degrees from −2 to 1.
            assert!(lengths[2] <= steps);
        }
    });
}

#[test]
fn no_answer_depends_on_the_basis_or_the_generators() {
    Fixture::each(&CASES, |f| {
        let module = f.quotient(10);
        let (group, old) = (f.category.group(), f.category.group().generators());
        let mut generators: Vec<_> = old.iter().rev().map(|g| g.inverse()).collect();
        generators.insert(0, old[0].then(&old[old.len() - 1]));
        let regenerated = group.subgroup(generators).unwrap();
        let category = StableCategory::new(&regenerated, module.field()).unwrap();
        let other = f.disguise(&module.restrict(&regenerated).unwrap());
        assert_eq!(
            f.category.tate_cohomology(&module, -3..=3).unwrap(),
            category.tate_cohomology(&other, -3..=3).unwrap()
        );
        let ghosts = GhostClass::new(&category).unwrap();
        assert_eq!(gel(&f.ghosts, &module, 2, 4), gel(&ghosts, &other, 2, 4));
        let target =
            |ghosts: &GhostClass, m| ghosts.universal_ghost(m, 2).unwrap().target().dimension();
        assert_eq!(target(&f.ghosts, &module), target(&ghosts, &other));
    });
}

#[test]
fn the_papers_example_has_honest_verdicts() {
    let module = example();
    let category = StableCategory::new(module.group().unwrap(), module.field()).unwrap();
    let ghosts = GhostClass::new(&category).unwrap();
    assert_eq!([2, 3, 5].map(|m| gel(&ghosts, &module, m, 6)), [Some(4), Some(3), Some(3)]);
    let cut = ghosts.length_in_range(&module, 3, 2).unwrap();
    assert_eq!((cut.gel, cut.verdict, cut.at_least), (None, Verdict::Undecided, 3));
    let sign = ghosts.length_in_range(&category.simples()[1], 2, 6).unwrap();
    assert_eq!(sign.verdict, Verdict::Infinite);
    assert!(sign.reason.contains("order 6"), "{}", sign.reason);
}

#[test]
fn the_papers_central_element_is_a_ghost_with_stably_zero_square() {
    let module = example();
    let category = StableCategory::new(module.group().unwrap(), module.field()).unwrap();
    let matrix = &Matrix::identity(module.field(), 4) - &module.generators()[0];
    let central = Map::new(module.clone(), module, matrix).unwrap();
    assert_eq!(GhostClass::new(&category).unwrap().is_ghost(&central, 0).unwrap(), IsGhost::Proved);
    let square = central.then(&central).unwrap();
    assert!(!square.matrix().is_zero() && category.is_stably_trivial(&square).unwrap());
}

#[test]
fn a_tower_that_outgrows_memory_keeps_what_it_knows() {
    let mut f = Fixture::new("C2^3", 2);
    let module = f.category.shift(&f.category.trivial(), 6).unwrap();
    let module = f.disguise(&module);
    let mut limits = Limits::default();
    limits.max_memory = 100_000;
    let category =
        StableCategory::with_limits(&Group::named("C2^3").unwrap(), module.field(), limits)
            .unwrap();
    let length = GhostClass::new(&category).unwrap().length_in_range(&module, 3, 9).unwrap();
    assert_eq!((length.gel, length.verdict), (None, Verdict::Undecided));
    assert!(length.limit.unwrap().is_limit() && length.at_least >= 1);
}

#[test]
fn the_degree_bound_holds_far_beyond_itself() {
    Fixture::each(&RANK_TWO, |f| {
        let category = f.category.clone();
        let parameters = f.ghosts.system_of_parameters().unwrap();
        let d = parameters.degree as i64;
        for module in
            [f.quotient(8), f.layered(2), category.shift(&category.trivial(), -5).unwrap()]
        {
            // The parameters as one map (Ωᵈk ⊗ M)² → M, which must be onto in high degrees.
            let [a, b] = [0, 1].map(|i| {
                parameters.maps[i]
                    .matrix()
                    .kronecker(&Matrix::identity(module.field(), module.dimension()))
            });
            let source = parameters.maps[0].source().tensor(&module).unwrap();
            let matrix = Matrix::vstack(module.field(), module.dimension(), [&a, &b]);
            let multiply =
                Map::new(source.direct_sum(&source).unwrap(), module.clone(), matrix).unwrap();
            let quotient = category.cofibre(&multiply).unwrap().second;
            let bound = f.ghosts.degree_bound(&module).unwrap() as i64;
            let degrees = bound + 1..=bound + 3 * d + 6;
            // Where it is onto, the long exact sequence breaks into short ones.
            let [left, middle, right] = [multiply.source(), &module, quotient.target()];
            let series = |m: &Module, shift: i64| {
                category
                    .tate_cohomology(m, degrees.start() + shift..=degrees.end() + shift)
                    .unwrap()
            };
            let (left, middle, right) = (series(left, 1), series(middle, 1), series(right, 0));
            for i in 0..left.len() {
                assert_eq!(left[i], middle[i] + right[i], "degree {}", bound + 1 + i as i64);
            }
        }
    });
}

#[test]
fn proved_ghosts_are_the_maps_that_vanish_in_a_wide_range() {
    Fixture::each(&[&RANK_TWO[..], &[("Q8", 2), ("S3", 3)]].concat(), |f| {
        let module = f.quotient(10);
        for shift in [-1, 0, 3] {
            let target = f.category.shift(&module, shift).unwrap();
            let ghosts = f.ghosts.ghosts(&module, &target, 0).unwrap();
            assert!(ghosts.proved);
            let mut span = traces(&module, &target);
            for ghost in &ghosts.basis {
                assert!(f.ghosts.is_ghost_in_range(ghost, 30).unwrap());
                assert_eq!(span.insert(&flatten(ghost.matrix())), [0]);
            }
            for map in f.category.stable_hom(&module, &target).unwrap() {
                let is_ghost = span.contains(&flatten(map.matrix()));
                assert_eq!(
                    f.ghosts.is_ghost(&map, 0).unwrap(),
                    if is_ghost { IsGhost::Proved } else { IsGhost::No }
                );
                assert_eq!(f.ghosts.is_ghost_in_range(&map, 30).unwrap(), is_ghost);
            }
        }
    });
}

#[test]
fn a_ghost_in_a_range_is_not_called_proved() {
    let f = Fixture::new("C2^3", 2);
    let sphere = f.category.shift(&f.category.trivial(), -3).unwrap();
    let ghost = f.ghosts.universal_ghost(&sphere, 1).unwrap();
    assert_eq!(f.ghosts.is_ghost(&ghost, 1).unwrap(), IsGhost::No);
    // Under a limit the first degrees still refute it, and a true ghost is left undecided.
    let mut limits = Limits::default();
    limits.max_degree = 1;
    let category = StableCategory::with_limits(f.category.group(), sphere.field(), limits).unwrap();
    let limited = GhostClass::new(&category).unwrap();
    assert_eq!(limited.is_ghost(&ghost, 0).unwrap(), IsGhost::No);
    let group = f.category.group();
    let cyclic = group.subgroup(vec![group.generators()[0].clone()]).unwrap();
    let cosets = Module::trivial(&cyclic, sphere.field()).induce(group).unwrap();
    let ghost = f.ghosts.ghosts(&cosets, &cosets, 0).unwrap().basis.remove(0);
    assert_eq!(limited.is_ghost(&ghost, 0).unwrap(), IsGhost::InRange(0));
    assert!(!limited.ghosts(&cosets, &cosets, 0).unwrap().proved);
}

#[test]
fn towers_of_cells_agree_with_those_that_are_written_down() {
    let mut switched = 0;
    let cases = [
        ("C4xC4", 2),
        ("C2^3", 4),
        ("(1,2,3)(4,5,6)(7,8,9),(1,4,7)(2,5,8)(3,6,9),(4,5,6)(7,9,8)", 3),
        ("S4xC2", 2),
        ("C3xC3xS3", 3),
    ];
    Fixture::each(&cases, |f| {
        for (module, range) in [(f.quotient(9), 2), (f.quotient(14), 1)] {
            let mut composite = Map::identity(&module);
            let mut steps = 0;
            while !f.category.is_stably_trivial(&composite).unwrap()
                && composite.target().dimension() < 350
                && steps < 6
            {
                let ghost = f.ghosts.universal_ghost(composite.target(), range).unwrap();
                (composite, steps) = (composite.then(&ghost).unwrap(), steps + 1);
            }
            let length = f.ghosts.length_in_range(&module, range, steps).unwrap();
            assert_eq!(
                length.gel,
                f.category.is_stably_trivial(&composite).unwrap().then_some(steps)
            );
            switched += usize::from(length.tower.iter().any(|&dimension| dimension > 200));
        }
    });
    assert!(switched >= 3, "{switched}");
}

#[test]
fn parameters_have_projective_koszul_objects() {
    Fixture::each(&CASES, |f| {
        let parameters = f.ghosts.system_of_parameters().unwrap();
        assert_eq!(parameters.maps.len(), f.ghosts.p_rank());
        let koszul = parameters.maps.iter().fold(f.category.trivial(), |product, map| {
            product.tensor(f.category.cofibre(map).unwrap().second.target()).unwrap()
        });
        assert_eq!(f.category.projective_free_summand(&koszul).unwrap().dimension(), 0);
    });
}

#[test]
fn periods_are_the_known_ones() {
    for (group, q, period) in [
        ("C2", 2, Some(1)),
        ("C9", 3, Some(2)),
        ("Q16", 2, Some(4)),
        ("S5", 5, Some(8)),
        ("V4", 2, None),
    ] {
        let mut f = Fixture::new(group, q);
        assert_eq!(f.ghosts.period(), period);
        assert_eq!(f.ghosts.period_of(&f.category.trivial(), 10, &mut f.rng).unwrap(), period);
    }
}

#[test]
fn the_almost_zero_map_factors_through_every_non_zero_map() {
    Fixture::each(&CASES[..14], |f| {
        let module = f.quotient(8);
        let Some(summand) = module.decompose(&mut f.rng).pop() else { return };
        let (module, category) = (summand.module, f.category.clone());
        let almost_zero = f.ghosts.almost_zero_map(&module, &mut f.rng).unwrap();
        assert_is_map(&almost_zero);
        assert!(!category.is_stably_trivial(&almost_zero).unwrap());
        let translate = f.ghosts.auslander_reiten_translate(&module).unwrap();
        assert!(f.isomorphic(category.fibre(&almost_zero).unwrap().first.source(), &translate));
        let other = f.quotient(8).direct_sum(&module).unwrap();
        let onward = category.stable_hom(&other, almost_zero.target()).unwrap();
        for map in category.stable_hom(&module, &other).unwrap() {
            let mut span: Subspace = traces(&module, almost_zero.target());
            onward.iter().for_each(|g| drop(span.insert(&flatten(&(map.matrix() * g.matrix())))));
            assert!(span.contains(&flatten(almost_zero.matrix())));
        }
    });
}
