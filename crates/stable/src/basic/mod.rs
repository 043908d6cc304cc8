//! Modules over the basic algebra B of kG.
//!
//! Choose a primitive idempotent eⱼ for each simple module. Then M ↦ (M·eⱼ)ⱼ is an equivalence
//! from kG-modules to representations of a quiver with one vertex for each simple. Over a
//! splitting field the dimension of such a [`Rep`] is the number of composition factors of M.
//! For a p-group B is kG itself: one vertex, with a loop g − 1 for each generator.
//!
//! [`StableCategory::condense`](crate::StableCategory::condense) and
//! [`StableCategory::expand`](crate::StableCategory::expand) go to and fro. Functions here take
//! objects over one algebra and panic on mismatched shapes.

mod algebra;
mod blocks;
mod cells;
mod cone;
mod contraction;
mod cover;
mod ext;
mod free;
mod hom;
mod layered;
mod morphism;
mod paths;
mod projective_free;
mod rep;
mod resolution;
mod shifts;
mod sparse_rows;
mod sparse_syzygy;
mod split;
mod staircase;

pub use algebra::Algebra;
#[doc(hidden)]
pub use cells::{Attachment, Cells};
pub use cone::{Cell, Cone};
#[doc(hidden)]
pub use contraction::{CellDifferential, Contraction};
pub use cover::Step;
pub use free::{Free, FreeMap};
pub use hom::{Classes, PathTable};
pub use morphism::{Morphism, bytes};
pub use paths::Arrow;
pub use rep::Rep;
pub use resolution::Resolution;
#[doc(hidden)]
pub use shifts::{shift_once, smallest_shift};
pub use split::Part;

pub(crate) use ext::{FEW_UNKNOWNS, farthest};
pub(crate) use layered::{Layers, TopMaps};
pub(crate) use paths::RawRep;

/// One number for each vertex.
pub(crate) type Dimensions = smallvec::SmallVec<[usize; 4]>;
