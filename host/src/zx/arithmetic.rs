//! Dense arithmetic in Z\[x\], and modulo a big integer.

use dashu_base::{BitTest, DivRem, Sign, UnsignedAbs};
use dashu_int::fast_div::ConstDivisor;
use dashu_int::{DoubleWord, IBig, UBig, Word};
use henselbox_kernel::{Field, Residue};

use super::{Zx, kronecker};
use crate::integer::{balance, content, reduce};

/// With an operand shorter than this, packing into one integer does not pay.
const KRONECKER_CUTOFF: usize = 20;
/// The most words of an integer whose products [`dot`] forms itself.
const SHORT_WORDS: usize = 12;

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
    dot(a.iter().skip(k + 1 - end).zip(b[..end].iter().rev()))
}

/// The sum of the products. Short ones are added word by word, as making an integer of each would cost more.
pub(super) fn dot<'a>(pairs: impl Iterator<Item = (&'a UBig, &'a UBig)>) -> UBig {
    let mut long = UBig::ZERO;
    // Each column is a sum of products of words, and the number of times that it overflowed.
    let mut columns = [(0 as DoubleWord, 0 as Word); 2 * SHORT_WORDS + 1];
    let mut len = 0;
    for (a, b) in pairs {
        let [a_words, b_words] = [a, b].map(UBig::as_words);
        if a_words.len().max(b_words.len()) > SHORT_WORDS {
            long += a * b;
            continue;
        }
        len = len.max(a_words.len() + b_words.len());
        for (shift, &x) in a_words.iter().enumerate() {
            for ((sum, overflows), &y) in columns[shift..].iter_mut().zip(b_words) {
                let (total, overflowed) = sum.overflowing_add(DoubleWord::from(x) * DoubleWord::from(y));
                *sum = total;
                *overflows += Word::from(overflowed);
            }
        }
    }
    let mut words = [0; 2 * SHORT_WORDS + 1];
    let mut carry: DoubleWord = 0;
    for (word, &(sum, overflows)) in words[..=len].iter_mut().zip(&columns) {
        let (total, overflowed) = sum.overflowing_add(carry);
        *word = total as Word;
        carry = total >> Word::BITS | DoubleWord::from(overflows + Word::from(overflowed)) << Word::BITS;
    }
    long + UBig::from_words(&words[..=len])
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
}
