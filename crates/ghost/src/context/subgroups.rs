//! The subgroups that are worth restricting to.

use super::Context;
use hashbrown::HashSet;

use std::sync::Arc;
use stmod_cohomology::internal::Memo;
use stmod_modules::groups::listed::{class_numbers, grow, of_order, p_subgroup, pick};
use stmod_modules::{Elements, Group};
use stmod_stable::{Result, StableCategory};

/// How many times a subgroup of small rank is grown at random, and how many
/// subgroups of each kind are kept.
const GROWTHS: usize = 48;

const KEPT: usize = 16;

/// How many subgroups are drawn on random generators.
const DRAWS: usize = 600;

/// The most subgroups that are tried with their centralisers.
const MOST_MUTUAL: usize = 128;

/// The most characters that the cycles of a subgroup may take in a message.
const LONG_NAME: usize = 120;

/// A proper subgroup, with its stable category built when first needed.
#[derive(Debug)]
pub(crate) struct Subgroup {
    pub(crate) group: Group,
    pub(crate) name: String,
    context: Memo<(), Context>,
}

/// A subgroup that is the centraliser of its centraliser.
#[derive(Debug)]
pub(crate) struct MutualCentralisers {
    pub(crate) members: Vec<usize>,
    pub(crate) generators: Vec<usize>,
    /// Generators of its centraliser.
    pub(crate) centraliser: Vec<usize>,
}

/// What a [`Context`] remembers of its subgroups.
#[derive(Debug, Default)]
pub(crate) struct Subgroups {
    elementary: Memo<(), Vec<usize>>,
    for_induction: Memo<(), Vec<Arc<Subgroup>>>,
    thickness: Memo<(), bool>,
    small: Memo<(), Vec<Arc<Subgroup>>>,
    random: Memo<(), Vec<Arc<Subgroup>>>,
    sylow: Memo<(), Arc<Subgroup>>,
    mutual: Memo<(), Vec<MutualCentralisers>>,
    for_blocks: Memo<(), Vec<Arc<Subgroup>>>,
    for_lengths: Memo<(), Vec<Arc<Subgroup>>>,
}

impl Subgroup {
    /// Its context, which shares the budget of that of the whole group.
    pub(crate) fn context(&self, whole: &Context) -> Result<Context> {
        let (field, budget) = (whole.category().field(), whole.budget());
        let build = || Context::new(&StableCategory::with_budget(&self.group, field, budget)?);
        Ok(Context::clone(&*self.context.get((), build)?))
    }
}

impl Context {
    /// What `test` says of whether Thick⟨k⟩ is the principal block. It is asked once.
    pub(crate) fn remembered_thickness(&self, test: fn(&Context) -> Result<bool>) -> Result<bool> {
        Ok(*self.subgroups.thickness.get((), || test(self))?)
    }

    fn sylow_subgroup(&self) -> Result<Vec<usize>> {
        Ok(self.elements()?.sylow(self.category().field().characteristic()))
    }

    /// A Sylow subgroup, which must be proper and not trivial.
    pub(crate) fn sylow(&self) -> Result<Arc<Subgroup>> {
        let build = || Ok(self.distinct([self.sylow_subgroup()?])?.swap_remove(0));
        Ok(Arc::clone(&*self.subgroups.sylow.get((), build)?))
    }

    /// The subgroups that are centralisers, from the centre up, roughly up to conjugacy.
    pub(crate) fn mutual_centralisers(&self) -> Result<Arc<Vec<MutualCentralisers>>> {
        self.subgroups.mutual.get((), || {
            let elements = self.elements()?;
            let (class_of, whole) = (class_numbers(elements), Vec::from_iter(0..elements.len()));
            let commuting = |among: &[usize], with: &[usize]| {
                Vec::from_iter(
                    among.iter().copied().filter(|&x| with.iter().all(|&y| elements.commute(x, y))),
                )
            };
            let (mut all, mut seen) = (Vec::new(), HashSet::new());
            let mut centralisers = std::collections::VecDeque::from([whole.clone()]);
            while let Some(outer) = centralisers.pop_front().filter(|_| all.len() < MOST_MUTUAL) {
                self.budget().check_clock()?;
                let centraliser = elements.generators_of(&outer);
                let members = commuting(&whole, &centraliser);
                all.push(MutualCentralisers {
                    generators: elements.generators_of(&members),
                    members,
                    centraliser,
                });
                let mut smaller = Vec::from_iter(whole.iter().map(|&x| commuting(&outer, &[x])));
                smaller.sort_by_key(|own| std::cmp::Reverse(own.len()));
                smaller.retain(|own| {
                    let mut classes = Vec::from_iter(own.iter().map(|&x| class_of[x]));
                    classes.sort_unstable();
                    own.len() < outer.len() && seen.insert(classes)
                });
                centralisers.extend(smaller);
            }
            Ok(all)
        })
    }

    /// Small p-subgroups with large centralisers: cyclic ones, and the centre of a Sylow subgroup.
    pub(crate) fn small_subgroups(&self) -> Result<Arc<Vec<Arc<Subgroup>>>> {
        self.subgroups.small.get((), || {
            let (elements, sylow) = (self.elements()?, self.sylow_subgroup()?);
            let generators = elements.generators_of(&sylow);
            let is_central = |&x: &usize| generators.iter().all(|&y| elements.commute(x, y));
            let (class_of, classes) = (class_numbers(elements), elements.conjugacy_classes());
            let mut all = Vec::from_iter(
                sylow.iter().map(|&x| (classes[class_of[x]].len(), elements.closure(&[x]))),
            );
            all.push((1, sylow.iter().copied().filter(is_central).collect()));
            all.sort_by_key(|(conjugates, members)| (*conjugates, members.len()));
            let mut all = self.distinct(all.into_iter().map(|(_, members)| members))?;
            all.truncate(KEPT);
            Ok(all)
        })
    }

    /// Proper p-subgroups of all orders, by falling orders.
    pub(crate) fn random_subgroups(&self) -> Result<Arc<Vec<Arc<Subgroup>>>> {
        self.subgroups.random.get((), || {
            let (elements, sylow) = (self.elements()?, self.sylow_subgroup()?);
            let (rng, rank) = (&mut stmod_modules::rng(0), elements.generators_of(&sylow).len());
            let mut all = Vec::from_iter((0..DRAWS).map(|i| {
                elements.closure(&Vec::from_iter((0..=i % (rank + 1)).map(|_| pick(&sylow, rng))))
            }));
            all.sort_by_key(|members| std::cmp::Reverse(members.len()));
            self.distinct(all)
        })
    }

    /// A basis of an elementary abelian p-subgroup of the largest rank.
    pub(crate) fn elementary_abelian_subgroup(&self) -> Result<Arc<Vec<usize>>> {
        self.subgroups.elementary.get((), || {
            Ok(self.elements()?.maximal_elementary_abelian(self.prime() as u32).swap_remove(0))
        })
    }

    /// Subgroups to induce from: a Sylow subgroup unless that is G, and some or all of its maximal
    /// subgroups. The p-rank must be at least 2.
    pub(crate) fn induction_subgroups(&self) -> Result<Arc<Vec<Arc<Subgroup>>>> {
        self.subgroups.for_induction.get((), || {
            let (elements, rng) = (self.elements()?, &mut stmod_modules::rng(0));
            let all = self.sylow_subgroup()?;
            let mut found = vec![all.clone()];
            for _ in 0..2 * GROWTHS {
                // Every proper subgroup lies in one of index p, so some draws make it grow.
                let (mut generators, mut members) = (Vec::new(), vec![0]);
                while members.len() * self.prime() < all.len() {
                    let larger = [&generators[..], &[pick(&all, rng)]].concat();
                    let closure = elements.closure(&larger);
                    if (members.len() + 1..all.len()).contains(&closure.len()) {
                        (generators, members) = (larger, closure);
                    }
                }
                found.extend((!found.contains(&members)).then_some(members));
            }
            found.truncate(1 + KEPT);
            self.distinct(found)
        })
    }

    /// The proper subgroups with these elements, without those that meet the conjugacy classes of
    /// G just as an earlier one does.
    fn distinct(
        &self,
        subgroups: impl IntoIterator<Item = Vec<usize>>,
    ) -> Result<Vec<Arc<Subgroup>>> {
        let elements = self.elements()?;
        let class_of = class_numbers(elements);
        let mut seen = HashSet::new();
        let mut all = Vec::new();
        for members in subgroups {
            let mut key: Vec<usize> = members.iter().map(|&x| class_of[x]).collect();
            key.sort_unstable();
            if members.len() < elements.len()
                && members.len().is_multiple_of(self.prime())
                && seen.insert(key)
            {
                let generators = elements.generators_of(&members);
                let group = self.subgroup(&generators)?;
                let name = name(elements, &generators, members.len());
                all.push(Arc::new(Subgroup { group, name, context: Memo::default() }));
            }
        }
        Ok(all)
    }

    /// The centralisers of the elements of order p, up to conjugacy.
    fn centralisers(&self) -> Result<Vec<Vec<usize>>> {
        let elements = self.elements()?;
        let classes = elements.conjugacy_classes().iter().filter(|class| class.len() > 1);
        let representatives: Vec<usize> = classes.map(|class| class[0]).collect();
        Ok(of_order(elements, &representatives, self.prime())
            .iter()
            .map(|&x| elements.centraliser(x))
            .collect())
    }

    /// Subgroups with blocks that may show a module to be outside Thick⟨k⟩: for y of prime order
    /// other than p, ⟨y⟩ times a Sylow subgroup of its centraliser; then the centralisers.
    pub(crate) fn block_subgroups(&self) -> Result<Arc<Vec<Arc<Subgroup>>>> {
        self.subgroups.for_blocks.get((), || {
            let (elements, prime) = (self.elements()?, self.prime());
            let mut subgroups = Vec::new();
            for class in elements.conjugacy_classes() {
                let (y, order) = (class[0], elements.order(class[0]));
                let is_prime = order > 1 && (2..order).all(|d| order % d != 0);
                if is_prime
                    && order != prime
                    && (elements.len() / class.len()).is_multiple_of(prime)
                {
                    let mut generators = p_subgroup(elements, &elements.centraliser(y), prime);
                    generators.push(y);
                    subgroups.push(elements.closure(&generators));
                }
            }
            subgroups.extend(self.centralisers()?);
            self.distinct(subgroups)
        })
    }

    /// Subgroups on which lengths are easier: cyclic and quaternion ones, Cp × Cp, large ones of
    /// p-rank 2, the Sylow subgroup, and the centralisers of elements of order p.
    pub(crate) fn length_subgroups(&self) -> Result<Arc<Vec<Arc<Subgroup>>>> {
        self.subgroups.for_lengths.get((), || {
            let (elements, prime) = (self.elements()?, self.prime());
            let (sylow, rng) = (self.sylow_subgroup()?, &mut stmod_modules::rng(0));
            let small = of_order(elements, &sylow, prime);
            let cyclic = sylow.iter().map(|&x| elements.closure(&[x])).collect();
            let periodic = (0..GROWTHS).map(|_| grow(elements, &sylow, (prime, 1), rng)).collect();
            let elementary = (0..GROWTHS)
                .map(|_| [(); 2].map(|()| pick(&small, rng)))
                .filter(|&[x, y]| elements.commute(x, y))
                .map(|pair| elements.closure(&pair))
                .collect();
            let rank_two = (0..GROWTHS).map(|_| grow(elements, &sylow, (prime, 2), rng)).collect();
            let kinds: [Vec<Vec<usize>>; 6] =
                [periodic, cyclic, elementary, rank_two, vec![sylow], self.centralisers()?];
            let mut chosen = Vec::new();
            for mut kind in kinds {
                kind.iter_mut().for_each(|members| members.sort_unstable());
                kind.sort_by(|a, b| b.len().cmp(&a.len()).then(a.cmp(b)));
                kind.dedup();
                chosen.extend(kind.into_iter().take(KEPT));
            }
            self.distinct(chosen)
        })
    }
}

/// The subgroup on `generators` in words: by their cycles, or if those are long as words in the
/// generators g1, g2, … of G.
fn name(elements: &Elements, generators: &[usize], order: usize) -> String {
    let mut list: Vec<String> =
        generators.iter().map(|&x| elements.permutation(x).to_string()).collect();
    if list.concat().len() > LONG_NAME {
        let word = |&x: &usize| {
            let ancestors =
                std::iter::successors(Some(x), |&x| Some(elements.parent(x).0).filter(|&x| x > 0));
            let letters: Vec<usize> = ancestors.map(|x| elements.parent(x).1 + 1).collect();
            let power = |run: &[usize]| match run.len() {
                1 => format!("g{}", run[0]),
                n => format!("g{}^{n}", run[0]),
            };
            letters.chunk_by(|a, b| a == b).rev().map(power).collect::<Vec<_>>().join("*")
        };
        list = generators.iter().map(word).collect();
    }
    format!("the subgroup ⟨{}⟩ of order {order}", list.join(", "))
}
