//! The linear system for the class function μ of Theorem 5.

use crate::{Budget, Field, Matrix, Result};
use rand::Rng as _;
use stmod_linalg::Subspace;
use stmod_modules::Rng;
use stmod_modules::groups::listed::{Cayley, Jennings};

/// Equations are drawn so many words of bits at a time.
const WORDS: usize = 8;
/// A family is taken to be spanned once so many of its equations in one draw are not new.
const SPARE: usize = 48;

/// A 2-group Γ over G. All lists go by the positions of its series.
pub(super) struct System {
    pub graph: Cayley,
    pub series: Jennings,
    pub classes: usize,
    degrees: Vec<usize>,
    class_of: Vec<u32>,
    is_in_kernel: Vec<bool>,
    /// They generate the kernel as a normal subgroup.
    relators: Vec<usize>,
}

/// For each g, two columns whose sum is to vanish on a power of the radical. The column after those
/// of the classes is the constant 1, and the next is 0.
struct Family {
    columns: [Vec<u32>; 2],
    from: usize,
}

impl System {
    pub fn new(graph: Cayley, images: &[usize], relations: &[[Vec<usize>; 2]]) -> System {
        let (series, (class_of, classes)) = (Jennings::new(&graph, 2), graph.classes());
        let relator = |[a, b]: &[Vec<usize>; 2]| graph.div(graph.follow(0, a), graph.follow(0, b));
        let relators = relations.iter().map(relator).filter(|&r| r != 0).collect();
        let class_of = series.elements.iter().map(|&g| class_of[g as usize]).collect();
        let is_in_kernel = series.elements.iter().map(|&g| images[g as usize] == 0).collect();
        System {
            degrees: series.degrees(),
            graph,
            series,
            classes,
            class_of,
            is_in_kernel,
            relators,
        }
    }

    /// About the nanoseconds that [`Self::solve`] takes.
    pub fn cost(&self) -> u64 {
        let draws = (self.classes / (64 * WORDS) + self.relators.len() + 2) as u64;
        draws * 40 * self.graph.order() as u64 + (self.classes as u64).pow(3) / 6000
    }

    /// Multiplication by `x` from the left.
    fn left(&self, x: usize) -> Vec<u32> {
        let (table, Jennings { elements, positions, .. }) = (self.graph.left(x), &self.series);
        elements.iter().map(|&g| positions[table[g as usize] as usize]).collect()
    }

    fn families(&self, n: usize) -> Vec<Family> {
        let classes = |positions: Vec<u32>| {
            positions.into_iter().map(|g| self.class_of[g as usize]).collect()
        };
        let moved = |&r: &usize| Family {
            columns: [classes(self.left(r)), self.class_of.clone()],
            from: 2 * n,
        };
        let mut squares = Vec::from_iter(0..self.graph.order() as u32);
        for (i, &g) in self.series.basis.iter().enumerate() {
            let table = self.left(g);
            let upper = squares.chunks_mut(1 << i).skip(1).step_by(2).flatten();
            upper.for_each(|square| *square = table[*square as usize]);
        }
        let constants =
            self.is_in_kernel.iter().map(|&is| self.classes as u32 + u32::from(!is)).collect();
        let last = Family { columns: [classes(squares), constants], from: n + 1 };
        self.relators.iter().map(moved).chain([last]).collect()
    }

    /// The equations that random elements of the power of the radical give.
    fn draw(&self, family: &Family, elements: &mut Vec<[u64; WORDS]>, rng: &mut Rng) -> Matrix {
        let add =
            |a: &mut [u64; WORDS], b: &[u64; WORDS]| a.iter_mut().zip(b).for_each(|(a, b)| *a ^= b);
        let random = |&degree: &usize| if degree < family.from { [0; WORDS] } else { rng.random() };
        elements.clear();
        elements.extend(self.degrees.iter().map(random));
        // A product of some gᵢ − 1 is the sum of the products of fewer gᵢ. Small blocks stay in the cache.
        fn expand<T>(block: &mut [T], add: &impl Fn(&mut T, &T)) {
            let (low, high) = block.split_at_mut(block.len() / 2);
            if low.len() > 1 {
                expand(low, add);
                expand(high, add);
            }
            low.iter_mut().zip(&*high).for_each(|(a, b)| add(a, b));
        }
        expand(elements, &add);
        let mut sums = vec![[0; WORDS]; self.classes + 2];
        for columns in &family.columns {
            columns
                .iter()
                .zip(&*elements)
                .for_each(|(&j, element)| add(&mut sums[j as usize], element));
        }
        sums.pop();
        let (field, rows) = (Field::new(2).expect("2 is a prime"), sums.len());
        Matrix::from_words(field, rows, 64 * WORDS, sums.into_flattened())
            .expect("the rows are whole words")
            .transpose()
    }

    fn holds(&self, family: &Family, mu: &[bool]) -> bool {
        let [a, b] = &family.columns;
        let mut values =
            Vec::from_iter(a.iter().zip(b).map(|(&a, &b)| mu[a as usize] ^ mu[b as usize]));
        for bit in (0..self.series.basis.len()).map(|i| 1 << i) {
            (0..values.len()).filter(|g| g & bit != 0).for_each(|g| values[g] ^= values[g ^ bit]);
        }
        values.iter().zip(&self.degrees).all(|(&value, &degree)| degree < family.from || !value)
    }

    /// A row with the values of a μ that proves the bound `n`, if there is one.
    pub fn solve(&self, n: usize, rng: &mut Rng) -> Result<Option<Matrix>> {
        let (field, families) = (Field::new(2).expect("2 is a prime"), self.families(n));
        let (mut equations, mut scratch) = (Subspace::zero(field, self.classes + 1), Vec::new());
        // A second pass has probability below 2⁻⁴⁰, and each one adds equations with probability near 1.
        loop {
            for family in &families {
                while equations.insert(&self.draw(family, &mut scratch, rng)).len() + SPARE
                    > 64 * WORDS
                {
                    Budget::current().check_clock()?;
                }
            }
            if equations.pivots().contains(&self.classes) {
                return Ok(None);
            }
            let mut mu = vec![false; self.classes + 2];
            mu[self.classes] = true;
            for (i, &pivot) in equations.pivots().iter().enumerate() {
                mu[pivot] = equations.basis().get(i, self.classes) == 1;
            }
            if families.iter().all(|family| self.holds(family, &mu)) {
                let value = |_, g: usize| mu[self.class_of[g] as usize].into();
                return Ok(Some(Matrix::from_fn(field, 1, self.graph.order(), value)));
            }
        }
    }
}
