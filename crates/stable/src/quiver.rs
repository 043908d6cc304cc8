//! The basic algebra by its Ext quiver and minimal relations.

use crate::basic::{Free, Morphism};
use crate::{Error, Result, StableCategory};
use stmod_linalg::{Elem, Field, Matrix};

/// A sum of paths with the same ends. A path lists its arrows from the first to the last.
pub type Relation = Vec<(Elem, Vec<usize>)>;

/// A presentation of the basic algebra of kG. Its vertices are the simple modules, in their order.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Quiver {
    /// The field of the coefficients.
    pub field: Field,
    /// The source and the target of each arrow. From i to j there are dim Ext¹(Sᵢ, Sⱼ).
    pub arrows: Vec<[usize; 2]>,
    /// Minimal relations. From i to j there are dim Ext²(Sᵢ, Sⱼ).
    pub relations: Vec<Relation>,
}

impl Quiver {
    /// The name of an arrow: a, b, …, or a1, a2, … if there are too many.
    pub fn arrow_name(&self, arrow: usize) -> String {
        match self.arrows.len() {
            ..=25 => char::from(b'a' + arrow as u8).into(),
            _ => format!("a{}", arrow + 1),
        }
    }

    /// A relation as text, such as `a*b + z^2*c^2`, where z is the primitive element of the field.
    pub fn write(&self, relation: &Relation) -> String {
        let (field, mut text) = (self.field, String::new());
        let power = |base: String, n: usize| if n == 1 { base } else { format!("{base}^{n}") };
        for (c, path) in relation {
            let is_integer = u32::from(*c) < field.characteristic();
            let is_negative = is_integer && field.neg(*c) < *c;
            let scalar = match (is_integer, if is_negative { field.neg(*c) } else { *c }) {
                (true, c) => (c > 1).then(|| c.to_string()),
                (false, c) => field.log(c).map(|log| power("z".into(), log as usize)),
            };
            let runs =
                path.chunk_by(|a, b| a == b).map(|run| power(self.arrow_name(run[0]), run.len()));
            text += [["", "-"], [" + ", " - "]][usize::from(!text.is_empty())]
                [usize::from(is_negative)];
            text += &Vec::from_iter(scalar.into_iter().chain(runs)).join("*");
        }
        text
    }
}

impl StableCategory {
    /// The quiver with relations. The field must split the simple modules.
    pub fn quiver(&self) -> Result<Quiver> {
        let (algebra, field) = (self.algebra(), self.field());
        let degrees = || (0..algebra.vertices()).map(|j| algebra.residue_degree(j));
        let degree = (1..).find(|n| degrees().all(|d| n % d == 0)).unwrap_or(1);
        if degree > 1 {
            let splitting =
                format!("GF({}^{})", field.characteristic(), field.degree() as usize * degree);
            return Err(Error::Invalid(format!(
                "a quiver needs a splitting field; the least above {field} is {splitting}"
            )));
        }
        let arrows = Vec::from_iter(algebra.arrows().iter().map(|a| [a.source, a.target]));
        let mut relations = Vec::new();
        for i in 0..algebra.vertices() {
            // The arrows out of i generate the radical of its projective.
            let out = |j| Vec::from_iter((0..arrows.len()).filter(|&a| arrows[a] == [i, j]));
            let projective =
                Free::new(algebra, (0..algebra.vertices()).map(|j| usize::from(j == i))).rep();
            let images: Morphism = (projective.dimensions().iter().enumerate())
                .map(|(j, &d)| {
                    let rows =
                        Vec::from_iter(out(j).iter().map(|&a| projective.arrows()[a].row(0)));
                    Matrix::vstack(field, d, &rows)
                })
                .collect();
            let free = Free::on(algebra, &images);
            free.check()?;
            let kernel = projective.extend(&images).kernel();
            let generators = free.submodule(&kernel).generators();
            for (end, (rows, space)) in generators.blocks().iter().zip(&kernel).enumerate() {
                let mut basis = Vec::new();
                for (j, _) in free.kinds() {
                    let paths = &algebra.projective(j).paths;
                    for n in (0..paths.len()).filter(|&n| paths[n].end == end) {
                        let steps = std::iter::successors(Some(n), |&n| Some(paths[n].parent));
                        let back =
                            Vec::from_iter(steps.take_while(|&n| n > 0).map(|n| paths[n].arrow));
                        let path = |first| {
                            Vec::from_iter([first].into_iter().chain(back.iter().rev().copied()))
                        };
                        basis.extend(out(j).into_iter().map(path));
                    }
                }
                let vectors = rows * space.basis();
                let relation =
                    |row| vectors.nonzero_in_row(row).map(|(k, c)| (c, basis[k].clone())).collect();
                relations.extend((0..vectors.rows()).map(relation));
            }
        }
        Ok(Quiver { field, arrows, relations })
    }
}
