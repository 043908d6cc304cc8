//! The premises that concern the whole group.

use super::listed::Listed;
use super::{LocalTheorem, NumberCertificate, NumberClaim, Theorem, local};
use crate::error::{Checked, at, ensure, invalid};
use crate::fusion::{descent, has_complement};
use crate::group::read_group;
use stmod_modules::Permutation;
use stmod_modules::budget::Budget;
use stmod_modules::linalg::Field;

pub(super) fn verify(certificate: &NumberCertificate, budget: &Budget) -> Checked<NumberClaim> {
    let field = Field::new(certificate.field).map_err(stmod_modules::Error::from)?;
    let group = at("group", || read_group(&certificate.group, field, budget))?;
    let (elements, characteristic) = (group.elements()?, field.characteristic());
    let (prime, sylow) = (characteristic as usize, elements.sylow(characteristic));
    let element = |cycles: &String| {
        let permutation: Permutation = cycles.parse()?;
        elements
            .index_of(&permutation)
            .ok_or_else(|| invalid(format!("{cycles} is not in the group")))
    };
    let count = |order| sylow.iter().filter(|&&x| elements.order(x) == order).count();
    let mut has_loss = false;
    let proved = match &certificate.theorem {
        Theorem::Infinite(cycles) => {
            let x = element(cycles)?;
            ensure(elements.order(x) == prime, "the element does not have order p")?;
            let is_nilpotent = has_complement(elements, &elements.centraliser(x), prime);
            ensure(!is_nilpotent, "the centraliser is p-nilpotent")?;
            None
        }
        Theorem::CyclicSylow => {
            ensure(count(sylow.len()) > 0, "a Sylow subgroup is not cyclic")?;
            Some(sylow.len() / 2)
        }
        Theorem::KleinFour => {
            ensure(sylow.len() == 4 && count(2) == 3, "a Sylow subgroup is not C2 × C2")?;
            for g in 0..elements.len() {
                let stays = |&&x: &&usize| sylow.contains(&elements.conjugate(x, g));
                ensure(sylow.iter().filter(stays).count() != 2, "it meets a conjugate")?;
            }
            Some(2)
        }
        Theorem::SymmetricFour => {
            ensure(
                sylow.len() == 8 && count(4) == 2,
                "a Sylow subgroup is not dihedral of order 8",
            )?;
            // Of the groups of order 24 with that, only S4 has no normal subgroup of order 3.
            let closures =
                elements.conjugacy_classes().iter().map(|class| (class, elements.closure(class)));
            let odd = closures.filter(|(_, closure)| closure.len() % 2 == 1);
            let core: usize = odd.map(|(class, _)| class.len()).sum();
            ensure(24 * core == elements.len(), "the odd core does not have index 24")?;
            Some(5)
        }
        Theorem::Sylow { generators, series, theorem } => {
            let [factor, extra] = descent(elements, characteristic)?;
            has_loss = factor + extra > 1;
            let generators = generators.iter().map(element).collect::<Checked<Vec<_>>>()?;
            let is_sylow = elements.closure(&generators).len() == sylow.len();
            ensure(is_sylow && sylow.len() > 1, "the generators give no Sylow subgroup")?;
            let act = |&g: &usize, s: usize| elements.mul(g, generators[s]);
            let (own, _) =
                at("series", || Listed::new(0, generators.len(), act, series, prime, budget))?;
            at("series", || own.check_exact())?;
            let claim = certificate.upper.map(|upper| upper / factor);
            Some(factor * local::bound(&own, theorem, claim, budget)?)
        }
    };
    let upper = certificate.upper;
    match (upper, proved) {
        (Some(upper), Some(proved)) => {
            ensure(
                proved <= upper,
                format_args!("{upper} is claimed, but the theorem gives {proved}"),
            )?;
        }
        _ => ensure(upper == proved, "the claim is not that of the theorem")?,
    }
    let is_unrefereed = has_loss
        || !matches!(
            certificate.theorem,
            Theorem::CyclicSylow | Theorem::Sylow { theorem: LocalTheorem::Radical, .. }
        );
    Ok(NumberClaim { group_order: elements.len(), characteristic, upper, is_unrefereed })
}
