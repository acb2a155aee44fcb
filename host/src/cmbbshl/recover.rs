//! From factors modulo primes to factors over Z.
//!
//! Each is scaled to agree with its primitive image at α. Its coefficients are then integers over
//! one small denominator, which is most often 1.

use dashu_base::BitTest;
use henselbox_kernel::{Field, Residue};
use rayon::prelude::*;

use super::level::Level;
use crate::error::{Attempt, Unlucky, ensure};
use crate::integer::balanced;
use crate::integer::reconstruct::{Remainders, common_denominator};
use crate::job::dice::Dice;
use crate::job::meter::Phase;
use crate::lift::lifting::Lifting;
use crate::poly::Polynomial;
use crate::poly::coefficients::Coefficients;
use crate::poly::factor::Factor;
use crate::poly::modular::Modular;
use crate::poly::monomials::Monomials;
use crate::sample::cofactor::{Cofactor, InputPolynomial};
use crate::sample::image::{ImageFactor, is_multiple, point_modulo};
use crate::sample::line::UnivariateFactors;
use crate::system::threads::Parallel;

const PRIME_BITS: usize = 63;

/// The factors, if the primes so far determine them all. Each must match its image at α modulo a
/// fresh prime, which costs no probe. They then take the place of the level's own.
pub(super) fn over_the_integers(
    level: &mut Level,
    cofactor: &Cofactor,
    dice: &mut Dice,
) -> Attempt<Option<Vec<Factor>>> {
    cofactor.job.meter.enter(Phase::Recovery);
    if level.remainders.first().is_some_and(|remainders| remainders.bits() < least_bits(level)) {
        return Ok(None);
    }
    let check = dice.prime(&cofactor.job.meter);
    let alpha = point_modulo(&check, &level.alpha);
    let lifting = &level.lifting;
    let reconstruct = |index: usize| -> Option<Coefficients> {
        let factor = &lifting.factors[index];
        let image = &level.images[index];
        let matches = |coefficients: &Coefficients| {
            let candidate = Modular { monomials: &factor.monomials, coefficients: coefficients.modulo(&check) };
            is_multiple(&check, &image.coefficients, &candidate.on_axis(&check, &alpha, level.order.main))
        };
        let from_fractions =
            |remainders: &Remainders| Some(remainders.fractions()?.0.into_iter().collect()).filter(matches);
        if level.order.lifted.iter().all(|&variable| factor.monomials.bound(variable) == 0) {
            let exponents = (0..factor.coefficients.len()).map(factor.monomials.exponent_of(level.order.main));
            return Some(exponents.map(|exponent| image.coefficients[exponent].clone()).collect()).filter(matches);
        }
        if let Some(remainders) = level.remainders.get(index) {
            let integers = remainders.integers().map(Coefficients::from_iter);
            return integers.filter(matches).or_else(|| from_fractions(remainders));
        }
        let field = &lifting.field;
        let times = |scale: Residue| {
            let words = factor.coefficients.iter().map(|&c| balanced(field, field.mul(c, scale)));
            Some(Coefficients::Small(words.collect())).filter(matches)
        };
        let denominator = common_denominator(field, &factor.coefficients);
        // A long integer can look like a fraction.
        times(denominator).or_else(|| (denominator != field.one()).then(|| times(field.one()))?)
    };
    let Some(found) = (0..level.images.len()).into_par_iter().map(reconstruct).collect::<Option<Vec<_>>>() else {
        return Ok(None);
    };
    let lifted: Vec<_> = level.lifting.factors.drain(..).map(|factor| factor.monomials).collect();
    let finish = |((coefficients, monomials), image): ((Coefficients, Monomials), &ImageFactor)| {
        let polynomial = Polynomial::sum(restored(monomials, level.order.dropped), coefficients).normalized();
        Factor { polynomial, multiplicity: image.multiplicity }
    };
    Ok(Some(found.into_par_iter().zip(lifted).zip(&level.images).map(finish).collect()))
}

/// The monomials of a lifted factor, with the variable that was `dropped`, in the canonical layout. Their bounds
/// are exact, as each step has checked its factors against their shapes.
pub(crate) fn restored(lifted: Monomials, dropped: Option<usize>) -> Monomials {
    let Some(dropped) = dropped else { return lifted.in_order() };
    let mut exponents: Vec<_> = (0..lifted.len()).map(|index| lifted.total_degree(index) as u32).collect();
    let degree = exponents.iter().copied().max().unwrap_or(0);
    for exponent in &mut exponents {
        *exponent = degree - *exponent;
    }
    lifted.with_exponents(dropped, &exponents)
}

/// The bits that the longest coefficient must have, to make up the images at α.
fn least_bits(level: &Level) -> usize {
    let of_factor = |(factor, image): (&Modular, &ImageFactor)| {
        let others = factor.monomials.bounds().filter(|bound| bound.0 != level.order.main);
        let growth: usize = others
            .map(|(variable, degree)| degree as usize * (level.alpha[variable].max(1).ilog2() as usize + 2))
            .sum();
        image.coefficients.iter().map(|coefficient| coefficient.bit_len()).max().unwrap_or(0).saturating_sub(growth)
    };
    level.lifting.factors.iter().zip(&level.images).map(of_factor).max().unwrap_or(0)
}

fn first_remainders(field: &Field, factor: &Modular) -> Attempt<Remainders> {
    let mut remainders = Remainders::unknown(factor.coefficients.len());
    remainders.include(field, &factor.coefficients)?;
    Ok(remainders)
}

/// Finds the coefficients modulo more primes: one, or a sixteenth of those so far. That bounds the
/// attempts at reconstruction, whose cost is quadratic.
pub(super) fn add_primes(level: &mut Level, cofactor: &Cofactor, dice: &mut Dice) -> Attempt<()> {
    let job = cofactor.job;
    let first = &level.lifting;
    if level.remainders.is_empty() {
        level.remainders =
            first.factors.iter().map(|factor| first_remainders(&first.field, factor)).collect::<Attempt<_>>()?;
    }
    let bits = level.remainders[0].bits();
    ensure(bits < cofactor.max_bits(&level.alpha), Unlucky::LostSupport)?;
    let terms: usize = first.factors.iter().map(|factor| factor.coefficients.len()).sum();
    job.reserve(terms * (bits / 32 + 8), || format!("holding {terms} coefficients of over {bits} bits"))?;

    let columns: Vec<_> = first.factors.iter().map(|factor| columns(factor, level.order.main)).collect();
    let lines = columns.iter().flatten().map(Vec::len).max().unwrap_or(0);
    let total_degree =
        |factor: &Modular| (0..factor.coefficients.len()).map(|index| factor.monomials.total_degree(index)).max();
    let rows = 2 + first.factors.iter().filter_map(total_degree).sum::<u64>();
    let by_lines = lines as u64 * rows * (u64::from(cofactor.degrees[level.order.main]) + 1);
    let lines_are_cheaper = matches!(cofactor.input, InputPolynomial::Probes(_)) && by_lines <= first.probes;
    let size = cofactor.prime_size();
    for _ in 0..(bits / PRIME_BITS / 16).max(1) {
        job.tick()?;
        dice.align(("prime", level.remainders[0].bits()));
        let field = loop {
            let field = cofactor.lifting_prime(size, level.images.iter().map(|image| image.multiplicity), dice)?;
            if !level.remainders[0].has(&field) {
                break field;
            }
        };
        let univariate = level.univariate(cofactor, field)?;
        let residues = match lines_are_cheaper {
            true => on_known_support(level, &univariate, &columns, lines, dice)?,
            false => lift_again(level, &univariate, dice)?,
        };
        job.meter.enter(Phase::Recovery);
        for (remainders, residues) in level.remainders.iter_mut().zip(residues) {
            remainders.include(&field, &residues)?;
        }
    }
    Ok(())
}

/// The terms of a factor, by their power of the main variable.
fn columns(factor: &Modular, main: usize) -> Vec<Vec<usize>> {
    let mut columns = vec![Vec::new(); factor.monomials.bound(main) as usize + 1];
    let power = factor.monomials.exponent_of(main);
    for index in 0..factor.coefficients.len() {
        columns[power(index)].push(index);
    }
    columns
}

/// Evaluates the factors at powers of β, along lines from α, and solves once.
fn on_known_support(
    level: &Level,
    univariate: &UnivariateFactors,
    columns: &[Vec<Vec<usize>>],
    lines: usize,
    dice: &mut Dice,
) -> Attempt<Vec<Vec<Residue>>> {
    let ring = &univariate.cofactor.ring;
    let field = univariate.cofactor.field();
    let mut beta = dice.beta(field, univariate.alpha.len());
    let axes = dice.axes(field);
    beta[univariate.main] = field.one();
    let at_power = |power: usize| {
        let mut target = univariate.alpha.clone();
        for &variable in level.order.lifted.iter() {
            target[variable] = field.pow(beta[variable], power as u64);
        }
        univariate.factors_at(&target, axes)
    };
    let values: Vec<_> = (1..=lines).into_par_iter().map(at_power).collect();
    let values = values.into_iter().collect::<Attempt<Vec<_>>>()?;
    let solve = |(index, factor): (usize, &Modular)| {
        let nodes = factor.monomials.values(field, &beta);
        let mut coefficients = nodes.clone();
        for (power, column) in columns[index].iter().enumerate().filter(|(_, column)| !column.is_empty()) {
            let solver = ring.solver(&column.iter().map(|&term| nodes[term]).collect::<Vec<_>>(), &Parallel)?;
            let mut solution: Vec<_> = values[..column.len()].iter().map(|factors| factors[index][power]).collect();
            solver.solve(&mut solution, &mut solver.tree().scratch()?, &Parallel)?;
            for (&term, coefficient) in column.iter().zip(solution) {
                coefficients[term] = coefficient;
            }
        }
        // If the first prime divided a coefficient, a term is missing, and α shows it.
        let solved = Modular { monomials: &factor.monomials, coefficients };
        ensure(
            solved.on_axis(field, &univariate.alpha, univariate.main) == univariate.starts[index],
            Unlucky::LostSupport,
        )?;
        Ok(solved.coefficients)
    };
    level.lifting.factors.iter().enumerate().map(solve).collect()
}

/// Lifts variable by variable once more. The same terms must appear.
fn lift_again(level: &Level, univariate: &UnivariateFactors, dice: &mut Dice) -> Attempt<Vec<Vec<Residue>>> {
    let mut lifting = Lifting::new(*univariate.cofactor.field(), univariate.main, &level.images);
    lifting.total_degrees.clone_from(&level.lifting.total_degrees);
    for _ in &level.order.lifted {
        lifting.step(univariate, &level.order, Some(&level.lifting), dice)?;
    }
    let same_terms =
        lifting.factors.iter().zip(&level.lifting.factors).all(|(new, old)| new.monomials == old.monomials);
    ensure(same_terms, Unlucky::LostSupport)?;
    Ok(lifting.factors.into_iter().map(|factor| factor.coefficients).collect())
}
