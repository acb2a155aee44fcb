//! The steps of a product in doubles, each on one lane of a spectrum. A fixed operand has size 3/4.

use super::doubles::Doubles;
use super::prime::{Prime, update};
use crate::Residue;

/// Turns a table of roots into doubles.
#[inline(always)]
pub(crate) fn convert_roots<D: Doubles>(prime: Prime<D>, roots: &mut [Residue]) {
    let over_r = prime.over_r();
    update!(prime, roots, [], |words, []| prime.reduce(prime.mul(words.words_as_values(), over_r)));
}

/// Turns words that are below `bound` into doubles of size 1.
#[inline(always)]
pub(crate) fn from_words<D: Doubles>(prime: Prime<D>, data: &mut [Residue], bound: u64) {
    if bound <= prime.field.modulus() {
        return update!(prime, data, [], |words, []| words.words_as_values());
    }
    let shift = prime.splat((1u64 << 32) as f64);
    update!(prime, data, [], |words, []| {
        let [low, high] = words.word_halves();
        prime.reduce(high.words_as_values() * shift) + low.words_as_values()
    });
}

/// Turns doubles into words below p.
#[inline(always)]
pub(crate) fn to_words<D: Doubles>(prime: Prime<D>, data: &mut [Residue]) {
    update!(prime, data, [], |a, []| prime.words(prime.reduce(a)));
}

/// Multiplies values of size 2 by the integer that `factor` stands for, which leaves size 3/4.
#[inline(always)]
pub(crate) fn scale<D: Doubles>(prime: Prime<D>, data: &mut [Residue], factor: Residue) {
    let factor = prime.constant(factor);
    update!(prime, data, [], |a, []| prime.mul(a, factor));
}

/// a = a `factor` - b.
#[inline(always)]
pub(crate) fn scale_and_subtract<D: Doubles>(prime: Prime<D>, a: &mut [Residue], factor: Residue, b: &[Residue]) {
    let factor = prime.constant(factor);
    update!(prime, a, [b], |a, [b]| prime.reduce(prime.mul(a, factor) - b));
}

/// a = `constant` - a.
#[inline(always)]
pub(crate) fn subtract_from<D: Doubles>(prime: Prime<D>, constant: Residue, a: &mut Residue) {
    *a = Residue((prime.field.balanced(constant) as f64 - f64::from_bits(a.0)).to_bits());
}

/// a = a b, where b is fixed.
#[inline(always)]
pub(crate) fn multiply<D: Doubles>(prime: Prime<D>, a: &mut [Residue], b: &[Residue]) {
    update!(prime, a, [b], |a, [b]| prime.mul(a, b));
}

/// a = a b + c d, where b and d are fixed.
#[inline(always)]
pub(crate) fn multiply_pair<D: Doubles>(prime: Prime<D>, a: &mut [Residue], others: [&[Residue]; 3]) {
    update!(prime, a, others, |a, [b, c, d]| prime.reduce(prime.mul(a, b) + prime.mul(c, d)));
}

/// Replaces words below 2^50 by those words over R, modulo a small prime.
#[inline(always)]
pub(crate) fn reduce_words<D: Doubles>(prime: Prime<D>, data: &mut [Residue]) {
    let over_r = prime.over_r();
    update!(prime, data, [], |words, []| prime.words(prime.mul(words.words_as_values(), over_r)));
}

/// One step of Garner's algorithm: each word becomes (word - digit) `factor` modulo p.
#[inline(always)]
pub(crate) fn remove_digits<D: Doubles>(prime: Prime<D>, data: &mut [Residue], digits: &[Residue], factor: Residue) {
    let factor = prime.constant(factor);
    update!(prime, data, [digits], |word, [digit]| {
        prime.words(prime.mul(word.words_as_values() - digit.words_as_values(), factor))
    });
}
