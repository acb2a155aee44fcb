//! Arithmetic modulo odd primes below 2^63, for sparse Hensel lifting.
//!
//! The crate is `no_std` and has three tiers:
//!
//! - With no features it needs no allocator. Routines work on slices of
//!   [`Residue`]s. One that needs working space takes it from the caller, and a
//!   twin named `…_scratch` says how much.
//! - The feature `alloc` adds the module `owned`: wrappers that allocate, and
//!   report a failed allocation as an error.
//! - The feature `std` adds only vector instructions, which are detected at run time.
//!   They change no result.
//!
//! A bad argument gives an [`Error`]. Residues that belong to another field
//! give a meaningless result. Nothing here runs in constant time.
//!
//! Costs count multiplications modulo p; M(n) is the cost of a product of two
//! polynomials of length n.
//!
//! ```
//! use henselbox_kernel::{Field, poly};
//!
//! let field = Field::new(101)?;
//! let cubic = field.array([1, 0, 0, 2]); // 1 + 2x^3
//! assert_eq!(field.value(poly::evaluate(&field, &cubic, field.residue(3))), 55);
//! # Ok::<(), henselbox_kernel::Error>(())
//! ```
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(all(feature = "std", target_arch = "x86_64"))]
mod avx;
pub mod bivariate;
mod characteristic;
mod convolution;
mod dispatch;
mod error;
mod field;
mod join;
pub mod lanes;
pub mod matrix;
mod ntt;
#[cfg(feature = "alloc")]
pub mod owned;
pub mod poly;
pub mod prime;
mod scratch;
pub mod vandermonde;
pub mod vector;

pub use convolution::Convolver;
pub use error::Error;
pub use field::{Accumulator, Field, Residue};
pub use join::{Join, Serial};

/// Where this crate's source is, for the host's build script.
#[cfg(feature = "source-dir")]
#[doc(hidden)]
pub const SOURCE_DIR: &str = env!("CARGO_MANIFEST_DIR");
