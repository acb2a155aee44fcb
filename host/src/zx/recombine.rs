//! From p-adic factors to factors over Z.

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use henselbox_kernel::Residue;
use henselbox_kernel::owned::Ring;

use super::arithmetic::{BigModulus, Reduced, exact_quotient, norm_bits, primitive};
use super::{DegreeSet, Zx, hensel, knapsack};
use crate::Cancel;
use crate::error::{Attempt, Unlucky};
use crate::integer::balance;

/// Subsets of one size are tried only if there are at most so many.
const MAX_SUBSETS: usize = 3000;
/// With more local factors than this, subsets should first thin them out.
const MAX_EARLY_FACTORS: usize = 64;
/// The lattice needs a precision polynomial in the input. Doubling this often passes any real need.
const MAX_DOUBLINGS: usize = 12;

/// The factors over Z of f, given its irreducible factors modulo a prime.
pub(super) fn recombine(
    f: Zx,
    ring: &Ring,
    local: Vec<Vec<Residue>>,
    possible: &DegreeSet,
    cancel: &Cancel,
) -> Attempt<Vec<Zx>> {
    // Mignotte: a factor of at most half the degree, scaled to f's leading coefficient, is this short.
    let mut bits = norm_bits(&f) + f.len() / 2 + 2;
    let likely = Some(knapsack::likely_precision(&f, local.len()))
        .filter(|likely| 3 * likely < bits && local.len() < MAX_EARLY_FACTORS);
    let (modulus, lifted) = hensel::lift(&f, ring, &local, likely.unwrap_or(bits), cancel)?;
    let mut state = Recombination { rest: f, modulus, lifted, local, found: Vec::new() };
    // Far less precision is often enough for the lattice to prove f irreducible, or to find small factors.
    if likely.is_some() {
        if let Some(factors) = knapsack::solve(&state, cancel)? {
            return Ok(factors);
        }
        (state.modulus, state.lifted) = hensel::lift(&state.rest, ring, &state.local, bits, cancel)?;
    }
    if state.try_subsets(possible, cancel)? {
        state.found.push(state.rest);
        return Ok(state.found);
    }
    for _ in 0..MAX_DOUBLINGS {
        if let Some(factors) = knapsack::solve(&state, cancel)? {
            return Ok([state.found, factors].concat());
        }
        bits *= 2;
        (state.modulus, state.lifted) = hensel::lift(&state.rest, ring, &state.local, bits, cancel)?;
    }
    Err(Unlucky::NoLift.into())
}

pub(super) struct Recombination {
    /// What is left to factor.
    pub rest: Zx,
    pub modulus: BigModulus,
    /// Its monic factors modulo the modulus, and modulo the prime.
    pub lifted: Vec<Reduced>,
    local: Vec<Vec<Residue>>,
    found: Vec<Zx>,
}

impl Recombination {
    /// Zassenhaus's search, smallest subsets first. It says whether what is left is irreducible.
    fn try_subsets(&mut self, possible: &DegreeSet, cancel: &Cancel) -> Attempt<bool> {
        let mut subset = vec![0];
        while 2 * subset.len() <= self.lifted.len() {
            cancel.check()?;
            let (size, count) = (subset.len(), self.lifted.len());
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
        let (modulus, leading) = (&self.modulus, &f[f.len() - 1]);
        let (scale, factors) = (modulus.reduce_signed(leading), subset.iter().map(|&index| &self.lifted[index]));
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
