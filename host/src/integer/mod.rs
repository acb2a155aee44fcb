//! Between big integers and residues.

pub(crate) mod number;
pub(crate) mod reconstruct;

use dashu_base::{Gcd, Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use henselbox_kernel::{Error, Field, Residue};
pub use number::Number;

/// An integer modulo p.
pub(crate) fn reduce(field: &Field, integer: &IBig) -> Residue {
    let (sign, words) = integer.as_sign_words();
    #[cfg(target_pointer_width = "64")]
    let magnitude = field.residue_of_words(words);
    #[cfg(not(target_pointer_width = "64"))]
    let magnitude = {
        let base = field.residue(1 << dashu_int::Word::BITS);
        words.iter().rev().fold(Residue::ZERO, |high, &word| field.mul_add(high, base, field.residue(word.into())))
    };
    if sign == Sign::Negative { field.neg(magnitude) } else { magnitude }
}

/// A fraction modulo p, unless p divides its denominator.
pub(crate) fn reduce_fraction(field: &Field, fraction: &RBig) -> Result<Residue, Error> {
    field.div(reduce(field, fraction.numerator()), reduce(field, fraction.denominator().as_ibig()))
}

/// The representative of least absolute value.
pub(crate) fn balanced(field: &Field, residue: Residue) -> i64 {
    let value = field.value(residue) as i64;
    let p = field.modulus() as i64;
    if value > p / 2 { value - p } else { value }
}

/// The representative of least absolute value, for `value` in `0..modulus`.
pub(crate) fn balance(value: UBig, modulus: &UBig) -> IBig {
    let complement = modulus - &value;
    if complement < value { -IBig::from(complement) } else { value.into() }
}

/// The gcd of some integers, which is zero if all are.
pub(crate) fn content(integers: impl IntoIterator<Item = IBig>) -> UBig {
    let mut common = UBig::ZERO;
    for integer in integers.into_iter().filter(|integer| !integer.is_zero()) {
        common = common.gcd(integer.unsigned_abs());
        if common.is_one() {
            break;
        }
    }
    common
}

pub(crate) fn lcm(a: UBig, b: &UBig) -> UBig {
    if b.is_one() { a } else { b / (&a).gcd(b) * a }
}
