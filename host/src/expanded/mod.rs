//! Polynomials whose terms are all known. The cheap steps come first, and lifting last.

mod content;
#[cfg(test)]
pub(crate) mod fixture;
mod irreducible;
pub(crate) mod lattice;
mod lifting;
mod narrow;
pub(crate) mod outline;
mod polygon;
mod series;
mod shear;
