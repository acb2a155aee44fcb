//! A box whose values are computed from those of another.

use henselbox_kernel::{Field, Residue};

use super::prober::Prober;
use crate::blackbox::BlackBox;
use crate::blackbox::evaluator::{DECLINED, Evaluator, LastField, each_point};
use crate::error::{Attempt, Error, Failure};
use crate::job::dice::PrimeSize;

/// The values of something at some points.
pub(crate) type Values<'a> = dyn Fn(&Field, &[Vec<Residue>]) -> Attempt<Vec<Residue>> + Sync + 'a;

pub(crate) struct Layer<'a> {
    /// The prober that its `values` ask. That one counts the probes, and keeps the journal.
    pub below: &'a Prober<'a>,
    pub values: &'a Values<'a>,
}

impl Layer<'_> {
    pub fn prober(&self) -> Prober<'_> {
        Prober::on_top(self.below.job, self)
    }
}

impl BlackBox for Layer<'_> {
    fn variables(&self) -> &[String] {
        self.below.source.variables()
    }

    fn evaluator(&self) -> Result<Box<dyn Evaluator + '_>, Error> {
        Ok(Box::new((self, LastField::default())))
    }

    fn has_lanes(&self) -> bool {
        self.below.prime_size() == PrimeSize::Lane
    }
}

impl Evaluator for (&Layer<'_>, LastField) {
    fn evaluate(&mut self, prime: u64, points: &[u64], values: &mut [u64]) -> Result<(), Error> {
        let (layer, last) = self;
        let field = last.of(prime).map_err(|error| Error::Input(error.to_string()))?;
        let residues = |point: &[u64]| point.iter().map(|&coordinate| field.residue(coordinate)).collect();
        let points: Vec<_> = each_point(points, values.len()).map(residues).collect();
        match (layer.values)(&field, &points) {
            Ok(found) => values.iter_mut().zip(found).for_each(|(value, found)| *value = field.value(found)),
            Err(Failure::Unlucky(_)) => values.fill(DECLINED),
            Err(Failure::Fatal(error)) => return Err(error),
        }
        Ok(())
    }
}
