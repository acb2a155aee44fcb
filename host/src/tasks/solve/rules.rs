//! Any number of linear equations, solved as rules: each wanted unknown in terms of the free ones.

use std::sync::Arc;

use henselbox_kernel::{Field, Residue};
use rayon::prelude::*;

use super::for_systems;
use crate::answer::{Fraction, Rule, Rules};
use crate::blackbox::outputs::{Selected, WeightedSum};
use crate::error::{Attempt, Error, Failure, Unlucky, ensure};
use crate::field::NumberField;
use crate::formula::MAX_DEGREE;
use crate::formula::system::equations::Equations;
use crate::formula::system::selection::Selection;
use crate::formula::system::unknowns::family;
use crate::integer::reduce_fraction;
use crate::job::Job;
use crate::job::dice::Dice;
use crate::job::meter::Phase;
use crate::job::options::Options;
use crate::sample::cofactor::product_at;
use crate::sample::prober::Prober;
use crate::tasks::algebraic::{self, verify::log2_miss_bound};
use crate::tasks::each::{self, FirstOutput};
use crate::tasks::product::{Product, continue_job};
use crate::tasks::verify::{LOG2_GOAL, sizes};

/// One term of a rule: the positions of its unknown among the solved ones, and of its column among the sides.
type Term = ([u32; 2], Product);

/// Rules for the unknowns in `only`, or else for all that are not free. Those in `free` come last in the order, so
/// they stay free where the equations allow. In both lists a word stands for all unknowns that it begins.
///
/// ```
/// let equations = henselbox::Reader::default().system(b"[x + a*y = 1, 2*x + 2*a*y = 2]", &["x".into(), "y".into()])?;
/// let answer = henselbox::solve_equations(&equations, None, &[], &Default::default())?;
/// assert_eq!(answer.to_string(), "x = -a*y + 1");
/// # Ok::<(), henselbox::Error>(())
/// ```
///
/// # Errors
/// If a name is no unknown, or the equations contradict each other; otherwise as [`factor`](crate::factor).
pub fn solve_equations(
    equations: &Equations,
    only: Option<&[String]>,
    free: &[String],
    options: &Options,
) -> Result<Rules, Error> {
    let variables = equations.variables();
    algebraic::refuse_late_meanings(variables, options)?;
    let options = for_systems(options);
    let mut answer = formal_rules(equations, only, free, &options)?;
    if algebraic::applies(variables, &options) {
        let formal = answer.rules.iter().flat_map(|rule| &rule.terms).map(|(_, coefficient)| coefficient.clone());
        let refined = algebraic::refined(variables, formal.collect(), &options)?;
        if let Some(Fraction { numerator, .. }) = refined.first() {
            (answer.variables, answer.stats) = (numerator.variables.clone(), numerator.stats.clone());
        }
        answer
            .rules
            .iter_mut()
            .flat_map(|rule| &mut rule.terms)
            .zip(refined)
            .for_each(|(term, refined)| term.1 = refined);
    }
    Ok(answer)
}

/// The rules with any algebraic numbers as variables. Only which equations count is decided in their field.
fn formal_rules(
    equations: &Equations,
    only: Option<&[String]>,
    free: &[String],
    options: &Options,
) -> Result<Rules, Error> {
    let (wanted, last) = positions(equations, only, free)?;
    let job = Job::new(equations.variables(), options)?;
    let numbers = NumberField::of(job.variables)?;
    job.meter.enter(Phase::Selection);
    let dice = &mut numbers.confine(Dice::new(job.seed).stream(2));
    let selection = job.run(|| Selection::new(&job, equations, &wanted, &last, dice))?;
    let (solutions, places) = job.run(|| selection.solutions(&job, dice).map_err(Failure::into_error))?;
    // The determinant depends on the selection, so it is no part of what a checkpoint knows the job by.
    let coefficients = Selected::new(&solutions, if places.is_empty() { 0..1 } else { 1..places.len() + 1 });
    continue_job(job, &WeightedSum(&coefficients), |job| {
        let products =
            if places.is_empty() { Vec::new() } else { each::products(job, &solutions, FirstOutput::CommonMultiple)? };
        let terms: Vec<_> = places.iter().copied().zip(products).collect();
        let log2_bound = verify(&Prober::new(job, &solutions), &numbers, equations, &selection, &terms)
            .map_err(Failure::into_error)?;
        let is_shown = |column: &usize| selection.is_free[*column];
        let shown = wanted.iter().chain(&selection.sides).copied().filter(is_shown);
        Ok(rules(job, equations, &selection, terms, shown.collect(), log2_bound))
    })
}

/// Those of the wanted unknowns, and of the ones that come last.
fn positions(
    equations: &Equations,
    only: Option<&[String]>,
    free: &[String],
) -> Result<(Vec<usize>, Vec<usize>), Error> {
    let unknowns = &equations.unknowns;
    let (wanted, missing) =
        only.map_or_else(|| ((0..unknowns.len()).collect(), Vec::new()), |only| unknowns.find(only));
    if let Some(name) = missing.first() {
        return Err(Error::Input(format!("{name} is wanted, but is no unknown of any equation")));
    }
    if only.is_some_and(<[String]>::is_empty) {
        return Err(Error::Input("the list of wanted unknowns is empty".into()));
    }
    // A list of master integrals may well have some that these equations do not reach.
    let (last, missing) = unknowns.find(free);
    let families = unknowns.families();
    match missing.into_iter().find(|name| !families.contains(family(name))) {
        Some(name) => Err(Error::Input(format!("{name} is to be free, but is no unknown"))),
        None => Ok((wanted, last)),
    }
}

/// Checks the rules against solutions of all the equations, at fresh points modulo fresh primes. It returns the
/// base-2 logarithm of a bound on the chance that wrong ones pass.
fn verify(
    prober: &Prober,
    numbers: &Arc<NumberField>,
    equations: &Equations,
    selection: &Selection,
    terms: &[Term],
) -> Attempt<f64> {
    let job = prober.job;
    job.meter.enter(Phase::Verification);
    let (mut degree, mut bits) = equations.bounds();
    let own = terms.iter().map(|(_, product)| sizes(prober, &product.factors));
    let (own_degree, own_bits) = own.fold((0.0, 0.0), |(degree, bits), own| (own.0.max(degree), own.1.max(bits)));
    // Where fractions nest too deeply for bounds, they are assumed, as for any box.
    (degree, bits) = if degree.max(bits) > MAX_DEGREE {
        (own_degree, own_bits)
    } else {
        (2.0 * degree + own_degree, bits + own_bits)
    };
    let log2_miss = log2_miss_bound(numbers, degree + 1.0, bits);
    let checks = (LOG2_GOAL / log2_miss).ceil();
    let verifier = numbers.confine(job.dice_to_verify(&mut Dice::new(job.seed).stream(3))?);
    let dice: Vec<_> = (0..checks as u32).map(|check| verifier.stream(check)).collect();
    dice.into_par_iter().with_max_len(1).try_for_each(|mut dice| {
        let field = dice.uniform_prime(&job.meter)?;
        let point = dice.location(&field, job.variables.len());
        let solution = selection.solve_at(job, field, &point, &mut dice)?;
        job.meter.count_probes(1);
        let mut sums = vec![Residue::ZERO; selection.solved.len()];
        for ([unknown, side], product) in terms {
            let sum = &mut sums[*unknown as usize];
            *sum = field.mul_add(value(product, &field, &point)?, solution[selection.sides[*side as usize]], *sum);
        }
        ensure(selection.solved.iter().map(|&column| solution[column]).eq(sums), Unlucky::Mismatch)
    })?;
    Ok(checks * log2_miss)
}

fn value(product: &Product, field: &Field, point: &[Residue]) -> Attempt<Residue> {
    Ok(field.mul(reduce_fraction(field, &product.unit)?, product_at(&product.factors, field, point)?))
}

/// The answer. It lists the `free` columns that are unknowns.
fn rules(
    job: &Job,
    equations: &Equations,
    selection: &Selection,
    terms: Vec<Term>,
    mut free: Vec<usize>,
    log2_bound: f64,
) -> Rules {
    let unknowns = &equations.unknowns;
    let name = |column: usize| (column < unknowns.len()).then(|| unknowns.name(column).clone());
    let stats = job.meter.stats(job.seed, log2_bound);
    let mut rules: Vec<_> = selection
        .solved
        .iter()
        .map(|&column| Rule { unknown: unknowns.name(column).clone(), terms: Vec::new() })
        .collect();
    for ([unknown, side], product) in terms {
        rules[unknown as usize].terms.push((name(selection.sides[side as usize]), product.into_fraction(job, &stats)));
    }
    free.sort_unstable();
    free.dedup();
    Rules { variables: job.variables.to_vec(), free: free.into_iter().filter_map(name).collect(), rules, stats }
}
