//! A box over the factors that are known, with some of its variables fixed.

use henselbox_kernel::{Field, Residue};

use super::divisor::Divisor;
use super::prober::Prober;
use crate::error::Attempt;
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
