//! Sparse rows modulo a prime, brought to echelon form one after another.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use henselbox_kernel::{Field, Residue};

use crate::error::Error;
use crate::formula::evaluate::{MAX_FILL, too_much_fill};

/// The nonzero entries of a vector, each after its position.
type Sparse = Vec<(u32, Residue)>;

pub(crate) struct Echelon {
    field: Field,
    /// In the order in which they came.
    pub pivots: Vec<Pivot>,
    /// For each column, the position of the pivot in it.
    pivot_in: Vec<Option<u32>>,
    entries: usize,
    /// The row being reduced, and the columns in which it has a value.
    work: Vec<Option<Residue>>,
    filled: BinaryHeap<Reverse<u32>>,
}

/// An independent row. Less some multiples of earlier ones, and times `scale`, it is a 1 and then `rest`.
pub(crate) struct Pivot {
    /// What the caller knows the row by.
    pub row: usize,
    pub column: usize,
    rest: Box<[(u32, Residue)]>,
    multiples: Box<[(u32, Residue)]>,
    scale: Residue,
}

impl Echelon {
    pub fn new(field: Field, columns: usize) -> Self {
        let (pivot_in, work) = (vec![None; columns], vec![None; columns]);
        Self { field, pivots: Vec::new(), pivot_in, entries: 0, work, filled: BinaryHeap::new() }
    }

    pub fn has_pivot_in(&self, column: usize) -> bool {
        self.pivot_in[column].is_some()
    }

    /// Adds a row, and returns the column of its pivot unless it depends on the others.
    pub fn insert(
        &mut self,
        row: usize,
        entries: impl Iterator<Item = (usize, Residue)>,
    ) -> Result<Option<usize>, Error> {
        let field = self.field;
        let (multiples, left) = self.reduce(entries);
        let Some((&(column, first), rest)) = left.split_first() else { return Ok(None) };
        let scale = field.inverse(first).unwrap_or(Residue::ZERO);
        let rest: Box<[_]> = rest.iter().map(|&(column, value)| (column, field.mul(value, scale))).collect();
        self.entries += rest.len() + multiples.len();
        self.pivot_in[column as usize] = Some(self.pivots.len() as u32);
        self.pivots.push(Pivot { row, column: column as usize, rest, multiples: multiples.into(), scale });
        if self.entries > MAX_FILL { Err(too_much_fill()) } else { Ok(Some(column as usize)) }
    }

    /// Clears the columns of all pivots from a row. It returns the multiple of each that this took, and what is left.
    fn reduce(&mut self, entries: impl Iterator<Item = (usize, Residue)>) -> (Sparse, Sparse) {
        let field = self.field;
        for (column, value) in entries {
            self.work[column] = Some(value);
            self.filled.push(Reverse(column as u32));
        }
        let mut multiples = Vec::new();
        let mut left = Vec::new();
        while let Some(Reverse(column)) = self.filled.pop() {
            let Some(value) = self.work[column as usize].take().filter(|value| !value.is_zero()) else { continue };
            let Some(pivot) = self.pivot_in[column as usize] else {
                left.push((column, value));
                continue;
            };
            multiples.push((pivot, value));
            let negated = field.neg(value);
            for &(target, entry) in &self.pivots[pivot as usize].rest {
                let sum = self.work[target as usize].get_or_insert_with(|| {
                    self.filled.push(Reverse(target));
                    Residue::ZERO
                });
                *sum = field.mul_add(negated, entry, *sum);
            }
        }
        (multiples, left)
    }

    /// Writes a row as a combination of those that were added, plus a rest in the columns without a pivot. It
    /// returns the rows of that combination, and the columns of the rest.
    pub fn explain(&mut self, entries: impl Iterator<Item = (usize, Residue)>) -> (Vec<usize>, Vec<usize>) {
        let field = self.field;
        let (multiples, left) = self.reduce(entries);
        let mut weights = vec![Residue::ZERO; self.pivots.len()];
        for (pivot, multiple) in multiples {
            weights[pivot as usize] = multiple;
        }
        let mut rows = Vec::new();
        for (position, pivot) in self.pivots.iter().enumerate().rev() {
            let negated = field.neg(field.mul(weights[position], pivot.scale));
            if !negated.is_zero() {
                rows.push(pivot.row);
                for &(earlier, multiple) in &pivot.multiples {
                    weights[earlier as usize] = field.mul_add(negated, multiple, weights[earlier as usize]);
                }
            }
        }
        rows.reverse();
        (rows, left.into_iter().map(|(column, _)| column as usize).collect())
    }

    /// Changes a vector in the columns of the pivots, so that its product with every row is zero.
    pub fn solve(&self, vector: &mut [Residue]) {
        let field = &self.field;
        for pivot in self.pivot_in.iter().rev().flatten().map(|&position| &self.pivots[position as usize]) {
            let products = pivot.rest.iter().map(|&(column, entry)| field.mul(entry, vector[column as usize]));
            vector[pivot.column] = products.fold(Residue::ZERO, |sum, product| field.sub(sum, product));
        }
    }
}
