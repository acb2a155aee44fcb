//! The factors that a matrix shows: its block triangular form, and what a row or column shares.

use std::sync::Arc;

use petgraph::algo::{kosaraju_scc, maximum_matching};
use petgraph::graph::{DiGraph, NodeIndex, UnGraph};

use super::{Expression, terms};
use crate::Error;

type Entries = Vec<Arc<Expression>>;
type Powers = Vec<(Arc<Expression>, u32)>;

/// Square matrices whose determinants multiply to this one's, up to sign.
///
/// Once each row is matched with a column, the blocks are the strong components of the graph in
/// which a row points to the rows of its other columns (Dulmage and Mendelsohn).
pub(super) fn diagonal_blocks(entries: &[Arc<Expression>], size: usize) -> Vec<Entries> {
    let cells = (0..entries.len()).filter(|&cell| !entries[cell].is_zero()).map(|cell| (cell / size, cell % size));
    let pattern =
        UnGraph::<(), ()>::from_edges(cells.clone().map(|(row, column)| (row as u32, (size + column) as u32)));
    let matching = maximum_matching(&pattern);
    let partner = |node| matching.mate(NodeIndex::new(node)).map_or(0, NodeIndex::index);
    if matching.len() < size {
        return vec![entries.to_vec()];
    }
    let needs = DiGraph::<(), ()>::from_edges(cells.map(|(row, column)| (row as u32, partner(size + column) as u32)));
    let block = |rows: Vec<NodeIndex>| {
        let row = |row: &NodeIndex| {
            rows.iter()
                .map(|other| entries[row.index() * size + partner(other.index()) - size].clone())
                .collect::<Entries>()
        };
        rows.iter().flat_map(row).collect()
    };
    kosaraju_scc(&needs).into_iter().map(block).collect()
}

/// Takes out the factors that are written in every nonzero entry of a row or column.
pub(super) fn remove_contents(entries: &mut Entries) -> Result<Powers, Error> {
    let (size, mut contents) = (entries.len().isqrt(), Vec::new());
    let mut factored = entries.iter().map(visible_factors).collect::<Result<Vec<_>, _>>()?;
    let rows = (0..size).map(|row| (row * size..(row + 1) * size).step_by(1));
    for line in rows.chain((0..size).map(|column| (column..size * size).step_by(size))) {
        let line: Vec<_> = line.filter(|&cell| !entries[cell].is_zero()).collect();
        for (factor, _) in line.first().map(|&cell| factored[cell].clone()).unwrap_or_default() {
            let position = |factors: &Powers| factors.iter().position(|(other, power)| *other == factor && *power > 0);
            let found: Option<Vec<_>> = line.iter().map(|&cell| Some((cell, position(&factored[cell])?))).collect();
            let Some(found) = found.filter(|_| !factor.powers.is_empty()) else { continue };
            let power = found.iter().map(|&(cell, index)| factored[cell][index].1).min().unwrap_or(0);
            for (cell, index) in found {
                factored[cell][index].1 -= power;
                factored[cell].retain(|&(_, power)| power > 0);
                entries[cell] = Arc::new(Expression::product(&factored[cell]));
            }
            contents.push((factor, power));
        }
    }
    Ok(contents)
}

fn visible_factors(entry: &Arc<Expression>) -> Result<Powers, Error> {
    let mut factors = entry.factors()?;
    for index in 0..factors.len() {
        if factors[index].0.ops.len() > 1
            && factors[index].1 == 1
            && let Some((rest, monomial)) = terms::remove_monomial(&factors[index].0)
        {
            factors[index].0 = Arc::new(rest);
            factors.extend(
                monomial
                    .into_iter()
                    .map(|(variable, exponent)| (Arc::new(Expression::power_of(variable, 1)), exponent)),
            );
        }
    }
    Ok(factors)
}
