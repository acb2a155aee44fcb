//! Wrappers that allocate their results and scratch. Costs are those of the routines they wrap.
//!
//! Every allocation is fallible, and gives [`Error::OutOfMemory`].
//!
//! ```
//! use henselbox_kernel::{Field, Serial, owned::Ring};
//!
//! let field = Field::new(101)?;
//! let ring = Ring::new(field);
//! let (a, b) = (field.array([1, 1]), field.array([-1, 1]));
//! let product = ring.mul(&a, &b)?;
//! assert_eq!(ring.div_rem(&product, &a)?, (b.to_vec(), vec![]));
//! assert_eq!(ring.gcd(&product, &a)?, a);
//!
//! let solver = ring.solver(&field.array([41, 47]), &Serial)?;
//! let mut values = field.array([43, 38]);
//! solver.solve(&mut values, &mut solver.tree().scratch()?, &Serial)?;
//! assert_eq!(values, field.array([29, 10]));
//! # Ok::<(), henselbox_kernel::Error>(())
//! ```

mod batch;
mod modulus;
mod nodes;
mod ring;

use alloc::vec::Vec;

pub use batch::BatchSolver;
pub use modulus::Modulus;
pub use nodes::NodeIndex;
pub use ring::Ring;

use crate::{Error, Residue};

/// `len` zeros, to serve as scratch.
///
/// # Errors
/// [`Error::OutOfMemory`].
pub fn zeros(len: usize) -> Result<Vec<Residue>, Error> {
    let mut buffer = Vec::new();
    buffer.try_reserve_exact(len).map_err(|_| Error::OutOfMemory)?;
    buffer.resize(len, Residue::ZERO);
    Ok(buffer)
}

fn copy(source: &[Residue]) -> Result<Vec<Residue>, Error> {
    let mut buffer = zeros(source.len())?;
    buffer.copy_from_slice(source);
    Ok(buffer)
}

fn trimmed(mut a: Vec<Residue>) -> Vec<Residue> {
    a.truncate(crate::poly::trim(&a).len());
    a
}
