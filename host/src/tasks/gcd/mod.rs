//! The common factors of some boxes. Only those are lifted: the gcd is a box of its own.

mod line;

use std::sync::atomic::Ordering::Relaxed;

use dashu_ratio::RBig;
use indexmap::IndexSet;

use self::line::{GcdOnLines, Operand};
use super::algebraic;
use super::factor::factor;
use super::inspect::profile::total_degree;
use super::retry::with_retries;
use crate::answer::{Factorization, Fraction};
use crate::blackbox::closure::Closure;
use crate::blackbox::combined::Combined;
use crate::blackbox::outputs::Selected;
use crate::blackbox::{BlackBox, output_count};
use crate::error::{Attempt, Error, Failure, Unlucky};
use crate::field::constant::Constant;
use crate::integer::number::Number;
use crate::job::Job;
use crate::job::dice::{Dice, plain};
use crate::job::names::natural_order;
use crate::job::options::Options;
use crate::sample::axes::not_a_polynomial;
use crate::sample::prober::Prober;

/// The bits of the direction's coordinates. They lengthen only the unit, which is dropped.
const DIRECTION_BITS: u32 = 20;
/// The direction is part of the box, which a checkpoint must find again whatever the job's seed.
const DIRECTION_SEED: u64 = 0;
const DIRECTIONS: usize = 8;
/// The degree of the gcd is the least on so many random lines.
const DEGREE_TRIALS: usize = 2;

/// The factored gcd of some polynomials, with the unit 1, or 0 if all are zero. Each output of a box is one of them.
/// Variables are matched by name. They keep their order if all boxes agree on it, and are otherwise in natural order.
///
/// ```
/// let [a, b]: [henselbox::Formula; 2] = ["x^4 - y^4".parse()?, "x^3*z + y^3*z".parse()?];
/// assert_eq!(henselbox::gcd(&[&a, &b], &Default::default())?.to_string(), "(x + y)");
/// # Ok::<(), henselbox::Error>(())
/// ```
///
/// # Errors
/// If one is no polynomial, or its total degree exceeds `max_degree`; otherwise as [`factor`](crate::factor).
pub fn gcd(sources: &[&dyn BlackBox], options: &Options) -> Result<Factorization, Error> {
    let variables = all_variables(sources);
    let polynomials = polynomials(sources)?;
    if algebraic::applies(&variables, options) {
        return in_common(algebraic::factor_all(
            &variables,
            &polynomials.iter().map(Box::as_ref).collect::<Vec<_>>(),
            options,
        )?);
    }
    let renamed = polynomials
        .iter()
        .map(|source| Combined::renamed(&**source, variables.clone()))
        .collect::<Result<Vec<_>, _>>()?;
    let job = Job::new(&variables, options)?;
    let mut answer = match job.run(|| common_box(&job, &renamed))? {
        Some(common) => {
            let mut answer = factor(&common, options)?;
            answer.stats.probes = common.probes.load(Relaxed);
            Factorization { unit: Number(RBig::ONE), ..answer }
        }
        None => factor(&Closure::new(&variables, |_: &[u64], _| Some(0)), options)?,
    };
    answer.stats.probes += job.meter.probes();
    Ok(answer)
}

/// Over a number field, all operands are factored.
fn in_common(answers: Vec<Fraction>) -> Result<Factorization, Error> {
    let mut all =
        answers.into_iter().map(Fraction::into_polynomial).collect::<Option<Vec<_>>>().ok_or_else(not_a_polynomial)?;
    all.sort_by_key(|answer| answer.unit.0.is_zero());
    let mut common = all.remove(0);
    let ordinary = common.variables.len() - Constant::among(&common.variables).len();
    common.factors.retain(|factor| (0..ordinary).any(|variable| factor.polynomial.degree(variable) > 0));
    for other in all.iter().filter(|other| !other.unit.0.is_zero()) {
        for factor in &mut common.factors {
            let same = other.factors.iter().find(|own| own.polynomial == factor.polynomial);
            factor.multiplicity = factor.multiplicity.min(same.map_or(0, |same| same.multiplicity));
        }
    }
    common.factors.retain(|factor| factor.multiplicity > 0);
    Ok(Factorization { unit: Number(u8::from(!common.unit.0.is_zero()).into()), ..common })
}

fn all_variables(sources: &[&dyn BlackBox]) -> Vec<String> {
    let all: IndexSet<_> = sources.iter().flat_map(|source| source.variables()).cloned().collect();
    let mut all: Vec<_> = all.into_iter().collect();
    if sources.iter().any(|source| source.variables() != all) {
        all.sort_by(|a, b| natural_order(a, b));
    }
    all
}

/// A box for each output. An entry of a list is evaluated without the others.
fn polynomials<'a>(sources: &[&'a dyn BlackBox]) -> Result<Vec<Box<dyn BlackBox + 'a>>, Error> {
    let mut polynomials = Vec::<Box<dyn BlackBox>>::new();
    for &source in sources {
        for index in 0..output_count(source) {
            polynomials.push(match source.list() {
                Some(list) => Box::new(list.formula_of(index)?),
                None if let Some(formula) = source.formula() => {
                    Box::new(formula.placed(formula.names(), &Vec::from_iter(0..formula.names().len())))
                }
                None => Box::new(Selected::new(source, [index])),
            });
        }
    }
    if polynomials.is_empty() {
        Err(Error::Input("a gcd takes at least one polynomial".into()))
    } else {
        Ok(polynomials)
    }
}

/// The box of the gcd, unless all are zero.
fn common_box<'a>(job: &Job<'a>, sources: &'a [Combined]) -> Result<Option<GcdOnLines<'a>>, Error> {
    let mut dice = job.dice_to_verify(&mut Dice::new(job.seed))?;
    let mut operands = Vec::new();
    for source in sources {
        let prober = Prober::new(job, source);
        let degree = with_retries(&prober, &mut dice, |_, dice| {
            (!prober.is_zero(dice)?).then(|| total_degree(&prober, dice)).transpose()
        })?;
        operands.extend(degree.map(|degree| Operand { source, total_degree: degree as usize }));
    }
    operands.sort_by_key(|operand| operand.total_degree);
    if operands.is_empty() {
        return Ok(None);
    }
    let mut common =
        GcdOnLines { variables: job.variables, operands, direction: Vec::new(), degree: 0, probes: 0.into() };
    let mut directions = Dice::new(DIRECTION_SEED);
    for _ in 0..DIRECTIONS {
        common.direction =
            directions.alpha(job.variables.len(), DIRECTION_BITS).map_err(|error| Error::Limit(error.to_string()))?;
        if let Some(degree) = least_degree(&common, job, &mut dice).map_err(Failure::into_error)? {
            return Ok(Some(GcdOnLines { degree, ..common }));
        }
    }
    Err(Failure::from(Unlucky::DegenerateImage).into_error())
}

/// The degree of the gcd, unless an operand has a lower degree along the direction than it has in all.
fn least_degree(common: &GcdOnLines, job: &Job, dice: &mut Dice) -> Attempt<Option<usize>> {
    let mut evaluator = common.line_evaluator()?;
    let mut least = usize::MAX;
    for _ in 0..DEGREE_TRIALS {
        let field = dice.uniform_prime(&job.meter)?;
        let point = plain(&field, &dice.point(&field, job.variables.len()));
        let Some(gcd) = evaluator.gcds(field, &point, 1)?.remove(0) else { return Ok(None) };
        least = least.min(gcd.len() - 1);
    }
    Ok(Some(least))
}
