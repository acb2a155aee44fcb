//! Schoolbook polynomials over Z.

use std::collections::BTreeMap;

use dashu_int::ops::Gcd;
use dashu_int::{IBig, UBig};

pub const VARIABLES: usize = 5;
pub const NAMES: &str = "a,b,c,d,e";
pub type Exponents = [u32; VARIABLES];

/// No coefficient is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Sparse(pub BTreeMap<Exponents, IBig>);

impl Sparse {
    pub fn new(terms: impl IntoIterator<Item = (Exponents, IBig)>) -> Self {
        let mut sum = BTreeMap::<_, IBig>::new();
        terms.into_iter().for_each(|(exponents, coefficient)| *sum.entry(exponents).or_default() += coefficient);
        sum.retain(|_, coefficient| !coefficient.is_zero());
        Self(sum)
    }

    pub fn constant(value: IBig) -> Self {
        Self::new([([0; VARIABLES], value)])
    }

    /// The polynomial in `variable` with these coefficients, the constant first.
    pub fn univariate(variable: usize, coefficients: impl IntoIterator<Item = IBig>) -> Self {
        Self::new(
            (0..)
                .zip(coefficients)
                .map(|(power, c)| (std::array::from_fn(|v| if v == variable { power } else { 0 }), c)),
        )
    }

    pub fn of(polynomial: &henselbox::Polynomial) -> Self {
        Self::new(polynomial.terms().map(|term| {
            let mut exponents = [0; VARIABLES];
            term.powers().for_each(|(variable, exponent)| exponents[variable] = exponent);
            (exponents, term.coefficient().to_string().parse().unwrap())
        }))
    }

    pub fn add(&self, other: &Self) -> Self {
        Self::new(self.0.clone().into_iter().chain(other.0.clone()))
    }

    pub fn scaled(&self, factor: impl Into<IBig>) -> Self {
        self.mul(&Self::constant(factor.into()))
    }

    pub fn mul(&self, other: &Self) -> Self {
        Self::new(
            self.0
                .iter()
                .flat_map(|(a, x)| other.0.iter().map(move |(b, y)| (std::array::from_fn(|v| a[v] + b[v]), x * y))),
        )
    }

    pub fn pow(&self, exponent: u32) -> Self {
        (0..exponent).fold(Self::constant(IBig::ONE), |product, _| product.mul(self))
    }

    /// The multiple of a nonzero polynomial with coefficient gcd 1 and a positive first term.
    pub fn normalized(&self) -> Self {
        let content =
            IBig::from_parts(self.0.values().next_back().unwrap().sign(), self.0.values().fold(UBig::ZERO, Gcd::gcd));
        Self::new(self.0.iter().map(|(&exponents, coefficient)| (exponents, coefficient / &content)))
    }

    pub fn text(&self) -> String {
        let term = |(exponents, c): (&Exponents, _)| {
            NAMES.split(',').zip(exponents).fold(format!("+{c}"), |text, (name, e)| format!("{text}*{name}^{e}"))
        };
        self.0.iter().map(term).fold("0".into(), |sum: String, term| sum + &term)
    }
}
