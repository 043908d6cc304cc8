//! The spheres Ωⁱk, and the stable maps between them.

use crate::memo::Memo;
use std::ops::RangeInclusive;
use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};
use stmod_linalg::Matrix;
use stmod_modules::Rng;
use stmod_modules::budget::{Held, work};
use stmod_stable::basic::{
    Algebra, Cell, Classes, Cone, Contraction, Morphism, Part, PathTable, Rep, Resolution, bytes,
};
use stmod_stable::{Result, StableCategory};

/// A cohomology class, as a map from the sphere of its degree.
#[derive(Clone, Debug)]
pub struct Class {
    /// i, where the sphere is Ωⁱk.
    pub degree: i64,
    /// The map.
    pub map: Morphism,
}

/// A uniform combination of the rows of `matrix`.
pub fn combination(matrix: &Matrix, rng: &mut Rng) -> Matrix {
    &Matrix::random(matrix.field(), 1, matrix.rows(), rng) * matrix
}

/// The spheres over the basic algebra of kG or over its opposite, and what is known of them.
#[derive(Debug)]
pub struct Spheres {
    category: StableCategory,
    algebra: Algebra,
    period: Option<usize>,
    /// Tells its results from those of other groups in a ledger.
    pub(crate) id: i64,
    /// By degree, and by whether the sphere is the dual of one over the opposite algebra.
    tables: Memo<(i64, bool), PathTable>,
    products: Memo<[i64; 2], (Matrix, Held)>,
    contractions: Memo<[i64; 2], Contraction>,
    structure_constants: Memo<[i64; 3], (Matrix, Held)>,
}

impl Spheres {
    pub(crate) fn new(category: &StableCategory, algebra: Algebra, period: Option<usize>) -> Self {
        let (tables, products, contractions, structure_constants) = Default::default();
        static COUNT: AtomicI64 = AtomicI64::new(0);
        let (category, id) = (category.clone(), COUNT.fetch_add(1, Ordering::Relaxed));
        Spheres {
            id,
            category,
            algebra,
            period,
            tables,
            products,
            contractions,
            structure_constants,
        }
    }

    /// The stable category.
    pub fn category(&self) -> &StableCategory {
        &self.category
    }

    /// The algebra that they are modules for.
    pub fn algebra(&self) -> &Algebra {
        &self.algebra
    }

    /// The resolution of k.
    pub fn resolution(&self) -> &Resolution {
        self.category.spheres(&self.algebra)
    }

    /// Ωⁱk for i = `degree`.
    pub fn sphere(&self, degree: i64) -> Result<Rep> {
        self.resolution().syzygy(degree)
    }

    /// The paths on a sphere.
    pub fn table(&self, degree: i64) -> Result<Arc<PathTable>> {
        self.tables.get((degree, false), || PathTable::new(&self.sphere(degree)?))
    }

    /// The paths on the dual of a sphere over the opposite algebra.
    pub fn dual_table(&self, degree: i64) -> Result<Arc<PathTable>> {
        let opposite = self.category.spheres(&self.algebra.opposite());
        self.tables.get((degree, true), || PathTable::new(&opposite.syzygy(degree)?.dual()))
    }

    /// Counts what it takes to find the cochains of this `degree` on a sphere and to eliminate them
    /// so many `times`, the first time that a search needs that.
    pub(crate) fn charge(&self, [degree, sphere]: [i64; 2], times: u64) -> Result<()> {
        self.algebra.budget().spend_once([self.id, times as i64, degree, sphere], || {
            let sphere = self.sphere(sphere)?;
            let side =
                |degree| self.resolution().term(degree).map(|term| term.cochain_length(&sphere));
            let (here, near) = (side(degree)?, side(degree - 1)?.max(side(degree + 1)?));
            Ok(times * work::elimination(sphere.field(), here, near))
        })
    }

    fn kept(&self, matrix: Matrix) -> Result<(Matrix, Held)> {
        let held = self.algebra.budget().hold(bytes([&matrix]))?;
        Ok((matrix, held))
    }

    /// Cocycles for a basis of the stable maps from the sphere of degree `from` to that of degree
    /// `to`: the Tate cohomology of k in degree `from − to`, ready for multiplying.
    pub fn products(&self, from: i64, to: i64) -> Result<Matrix> {
        self.charge([from, to], 2)?;
        let find =
            || self.kept(self.resolution().classes(from, &*self.table(to)?)?.cocycles().clone());
        Ok(self.products.get([from, to], find)?.0.clone())
    }

    /// The contraction from `degree` for the cell that cones off a class of degree `cell`.
    pub(crate) fn contraction(&self, cell: i64, degree: i64) -> Result<Arc<Contraction>> {
        self.charge([degree, cell - 1], 5)?;
        self.contractions
            .get([cell, degree], || self.contraction_for(self.resolution(), cell, degree))
    }

    /// [`Self::contraction`] for the cochains of any `source`.
    pub(crate) fn contraction_for(
        &self,
        source: &Resolution,
        cell: i64,
        degree: i64,
    ) -> Result<Contraction> {
        let step = self.resolution().step(cell - 1)?;
        Contraction::new(source, degree, &*self.table(cell - 1)?, Some(&step))
    }

    /// The action of the [products](Self::products) on the cohomology of `rep`, from the `classes`
    /// of one degree to those of another. There is a column for each class that is acted on, and a
    /// row for each product and then for each coordinate of the result.
    pub(crate) fn action(&self, rep: &Rep, classes: [(i64, &Classes); 2]) -> Result<Matrix> {
        let [(from, ours), (to, theirs)] = classes;
        let (products, term) = (self.products(to, from)?, self.resolution().term(to)?);
        let maps = self.resolution().step(from)?.maps(rep, ours.cocycles());
        let images: Vec<Matrix> =
            maps.iter().map(|map| map.push_forward(term.multiplicities(), &products)).collect();
        let all = theirs.classify(&Matrix::vstack(rep.field(), term.cochain_length(rep), &images));
        Ok(all.reshape(maps.len(), products.rows() * theirs.dimension()).transpose())
    }

    /// [`Self::action`] for the cell that cones off a class of degree `cell`.
    pub(crate) fn cell_action(&self, cell: i64, from: i64, to: i64) -> Result<Matrix> {
        let find =
            || {
                let (ours, theirs) = (self.contraction(cell, from)?, self.contraction(cell, to)?);
                self.kept(self.action(
                    &self.sphere(cell - 1)?,
                    [(from, &ours.classes), (to, &theirs.classes)],
                )?)
            };
        Ok(self.structure_constants.get([cell, from, to], find)?.0.clone())
    }

    /// Degrees whose spheres are those of −`range` … `range`, none of them twice.
    pub fn window(&self, range: usize) -> RangeInclusive<i64> {
        match self.period {
            Some(period) if range >= period / 2 => {
                let top = (period / 2) as i64;
                top + 1 - period as i64..=top
            }
            _ => -(range as i64)..=range as i64,
        }
    }

    /// The cofibre of `classes` of `rep`.
    pub fn cone(&self, rep: &Rep, classes: &[Class]) -> Result<Cone> {
        let cell = |class: &Class| {
            Ok(Cell { step: self.resolution().step(class.degree - 1)?, map: class.map.clone() })
        };
        Cone::new(rep, &classes.iter().map(cell).collect::<Result<Vec<_>>>()?)
    }

    /// The projective-free cofibre of independent `classes` of `rep`, and the map to it. Those of
    /// degree 0 span a submodule, so they need no projective.
    pub fn cofibre(&self, rep: &Rep, classes: &[Class]) -> Result<(Rep, Morphism)> {
        let (fixed, others): (Vec<_>, Vec<_>) = classes.iter().partition(|class| class.degree == 0);
        let (quotient, onto) =
            rep.quotient(&Morphism::stack(rep, fixed.iter().map(|class| &class.map)).image());
        let moved = |class: &&Class| Class { degree: class.degree, map: class.map.then(&onto) };
        let others = Vec::from_iter(others.iter().map(moved));
        let (cofibre, map) = self.cone(&quotient, &others)?.projective_free();
        Ok((cofibre, onto.then(&map)))
    }

    /// A sphere of this `degree` that is a summand of the projective-free module in `table`, and
    /// a complement, in that order.
    pub fn summand(&self, table: &PathTable, degree: i64) -> Result<Option<[Part; 2]>> {
        let (rep, spheres, sphere) = (table.rep(), self.resolution(), self.sphere(degree)?);
        if sphere.dimensions().iter().zip(rep.dimensions()).any(|(s, m)| s > m) {
            return Ok(None);
        }
        // A map out of a sphere splits exactly when it does not kill the almost zero map into it.
        let [below, here]: [_; 2] =
            spheres.classes_in(degree - 1..=degree, table)?.try_into().expect("two degrees");
        let (almost_zero, term) = (self.products(degree - 1, degree)?, spheres.term(degree - 1)?);
        let maps = spheres.step(degree)?.maps(rep, here.cocycles());
        let Some(into) = maps.iter().find(|x| {
            !below.classify(&x.push_forward(term.multiplicities(), &almost_zero)).is_zero()
        }) else {
            return Ok(None);
        };
        let resolution = Resolution::new(rep);
        let classes = resolution.classes(0, &*self.table(degree)?)?;
        let onto = (resolution.step(0)?.maps(&sphere, classes.cocycles()).into_iter())
            .find(|y| into.then(y).inverse().is_some())
            .expect("a split map has a retraction, and the endomorphisms of a sphere are local");
        let [complement, summand] = rep.fitting(&onto.then(into));
        Ok(Some([summand, complement]))
    }
}
