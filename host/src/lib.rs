//! Sparse factors of multivariate integer polynomials that are given by a black box.
//!
//! A [`BlackBox`] only evaluates its polynomial modulo primes. It may be a WebAssembly [`Plugin`],
//! a Rust [`Closure`], or a [`Formula`]: an expression or a determinant. [`factor`] finds the
//! irreducible factors by Chen and Monagan's sparse Hensel lifting, and verifies them.
//!
//! ```
//! use henselbox::{Formula, Options};
//!
//! let toeplitz: Formula = "[[a, b, c], [b, a, b], [c, b, a]]".parse()?;
//! let answer = henselbox::factor(&toeplitz, &Options::default())?;
//! assert_eq!(answer.to_string(), "(a - c) *\n(a^2 + a*c - 2*b^2)");
//! # Ok::<(), henselbox::Error>(())
//! ```

mod answer;
mod blackbox;
mod checkpoint;
#[cfg(feature = "command")]
#[doc(hidden)]
pub mod cli;
mod cmbbshl;
mod error;
mod expanded;
mod field;
mod formula;
mod groebner;
mod input;
mod integer;
mod job;
mod lift;
mod output;
mod poly;
mod sample;
mod system;
mod tasks;
mod zx;

pub use answer::{Elimination, Expansion, Factorization, Fraction, Rule, Rules};
pub use blackbox::BlackBox;
pub use blackbox::closure::Closure;
pub use blackbox::combined::Combined;
pub use blackbox::evaluator::{DECLINED, Evaluator};
#[cfg(feature = "wasm")]
pub use blackbox::wasm::{Plugin, Sandbox};
pub use error::Error;
pub use field::constant::Generator;
pub use formula::Formula;
pub use formula::linear::minor::Minor;
pub use formula::list::List;
pub use formula::matrix::Matrix;
pub use formula::system::equations::Equations;
pub use input::{Question, Reader};
pub use integer::Number;
pub use job::cancel::Cancel;
pub use job::names::split_names;
pub use job::options::{Method, Observer, Options};
pub use job::stats::{PhaseStats, Progress, Stats};
pub use output::{Format, Printer};
pub use poly::factor::Factor;
pub use poly::{Polynomial, Term};
pub use tasks::each::factor_each;
pub use tasks::eliminate::{Roots, eliminate, eliminate_roots};
pub use tasks::expand::{expand, expand_fraction};
pub use tasks::factor::{factor, factor_fraction};
pub use tasks::gcd::gcd;
pub use tasks::inspect::factor_box::{FactorBox, factor_boxes};
pub use tasks::inspect::gradient::{Gradient, gradient};
pub use tasks::inspect::profile::{Profile, profile};
pub use tasks::solve::rules::solve_equations;
pub use tasks::solve::{solve, solve_columns, solve_if_regular};
