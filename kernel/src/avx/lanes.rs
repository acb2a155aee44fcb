//! Lanes as doubles of size 1/2.

use super::doubles::{Doubles, Prime, add, from_words, load, mul_add, splat, store, sub, to_words};
use crate::lanes::{Block, Constant, WIDTH};
use crate::{Field, Residue};

const VECTORS: usize = WIDTH / 4;
/// The vectors whose sums are in registers at once.
const GROUP: usize = 4;
/// A sum that starts here is rounded to multiples of 2^50, and has room for so many products.
const HIGH_OFFSET: f64 = (3u128 << 101) as f64;
const PRODUCTS: usize = 8;

#[inline]
fn vector(block: &Block, index: usize) -> Doubles {
    load(block.0.as_chunks::<4>().0[index].map(Residue))
}

#[inline]
fn set_vector(block: &mut Block, index: usize, value: Doubles) {
    block.0.as_chunks_mut::<4>().0[index] = store(value).map(|word| word.0);
}

#[target_feature(enable = "avx2,fma")]
pub(crate) fn from_integers(field: &Field, len: usize, mut values: impl Iterator<Item = u64>, out: &mut Block) {
    let prime = Prime::new(field);
    for index in 0..len.div_ceil(4) {
        let mut next = || Residue(values.next().unwrap_or(0));
        set_vector(out, index, prime.reduce(from_words(load([next(), next(), next(), next()]))));
    }
}

#[target_feature(enable = "avx2,fma")]
pub(crate) fn to_integers(field: &Field, block: &Block) -> [u64; WIDTH] {
    let prime = Prime::new(field);
    let mut integers = Block::ZERO;
    for index in 0..VECTORS {
        set_vector(&mut integers, index, to_words(prime.canonical(vector(block, index))));
    }
    integers.0
}

#[target_feature(enable = "avx2,fma")]
pub(crate) fn add_products<'a>(
    field: &Field,
    len: usize,
    sum: &Block,
    pairs: impl Iterator<Item = (&'a Block, &'a Block)> + Clone,
    out: &mut Block,
) {
    add_all(field, len, sum, out, pairs, |(a, b), index| (vector(a, index), vector(b, index)))
}

#[target_feature(enable = "avx2,fma")]
pub(crate) fn add_multiples<'a>(
    field: &Field,
    len: usize,
    sum: &Block,
    terms: impl Iterator<Item = (Constant, &'a Block)> + Clone,
    out: &mut Block,
) {
    add_all(field, len, sum, out, terms, |(constant, b), index| (splat(f64::from_bits(constant.0)), vector(b, index)))
}

/// Each product is split exactly: its high part goes into one sum, and what that rounds off into another.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn add_all<T: Copy>(
    field: &Field,
    len: usize,
    sum: &Block,
    out: &mut Block,
    terms: impl Iterator<Item = T> + Clone,
    factors: impl Fn(T, usize) -> (Doubles, Doubles),
) {
    let prime = Prime::new(field);
    let offset = splat(HIGH_OFFSET);
    let total = |high, low| prime.reduce(add(prime.reduce(sub(high, offset)), low));
    for first in (0..VECTORS).step_by(GROUP).take(len.div_ceil(4 * GROUP)) {
        let mut highs = [offset; GROUP];
        let mut lows = [offset; GROUP];
        for (k, low) in lows.iter_mut().enumerate() {
            *low = vector(sum, first + k);
        }
        let mut room = PRODUCTS;
        for term in terms.clone() {
            if room == 0 {
                for k in 0..GROUP {
                    lows[k] = total(highs[k], lows[k]);
                }
                highs = [offset; GROUP];
                room = PRODUCTS;
            }
            room -= 1;
            for k in 0..GROUP {
                let (a, b) = factors(term, first + k);
                let high = mul_add(a, b, highs[k]);
                lows[k] = add(lows[k], mul_add(a, b, sub(highs[k], high)));
                highs[k] = high;
            }
        }
        for k in 0..GROUP {
            set_vector(out, first + k, total(highs[k], lows[k]));
        }
    }
}

/// Inverts along a tree of products, whose root is one scalar.
#[target_feature(enable = "avx2,fma")]
pub(crate) fn invert(field: &Field, len: usize, block: &Block) -> (Block, u32) {
    let prime = Prime::new(field);
    let mut block = *block;
    let mut zeros = 0;
    for (lane, word) in block.0.iter_mut().enumerate() {
        let is_zero = *word << 1 == 0;
        zeros |= u32::from(is_zero && lane < len) << lane;
        *word = if is_zero || lane >= len { 1f64.to_bits() } else { *word };
    }
    // Vertex k has the children 2k and 2k + 1.
    let mut products = [splat(0.0); 2 * VECTORS];
    for index in 0..VECTORS {
        products[VECTORS + index] = vector(&block, index);
    }
    for vertex in (1..VECTORS).rev() {
        products[vertex] = prime.mul(products[2 * vertex], products[2 * vertex + 1]);
    }
    let [a, b, c, d] = store(to_words(prime.canonical(products[1]))).map(|word| field.residue(word.0));
    let (left, right) = (field.mul(a, b), field.mul(c, d));
    let Ok(inverse) = field.inverse(field.mul(left, right)) else { return (Block::ZERO, u32::MAX) };
    let (over_left, over_right) = (field.mul(inverse, right), field.mul(inverse, left));
    let root = [(over_left, b), (over_left, a), (over_right, d), (over_right, c)];
    let mut inverses = products;
    inverses[1] = from_words(load(root.map(|(x, y)| Residue(field.value(field.mul(x, y))))));
    for vertex in 2..2 * VECTORS {
        inverses[vertex] = prime.mul(inverses[vertex / 2], products[vertex ^ 1]);
    }
    for index in 0..VECTORS {
        set_vector(&mut block, index, prime.reduce(inverses[VECTORS + index]));
    }
    (block, zeros)
}

#[target_feature(enable = "avx2,fma")]
pub(crate) fn constant(field: &Field, residue: Residue) -> Constant {
    Constant(super::doubles::balanced(field, field.value(residue)).to_bits())
}
