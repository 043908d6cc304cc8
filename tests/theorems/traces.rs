//! Upper bounds for generating numbers, and their certificates: `docs/traces.md`.

use crate::fuzz::alter;
use crate::numbers::{ghosts, number, options};
use rand::Rng as _;
use serde_json::{Value, json};
use stmod_ghost::certificate::NumberCertificate;
use stmod_ghost::{Budget, Effort, Group, Limits, Module, VerifyError};
use stmod_modules::groups::listed::{Cayley, Jennings};
use stmod_modules::rng;
use stmod_tests::Fixture;

fn check(value: &Value) -> Result<Option<usize>, VerifyError> {
    let mut limits = Limits::default();
    limits.max_memory = 64 << 20;
    let budget = Budget::new(limits);
    Ok(NumberCertificate::from_json(&value.to_string(), &budget)?.verify(&budget)?.upper)
}

fn upper(group: &str, q: u64) -> Value {
    let mut options = options(0);
    options.effort = 1;
    let proof = number(&ghosts(group, q), &options).upper_certificate();
    serde_json::from_str(&proof.to_json()).unwrap()
}

/// For each kind of theorem: a group, a field, the bound, and a length that is reached.
const KINDS: [(&str, &str, u64, usize, usize); 13] = [
    ("cyclic_sylow", "D18", 3, 4, 4),
    ("klein_four", "A5", 4, 2, 2),
    ("symmetric_four", "S4xC3", 2, 5, 3),
    ("maximal_class", "PSL(2,7)", 2, 6, 3),
    ("radical", "SmallGroup(56,11)", 2, 3, 3),
    ("radical", "C2xD8", 2, 5, 5),
    ("odd_prime", "SmallGroup(243,65)", 3, 11, 9),
    ("regular_cover", "SmallGroup(64,3)", 2, 11, 11),
    ("regular_cover", "C9xC9xC2", 3, 12, 12),
    ("free_action", "SmallGroup(16,13)", 4, 4, 4),
    ("maximal_class", "SmallGroup(48,18)", 2, 5, 5),
    ("trace_form", "SmallGroup(32,27)", 2, 6, 6),
    ("trace_form", "SmallGroup(32,6)", 2, 7, 7),
];

#[test]
fn each_theorem_certifies_its_bound_and_no_less() {
    for (kind, group, q, bound, _) in KINDS {
        let mut value = upper(group, q);
        assert!(value["theorem"].to_string().contains(&format!("\"{kind}\"")), "{group}");
        assert_eq!(check(&value).unwrap(), Some(bound), "{group}");
        for claim in [json!(bound - 1), Value::Null] {
            value["upper"] = claim;
            assert!(matches!(check(&value), Err(VerifyError::Invalid(_))), "{group}");
        }
    }
    assert_eq!(check(&upper("SL(2,3)", 2)).unwrap(), None);
}

#[test]
fn a_theorem_is_refused_for_a_group_without_its_premises() {
    let local = "/theorem/sylow/theorem";
    for (group, q, pointer, theorem, fault) in [
        ("D8", 2, "/theorem", json!("cyclic_sylow"), "not cyclic"),
        ("C2xS3", 2, "/theorem", json!("klein_four"), "meets a conjugate"),
        ("D24", 2, "/theorem", json!("symmetric_four"), "index 24"),
        ("S4", 2, "/theorem", json!({"infinite": "(1,2)"}), "is p-nilpotent"),
        ("C2xD8", 2, local, json!("odd_prime"), "not odd"),
        ("SmallGroup(16,6)", 2, local, json!("maximal_class"), "maximal class"),
        ("C8xC2", 2, local, json!("maximal_class"), "maximal class"),
        ("C4xC2", 2, local, json!({"regular_cover": {"top": [0], "base": []}}), "onto"),
    ] {
        let mut value = upper(group, q);
        *value.pointer_mut(pointer).unwrap() = theorem;
        assert!(check(&value).unwrap_err().to_string().contains(fault), "{group}");
    }
    // S4 needs the factor 2, and C3 × S3 has no bound at all.
    let mut value = upper("(1,2,3,4),(1,3)", 2);
    value["group"] = json!(["(1,2,3,4)", "(1,2)"]);
    assert!(check(&value).unwrap_err().to_string().contains("the theorem gives 6"));
    let mut value = upper("(1,2,3),(4,5,6)", 3);
    (value["group"], value["upper"]) = (json!(["(1,2,3)", "(4,5,6)", "(4,5)"]), json!(100));
    assert!(check(&value).unwrap_err().to_string().contains("not p-nilpotent"));

    // Here (H) holds at the points over GF(2), and fails over GF(4).
    let (mut value, rng) = (upper("SmallGroup(32,27)", 2), &mut rng(0));
    for degree in 1..8 {
        let mut random =
            |count| Vec::from_iter((0..5).map(|i| rng.random_range(0..256) * u32::from(i < count)));
        let (form, partners) = (random(2), [5; 6].map(&mut random));
        *value.pointer_mut(local).unwrap() = json!({"free_action": {"field": 256, "form": form, "partners": partners, "degree": degree}});
        assert!(check(&value).unwrap_err().to_string().contains("do not span"));
    }
}

#[test]
fn no_altered_certificate_proves_a_false_bound_or_panics() {
    let seeds = KINDS.map(|(_, group, q, ..)| upper(group, q));
    let rng = &mut rng(1);
    for (seed, (.., bound, reached)) in seeds.iter().zip(KINDS) {
        for round in 0..150 {
            let mut value = seed.clone();
            (0..=round % 2).for_each(|_| alter(&mut value, &seeds, rng));
            (value["group"], value["field"]) = (seed["group"].clone(), seed["field"].clone());
            value["upper"] = json!(if round % 3 == 0 { bound } else { reached - 1 });
            assert!(check(&value).is_err() || round % 3 == 0, "{value}");
        }
    }
}

#[test]
fn the_bounds_do_not_depend_on_the_generators() {
    let rng = &mut rng(2);
    let rows = [
        (16, 6, 7),
        (32, 15, 8),
        (32, 38, 8),
        (32, 50, 5),
        (64, 3, 11),
        (64, 128, 10),
        (81, 4, 12),
    ];
    for (order, index, bound) in rows {
        let group = Group::named(&format!("SmallGroup({order},{index})")).unwrap();
        let (elements, mut generators) = (group.elements().unwrap(), vec![0]);
        while elements.closure(&generators).len() < order {
            generators.push(rng.random_range(0..order));
        }
        let cycles =
            Vec::from_iter(generators.iter().map(|&g| elements.permutation(g).to_string()));
        let value = upper(&cycles.join(","), if order % 2 == 0 { 4 } else { 3 });
        assert_eq!(check(&value).unwrap(), Some(bound), "{order}_{index}");
    }
}

#[test]
fn jennings_basis_counts_the_radical_layers() {
    for (name, p) in
        [("()", 2), ("C27", 3), ("Q16", 2), ("C2wrC4", 2), ("SmallGroup(81,9)", 3), ("C5xC5", 5)]
    {
        let group = Group::parse(name).unwrap();
        let elements = group.elements().unwrap();
        let graph =
            Cayley::of_orbit(0, group.generators().len(), |g, s| elements.times_generator(g, s)).0;
        let degrees = Jennings::new(&graph, p).degrees();
        let regular = Module::regular(&group, stmod_ghost::Field::new(p as u64).unwrap()).unwrap();
        for (n, term) in regular.radical_series(&mut rng(0)).iter().enumerate() {
            assert_eq!(
                degrees.iter().filter(|&&degree| degree >= n).count(),
                term.dimension(),
                "{name}"
            );
        }
        assert_eq!(graph.classes().1, elements.conjugacy_classes().len());
    }
}

/// The last step of the proof for S4.
#[test]
fn the_fourteen_short_strings_for_s4_have_length_at_most_three() {
    let mut f = Fixture::new("S4", 2);
    let (algebra, mut strings) = (f.category.algebra().clone(), Vec::<Module>::new());
    let arrow = |ends| algebra.arrows().iter().position(|a| (a.source, a.target) == ends).unwrap();
    let (alpha, gamma) = (arrow((0, 0)), arrow((1, 0)));
    for draw in 0..20_000 {
        if draw > 400 && strings.len() >= 14 {
            break;
        }
        let rep = f.ghosts.random_quotient(4, 8 + draw % 24, &mut f.rng).unwrap();
        let image = &rep.arrows()[gamma];
        let mut spaces =
            [image, &rep.arrows()[arrow((1, 1))].row_range(0..0)].map(stmod_linalg::Subspace::span);
        spaces[0].insert(&(image * &rep.arrows()[alpha]));
        assert!((spaces[0].basis() * &rep.arrows()[arrow((0, 1))]).is_zero());
        let quotient = f.category.expand(&rep.quotient(&spaces).0).unwrap().module().clone();
        for part in quotient.decompose(&mut f.rng) {
            if strings
                .iter()
                .all(|known| known.isomorphism(&part.module, &mut f.rng).unwrap().is_none())
            {
                strings.push(part.module);
            }
        }
    }
    assert_eq!(strings.len(), 14);
    for module in &strings {
        let length = f.ghosts.length(module, &Effort::rounds(5)).unwrap();
        let claim =
            stmod_ghost::verify(&length.certificate().unwrap(), &Default::default()).unwrap();
        let most = if module
            .composition_factors(&mut f.rng)
            .iter()
            .all(|factor| factor.module.dimension() == 1)
        {
            2
        } else {
            3
        };
        assert!(claim.upper.is_some_and(|upper| upper <= most), "{claim}");
    }
}
