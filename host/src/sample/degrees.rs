//! The lowest and highest power of each variable, and homogeneity.

use crate::poly::Polynomial;
use crate::poly::factor::Factor;

#[derive(Clone)]
pub(crate) struct Degrees {
    pub lowest: Vec<u32>,
    pub highest: Vec<u32>,
    pub homogeneous: bool,
}

impl Degrees {
    /// The variables that divide the polynomial. The degrees become those of the quotient.
    pub fn remove_monomial(&mut self) -> Vec<Factor> {
        let dividing =
            self.lowest.iter_mut().zip(&mut self.highest).enumerate().filter(|(_, (lowest, _))| **lowest > 0);
        let remove = |(variable, (lowest, highest)): (usize, (&mut u32, &mut u32))| {
            *highest -= *lowest;
            Factor { polynomial: Polynomial::variable(variable), multiplicity: std::mem::take(lowest) }
        };
        dividing.map(remove).collect()
    }

    /// The degrees of a nonzero polynomial in `len` variables.
    pub fn of(polynomial: &Polynomial, len: usize) -> Self {
        let monomials = &polynomial.monomials;
        let terms = 0..polynomial.len();
        let mut lowest = vec![0; len];
        let mut highest = vec![0; len];
        for (variable, degree) in monomials.bounds() {
            let mut exponents = terms.clone().rev().map(monomials.exponent_of(variable));
            let least = exponents.try_fold(usize::MAX, |least, exponent| (exponent > 0).then(|| least.min(exponent)));
            lowest[variable] = least.unwrap_or(0) as u32;
            highest[variable] = degree;
        }
        let first = monomials.total_degree(0);
        Self { lowest, highest, homogeneous: terms.into_iter().all(|index| monomials.total_degree(index) == first) }
    }
}
