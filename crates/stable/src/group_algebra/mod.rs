//! The structure of kG, and the passage between its modules and those of its basic algebra.

mod characters;
mod classes;
mod condensation;

mod hecke;
mod induced;
mod p_group;
mod projectives;
mod quiver;
mod search;
mod simples;
mod sylow_sum;
#[cfg(test)]
mod tests;
mod traces;

pub use characters::{Characters, Cyclotomic};
pub(crate) use classes::inner_products;
pub use condensation::Condensed;
pub(crate) use condensation::Structure;

pub use simples::Simples;
pub(crate) use simples::{linked, sylow_order};
pub(crate) use sylow_sum::SylowSum;

use stmod_linalg::{Field, Matrix};
use stmod_modules::{Elements, Module};

/// Up to this order, the plain methods are quick enough unless a projective is large.
const SMALL_ORDER: usize = 50_000;

/// How far the work on a group algebra has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// The search for the simple modules, over k or over its prime field.
    Simples {
        /// How many are known.
        found: usize,
        /// How many there are.
        total: usize,
    },
    /// The projective covers.
    Projectives {
        /// How many are known.
        found: usize,
        /// How many there are.
        total: usize,
    },
    /// The quiver and the paths of the basic algebra.
    Quiver,
}

pub(crate) type Progress<'a> = &'a mut dyn FnMut(Stage);

/// The matrix by which the element with this `index` in `elements` acts on `module`.
pub fn element_matrix(elements: &Elements, module: &Module, index: usize) -> Matrix {
    let identity = Matrix::identity(module.field(), module.dimension());
    times_element(identity, elements, module, index)
}

/// `matrix` over a `field` that holds its own.
fn extend(matrix: &Matrix, field: Field) -> Matrix {
    match matrix.field() == field {
        true => matrix.clone(),
        false => matrix.over(field).expect("it is a subfield"),
    }
}

/// Some `vectors` of `module` times the element with this `index`.
fn times_element(
    vectors: Matrix,
    elements: &Elements,
    module: &Module,
    mut index: usize,
) -> Matrix {
    let mut word = Vec::new();
    while index > 0 {
        let (parent, generator) = elements.parent(index);
        word.push(generator);
        index = parent;
    }
    word.reverse();
    evaluate_word(&word, module.generators(), vectors)
}

/// `start` times the product of `generators` along `word`.
fn evaluate_word(word: &[usize], generators: &[Matrix], start: Matrix) -> Matrix {
    word.chunk_by(|a, b| a == b).fold(start, |product, run| {
        let generator = &generators[run[0]];
        if run.len() * product.rows() <= 2 * generator.rows() {
            run.iter().fold(product, |product, _| &product * generator)
        } else {
            &product * &generator.pow(run.len() as u64)
        }
    })
}
