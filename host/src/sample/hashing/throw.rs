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

/// The polynomial that is sought: a quotient over its unit.
pub(super) struct Target<'a> {
    pub quotient: &'a Quotient<'a>,
    pub unit: RBig,
    pub keys: Keys,
}

impl Target<'_> {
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
    pub group: Group,
    pub keys: &'a Keys,
    /// The point a, and then the same moved for each key.
    pub starts: Vec<Vec<Residue>>,
    /// Terms that are known already, and left out.
    pub known: Option<Modular<&'a Monomials>>,
}

pub(super) struct Throw {
    /// τ, for each variable of the keys.
    pub steps: Vec<u32>,
    /// The plain sums in the bins, and then the tagged ones for each key.
    pub sums: Vec<Vec<Residue>>,
}

impl Throw {
    pub fn new(thrower: &Thrower, dice: &mut Dice) -> Self {
        Self { steps: thrower.keys.variables.iter().map(|_| dice.rng.next_u32()).collect(), sums: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.sums[0].len()
    }

    pub fn bin(&self, exponents: &[u32]) -> usize {
        let products = self.steps.iter().zip(exponents).map(|(&step, &exponent)| step.wrapping_mul(exponent));
        products.fold(0, u32::wrapping_add) as usize & (self.len() - 1)
    }

    pub fn filled(&self) -> usize {
        self.sums[0].iter().filter(|sum| !sum.is_zero()).count()
    }
}

impl<'a> Thrower<'a> {
    pub fn new(target: &'a Target<'a>, dice: &mut Dice) -> Attempt<Self> {
        let Target { quotient, keys, .. } = target;
        quotient.prober.job.meter.count_prime();
        let group = Group::random(dice);
        let field = group.field;
        let mut starts = vec![quotient.placed(&field, &dice.point(&field, quotient.fixed.len())); 1 + keys.count()];
        for (variable, key, weight) in keys.weights() {
            let coordinate = &mut starts[1 + key][variable];
            *coordinate = field.mul(*coordinate, field.pow(group.generator, weight));
        }
        Ok(Self { quotient, over_unit: target.over_unit(&field)?, group, keys, starts, known: None })
    }

    /// Gives a throw its plain sums, and doubles its bins until `is_enough`. Each size reuses the probes of the last.
    pub fn start(&self, throw: &mut Throw, len: usize, is_enough: impl Fn(&Throw) -> bool) -> Attempt<()> {
        let field = &self.group.field;
        let mut values = self.values(throw, &self.starts[0], len)?;
        loop {
            throw.sums = vec![self.sums(throw, &self.starts[0], values.clone())?];
            if is_enough(throw) {
                return Ok(());
            }
            let half = values.len();
            ensure(half < MAX_TRANSFORM, Unlucky::Collision)?;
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
        let root = self.group.root(len);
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
            self.group.transform(&mut own, self.group.root(len));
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
            vector::add_multiple(field, &mut values, field.neg(field.one()), &self.sums_of(throw, known, start, len));
        }
        Ok(values)
    }

    /// The same for a polynomial whose terms are known.
    fn sums_of(&self, throw: &Throw, polynomial: &Modular<&Monomials>, start: &[Residue], len: usize) -> Vec<Residue> {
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
