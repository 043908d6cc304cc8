//! The parts that all proofs are made of.

use crate::context::Context;
use std::sync::Arc;
use stmod_certificate::{Direction, Entries, Outgoing, Sequence, Sphere};
use stmod_cohomology::internal::Spheres;
use stmod_stable::basic::{Morphism, Step};
use stmod_stable::{Condensed, Result, StableCategory};

/// Turns objects over the basic algebra into those of a certificate.
pub(super) struct Writer<'a>(pub(super) &'a Context);

impl Writer<'_> {
    pub(super) fn category(&self) -> &StableCategory {
        self.0.category()
    }

    pub(super) fn spheres(&self) -> &Arc<Spheres> {
        self.0.cohomology.spheres(self.category().algebra())
    }

    /// The sphere of this `degree`, as it is written and as a module.
    pub(super) fn sphere(&self, degree: i64) -> Result<(Sphere, Condensed)> {
        let sphere = self.category().expand(&self.spheres().sphere(degree)?)?;
        Ok((Sphere { degree, module: sphere.module().into() }, sphere))
    }

    pub(super) fn cycles(&self, indices: &[usize]) -> Result<Vec<String>> {
        let elements = self.category().group().elements()?;
        Ok(indices.iter().map(|&x| elements.permutation(x).to_string()).collect())
    }

    pub(super) fn entries(&self, source: &Condensed, f: &Morphism, target: &Condensed) -> Entries {
        self.category().expand_map(source, f, target).matrix().into()
    }

    pub(super) fn outgoing(
        &self,
        source: &Condensed,
        f: &Morphism,
        target: &Condensed,
    ) -> Outgoing {
        Outgoing { target: target.module().into(), matrix: self.entries(source, f, target) }
    }

    /// `step` as a sequence from `current` in `direction`, and its other end.
    pub(super) fn sequence(
        &self,
        current: &Condensed,
        step: &Step,
        direction: Direction,
    ) -> Result<(Sequence, Condensed)> {
        let is_omega = direction == Direction::Omega;
        let next = self.category().expand(if is_omega { &step.kernel } else { &step.cokernel })?;
        let middle = self.category().expand(&step.free.rep())?;
        let (kernel, cokernel) = if is_omega { (&next, current) } else { (current, &next) };
        let sequence = Sequence {
            direction,
            next: next.module().into(),
            projective: middle.module().into(),
            inclusion: self.entries(kernel, &step.inclusion, &middle),
            projection: self.entries(&middle, &step.projection, cokernel),
        };
        Ok((sequence, next))
    }

    /// The way from `start` to its shift by Ωⁿ, and that shift.
    pub(super) fn sequences(
        &self,
        start: &Condensed,
        n: i64,
    ) -> Result<(Vec<Sequence>, Condensed)> {
        let mut current = start.clone();
        let mut sequences = Vec::new();
        for _ in 0..n.unsigned_abs() {
            let (sequence, next) = if n > 0 {
                self.sequence(&current, &Step::cover(current.rep())?, Direction::Omega)?
            } else {
                self.sequence(&current, &Step::hull(current.rep())?, Direction::Sigma)?
            };
            sequences.push(sequence);
            current = next;
        }
        Ok((sequences, current))
    }
}
