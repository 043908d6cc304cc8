//! Specht modules, Young modules and the simple modules of a symmetric group.

use hashbrown::HashMap;
use stmod_linalg::{Elem, Field, Matrix};

use crate::{BigUint, Budget, Error, Group, Module, Permutation, Result, Rng};

/// The row of each point.
type Tabloid = Vec<u32>;

/// A partition of the points of a symmetric group.
struct Shape<'a> {
    group: &'a Group,
    field: Field,
    rows: &'a [usize],
}

fn factorial(n: usize) -> BigUint {
    (1..=n).product()
}

impl<'a> Shape<'a> {
    fn new(group: &'a Group, field: Field, rows: &'a [usize]) -> Result<Self> {
        let (size, degree) =
            (rows.iter().fold(0, |sum: usize, &row| sum.saturating_add(row)), group.degree());
        let fault = if rows.contains(&0) || !rows.is_sorted_by(|a, b| a >= b) {
            "the parts of a partition must be positive, and must not rise".into()
        } else if size != degree {
            format!("this is a partition of {size}, but the group acts on {degree} points")
        } else if group.order() != factorial(degree) {
            format!(
                "the group is not the symmetric group on its {degree} points; restrict from that"
            )
        } else {
            return Ok(Shape { group, field, rows });
        };
        Err(Error::Invalid(fault))
    }

    fn height(&self, column: usize) -> usize {
        self.rows.partition_point(|&row| row > column)
    }

    /// The tabloids, or only those of standard tableaux, once their `count` is within the limits.
    fn tabloids(&self, count: BigUint, is_standard: bool) -> Result<Vec<Tabloid>> {
        let (budget, most) = (Budget::current(), Budget::current().limits().max_dimension);
        let side = usize::try_from(&count).ok().filter(|&side| side as u64 <= most);
        let side = side.ok_or_else(|| Error::limit("the dimension of the module", &count, most))?;
        let matrices = Matrix::bytes_for(self.field, side, side)
            .saturating_mul(4 + self.group.generators().len() as u64);
        budget.check_memory(
            "the module",
            matrices.saturating_add(12 * (side * self.group.degree()) as u64),
        )?;
        let mut all = vec![(Tabloid::new(), vec![0; self.rows.len()])];
        for _ in 0..self.group.degree() {
            let mut longer = Vec::new();
            for (tabloid, filled) in &all {
                let is_open = |&r: &usize| {
                    filled[r] < self.rows[r]
                        && (!is_standard || r == 0 || filled[r] < filled[r - 1])
                };
                for row in (0..self.rows.len()).filter(is_open) {
                    let mut filled = filled.clone();
                    filled[row] += 1;
                    longer.push(([&tabloid[..], &[row as u32]].concat(), filled));
                }
            }
            all = longer;
        }
        Ok(all.into_iter().map(|(tabloid, _)| tabloid).collect())
    }

    /// The columns of the tableau whose rows are those of a `tabloid`, rising, moved by `g`.
    fn columns(&self, tabloid: &Tabloid, g: &Permutation) -> Vec<Vec<usize>> {
        let mut columns = Vec::from_iter((0..self.rows[0]).map(|j| vec![0; self.height(j)]));
        let mut filled = vec![0; self.rows.len()];
        for (point, row) in tabloid.iter().map(|&row| row as usize).enumerate() {
            columns[filled[row]][row] = g.image(point);
            filled[row] += 1;
        }
        columns
    }

    /// The coefficient of a `tabloid` in the polytabloid of the tableau with these `columns`.
    fn coefficient(&self, columns: &[Vec<usize>], tabloid: &Tabloid) -> Elem {
        let mut inversions = 0;
        for column in columns {
            for (i, &point) in column.iter().enumerate() {
                let (row, earlier) = (tabloid[point], || column[..i].iter().map(|&x| tabloid[x]));
                if row as usize >= column.len() || earlier().any(|other| other == row) {
                    return 0;
                }
                inversions += earlier().filter(|&other| other > row).count();
            }
        }
        self.field.from_integer(1 - 2 * (inversions % 2) as i64)
    }
}

impl Module {
    /// The Specht module of a `partition`, on the basis of standard polytabloids. The `group` must be
    /// the symmetric group on its points. The partition (n) gives k.
    pub fn specht(group: &Group, field: Field, partition: &[usize]) -> Result<Module> {
        let shape = Shape::new(group, field, partition)?;
        let hook = |i: usize, j: usize| partition[i] - j + shape.height(j) - i - 1;
        let hooks = (0..partition.len()).flat_map(|i| (0..partition[i]).map(move |j| hook(i, j)));
        let standard =
            shape.tabloids(factorial(group.degree()) / hooks.product::<BigUint>(), true)?;
        // A vector of the module is known by its coefficients at the standard tabloids.
        let moved = |g: &Permutation| {
            Budget::current().check_clock()?;
            let tableaux = Vec::from_iter(standard.iter().map(|tabloid| shape.columns(tabloid, g)));
            let side = standard.len();
            Ok(Matrix::from_fn(field, side, side, |i, j| {
                shape.coefficient(&tableaux[i], &standard[j])
            }))
        };
        let inverse: Result<Matrix> = moved(&Permutation::identity(0));
        let inverse = inverse?.inverse().expect("it is unitriangular");
        let matrices = group.generators().iter().map(|g| Ok(&moved(g)? * &inverse));
        Ok(Module::new_unchecked(
            Some(group),
            field,
            standard.len(),
            matrices.collect::<Result<_>>()?,
        ))
    }

    /// The simple module D^λ, which is the top of the [Specht module](Self::specht). No part of the
    /// `partition` may occur p times.
    pub fn specht_top(
        group: &Group,
        field: Field,
        partition: &[usize],
        rng: &mut Rng,
    ) -> Result<Module> {
        let p = field.characteristic() as usize;
        if let Some(run) = partition.chunk_by(|a, b| a == b).find(|run| run.len() >= p) {
            let fault = format!("the part {} occurs {} times", run[0], run.len());
            return Err(Error::Invalid(format!(
                "a simple module needs a {p}-regular partition, but {fault}"
            )));
        }
        // It occurs only once, so it is the image of any map to the dual.
        let specht = Module::specht(group, field, partition)?;
        let form = specht.hom(&specht.dual(), rng)?.remove(0);
        Ok(specht.on_quotient(&form.left_kernel()))
    }

    /// The Young module: the summand of the permutation module on the tabloids that holds the
    /// [Specht module](Self::specht).
    pub fn young(
        group: &Group,
        field: Field,
        partition: &[usize],
        rng: &mut Rng,
    ) -> Result<Module> {
        let shape = Shape::new(group, field, partition)?;
        let stabiliser: BigUint = partition.iter().map(|&row| factorial(row)).product();
        let tabloids = shape.tabloids(factorial(group.degree()) / stabiliser, false)?;
        let places: HashMap<&Tabloid, usize> = tabloids.iter().zip(0..).collect();
        let matrix = |g: &Permutation| {
            let back = g.inverse();
            let image =
                |t: &Tabloid| places[&Tabloid::from_iter((0..t.len()).map(|x| t[back.image(x)]))];
            Matrix::permutation(field, &Vec::from_iter(tabloids.iter().map(image)))
        };
        let matrices = group.generators().iter().map(matrix).collect();
        let whole = Module::new_unchecked(Some(group), field, tabloids.len(), matrices);
        let columns = shape.columns(&tabloids[0], &Permutation::identity(0));
        let vector = Matrix::from_fn(field, 1, tabloids.len(), |_, j| {
            shape.coefficient(&columns, &tabloids[j])
        });
        let mut parts = whole.summands(rng)?.into_iter();
        Ok(parts
            .find(|part| !(&vector * &part.projection).is_zero())
            .expect("it is not zero")
            .module)
    }
}
