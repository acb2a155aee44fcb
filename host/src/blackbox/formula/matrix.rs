//! Matrices of any shape, as they were read.

use std::sync::Arc;

use henselbox_kernel::vector;

use super::elimination::sample;
use super::{Expression, Formula};
use crate::Error;
use crate::blackbox::names::natural_order;

/// Beyond these, no check modulo a 63-bit prime would mean much.
const MAX_DEGREE: f64 = (1u64 << 40) as f64;
const MAX_BITS: f64 = (1u64 << 40) as f64;

/// A matrix of expressions. An expression alone is a matrix with one entry.
#[derive(Clone, Debug)]
pub struct Matrix {
    pub(crate) variables: Arc<[String]>,
    pub(crate) columns: usize,
    pub(crate) entries: Vec<Arc<Expression>>,
    pub(crate) warnings: Vec<String>,
}

/// A nonsingular square part of a matrix, of the matrix's full rank.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Minor {
    /// The rows that it keeps, counted from 0.
    pub rows: Vec<usize>,
    /// The columns that it keeps.
    pub columns: Vec<usize>,
    /// Its entries.
    pub matrix: Matrix,
}

impl Matrix {
    /// The numbers of rows and columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.entries.len() / self.columns, self.columns)
    }

    /// The names of its variables.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// What was read in a way that the writer may not have meant.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The determinant, as a black box.
    ///
    /// # Errors
    /// If the matrix is not square, or its degree or coefficients may exceed 2^40 (bits).
    pub fn determinant(&self) -> Result<Formula, Error> {
        let (rows, columns) = self.shape();
        if rows != columns {
            let cure = "--max-minor takes a minor of full rank";
            return Err(Error::Input(format!("the matrix is {rows} by {columns}, so it has no determinant; {cure}")));
        }
        let formula = Formula::new(&self.variables, self.entries.clone());
        if formula.degree_bound() > MAX_DEGREE || formula.coefficient_bits() > MAX_BITS {
            return Err(Error::Limit(
                "the input's degree, or the bits of its coefficients, may exceed the limit of 2^40".into(),
            ));
        }
        Ok(formula)
    }

    /// The minor of full rank that takes the earliest rows, and then the earliest columns.
    /// The rank is found at two random points, so it is too low only with a chance near 2^-100.
    ///
    /// # Errors
    /// If the matrix is zero.
    pub fn max_minor(&self) -> Result<Minor, Error> {
        let pivots = [0, 1].into_iter().filter_map(|seed| self.pivots(seed)).max_by_key(Vec::len);
        let pivots = pivots
            .filter(|pivots| !pivots.is_empty())
            .ok_or_else(|| Error::Input("the matrix is zero, so it has no nonsingular minor".into()))?;
        let (rows, mut columns): (Vec<_>, Vec<_>) = pivots.into_iter().unzip();
        columns.sort_unstable();
        let entries = rows
            .iter()
            .flat_map(|row| columns.iter().map(move |column| self.entries[row * self.columns + column].clone()));
        let matrix = Self { columns: columns.len(), entries: entries.collect(), ..self.clone() };
        Ok(Minor { rows, columns, matrix })
    }

    /// Both matrices, in the variables of either: in their order if they agree, else in natural order.
    pub(crate) fn in_common_variables(&self, other: &Self) -> (Self, Self) {
        let mut names = self.variables.to_vec();
        if self.variables != other.variables {
            names.extend_from_slice(&other.variables);
            names.sort_by(|a, b| natural_order(a, b));
            names.dedup();
        }
        let renumbered = |matrix: &Self| {
            let positions: Vec<_> =
                matrix.variables.iter().filter_map(|name| names.iter().position(|other| other == name)).collect();
            let entry = |entry: &Arc<Expression>| {
                let powers =
                    entry.powers.iter().map(|&(variable, exponent)| (positions[variable as usize] as u32, exponent));
                Arc::new(Expression { ops: entry.ops.clone(), powers: powers.collect() })
            };
            Self {
                variables: names.clone().into(),
                entries: matrix.entries.iter().map(entry).collect(),
                ..matrix.clone()
            }
        };
        (renumbered(self), renumbered(other))
    }

    /// The matrix with one column replaced by the entries of `vector`.
    pub(crate) fn with_column(&self, column: usize, vector: &Self) -> Self {
        let mut result = self.clone();
        result
            .entries
            .chunks_mut(self.columns)
            .zip(&vector.entries)
            .for_each(|(row, entry)| row[column] = entry.clone());
        result
    }

    fn pivots(&self, seed: u64) -> Option<Vec<(usize, usize)>> {
        let sample = sample(&self.entries, self.variables.len(), seed)?;
        let (field, mut values, mut pivots) = (sample.field, sample.dense(self.entries.len()), Vec::new());
        for row in 0..self.shape().0 {
            let (current, below) = values[row * self.columns..].split_at_mut(self.columns);
            let Some(column) = current.iter().position(|value| !value.is_zero()) else { continue };
            let inverse = field.neg(field.inverse(current[column]).ok()?);
            for other in below.chunks_mut(self.columns).filter(|other| !other[column].is_zero()) {
                vector::add_multiple(&field, other, field.mul(other[column], inverse), current);
            }
            pivots.push((row, column));
        }
        Some(pivots)
    }
}
