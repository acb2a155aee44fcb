//! The factors of every output of a box.
//!
//! Outputs are factored in turn. They make the same random choices, so that their probes mostly coincide, and a
//! cache answers those. Each factor that has been lifted is a candidate for the later outputs.

use super::factor::{Product, run_job};
use super::pieces::{find_factors, needs_terms, not_expanded};
use super::probed::ProbedFactoring;
use crate::answer::Fraction;
use crate::blackbox::formula::list::List;
use crate::blackbox::outputs::{SharedProbes, WeightedSum};
use crate::blackbox::{BlackBox, output_count};
use crate::error::Error;
use crate::job::Job;
use crate::job::dice::Dice;
use crate::job::options::Options;
use crate::lift::order::Order;
use crate::poly::factor::Power;
use crate::sample::axes::{Axes, Candidate};
use crate::sample::prober::Prober;

/// The cache may take one part in so many of the job's memory, and at most so many MiB.
const CACHE_SHARE: u64 = 8;
const MAX_CACHE: u64 = 2048;
/// The outputs whose degrees decide the order of the variables.
const SAMPLED_OUTPUTS: usize = 16;
/// The candidates that are kept, the most recently met first.
const MAX_CANDIDATES: usize = 256;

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
    run_job(&WeightedSum(source), options, |job| {
        let mut dice = Dice::new(job.seed);
        let verifier = job.dice_to_verify(&mut dice)?;
        let products = match source.list().filter(|_| !options.opaque) {
            Some(list) => factor_formulas(job, list, &verifier, &mut dice)?,
            None => factor_outputs(job, source, &verifier, &mut dice)?,
        };
        let worst = products.iter().map(|product| product.log2_error_bound).fold(f64::MIN, f64::max);
        let stats = job.meter.stats(job.seed, worst);
        Ok(products.into_iter().map(|product| product.into_fraction(job, &stats)).collect())
    })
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

fn factor_outputs(job: &Job, source: &dyn BlackBox, verifier: &Dice, dice: &mut Dice) -> Result<Vec<Product>, Error> {
    if needs_terms(job) {
        return Err(not_expanded(job));
    }
    let count = output_count(source);
    let shared = shared_probes(job, source);
    let order = common_order(job, &shared, count);
    let mut candidates = Vec::new();
    let mut products = Vec::new();
    for index in 0..count {
        job.meter.begin_output(index, count);
        let output = shared.output(index);
        let prober = Prober::for_output(job, &output, index, &shared.uncounted);
        let product = Product::verified(&prober, verifier, &mut dice.fork(), |attempt, dice| {
            prober.share(dice, [attempt, 0]);
            if prober.is_zero(dice)? {
                return Ok(Vec::new());
            }
            ProbedFactoring { prober: &prober, order: &order, candidates: &mut candidates, attempt, dice: dice.fork() }
                .run()
        });
        let product = product.map_err(|error| error.about(source.outputs().get(index)))?;
        remember(&mut candidates, &product.factors);
        products.push(product);
    }
    Ok(products)
}

pub(super) fn shared_probes<'a>(job: &Job, source: &'a dyn BlackBox) -> SharedProbes<'a> {
    SharedProbes::new(source, ((job.options.max_memory / CACHE_SHARE).clamp(1, MAX_CACHE) << 17) as usize)
}

/// All variables, in the order that suits the highest degrees among some outputs.
fn common_order(job: &Job, shared: &SharedProbes, count: usize) -> Vec<usize> {
    let mut degrees = vec![0; job.variables.len()];
    for index in (0..count).step_by(count.div_ceil(SAMPLED_OUTPUTS)) {
        let output = shared.output(index);
        let prober = Prober::for_output(job, &output, index, &shared.uncounted);
        let mut dice = Dice::new(job.seed);
        prober.share(&mut dice, [0, 0]);
        // An output that fails here fails again in its turn, with its name.
        let Ok(axes) = Axes::discover(&prober, &mut dice) else { continue };
        for (degree, line) in degrees.iter_mut().zip(&axes.lines) {
            *degree = (line.numerator.len().max(line.denominator.len()) as u32 - 1).max(*degree);
        }
    }
    let mut order: Vec<_> =
        job.partial_in().into_iter().filter(|_| job.order.is_empty()).chain(job.order.iter().copied()).collect();
    if degrees.iter().any(|&degree| degree > 0) {
        let chosen = Order::choose(&degrees, &order, false);
        order.extend([chosen.main].into_iter().chain(chosen.lifted));
    }
    order.extend(0..degrees.len());
    order.into_iter().collect::<indexmap::IndexSet<_>>().into_iter().collect()
}

/// Moves these factors to the front, and forgets the candidates that have not been met for longest.
fn remember(candidates: &mut Vec<Candidate>, factors: &[Power]) {
    for Power { base, .. } in factors {
        match candidates.iter().position(|candidate| candidate.polynomial == *base) {
            Some(position) => candidates[..=position].rotate_right(1),
            None => candidates.insert(0, base.clone().into()),
        }
    }
    candidates.truncate(MAX_CANDIDATES.max(factors.len()));
}
