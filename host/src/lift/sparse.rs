//! Finishing a step early when the factors are sparse.
//!
//! In powers of y, rather than t, each cell has only some of its candidates. Berlekamp and Massey
//! find a cell's s terms from 2s + 1 images, and their nodes must be among the candidates'. The cell of
//! y^0, most often the fullest, follows from the others and from the factor at y = α.
//! This is Ben-Or and Tiwari's interpolation (1988) on known candidates, at O(s^2) for a cell.

use henselbox_kernel::owned::{NodeIndex, Ring, zeros};
use henselbox_kernel::{Residue, Serial, bivariate, poly, vector};
use rayon::prelude::*;

use super::step::Step;
use super::support::{Column, SparseTerm, Support};
use super::values::CellValues;
use crate::error::Attempt;
use crate::poly::modular::Modular;

/// After how many images an attempt may first succeed, to judge by the variable before: a quarter of the terms of its
/// fullest cell. Each attempt makes the probes wait, so it pays to leave out hopeless ones.
pub(crate) fn first_hope(step: &Step, factors: &[Modular]) -> usize {
    let Some(&before) = step.lifted.last().filter(|_| step.univariate.cofactor.job.levers.ahead) else { return 0 };
    let fullest = |factor: &Modular| {
        let [column, row] = [step.univariate.main, before].map(|variable| factor.monomials.exponent_of(variable));
        let width = factor.monomials.bound(step.univariate.main) as usize + 1;
        let mut counts = vec![0; width * (factor.monomials.bound(before) as usize + 1)];
        (0..factor.monomials.len()).for_each(|term| counts[row(term) * width + column(term)] += 1);
        counts.into_iter().skip(width).max().unwrap_or(0)
    };
    factors.par_iter().map(fullest).max().unwrap_or(0) / 4
}

/// After how many images to try next, if at all.
///
/// The counts are odd, so that a cell with too many terms fails before any root is looked for.
/// An attempt is quadratic in the images, so attempts stop when one would cost more than an image.
pub(crate) fn next_attempt(step: &Step, supports: &[Support], done: usize, images: usize) -> Option<usize> {
    let attempts = std::iter::successors(Some(3), |count: &usize| Some(count + 2 * (count / 8).max(1)));
    let next = attempts.into_iter().find(|&count| count > done)?;
    let width: usize = supports.iter().map(|support| support.columns.len()).sum();
    let height: usize = step.shapes.iter().map(|shape| shape.height()).sum();
    (step.univariate.cofactor.job.levers.sparse && next < images && next <= width * height).then_some(next)
}

/// Whether the images so far determine every column. The largest, which fails first, goes first.
pub(crate) fn try_to_finish(
    step: &Step,
    supports: &mut [Support],
    cell_values: &[CellValues],
    images: usize,
) -> Attempt<bool> {
    let mut open = Vec::new();
    for (support, cells) in supports.iter_mut().zip(cell_values) {
        let columns = support.columns.iter_mut().enumerate().map(|(index, column)| (column, index, cells));
        open.extend(columns.filter(|(column, ..)| column.is_open()));
    }
    open.sort_by_key(|(column, ..)| std::cmp::Reverse(column.nodes.len()));
    let ring = &step.univariate.cofactor.ring;
    let field = step.univariate.cofactor.field();
    for (column, index, cells) in open {
        let rows = 0..column.cells.len();
        let mut values: Vec<_> =
            rows.flat_map(|row| (0..images).map(move |image| cells.value(index, row, image))).collect();
        bivariate::shift(field, &mut values, images, field.neg(step.origin()))?;
        column.sparse = solve_column(ring, column, &values, images)?;
        if column.sparse.is_none() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The terms with a positive power of y, from a row of `images` values for each power.
fn solve_column(ring: &Ring, column: &Column, values: &[Residue], images: usize) -> Attempt<Option<Vec<SparseTerm>>> {
    let field = ring.field();
    let mut terms = Vec::new();
    let mut index = None;
    let mut recurrence = zeros(images + 1)?;
    let mut scratch = zeros(poly::shortest_recurrence_scratch(images))?;
    for (exponent, values) in values.chunks(images).enumerate().skip(1) {
        let order = poly::shortest_recurrence(field, values, &mut recurrence, &mut scratch)?;
        let positions: Vec<_> = match order {
            0 => continue,
            _ if 2 * order > images => return Ok(None),
            1 => {
                let index = match &index {
                    Some(index) => index,
                    None => index.insert(NodeIndex::new(&column.nodes)?),
                };
                index.position(field.neg(recurrence[1])).into_iter().collect()
            }
            _ => {
                recurrence[..=order].reverse();
                let mut values = zeros(column.nodes.len())?;
                vector::evaluate_all(field, &recurrence[..=order], &column.nodes, &mut values);
                (0..values.len()).filter(|&position| values[position].is_zero()).collect()
            }
        };
        if positions.len() != order {
            return Ok(None);
        }
        let solver =
            ring.solver(&positions.iter().map(|&position| column.nodes[position]).collect::<Vec<_>>(), &Serial)?;
        let mut coefficients = values[..order].to_vec();
        solver.solve(&mut coefficients, &mut solver.tree().scratch()?, &Serial)?;
        terms.extend(positions.into_iter().zip(coefficients).map(|(position, coefficient)| SparseTerm {
            position,
            exponent,
            coefficient,
        }));
    }
    terms.sort_unstable_by_key(|term| term.position);
    Ok(Some(terms))
}
