//! The last word: the unit, and the check of the whole answer at fresh points modulo fresh primes.

use dashu_base::BitTest;
use dashu_ratio::RBig;
use henselbox_kernel::{Field, Residue, prime};

use crate::error::{Attempt, Unlucky, ensure};
use crate::job::dice::Dice;
use crate::job::meter::Phase;
use crate::poly::factor::Power;
use crate::sample::cofactor::product_at;
use crate::sample::guess::FractionGuess;
use crate::sample::prober::Prober;

/// Checks go on until a wrong answer would pass them with a chance below 2 to this power.
/// It leaves room below 2^-100 for the job's retries.
pub(super) const LOG2_GOAL: f64 = -103.0;

/// The box over the product of the factors, which must be constant, and the base-2 logarithm of
/// the chance that it is not. With `partial_in`, it need only be free of that variable.
pub(super) fn verify(
    prober: &Prober,
    factors: &[Power],
    partial_in: Option<usize>,
    dice: &mut Dice,
) -> Attempt<(RBig, f64)> {
    let job = prober.job;
    let len = prober.variables();
    job.meter.enter(Phase::Verification);
    job.meter.begin_step(None, 0, 0);
    let cofactor = |field: &Field, point: &[Residue]| -> Attempt<Residue> {
        let product = product_at(factors, field, point)?;
        Ok(field.div(prober.probe_afresh(field, point)?, product)?)
    };
    let (degree, bits) = sizes(prober, factors);
    if let Some(main) = partial_in {
        let mut log2_bound = 0.0;
        let mut zero = true;
        while log2_bound > LOG2_GOAL {
            let field = dice.uniform_prime(&job.meter)?;
            let mut point = dice.point(&field, len);
            let first = cofactor(&field, &point)?;
            point[main] = dice.residue(&field);
            ensure(cofactor(&field, &point)? == first, Unlucky::Mismatch)?;
            zero &= first.is_zero();
            log2_bound += prime::log2_miss_bound(degree, bits);
        }
        return Ok((u8::from(!zero).into(), log2_bound));
    }

    let denominator_bits = prober.source.formula().map_or(usize::MAX, |formula| formula.denominator_bits());
    let mut guess = FractionGuess::new(prober, 0, denominator_bits);
    let mut log2_bound = 0.0;
    let mut misses = 0usize;
    loop {
        let field = dice.uniform_prime(&job.meter)?;
        // Both points are always drawn, so that all outputs of a box meet the same ones.
        let [point, other] = [(); 2].map(|()| dice.point(&field, len));
        let value = cofactor(&field, &point)?;
        if let Some([unit]) = guess.matching(&field, &[value]) {
            let unit_bits = (unit.numerator().bit_len() + unit.denominator().bit_len()) as f64;
            log2_bound += prime::log2_miss_bound(degree, bits + unit_bits);
            if log2_bound <= LOG2_GOAL {
                return Ok((unit.clone(), log2_bound));
            }
            continue;
        }
        // Either the unit needs more primes, or the cofactor is not constant at all.
        if misses.is_power_of_two() {
            ensure(cofactor(&field, &other)? == value, Unlucky::Mismatch)?;
        }
        misses += 1;
        guess.revise(&field, &[value])?;
        // Guess k may use only 1/(k (k + 1)) of the allowed chance, and these shares add up to 1.
        log2_bound = f64::from(guess.count * (guess.count + 1)).log2();
    }
}

/// Bounds on the total degree, and on the bits of a coefficient, of the box and the product together.
pub(super) fn sizes<'a>(prober: &Prober, factors: impl IntoIterator<Item = &'a Power>) -> (f64, f64) {
    let stated = prober.bounded_formula().map(|formula| formula.degree_bound());
    let mut degree = stated.unwrap_or(prober.variables() as f64 * f64::from(prober.job.options.max_degree));
    let mut bits = prober.height();
    for Power { base: polynomial, exponent } in factors {
        let multiplicity = exponent.unsigned_abs() as f64;
        degree += multiplicity * polynomial.monomials.bounds().map(|(_, bound)| f64::from(bound)).sum::<f64>();
        bits += if polynomial.len() > 1 { multiplicity * polynomial.coefficients.norm_bits() as f64 } else { 0.0 };
    }
    // A pole decides nothing, and a check avoids it. That is allowed for as if it were one more root.
    let may_have_poles = prober.source.formula().is_none_or(|formula| formula.is_fraction());
    (if may_have_poles { 2.0 * degree } else { degree }, bits)
}
