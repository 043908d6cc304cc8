//! Vertices and sources, by Higman's criterion.

use stmod_linalg::Matrix;
use stmod_modules::groups::listed::{self, maximal_subgroups, subgroup_classes};
use stmod_modules::{Group, Module, Rng};
use stmod_stable::{Budget, Error, Result, sylow};

/// A vertex of an indecomposable module M, with a source.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Vertex {
    /// A least subgroup Q such that M is a summand of a module induced from Q. It is a p-group, and
    /// unique up to conjugacy.
    pub subgroup: Group,
    /// An indecomposable kQ-module of which that is true.
    pub source: Module,
}

pub(crate) fn group_of(module: &Module) -> Result<&Group> {
    Ok(module.group().ok_or(stmod_modules::Error::NoGroup)?)
}

pub(crate) fn summands(module: &Module, rng: &mut Rng) -> Result<Vec<Module>> {
    stmod_stable::summands(module, &Budget::current(), rng)
}

/// For an indecomposable `module` of a p-group, a summand of its restriction to a maximal subgroup
/// relative to which it is projective. All those summands are conjugate.
///
/// By Higman's criterion some transfer of an endomorphism must be invertible. The others are a
/// subspace, so a basis decides.
fn descend(module: &Module, rng: &mut Rng) -> Result<Option<Module>> {
    let (group, prime) = (group_of(module)?, module.field().characteristic() as usize);
    let (elements, side) = (group.elements()?, module.dimension());
    if !side.is_multiple_of(prime) {
        return Ok(None);
    }
    for members in maximal_subgroups(elements, &Vec::from_iter(0..elements.len()), prime) {
        Budget::current().check_clock()?;
        let is_outside =
            |&s: &usize| members.binary_search(&elements.times_generator(0, s)).is_err();
        let outside = (0..group.generators().len()).find(is_outside).expect("it is proper");
        let t = &module.generators()[outside];
        let inverse = t.inverse().expect("a generator is invertible");
        let restricted =
            module.restrict(&listed::subgroup(group, &elements.generators_of(&members))?)?;
        let transfer =
            |f: &Matrix| (1..prime).fold(f.clone(), |sum, _| &(&(&inverse * &sum) * t) + f);
        if restricted.hom(&restricted, rng)?.iter().any(|f| transfer(f).rank() == side) {
            return Ok(summands(&restricted, rng)?.pop());
        }
    }
    Ok(None)
}

impl Vertex {
    /// The vertex of a `module`, which is refused unless it is indecomposable.
    pub fn of(module: &Module, rng: &mut Rng) -> Result<Vertex> {
        sylow::checked_order(group_of(module)?, module.field())?;
        stmod_stable::check_indecomposable(module, "a vertex", rng)?;
        Vertex::of_indecomposable(module, rng)
    }

    /// The summands of the restriction to a Sylow subgroup go down as far as they can, and the one
    /// that stays highest is a source.
    pub(crate) fn of_indecomposable(module: &Module, rng: &mut Rng) -> Result<Vertex> {
        let (group, field) = (group_of(module)?, module.field());
        let top = sylow::checked_order(group, field)?;
        let order = |part: &Module| part.group().and_then(Group::order_u64).unwrap_or(1);
        let mut parts = summands(&module.restrict(&group.sylow(field.characteristic())?)?, rng)?;
        let mut best: Option<Module> = None;
        parts.sort_by_key(|part| part.dimension().is_multiple_of(field.characteristic() as usize));
        for mut part in parts {
            let reached = best.as_ref().map_or(0, order);
            while order(&part) > reached
                && let Some(lower) = descend(&part, rng)?
            {
                part = lower;
            }
            if order(&part) > reached && order(best.insert(part)) == top {
                break;
            }
        }
        let source = best.expect("an indecomposable module is not zero");
        Ok(Vertex { subgroup: group_of(&source)?.clone(), source })
    }

    /// Whether the source is k, so that the module is a summand of a permutation module.
    pub fn has_trivial_source(&self) -> bool {
        self.source.dimension() == 1
    }

    /// For the `module` whose vertex this is, the one summand with the same vertex of its restriction
    /// to the normaliser of that.
    pub fn green_correspondent(&self, module: &Module, rng: &mut Rng) -> Result<Module> {
        let group = group_of(module)?;
        let normaliser = group.normaliser(&self.subgroup)?;
        if normaliser == *group {
            return Ok(module.clone());
        }
        for part in summands(&module.restrict(&normaliser)?, rng)? {
            if part.dimension() >= self.source.dimension() {
                let own = Vertex::of_indecomposable(&part, rng)?.subgroup;
                if self.subgroup.generators().iter().all(|x| own.contains(x)) {
                    return Ok(part);
                }
            }
        }
        Err(Error::Invalid("this is the vertex of another module".into()))
    }
}

/// Whether a `module` is a summand of one that is induced from a `subgroup`. It may be decomposable.
pub fn is_relatively_projective(module: &Module, subgroup: &Group, rng: &mut Rng) -> Result<bool> {
    let (group, prime) = (group_of(module)?, module.field().characteristic());
    let subgroup = group.subgroup(subgroup.generators().to_vec())?;
    if subgroup.sylow_order(prime) == group.sylow_order(prime) {
        return Ok(true);
    }
    sylow::checked_order(group, module.field())?;
    let (above, mut classes) = (subgroup.sylow(prime)?, None);
    let elements = above.elements()?;
    'summands: for part in summands(module, rng)? {
        let vertex = Vertex::of_indecomposable(&part, rng)?.subgroup;
        if vertex.order() > above.order() {
            return Ok(false);
        }
        let classes = match &classes {
            Some(classes) => classes,
            None => classes.insert(subgroup_classes(elements, prime as usize)?),
        };
        for members in classes.iter().filter(|members| vertex.order() == members.len().into()) {
            let other = listed::subgroup(&above, &elements.generators_of(members))?;
            if group.conjugator(&vertex, &other)?.is_some() {
                continue 'summands;
            }
        }
        return Ok(false);
    }
    Ok(true)
}
