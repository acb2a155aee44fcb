//! From values to coefficients.

use super::Tree;
use crate::error::check_lengths;
use crate::scratch::{aligned, require};
use crate::{Error, Field, Join, Residue, vector};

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
    pub fn new(tree: Tree<'c, S>, mut storage: S, scratch: &mut [Residue], join: &impl Join) -> Result<Self, Error> {
        let size = tree.plan.size;
        require(storage.as_ref(), size)?;
        require(scratch, tree.plan.scratch())?;
        let weights = &mut storage.as_mut()[..size];
        let scratch = aligned(scratch);
        // With every coefficient 1, the values are the power sums.
        tree.series().power_sums(weights, scratch);
        tree.descend(weights, scratch, join);
        invert_weights(&tree.plan.field, weights, scratch)?;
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
        check_lengths(values.len() == plan.size)?;
        require(scratch, plan.scratch())?;
        self.tree.descend(values, aligned(scratch), join);
        vector::multiply(&plan.field, values, self.weights.as_ref());
        Ok(())
    }
}

/// Inverts what the power sums have solved to. That is zero at a node that is zero or repeated.
pub(crate) fn invert_weights(field: &Field, weights: &mut [Residue], scratch: &mut [Residue]) -> Result<(), Error> {
    match weights.iter().position(|weight| weight.is_zero()) {
        Some(index) => Err(Error::BadNode { index }),
        None => vector::invert_all(field, weights, scratch),
    }
}
