//! Classes of Ext as maps, cocycles and extensions; and almost split sequences.

use crate::basic::{Morphism, PathTable, Rep, Resolution};
use crate::{Budget, Condensed, Error, Limit, Result, StableCategory};
use stmod_linalg::{Elem, Matrix};
use stmod_modules::{Map, Module, Rng};

/// A short exact sequence 0 → N → E → M → 0. The basis of E is one of M, and then that of N.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Extension {
    /// N → E.
    pub inclusion: Map,
    /// E → M.
    pub projection: Map,
}

impl Extension {
    /// The sequence in which each generator acts with its value of a `cocycle` above the diagonal.
    fn new(top: &Module, bottom: &Module, cocycle: &[Matrix]) -> Result<Extension> {
        let (field, m, sum) = (top.field(), top.dimension(), top.direct_sum(bottom)?);
        let mut matrices = sum.generators().to_vec();
        matrices.iter_mut().zip(cocycle).for_each(|(matrix, value)| matrix.set_block(0, m, value));
        let middle = Module::new_unchecked(top.group(), field, sum.dimension(), matrices);
        let identity = Matrix::identity(field, sum.dimension());
        let inclusion = identity.row_range(m..sum.dimension());
        Ok(Extension {
            inclusion: Map::new_unchecked(bottom.clone(), middle.clone(), inclusion),
            projection: Map::new_unchecked(middle, top.clone(), identity.col_range(0..m)),
        })
    }

    /// E.
    pub fn middle(&self) -> &Module {
        self.projection.source()
    }
}

/// Refuses a `module` that is not indecomposable, of which `what` was asked.
#[doc(hidden)]
pub fn check_indecomposable(module: &Module, what: &str, rng: &mut Rng) -> Result<()> {
    let parts = crate::summands(module, &Budget::current(), rng)?;
    let fault = match parts.len() {
        0 => "is zero".into(),
        1 => return Ok(()),
        count => format!("has {count} summands; `decompose` splits it"),
    };
    Err(Error::Invalid(format!("{what} needs an indecomposable module, and this one {fault}")))
}

/// A step 0 → K → P → X → 0 of a resolution over kG, with a linear section of P → X.
struct Cover {
    kernel: Condensed,
    free: Module,
    inclusion: Matrix,
    section: Matrix,
}

impl Cover {
    /// Some `vectors` of P that lie in K, in its basis.
    fn retract(&self, vectors: &Matrix) -> Matrix {
        self.inclusion.solve_left(vectors).expect("the sequence is exact")
    }

    /// For each generator, the map X → K by which the section fails to commute with it.
    fn cocycle(&self, module: &Module) -> Vec<Matrix> {
        let pairs = module.generators().iter().zip(self.free.generators());
        pairs.map(|(a, p)| self.retract(&(&(&self.section * p) - &(a * &self.section)))).collect()
    }
}

/// Maps from ΩⁱX to `target` for i = `degree`, whose classes are a basis.
fn classes(resolution: &Resolution, degree: i64, target: &Rep) -> Result<Vec<Morphism>> {
    let classes = resolution.classes(degree, &PathTable::new(target)?)?;
    Ok(resolution.step(degree)?.maps(target, classes.cocycles()))
}

/// The almost zero map ΩⁱX → Ωⁱ⁺¹X for i = `degree`, out of an indecomposable module. It generates
/// the socle of the stable maps over the endomorphisms.
fn almost_zero(resolution: &Resolution, degree: i64, rng: &mut Rng) -> Result<Morphism> {
    let (step, generators) = (resolution.step(degree)?, resolution.generators(degree)?);
    let (field, all) =
        (step.kernel.field(), resolution.classes(degree, &PathTable::new(&step.kernel)?)?);
    let (maps, mut actions) = (step.maps(&step.kernel, all.cocycles()), Vec::new());
    for f in classes(resolution, degree, &step.cokernel)? {
        let moved = generators.then(&f);
        let rows: Vec<Matrix> = maps.iter().map(|g| moved.then(g).flatten()).collect();
        let mut action = all.classify(&Matrix::vstack(field, all.cocycles().cols(), &rows));
        // The ring is local, so f or 1 + f is a unit, and units generate it.
        if action.rank() < maps.len() {
            action.add_scalar(1);
        }
        actions.push(action);
    }
    let socle = Module::from_matrices(field, maps.len(), actions)?.socle(rng);
    Ok(step.map(&step.kernel, &(&socle.basis().row(0) * all.cocycles()), 0))
}

impl StableCategory {
    fn cover(&self, resolution: &Resolution, degree: i64, module: &Condensed) -> Result<Cover> {
        let step = resolution.step(degree)?;
        let (kernel, free) = (self.expand(&step.kernel)?, self.expand_free(&step.free)?);
        let identity = Matrix::identity(self.field(), module.module().dimension());
        let section =
            self.expand_map(&free, &step.projection, module).matrix().solve_left(&identity);
        Ok(Cover {
            inclusion: self.expand_map(&kernel, &step.inclusion, &free).matrix().clone(),
            section: section.expect("a cover is onto"),
            free: free.module().clone(),
            kernel,
        })
    }

    /// Maps ΩⁱM → N, for i = `degree`, whose classes are a basis of Tate's Extⁱ(M, N).
    pub fn ext_classes(&self, source: &Module, target: &Module, degree: i64) -> Result<Vec<Map>> {
        self.check_shift(source, degree.unsigned_abs())?;
        let (source, target) = (self.condense(source)?, self.condense(target)?);
        let resolution = Resolution::new(source.rep());
        let maps = classes(&resolution, degree, target.rep())?;
        let shift = if degree == 0 { source } else { self.expand(&resolution.syzygy(degree)?)? };
        let rows = maps.len() * shift.module().dimension();
        self.budget().check_matrix(self.field(), rows, target.module().dimension())?;
        Ok(maps.iter().map(|f| self.expand_map(&shift, f, &target)).collect())
    }

    /// The [classes](Self::ext_classes) of `degree` 1 or 2 as cocycles f with values in the matrices
    /// from M to N. Let A and B be the actions on those.
    ///
    /// - In degree 1, f(gh) = A(g)·f(h) + f(g)·B(h). The list has f(s) for each generator s.
    /// - In degree 2, A(g)·f(h, k) + f(g, hk) = f(gh, k) + f(g, h)·B(k). The list has f(g, s) for each
    ///   of the numbered elements g, and within that for each generator s.
    pub fn cocycles(
        &self,
        source: &Module,
        target: &Module,
        degree: usize,
    ) -> Result<Vec<Vec<Matrix>>> {
        if !(1..=2).contains(&degree) {
            return Err(Error::Invalid(format!("cocycles have degree 1 or 2, not {degree}")));
        }
        let maps = self.ext_classes(source, target, degree as i64)?;
        let condensed = self.condense(source)?;
        let resolution = Resolution::new(condensed.rep());
        let first = self.cover(&resolution, 0, &condensed)?;
        let mut values = first.cocycle(source);
        if degree == 2 && !maps.is_empty() {
            let (second, elements) =
                (self.cover(&resolution, 1, &first.kernel)?, self.group().elements()?);
            let (m, count) = (source.dimension(), elements.len() * values.len());
            let width = second.free.dimension().max(maps.len() * target.dimension());
            self.budget()
                .check(Limit::Memory, 4 * Matrix::bytes_for(self.field(), count * m, width))?;
            // A and the cocycle of degree 1, on every element.
            let zero = Matrix::zeros(self.field(), m, first.inclusion.rows());
            let mut all = vec![(Matrix::identity(self.field(), m), zero)];
            for (parent, s) in (1..elements.len()).map(|g| elements.parent(g)) {
                let (a, c) = &all[parent];
                let value = &(a * &values[s]) + &(c * &first.kernel.module().generators()[s]);
                all.push((a * &source.generators()[s], value));
            }
            let lifted = |g: usize| &all[g].1 * &second.section;
            let coboundary = |g: usize, s: usize| {
                let moved = &lifted(g) * &second.free.generators()[s];
                let [own, product] = [0, g].map(|x| lifted(elements.times_generator(x, s)));
                &(&(&all[g].0 * &own) + &moved) - &product
            };
            let boundaries =
                Vec::from_iter((0..count).map(|i| coboundary(i / values.len(), i % values.len())));
            let rows =
                second.retract(&Matrix::vstack(self.field(), second.free.dimension(), &boundaries));
            values = (0..count).map(|i| rows.row_range(i * m..(i + 1) * m)).collect();
        }
        Ok(maps
            .iter()
            .map(|map| values.iter().map(|value| value * map.matrix()).collect())
            .collect())
    }

    /// The extension of `top` by `bottom` whose class has these `coordinates` on the
    /// [classes](Self::ext_classes) of degree 1. Those that are left out are 0.
    pub fn extension(
        &self,
        top: &Module,
        bottom: &Module,
        coordinates: &[Elem],
    ) -> Result<Extension> {
        let (basis, field) = (self.cocycles(top, bottom, 1)?, self.field());
        if let Some(stranger) = coordinates.iter().find(|&&c| !field.contains(c)) {
            return Err(Error::Invalid(format!("{stranger} numbers no element of {field}")));
        } else if coordinates.len() > basis.len() {
            let (given, dimension) = (coordinates.len(), basis.len());
            let fault =
                format!("the class has {given} coordinates, but Ext¹ has dimension {dimension}");
            return Err(Error::Invalid(fault));
        }
        let mut sum =
            vec![Matrix::zeros(field, top.dimension(), bottom.dimension()); top.generators().len()];
        for (cocycle, &c) in basis.iter().zip(coordinates) {
            sum.iter_mut().zip(cocycle).for_each(|(sum, value)| sum.add_scaled(c, value));
        }
        Extension::new(top, bottom, &sum)
    }

    /// `module` and its resolution, if it is indecomposable and not projective.
    fn resolved(
        &self,
        module: &Module,
        what: &str,
        rng: &mut Rng,
    ) -> Result<(Condensed, Resolution)> {
        let condensed = self.condense(module)?;
        self.budget().enter(|| check_indecomposable(module, what, rng))?;
        if condensed.rep().projective_free().is_zero() {
            return Err(Error::Invalid(format!(
                "{what} needs an indecomposable module that is not projective"
            )));
        }
        let resolution = Resolution::new(condensed.rep());
        Ok((condensed, resolution))
    }

    /// The almost zero map M → ΩM of an indecomposable module that is not projective. It factors
    /// through every stably non-zero map out of M.
    pub fn almost_zero_map(&self, module: &Module, rng: &mut Rng) -> Result<Map> {
        let (source, resolution) = self.resolved(module, "an almost zero map", rng)?;
        let map = almost_zero(&resolution, 0, rng)?;
        Ok(self.expand_map(&source, &map, &self.expand(&resolution.syzygy(1)?)?))
    }

    /// The almost split sequence 0 → Ω²M → E → M → 0 of an indecomposable module that is not
    /// projective.
    pub fn almost_split_sequence(&self, module: &Module, rng: &mut Rng) -> Result<Extension> {
        let (source, resolution) = self.resolved(module, "an almost split sequence", rng)?;
        let (cover, translate) =
            (self.cover(&resolution, 0, &source)?, self.expand(&resolution.syzygy(2)?)?);
        let class = self.expand_map(&cover.kernel, &almost_zero(&resolution, 1, rng)?, &translate);
        let cocycle =
            Vec::from_iter(cover.cocycle(module).iter().map(|value| value * class.matrix()));
        Extension::new(module, translate.module(), &cocycle)
    }
}
