//! The values that the cells of a polynomial take, image after image.

use henselbox_kernel::Residue;

/// The coefficient of x^`column` t^`row` in one factor.
#[derive(Clone, Copy)]
pub(crate) struct CellIndex {
    pub factor: usize,
    pub column: usize,
    pub row: usize,
}

/// By power of x, then of the second variable, then by image. A cell that is zero, or not known in
/// an image, has no value for it.
pub(crate) struct CellValues {
    pub columns: Vec<Vec<Vec<Residue>>>,
}

impl CellValues {
    pub fn height(&self) -> usize {
        self.columns.iter().map(Vec::len).max().unwrap_or(0)
    }

    #[inline]
    pub fn value(&self, column: usize, row: usize, image: usize) -> Residue {
        self.columns[column].get(row).and_then(|values| values.get(image)).copied().unwrap_or_default()
    }

    /// One image as a dense table.
    pub fn table(&self, image: usize) -> Vec<Residue> {
        let mut table = vec![Residue::ZERO; self.columns.len() * self.height()];
        for (index, column) in self.columns.iter().enumerate() {
            let cells = table[index..].iter_mut().step_by(self.columns.len()).zip(column);
            for (cell, values) in cells {
                *cell = values.get(image).copied().unwrap_or_default();
            }
        }
        table
    }

    /// The polynomial in x at t = 0.
    pub fn start(&self, image: usize) -> Vec<Residue> {
        (0..self.columns.len()).map(|column| self.value(column, 0, image)).collect()
    }

    /// Takes the values of each cell that has more in `longer`.
    pub fn continue_by(&mut self, longer: Self) {
        let cells = self.columns.iter_mut().flatten().zip(longer.columns.into_iter().flatten());
        for (own, other) in cells.filter(|(own, other)| other.len() > own.len()) {
            *own = other;
        }
    }

    /// Appends batches of images, each of which has a value for every one of `cells`.
    pub fn record(cell_values: &mut [Self], cells: &[CellIndex], batches: &[Vec<Residue>]) {
        for batch in batches {
            for (offset, &CellIndex { factor, column, row }) in cells.iter().enumerate() {
                cell_values[factor].columns[column][row].extend(batch[offset..].iter().step_by(cells.len()));
            }
        }
    }
}
