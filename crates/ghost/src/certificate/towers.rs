//! The proofs from several short towers.
//!
//! E is an extension of layers of spheres by M, and D the dual of such an extension by M*. If
//! D → M → E factors through a projective, then M is a retract of all those layers together.

use super::layers::{Cell, bottom, indices, needed_cells};
use super::writer::Writer;
use crate::proof::Stage;
use crate::tower::{SMALL_WINDOW, centred};
use std::ops::RangeInclusive;
use stmod_certificate::{Entries, Extension, Representation, Upper};
use stmod_cohomology::internal::{CellTower, Probe};
use stmod_stable::basic::{Morphism, Rep};
use stmod_stable::{Condensed, Result};

/// A tower is written in one piece if the cochains below its top layer are no longer than this.
const SHORT_COCHAINS: usize = 12_000;

/// D is eliminated densely and E is not, so D gets a layer only if E's would be this much larger.
const IMBALANCE: usize = 3;

impl Writer<'_> {
    /// The proof from `steps` universal ghosts in `window`, in the form that suits their size.
    pub(super) fn tower(
        &self,
        module: &Condensed,
        window: &RangeInclusive<i64>,
        steps: usize,
    ) -> Result<Upper> {
        if self.is_small_tower(module.rep(), window, steps)? {
            return self.tower_layers(module, window, steps);
        }
        let (shift, window) = centred(window);
        let (sequences, shifted) = self.sequences(module, shift)?;
        let proof = match window == SMALL_WINDOW {
            true => self.subquotients(&shifted, steps)?,
            false => self.two_towers(&shifted, &window, steps)?,
        };
        Ok(if shift == 0 { proof } else { Upper::Shift { sequences, proof: Box::new(proof) } })
    }

    /// Whether the tower of `steps` universal ghosts is small enough to be written in one piece.
    fn is_small_tower(
        &self,
        rep: &Rep,
        window: &RangeInclusive<i64>,
        steps: usize,
    ) -> Result<bool> {
        if self.0.cohomology.period().is_some() || steps < 3 {
            return Ok(true);
        }
        let ends =
            [*window.start(), *window.end()].map(|degree| self.spheres().resolution().term(degree));
        let ranks = ends.into_iter().map(|term| Ok(term?.multiplicities().iter().sum::<usize>()));
        let rank = ranks.sum::<Result<usize>>()?.div_ceil(2 * rep.dimensions().len());
        let mut tower = CellTower::new(self.spheres(), rep, window.clone())?;
        for layer in 1..steps {
            if rank * (tower.cells().dimension() + tower.look_ahead()?) > SHORT_COCHAINS {
                return Ok(false);
            }
            if layer + 1 < steps {
                tower.climb()?;
            }
        }
        Ok(true)
    }

    /// The module of `tower` with the basis of each cell together, and its cells.
    fn written_out(&self, tower: &CellTower) -> Result<(Rep, Vec<Cell>)> {
        let (mut ends, mut cells) = (tower.cells().base().dimensions().to_vec(), Vec::new());
        for (layer, pieces) in tower.layers().iter().enumerate() {
            for &(degree, copies) in pieces {
                let sphere = self.spheres().sphere(degree - 1)?;
                cells.extend(
                    (0..copies).map(|_| Cell::after(&mut ends, layer, degree - 1, &sphere)),
                );
            }
        }
        Ok((tower.cells().rep()?.subquotient(&tower.cells().by_cell()), cells))
    }

    /// The module of a `tower` that kills the `map` from `source` to its base, the cells that are
    /// needed for that, and the images of the generators of the hull of the source.
    fn killing(
        &self,
        tower: &CellTower,
        source: &Rep,
        map: &Morphism,
    ) -> Result<(Rep, Vec<Cell>, Morphism)> {
        let images = Probe::new(source, tower)?.homotopy(map, tower)?.expect("the tower kills it");
        let (top, cells) = self.written_out(tower)?;
        let order = tower.cells().by_cell();
        let images =
            images.blocks().iter().zip(&order).map(|(m, order)| m.select_cols(order)).collect();
        let cells = needed_cells(cells, &top, &images);
        Ok((top, cells, images))
    }

    /// The proof from towers along a series of submodules.
    pub(super) fn filtration(&self, module: &Condensed, stages: &[Stage]) -> Result<Upper> {
        let (rep, mut written) = (module.rep(), Vec::new());
        let (mut quotient, mut projection) = (rep.clone(), Morphism::identity(rep));
        for Stage { killed, window, steps } in stages {
            let mut tower = CellTower::new(self.spheres(), &quotient, window.clone())?;
            (0..*steps).try_for_each(|_| tower.climb())?;
            let (source, inclusion) = rep.submodule(killed);
            let (top, cells, _) = self.killing(&tower, &source, &inclusion.then(&projection))?;
            let base = self.category().expand(&quotient)?;
            let (tower, ..) = self.extension(&base, &top, &cells)?;
            written.push(stmod_certificate::Stage {
                quotient: self.outgoing(module, &projection, &base),
                tower,
            });
            (quotient, projection) = rep.quotient(killed);
        }
        Ok(Upper::Filtration(written))
    }

    /// The extension of `base` by `cells` of `top`, as it is written and as a module, and the
    /// matrices from the basis of that module to the written one and back.
    fn extension(
        &self,
        base: &Condensed,
        top: &Rep,
        cells: &[Cell],
    ) -> Result<(Extension, Condensed, [stmod_linalg::Matrix; 2])> {
        let category = self.category();
        let (whole, layers) = self.layered(base.rep().dimensions(), top, cells)?;
        let inclusion = category.expand_map(base, &bottom(base.rep(), whole.rep()), &whole);
        let (extension, [basis, inverse]) =
            self.triangular(&whole, inclusion.matrix(), &layers, Entries::compact)?;
        Ok((extension, whole, [inverse, basis]))
    }

    /// The proof from `steps` universal ghosts in `window`, some out of `module` and the others
    /// into it.
    fn two_towers(
        &self,
        module: &Condensed,
        window: &RangeInclusive<i64>,
        steps: usize,
    ) -> Result<Upper> {
        let category = self.category();
        let dual = category.condense(&module.module().dual())?;
        let mut ours = CellTower::new(self.spheres(), module.rep(), window.clone())?;
        let mut theirs =
            CellTower::new(self.spheres(), dual.rep(), -window.end()..=-window.start())?;
        for step in 0..steps {
            let is_theirs = step > 0 && ours.look_ahead()? > IMBALANCE * theirs.look_ahead()?;
            if is_theirs { theirs.climb()? } else { ours.climb()? }
        }

        let (top, cells) = self.written_out(&theirs)?;
        let (dual_extension, whole, [to_written, from_written]) =
            self.extension(&dual, &top, &cells)?;
        let source = category.condense(&whole.module().dual())?;
        let onto = from_written.row_range(0..module.module().dimension()).transpose();
        let (top, cells, images) =
            self.killing(&ours, source.rep(), &source.condense_map(&onto, module))?;
        let kept = indices(module.rep().dimensions(), &cells);
        let images =
            images.blocks().iter().zip(&kept).map(|(m, kept)| m.select_cols(kept)).collect();
        let (extension, target, [to_target, _]) = self.extension(module, &top, &cells)?;
        let (hull, into) = source.rep().coextend(&source.rep().dual().generators());
        let projective = category.expand(&hull.rep())?;
        let into = category.expand_map(&source, &into, &projective);
        let onward = category.expand_map(&projective, &target.rep().extend(&images), &target);
        let generators = projective.module().generators().iter().map(Entries::compact).collect();
        Ok(Upper::Towers {
            module: extension,
            dual: dual_extension,
            projective: Representation { dimension: projective.module().dimension(), generators },
            // The dual of the written basis has the transposed inverse as its matrix.
            into: Entries::compact(&(&to_written.transpose() * into.matrix())),
            onward: Entries::compact(&(onward.matrix() * &to_target)),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Certificate, Field, GhostClass, Group, StableCategory, context::Context, verify};
    use stmod_certificate::Lower;

    #[test]
    fn two_towers_prove_what_one_does_and_no_less() {
        for (group, q) in [("C4xC2", 2), ("C3xC3", 3), ("A4", 4), ("S4", 2)] {
            let (group, field) = (Group::named(group).unwrap(), Field::new(q).unwrap());
            let category = StableCategory::new(&group, field).unwrap();
            let (ghosts, context) =
                (GhostClass::new(&category).unwrap(), Context::new(&category).unwrap());
            let (rng, mut proofs) = (&mut stmod_modules::rng(q), 0);
            for _ in 0..12 {
                let module = category.expand(&ghosts.random_quotient(2, 9, rng).unwrap()).unwrap();
                let gel = ghosts.length_in_range(module.module(), 2, 4).unwrap().gel;
                let Some(steps @ 2..) = gel else { continue };
                let proof = Writer(&context).two_towers(&module, &(-2..=2), steps).unwrap();
                let holds = |proof: &Upper, upper| {
                    let mut all =
                        Certificate::new(module.module(), Lower::Nothing, Some(proof.clone()));
                    (all.upper, all.in_thick) = (Some(upper), Some(true));
                    verify(&all, &Default::default()).is_ok()
                };
                assert!(holds(&proof, steps) && !holds(&proof, 1));
                let mut broken = proof.clone();
                let Upper::Towers { onward, projective, module: ours, .. } = &mut broken else {
                    panic!("it has two towers")
                };
                let layers = ours.layers.iter().flat_map(|layer| &layer.spheres);
                let side: usize = layers.map(|&i| ours.spheres[i].module.dimension).sum();
                let side = side + module.module().dimension();
                *onward =
                    Entries::compact(&crate::Matrix::zeros(field, projective.dimension, side));
                assert!(!holds(&broken, steps));
                proofs += 1;
            }
            assert!(proofs > 0);
        }
    }
}
