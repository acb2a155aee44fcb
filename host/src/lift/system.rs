//! Between the coefficients of cells and their values. Cells with the same candidates share the work, as those
//! of conjugate factors do, or of a dense one.

use henselbox_kernel::Residue;
use henselbox_kernel::owned::{BatchSolver, Ring};
use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use super::sums::{geometric_sums, is_long_run};
use super::support::{Cell, Support};
use super::values::{CellIndex, CellValues};
use crate::error::Attempt;
use crate::system::threads::Parallel;

/// The cells that are `wanted`, by the nodes of their candidates.
fn by_nodes(supports: &[Support], wanted: impl Fn(&Cell) -> bool) -> Vec<(&[Residue], Vec<CellIndex>)> {
    let mut groups = IndexMap::<_, Vec<_>, FxBuildHasher>::default();
    for (factor, support) in supports.iter().enumerate() {
        for (column, own) in support.columns.iter().enumerate() {
            for (row, cell) in own.cells.iter().enumerate().filter(|(_, cell)| wanted(cell)) {
                groups.entry(&own.nodes[..cell.candidates]).or_default().push(CellIndex { factor, column, row });
            }
        }
    }
    groups.into_iter().collect()
}

/// The values of the cells that are known, in so many images.
pub(crate) fn known_values(ring: &Ring, supports: &[Support], images: usize) -> Attempt<Vec<CellValues>> {
    let coefficients = |&CellIndex { factor, column, row }: &CellIndex| {
        supports[factor].columns[column].cells[row].coefficients.as_deref().unwrap_or_default()
    };
    let groups = by_nodes(supports, |cell| cell.coefficients.is_some());
    let evaluate = |(nodes, cells): &(&[Residue], Vec<CellIndex>)| {
        geometric_sums(ring, nodes, &cells.iter().map(coefficients).collect::<Vec<_>>(), images)
    };
    let sums = groups.par_iter().map(evaluate).collect::<Attempt<Vec<_>>>()?;
    let empty = |support: &Support| CellValues {
        columns: support.columns.iter().map(|column| vec![Vec::new(); column.cells.len()]).collect(),
    };
    let mut cell_values: Vec<_> = supports.iter().map(empty).collect();
    for (cell, values) in groups.iter().flat_map(|(_, cells)| cells).zip(sums.into_iter().flatten()) {
        cell_values[cell.factor].columns[cell.column][cell.row] = values;
    }
    Ok(cell_values)
}

/// The unknown cells that have the same candidates, and so one solver.
pub(crate) struct VandermondeSystem<'a> {
    cells: Vec<CellIndex>,
    size: usize,
    solver: BatchSolver<'a>,
}

impl<'a> VandermondeSystem<'a> {
    /// The systems that this many images determine.
    pub fn all_due(ring: &'a Ring, supports: &[Support], images: usize) -> Attempt<Vec<Self>> {
        let groups = by_nodes(supports, |cell| cell.coefficients.is_none() && cell.candidates <= images);
        let system = |(nodes, cells): (&[Residue], _)| {
            Ok(Self { cells, size: nodes.len(), solver: ring.batch_solver(nodes, &Parallel)? })
        };
        groups.into_par_iter().map(system).collect()
    }

    /// The coefficients of its cells, from their first `values`. Those are continued to so many images.
    fn solve(
        self,
        ring: &Ring,
        supports: &[Support],
        values: &mut Vec<Vec<Residue>>,
        images: usize,
    ) -> Attempt<Vec<Vec<Residue>>> {
        let mut coefficients: Vec<_> = values.iter().map(|values| values[..self.size].to_vec()).collect();
        if is_long_run(self.size, images) {
            self.solver.solve(&mut coefficients, &Parallel)?;
            let nodes = &supports[self.cells[0].factor].columns[self.cells[0].column].nodes[..self.size];
            *values = geometric_sums(ring, nodes, &coefficients.iter().map(Vec::as_slice).collect::<Vec<_>>(), images)?;
            return Ok(coefficients);
        }
        values.par_iter_mut().filter(|values| values.len() < images).try_for_each(|values| {
            values.reserve_exact(images - values.len());
            values.resize(images, Residue::ZERO);
            self.solver.extend(values)
        })?;
        self.solver.solve(&mut coefficients, &Parallel)?;
        Ok(coefficients)
    }

    /// Finds the coefficients of the cells, and their values up to the last image.
    pub fn solve_all(
        ring: &Ring,
        systems: Vec<Self>,
        supports: &mut [Support],
        cell_values: &mut [CellValues],
        images: usize,
    ) -> Attempt<()> {
        let cells: Vec<_> = systems.iter().flat_map(|system| &system.cells).copied().collect();
        let mut take = |cell: &CellIndex| std::mem::take(&mut cell_values[cell.factor].columns[cell.column][cell.row]);
        let mut values: Vec<Vec<_>> =
            systems.iter().map(|system| system.cells.iter().map(&mut take).collect()).collect();
        let solutions = systems
            .into_par_iter()
            .zip(&mut values)
            .map(|(system, values)| system.solve(ring, supports, values, images));
        let coefficients = solutions.collect::<Attempt<Vec<_>>>()?.into_iter().flatten();
        for ((cell, values), coefficients) in cells.into_iter().zip(values.into_iter().flatten()).zip(coefficients) {
            cell_values[cell.factor].columns[cell.column][cell.row] = values;
            supports[cell.factor].columns[cell.column].cells[cell.row].coefficients = Some(coefficients);
        }
        Ok(())
    }
}
