//! Diagrams of modules: composition factors in radical layers, and the action between them.
//!
//! A diagram is the coefficient quiver of M. Take a primitive idempotent eᵢ for each composition
//! factor, and elements α of the eᵢJeⱼ that generate the radical J of the acting algebra modulo J².
//! A basis of the Meᵢ has one vector for each composition factor, and there is an arrow from u to
//! v exactly when v occurs in u·α. So every arrow is a true statement about that basis, and none
//! is left out. Each indecomposable summand is drawn apart, with elements and a basis chosen
//! to need few arrows; that they are the fewest possible is not claimed.

mod basis;
mod canvas;
pub mod names;
mod picture;
mod quiver;
mod sparsify;

use crate::{Module, Result, Rng};
#[doc(hidden)]
pub use canvas::Canvas;
pub use picture::{Picture, PictureFormat};

/// The most composition factors for which arrows are worked out.
pub const MAX_NODES: usize = 64;

/// The largest dimension for which arrows are worked out.
pub const MAX_DIMENSION: usize = 400;

/// A composition factor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Node {
    /// An index into [`Diagram::simples`].
    pub simple: usize,
    /// The radical layer; the top is 0.
    pub layer: usize,
}

/// The statement that node `to` occurs in the image of node `from`, under an element of the radical.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Arrow {
    /// An index into [`Summand::nodes`].
    pub from: usize,
    /// The same; this node lies in a deeper layer.
    pub to: usize,
    /// Tells the elements apart; see [`Diagram::kinds_are_generators`].
    pub kind: usize,
}

/// The diagram of an indecomposable summand.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Summand {
    /// The composition factors, layer after layer.
    pub nodes: Vec<Node>,
    /// The arrows between them.
    pub arrows: Vec<Arrow>,
}

/// The diagram of a module.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagram {
    /// The composition factors, pairwise non-isomorphic, by rising dimension.
    pub simples: Vec<Module>,
    /// One diagram for each indecomposable summand.
    pub summands: Vec<Summand>,
    /// If so, the element of an arrow of kind s is, modulo J², the radical part of eᵢ·gₛ·eⱼ for
    /// generator gₛ of the group; for a p-group that is gₛ − 1. If not, kinds only number the elements between the same two simples.
    pub kinds_are_generators: bool,
}

/// The place of a simple module in a list of simple modules.
pub fn position(simple: &Module, simples: &[Module], rng: &mut Rng) -> Result<Option<usize>> {
    for (i, other) in simples.iter().enumerate() {
        if other.dimension() == simple.dimension() && !simple.hom(other, rng)?.is_empty() {
            return Ok(Some(i));
        }
    }
    Ok(None)
}

impl Diagram {
    /// The diagram of a module, or `None` beyond [`MAX_NODES`] or [`MAX_DIMENSION`], or if the
    /// acting algebra is too large for a diagram to be of use.
    pub fn new(module: &Module, rng: &mut Rng) -> Result<Option<Self>> {
        if module.dimension() > MAX_DIMENSION {
            return Ok(None);
        }
        let factors = module.composition_factors(rng);
        if factors.iter().map(|factor| factor.multiplicity).sum::<usize>() > MAX_NODES {
            return Ok(None);
        }
        let simples: Vec<_> = factors.into_iter().map(|factor| factor.module).collect();
        let summands = module.summands(rng)?;
        let mut parts: Vec<_> = summands.into_iter().map(|part| part.module).collect();
        parts.sort_by_key(|part| std::cmp::Reverse(part.dimension()));
        let Some(quivers) = quiver::representations(&parts, &simples, rng)? else {
            return Ok(None);
        };

        let mut draw = |quiver: &quiver::Representation, maps: &[quiver::Radical], labelled| {
            let mut coefficients = basis::coefficients(&quiver.vertices, maps, labelled);
            coefficients.sparsify(rng);
            Summand { arrows: coefficients.arrows(), nodes: coefficients.nodes }
        };
        let plain: Vec<_> =
            quivers.iter().map(|quiver| draw(quiver, &quiver.minimal, false)).collect();
        let is_basic = simples.iter().all(|simple| simple.dimension() == 1);
        let labelled = quivers.iter().map(|quiver| {
            quiver.of_generators.as_ref().filter(|_| is_basic).map(|maps| draw(quiver, maps, true))
        });
        // Knowing the generator of each arrow is worth a few more arrows, but not a tangle.
        let count =
            |summands: &[Summand]| summands.iter().map(|part| part.arrows.len()).sum::<usize>();
        let labelled = labelled
            .collect::<Option<Vec<_>>>()
            .filter(|all| count(all) <= count(&plain) * 9 / 8 + 1);
        Ok(Some(Self {
            kinds_are_generators: labelled.is_some(),
            summands: labelled.unwrap_or(plain),
            simples,
        }))
    }
}
