//! The steps of a product in doubles, each on one lane of a spectrum.

use core::arch::x86_64::{_mm256_and_pd, _mm256_castpd_si256, _mm256_castsi256_pd, _mm256_srli_epi64};

use super::doubles::{Doubles, Prime, add, balanced, from_words, splat, sub, to_words, update};
use super::transform;
use crate::{Field, Residue};

/// Turns a table of roots into doubles.
#[target_feature(enable = "avx2,fma")]
pub(crate) fn convert_roots(field: &Field, roots: &mut [Residue]) {
    let prime = Prime::new(field);
    let over_r = splat(balanced(field, field.value(Residue(1))));
    update(roots, [], |words, []| prime.reduce(prime.mul(from_words(words), over_r)));
}

/// Transforms words that are below `bound`, of which only the first `len` may be nonzero.
#[target_feature(enable = "avx2,fma")]
pub(crate) fn forward(field: &Field, data: &mut [Residue], len: usize, bound: u64, roots: &[Residue]) {
    let prime = Prime::new(field);
    if bound <= field.modulus() {
        update(&mut data[..len], [], |words, []| from_words(words));
    } else {
        let low_bits = splat(f64::from_bits(u32::MAX.into()));
        let shift = splat((1u64 << 32) as f64);
        update(&mut data[..len], [], |words, []| {
            let high = from_words(_mm256_castsi256_pd(_mm256_srli_epi64::<32>(_mm256_castpd_si256(words))));
            add(prime.mul(high, shift), from_words(_mm256_and_pd(words, low_bits)))
        });
    }
    transform::forward(prime, data, roots);
}

/// Multiplies by an integer below p, which leaves size 0.8.
#[target_feature(enable = "avx2,fma")]
pub(crate) fn scale(field: &Field, data: &mut [Residue], factor: u64) {
    let prime = Prime::new(field);
    let factor = splat(balanced(field, factor));
    update(data, [], |a, []| prime.mul(a, factor));
}

/// a = a b, where b has been scaled.
#[target_feature(enable = "avx2,fma")]
pub(crate) fn multiply(field: &Field, a: &mut [Residue], b: &[Residue]) {
    let prime = Prime::new(field);
    update(a, [b], |a, [b]| prime.mul(a, b));
}

/// a = a b + c d, where b and d have been scaled.
#[target_feature(enable = "avx2,fma")]
pub(crate) fn multiply_pair(field: &Field, a: &mut [Residue], others: [&[Residue]; 3]) {
    let prime = Prime::new(field);
    update(a, others, |a, [b, c, d]| prime.reduce(add(prime.mul(a, b), prime.mul(c, d))));
}

/// Transforms back, to words below p.
#[target_feature(enable = "avx2,fma")]
pub(crate) fn backward(field: &Field, data: &mut [Residue], roots: &[Residue]) {
    let prime = Prime::new(field);
    transform::backward(prime, data, roots);
    update(data, [], |a, []| to_words(prime.canonical(prime.reduce(a))));
}

/// Replaces words below 2^50 by those words over R, modulo a small prime.
#[target_feature(enable = "avx2,fma")]
pub(crate) fn reduce_words(field: &Field, data: &mut [Residue]) {
    let prime = Prime::new(field);
    let over_r = splat(balanced(field, field.value(Residue(1))));
    update(data, [], |words, []| to_words(prime.canonical(prime.mul(from_words(words), over_r))));
}

/// One step of Garner's algorithm: each word becomes (word - digit) `factor` modulo p.
#[target_feature(enable = "avx2,fma")]
pub(crate) fn remove_digits(field: &Field, data: &mut [Residue], digits: &[Residue], factor: u64) {
    let prime = Prime::new(field);
    let factor = splat(balanced(field, factor));
    let step = |word: Doubles, [digit]: [Doubles; 1]| prime.mul(sub(from_words(word), from_words(digit)), factor);
    update(data, [digits], |word, digit| to_words(prime.canonical(step(word, digit))));
}
