//! Certificates as plain data.

use crate::entries::Entries;
use crate::error::VerifyError;
use crate::theorem::Theorem;
use serde::{Deserialize, Serialize};
use stmod_modules::Module;
use stmod_modules::budget::{Budget, Limit};
use stmod_modules::formats::json::ModuleFile;

/// The value of `format` in a certificate.
pub const FORMAT: &str = "stmod-certificate";

/// The newest version that this release reads. It writes version 1 unless a proof needs more.
pub const VERSION: u64 = 3;

/// A module, bounds for its generating length, and their proofs.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Certificate {
    /// [`FORMAT`].
    pub format: String,
    /// From 1 to [`VERSION`].
    pub version: u64,
    /// The generating length is at least this.
    pub lower: usize,
    /// It is at most this.
    pub upper: Option<usize>,
    /// Whether it is finite, if that is claimed.
    pub in_thick: Option<bool>,
    /// The module, with its group and field.
    pub module: ModuleFile,
    /// The proof of `lower`, and of `in_thick` when that is false.
    pub lower_proof: Lower,
    /// The proof of `upper`, and of `in_thick` when that is true.
    pub upper_proof: Option<Upper>,
}

/// A module for the current group and field.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Representation {
    /// Its dimension.
    pub dimension: usize,
    /// One matrix for each generator of the group.
    pub generators: Vec<Entries>,
}

/// A module with a map to it from the current one.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Outgoing {
    /// The target.
    pub target: Representation,
    /// The map.
    pub matrix: Entries,
}

/// The direction of a [`Sequence`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Direction {
    /// 0 → next → P → current → 0.
    Omega,
    /// 0 → current → P → next → 0.
    Sigma,
}

/// A short exact sequence with a projective middle term, whose ends have equal lengths.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sequence {
    /// At which end the current module stands.
    pub direction: Direction,
    /// The other end, which becomes the current module.
    pub next: Representation,
    /// P.
    pub projective: Representation,
    /// Into P.
    pub inclusion: Entries,
    /// Out of P.
    pub projection: Entries,
}

/// A module that is stably Ωⁱk.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sphere {
    /// i.
    pub degree: i64,
    /// The module.
    pub module: Representation,
}

/// A sum of spheres on top of the earlier layers.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Layer {
    /// The summands, as indices into the list of spheres.
    pub spheres: Vec<usize>,
    /// For each generator, the block from this layer to all the earlier ones.
    pub gluing: Vec<Entries>,
}

/// Layers of spheres on top of a module.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Extension {
    /// The spheres that occur.
    pub spheres: Vec<Sphere>,
    /// From the bottom up. Each is glued to the module and to the earlier layers.
    pub layers: Vec<Layer>,
}

/// A quotient of the current module, with layers of spheres on top of it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Stage {
    /// The map onto the quotient.
    pub quotient: Outgoing,
    /// The layers.
    pub tower: Extension,
}

/// A proof of an upper bound.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Upper {
    /// The module is projective, so its length is 0.
    Projective,
    /// The module is a retract of a module W with this many layers.
    Layers {
        /// The spheres that occur.
        spheres: Vec<Sphere>,
        /// W, from the bottom up.
        layers: Vec<Layer>,
        /// Into W.
        section: Entries,
        /// Out of W; after the section it gives the identity.
        retraction: Entries,
    },
    /// The largest bound among the summands.
    Sum {
        /// Maps that together are onto the sum of their targets, with projective kernel.
        summands: Vec<Outgoing>,
        /// One for each.
        proofs: Vec<Upper>,
    },
    /// The bound of a shift.
    Shift {
        /// The way there.
        sequences: Vec<Sequence>,
        /// The proof for the last module.
        proof: Box<Upper>,
    },
    /// The map D → M → E factors through a projective, so the layers of both together are a bound.
    /// Since version 2.
    Towers {
        /// E, on top of the module M.
        module: Extension,
        /// The dual of D, on top of the dual of M.
        dual: Extension,
        /// The projective.
        projective: Representation,
        /// From D to it.
        into: Entries,
        /// From it to E.
        onward: Entries,
    },
    /// The module is stably in the principal block, and the centraliser of every element of order p
    /// is p-nilpotent. By Benson's theorem the length is finite; no bound is given. Since version 2.
    PrincipalBlock,
    /// Towers on ever smaller quotients of the module, the first on all of it. Each kills the kernel
    /// of the next quotient, and the last kills the module. Since version 3.
    Filtration(Vec<Stage>),
    /// The premises of [`Upper::PrincipalBlock`] hold, so the length for a Sylow subgroup and the
    /// p-rank give a bound. The theorem is unrefereed. Since version 3.
    Sylow {
        /// Generators of that subgroup.
        subgroup: Vec<String>,
        /// The proof for the restriction.
        proof: Box<Upper>,
    },
    /// The premises of [`Upper::PrincipalBlock`] hold, and a theorem bounds the generating number
    /// of the group. It counts as unrefereed. Since version 3.
    GeneratingNumber {
        /// The bound.
        upper: usize,
        /// The theorem, with its premises.
        theorem: Theorem,
    },
    /// Maps whose cofibres are sums of k and Σk, and whose composite is stably zero. Since version 3.
    Subquotients(Vec<Subquotient>),
}

/// The maps N → E → N′, for the current module N.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Subquotient {
    /// It is injective, and G is trivial on its cokernel.
    pub into: Outgoing,
    /// It is onto, and its kernel consists of fixed points of N.
    pub onto: Outgoing,
}

/// One ghost in a chain.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Ghost {
    /// The map, out of the target of the one before.
    pub map: Outgoing,
    /// The first and last degree of a range on which it vanishes and which suffices.
    pub range: [i64; 2],
}

/// The class Σ ωᵗηₜ over an extension field with the primitive element ω.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Parameter {
    /// The source of the ηₜ.
    pub sphere: Sphere,
    /// The ηₜ, as maps from it to k.
    pub maps: Vec<Entries>,
}

/// As many classes as the p-rank, with no common zero.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct System {
    /// The order of the extension field.
    pub field: u64,
    /// The classes.
    pub parameters: Vec<Parameter>,
}

/// Why a finite range of degrees suffices.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Finiteness {
    /// Ωᵈk is stably k, for this d.
    Period(i64),
    /// Two parameters for the cohomology ring.
    Parameters {
        /// Their source.
        sphere: Sphere,
        /// The maps from it to k.
        maps: [Entries; 2],
    },
    /// The window theorem, for one of these systems on each module. Since version 2.
    Window(Vec<System>),
}

/// A proof of a lower bound. Group elements are written in cycles.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Lower {
    /// The length is at least 0.
    Nothing,
    /// The module is not projective: at least 1.
    NotProjective,
    /// The module is not a sum of spheres: at least 2.
    NotSpheres {
        /// A basis of an elementary abelian subgroup, on which a sum of spheres whose degrees all
        /// reach the radius in size would be too large.
        subgroup: Vec<String>,
        /// No sphere of a degree smaller in size is a summand.
        radius: usize,
    },
    /// The product of ΣK − |K| over the classes K of these n elements is stably non-zero: at
    /// least n + 1.
    Central(Vec<String>),
    /// No power of ΣK − |K|, for the class K of this element, is stably zero: infinite.
    Block(String),
    /// A stably non-zero map to a module whose identity is a ghost: infinite.
    Acyclic {
        /// Why the range suffices.
        finiteness: Finiteness,
        /// The map.
        map: Outgoing,
        /// A range in which the target has no cohomology, and which suffices for its identity.
        range: [i64; 2],
    },
    /// The composite of these n ghosts is stably non-zero: at least n + 1.
    Chain {
        /// Why their ranges suffice.
        finiteness: Finiteness,
        /// The ghosts.
        ghosts: Vec<Ghost>,
    },
    /// The bound of one summand.
    Summand {
        /// Maps that together are onto the sum of their targets, with projective kernel.
        summands: Vec<Outgoing>,
        /// Which one.
        index: usize,
        /// The proof for it.
        proof: Box<Lower>,
    },
    /// The bound of a shift.
    Shift {
        /// The way there.
        sequences: Vec<Sequence>,
        /// The proof for the last module.
        proof: Box<Lower>,
    },
    /// The bound of a restriction.
    Restriction {
        /// Generators of the subgroup, which becomes the current group.
        subgroup: Vec<String>,
        /// The proof for the restricted module.
        proof: Box<Lower>,
    },
    /// The group is a p-group, and the module is free over kG/Iⁿ, where I is the ideal of a normal
    /// subgroup N: its radical length. Since version 2.
    Quotient {
        /// Generators of N. It is central with n = 1, or has one generator and order at least 2n.
        subgroup: Vec<String>,
        /// n.
        power: usize,
    },
    /// The product of the h − 1 is not stably zero on a subgroup that each h centralises. Since
    /// version 3.
    Commuting {
        /// Generators of the subgroup.
        subgroup: Vec<String>,
        /// The h.
        elements: Vec<String>,
    },
    /// For a p-group, the module is kG/x₀kG, and has a chain of ghosts through the modules kG/xᵢkG of
    /// exact pairs xᵢ, yᵢ. Since version 3.
    ExactPairs {
        /// The image of 1, as a row.
        generator: Entries,
        /// The number of ghosts.
        ghosts: usize,
        /// The rows x₀, y₀, and for each ghost the image of 1, xᵢ and yᵢ. The columns are the elements
        /// of the group, in the order of a search by breadth.
        elements: Entries,
    },
}

impl Lower {
    /// Replaces each group element by its `image`, for a proof about an isomorphic group.
    #[doc(hidden)]
    pub fn rename(&mut self, image: &dyn Fn(&str) -> String) {
        let (elements, inner) = match self {
            Lower::Commuting { subgroup, elements } => {
                subgroup.iter_mut().for_each(|element| *element = image(element));
                (&mut elements[..], None)
            }
            Lower::Nothing
            | Lower::NotProjective
            | Lower::Acyclic { .. }
            | Lower::Chain { .. }
            | Lower::ExactPairs { .. } => {
                return;
            }
            Lower::NotSpheres { subgroup, .. }
            | Lower::Quotient { subgroup, .. }
            | Lower::Central(subgroup) => (&mut subgroup[..], None),
            Lower::Block(element) => (std::slice::from_mut(element), None),
            Lower::Summand { proof, .. } | Lower::Shift { proof, .. } => (&mut [][..], Some(proof)),
            Lower::Restriction { subgroup, proof } => (&mut subgroup[..], Some(proof)),
        };
        elements.iter_mut().for_each(|element| *element = image(element));
        inner.into_iter().for_each(|proof| proof.rename(image));
    }
}

impl Certificate {
    /// The certificate with these proofs, in the least version that has them. It claims nothing
    /// until its bounds are set.
    pub fn new(module: &Module, lower_proof: Lower, upper_proof: Option<Upper>) -> Certificate {
        let mut certificate = Certificate {
            format: FORMAT.into(),
            version: VERSION,
            lower: 0,
            upper: None,
            in_thick: None,
            module: module.into(),
            lower_proof,
            upper_proof,
        };
        certificate.version = certificate.least_version();
        certificate
    }

    /// The certificate as one line of JSON.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a certificate is plain data") + "\n"
    }

    /// [`Self::from_json`], unless the result might not fit in the memory of `budget`.
    pub fn from_json_within(text: &str, budget: &Budget) -> Result<Certificate, VerifyError> {
        check_size(text, budget).and_then(|()| Certificate::from_json(text))
    }

    /// Reads a certificate, without checking its proofs.
    pub fn from_json(text: &str) -> Result<Certificate, VerifyError> {
        header(text).and_then(|(format, version)| check_header(&format, version))?;
        serde_json::from_str(text.trim_start_matches('\u{feff}'))
            .map_err(|error| VerifyError::Unreadable(error.to_string()))
    }
}

/// Refuses a text whose value might not fit in the memory of `budget`.
pub(crate) fn check_size(text: &str, budget: &Budget) -> Result<(), VerifyError> {
    // Vectors double as they grow, and each list, object and string has a header.
    let headers = text.bytes().filter(|byte| b"[{\"".contains(byte)).count();
    Ok(budget.check(Limit::Memory, 5 * text.len() as u64 + 128 * headers as u64)?)
}

/// The format and the version that a text states.
pub(crate) fn header(text: &str) -> Result<(String, u64), VerifyError> {
    #[derive(Deserialize)]
    struct Header {
        format: String,
        version: u64,
    }
    let Header { format, version } = serde_json::from_str(text.trim_start_matches('\u{feff}'))
        .map_err(|error| VerifyError::Unreadable(error.to_string()))?;
    Ok((format, version))
}

pub(crate) fn check_header(format: &str, version: u64) -> Result<(), VerifyError> {
    if format != FORMAT {
        return Err(VerifyError::Unreadable(format!("its format is {format:?}, not {FORMAT:?}")));
    }
    if !(1..=VERSION).contains(&version) {
        return Err(VerifyError::Unreadable(format!(
            "it has version {version}, and this release reads versions 1 to {VERSION}"
        )));
    }
    Ok(())
}

impl From<&Module> for Representation {
    fn from(module: &Module) -> Representation {
        Representation {
            dimension: module.dimension(),
            generators: module.generators().iter().map(Entries::from).collect(),
        }
    }
}
