//! A factor with its multiplicity.

use super::Polynomial;

/// An irreducible factor over Z, with coefficient gcd 1 and a positive first term.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factor {
    /// The factor.
    pub polynomial: Polynomial,
    /// The power to which it divides the input.
    pub multiplicity: u32,
}
