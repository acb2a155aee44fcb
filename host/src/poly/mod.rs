//! Sparse multivariate polynomials, over the integers and modulo a prime.

pub(crate) mod coefficients;
mod divide;
mod exponents;
pub(crate) mod factor;
pub(crate) mod modular;
pub(crate) mod monomials;
pub(crate) mod span;
#[cfg(test)]
mod tests;
mod weigh;

use std::cmp::Ordering;

use dashu_base::Sign;
use dashu_int::IBig;
use henselbox_kernel::Field;

use crate::integer::content;
use crate::integer::number::Number;

pub(crate) use coefficients::Coefficients;
pub(crate) use modular::Modular;
pub(crate) use monomials::Monomials;

/// A polynomial with integer coefficients, its terms in descending lexicographic order.
/// Variables are positions in the list that came with it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polynomial {
    pub(crate) monomials: Monomials,
    pub(crate) coefficients: Coefficients,
}

/// One term of a [`Polynomial`].
#[derive(Clone, Copy, Debug)]
pub struct Term<'a> {
    polynomial: &'a Polynomial,
    index: usize,
}

impl Term<'_> {
    /// The coefficient, an integer.
    pub fn coefficient(&self) -> Number {
        Number(self.polynomial.coefficients.get(self.index).into())
    }

    /// The variables that occur, in order, with their exponents.
    pub fn powers(&self) -> impl Iterator<Item = (usize, u32)> {
        self.polynomial.monomials.powers(self.index)
    }
}

impl Polynomial {
    /// The terms.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = Term<'_>> {
        (0..self.len()).map(|index| Term { polynomial: self, index })
    }

    /// The highest power of a variable.
    pub fn degree(&self, variable: usize) -> u32 {
        self.monomials.bound(variable)
    }

    /// The highest sum of exponents in a term.
    pub fn total_degree(&self) -> u64 {
        (0..self.len()).map(|index| self.monomials.total_degree(index)).max().unwrap_or(0)
    }

    pub(crate) fn len(&self) -> usize {
        self.monomials.len()
    }

    /// The sum of some terms, in any order. The monomials must come from [`Monomials::map`], or
    /// have its layout.
    pub(crate) fn sum(monomials: Monomials, coefficients: Coefficients) -> Self {
        let is_sorted = monomials.is_descending();
        let (monomials, coefficients) =
            if is_sorted { (monomials, coefficients) } else { sorted(monomials, coefficients) };
        if (is_sorted || monomials.is_descending()) && !coefficients.has_zero() {
            return Self { monomials, coefficients };
        }
        let order: Vec<_> = (0..monomials.len() as u32).collect();
        let mut kept = Vec::new();
        let mut sums = Coefficients::default();
        let mut cancelled = false;
        for run in order.chunk_by(|&a, &b| monomials.words(a as usize) == monomials.words(b as usize)) {
            let sum: IBig = run.iter().map(|&index| coefficients.get(index as usize)).sum();
            cancelled |= sum.is_zero();
            if !sum.is_zero() {
                kept.push(run[0]);
                sums.push(sum);
            }
        }
        let monomials = monomials.select(&kept);
        Self { monomials: if cancelled { monomials.map(0, |_| {}) } else { monomials }, coefficients: sums }
    }

    /// The sum of terms whose exponents may be negative, over its lowest power of each variable.
    pub(crate) fn from_laurent(exponents: Vec<Vec<i64>>, coefficients: Coefficients) -> Self {
        let len = exponents.first().map_or(0, Vec::len);
        let column = |variable: usize| exponents.iter().map(move |term| term[variable]);
        let lowest: Vec<_> = (0..len).map(|variable| column(variable).min().unwrap_or(0)).collect();
        let range = |variable| (column(variable).max().unwrap_or(0) - lowest[variable]) as u32;
        let mut monomials = Monomials::new((0..len).map(range).enumerate());
        for term in &exponents {
            monomials.push(|variable| (term[variable] - lowest[variable]) as u32);
        }
        Self::sum(monomials, coefficients)
    }

    /// A polynomial in one variable, from its coefficients with the constant first.
    pub(crate) fn univariate(variable: usize, coefficients: &[IBig]) -> Self {
        let mut monomials = Monomials::new([(variable, coefficients.len() as u32 - 1)]);
        for exponent in 0..coefficients.len() as u32 {
            monomials.push(|_| exponent);
        }
        Self::sum(monomials, coefficients.iter().cloned().collect())
    }

    pub(crate) fn variable(variable: usize) -> Self {
        Self::univariate(variable, &[IBig::ZERO, IBig::ONE])
    }

    /// The multiple with coefficient gcd 1 and a positive first term.
    pub(crate) fn normalized(mut self) -> Self {
        let sign = self.coefficients.iter().next().map_or(Sign::Positive, |first| first.sign());
        let divisor = IBig::from_parts(sign, content(self.coefficients.iter()));
        if !divisor.is_one() {
            self.coefficients.divide(&divisor);
        }
        self
    }

    pub(crate) fn modulo(&self, field: &Field) -> Modular<&Monomials> {
        Modular { monomials: &self.monomials, coefficients: self.coefficients.modulo(field) }
    }

    /// Term by term: the higher monomial first, and then the smaller coefficient.
    pub(crate) fn compare_terms(&self, other: &Self) -> Ordering {
        let key = |term: Term| {
            let powers = term.powers().map(|(variable, exponent)| (std::cmp::Reverse(variable), exponent));
            (std::cmp::Reverse(powers.collect::<Vec<_>>()), term.coefficient().0)
        };
        self.terms().map(key).cmp(other.terms().map(key))
    }
}

/// The terms with their monomials in descending order. Each list is dropped as soon as it has been read.
fn sorted(monomials: Monomials, coefficients: Coefficients) -> (Monomials, Coefficients) {
    let order = monomials.descending_order();
    let sorted = monomials.select(&order);
    drop(monomials);
    (sorted, coefficients.select(&order))
}
