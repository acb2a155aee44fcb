//! Chinese remaindering and rational reconstruction.

use dashu_base::{BitTest, DivRem, Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};
use henselbox_kernel::{Error, Field, Residue};

use super::{balance, balanced, reduce};

/// A vector known modulo a product of primes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Remainders {
    pub modulus: UBig,
    pub values: Vec<UBig>,
}

impl Remainders {
    /// A vector of which only the length is known.
    pub fn unknown(len: usize) -> Self {
        Self { modulus: UBig::ONE, values: vec![UBig::ZERO; len] }
    }

    pub fn bits(&self) -> usize {
        self.modulus.bit_len()
    }

    /// Whether this prime is among them already.
    pub fn has(&self, field: &Field) -> bool {
        reduce(field, self.modulus.as_ibig()).is_zero()
    }

    /// Adds the vector's image modulo a new prime.
    pub fn include(&mut self, field: &Field, residues: &[Residue]) -> Result<(), Error> {
        let inverse = field.inverse(reduce(field, self.modulus.as_ibig()))?;
        for (value, &residue) in self.values.iter_mut().zip(residues) {
            let digit = field.mul(field.sub(residue, reduce(field, value.as_ibig())), inverse);
            if !digit.is_zero() {
                *value += &self.modulus * field.value(digit);
            }
        }
        self.modulus *= field.modulus();
        Ok(())
    }

    /// The vector as integers, if none comes near half the modulus.
    pub fn integers(&self) -> Option<Vec<IBig>> {
        let small = |integer: &IBig| integer.bit_len() + 2 < self.bits();
        self.values.iter().map(|value| Some(balance(value.clone(), &self.modulus)).filter(small)).collect()
    }

    /// The vector as fractions: their numerators, and a common denominator. Most entries need no
    /// reconstruction of their own, once the first few have shown that denominator.
    pub fn fractions(&self) -> Option<(Vec<IBig>, UBig)> {
        self.fractions_within(usize::MAX)
    }

    /// The same, but quick to fail if a denominator would have more than `bits` bits.
    pub fn fractions_within(&self, bits: usize) -> Option<(Vec<IBig>, UBig)> {
        let margin = margin(&self.modulus);
        let mut denominator = UBig::ONE;
        for value in self.values.iter().rev() {
            denominator *= fraction(value * &denominator % &self.modulus, &self.modulus, margin, bits)?.1;
            if denominator >= self.modulus {
                return None;
            }
        }
        let numerator = |value| balance(value * &denominator % &self.modulus, &self.modulus);
        Some((self.values.iter().map(numerator).collect(), denominator))
    }
}

/// The common denominator of the residues modulo one prime, from the last back to one that is no short fraction.
/// Words are enough for all but the few that add to it.
pub(crate) fn common_denominator(field: &Field, residues: &[Residue]) -> Residue {
    let modulus = UBig::from(field.modulus());
    let margin = margin(&modulus);
    let mut denominator = field.one();
    for &residue in residues.iter().rev() {
        let scaled = field.mul(residue, denominator);
        if balanced(field, scaled).unsigned_abs() > field.modulus() >> margin {
            let Some((_, more)) = fraction(field.value(scaled).into(), &modulus, margin, usize::MAX) else { break };
            denominator = field.mul(denominator, reduce(field, more.as_ibig()));
        }
    }
    denominator
}

/// A wrong fraction passes the first part of this margin about once in 2^16 times. But primes
/// c 2^32 + 1 make 1/2^32 look 32 bits short, however many there are, so it grows past that.
fn margin(modulus: &UBig) -> u32 {
    let bits = modulus.bit_len();
    16 + bits.ilog2() + (bits.saturating_sub(63) / 4).min(32) as u32
}

/// A fraction n/d congruent to `value` whose n d is about `margin` bits shorter than the modulus.
///
/// This is Monagan's maximal quotient test: Euclid's algorithm passes n/d just before a quotient of
/// that size. It needs no bound on n or d alone.
fn fraction(value: UBig, modulus: &UBig, margin: u32, denominator_bits: usize) -> Option<(IBig, UBig)> {
    if value.is_zero() {
        return Some((IBig::ZERO, UBig::ONE));
    }
    let mut r = [IBig::from(modulus.clone()), value.into()];
    let mut t = [IBig::ZERO, IBig::ONE];
    while !r[1].is_zero() && t[1].bit_len() <= denominator_bits {
        if let Some(steps) = small_steps(&r, margin) {
            let apply = |[a, b]: &[IBig; 2]| steps.map(|[x, y]| a * x + b * y);
            r = apply(&r);
            t = apply(&t);
            continue;
        }
        let [r0, r1] = r;
        let [t0, t1] = t;
        let (quotient, remainder) = r0.div_rem(&r1);
        if quotient.bit_len() > margin as usize {
            return Some((if t1.sign() == Sign::Negative { -r1 } else { r1 }, t1.unsigned_abs()));
        }
        let next = t0 - quotient * &t1;
        r = [r1, remainder];
        t = [t1, next];
    }
    None
}

/// Lehmer's shortcut: the matrix of those next steps that the leading words determine, up to the
/// first large quotient.
fn small_steps(r: &[IBig; 2], margin: u32) -> Option<[[i64; 2]; 2]> {
    let shift = r[0].bit_len().saturating_sub(62);
    let mut x = i64::try_from(&r[0] >> shift).ok()?;
    let mut y = i64::try_from(&r[1] >> shift).ok()?;
    let [[mut a, mut b], [mut c, mut d]] = [[1, 0], [0, 1]];
    while y + c > 0 && y + d > 0 {
        let quotient = (x + a) / (y + c);
        if quotient != (x + b) / (y + d) || quotient >> margin.min(62) != 0 {
            break;
        }
        (a, b, c, d) = (c, d, a - quotient * c, b - quotient * d);
        (x, y) = (y, x - quotient * y);
    }
    (b != 0).then_some([[a, b], [c, d]])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thesis_example_11() {
        assert_eq!(fraction(6092u32.into(), &21311u32.into(), 7, 7), Some((22.into(), 7u8.into())));
    }

    #[test]
    fn the_denominator_is_found_up_to_the_first_long_fraction() {
        let field = Field::new((1 << 61) - 1).unwrap();
        let fractions = [[1, 7], [314_159_265_358_979_323, 1], [-5, 6], [3, 1], [1, 4]];
        let residues = fractions.map(|[above, below]| field.div(field.signed(above), field.signed(below)).unwrap());
        assert_eq!(field.value(common_denominator(&field, &residues)), 12);
    }
}
