//! The lattice of submodules.

use hashbrown::HashMap;
use stmod_linalg::{Elem, Matrix, Subspace};

use crate::{Budget, Error, Module, Result, Rng};

/// All the submodules of a module.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Lattice {
    /// The composition factors, as [`Module::composition_factors`] lists them.
    pub simples: Vec<Module>,
    /// By rising composition length, from 0 to the whole.
    pub submodules: Vec<Subspace>,
    /// The places of a submodule, of a maximal submodule of it, and of their simple quotient.
    pub covers: Vec<[usize; 3]>,
}

/// The copies of a simple module in another, each once, unless there are more than `most`. `ends`
/// is a basis of its endomorphisms, and `maps` one of the homomorphisms.
fn copies(ends: &[Matrix], maps: &[Matrix], most: usize) -> Option<Vec<Matrix>> {
    let Some(first) = maps.first() else { return Some(Vec::new()) };
    let (field, mut span) = (first.field(), Subspace::zero(first.field(), first.cols()));
    // All the maps into the span so far. A new copy is the image of one sum with the next map.
    let (mut sums, mut found) = (vec![first.scaled(0)], Vec::new());
    for map in maps {
        if span.insert(map).is_empty() {
            continue;
        }
        found.extend(sums.iter().map(|sum| sum + map));
        if span.dimension() * ends.len() == maps.len() * map.rows() {
            break;
        }
        for end in ends {
            (found.len() + sums.len() * field.order() as usize <= most).then_some(())?;
            let step = end * map;
            let line = |sum: &Matrix| {
                Vec::from_iter(field.elements().map(|c: Elem| sum + &step.scaled(c)))
            };
            sums = sums.iter().flat_map(line).collect();
        }
    }
    Some(found)
}

impl Module {
    /// The lattice of submodules, which is refused once it has more than `most`.
    pub fn submodules(&self, most: usize, rng: &mut Rng) -> Result<Lattice> {
        let too_many =
            || Error::limit("the number of submodules", format!("more than {most}"), most);
        let (field, side) = (self.field(), self.dimension());
        let simples =
            Vec::from_iter(self.composition_factors(rng).into_iter().map(|factor| factor.module));
        let ends =
            simples.iter().map(|simple| simple.hom(simple, rng)).collect::<Result<Vec<_>>>()?;
        let (mut submodules, mut covers) = (vec![Subspace::zero(field, side)], Vec::new());
        // Submodules by their reduced bases.
        let (mut places, mut next) = (HashMap::new(), 0);
        while let Some(lower) = submodules.get(next).cloned() {
            let bytes = 2
                * submodules.len() as u64
                * (128 + Matrix::bytes_for(field, lower.dimension(), side));
            Budget::current().check_memory("the submodules", bytes + 24 * covers.len() as u64)?;
            let quotient = self.on_quotient(&lower);
            let lift = Matrix::identity(field, side).select_rows(&lower.non_pivots());
            for (kind, (simple, ends)) in simples.iter().zip(&ends).enumerate() {
                for copy in copies(ends, &simple.hom(&quotient, rng)?, most).ok_or_else(too_many)? {
                    let mut rows = &copy * &lift;
                    rows.append_rows(lower.basis());
                    let upper = Subspace::span_in_place(rows);
                    let place = *places.entry(upper.basis().clone()).or_insert(submodules.len());
                    submodules.extend((place == submodules.len()).then_some(upper));
                    covers.push([place, next, kind]);
                }
            }
            if submodules.len() > most {
                return Err(too_many());
            }
            next += 1;
        }
        Ok(Lattice { simples, submodules, covers })
    }
}
