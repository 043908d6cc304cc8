//! The group and field of a proof, and the steps that both kinds of proof share.

use super::free::Resolution;
use super::fusion::Fusion;
use crate::entries::Entries;
use crate::error::{Checked, at, ensure, invalid};
use crate::format::{Direction, Outgoing, Representation, Sequence};
use crate::group::{check_group, read_group};
use std::collections::{BTreeSet, VecDeque};
use stmod_modules::budget::Budget;
use stmod_modules::formats::json::ModuleFile;
use stmod_modules::linalg::{Field, Matrix, Subspace};
use stmod_modules::{Elements, Group, Map, Module, Permutation};

pub(crate) struct Setting<'a> {
    pub(super) group: &'a Group,
    pub(super) field: Field,
    pub(super) budget: &'a Budget,
    pub(super) elements: &'a Elements,
    /// For a Sylow subgroup, which sees whether a map is stably zero, or zero on cohomology.
    pub(super) sylow: Resolution<'a>,
    /// Once it has been needed.
    pub(super) fusion: Option<Fusion<'a>>,
    /// Whether the group is a p-group.
    pub(super) is_local: bool,
}

/// The module that a certificate is about. Its sizes are checked before its relations.
pub(super) fn read_module(file: &ModuleFile, budget: &Budget) -> Checked<Module> {
    let field = Field::new(file.field).map_err(stmod_modules::Error::from)?;
    budget.check_module(field, file.dimension, file.generators.len())?;
    read_group(file.group.as_ref().ok_or_else(|| invalid("it has no group"))?, field, budget)?;
    Ok(budget.enter(|| file.clone().into_module())?)
}

impl<'a> Setting<'a> {
    pub(crate) fn new(group: &'a Group, field: Field, budget: &'a Budget) -> Checked<Self> {
        check_group(group, field, budget)?;
        let (elements, is_local) = (group.elements()?, group.is_p_group(field.characteristic()));
        let sylow = match is_local {
            true => group.clone(),
            false => {
                let generators = elements.generators_of(&elements.sylow(field.characteristic()));
                group.subgroup(generators.iter().map(|&x| elements.permutation(x)).collect())?
            }
        };
        let sylow = Resolution::new(sylow, field, budget)?;
        Ok(Setting { is_local, group, field, budget, elements, sylow, fusion: None })
    }

    pub(super) fn matrix(&self, entries: &Entries, rows: usize, cols: usize) -> Checked<Matrix> {
        entries.read(self.field, [rows, cols], self.budget)
    }

    /// The module, if its matrices satisfy the relations of the group.
    pub(crate) fn module(&self, given: &Representation) -> Checked<Module> {
        let side = given.dimension;
        self.budget.check_module(self.field, side, given.generators.len())?;
        let generators =
            given.generators.iter().map(|g| self.matrix(g, side, side)).collect::<Checked<_>>()?;
        Ok(Module::new(self.group, self.field, side, generators)?)
    }

    /// The matrix, if it is a homomorphism.
    pub(super) fn map(
        &self,
        source: &Module,
        entries: &Entries,
        target: &Module,
    ) -> Checked<Matrix> {
        let matrix = self.matrix(entries, source.dimension(), target.dimension())?;
        Ok(Map::new(source.clone(), target.clone(), matrix)?.matrix().clone())
    }

    pub(super) fn outgoing(&self, source: &Module, given: &Outgoing) -> Checked<(Module, Matrix)> {
        let target = self.module(&given.target)?;
        let matrix = self.map(source, &given.matrix, &target)?;
        Ok((target, matrix))
    }

    pub(super) fn element(&self, cycles: &str) -> Checked<usize> {
        let permutation: Permutation = cycles.parse()?;
        self.elements
            .index_of(&permutation)
            .ok_or_else(|| invalid(format_args!("{cycles} is not in the group")))
    }

    pub(super) fn subgroup(&self, generators: &[String]) -> Checked<Group> {
        let generator = |cycles: &String| Ok(self.elements.permutation(self.element(cycles)?));
        Ok(self.group.subgroup(generators.iter().map(generator).collect::<Checked<_>>()?)?)
    }

    /// The action of x − 1.
    pub(super) fn minus_one(&self, module: &Module, x: usize) -> Checked<Matrix> {
        let mut matrix = module.action(&self.elements.permutation(x))?;
        matrix.add_scalar(self.field.neg(1));
        Ok(matrix)
    }

    /// The action of x − 1 for each x among `elements`, one above the other.
    pub(super) fn augmentations(&self, module: &Module, elements: &[usize]) -> Checked<Matrix> {
        self.budget.check_module(self.field, module.dimension(), 2 * elements.len())?;
        let moved: Vec<Matrix> =
            elements.iter().map(|&x| self.minus_one(module, x)).collect::<Checked<_>>()?;
        Ok(Matrix::vstack(self.field, module.dimension(), &moved))
    }

    /// A module is projective when it is free for a Sylow subgroup P, that is, when its dimension
    /// is |P| times that of its top.
    pub(crate) fn is_projective(&self, module: &Module) -> Checked<bool> {
        let (order, side) = (self.sylow.elements().len(), module.dimension());
        if !side.is_multiple_of(order) || order == 1 {
            return Ok(order == 1);
        }
        let own = self.sylow.elements();
        let number = |x| self.elements.index_of(&own.permutation(x)).expect("it is a subgroup");
        let generators = own.generators_of(&Vec::from_iter(0..order)).into_iter().map(number);
        let radical = self.augmentations(module, &Vec::from_iter(generators))?;
        Ok(side == order * (side - radical.rank()))
    }

    /// The action of ΣK − |K| for the class K of element `x`.
    pub(super) fn central_ghost(&self, module: &Module, x: usize) -> Checked<Matrix> {
        let (elements, side) = (self.elements, module.dimension());
        let generator = |(s, matrix): (usize, &Matrix)| {
            (elements.times_generator(0, s), matrix.inverse().expect("it has finite order"))
        };
        let inverses: Vec<_> = module.generators().iter().enumerate().map(generator).collect();
        let (mut sum, mut class) = (Matrix::zeros(self.field, side, side), BTreeSet::from([x]));
        let mut pending = VecDeque::from([(x, self.minus_one(module, x)?)]);
        while let Some((y, matrix)) = pending.pop_front() {
            self.budget.check_clock()?;
            self.budget.check_module(self.field, side, pending.len() + inverses.len())?;
            for ((s, inverse), generator) in inverses.iter().zip(module.generators()) {
                let conjugate = elements.conjugate(y, *s);
                if class.insert(conjugate) {
                    pending.push_back((conjugate, &(inverse * &matrix) * generator));
                }
            }
            sum += &matrix;
        }
        Ok(sum)
    }

    /// Whether some power of that element is stably zero. By Fitting's lemma it is invertible on
    /// the image of a high power.
    pub(super) fn is_stably_nilpotent(&self, module: &Module, x: usize) -> Checked<bool> {
        let power = self.central_ghost(module, x)?.fitting_power(module.dimension());
        self.is_projective(module.submodule(&Subspace::span(&power))?.source())
    }

    /// The kernel of the homomorphism `matrix` out of `module`.
    pub(super) fn kernel(&self, module: &Module, matrix: &Matrix) -> Checked<Module> {
        Ok(module.submodule(&matrix.left_kernel())?.source().clone())
    }

    /// The summands, if `module` is their sum with a projective.
    pub(super) fn summands(&self, module: &Module, given: &[Outgoing]) -> Checked<Vec<Module>> {
        let total =
            given.iter().fold(0, |sum, summand| summand.target.dimension.saturating_add(sum));
        ensure(total <= module.dimension(), "the summands are larger than the module")?;
        let summand = |(i, given)| at(format_args!("summand {i}"), || self.outgoing(module, given));
        let (summands, maps): (Vec<Module>, Vec<Matrix>) =
            given.iter().enumerate().map(summand).collect::<Checked<_>>()?;
        let joint = Matrix::hstack(self.field, module.dimension(), &maps);
        ensure(joint.rank() == joint.cols(), "the maps to the summands are not jointly onto")?;
        ensure(
            self.is_projective(&self.kernel(module, &joint)?)?,
            "the summands leave out more than a projective",
        )?;
        Ok(summands)
    }

    /// The module that `sequences` lead to from `module`.
    pub(super) fn shift(&self, module: &Module, sequences: &[Sequence]) -> Checked<Module> {
        sequences.iter().enumerate().try_fold(module.clone(), |current, (i, sequence)| {
            at(format_args!("sequence {i}"), || {
                let (next, middle) =
                    (self.module(&sequence.next)?, self.module(&sequence.projective)?);
                let (left, right) = match sequence.direction {
                    Direction::Omega => (&next, &current),
                    Direction::Sigma => (&current, &next),
                };
                let inclusion = self.map(left, &sequence.inclusion, &middle)?;
                let projection = self.map(&middle, &sequence.projection, right)?;
                let exact = (&inclusion * &projection).is_zero()
                    && [inclusion.rank(), projection.rank()]
                        == [left.dimension(), right.dimension()]
                    && left.dimension() + right.dimension() == middle.dimension();
                ensure(exact, "it is not exact")?;
                ensure(self.is_projective(&middle)?, "its middle term is not projective")?;
                Ok(next)
            })
        })
    }
}
