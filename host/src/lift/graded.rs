//! Finishing a step early when the exponent of y follows from the other exponents.
//!
//! That is so for the last variables of a weighted homogeneous factor, as of a discriminant or of anything
//! with physical units. If each term c m has y to the power e(m), and e is linear in the exponents of m, then
//! α times the cell of t is Σ c e(m) m. With n variables lifted, n + 3 images show e, or that there is none.

use henselbox_kernel::{Residue, vector};
use rayon::prelude::*;

use super::step::Step;
use super::sums::advance;
use super::support::{Column, SparseTerm, Support};
use super::values::CellValues;
use crate::error::Attempt;
use crate::poly::modular::Modular;
use crate::poly::monomials::Monomials;
use crate::poly::span::combination;

/// An attempt costs n^2 products for each term, so it is made only up to so many variables.
const MAX_VARIABLES: usize = 64;
/// The images beyond the unknowns, which a false solution would have to fit too.
const SPARE_IMAGES: usize = 2;
/// One task applies the rule to so many terms.
const TASK_TERMS: usize = 1 << 12;

/// After how many images to try, if the step is long enough to repay it.
pub(super) fn attempt_after(step: &Step, images: usize) -> Option<usize> {
    let needed = step.lifted.len() + 1 + SPARE_IMAGES;
    (step.univariate.cofactor.job.levers.graded && step.lifted.len() <= MAX_VARIABLES && 3 * needed <= images)
        .then_some(needed)
}

/// Solves every column of each factor that has such a rule. The smallest column, which is the cheapest, goes first.
pub(super) fn solve(
    step: &Step,
    factors: &[Modular],
    supports: &mut [Support],
    values: &[CellValues],
    images: usize,
) -> Attempt<bool> {
    let mut is_finished = true;
    for ((factor, support), values) in factors.iter().zip(supports).zip(values) {
        let mut open: Vec<_> = support.columns.iter_mut().enumerate().filter(|(_, column)| column.is_open()).collect();
        open.sort_by_key(|(_, column)| column.nodes.len());
        for (index, column) in open {
            let slopes: Vec<_> = (0..images).map(|image| values.value(index, 1, image)).collect();
            column.sparse = solve_column(step, &factor.monomials.select(&column.terms), column, &slopes)?;
            if column.sparse.is_none() {
                is_finished = false;
                break;
            }
        }
    }
    Ok(is_finished)
}

/// The terms with a positive power of y, from the values of the cell of t.
fn solve_column(
    step: &Step,
    monomials: &Monomials,
    column: &Column,
    slopes: &[Residue],
) -> Attempt<Option<Vec<SparseTerm>>> {
    let field = step.univariate.cofactor.field();
    let coefficients = column.cells[0].coefficients.as_deref().unwrap_or_default();
    let exponents = |variable| {
        (0..monomials.len()).map(monomials.exponent_of(variable)).map(|exponent| field.residue(exponent as u64))
    };
    let sums = |mut weights: Vec<Residue>| advance(field, &column.nodes, &mut weights, slopes.len());
    let weighted =
        |&variable: &usize| sums(exponents(variable).zip(coefficients).map(|(e, &c)| field.mul(e, c)).collect());
    let mut basis: Vec<_> = step.lifted.par_iter().map(weighted).collect();
    basis.push(sums(coefficients.to_vec()));
    let target = slopes.iter().map(|&slope| field.mul(slope, step.origin())).collect();
    let Some(mut rule) = combination(field, basis, target)? else { return Ok(None) };

    let constant = rule.pop().unwrap_or_default();
    let mut powers = vec![constant; monomials.len()];
    powers.par_chunks_mut(TASK_TERMS).enumerate().for_each(|(task, powers)| {
        for (&variable, &weight) in step.lifted.iter().zip(&rule) {
            let own = (task * TASK_TERMS..).take(powers.len()).map(monomials.exponent_of(variable));
            vector::add_multiple(
                field,
                powers,
                weight,
                &own.map(|exponent| field.residue(exponent as u64)).collect::<Vec<_>>(),
            );
        }
    });
    let mut over_origin = vec![Residue::ZERO; column.cells.len()];
    vector::powers(field, field.inverse(step.origin())?, &mut over_origin);
    let mut terms = Vec::new();
    for (position, (power, &coefficient)) in powers.into_iter().zip(coefficients).enumerate() {
        let exponent = usize::try_from(field.value(power)).unwrap_or(usize::MAX);
        let Some(&scale) = over_origin.get(exponent) else { return Ok(None) };
        terms.extend((exponent > 0).then(|| SparseTerm {
            position,
            exponent,
            coefficient: field.mul(coefficient, scale),
        }));
    }
    Ok(Some(terms))
}
