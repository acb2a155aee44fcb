//! Vandermonde work for several right-hand sides at once, in O(s) memory where a [`Tree`] takes O(s log s).

use alloc::vec::Vec;

use super::{Ring, copy, zeros};
use crate::error::check_lengths;
use crate::scratch::{aligned, alignment_slack};
use crate::vandermonde::{MAX_SUMS, Passes, Plan, Series, Sum, Tree, invert_weights};
use crate::{Error, Join, Residue, vector};

/// A solver stores its whole tree up to this size, which fits the second-level cache.
const WHOLE_TREE: usize = 1 << 13;
/// Of a larger one it stores so many levels. The subtrees below are built again, once for a batch.
const STORED_LEVELS: u32 = 5;

impl Ring {
    /// For each list of coefficients c, the first `len` of the values v(k) = c1 m1^k + … + cs ms^k, from k = 1.
    /// Costs O(M(s) (log s + `len`/s)) for each. [`BatchSolver`] has an example.
    ///
    /// # Errors
    /// [`Error::BadLength`] unless each list has a coefficient for each node; otherwise as [`Ring::tree`].
    pub fn geometric_sums(
        &self,
        nodes: &[Residue],
        coefficients: &[&[Residue]],
        len: usize,
        join: &impl Join,
    ) -> Result<Vec<Vec<Residue>>, Error> {
        check_lengths(coefficients.iter().all(|list| list.len() == nodes.len()))?;
        let plan = Plan::new(self.field(), nodes.len())?.storing_above(nodes.len());
        let convolver = self.convolver(plan.capacity())?;
        let mut all = Vec::new();
        all.try_reserve_exact(coefficients.len()).map_err(|_| Error::OutOfMemory)?;
        for lists in coefficients.chunks(MAX_SUMS) {
            let mut slot = zeros(plan.pass_scratch())?;
            let mut slots =
                lists.iter().map(|_| zeros(slot.len())).collect::<Result<heapless::Vec<_, MAX_SUMS>, _>>()?;
            let sums =
                lists.iter().zip(&mut slots).map(|(coefficients, slot)| Sum { coefficients, slot: aligned(slot) });
            let mut sums: heapless::Vec<_, MAX_SUMS> = sums.collect();
            Passes { plan: &plan, convolver: &convolver, join }.build(nodes, &mut [], aligned(&mut slot), &mut sums);
            drop(sums);
            let mut spectra = zeros(plan.series_storage() + alignment_slack())?;
            let denominator = copy(&aligned(&mut slot)[..=nodes.len()])?;
            Series::fill(&plan, &convolver, &denominator, aligned(&mut spectra), &mut slot)?;
            drop(slot);
            let series = Series {
                plan: &plan,
                convolver: &convolver,
                denominator: &denominator,
                spectra: aligned(&mut spectra),
            };
            for_each(&mut slots, join, &|slot| {
                let mut values = zeros(len)?;
                series.expand(&mut values, aligned(slot));
                *slot = values;
                Ok(())
            })?;
            all.extend(slots);
        }
        Ok(all)
    }

    /// A solver for one batch of Vandermonde systems with these nodes. Costs O(M(s) log s).
    ///
    /// # Errors
    /// As [`Ring::tree`].
    pub fn batch_solver(&self, nodes: &[Residue], join: &impl Join) -> Result<BatchSolver<'_>, Error> {
        let is_whole = nodes.len() <= WHOLE_TREE;
        let group = if is_whole { 0 } else { (nodes.len().next_power_of_two() >> STORED_LEVELS).max(WHOLE_TREE / 2) };
        BatchSolver::new(self, nodes, group, join)
    }
}

/// Does what a [`Solver`](crate::vandermonde::Solver) does, for all right-hand sides in one call.
///
/// ```
/// use henselbox_kernel::{Field, Serial, owned::Ring};
///
/// let field = Field::new(101)?;
/// let ring = Ring::new(field);
/// let (nodes, coefficients) = (field.array([41, 47]), field.array([29, 10]));
/// let mut values = ring.geometric_sums(&nodes, &[&coefficients], 2, &Serial)?;
/// assert_eq!(values, [field.array([43, 38])]);
/// ring.batch_solver(&nodes, &Serial)?.solve(&mut values, &Serial)?;
/// assert_eq!(values, [coefficients]);
/// # Ok::<(), henselbox_kernel::Error>(())
/// ```
#[derive(Debug)]
pub struct BatchSolver<'r> {
    ring: &'r Ring,
    tree: Tree<'r, Vec<Residue>>,
    /// The size of the subtrees that are not stored, or zero.
    group: usize,
    /// The values when every coefficient is 1. What they solve to is what all solutions are divided by.
    power_sums: Vec<Residue>,
}

impl<'r> BatchSolver<'r> {
    fn new(ring: &'r Ring, nodes: &[Residue], group: usize, join: &impl Join) -> Result<Self, Error> {
        let plan = Plan::new(ring.field(), nodes.len())?.storing_above(group);
        let mut scratch = zeros(plan.pass_scratch())?;
        let storage = zeros(plan.tree_storage())?;
        let tree = Tree::build(plan, ring.convolver(plan.capacity())?, nodes, storage, &mut scratch, join)?;
        let mut power_sums = zeros(nodes.len())?;
        tree.series().power_sums(&mut power_sums, aligned(&mut scratch));
        Ok(Self { ring, tree, group, power_sums })
    }

    /// As [`Tree::extend`].
    ///
    /// # Errors
    /// As [`Tree::extend`]; [`Error::OutOfMemory`].
    pub fn extend(&self, values: &mut [Residue]) -> Result<(), Error> {
        self.tree.extend(values, &mut self.tree.scratch()?)
    }

    /// Replaces each list v(1), …, v(s) by the coefficients. Costs O(M(s) log s) for each.
    ///
    /// # Errors
    /// [`Error::BadLength`] unless each has a value for each node; [`Error::BadNode`]; [`Error::OutOfMemory`].
    pub fn solve(self, lists: &mut [Vec<Residue>], join: &impl Join) -> Result<(), Error> {
        let Self { ring, tree, group, power_sums: mut weights } = self;
        let nodes = tree.nodes();
        check_lengths(lists.iter().all(|list| list.len() == nodes.len()))?;
        let mut all = try_collect(lists.iter_mut().chain([&mut weights]).map(|list| &mut list[..]))?;
        for_each(&mut all, join, &|list| {
            tree.descend(list, aligned(&mut zeros(tree.plan().pass_scratch())?), join);
            Ok(())
        })?;
        if group > 0 {
            finish_groups(ring, nodes, all, group, join)?;
        }
        let mut scratch = zeros(nodes.len())?;
        drop(tree);
        invert_weights(ring.field(), &mut weights, &mut scratch)?;
        for list in lists {
            vector::multiply(ring.field(), list, &weights);
        }
        Ok(())
    }
}

/// Builds each subtree that was not stored, and takes every list down it.
fn finish_groups(
    ring: &Ring,
    nodes: &[Residue],
    mut lists: Vec<&mut [Residue]>,
    group: usize,
    join: &impl Join,
) -> Result<(), Error> {
    if nodes.len() > group {
        let (low, high) = nodes.split_at(Plan::left_size(nodes.len()));
        let ends = try_collect(lists.iter_mut().map(|list| list.split_off_mut(low.len()..).unwrap_or_default()))?;
        return try_both(
            join,
            || finish_groups(ring, low, lists, group, join),
            || finish_groups(ring, high, ends, group, join),
        );
    }
    let plan = Plan::new(ring.field(), nodes.len())?;
    let passes = Passes { plan: &plan, convolver: &ring.convolver(plan.capacity())?, join };
    let mut storage = zeros(plan.subtree_storage(nodes.len()) + alignment_slack())?;
    let mut slot = zeros(plan.pass_scratch())?;
    let [storage, slot] = [aligned(&mut storage), aligned(&mut slot)];
    passes.build(nodes, storage, slot, &mut []);
    for list in lists {
        passes.descend(nodes, list, storage, slot);
    }
    Ok(())
}

fn try_collect<T>(items: impl Iterator<Item = T>) -> Result<Vec<T>, Error> {
    let mut all = Vec::new();
    all.try_reserve_exact(items.size_hint().0).map_err(|_| Error::OutOfMemory)?;
    all.extend(items);
    Ok(all)
}

type Outcome = Result<(), Error>;

fn try_both(join: &impl Join, a: impl FnOnce() -> Outcome + Send, b: impl FnOnce() -> Outcome + Send) -> Outcome {
    let [mut first, mut second] = [Ok(()); 2];
    join.join(|| first = a(), || second = b());
    first.and(second)
}

fn for_each<T: Send>(items: &mut [T], join: &impl Join, work: &(impl Fn(&mut T) -> Outcome + Sync)) -> Outcome {
    if items.len() < 2 {
        return items.iter_mut().try_for_each(work);
    }
    let (low, high) = items.split_at_mut(items.len() / 2);
    try_both(join, || for_each(low, join, work), || for_each(high, join, work))
}

#[cfg(test)]
mod tests {
    use rand_core::SeedableRng;

    use super::*;
    use crate::{Serial, prime};

    /// The oracles of the fuzzer never reach the sizes at which subtrees are left out.
    #[test]
    fn subtrees_that_are_built_again_give_the_same_solutions() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        let fields = [prime::random_for_lanes(&mut rng), prime::random_ntt_friendly(&mut rng)];
        for field in fields.into_iter().chain(prime::random(&mut rng, 63)) {
            let ring = Ring::new(field);
            for (size, group) in [(65, 64), (256, 32), (700, 64), (1030, 128)] {
                let [nodes, a, b] = [(); 3].map(|()| (0..size).map(|_| field.random(&mut rng)).collect::<Vec<_>>());
                let mut lists = ring.geometric_sums(&nodes, &[&a, &b], size, &Serial).unwrap();
                BatchSolver::new(&ring, &nodes, group, &Serial).unwrap().solve(&mut lists, &Serial).unwrap();
                assert_eq!(lists, [a, b]);
            }
        }
    }
}
