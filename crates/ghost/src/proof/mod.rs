//! Bounds, each stored only together with its proof.

mod tree;

pub(crate) use tree::{Node, Reduction, Source};

use crate::ceiling::Ceiling;
use crate::context::{Context, Loss, Subgroup};
use std::ops::RangeInclusive;
use std::sync::Arc;
use stmod_linalg::Subspace;
use stmod_stable::Condensed;
use stmod_stable::basic::{Morphism, Rep};

/// How a bound was proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The module is projective, or is not.
    Projectivity,
    /// Universal ghosts in one period of degrees.
    Periodicity,
    /// The module is not a sum of spheres.
    Spheres,
    /// A product of central elements.
    Centre,
    /// A block of the group or of a subgroup.
    Block,
    /// A stably non-zero map to a module with no Tate cohomology.
    Acyclic,
    /// A bound for the restriction to a subgroup.
    Restriction,
    /// A chain of ghosts through test modules.
    Chain,
    /// A tower of universal ghosts in a range.
    Tower,
    /// The radical series of a module for a p-group.
    RadicalSeries,
    /// The module is a quotient of the group algebra whose length is its radical length.
    Quotient,
    /// A product of elements that centralise a subgroup.
    Centraliser,
    /// Short towers along a series of submodules.
    Filtration,
    /// The p-rank times a bound for a Sylow subgroup, by an unrefereed theorem.
    Sylow,
    /// A bound for the generating number of the group, by an unrefereed theorem.
    GeneratingNumber,
}

impl Method {
    /// A short lower-case name.
    pub fn name(self) -> &'static str {
        match self {
            Method::Projectivity => "projectivity",
            Method::Periodicity => "periodicity",
            Method::Spheres => "spheres",
            Method::Centre => "centre",
            Method::Quotient => "quotient",
            Method::Centraliser => "centraliser",
            Method::Filtration => "filtration",
            Method::Sylow => "sylow",
            Method::GeneratingNumber => "generating-number",
            Method::Block => "block",
            Method::Acyclic => "acyclic",
            Method::Restriction => "restriction",
            Method::Chain => "chain",
            Method::Tower => "tower",
            Method::RadicalSeries => "radical-series",
        }
    }
}

/// Composable ghosts out of a module with a stably non-zero composite, each with its target.
pub(crate) type Chain = Vec<(Morphism, Rep)>;

/// The proof that a non-zero projective-free module is not a sum of spheres.
///
/// Restricted to an elementary abelian subgroup, a sum of spheres would be too large unless one of
/// them had a degree smaller in size than `radius`, and no such sphere is a summand.
#[derive(Clone, Debug)]
pub(crate) struct NoSpheres {
    /// Independent generators of the subgroup. The first one counts the spheres.
    pub(crate) subgroup: Vec<usize>,
    pub(crate) radius: usize,
}

/// The proof that a module is not in Thick⟨k⟩: its restriction to a subgroup, or the module
/// itself, has a non-projective summand outside the principal block.
#[derive(Clone, Debug)]
pub(crate) struct Obstruction {
    pub(crate) subgroup: Option<Arc<Subgroup>>,
    /// A simple module in the block of that summand.
    pub(crate) vertex: usize,
}

impl Obstruction {
    pub(crate) fn describe(&self) -> String {
        let subject = (self.subgroup.as_ref()).map_or("the module".into(), |subgroup| {
            format!("the restriction to {}", subgroup.name)
        });
        format!("{subject} has a non-projective summand outside the principal block")
    }
}

/// Why the module at a node has at least some length.
#[derive(Clone, Debug)]
pub(crate) enum LowerProof {
    /// Length 0 needs no proof, and length 1 only that the module is not projective.
    Projectivity,
    /// The tower in one period survives one step fewer than the bound.
    Periodic,
    NoSpheres(NoSpheres),
    Central(Vec<usize>),
    /// The module is free over the quotient of kG by the ideal of a central subgroup with these
    /// generators; or by this power of the ideal of a normal cyclic subgroup.
    Quotient(Vec<usize>, usize),
    /// Generators of a subgroup, and elements h of its centraliser whose h − 1 have a product that is
    /// not stably zero on it.
    Commuting(Vec<usize>, Vec<usize>),
    Block(Obstruction),
    /// A stably non-zero map, and its target, which has no cohomology.
    Acyclic(Arc<(Morphism, Rep)>),
    Restriction(Arc<Subgroup>, Arc<Bounds>),
    Chain(Arc<Chain>),
}

/// Why the module at a node has at most some length.
#[derive(Clone, Debug)]
pub(crate) enum UpperProof {
    Projective,
    /// The tower in these degrees dies.
    Tower(RangeInclusive<i64>),
    RadicalSeries,
    Filtration(Arc<[Stage]>),
    /// The bounds for the restriction to a Sylow subgroup.
    Sylow(Arc<Subgroup>, Arc<Bounds>, Loss),
    /// The bound for the generating number.
    Number(Arc<Ceiling>),
}

/// On the quotient by the submodule of the stage before, a tower of so many steps kills this one.
#[derive(Debug)]
pub(crate) struct Stage {
    pub(crate) killed: Vec<Subspace>,
    pub(crate) window: RangeInclusive<i64>,
    pub(crate) steps: usize,
}

/// A new fact about the module at a node.
#[derive(Clone, Debug)]
pub(crate) enum Finding {
    AtLeast(usize, LowerProof),
    Infinite(LowerProof),
    AtMost(usize, UpperProof),
    /// Its summands, each with the projection onto it.
    Summands(Vec<(Rep, Morphism)>),
}

/// What is proved about the generating length of a module.
#[derive(Clone, Debug)]
pub(crate) struct Bounds {
    pub(crate) context: Context,
    /// The module as it was given, if that was over kG.
    pub(crate) given: Option<Arc<Condensed>>,
    /// The module, at node 0, and the smaller ones that it was reduced to.
    pub(crate) nodes: Vec<Node>,
    pub(crate) lower: usize,
    /// The node whose module proves the lower bound, and how.
    pub(crate) lower_proof: (usize, LowerProof),
    /// Whether Benson's theorem puts the module in Thick⟨k⟩.
    pub(crate) is_in_block: bool,
}

impl Bounds {
    /// That the length of `rep` is not negative.
    pub(crate) fn new(context: &Context, rep: &Rep, given: Option<Arc<Condensed>>) -> Bounds {
        let (nodes, lower_proof) =
            (vec![Node::new(rep.clone(), None)], (0, LowerProof::Projectivity));
        Bounds { context: context.clone(), given, nodes, lower: 0, lower_proof, is_in_block: false }
    }

    pub(crate) fn upper(&self) -> Option<usize> {
        self.upper_at(0)
    }

    pub(crate) fn in_thick(&self) -> Option<bool> {
        match &self.lower_proof.1 {
            LowerProof::Block(_) | LowerProof::Acyclic(_) => Some(false),
            LowerProof::Restriction(_, bounds) if bounds.in_thick() == Some(false) => Some(false),
            _ => (self.is_in_block || self.upper().is_some()).then_some(true),
        }
    }

    /// Takes in a bound for `node`, and says whether it is better than what was known.
    ///
    /// # Panics
    /// If it contradicts that.
    pub(crate) fn record(&mut self, node: usize, finding: &Finding) -> bool {
        match finding {
            _ if self.in_thick() == Some(false) => return false,
            Finding::AtLeast(lower, proof) if *lower > self.lower => {
                (self.lower, self.lower_proof) = (*lower, (node, proof.clone()));
            }
            Finding::Infinite(proof) => {
                let is_finite = self.is_in_block || self.least_upper(node).is_some();
                assert!(!is_finite, "a module of finite length is in Thick⟨k⟩");
                (self.lower, self.lower_proof) = (1, (node, proof.clone()));
            }
            Finding::AtMost(upper, proof)
                if self.nodes[node].upper.as_ref().is_none_or(|old| *upper < old.0) =>
            {
                self.nodes[node].upper = Some((*upper, proof.clone()));
            }
            _ => return false,
        }
        let (lower, upper) = (self.lower, self.least_upper(self.lower_proof.0));
        assert!(
            upper.is_none_or(|upper| lower <= upper),
            "proved bounds cross: {lower} > {upper:?}"
        );
        true
    }
}
