//! Each oracle reads a test case from raw bytes, runs it, and panics if the result differs from a
//! naive model's. Fuzz targets feed them libFuzzer's bytes; property tests feed them seeded ones.

mod bivariate;
mod c_abi;
mod dialect;
mod factoring;
mod field;
mod fractions;
mod model;
mod source;
mod sparse;
mod text;
mod univariate;
mod vandermonde;

pub use bivariate::{hensel, interpolation};
pub use c_abi::c_abi;
pub use factoring::{factorization, reconstruction, zx};
pub use field::montgomery;
pub use fractions::fractions;
pub use source::Source;
pub use text::parser;
pub use univariate::univariate;
pub use vandermonde::vandermonde;
