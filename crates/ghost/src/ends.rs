//! The ghosts between two modules, as the solutions of a linear system.
//!
//! A map X → Y kills the cohomology of X from degree 0 up exactly when it kills the degrees that hold
//! its generators. By Tate duality it kills the negative degrees exactly when its dual does that for Y*.
//! Maps act on cochains, so no sphere is mapped into.

use stmod_cohomology::Cohomology;
use stmod_cohomology::internal::Profile;
use stmod_linalg::Matrix;
use stmod_modules::Rng;
use stmod_modules::budget::work;
use stmod_stable::Result;
use stmod_stable::basic::{Morphism, PathTable, Rep, Resolution};

/// These degrees are tested before the generators are bounded, which most maps make needless.
const FIRST_DEGREES: usize = 2;

/// The random conditions on a space of maps are so many more than its dimension.
const SPARE_CONDITIONS: usize = 16;

/// The degrees in which a map must vanish.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Degrees {
    All,
    /// From minus this number to this number.
    Range(usize),
}

/// A module, prepared as the source or the target of ghosts. An error leaves it usable.
#[derive(Debug)]
pub(crate) struct End {
    cohomology: Cohomology,
    pub(crate) resolution: Resolution,
    /// Of the module and of its dual, each with the end of its generators once that is known.
    profiles: [(Profile, Option<usize>); 2],
    /// For maps out of it and into it, its halves of the random conditions drawn so far.
    samples: [Vec<Morphism>; 2],
}

impl End {
    pub(crate) fn new(cohomology: &Cohomology, rep: &Rep) -> Result<End> {
        let profiles = [Profile::new(cohomology, rep)?, Profile::new(cohomology, &rep.dual())?];
        let (cohomology, resolution) = (cohomology.clone(), Resolution::new(rep));
        let (profiles, samples) = (profiles.map(|profile| (profile, None)), Default::default());
        Ok(End { cohomology, resolution, profiles, samples })
    }

    pub(crate) fn rep(&self) -> &Rep {
        self.resolution.rep()
    }

    pub(crate) fn table(&self) -> &PathTable {
        self.profiles[0].0.table()
    }

    /// Whether a map out of the module, or on `side` 1 out of its dual, is to be tested in `degree`.
    fn needs(&mut self, side: usize, degree: usize, degrees: Degrees) -> Result<bool> {
        Ok(match (degrees, &mut self.profiles[side]) {
            (Degrees::Range(range), _) => degree + side <= range,
            _ if side == 1 && self.cohomology.period().is_some() => false,
            _ if degree < FIRST_DEGREES => true,
            (_, (_, Some(end))) => degree < *end,
            (_, (profile, end)) => degree < *end.insert(profile.end_of_generators()?),
        })
    }

    /// Draws halves of conditions in the degrees −`range` … `range`, until there are `count`.
    ///
    /// A cocycle x on X and a functional y on the classes of Y give the condition Σ xₐ·f·yₐ = 0, summed
    /// over the generators of a term. A half lists such vectors for all the degrees. The source has the
    /// cocycles from degree 0 up, and the target those of the duals.
    fn draw(&mut self, role: usize, range: usize, count: usize, rng: &mut Rng) -> Result<()> {
        let (rep, new) = (self.rep().clone(), count.saturating_sub(self.samples[role].len()));
        let mut halves: Vec<Vec<Matrix>> = vec![Vec::new(); rep.dimensions().len()];
        for (side, (profile, _)) in self.profiles.iter_mut().enumerate().filter(|_| new > 0) {
            let spheres = self.cohomology.spheres(profile.table().rep().algebra());
            for degree in 0..range + 1 - side {
                let (classes, term) =
                    (profile.classes(degree)?, spheres.resolution().term(degree as i64)?);
                let random = Matrix::random(rep.field(), new, classes.dimension(), rng);
                let rows = match side == role {
                    true => &random * classes.cocycles(),
                    false => &random * &classes.coordinates().transpose(),
                };
                let mut end = 0;
                for (j, (copies, d)) in
                    term.multiplicities().iter().zip(rep.dimensions()).enumerate()
                {
                    end += copies * d;
                    halves[j].push(rows.col_range(end - copies * d..end));
                }
            }
        }
        let halves = Vec::from_iter(halves.iter().map(|all| Matrix::hstack(rep.field(), new, all)));
        for k in 0..new {
            let blocks = halves.iter().zip(rep.dimensions());
            let half: Morphism =
                blocks.map(|(all, &d)| all.row(k).reshape(all.cols() / d.max(1), d)).collect();
            self.samples[role].push(if role == 0 { half.dual() } else { half });
        }
        Ok(())
    }

    /// Whether the module has any Tate cohomology.
    pub(crate) fn has_cohomology(&mut self) -> Result<bool> {
        for side in 0..2 {
            let mut degree = 0;
            while self.needs(side, degree, Degrees::All)? {
                if self.profiles[side].0.classes(degree)?.dimension() > 0 {
                    return Ok(true);
                }
                degree += 1;
            }
        }
        Ok(false)
    }
}

/// A row for each of `maps`, from `ends[from]` to `ends[to]` or between their duals, that holds what
/// it does to the cohomology in one `degree`.
fn on_cohomology(
    ends: &mut [End],
    [from, to]: [usize; 2],
    (side, degree): (usize, usize),
    maps: &[Morphism],
) -> Result<Matrix> {
    let algebra = ends[from].profiles[side].0.table().rep().algebra().clone();
    let term = ends[from].cohomology.spheres(&algebra).resolution().term(degree as i64)?;
    let (field, dimensions) = (algebra.field(), [from, to].map(|i| ends[i].rep().dimension()));
    let cocycles = ends[from].profiles[side].0.classes(degree)?.cocycles().clone();
    if cocycles.rows() == 0 {
        return Ok(Matrix::zeros(field, maps.len(), 0));
    }
    let classes = ends[to].profiles[side].0.classes(degree)?;
    let (count, width) = (cocycles.rows(), cocycles.rows() * classes.dimension());
    let values = count * term.multiplicities().iter().sum::<usize>();
    let each = 4 * work::product(field, values, dimensions[0], dimensions[1])
        + work::product(field, count, classes.cocycles().cols(), classes.dimension());
    algebra.budget().check_matrix(field, maps.len(), width)?;
    algebra.budget().spend(each * maps.len() as u64)?;
    let row = |f: &Morphism| {
        classes.classify(&f.push_forward(term.multiplicities(), &cocycles)).reshape(1, width)
    };
    Ok(Matrix::vstack(field, width, &Vec::from_iter(maps.iter().map(row))))
}

/// The maps from `source` to `target` that have these `cochains`.
fn written_out(source: &End, target: &Rep, cochains: &Matrix) -> Result<Vec<Morphism>> {
    let (step, budget) = (source.resolution.step(0)?, target.algebra().budget());
    let (rows, side) = (cochains.rows() * step.free.dimension(), target.dimension());
    budget.check_matrix(target.field(), rows / 2, side)?;
    budget.spend(3 * work::product(target.field(), rows, side, side))?;
    Ok(step.maps(target, cochains))
}

/// Cochains for a basis of a space of stable maps from `ends[source]` to `ends[target]` that holds
/// the ghosts. Unless by chance, all of it vanishes in the degrees −`range` … `range`, which must
/// be the same in every call.
pub(crate) fn likely_ghosts(
    ends: &mut [End],
    [source, target]: [usize; 2],
    range: usize,
    rng: &mut Rng,
) -> Result<Matrix> {
    let cochains = ends[source].resolution.classes(0, ends[target].table())?.cocycles().clone();
    if cochains.rows() == 0 {
        return Ok(cochains);
    }
    let (rep, count) = (ends[target].rep().clone(), cochains.rows() + SPARE_CONDITIONS);
    let maps = written_out(&ends[source], &rep, &cochains)?;
    ends[source].draw(0, range, count.next_multiple_of(32), rng)?;
    ends[target].draw(1, range, count.next_multiple_of(32), rng)?;
    let (field, mut values) = (rep.field(), Matrix::zeros(rep.field(), maps.len(), count));
    for (j, (height, width)) in maps[0].blocks().iter().map(Matrix::shape).enumerate() {
        let (size, inner) = (height * width, ends[target].samples[1][0][j].rows());
        if size == 0 {
            continue;
        }
        let each = 3 * work::product(field, height, inner, width);
        rep.algebra()
            .budget()
            .spend(count as u64 * each + work::product(field, count, size, count))?;
        let halves = ends[source].samples[0].iter().zip(&ends[target].samples[1]).take(count);
        let conditions = Vec::from_iter(halves.map(|(x, y)| (&x[j] * &y[j]).reshape(1, size)));
        let flat = Vec::from_iter(maps.iter().map(|f| f[j].reshape(1, size)));
        let [flat, conditions] = [flat, conditions].map(|rows| Matrix::vstack(field, size, &rows));
        values.add_product(&flat, &conditions.transpose());
    }
    Ok(&values.left_null_space() * &cochains)
}

/// A basis of the combinations of the `cochains`, which are maps from `ends[source]` to
/// `ends[target]`, that vanish in `degrees`.
pub(crate) fn ghosts_among(
    ends: &mut [End],
    [source, target]: [usize; 2],
    mut cochains: Matrix,
    degrees: Degrees,
) -> Result<Matrix> {
    let mut maps = written_out(&ends[source], ends[target].rep(), &cochains)?;
    for degree in 0.. {
        let mut is_done = true;
        for (side, places) in [[source, target], [target, source]].into_iter().enumerate() {
            if maps.is_empty() || !ends[places[0]].needs(side, degree, degrees)? {
                continue;
            }
            is_done = false;
            let duals = (side == 1).then(|| Vec::from_iter(maps.iter().map(Morphism::dual)));
            let values =
                on_cohomology(ends, places, (side, degree), duals.as_ref().unwrap_or(&maps))?;
            if !values.is_zero() {
                let kernel = values.left_null_space();
                (cochains, maps) = (&kernel * &cochains, combinations(&kernel, &maps));
            }
        }
        if is_done {
            break;
        }
    }
    Ok(cochains)
}

/// The combinations of `maps`, of which there are some, that the rows of `matrix` give.
fn combinations(matrix: &Matrix, maps: &[Morphism]) -> Vec<Morphism> {
    let at_vertex = |(j, first): (usize, &Matrix)| {
        let size = first.rows() * first.cols();
        let flat = Vec::from_iter(maps.iter().map(|f| f[j].reshape(1, size)));
        (first.shape(), matrix * &Matrix::vstack(matrix.field(), size, &flat))
    };
    let blocks = Vec::from_iter(maps[0].blocks().iter().enumerate().map(at_vertex));
    let map =
        |i| blocks.iter().map(|((rows, cols), all)| all.row(i).reshape(*rows, *cols)).collect();
    (0..matrix.rows()).map(map).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Context;
    use crate::random::random_quotient;
    use crate::{Field, Group, StableCategory};
    use stmod_linalg::Subspace;

    #[test]
    fn random_conditions_keep_every_ghost_and_seldom_more() {
        let (mut ghosts, mut misses) = (0, 0);
        for (name, q) in [("D8xC2", 2), ("C3xC3", 9), ("Q8", 2), ("A4", 2), ("S4", 4), ("S3", 3)] {
            let (group, field) = (Group::named(name).unwrap(), Field::new(q).unwrap());
            let context = Context::new(&StableCategory::new(&group, field).unwrap()).unwrap();
            let rng = &mut stmod_modules::rng(q);
            let mut ends = [3, 6, 10, 14].map(|size| {
                let rep = random_quotient(&context, 2, size, rng).unwrap();
                End::new(&context.cohomology, &rep).unwrap()
            });
            for places @ [from, to] in (0..16).map(|i| [i / 4, i % 4]) {
                let maps = ends[from].resolution.classes(0, ends[to].table()).unwrap();
                let exact =
                    ghosts_among(&mut ends, places, maps.cocycles().clone(), Degrees::Range(2));
                let (exact, likely) = (exact.unwrap(), likely_ghosts(&mut ends, places, 2, rng));
                let likely = Subspace::span(&likely.unwrap());
                assert!(likely.contains(&exact), "{name}");
                ghosts += exact.rows();
                misses += likely.dimension() - exact.rows();
            }
        }
        assert!(ghosts > 50 && misses <= 2, "{ghosts} ghosts, and {misses} more");
    }
}
