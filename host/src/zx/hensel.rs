//! Quadratic p-adic lifting along a tree of factors (von zur Gathen and Gerhard, Modern Computer
//! Algebra, algorithms 15.10 and 15.17). For r factors it costs O(log r) products at the full precision.
//!
//! For f = g h modulo m, with s g + t h = 1, the corrections modulo m^2 are t e mod g and s e mod h,
//! where f - g h = m e. They need only half the precision, and so do those of s and t.

use dashu_int::{IBig, UBig};
use henselbox_kernel::owned::Ring;
use henselbox_kernel::{Residue, poly};

use super::arithmetic::{BigModulus, Reduced, product};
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
    let rounds: Vec<_> =
        exponents.windows(2).map(|pair| (UBig::from(p).pow(pair[0]), power(pair[1] - pair[0]))).collect();
    let modulus = power(goal);
    let inverse = modulus.inverse(&f[f.len() - 1]).ok_or(Unlucky::DegenerateImage)?;
    let monic = modulus.reduce_all(f.iter().map(|coefficient| modulus.reduce_signed(coefficient) * &inverse));
    Ok((modulus, Lifter { ring, rounds, cancel }.split(monic, local)?))
}

struct Lifter<'a> {
    ring: &'a Ring,
    /// The modulus before each round, and what the round multiplies it by.
    rounds: Vec<(UBig, BigModulus)>,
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
        let [g, h] = self.lift_pair(&f, [self.multiply(left)?, self.multiply(right)?])?;
        let (left, right) = rayon::join(|| self.split(g, left), || self.split(h, right));
        Ok([left?, right?].concat())
    }

    fn multiply(&self, factors: &[Vec<Residue>]) -> Attempt<Vec<Residue>> {
        Ok(factors[1..].iter().try_fold(factors[0].clone(), |product, factor| self.ring.mul(&product, factor))?)
    }

    fn lift_pair(&self, f: &[UBig], local: [Vec<Residue>; 2]) -> Attempt<[Reduced; 2]> {
        let field = self.ring.field();
        let integers = |a: &[Residue]| -> Reduced { a.iter().map(|&c| field.value(c).into()).collect() };
        // Cofactor i is the inverse of the other factor modulo factor i.
        let mut factors = [integers(&local[0]), integers(&local[1])];
        let mut cofactors = [Vec::new(), Vec::new()];
        let mut scratch = vec![Residue::ZERO; poly::invert_modulo_scratch(f.len())];
        for i in 0..2 {
            let mut inverse = local[i][1..].to_vec();
            poly::invert_modulo(field, &local[1 - i], &local[i], &mut inverse, &mut scratch)?;
            cofactors[i] = integers(&inverse);
        }
        let len = f.len() - 1;
        for (round, (reached, gain)) in self.rounds.iter().enumerate() {
            self.cancel.check()?;
            let next = BigModulus::new(reached * &gain.value);
            let missing = |goal: &UBig, found| next.sub(&next.reduce(goal.clone()), found) / reached;
            let short = [0, 1].map(|i| [&factors[i], &cofactors[i]].map(|a| gain.reduce_all(a.iter().cloned())));
            let correct = |pair: &mut [Reduced; 2], error: Reduced| {
                for (target, [factor, cofactor]) in pair.iter_mut().zip(&short) {
                    let error = gain.remainder(error.clone(), factor);
                    let correction = gain.remainder(gain.mul(&error, cofactor), factor);
                    for (target, c) in target.iter_mut().zip(correction) {
                        *target += c * reached;
                    }
                }
            };
            let error = f.iter().zip(product(&factors[0], &factors[1], len)).map(|(f, c)| missing(f, c)).collect();
            correct(&mut factors, error);
            if round + 1 < self.rounds.len() {
                let [a, b] = [0, 1].map(|i| product(&cofactors[i], &factors[1 - i], len));
                let terms = a.into_iter().zip(b).enumerate();
                correct(&mut cofactors, terms.map(|(k, (a, b))| missing(&u8::from(k == 0).into(), a + b)).collect());
            }
        }
        Ok(factors)
    }
}
