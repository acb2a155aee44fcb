//! Formulas, lists and linear systems as black boxes.

#[cfg(test)]
mod tests;

use super::BlackBox;
use super::evaluator::{DECLINED, Evaluator, LastField, count_points};
#[cfg(feature = "mpi")]
use super::remote::Sent;
use crate::error::Error;
use crate::formula::Formula;
use crate::formula::evaluate::{Circuit, Runner};
use crate::formula::list::List;
use crate::formula::system::solutions::Solutions;

struct FormulaEvaluator<'a> {
    runner: Runner<'a>,
    field: LastField,
}

impl<'a> FormulaEvaluator<'a> {
    fn new(circuit: Circuit<'a>) -> Self {
        Self { runner: Runner::new(circuit), field: LastField::default() }
    }
}

impl Evaluator for FormulaEvaluator<'_> {
    fn evaluate(&mut self, prime: u64, points: &[u64], values: &mut [u64]) -> Result<(), Error> {
        let circuit = self.runner.circuit;
        count_points(points, values, circuit.variables, circuit.goal.len())?;
        let field = self.field.of(prime).map_err(|error| Error::Input(error.to_string()))?;
        self.runner.evaluate(field, points, values, DECLINED)
    }
}

impl BlackBox for List {
    fn variables(&self) -> &[String] {
        &self.variables
    }

    fn evaluator(&self) -> Result<Box<dyn Evaluator + '_>, Error> {
        #[cfg(feature = "mpi")]
        if let Some(remote) = Sent::List(self).evaluator(self.circuit()) {
            return Ok(remote);
        }
        Ok(Box::new(FormulaEvaluator::new(self.circuit())))
    }

    fn outputs(&self) -> &[String] {
        &self.names
    }

    fn list(&self) -> Option<&List> {
        Some(self)
    }
}

impl BlackBox for Solutions {
    fn variables(&self) -> &[String] {
        &self.variables
    }

    fn evaluator(&self) -> Result<Box<dyn Evaluator + '_>, Error> {
        #[cfg(feature = "mpi")]
        if let Some(remote) = Sent::Solutions(self).evaluator(self.circuit()) {
            return Ok(remote);
        }
        Ok(Box::new(FormulaEvaluator::new(self.circuit())))
    }

    fn outputs(&self) -> &[String] {
        &self.names
    }

    fn has_lanes(&self) -> bool {
        true
    }
}

impl BlackBox for Formula {
    fn variables(&self) -> &[String] {
        self.names()
    }

    fn evaluator(&self) -> Result<Box<dyn Evaluator + '_>, Error> {
        #[cfg(feature = "mpi")]
        if let Some(remote) = Sent::Formula(self).evaluator(self.circuit()) {
            return Ok(remote);
        }
        Ok(Box::new(FormulaEvaluator::new(self.circuit())))
    }

    fn formula(&self) -> Option<&Formula> {
        Some(self)
    }
}
