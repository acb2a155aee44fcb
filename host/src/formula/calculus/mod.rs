//! Operations in one variable, which add to a graph and expand nothing.
//!
//! Each rests on the coefficients in that variable, as values of the graph. So a resultant is evaluated as
//! two lists of values, and its variable is gone.

mod coefficients;
mod derivative;
mod resultant;

use std::sync::Arc;

use dashu_ratio::RBig;

use super::degree::DegreeBounds;
use super::expression::{Expression, Op};
use super::graph::{Graph, Node};
use super::sparse::{Entry, SparseMatrix};
use crate::error::Error;

type Value = Arc<Expression>;

/// Bounds the chance that a formula took any degree too low: 2^-200 for each of up to 2^40 coefficients.
/// Verification cannot see that, as it checks the formula.
pub(crate) const LOG2_WRONG_DEGREE: f64 = -160.0;

/// A graph, seen as functions of one variable.
pub(crate) struct Calculus<'a> {
    pub graph: &'a mut Graph,
    pub variable: u32,
    /// How many variables there are.
    pub variables: usize,
}

impl Calculus<'_> {
    /// det(x I - `matrix`).
    pub fn characteristic(&mut self, matrix: &SparseMatrix) -> Result<Value, Error> {
        if matrix.rows != matrix.columns {
            let shape = format!("{} by {}", matrix.rows, matrix.columns);
            return Err(Error::Input(format!("the matrix is {shape}, so it has no characteristic polynomial")));
        }
        let x = Arc::new(Expression::symbol(self.variable));
        let mut diagonal = vec![x.clone(); matrix.rows];
        let mut entries = Vec::new();
        for entry in &matrix.entries {
            let negated = scaled(RBig::NEG_ONE, &entry.value);
            if entry.row == entry.column {
                diagonal[entry.row] = sum([x.clone(), negated]);
            } else {
                entries.push(Entry { value: negated, ..*entry });
            }
        }
        entries.extend(diagonal.into_iter().enumerate().map(|(row, value)| Entry { row, column: row, value }));
        Ok(self.graph.value_of(Node::Determinant(SparseMatrix::new(matrix.rows, matrix.rows, entries))))
    }

    fn degree_bounds(&self, value: &Value) -> DegreeBounds {
        DegreeBounds::new(self.graph, self.graph.reached_from([value]), self.variable)
    }
}

fn number(value: impl Into<RBig>) -> Value {
    Arc::new(Expression::number(value.into()))
}

fn sum(summands: impl IntoIterator<Item = Value>) -> Value {
    let summands: Vec<_> = summands.into_iter().filter(|summand| !summand.is_zero()).collect();
    if let Some(total) = summands.iter().try_fold(RBig::ZERO, |total, summand| Some(total + summand.as_number()?)) {
        return number(total);
    }
    let mut sum = Expression::default();
    for summand in &summands {
        sum.push(summand);
    }
    sum.ops.push(Op::Sum(summands.len() as u32));
    if summands.len() > 1 { Arc::new(sum) } else { summands.into_iter().next().unwrap_or_else(|| number(0)) }
}

fn product(factors: &[(Value, u32)]) -> Value {
    let factors: Vec<_> = factors.iter().filter(|factor| factor.1 > 0).cloned().collect();
    if factors.iter().any(|(factor, _)| factor.is_zero()) { number(0) } else { Arc::new(Expression::product(&factors)) }
}

/// A multiple of a value. A sum of terms stays one.
fn scaled(factor: RBig, value: &Value) -> Value {
    match value.terms() {
        _ if factor.is_zero() => number(0),
        Some(terms) => Arc::new(Expression::sum_of_terms(terms.map(|(c, powers)| (c.to_fraction() * &factor, powers)))),
        None => product(&[(number(factor), 1), (value.clone(), 1)]),
    }
}
