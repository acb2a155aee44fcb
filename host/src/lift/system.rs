//! Solving the cells that enough images determine.

use henselbox_kernel::owned::Ring;
use henselbox_kernel::vandermonde::Solver;
use henselbox_kernel::{Error, Field, Residue};
use rayon::prelude::*;

use super::support::{Support, UnknownCell};
use super::values::CellValues;
use crate::error::Attempt;
use crate::system::threads::Parallel;

/// A segment of a cell's values is so many times its terms, and at least so long, to repay its start.
const SEGMENT_BLOCKS: usize = 32;
const MIN_SEGMENT: usize = 4096;

/// The cells of one column that have the same candidates, and so one solver.
pub(crate) struct VandermondeSystem<'a> {
    factor: usize,
    cells: Vec<UnknownCell>,
    solver: Solver<'a, Vec<Residue>>,
}

impl<'a> VandermondeSystem<'a> {
    /// The systems that this many images determine.
    pub fn all_due(ring: &'a Ring, supports: &[Support], images: usize) -> Attempt<Vec<Self>> {
        let mut groups = Vec::new();
        for (factor, support) in supports.iter().enumerate() {
            let due: Vec<_> = support.unknown().filter(|cell| cell.candidates <= images).collect();
            let alike = due.chunk_by(|a, b| (a.column, a.candidates) == (b.column, b.candidates));
            groups.extend(alike.map(|cells| (factor, cells.to_vec())));
        }
        let system = |(factor, cells): (usize, Vec<UnknownCell>)| {
            let nodes = &supports[factor].columns[cells[0].column].nodes[..cells[0].candidates];
            Ok(Self { factor, solver: ring.solver(nodes, &Parallel)?, cells })
        };
        groups.into_par_iter().map(system).collect()
    }

    /// Turns a cell's first values into its coefficients, and continues the values to their end.
    fn solve(
        &self,
        field: &Field,
        nodes: &[Residue],
        coefficients: &mut [Residue],
        values: &mut [Residue],
    ) -> Result<(), Error> {
        let tree = self.solver.tree();
        let segment = (SEGMENT_BLOCKS * coefficients.len().next_power_of_two()).max(MIN_SEGMENT);
        let mut solve = || self.solver.solve(coefficients, &mut tree.scratch()?, &Parallel);
        if values.len() <= segment {
            let (solved, extended) = rayon::join(solve, || tree.extend(values, &mut tree.scratch()?));
            return solved.and(extended);
        }
        // A long run is cut into segments, which start from the coefficients and run in parallel.
        solve()?;
        values.par_chunks_mut(segment).enumerate().try_for_each(|(index, values)| {
            let advance = |(&coefficient, &node)| field.mul(coefficient, field.pow(node, (index * segment) as u64));
            tree.evaluate(
                &coefficients.iter().zip(nodes).map(advance).collect::<Vec<_>>(),
                values,
                &mut tree.scratch()?,
                &Parallel,
            )
        })
    }

    /// Finds the coefficients of the cells, and their values up to the last image.
    pub fn solve_all(
        field: &Field,
        systems: Vec<Self>,
        supports: &mut [Support],
        cell_values: &mut [CellValues],
        images: usize,
    ) -> Attempt<()> {
        let mut tasks = Vec::new();
        for system in &systems {
            for &cell in &system.cells {
                tasks.push((
                    system,
                    cell,
                    std::mem::take(&mut cell_values[system.factor].columns[cell.column][cell.row]),
                    Vec::new(),
                ));
            }
        }
        tasks.par_iter_mut().try_for_each(|(system, cell, values, coefficients)| {
            coefficients.extend_from_slice(&values[..cell.candidates]);
            values.reserve_exact(images - values.len());
            values.resize(images, Residue::ZERO);
            system.solve(field, &supports[system.factor].columns[cell.column].nodes, coefficients, values)
        })?;
        for (system, cell, values, coefficients) in tasks {
            cell_values[system.factor].columns[cell.column][cell.row] = values;
            supports[system.factor].columns[cell.column].cells[cell.row].coefficients = Some(coefficients);
        }
        Ok(())
    }
}
