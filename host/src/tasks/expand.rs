//! The terms of a box itself.

use super::factor::factor;
use crate::answer::Expansion;
use crate::blackbox::BlackBox;
use crate::blackbox::combined::Combined;
use crate::error::Error;
use crate::integer::number::Number;
use crate::job::names;
use crate::job::options::Options;

/// The sparse form of a box, at a few probes for each term.
///
/// ```
/// let formula: henselbox::Formula = "(x + y)^9".parse()?;
/// assert_eq!(henselbox::expand(&formula, &Default::default())?.polynomial.terms().len(), 10);
/// # Ok::<(), henselbox::Error>(())
/// ```
///
/// # Errors
/// As [`factor`](crate::factor).
pub fn expand(source: &dyn BlackBox, options: &Options) -> Result<Expansion, Error> {
    // For a new variable z, z + f is irreducible: its one factor holds the terms of f.
    let variables = source.variables().to_vec();
    let z = names::fresh("z", &variables);
    let options = Options {
        order: [std::slice::from_ref(&z), &options.order].concat(),
        primitive_only: false,
        ..options.clone()
    };
    let mut answer = match source.formula().map(|formula| formula.plus_variable(&z)) {
        Some(formula) => factor(&formula, &options)?,
        None => factor(&Combined::plus_variable(z, source), &options)?,
    };
    let sum =
        answer.factors.pop().ok_or_else(|| Error::Unverified("the box has no consistent expansion".into()))?.polynomial;
    let polynomial = sum.coefficient_of(0, 0).map_exponents(variables.len() + 1, |exponents| exponents.rotate_left(1));
    Ok(Expansion { variables, polynomial, denominator: Number(sum.coefficients.get(0).into()), stats: answer.stats })
}
