//! The test of (H) on the restricted Lie algebra of a 2-group, for Theorem 3.

use crate::{Budget, Field, Matrix, Result};
use hashbrown::HashMap;
use smallvec::{SmallVec, smallvec};
use stmod_certificate::LocalTheorem;
use stmod_linalg::Elem;
use stmod_modules::groups::listed::{Cayley, Jennings};

/// The field from which φ and the elements y are drawn, and how many times.
const ORDER: u64 = 256;
const DRAWS: usize = 2;
/// The most monomials in a Macaulay matrix.
const MOST_MONOMIALS: usize = 2000;

type Monomial = SmallVec<[u16; 8]>;
type Form = HashMap<Monomial, Elem>;

struct Lie {
    field: Field,
    /// The number of variables: the dimension in weight 1, which comes last in the basis.
    rank: usize,
    /// The coordinates of [gᵢ, gⱼ] as bits, and on the diagonal those of gᵢ^[2].
    table: Vec<Vec<u32>>,
}

fn times(a: &Monomial, b: &Monomial) -> Monomial {
    a.iter().zip(b).map(|(a, b)| a + b).collect()
}

fn degree(form: &Form) -> Option<usize> {
    form.keys().next().map(|monomial| monomial.iter().map(|&a| usize::from(a)).sum())
}

impl Lie {
    fn new(graph: &Cayley, series: &Jennings, field: Field) -> Lie {
        let Jennings { basis, weights, positions, .. } = series;
        let entry = |i: usize, j: usize| {
            let (g, h) = (basis[i], basis[j]);
            let element = if i == j { graph.mul(g, g) } else { graph.commutator(g, h) };
            let layer = (0..basis.len()).filter(|&l| weights[l] == weights[i] + weights[j]);
            positions[element] & layer.map(|l| 1 << l).sum::<u32>()
        };
        let table =
            (0..basis.len()).map(|i| (0..basis.len()).map(|j| entry(i, j)).collect()).collect();
        Lie { field, rank: weights.iter().filter(|&&weight| weight == 1).count(), table }
    }

    fn add(&self, sum: &mut Form, monomial: Monomial, c: Elem) {
        let total = self.field.add(sum.remove(&monomial).unwrap_or(0), c);
        sum.extend((total != 0).then_some((monomial, total)));
    }

    /// Adds a term times the entry (i, j) of the table to a vector of forms.
    fn add_entry(&self, vector: &mut [Form], (i, j): (usize, usize), monomial: &Monomial, c: Elem) {
        for (_, sum) in
            vector.iter_mut().enumerate().filter(|(l, _)| self.table[i][j] >> l & 1 == 1)
        {
            self.add(sum, monomial.clone(), c);
        }
    }

    /// The general element x of weight 1.
    fn general(&self) -> Vec<Form> {
        let deep = self.table.len() - self.rank;
        let variable = |i| Form::from([((0..self.rank).map(|j| u16::from(i == j)).collect(), 1)]);
        vec![Form::new(); deep].into_iter().chain((0..self.rank).map(variable)).collect()
    }

    fn square(&self, c: &[Form]) -> Vec<Form> {
        let mut square = vec![Form::new(); c.len()];
        for (i, j) in (0..c.len()).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            for (a, &x) in c[i].iter().filter(|_| self.table[i][j] != 0) {
                // The other terms of a square cancel in pairs.
                for (b, &y) in c[j].iter().filter(|&(b, _)| i != j || a == b) {
                    self.add_entry(&mut square, (i, j), &times(a, b), self.field.mul(x, y));
                }
            }
        }
        square
    }

    /// A form in x that vanishes where [x, y] has the eigenvalue 0.
    fn eigenvalue(&self, y: &[Elem], phi: &[Elem]) -> Form {
        let (field, mut c, mut value) = (self.field, vec![Form::new(); y.len()], Form::new());
        for (i, variable) in self.general().iter().enumerate() {
            for (monomial, j) in variable.keys().flat_map(|a| (0..y.len()).map(move |j| (a, j))) {
                self.add_entry(&mut c, (i, j), monomial, if i == j { 0 } else { y[j] });
            }
        }
        while !c.iter().all(Form::is_empty) {
            value = value.iter().map(|(a, &x)| (times(a, a), field.mul(x, x))).collect();
            for (form, &phi) in c.iter().zip(phi) {
                form.iter().for_each(|(a, &x)| self.add(&mut value, a.clone(), field.mul(x, phi)));
            }
            c = self.square(&c);
        }
        while !value.is_empty() && value.keys().flatten().all(|a| a % 2 == 0) {
            let root = |(a, &x): (&Monomial, _)| {
                (a.iter().map(|a| a / 2).collect(), field.pow(x, ORDER / 2))
            };
            value = value.iter().map(root).collect();
        }
        value
    }

    /// The least degree that the multiples of `forms` fill. There is one unless they have a common
    /// zero over the algebraic closure, and Macaulay bounds it.
    fn filled_degree(&self, forms: &[Form]) -> Result<Option<usize>> {
        let value = |form: &Form, point: usize| {
            let survives =
                |a: &Monomial| a.iter().enumerate().all(|(i, &a)| a == 0 || point >> i & 1 == 1);
            form.iter().filter(|(a, _)| survives(a)).fold(0, |sum, (_, &c)| sum ^ c)
        };
        if (1..1 << self.rank).any(|point| forms.iter().all(|form| value(form, point) == 0)) {
            return Ok(None);
        }
        let mut degrees = Vec::from_iter(forms.iter().filter_map(degree));
        degrees.sort_unstable();
        let most = 1 + degrees.iter().rev().take(self.rank).map(|degree| degree - 1).sum::<usize>();
        let variables = Vec::from_iter(self.general().into_iter().flat_map(Form::into_keys));
        let mut monomials: Vec<Vec<Monomial>> = vec![vec![smallvec![0; self.rank]]];
        for n in 1..=most {
            Budget::current().check_clock()?;
            let products =
                monomials[n - 1].iter().flat_map(|a| variables.iter().map(|b| times(a, b)));
            let mut own = Vec::from_iter(products);
            own.sort_unstable();
            own.dedup();
            if own.len() > MOST_MONOMIALS {
                break;
            }
            let factors = |form| degree(form).and_then(|own| monomials.get(n.checked_sub(own)?));
            let rows = forms
                .iter()
                .flat_map(|form| factors(form).into_iter().flatten().map(move |a| (form, a)));
            let mut multiples = Matrix::zeros(self.field, rows.clone().count(), own.len());
            for (i, (form, factor)) in rows.enumerate() {
                for (a, &c) in form {
                    multiples.set(
                        i,
                        own.binary_search(&times(a, factor)).expect("it has degree n"),
                        c,
                    );
                }
            }
            if multiples.rank() == own.len() {
                return Ok(Some(n));
            }
            monomials.push(own);
        }
        Ok(None)
    }
}

/// The premises of Theorem 3, if a random φ has them.
pub(super) fn free_action(graph: &Cayley, series: &Jennings) -> Result<Option<LocalTheorem>> {
    let (field, rng) =
        (Field::new(ORDER).expect("it is a prime power"), &mut stmod_modules::rng(0));
    let (lie, size) = (Lie::new(graph, series, field), series.basis.len());
    for _ in 0..DRAWS {
        let mut random = |count| {
            Vec::from_iter((0..size).map(|i| if i < count { field.random(rng) } else { 0 }))
        };
        let form = random(size - lie.rank);
        // The basis gives low degrees; general elements make the outcome independent of the basis.
        let mut partners = Matrix::identity(field, size).to_rows();
        partners.extend((0..lie.rank).map(|_| random(size)));
        let mut forms = lie.square(&lie.general());
        forms.extend(partners.iter().map(|y| lie.eigenvalue(y, &form)));
        if let Some(degree) = lie.filled_degree(&forms)? {
            return Ok(Some(LocalTheorem::FreeAction { field: ORDER, form, partners, degree }));
        }
    }
    Ok(None)
}
