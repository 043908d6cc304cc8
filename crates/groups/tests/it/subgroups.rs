//! The search on the stabiliser chain, against lists of elements and against GAP.

use std::collections::HashSet;
use std::fmt::Write as _;
use std::io::Write as _;
use std::process::{Command, Stdio};

use stmod_groups::{Elements, Fusion, Group, listed, rng};

use crate::group;

/// Small enough to list, and large enough to be searched.
const LISTED: [&str; 6] =
    ["M11", "S7", "PSL(3,3)", "S4wrC2", "A5xA5", "(1,2,3,4,5,6,7),(),(5,6,7),(8,9),(1,2,3)(8,9)"];

fn members(all: &Elements, subgroup: &Group) -> Vec<usize> {
    all.closure(&Vec::from_iter(subgroup.generators().iter().map(|x| all.index_of(x).unwrap())))
}

fn primes(group: &Group) -> impl Iterator<Item = u32> {
    group.factored_order().into_iter().map(|(p, _)| p as u32)
}

/// Random subgroups of the Sylow subgroups, and some cyclic ones.
fn subgroups(group: &Group, count: usize) -> Vec<Group> {
    let rng = &mut rng(1);
    let mut all = vec![Group::new(Vec::new())];
    for above in primes(group).map(|p| group.sylow(p).unwrap()) {
        for i in 0..count {
            all.push(Group::new((0..=i % 3).map(|_| above.random_element(rng)).collect()));
        }
        all.extend([above, Group::new(vec![group.random_element(rng)])]);
    }
    all
}

#[test]
fn the_search_finds_what_a_list_shows() {
    for group in LISTED.map(group) {
        let (all, rng, some) = (group.elements().unwrap(), &mut rng(2), subgroups(&group, 5));
        for (subgroup, other) in some.iter().zip(&some[1..]) {
            let (own, normaliser) = (members(all, subgroup), group.normaliser(subgroup).unwrap());
            assert_eq!(members(all, &normaliser), all.normaliser(&own));
            assert_eq!(normaliser.order(), all.normaliser(&own).len().into());
            let generators = all.generators_of(&own);
            let commuting =
                (0..all.len()).filter(|&g| generators.iter().all(|&x| all.commute(x, g)));
            let centraliser = group.centraliser(subgroup.generators()).unwrap();
            assert_eq!(members(all, &centraliser), Vec::from_iter(commuting));

            for target in [subgroup, other].map(|x| x.conjugate(&group.random_element(rng))) {
                let theirs = members(all, &target);
                let moves = |g| generators.iter().all(|&x| theirs.contains(&all.conjugate(x, g)));
                let exists = own.len() == theirs.len() && (0..all.len()).any(moves);
                let found = group.conjugator(subgroup, &target).unwrap();
                assert_eq!(found.map(|g| moves(all.index_of(&g).unwrap())), exists.then_some(true));
            }
        }
        for p in primes(&group) {
            let sylow = group.sylow(p).unwrap();
            assert_eq!(members(all, &sylow).len(), all.sylow(p).len());
            let ranks = group.maximal_elementary_abelian(p).unwrap();
            let plain = all.maximal_elementary_abelian(p);
            assert!(ranks.iter().map(|e| e.generators().len()).eq(plain.iter().map(Vec::len)));
            let (own, mut seen) = (members(all, &sylow), HashSet::new());
            for (g, cosets) in group.double_cosets(&sylow, &sylow).unwrap() {
                let (before, g) = (seen.len(), all.index_of(&g).unwrap());
                seen.extend(
                    own.iter().flat_map(|&x| own.iter().map(move |&y| all.mul(all.mul(x, g), y))),
                );
                assert_eq!(seen.len() - before, cosets * own.len());
            }
            assert_eq!(seen.len(), all.len());
        }
    }
}

/// Alperin's theorem: the products of the steps that stay in P are all the elements, or all the maps.
#[test]
fn the_fusion_generates_every_conjugation() {
    for group in LISTED.iter().chain(&["S4", "D24", "S3xS3", "Q8", "C6"]).map(|name| group(name)) {
        let all = group.elements().unwrap();
        for (p, is_exact) in primes(&group).flat_map(|p| [(p, false), (p, true)]) {
            let fusion = if is_exact { group.fusion_with_centralisers(p) } else { group.fusion(p) };
            let Fusion { sylow, mut automorphisms, .. } = fusion.unwrap();
            automorphisms.push((sylow.clone(), sylow.generators().to_vec()));
            let mut steps = Vec::new();
            for (subgroup, elements) in &automorphisms {
                steps.extend(
                    elements.iter().map(|g| (members(all, subgroup), all.index_of(g).unwrap())),
                );
            }
            let (inside, own) = (members(all, &sylow), sylow.elements().unwrap());
            for class in
                listed::subgroup_classes(own, p as usize).unwrap().iter().filter(|q| q.len() > 1)
            {
                let generators = own.generators_of(class);
                let generators = Vec::from_iter(
                    generators.iter().map(|&x| all.index_of(&own.permutation(x)).unwrap()),
                );
                let images = |g| Vec::from_iter(generators.iter().map(|&x| all.conjugate(x, g)));
                let key = |g| if is_exact { vec![g] } else { images(g) };
                let is_within = |g, members: &[usize]| {
                    images(g).iter().all(|x| members.binary_search(x).is_ok())
                };
                let (mut reached, mut stack) = (HashSet::new(), vec![0]);
                while let Some(g) = stack.pop() {
                    if reached.insert(key(g)) {
                        stack.extend(
                            steps
                                .iter()
                                .filter(|step| is_within(g, &step.0))
                                .map(|step| all.mul(g, step.1)),
                        );
                    }
                }
                let wanted = (0..all.len()).filter(|&g| is_within(g, &inside)).map(key);
                assert!(reached == wanted.collect(), "{group} at {p}");
            }
        }
    }
}

#[test]
#[ignore = "needs GAP; `cargo xtask outside gap` runs it"]
fn gap_agrees_on_large_groups() {
    let (mut script, mut count) = (String::new(), 0);
    for group in ["S15", "M24", "McL", "Co3"].map(group) {
        let (rng, some) = (&mut rng(3), subgroups(&group, 2));
        writeln!(script, "G := Group({group});; SetSize(G, {});;", group.order()).unwrap();
        for (subgroup, other) in some[1..].iter().zip(&some[2..]) {
            let other = other.conjugate(&group.random_element(rng));
            let normaliser = group.normaliser(subgroup).unwrap().order();
            let centraliser = group.centraliser(subgroup.generators()).unwrap().order();
            let is_conjugate = group.conjugator(subgroup, &other).unwrap().is_some();
            let ours = format!("[{normaliser}, {centraliser}, {is_conjugate}]");
            let theirs = "[Size(Normalizer(G, H)), Size(Centralizer(G, H)), IsConjugate(G, H, K)]";
            writeln!(
                script,
                "H := Group({subgroup});; K := Group({other});; Print({theirs} = {ours}, \"\\n\");"
            )
            .unwrap();
            count += 1;
        }
        for p in primes(&group) {
            let fusion = group.fusion(p).unwrap();
            writeln!(
                script,
                "P := Group({});; Print(Size(P) = {p}^PValuation(Size(G), {p})",
                fusion.sylow
            )
            .unwrap();
            for (subgroup, elements) in fusion.automorphisms {
                let elements = Group::new(elements);
                writeln!(script, "and IsSubset(P, Group({subgroup})) and IsNormal(Group({elements}), Group({subgroup}))").unwrap();
            }
            script += ", \"\\n\");\n";
            count += 1;
        }
    }
    let mut gap = Command::new("gap");
    gap.args(["-q", "-r", "-A", "-n", "--quitonbreak"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped());
    let mut gap = gap.spawn().unwrap();
    gap.stdin.take().unwrap().write_all(script.as_bytes()).unwrap();
    assert_eq!(
        String::from_utf8(gap.wait_with_output().unwrap().stdout).unwrap(),
        "true\n".repeat(count)
    );
}
