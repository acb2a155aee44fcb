//! Prony's method: the nodes m and weights c of a sequence v(k) = Σ c m^k, for k from 1.
//!
//! With s terms it takes 2 s + 1 values, O(s^2) operations, and the roots of a polynomial of degree s.

use henselbox_kernel::owned::{Ring, zeros};
use henselbox_kernel::{Field, Residue, Serial, poly};

use crate::error::Attempt;
use crate::job::dice::Dice;
use crate::zx;

/// The monic polynomial whose roots are the nodes, if the values are enough to show it.
pub(crate) fn node_polynomial(field: &Field, values: &[Residue]) -> Attempt<Option<Vec<Residue>>> {
    let mut recurrence = zeros(values.len() + 1)?;
    let mut scratch = zeros(poly::shortest_recurrence_scratch(values.len()))?;
    let order = poly::shortest_recurrence(field, values, &mut recurrence, &mut scratch)?;
    Ok((2 * order < values.len()).then(|| recurrence[..=order].iter().rev().copied().collect()))
}

/// The nodes, if the values show them, and they are distinct and not zero.
pub(crate) fn nodes(ring: &Ring, values: &[Residue], dice: &mut Dice) -> Attempt<Option<Vec<Residue>>> {
    match node_polynomial(ring.field(), values)? {
        Some(polynomial) if !polynomial[0].is_zero() => zx::roots(ring, &polynomial, &mut dice.rng),
        _ => Ok(None),
    }
}

/// The weights, given the nodes and at least as many values.
pub(crate) fn weights(ring: &Ring, nodes: &[Residue], values: &[Residue]) -> Attempt<Vec<Residue>> {
    let mut weights = values[..nodes.len()].to_vec();
    if !nodes.is_empty() {
        let solver = ring.solver(nodes, &Serial)?;
        solver.solve(&mut weights, &mut solver.tree().scratch()?, &Serial)?;
    }
    Ok(weights)
}
