//! Sums of geometric sequences: v(k) = c1 m1^k + … + cs ms^k, for k = 1, 2, ….
//!
//! A sparse polynomial at the points β, β^2, … is such a sum: the *nodes* m are its monomials at
//! β. A [`Tree`] takes coefficients to values. A [`Solver`] takes the first s values back, which
//! solves a shifted transposed Vandermonde system. Each is built once for many right-hand sides.
//!
//! ```
//! use henselbox_kernel::vandermonde::{Plan, Solver, Tree};
//! use henselbox_kernel::{Convolver, Field, Residue, Serial};
//!
//! let field = Field::new(101)?;
//! let nodes = field.array([41, 47]);
//! let plan = Plan::new(&field, nodes.len())?;
//! let buffer = |len| vec![Residue::ZERO; len];
//! let (mut tables, mut scratch) = (buffer(Convolver::storage(&field, plan.capacity())), buffer(plan.scratch()));
//! let convolver = Convolver::new(&field, plan.capacity(), &mut tables)?;
//! let tree = Tree::new(plan, convolver, &nodes, buffer(plan.tree_storage()), &mut scratch, &Serial)?;
//! let solver = Solver::new(tree, buffer(nodes.len()), &mut scratch, &Serial)?;
//!
//! let mut values = [Residue::ZERO; 3];
//! solver.tree().evaluate(&field.array([29, 10]), &mut values, &mut scratch, &Serial)?;
//! assert_eq!(values[..2], field.array([43, 38]));
//! let third = std::mem::take(&mut values[2]);
//! solver.tree().extend(&mut values, &mut scratch)?;
//! assert_eq!(values[2], third);
//! solver.solve(&mut values[..2], &mut scratch, &Serial)?;
//! assert_eq!(values[..2], field.array([29, 10]));
//! # Ok::<(), henselbox_kernel::Error>(())
//! ```

mod passes;
mod plan;
mod series;
mod solver;
mod tree;

#[cfg(feature = "alloc")]
pub(crate) use {
    passes::{MAX_SUMS, Passes, Sum},
    series::Series,
    solver::invert_weights,
};

pub use plan::{LEAF, Plan};
pub use solver::Solver;
pub use tree::Tree;
