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
mod cancel;
mod checkpoint;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod error;
mod expand;
mod factor;
mod input;
mod integer;
mod job;
mod options;
mod output;
mod poly;
mod solve;
mod system;
mod zx;

pub use answer::{Factor, Factorization, PhaseStats, Progress, Stats};
pub use blackbox::{BlackBox, Closure, Combined, DECLINED, Evaluator, Formula, Matrix, Minor, split_names};
#[cfg(feature = "wasm")]
pub use blackbox::{Plugin, Sandbox};
pub use cancel::Cancel;
use checkpoint::Checkpoint;
pub use error::Error;
pub use expand::{Expansion, expand};
pub use factor::toolbox::{FactorBox, Gradient, Profile, factor_boxes, gradient, profile};
pub use input::Reader;
pub use integer::Number;
use job::{Dice, Job};
pub use options::{Method, Observer, Options};
pub use output::{Format, Printer};
pub use poly::{Polynomial, Term};
pub use solve::{Fraction, solve};

/// The verified factorization of a box.
///
/// # Errors
/// If an option is wrong, the box misbehaves, a limit is reached, or the job is cancelled.
pub fn factor(source: &dyn BlackBox, options: &Options) -> Result<Factorization, Error> {
    let mut job = Job::new(source.variables(), options)?;
    let run = |job: Job| job.run(|| factor::factor(&job, source, &mut Dice::new(job.seed)));
    let Some(path) = &options.checkpoint else { return run(job) };
    let checkpoint = Checkpoint::open(path, &mut job, source)?;
    checkpoint.during(|| run(Job { recorder: Some(&*checkpoint), ..job }))
}
