//! LLL reduction of lattices with small entries, which discards directions without short vectors.
//!
//! The basis is exact, held in doubles. Its triangular factor is approximate: rotations keep it up
//! to date during a pass, and it is recomputed from the basis until a pass finds nothing to do.

use crate::error::Attempt;
use crate::job::cancel::Cancel;

const LOVASZ: f64 = 0.9;
/// Doubles hold integers exactly up to 2^53. This leaves room for the next bits to be fed.
const MAX_ENTRY: f64 = (1u64 << 28) as f64;
/// A direction is discarded only if it passes the bound by this factor, far beyond rounding errors.
const SAFETY: f64 = 1.1;
const MAX_PASSES: usize = 20;

pub(super) struct KnapsackLattice {
    rows: Vec<Vec<f64>>,
    /// What each column is multiplied by in the norm.
    weights: Vec<f64>,
    /// The columns that the lattice started with.
    plain: usize,
}

impl KnapsackLattice {
    pub fn identity(size: usize) -> Self {
        let rows = (0..size).map(|i| (0..size).map(|j| f64::from(i == j)).collect()).collect();
        Self { rows, weights: vec![1.0; size], plain: size }
    }

    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    pub fn extra_columns(&self) -> usize {
        self.weights.len() - self.plain
    }

    pub fn column(&self, index: usize) -> impl Iterator<Item = i64> {
        self.rows.iter().map(move |row| row[index] as i64)
    }

    /// Adds a column that is taken modulo 1: zero in every row, and 1 in a new row.
    pub fn add_column(&mut self, weight: f64) {
        self.rows.insert(0, vec![0.0; self.weights.len()]);
        for (index, row) in self.rows.iter_mut().enumerate() {
            row.push(f64::from(index == 0));
        }
        self.weights.push(weight);
    }

    /// Shifts the last column left, and brings in the next digits of each plain column's value.
    pub fn refine_last_column(&mut self, bits: usize, digits: &[f64]) {
        let last = self.weights.len() - 1;
        for row in &mut self.rows {
            row[last] = row[last] * (1u64 << bits) as f64 + dot(&row[..digits.len()], digits);
        }
    }

    /// Removes the last column if it adds next to nothing to any row, and the rows can do without.
    pub fn drop_last_column_if_idle(&mut self) {
        let last = self.weights.len() - 1;
        let weight = std::mem::take(&mut self.weights[last]);
        let idle = self.rows.iter().all(|row| (row[last] * weight).abs() <= 1.0);
        if idle && self.triangular().iter().enumerate().all(|(k, row)| row[k] > 0.1) {
            self.weights.pop();
            for row in self.rows.iter_mut() {
                row.truncate(last);
            }
        } else {
            self.weights[last] = weight;
        }
    }

    /// Reduces the basis, and drops last rows that no vector of squared norm `bound` involves.
    /// It says whether rows were exchanged or dropped, or returns `None` if precision ran out.
    pub fn reduce(&mut self, bound: f64, cancel: &Cancel) -> Attempt<Option<bool>> {
        let mut changed = false;
        for _ in 0..MAX_PASSES {
            let mut factor = self.triangular();
            let Some(swaps) = self.pass(&mut factor, cancel)? else { break };
            changed |= swaps > 0;
            if swaps == 0 {
                let rank = (0..self.rank()).rfind(|&k| factor[k][k].powi(2) <= SAFETY * bound).map_or(0, |k| k + 1);
                changed |= rank < self.rank();
                self.rows.truncate(rank);
                let exact = rank > 0 && self.rows.iter().flatten().all(|entry| entry.abs() < MAX_ENTRY);
                return Ok(exact.then_some(changed));
            }
        }
        Ok(None)
    }

    /// L in basis = L Q, by modified Gram-Schmidt.
    fn triangular(&self) -> Vec<Vec<f64>> {
        let mut directions = Vec::<Vec<f64>>::new();
        let factor_row = |row: &Vec<f64>| {
            let mut rest: Vec<_> = row.iter().zip(&self.weights).map(|(entry, weight)| entry * weight).collect();
            let mut components = vec![0.0; self.rank()];
            for (component, direction) in components.iter_mut().zip(&directions) {
                *component = dot(&rest, direction);
                subtract(&mut rest, *component, direction);
            }
            let norm = dot(&rest, &rest).sqrt();
            components[directions.len()] = norm;
            directions.push(rest.iter().map(|entry| entry / norm).collect());
            components
        };
        self.rows.iter().map(factor_row).collect()
    }

    /// One run of LLL. It counts the exchanges, or returns `None` if an entry grew inexact.
    fn pass(&mut self, factor: &mut [Vec<f64>], cancel: &Cancel) -> Attempt<Option<usize>> {
        let mut k = 1;
        let mut swaps = 0;
        while k < self.rank() {
            cancel.check()?;
            let (lower, current) = factor.split_at_mut(k);
            let (lower_rows, current_row) = self.rows.split_at_mut(k);
            let mut reduced = false;
            for j in (0..k).rev() {
                if current[0][j].abs() > 0.51 * lower[j][j].abs() {
                    let multiple = (current[0][j] / lower[j][j]).round();
                    subtract(&mut current[0][..=j], multiple, &lower[j]);
                    subtract(&mut current_row[0], multiple, &lower_rows[j]);
                    reduced = true;
                }
            }
            if reduced && !(0.0..2f64.powi(100)).contains(&dot(&current_row[0], &current_row[0])) {
                return Ok(None);
            }
            let a = factor[k][k - 1];
            let b = factor[k][k];
            let squared = a * a + b * b;
            if squared.is_nan() || squared >= LOVASZ * factor[k - 1][k - 1].powi(2) {
                k += 1;
                continue;
            }
            factor.swap(k - 1, k);
            self.rows.swap(k - 1, k);
            let cos = a / squared.sqrt();
            let sin = b / squared.sqrt();
            for row in &mut factor[k - 1..] {
                (row[k - 1], row[k]) = (cos * row[k - 1] + sin * row[k], cos * row[k] - sin * row[k - 1]);
            }
            k = (k - 1).max(1);
            swaps += 1;
        }
        Ok(Some(swaps))
    }
}

/// Four running sums, so that the loop can be vectorised.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let (a_fours, a_rest) = a.as_chunks::<4>();
    let (b_fours, b_rest) = b.as_chunks::<4>();
    let sums =
        a_fours.iter().zip(b_fours).fold([0.0; 4], |sums, (a, b)| std::array::from_fn(|i| sums[i] + a[i] * b[i]));
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

fn subtract(target: &mut [f64], multiple: f64, source: &[f64]) {
    for (target, source) in target.iter_mut().zip(source) {
        *target -= multiple * source;
    }
}
