//! The public face of big numbers.

use std::fmt;

use dashu_ratio::RBig;

/// An exact integer or fraction of any size. It prints as `n` or `n/d`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Number(pub(crate) RBig);

impl Number {
    /// The value, if it is an integer that fits.
    pub fn to_i64(&self) -> Option<i64> {
        self.0.is_int().then(|| self.0.numerator().try_into().ok())?
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
