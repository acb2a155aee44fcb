//! Division of polynomials and power series modulo a big integer.

use dashu_int::UBig;

use super::arithmetic::{BigModulus, Reduced, dot, product};

/// With a divisor or quotient shorter than this, Newton's division does not pay.
const NEWTON_CUTOFF: usize = 48;

impl BigModulus {
    /// The first `len` coefficients of the power series a/b, where b starts with 1.
    pub fn divide_series(&self, a: &[UBig], b: &[UBig], len: usize) -> Reduced {
        if len.min(b.len()) < NEWTON_CUTOFF {
            let mut quotient = Vec::with_capacity(len);
            for k in 0..len {
                let carried = dot(b[1..].iter().zip(quotient.iter().rev()));
                quotient.push(self.sub(a.get(k).unwrap_or(&UBig::ZERO), carried));
            }
            return quotient;
        }
        // Karp and Markstein: an inverse to half the length gives both halves of the quotient.
        let half = len.div_ceil(2);
        let inverse = self.divide_series(&[UBig::ONE], b, half);
        let mut quotient = if a == [UBig::ONE] { inverse.clone() } else { self.reduce_all(product(a, &inverse, half)) };
        let reached = product(b, &quotient, len).into_iter().enumerate().skip(half);
        let missing: Reduced = reached.map(|(k, c)| self.sub(a.get(k).unwrap_or(&UBig::ZERO), c)).collect();
        quotient.extend(self.reduce_all(product(&missing, &inverse, len - half)));
        quotient
    }
}

/// A monic polynomial to divide by.
pub(super) struct MonicDivisor<'a> {
    modulus: &'a BigModulus,
    monic: &'a [UBig],
    reversed: Reduced,
    /// The start of the inverse series of `reversed`, where that pays.
    reciprocal: Reduced,
}

impl<'a> MonicDivisor<'a> {
    /// It is made for quotients of about this length.
    pub fn new(modulus: &'a BigModulus, monic: &'a [UBig], len: usize) -> Self {
        let reversed: Reduced = monic.iter().rev().cloned().collect();
        let is_long = len.min(monic.len()) >= NEWTON_CUTOFF;
        let reciprocal = modulus.divide_series(&[UBig::ONE], &reversed, if is_long { len } else { 0 });
        Self { modulus, monic, reversed, reciprocal }
    }

    pub fn quotient(&self, a: &[UBig]) -> Reduced {
        let top: Reduced = a.iter().skip(self.monic.len() - 1).rev().cloned().collect();
        let mut quotient = if (NEWTON_CUTOFF / 2..=self.reciprocal.len()).contains(&top.len()) {
            self.modulus.reduce_all(product(&top, &self.reciprocal, top.len()))
        } else {
            self.modulus.divide_series(&top, &self.reversed, top.len())
        };
        quotient.reverse();
        quotient
    }

    /// The quotient, and the remainder, which is one shorter than the divisor.
    pub fn div_rem(&self, mut a: Reduced) -> (Reduced, Reduced) {
        let degree = self.monic.len() - 1;
        let quotient = self.quotient(&a);
        a.resize(degree, UBig::ZERO);
        let remainder = a.iter().zip(product(&quotient, self.monic, degree)).map(|(a, c)| self.modulus.sub(a, c));
        let remainder = remainder.collect();
        (quotient, remainder)
    }
}
