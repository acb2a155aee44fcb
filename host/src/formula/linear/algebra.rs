//! Sums, products and inverses of matrices, as new entries of a graph. Nothing is expanded, and zeros stay zeros.

use std::collections::BTreeMap;

use super::matching::perfect_matching;
use crate::error::Error;
use crate::formula::builder::GraphBuilder;
use crate::formula::graph::Node;
use crate::formula::scalar::{Scalar, number, sum, times};
use crate::formula::sparse::{Entry, MAX_ENTRIES, MAX_SIDE, SparseMatrix};

pub(crate) fn identity(size: usize) -> SparseMatrix {
    SparseMatrix::diagonal(std::iter::repeat_n(number(1), size))
}

/// Fails unless a matrix of this shape, with so many nonzero entries, is within the limits.
pub(crate) fn check_size(rows: usize, columns: usize, entries: usize) -> Result<(), Error> {
    if rows.max(columns) > MAX_SIDE {
        return Err(Error::Limit(format!(
            "a {rows} by {columns} matrix has more rows or columns than the limit of {MAX_SIDE}"
        )));
    }
    if entries > MAX_ENTRIES {
        return Err(Error::Limit(format!(
            "this {rows} by {columns} matrix has more entries than the limit of {MAX_ENTRIES}"
        )));
    }
    Ok(())
}

pub(crate) fn check_square(matrix: &SparseMatrix, result: &str) -> Result<(), Error> {
    if matrix.rows != matrix.columns {
        return Err(Error::Input(format!("the matrix is {}, so it has no {result}", matrix.shape())));
    }
    Ok(())
}

pub(crate) fn misfit(a: &SparseMatrix, b: &SparseMatrix, operation: &str) -> Error {
    Error::Input(format!("a {} matrix and a {} matrix cannot be {operation}", a.shape(), b.shape()))
}

pub(crate) fn trace(matrix: &SparseMatrix) -> Result<Scalar, Error> {
    check_square(matrix, "trace")?;
    Ok(sum(matrix.entries.iter().filter(|entry| entry.row == entry.column).map(|entry| entry.value.clone())))
}

impl GraphBuilder {
    /// The sum of one or more matrices.
    pub fn matrix_sum(&mut self, matrices: &[&SparseMatrix]) -> Result<SparseMatrix, Error> {
        let first = matrices[0];
        if let Some(other) = matrices.iter().find(|other| (other.rows, other.columns) != (first.rows, first.columns)) {
            return Err(misfit(first, other, "added"));
        }
        let mut entries: Vec<_> = matrices.iter().flat_map(|matrix| &matrix.entries).collect();
        self.spend(entries.len())?;
        entries.sort_by_key(|entry| (entry.row, entry.column));
        let places = entries.chunk_by(|a, b| (a.row, a.column) == (b.row, b.column));
        let total = |place: &[&Entry]| Entry {
            value: sum(place.iter().map(|entry| self.shortened(entry.value.clone()))),
            ..*place[0]
        };
        Ok(SparseMatrix::new(first.rows, first.columns, places.map(total)))
    }

    pub fn multiple(&mut self, factor: Scalar, matrix: &SparseMatrix) -> Result<SparseMatrix, Error> {
        self.spend(matrix.entries.len())?;
        let factor = self.as_term(factor);
        Ok(matrix.map(|value| times(&factor, &self.shortened(value.clone()))))
    }

    pub fn entrywise_product(&mut self, a: &SparseMatrix, b: &SparseMatrix) -> Result<SparseMatrix, Error> {
        if (a.rows, a.columns) != (b.rows, b.columns) {
            return Err(misfit(a, b, "multiplied entry by entry"));
        }
        self.spend(a.entries.len())?;
        let product = |entry: &Entry| {
            let [left, right] =
                [entry.value.clone(), b.get(entry.row, entry.column)].map(|value| self.shortened(value));
            Entry { value: times(&left, &right), ..*entry }
        };
        Ok(SparseMatrix::new(a.rows, a.columns, a.entries.iter().map(product)))
    }

    pub fn matrix_product(&mut self, a: &SparseMatrix, b: &SparseMatrix) -> Result<SparseMatrix, Error> {
        if a.columns != b.rows {
            return Err(misfit(a, b, "multiplied"));
        }
        self.spend(a.entries.iter().map(|entry| b.row(entry.column).len()).sum())?;
        let [a, b] = [a, b].map(|matrix| self.with_terms(matrix));
        let mut entries = Vec::new();
        for row in a.filled_rows() {
            let mut products = BTreeMap::<usize, Vec<Scalar>>::new();
            for left in row {
                for right in b.row(left.column) {
                    products.entry(right.column).or_default().push(times(&left.value, &right.value));
                }
            }
            entries.extend(products.into_iter().map(|(column, terms)| Entry {
                row: row[0].row,
                column,
                value: sum(terms),
            }));
        }
        check_size(a.rows, b.columns, entries.len())?;
        Ok(SparseMatrix::new(a.rows, b.columns, entries))
    }

    pub fn matrix_power(&mut self, base: &SparseMatrix, exponent: u32) -> Result<SparseMatrix, Error> {
        check_square(base, "powers")?;
        let Some(bits) = exponent.checked_ilog2() else { return Ok(identity(base.rows)) };
        let mut power = base.clone();
        for bit in (0..bits).rev() {
            power = self.matrix_product(&power, &power)?;
            if exponent >> bit & 1 == 1 {
                power = self.matrix_product(&power, base)?;
            }
        }
        Ok(power)
    }

    pub fn kronecker_product(&mut self, a: &SparseMatrix, b: &SparseMatrix) -> Result<SparseMatrix, Error> {
        let count = a.entries.len() * b.entries.len();
        check_size(a.rows * b.rows, a.columns * b.columns, count)?;
        self.spend(count)?;
        let [a, b] = [a, b].map(|matrix| self.with_terms(matrix));
        let block = |left: &Entry| {
            let Entry { row, column, value } = left.clone();
            let (top, start) = (row * b.rows, column * b.columns);
            b.entries.iter().map(move |right| Entry {
                row: top + right.row,
                column: start + right.column,
                value: times(&value, &right.value),
            })
        };
        Ok(SparseMatrix::new(a.rows * b.rows, a.columns * b.columns, a.entries.iter().flat_map(block)))
    }

    /// The inverse of `matrix`, times `sides`. A probe takes one elimination for all its entries.
    pub fn solution(&mut self, matrix: &SparseMatrix, sides: &SparseMatrix) -> Result<SparseMatrix, Error> {
        check_square(matrix, "inverse")?;
        let size = matrix.rows;
        if sides.rows != size {
            return Err(misfit(matrix, sides, "multiplied"));
        }
        if matrix.entries.len() == size && matrix.entries.iter().all(|entry| entry.row == entry.column) {
            let inverse = matrix.try_map(|value| self.reciprocal(value.clone()))?;
            return self.matrix_product(&inverse, sides);
        }
        check_size(size, sides.columns, size * sides.columns)?;
        let places = filled_places(matrix, sides).ok_or_else(|| Error::Input("this matrix is singular".into()))?;
        let shifted = sides.entries.iter().map(|entry| Entry { column: size + entry.column, ..entry.clone() });
        let whole = SparseMatrix::new(size, size + sides.columns, matrix.entries.iter().cloned().chain(shifted));
        let system = self.value_of(Node::System(whole));
        self.spend(places.len())?;
        let unknown = |(row, column): (usize, usize)| {
            let value = self.value_of(Node::Unknown { system: system.clone(), index: row + column * size });
            Entry { row, column, value }
        };
        Ok(SparseMatrix::new(size, sides.columns, places.into_iter().map(unknown)))
    }

    /// The same matrix with one term for each entry, so that its products are terms.
    fn with_terms(&mut self, matrix: &SparseMatrix) -> SparseMatrix {
        matrix.map(|value| self.as_term(value.clone()))
    }
}

/// Where the solution can be nonzero, unless the zeros alone make the matrix singular. Once each row is matched
/// with the unknown that it gives, an unknown is nonzero only if its row has a right-hand side or another that is.
fn filled_places(matrix: &SparseMatrix, sides: &SparseMatrix) -> Option<Vec<(usize, usize)>> {
    let pattern: Vec<Vec<_>> =
        (0..matrix.rows).map(|row| matrix.row(row).iter().map(|entry| entry.column).collect()).collect();
    let mut unknown_of_row = vec![0; matrix.rows];
    for (column, row) in perfect_matching(&pattern)?.into_iter().enumerate() {
        unknown_of_row[row] = column;
    }
    let rows_of_unknown = matrix.transposed();
    let mut reached_in = vec![usize::MAX; matrix.rows];
    let mut places = Vec::new();
    for filled in sides.transposed().filled_rows() {
        let side = filled[0].row;
        let mut waiting: Vec<_> = filled.iter().map(|entry| entry.column).collect();
        while let Some(row) = waiting.pop() {
            if std::mem::replace(&mut reached_in[row], side) != side {
                places.push((unknown_of_row[row], side));
                waiting.extend(rows_of_unknown.row(unknown_of_row[row]).iter().map(|entry| entry.column));
            }
        }
    }
    Some(places)
}
