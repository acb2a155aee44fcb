//! The p-adic factors of a polynomial, and which subsets of them make a factor over Z.
//!
//! Zassenhaus's search (Modern Computer Algebra, algorithm 15.19) tries up to 2^r subsets of r factors.

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use henselbox_kernel::Residue;

use super::Zx;
use super::arithmetic::{BigModulus, Reduced, exact_quotient, norm_bits, primitive};
use super::local::DegreeSet;
use crate::error::Attempt;
use crate::integer::balance;
use crate::job::cancel::Cancel;

/// Subsets of one size are tried only if there are at most so many.
const MAX_SUBSETS: usize = 3000;

pub(super) struct Recombination {
    /// What is left to factor.
    pub rest: Zx,
    pub modulus: BigModulus,
    /// Its monic factors modulo the modulus, and modulo the prime.
    pub lifted: Vec<Reduced>,
    pub local: Vec<Vec<Residue>>,
    pub found: Vec<Zx>,
}

impl Recombination {
    /// Zassenhaus's search, smallest subsets first. It says whether what is left is irreducible.
    pub fn try_subsets(&mut self, possible: &DegreeSet, cancel: &Cancel) -> Attempt<bool> {
        let mut subset = vec![0];
        while 2 * subset.len() <= self.lifted.len() {
            cancel.check()?;
            let size = subset.len();
            let count = self.lifted.len();
            if size > 1 && (0..size).fold(1, |subsets, k| subsets * (count - k) / (k + 1)) > MAX_SUBSETS {
                return Ok(false);
            }
            let plausible = subset[size - 1] < count && possible.contains(self.degree(&subset));
            if plausible
                && let Some([factor, cofactor]) = self.divide(&self.rest, &subset, &(0..count).collect::<Vec<_>>())
            {
                self.found.push(factor);
                self.rest = cofactor;
                for &index in subset.iter().rev() {
                    self.lifted.remove(index);
                    self.local.remove(index);
                }
                subset = (subset[0]..subset[0] + size).collect();
            } else if let Some(k) = (0..size).rfind(|&k| subset[k] + size - k < count) {
                let next = subset[k] + 1;
                subset.splice(k.., next..next + size - k);
            } else {
                subset = (0..=size).collect();
            }
        }
        Ok(true)
    }

    pub fn degree(&self, subset: &[usize]) -> usize {
        subset.iter().map(|&index| self.lifted[index].len() - 1).sum()
    }

    /// If `subset` makes a factor of f, whose p-adic factors are `all`: it, and the cofactor.
    pub fn divide(&self, f: &[IBig], subset: &[usize], all: &[usize]) -> Option<[Zx; 2]> {
        if 2 * self.degree(subset) >= f.len() {
            let complement: Vec<_> = all.iter().copied().filter(|index| !subset.contains(index)).collect();
            return self.divide(f, &complement, all).map(|[cofactor, factor]| [factor, cofactor]);
        }
        let modulus = &self.modulus;
        let leading = &f[f.len() - 1];
        let scale = modulus.reduce_signed(leading);
        let factors = subset.iter().map(|&index| &self.lifted[index]);
        // Two coefficients reject nearly every wrong subset before any product is formed.
        let trace: UBig = factors.clone().map(|factor| &factor[factor.len() - 2]).sum();
        if balance(modulus.reduce(trace * &scale), &modulus.value).bit_len() > norm_bits(f) + f.len().bit_len() {
            return None;
        }
        let constant = factors.clone().fold(scale.clone(), |product, factor| modulus.reduce(product * &factor[0]));
        if constant.is_zero() || !(leading * &f[0] % balance(constant, &modulus.value)).is_zero() {
            return None;
        }
        let factor = primitive(modulus.balanced(modulus.mul(&[scale], &self.multiply(subset))));
        exact_quotient(f, &factor).map(|cofactor| [factor, cofactor])
    }

    fn multiply(&self, subset: &[usize]) -> Reduced {
        match subset {
            [] => vec![UBig::ONE],
            [index] => self.lifted[*index].clone(),
            _ => self
                .modulus
                .mul(&self.multiply(&subset[..subset.len() / 2]), &self.multiply(&subset[subset.len() / 2..])),
        }
    }
}
