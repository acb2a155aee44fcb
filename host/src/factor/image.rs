//! The image in Z\[x\] at α, and its factors.

use dashu_int::IBig;
use henselbox_kernel::owned::zeros;
use henselbox_kernel::{Field, Residue, poly, vector};

use super::guess::Schedule;
use super::quotient::{Origin, Subject};
use crate::error::{Attempt, Unlucky, ensure};
use crate::integer::{Remainders, reduce};
use crate::job::Dice;
use crate::zx::{self, Zx};
use crate::{Method, Polynomial};

/// An irreducible factor of the image.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Image {
    pub coefficients: Zx,
    pub multiplicity: u32,
}

pub(super) fn factor_at(subject: &Subject, alpha: &[u64], main: usize, dice: &mut Dice) -> Attempt<Vec<Image>> {
    let parts = match subject.origin {
        Origin::Probes(_) => square_free_parts(subject, alpha, main, dice)?,
        Origin::Terms(..) => exact_parts(subject, alpha, main, dice)?,
    };
    let mut images = Vec::new();
    for (part, multiplicity) in parts {
        let factors = zx::factor(&part, &mut dice.rng, &subject.job.options.cancel)?;
        images.extend(factors.into_iter().map(|coefficients| Image { coefficients, multiplicity }));
    }
    Ok(images)
}

pub(super) fn point_modulo(field: &Field, alpha: &[u64]) -> Vec<Residue> {
    alpha.iter().map(|&coordinate| field.residue(coordinate)).collect()
}

/// The terms of an expanded polynomial give the image itself, at half the primes of a monic one.
fn exact_parts(subject: &Subject, alpha: &[u64], main: usize, dice: &mut Dice) -> Attempt<Vec<(Zx, u32)>> {
    let (mut remainders, mut guess) = (Remainders::unknown(subject.degrees[main] as usize + 1), None::<Zx>);
    loop {
        subject.job.tick()?;
        let field = dice.prime(&subject.job.meter);
        let mut image = subject.modulo(field).on_axis(
            &point_modulo(&field, alpha),
            main,
            &[field.one()],
            dice.axes(&field)[0],
            false,
        )?;
        if let Some(exact) = guess.filter(|guess| zx::modulo(&field, guess) == image) {
            let (exact, mut scratch) = (zx::primitive(exact), zeros(poly::square_free_scratch(image.len()))?);
            if poly::square_free_part(&field, &mut image, &mut scratch)? == exact.len() {
                return Ok(vec![(exact, 1)]);
            }
            let origin = Origin::Terms(&Polynomial::univariate(main, &exact), Method::Cmshl);
            return square_free_parts(&Subject { origin, ..*subject }, alpha, main, dice);
        }
        remainders.include(&field, &image)?;
        guess = remainders.integers();
    }
}

/// One square-free part, known modulo some primes.
struct Part {
    multiplicity: u32,
    monic: Remainders,
    /// Its reconstruction, and whether a further prime has agreed.
    guess: Option<(Zx, bool)>,
}

/// The parts are combined over primes in monic form: their size, unlike the whole image's, does not
/// grow with content and multiplicities.
fn square_free_parts(subject: &Subject, alpha: &[u64], main: usize, dice: &mut Dice) -> Attempt<Vec<(Zx, u32)>> {
    let (mut parts, mut schedule) = (Vec::<Part>::new(), Schedule::default());
    while parts.is_empty() || !parts.iter().all(|part| matches!(part.guess, Some((_, true)))) {
        subject.job.tick()?;
        let field = dice.prime(&subject.job.meter);
        let (point, [axis, _]) = (point_modulo(&field, alpha), dice.axes(&field));
        let image = subject.modulo(field).on_axis(&point, main, &[field.one()], axis, parts.is_empty())?;
        let (mut found, mut scratch) = (Vec::new(), zeros(poly::square_free_scratch(image.len()))?);
        poly::square_free(&field, &image, &mut scratch, |part, multiplicity| {
            found.push((part.to_vec(), multiplicity as u32))
        })?;
        if parts.is_empty() {
            let unknown = |(part, multiplicity): &(Vec<_>, u32)| Part {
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
        if parts.iter().any(|part| part.guess.is_none() && part.monic.bits() > subject.max_bits(alpha) * 5 / 4) {
            return Err(match subject.origin {
                Origin::Probes(prober) => prober.inconsistent().into(),
                Origin::Terms(..) => Unlucky::DegenerateImage.into(),
            });
        }
    }
    Ok(parts.into_iter().filter_map(|part| Some((zx::primitive(part.guess?.0), part.multiplicity))).collect())
}

/// Whether `f` is a nonzero multiple of `image` modulo p.
pub(super) fn is_multiple(field: &Field, f: &[IBig], image: &[Residue]) -> bool {
    let (Some(f_leading), Some(&leading)) = (f.last(), image.last()) else { return false };
    let (f_leading, mut f, mut image) = (reduce(field, f_leading), zx::modulo(field, f), image.to_vec());
    vector::scale(field, &mut f, leading);
    vector::scale(field, &mut image, f_leading);
    f == image && !leading.is_zero() && !f_leading.is_zero()
}
