//! A polynomial whose terms are known, evaluated for as many images as a step turns out to need.

use std::borrow::Borrow;

use henselbox_kernel::Residue;
use henselbox_kernel::owned::Ring;
use rayon::prelude::*;

use super::step::Step;
use super::sums::{TREE_CUTOFF, advance, geometric_sums};
use super::values::CellValues;
use crate::error::Attempt;
use crate::poly::modular::Modular;
use crate::poly::monomials::Monomials;

/// A sequence is continued by at least so many images, to repay the powers of its nodes.
const MIN_ADVANCE: usize = 8;

pub(crate) struct TermSequence {
    /// In powers of x and y.
    pub values: CellValues,
    images: usize,
    /// For each term, its monomial at β and its value in the last image. A cell's terms are together.
    nodes: Vec<Residue>,
    weights: Vec<Residue>,
    /// Where each cell's terms end, by power of x and then of y.
    ends: Vec<usize>,
}

impl TermSequence {
    /// The terms must be free of the variables that are lifted later.
    pub fn new(step: &Step, terms: &Modular<impl Borrow<Monomials>>) -> Self {
        let monomials = terms.monomials();
        let coefficients = &terms.coefficients;
        let [width, height] =
            [step.univariate.main, step.variable].map(|variable| monomials.bound(variable) as usize + 1);
        let column = monomials.exponent_of(step.univariate.main);
        let row = monomials.exponent_of(step.variable);
        let cells = (0..monomials.len()).map(|index| column(index) * height + row(index));
        let mut ends = vec![0; width * height];
        let mut total = 0;
        for cell in cells.clone() {
            ends[cell] += 1;
        }
        let empty =
            |counts: &[usize]| vec![Vec::new(); counts.iter().rposition(|&count| count > 0).map_or(0, |row| row + 1)];
        let values = CellValues { columns: ends.chunks(height).map(empty).collect() };
        for count in ends.iter_mut() {
            (*count, total) = (total, total + *count);
        }
        let mut nodes = vec![Residue::ZERO; total];
        let mut weights = vec![Residue::ZERO; total];
        for ((cell, node), &weight) in
            cells.zip(monomials.values(step.univariate.cofactor.field(), &step.beta)).zip(coefficients)
        {
            nodes[ends[cell]] = node;
            weights[ends[cell]] = weight;
            ends[cell] += 1;
        }
        Self { values, images: 0, nodes, weights, ends }
    }

    /// The values in all images of a polynomial.
    pub fn all_values(step: &Step, terms: &Modular<impl Borrow<Monomials>>, images: usize) -> Attempt<CellValues> {
        let mut known = Self::new(step, terms);
        known.reach(&step.univariate.cofactor.ring, images, images)?;
        Ok(known.values)
    }

    /// Continues the values to at least `needed` images, and at most `most`.
    pub fn reach(&mut self, ring: &Ring, needed: usize, most: usize) -> Attempt<()> {
        if needed <= self.images {
            return Ok(());
        }
        let more = (needed - self.images).max(self.images / 4).max(MIN_ADVANCE).min(most - self.images);
        // A tree cannot be continued, so it goes to the end at once.
        let (by_tree, more) = if more < TREE_CUTOFF { (false, more) } else { (true, most - self.images) };
        self.images += more;
        let mut tasks = Vec::new();
        let mut weights = &mut self.weights[..];
        let mut start = 0;
        let height = self.ends.len() / self.values.columns.len();
        for (column, ends) in self.values.columns.iter_mut().zip(self.ends.chunks(height)) {
            for (values, &end) in column.iter_mut().zip(ends) {
                let own = weights.split_off_mut(..end - start).filter(|own| !own.is_empty());
                tasks.extend(own.map(|own| (values, &self.nodes[start..end], own)));
                start = end;
            }
        }
        tasks.into_par_iter().try_for_each(|(values, nodes, weights)| {
            values.extend(match by_tree {
                true => geometric_sums(ring, nodes, &[weights], more)?.swap_remove(0),
                false => advance(ring.field(), nodes, weights, more),
            });
            Ok(())
        })
    }
}
