//! Writing out, over kG, the proofs that the search found over the basic algebra.

use super::writer::Writer;
use crate::length::Length;
use crate::lower::centre::central_ghosts;
use crate::lower::periodic;
use crate::proof::{Bounds, Chain, LowerProof, Obstruction, Reduction, UpperProof};
use std::sync::Arc;
use stmod_certificate::{
    Certificate, Finiteness, Ghost, Lower, Outgoing, Parameter, System, Upper,
};
use stmod_cohomology::internal::{self, Profile};
use stmod_modules::Module;
use stmod_stable::basic::{Morphism, Rep};
use stmod_stable::{Condensed, Result};

impl Length {
    /// A self-contained proof of both bounds, which [`verify`](crate::verify()) checks.
    pub fn certificate(&self) -> Result<Certificate> {
        let bounds = &self.bounds;
        let upper_proof = match self.upper() {
            Some(_) => Some(bounds.prove_upper(0)?),
            None => bounds.is_in_block.then_some(Upper::PrincipalBlock),
        };
        let mut certificate =
            Certificate::new(bounds.module_at(0)?.module(), bounds.prove_lower()?, upper_proof);
        (certificate.lower, certificate.upper) = (self.lower(), self.upper());
        certificate.in_thick = self.in_thick();
        Ok(certificate)
    }
}

impl Bounds {
    fn writer(&self) -> Writer<'_> {
        Writer(&self.context)
    }

    fn prove_upper(&self, node: usize) -> Result<Upper> {
        let module = self.module_at(node)?;
        Ok(match (self.own_upper(node), &self.nodes[node].reduction) {
            (Some((_, UpperProof::Projective)), _) => Upper::Projective,
            (Some((_, UpperProof::RadicalSeries)), _) => self.writer().radical_layers(&module)?,
            (Some((steps, UpperProof::Tower(window))), _) => {
                self.writer().tower(&module, window, *steps)?
            }
            (Some((_, UpperProof::Filtration(stages))), _) => {
                self.writer().filtration(&module, stages)?
            }
            (Some((_, UpperProof::Sylow(sylow, own, _))), _) => Upper::Sylow {
                subgroup: sylow.group.generators().iter().map(ToString::to_string).collect(),
                proof: Box::new(own.prove_upper(0)?),
            },
            (Some((upper, UpperProof::Number(ceiling))), _) => {
                Upper::GeneratingNumber { upper: *upper, theorem: ceiling.theorem.clone() }
            }
            (None, Some(Reduction::Shift { n, node })) => Upper::Shift {
                sequences: self.writer().sequences(&module, *n)?.0,
                proof: Box::new(self.prove_upper(*node)?),
            },
            (None, Some(Reduction::Sum(summands))) => Upper::Sum {
                summands: self.summands(&module, summands)?,
                proofs: summands
                    .iter()
                    .map(|summand| self.prove_upper(summand.0))
                    .collect::<Result<_>>()?,
            },
            (None, None) => unreachable!("a node with an upper bound has a proof or a reduction"),
        })
    }

    fn summands(
        &self,
        whole: &Condensed,
        summands: &[(usize, Arc<Morphism>)],
    ) -> Result<Vec<Outgoing>> {
        (summands.iter())
            .map(|(node, projection)| {
                Ok(self.writer().outgoing(whole, projection, &*self.module_at(*node)?))
            })
            .collect()
    }

    pub(crate) fn prove_lower(&self) -> Result<Lower> {
        let (node, proof) = &self.lower_proof;
        let (writer, module) = (self.writer(), self.module_at(*node)?);
        let mut lower = match proof {
            LowerProof::Projectivity if self.lower == 0 => Lower::Nothing,
            LowerProof::Projectivity => Lower::NotProjective,
            LowerProof::Periodic => writer
                .chain(&module, &periodic::chain(&self.context, module.rep(), self.lower - 1)?)?,
            LowerProof::NoSpheres(proof) => Lower::NotSpheres {
                subgroup: writer.cycles(&proof.subgroup)?,
                radius: proof.radius,
            },
            LowerProof::Central(classes) => Lower::Central(writer.cycles(classes)?),
            LowerProof::Quotient(generators, power) => {
                Lower::Quotient { subgroup: writer.cycles(generators)?, power: *power }
            }
            LowerProof::Commuting(subgroup, elements) => Lower::Commuting {
                subgroup: writer.cycles(subgroup)?,
                elements: writer.cycles(elements)?,
            },
            LowerProof::Block(obstruction) => writer.block(obstruction)?,
            LowerProof::Restriction(subgroup, length) => {
                restriction(&subgroup.group, length.prove_lower()?)
            }
            LowerProof::Acyclic(found) => writer.acyclic(&module, found)?,
            LowerProof::Chain(chain) => writer.chain(&module, chain)?,
        };
        for (child, parent) in self.ancestry(*node).zip(self.ancestry(*node).skip(1)) {
            let (whole, proof) = (self.module_at(parent)?, Box::new(lower));
            lower = match self.nodes[parent].reduction.as_ref().expect("a parent was reduced") {
                Reduction::Shift { n, .. } => {
                    Lower::Shift { sequences: writer.sequences(&whole, *n)?.0, proof }
                }
                Reduction::Sum(summands) => {
                    let index =
                        summands.iter().position(|s| s.0 == child).expect("a child is a summand");
                    Lower::Summand { summands: self.summands(&whole, summands)?, index, proof }
                }
            };
        }
        Ok(lower)
    }
}

fn restriction(subgroup: &stmod_modules::Group, proof: Lower) -> Lower {
    let subgroup = subgroup.generators().iter().map(ToString::to_string).collect();
    Lower::Restriction { subgroup, proof: Box::new(proof) }
}

/// The systems of parameters that the ranges of a proof have used.
type Systems = Vec<Arc<internal::System>>;

impl Writer<'_> {
    /// The maps to k from the sphere of this `degree`.
    fn parameter<'m>(
        &self,
        degree: usize,
        maps: impl Iterator<Item = &'m Morphism>,
    ) -> Result<Parameter> {
        let ((sphere, source), (_, k)) = (self.sphere(degree as i64)?, self.sphere(0)?);
        Ok(Parameter { sphere, maps: maps.map(|map| self.entries(&source, map, &k)).collect() })
    }

    fn finiteness(&self, systems: &Systems) -> Result<Finiteness> {
        let cohomology = &self.0.cohomology;
        if let Some(period) = cohomology.period() {
            return Ok(Finiteness::Period(period as i64));
        }
        if cohomology.has_low_pair(self.category().algebra())? {
            let pair = cohomology.pair(self.category().algebra())?;
            let Parameter { sphere, maps } =
                self.parameter(pair.degree(), pair.0.iter().map(|class| class.map()))?;
            return Ok(Finiteness::Parameters {
                sphere,
                maps: maps.try_into().expect("a pair has two"),
            });
        }
        let system = |system: &Arc<internal::System>| {
            let parameters = (system.parameters.iter()).map(|class| {
                self.parameter(class.degree(), class.components.iter().map(|c| c.map()))
            });
            Ok(System {
                field: system.field.order().into(),
                parameters: parameters.collect::<Result<_>>()?,
            })
        };
        Ok(Finiteness::Window(systems.iter().map(system).collect::<Result<_>>()?))
    }

    /// The degree above which the cohomology of `module` is proved to have no generator.
    fn degree_bound(&self, module: &Module, systems: &mut Systems) -> Result<i64> {
        let cohomology = &self.0.cohomology;
        if cohomology.has_low_pair(self.category().algebra())? {
            return Ok(cohomology.degree_bound(module)? as i64);
        }
        let window = Profile::new(cohomology, self.category().condense(module)?.rep())?.window()?;
        if !systems.iter().any(|system| Arc::ptr_eq(system, &window.system)) {
            systems.push(window.system.clone());
        }
        Ok(window.bound() as i64)
    }

    /// The degrees in which a map between these modules must vanish to be a ghost.
    fn sufficient_range(
        &self,
        [source, target]: [&Module; 2],
        systems: &mut Systems,
    ) -> Result<[i64; 2]> {
        Ok(match self.0.cohomology.period() {
            Some(period) => [0, period as i64 - 1],
            None => [
                -1 - self.degree_bound(&target.dual(), systems)?,
                self.degree_bound(source, systems)?,
            ],
        })
    }

    fn chain(&self, start: &Condensed, chain: &Chain) -> Result<Lower> {
        let (mut source, mut ghosts, mut systems) = (start.clone(), Vec::new(), Vec::new());
        for (map, target) in chain {
            let target = self.category().expand(target)?;
            let range = self.sufficient_range([source.module(), target.module()], &mut systems)?;
            ghosts.push(Ghost { map: self.outgoing(&source, map, &target), range });
            source = target;
        }
        Ok(Lower::Chain { finiteness: self.finiteness(&systems)?, ghosts })
    }

    fn acyclic(&self, source: &Condensed, (map, target): &(Morphism, Rep)) -> Result<Lower> {
        let (target, mut systems) = (self.category().expand(target)?, Vec::new());
        let range = self.sufficient_range([target.module(); 2], &mut systems)?;
        Ok(Lower::Acyclic {
            finiteness: self.finiteness(&systems)?,
            map: self.outgoing(source, map, &target),
            range,
        })
    }

    /// Names a class sum whose central character on the foreign block is not its augmentation.
    fn block(&self, obstruction: &Obstruction) -> Result<Lower> {
        let context = obstruction
            .subgroup
            .as_ref()
            .map_or(Ok(self.0.clone()), |subgroup| subgroup.context(self.0))?;
        let sums = central_ghosts(&context, &context.category().simples()[obstruction.vertex])?;
        let (class, _) =
            sums.iter().find(|sum| !sum.1.is_zero()).expect("central characters separate blocks");
        let proof = Lower::Block(Writer(&context).cycles(&[*class])?.remove(0));
        Ok(match &obstruction.subgroup {
            Some(subgroup) => restriction(&subgroup.group, proof),
            None => proof,
        })
    }
}
