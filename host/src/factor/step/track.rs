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

/// A known polynomial in powers of x and y, whose track can be continued.
pub(super) struct Known {
    pub track: Track,
    /// For each cell, the nodes of its terms, and the terms in the last image so far.
    cells: Vec<Vec<[Vec<Residue>; 2]>>,
    pub images: usize,
}

impl Known {
    pub fn new(step: &Step, terms: &Modular<&Monomials>) -> Self {
        let (base, monomials, field) = (step.base, terms.monomials, step.base.quotient.field());
        let free = [step.lifted, &[base.main, step.variable]].concat();
        let (nodes, weights) = (monomials.values(field, &step.beta), terms.term_values(field, &base.alpha, &free));
        let (column, row) = (monomials.exponent_of(base.main), monomials.exponent_of(step.variable));
        let mut cells = vec![Vec::<[Vec<Residue>; 2]>::new(); monomials.bound(base.main) as usize + 1];
        for (index, (node, weight)) in nodes.into_iter().zip(weights).enumerate() {
            let (column, row) = (&mut cells[column(index)], row(index));
            if column.len() <= row {
                column.resize_with(row + 1, Default::default);
            }
            let [nodes, weights] = &mut column[row];
            // Sorted terms put equal monomials side by side, at least in the early steps.
            match weights.last_mut().filter(|_| nodes.last() == Some(&node)) {
                Some(last) => *last = field.add(*last, weight),
                None => {
                    nodes.push(node);
                    weights.push(weight);
                }
            }
        }
        Self {
            track: Track { columns: cells.iter().map(|column| vec![Vec::new(); column.len()]).collect() },
            cells,
            images: 0,
        }
    }

    /// Continues the track to at least `needed` images, and at most `most`.
    pub fn reach(&mut self, ring: &Ring, needed: usize, most: usize) -> Attempt<()> {
        if needed <= self.images {
            return Ok(());
        }
        let more = (needed - self.images).max(self.images / 3).max(8).next_multiple_of(4);
        let more = if more < TREE_CUTOFF { more.min(most - self.images) } else { most - self.images };
        self.images += more;
        self.track.columns.par_iter_mut().zip(&mut self.cells).try_for_each(|(column, cells)| {
            column.iter_mut().zip(cells).try_for_each(|(values, [nodes, terms])| {
                geometric_sums(ring, nodes, terms, more).map(|sums| values.extend(sums))
            })
        })
    }
}

impl Track {
    /// The whole track of a known polynomial, in powers of x and y.
    pub fn of_terms(step: &Step, terms: &Modular<&Monomials>, images: usize) -> Attempt<Self> {
        let mut known = Known::new(step, terms);
        known.reach(&step.base.quotient.ring, images, images)?;
        Ok(known.track)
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
/// With no weights there are no values. If `len` is a multiple of 4 below the cutoff, the weights
/// become those that continue the sequence.
pub(super) fn geometric_sums(
    ring: &Ring,
    nodes: &[Residue],
    weights: &mut [Residue],
    len: usize,
) -> Attempt<Vec<Residue>> {
    let field = &{ *ring.field() };
    if weights.is_empty() {
        return Ok(Vec::new());
    }
    let mut sums = zeros(len)?;
    if len < TREE_CUTOFF {
        // Four powers of each node at a time, so that most of the work is dot products.
        let (count, mut powers) = (weights.len(), nodes[..weights.len()].repeat(4));
        for index in count..powers.len() {
            powers[index] = field.mul(powers[index], powers[index - count]);
        }
        for four in sums.chunks_mut(4) {
            four.iter_mut()
                .zip(powers.chunks(count))
                .for_each(|(sum, powers)| *sum = vector::dot(field, weights, powers));
            weights.iter_mut().zip(&powers[3 * count..]).for_each(|(term, &power)| *term = field.mul(*term, power));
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
