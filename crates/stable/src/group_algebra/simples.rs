//! The simple modules of kG, and the Cartan matrix and blocks that their Brauer characters give.

use super::classes::inner_products;
use super::{Progress, SMALL_ORDER, Stage, SylowSum, search};
use crate::{Budget, Error, Limit, Result};
use std::sync::{Arc, OnceLock};
use stmod_linalg::{Elem, Field, Matrix};
use stmod_modules::budget::work::{self, Work};
use stmod_modules::groups::listed::{least_field, prime_divisors};
use stmod_modules::{Group, Module, Rng};

/// About the memory for numbering an element, and for its class and its coset.
const BYTES_PER_ELEMENT: u64 = 160;

/// The simple kG-modules. They give the Cartan matrix and the blocks without any projective, and
/// [`StableCategory::from_simples`](crate::StableCategory::from_simples) goes on from them.
///
/// ```
/// use stmod_modules::{Group, linalg::Field};
/// use stmod_stable::{Budget, Simples};
///
/// let simples = Simples::new(&Group::named("A5")?, Field::new(3)?, &Budget::default(), &mut |_| ())?;
/// assert_eq!(simples.cartan_matrix()?, [[2, 1, 0], [1, 2, 0], [0, 0, 1]]);
/// assert_eq!(simples.blocks()?, [vec![0, 1], vec![2]]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Simples {
    group: Group,
    modules: Vec<Module>,
    /// Which of them are projective. A dimension that |P| divides does not show that.
    projective: Vec<bool>,
    cartan: OnceLock<Vec<Vec<usize>>>,
    /// The dimension over k of the endomorphisms of each.
    pub(super) degrees: Vec<usize>,
    /// The simple modules of the blocks that are left out, each with that dimension.
    pub(super) omitted: Vec<(Module, usize)>,
    /// The same modules over a subfield, where a large group's projectives are found.
    smaller: Option<Arc<Simples>>,
    pub(super) sylow_order: u64,
    pub(crate) budget: Budget,
    /// Where the search left the random numbers.
    pub(super) rng: Rng,
}

/// The order of a Sylow p-subgroup of `group`, if both are within the limits.
pub(crate) fn sylow_order(group: &Group, field: Field) -> Result<u64> {
    let budget = Budget::current();
    let limits = budget.limits();
    let order = group.order_u64().ok_or_else(|| Error::Limit {
        limit: Limit::Order,
        needed: group.order().to_string(),
        allowed: limits.max_order,
    })?;
    limits.check(Limit::Order, order)?;
    budget.check(Limit::Memory, order.saturating_mul(BYTES_PER_ELEMENT))?;
    crate::sylow::checked_order(group, field)
}

impl Simples {
    /// The simple modules of `group` over `field`. It tells `progress` how many are found.
    ///
    /// They are factors of tensor products of the permutation module, or of modules induced from a
    /// point stabiliser. Their bases depend only on the group's generators and the field.
    pub fn new(
        group: &Group,
        field: Field,
        budget: &Budget,
        progress: &mut dyn FnMut(Stage),
    ) -> Result<Self> {
        budget.enter(|| {
            sylow_order(group, field)?;
            let is_large = group.order_u64() > Some(SMALL_ORDER as u64);
            Self::build(group, field, is_large, budget, progress)
        })
    }

    /// The simple modules, which are found over the least field that has them if `descends`.
    pub(super) fn build(
        group: &Group,
        field: Field,
        descends: bool,
        budget: &Budget,
        progress: Progress<'_>,
    ) -> Result<Self> {
        let least = if descends { least_field(group.elements()?, field) } else { field };
        if least != field {
            return Self::build(group, least, false, budget, progress)?.over(field);
        }
        let sylow_order = sylow_order(group, field)?;
        let mut simples = Simples {
            group: group.clone(),
            modules: vec![Module::trivial(group, field)],
            projective: vec![sylow_order == 1],
            cartan: OnceLock::new(),
            degrees: vec![1],
            omitted: Vec::new(),
            smaller: None,
            sylow_order,
            budget: budget.clone(),
            rng: stmod_modules::rng(0),
        };
        if group.order_u64() != Some(simples.sylow_order) {
            let mut rng = simples.rng.clone();
            simples.modules = search::simples(group, field, &mut rng, progress)?;
            let degrees = simples.modules.iter().map(|s| Ok(s.hom_dimension(s, &mut rng)?));
            simples.degrees = degrees.collect::<Result<_>>()?;
            let sum = SylowSum::new(group.elements()?, field);
            let projective = simples.modules.iter().map(|simple| sum.is_projective(simple));
            (simples.projective, simples.rng) = (projective.collect::<Result<_>>()?, rng);
        }
        Ok(simples)
    }

    /// These modules over a `field` in which they stay simple.
    fn over(self, field: Field) -> Result<Self> {
        let extend = |simple: &Module| {
            self.budget.check_module(field, simple.dimension(), simple.generators().len())?;
            Ok(simple.over(field)?)
        };
        let modules: Vec<Module> = self.modules.iter().map(extend).collect::<Result<_>>()?;
        let order = search::standard_order(self.group.elements()?, &modules);
        Ok(Simples { modules, smaller: Some(Arc::new(self.clone())), ..self }.select(&order))
    }

    /// The modules at these `places`, which make up whole blocks.
    pub(super) fn select(&self, places: &[usize]) -> Simples {
        fn at<T: Clone>(list: &[T], places: &[usize]) -> Vec<T> {
            places.iter().map(|&i| list[i].clone()).collect()
        }
        let left = (0..self.modules.len()).filter(|i| !places.contains(i));
        let left = left.map(|i| (self.modules[i].clone(), self.degrees[i]));
        let cartan = self.cartan.get().map(|all| places.iter().map(|&i| at(&all[i], places)));
        Simples {
            modules: at(&self.modules, places),
            projective: at(&self.projective, places),
            cartan: cartan.map_or_else(OnceLock::new, |rows| Vec::from_iter(rows).into()),
            degrees: at(&self.degrees, places),
            omitted: self.omitted.iter().cloned().chain(left).collect(),
            smaller: self.smaller.as_ref().map(|smaller| Arc::new(smaller.select(places))),
            ..self.clone()
        }
    }

    /// Enough of the simple modules for work with `modules`: those of the principal block, and of
    /// each block in which one of them or its dual has a part. All are kept if the other
    /// blocks cost less to build than to rule out.
    ///
    /// The category of these builds no other block, and refuses a module that needs one.
    pub fn for_modules(&self, modules: &[&Module]) -> Result<Simples> {
        /// About the work of an entry of the Cartan matrix, and the work that nobody notices.
        const PER_PAIR: Work = 40_000;
        const SLIGHT: Work = 50_000_000;
        let (cartan, principal) = (self.cartan_matrix()?, self.blocks()?.swap_remove(0));
        let cost = |n: usize| work::elimination(self.field(), n, n).saturating_mul(50);
        let others = (0..cartan.len()).filter(|i| !principal.contains(i));
        let to_build = others.map(|i| {
            cost(self.cover_dimension(&cartan[i])) * self.degrees[i] as Work
                + PER_PAIR * cartan.len() as Work
        });
        let to_rule_out = modules.iter().map(|module| cost(module.dimension()));
        match to_build.fold(0, Work::saturating_add)
            > to_rule_out.fold(SLIGHT, Work::saturating_add)
        {
            true => self.budget.enter(|| self.in_blocks_of(modules)),
            false => Ok(self.clone()),
        }
    }

    pub(super) fn in_blocks_of(&self, modules: &[&Module]) -> Result<Simples> {
        let (mut others, rng) = (self.blocks()?, &mut self.rng.clone());
        let mut places = others.remove(0);
        for module in modules {
            self.modules[0].check_compatible(module)?;
            if others.is_empty() {
                break;
            }
            let factors = module.composition_factors(rng).into_iter();
            for factor in factors.flat_map(|factor| [factor.module.dual(), factor.module]) {
                for block in &mut others {
                    for &i in &*block {
                        if self.modules[i].isomorphism(&factor, rng)?.is_some() {
                            places.append(block);
                            break;
                        }
                    }
                }
            }
        }
        places.sort_unstable();
        Ok(self.select(&places))
    }

    /// The same modules over the least field that is known to have them.
    pub(super) fn least(&self) -> &Simples {
        self.smaller.as_deref().unwrap_or(self)
    }

    /// The group G.
    pub fn group(&self) -> &Group {
        &self.group
    }

    /// The field k.
    pub fn field(&self) -> Field {
        self.modules[0].field()
    }

    /// The modules: k first, then by dimension, then by their traces.
    pub fn modules(&self) -> &[Module] {
        &self.modules
    }

    pub(crate) fn sylow_order(&self) -> u64 {
        self.sylow_order
    }

    /// Whether the simple module with this `index` has defect zero.
    pub(super) fn is_projective(&self, index: usize) -> bool {
        self.projective[index]
    }

    /// The Cartan matrix: entry (i, j) is the multiplicity of simple j in the projective cover of
    /// simple i. It need not be symmetric unless k is a splitting field.
    ///
    /// The characters of the projectives are dual to the Brauer characters of the simples, so this
    /// inverts the matrix of their inner products.
    pub fn cartan_matrix(&self) -> Result<&[Vec<usize>]> {
        if let Some(smaller) = &self.smaller {
            return smaller.cartan_matrix();
        }
        if let Some(cartan) = self.cartan.get() {
            return Ok(cartan);
        }
        let (elements, count) = (self.group.elements()?, self.modules.len());
        let places: Vec<usize> = (0..count).filter(|&i| !self.is_projective(i)).collect();
        let modules: Vec<Module> = places.iter().map(|&i| self.modules[i].clone()).collect();
        let products = self.budget.enter(|| inner_products(elements, &modules))?;
        let diagonal: Vec<usize> =
            places.iter().map(|&i| elements.len() * self.degrees[i]).collect();
        let mut cartan: Vec<Vec<usize>> =
            (0..count).map(|i| (0..count).map(|j| usize::from(i == j)).collect()).collect();
        for (&i, row) in places.iter().zip(divide(&diagonal, &products)) {
            places.iter().zip(row).for_each(|(&j, entry)| cartan[i][j] = entry);
        }
        let regular = (0..count).map(|i| {
            self.cover_dimension(&cartan[i]) * (self.modules[i].dimension() / self.degrees[i])
        });
        assert_eq!(regular.sum::<usize>(), elements.len(), "the projectives make up kG");
        Ok(self.cartan.get_or_init(|| cartan))
    }

    /// The dimension of the projective with this `row` of the Cartan matrix.
    pub(super) fn cover_dimension(&self, row: &[usize]) -> usize {
        row.iter().zip(&self.modules).map(|(count, simple)| count * simple.dimension()).sum()
    }

    /// The blocks, each as the indices of its simples. The principal block comes first.
    pub fn blocks(&self) -> Result<Vec<Vec<usize>>> {
        Ok(linked(self.cartan_matrix()?))
    }
}

/// The matrix C with C·`gram` = diag(`diagonal`), whose entries are natural numbers below 2³¹,
/// and at most the largest in `diagonal`.
fn divide(diagonal: &[usize], gram: &[Vec<i128>]) -> Vec<Vec<usize>> {
    let n = diagonal.len();
    // Small fields are quicker to make.
    let root = diagonal.iter().max().map_or(1, |most| most.isqrt().min(50_000));
    let primes = (root + 1..1 << 16).filter(|&prime| prime_divisors(prime) == [prime]);
    let mut residues = primes.filter_map(|prime| {
        let field = Field::new(prime as u64).expect("a prime below 2¹⁶");
        let reduce = |i: usize, j: usize| gram[i][j].rem_euclid(prime as i128) as Elem;
        Some((prime, Matrix::from_fn(field, n, n, reduce).inverse()?))
    });
    let [(p, first), (q, second)] =
        [(); 2].map(|()| residues.next().expect("Brauer characters are independent"));
    let inverse = usize::from(second.field().inv((p % q) as Elem));
    let entry = |i: usize, j: usize| {
        let [a, b] =
            [&first, &second].map(|matrix| u64::from(matrix.get(i, j)) * diagonal[i] as u64);
        let (a, b) = ((a % p as u64) as usize, (b % q as u64) as usize);
        a + p * ((b + q - a % q) % q * inverse % q)
    };
    let quotient: Vec<Vec<usize>> = (0..n).map(|i| (0..n).map(|j| entry(i, j)).collect()).collect();
    for (i, row) in quotient.iter().enumerate() {
        let mut product = vec![0; n];
        for (&entry, terms) in row.iter().zip(gram).filter(|&(&entry, _)| entry > 0) {
            product.iter_mut().zip(terms).for_each(|(sum, term)| *sum += entry as i128 * term);
        }
        product[i] -= diagonal[i] as i128;
        assert!(product.iter().all(|&x| x == 0), "Cartan invariants are natural numbers");
    }
    quotient
}

/// The classes of the indices that non-zero entries of `cartan` link, in order of their least.
pub(crate) fn linked(cartan: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut seen = bitvec::bitvec![0; cartan.len()];
    let mut blocks = Vec::new();
    while let Some(first) = seen.first_zero() {
        seen.set(first, true);
        let (mut block, mut next) = (vec![first], 0);
        while let Some(&i) = block.get(next) {
            block.extend((0..cartan.len()).filter(|&j| cartan[i][j] > 0 && !seen.replace(j, true)));
            next += 1;
        }
        block.sort_unstable();
        blocks.push(block);
    }
    blocks
}
