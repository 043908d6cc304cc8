//! Restriction of the cohomology of k to a p-subgroup.
//!
//! The resolution of k for G is one for the subgroup Q too. A chain map to it from Q's own is found
//! a degree at a time, on vectors alone.

use crate::memo::Memo;
use crate::spheres::Spheres;
use std::sync::Arc;
use stmod_linalg::{Matrix, Solver};
use stmod_modules::budget::Held;
use stmod_modules::{Group, Module};
use stmod_stable::basic::{Morphism, Rep};
use stmod_stable::sylow::FreeResolution;
use stmod_stable::{Condensed, Result, StableCategory};

/// A term Tᵈ of the resolution of k, over kG.
#[derive(Debug)]
struct Term {
    projective: Condensed,
    /// For the differential out of it, or for T₀ → k.
    solver: Solver,
    /// A column for each basic class, as a map to k.
    classes: Matrix,
    _held: Held,
}

/// The resolution of k over kG, as far as it has been needed.
#[derive(Debug, Default)]
pub(crate) struct Expanded(Memo<usize, Term>);

impl Expanded {
    fn term(&self, spheres: &Spheres, degree: usize) -> Result<Arc<Term>> {
        self.0.get(degree, || {
            let (category, step) = (spheres.category(), spheres.resolution().step(degree as i64)?);
            let (field, k) =
                (category.field(), category.expand(&Rep::trivial(category.algebra()))?);
            category.budget().check_module(
                field,
                step.free.dimension(),
                category.algebra().arrows().len(),
            )?;
            let projective = category.expand(&step.free.rep())?;
            let differential = match degree.checked_sub(1) {
                None => category.expand_map(&projective, &step.projection, &k),
                Some(below) => {
                    let map =
                        step.projection.then(&spheres.resolution().step(below as i64)?.inclusion);
                    category.expand_map(&projective, &map, &self.term(spheres, below)?.projective)
                }
            };
            let counts = step.free.multiplicities();
            let (group, identity) = (category.group(), Matrix::identity(field, counts[0]));
            let matrices = vec![identity.clone(); group.generators().len()];
            let top = category.condense(&Module::new_unchecked(
                Some(group),
                field,
                counts[0],
                matrices,
            ))?;
            let at_k = |block: Matrix, rows: &[usize]| -> Morphism {
                let others = rows[1..].iter().map(|&n| Matrix::zeros(field, n, 0));
                std::iter::once(block).chain(others).collect()
            };
            let onto = top.rep().extend(&at_k(identity.clone(), counts));
            // The basis of `top` need not be that of its rep, nor to the scale of that of k.
            let mut coordinates = Matrix::zeros(field, counts[0], counts[0]);
            for j in 0..counts[0] {
                let class = at_k(identity.col_range(j..j + 1), top.rep().dimensions());
                coordinates.set_block(0, j, category.expand_map(&top, &class, &k).matrix());
            }
            let classes = category.expand_map(&projective, &onto, &top).matrix() * &coordinates;
            let (rows, cols) = differential.matrix().shape();
            let kept = 2 + category.group().generators().len() as u64;
            let _held =
                category.budget().hold(kept * Matrix::bytes_for(field, rows, rows.max(cols)))?;
            Ok(Term { solver: Solver::new(differential.matrix()), projective, classes, _held })
        })
    }

    /// The matrix that takes the cocycles of G in this `degree` to those of a p-subgroup with its
    /// `own` resolution.
    pub(crate) fn restriction(
        &self,
        spheres: &Spheres,
        own: &mut FreeResolution,
        degree: usize,
    ) -> Result<Matrix> {
        let lift = |n: usize, boundaries: &Matrix| -> Result<Matrix> {
            Ok(self
                .term(spheres, n)?
                .solver
                .solve_left(boundaries)
                .expect("the resolution is exact"))
        };
        let mut images = lift(0, &Matrix::identity(spheres.algebra().field(), 1))?;
        for n in 1..=degree {
            let module = self.term(spheres, n - 1)?.projective.module().restrict(own.group())?;
            images = lift(n, &own.boundaries(n, &module, images)?)?;
        }
        Ok((&images * &self.term(spheres, degree)?.classes).transpose())
    }
}

/// A p-subgroup Q of G, with the chain map as far as it has been needed.
#[derive(Debug)]
pub(crate) struct Restriction {
    /// Those of Q.
    pub(crate) spheres: Spheres,
    /// Each generator of Q as a word in those of G.
    words: Vec<Vec<usize>>,
    /// The paths of kQ as combinations of its elements.
    paths: Matrix,
    /// For each degree, the images of the generators of Q's term.
    images: Memo<usize, Matrix>,
}

impl Restriction {
    pub(crate) fn new(category: &StableCategory, subgroup: &Group) -> Result<Restriction> {
        let (field, elements) = (category.field(), category.group().elements()?);
        let own = StableCategory::with_budget(subgroup, field, category.budget())?;
        let word = |generator| {
            let mut x = elements.index_of(generator).expect("it is a subgroup");
            let mut letters = Vec::new();
            while x > 0 {
                let (parent, letter) = elements.parent(x);
                letters.insert(0, letter);
                x = parent;
            }
            letters
        };
        let words = subgroup.generators().iter().map(word).collect();
        let regular = own.condense(&regular_on_elements(subgroup, field)?)?;
        let identity = Matrix::identity(field, regular.rep().dimension()).row(0);
        let paths = regular.rep().extend(&[identity].into_iter().collect())[0].clone();
        let spheres = Spheres::new(&own, own.algebra().clone(), None);
        Ok(Restriction { spheres, words, paths, images: Memo::default() })
    }

    /// The map to `module` from the free kQ-module whose generators go to `images`.
    fn extend(&self, module: &Module, images: &Matrix) -> Result<Matrix> {
        let elements = self.spheres.category().group().elements()?;
        let (count, side) = images.shape();
        self.spheres.algebra().budget().check_matrix(
            module.field(),
            elements.len() * count,
            side,
        )?;
        let mut orbit = vec![images.clone()];
        for x in 1..elements.len() {
            let (parent, generator) = elements.parent(x);
            let letters = self.words[generator].iter().map(|&letter| &module.generators()[letter]);
            orbit.push(letters.fold(orbit[parent].clone(), |rows, letter| &rows * letter));
        }
        let orbit =
            Matrix::vstack(module.field(), side, &orbit).reshape(elements.len(), count * side);
        Ok((&self.paths * &orbit).reshape(elements.len() * count, side))
    }

    fn images(&self, whole: (&Spheres, &Expanded), degree: usize) -> Result<Arc<Matrix>> {
        self.images.get(degree, || {
            let own = self.spheres.resolution();
            let generators = own.generators(degree as i64)?;
            let wanted = match degree.checked_sub(1) {
                None => Matrix::identity(self.paths.field(), 1),
                Some(below) => {
                    let boundaries = generators.then(&own.step(below as i64)?.inclusion);
                    let term = whole.1.term(whole.0, below)?;
                    &boundaries[0]
                        * &self.extend(term.projective.module(), &*self.images(whole, below)?)?
                }
            };
            let solver = &whole.1.term(whole.0, degree)?.solver;
            Ok(solver.solve_left(&wanted).expect("the resolution is exact"))
        })
    }

    /// The matrix that takes the cocycles of G in this `degree` to those of Q. The order of Q must
    /// be divisible by p.
    pub(crate) fn matrix(&self, whole: (&Spheres, &Expanded), degree: usize) -> Result<Matrix> {
        Ok((&*self.images(whole, degree)? * &whole.1.term(whole.0, degree)?.classes).transpose())
    }
}

/// The regular module, with the elements in their order as its basis.
fn regular_on_elements(group: &Group, field: stmod_linalg::Field) -> Result<Module> {
    let elements = group.elements()?;
    let matrix = |s| {
        Matrix::permutation(
            field,
            &Vec::from_iter((0..elements.len()).map(|x| elements.times_generator(x, s))),
        )
    };
    let generators = (0..group.generators().len()).map(matrix).collect();
    Ok(Module::new_unchecked(Some(group), field, elements.len(), generators))
}
