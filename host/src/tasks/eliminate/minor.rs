//! Candidates by Dixon's method, for n + 1 equations in n unknowns.
//!
//! If some column of the Dixon matrix is no combination of the others, a common root at which its monomial is not
//! zero lowers the rank. Every nonsingular minor of full rank then vanishes there (Kapur, Saxena and Yang, 1994).

use crate::error::Error;
use crate::formula::Formula;
use crate::formula::dixon::Dixon;
use crate::formula::polynomial_system::PolynomialSystem;
use crate::job::options::Options;

pub(super) struct DixonMinor {
    /// In the parameters.
    pub determinant: Formula,
    /// It covers the roots at which none of these unknowns is zero.
    pub assumed: Vec<usize>,
}

impl DixonMinor {
    /// The error says why the method does not apply.
    pub fn new(system: &PolynomialSystem, options: &Options) -> Result<Self, Error> {
        let [count, equations] = [system.unknowns.len(), system.equations.len()];
        if equations != count + 1 {
            let excess = if equations > count {
                format!("{} too many", equations - count - 1)
            } else {
                format!("{} too few", count + 1 - equations)
            };
            return Err(Error::Input(format!(
                "Dixon's method takes one equation more than there are unknowns, and these are {excess}"
            )));
        }
        let dixon = Dixon::new(system, options.max_memory, &options.cancel)?;
        if dixon.matrix.entries.entries.is_empty() {
            return Err(Error::Input(
                "the Dixon matrix is zero: the equations are dependent, so the method does not apply".into(),
            ));
        }
        let column = dixon.matrix.independent_columns()?.last().copied().ok_or_else(|| {
            let cause = "every column of the Dixon matrix is a combination of the others";
            Error::Input(format!("the precondition of Dixon's method fails: {cause}"))
        })?;
        let assumed = dixon.columns[column].iter().map(|power| power.0 as usize).collect();
        Ok(Self { determinant: dixon.matrix.max_minor()?.matrix.determinant()?, assumed })
    }
}
