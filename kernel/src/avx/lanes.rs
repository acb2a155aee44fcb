//! Lanes as doubles of size 1/2.

use super::doubles::{Doubles, lane_map};
use super::prime::Prime;
use crate::Residue;
use crate::lanes::{Block, Constant, WIDTH};

const VECTORS: usize = WIDTH / 8;

#[inline(always)]
fn vector<D: Doubles>(prime: Prime<D>, block: &Block, index: usize) -> D {
    prime.load(&block.0.as_chunks().0[index])
}

#[inline(always)]
fn set_vector(block: &mut Block, index: usize, value: impl Doubles) {
    block.0.as_chunks_mut().0[index] = value.store();
}

#[inline(always)]
pub(crate) fn from_integers<D: Doubles>(
    prime: Prime<D>,
    len: usize,
    mut values: impl Iterator<Item = u64>,
    out: &mut Block,
) {
    for index in 0..len.div_ceil(8) {
        let mut words = [Residue::ZERO; 8];
        for word in &mut words {
            word.0 = values.next().unwrap_or(0);
        }
        set_vector(out, index, prime.balance(prime.load(&words).words_as_values()));
    }
}

#[inline(always)]
pub(crate) fn to_integers<D: Doubles>(prime: Prime<D>, block: &Block) -> [u64; WIDTH] {
    let mut integers = Block::ZERO;
    for index in 0..VECTORS {
        set_vector(&mut integers, index, prime.words(vector(prime, block, index)));
    }
    integers.0.map(|word| word.0)
}

#[inline(always)]
pub(crate) fn from_residues<D: Doubles>(prime: Prime<D>, residues: &[Residue], out: &mut Block) {
    let over_r = prime.over_r();
    for (index, words) in prime.load_values::<VECTORS>(residues).into_iter().enumerate() {
        set_vector(out, index, prime.reduce(prime.mul(words, over_r)));
    }
}

#[inline(always)]
pub(crate) fn to_residues<D: Doubles>(prime: Prime<D>, block: &Block, out: &mut [Residue]) {
    let r = prime.constant(prime.field.residue(prime.field.one().0));
    let mut words = [r; VECTORS];
    for (index, words) in words.iter_mut().enumerate() {
        *words = prime.mul(vector(prime, block, index), r);
    }
    prime.store_values(words, out);
}

#[inline(always)]
pub(crate) fn add_products<'a, D: Doubles>(
    prime: Prime<D>,
    len: usize,
    sum: &Block,
    pairs: impl Iterator<Item = (&'a Block, &'a Block)> + Clone,
    out: &mut Block,
) {
    add_all(
        prime,
        len,
        sum,
        out,
        pairs,
        #[inline(always)]
        |(a, b), index| (vector(prime, a, index), vector(prime, b, index)),
    );
}

#[inline(always)]
pub(crate) fn add_multiples<'a, D: Doubles>(
    prime: Prime<D>,
    len: usize,
    sum: &Block,
    terms: impl Iterator<Item = (Constant, &'a Block)> + Clone,
    out: &mut Block,
) {
    add_all(
        prime,
        len,
        sum,
        out,
        terms,
        #[inline(always)]
        |(constant, b), index| (prime.splat(f64::from_bits(constant.0)), vector(prime, b, index)),
    );
}

/// Works on as many vectors at once as the registers have room for.
#[inline(always)]
fn add_all<D: Doubles, T: Copy>(
    prime: Prime<D>,
    len: usize,
    sum: &Block,
    out: &mut Block,
    terms: impl Iterator<Item = T> + Clone,
    factors: impl Fn(T, usize) -> (D, D) + Copy,
) {
    if D::IS_ROOMY && len > WIDTH / 2 {
        return add_from::<D, T, VECTORS>(prime, 0, sum, out, terms, factors);
    }
    add_from::<D, T, { VECTORS / 2 }>(prime, 0, sum, out, terms.clone(), factors);
    if len > WIDTH / 2 {
        add_from::<D, T, { VECTORS / 2 }>(prime, VECTORS / 2, sum, out, terms, factors);
    }
}

#[inline(always)]
fn add_from<D: Doubles, T: Copy, const N: usize>(
    prime: Prime<D>,
    first: usize,
    sum: &Block,
    out: &mut Block,
    terms: impl Iterator<Item = T>,
    factors: impl Fn(T, usize) -> (D, D),
) {
    let mut starts = [prime.splat(0.0); N];
    for (k, start) in starts.iter_mut().enumerate() {
        *start = vector(prime, sum, first + k);
    }
    let totals = prime.add_products(
        starts,
        terms,
        #[inline(always)]
        |term, k| factors(term, first + k),
    );
    for (k, total) in totals.into_iter().enumerate() {
        set_vector(out, first + k, total);
    }
}

/// The inverses in the first `len` lanes, unless one is zero. Each is the product of the others over that of all.
#[inline(always)]
pub(crate) fn invert<D: Doubles>(prime: Prime<D>, len: usize, block: &Block) -> Option<Block> {
    let mut block = *block;
    block.0[len..].fill(Residue(1f64.to_bits()));
    let [a, b] = [vector(prime, &block, 0), vector(prime, &block, 1)];
    let [c, d] = [vector(prime, &block, 2), vector(prime, &block, 3)];
    let [left, right] = [prime.mul(a, b), prime.mul(c, d)];
    let mut products = prime.mul(left, right);
    let mut others = join_runs::<D, 4>(prime, &mut products);
    others = prime.mul(others, join_runs::<D, 2>(prime, &mut products));
    others = prime.mul(others, join_runs::<D, 1>(prime, &mut products));
    let [beside_left, beside_right] = [prime.mul(others, right), prime.mul(others, left)];
    let inverse = prime.constant(prime.field.inverse(prime.field.signed(products.lanes()[0] as i64)).ok()?);
    for (index, (beside, partner)) in
        [(beside_left, b), (beside_left, a), (beside_right, d), (beside_right, c)].into_iter().enumerate()
    {
        set_vector(&mut block, index, prime.reduce(prime.mul(prime.mul(beside, partner), inverse)));
    }
    Some(block)
}

/// Multiplies each lane by the one `RUN` away, and returns those.
#[inline(always)]
fn join_runs<D: Doubles, const RUN: usize>(prime: Prime<D>, products: &mut D) -> D {
    let partners = products.pick(*products, lane_map!(|lane| lane ^ RUN));
    *products = prime.mul(*products, partners);
    partners
}
