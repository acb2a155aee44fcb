//! A nonsingular minor of full rank.

use std::cmp::Reverse;

use henselbox_kernel::{Field, Residue};

use super::echelon::Echelon;
use crate::error::Error;
use crate::field::fresh_dice;
use crate::formula::evaluate::{self, Goal};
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
        let mut dice = fresh_dice(&self.variables)?;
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
        echelon.solve(&mut kernel);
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
            let row = entries[0].row;
            if let Some(column) =
                echelon.insert(row, entries.iter().map(|entry| entry.column).zip(own.iter().copied()))?
            {
                profile.rows.push(row);
                profile.columns.push(column);
            }
        }
        profile.columns.sort_unstable();
        Ok((echelon, profile))
    }
}
