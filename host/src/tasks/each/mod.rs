//! The factors of every output of a box: from its text, [`together`], or [`in_turn`].

mod in_turn;
mod together;

use super::algebraic;
use super::pieces::{find_factors, needs_terms, not_expanded};
use super::product::{Product, run_job};
use crate::answer::Fraction;
use crate::blackbox::delayed::Delayed;
use crate::blackbox::outputs::WeightedSum;
use crate::blackbox::{BlackBox, output_count};
use crate::error::{Error, Failure};
use crate::formula::list::List;
use crate::job::Job;
use crate::job::dice::Dice;
use crate::job::options::Options;
use crate::sample::prober::Prober;

/// The verified factorization of each output of a box, in lowest terms. All have the whole job's statistics.
///
/// ```
/// let list = henselbox::Reader::default().list(b"[x^2 - 1, 1/(x + 1), 0]")?;
/// let answers = henselbox::factor_each(&list, &Default::default())?;
/// assert_eq!(answers[1].denominator.to_string(), "(x + 1)");
/// # Ok::<(), henselbox::Error>(())
/// ```
///
/// # Errors
/// As [`factor`](crate::factor).
pub fn factor_each(source: &dyn BlackBox, options: &Options) -> Result<Vec<Fraction>, Error> {
    let variables = source.variables();
    if !algebraic::applies(variables, options) {
        return factor_list(source, FirstOutput::Wanted, options);
    }
    if let Some(list) = source.list() {
        let formulas = (0..output_count(list)).map(|index| list.formula_of(index)).collect::<Result<Vec<_>, _>>()?;
        return algebraic::factor_all(
            variables,
            &formulas.iter().map(|formula| formula as _).collect::<Vec<_>>(),
            options,
        );
    }
    algebraic::refined(variables, factor_list(source, FirstOutput::Wanted, &algebraic::formal(options))?, options)
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum FirstOutput {
    Wanted,
    /// It is no part of the answer, but the others' denominators mostly divide it.
    CommonMultiple,
}

pub(super) fn factor_list(
    source: &dyn BlackBox,
    first: FirstOutput,
    options: &Options,
) -> Result<Vec<Fraction>, Error> {
    run_job(&WeightedSum(source), options, |job| {
        let products = products(job, source, first)?;
        let stats = job.meter.stats(job.seed, worst_bound(&products));
        Ok(products.into_iter().map(|product| product.into_fraction(job, &stats)).collect())
    })
}

fn worst_bound(products: &[Product]) -> f64 {
    products.iter().map(|product| product.log2_error_bound).fold(f64::MIN, f64::max)
}

/// The verified factors of each output that is wanted.
pub(super) fn products(job: &Job, source: &dyn BlackBox, first: FirstOutput) -> Result<Vec<Product>, Error> {
    let mut dice = Dice::new(job.seed);
    let verifier = job.dice_to_verify(&mut dice)?;
    if let Some(list) = source.list().filter(|_| !job.options.opaque) {
        return factor_formulas(job, list, &verifier, &mut dice);
    }
    if needs_terms(job) {
        return Err(not_expanded(job));
    }
    let delayed = Delayed { source, delay: job.options.probe_delay };
    let source = delayed.or_source();
    let wanted = usize::from(first == FirstOutput::CommonMultiple)..output_count(source);
    match together::factor(job, source, wanted.clone(), &verifier) {
        Ok(Some(products)) => return Ok(products),
        Ok(None) => {}
        Err(Failure::Unlucky(cause)) => job.meter.note_retry(cause),
        Err(Failure::Fatal(error)) => return Err(error),
    }
    in_turn::factor(job, source, wanted, &verifier, &mut dice)
}

/// The text of each entry shows more than shared probes would save.
fn factor_formulas(job: &Job, list: &List, verifier: &Dice, dice: &mut Dice) -> Result<Vec<Product>, Error> {
    let count = output_count(list);
    let product = |index| {
        job.meter.begin_output(index, count);
        let formula = list.formula_of(index)?;
        let prober = Prober::new(job, &formula);
        Product::verified(&prober, verifier, &mut dice.fork(), |attempt, dice| find_factors(&prober, attempt, dice))
    };
    (0..count).map(product).collect()
}
