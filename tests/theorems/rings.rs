//! Cohomology rings, the cohomology of modules, and supports.

use stmod_ghost::cohomology::{Cohomology, ModuleCohomology, Polynomial, Ring, Support, Variety};
use stmod_ghost::{Budget, Limits, StableCategory};
use stmod_linalg::{Elem, Field, Matrix};
use stmod_modules::{Group, Module};
use stmod_tests::{CASES, Fixture};

fn ring(category: &StableCategory) -> Ring {
    let mut ring = Ring::new(&Cohomology::new(category).unwrap());
    ring.complete(&mut |_| ()).unwrap();
    assert!(ring.is_complete());
    ring
}

fn named(group: &str, q: u64) -> Ring {
    ring(&Fixture::new(group, q).category)
}

/// The degrees of the generators and of the relations, and the depth.
fn shape(ring: &Ring) -> (Vec<usize>, Vec<usize>, usize) {
    let relations = ring.relations().iter().map(|relation| relation.0).collect();
    (ring.generator_degrees().to_vec(), relations, ring.depth().unwrap())
}

fn of_module(category: &StableCategory, module: &Module) -> ModuleCohomology {
    let mut own = ModuleCohomology::new(&Cohomology::new(category).unwrap(), module).unwrap();
    own.complete(&mut |_| ()).unwrap();
    own
}

fn support(module: &Module) -> Support {
    Support::new(module, &Budget::current()).unwrap()
}

/// The dimensions in the degrees from 1 to `last`, from the resolution.
fn resolved(category: &StableCategory, module: &Module, last: i64) -> Vec<u64> {
    category.tate_cohomology(module, 1..=last).unwrap().into_iter().map(|d| d as u64).collect()
}

#[test]
fn the_classical_rings_come_out() {
    assert_eq!(shape(&named("Q8", 2)), (vec![1, 1, 4], vec![2, 3], 1));
    assert_eq!(shape(&named("D16", 2)), (vec![1, 1, 2], vec![2], 2));
    assert_eq!(shape(&named("SD16", 2)), (vec![1, 1, 3, 4], vec![2, 3, 4, 6], 1));
    assert_eq!(shape(&named("A4", 2)), (vec![2, 3, 3], vec![6], 2));
    assert_eq!(shape(&named("S3", 3)), (vec![3, 4], vec![], 1));
    assert_eq!(shape(&named("C4", 2)), (vec![1, 2], vec![2], 1));
    assert_eq!(shape(&named("S3", 5)), (vec![], vec![], 0));
}

#[test]
fn the_series_continues_the_resolution_and_has_quillen_s_dimension() {
    let more = [("SmallGroup(27,3)", 3), ("SmallGroup(27,4)", 3), ("SmallGroup(32,8)", 2)];
    Fixture::each(&[&CASES[..], &more].concat(), |f| {
        let ring = ring(&f.category);
        assert_eq!(ring.dimensions(16)[1..], resolved(&f.category, &f.category.trivial(), 16));
        assert_eq!(ring.series().unwrap().pole_order(), f.ghosts.p_rank());
        let own = of_module(&f.category, &f.category.trivial());
        assert_eq!((own.generator_degrees(), own.dimensions(40)), (vec![0], ring.dimensions(40)));
    });
}

#[test]
fn the_ring_of_a_product_is_the_tensor_product() {
    for (a, b, q) in [("Q8", "C4", 2), ("SD16", "C2", 2), ("A4", "C4", 2), ("S3", "C9", 3)] {
        let [x, y, product] = [a, b, &format!("{a}x{b}")].map(|group| named(group, q));
        let (left, right) = (shape(&x), shape(&y));
        let joined = |a: Vec<usize>, b: Vec<usize>| {
            let mut degrees = [a, b].concat();
            degrees.sort_unstable();
            degrees
        };
        let expected = (joined(left.0, right.0), joined(left.1, right.1), left.2 + right.2);
        assert_eq!(shape(&product), expected, "{a} and {b}");
        let (x, y) = (x.dimensions(30), y.dimensions(30));
        let convolution = (0..=30).map(|n| (0..=n).map(|i| x[i] * y[n - i]).sum::<u64>());
        assert_eq!(product.dimensions(30), Vec::from_iter(convolution));
    }
}

#[test]
fn the_depth_lies_between_duflot_s_bound_and_the_least_rank_of_a_component() {
    for number in 1..=51 {
        let category = Fixture::new(&format!("SmallGroup(32,{number})"), 2).category;
        let bases = category.group().elements().unwrap().maximal_elementary_abelian(2);
        let generators = category.group().generators();
        let elements = category.group().elements().unwrap();
        let is_central = |x: &usize| {
            let x = elements.permutation(*x);
            x.then(&x).is_identity() && generators.iter().all(|g| g.then(&x) == x.then(g))
        };
        let centre = (0..32).filter(is_central).count().ilog2() as usize;
        let least = bases.iter().map(Vec::len).min().unwrap();
        assert!((centre..=least).contains(&ring(&category).depth().unwrap()), "number {number}");
    }
}

#[test]
fn neither_the_generators_of_the_group_nor_the_field_matter() {
    for (p, groups) in [
        (2, ["D8", "(1,3),(1,2)(3,4),(),(1,4,3,2)"]),
        (2, ["S4", "(1,2),(2,3),(3,4)"]),
        (3, ["C3xS3", "(1,2,3)(4,5),(5,6),(1,3,2)"]),
    ] {
        let expected = named(groups[0], p);
        for other in [named(groups[1], p), named(groups[1], p * p)] {
            assert_eq!(shape(&other), shape(&expected));
            assert_eq!(other.dimensions(30), expected.dimensions(30));
        }
    }
}

#[test]
fn products_have_signs_and_restriction_respects_them() {
    Fixture::each(
        &[
            ("SmallGroup(27,3)", 3),
            ("C3xS3", 9),
            ("S4", 2),
            ("SD16", 4),
            ("A5", 4),
            ("S3xS3", 3),
            ("D10", 5),
        ],
        |f| {
            let (group, field) = (f.category.group(), f.category.field());
            let elements = group.elements().unwrap();
            let basis = &elements.maximal_elementary_abelian(field.characteristic())[0];
            let subgroup = group.subgroup(basis.iter().map(|&x| elements.permutation(x)).collect());
            let mut below = ring(&StableCategory::new(&subgroup.unwrap(), field).unwrap());
            let (mut ring, mut is_seen) = (ring(&f.category), false);
            let count = ring.generator_degrees().len().min(6);
            for (i, j) in (1..=count).flat_map(|i| (1..=i).map(move |j| (i, j))) {
                let [x, y] = [i, j].map(|n| ring.class(&format!("x{n}")).unwrap());
                let sign = if x.degree() * y.degree() % 2 == 1 { "-" } else { "" };
                let product = ring.product(&x, &y).unwrap();
                assert_eq!(product, ring.class(&format!("{sign}x{j}*x{i}")).unwrap());
                let images = ring.restrict(&[x, y, product], &mut below).unwrap();
                assert_eq!(below.product(&images[0], &images[1]).unwrap(), images[2]);
                is_seen |= !images[2].is_zero();
            }
            assert!(is_seen);
        },
    );
}

/// The resolution over the basic algebra shares nothing with the stable elements.
#[test]
fn stable_elements_agree_with_the_projectives() {
    for (name, q) in
        [("A6", 2), ("M11", 3), ("PSL(3,3)", 3), ("S6", 2), ("U3(3)", 2), ("S3wrC3", 3)]
    {
        let category = Fixture::new(name, q).category;
        let (ring, k) = (ring(&category), category.trivial());
        assert_eq!(ring.dimensions(9)[1..], resolved(&category, &k, 9), "{name}");
    }
}

/// By Swan's theorem, and Nakaoka's for the symmetric group.
#[test]
fn groups_that_cannot_be_listed_have_rings_and_supports() {
    let large = |name, q| {
        let (group, field) = (Group::named(name).unwrap(), Field::new(q).unwrap());
        let mut ring = Ring::of_group(&group, field, &Budget::current()).unwrap();
        ring.complete(&mut |_| ()).unwrap();
        (ring, support(&Module::permutation(&group, field)).complexity)
    };
    let (mut mathieu, complexity) = large("M23", 7);
    assert_eq!((shape(&mathieu), complexity), ((vec![5, 6], vec![], 1), 1));
    let (symmetric, complexity) = large("S10", 25);
    assert_eq!((symmetric.generator_degrees(), complexity), (&[7, 8, 15, 16][..], 1));

    // A subgroup that lies in no chosen Sylow subgroup sees the classes all the same.
    let x = Group::named("M23").unwrap().sylow(7).unwrap();
    let x = x.conjugate(&Group::named("M23").unwrap().generators()[0]);
    let mut cyclic = Ring::of_group(&x, Field::new(7).unwrap(), &Budget::current()).unwrap();
    let class = mathieu.class("x1*x2").unwrap();
    assert!(!mathieu.restrict(&[class], &mut cyclic).unwrap()[0].is_zero());
}

#[test]
fn the_series_of_a_module_continues_its_cohomology() {
    Fixture::each(&CASES, |f| {
        for module in f.modules() {
            let own = of_module(&f.category, &module);
            assert_eq!(own.dimensions(14)[1..], resolved(&f.category, &module, 14));
            assert_eq!(own.dimensions(0), [module.fixed_points().dimension() as u64]);
            let (growth, complexity) =
                (own.series().unwrap().pole_order(), support(&module).complexity);
            assert!(growth == complexity || growth < complexity && !f.category.is_p_group());
        }
    });
}

fn points(field: Field, rank: usize) -> impl Iterator<Item = Vec<Elem>> {
    let q = field.order();
    (1..q.pow(rank as u32))
        .map(move |n| (0..rank as u32).map(|i| (n / q.pow(i) % q) as Elem).collect())
}

/// For each rational point α but the origin, whether the equations put it in the variety.
fn members(variety: &Variety, field: Field) -> Vec<bool> {
    let p = u64::from(field.characteristic());
    let twist = if p == 2 { 1 } else { p };
    let contains = |alpha: Vec<Elem>| {
        let vanishes = |equation: &Polynomial| {
            let times =
                |c, &(v, n): &(usize, usize)| field.mul(c, field.pow(alpha[v], twist * n as u64));
            let values = equation.terms().map(|(c, powers)| powers.iter().fold(c, times));
            values.fold(0, |a, b| field.add(a, b)) == 0
        };
        variety.ideals.as_ref().unwrap().iter().any(|ideal| ideal.iter().all(vanishes))
    };
    points(field, variety.subgroup.generators().len()).map(contains).collect()
}

/// For each such point, whether the module is not free for Σ αᵢ(gᵢ − 1).
fn rank_variety(module: &Module) -> Vec<bool> {
    let (field, n) = (module.field(), module.dimension());
    let is_not_free = |alpha: Vec<Elem>| {
        let mut sum = Matrix::zeros(field, n, n);
        for (&a, g) in alpha.iter().zip(module.generators()) {
            sum.add_scaled(a, &(g - &Matrix::identity(field, n)));
        }
        (n - sum.rank()) * field.characteristic() as usize != n
    };
    points(field, module.generators().len()).map(is_not_free).collect()
}

#[test]
fn supports_are_rank_varieties_and_meet_in_tensor_products() {
    for (group, q, classes) in [
        ("C2^3", 4, ["x1*x2+a*x3^2", "x1+a*x2"]),
        ("C3xC3", 9, ["x3+a*x4", "x3^2+x4^2+x1*x2*x3"]),
        ("D8xC2", 2, ["x4+x1*x3", "x3+x2"]),
        ("A4", 4, ["x1", "x2"]),
    ] {
        let mut f = Fixture::new(group, q);
        let (mut ring, field) = (ring(&f.category), f.category.field());
        let [m, n] = classes.map(|text| {
            let class = ring.class(text).unwrap();
            ring.carlson_module(&class).unwrap()
        });
        let product = f.category.projective_free_summand(&m.tensor(&n).unwrap()).unwrap();
        let sum = f.disguise(&m.direct_sum(&n).unwrap());
        let [m, n, product, sum] = [m, n, product, sum].map(|module| {
            let mut all = Vec::new();
            for variety in support(&module).varieties {
                let members = members(&variety, field);
                assert_eq!(members, rank_variety(&module.restrict(&variety.subgroup).unwrap()));
                all.extend(members);
            }
            all
        });
        assert!(m.contains(&false), "{group}");
        assert_eq!(product, Vec::from_iter(m.iter().zip(&n).map(|(a, b)| a & b)), "{group}");
        assert_eq!(sum, Vec::from_iter(m.iter().zip(&n).map(|(a, b)| a | b)), "{group}");
    }
}

#[test]
fn carlson_s_module_is_supported_where_its_class_vanishes() {
    let (category, field) = (Fixture::new("C2^3", 4).category, Field::new(4).unwrap());
    let mut cube = ring(&category);
    let class = cube.class("x1^2*x2+a*x3^3+x1*x2*x3").unwrap();
    let mut variety = support(&cube.carlson_module(&class).unwrap()).varieties.remove(0);
    // The ring of the subgroup has the generators that are dual to its basis.
    let mut own = ring(&StableCategory::new(&variety.subgroup, field).unwrap());
    let restricted = cube.restrict(&[class], &mut own).unwrap().remove(0);
    let found = members(&variety, field);
    variety.ideals = Some(vec![vec![own.polynomial(&restricted)]]);
    assert_eq!((variety.dimension, found), (2, members(&variety, field)));

    let mut nilpotent = named("C4xC2", 2);
    let squares = ["x1", "x2", "x1+x2"].map(|text| {
        let class = nilpotent.class(text).unwrap();
        let complexity = support(&nilpotent.carlson_module(&class).unwrap()).complexity;
        (nilpotent.product(&class, &class).unwrap().is_zero(), complexity)
    });
    assert!(squares.iter().all(|&pair| pair == (true, 2) || pair == (false, 1)));
}

#[test]
fn a_limit_leaves_what_is_known() {
    let mut limits = Limits::default();
    limits.max_degree = 4;
    let (group, field) = (Group::named("SD16").unwrap(), Field::new(2).unwrap());
    let category = StableCategory::with_limits(&group, field, limits).unwrap();
    let mut ring = Ring::new(&Cohomology::new(&category).unwrap());
    assert!(ring.complete(&mut |_| ()).unwrap_err().is_limit());
    assert!(!ring.is_complete() && ring.depth().is_none());
    assert_eq!(ring.dimensions(2), [1, 2, 2]);
}
