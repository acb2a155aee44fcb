//! From coefficients to values. The values are the series of N/D, the sum of c m/(1 - m z).

use super::Plan;
use super::passes::{Passes, Sum};
use super::series::Series;
use crate::error::check_lengths;
use crate::scratch::{aligned, alignment_gap, require, take};
use crate::{Convolver, Error, Join, Residue};

/// The product tree of a set of nodes, in storage `S`. The module has an example.
#[derive(Debug)]
pub struct Tree<'c, S> {
    pub(super) plan: Plan,
    convolver: Convolver<'c>,
    storage: S,
    /// Where its parts begin in the storage.
    start: usize,
}

/// The parts of a tree's storage, in their order.
struct Parts<'a> {
    series: &'a [Residue],
    vertices: &'a [Residue],
    nodes: &'a [Residue],
    denominator: &'a [Residue],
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
        storage: S,
        scratch: &mut [Residue],
        join: &impl Join,
    ) -> Result<Self, Error> {
        let size = plan.size;
        check_lengths(
            nodes.len() == size && convolver.capacity() == plan.capacity() && *convolver.field() == plan.field,
        )?;
        require(storage.as_ref(), plan.tree_storage())?;
        require(scratch, plan.scratch())?;
        Self::build(plan, convolver, nodes, storage, scratch, join)
    }

    /// The same without checks, on the scratch of a pass.
    pub(crate) fn build(
        plan: Plan,
        convolver: Convolver<'c>,
        nodes: &[Residue],
        mut storage: S,
        scratch: &mut [Residue],
        join: &impl Join,
    ) -> Result<Self, Error> {
        let start = alignment_gap(storage.as_ref());
        let mut rest = &mut storage.as_mut()[start..];
        let [series, vertices, own_nodes, denominator] = plan.parts().map(|len| take(&mut rest, len));
        own_nodes.copy_from_slice(nodes);
        let slot = aligned(scratch);
        Passes { plan: &plan, convolver: &convolver, join }.build(nodes, vertices, slot, &mut []);
        denominator.copy_from_slice(&slot[..=nodes.len()]);
        Series::fill(&plan, &convolver, denominator, series, scratch)?;
        Ok(Self { plan, convolver, storage, start })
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
        scratch: &mut [Residue],
        join: &impl Join,
    ) -> Result<(), Error> {
        check_lengths(coefficients.len() == self.plan.size)?;
        require(scratch, self.plan.scratch())?;
        let parts = self.parts();
        let slot = aligned(scratch);
        self.passes(join).ascend(parts.nodes, parts.vertices, Sum { coefficients, slot });
        self.series().expand(values, slot);
        Ok(())
    }

    /// Continues a sequence from its first s values to the end of `values`. Costs O(M(s) n/s).
    ///
    /// # Errors
    /// [`Error::BadLength`] if there are fewer than s values; [`Error::ScratchTooSmall`].
    pub fn extend(&self, values: &mut [Residue], scratch: &mut [Residue]) -> Result<(), Error> {
        check_lengths(values.len() >= self.plan.size)?;
        require(scratch, self.plan.scratch())?;
        let (known, rest) = values.split_at_mut(self.plan.size);
        if rest.is_empty() { Ok(()) } else { self.series().extend(known, rest, scratch) }
    }

    /// [`Passes::descend`] from the root.
    pub(crate) fn descend(&self, data: &mut [Residue], slot: &mut [Residue], join: &impl Join) {
        let parts = self.parts();
        self.passes(join).descend(parts.nodes, data, parts.vertices, slot);
    }

    pub(crate) fn series(&self) -> Series<'_> {
        let parts = self.parts();
        Series { plan: &self.plan, convolver: &self.convolver, denominator: parts.denominator, spectra: parts.series }
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn nodes(&self) -> &[Residue] {
        self.parts().nodes
    }

    fn parts(&self) -> Parts<'_> {
        let mut rest = &self.storage.as_ref()[self.start..];
        let [series, vertices, nodes, denominator] =
            self.plan.parts().map(|len| rest.split_off(..len).unwrap_or_default());
        Parts { series, vertices, nodes, denominator }
    }

    fn passes<'a, J>(&'a self, join: &'a J) -> Passes<'a, J> {
        Passes { plan: &self.plan, convolver: &self.convolver, join }
    }
}
