//! From p-adic factors to factors over Z: by subsets while those are few, and then by the lattice.

use henselbox_kernel::Residue;
use henselbox_kernel::owned::Ring;

use super::arithmetic::norm_bits;
use super::knapsack::LatticeVerdict;
use super::local::product;
use super::subsets::Recombination;
use super::{DegreeSet, Zx, hensel, knapsack};
use crate::error::{Attempt, Unlucky};
use crate::job::cancel::Cancel;

/// With more local factors than this, subsets should first thin them out.
const MAX_EARLY_FACTORS: usize = 128;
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
    let enough = norm_bits(&f) + f.len() / 2 + 2;
    // Far less precision is often enough for the lattice to prove f irreducible, or to find small factors.
    let likely = knapsack::likely_precision(&f, local.len());
    let mut bits = if 3 * likely < enough && local.len() < MAX_EARLY_FACTORS { likely } else { enough };
    let (modulus, lifted) = hensel::lift(&f, ring, &local, bits, cancel)?;
    let mut state = Recombination { rest: f, modulus, lifted, local, found: Vec::new() };
    while bits >> MAX_DOUBLINGS < enough {
        let is_precise = bits >= enough;
        if is_precise && state.try_subsets(possible, cancel)? {
            state.found.push(state.rest);
            return Ok(state.found);
        }
        let singles = (0..state.local.len()).map(|index| vec![index]).collect();
        let finding = match knapsack::separate(&state, singles) {
            Some(factors) => LatticeVerdict::Factors(factors),
            None => knapsack::solve(&state, is_precise, cancel)?,
        };
        let classes = match finding {
            LatticeVerdict::Factors(factors) => return Ok([state.found, factors].concat()),
            LatticeVerdict::Classes(classes) => classes,
        };
        let merge = |class: &Vec<usize>| product(ring, class.iter().map(|&index| &state.local[index]));
        state.local = classes.iter().map(merge).collect::<Attempt<_>>()?;
        bits = if is_precise || 4 * bits < enough { 2 * bits } else { enough };
        (state.modulus, state.lifted) = hensel::lift(&state.rest, ring, &state.local, bits, cancel)?;
    }
    Err(Unlucky::NoLift.into())
}
