//! All terms of a polynomial in one step, however many variables it has, at under three probes for each.
//!
//! This is van der Hoeven and Lecerf's game of mystery balls ("Sparse polynomial interpolation: faster strategies over
//! finite fields"). It takes only transforms and logarithms. A further prime has to find just the terms whose
//! coefficients were guessed wrong.

mod group;
mod keys;
mod peeling;
mod throw;

use dashu_int::IBig;
use henselbox_kernel::owned::Ring;
use henselbox_kernel::{Field, Residue, vector};
use rustc_hash::FxHashMap;

use self::keys::{Keys, MAX_KEYS};
use self::peeling::Peeling;
use self::throw::{Target, Thrower};
use super::guess::Schedule;
use super::quotient::Quotient;
use crate::error::{Attempt, Unlucky, ensure};
use crate::integer::reconstruct::{Remainders, common_denominator};
use crate::integer::{balanced, reduce};
use crate::job::dice::Dice;
use crate::job::meter::Phase;
use crate::poly::{Coefficients, Modular, Monomials, Polynomial};
use crate::system::threads::Parallel;

/// What a term takes with one key, as measured on the determinants and discriminants of the benchmarks.
const PROBES_PER_TERM: f64 = 2.6;
/// The search for wrong coefficients starts as if one in so many were.
const FEW_WRONG: usize = 256;
/// On the known support, so many points are laid out at a time.
const BATCH_POINTS: usize = 1 << 15;

/// Whether exponents up to these degrees fit the keys.
pub(crate) fn applies(degrees: &[u32]) -> bool {
    (1..=MAX_KEYS).contains(&Keys::plain(degrees).count())
}

/// A multiple of a quotient that is a polynomial of these exact degrees, with at least so many terms.
pub(crate) fn interpolate(quotient: &Quotient, degrees: &[u32], least: usize, dice: &mut Dice) -> Attempt<Polynomial> {
    let job = quotient.prober.job;
    job.meter.enter(Phase::Race);
    let target = Target::new(quotient, degrees, dice)?;
    let thrower = Thrower::new(&target, dice)?;
    let first = thrower.group.field;
    let Modular { monomials, coefficients } =
        Peeling::new(&thrower, least, usize::MAX, dice)?.ok_or(Unlucky::Collision)?.run(dice)?;

    job.meter.enter(Phase::Recovery);
    let mut guess = Some(first_guess(&first, &coefficients));
    let mut remainders = None;
    let mut schedule = Schedule::default();
    loop {
        let (field, residues) = match next_prime(&target, &monomials, guess.as_ref(), dice)? {
            Some(image) => image,
            None => return Ok(Polynomial::sum(monomials, guess.unwrap_or_default().0).normalized()),
        };
        job.reserve(8 * monomials.len(), || format!("holding {} long coefficients", monomials.len()))?;
        let remainders = remainders.get_or_insert_with(|| Remainders::unknown(monomials.len()));
        for (field, residues) in [(&first, &coefficients), (&field, &residues)] {
            if !remainders.has(field) {
                remainders.include(field, residues)?;
            }
        }
        ensure(remainders.bits() < 2 * quotient.prober.coefficient_bits() + 256, Unlucky::Mismatch)?;
        guess = schedule.is_due().then(|| reconstruct(remainders)).flatten();
    }
}

/// Integers, and their common denominator.
type Guess = (Coefficients, IBig);

/// The shorter of two readings, since a long integer can look like a fraction.
fn first_guess(field: &Field, residues: &[Residue]) -> Guess {
    let integers = |scale: Residue| residues.iter().map(move |&residue| balanced(field, field.mul(residue, scale)));
    let bits =
        |scale: Residue| integers(scale).map(|integer| u64::from(integer.unsigned_abs().max(1).ilog2())).sum::<u64>();
    let denominator = std::cmp::min_by_key(field.one(), common_denominator(field, residues), |&scale| bits(scale));
    (Coefficients::Small(integers(denominator).collect()), balanced(field, denominator).into())
}

fn reconstruct(remainders: &Remainders) -> Option<Guess> {
    let (integers, denominator) =
        remainders.integers().map(|integers| (integers, 1u8.into())).or_else(|| remainders.fractions())?;
    Some((integers.into_iter().collect(), denominator.into()))
}

/// The coefficients modulo one more prime, unless that confirms the guess.
fn next_prime(
    target: &Target,
    monomials: &Monomials,
    guess: Option<&Guess>,
    dice: &mut Dice,
) -> Attempt<Option<(Field, Vec<Residue>)>> {
    let mut thrower = Thrower::new(target, dice)?;
    let field = thrower.group.field;
    let Some((integers, denominator)) = guess else {
        return Ok(Some((field, on_support(target, field, monomials, dice)?)));
    };
    let mut coefficients = integers.modulo(&field);
    vector::scale(&field, &mut coefficients, field.inverse(reduce(&field, denominator))?);
    let known = thrower.known.insert(Modular { monomials, coefficients: coefficients.clone() });
    if target.values(&field, &thrower.starts[..1])? == [known.evaluate(&field, &thrower.starts[0])] {
        return Ok(None);
    }
    // Beyond so many wrong coefficients, a probe for every term is cheaper.
    let most = (monomials.len() as f64 / (2.0 * PROBES_PER_TERM)) as usize;
    let Some(peeling) = Peeling::new(&thrower, monomials.len() / FEW_WRONG, most, dice)? else {
        return Ok(Some((field, on_support(target, field, monomials, dice)?)));
    };
    let wrong = peeling.run(dice)?;
    let mut misses: FxHashMap<_, _> = (0..wrong.monomials.len())
        .map(|term| wrong.monomials.words(term))
        .zip(wrong.coefficients.iter().copied())
        .collect();
    for (term, coefficient) in coefficients.iter_mut().enumerate() {
        *coefficient = field.add(*coefficient, misses.remove(monomials.words(term)).unwrap_or(Residue::ZERO));
    }
    ensure(misses.is_empty(), Unlucky::LostSupport)?;
    Ok(Some((field, coefficients)))
}

/// The same by one Vandermonde solve, at a probe for each term.
fn on_support(target: &Target, field: Field, monomials: &Monomials, dice: &mut Dice) -> Attempt<Vec<Residue>> {
    let beta = dice.point(&field, target.quotient.fixed.len());
    let mut point = vec![field.one(); beta.len()];
    let mut values = [Vec::new()];
    while values[0].len() < monomials.len() {
        let next = |_| {
            vector::multiply(&field, &mut point, &beta);
            point.clone()
        };
        let points: Vec<_> = (values[0].len()..monomials.len()).take(BATCH_POINTS).map(next).collect();
        values[0].extend(target.values(&field, &points)?);
    }
    Ring::new(field).batch_solver(&monomials.values(&field, &beta), &Parallel)?.solve(&mut values, &Parallel)?;
    Ok(values.concat())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::blackbox::BlackBox;
    use crate::formula::Formula;
    use crate::job::Job;
    use crate::job::options::Options;
    use crate::sample::prober::Prober;

    #[test]
    fn the_terms_are_those_of_the_text() {
        let texts = [
            "x + 1",
            "(a + b + c - 1)^7",
            "sum(x^(64*k)*y^(128*mod(k, 5)), k = 0..40)",
            "(a^2 + b^4 + c^2 - d^8 + 1)^9",
            "(a^32 + b^64 + c^32 + 1)^19",
            "sum((k + 2^70*(k == 7))*x^k*y^mod(k^2, 97), k = 1..400)",
            "sum(3^(k + 99)/7*x^k*y^mod(k^2, 97), k = 1..100) + 1/5",
            "sum(x[i], i = 1..40)*sum(i*y[i], i = 1..30) + z^3*x[2] + 5",
            "sum(product(x[mod(k^j + j*k, 70)], j = 1..4), k = 1..200)",
        ];
        for (seed, text) in (0..40).zip(texts.into_iter().cycle()) {
            let formula: Formula = text.parse().unwrap();
            let options = Options::default();
            let expected = crate::expand(&formula, &options).unwrap().polynomial.normalized();
            let job = Job::new(formula.variables(), &options).unwrap();
            let prober = Prober::new(&job, &formula);
            let degrees: Vec<_> = (0..job.variables.len()).map(|variable| expected.degree(variable)).collect();
            assert!(applies(&degrees), "{text}");
            assert_eq!(
                interpolate(&Quotient::new(&prober, Vec::new()), &degrees, 0, &mut Dice::new(seed)).unwrap(),
                expected,
                "{text}"
            );
        }
    }
}
