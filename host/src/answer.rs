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
