//! A tower whose modules are written down, without their projective summands.

use crate::context::Context;
use hashbrown::HashMap;
use std::ops::RangeInclusive;
use std::sync::Arc;
use stmod_cohomology::internal::{Class, Spheres, generating_classes};
use stmod_linalg::{Matrix, Subspace};
use stmod_stable::Result;
use stmod_stable::basic::{Morphism, PathTable, Rep, Resolution};

/// What the next universal ghost does to the composite, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fate {
    /// The composite becomes stably zero.
    Dies,
    /// It stays non-zero.
    Survives,
    /// It stays non-zero for ever, since the top module has no cohomology in the window.
    Stalls,
}

/// The universal ghost out of `rep` in `window`, with its projective-free target.
pub(crate) fn universal_ghost(
    context: &Context,
    rep: &Rep,
    window: RangeInclusive<i64>,
) -> Result<(Rep, Morphism)> {
    let spheres = context.spheres(rep);
    let classes = generating_classes(spheres, &PathTable::new(rep)?, window)?;
    spheres.cofibre(rep, &classes)
}

/// A tower over a non-zero projective-free module M whose composite is stably non-zero so far.
pub(crate) struct PlainTower {
    spheres: Arc<Spheres>,
    window: RangeInclusive<i64>,
    source: Resolution,
    /// Cocycles for the stable maps from M to each sphere that has been used.
    to_spheres: HashMap<i64, Matrix>,
    top: Rep,
    /// The cochain of M → `top`.
    composite: Matrix,
    /// The classes that the next ghost cones off, once [`Self::look_ahead`] has found them.
    classes: Vec<Class>,
}

impl PlainTower {
    pub(crate) fn new(context: &Context, rep: &Rep, window: RangeInclusive<i64>) -> Result<Self> {
        let source = Resolution::new(rep);
        let composite = source.generators(0)?.flatten();
        let (to_spheres, classes) = (HashMap::new(), Vec::new());
        Ok(PlainTower {
            spheres: context.spheres(rep).clone(),
            window,
            source,
            to_spheres,
            top: rep.clone(),
            composite,
            classes,
        })
    }

    /// The resolution of M.
    pub(crate) fn source(&self) -> &Resolution {
        &self.source
    }

    pub(crate) fn top(&self) -> &Rep {
        &self.top
    }

    /// Decides the next step without building its module: the composite dies exactly when it
    /// factors through the spheres that are coned off and a projective.
    pub(crate) fn look_ahead(&mut self) -> Result<Fate> {
        let table = PathTable::new(&self.top)?;
        self.classes = generating_classes(&self.spheres, &table, self.window.clone())?;
        if self.classes.is_empty() {
            return Ok(Fate::Stalls);
        }
        let factoring = self.factoring(&table)?;
        Ok(if Subspace::span(&factoring).contains(&self.composite) {
            Fate::Dies
        } else {
            Fate::Survives
        })
    }

    /// Cochains that span the maps from M through a projective, then those through each class.
    fn factoring(&mut self, table: &PathTable) -> Result<Matrix> {
        let term = self.source.term(0)?;
        let mut factoring = table.pullback(&*self.source.differential(-1)?)?;
        for class in &self.classes {
            if !self.to_spheres.contains_key(&class.degree) {
                let sphere = self.spheres.table(class.degree)?;
                self.to_spheres
                    .insert(class.degree, self.source.classes(0, &sphere)?.cocycles().clone());
            }
            factoring.append_rows(
                &class.map.push_forward(term.multiplicities(), &self.to_spheres[&class.degree]),
            );
        }
        Ok(factoring)
    }

    /// Few classes of `top` whose cone kills `composite`, a map from M that the universal ghost of
    /// `top` kills.
    pub(crate) fn killing_classes(mut self, composite: &Morphism, top: &Rep) -> Result<Vec<Class>> {
        let table = PathTable::new(top)?;
        self.classes = generating_classes(&self.spheres, &table, self.window.clone())?;
        let solution = (self.factoring(&table)?.solve_left(&self.source.cochain(0, composite)?))
            .expect("the universal ghost kills the map");
        let (mut end, mut needed) = (solution.cols(), Vec::new());
        for equal in self.classes.chunk_by(|a, b| a.degree == b.degree).rev() {
            // The map factors as Σ cᵢⱼ φⱼ xᵢ, so a basis of the combinations Σ cᵢⱼ xᵢ will do.
            let (degree, count) = (equal[0].degree, self.to_spheres[&equal[0].degree].rows());
            let coefficients =
                solution.col_range(end - equal.len() * count..end).reshape(equal.len(), count);
            end -= equal.len() * count;
            let combinations = coefficients.transpose().echelon().matrix;
            for row in 0..combinations.rows() {
                let mut map = equal[0].map.map(|block| block.scaled(0));
                combinations
                    .nonzero_in_row(row)
                    .for_each(|(i, c)| map.add_scaled(c, &equal[i].map));
                needed.push(Class { degree, map });
            }
        }
        Ok(needed)
    }

    /// The dimension of the next module before its projective summands are removed.
    pub(crate) fn next_dimension(&self) -> Result<usize> {
        self.classes.iter().try_fold(self.top.dimension(), |sum, class| {
            Ok(sum + self.spheres.sphere(class.degree - 1)?.dimension())
        })
    }

    /// Takes the step that [`Self::look_ahead`] prepared, and returns its ghost.
    pub(crate) fn climb(&mut self) -> Result<Morphism> {
        let (next, ghost) = self.spheres.cofibre(&self.top, &self.classes)?;
        self.composite = ghost.push_forward(self.source.term(0)?.multiplicities(), &self.composite);
        self.top = next;
        Ok(ghost)
    }
}
