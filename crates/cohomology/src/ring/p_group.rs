//! The ring of a p-group, from its minimal resolution; and the maps between such rings.

use super::algebra::Multiples;
use super::parameters::Search;
use super::presented::{Classes, Presented};
use crate::elementary::stride;
use stmod_linalg::{Field, Matrix};
use stmod_modules::budget::Held;
use stmod_modules::groups::listed;
use stmod_modules::{Group, Permutation};
use stmod_stable::basic::bytes;
use stmod_stable::sylow::{ChainMap, FreeResolution};
use stmod_stable::{Budget, Result};

/// Up to this dimension a term of the resolution costs less than a search for parameters.
const SMALL_TERM: usize = 4000;
/// Up to this one, new generators are chosen by their restrictions to elementary abelian subgroups.
const TIDY_TERM: usize = 20_000;

/// The maximal elementary abelian subgroups of one rank, which share a ring.
#[derive(Debug)]
struct Elementary {
    ring: PRing,
    maps: Vec<RingMap>,
}

/// The cocycles of the minimal resolution.
#[derive(Debug)]
pub(super) struct Cocycles {
    field: Field,
    pub resolution: FreeResolution,
    /// For each generator that has multiplied anything.
    lifts: hashbrown::HashMap<usize, ChainMap>,
    /// By rising rank, once they are needed.
    elementary: Vec<Elementary>,
}

impl Cocycles {
    fn find_elementary(&mut self) -> Result<()> {
        if !self.elementary.is_empty() {
            return Ok(());
        }
        let group = self.resolution.group();
        let bases = group.elements()?.maximal_elementary_abelian(self.field.characteristic());
        let of_rank = |bases: &[Vec<usize>]| {
            let ring = PRing::new(&listed::subgroup(group, &bases[0])?, self.field)?;
            let map = |basis: &Vec<usize>| {
                RingMap::new(&self.resolution, &ring, listed::subgroup(group, basis)?.generators())
            };
            Ok(Elementary { maps: bases.iter().map(map).collect::<Result<_>>()?, ring })
        };
        let all = bases.chunk_by(|a, b| a.len() == b.len()).rev().map(of_rank);
        self.elementary = all.collect::<Result<_>>()?;
        Ok(())
    }
}

impl Classes for Cocycles {
    fn width(&mut self, degree: usize) -> Result<usize> {
        self.resolution.rank(degree)
    }

    fn basis(&mut self, degree: usize) -> Result<Matrix> {
        Ok(Matrix::identity(self.field, self.width(degree)?))
    }

    fn multiply(
        &mut self,
        by: (usize, usize, &Matrix),
        from: usize,
        rows: &Matrix,
    ) -> Result<Matrix> {
        let (number, degree, cocycle) = by;
        if degree == 1 {
            return Ok(rows * &self.resolution.linear_product(cocycle, from)?);
        }
        let lift = match self.lifts.entry(number) {
            hashbrown::hash_map::Entry::Occupied(known) => known.into_mut(),
            new => new.or_insert(ChainMap::lift(&self.resolution, degree, cocycle)?),
        };
        Ok(rows * lift.on_cocycles(None, &mut self.resolution, from)?)
    }

    /// With these, a generator is nilpotent if it can be, and the relations are short.
    fn forms(&mut self, degree: usize) -> Result<Option<Matrix>> {
        let (width, group) = (self.width(degree)?, self.resolution.group());
        if degree == 1 || group.is_abelian() || width * group.elements()?.len() > TIDY_TERM {
            return Ok(None);
        }
        self.find_elementary()?;
        let (all, mut blocks) = (self.basis(degree)?, Vec::new());
        for Elementary { ring, maps } in self.elementary.iter_mut().rev() {
            for map in maps {
                blocks.push(map.on_cocycles(&mut self.resolution, ring, degree, &all)?);
            }
        }
        Ok(Some(Matrix::hstack(self.field, width, &blocks)))
    }
}

/// The ring of a p-group other than 1, over the prime field.
#[derive(Debug)]
pub(super) struct PRing {
    pub presented: Presented,
    pub cocycles: Cocycles,
    pub search: Search,
}

impl PRing {
    pub fn new(group: &Group, field: Field) -> Result<PRing> {
        let (resolution, field) = (FreeResolution::new(group, field)?, field.prime_field());
        let cocycles = Cocycles { field, resolution, lifts: [].into(), elementary: Vec::new() };
        Ok(PRing { presented: Presented::new(field), cocycles, search: Search::new(group, field)? })
    }

    pub fn group(&self) -> &Group {
        self.cocycles.resolution.group()
    }

    /// Works out the degrees up to `degree`. The series is sought once the resolution is large.
    pub fn extend_to(&mut self, degree: usize) -> Result<()> {
        while let top = self.presented.algebra.top()
            && top < degree
        {
            let term = self.presented.algebra.basis(top).len() * self.group().elements()?.len();
            if term > SMALL_TERM || self.group().is_abelian() {
                self.seek_series()?;
            }
            self.presented.step(&mut self.cocycles)?;
        }
        Ok(())
    }

    /// Finds the series, if the degrees so far are enough for that.
    pub fn seek_series(&mut self) -> Result<()> {
        let (top, is_abelian) = (self.presented.algebra.top(), self.group().is_abelian());
        let PRing { presented, cocycles, search } = self;
        if presented.series().is_some() {
            return Ok(());
        }
        if is_abelian && top >= 2 {
            // The ring is a tensor product of those of cyclic groups.
            presented.close_series(&vec![1; search.rank], 0);
        } else if !is_abelian
            && let Some(last) = search.advance(top, &mut |d| polynomials(presented, cocycles, d))?
        {
            presented.close_series(&search.degrees, last);
        }
        Ok(())
    }

    /// The cocycles of the standard monomials.
    pub fn rows(&mut self, degree: usize) -> Result<&Matrix> {
        self.extend_to(degree)?;
        self.presented.rows(&mut self.cocycles, degree)
    }
}

/// For each maximal elementary abelian subgroup, its rank and the matrix that takes the standard
/// monomials of a `degree` to their restrictions modulo nilpotent classes, which are polynomials.
pub(super) fn polynomials(
    presented: &Presented,
    cocycles: &mut Cocycles,
    degree: usize,
) -> Result<Vec<(usize, Matrix)>> {
    cocycles.find_elementary()?;
    let (mut all, stride) = (Vec::new(), stride(cocycles.field));
    for Elementary { ring, maps } in &mut cocycles.elementary {
        let rank = ring.search.rank;
        for map in maps {
            let matrix = map.matrix((presented, &mut cocycles.resolution), ring, degree)?;
            // The monomials with an exterior factor come first.
            let basis = ring.presented.algebra.basis(degree);
            let first = basis.partition_point(|m| usize::from(m[0]) < (stride - 1) * rank);
            all.push((rank, matrix.col_range(first..basis.len())));
        }
    }
    Ok(all)
}

/// The map of rings that a homomorphism of p-groups gives. The images of the generators come from
/// the resolutions, and all others from those.
#[derive(Debug)]
pub(super) struct RingMap {
    chain: ChainMap,
    images: Vec<Multiples>,
    /// For each degree, on the standard monomials.
    matrices: Vec<(Matrix, Held)>,
}

impl RingMap {
    /// The map to the ring of `target`, whose generators have these `images` in the group of `source`.
    pub fn new(source: &FreeResolution, target: &PRing, images: &[Permutation]) -> Result<RingMap> {
        let chain = ChainMap::over(&target.cocycles.resolution, source, images)?;
        let unit = (Matrix::identity(target.cocycles.field, 1), Budget::current().hold(0)?);
        Ok(RingMap { chain, images: Vec::new(), matrices: vec![unit] })
    }

    /// The images of some `cocycles`, on the standard monomials.
    fn on_cocycles(
        &mut self,
        source: &mut FreeResolution,
        target: &mut PRing,
        degree: usize,
        cocycles: &Matrix,
    ) -> Result<Matrix> {
        let own = &mut target.cocycles.resolution;
        let images = cocycles * self.chain.on_cocycles(Some(own), source, degree)?;
        Ok(target.rows(degree)?.solve_left(&images).expect("the monomials are a basis"))
    }

    /// The matrix in a `degree` up to which the `source` has been worked out.
    pub fn matrix(
        &mut self,
        (source, resolution): (&Presented, &mut FreeResolution),
        target: &mut PRing,
        degree: usize,
    ) -> Result<&Matrix> {
        let degrees = &source.algebra.degrees;
        for next in self.matrices.len()..=degree {
            target.extend_to(next)?;
            let new =
                &source.generators[self.images.len()..degrees.partition_point(|&d| d <= next)];
            if let Some(first) = new.first() {
                let cocycles = Matrix::vstack(first.field(), first.cols(), new);
                let images = self.on_cocycles(resolution, target, next, &cocycles)?;
                self.images.extend((0..new.len()).map(|i| Multiples::new(next, images.row(i))));
            }
            let (algebra, monomials) = (&target.presented.algebra, source.algebra.basis(next));
            let width = algebra.basis(next).len();
            let matrix =
                source.algebra.by_first_factor((monomials, next), width, |i, places| {
                    let from = next - degrees[i];
                    self.images[i].times(algebra, from, &self.matrices[from].0.select_rows(places))
                })?;
            let held = Budget::current().hold(bytes([&matrix]))?;
            self.matrices.push((matrix, held));
        }
        Ok(&self.matrices[degree].0)
    }
}
