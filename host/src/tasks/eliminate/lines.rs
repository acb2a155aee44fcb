//! The product of all true factors, as a black box. It always applies, but each probe takes a Groebner basis.
//!
//! Over the line from a fixed point a to a probe b, the equations have a root only at the zeros of that product E. So
//! they show E on the line up to a constant, and with that E(b)/E(a).

use std::hash::BuildHasher;

use henselbox_kernel::{Field, Residue, poly};
use rustc_hash::FxBuildHasher;

use super::fibres::{Fibres, too_hard};
use crate::blackbox::BlackBox;
use crate::blackbox::evaluator::{DECLINED, Evaluator, LastField, each_point};
use crate::error::{Attempt, Error, Failure, Unlucky};
use crate::job::Job;
use crate::job::dice::Dice;

/// The bits of a's coordinates. They lengthen the unit, and so few are enough to be general after a try or two.
const START_BITS: u32 = 16;
const START_TRIES: u32 = 20;

pub(super) struct Eliminant<'a> {
    job: &'a Job<'a>,
    fibres: &'a Fibres,
    start: Vec<u64>,
    degree: usize,
}

impl<'a> Eliminant<'a> {
    pub fn new(job: &'a Job<'a>, fibres: &'a Fibres, dice: &mut Dice) -> Attempt<Self> {
        if !fibres.suit_lines(job) {
            return Err(too_hard().into());
        }
        let field = dice.uniform_prime(&job.meter)?;
        let [start, direction, end] = [(); 3].map(|()| dice.point(&field, fibres.parameters));
        let degree = fibres.condition_on_line(job, field, [&start, &direction], dice)?.len() - 1;
        // A checkpoint knows the box by its values, so no seed decides a.
        let mut starts = Dice::new(0);
        for attempt in 0..START_TRIES {
            let eliminant = Self { job, fibres, start: starts.alpha(fibres.parameters, START_BITS + attempt)?, degree };
            if eliminant.value(field, &end)?.is_some() {
                return Ok(eliminant);
            }
        }
        Err(Unlucky::DegenerateImage.into())
    }

    /// There is none if the line is special.
    fn value(&self, field: Field, point: &[Residue]) -> Result<Option<Residue>, Error> {
        let start: Vec<_> = self.start.iter().map(|&coordinate| field.residue(coordinate)).collect();
        let direction: Vec<_> = point.iter().zip(&start).map(|(&end, &start)| field.sub(end, start)).collect();
        let mut dice = Dice::new(FxBuildHasher.hash_one((self.job.seed, point)));
        match self.fibres.condition_on_line(self.job, field, [&start, &direction], &mut dice) {
            Ok(line) if line.len() == self.degree + 1 => {
                Ok(field.div(poly::evaluate(&field, &line, field.one()), line[0]).ok())
            }
            Err(Failure::Fatal(error)) => Err(error),
            _ => Ok(None),
        }
    }
}

impl BlackBox for Eliminant<'_> {
    fn variables(&self) -> &[String] {
        &self.job.variables[..self.fibres.parameters]
    }

    fn evaluator(&self) -> Result<Box<dyn Evaluator + '_>, Error> {
        Ok(Box::new((self, LastField::default())))
    }
}

impl Evaluator for (&Eliminant<'_>, LastField) {
    fn evaluate(&mut self, prime: u64, points: &[u64], values: &mut [u64]) -> Result<(), Error> {
        let (eliminant, last) = self;
        let field = last.of(prime).map_err(|error| Error::Input(error.to_string()))?;
        for (point, value) in each_point(points, values.len()).zip(values) {
            let point: Vec<_> = point.iter().map(|&coordinate| field.residue(coordinate)).collect();
            *value = eliminant.value(field, &point)?.map_or(DECLINED, |value| field.value(value));
        }
        Ok(())
    }
}
