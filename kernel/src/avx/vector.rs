//! Loops over residues modulo a prime below 2^50.

use super::doubles::Doubles;
use super::prime::{Prime, update};
use crate::Residue;

/// The nodes that are worked on at once, enough to hide most of the latency of a product.
const NODE_VECTORS: usize = 4;
const NODE_BLOCK: usize = 8 * NODE_VECTORS;

#[inline(always)]
pub(crate) fn scale<D: Doubles>(prime: Prime<D>, values: &mut [Residue], factor: Residue) {
    let factor = prime.constant(factor);
    update!(prime, values, [], |words, []| prime.words(prime.mul(words.words_as_values(), factor)));
}

#[inline(always)]
pub(crate) fn add_multiple<D: Doubles>(prime: Prime<D>, target: &mut [Residue], factor: Residue, source: &[Residue]) {
    let factor = prime.constant(factor);
    let len = target.len().min(source.len());
    update!(prime, &mut target[..len], [source], |target, [source]| {
        prime.words(prime.reduce(prime.mul_add(source.words_as_values(), factor, target.words_as_values())))
    });
}

#[inline(always)]
pub(crate) fn multiply<D: Doubles>(prime: Prime<D>, values: &mut [Residue], factors: &[Residue]) {
    let over_r = prime.over_r();
    let len = values.len().min(factors.len());
    update!(prime, &mut values[..len], [factors], |words, [factors]| {
        prime.words(prime.mul(prime.mul(words.words_as_values(), factors.words_as_values()), over_r))
    });
}

/// The integers that a block of nodes stand for, at size 5/8.
#[inline(always)]
fn load_nodes<D: Doubles>(prime: Prime<D>, nodes: &[Residue]) -> [D; NODE_VECTORS] {
    let mut vectors = prime.load_values(nodes);
    for vector in &mut vectors {
        *vector = prime.mul(*vector, prime.over_r());
    }
    vectors
}

#[inline(always)]
pub(crate) fn evaluate_all<D: Doubles>(
    prime: Prime<D>,
    coefficients: &[Residue],
    nodes: &[Residue],
    values: &mut [Residue],
) {
    for (nodes, values) in nodes.chunks(NODE_BLOCK).zip(values.chunks_mut(NODE_BLOCK)) {
        let nodes = load_nodes(prime, nodes);
        let mut sums = [prime.splat(0.0); NODE_VECTORS];
        for coefficient in coefficients.iter().rev() {
            let coefficient = prime.splat(coefficient.0 as i64 as f64);
            for (sum, &node) in sums.iter_mut().zip(&nodes) {
                *sum = prime.mul_add(*sum, node, coefficient);
            }
        }
        prime.store_values(sums, values);
    }
}

#[inline(always)]
pub(crate) fn add_power_sums<D: Doubles>(
    prime: Prime<D>,
    nodes: &[Residue],
    weights: &[Residue],
    sums: &mut [Residue],
) {
    for (nodes, weights) in nodes.chunks(NODE_BLOCK).zip(weights.chunks(NODE_BLOCK)) {
        let nodes = load_nodes(prime, nodes);
        let mut terms = prime.load_values::<NODE_VECTORS>(weights);
        for sums in sums.chunks_mut(8) {
            let mut totals = [prime.splat(0.0); 8];
            for total in &mut totals {
                for (term, &node) in terms.iter_mut().zip(&nodes) {
                    *term = prime.mul(*term, node);
                }
                *total = prime.reduce((terms[0] + terms[1]) + (terms[2] + terms[3]));
            }
            let [before] = prime.load_values(sums);
            prime.store_values([before + sums_of_lanes(totals)], sums);
        }
    }
}

/// Lane k gets the sum of the lanes of vector k.
#[inline(always)]
fn sums_of_lanes<D: Doubles>([a, b, c, d, e, f, g, h]: [D; 8]) -> D {
    let first = add_runs::<D, 2>(add_runs::<D, 1>(a, b), add_runs::<D, 1>(c, d));
    let second = add_runs::<D, 2>(add_runs::<D, 1>(e, f), add_runs::<D, 1>(g, h));
    add_runs::<D, 4>(first, second)
}

#[inline(always)]
fn add_runs<D: Doubles, const RUN: usize>(a: D, b: D) -> D {
    let [even, odd] = a.exchange::<RUN>(b);
    even + odd
}
