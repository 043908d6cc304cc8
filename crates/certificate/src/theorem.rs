//! The theorems on generating numbers, with their premises, as plain data.

use crate::entries::Entries;
use serde::{Deserialize, Serialize};
use stmod_modules::linalg::Elem;

/// A theorem on the generating number of a finite group.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Theorem {
    /// This element has order p, and its centraliser is not p-nilpotent.
    Infinite(String),
    /// A Sylow subgroup is cyclic, or trivial.
    CyclicSylow,
    /// A Sylow subgroup is C2 × C2, and meets its conjugates trivially.
    KleinFour,
    /// The group is S4, modulo a normal subgroup of odd order.
    SymmetricFour,
    /// If the group is p-nilpotent, its number is that of a Sylow subgroup P. If only the centralisers
    /// of its elements of order p are, the bound for P holds, or the p-rank times it.
    Sylow {
        /// Generators of P, in cycles.
        generators: Vec<String>,
        /// A basis of Jennings' series of P, by falling weights.
        series: Vec<Weighted>,
        /// The theorem that bounds the number of P.
        theorem: LocalTheorem,
    },
}

/// An element of a p-group, with its weight in Jennings' series.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Weighted {
    /// A product of generators, which count from 0.
    pub word: Vec<usize>,
    /// The weight.
    pub weight: usize,
}

/// A theorem on the generating number of a p-group P, whose algebra has radical length L.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum LocalTheorem {
    /// L − 1 holds for all.
    Radical,
    /// L − 2 holds for odd p.
    OddPrime,
    /// P is a quotient of ℤₚʳ ⋊ ℤₚ, by a subgroup that lies deep.
    RegularCover {
        /// The image of the generator of ℤₚ.
        top: Vec<usize>,
        /// The images of those of ℤₚʳ.
        base: Vec<Weighted>,
    },
    /// L − 2 holds for p = 2, if the Lie algebra of P has the property (H).
    FreeAction {
        /// The order of the field of the coefficients.
        field: u64,
        /// The values of φ on the series.
        form: Vec<Elem>,
        /// The coordinates of the elements y.
        partners: Vec<Vec<Elem>>,
        /// The degree in which the equations span all forms.
        degree: usize,
    },
    /// P is dihedral, semidihedral or quaternion.
    MaximalClass,
    /// A larger 2-group Γ has a class function μ that bounds traces.
    TraceForm {
        /// The modulus e of the labels.
        modulus: u8,
        /// Labellings of the Cayley graph of P: for each generator, a number for each position.
        labels: Vec<Vec<Vec<u8>>>,
        /// A basis of Jennings' series of Γ.
        series: Vec<Weighted>,
        /// One row over GF(2), with the value of μ at each position of Γ.
        form: Entries,
    },
}
