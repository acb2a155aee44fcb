//! Vandermonde solving and geometric evaluation.

use henselbox_kernel::vandermonde::{Plan, Solver, Tree};
use henselbox_kernel::{Convolver, Field, Residue, Serial};

use crate::buffers::{Buffers, load, store, sum, take};
use crate::status::{hb_status, status};

/// The scratch that `hb_vandermonde_solve` needs, or 0 if `p` or `size` is not valid.
#[unsafe(no_mangle)]
pub extern "C" fn hb_vandermonde_solve_scratch(p: u64, size: usize) -> usize {
    hb_geometric_evaluate_scratch(p, size, size)
}

/// Solves `count` shifted transposed Vandermonde systems with the same distinct nonzero nodes, in
/// place. Each is `size` words: on entry `v[k]`, the sum of `c[i] nodes[i]^(k+1)`, and on return `c`.
/// Costs O(M(size) log size) for each.
///
/// # Safety
/// `nodes` holds `size` words, `values` holds `count*size`, and `scratch` holds `scratch_len`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hb_vandermonde_solve(
    p: u64,
    nodes: *const u64,
    size: usize,
    values: *mut u64,
    count: usize,
    scratch: *mut u64,
    scratch_len: usize,
) -> hb_status {
    status(|| {
        let (field, mut buffers, needed) = (Field::new(p)?, Buffers::default(), hb_vandermonde_solve_scratch(p, size));
        // SAFETY: the caller's promise.
        let (values, mut scratch, nodes) = unsafe {
            (
                buffers.output(values, count.saturating_mul(size))?,
                buffers.scratch(scratch, scratch_len, needed)?,
                buffers.input(nodes, size)?,
            )
        };
        let solver = Solver::new(tree(&field, nodes, &mut scratch)?, take(&mut scratch, size)?, scratch, &Serial)?;
        for values in values.chunks_exact_mut(size) {
            let mut scratch = &mut *scratch;
            let solution = load(&field, values, &mut scratch)?;
            solver.solve(solution, scratch, &Serial)?;
            store(&field, solution, values);
        }
        Ok(())
    })
}

/// The scratch that `hb_geometric_evaluate` needs, or 0 if `p` or `size` is not valid.
#[unsafe(no_mangle)]
pub extern "C" fn hb_geometric_evaluate_scratch(p: u64, size: usize, len: usize) -> usize {
    let words = |field: Field| {
        let plan = Plan::new(&field, size)?;
        Ok(sum(&[Convolver::storage(&field, plan.capacity()), plan.tree_storage(), plan.scratch(), size, size, len]))
    };
    Field::new(p).and_then(words).unwrap_or(0)
}

/// For k below `len`, sets `values[k]` to the sum of `coefficients[i] nodes[i]^(k+1)`.
/// Costs O(M(size) (log size + len/size)).
///
/// # Safety
/// `nodes` and `coefficients` hold `size` words, `values` holds `len`, and `scratch` holds `scratch_len`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hb_geometric_evaluate(
    p: u64,
    nodes: *const u64,
    coefficients: *const u64,
    size: usize,
    values: *mut u64,
    len: usize,
    scratch: *mut u64,
    scratch_len: usize,
) -> hb_status {
    status(|| {
        let (field, mut buffers, needed) =
            (Field::new(p)?, Buffers::default(), hb_geometric_evaluate_scratch(p, size, len));
        // SAFETY: the caller's promise.
        let (values, mut scratch, nodes, coefficients) = unsafe {
            (
                buffers.output(values, len)?,
                buffers.scratch(scratch, scratch_len, needed)?,
                buffers.input(nodes, size)?,
                buffers.input(coefficients, size)?,
            )
        };
        let tree = tree(&field, nodes, &mut scratch)?;
        let (coefficients, sums) = (load(&field, coefficients, &mut scratch)?, take(&mut scratch, len)?);
        tree.evaluate(coefficients, sums, scratch, &Serial)?;
        store(&field, sums, values);
        Ok(())
    })
}

fn tree<'a>(
    field: &Field,
    nodes: &[u64],
    scratch: &mut &'a mut [Residue],
) -> Result<Tree<'a, &'a mut [Residue]>, hb_status> {
    let plan = Plan::new(field, nodes.len())?;
    let convolver = Convolver::new(field, plan.capacity(), take(scratch, Convolver::storage(field, plan.capacity()))?)?;
    let (nodes, storage) = (load(field, nodes, scratch)?, take(scratch, plan.tree_storage())?);
    Ok(Tree::new(plan, convolver, nodes, storage, scratch, &Serial)?)
}
