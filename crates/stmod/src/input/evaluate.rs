//! The group and the field of a question, and the values of expressions over them.

use super::{Input, expression::Expression, files};
use crate::linalg::Subspace;
use crate::modules::{Permutation, diagram::names};
use crate::{Error, ErrorKind, Field, Group, Limit, Matrix, Module, Result, Shifts};

pub(super) struct Setting<'a> {
    input: &'a Input,
    field: Option<Field>,
    group: Option<Group>,
    /// The modules of the files that are named.
    pub(super) files: Vec<(Vec<String>, Module)>,
}

impl Expression {
    /// Whether matrices without a group are not enough for this step.
    pub(super) fn needs_group(&self) -> bool {
        use Expression::*;
        matches!(
            self,
            Regular
                | Permutation
                | Sign
                | Simple(_)
                | Projective(_)
                | Cosets(_)
                | Carlson(_)
                | Suspension(..)
                | Natural
                | Scott(_)
                | Specht(_)
                | Young(_)
                | SpechtTop(_)
                | Source(_)
                | Green(_)
        )
    }
}

impl<'a> Setting<'a> {
    pub fn new(input: &'a Input, field: Option<Field>, group: Option<Group>) -> Self {
        Self { input, field, group, files: Vec::new() }
    }

    pub fn group(&self) -> Result<&Group> {
        self.group.as_ref().ok_or_else(|| Error::input("give the group with -g, as in -g A4"))
    }

    pub fn field(&self) -> Result<Field> {
        self.field.ok_or_else(|| Error::input("give the field with -q, as in -q 4"))
    }

    pub(super) fn check_files(&self) -> Result<()> {
        let Some(((first, module), others)) = self.files.split_first() else { return Ok(()) };
        others.iter().try_for_each(|(names, other)| {
            let both = || format!("{} and {}", files::label(first), files::label(names));
            module.check_compatible(other).map_err(|error| Error::from(error).about(both()))
        })
    }

    /// Takes `group` as the group of the files, which had none.
    pub(super) fn adopt(&mut self, group: Group) -> Result<()> {
        for (_, module) in &mut self.files {
            *module = module.with_group(&group)?;
        }
        self.group = Some(group);
        Ok(())
    }

    /// The value of an expression in the stable category. Shifts pass through sums, duals and products.
    pub(super) fn shifts(&self, expression: &Expression) -> Result<Shifts> {
        let engine = &self.input.engine;
        match expression {
            Expression::Suspension(inner, n) => {
                engine.budget().check(Limit::Degree, n.unsigned_abs())?;
                Ok(self.shifts(inner)?.shifted(*n))
            }
            Expression::Dual(inner) => Ok(self.shifts(inner)?.dual()),
            Expression::Sum(terms) => terms[1..]
                .iter()
                .try_fold(self.shifts(&terms[0])?, |sum, term| Ok(sum.plus(self.shifts(term)?))),
            Expression::Tensor(terms)
                if expression
                    .parts()
                    .iter()
                    .any(|part| matches!(part, Expression::Suspension(..))) =>
            {
                terms[1..].iter().try_fold(self.shifts(&terms[0])?, |product, term| {
                    product.times(&self.shifts(term)?, engine)
                })
            }
            _ => Ok(Shifts::from(&self.evaluate(expression)?)),
        }
    }

    pub(super) fn evaluate(&self, expression: &Expression) -> Result<Module> {
        let (engine, limits) = (&self.input.engine, self.input.engine.limits());
        let fits =
            |n| self.input.engine.check_module(self.field()?, n, self.group()?.generators().len());
        Ok(match expression {
            Expression::Files(names) => {
                let found = self.files.iter().find(|(known, _)| known == names);
                found.expect("every file has been read").1.clone()
            }
            Expression::Trivial => match (&self.group, self.files.first()) {
                (None, Some((_, like))) => {
                    let ones = vec![Matrix::identity(like.field(), 1); like.generators().len()];
                    Module::from_matrices(like.field(), 1, ones)?
                }
                _ => Module::trivial(self.group()?, self.field()?),
            },
            Expression::Regular => {
                let (group, field) = (self.group()?, self.field()?);
                let order = group
                    .order_u64()
                    .filter(|&order| order <= limits.max_order)
                    .ok_or_else(|| {
                        let (order, limit) = (group.order(), limits.max_order);
                        let can_help = order <= crate::budget::MAX_ELEMENTS.into();
                        Error::new(
                            ErrorKind::Limit(can_help.then_some(Limit::Order)),
                            format!("the group has order {order}, above the limit of {limit}"),
                        )
                    })?;
                fits(order)?;
                Module::regular(group, field)?
            }
            Expression::Permutation => {
                fits(self.group()?.degree() as u64)?;
                Module::permutation(self.group()?, self.field()?)
            }
            Expression::Sign => {
                let group = self.permutation_group("sign")?;
                if group.generators().iter().all(Permutation::is_even) {
                    self.input
                        .note("all the permutations of the group are even, so sign is trivial");
                }
                Module::sign(group, self.field()?)
            }
            Expression::Cosets(text) => {
                let (group, field) = (self.permutation_group("cosets")?, self.field()?);
                let named = self.input.group(if text.is_empty() { "()" } else { text })?;
                let subgroup = group.subgroup(named.generators().to_vec())?;
                fits((group.order() / subgroup.order()).try_into().unwrap_or(u64::MAX))?;
                Module::trivial(&subgroup, field).induce(group)?
            }
            Expression::Natural => self.natural()?,
            Expression::Scott(text) => {
                let subgroup = self.input.group(if text.is_empty() { "()" } else { text })?;
                engine.scott_module(self.permutation_group("scott")?, &subgroup, self.field()?)?
            }
            Expression::Specht(rows) => {
                Module::specht(self.permutation_group("specht")?, self.field()?, rows)?
            }
            Expression::Young(rows) => Module::young(
                self.permutation_group("young")?,
                self.field()?,
                rows,
                &mut engine.rng(),
            )?,
            Expression::SpechtTop(rows) => Module::specht_top(
                self.permutation_group("D")?,
                self.field()?,
                rows,
                &mut engine.rng(),
            )?,
            Expression::Source(inner) => engine.vertex(&self.evaluate(inner)?)?.source,
            Expression::Green(inner) => {
                let module = self.evaluate(inner)?;
                engine.green_correspondent(&module, &engine.vertex(&module)?)?
            }
            Expression::Carlson(text) => {
                let mut ring = engine.ring(self.group()?, self.field()?)?;
                let class = ring.class(text)?;
                ring.carlson_module(&class)?
            }
            Expression::Simple(label) => self.simple(label, "simple")?,
            Expression::Projective(label) => {
                engine.projective(&self.simple(label, "projective")?)?
            }
            Expression::Suspension(inner, n) => engine.shift(&self.evaluate(inner)?, *n)?,
            Expression::Dual(inner) => self.evaluate(inner)?.dual(),
            Expression::Radical(..) | Expression::Socle(..) => {
                let (whole, part) = self.submodule(expression)?;
                whole.submodule(&part)?.source().clone()
            }
            Expression::Top(inner) => {
                let m = self.evaluate(inner)?;
                m.quotient(&self.term(&m, true, 1))?.target().clone()
            }
            Expression::Quotient(pair) => {
                let ((whole, upper), (other, lower)) =
                    (self.submodule(&pair[0])?, self.submodule(&pair[1])?);
                if whole != other {
                    return Err(Error::input(
                        "in M/N, N must be a radical or a socle of M, as in M/socle(M), or both \
                         must be such terms of one module",
                    ));
                }
                whole.subquotient(&upper, &lower)?
            }
            Expression::Symmetric(inner, n) | Expression::Exterior(inner, n) => {
                let (m, symmetric) =
                    (self.evaluate(inner)?, matches!(expression, Expression::Symmetric(..)));
                self.input.engine.check_module(
                    m.field(),
                    m.power_dimension(*n, symmetric),
                    m.generators().len(),
                )?;
                if symmetric { m.symmetric_power(*n)? } else { m.exterior_power(*n)? }
            }
            Expression::Sum(terms) => {
                self.combine(terms, u64::saturating_add, Module::direct_sum)?
            }
            Expression::Tensor(terms) => {
                self.combine(terms, u64::saturating_mul, Module::tensor)?
            }
        })
    }

    /// The group, for an expression that depends on its very permutations.
    fn permutation_group(&self, name: &str) -> Result<&Group> {
        match self.input.inferred_order.get() {
            Some(_) => Err(Error::input(format!("{name} needs permutations; give them with -g"))),
            None => self.group(),
        }
    }

    /// The defining module of a classical group, over its own field unless another is given.
    fn natural(&self) -> Result<Module> {
        let group = self.group()?;
        let matrices = group.natural_matrices().ok_or_else(|| {
            Error::input("natural needs a linear, symplectic or unitary group by its name, as in -g 'SL(2,3)'")
        })?;
        let (own, side) = (matrices[0].field(), matrices[0].rows());
        let module = Module::from_matrices(own, side, matrices.to_vec())?.with_group(group).map_err(|_| {
            Error::input("this group acts on its natural space only up to scalars; name the matrix group")
        })?;
        module.over(self.field.unwrap_or(own)).map_err(|_| {
            Error::input(format!(
                "the natural module lies over {own}; give that field or an extension"
            ))
        })
    }

    /// The simple module with this number or name.
    fn simple(&self, label: &str, function: &str) -> Result<Module> {
        let simples = self.input.engine.simples(self.group()?, self.field()?)?;
        let mut names = names::in_order(simples.modules());
        let by_number = label.parse::<usize>().ok().filter(|i| (1..=names.len()).contains(i));
        let wanted = if label == "trivial" { "k".into() } else { label.to_ascii_lowercase() };
        let by_name = names.iter().position(|name| *name == wanted);
        by_number.map(|i| i - 1).or(by_name).map(|i| simples.modules()[i].clone()).ok_or_else(
            || {
                let count = names.len();
                if count > 12 {
                    names.splice(11..count - 1, ["...".into()]);
                }
                Error::input(format!(
                    "there is no {function}({label}); they are numbered 1 to {count}, and named {}",
                    names.join(", ")
                ))
            },
        )
    }

    /// Term `n` of the radical series, or else of the socle series.
    fn term(&self, module: &Module, radical: bool, n: usize) -> Subspace {
        let rng = &mut self.input.engine.rng();
        let mut series =
            if radical { module.radical_series(rng) } else { module.socle_series(rng) };
        series.swap_remove(n.min(series.len() - 1))
    }

    /// The module within all the radicals and socles of an expression, and the part that they cut
    /// out of it.
    fn submodule(&self, expression: &Expression) -> Result<(Module, Subspace)> {
        let (Expression::Radical(inner, n) | Expression::Socle(inner, n)) = expression else {
            let module = self.evaluate(expression)?;
            return Ok((module.clone(), Subspace::full(module.field(), module.dimension())));
        };
        let (whole, part) = self.submodule(inner)?;
        let radical = matches!(expression, Expression::Radical(..));
        if part.dimension() == whole.dimension() {
            return Ok((whole.clone(), self.term(&whole, radical, *n)));
        }
        let term = self.term(whole.submodule(&part)?.source(), radical, *n);
        // This keeps the basis that the term has within the part.
        let pivots = term.pivots().iter().map(|&i| part.pivots()[i]).collect();
        let term = Subspace::from_basis(term.basis() * part.basis(), pivots);
        Ok((whole, term.expect("a product of reduced bases is reduced")))
    }

    /// A sum or a product of two or more terms, whose size is checked before any part is formed.
    fn combine(
        &self,
        terms: &[Expression],
        size: fn(u64, u64) -> u64,
        operation: fn(&Module, &Module) -> crate::modules::Result<Module>,
    ) -> Result<Module> {
        let first = self.evaluate(&terms[0])?;
        let (mut others, mut dimension) = (Vec::new(), first.dimension() as u64);
        for term in &terms[1..] {
            let module = self.evaluate(term)?;
            dimension = size(dimension, module.dimension() as u64);
            self.input.engine.check_module(first.field(), dimension, first.generators().len())?;
            others.push(module);
        }
        Ok(others.iter().try_fold(first, |whole, next| operation(&whole, next))?)
    }
}
