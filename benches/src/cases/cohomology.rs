//! The rows of cohomology rings. Each time includes setting up the group.

use crate::stable_inputs::{category, resolve};
use crate::{Case, Peer, Timer};
use stmod_ghost::cohomology::Ring;
use stmod_linalg::Field;
use stmod_modules::{Budget, Group};

/// The degree to which HAP is asked to go.
const DEGREE: usize = 6;

fn ring(order: usize, number: usize) -> Ring {
    named(&format!("SmallGroup({order},{number})"), 2)
}

fn named(name: &str, p: u64) -> Ring {
    let (group, field) = (Group::named(name).expect("a group"), Field::new(p).expect("a field"));
    Ring::of_group(&group, field, &Budget::current()).expect("a small Sylow subgroup")
}

/// The dimension of Hⁿ for a large group, which HAP also finds from a Sylow subgroup.
fn through_sylow(name: &'static str, p: u64, degree: usize) -> Case {
    let work = move |timer: &mut Timer| {
        let dimension = || {
            let mut ring = named(name, p);
            ring.extend_to(degree).expect("within the limits");
            ring.dimensions(degree)[degree]
        };
        timer.best(dimension).to_string()
    };
    let script = move |_: &mut _| {
        let group = Group::named(name).expect("a group");
        Ok(format!(
            "StmodTime(function() return GroupHomology(Group({group}), {degree}, {p}); end, Length);\n"
        ))
    };
    let label = format!("{name} at p = {p} to degree {degree}");
    Case::new(format!("cohomology/sylow-{name}-{p}"), label, work).against(Peer::gap(
        "HAP",
        &[("smallgrp", "gap-smallgrp"), ("hap", "gap-hap")],
        script,
    ))
}

fn beside_hap(number: usize) -> Case {
    let work = move |timer: &mut Timer| {
        let degrees = || {
            let mut ring = ring(32, number);
            ring.extend_to(DEGREE).expect("within the limits");
            ring.generator_degrees().to_vec()
        };
        format!("{:?}", timer.best(degrees))
    };
    let script = move |_: &mut _| {
        Ok(format!(
            "G := SmallGroup(32, {number});;\n\
             StmodTime(function() local A; A := ModPCohomologyRing(G, {DEGREE});\n  \
             return List(ModPRingGenerators(A), A!.degree); end, d -> Filtered(d, IsPosInt));\n"
        ))
    };
    let label = format!("The ring of SmallGroup(32,{number}) to degree {DEGREE}");
    Case::new(format!("cohomology/ring-32-{number}"), label, work)
        .against(Peer::gap("HAP", &[("smallgrp", "gap-smallgrp"), ("hap", "gap-hap")], script))
        .at_least(30.0)
}

fn all_of_order(order: usize, count: usize) -> Case {
    let work = move |timer: &mut Timer| {
        let relations = |number| {
            let mut ring = ring(order, number);
            ring.complete(&mut |_| ()).expect("within the limits");
            ring.relations().len()
        };
        timer.once(|| (1..=count).map(relations).sum::<usize>()).to_string()
    };
    let label = format!("All {count} rings of order {order}, proved complete");
    Case::new(format!("cohomology/order-{order}"), label, work)
}

/// The minimal resolution for a large group, and its ranks alone.
fn resolutions() -> [Case; 2] {
    /// The degree to resolve to.
    const LAST: i64 = 15;
    let large = || category("SmallGroup(128,844)", 2);
    let whole = move |timer: &mut Timer| format!("{:?}", timer.once(|| resolve(&large(), LAST)));
    let ranks = move |timer: &mut Timer| {
        let ranks = || {
            let category = large();
            category.tate_cohomology(&category.trivial(), 0..=LAST).expect("within the limits")
        };
        format!("{:?}", timer.once(ranks))
    };
    let label = format!("Minimal resolution of k: SmallGroup(128,844) to degree {LAST}");
    [
        Case::new("cohomology/resolution-128-844", label, whole),
        Case::new("cohomology/ranks-128-844", "Its ranks alone, as `tate` finds them", ranks),
    ]
    .map(|case| case.within_seconds(5.0).slow())
}

pub fn cases() -> Vec<Case> {
    let mut cases = Vec::from([6, 27, 49].map(beside_hap));
    cases.extend([("M11", 3, 8), ("M12", 3, 8)].map(|(name, p, n)| through_sylow(name, p, n)));
    cases.push(all_of_order(32, 51).within_seconds(30.0));
    cases.push(all_of_order(64, 267).within_seconds(600.0).within_mib(8192.0).slow());
    cases.extend(resolutions());
    cases
}
