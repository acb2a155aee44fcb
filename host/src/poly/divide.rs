//! Exact division, by Johnson's method ("Sparse polynomial arithmetic", 1974).
//!
//! A heap holds, for each term of the quotient, its next product with a term of the divisor. With
//! q and d terms that costs O(q d log q). A division that is not exact mostly fails at once.

use std::collections::BinaryHeap;

use dashu_base::DivRem;
use dashu_int::IBig;

use super::{Coefficients, Monomials, Polynomial};

/// A packed monomial: its first word, and the others, which mostly do not exist.
type Packed = (u64, Option<Box<[u64]>>);

fn packed(words: &[u64]) -> Packed {
    (words[0], (words.len() > 1).then(|| words[1..].into()))
}

fn product(a: &[u64], b: &[u64]) -> Packed {
    let others = || a[1..].iter().zip(&b[1..]).map(|(a, b)| a + b).collect();
    (a[0] + b[0], (a.len() > 1).then(others))
}

impl Polynomial {
    /// The quotient by a nonzero divisor, if it is exact over Z.
    pub(crate) fn exact_quotient(&self, divisor: &Self) -> Option<Self> {
        if divisor.monomials.bounds().any(|(variable, degree)| degree > self.degree(variable)) {
            return None;
        }
        let factors = divisor.monomials.repacked(&self.monomials);
        let mut quotient = Self { monomials: self.monomials.select(&[]), coefficients: Coefficients::default() };
        let mut heap = BinaryHeap::<(Packed, usize, usize)>::new();
        let mut own = (0..self.len()).map(|index| (packed(self.monomials.words(index)), index)).peekable();
        let advance = |heap: &mut BinaryHeap<_>, terms: &Monomials, term: usize, factor: usize| {
            if factor < factors.len() {
                heap.push((product(terms.words(term), factors.words(factor)), term, factor));
            }
        };
        while let Some(highest) = own.peek().map(|entry| &entry.0).max(heap.peek().map(|entry| &entry.0)).cloned() {
            let mut rest =
                own.next_if(|entry| entry.0 == highest).map_or(IBig::ZERO, |entry| self.coefficients.get(entry.1));
            while heap.peek().is_some_and(|entry| entry.0 == highest) {
                let (_, term, factor) = heap.pop()?;
                rest -= quotient.coefficients.get(term) * divisor.coefficients.get(factor);
                advance(&mut heap, &quotient.monomials, term, factor + 1);
            }
            if rest.is_zero() {
                continue;
            }
            let (coefficient, remainder) = rest.div_rem(divisor.coefficients.get(0));
            let words = std::iter::once(&highest.0).chain(highest.1.iter().flatten()).zip(factors.words(0));
            quotient.monomials.push_words(words.map(|(word, lead)| word.wrapping_sub(*lead)));
            quotient.coefficients.push(coefficient);
            // An exponent that borrowed from its neighbour is too high here, so no product overflows.
            let term = quotient.len() - 1;
            let fits = |(variable, exponent)| exponent <= self.degree(variable) - divisor.degree(variable);
            if !remainder.is_zero() || !quotient.monomials.powers(term).all(fits) {
                return None;
            }
            advance(&mut heap, &quotient.monomials, term, 1);
        }
        Some(Self { monomials: quotient.monomials.map(0, |_| {}), ..quotient })
    }
}
