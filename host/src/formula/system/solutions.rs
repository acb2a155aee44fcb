//! A square system as one box with many outputs.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::equations::Coefficients;
use crate::error::Error;
use crate::field::fresh_dice;
use crate::formula::evaluate::{self, BlockSystem, Circuit, Compiled, Goal};
use crate::formula::graph::Graph;
use crate::formula::linear::blocks::TriangularForm;
use crate::formula::matrix::Matrix;
use crate::formula::rows::{Rows, positions};
use crate::formula::scalar::{Scalar, number};
use crate::job::dice::Dice;

/// The `wanted` unknowns of `matrix` x = b, for each column b of `sides`.
pub(super) struct Square {
    pub coefficients: Vec<Scalar>,
    pub matrix: Rows,
    pub sides: Rows,
    pub wanted: Vec<usize>,
}

/// The determinant of a system, and then some of its unknowns for some of its right-hand sides.
#[derive(Serialize, Deserialize)]
pub(crate) struct Solutions {
    pub variables: Arc<[String]>,
    graph: Graph,
    coefficients: Vec<Scalar>,
    system: BlockSystem,
    /// Whether `system` is the transpose, which has a side for each wanted unknown.
    is_transposed: bool,
    #[serde(skip)]
    pub names: Vec<String>,
    #[serde(skip)]
    compiled: Compiled,
}

impl Solutions {
    /// The `wanted` unknowns for one side after another, unless the system is singular. The sides follow the square
    /// matrix in `system`.
    pub fn of_matrix(system: &Matrix, wanted: &[usize]) -> Result<Option<Self>, Error> {
        let (size, width) = system.shape();
        let mut coefficients = Coefficients::default();
        let mut whole = Rows::new(width);
        for row in 0..size {
            let entries = system.entries.row(row).iter();
            whole.push(entries.map(|entry| (entry.column, coefficients.insert_full(entry.value.clone()).0)));
        }
        let square = Square {
            coefficients: coefficients.into_iter().collect(),
            matrix: whole.select(0..size, size, |column| (column < size).then_some(column)),
            sides: whole.select(0..size, width - size, |column| column.checked_sub(size)),
            wanted: wanted.to_vec(),
        };
        let Some(mut solutions) = Self::new(&system.variables, &system.graph, square) else { return Ok(None) };
        let places =
            (0..(width - size) as u32).flat_map(|side| (0..wanted.len() as u32).map(move |unknown| [unknown, side]));
        solutions.keep(&places.collect::<Vec<_>>());
        solutions
            .name_outputs((size..width).flat_map(|_| wanted.iter().map(|unknown| format!("unknown {}", unknown + 1))));
        let Circuit { graph, goal, variables, .. } = solutions.circuit();
        let is_regular = evaluate::sample(graph, goal, variables, &mut fresh_dice(&system.variables)?)?.is_some();
        Ok(is_regular.then_some(solutions))
    }

    /// So far it has no output but the determinant. There is none if the places of the entries make it singular.
    pub(super) fn new(variables: &Arc<[String]>, graph: &Graph, square: Square) -> Option<Self> {
        let Square { mut coefficients, matrix, sides, wanted } = square;
        let mut readers = Rows::new(matrix.len());
        wanted.iter().for_each(|&unknown| readers.push([(unknown, coefficients.len())]));
        coefficients.push(number(1));
        // Each side takes one substitution, so it pays to have the fewer.
        let is_transposed = wanted.len() < sides.columns;
        let system = match is_transposed {
            true => in_blocks(&matrix.transposed(), &readers.transposed(), &sides.transposed())?,
            false => in_blocks(&matrix, &sides, &readers)?,
        };
        let (variables, graph) = (variables.clone(), graph.clone());
        Some(Self {
            variables,
            graph,
            coefficients,
            system,
            is_transposed,
            names: Vec::new(),
            compiled: Compiled::default(),
        })
    }

    /// Makes the outputs these pairs of a wanted unknown and a side.
    fn keep(&mut self, places: &[[u32; 2]]) {
        self.system.outputs = places.iter().map(|&place| self.oriented(place)).collect();
    }

    fn oriented(&self, [first, second]: [u32; 2]) -> [u32; 2] {
        if self.is_transposed { [second, first] } else { [first, second] }
    }

    /// The same for all pairs that are not zero at a random point, which it returns in rising order.
    pub(super) fn keep_nonzero(&mut self, dice: &mut Dice) -> Result<Option<Vec<[u32; 2]>>, Error> {
        let goal = Goal::Values(&self.coefficients);
        let Some((field, coefficients)) = evaluate::sample(&self.graph, goal, self.variables.len(), dice)? else {
            return Ok(None);
        };
        let Some(nonzero) = self.system.nonzero_entries(field, &coefficients)? else { return Ok(None) };
        let mut places: Vec<_> = nonzero.into_iter().map(|place| self.oriented(place)).collect();
        places.sort_unstable();
        self.keep(&places);
        Ok(Some(places))
    }

    pub(super) fn name_outputs(&mut self, names: impl Iterator<Item = String>) {
        self.names = ["the determinant".into()].into_iter().chain(names).collect();
    }

    pub fn circuit(&self) -> Circuit<'_> {
        let goal = Goal::Solutions { coefficients: &self.coefficients, system: &self.system };
        Circuit { variables: self.variables.len(), graph: &self.graph, goal, compiled: &self.compiled }
    }
}

fn in_blocks(matrix: &Rows, sides: &Rows, readers: &Rows) -> Option<BlockSystem> {
    let size = matrix.len();
    let pattern: Vec<Vec<_>> = matrix.iter().map(|row| row.map(|(column, _)| column).collect()).collect();
    let TriangularForm { blocks, row_of_column } = TriangularForm::of(&pattern)?;
    let order = blocks.concat();
    let row_places = positions(&order, size);
    let place = |column: usize| row_places[row_of_column[column]];
    let block_ends = blocks.iter().scan(0, |end, rows| {
        *end += rows.len();
        Some(*end)
    });
    Some(BlockSystem {
        matrix: matrix.select(order.iter().copied(), size, place),
        block_ends: block_ends.collect(),
        is_odd: evaluate::is_odd(row_of_column.iter().copied().map(Some).collect()),
        sides: sides.select(order.iter().copied(), sides.columns, Some),
        readers: readers.select(0..readers.len(), size, place),
        outputs: Vec::new(),
    })
}
