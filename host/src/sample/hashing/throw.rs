//! One throw of all terms into r bins.
//!
//! At x = a ω^(j τ), for a root of unity ω of order r and all j, one transform gives for each bin the sum of the terms
//! at a whose exponents e have τ·e ≡ that bin. With a moved by powers of a generator, each term is multiplied by the
//! generator to the power of its key: that is its *tag*.

use dashu_ratio::RBig;
use henselbox_kernel::{Field, Residue, vector};
use rand_core::Rng;
use rayon::prelude::*;

use super::group::{Group, MAX_TRANSFORM};
use super::keys::Keys;
use crate::error::{Attempt, Unlucky, ensure};
use crate::integer::reduce;
use crate::job::dice::Dice;
use crate::poly::modular::Modular;
use crate::poly::monomials::Monomials;
use crate::sample::divisor::Divisor;
use crate::sample::quotient::Quotient;

/// One task lays out so many points, and one batch of probes has so many.
const TASK_POINTS: usize = 1 << 10;
const BATCH_POINTS: usize = 1 << 15;
/// Exponents that are all even would fill only every other bin. That is made up for, up to this power of two.
const MAX_STRIDE: u32 = 3;

/// The polynomial that is sought: a quotient over its unit.
pub(super) struct Target<'a> {
    pub quotient: &'a Quotient<'a>,
    unit: RBig,
    pub keys: Keys,
    /// For each variable of the keys, the power of two that divides all its exponents.
    strides: Vec<u32>,
}

impl<'a> Target<'a> {
    pub fn new(quotient: &'a Quotient<'a>, degrees: &[u32], dice: &mut Dice) -> Attempt<Self> {
        let keys = Keys::of(quotient, degrees, dice)?;
        let group = Group::random(dice);
        let base = dice.point(&group.field, degrees.len());
        let stride = |&(variable, degree): &(usize, u32)| {
            let possible = 0..=degree.trailing_zeros().min(MAX_STRIDE);
            if *possible.end() == 0 {
                return Ok(0);
            }
            let turned = |power: u32| {
                let mut point = base.clone();
                point[variable] = group.field.mul(point[variable], group.root(1 << power));
                point
            };
            let values = quotient.values(&group.field, &possible.map(turned).collect::<Vec<_>>())?;
            Ok(values[1..].iter().take_while(|&&value| value == values[0]).count() as u32)
        };
        let strides = keys.variables.iter().map(stride).collect::<Attempt<_>>()?;
        Ok(Self { quotient, unit: quotient.unit(degrees, dice)?, keys, strides })
    }

    pub fn values(&self, field: &Field, points: &[Vec<Residue>]) -> Attempt<Vec<Residue>> {
        let mut values = self.quotient.values(field, points)?;
        vector::scale(field, &mut values, self.over_unit(field)?);
        Ok(values)
    }

    fn over_unit(&self, field: &Field) -> Attempt<Residue> {
        Ok(field.div(reduce(field, self.unit.denominator().as_ibig()), reduce(field, self.unit.numerator()))?)
    }
}

/// What all throws modulo one prime share.
pub(super) struct Thrower<'a> {
    pub quotient: &'a Quotient<'a>,
    over_unit: Residue,
    strides: &'a [u32],
    pub group: Group,
    pub keys: &'a Keys,
    /// The point a, and then the same moved for each key.
    pub starts: Vec<Vec<Residue>>,
    /// Terms that are known already, and left out.
    pub known: Option<Modular<&'a Monomials>>,
}

pub(super) struct Throw {
    /// τ for each variable of the keys, with so many bits after the point.
    steps: Vec<u32>,
    fraction_bits: u32,
    /// The plain sums in the bins, and then the tagged ones for each key.
    pub sums: Vec<Vec<Residue>>,
}

impl Throw {
    pub fn new(thrower: &Thrower, dice: &mut Dice) -> Self {
        let fraction_bits = thrower.strides.iter().copied().max().unwrap_or(0);
        let steps = thrower.strides.iter().map(|stride| dice.rng.next_u32() << (fraction_bits - stride)).collect();
        Self { steps, fraction_bits, sums: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.sums[0].len()
    }

    pub fn bin(&self, exponents: &[u32]) -> usize {
        let products = self.steps.iter().zip(exponents).map(|(&step, &exponent)| step.wrapping_mul(exponent));
        (products.fold(0, u32::wrapping_add) >> self.fraction_bits) as usize & (self.len() - 1)
    }

    pub fn filled(&self) -> usize {
        self.sums[0].iter().filter(|sum| !sum.is_zero()).count()
    }

    /// The terms for each bin that would leave so many empty, or one if none is.
    pub fn load(&self) -> f64 {
        let empty = (self.len() - self.filled()).max(1);
        (self.len() as f64 / empty as f64).ln()
    }
}

impl<'a> Thrower<'a> {
    pub fn new(target: &'a Target<'a>, dice: &mut Dice) -> Attempt<Self> {
        let Target { quotient, keys, strides, .. } = target;
        quotient.prober.job.meter.count_prime();
        let group = Group::random(dice);
        let field = group.field;
        let mut starts = vec![quotient.placed(&field, &dice.point(&field, quotient.fixed.len())); 1 + keys.count()];
        for (variable, key, weight) in keys.weights() {
            let coordinate = &mut starts[1 + key][variable];
            *coordinate = field.mul(*coordinate, field.pow(group.generator, weight));
        }
        Ok(Self { quotient, over_unit: target.over_unit(&field)?, strides, group, keys, starts, known: None })
    }

    /// Gives a throw its plain sums, and doubles its bins until `is_enough`. Each size reuses the probes of the last.
    pub fn start(&self, throw: &mut Throw, len: usize, is_enough: impl Fn(&Throw) -> bool) -> Attempt<()> {
        let field = &self.group.field;
        let mut values = self.values(throw, &self.starts[0], len.min(MAX_TRANSFORM >> throw.fraction_bits))?;
        loop {
            throw.sums = vec![self.sums(throw, &self.starts[0], values.clone())?];
            if is_enough(throw) {
                return Ok(());
            }
            let half = values.len();
            ensure(half << throw.fraction_bits < MAX_TRANSFORM, Unlucky::Collision)?;
            let mut between = self.starts[0].clone();
            vector::multiply(field, &mut between, &self.ratios(throw, 2 * half));
            values =
                values.into_iter().zip(self.values(throw, &between, half)?).flat_map(<[Residue; 2]>::from).collect();
        }
    }

    /// Adds the tagged sums.
    pub fn finish(&self, throw: &mut Throw) -> Attempt<()> {
        for start in &self.starts[1..] {
            throw.sums.push(self.sums(throw, start, self.values(throw, start, throw.len())?)?);
        }
        Ok(())
    }

    /// What each variable is multiplied by, from one of so many points to the next.
    fn ratios(&self, throw: &Throw, len: usize) -> Vec<Residue> {
        let field = &self.group.field;
        let root = self.group.root(len << throw.fraction_bits);
        let mut ratios = vec![field.one(); self.starts[0].len()];
        for (&(variable, _), &step) in self.keys.variables.iter().zip(&throw.steps) {
            ratios[variable] = field.pow(root, step.into());
        }
        ratios
    }

    /// The quotient at so many points from `start`.
    fn values(&self, throw: &Throw, start: &[Residue], len: usize) -> Attempt<Vec<Residue>> {
        let Quotient { prober, divisors, .. } = self.quotient;
        let field = &self.group.field;
        prober.job.reserve(12 * len * self.starts.len(), || format!("sorting terms into {len} bins"))?;
        let ratios = self.ratios(throw, len);
        let lay_out = |first: usize| {
            let mut point: Vec<_> =
                start.iter().zip(&ratios).map(|(&a, &ratio)| field.mul(a, field.pow(ratio, first as u64))).collect();
            let mut points = Vec::with_capacity(TASK_POINTS.min(len) * start.len());
            for _ in 0..TASK_POINTS.min(len) {
                points.extend(point.iter().map(|&coordinate| field.value(coordinate)));
                vector::multiply(field, &mut point, &ratios);
            }
            points
        };
        let mut values = Vec::with_capacity(len);
        for first in (0..len).step_by(BATCH_POINTS) {
            let count = BATCH_POINTS.min(len);
            let points: Vec<_> = (first..first + count).into_par_iter().step_by(TASK_POINTS).map(lay_out).collect();
            values.extend(prober.probe(field, &points.concat(), count)?);
        }
        let mut divisor = Divisor::new(field, len);
        for power in divisors {
            let mut own = self.sums_of(throw, &power.base.modulo(field), start, len);
            self.group.transform(&mut own, self.group.root(len << throw.fraction_bits));
            own.truncate(len);
            divisor.include(own, power.exponent);
        }
        divisor.divide(&mut values)?;
        Ok(values)
    }

    /// The sums in the bins, from the values at their points.
    fn sums(&self, throw: &Throw, start: &[Residue], mut values: Vec<Residue>) -> Attempt<Vec<Residue>> {
        let field = &self.group.field;
        let len = values.len();
        self.group.transform(&mut values, field.inverse(self.group.root(len))?);
        vector::scale(field, &mut values, field.div(self.over_unit, field.residue(len as u64))?);
        if let Some(known) = &self.known {
            let own = self.sums_of(throw, known, start, len).into_iter().step_by(1 << throw.fraction_bits);
            values.iter_mut().zip(own).for_each(|(sum, own)| *sum = field.sub(*sum, own));
        }
        Ok(values)
    }

    /// The same for a polynomial whose terms are known, with a bin for each fraction too.
    fn sums_of(&self, throw: &Throw, polynomial: &Modular<&Monomials>, start: &[Residue], len: usize) -> Vec<Residue> {
        let len = len << throw.fraction_bits;
        let field = &self.group.field;
        let mut steps = vec![0; start.len()];
        self.keys.variables.iter().zip(&throw.steps).for_each(|(&(variable, _), &step)| steps[variable] = step);
        let mut weights = polynomial.coefficients.clone();
        polynomial.monomials.weigh(field, start, &mut weights);
        let mut sums = vec![Residue::ZERO; len];
        for (term, weight) in weights.into_iter().enumerate() {
            let products =
                polynomial.monomials.powers(term).map(|(variable, exponent)| steps[variable].wrapping_mul(exponent));
            let sum = &mut sums[products.fold(0, u32::wrapping_add) as usize & (len - 1)];
            *sum = field.add(*sum, weight);
        }
        sums
    }
}
