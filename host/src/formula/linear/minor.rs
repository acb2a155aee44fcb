//! A nonsingular minor of full rank.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use henselbox_kernel::{Field, Residue};

use crate::error::Error;
use crate::formula::evaluate::{self, Goal, MAX_FILL};
use crate::formula::matrix::Matrix;
use crate::job::dice::Dice;

/// The random points at which the rank is found, each modulo its own prime.
const RANK_TRIALS: usize = 2;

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

/// The rows and columns of a minor, each in rising order.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct RankProfile {
    rows: Vec<usize>,
    columns: Vec<usize>,
}

impl Matrix {
    /// The minor of full rank that takes the earliest rows, and then the earliest columns.
    /// The rank is found at two fresh random points, so it is too low only with a chance near 2^-100.
    ///
    /// # Errors
    /// If the matrix is zero.
    pub fn max_minor(&self) -> Result<Minor, Error> {
        let mut dice = Dice::from_entropy()?;
        let mut profiles = Vec::new();
        for _ in 0..RANK_TRIALS {
            let (field, values) = self.sample(&mut dice)?;
            profiles.push(self.eliminated(&field, &values)?.1);
        }
        let best = profiles.into_iter().max_by_key(|profile| (profile.rows.len(), Reverse(profile.rows.clone())));
        let RankProfile { rows, columns } = best.unwrap_or_default();
        if rows.is_empty() {
            return Err(Error::Input("the matrix is zero, so it has no nonsingular minor".into()));
        }
        let matrix = Self { entries: self.entries.submatrix(&rows, &columns), ..self.clone() };
        Ok(Minor { rows, columns, matrix })
    }

    /// The columns that are no combination of the others, in rising order.
    pub(crate) fn independent_columns(&self) -> Result<Vec<usize>, Error> {
        let (field, values) = self.sample(&mut Dice::from_entropy()?)?;
        let (echelon, _) = self.eliminated(&field, &values)?;
        // They are the ones in which a random vector of the kernel is zero.
        let mut kernel = Dice::from_entropy()?.point(&field, self.entries.columns);
        for (column, row) in echelon.rows.iter().enumerate().rev() {
            let others = row.iter().flatten().map(|&(other, entry)| field.mul(entry, kernel[other]));
            let solved = others.fold(Residue::ZERO, |sum, product| field.sub(sum, product));
            kernel[column] = if row.is_some() { solved } else { kernel[column] };
        }
        Ok((0..kernel.len()).filter(|&column| kernel[column].is_zero()).collect())
    }

    /// A random prime, and the value of each nonzero entry at a random point modulo it.
    pub(crate) fn sample(&self, dice: &mut Dice) -> Result<(Field, Vec<Residue>), Error> {
        let entries: Vec<_> = self.entries.values().cloned().collect();
        evaluate::sample(&self.graph, Goal::Values(&entries), self.variables.len(), dice)?
            .ok_or_else(evaluate::divides_by_zero)
    }

    /// The echelon form, and the earliest independent rows and columns, given the value of each entry.
    fn eliminated(&self, field: &Field, mut values: &[Residue]) -> Result<(Echelon, RankProfile), Error> {
        let mut echelon = Echelon::new(*field, self.entries.columns);
        let mut profile = RankProfile::default();
        for entries in self.entries.filled_rows() {
            let own = values.split_off(..entries.len()).unwrap_or_default();
            if let Some(column) = echelon.insert(entries.iter().map(|entry| entry.column).zip(own.iter().copied())) {
                profile.rows.push(entries[0].row);
                profile.columns.push(column);
            }
            if echelon.entries > MAX_FILL {
                return Err(evaluate::too_much_fill());
            }
        }
        profile.columns.sort_unstable();
        Ok((echelon, profile))
    }
}

/// Sparse rows in echelon form.
struct Echelon {
    field: Field,
    /// For each column, the row that starts there with a 1, without that 1.
    rows: Vec<Option<Vec<(usize, Residue)>>>,
    entries: usize,
    /// The row being reduced, and the columns in which it has a value.
    work: Vec<Option<Residue>>,
    filled: BinaryHeap<Reverse<usize>>,
}

impl Echelon {
    fn new(field: Field, columns: usize) -> Self {
        Self { field, rows: vec![None; columns], entries: 0, work: vec![None; columns], filled: BinaryHeap::new() }
    }

    /// Adds a row, and returns the column of its pivot unless it depends on the others.
    fn insert(&mut self, row: impl Iterator<Item = (usize, Residue)>) -> Option<usize> {
        let field = self.field;
        for (column, value) in row {
            self.work[column] = Some(value);
            self.filled.push(Reverse(column));
        }
        while let Some((column, value)) = self.take_first() {
            let Some(pivot_row) = &self.rows[column] else {
                let inverse = field.inverse(value).ok()?;
                let rest = std::iter::from_fn(|| self.take_first());
                let rest: Vec<_> = rest.map(|(column, value)| (column, field.mul(value, inverse))).collect();
                self.entries += rest.len();
                self.rows[column] = Some(rest);
                return Some(column);
            };
            for &(target, entry) in pivot_row {
                let sum = self.work[target].get_or_insert_with(|| {
                    self.filled.push(Reverse(target));
                    Residue::ZERO
                });
                *sum = field.sub(*sum, field.mul(value, entry));
            }
        }
        None
    }

    /// Removes the first nonzero entry of the row being reduced.
    fn take_first(&mut self) -> Option<(usize, Residue)> {
        loop {
            let Reverse(column) = self.filled.pop()?;
            if let Some(value) = self.work[column].take().filter(|value| !value.is_zero()) {
                return Some((column, value));
            }
        }
    }
}
