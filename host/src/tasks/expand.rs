//! The terms of a box itself.

use dashu_ratio::RBig;

use super::factor::factor_fraction;
use crate::answer::Expansion;
use crate::blackbox::BlackBox;
use crate::blackbox::combined::Combined;
use crate::error::Error;
use crate::integer::number::Number;
use crate::job::names;
use crate::job::options::Options;
use crate::sample::axes::not_a_polynomial;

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
    Some(expand_fraction(source, options)?).filter(|expansion| expansion.divisor.is_none()).ok_or_else(not_a_polynomial)
}

/// The same for a rational function, in lowest terms. Its denominator is the answer's `divisor`.
///
/// # Errors
/// As [`factor_fraction`](crate::factor_fraction).
pub fn expand_fraction(source: &dyn BlackBox, options: &Options) -> Result<Expansion, Error> {
    // For a new variable z, the numerator of z + N/D is z D + N, which is irreducible.
    let z = names::fresh("z", source.variables());
    let options = Options {
        order: [std::slice::from_ref(&z), &options.order].concat(),
        primitive_only: false,
        absolute: false,
        ..options.clone()
    };
    let answer = match source.formula().map(|formula| formula.plus_variable(&z)) {
        Some(formula) => factor_fraction(&formula, &options)?,
        None => factor_fraction(&Combined::plus_variable(z, source), &options)?,
    };
    let mut answer = answer.numerator;
    let variables = answer.variables.split_off(1);
    let sum =
        answer.factors.pop().ok_or_else(|| Error::Unverified("the box has no consistent expansion".into()))?.polynomial;
    let part =
        |power| sum.coefficient_of(0, power).map_exponents(variables.len() + 1, |exponents| exponents.rotate_left(1));
    let polynomial = part(0);
    let divisor = Some(part(1)).filter(|divisor| divisor.total_degree() > 0);
    let denominator = Number(if divisor.is_some() { RBig::ONE } else { sum.coefficients.get(0).into() });
    Ok(Expansion { variables, polynomial, denominator, divisor, stats: answer.stats })
}
