//! Lifting the factors of one output after another.
//!
//! The outputs make the same random choices, so that their probes mostly coincide, and a cache answers those. Each
//! factor that has been lifted is a candidate for the later outputs.

use std::ops::Range;

use crate::blackbox::outputs::SharedProbes;
use crate::blackbox::{BlackBox, output_count};
use crate::error::Error;
use crate::job::Job;
use crate::job::dice::Dice;
use crate::lift::order::Order;
use crate::poly::factor::Power;
use crate::sample::axes::{Axes, Candidate};
use crate::sample::outputs::shared_probes;
use crate::sample::prober::Prober;
use crate::tasks::probed::ProbedFactoring;
use crate::tasks::product::Product;

/// The outputs whose degrees decide the order of the variables.
const SAMPLED_OUTPUTS: usize = 16;
/// In fewer variables a denominator takes few probes anyway.
pub(super) const MANY_VARIABLES: usize = 5;
/// A denominator of up to so many terms is tried for the next output too.
const SHORT_DENOMINATOR: usize = 200;
/// The candidates that are kept, the most recently met first.
const MAX_CANDIDATES: usize = 256;

/// If the first output is not wanted, it is one that the denominators mostly divide.
pub(super) fn factor(
    job: &Job,
    source: &dyn BlackBox,
    wanted: Range<usize>,
    verifier: &Dice,
    dice: &mut Dice,
) -> Result<Vec<Product>, Error> {
    let count = output_count(source);
    let shared = shared_probes(job, source);
    let [above, below] = highest_degrees(job, &shared, wanted.clone());
    let order = common_order(job, above.iter().zip(&below).map(|(&above, &below)| above.max(below)).collect());
    let start = if wanted.start == 1 && is_worth_factoring_first(job, &shared, &below) { 0 } else { wanted.start };
    let mut candidates = Vec::new();
    let mut denominator = Vec::new();
    let mut products = Vec::new();
    for index in start..count {
        job.meter.begin_output(index, count);
        let output = shared.output(index);
        let prober = Prober::for_output(job, &output, index, &shared.uncounted);
        let product = Product::verified(&prober, verifier, &mut dice.fork(), |attempt, dice| {
            prober.share(dice, [attempt, 0]);
            if prober.is_zero(dice)? {
                return Ok(Vec::new());
            }
            ProbedFactoring {
                prober: &prober,
                order: &order,
                candidates: &mut candidates,
                expected: &denominator,
                attempt,
                dice: dice.fork(),
            }
            .run()
        });
        let product = product.map_err(|error| error.about(source.outputs().get(index)))?;
        remember(&mut candidates, &product.factors);
        let below = product.factors.iter().filter(|factor| factor.exponent < 0);
        if (1..=SHORT_DENOMINATOR).contains(&below.clone().map(|factor| factor.base.len()).sum()) {
            denominator = below.cloned().collect();
        }
        products.extend(wanted.contains(&index).then_some(product));
    }
    Ok(products)
}

/// The highest degree in each variable among the numerators, and among the denominators, of some of these outputs.
fn highest_degrees(job: &Job, shared: &SharedProbes, outputs: Range<usize>) -> [Vec<u32>; 2] {
    let mut highest = [(); 2].map(|()| vec![0; job.variables.len()]);
    for index in outputs.clone().step_by(outputs.len().div_ceil(SAMPLED_OUTPUTS)) {
        let output = shared.output(index);
        let prober = Prober::for_output(job, &output, index, &shared.uncounted);
        let mut dice = Dice::new(job.seed);
        prober.share(&mut dice, [0, 0]);
        // An output that fails here fails again in its turn, with its name.
        let Ok(axes) = Axes::discover(&prober, &mut dice) else { continue };
        for (highest, side) in highest.iter_mut().zip(axes.degrees(false)) {
            for (degree, own) in highest.iter_mut().zip(side.highest) {
                *degree = own.max(*degree);
            }
        }
    }
    highest
}

/// A polynomial takes several times fewer probes than a denominator does. So a common multiple is
/// the way to the denominators, unless it is much larger than they are.
fn is_worth_factoring_first(job: &Job, shared: &SharedProbes, denominators: &[u32]) -> bool {
    let sum = |degrees: &[u32]| degrees.iter().map(|&degree| u64::from(degree)).sum::<u64>();
    denominators.iter().filter(|&&degree| degree > 0).count() >= MANY_VARIABLES
        && is_little_more(sum(&highest_degrees(job, shared, 0..1)[0]), sum(denominators))
}

pub(super) fn is_little_more(multiple: u64, denominator: u64) -> bool {
    4 * multiple <= 5 * denominator
}

/// All variables, in the order that suits these degrees.
pub(super) fn common_order(job: &Job, degrees: Vec<u32>) -> Vec<usize> {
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
