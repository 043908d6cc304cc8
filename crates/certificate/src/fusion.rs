//! The premises of the theorems on the principal block.

use crate::error::{Checked, ensure};
use stmod_modules::Elements;

/// Whether a subgroup is p-nilpotent: its elements of order prime to p generate a group of such order.
pub(crate) fn has_complement(elements: &Elements, members: &[usize], prime: usize) -> bool {
    let (mut generators, mut closure) = (Vec::new(), vec![0]);
    for &x in members.iter().filter(|&&x| !elements.order(x).is_multiple_of(prime)) {
        if closure.binary_search(&x).is_err() {
            generators.push(x);
            closure = elements.closure(&generators);
        }
    }
    !closure.len().is_multiple_of(prime)
}

/// Checks that the centralisers of the elements of order p are p-nilpotent. A bound n for a Sylow
/// subgroup then gives an + b for the principal block, and this returns a and b. A bound for all
/// modules in two adjacent degrees gives an.
pub(crate) fn descent(elements: &Elements, characteristic: u32) -> Checked<[usize; 2]> {
    let (prime, sylow) = (characteristic as usize, elements.sylow(characteristic));
    if has_complement(elements, &Vec::from_iter(0..elements.len()), prime) {
        return Ok([1, 0]);
    }
    let mut is_fully_centralised = true;
    for class in
        elements.conjugacy_classes().iter().filter(|class| elements.order(class[0]) == prime)
    {
        let (centraliser, name) = (elements.centraliser(class[0]), elements.permutation(class[0]));
        ensure(
            has_complement(elements, &centraliser, prime),
            format_args!("the centraliser of {name} is not p-nilpotent"),
        )?;
        for &x in class.iter().filter(|x| sylow.contains(x)) {
            let fixed = sylow.iter().filter(|&&y| elements.commute(x, y)).count();
            is_fully_centralised &= !(centraliser.len() / fixed).is_multiple_of(prime);
        }
    }
    let rank = elements.p_rank(characteristic);
    Ok(if is_fully_centralised { [1, rank - 1] } else { [rank, 0] })
}
