//! Universal ghosts, and which maps are ghosts.

use super::GhostClass;
use crate::ends::{Degrees, End, ghosts_among};
use crate::tower::universal_ghost;
use stmod_linalg::Matrix;
use stmod_modules::{Map, Module};
use stmod_stable::Result;
use stmod_stable::basic::{Morphism, PathTable, Rep, Resolution, smallest_shift};

/// Whether a map is a ghost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IsGhost {
    /// It is zero on Tate cohomology in every degree.
    Proved,
    /// It is zero in the degrees from minus this number to this number; deciding the others
    /// is past a limit.
    InRange(usize),
    /// It is non-zero on cohomology in some degree.
    No,
}

/// The ghosts between two modules, modulo the maps that factor through a projective.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GhostSpace {
    /// Maps whose stable classes are a basis.
    pub basis: Vec<Map>,
    /// True if they are ghosts in every degree. Otherwise they span the maps that vanish in the
    /// range that was given, a space that contains the ghosts.
    pub proved: bool,
}

impl GhostClass {
    /// The universal ghost out of `module` in the degrees −`range` … `range`: it is zero on Tate
    /// cohomology in those degrees, and every map that is factors through it.
    ///
    /// Its target has no projective summand, and is as small as it can be.
    pub fn universal_ghost(&self, module: &Module, range: usize) -> Result<Map> {
        let category = self.category();
        category.check_spheres(range as u64)?;
        let source = category.condense(module)?;
        let window = self.0.spheres(source.rep()).window(range);
        let (target, map) = universal_ghost(&self.0, source.rep(), window)?;
        Ok(category.expand_map(&source, &map, &category.expand(&target)?))
    }

    /// Whether `map` is zero on Tate cohomology in the degrees −`range` … `range`.
    pub fn is_ghost_in_range(&self, map: &Map, range: usize) -> Result<bool> {
        self.vanishes(map, Degrees::Range(range))
    }

    /// Whether `map` is a ghost. This is decided in every p-rank. Only if that is past a limit is
    /// the map tested in `range` instead.
    pub fn is_ghost(&self, map: &Map, range: usize) -> Result<IsGhost> {
        Ok(match self.vanishes(map, Degrees::All) {
            Ok(true) => IsGhost::Proved,
            Err(error) if !error.is_limit() => return Err(error),
            Err(_) if self.is_ghost_in_range(map, range)? => IsGhost::InRange(range),
            _ => IsGhost::No,
        })
    }

    /// The ghosts from `source` to `target`, in every p-rank. Only if that is past a limit is the
    /// answer the space of maps that vanish in the degrees −`range` … `range` instead.
    pub fn ghosts(&self, source: &Module, target: &Module, range: usize) -> Result<GhostSpace> {
        let category = self.category();
        let (source, target) = (category.condense(source)?, category.condense(target)?);
        let (resolution, reps) = (Resolution::new(source.rep()), [source.rep(), target.rep()]);
        let (classes, step) =
            (resolution.classes(0, &PathTable::new(target.rep())?)?, resolution.step(0)?);
        let rows = classes.dimension() * step.free.dimension();
        category.budget().check_matrix(category.field(), rows, target.module().dimension())?;
        let maps = step.maps(target.rep(), classes.cocycles());
        let (combinations, proved) = match self.vanishing(reps, &maps, Degrees::All) {
            Err(error) if error.is_limit() => {
                (self.vanishing(reps, &maps, Degrees::Range(range))?, false)
            }
            other => (other?, true),
        };
        let ghosts = step.maps(target.rep(), &(&combinations * classes.cocycles()));
        let basis: Vec<Map> =
            ghosts.iter().map(|f| category.expand_map(&source, f, &target)).collect();
        Ok(GhostSpace { proved: proved || basis.is_empty(), basis })
    }

    fn vanishes(&self, map: &Map, degrees: Degrees) -> Result<bool> {
        let (source, f, target) = self.category().condense_map(map)?;
        Ok(self.category().is_stably_trivial(map)?
            || self.vanishing([source.rep(), target.rep()], &[f], degrees)?.rows() > 0)
    }

    /// A basis of the combinations of the stably independent `maps` that vanish in `degrees`.
    fn vanishing(&self, reps: [&Rep; 2], maps: &[Morphism], degrees: Degrees) -> Result<Matrix> {
        if let Degrees::Range(range) = degrees {
            self.category().check_spheres(range as u64)?;
        }
        if maps.is_empty() {
            return Ok(Matrix::zeros(self.category().field(), 0, 0));
        }
        let [source, target] = reps.map(Rep::projective_free_part);
        let mut maps: Vec<Morphism> =
            maps.iter().map(|f| source.inclusion.then(f).then(&target.projection)).collect();
        let mut reps = [source.rep, target.rep];
        // Shifts and duals of ghosts are ghosts, and the test is cheapest on small modules.
        let shift = if degrees == Degrees::All { smallest_shift(reps.clone())?.0 } else { 0 };
        if shift < 0 {
            (reps, maps) =
                ([reps[1].dual(), reps[0].dual()], maps.iter().map(Morphism::dual).collect());
        }
        let [ours, theirs] = reps.each_ref().map(Resolution::new);
        for i in 0..shift.abs() {
            let lift = |f| Ok(ours.lift(i, f, &*theirs.step(i)?)?.0);
            maps = maps.iter().map(lift).collect::<Result<_>>()?;
        }
        let end =
            |resolution: &Resolution| End::new(self.cohomology(), &resolution.syzygy(shift.abs())?);
        let mut ends = [end(&ours)?, end(&theirs)?];
        let cochains: Vec<Matrix> =
            maps.iter().map(|f| ends[0].resolution.cochain(0, f)).collect::<Result<_>>()?;
        let cochains = Matrix::vstack(self.category().field(), cochains[0].cols(), &cochains);
        let ghosts = ghosts_among(&mut ends, [0, 1], cochains.clone(), degrees)?;
        Ok(cochains.solve_left(&ghosts).expect("the ghosts are combinations of the maps"))
    }
}
