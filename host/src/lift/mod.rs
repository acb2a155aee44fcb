//! One lifting step: from factors in some variables to factors in one more, y.
//!
//! Write each factor in powers of the main variable x and of t = y - α. The coefficient of x^i t^l
//! is a *cell*: a polynomial in the variables lifted so far, whose monomials are among those of
//! cell (i, 0), which is known. Image k sets those variables to β^k, and gives one value of every
//! cell. A cell with s candidate monomials is solved after s images, and is known in all later ones.
//! So the step runs in *stages*, each with fewer unknown cells and a cheaper way to its images.
//!
//! This is the j-th Hensel lifting step of CMBBSHL (Chen's thesis, chapter 6). With s terms in the
//! fullest cell and degrees d in x and y, its plain form takes O(s d^2) probes and O(s d^3) operations.

mod assemble;
mod cells;
mod diophantine;
mod graded;
pub(crate) mod images;
pub(crate) mod lifting;
pub(crate) mod order;
mod run;
mod sequence;
mod sparse;
mod stage;
mod step;
mod sums;
mod support;
mod system;
mod values;
