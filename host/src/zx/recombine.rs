//! From p-adic factors to factors over Z: by subsets while those are few, and then by the lattice.

use henselbox_kernel::Residue;
use henselbox_kernel::owned::Ring;

use super::arithmetic::norm_bits;
use super::subsets::Recombination;
use super::{DegreeSet, Zx, hensel, knapsack};
use crate::error::{Attempt, Unlucky};
use crate::job::cancel::Cancel;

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
