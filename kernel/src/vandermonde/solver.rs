//! From values to coefficients.

use super::Tree;
use crate::error::check_lengths;
use crate::scratch::{require, take};
use crate::{Error, Join, Residue, vector};

/// A [`Tree`] of distinct nonzero nodes, ready to solve. The module has an example.
#[derive(Debug)]
pub struct Solver<'c, S> {
    tree: Tree<'c, S>,
    /// For each node m, the inverse of m times the product of m - m' over the others.
    weights: S,
}

impl<'c, S: AsRef<[Residue]> + AsMut<[Residue]>> Solver<'c, S> {
    /// Prepares to solve. `storage` holds a word for each node. Costs O(M(s) log s).
    ///
    /// # Errors
    /// [`Error::BadNode`]; [`Error::ScratchTooSmall`] for the storage or the scratch.
    pub fn new(
        tree: Tree<'c, S>,
        mut storage: S,
        mut scratch: &mut [Residue],
        join: &impl Join,
    ) -> Result<Self, Error> {
        let size = tree.plan.size;
        let field = &tree.plan.field;
        let parts = tree.parts();
        require(storage.as_ref(), size)?;
        require(scratch, tree.plan.scratch())?;
        // With every coefficient 1, the values are the power sums, whose series is -D'/D.
        let weights = &mut storage.as_mut()[..size];
        let numerator = take(&mut scratch, size);
        let mut exponent = Residue::ZERO;
        for (slot, &coefficient) in numerator.iter_mut().zip(&parts.denominator[1..]) {
            exponent = field.sub(exponent, field.one());
            *slot = field.mul(coefficient, exponent);
        }
        tree.expand(numerator, weights, scratch);
        tree.passes(join).descend(parts.nodes, weights, parts.vertices, scratch);
        if let Some(index) = weights.iter().position(|weight| weight.is_zero()) {
            return Err(Error::BadNode { index });
        }
        vector::invert_all(field, weights, scratch)?;
        Ok(Self { tree, weights: storage })
    }

    /// The tree, for evaluating.
    pub fn tree(&self) -> &Tree<'c, S> {
        &self.tree
    }

    /// Replaces v(1), …, v(s) by the coefficients. Costs O(M(s) log s).
    ///
    /// # Errors
    /// [`Error::BadLength`] unless there is a value for each node; [`Error::ScratchTooSmall`].
    pub fn solve(&self, values: &mut [Residue], scratch: &mut [Residue], join: &impl Join) -> Result<(), Error> {
        let plan = &self.tree.plan;
        let parts = self.tree.parts();
        check_lengths(values.len() == plan.size)?;
        require(scratch, plan.scratch())?;
        self.tree.passes(join).descend(parts.nodes, values, parts.vertices, scratch);
        for (value, &weight) in values.iter_mut().zip(self.weights.as_ref()) {
            *value = plan.field.mul(*value, weight);
        }
        Ok(())
    }
}
