//! Matrices that store only their nonzero entries.

use std::sync::Arc;

use dashu_ratio::RBig;
use serde::{Deserialize, Serialize};

use super::expression::Expression;

/// The most rows, or columns, of a matrix.
pub(crate) const MAX_SIDE: usize = 100_000;
/// Up to so many rows and columns a matrix may be dense.
pub(crate) const MAX_DENSE_SIDE: usize = 4096;
/// The most nonzero entries of any matrix.
pub(crate) const MAX_ENTRIES: usize = MAX_DENSE_SIDE * MAX_DENSE_SIDE;

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Entry {
    pub row: usize,
    pub column: usize,
    pub value: Arc<Expression>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct SparseMatrix {
    pub rows: usize,
    pub columns: usize,
    /// By row, and then by column.
    pub entries: Vec<Entry>,
}

impl SparseMatrix {
    /// The matrix with these entries, which may come in any order.
    pub fn new(rows: usize, columns: usize, entries: impl IntoIterator<Item = Entry>) -> Self {
        let mut entries: Vec<_> = entries.into_iter().filter(|entry| !entry.value.is_zero()).collect();
        entries.sort_unstable_by_key(|entry| (entry.row, entry.column));
        Self { rows, columns, entries }
    }

    /// The matrix with one entry.
    pub fn single(value: Arc<Expression>) -> Self {
        Self::new(1, 1, [Entry { row: 0, column: 0, value }])
    }

    /// Its entry, if it is 1 by 1.
    pub fn as_single(&self) -> Option<Arc<Expression>> {
        ((self.rows, self.columns) == (1, 1)).then(|| self.get(0, 0))
    }

    pub fn get(&self, row: usize, column: usize) -> Arc<Expression> {
        let position = self.entries.binary_search_by_key(&(row, column), |entry| (entry.row, entry.column));
        position
            .map_or_else(|_| Arc::new(Expression::number(RBig::ZERO)), |position| self.entries[position].value.clone())
    }

    /// The entries of each row that has any.
    pub fn filled_rows(&self) -> impl Iterator<Item = &[Entry]> {
        self.entries.chunk_by(|a, b| a.row == b.row)
    }

    /// The same entries, read row by row into another shape.
    pub fn reshaped(&self, rows: usize, columns: usize) -> Self {
        let moved = self.entries.iter().map(|entry| {
            let position = entry.row * self.columns + entry.column;
            Entry { row: position / columns, column: position % columns, value: entry.value.clone() }
        });
        Self { rows, columns, entries: moved.collect() }
    }

    /// The part in these rows and columns, each given in rising order.
    pub fn submatrix(&self, rows: &[usize], columns: &[usize]) -> Self {
        let kept = self.entries.iter().filter_map(|entry| {
            let row = rows.binary_search(&entry.row).ok()?;
            let column = columns.binary_search(&entry.column).ok()?;
            Some(Entry { row, column, value: entry.value.clone() })
        });
        Self { rows: rows.len(), columns: columns.len(), entries: kept.collect() }
    }

    pub fn diagonal(values: impl ExactSizeIterator<Item = Arc<Expression>>) -> Self {
        Self::new(values.len(), values.len(), values.enumerate().map(|(row, value)| Entry { row, column: row, value }))
    }

    pub fn transposed(&self) -> Self {
        let moved =
            self.entries.iter().map(|entry| Entry { row: entry.column, column: entry.row, value: entry.value.clone() });
        Self::new(self.columns, self.rows, moved)
    }

    /// The nonzero entries of one row.
    pub fn row(&self, row: usize) -> &[Entry] {
        let rest = &self.entries[self.entries.partition_point(|entry| entry.row < row)..];
        &rest[..rest.partition_point(|entry| entry.row == row)]
    }

    /// The matrix with another value for each nonzero entry.
    pub fn try_map<E>(
        &self,
        mut change: impl FnMut(&Arc<Expression>) -> Result<Arc<Expression>, E>,
    ) -> Result<Self, E> {
        let entries = self.entries.iter().map(|entry| Ok(Entry { value: change(&entry.value)?, ..*entry }));
        Ok(Self::new(self.rows, self.columns, entries.collect::<Result<Vec<_>, E>>()?))
    }

    pub fn map(&self, mut change: impl FnMut(&Arc<Expression>) -> Arc<Expression>) -> Self {
        Self::new(
            self.rows,
            self.columns,
            self.entries.iter().map(|entry| Entry { value: change(&entry.value), ..*entry }),
        )
    }

    /// Its shape, for a message.
    pub fn shape(&self) -> String {
        format!("{} by {}", self.rows, self.columns)
    }

    pub fn values(&self) -> impl Iterator<Item = &Arc<Expression>> {
        self.entries.iter().map(|entry| &entry.value)
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut Arc<Expression>> {
        self.entries.iter_mut().map(|entry| &mut entry.value)
    }
}
