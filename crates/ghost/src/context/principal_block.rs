//! Benson's theorem: if the centraliser of every element of order p is p-nilpotent, then Thick⟨k⟩
//! is the whole principal block.

use super::Context;
use stmod_modules::groups::listed::is_nilpotent;
use stmod_stable::Result;

/// An element of order p whose centraliser is not p-nilpotent.
pub(crate) fn obstacle(context: &Context) -> Result<Option<usize>> {
    let (elements, prime) = (context.elements()?, context.prime());
    Ok((elements.conjugacy_classes().iter().map(|class| class[0]))
        .filter(|&x| elements.order(x) == prime)
        .find(|&x| !is_nilpotent(elements, &elements.centraliser(x), prime)))
}

/// Whether the theorem applies.
pub(crate) fn is_thick(context: &Context) -> Result<bool> {
    Ok(obstacle(context)?.is_none())
}
