//! Subgroups of p-groups, and p-subgroups of others.

use hashbrown::HashSet;

use super::pick;
use crate::{Elements, Rng};

/// How many elements a subgroup that grows at random tries.
const TRIES: usize = 12;

/// Elements of the p-group with the members `sylow`, each of which adds a factor p to the order.
pub fn composition_series(elements: &Elements, sylow: &[usize], prime: usize) -> Vec<usize> {
    let (mut series, mut reached) = (Vec::new(), HashSet::<usize>::from([0]));
    while reached.len() < sylow.len() {
        let extends = |&&x: &&usize| {
            !reached.contains(&x)
                && reached.contains(&elements.pow(x, prime))
                && series.iter().all(|&y| reached.contains(&elements.conjugate(y, x)))
        };
        series.push(*sylow.iter().find(extends).expect("a p-group is nilpotent"));
        reached = elements.closure(&series).into_iter().collect();
    }
    series
}

/// Those of `members` that have this order.
pub fn of_order(elements: &Elements, members: &[usize], order: usize) -> Vec<usize> {
    members.iter().copied().filter(|&x| elements.order(x) == order).collect()
}

/// Whether the elements `candidates` of order p contain `rank` independent commuting ones that
/// extend `chosen`.
fn has_rank(elements: &Elements, candidates: &[usize], chosen: &[usize], rank: usize) -> bool {
    if rank == 0 {
        return true;
    }
    let members = elements.closure(chosen);
    (0..candidates.len()).filter(|&i| !members.contains(&candidates[i])).any(|i| {
        let x = candidates[i];
        let rest: Vec<usize> =
            candidates[i + 1..].iter().copied().filter(|&y| elements.commute(x, y)).collect();
        has_rank(elements, &rest, &[chosen, &[x]].concat(), rank - 1)
    })
}

/// The elements of a random large subgroup of `sylow` whose rank is at most `rank`.
pub fn grow(
    elements: &Elements,
    sylow: &[usize],
    (prime, rank): (usize, usize),
    rng: &mut Rng,
) -> Vec<usize> {
    let (mut generators, mut members) = (Vec::new(), vec![0]);
    for _ in 0..TRIES {
        let x = pick(sylow, rng);
        if !members.contains(&x) {
            let larger = elements.closure(&[generators.as_slice(), &[x]].concat());
            if !has_rank(elements, &of_order(elements, &larger, prime), &[], rank + 1) {
                generators.push(x);
                members = larger;
            }
        }
    }
    members
}

/// Generators of a Sylow p-subgroup of the subgroup with these `members`.
pub fn p_subgroup(elements: &Elements, members: &[usize], prime: usize) -> Vec<usize> {
    let is_p_power = |mut n: usize| {
        while n.is_multiple_of(prime) {
            n /= prime;
        }
        n == 1
    };
    // A p-subgroup that is not a Sylow subgroup is normalised by a p-element outside it.
    let (mut generators, mut inside): (Vec<usize>, HashSet<usize>) =
        (Vec::new(), HashSet::from([0]));
    while let Some(&x) = members.iter().find(|&&x| {
        let conjugate = |&y: &usize| elements.mul(elements.mul(elements.inverse(x), y), x);
        !inside.contains(&x)
            && is_p_power(elements.order(x))
            && generators.iter().all(|y| inside.contains(&conjugate(y)))
    }) {
        generators.push(x);
        inside = elements.closure(&generators).into_iter().collect();
    }
    generators
}

/// Whether the subgroup with these `members` is p-nilpotent: its elements of order prime to p form a
/// subgroup.
pub fn is_nilpotent(elements: &Elements, members: &[usize], prime: usize) -> bool {
    let mut is_regular = vec![false; elements.len()];
    for class in elements.conjugacy_classes() {
        let value = !elements.order(class[0]).is_multiple_of(prime);
        class.iter().for_each(|&x| is_regular[x] = value);
    }
    let regular: Vec<usize> = members.iter().copied().filter(|&x| is_regular[x]).collect();
    members.len().is_multiple_of(regular.len())
        && elements.closure(&elements.generators_of(&regular)).len() == regular.len()
}

/// The quotient of a p-group by its Frattini subgroup, as a vector space.
pub(crate) struct Frattini {
    prime: usize,
    basis: Vec<usize>,
    /// The members of the group, rising, each with its coordinates as digits.
    members: Vec<(usize, usize)>,
}

impl Frattini {
    pub fn new(elements: &Elements, members: &[usize], prime: usize) -> Frattini {
        let basis = elements.generators_of(members);
        // Any path from the identity shows the coordinates.
        let mut digits = vec![None; elements.len()];
        let mut stack = vec![(0, 0)];
        while let Some((x, vector)) = stack.pop() {
            if digits[x].replace(vector).is_none() {
                for (i, &g) in basis.iter().enumerate() {
                    let unit = prime.pow(i as u32);
                    let carry = if vector / unit % prime + 1 == prime { prime * unit } else { 0 };
                    stack.push((elements.mul(x, g), vector + unit - carry));
                }
            }
        }
        let members = (0..digits.len()).filter_map(|x| Some((x, digits[x]?))).collect();
        Frattini { prime, basis, members }
    }

    fn vector(&self, x: usize) -> Option<usize> {
        self.members.binary_search_by_key(&x, |member| member.0).ok().map(|i| self.members[i].1)
    }

    /// Whether the element `x` normalises the group and acts trivially on this quotient.
    pub fn is_centralised_by(&self, elements: &Elements, x: usize) -> bool {
        self.basis.iter().all(|&g| self.vector(elements.conjugate(g, x)) == self.vector(g))
    }

    /// The kernel of each functional.
    pub fn maximal_subgroups(&self) -> impl Iterator<Item = Vec<usize>> {
        let (prime, rank) = (self.prime, self.basis.len() as u32);
        let kernel = move |pivot: u32, rest: usize| {
            let mut values = vec![0];
            for i in 0..rank {
                let step = match i.checked_sub(pivot + 1) {
                    Some(place) => prime - rest / prime.pow(place) % prime,
                    None => usize::from(i == pivot),
                };
                (0..(prime - 1) * values.len())
                    .for_each(|j| values.push((values[j] + step) % prime));
            }
            self.members.iter().filter(|(_, vector)| values[*vector] == 0).map(|x| x.0).collect()
        };
        (0..rank).flat_map(move |i| (0..prime.pow(rank - i - 1)).map(move |rest| kernel(i, rest)))
    }
}

/// The subgroups of index p in the p-group with these `members`.
pub fn maximal_subgroups(elements: &Elements, members: &[usize], prime: usize) -> Vec<Vec<usize>> {
    Frattini::new(elements, members, prime).maximal_subgroups().collect()
}

/// One of the subgroups of a p-group from each class, largest first.
pub fn subgroup_classes(elements: &Elements, prime: usize) -> crate::Result<Vec<Vec<usize>>> {
    let (mut all, mut seen) = (vec![Vec::from_iter(0..elements.len())], HashSet::new());
    let mut next = 0;
    while let Some(members) = all.get(next) {
        let bytes = 8 * (all.len() * members.len()) + seen.len() * (64 + elements.len() / 8);
        stmod_budget::Budget::current().check_memory("the subgroups", bytes as u64)?;
        let mut maximal = maximal_subgroups(elements, members, prime);
        maximal.retain(|members| elements.add_class(members, &mut seen));
        all.extend(maximal);
        next += 1;
    }
    Ok(all)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Group;

    #[test]
    fn the_maximal_subgroups_are_all_found() {
        for (name, prime, count) in [
            ("C8", 2, 1),
            ("Q8", 2, 3),
            ("D8xC2", 2, 7),
            ("SmallGroup(27,3)", 3, 4),
            ("C3^3", 3, 13),
        ] {
            let group = Group::named(name).unwrap();
            let elements = group.elements().unwrap();
            let all = maximal_subgroups(elements, &Vec::from_iter(0..elements.len()), prime);
            assert!(all.iter().all(|members| members.len() * prime == elements.len()), "{name}");
            assert_eq!(all.into_iter().collect::<HashSet<_>>().len(), count, "{name}");
        }
    }
}
