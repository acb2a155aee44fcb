//! Routines for x86-64 with AVX2 and FMA. [`dispatch`](crate::dispatch) is the only way in.

pub(crate) mod convolution;
mod doubles;
pub(crate) mod lanes;
pub(crate) mod montgomery;
pub(crate) mod transform;
pub(crate) mod vector;
