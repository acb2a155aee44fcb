//! Kaltofen and Trager's boxes for the factors.
//!
//! Moving every variable along a random direction, by a new variable x, makes each factor's leading
//! coefficient in x a constant. So one image in Z\[x\] shows all factors, and lifting it along a
//! line evaluates them anywhere, at a scale that never changes.

use std::sync::Arc;

use henselbox_kernel::{Field, Residue};

use crate::blackbox::BlackBox;
use crate::blackbox::evaluator::{DECLINED, Evaluator, check_batch, each_point};
use crate::blackbox::sheared::Sheared;
use crate::error::{Attempt, Error, Failure, Unlucky, ensure};
use crate::job::Job;
use crate::job::dice::Dice;
use crate::job::options::Options;
use crate::sample::axes::Axes;
use crate::sample::cofactor::{Cofactor, Given, InputPolynomial};
use crate::sample::image::{self, Evidence, ImageFactor};
use crate::sample::line::UnivariateFactors;
use crate::sample::prober::Prober;

/// The bits of the coordinates of the direction and of α, and what each failure adds.
const POINT_BITS: u32 = 18;
const WIDENING_BITS: u32 = 12;

/// One irreducible factor of a box, times a fixed nonzero rational, as a box of its own.
/// A probe of it takes about d^2 probes of the original, for total degree d.
#[derive(Clone)]
#[non_exhaustive]
pub struct FactorBox<'a> {
    /// The power to which it divides the original.
    pub multiplicity: u32,
    /// Its degree in each variable.
    pub degrees: Vec<u32>,
    /// Its total degree.
    pub total_degree: u32,
    index: usize,
    shared: Arc<ShearedImage<'a>>,
}

struct ShearedImage<'a> {
    sheared: Sheared<'a>,
    options: Options,
    degrees: Vec<u32>,
    alpha: Vec<u64>,
    images: Vec<ImageFactor>,
}

/// The irreducible factors of a box, by degree, without their terms. Zero has none.
///
/// They are confirmed along one random line, not verified as [`factor`](crate::factor)'s are.
///
/// # Errors
/// If the total degree exceeds `max_degree`; otherwise as [`factor`](crate::factor).
pub fn factor_boxes<'a>(source: &'a dyn BlackBox, options: &Options) -> Result<Vec<FactorBox<'a>>, Error> {
    super::run(source, options, |prober, attempt, dice| {
        if prober.is_zero(dice)? {
            return Ok(Vec::new());
        }
        let len = prober.variables();
        let bits = POINT_BITS + WIDENING_BITS * attempt;
        let sheared = Sheared::new(source, dice.alpha(len, bits)?);
        let options = Options { seed: Some(prober.job.seed), ..options.clone() };
        let mut shared = ShearedImage {
            sheared,
            options,
            degrees: Vec::new(),
            alpha: dice.alpha(len + 1, bits)?,
            images: Vec::new(),
        };
        shared.degrees =
            shared.with_cofactor(|_, prober| Ok(Axes::discover(prober, dice)?.polynomial_degrees()?.highest))?;
        if shared.degrees.iter().all(|&degree| degree == 0) {
            return Ok(Vec::new());
        }
        ensure(shared.degrees[len] > 0, Unlucky::DegenerateImage)?;
        shared.images = shared
            .with_cofactor(|cofactor, _| image::factor_at(cofactor, &shared.alpha, len, Evidence::Confirmed, dice))?;
        let degrees =
            shared.with_univariate(dice.prime(&prober.job.meter), |univariate| factor_degrees(univariate, dice))?;
        let shared = Arc::new(shared);
        let factor = |(index, (total_degree, degrees)): (usize, _)| FactorBox {
            multiplicity: shared.images[index].multiplicity,
            degrees,
            total_degree,
            index,
            shared: shared.clone(),
        };
        let mut factors: Vec<_> = degrees.into_iter().enumerate().map(factor).collect();
        factors.sort_by_key(|factor| {
            (factor.total_degree, std::cmp::Reverse(factor.degrees.clone()), factor.multiplicity)
        });
        Ok(factors)
    })
}

/// The total degree of each factor, and its degree in each variable.
fn factor_degrees(univariate: &UnivariateFactors, dice: &mut Dice) -> Attempt<Vec<(u32, Vec<u32>)>> {
    let field = univariate.cofactor.field();
    let len = univariate.main;
    let direction = [dice.point(field, len), vec![Residue::ZERO]].concat();
    let mut degrees: Vec<_> = univariate
        .along(&direction, None, dice.axes(field))?
        .iter()
        .map(|table| (table.height() as u32 - 1, Vec::new()))
        .collect();
    for variable in 0..len {
        let shapes = univariate.shapes(variable, None, dice.axes(field))?;
        for ((_, degrees), shape) in degrees.iter_mut().zip(shapes) {
            degrees.push(shape.height() as u32 - 1);
        }
        // A factor that is constant along the direction is missing from this sum.
        let sum: u32 =
            degrees.iter().zip(&univariate.multiplicities).map(|((_, degrees), times)| degrees[variable] * times).sum();
        ensure(sum == univariate.cofactor.degrees[variable], Unlucky::DegenerateImage)?;
    }
    ensure(
        degrees.iter().zip(&univariate.starts).all(|((total, _), start)| *total as usize + 1 == start.len()),
        Unlucky::DegenerateImage,
    )?;
    Ok(degrees)
}

impl ShearedImage<'_> {
    fn with_cofactor<T>(&self, work: impl FnOnce(&Cofactor, &Prober) -> Attempt<T>) -> Attempt<T> {
        let job = Job::new(self.sheared.variables(), &self.options)?;
        let prober = Prober::new(&job, &self.sheared);
        work(
            &Cofactor {
                job: &job,
                input: InputPolynomial::Probes(&prober),
                given: Given::default(),
                known: &[],
                degrees: &self.degrees,
            },
            &prober,
        )
    }

    fn with_univariate<T>(&self, field: Field, work: impl FnOnce(&UnivariateFactors) -> Attempt<T>) -> Attempt<T> {
        self.with_cofactor(|cofactor, _| {
            work(&UnivariateFactors::new(cofactor.modulo(field), self.sheared.line(), &self.alpha, &self.images)?)
        })
    }
}

impl BlackBox for FactorBox<'_> {
    fn variables(&self) -> &[String] {
        &self.shared.sheared.variables()[..self.degrees.len()]
    }

    fn evaluator(&self) -> Result<Box<dyn Evaluator + '_>, Error> {
        Ok(Box::new(self))
    }
}

impl Evaluator for &FactorBox<'_> {
    fn evaluate(&mut self, prime: u64, points: &[u64], values: &mut [u64]) -> Result<(), Error> {
        check_batch(points, values.len(), self.degrees.len())?;
        let field = Field::new(prime).map_err(|error| Error::Input(error.to_string()))?;
        let axes = Dice::new(prime).axes(&field);
        let declined_if_unlucky = |result: Attempt<()>| match result {
            Err(Failure::Fatal(error)) => Err(error),
            _ => Ok(()),
        };
        values.fill(DECLINED);
        declined_if_unlucky(self.shared.with_univariate(field, |univariate| {
            for (point, value) in each_point(points, values.len()).zip(values) {
                let target: Vec<_> = point.iter().chain([&0]).map(|&coordinate| field.residue(coordinate)).collect();
                declined_if_unlucky(
                    univariate.factors_at(&target, axes).map(|factors| *value = field.value(factors[self.index][0])),
                )?;
            }
            Ok(())
        }))
    }
}
