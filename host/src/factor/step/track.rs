//! The values that the cells of a polynomial take, image after image.

use henselbox_kernel::owned::{Ring, zeros};
use henselbox_kernel::{Residue, vector};
use rayon::prelude::*;

use super::Step;
use crate::error::Attempt;
use crate::job::Parallel;
use crate::poly::{Modular, Monomials};

/// For fewer images than this, a product per term and image beats a product tree.
const TREE_CUTOFF: usize = 256;

/// By power of x, then of the second variable, then by image. A cell that is zero, or not known in
/// an image, has no value for it.
pub(super) struct Track {
    pub columns: Vec<Vec<Vec<Residue>>>,
}

impl Track {
    /// The track of a known polynomial, in powers of x and y.
    pub fn of_terms(step: &Step, terms: &Modular<&Monomials>, beta: &[Residue], images: usize) -> Attempt<Self> {
        let (base, monomials) = (step.base, terms.monomials);
        let free = [step.lifted, &[base.main, step.variable]].concat();
        let (nodes, weights) = (
            monomials.values(base.quotient.field(), beta),
            terms.term_values(base.quotient.field(), &base.alpha, &free),
        );
        let (column, row) = (monomials.exponent_of(base.main), monomials.exponent_of(step.variable));
        let mut cells = vec![Vec::<[Vec<Residue>; 2]>::new(); monomials.bound(base.main) as usize + 1];
        for (index, (node, weight)) in nodes.into_iter().zip(weights).enumerate() {
            let (column, row) = (&mut cells[column(index)], row(index));
            if column.len() <= row {
                column.resize_with(row + 1, Default::default);
            }
            column[row][0].push(node);
            column[row][1].push(weight);
        }
        let values = |[nodes, weights]: &[Vec<Residue>; 2]| geometric_sums(&base.quotient.ring, nodes, weights, images);
        Ok(Self {
            columns: cells.par_iter().map(|column| column.iter().map(values).collect()).collect::<Attempt<_>>()?,
        })
    }

    pub fn height(&self) -> usize {
        self.columns.iter().map(Vec::len).max().unwrap_or(0)
    }

    #[inline]
    pub fn value(&self, column: usize, row: usize, image: usize) -> Residue {
        self.columns[column].get(row).and_then(|values| values.get(image)).copied().unwrap_or_default()
    }

    /// One image as a dense table.
    pub fn table(&self, image: usize) -> Vec<Residue> {
        let mut table = vec![Residue::ZERO; self.columns.len() * self.height()];
        for (index, column) in self.columns.iter().enumerate() {
            let cells = table[index..].iter_mut().step_by(self.columns.len()).zip(column);
            cells.for_each(|(cell, values)| *cell = values.get(image).copied().unwrap_or_default());
        }
        table
    }

    /// The polynomial in x at t = 0.
    pub fn start(&self, image: usize) -> Vec<Residue> {
        (0..self.columns.len()).map(|column| self.value(column, 0, image)).collect()
    }

    /// Appends batches of images, each of which has a value for every one of `cells`.
    pub fn record(tracks: &mut [Self], cells: &[[usize; 3]], batches: &[Vec<Residue>]) {
        for batch in batches {
            for (offset, &[factor, column, row]) in cells.iter().enumerate() {
                tracks[factor].columns[column][row].extend(batch[offset..].iter().step_by(cells.len()));
            }
        }
    }
}

/// For k from 1 to `len`, the sum of each weight times its node to the power k.
/// With no weights there are no values.
pub(super) fn geometric_sums(ring: &Ring, nodes: &[Residue], weights: &[Residue], len: usize) -> Attempt<Vec<Residue>> {
    let field = &{ *ring.field() };
    if weights.is_empty() {
        return Ok(Vec::new());
    }
    let mut sums = zeros(len)?;
    if len < TREE_CUTOFF {
        // Four powers of each node at a time, so that most of the work is dot products.
        let (mut terms, mut powers) = (weights.to_vec(), nodes[..weights.len()].repeat(4));
        for index in weights.len()..powers.len() {
            powers[index] = field.mul(powers[index], powers[index - weights.len()]);
        }
        for four in sums.chunks_mut(4) {
            four.iter_mut()
                .zip(powers.chunks(terms.len()))
                .for_each(|(sum, powers)| *sum = vector::dot(field, &terms, powers));
            terms
                .iter_mut()
                .zip(&powers[3 * weights.len()..])
                .for_each(|(term, &power)| *term = field.mul(*term, power));
        }
        return Ok(sums);
    }
    // A tree with more nodes than values would only waste its top levels.
    let (group, mut part) = (len.next_power_of_two(), zeros(len)?);
    for (nodes, weights) in nodes[..weights.len()].chunks(group).zip(weights.chunks(group)) {
        let tree = ring.tree(nodes, &Parallel)?;
        tree.evaluate(weights, &mut part, &mut tree.scratch()?, &Parallel)?;
        sums.iter_mut().zip(&part).for_each(|(sum, &part)| *sum = field.add(*sum, part));
    }
    Ok(sums)
}
