//! What x86-64 and aarch64 both have, and plain words do not.

use super::Line;

/// Integer arithmetic in lanes of 8, 16 and 32 bits. Interleaving and narrowing work within each
/// 128 bits, and narrowing undoes the order of interleaving.
pub trait Integers: Line {
    fn splat_32(lane: u32) -> Self;
    fn add_32(self, other: Self) -> Self;
    fn sub_8(self, other: Self) -> Self;
    fn interleave_8(self, other: Self) -> [Self; 2];
    fn interleave_16(self, other: Self) -> [Self; 2];
    fn narrow_32(self, other: Self) -> Self;
    fn narrow_16(self, other: Self) -> Self;
    /// Each 32-bit lane modulo p < 256. On x86-64 it is signed and less than 2²⁶ in size, and on
    /// aarch64 it is in 0..2³¹.
    fn residues_32(self, p: u32) -> Self;
    /// The differences modulo p of bytes below p and bytes up to p.
    fn sub_modulo(self, other: Self, p: Self) -> Self;
}

/// For each half of a byte, what its 16 values add to the byte modulo p.
pub(super) const fn half_residues(p: u8) -> [[u8; 16]; 2] {
    let (mut tables, mut i) = ([[0; 16]; 2], 0);
    while i < 16 {
        (tables[0][i], tables[1][i]) = (i as u8 % p, 16 * i as u8 % p);
        i += 1;
    }
    tables
}
