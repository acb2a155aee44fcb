//! What a job returns.

use crate::integer::number::Number;
use crate::job::stats::Stats;
use crate::poly::Polynomial;
use crate::poly::factor::Factor;

/// A verified factorization: the input is `unit` times the product of the factors.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Factorization {
    /// The names of the variables.
    pub variables: Vec<String>,
    /// An integer or a fraction. If it is zero there are no factors.
    pub unit: Number,
    /// By total degree, then number of terms, then terms.
    pub factors: Vec<Factor>,
    /// If set, only the factors that involve this variable are listed, and `unit` is 1 or 0.
    pub partial_in: Option<usize>,
    /// What it cost.
    pub stats: Stats,
}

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
    /// For a rational function, the polynomial that the box is also divided by. `denominator` is then 1.
    pub divisor: Option<Polynomial>,
    /// What it cost.
    pub stats: Stats,
}

/// A quotient of factored polynomials, without common factors. The units are coprime integers, and
/// the denominator's is positive.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fraction {
    /// Its statistics are those of the whole job.
    pub numerator: Factorization,
    /// Its statistics are the same.
    pub denominator: Factorization,
}

/// The conditions for a common root.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Elimination {
    /// Irreducible polynomials in the parameters, each once. The unit is 0 if there is a root for general parameters,
    /// and otherwise 1. Roots that take several conditions at once may lie on none of them.
    pub conditions: Factorization,
    /// If the unit is 0, the factors are the conditions for a root at which none of these unknowns is zero.
    pub nonzero: Vec<String>,
    /// How many candidates were dropped as extraneous.
    pub dropped: usize,
    /// The positions of the factors that could not be decided within the limit on work. They may be extraneous.
    pub unconfirmed: Vec<usize>,
}

impl Elimination {
    /// What a reader of the conditions should also know.
    pub fn note(&self) -> Option<String> {
        let Factorization { unit, factors, variables, .. } = &self.conditions;
        match self.unconfirmed.len() {
            0 if !self.nonzero.is_empty() => Some(format!(
                "there is always the common root at which all unknowns are zero; the factors are the conditions for one with {} not zero",
                self.nonzero.join(" and ")
            )),
            0 if unit.0.is_zero() => Some("there is a common root for general values of the other variables".into()),
            0 if factors.is_empty() && variables.is_empty() => Some("there is no common root".into()),
            0 if factors.is_empty() => {
                Some("no single condition gives a common root; roots may still exist on a smaller set".into())
            }
            0 => None,
            count => Some(format!(
                "{count} of the {} factors could not be decided within the limit on work, and may be extraneous",
                factors.len()
            )),
        }
    }
}

/// The verified solution of linear equations.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rules {
    /// The names of the parameters.
    pub variables: Vec<String>,
    /// The free unknowns that are wanted, or that the rules have.
    pub free: Vec<String>,
    /// One for each wanted unknown that is not free.
    pub rules: Vec<Rule>,
    /// What it cost.
    pub stats: Stats,
}

/// An unknown, as a sum of multiples of free ones.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rule {
    /// Its name.
    pub unknown: String,
    /// Each free unknown with its coefficient, which is not zero. The constant term has no name, and comes last.
    pub terms: Vec<(Option<String>, Fraction)>,
}

impl From<Factorization> for Fraction {
    /// A polynomial over the denominator of its unit.
    fn from(polynomial: Factorization) -> Self {
        let (above, below) = polynomial.unit.0.clone().into_parts();
        let denominator = Factorization {
            variables: polynomial.variables.clone(),
            unit: Number(below.into()),
            factors: Vec::new(),
            partial_in: polynomial.partial_in,
            stats: polynomial.stats.clone(),
        };
        Self { numerator: Factorization { unit: Number(above.into()), ..polynomial }, denominator }
    }
}

impl Fraction {
    /// The same with a rational unit, if the denominator is a number.
    pub(crate) fn into_polynomial(self) -> Option<Factorization> {
        let unit = Number(&self.numerator.unit.0 / &self.denominator.unit.0);
        self.denominator.factors.is_empty().then_some(Factorization { unit, ..self.numerator })
    }
}
