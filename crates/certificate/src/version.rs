//! The least version that has every kind of proof and of matrix in a certificate.

use crate::entries::Entries;
use crate::format::{
    Certificate, Finiteness, Layer, Lower, Outgoing, Representation, Sequence, Sphere, Upper,
};

impl Certificate {
    /// The least version that has all its kinds of proof and of matrix.
    pub(crate) fn least_version(&self) -> u64 {
        self.lower_proof.version().max(self.upper_proof.as_slice().version())
    }
}

/// A part of a certificate.
trait Part {
    /// The least version that has it.
    fn version(&self) -> u64;
}

impl<T: Part> Part for [T] {
    fn version(&self) -> u64 {
        self.iter().map(T::version).max().unwrap_or(1)
    }
}

impl Part for Entries {
    fn version(&self) -> u64 {
        if matches!(self, Entries::Packed(_)) { 2 } else { 1 }
    }
}

impl Part for Representation {
    fn version(&self) -> u64 {
        self.generators.version()
    }
}

impl Part for Outgoing {
    fn version(&self) -> u64 {
        self.target.version().max(self.matrix.version())
    }
}

impl Part for Sequence {
    fn version(&self) -> u64 {
        let Sequence { next, projective, inclusion, projection, .. } = self;
        next.version().max(projective.version()).max(inclusion.version()).max(projection.version())
    }
}

impl Part for Sphere {
    fn version(&self) -> u64 {
        self.module.version()
    }
}

impl Part for Layer {
    fn version(&self) -> u64 {
        self.gluing.version()
    }
}

impl Part for Finiteness {
    fn version(&self) -> u64 {
        match self {
            Finiteness::Period(_) => 1,
            Finiteness::Parameters { sphere, maps } => sphere.version().max(maps.version()),
            Finiteness::Window(_) => 2,
        }
    }
}

impl Part for Lower {
    fn version(&self) -> u64 {
        match self {
            Lower::Nothing
            | Lower::NotProjective
            | Lower::NotSpheres { .. }
            | Lower::Central(_)
            | Lower::Block(_) => 1,
            Lower::Acyclic { finiteness, map, .. } => finiteness.version().max(map.version()),
            Lower::Chain { finiteness, ghosts } => {
                ghosts.iter().map(|ghost| ghost.map.version()).fold(finiteness.version(), u64::max)
            }
            Lower::Summand { summands, proof, .. } => summands.version().max(proof.version()),
            Lower::Shift { sequences, proof } => sequences.version().max(proof.version()),
            Lower::Restriction { proof, .. } => proof.version(),
            Lower::Quotient { .. } => 2,
            Lower::ExactPairs { .. } | Lower::Commuting { .. } => 3,
        }
    }
}

impl Part for Upper {
    fn version(&self) -> u64 {
        match self {
            Upper::Projective => 1,
            Upper::Layers { spheres, layers, section, retraction } => spheres
                .version()
                .max(layers.version())
                .max(section.version())
                .max(retraction.version()),
            Upper::Sum { summands, proofs } => summands.version().max(proofs.version()),
            Upper::Shift { sequences, proof } => sequences.version().max(proof.version()),
            Upper::Towers { .. } | Upper::PrincipalBlock => 2,
            Upper::Filtration(_)
            | Upper::Subquotients(_)
            | Upper::Sylow { .. }
            | Upper::GeneratingNumber { .. } => 3,
        }
    }
}
