//! Dense arithmetic in Z\[x\], and modulo a big integer.

use dashu_base::{BitTest, DivRem, Sign, UnsignedAbs};
use dashu_int::fast_div::ConstDivisor;
use dashu_int::{IBig, UBig};
use henselbox_kernel::{Field, Residue};

use super::{Zx, kronecker};
use crate::integer::{balance, content, reduce};

/// With an operand shorter than this, packing into one integer does not pay.
const KRONECKER_CUTOFF: usize = 12;
/// With a divisor or quotient shorter than this, Newton's division does not pay.
const NEWTON_CUTOFF: usize = 60;

pub(crate) fn modulo(field: &Field, f: &[IBig]) -> Vec<Residue> {
    f.iter().map(|coefficient| reduce(field, coefficient)).collect()
}

/// The multiple of a nonzero polynomial with content 1 and a positive leading coefficient.
pub(crate) fn primitive(f: Zx) -> Zx {
    let divisor = IBig::from_parts(f[f.len() - 1].sign(), content(f.iter().rev().cloned()));
    if divisor.is_one() { f } else { f.into_iter().map(|coefficient| coefficient / &divisor).collect() }
}

/// A bound on the bits of the Euclidean norm.
pub(super) fn norm_bits(f: &[IBig]) -> usize {
    f.iter().map(|coefficient| coefficient.bit_len() + 1).max().unwrap_or(0) + f.len().bit_len().div_ceil(2)
}

/// f/g if g divides f. It gives up as soon as the quotient outgrows Mignotte's bound.
pub(super) fn exact_quotient(f: &[IBig], g: &[IBig]) -> Option<Zx> {
    let mut rest = f.to_vec();
    let degree = g.len() - 1;
    let bound = norm_bits(f) + f.len();
    let mut quotient = vec![IBig::ZERO; f.len().checked_sub(degree)?];
    for (k, slot) in quotient.iter_mut().enumerate().rev() {
        let (digit, remainder) = (&rest[k + degree]).div_rem(&g[degree]);
        if !remainder.is_zero() || digit.bit_len() > bound {
            return None;
        }
        if !digit.is_zero() {
            for (rest, g) in rest[k..k + degree].iter_mut().zip(g) {
                *rest -= g * &digit;
            }
        }
        *slot = digit;
    }
    rest[..degree].iter().all(IBig::is_zero).then_some(quotient)
}

/// A polynomial with coefficients in `0..modulus`.
pub(super) type Reduced = Vec<UBig>;

/// The product of two nonempty polynomials with nonnegative coefficients, cut to `len`.
pub(crate) fn product(a: &[UBig], b: &[UBig], len: usize) -> Reduced {
    let a = &a[..a.len().min(len)];
    let b = &b[..b.len().min(len)];
    if a.len().min(b.len()) < KRONECKER_CUTOFF {
        return (0..len).map(|k| coefficient_of_product(a, b, k)).collect();
    }
    kronecker::product(a, b, len)
}

fn coefficient_of_product(a: &[UBig], b: &[UBig], k: usize) -> UBig {
    let end = b.len().min(k + 1);
    a.iter().skip(k + 1 - end).zip(b[..end].iter().rev()).map(|(a, b)| a * b).sum()
}

/// The integers modulo a big number.
pub(super) struct BigModulus {
    pub value: UBig,
    divisor: ConstDivisor,
}

impl BigModulus {
    pub fn new(value: UBig) -> Self {
        Self { divisor: ConstDivisor::new(value.clone()), value }
    }

    pub fn reduce(&self, integer: UBig) -> UBig {
        integer % &self.divisor
    }

    pub fn reduce_signed(&self, integer: &IBig) -> UBig {
        let magnitude = self.reduce(integer.unsigned_abs());
        if integer.sign() == Sign::Negative && !magnitude.is_zero() { &self.value - magnitude } else { magnitude }
    }

    pub fn reduce_all(&self, f: impl IntoIterator<Item = UBig>) -> Reduced {
        f.into_iter().map(|coefficient| self.reduce(coefficient)).collect()
    }

    pub fn inverse(&self, integer: &IBig) -> Option<UBig> {
        Some(self.divisor.reduce(integer.clone()).inv()?.residue())
    }

    /// a - b, where only a need be reduced.
    pub fn sub(&self, a: &UBig, b: UBig) -> UBig {
        let b = self.reduce(b);
        if *a >= b { a - b } else { &self.value - b + a }
    }

    pub fn mul(&self, a: &[UBig], b: &[UBig]) -> Reduced {
        self.reduce_all(product(a, b, a.len() + b.len() - 1))
    }

    pub fn balanced(&self, f: Reduced) -> Zx {
        f.into_iter().map(|coefficient| balance(coefficient, &self.value)).collect()
    }

    /// The first `len` coefficients of the power series a/b, where b starts with 1.
    pub fn divide_series(&self, a: &[UBig], b: &[UBig], len: usize) -> Reduced {
        if len.min(b.len()) < NEWTON_CUTOFF {
            let mut quotient = Vec::with_capacity(len);
            for k in 0..len {
                let carried = b[1..].iter().zip(quotient.iter().rev()).map(|(b, q)| b * q).sum();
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

    /// The remainder of a by the monic b, one shorter than b.
    pub fn remainder(&self, mut a: Reduced, b: &[UBig]) -> Reduced {
        let degree = b.len() - 1;
        a.resize(a.len().max(degree), UBig::ZERO);
        let top: Reduced = a.drain(degree..).rev().collect();
        let reversed: Reduced = b.iter().rev().cloned().collect();
        let mut quotient = self.divide_series(&top, &reversed, top.len());
        quotient.reverse();
        a.iter().zip(product(&quotient, b, degree)).map(|(a, c)| self.sub(a, c)).collect()
    }
}
