//! A box over the factors that are known, with some of its variables fixed. That is a box again.

use henselbox_kernel::{Field, Residue};

use super::divisor::Divisor;
use super::prober::Prober;
use crate::blackbox::BlackBox;
use crate::blackbox::evaluator::{DECLINED, Evaluator, LastField};
use crate::error::{Attempt, Error, Failure};
use crate::job::dice::PrimeSize;
use crate::poly::factor::Power;

#[derive(Clone)]
pub(crate) struct Quotient<'a> {
    pub prober: &'a Prober<'a>,
    pub divisors: Vec<Power>,
    /// For each variable, the integer that stands in its place, if any.
    pub fixed: Vec<Option<u64>>,
}

impl<'a> Quotient<'a> {
    pub fn new(prober: &'a Prober<'a>, divisors: Vec<Power>) -> Self {
        Self { prober, divisors, fixed: vec![None; prober.variables()] }
    }

    pub fn values(&self, field: &Field, points: &[Vec<Residue>]) -> Attempt<Vec<Residue>> {
        let points: Vec<_> = points.iter().map(|point| self.placed(field, point)).collect();
        let mut values = self.prober.probe_all(field, &points)?;
        let mut divisor = Divisor::new(field, points.len());
        for Power { base, exponent } in &self.divisors {
            let base = base.modulo(field);
            divisor.include(points.iter().map(|point| base.evaluate(field, point)), *exponent);
        }
        divisor.divide(&mut values)?;
        Ok(values)
    }

    /// A point with the fixed variables in their places.
    pub fn placed(&self, field: &Field, point: &[Residue]) -> Vec<Residue> {
        point.iter().zip(&self.fixed).map(|(&own, fixed)| fixed.map_or(own, |fixed| field.residue(fixed))).collect()
    }
}

impl BlackBox for Quotient<'_> {
    fn variables(&self) -> &[String] {
        self.prober.source.variables()
    }

    fn evaluator(&self) -> Result<Box<dyn Evaluator + '_>, Error> {
        Ok(Box::new((self, LastField::default())))
    }

    fn has_lanes(&self) -> bool {
        self.prober.prime_size() == PrimeSize::Lane
    }
}

impl Evaluator for (&Quotient<'_>, LastField) {
    fn evaluate(&mut self, prime: u64, points: &[u64], values: &mut [u64]) -> Result<(), Error> {
        let (quotient, last) = self;
        let field = last.of(prime).map_err(|error| Error::Input(error.to_string()))?;
        let residues = |point: &[u64]| point.iter().map(|&coordinate| field.residue(coordinate)).collect();
        match quotient.values(&field, &points.chunks(quotient.fixed.len()).map(residues).collect::<Vec<_>>()) {
            Ok(found) => values.iter_mut().zip(found).for_each(|(value, found)| *value = field.value(found)),
            Err(Failure::Unlucky(_)) => values.fill(DECLINED),
            Err(Failure::Fatal(error)) => return Err(error),
        }
        Ok(())
    }
}
