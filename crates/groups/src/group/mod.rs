//! Permutation groups.

mod backtrack;
pub(crate) mod chain;
mod cosets;
mod double_cosets;
mod elements;
mod fusion;
mod giant;
mod library;
pub mod listed;
mod names;
mod permutation;
mod polycyclic;
mod profile;
mod random;
mod subgroups;
mod table;

use std::fmt;
use std::sync::Arc;

use crate::lazy::Lazy;

use num_bigint::BigUint;

use crate::{Error, MAX_ELEMENTS, Result};
use chain::Chain;
pub use cosets::CosetAction;
pub use elements::Elements;
pub use fusion::Fusion;
pub use names::linear_generators;
pub use permutation::Permutation;
pub use permutation::abbreviated;
pub(crate) use permutation::check_degree;
pub use profile::Profile;

/// A finite group, given by a list of generating permutations.
///
/// This is a cheap handle. The order, a stabiliser chain and the list of elements are each computed
/// when first needed. Two groups are equal when their lists of generators are, since a module
/// has one matrix for each generator.
///
/// ```
/// use stmod_groups::Group;
/// assert_eq!(Group::named("C3xS3")?, Group::parse("(1,2,3),(4,5,6),(4,5)")?);
/// assert_eq!(Group::named("psl(2,7)")?.order_u64(), Some(168));
/// # Ok::<(), stmod_groups::Error>(())
/// ```
#[derive(Clone)]
pub struct Group(Arc<Inner>);

struct Inner {
    degree: usize,
    generators: Vec<Permutation>,
    is_giant: Lazy<bool>,
    order: Lazy<BigUint>,
    chain: Lazy<Arc<Chain>>,
    elements: Lazy<Elements>,
    natural: Lazy<Vec<stmod_linalg::Matrix>>,
}

impl Group {
    /// The group that the permutations generate. They may be redundant, or none at all.
    pub fn new(generators: Vec<Permutation>) -> Self {
        let degree = generators.iter().map(Permutation::degree).max().unwrap_or(0).max(1);
        Self(Arc::new(Inner {
            degree,
            generators: generators.iter().map(|g| g.with_degree(degree)).collect(),
            is_giant: Lazy::new(),
            order: Lazy::new(),
            chain: Lazy::new(),
            elements: Lazy::new(),
            natural: Lazy::new(),
        }))
    }

    /// This group, whose `order` the caller has proved.
    pub(crate) fn of_order(self, order: BigUint) -> Self {
        self.0.order.get_or_init(|| order);
        self
    }

    /// The group with a name of GAP, Magma or the ATLAS, in any letter case: `C9`, `D8` (of order
    /// 8), `Sym(4)`, `SL(2,3)`, `U3(3)`, `M11`, `J2`, `SmallGroup(16,8)`, or one made from others,
    /// such as `C3xS3`, `2^4`, `C2wrC2`, `7:3` or `2.A5`. A name that fits several groups is refused.
    ///
    /// Small groups and cyclic, dihedral, symmetric, alternating and Mathieu groups have GAP's
    /// generators. The linear groups act on non-zero vectors, and their projective versions on
    /// lines. The factors of a product act on consecutive blocks of points.
    pub fn named(name: &str) -> Result<Self> {
        Ok(names::parse(name)?.0)
    }

    /// A [name](Self::named), or generators in cycles such as `(1,2,3),(1,2)(3,4)`, which may stand
    /// in `[…]`, `<…>` or `Group(…)`.
    pub fn parse(text: &str) -> Result<Self> {
        Ok(Self::parse_with_notes(text)?.0)
    }

    /// As [`parse`](Self::parse), with notes for a user who may have meant another group.
    pub fn parse_with_notes(text: &str) -> Result<(Self, Vec<String>)> {
        let text = text.trim();
        let brackets = [("Group(", ")"), ("[", "]"), ("<", ">"), ("⟨", "⟩"), ("{", "}")];
        let list = brackets.iter().fold(text.trim_end_matches(';'), |list, (open, close)| {
            let inside = list.strip_prefix(open).and_then(|rest| rest.strip_suffix(close));
            inside.map_or(list, str::trim)
        });
        if list.is_empty() && text.contains(['(', '[']) {
            return Ok((Self::new(Vec::new()), Vec::new()));
        }
        let is_name = list.trim_start_matches(['(', ' ']).starts_with(char::is_alphabetic)
            || (!list.contains(',') && list.contains(['x', 'X', '×', '^', ':', '.', 'w']));
        if !list.starts_with('(') || is_name {
            return names::parse(text);
        }
        let mut in_cycle = false;
        let texts = list.split(|c| {
            in_cycle = c == '(' || (in_cycle && c != ')');
            matches!(c, ',' | ';') && !in_cycle
        });
        let texts: Vec<_> = texts.collect();
        let group = Self::new(texts.iter().map(|text| text.parse()).collect::<Result<_>>()?);
        if group.degree() > 9 && texts.iter().any(|text| permutation::is_compact(text)) {
            let cause = "with more than 9 points, each cycle needs commas, as in (1,2,3)";
            return Err(Error::Permutation(cause.into()));
        }
        Ok((group, Vec::new()))
    }

    /// The name that was probably meant by an unknown one: it differs only by a slip in the
    /// letters of its family.
    pub fn respelt(name: &str) -> Option<String> {
        names::respelt(name)
    }

    /// Some names from every family.
    pub fn known_names() -> &'static [&'static str] {
        names::EXAMPLES
    }

    /// The generators, all of the same degree.
    pub fn generators(&self) -> &[Permutation] {
        &self.0.generators
    }

    /// For a linear, symplectic or unitary group by name, the matrices that its generators come from.
    /// For a projective group they may satisfy its relations only up to scalars.
    pub fn natural_matrices(&self) -> Option<&[stmod_linalg::Matrix]> {
        self.0.natural.get().map(Vec::as_slice).filter(|matrices| !matrices.is_empty())
    }

    /// The number of points on which the group acts; at least 1.
    pub fn degree(&self) -> usize {
        self.0.degree
    }

    /// The order. It is proved: by Schreier–Sims, by Jordan's theorem, or by its family's formula.
    pub fn order(&self) -> BigUint {
        self.cached_order().clone()
    }

    /// The order, if it is below 2⁶⁴.
    pub fn order_u64(&self) -> Option<u64> {
        self.cached_order().try_into().ok()
    }

    /// Whether the order is above `bound`, which can be seen long before the order itself.
    pub(crate) fn is_larger_than(&self, bound: u64) -> bool {
        if self.generators().len() > 1 && self.0.order.get().is_none() {
            let above = BigUint::from(bound) + 1u8;
            let chain = Chain::new(self.degree(), self.generators(), Some(&above));
            if chain.order() >= above {
                return true;
            }
            self.0.chain.get_or_init(|| Arc::new(chain));
        }
        self.order_u64().is_none_or(|order| order > bound)
    }

    fn cached_order(&self) -> &BigUint {
        self.0.order.get_or_init(|| match self.generators() {
            [generator] => element_order(generator),
            generators if self.is_giant() => {
                let first = if generators.iter().all(Permutation::is_even) { 3 } else { 2 };
                (first..=self.degree()).product()
            }
            _ => self.chain().order(),
        })
    }

    /// Whether the order is a power of the prime `p`.
    pub fn is_p_group(&self, p: u32) -> bool {
        if let Some(order) = self.order_u64() {
            return u64::from(p).pow(order.ilog(p.into())) == order;
        }
        let mut rest = self.order();
        while &rest % p == BigUint::ZERO {
            rest /= p;
        }
        rest.bits() == 1
    }

    /// Whether the permutation is an element.
    pub fn contains(&self, permutation: &Permutation) -> bool {
        if permutation.trimmed().len() > self.degree() {
            false
        } else if self.is_giant() {
            permutation.is_even() || !self.generators().iter().all(Permutation::is_even)
        } else {
            self.chain().sifts(permutation.with_degree(self.degree()), 0)
        }
    }

    /// The subgroup that some elements generate, on the same points.
    pub fn subgroup(&self, generators: Vec<Permutation>) -> Result<Self> {
        self.check_contains(&generators)?;
        Ok(Self::new(generators.iter().map(|g| g.with_degree(self.degree())).collect()))
    }

    /// The stabiliser of a point that is moved, and its index; `None` if it is trivial.
    #[doc(hidden)]
    pub fn first_stabiliser(&self) -> Option<(Self, usize)> {
        let (chain, generators) = (self.chain(), self.chain().generators(1));
        (!generators.is_empty()).then(|| (Self::new(generators), chain.levels[0].orbit.len()))
    }

    /// The numbered elements, for a group of order up to [`MAX_ELEMENTS`].
    pub fn elements(&self) -> Result<&Elements> {
        if self.order_u64().is_none_or(|order| order > MAX_ELEMENTS as u64) {
            let order = abbreviated(&self.order().to_string());
            return Err(Error::limit("the order of the group", order, MAX_ELEMENTS));
        }
        Ok(self.0.elements.get_or_init(|| Elements::new(self)))
    }

    pub(crate) fn check_contains(&self, elements: &[Permutation]) -> Result<()> {
        match elements.iter().find(|element| !self.contains(element)) {
            Some(stranger) => Err(Error::NotInGroup(abbreviated(&stranger.to_string()))),
            None => Ok(()),
        }
    }

    fn is_giant(&self) -> bool {
        *self.0.is_giant.get_or_init(|| giant::is_giant(self.degree(), self.generators()))
    }

    pub(crate) fn chain(&self) -> &Arc<Chain> {
        // Only these two kinds of group find their order without the chain.
        if self.generators().len() == 1 || self.is_giant() {
            self.cached_order();
        }
        let build = || Arc::new(Chain::new(self.degree(), self.generators(), self.0.order.get()));
        self.0.chain.get_or_init(build)
    }
}

/// The least common multiple of the cycle lengths.
pub(crate) fn element_order(element: &Permutation) -> BigUint {
    element.cycles().iter().fold(BigUint::from(1u8), |order, cycle| {
        let rest = usize::try_from(&order % cycle.len()).expect("a remainder is small");
        order * (cycle.len() / gcd(rest, cycle.len()))
    })
}

/// The prime factors of a small number, rising, with repeats.
#[doc(hidden)]
pub fn prime_factors(mut n: usize) -> Vec<usize> {
    let (mut primes, mut p) = (Vec::new(), 2);
    while n > 1 {
        if p > n / p {
            p = n;
        }
        while n.is_multiple_of(p) {
            primes.push(p);
            n /= p;
        }
        p += 1;
    }
    primes
}

fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}

impl PartialEq for Group {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.generators() == other.generators()
    }
}

impl Eq for Group {}

/// The generators, as [`Group::parse`] reads them.
impl fmt::Display for Group {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let generators: Vec<String> = self.generators().iter().map(ToString::to_string).collect();
        f.write_str(&if generators.is_empty() { "[]".into() } else { generators.join(",") })
    }
}

impl fmt::Debug for Group {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Group({self})")
    }
}
