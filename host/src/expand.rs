//! The terms of a box itself.

use crate::blackbox::names;
use crate::{BlackBox, Combined, Error, Number, Options, Polynomial, Stats};

/// A verified sparse form: the box is `polynomial` over `denominator`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Expansion {
    /// The names of the variables.
    pub variables: Vec<String>,
    /// It has no terms if the box is zero.
    pub polynomial: Polynomial,
    /// The least positive integer that makes the coefficients integers.
    pub denominator: Number,
    /// What it cost.
    pub stats: Stats,
}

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
        Some(formula) => crate::factor(&formula, &options)?,
        None => crate::factor(&Combined::plus_variable(z, source), &options)?,
    };
    let sum =
        answer.factors.pop().ok_or_else(|| Error::Unverified("the box has no consistent expansion".into()))?.polynomial;
    let polynomial = sum.coefficient_of(0, 0).map_exponents(variables.len() + 1, |exponents| exponents.rotate_left(1));
    Ok(Expansion { variables, polynomial, denominator: Number(sum.coefficients.get(0).into()), stats: answer.stats })
}

#[cfg(test)]
impl Expansion {
    /// The same polynomial, read back from its text.
    pub(crate) fn formula(&self) -> crate::Formula {
        let mut text = Vec::new();
        crate::Printer::new(&self.variables, crate::Format::Text).write_expansion(self, &mut text).unwrap();
        String::from_utf8(text).unwrap().parse().unwrap()
    }
}
