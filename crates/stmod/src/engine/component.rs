//! A picture of a piece of an Auslander–Reiten component.

use super::Engine;
use crate::modules::diagram::Picture;
use crate::{Effort, Module, Result};

/// The columns on each side of the given module. The translate τ = Ω² moves two to the left.
const WIDTH: i64 = 3;
/// The effort for each length.
const ROUNDS: usize = 3;

/// An orbit of τ.
struct Orbit {
    /// Its module in column 0 or −1, as its distance from the given one is even or odd.
    module: Module,
    distance: usize,
    /// The orbit that led here, and how many arrows go from there to here and back.
    parent: Option<(usize, [usize; 2])>,
    children: Vec<usize>,
}

impl Engine {
    /// The orbits up to some `steps` from that of `module`. They are unfolded to a tree.
    fn orbits(&self, module: &Module, steps: usize) -> Result<Vec<Orbit>> {
        let mut orbits =
            vec![Orbit { module: module.clone(), distance: 0, parent: None, children: Vec::new() }];
        let mut next = 0;
        while let Some(&Orbit { ref module, distance, parent, .. }) = orbits.get(next) {
            // The middle term lies one column to the left.
            let is_odd = distance % 2 == 1;
            let mut kinds = Vec::<(Module, usize)>::new();
            if let Some((parent, _)) = parent {
                kinds.push((self.shift(&orbits[parent].module, if is_odd { -2 } else { 0 })?, 0));
            }
            'summands: for part in self.summands(self.almost_split_sequence(module)?.middle())? {
                for (known, count) in &mut kinds {
                    if self.isomorphism(known, &part)?.is_some() {
                        *count += 1;
                        continue 'summands;
                    }
                }
                kinds.extend(
                    (self.projective_free_summand(&part)?.dimension() > 0).then_some((part, 1)),
                );
            }
            if let Some((_, counts)) = &mut orbits[next].parent {
                counts[0] = kinds.remove(0).1;
            }
            for (part, count) in kinds.into_iter().filter(|_| distance < steps) {
                let (module, place) =
                    (self.shift(&part, if is_odd { 2 } else { 0 })?, orbits.len());
                let parent = Some((next, [0, count]));
                orbits.push(Orbit { module, distance: distance + 1, parent, children: Vec::new() });
                orbits[next].children.push(place);
            }
            next += 1;
        }
        Ok(orbits)
    }

    /// A picture of the stable Auslander–Reiten component around an indecomposable module, as far as
    /// `steps` arrows away from its orbit. Each node has its dimension, and its generating length or
    /// bounds on that. The component is unfolded, so a module may occur more than once.
    pub fn component_picture(&self, module: &Module, steps: usize) -> Result<Picture> {
        let orbits = self.orbits(module, steps)?;
        // The first branch goes up, and the others down.
        let (mut rows, mut stack) = (Vec::new(), vec![0]);
        while let Some(o) = stack.pop() {
            if orbits[0].children.get(1) == Some(&o) {
                rows.reverse();
            }
            rows.push(o);
            stack.extend(orbits[o].children.iter().rev());
        }
        let (mut texts, mut places, mut arrows) = (Vec::new(), Vec::new(), Vec::new());
        for (row, &o) in rows.iter().enumerate() {
            let length = self.length(&orbits[o].module, &Effort::rounds(ROUNDS))?;
            let length = match (length.in_thick(), length.lower(), length.upper()) {
                (Some(false), ..) => "∞".into(),
                (_, lower, None) => format!("≥{lower}"),
                (_, lower, Some(upper)) if lower < upper => format!("{lower}–{upper}"),
                (_, lower, _) => lower.to_string(),
            };
            let own = -((orbits[o].distance % 2) as i64);
            for x in (-WIDTH..=WIDTH).filter(|x| (x - own) % 2 == 0) {
                let dimension = self.shift(&orbits[o].module, x - own)?.dimension();
                let name = if (o, x) == (0, 0) { "M " } else { "" };
                texts.push((
                    [1.5 * x as f64, 1.3 * row as f64],
                    format!("{name}{dimension} ({length})"),
                ));
                places.push((o, x));
            }
        }
        for (u, &(o, x)) in places.iter().enumerate() {
            let Some((parent, [inward, outward])) = orbits[o].parent else { continue };
            let at = |x| places.iter().position(|&place| place == (parent, x));
            arrows.extend(at(x - 1).into_iter().flat_map(|v| vec![[v, u]; inward]));
            arrows.extend(at(x + 1).into_iter().flat_map(|v| vec![[u, v]; outward]));
        }
        Ok(Picture::of_mesh(texts, &arrows, Some("dimension (generating length)".into()))?)
    }
}
