//! From solved cells, in powers of t, to the terms of the lifted factor, in powers of y.

use std::ops::Range;

use henselbox_kernel::{Field, Residue, vector};
use rayon::prelude::*;

use super::step::Step;
use super::support::{Column, SparseTerm, Support};
use crate::poly::modular::Modular;
use crate::poly::monomials::Monomials;

/// The cells' coefficients that one task works on, and the tasks whose results are held at once.
const TASK_WORDS: usize = 1 << 14;
const TASKS: usize = 64;

/// The lifted factor, from the `monomials` that it had before. Its terms come in the same order for every prime.
pub(super) fn assemble(step: &Step, support: Support, monomials: &Monomials, height: usize) -> Modular {
    let field = step.univariate.cofactor.field();
    let empty =
        || Modular { monomials: monomials.extended(step.variable, height as u32 - 1), coefficients: Vec::new() };
    let extend = |mut part: Modular, (column, positions): &(&Column, Range<usize>)| {
        let rows = match &column.sparse {
            Some(terms) => rows_from_terms(field, column, terms, positions.clone(), step.origin()),
            None => rows_from_cells(field, column, positions.clone(), step.origin()),
        };
        for (offset, &term) in column.terms[positions.clone()].iter().enumerate() {
            let in_y = rows.iter().map_while(|row| row.get(offset)).enumerate();
            for (exponent, &coefficient) in in_y.filter(|(_, coefficient)| !coefficient.is_zero()) {
                part.monomials.push_extended(monomials.words(term as usize), exponent);
                part.coefficients.push(coefficient);
            }
        }
        part
    };
    let len = TASK_WORDS.div_ceil(height);
    let mut tasks = Vec::new();
    for column in &support.columns {
        let count = column.terms.len();
        tasks.extend((0..count).step_by(len).map(|start| (column, start..count.min(start + len))));
    }
    if monomials.len() <= len || rayon::current_num_threads() == 1 {
        return tasks.iter().fold(empty(), extend);
    }
    let mut lifted = empty();
    for tasks in tasks.chunks(TASKS) {
        for part in tasks.par_iter().fold(empty, extend).collect::<Vec<_>>() {
            lifted.monomials.append(part.monomials);
            lifted.coefficients.extend(part.coefficients);
        }
    }
    lifted
}

/// For each power of y, the coefficients of some of a column's monomials. No row is longer than the one before.
type Rows = Vec<Vec<Residue>>;

/// A Taylor shift of all those monomials at once.
fn rows_from_cells(field: &Field, column: &Column, positions: Range<usize>, origin: Residue) -> Rows {
    let cells = column.cells.iter().map(|cell| cell.coefficients.as_deref().unwrap_or_default());
    let parts = cells.map_while(|cell| cell.get(positions.start..positions.end.min(cell.len())));
    let mut rows: Rows = parts.map(<[Residue]>::to_vec).collect();
    for start in (1..rows.len()).rev() {
        for row in start..rows.len() {
            let (lower, upper) = rows.split_at_mut(row);
            vector::add_multiple(field, &mut lower[row - 1], field.neg(origin), &upper[0]);
        }
    }
    rows
}

/// The `terms` have a positive power of y. The row of y^0 follows from them and from the factor at y = α.
fn rows_from_terms(
    field: &Field,
    column: &Column,
    terms: &[SparseTerm],
    positions: Range<usize>,
    origin: Residue,
) -> Rows {
    let mut rows = vec![vec![Residue::ZERO; positions.len()]; column.cells.len()];
    rows[0].copy_from_slice(&column.cells[0].coefficients.as_deref().unwrap_or_default()[positions.clone()]);
    let mut powers = vec![Residue::ZERO; rows.len()];
    vector::powers(field, origin, &mut powers);
    let first = terms.partition_point(|term| term.position < positions.start);
    for term in terms[first..].iter().take_while(|term| term.position < positions.end) {
        let offset = term.position - positions.start;
        rows[term.exponent][offset] = term.coefficient;
        rows[0][offset] = field.sub(rows[0][offset], field.mul(term.coefficient, powers[term.exponent]));
    }
    rows
}
