//! Sparse Gaussian elimination, with pivots by Markowitz's rule: the one that can fill in the least.

use std::collections::BTreeSet;

use super::arithmetic::Arithmetic;
use crate::error::Error;

/// The entries that elimination may hold at once.
pub(crate) const MAX_FILL: usize = 1 << 26;
/// A pivot is sought in so many of the shortest rows, and of the shortest columns.
const CANDIDATE_LINES: usize = 4;
/// What is left is treated as dense once one entry in so many is filled.
const DENSE_SHARE: usize = 4;

pub(crate) fn too_much_fill() -> Error {
    Error::Limit(format!("eliminating the matrix fills in more than the limit of {MAX_FILL} entries"))
}

/// Columns and values, by rising column.
type Row<V> = Vec<(usize, V)>;

/// A row as it was when its pivot was taken, without that pivot.
struct PivotRow<V> {
    column: usize,
    pivot: V,
    minus_inverse: V,
    others: Row<V>,
}

/// A square matrix, perhaps with right-hand sides after it, of which some rows and columns have been eliminated.
pub(crate) struct SparseElimination<V> {
    rows: Vec<Row<V>>,
    /// For each column, the rows that have an entry there. Rows that are done are removed lazily.
    columns: Vec<Vec<usize>>,
    column_lens: Vec<usize>,
    /// The rows and the columns that are left, each with its length in front.
    open_rows: BTreeSet<(usize, usize)>,
    open_columns: BTreeSet<(usize, usize)>,
    /// For each row that is done, the column of its pivot.
    pivot_columns: Vec<Option<usize>>,
    entries: usize,
}

impl<V: Copy> SparseElimination<V> {
    pub fn new(rows: Vec<Row<V>>, width: usize) -> Self {
        let mut columns = vec![Vec::new(); width];
        for (row, entries) in rows.iter().enumerate() {
            for &(column, _) in entries {
                columns[column].push(row);
            }
        }
        let column_lens: Vec<_> = columns.iter().map(Vec::len).collect();
        Self {
            open_rows: rows.iter().map(Vec::len).zip(0..).collect(),
            open_columns: column_lens.iter().copied().zip(0..rows.len()).collect(),
            pivot_columns: vec![None; rows.len()],
            entries: column_lens.iter().sum(),
            rows,
            columns,
            column_lens,
        }
    }

    pub fn determinant(mut self, arithmetic: &mut impl Arithmetic<Value = V>) -> Result<V, Error> {
        let mut product = arithmetic.one();
        while !self.open_rows.is_empty() {
            if let Some(rest) = self.finish_densely(arithmetic) {
                product = arithmetic.mul(product, rest);
                break;
            }
            let Some((row, column)) = self.choose_pivot(arithmetic) else { return Ok(arithmetic.zero()) };
            let pivot = self.eliminate(arithmetic, row, column)?.pivot;
            product = arithmetic.mul(product, pivot);
        }
        Ok(if is_odd(self.pivot_columns) { arithmetic.neg(product) } else { product })
    }

    /// The determinant, and the solution for each right-hand side. If the matrix is singular, the formula has no value.
    pub fn solve(mut self, arithmetic: &mut impl Arithmetic<Value = V>) -> Result<(V, Vec<Vec<V>>), Error> {
        let size = self.rows.len();
        let mut triangle = Vec::new();
        while !self.open_rows.is_empty() {
            let Some((row, column)) = self.choose_pivot(arithmetic) else {
                arithmetic.invert(arithmetic.zero());
                break;
            };
            triangle.push(self.eliminate(arithmetic, row, column)?);
        }
        let mut solutions = vec![vec![arithmetic.zero(); size]; self.columns.len() - size];
        for (side, solution) in (size..).zip(&mut solutions) {
            for row in triangle.iter().rev() {
                let own = row.others.iter().find(|entry| entry.0 == side);
                let mut sum = own.map_or(arithmetic.zero(), |entry| arithmetic.neg(entry.1));
                for &(column, value) in row.others.iter().take_while(|entry| entry.0 < size) {
                    sum = arithmetic.add_product(sum, value, solution[column]);
                }
                let sum = arithmetic.settle(sum);
                solution[row.column] = arithmetic.mul(sum, row.minus_inverse);
            }
        }
        let product = triangle.iter().fold(arithmetic.one(), |product, row| arithmetic.mul(product, row.pivot));
        Ok((if is_odd(self.pivot_columns) { arithmetic.neg(product) } else { product }, solutions))
    }

    /// The determinant of what is left, if that is dense and the arithmetic has a way for it.
    fn finish_densely(&mut self, arithmetic: &mut impl Arithmetic<Value = V>) -> Option<V> {
        let size = self.open_rows.len();
        if DENSE_SHARE * self.entries < size * size {
            return None;
        }
        let zero = arithmetic.zero();
        arithmetic.dense_determinant(size, || {
            let mut columns: Vec<_> = self.open_columns.iter().map(|&(_, column)| column).collect();
            columns.sort_unstable();
            let mut positions = vec![0; self.columns.len()];
            for (position, &column) in columns.iter().enumerate() {
                positions[column] = position;
            }
            let mut dense = vec![zero; size * size];
            for (index, &(_, row)) in self.open_rows.iter().enumerate() {
                self.pivot_columns[row] = Some(columns[index]);
                for &(column, value) in &self.rows[row] {
                    dense[index * size + positions[column]] = value;
                }
            }
            dense
        })
    }

    /// The row and column of the next pivot, or `None` if the matrix is singular. Among equals it
    /// prefers the diagonal, which keeps a symmetric matrix so.
    fn choose_pivot(&self, arithmetic: &impl Arithmetic<Value = V>) -> Option<(usize, usize)> {
        let rows = self.open_rows.iter().take(CANDIDATE_LINES);
        let in_rows = rows.flat_map(|&(_, row)| self.rows[row].iter().map(move |&(column, _)| (row, column)));
        let columns = self.open_columns.iter().take(CANDIDATE_LINES);
        let in_columns = columns.flat_map(|&(_, column)| self.columns[column].iter().map(move |&row| (row, column)));
        let is_usable = |&(row, column): &(usize, usize)| {
            column < self.rows.len() && self.get(row, column).is_some_and(|v| !arithmetic.is_zero(v))
        };
        let fill = |row: usize, column: usize| (self.rows[row].len() - 1) * (self.column_lens[column] - 1);
        let usable = in_rows.chain(in_columns).filter(is_usable);
        usable.min_by_key(|&(row, column)| (fill(row, column), row != column)).filter(|_| !arithmetic.has_given_up())
    }

    fn get(&self, row: usize, column: usize) -> Option<V> {
        let position = self.rows[row].binary_search_by_key(&column, |entry| entry.0).ok()?;
        Some(self.rows[row][position].1)
    }

    /// Clears the pivot's column from the other rows, and returns its own.
    fn eliminate(
        &mut self,
        arithmetic: &mut impl Arithmetic<Value = V>,
        row: usize,
        column: usize,
    ) -> Result<PivotRow<V>, Error> {
        let mut pivot_row = std::mem::take(&mut self.rows[row]);
        self.open_rows.remove(&(pivot_row.len(), row));
        self.pivot_columns[row] = Some(column);
        self.entries -= pivot_row.len();
        let mut pivot = arithmetic.zero();
        for (own, value) in &mut pivot_row {
            self.open_columns.remove(&(self.column_lens[*own], *own));
            self.column_lens[*own] -= 1;
            *value = arithmetic.settle(*value);
            if *own == column {
                pivot = *value;
            }
        }
        pivot_row.retain(|&(own, _)| own != column);
        let touched: Vec<_> = pivot_row.iter().map(|&(own, _)| own).filter(|&own| own < self.rows.len()).collect();
        pivot_row.retain(|&(_, value)| !arithmetic.is_zero(value));

        let inverse = arithmetic.invert(pivot);
        let minus_inverse = arithmetic.neg(inverse);
        for other in std::mem::take(&mut self.columns[column]) {
            if let Some(value) = self.get(other, column) {
                let value = arithmetic.settle(value);
                let multiplier = arithmetic.mul(value, minus_inverse);
                self.add_to_row(arithmetic, other, column, multiplier, &pivot_row);
            }
            if self.entries > MAX_FILL {
                return Err(too_much_fill());
            }
        }
        self.open_columns.extend(touched.into_iter().map(|own| (self.column_lens[own], own)));
        Ok(PivotRow { column, pivot, minus_inverse, others: pivot_row })
    }

    /// Adds a multiple of `source` to a row, and drops that row's entry in the column `cleared`.
    fn add_to_row(
        &mut self,
        arithmetic: &mut impl Arithmetic<Value = V>,
        row: usize,
        cleared: usize,
        multiplier: V,
        source: &[(usize, V)],
    ) {
        let source = if arithmetic.is_zero(multiplier) { &[] } else { source };
        let old = std::mem::take(&mut self.rows[row]);
        let mut new = Vec::with_capacity(old.len().max(source.len()));
        let mut kept = old.iter().copied().filter(|entry| entry.0 != cleared).peekable();
        for &(column, value) in source {
            while let Some(entry) = kept.next_if(|entry| entry.0 < column) {
                new.push(entry);
            }
            let before = kept.next_if(|entry| entry.0 == column).map(|entry| entry.1);
            if before.is_none() {
                self.columns[column].push(row);
                self.column_lens[column] += 1;
            }
            new.push((column, arithmetic.add_product(before.unwrap_or(arithmetic.zero()), multiplier, value)));
        }
        new.extend(kept);
        self.entries = self.entries + new.len() - old.len();
        self.open_rows.remove(&(old.len(), row));
        self.open_rows.insert((new.len(), row));
        self.rows[row] = new;
    }
}

/// Whether a permutation is odd.
pub(crate) fn is_odd(mut images: Vec<Option<usize>>) -> bool {
    let mut is_odd = false;
    for start in 0..images.len() {
        let mut item = start;
        while let Some(image) = images[item].take() {
            is_odd ^= image != start;
            item = image;
        }
    }
    is_odd
}
