//! Matrices that store only their nonzero entries.

use std::sync::Arc;

use dashu_ratio::RBig;

use super::expression::Expression;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Entry {
    pub row: usize,
    pub column: usize,
    pub value: Arc<Expression>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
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

    /// The same entries, in the rows and columns that two permutations give.
    pub fn permuted(&self, rows: &[usize], columns: &[usize]) -> Self {
        let moved = self.entries.iter().map(|entry| Entry {
            row: rows[entry.row],
            column: columns[entry.column],
            value: entry.value.clone(),
        });
        Self::new(self.rows, self.columns, moved)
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

    pub fn values(&self) -> impl Iterator<Item = &Arc<Expression>> {
        self.entries.iter().map(|entry| &entry.value)
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut Arc<Expression>> {
        self.entries.iter_mut().map(|entry| &mut entry.value)
    }
}
