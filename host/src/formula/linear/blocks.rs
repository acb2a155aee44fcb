//! The factors that a matrix shows: its block triangular form, and what a row or column shares.

use std::sync::Arc;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::matching::perfect_matching;
use crate::error::Error;
use crate::formula::expression::{Expression, Factors};
use crate::formula::sparse::{Entry, SparseMatrix};
use crate::formula::terms;

/// The block triangular form of a square matrix.
pub(in crate::formula) struct TriangularForm {
    /// The rows of each block. They have entries only in the columns of this block and of earlier ones.
    pub blocks: Vec<Vec<usize>>,
    /// A column goes with this row.
    pub row_of_column: Vec<usize>,
}

impl TriangularForm {
    /// From the columns of each row, unless every matrix with these entries is singular.
    ///
    /// Once each row is matched with a column, the blocks are the strong components of the graph in
    /// which a row points to the rows of its other columns (Dulmage and Mendelsohn).
    pub fn of(pattern: &[Vec<usize>]) -> Option<Self> {
        let row_of_column = perfect_matching(pattern)?;
        let places = (0..).zip(pattern).flat_map(|(row, columns)| columns.iter().map(move |&column| (row, column)));
        let edges = places.map(|(row, column)| (row, row_of_column[column] as u32));
        let components = kosaraju_scc(&DiGraph::<(), ()>::from_edges(edges));
        let mut blocks: Vec<Vec<_>> =
            components.iter().map(|rows| rows.iter().map(|row| row.index()).collect()).collect();
        blocks.iter_mut().for_each(|rows| rows.sort_unstable());
        Some(Self { blocks, row_of_column })
    }
}

/// Square matrices whose determinants multiply to this one's, up to sign.
pub(in crate::formula) fn diagonal_blocks(matrix: &SparseMatrix) -> Vec<SparseMatrix> {
    let mut pattern = vec![Vec::new(); matrix.rows];
    for entry in &matrix.entries {
        pattern[entry.row].push(entry.column);
    }
    let Some(TriangularForm { blocks, row_of_column }) = TriangularForm::of(&pattern) else {
        return vec![matrix.clone()];
    };

    // For each row, its block and its position there.
    let mut places = vec![(0, 0); matrix.rows];
    for (block, rows) in blocks.iter().enumerate() {
        for (position, &row) in rows.iter().enumerate() {
            places[row] = (block, position);
        }
    }
    let mut entries = vec![Vec::new(); blocks.len()];
    for entry in &matrix.entries {
        let (block, row) = places[entry.row];
        let (column_block, column) = places[row_of_column[entry.column]];
        if block == column_block {
            entries[block].push(Entry { row, column, value: entry.value.clone() });
        }
    }
    blocks.iter().zip(entries).map(|(rows, entries)| SparseMatrix::new(rows.len(), rows.len(), entries)).collect()
}

/// Takes out the factors that are written in every nonzero entry of a row or column.
pub(in crate::formula) fn remove_contents(matrix: &mut SparseMatrix) -> Result<Factors, Error> {
    let mut lines = vec![Vec::new(); matrix.rows + matrix.columns];
    for (index, entry) in matrix.entries.iter().enumerate() {
        lines[entry.row].push(index);
        lines[matrix.rows + entry.column].push(index);
    }
    let mut contents = Vec::new();
    for line in lines {
        let common = common_factors(line.iter().map(|&index| &matrix.entries[index].value))?;
        if common.is_empty() {
            continue;
        }
        for index in line {
            let value = &mut matrix.entries[index].value;
            let mut factors = visible_factors(value)?;
            for (own, power) in &mut factors {
                *power -= power_in(&common, own);
            }
            factors.retain(|&(_, power)| power > 0);
            *value = Arc::new(Expression::product(&factors));
        }
        contents.extend(common);
    }
    Ok(contents)
}

/// The factors, other than numbers, that all these expressions show.
fn common_factors<'a>(mut expressions: impl Iterator<Item = &'a Arc<Expression>>) -> Result<Factors, Error> {
    let mut common = expressions.next().map(visible_factors).transpose()?.unwrap_or_default();
    common.retain(|(factor, _)| !factor.powers.is_empty());
    while !common.is_empty()
        && let Some(expression) = expressions.next()
    {
        let factors = visible_factors(expression)?;
        for (factor, power) in &mut common {
            *power = power_in(&factors, factor).min(*power);
        }
        common.retain(|&(_, power)| power > 0);
    }
    Ok(common)
}

fn power_in(factors: &Factors, wanted: &Arc<Expression>) -> u32 {
    factors.iter().find(|(factor, _)| factor == wanted).map_or(0, |&(_, power)| power)
}

/// Each factor once. A sum of terms also shows its common monomial.
fn visible_factors(entry: &Arc<Expression>) -> Result<Factors, Error> {
    let mut factors = Factors::new();
    let mut include = |factor: Arc<Expression>, power: u32| {
        match factors.iter_mut().find(|(other, _)| *other == factor) {
            Some((_, total)) => {
                *total = total.checked_add(power).ok_or_else(crate::formula::expression::exponent_too_large)?
            }
            None => factors.push((factor, power)),
        }
        Ok::<(), Error>(())
    };
    for (factor, power) in entry.factors()? {
        let is_plain_sum = factor.ops.len() > 1 && power == 1;
        let Some((rest, monomial)) = is_plain_sum.then(|| terms::remove_monomial(&factor)).flatten() else {
            include(factor, power)?;
            continue;
        };
        include(Arc::new(rest), 1)?;
        for (symbol, exponent) in monomial {
            include(Arc::new(Expression::symbol(symbol)), exponent)?;
        }
    }
    Ok(factors)
}
