//! Factoring over a number field, or over the complex numbers.
//!
//! The field's numbers are variables of the box, which take their residues in each embedding. There the box is lifted as
//! any other ([`level`]). Only its univariate image needs the field itself ([`norms`]), and lattices give the
//! coefficients ([`class`]). Absolute factors are found as the [`components`] modulo a prime, and their field from their
//! [`conjugates`].

mod answer;
mod class;
mod components;
mod conjugates;
mod factor;
mod level;
mod norms;
mod rest;
mod search;
pub(super) mod verify;

use self::answer::{AlgebraicProduct, fractions, merged};
use self::search::Search;
use self::verify::verify;
use super::product::run_job;
use super::retry::with_retries;
use crate::answer::Fraction;
use crate::blackbox::BlackBox;
use crate::blackbox::combined::Combined;
use crate::error::Error;
use crate::field::NumberField;
use crate::field::constant::Constant;
use crate::formula::Formula;
use crate::input::extension::{adjoin, constants};
use crate::job::dice::Dice;
use crate::job::options::Options;
use crate::job::stats::Stats;
use crate::sample::prober::Prober;

/// Whether a job in these variables is over more than Q.
pub(crate) fn applies(variables: &[String], options: &Options) -> bool {
    options.absolute || !options.extension.is_empty() || !Constant::among(variables).is_empty()
}

/// The verified factorization of each of some boxes, whose variables are all among these. There must be one.
pub(super) fn factor_all(
    variables: &[String],
    sources: &[&dyn BlackBox],
    options: &Options,
) -> Result<Vec<Fraction>, Error> {
    let renamed = adjoin(variables, &constants(&options.extension)?)?;
    let mut names = renamed.clone();
    names.sort_by_key(|name| Constant::of_variable(name).is_some());
    let numbers = NumberField::of(&names)?;
    let mut placed = Vec::<Box<dyn BlackBox>>::new();
    for &source in sources {
        let position = |name: &String| {
            let new = &renamed[variables.iter().position(|own| own == name).unwrap_or(0)];
            names.iter().position(|own| own == new).unwrap_or(0)
        };
        let positions: Vec<_> = source.variables().iter().map(position).collect();
        placed.push(match source.formula().map(|formula| formula.placed(&names, &positions)) {
            Some(formula) => {
                formula.check_divisors(&mut numbers.confine(Dice::from_entropy()?)).map(|()| Box::new(formula))?
            }
            None => Box::new(Combined::placed(source, names.clone(), positions)),
        });
    }
    run_job(&*placed[0], options, |job| {
        job.meter.note_method(if options.absolute { "absolute factors" } else { "number field" });
        let mut dice = numbers.confine(Dice::new(job.seed));
        let verifier = numbers.confine(job.dice_to_verify(&mut dice)?);
        let mut products = Vec::new();
        for source in &placed {
            let prober = Prober::new(job, &**source);
            products.push(with_retries(&prober, &mut dice, |attempt, dice| {
                let factors =
                    merged(job.within_one_step(|| Search { numbers: &numbers, attempt, dice }.factors(&prober))?)?;
                let (unit, log2_bound) = verify(&prober, &numbers, &factors, &mut verifier.stream(attempt))?;
                Ok(AlgebraicProduct { unit, factors, log2_bound })
            })?);
        }
        Ok(fractions(job, &numbers, products))
    })
}

/// The options of a job that takes the field's numbers for variables.
pub(super) fn formal(options: &Options) -> Options {
    Options { extension: Vec::new(), absolute: false, primitive_only: false, ..options.clone() }
}

/// Fails if an extension would give a meaning to a variable, after ranks have been decided without it.
pub(super) fn refuse_late_meanings(variables: &[String], options: &Options) -> Result<(), Error> {
    let late = constants(&options.extension)?
        .into_iter()
        .find(|constant| variables.iter().any(|name| Some(&**name) == constant.replaces()));
    late.map_or(Ok(()), |constant| {
        Err(Error::Input(format!("{constant} was read as a variable: give the extension to the reader")))
    })
}

/// The answers of a [`formal`] job in these variables, factored over the field, if there is one.
pub(super) fn refined(variables: &[String], answers: Vec<Fraction>, options: &Options) -> Result<Vec<Fraction>, Error> {
    let Some(before) =
        answers.first().filter(|_| applies(variables, options)).map(|first| first.numerator.stats.clone())
    else {
        return Ok(answers);
    };
    let formula = |Fraction { numerator, denominator }: &Fraction| {
        let sides = [(numerator, 1), (denominator, -1)].into_iter();
        let powers = sides.flat_map(|(side, sign)| {
            side.factors.iter().map(move |own| (&own.polynomial, sign * i64::from(own.multiplicity)))
        });
        Formula::of_powers(variables, &numerator.unit.0 / &denominator.unit.0, powers)
    };
    let formulas = answers.iter().map(formula).collect::<Result<Vec<_>, _>>()?;
    let options = Options { checkpoint: None, opaque: false, ..options.clone() };
    let mut refined =
        factor_all(variables, &formulas.iter().map(|formula| formula as _).collect::<Vec<_>>(), &options)?;
    let stats = both(before, &refined[0].numerator.stats);
    for side in refined.iter_mut().flat_map(|Fraction { numerator, denominator }| [numerator, denominator]) {
        side.stats = stats.clone();
    }
    Ok(refined)
}

/// The statistics of a job and of the work on its answer.
fn both(mut first: Stats, second: &Stats) -> Stats {
    first.seconds += second.seconds;
    first.primes += second.primes;
    first.log2_error_bound = first.log2_error_bound.max(second.log2_error_bound) + 1;
    first.methods.extend(second.methods.first());
    first
}
