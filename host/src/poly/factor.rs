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

/// An irreducible factor of a rational function. In the denominator its exponent is negative.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Power {
    pub base: Polynomial,
    pub exponent: i64,
}

impl From<Factor> for Power {
    fn from(Factor { polynomial, multiplicity }: Factor) -> Self {
        Self { base: polynomial, exponent: multiplicity.into() }
    }
}
