//! Factoring square-free polynomials in Z\[x\].
//!
//! A polynomial is its coefficients, the constant first, with no zero at the high end. It is
//! factored modulo a small prime, the factors are lifted p-adically, and they are recombined: by
//! trying subsets where those are few, and by van Hoeij's lattice method otherwise.

mod arithmetic;
mod capelli;
mod cyclotomic;
mod division;
mod hensel;
mod knapsack;
mod kronecker;
mod lll;
pub(crate) mod local;
mod recombine;
mod subsets;
#[cfg(test)]
mod tests;

pub(crate) use arithmetic::{modulo, primitive};
use dashu_int::IBig;
use henselbox_kernel::owned::Ring;
use henselbox_kernel::{poly, prime};
use rand_core::Rng;

use crate::error::{Attempt, Unlucky};
use crate::job::cancel::Cancel;
pub(crate) use local::{DegreeSet, LocalFactors, roots, roots_in_field};

pub(crate) type Zx = Vec<IBig>;

/// The irreducible factors of a primitive, square-free polynomial with a positive leading
/// coefficient and a positive degree.
pub(crate) fn factor(f: &[IBig], rng: &mut impl Rng, cancel: &Cancel) -> Attempt<Vec<Zx>> {
    if f.len() > 2 && f[0].is_zero() {
        let mut factors = factor(&f[1..], rng, cancel)?;
        factors.push(vec![IBig::ZERO, IBig::ONE]);
        return Ok(factors);
    }
    if let Some(factors) = cyclotomic::factor_binomial(f) {
        return Ok(factors);
    }
    // For g(x^k), factor g, and then raise x to one prime of k at a time: the pieces stay small.
    let exponents = (0..f.len()).filter(|&exponent| !f[exponent].is_zero());
    let mut stride = exponents.fold(f.len() - 1, dashu_base::Gcd::gcd);
    let mut factors = factor_dense(f.iter().step_by(stride).cloned().collect(), rng, cancel)?;
    for step in 2..f.len() {
        while stride.is_multiple_of(step) {
            stride /= step;
            for g in std::mem::take(&mut factors) {
                let is_irreducible = capelli::stays_irreducible(&g, step as u64, rng, cancel)?;
                let mut inflated = vec![IBig::ZERO; (g.len() - 1) * step + 1];
                for (slot, coefficient) in inflated.iter_mut().step_by(step).zip(g) {
                    *slot = coefficient;
                }
                factors.extend(if is_irreducible { vec![inflated] } else { factor_dense(inflated, rng, cancel)? });
            }
        }
    }
    Ok(factors)
}

/// Another prime may prove irreducibility, or give fewer local factors. The search ends after so
/// many that did neither.
const PATIENCE: usize = 2;
/// From this degree on, another prime costs more than the lattice takes for so few factors.
const COSTLY_DEGREE: usize = 100;
const FEW_FACTORS: usize = 30;
const MAX_PRIMES: usize = 200;

/// The bits of a prime to factor modulo. It must exceed the degree. With at most 14, products take a single transform.
pub(crate) fn prime_bits(degree: usize) -> u32 {
    (degree.ilog2() + 7).min(14).max(degree.ilog2() + 2)
}

fn factor_dense(f: Zx, rng: &mut impl Rng, cancel: &Cancel) -> Attempt<Vec<Zx>> {
    let degree = f.len() - 1;
    let mut possible = DegreeSet::all(degree);
    let mut best = None::<(Ring, LocalFactors)>;
    let mut idle = 0;
    for tries in 0..MAX_PRIMES as u32 {
        let is_good_enough = degree >= COSTLY_DEGREE
            && best
                .as_ref()
                .is_some_and(|(_, local)| local.count() <= FEW_FACTORS.max(degree / 16).min(2 * FEW_FACTORS));
        if possible.is_trivial() || idle == PATIENCE || is_good_enough {
            break;
        }
        // Small primes factor faster. They grow in case the discriminant has very many of them.
        let ring = Ring::new(prime::random(rng, (prime_bits(degree) + tries / 4).min(63))?);
        let image = modulo(ring.field(), &f);
        if poly::trim(&image).len() == f.len()
            && let Some(local) = LocalFactors::new(&ring, image, cancel)?
        {
            let before = possible.len();
            possible.restrict(&local);
            let is_best = best.as_ref().is_none_or(|(_, best)| local.count() < best.count());
            idle = if is_best || possible.len() < before { 0 } else { idle + 1 };
            if is_best {
                best = Some((ring, local));
            }
        }
    }
    if possible.is_trivial() {
        return Ok(vec![f]);
    }
    let (ring, local) = best.ok_or(Unlucky::DegenerateImage)?;
    let local = local.split(&ring, rng, cancel)?;
    recombine::recombine(f, &ring, local, &possible, cancel)
}
