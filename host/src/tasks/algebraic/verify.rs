//! The unit in a number field, and the check of the whole answer in fresh embeddings.

use dashu_base::BitTest;
use henselbox_kernel::{Residue, prime, vector};

use super::factor::{AlgebraicPower, divide};
use crate::error::{Attempt, Unlucky, ensure};
use crate::field::recovery::{Numbers, Recovery};
use crate::field::{Embedding, NumberField};
use crate::integer::reduce;
use crate::job::dice::Dice;
use crate::job::meter::Phase;
use crate::sample::prober::Prober;
use crate::tasks::verify::{LOG2_GOAL, sizes};
use crate::zx;

/// The box over the product of the factors, which must be constant, and the base-2 logarithm of the chance that it is not.
pub(super) fn verify(
    prober: &Prober,
    numbers: &NumberField,
    factors: &[AlgebraicPower],
    dice: &mut Dice,
) -> Attempt<(Numbers, f64)> {
    let job = prober.job;
    job.meter.enter(Phase::Verification);
    let cofactor = |embedding: &Embedding, dice: &mut Dice| {
        let point = dice.location(&embedding.field, prober.variables());
        let mut value = [prober.probe_afresh(&embedding.field, &point)?];
        divide(&mut value, factors, embedding, &[point]).map(|()| value[0])
    };
    let (degree, bits) = bounds(prober, numbers, factors);
    let mut recovery = Recovery::new(numbers.degree(), 1);
    let mut guess = None;
    let mut log2_bound = 0.0;
    let mut misses = 0u32;
    loop {
        let embedding = numbers.embedding(&dice.uniform_prime(&job.meter)?).ok_or(Unlucky::Mismatch)?;
        let value = cofactor(&embedding, dice)?;
        if guess.as_ref().is_some_and(|unit| matches(unit, &embedding, value)) {
            log2_bound += log2_miss_bound(numbers, degree, bits + recovery.bits as f64);
            match guess.take_if(|_| log2_bound <= LOG2_GOAL) {
                Some(unit) => return Ok((unit, log2_bound)),
                None => continue,
            }
        }
        if misses.is_power_of_two() {
            ensure(cofactor(&embedding, dice)? == value, Unlucky::Mismatch)?;
        }
        if recovery.bits > 2 * (numbers.degree() + 1) * (prober.coefficient_bits() + bits.min(1e6) as usize + 64) {
            return Err(prober.inconsistent().into());
        }
        misses += 1;
        recovery.include(&embedding.field, &embedding.basis, &[value], &job.options.cancel)?;
        guess = recovery.numbers(&job.options.cancel)?;
        // Guess k may use only 1/(k (k + 1)) of the allowed chance, and these shares add up to 1.
        log2_bound = (f64::from(misses) * f64::from(misses + 1)).log2();
    }
}

fn matches(unit: &Numbers, Embedding { field, basis, .. }: &Embedding, value: Residue) -> bool {
    vector::dot(field, basis, &zx::modulo(field, &unit.coordinates[0]))
        == field.mul(value, reduce(field, &unit.denominator))
}

/// Bounds on the total degree, and on the bits of a coefficient, of the box and the product together.
fn bounds(prober: &Prober, numbers: &NumberField, factors: &[AlgebraicPower]) -> (f64, f64) {
    let (mut degree, mut bits) = sizes(prober, []);
    for (factor, exponent) in factors {
        let copies = exponent.unsigned_abs() as f64 * f64::from(factor.conjugates());
        let basis_bits = factor.minimal.as_ref().map_or(0, |minimal| minimal.len() * longest(minimal));
        let count = factor.coordinates.len() * factor.coordinates[0].len();
        let own_bits =
            factor.coordinates.iter().map(|own| longest(own)).max().unwrap_or(0) + count.bit_len() + basis_bits;
        degree += 2.0
            * copies
            * (factor.monomials.bounds().map(|(_, bound)| f64::from(bound)).sum::<f64>() + numbers.degree() as f64);
        bits += copies * own_bits as f64;
    }
    (degree, bits)
}

fn longest(integers: &[dashu_int::IBig]) -> usize {
    integers.iter().map(|integer| integer.bit_len() + 2).max().unwrap_or(0)
}

/// As [`prime::log2_miss_bound`] for an embedding. In a field of degree n a coefficient's norm has n times the bits of its
/// largest conjugate, and at least one prime in n has an embedding.
pub(in crate::tasks) fn log2_miss_bound(numbers: &NumberField, degree: f64, bits: f64) -> f64 {
    let generator_bits: usize =
        numbers.generators.iter().map(|generator| longest(&generator.minimal()) * generator.degree()).sum();
    prime::log2_miss_bound(degree, numbers.degree().pow(2) as f64 * (bits + degree * generator_bits as f64))
}
