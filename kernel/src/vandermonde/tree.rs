//! From coefficients to values. The values are the series of N/D, the sum of c m/(1 - m z).

use super::Plan;
use super::passes::Passes;
use crate::error::check_lengths;
use crate::scratch::{assign, require, take};
use crate::{Convolver, Error, Join, Residue, poly, vector};

/// The product tree of a set of nodes, in storage `S`. The module has an example.
#[derive(Debug)]
pub struct Tree<'c, S> {
    pub(super) plan: Plan,
    convolver: Convolver<'c>,
    storage: S,
}

/// The parts of a tree's storage.
pub(super) struct Parts<'a> {
    pub nodes: &'a [Residue],
    pub denominator: &'a [Residue],
    /// The spectra of 1/D, over two blocks, and of D, over one.
    series: &'a [Residue],
    pub vertices: &'a [Residue],
}

impl<'c, S: AsRef<[Residue]> + AsMut<[Residue]>> Tree<'c, S> {
    /// Builds the tree. The nodes need not be distinct. Costs O(M(s) log s).
    ///
    /// # Errors
    /// [`Error::BadLength`] unless the nodes and the convolver are those of the plan;
    /// [`Error::ScratchTooSmall`] for the storage or the scratch.
    pub fn new(
        plan: Plan,
        convolver: Convolver<'c>,
        nodes: &[Residue],
        mut storage: S,
        mut scratch: &mut [Residue],
        join: &impl Join,
    ) -> Result<Self, Error> {
        let size = plan.size;
        check_lengths(
            nodes.len() == size && convolver.capacity() == plan.capacity() && *convolver.field() == plan.field,
        )?;
        require(storage.as_ref(), plan.tree_storage())?;
        require(scratch, plan.scratch())?;
        let mut vertices = storage.as_mut();
        let [own_nodes, denominator, series] =
            [size, size + 1, plan.series_storage()].map(|len| take(&mut vertices, len));
        own_nodes.copy_from_slice(nodes);
        denominator[0] = plan.field.one();
        denominator[1..].copy_from_slice(nodes);
        Passes { plan: &plan, convolver: &convolver, join }.build(&mut denominator[1..], vertices, scratch);
        if !plan.is_quadratic() {
            let inverse = take(&mut scratch, plan.block());
            poly::invert_series(&convolver, denominator, inverse, scratch)?;
            let (long, short) = series.split_at_mut(series.len() / 3 * 2);
            convolver.prepare(inverse, long);
            convolver.prepare(denominator, short);
        }
        Ok(Self { plan, convolver, storage })
    }

    /// The plan that it was built with.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// Fills `values`, of any length n, with v(1), v(2), …. Costs O(M(s) (log s + n/s)).
    ///
    /// # Errors
    /// [`Error::BadLength`] unless there is a coefficient for each node; [`Error::ScratchTooSmall`].
    pub fn evaluate(
        &self,
        coefficients: &[Residue],
        values: &mut [Residue],
        mut scratch: &mut [Residue],
        join: &impl Join,
    ) -> Result<(), Error> {
        check_lengths(coefficients.len() == self.plan.size)?;
        require(scratch, self.plan.scratch())?;
        let parts = self.parts();
        let field = &self.plan.field;
        let numerator = take(&mut scratch, self.plan.size);
        for ((weight, &coefficient), &node) in numerator.iter_mut().zip(coefficients).zip(parts.nodes) {
            *weight = field.mul(coefficient, node);
        }
        self.passes(join).ascend(parts.nodes, numerator, parts.vertices, scratch);
        self.expand(numerator, values, scratch);
        Ok(())
    }

    /// Continues a sequence from its first s values to the end of `values`. Costs O(M(s) n/s).
    ///
    /// # Errors
    /// [`Error::BadLength`] if there are fewer than s values; [`Error::ScratchTooSmall`].
    pub fn extend(&self, values: &mut [Residue], mut scratch: &mut [Residue]) -> Result<(), Error> {
        let size = self.plan.size;
        let field = &self.plan.field;
        check_lengths(values.len() >= size)?;
        require(scratch, self.plan.scratch())?;
        let (known, rest) = values.split_at_mut(size);
        if rest.is_empty() {
            return Ok(());
        }
        // The rest is the series of -H/D, where H is the high half of D times the known part.
        let parts = self.parts();
        let numerator = take(&mut scratch, size);
        if self.plan.is_quadratic() {
            for (k, slot) in numerator.iter_mut().enumerate() {
                *slot = vector::dot_reversed(field, &parts.denominator[k + 1..], known);
            }
        } else {
            let product = take(&mut scratch, 2 * size);
            poly::mul(&self.convolver, known, parts.denominator, product, scratch)?;
            numerator.copy_from_slice(&product[size..]);
        }
        vector::scale(field, numerator, field.neg(field.one()));
        self.expand(numerator, rest, scratch);
        Ok(())
    }

    /// Fills `values` with the series of `numerator`/D.
    pub(super) fn expand(&self, numerator: &[Residue], values: &mut [Residue], mut scratch: &mut [Residue]) {
        let parts = self.parts();
        let field = &self.plan.field;
        let convolver = &self.convolver;
        if self.plan.is_quadratic() {
            for k in 0..values.len() {
                let carried = vector::dot_reversed(field, &parts.denominator[1..], &values[..k]);
                values[k] = field.sub(numerator.get(k).copied().unwrap_or_default(), carried);
            }
            return;
        }
        let block = self.plan.block();
        let (inverse, denominator) = parts.series.split_at(parts.series.len() / 3 * 2);
        let [remainder, work] = [block, inverse.len()].map(|len| take(&mut scratch, len));
        assign(remainder, numerator);
        let mut chunks = values.chunks_mut(block).peekable();
        while let Some(chunk) = chunks.next() {
            convolver.forward(remainder, work);
            convolver.multiply(work, inverse);
            chunk.copy_from_slice(&convolver.backward(work)[..chunk.len()]);
            if chunks.peek().is_some() {
                // Modulo z^block - 1, the chunk times D is the old remainder minus the new one.
                let work = &mut work[..denominator.len()];
                convolver.forward(chunk, work);
                convolver.multiply(work, denominator);
                for (r, c) in remainder.iter_mut().zip(convolver.backward(work)) {
                    *r = field.sub(*r, *c);
                }
            }
        }
    }

    pub(super) fn parts(&self) -> Parts<'_> {
        let (nodes, rest) = self.storage.as_ref().split_at(self.plan.size);
        let (denominator, rest) = rest.split_at(self.plan.size + 1);
        let (series, vertices) = rest.split_at(self.plan.series_storage());
        Parts { nodes, denominator, series, vertices }
    }

    pub(super) fn passes<'a, J>(&'a self, join: &'a J) -> Passes<'a, J> {
        Passes { plan: &self.plan, convolver: &self.convolver, join }
    }
}
