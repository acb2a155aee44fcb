//! Coefficients with respect to one variable, and changes of exponents.

use super::Polynomial;

impl Polynomial {
    /// The coefficient of one power of `variable`.
    pub(crate) fn coefficient_of(&self, variable: usize, power: u32) -> Self {
        let exponent = self.monomials.exponent_of(variable);
        let terms: Vec<_> =
            (0..self.len() as u32).filter(|&index| exponent(index as usize) == power as usize).collect();
        let monomials = self.monomials.select(&terms).map(variable + 1, |exponents| exponents[variable] = 0);
        Self { monomials, coefficients: self.coefficients.select(&terms) }
    }

    /// How many terms have each power of `variable`.
    pub(crate) fn terms_by_power(&self, variable: usize) -> Vec<usize> {
        let mut counts = vec![0; self.degree(variable) as usize + 1];
        for power in (0..self.len()).map(self.monomials.exponent_of(variable)) {
            counts[power] += 1;
        }
        counts
    }

    /// The polynomial with each exponent vector, of `len` variables, changed.
    pub(crate) fn map_exponents(&self, len: usize, change: impl Fn(&mut [u32])) -> Self {
        Self::sum(self.monomials.map(len, change), self.coefficients.clone())
    }
}
