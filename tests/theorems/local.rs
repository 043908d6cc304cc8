//! Vertices, almost split sequences, quivers, characters and the modules of symmetric groups.

use stmod_ghost::StableCategory;
use stmod_linalg::{Field, Matrix};
use stmod_local::{Vertex, is_relatively_projective, scott_module, trivial_source_modules};
use stmod_modules::{Group, Module, rng};
use stmod_stable::basic::Free;
use stmod_stable::{Characters, Cyclotomic};
use stmod_tests::{CASES, Fixture};

fn summands(module: &Module) -> Vec<Module> {
    module.decompose(&mut rng(0)).into_iter().map(|part| part.module).collect()
}

fn is_isomorphic(a: &Module, b: &Module) -> bool {
    a.isomorphism(b, &mut rng(0)).unwrap().is_some()
}

fn is_summand(part: &Module, whole: &Module) -> bool {
    summands(whole).iter().any(|other| is_isomorphic(part, other))
}

/// Small indecomposable modules, in random bases.
fn indecomposables(f: &mut Fixture) -> Vec<Module> {
    let mut all = Vec::from_iter(f.modules().iter().flat_map(summands));
    all.retain(|module| module.dimension() <= 16);
    all.iter().take(6).map(|module| f.disguise(module)).collect()
}

fn order(group: &Group) -> usize {
    group.order_u64().unwrap() as usize
}

#[test]
fn a_source_lies_in_the_restriction_and_induces_the_module() {
    Fixture::each(&CASES, |f| {
        let (group, rng) = (f.category.group().clone(), &mut rng(1));
        for module in indecomposables(f) {
            let vertex = Vertex::of(&module, rng).unwrap();
            let Vertex { subgroup, source, .. } = &vertex;
            assert!(is_summand(source, &module.restrict(subgroup).unwrap()));
            assert!(is_summand(&module, &source.induce(&group).unwrap()));
            assert_eq!(module.dimension() * order(subgroup) % f.category.sylow_order() as usize, 0);
            let green = vertex.green_correspondent(&module, rng).unwrap();
            assert!(is_summand(&module, &green.induce(&group).unwrap()));
            for _ in 0..3 {
                let other = group.subgroup(vec![group.random_element(rng)]).unwrap();
                let back = module.restrict(&other).unwrap().induce(&group).unwrap();
                assert_eq!(
                    is_relatively_projective(&module, &other, rng).unwrap(),
                    is_summand(&module, &back)
                );
            }
            let twice = module.direct_sum(&module).unwrap();
            assert!(Vertex::of(&twice, rng).unwrap_err().to_string().contains("decompose"));
        }
    });
}

/// Green's indecomposability theorem, for modules that are absolutely indecomposable.
#[test]
fn a_module_induced_in_a_p_group_stays_whole_and_keeps_its_vertex() {
    for (name, q) in [("D16", 2), ("C3wrC3", 3), ("Q8xC2", 4)] {
        let (group, rng) = (Group::named(name).unwrap(), &mut rng(2));
        for _ in 0..4 {
            let subgroup =
                Group::new(vec![group.random_element(rng), group.random_element(rng).pow(2)]);
            let category = StableCategory::new(&subgroup, Field::new(q).unwrap()).unwrap();
            let sphere = category.shift(&category.trivial(), 1).unwrap();
            if sphere.dimension() > 0 {
                let vertex = Vertex::of(&sphere.induce(&group).unwrap(), rng).unwrap();
                assert!(group.conjugator(&vertex.subgroup, &subgroup).unwrap().is_some());
                assert_eq!(vertex.source.dimension(), sphere.dimension());
            }
        }
    }
}

#[test]
fn the_trivial_source_modules_are_the_summands_of_permutation_modules() {
    for (name, q) in
        [("S4", 2), ("A4", 2), ("C3xS3", 3), ("S3", 5), ("()", 2), ("(1,2,3),(),(1,2),(2,3)", 4)]
    {
        let (group, field, rng) =
            (Group::parse(name).unwrap(), Field::new(q).unwrap(), &mut rng(3));
        let (all, mut seen) = (trivial_source_modules(&group, field, rng).unwrap(), Vec::new());
        for (module, vertex) in &all {
            assert!(is_summand(module, &Module::trivial(vertex, field).induce(&group).unwrap()));
            assert_eq!(Vertex::of(module, rng).unwrap().subgroup.order(), vertex.order());
            for part in summands(&Module::trivial(vertex, field).induce(&group).unwrap()) {
                let places =
                    Vec::from_iter((0..all.len()).filter(|&i| is_isomorphic(&all[i].0, &part)));
                assert_eq!(places.len(), 1, "{name}");
                seen.extend(places);
            }
            let scott = scott_module(&group, vertex, field, rng).unwrap();
            assert!(is_isomorphic(&scott, &scott.dual()) && scott.fixed_points().dimension() == 1);
        }
        assert!((0..all.len()).all(|i| seen.contains(&i)));
    }
}

/// Every map to M that does not split lifts to the middle, so Hom(X, −) misses only End(M)/rad.
#[test]
fn an_almost_split_sequence_starts_in_the_second_syzygy_and_lifts_all_that_it_should() {
    Fixture::each(&CASES, |f| {
        let (mut modules, rng) = (indecomposables(f), &mut rng(4));
        modules
            .retain(|module| f.category.projective_free_summand(module).unwrap().dimension() > 0);
        for module in &modules {
            let sequence = f.category.almost_split_sequence(module, rng).unwrap();
            let (translate, middle) = (sequence.inclusion.source(), sequence.middle());
            middle.with_group(f.category.group()).unwrap();
            assert!(is_isomorphic(translate, &f.category.shift(module, -2).unwrap()));
            for other in &modules {
                let [a, b, c] =
                    [translate, middle, module].map(|x| other.hom_dimension(x, rng).unwrap());
                assert_eq!(a + c > b, is_isomorphic(other, module));
            }
        }
    });
}

#[test]
fn the_classes_of_ext_give_extensions_that_do_not_split() {
    Fixture::each(&CASES, |f| {
        let (modules, rng) = (indecomposables(f), &mut rng(5));
        for (m, n) in modules.iter().zip(modules.iter().rev()).take(3) {
            let dimensions = f.category.ext(m, n, -1..=2).unwrap();
            assert!(
                (-1..=2)
                    .map(|i| f.category.ext_classes(m, n, i).unwrap().len())
                    .eq(dimensions.clone())
            );
            for last in 0..=dimensions[2] {
                let class = Vec::from_iter((1..=last).map(|i| u16::from(i == last)));
                let middle = f
                    .category
                    .extension(m, n, &class)
                    .unwrap()
                    .middle()
                    .with_group(f.category.group())
                    .unwrap();
                let [a, b, c] = [n, &middle, m].map(|x| m.hom_dimension(x, rng).unwrap());
                assert_eq!(a + c == b, last == 0);
            }
        }
    });
}

#[test]
fn arrows_and_relations_count_ext_between_the_simples() {
    for (name, q) in [
        ("S4", 2),
        ("SL(2,3)", 4),
        ("A5", 5),
        ("A6", 9),
        ("(1,2,3,4),(),(1,3),(2,4)", 2),
        ("S3", 5),
        ("()", 3),
    ] {
        let category = Fixture::new(name, q).category;
        let (quiver, simples) = (category.quiver().unwrap(), category.simples());
        let ends =
            |path: &[usize]| [quiver.arrows[path[0]][0], quiver.arrows[path[path.len() - 1]][1]];
        for (i, j) in (0..simples.len()).flat_map(|i| (0..simples.len()).map(move |j| (i, j))) {
            let arrows = quiver.arrows.iter().filter(|&&arrow| arrow == [i, j]).count();
            let relations =
                quiver.relations.iter().filter(|terms| ends(&terms[0].1) == [i, j]).count();
            assert_eq!(
                category.ext(&simples[i], &simples[j], 1..=2).unwrap(),
                [arrows, relations],
                "{name}"
            );
        }
        let regular = Free::new(category.algebra(), simples.iter().map(|_| 1)).rep();
        for relation in &quiver.relations {
            let product = |path: &[usize]| {
                path.iter().map(|&a| regular.arrows()[a].clone()).reduce(|x, y| &x * &y)
            };
            let terms = relation.iter().map(|(c, path)| product(path).unwrap().scaled(*c));
            assert!(terms.reduce(|x, y| &x + &y).as_ref().is_some_and(Matrix::is_zero), "{name}");
        }
    }
    assert!(Fixture::new("A4", 2).category.quiver().unwrap_err().to_string().contains("GF(2^2)"));
}

#[test]
fn the_characters_of_simples_and_projectives_are_dual() {
    for (name, q) in [
        ("A5", 4),
        ("PSL(2,7)", 2),
        ("SL(2,5)", 5),
        ("SmallGroup(171,3)", 64),
        ("C23", 2),
        ("()", 2),
    ] {
        let category = Fixture::new(name, q).category;
        let table = |modules| Characters::new(category.group(), category.field(), modules).unwrap();
        let (simples, projectives) = (table(category.simples()), table(category.projectives()));
        let complex = |x: &Option<Cyclotomic>| {
            let terms = x.as_ref().unwrap().coefficients();
            let angle = |j: usize| std::f64::consts::TAU * j as f64 / terms.len() as f64;
            [f64::cos, f64::sin].map(|part| {
                terms.iter().enumerate().map(|(j, &c)| c as f64 * part(angle(j))).sum::<f64>()
            })
        };
        for (simple, ours) in category.simples().iter().zip(&simples.values) {
            for (projective, theirs) in category.projectives().iter().zip(&projectives.values) {
                let term = |j: usize| {
                    let ([a, b], [c, d]) = (complex(&ours[j]), complex(&theirs[j]));
                    simples.classes[j].2 as f64 * (a * c + b * d)
                };
                let product =
                    (0..ours.len()).map(term).sum::<f64>() / order(category.group()) as f64;
                assert!(
                    (product - projective.hom_dimension(simple, &mut rng(0)).unwrap() as f64).abs()
                        < 1e-6,
                    "{name}"
                );
            }
        }
    }
}

#[test]
fn the_lattice_has_every_submodule_that_vectors_generate() {
    Fixture::each(&CASES, |f| {
        let (field, rng) = (f.category.field(), &mut rng(6));
        for module in f
            .modules()
            .into_iter()
            .filter(|m| f64::from(field.order()).powi(m.dimension() as i32) < 300.0)
        {
            let (q, n) = (field.order(), module.dimension());
            let vector =
                |x: u32| Matrix::from_fn(field, 1, n, |_, j| (x / q.pow(j as u32) % q) as u16);
            let cyclic = Vec::from_iter((0..q.pow(n as u32)).map(|x| module.spin(&vector(x))));
            let Ok(lattice) = module.submodules(150, rng) else { continue };
            let (mut all, mut next) = (vec![cyclic[0].clone()], 0);
            while next < all.len() {
                for sum in Vec::from_iter(cyclic.iter().map(|space| space.sum(&all[next]))) {
                    all.extend((!all.contains(&sum)).then_some(sum));
                }
                next += 1;
            }
            assert!(
                all.len() == lattice.submodules.len()
                    && all.iter().all(|x| lattice.submodules.contains(x))
            );
            assert!(module.submodules(all.len() - 1, rng).unwrap_err().is_limit());
            assert!(module.submodules(all.len(), rng).is_ok());
        }
    });
}

#[test]
fn specht_modules_have_the_dimensions_of_the_hook_formula_and_give_all_the_simples() {
    let partitions: [&[usize]; 7] =
        [&[5], &[4, 1], &[3, 2], &[3, 1, 1], &[2, 2, 1], &[2, 1, 1, 1], &[1; 5]];
    for (name, q) in
        [("S5", 2), ("(1,2),(2,3),(),(3,4),(4,5)", 9), ("(1,3,5)(2,4),(1,2,3,4)", 5), ("S5", 7)]
    {
        let (category, rng) = (Fixture::new(name, q).category, &mut rng(7));
        let (group, field, mut tops) = (category.group(), category.field(), Vec::new());
        for (partition, dimension) in partitions.into_iter().zip([1, 4, 5, 6, 5, 4, 1]) {
            let specht =
                Module::specht(group, field, partition).unwrap().with_group(group).unwrap();
            assert_eq!(specht.dimension(), dimension);
            let young = Module::young(group, field, partition, rng).unwrap();
            assert!(Vertex::of(&young, rng).unwrap().has_trivial_source());
            assert!(specht.hom(&young, rng).unwrap().iter().any(|map| map.rank() == dimension));
            tops.extend(Module::specht_top(group, field, partition, rng));
        }
        assert_eq!(tops.len(), category.simples().len());
        assert!(
            category
                .simples()
                .iter()
                .all(|simple| tops.iter().any(|top| is_isomorphic(simple, top)))
        );
        assert!(
            Module::specht(group, field, &[2, 3]).is_err()
                && Module::specht(group, field, &[3, 3]).is_err()
        );
    }
}
