//! Operations in one variable, which add to a graph and expand nothing.
//!
//! Each rests on the coefficients in that variable, as values of the graph. So a resultant is evaluated as
//! two lists of values, and its variable is gone.

mod coefficients;
mod derivative;
mod resultant;
pub(crate) mod substitution;

use super::builder::GraphBuilder;
use super::degree::DegreeBounds;
use super::linear::algebra::check_square;
use super::scalar::{Scalar, negated, symbol};
use super::sparse::SparseMatrix;
use crate::error::Error;
use crate::field::constant::Constant;

/// Bounds the chance that a formula took any degree too low: 2^-200 for each of up to 2^40 coefficients.
/// Verification cannot see that, as it checks the formula.
pub(crate) const LOG2_WRONG_DEGREE: f64 = -160.0;

/// A graph, seen as functions of one variable.
pub(crate) struct Calculus<'a> {
    pub graph: &'a mut GraphBuilder,
    pub variable: u32,
    /// How many variables there are.
    pub variables: usize,
    /// Those that are algebraic numbers.
    pub constants: &'a [(usize, Constant)],
}

impl Calculus<'_> {
    /// det(x I - `matrix`).
    pub fn characteristic(&mut self, matrix: &SparseMatrix) -> Result<Scalar, Error> {
        check_square(matrix, "characteristic polynomial")?;
        let diagonal = SparseMatrix::diagonal(std::iter::repeat_n(symbol(self.variable), matrix.rows));
        let pencil = self.graph.matrix_sum(&[&diagonal, &matrix.map(negated)])?;
        Ok(self.graph.determinant(pencil))
    }

    fn degree_bounds(&self, value: &Scalar) -> DegreeBounds {
        DegreeBounds::new(self.graph, self.graph.reached_from([value]), self.variable)
    }
}
