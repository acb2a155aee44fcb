//! A box that sleeps for each probe. On many threads it shows how a costly box would scale, without a cluster.

use std::time::Duration;

use super::evaluator::Evaluator;
use super::{BlackBox, output_count};
use crate::error::Error;

pub(crate) struct Delayed<'a> {
    pub source: &'a dyn BlackBox,
    pub delay: Duration,
}

impl Delayed<'_> {
    /// The box itself, if there is no delay.
    pub fn or_source(&self) -> &dyn BlackBox {
        if self.delay.is_zero() { self.source } else { self }
    }
}

impl BlackBox for Delayed<'_> {
    fn variables(&self) -> &[String] {
        self.source.variables()
    }

    fn evaluator(&self) -> Result<Box<dyn Evaluator + '_>, Error> {
        Ok(Box::new((self, self.source.evaluator()?)))
    }

    fn outputs(&self) -> &[String] {
        self.source.outputs()
    }

    fn has_lanes(&self) -> bool {
        self.source.has_lanes()
    }
}

impl Evaluator for (&Delayed<'_>, Box<dyn Evaluator + '_>) {
    fn evaluate(&mut self, prime: u64, points: &[u64], values: &mut [u64]) -> Result<(), Error> {
        let (Delayed { source, delay }, inner) = self;
        let start = std::time::Instant::now();
        inner.evaluate(prime, points, values)?;
        let count = (values.len() / output_count(*source)) as u32;
        std::thread::sleep(delay.saturating_mul(count).saturating_sub(start.elapsed()));
        Ok(())
    }
}
