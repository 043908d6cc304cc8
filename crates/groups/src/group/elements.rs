//! The elements of a small group, by number.

use std::sync::Arc;

use crate::lazy::Lazy;

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::chain::Chain;
use super::{Group, Permutation};

/// Groups up to this order get a full multiplication table, of at most 4 MiB.
const TABLE_ORDER: usize = 1024;
/// So do p-groups up to this order, whose subgroups are searched.
const P_TABLE_ORDER: usize = 4096;

type BaseImages = SmallVec<[u32; 4]>;

/// The elements of a group, numbered breadth first in its generators from the identity 0.
///
/// An element is stored as the images of a base, so memory does not grow with the degree.
/// Methods panic on a number that is not below [`len`](Self::len).
pub struct Elements {
    chain: Arc<Chain>,
    degree: usize,
    images: Vec<BaseImages>,
    numbers: HashMap<BaseImages, u32>,
    /// For each generator, the product of each element with it.
    right: Vec<Vec<u32>>,
    parents: Vec<(u32, u32)>,
    inverses: Vec<u32>,
    has_table: bool,
    table: Lazy<Vec<Vec<u32>>>,
    pub(super) classes: Lazy<Vec<Vec<usize>>>,
    /// The order of the elements of each class.
    pub(super) class_orders: Lazy<Vec<usize>>,
}

impl Elements {
    pub(super) fn new(group: &Group) -> Self {
        let chain = Arc::clone(group.chain());
        let mut images: Vec<BaseImages> = vec![chain.base().collect()];
        let mut numbers: HashMap<_, _> = HashMap::from([(images[0].clone(), 0)]);
        let mut right = vec![Vec::new(); group.generators().len()];
        let mut parents = vec![(0, 0)];
        let mut i = 0;
        while i < images.len() {
            for (s, generator) in group.generators().iter().enumerate() {
                let product = images[i].iter().map(|&x| generator.images()[x as usize]).collect();
                right[s].push(*numbers.entry(product).or_insert_with_key(|product| {
                    images.push(product.clone());
                    parents.push((i as u32, s as u32));
                    images.len() as u32 - 1
                }));
            }
            i += 1;
        }
        let primes = crate::prime_factors(images.len());
        let is_p_group = primes.first() == primes.last();
        let mut elements = Self {
            has_table: images.len() <= if is_p_group { P_TABLE_ORDER } else { TABLE_ORDER },
            chain,
            degree: group.degree(),
            images,
            numbers,
            right,
            parents,
            inverses: Vec::new(),
            table: Lazy::new(),
            classes: Lazy::new(),
            class_orders: Lazy::new(),
        };
        // (xs)⁻¹ = s⁻¹x⁻¹.
        let left = |s: &Permutation| elements.left_multiples(elements.number(&s.inverse()));
        let left: Vec<Vec<u32>> = group.generators().iter().map(left).collect();
        elements.inverses = elements.along_tree(0, |x, s| left[s][x] as usize);
        elements
    }

    /// The values of a function on the group that has f(1) = `start` and f(xs) = step(f(x), s).
    pub(super) fn along_tree(
        &self,
        start: usize,
        step: impl Fn(usize, usize) -> usize,
    ) -> Vec<u32> {
        let mut values = vec![start as u32];
        for &(parent, s) in &self.parents[1..] {
            values.push(step(values[parent as usize] as usize, s as usize) as u32);
        }
        values
    }

    fn left_multiples(&self, i: usize) -> Vec<u32> {
        self.along_tree(i, |x, s| self.times_generator(x, s))
    }

    fn number(&self, element: &Permutation) -> usize {
        self.numbers[self.chain.base_images(element).as_slice()] as usize
    }

    pub(super) fn generator_count(&self) -> usize {
        self.right.len()
    }

    /// The order of the group.
    #[expect(clippy::len_without_is_empty, reason = "no group is empty")]
    pub fn len(&self) -> usize {
        self.images.len()
    }

    /// Element `i` as a permutation.
    pub fn permutation(&self, i: usize) -> Permutation {
        self.chain.evaluate(&self.chain.word(&self.images[i]))
    }

    /// The number of a permutation, if it lies in the group.
    pub fn index_of(&self, permutation: &Permutation) -> Option<usize> {
        let inside = permutation.trimmed().len() <= self.degree
            && self.chain.sifts(permutation.with_degree(self.degree), 0);
        inside.then(|| self.number(permutation))
    }

    /// The product of element `i` and generator `s`.
    pub fn times_generator(&self, i: usize, s: usize) -> usize {
        self.right[s][i] as usize
    }

    /// An earlier element and a generator whose product is element `i`, for `i > 0`.
    pub fn parent(&self, i: usize) -> (usize, usize) {
        assert!(i > 0, "the identity has no parent");
        (self.parents[i].0 as usize, self.parents[i].1 as usize)
    }

    /// The product: first `i`, then `j`.
    pub fn mul(&self, i: usize, j: usize) -> usize {
        if self.has_table {
            let rows = || (0..self.len()).map(|i| self.left_multiples(i)).collect();
            return self.table.get_or_init(rows)[i][j] as usize;
        }
        let mut product = self.images[i].clone();
        self.chain.apply(self.chain.word(&self.images[j]), &mut product);
        self.numbers[&product] as usize
    }

    /// The inverse.
    pub fn inverse(&self, i: usize) -> usize {
        self.inverses[i] as usize
    }

    /// The conjugate g⁻¹·i·g.
    pub fn conjugate(&self, i: usize, g: usize) -> usize {
        self.mul(self.mul(self.inverse(g), i), g)
    }

    /// Whether two elements commute.
    pub fn commute(&self, i: usize, j: usize) -> bool {
        self.mul(i, j) == self.mul(j, i)
    }

    /// The `n`th power.
    pub fn pow(&self, i: usize, n: usize) -> usize {
        match n {
            0 => 0,
            1 => i,
            _ if n.is_multiple_of(2) => self.pow(self.mul(i, i), n / 2),
            _ => self.mul(i, self.pow(i, n - 1)),
        }
    }

    /// The order of an element.
    pub fn order(&self, i: usize) -> usize {
        /// On more points than this, a few powers cost less than one permutation.
        const MANY_POINTS: usize = 1000;
        if self.degree <= MANY_POINTS {
            let order = super::element_order(&self.permutation(i));
            return order.try_into().expect("it divides the group's order");
        }
        let divide = |order, p| if self.pow(i, order / p) == 0 { order / p } else { order };
        super::prime_factors(self.len()).into_iter().fold(self.len(), divide)
    }
}
