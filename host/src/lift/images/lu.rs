//! A small linear system in each lane, by left-looking LU. Nothing is pivoted, so they must be generic.

use henselbox_kernel::Error;
use henselbox_kernel::lanes::{Block, Constant, Lanes};

/// Room for systems of one size.
pub(super) struct LaneSystems {
    /// Row i holds minus L before its diagonal, then minus the inverse of the pivot, then U. So all steps add.
    matrix: Vec<Block>,
    column: Vec<Block>,
}

impl LaneSystems {
    pub fn new(size: usize) -> Self {
        Self { matrix: vec![Block::ZERO; size * size], column: vec![Block::ZERO; size] }
    }

    /// The last `wanted` entries of the x with A x + b = 0. `entry` gives A by row and column, and b as one more column.
    pub fn solve(
        &mut self,
        lanes: &Lanes,
        minus_one: Constant,
        entry: impl Fn(usize, usize, &mut Block),
        wanted: usize,
    ) -> Result<&[Block], Error> {
        let size = self.column.len();
        let mut work = Block::ZERO;
        for k in 0..size {
            self.reduce_column(lanes, k, &entry);
            let (inverse, zeros) = lanes.invert(&self.column[k]);
            if zeros != 0 {
                return Err(Error::DivisionByZero);
            }
            lanes.add_multiples(&Block::ZERO, [(minus_one, &inverse)], &mut work);
            self.column[k] = work;
            for (i, (row, value)) in self.matrix.chunks_exact_mut(size).zip(&self.column).enumerate() {
                if i <= k {
                    row[k] = *value;
                } else {
                    lanes.add_products(&Block::ZERO, [(value, &work)], &mut row[k]);
                }
            }
        }
        self.reduce_column(lanes, size, &entry);
        for (i, row) in self.matrix.chunks_exact(size).enumerate().rev().take(wanted) {
            lanes.add_products(&self.column[i], row[i + 1..].iter().zip(&self.column[i + 1..]), &mut work);
            lanes.add_products(&Block::ZERO, [(&work, &row[i])], &mut self.column[i]);
        }
        Ok(&self.column[size - wanted..])
    }

    /// Column k, after the eliminations by those before it.
    fn reduce_column(&mut self, lanes: &Lanes, k: usize, entry: impl Fn(usize, usize, &mut Block)) {
        let mut given = Block::ZERO;
        for (i, row) in self.matrix.chunks_exact(self.column.len()).enumerate() {
            let (above, rest) = self.column.split_at_mut(i);
            entry(i, k, &mut given);
            lanes.add_products(&given, row.iter().zip(&above[..i.min(k)]), &mut rest[0]);
        }
    }
}
