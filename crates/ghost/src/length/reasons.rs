//! The proofs of the bounds, in words.

use crate::proof::{Bounds, LowerProof, UpperProof};

impl Bounds {
    /// One line on why the lower bound holds, or why the length is infinite.
    pub(super) fn lower_reason(&self) -> String {
        let (node, proof) = &self.lower_proof;
        let subject = self.describe(*node);
        let ghosts = |kind: &str| match self.lower - 1 {
            1 => format!("a {kind} out of {subject} is stably non-zero"),
            count => format!("a composite of {count} {kind}s out of {subject} is stably non-zero"),
        };
        match proof {
            LowerProof::Projectivity if self.lower == 0 => "no length is negative".into(),
            LowerProof::Projectivity => "the module is not projective".into(),
            LowerProof::Periodic => {
                format!(
                    "{}, and k has period {}",
                    ghosts("universal ghost"),
                    self.context.cohomology.period().unwrap_or(0)
                )
            }
            LowerProof::NoSpheres(_) => format!("{subject} is not a sum of spheres"),
            LowerProof::Central(_) => ghosts("central ghost"),
            LowerProof::Quotient(..) => format!(
                "{subject} is free over a quotient of the group algebra whose radical consists of ghosts"
            ),
            LowerProof::Commuting(..) => {
                format!("{}; each is induced from h − 1, for an element h", ghosts("ghost"))
            }
            LowerProof::Block(obstruction) => obstruction.describe(),
            LowerProof::Acyclic(_) => {
                format!("{subject} has a stably non-zero map to a module with no Tate cohomology")
            }
            LowerProof::Restriction(subgroup, length) => {
                format!("restrict {subject} to {}: then {}", subgroup.name, length.lower_reason())
            }
            LowerProof::Chain(_) => {
                format!("{}; a system of parameters bounds the degrees to check", ghosts("ghost"))
            }
        }
    }

    /// One line on why the upper bound holds, or on why there is none.
    pub(super) fn upper_reason(&self) -> String {
        let Some((node, proof)) = self.deciding_upper(0) else {
            return match self.in_thick() {
                Some(false) => "the module is not in Thick⟨k⟩, so its length is infinite".into(),
                Some(true) => "the centralisers of the elements of order p are p-nilpotent, so the principal block is in Thick⟨k⟩ by Benson's theorem; but more work is needed for a number".into(),
                None => "no tower of universal ghosts that was tried became stably zero".into(),
            };
        };
        let (subject, length) = (self.describe(node), self.upper_at(node).unwrap_or(0));
        let layers = if length == 1 { "1 layer".into() } else { format!("{length} layers") };
        let others = match (self.is_summand(node), self.is_unrefereed(0)) {
            (true, true) => ", and no other summand needs more (by an unrefereed theorem)",
            (true, false) => ", and no other summand needs more",
            (false, _) => "",
        };
        match proof {
            UpperProof::Projective => "the module is projective".into(),
            UpperProof::Tower(window) => format!(
                "{subject} is a retract of {layers} of spheres, from universal ghosts in degrees {} to {}{others}",
                window.start(),
                window.end()
            ),
            UpperProof::Filtration(stages) => format!(
                "{subject} is a retract of {layers} of spheres, from {} towers along a series of submodules{others}",
                stages.len()
            ),
            UpperProof::Sylow(_, own, loss) => format!(
                "the length of {subject} is {loss} that for a Sylow subgroup (an unrefereed theorem), which is at most {}{others}",
                own.upper().unwrap_or(0)
            ),
            UpperProof::Number(ceiling) => {
                format!("no module in Thick⟨k⟩ is longer: {}", ceiling.reason)
            }
            UpperProof::RadicalSeries => {
                format!("the radical series of {subject} has {layers}{others}")
            }
        }
    }
}
