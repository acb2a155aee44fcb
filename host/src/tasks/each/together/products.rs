//! The outputs as products over one list of irreducibles, and their units and verification.

use dashu_base::BitTest;
use dashu_ratio::RBig;
use henselbox_kernel::{Field, Residue, prime};
use rayon::prelude::*;

use super::primes::MAX_BITS;
use super::rests::{Exponents, Rests, Values};
use crate::error::{Attempt, Failure, Unlucky, ensure};
use crate::expanded::outline::factor_terms;
use crate::integer::reconstruct::Remainders;
use crate::integer::reduce;
use crate::job::Job;
use crate::job::dice::Dice;
use crate::job::meter::Phase;
use crate::job::options::Options;
use crate::poly::Polynomial;
use crate::poly::factor::Power;
use crate::sample::cofactor::product_at;
use crate::sample::outputs::{ListProber, Query};
use crate::sample::prober::Prober;
use crate::tasks::pieces::collect;
use crate::tasks::product::Product;
use crate::tasks::retry::ATTEMPTS;
use crate::tasks::verify::{LOG2_GOAL, sizes};

/// Most units take one prime or two, and one more to confirm them.
const PRIMES_AT_ONCE: usize = 3;

pub(super) struct Products {
    irreducibles: Vec<Polynomial>,
    /// For each output of the box.
    exponents: Vec<Exponents>,
}

impl Products {
    /// Factors the `numerators`, which are the rests.
    pub fn new(rests: Rests, numerators: Vec<Polynomial>, dice: &mut Dice) -> Attempt<Self> {
        let Rests { prober, known: mut irreducibles, outputs, rests } = rests;
        let job = prober.job;
        job.meter.enter(Phase::Numerators);
        // This work is not stored: each save would drop the journal, which holds the probes.
        let options = Options { progress: None, seed: Some(job.seed), ..job.options.clone() };
        let unstored = Job::new(job.variables, &options)?;
        let field = dice.prime(&job.meter);
        let point = dice.point(&field, job.variables.len());
        let tasks: Vec<_> =
            numerators.into_iter().zip(&rests).map(|(numerator, rest)| (numerator, rest, dice.fork())).collect();
        let factored = tasks.into_par_iter().map(|(numerator, rest, mut dice)| {
            job.tick()?;
            checked_factors(&unstored, &numerator, &field, &point, &mut dice)
                .map_err(|failure| prober.about(failure, outputs[rest.output].index))
        });
        let mut of_rests = Vec::new();
        for factors in factored.collect::<Attempt<Vec<_>>>()? {
            of_rests
                .push((irreducibles.len()..).zip(factors.iter().map(|factor| factor.exponent)).collect::<Exponents>());
            irreducibles.extend(factors.into_iter().map(|factor| factor.base));
        }
        let mut exponents = vec![Vec::new(); prober.source.outputs().len()];
        for output in outputs {
            exponents[output.index] = [&output.known[..], &of_rests[output.rest]].concat();
        }
        Ok(Self { irreducibles, exponents })
    }

    /// Finds the unit of each output, and checks them all at fresh points modulo fresh primes.
    pub fn verified(
        &self,
        prober: &ListProber,
        outputs: &[usize],
        dice: &mut Dice,
        verifier: &mut Dice,
    ) -> Attempt<Vec<Product>> {
        let job = prober.job;
        job.meter.enter(Phase::Verification);
        let units = self.units(prober, outputs, dice)?;
        let power =
            |&(position, exponent): &(usize, i64)| Power { base: self.irreducibles[position].clone(), exponent };
        let factors =
            outputs.par_iter().map(|&output| collect(self.exponents[output].iter().map(power).collect(), None));
        let factors = factors.collect::<Result<Vec<_>, _>>()?;

        let whole = Prober::new(job, prober.source);
        let log2_miss = |(unit, factors): (&RBig, &Vec<Power>)| {
            let (degree, bits) = sizes(&whole, factors);
            prime::log2_miss_bound(degree, bits + (unit.numerator().bit_len() + unit.denominator().bit_len()) as f64)
        };
        let log2_miss = units.iter().zip(&factors).map(log2_miss).fold(f64::MIN, f64::max);
        let checks = (LOG2_GOAL / log2_miss).ceil();
        let draw =
            |_| verifier.uniform_prime(&job.meter).map(|field| (field, verifier.point(&field, job.variables.len())));
        let places = (0..checks as usize).map(draw).collect::<Result<Vec<_>, _>>()?;
        places.into_par_iter().with_max_len(1).try_for_each(|(field, point)| {
            let query = Query { point, outputs };
            let quotients = self.quotients(&field, &query, prober.probe_afresh(&field, &query)?)?;
            ensure(
                units.iter().zip(quotients).all(|(unit, quotient)| has_residue(&field, unit, quotient)),
                Unlucky::Mismatch,
            )
        })?;
        Ok(units
            .into_iter()
            .zip(factors)
            .map(|(unit, factors)| Product::new(unit, factors, checks * log2_miss))
            .collect())
    }

    /// The values of a query, each over its product.
    fn quotients(&self, field: &Field, query: &Query, values: Vec<Residue>) -> Attempt<Vec<Residue>> {
        let own = Values::new(field, &self.irreducibles, &query.point)?;
        Ok(values
            .into_iter()
            .zip(query.outputs)
            .map(|(value, &output)| own.divide(value, &self.exponents[output]))
            .collect())
    }

    /// Adds primes, at a probe each, until one more agrees with every unit.
    fn units(&self, prober: &ListProber, outputs: &[usize], dice: &mut Dice) -> Attempt<Vec<RBig>> {
        let mut units = vec![
            Unit { remainders: Remainders::unknown(1), guess: Some(RBig::ZERO), is_confirmed: false };
            outputs.len()
        ];
        while units.iter().any(|unit| !unit.is_confirmed) {
            let draw = |_| {
                let field = dice.prime(&prober.job.meter);
                (field, Query { point: dice.point(&field, prober.job.variables.len()), outputs })
            };
            let images =
                Vec::from_iter((0..PRIMES_AT_ONCE).map(draw)).into_par_iter().with_max_len(1).map(|(field, query)| {
                    let values = prober.probe(&field, std::slice::from_ref(&query))?.concat();
                    Ok((field, self.quotients(&field, &query, values)?))
                });
            for (field, quotients) in images.collect::<Attempt<Vec<_>>>()? {
                units.par_iter_mut().zip(quotients).try_for_each(|(unit, quotient)| unit.include(&field, quotient))?;
            }
        }
        Ok(units.into_iter().filter_map(|unit| unit.guess).collect())
    }
}

#[derive(Clone)]
struct Unit {
    remainders: Remainders,
    guess: Option<RBig>,
    is_confirmed: bool,
}

impl Unit {
    fn include(&mut self, field: &Field, residue: Residue) -> Attempt<()> {
        if self.is_confirmed || self.remainders.has(field) {
            return Ok(());
        }
        self.is_confirmed = self.guess.as_ref().is_some_and(|guess| has_residue(field, guess, residue));
        if !self.is_confirmed {
            self.remainders.include(field, &[residue])?;
            self.guess = self.remainders.fractions().map(|(mut above, below)| RBig::from_parts(above.remove(0), below));
        }
        ensure(self.remainders.bits() < MAX_BITS, Unlucky::Mismatch)
    }
}

fn has_residue(field: &Field, fraction: &RBig, residue: Residue) -> bool {
    let denominator = reduce(field, fraction.denominator().as_ibig());
    !denominator.is_zero() && reduce(field, fraction.numerator()) == field.mul(residue, denominator)
}

/// The factors of a primitive polynomial with a positive first term, tried again until they have its value at a point.
fn checked_factors(
    job: &Job,
    polynomial: &Polynomial,
    field: &Field,
    point: &[Residue],
    dice: &mut Dice,
) -> Attempt<Vec<Power>> {
    let value = polynomial.modulo(field).evaluate(field, point);
    for attempt in 0..ATTEMPTS {
        let factors: Vec<_> = match factor_terms(job, polynomial.clone(), attempt, dice) {
            Err(Failure::Unlucky(_)) => continue,
            factors => factors?.into_iter().map(Power::from).collect(),
        };
        if product_at(&factors, field, point)? == value {
            return Ok(factors);
        }
    }
    Err(Unlucky::Mismatch.into())
}
