//! Solving a square system in block triangular form. Only its diagonal blocks are eliminated, and the rest is
//! substitution. An unknown has values only for the right-hand sides that reach it.

use std::ops::Range;

use henselbox_kernel::{Field, Residue};
use serde::{Deserialize, Serialize};

use super::arithmetic::{Arithmetic, Residues};
use super::elimination::{MAX_FILL, SparseElimination, too_much_fill};
use crate::error::Error;
use crate::formula::rows::{Row, Rows};

/// Some entries of C A^-1 B. The three matrices hold the positions of their coefficients.
#[derive(Serialize, Deserialize)]
pub(crate) struct BlockSystem {
    /// A, in which a row has no entry beyond the end of its block.
    pub matrix: Rows,
    pub block_ends: Vec<usize>,
    /// Whether the order of its rows and columns has changed the sign of the determinant.
    pub is_odd: bool,
    /// B, with a column for each side, and C.
    pub sides: Rows,
    pub readers: Rows,
    /// Each is a row of C and a column of B.
    pub outputs: Vec<[u32; 2]>,
}

/// Values by rising side, without zeros.
type Values<V> = Vec<(usize, V)>;

impl BlockSystem {
    /// The determinant, and then the outputs. If the matrix is singular, the formula has no value.
    pub(super) fn solve<A: Arithmetic>(
        &self,
        arithmetic: &mut A,
        coefficients: &[A::Value],
    ) -> Result<Vec<A::Value>, Error> {
        let (determinant, mut solver) = self.solved(arithmetic, coefficients)?;
        let outputs =
            self.outputs.iter().map(|&[reader, side]| solver.read(self.readers.row(reader as usize), side as usize));
        Ok([determinant].into_iter().chain(outputs).collect())
    }

    /// The places in C A^-1 B that are not zero for these coefficients, unless A is singular.
    pub fn nonzero_entries(&self, field: Field, coefficients: &[Residue]) -> Result<Option<Vec<[u32; 2]>>, Error> {
        let mut arithmetic = Residues::new(field);
        let (_, mut solver) = self.solved(&mut arithmetic, coefficients)?;
        let mut places = Vec::new();
        for (index, reader) in (0..).zip(self.readers.iter()) {
            let mut sides: Vec<_> =
                reader.clone().flat_map(|(unknown, _)| &solver.unknowns[unknown]).map(|value| value.0).collect();
            sides.sort_unstable();
            sides.dedup();
            sides.retain(|&side| !solver.read(reader.clone(), side).is_zero());
            places.extend(sides.into_iter().map(|side| [index, side as u32]));
        }
        Ok(arithmetic.is_defined.then_some(places))
    }

    /// The determinant, and all unknowns.
    fn solved<'a, A: Arithmetic>(
        &'a self,
        arithmetic: &'a mut A,
        coefficients: &'a [A::Value],
    ) -> Result<(A::Value, Solver<'a, A>), Error> {
        let mut negated = Vec::new();
        for &coefficient in coefficients {
            let value = arithmetic.neg(coefficient);
            negated.push(arithmetic.settle(value));
        }
        let sums = vec![None; self.sides.columns];
        let mut solver = Solver { system: self, arithmetic, coefficients, negated, unknowns: Vec::new(), sums };
        let mut determinant = solver.arithmetic.one();
        let mut held = 0;
        for &end in &self.block_ends {
            let start = solver.unknowns.len();
            let own = if end == start + 1 { solver.solve_row(start) } else { solver.solve_block(start..end)? };
            determinant = solver.arithmetic.mul(determinant, own);
            held += solver.unknowns[start..].iter().map(Vec::len).sum::<usize>();
            if held > MAX_FILL {
                return Err(too_much_fill());
            }
        }
        Ok((if self.is_odd { solver.arithmetic.neg(determinant) } else { determinant }, solver))
    }
}

struct Solver<'a, A: Arithmetic> {
    system: &'a BlockSystem,
    arithmetic: &'a mut A,
    coefficients: &'a [A::Value],
    negated: Vec<A::Value>,
    /// Those of the blocks that are done.
    unknowns: Vec<Values<A::Value>>,
    /// For each side, a sum in the making.
    sums: Vec<Option<A::Value>>,
}

impl<A: Arithmetic> Solver<'_, A> {
    /// The sides of a row, less its terms in the unknowns that are done.
    fn rest_of(&mut self, row: usize) -> Values<A::Value> {
        let mut reached = Vec::new();
        for (side, coefficient) in self.system.sides.row(row) {
            self.sums[side] = Some(self.coefficients[coefficient]);
            reached.push(side);
        }
        for (column, coefficient) in self.system.matrix.row(row) {
            for &(side, value) in self.unknowns.get(column).into_iter().flatten() {
                reached.extend(self.sums[side].is_none().then_some(side));
                let sum = self.sums[side].unwrap_or(self.arithmetic.zero());
                self.sums[side] = Some(self.arithmetic.add_product(sum, self.negated[coefficient], value));
            }
        }
        reached.sort_unstable();
        let finish = |side: usize| {
            let sum = self.arithmetic.settle(self.sums[side].take()?);
            (!self.arithmetic.is_zero(sum)).then_some((side, sum))
        };
        reached.into_iter().filter_map(finish).collect()
    }

    /// Solves a block of one row, and returns its determinant.
    fn solve_row(&mut self, row: usize) -> A::Value {
        let diagonal = self.system.matrix.row(row).next_back();
        let pivot = diagonal.map_or(self.arithmetic.zero(), |(_, coefficient)| self.coefficients[coefficient]);
        let inverse = self.arithmetic.invert(pivot);
        let mut values = self.rest_of(row);
        for (_, value) in &mut values {
            *value = self.arithmetic.mul(*value, inverse);
        }
        self.unknowns.push(values);
        pivot
    }

    /// The same for several rows.
    fn solve_block(&mut self, block: Range<usize>) -> Result<A::Value, Error> {
        let rests: Vec<_> = block.clone().map(|row| self.rest_of(row)).collect();
        let mut sides: Vec<_> = rests.iter().flatten().map(|&(side, _)| side).collect();
        sides.sort_unstable();
        sides.dedup();
        let whole_row = |(row, rest): (usize, Values<A::Value>)| {
            let within = self.system.matrix.row(row).filter(|&(column, _)| column >= block.start);
            let within = within.map(|(column, coefficient)| (column - block.start, self.coefficients[coefficient]));
            let column_of = |side| block.len() + sides.partition_point(|&other| other < side);
            within.chain(rest.into_iter().map(|(side, value)| (column_of(side), value))).collect()
        };
        let rows = block.clone().zip(rests).map(whole_row).collect();
        let (determinant, solutions) =
            SparseElimination::new(rows, block.len() + sides.len()).solve(self.arithmetic)?;
        for unknown in 0..block.len() {
            let values = sides.iter().zip(&solutions).map(|(&side, solution)| (side, solution[unknown]));
            self.unknowns.push(values.filter(|&(_, value)| !self.arithmetic.is_zero(value)).collect());
        }
        Ok(determinant)
    }

    fn read(&mut self, reader: impl Row, side: usize) -> A::Value {
        let mut sum = self.arithmetic.zero();
        for (unknown, coefficient) in reader {
            let values = &self.unknowns[unknown];
            if let Ok(position) = values.binary_search_by_key(&side, |&(own, _)| own) {
                sum = self.arithmetic.add_product(sum, self.coefficients[coefficient], values[position].1);
            }
        }
        self.arithmetic.settle(sum)
    }
}
