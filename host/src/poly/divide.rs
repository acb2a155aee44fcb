//! Coefficients with respect to one variable, and exact division.

use std::collections::BinaryHeap;

use dashu_base::DivRem;
use dashu_int::IBig;

use super::{Coefficients, Monomials, Polynomial};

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

    /// The quotient by a nonzero divisor, if it is exact over Z.
    ///
    /// Johnson's method: a heap holds, for each term of the quotient, its next product with a term
    /// of the divisor.
    pub(crate) fn exact_quotient(&self, divisor: &Self) -> Option<Self> {
        let len = self
            .monomials
            .bounds()
            .chain(divisor.monomials.bounds())
            .map(|(variable, _)| variable + 1)
            .max()
            .unwrap_or(0);
        let room: Vec<_> = (0..len)
            .map(|variable| self.degree(variable).checked_sub(divisor.degree(variable)))
            .collect::<Option<_>>()?;
        let dense = |monomials: &Monomials, index| {
            let mut exponents = vec![0; len];
            for (variable, exponent) in monomials.powers(index) {
                exponents[variable] = exponent;
            }
            exponents
        };
        let factors: Vec<_> = (0..divisor.len()).map(|index| dense(&divisor.monomials, index)).collect();
        let mut monomials = Monomials::new(room.iter().copied().enumerate());
        let mut coefficients = Coefficients::default();
        let mut heap = BinaryHeap::<(Vec<u32>, usize, usize)>::new();
        let mut next = 0;
        let advance = |heap: &mut BinaryHeap<_>, mut product: Vec<u32>, term, factor: usize| {
            if let Some(following) = factors.get(factor + 1) {
                for (e, (new, old)) in product.iter_mut().zip(following.iter().zip(&factors[factor])) {
                    *e = *e - old + new;
                }
                heap.push((product, term, factor + 1));
            }
        };
        loop {
            let own = (next < self.len()).then(|| dense(&self.monomials, next));
            let Some(highest) = own.as_ref().max(heap.peek().map(|entry| &entry.0)).cloned() else {
                return Some(Self { monomials: monomials.map(0, |_| {}), coefficients });
            };
            let mut rest = IBig::ZERO;
            if own.as_ref() == Some(&highest) {
                rest = self.coefficients.get(next);
                next = next + 1;
            }
            while heap.peek().is_some_and(|entry| entry.0 == highest) {
                let (product, term, factor) = heap.pop()?;
                rest -= coefficients.get(term) * divisor.coefficients.get(factor);
                advance(&mut heap, product, term, factor);
            }
            if !rest.is_zero() {
                let (coefficient, remainder) = rest.div_rem(divisor.coefficients.get(0));
                let fits = |variable: usize| {
                    highest[variable]
                        .checked_sub(factors[0][variable])
                        .is_some_and(|exponent| exponent <= room[variable])
                };
                if !remainder.is_zero() || !(0..len).all(fits) {
                    return None;
                }
                monomials.push(|variable| highest[variable] - factors[0][variable]);
                coefficients.push(coefficient);
                advance(&mut heap, highest, monomials.len() - 1, 0);
            }
        }
    }
}
