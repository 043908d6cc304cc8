//! The bounds that do without one whole tower or a window test, and forgeries of their proofs.

use crate::certificates::{add, certificate, check, kinds, pop, rejects, set, zero};
use serde_json::{Value, json};
use stmod_ghost::{Effort, Field, Group, Length, Method, Module, verify};
use stmod_tests::{Fixture, jordan_block};

/// The certificate of the first random quotient whose length is `wanted`. All before it must verify.
fn first(group: &str, q: u64, rounds: usize, wanted: impl Fn(&Length) -> bool) -> Value {
    let mut f = Fixture::new(group, q);
    let found = (4..24).cycle().take(60).find_map(|dimension| {
        let module = f.quotient(dimension);
        let length = f.ghosts.length(&module, &Effort::rounds(rounds)).unwrap();
        let proof = length.certificate().unwrap();
        let claim = verify(&proof, &Default::default()).unwrap();
        assert_eq!((claim.lower, claim.upper), (length.lower(), length.upper()));
        wanted(&length).then(|| serde_json::from_str(&proof.to_json()).unwrap())
    });
    found.expect(group)
}

/// The kind under which the proof `name` is found.
fn kind(valid: &Value, name: &str) -> String {
    kinds(valid).into_keys().find(|kind| kind.ends_with(&format!(".{name}"))).expect(name)
}

#[test]
fn products_from_a_centraliser_are_checked() {
    let valid = first("SmallGroup(32,6)", 2, 2, |l| l.lower_method() == Method::Centraliser);
    rejects(&valid, "version", "version 3", add(-1));
    rejects(&valid, "commuting.elements", "claimed", pop);
    rejects(&valid, "commuting.elements", "stably zero", |all| all[0] = json!("()"));
    rejects(&valid, "commuting.subgroup", "stably zero", set(json!(["()"])));
    rejects(&valid, "commuting.subgroup", "centralise", set(valid["module"]["group"].clone()));
}

#[test]
fn towers_along_a_filtration_are_checked() {
    // The radical series of this permutation module has 13 layers.
    let group = Group::parse("(1,2,3)(4,5,6)(7,8,9),(1,4,7)").unwrap();
    let subgroup = group.subgroup(vec!["(1,4,7)".parse().unwrap()]).unwrap();
    let trivial = Module::trivial(&subgroup, Field::new(3).unwrap());
    let valid = certificate(&trivial.induce(&group).unwrap());
    assert!(valid["upper"].as_u64().unwrap() < 13);
    let stages = kind(&valid, "filtration");
    rejects(&valid, "version", "version 3", add(-1));
    rejects(&valid, "upper", "claimed", add(-1));
    rejects(&valid, &stages, "whole module", set(json!([])));
    rejects(&valid, &stages, "does not kill", pop);
    rejects(&valid, &stages, "whole module", |all| _ = all.as_array_mut().unwrap().remove(0));
    rejects(&valid, "quotient.matrix", "not onto", zero);
    rejects(&valid, "tower.layers", "does not kill", pop);
    rejects(&valid, "spheres.degree", "not the sphere", add(1));
}

#[test]
fn a_bound_from_a_sylow_subgroup_is_checked() {
    let valid = first("SmallGroup(48,50)", 4, 2, |l| l.upper_method() == Some(Method::Sylow));
    let proof = stmod_ghost::Certificate::from_json(&valid.to_string()).unwrap();
    assert!(verify(&proof, &Default::default()).unwrap().is_unrefereed);
    rejects(&valid, "version", "version 3", add(-1));
    rejects(&valid, "upper", "claimed", add(-1));
    rejects(&valid, "sylow.subgroup", "no Sylow", |all| *all = json!([all[0]]));
    rejects(&valid, "sylow.proof", "not projective", set(json!("projective")));

    for (group, q, fault) in [("C3xS3", 3, "p-nilpotent"), ("C6", 4, "outside the principal")] {
        let mut forged = certificate(&Fixture::new(group, q).category.simples()[1]);
        (forged["version"], forged["in_thick"]) = (json!(3), json!(true));
        forged["upper_proof"] = json!({"sylow": {"subgroup": [], "proof": "projective"}});
        assert!(check(&forged).unwrap_err().to_string().contains(fault), "{group}");
    }
}

#[test]
fn subquotients_are_checked() {
    // Over C9, a block of size 3 has length 3. Each false step would make that 1.
    let mut forged = certificate(&jordan_block(&Fixture::new("C9", 3).category, 3));
    let matrix = |rows: usize, cols: usize, entry: &dyn Fn(usize, usize) -> bool| {
        let row = |i| Vec::from_iter((0..cols).map(|j| u8::from(entry(i, j))));
        json!({"rows": Vec::from_iter((0..rows).map(row))})
    };
    // The map between blocks that sends the top `depth` layers down.
    let map = |from, to, depth| {
        let generator = matrix(to, to, &|i, j| j == i || j == i + 1);
        let target = json!({"dimension": to, "generators": [generator]});
        json!({"target": target, "matrix": matrix(from, to, &|i, j| j == i + depth)})
    };
    let step = |sizes: [usize; 3], depths: [usize; 2]| {
        let [into, onto] = [0, 1].map(|i| map(sizes[i], sizes[i + 1], depths[i]));
        json!({"into": into, "onto": onto})
    };
    (forged["version"], forged["lower"]) = (json!(3), json!(0));
    forged["lower_proof"] = json!("nothing");
    forged["upper_proof"] = json!({"subquotients": vec![step([3, 4, 3], [1, 0]); 3]});
    check(&forged).unwrap();
    rejects(&forged, "version", "version 3", add(-1));
    rejects(&forged, "upper", "claimed", add(-1));
    rejects(&forged, "upper_proof.subquotients", "not stably zero", pop);
    for (sizes, depths, fault) in [
        ([3, 1, 1], [1, 0], "has a kernel"),
        ([3, 3, 9], [0, 6], "not onto"),
        ([3, 9, 9], [6, 0], "cokernel is not trivial"),
        ([3, 3, 0], [0, 0], "kernel is not trivial"),
        ([3, 4, 0], [1, 0], "not in the submodule"),
    ] {
        rejects(&forged, "upper_proof.subquotients", fault, set(json!([step(sizes, depths)])));
    }
}

#[test]
fn a_bound_from_the_generating_number_is_checked() {
    let valid =
        first("SmallGroup(48,50)", 4, 4, |l| l.upper_method() == Some(Method::GeneratingNumber));
    let proof = stmod_ghost::Certificate::from_json(&valid.to_string()).unwrap();
    assert!(verify(&proof, &Default::default()).unwrap().is_unrefereed);
    assert_eq!(valid["upper"], 4);
    rejects(&valid, "version", "version 3", add(-1));
    rejects(&valid, "upper", "claimed", add(-1));
    rejects(&valid, "generating_number.upper", "the theorem gives 4", add(-1));
    rejects(&valid, "generating_number.theorem", "not cyclic", set(json!("cyclic_sylow")));

    let mut forged = certificate(&Fixture::new("C6", 4).category.simples()[1]);
    (forged["version"], forged["in_thick"]) = (json!(3), json!(true));
    forged["upper_proof"] = json!({"generating_number": {"upper": 1, "theorem": "cyclic_sylow"}});
    assert!(check(&forged).unwrap_err().to_string().contains("outside the principal"));
}

#[test]
fn the_bound_for_an_abelian_sylow_subgroup_is_reached_and_not_passed() {
    for (name, q, bound) in [("SmallGroup(36,9)", 3, 3), ("A6", 9, 3), ("SmallGroup(72,41)", 3, 3)]
    {
        let mut f = Fixture::new(name, q);
        let lower = (6..16).map(|dimension| {
            let module = f.quotient(dimension);
            // So few rounds that the search does not know of the bound.
            let length = f.ghosts.length(&module, &Effort::rounds(3)).unwrap();
            assert_ne!(length.upper_method(), Some(Method::GeneratingNumber));
            length.lower()
        });
        assert_eq!(lower.max(), Some(bound), "{name}");
    }
}

#[test]
fn the_principal_block_is_not_much_longer_than_for_a_sylow_subgroup() {
    let groups = [
        ("A4", 2, 2),
        ("S4", 2, 2),
        ("SmallGroup(36,9)", 3, 2),
        ("D18", 3, 1),
        ("SmallGroup(56,11)", 2, 3),
    ];
    for (name, q, rank) in groups {
        let mut f = Fixture::new(name, q);
        let group = f.category.group().clone();
        let elements = group.elements().unwrap();
        let generators = elements.generators_of(&elements.sylow(q as u32));
        let sylow =
            group.subgroup(generators.iter().map(|&x| elements.permutation(x)).collect()).unwrap();
        let own = stmod_stable::StableCategory::new(&sylow, f.category.field()).unwrap();
        let own = stmod_ghost::GhostClass::new(&own).unwrap();
        for dimension in 3..9 {
            let (module, effort) = (f.quotient(dimension), Effort::rounds(3));
            let length = f.ghosts.length(&module, &effort).unwrap();
            let restricted = own.length(&module.restrict(&sylow).unwrap(), &effort).unwrap();
            if length.in_thick() == Some(true) {
                let own = restricted.upper().unwrap();
                let most = if name == "S4" { rank * own } else { own + rank - 1 };
                assert!(length.upper().is_some_and(|upper| upper <= most), "{name}");
            }
        }
    }
}

#[test]
fn rank_two_uses_windows_where_a_pair_has_a_high_degree() {
    let valid = first("SmallGroup(81,9)", 3, 5, |l| l.lower_method() == Method::Chain);
    assert!(kinds(&valid).contains_key("finiteness.window"));
}
