//! Why a routine refused its arguments.

use core::fmt;

/// Why a routine refused its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The modulus is not an odd prime below 2^63.
    BadModulus,
    /// Lengths or sizes do not fit together, or are out of range.
    BadLength,
    /// The scratch or storage is shorter than the routine's size function asks.
    ScratchTooSmall {
        /// The length that suffices.
        needed: usize,
    },
    /// The field has too few elements for the degrees involved.
    FieldTooSmall,
    /// A value that must be inverted is zero.
    DivisionByZero,
    /// Two Vandermonde nodes are equal, or one is zero.
    BadNode {
        /// The first such node.
        index: usize,
    },
    /// The polynomials share a factor.
    NotCoprime,
    /// The univariate factors are not the images of bivariate ones.
    NoLift,
    /// The allocator had no memory.
    OutOfMemory,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BadModulus => f.write_str("the modulus is not an odd prime below 2^63"),
            Self::BadLength => f.write_str("the lengths of the arguments do not fit together"),
            Self::ScratchTooSmall { needed } => write!(f, "the scratch must hold {needed} words"),
            Self::FieldTooSmall => f.write_str("the prime is too small for these degrees"),
            Self::DivisionByZero => f.write_str("division by zero"),
            Self::BadNode { index } => write!(f, "node {index} is zero or repeated"),
            Self::NotCoprime => f.write_str("the polynomials share a factor"),
            Self::NoLift => f.write_str("the univariate factors do not lift"),
            Self::OutOfMemory => f.write_str("out of memory"),
        }
    }
}

impl core::error::Error for Error {}

/// `BadLength` unless the lengths fit.
pub(crate) fn check_lengths(fit: bool) -> Result<(), Error> {
    if fit { Ok(()) } else { Err(Error::BadLength) }
}
