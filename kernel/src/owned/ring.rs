//! Polynomial arithmetic that picks its algorithm by size.

use alloc::vec::Vec;

use spin::Once;

use super::{copy, trimmed, zeros};
use crate::convolution::{MAX_LEN, transform_len};
use crate::error::check_lengths;
use crate::vandermonde::{Plan, Solver, Tree};
use crate::{Convolver, Error, Field, Join, Residue, poly};

/// Newton's division takes about six products, so it pays later than a single one.
const DIVISION_CUTOFF: usize = 8 * poly::NTT_CUTOFF;

/// The polynomials over a field, with a cache of transform tables that threads can share.
/// Results are trimmed. The module has an example.
#[derive(Debug)]
pub struct Ring {
    field: Field,
    /// Slot k holds the tables of capacity 2^k.
    tables: [Once<Vec<Residue>>; MAX_LEN.ilog2() as usize + 1],
}

impl Ring {
    /// A ring whose cache is empty.
    pub fn new(field: Field) -> Self {
        Self { field, tables: [const { Once::new() }; _] }
    }

    /// The field of the coefficients.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// A convolver of this capacity, on tables that are computed once.
    ///
    /// # Errors
    /// As [`Convolver::new`]; [`Error::OutOfMemory`].
    pub fn convolver(&self, capacity: usize) -> Result<Convolver<'_>, Error> {
        check_lengths(capacity <= MAX_LEN)?;
        let roots = self.tables[transform_len(capacity).ilog2() as usize].try_call_once(|| {
            let mut roots = zeros(Convolver::storage(&self.field, capacity))?;
            Convolver::new(&self.field, capacity, &mut roots)?;
            Ok(roots)
        })?;
        Ok(Convolver::with_roots(&self.field, capacity, roots))
    }

    /// a b.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`].
    pub fn mul(&self, a: &[Residue], b: &[Residue]) -> Result<Vec<Residue>, Error> {
        let mut product = zeros((a.len() + b.len()).saturating_sub(1))?;
        if a.len().min(b.len()) < poly::NTT_CUTOFF {
            poly::mul_classical(&self.field, a, b, &mut product);
        } else {
            let convolver = self.convolver(product.len())?;
            let mut scratch = zeros(poly::mul_scratch(&convolver, product.len()))?;
            poly::mul(&convolver, a, b, &mut product, &mut scratch)?;
        }
        Ok(trimmed(product))
    }

    /// The quotient and remainder of a by b.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`]; [`Error::OutOfMemory`].
    pub fn div_rem(&self, a: &[Residue], b: &[Residue]) -> Result<(Vec<Residue>, Vec<Residue>), Error> {
        let mut work = copy(poly::trim(a))?;
        let b = poly::trim(b);
        if b.len().min(work.len().saturating_sub(b.len())) < DIVISION_CUTOFF {
            poly::div_rem_classical(&self.field, &mut work, b)?;
        } else {
            let convolver = self.convolver(2 * work.len())?;
            let mut scratch = zeros(poly::div_rem_scratch(&convolver, work.len()))?;
            poly::div_rem(&convolver, &mut work, b, &mut scratch)?;
        }
        let quotient = copy(work.get(b.len() - 1..).unwrap_or(&[]))?;
        work.truncate(b.len() - 1);
        Ok((quotient, trimmed(work)))
    }

    /// The monic gcd.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`].
    pub fn gcd(&self, a: &[Residue], b: &[Residue]) -> Result<Vec<Residue>, Error> {
        copy(poly::gcd(&self.field, &mut copy(a)?, &mut copy(b)?)?)
    }

    /// The product tree of some nodes.
    ///
    /// # Errors
    /// As [`Plan::new`]; [`Error::OutOfMemory`].
    pub fn tree(&self, nodes: &[Residue], join: &impl Join) -> Result<Tree<'_, Vec<Residue>>, Error> {
        let plan = Plan::new(&self.field, nodes.len())?;
        let storage = zeros(plan.tree_storage())?;
        let mut scratch = zeros(plan.scratch())?;
        Tree::new(plan, self.convolver(plan.capacity())?, nodes, storage, &mut scratch, join)
    }

    /// A Vandermonde solver for some nodes.
    ///
    /// # Errors
    /// [`Error::BadNode`]; otherwise as [`Ring::tree`].
    pub fn solver(&self, nodes: &[Residue], join: &impl Join) -> Result<Solver<'_, Vec<Residue>>, Error> {
        let tree = self.tree(nodes, join)?;
        let mut scratch = tree.scratch()?;
        Solver::new(tree, zeros(nodes.len())?, &mut scratch, join)
    }
}

impl Tree<'_, Vec<Residue>> {
    /// Scratch for the operations of this tree and its solver.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`].
    pub fn scratch(&self) -> Result<Vec<Residue>, Error> {
        zeros(self.plan().scratch())
    }
}
