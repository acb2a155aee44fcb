//! Routines for x86-64 with AVX2 and FMA, or AVX-512. [`dispatch`](crate::dispatch) is the only way in.
//!
//! Most are written once, on eight [`Doubles`](doubles::Doubles). They and their closures are always inlined, as
//! only the function that [`dispatch`](crate::dispatch) enters is compiled with the instructions.

pub(crate) mod convolution;
pub(crate) mod dot;
mod doubles;
pub(crate) mod lanes;
pub(crate) mod montgomery;
pub(crate) mod poly;
pub(crate) mod prime;
pub(crate) mod registers;
pub(crate) mod rounding;
pub(crate) mod transform;
pub(crate) mod vector;
