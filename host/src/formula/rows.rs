//! Large sparse matrices with few distinct coefficients. An entry holds the position of its own in a list.

use serde::{Deserialize, Serialize};

/// The column and the coefficient of each entry, by rising column.
pub(crate) trait Row: DoubleEndedIterator<Item = (usize, usize)> + ExactSizeIterator + Clone {}

impl<T: DoubleEndedIterator<Item = (usize, usize)> + ExactSizeIterator + Clone> Row for T {}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Rows {
    pub columns: usize,
    entries: Vec<[u32; 2]>,
    ends: Vec<usize>,
}

impl Rows {
    pub fn new(columns: usize) -> Self {
        Self { columns, ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Adds a row, whose entries may come in any order.
    pub fn push(&mut self, row: impl IntoIterator<Item = (usize, usize)>) {
        let start = self.entries.len();
        self.entries.extend(row.into_iter().map(|(column, coefficient)| [column as u32, coefficient as u32]));
        self.entries[start..].sort_unstable();
        self.ends.push(self.entries.len());
    }

    pub fn row(&self, row: usize) -> impl Row {
        let start = row.checked_sub(1).map_or(0, |before| self.ends[before]);
        self.entries[start..self.ends[row]].iter().map(|&[column, coefficient]| (column as usize, coefficient as usize))
    }

    pub fn iter(&self) -> impl Iterator<Item = impl Row> {
        (0..self.len()).map(|row| self.row(row))
    }

    /// These rows, with each column at its `place` among so many, or left out.
    pub fn select(
        &self,
        rows: impl IntoIterator<Item = usize>,
        columns: usize,
        place: impl Fn(usize) -> Option<usize>,
    ) -> Self {
        let mut selected = Self::new(columns);
        for row in rows {
            selected.push(self.row(row).filter_map(|(column, coefficient)| Some((place(column)?, coefficient))));
        }
        selected
    }

    pub fn transposed(&self) -> Self {
        let mut columns = vec![Vec::new(); self.columns];
        for (index, row) in self.iter().enumerate() {
            for (column, coefficient) in row {
                columns[column].push((index, coefficient));
            }
        }
        let mut transposed = Self::new(self.len());
        columns.into_iter().for_each(|column| transposed.push(column));
        transposed
    }
}

/// For each of `len` items, its position in a list of some of them.
pub(crate) fn positions(list: &[usize], len: usize) -> Vec<Option<usize>> {
    let mut positions = vec![None; len];
    for (position, &item) in list.iter().enumerate() {
        positions[item] = Some(position);
    }
    positions
}
