//! Quadratic p-adic lifting along a tree of factors (von zur Gathen and Gerhard, Modern Computer
//! Algebra, algorithms 15.10 and 15.17). For r factors it costs O(log r) products at the full precision.
//!
//! Of f = g h, only the shorter factor h is lifted. Dividing f by it gives g, and a remainder m e
//! if h is right modulo m. The correction is e/g modulo h, which needs only half the precision.

use dashu_int::{IBig, UBig};
use henselbox_kernel::owned::Ring;
use henselbox_kernel::{Residue, poly};

use super::arithmetic::{BigModulus, Reduced};
use super::division::MonicDivisor;
use super::local::product;
use crate::error::{Attempt, Unlucky};
use crate::job::cancel::Cancel;

/// Lifts the monic factors `local` of f until the modulus has `bits` bits.
pub(super) fn lift(
    f: &[IBig],
    ring: &Ring,
    local: &[Vec<Residue>],
    bits: usize,
    cancel: &Cancel,
) -> Attempt<(BigModulus, Vec<Reduced>)> {
    let p = ring.field().modulus();
    let goal = (bits as f64 / (p as f64).log2()).ceil() as usize + 1;
    let mut exponents: Vec<_> = std::iter::successors(Some(goal), |&e| (e > 1).then_some(e.div_ceil(2))).collect();
    exponents.reverse();
    let power = |exponent| BigModulus::new(UBig::from(p).pow(exponent));
    let moduli = exponents.into_iter().map(power).collect();
    let modulus = power(goal);
    let inverse = modulus.inverse(&f[f.len() - 1]).ok_or(Unlucky::DegenerateImage)?;
    let monic = modulus.reduce_all(f.iter().map(|coefficient| modulus.reduce_signed(coefficient) * &inverse));
    Ok((modulus, Lifter { ring, moduli, cancel }.split(monic, local)?))
}

struct Lifter<'a> {
    ring: &'a Ring,
    /// Powers of the prime, from the first on. Each divides the square of the one before.
    moduli: Vec<BigModulus>,
    cancel: &'a Cancel,
}

impl Lifter<'_> {
    fn split(&self, f: Reduced, local: &[Vec<Residue>]) -> Attempt<Vec<Reduced>> {
        if local.len() == 1 {
            return Ok(vec![f]);
        }
        let mut degree = 0;
        let below_half = local.iter().take_while(|factor| {
            degree += factor.len() - 1;
            2 * degree < f.len()
        });
        let (left, right) = local.split_at(below_half.count().clamp(1, local.len() - 1));
        let [g, h] = self.lift_pair(&f, [product(self.ring, left)?, product(self.ring, right)?])?;
        let (left, right) = rayon::join(|| self.split(g, left), || self.split(h, right));
        Ok([left?, right?].concat())
    }

    fn lift_pair(&self, f: &[UBig], [g, h]: [Vec<Residue>; 2]) -> Attempt<[Reduced; 2]> {
        if h.len() > g.len() {
            return self.lift_pair(f, [h, g]).map(|[h, g]| [g, h]);
        }
        let field = self.ring.field();
        let integers = |a: &[Residue]| -> Reduced { a.iter().map(|&c| field.value(c).into()).collect() };
        let mut inverse = h[1..].to_vec();
        let mut scratch = vec![Residue::ZERO; poly::invert_modulo_scratch(f.len())];
        poly::invert_modulo(field, &g, &h, &mut inverse, &mut scratch)?;
        // The inverse of g modulo h is one round behind.
        let mut inverse = integers(&inverse);
        let mut h = integers(&h);
        for [reached, next] in self.moduli.windows(2).map(|pair| [&pair[0], &pair[1]]) {
            self.cancel.check()?;
            let (g, remainder) = MonicDivisor::new(next, &h, g.len()).div_rem(next.reduce_all(f.iter().cloned()));
            let divisor = MonicDivisor::new(reached, &h, h.len());
            let times = |a: &[UBig], b: &[UBig]| divisor.div_rem(reached.mul(a, b)).1;
            let nearly_one = times(&divisor.div_rem(reached.reduce_all(g)).1, &inverse);
            let two = |power| UBig::from(if power == 0 { 2u8 } else { 0 });
            let step: Reduced = nearly_one.into_iter().enumerate().map(|(k, c)| reached.sub(&two(k), c)).collect();
            inverse = times(&inverse, &step);
            let error: Reduced = remainder.into_iter().map(|c| c / &reached.value).collect();
            let correction = times(&error, &inverse);
            for (coefficient, c) in h.iter_mut().zip(correction) {
                *coefficient = next.reduce(c * &reached.value + &*coefficient);
            }
        }
        let g = MonicDivisor::new(&self.moduli[self.moduli.len() - 1], &h, g.len()).quotient(f);
        Ok([g, h])
    }
}
