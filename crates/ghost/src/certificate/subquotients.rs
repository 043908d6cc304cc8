//! The proof from a tower in two adjacent degrees.
//!
//! After a shift those are 0 and 1. Each ghost then puts copies of k on top of a module, and takes
//! others from its socle. Few of them are needed, so the modules are cut down from the last one back.

use super::writer::Writer;
use stmod_certificate::{Subquotient, Upper};
use stmod_cohomology::internal::generating_classes;
use stmod_linalg::Subspace;
use stmod_stable::basic::{Morphism, PathTable, Rep, Resolution};
use stmod_stable::{Condensed, Result};

/// N ⊂ E → E/K.
struct Stage {
    into: Morphism,
    extension: Rep,
    onto: Morphism,
    quotient: Rep,
}

/// The map to the submodule on `spaces` that `f` gives, whose image lies there.
fn corestricted(f: &Morphism, spaces: &[Subspace]) -> Morphism {
    f.blocks().iter().zip(spaces).map(|(block, space)| space.coordinates(block)).collect()
}

impl Writer<'_> {
    /// The proof from `steps` universal ghosts in the degrees 0 and 1.
    pub(super) fn subquotients(&self, module: &Condensed, steps: usize) -> Result<Upper> {
        let (mut top, mut stages) = (module.rep().clone(), Vec::new());
        for _ in 0..steps {
            let classes = generating_classes(self.spheres(), &PathTable::new(&top)?, 0..=1)?;
            let (upper, fixed) = classes.split_at(classes.partition_point(|c| c.degree == 1));
            let cone = self.spheres().cone(&top, upper)?;
            let fixed = Morphism::stack(&top, fixed.iter().map(|class| &class.map));
            let (into, extension) = (cone.inclusion(), cone.rep);
            let (quotient, onto) = extension.quotient(&fixed.then(&into).image());
            top = quotient.clone();
            stages.push(Stage { into, extension, onto, quotient });
        }
        self.cut_down(module.rep(), &mut stages)?;

        let (mut current, mut written) = (module.clone(), Vec::new());
        for Stage { into, extension, onto, quotient } in stages {
            let [middle, next] = [extension, quotient].map(|rep| self.category().expand(&rep));
            let (middle, next) = (middle?, next?);
            written.push(Subquotient {
                into: self.outgoing(&current, &into, &middle),
                onto: self.outgoing(&middle, &onto, &next),
            });
            current = next;
        }
        Ok(Upper::Subquotients(written))
    }

    /// Keeps only the submodules that it takes for the composite out of `base` to be stably zero.
    fn cut_down(&self, base: &Rep, stages: &mut [Stage]) -> Result<()> {
        let (source, mut maps) = (Resolution::new(base), vec![Morphism::identity(base)]);
        for Stage { into, onto, .. } in stages.iter() {
            maps.push(maps[maps.len() - 1].then(into).then(onto));
        }
        let top = stages.last().map_or(base, |stage| &stage.quotient);
        let homotopy = (PathTable::new(top)?.pullback(&*source.differential(-1)?)?)
            .solve_left(&source.cochain(0, &maps[stages.len()])?)
            .expect("the tower dies");
        let mut needed = top.extend(&source.term(-1)?.values(top, &homotopy, 0)).image();
        for (stage, from_base) in stages.iter_mut().zip(maps).rev() {
            let (quotient, inclusion) = stage.quotient.submodule(&needed);
            let lifts = stage.onto.solve_left(&quotient.generators().then(&inclusion));
            let seeds =
                [lifts.expect("it is onto"), base.generators().then(&from_base).then(&stage.into)];
            let kept = stage.extension.extend(&Morphism::stack(&stage.extension, &seeds)).image();
            let (extension, inclusion) = stage.extension.submodule(&kept);
            let onto = corestricted(&inclusion.then(&stage.onto), &needed);
            let outside = stage.into.blocks().iter().zip(&kept).map(|(m, kept)| kept.reduce(m));
            needed = outside.collect::<Morphism>().kernel();
            let below: Morphism = needed.iter().map(|space| space.basis().clone()).collect();
            let into = corestricted(&below.then(&stage.into), &kept);
            *stage = Stage { into, extension, onto, quotient };
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Context;
    use crate::random::random_quotient;
    use crate::tower::{Fate, PlainTower, Tower};
    use crate::{Certificate, Field, Group, StableCategory, verify};
    use stmod_certificate::Lower;

    #[test]
    fn two_degrees_prove_what_their_unshifted_tower_does_and_no_less() {
        for (name, q) in [("C4xC2", 4), ("C3xC3", 3), ("Q8", 2), ("C6", 3), ("A4", 2), ("S4", 2)] {
            let (group, field) = (Group::named(name).unwrap(), Field::new(q).unwrap());
            let context = Context::new(&StableCategory::new(&group, field).unwrap()).unwrap();
            let (rng, mut proofs) = (&mut stmod_modules::rng(q), 0);
            for low in (-2..=1).cycle().take(16) {
                let rep = random_quotient(&context, 2, 8, rng).unwrap();
                let mut plain = PlainTower::new(&context, &rep, low..=low + 1).unwrap();
                let mut tower = Tower::new(&context, &rep, low..=low + 1).unwrap();
                let steps = (1..=4).find_map(|step| {
                    let fate = plain.look_ahead().unwrap();
                    assert_eq!(tower.step().unwrap(), fate, "{name}");
                    plain.climb().unwrap();
                    (fate != Fate::Survives).then_some((step, fate))
                });
                let Some((steps, Fate::Dies)) = steps else { continue };
                let shifted = Resolution::new(&rep).syzygy(-low).unwrap();
                let module = context.category().expand(&shifted).unwrap();
                let proof = Writer(&context).subquotients(&module, steps).unwrap();
                let mut all = Certificate::new(module.module(), Lower::Nothing, Some(proof));
                for upper in [steps, steps - 1] {
                    (all.upper, all.in_thick) = (Some(upper), Some(true));
                    assert_eq!(verify(&all, &Default::default()).is_ok(), upper == steps, "{name}");
                }
                proofs += 1;
            }
            assert!(proofs > 0, "{name}");
        }
    }
}
