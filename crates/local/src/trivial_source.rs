//! The summands of permutation modules.

use crate::vertex::{Vertex, summands};
use stmod_linalg::Field;
use stmod_modules::groups::listed::{self, subgroup_classes};
use stmod_modules::{Group, Module, Rng};
use stmod_stable::{Budget, Result, Simples, StableCategory, sylow};

/// The summands of what a `module` induces.
fn induced(module: &Module, group: &Group, rng: &mut Rng) -> Result<Vec<Module>> {
    let index = group.index(crate::vertex::group_of(module)?)?;
    let dimension = index.saturating_mul(module.dimension());
    Budget::current().check_module(module.field(), dimension, group.generators().len())?;
    summands(&module.induce(group)?, rng)
}

/// The Scott module of a `subgroup`: the one summand of the permutation module on its cosets that
/// has a fixed point. Its vertex is a Sylow subgroup of that.
pub fn scott_module(
    group: &Group,
    subgroup: &Group,
    field: Field,
    rng: &mut Rng,
) -> Result<Module> {
    let (subgroup, prime) =
        (group.subgroup(subgroup.generators().to_vec())?, field.characteristic());
    if subgroup.sylow_order(prime) == group.sylow_order(prime) {
        return Ok(Module::trivial(group, field));
    }
    let mut parts = induced(&Module::trivial(&subgroup, field), group, rng)?.into_iter();
    Ok(parts.find(|part| part.fixed_points().dimension() > 0).expect("the orbit sum is fixed"))
}

/// All the indecomposable modules with trivial source, each with its vertex, by rising dimension.
///
/// Those with the vertex Q are the Green correspondents of the projectives of N(Q)/Q.
pub fn trivial_source_modules(
    group: &Group,
    field: Field,
    rng: &mut Rng,
) -> Result<Vec<(Module, Group)>> {
    let (prime, budget) = (field.characteristic(), Budget::current());
    let projectives = |group: &Group| -> Result<Vec<Module>> {
        let simples = Simples::new(group, field, &budget, &mut |_| ())?;
        Ok(StableCategory::from_simples(&simples, &mut |_| ())?.projectives().to_vec())
    };
    let mut all =
        Vec::from_iter(projectives(group)?.into_iter().map(|p| (p, Group::new(Vec::new()))));
    sylow::checked_order(group, field)?;
    let (sylow, mut vertices) = (group.sylow(prime)?, Vec::<Group>::new());
    let elements = sylow.elements()?;
    'classes: for members in
        subgroup_classes(elements, prime as usize)?.iter().filter(|q| q.len() > 1)
    {
        let vertex = listed::subgroup(&sylow, &elements.generators_of(members))?;
        for other in &vertices {
            if group.conjugator(&vertex, other)?.is_some() {
                continue 'classes;
            }
        }
        let normaliser = group.normaliser(&vertex)?;
        for projective in projectives(&Group::new(normaliser.coset_action(&vertex)?.generators))? {
            let (side, matrices) = (projective.dimension(), projective.generators().to_vec());
            let inflated = Module::new_unchecked(Some(&normaliser), field, side, matrices);
            // The other summands have smaller vertices.
            let mut parts = induced(&inflated, group, rng)?;
            while parts.len() > 1
                && Vertex::of_indecomposable(&parts[0], rng)?.subgroup.order() < vertex.order()
            {
                parts.remove(0);
            }
            all.push((parts.remove(0), vertex.clone()));
        }
        vertices.push(vertex);
    }
    all.sort_by_key(|(module, vertex)| (module.dimension(), vertex.order()));
    Ok(all)
}
