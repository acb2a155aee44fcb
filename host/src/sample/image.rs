//! The image in Z\[x\] at α, and its factors.

use dashu_int::IBig;
use henselbox_kernel::owned::{Ring, zeros};
use henselbox_kernel::{Field, Residue, poly, vector};

use super::cofactor::{Cofactor, InputPolynomial};
use super::guess::Schedule;
use crate::error::{Attempt, Unlucky, ensure};
use crate::integer::reconstruct::Remainders;
use crate::integer::reduce;
use crate::job::Job;
use crate::job::dice::{Dice, PrimeSize};
use crate::job::options::Method;
use crate::poly::Polynomial;
use crate::zx::{self, Zx};

/// The degrees at which an image is tested for having only linear factors.
const SPLIT_DEGREES: std::ops::Range<usize> = 4..1000;

/// An irreducible factor of the image.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ImageFactor {
    pub coefficients: Zx,
    pub multiplicity: u32,
}

/// How sure the factors of an image must be.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Evidence {
    /// Short linear factors may be read from one prime. All primes here are c 2^k + 1, and so all misread the same
    /// roots near a power of two: it takes a caller that asks for more after a failure.
    OnePrime,
    /// A further prime has agreed.
    Confirmed,
}

impl Evidence {
    pub fn after(failures: u32) -> Self {
        if failures == 0 { Self::OnePrime } else { Self::Confirmed }
    }
}

pub(crate) fn factor_at(
    cofactor: &Cofactor,
    alpha: &[u64],
    main: usize,
    evidence: Evidence,
    dice: &mut Dice,
) -> Attempt<Vec<ImageFactor>> {
    let parts = match cofactor.input {
        InputPolynomial::Probes(_) => square_free_parts(cofactor, alpha, main, evidence, dice)?,
        InputPolynomial::Terms(terms, _) => exact_parts(cofactor, terms, alpha, main, evidence, dice)?,
    };
    let mut images = Vec::new();
    for (part, multiplicity) in parts {
        let factors = zx::factor(&part, &mut dice.rng, &cofactor.job.options.cancel)?;
        images.extend(factors.into_iter().map(|coefficients| ImageFactor { coefficients, multiplicity }));
    }
    Ok(images)
}

pub(crate) fn point_modulo(field: &Field, alpha: &[u64]) -> Vec<Residue> {
    alpha.iter().map(|&coordinate| field.residue(coordinate)).collect()
}

/// The terms of an expanded polynomial give the image itself, at half the primes of a monic one.
fn exact_parts(
    cofactor: &Cofactor,
    terms: &Polynomial,
    alpha: &[u64],
    main: usize,
    evidence: Evidence,
    dice: &mut Dice,
) -> Attempt<Vec<(Zx, u32)>> {
    let image = match terms.coefficients.are_long() {
        true => image_over_the_integers(terms, alpha, main),
        false => image_from_primes(cofactor.job, terms, alpha, main, dice)?,
    };
    ensure(image.last().is_some_and(|leading| !leading.is_zero()), Unlucky::DegenerateImage)?;
    let image = zx::primitive(image);
    let field = dice.prime_of(PrimeSize::Lane, &cofactor.job.meter);
    let mut scratch = zeros(poly::square_free_scratch(image.len()))?;
    if poly::square_free_part(&field, &mut zx::modulo(&field, &image), &mut scratch)? == image.len() {
        return Ok(vec![(image, 1)]);
    }
    let input = InputPolynomial::Terms(&Polynomial::univariate(main, &image), Method::Cmshl);
    square_free_parts(&Cofactor { input, ..*cofactor }, alpha, main, evidence, dice)
}

fn image_over_the_integers(terms: &Polynomial, alpha: &[u64], main: usize) -> Zx {
    let mut image = vec![IBig::ZERO; terms.degree(main) as usize + 1];
    let column = terms.monomials.exponent_of(main);
    for (index, coefficient) in terms.coefficients.iter().enumerate() {
        let others = terms.monomials.powers(index).filter(|power| power.0 != main);
        let monomial: IBig =
            others.map(|(variable, exponent)| IBig::from(alpha[variable]).pow(exponent as usize)).product();
        image[column(index)] += coefficient * monomial;
    }
    image
}

fn image_from_primes(job: &Job, terms: &Polynomial, alpha: &[u64], main: usize, dice: &mut Dice) -> Attempt<Zx> {
    let mut remainders = Remainders::unknown(terms.degree(main) as usize + 1);
    let mut guess = None::<Zx>;
    loop {
        job.tick()?;
        let field = dice.prime(&job.meter);
        if remainders.has(&field) {
            continue;
        }
        let image = terms.modulo(&field).on_axis(&field, &point_modulo(&field, alpha), main);
        if let Some(exact) = guess.filter(|guess| zx::modulo(&field, guess) == image) {
            return Ok(exact);
        }
        remainders.include(&field, &image)?;
        guess = remainders.integers();
    }
}

/// One square-free part, known modulo some primes.
struct SquareFreePart {
    multiplicity: u32,
    monic: Remainders,
    /// Its reconstruction, and whether a further prime has agreed.
    guess: Option<(Zx, bool)>,
}

/// The parts are combined over primes in monic form: their size, unlike the whole image's, does not
/// grow with content and multiplicities.
fn square_free_parts(
    cofactor: &Cofactor,
    alpha: &[u64],
    main: usize,
    evidence: Evidence,
    dice: &mut Dice,
) -> Attempt<Vec<(Zx, u32)>> {
    let mut parts = Vec::<SquareFreePart>::new();
    let mut schedule = Schedule::default();
    let mut drawn = 0;
    while parts.is_empty() || !parts.iter().all(|part| matches!(part.guess, Some((_, true)))) {
        cofactor.job.tick()?;
        dice.align(("image", drawn));
        drawn += 1;
        let field = dice.prime_of(cofactor.prime_size(), &cofactor.job.meter);
        if parts.first().is_some_and(|part| part.monic.has(&field)) {
            continue;
        }
        let point = point_modulo(&field, alpha);
        let [axis, _] = dice.axes(&field);
        let image = cofactor.modulo(field).on_axis(&point, main, &[field.one()], axis, parts.is_empty())?;
        let mut found = Vec::new();
        let mut scratch = zeros(poly::square_free_scratch(image.len()))?;
        poly::square_free(&field, &image, &mut scratch, |part, multiplicity| {
            found.push((part.to_vec(), multiplicity as u32))
        })?;
        if parts.is_empty()
            && evidence == Evidence::OnePrime
            && let Some(factors) = linear_factors(&field, &found, dice)?
        {
            return Ok(factors);
        }
        if parts.is_empty() {
            let unknown = |(part, multiplicity): &(Vec<_>, u32)| SquareFreePart {
                multiplicity: *multiplicity,
                monic: Remainders::unknown(part.len()),
                guess: None,
            };
            parts = found.iter().map(unknown).collect();
        }
        let pattern = parts.iter().map(|part| (part.monic.values.len(), part.multiplicity));
        ensure(
            pattern.eq(found.iter().map(|(part, multiplicity)| (part.len(), *multiplicity))),
            Unlucky::DegenerateImage,
        )?;
        let due = schedule.is_due();
        for (part, (image, _)) in parts.iter_mut().zip(found) {
            part.monic.include(&field, &image)?;
            part.guess = match part.guess.take() {
                Some((guess, _)) if is_multiple(&field, &guess, &image) => Some((guess, true)),
                _ if due => part.monic.fractions().map(|(numerators, _)| (numerators, false)),
                _ => None,
            };
        }
        if parts.iter().any(|part| part.guess.is_none() && part.monic.bits() > cofactor.max_bits(alpha) * 5 / 4) {
            return Err(match cofactor.input {
                InputPolynomial::Probes(prober) => prober.inconsistent().into(),
                InputPolynomial::Terms(..) => Unlucky::DegenerateImage.into(),
            });
        }
    }
    Ok(parts.into_iter().filter_map(|part| Some((zx::primitive(part.guess?.0), part.multiplicity))).collect())
}

/// The factors over Z, if all are linear and so short that this one prime shows them. The whole image would
/// take a prime for every few of them. If they are wrong they do not lift.
fn linear_factors(field: &Field, parts: &[(Vec<Residue>, u32)], dice: &mut Dice) -> Attempt<Option<Vec<(Zx, u32)>>> {
    if !SPLIT_DEGREES.contains(&parts.iter().map(|(part, _)| part.len() - 1).sum()) {
        return Ok(None);
    }
    let ring = Ring::new(*field);
    let mut factors = Vec::new();
    for (part, multiplicity) in parts {
        let Some(roots) = zx::roots(&ring, part, &mut dice.rng)? else { return Ok(None) };
        for root in roots {
            let mut monic = Remainders::unknown(2);
            monic.include(field, &[field.neg(root), field.one()])?;
            let Some((coefficients, _)) = monic.fractions() else { return Ok(None) };
            factors.push((coefficients, *multiplicity));
        }
    }
    Ok(Some(factors))
}

/// Whether `f` is a nonzero multiple of `image` modulo p.
pub(crate) fn is_multiple(field: &Field, f: &[IBig], image: &[Residue]) -> bool {
    let (Some(f_leading), Some(&leading)) = (f.last(), image.last()) else { return false };
    let f_leading = reduce(field, f_leading);
    let mut f = zx::modulo(field, f);
    let mut image = image.to_vec();
    vector::scale(field, &mut f, leading);
    vector::scale(field, &mut image, f_leading);
    f == image && !leading.is_zero() && !f_leading.is_zero()
}
