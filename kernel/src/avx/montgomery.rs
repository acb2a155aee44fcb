//! Transforms on four residues at a time, for primes c 2^32 + 1.
//!
//! AVX2 multiplies only 32-bit halves. For these primes each half of a Montgomery reduction is one
//! such product, as the quotient digit is the low half itself.

use core::arch::x86_64::{
    __m256i, _mm256_add_epi64 as add, _mm256_blend_epi32, _mm256_blendv_pd, _mm256_castpd_si256, _mm256_castsi256_pd,
    _mm256_mul_epu32 as mul_low, _mm256_permute2x128_si256, _mm256_set1_epi64x, _mm256_setzero_si256,
    _mm256_srli_epi64, _mm256_sub_epi64 as sub, _mm256_unpackhi_epi64, _mm256_unpacklo_epi64,
};

use crate::ntt::{IN_CACHE, minus_inverse};
use crate::{Field, Residue};

type Four = [Residue; 4];

#[target_feature(enable = "avx2")]
pub(crate) fn forward(field: Field, data: &mut [Residue], roots: &[Residue], index: usize) {
    forward_block(Lanes::new(field), roots, data.as_chunks_mut().0, index);
}

#[target_feature(enable = "avx2")]
pub(crate) fn backward(field: Field, data: &mut [Residue], roots: &[Residue], index: usize) {
    backward_block(&field, roots, data.as_chunks_mut().0, index);
}

#[target_feature(enable = "avx2")]
pub(crate) fn multiply(field: Field, data: &mut [Residue], other: &[Residue]) {
    let lanes = Lanes::new(field);
    for (a, &b) in data.as_chunks_mut().0.iter_mut().zip(other.as_chunks().0) {
        *a = store(lanes.mul(load(*a), load(b)));
    }
}

#[target_feature(enable = "avx2")]
pub(crate) fn scale(field: Field, data: &mut [Residue], factor: Residue) {
    let lanes = Lanes::new(field);
    for a in data.as_chunks_mut().0 {
        *a = store(lanes.mul(load(*a), load([factor; 4])));
    }
}

#[target_feature(enable = "avx2")]
fn forward_block(lanes: Lanes, roots: &[Residue], data: &mut [Four], index: usize) {
    let mut len = data.len();
    if 4 * len > IN_CACHE {
        round(data, roots[index], |a, b, w| lanes.split(a, b, w));
        let (low, high) = data.split_at_mut(len / 2);
        forward_block(lanes, roots, low, 2 * index);
        return forward_block(lanes, roots, high, 2 * index + 1);
    }
    let mut first = index;
    while len > 1 {
        for (block, &root) in data.chunks_exact_mut(len).zip(&roots[first..]) {
            round(block, root, |a, b, w| lanes.split(a, b, w));
        }
        (len, first) = (len / 2, first * 2);
    }
    // The last two rounds lie within a vector, so they take two vectors and regroup them.
    let pairs = data.as_chunks_mut::<2>().0;
    for (pair, &[v, w]) in pairs.iter_mut().zip(roots[first..].as_chunks().0) {
        let (a, b) = exchange_halves(load(pair[0]), load(pair[1]));
        let (a, b) = lanes.split(a, b, load([v, v, w, w]));
        *pair = [store(_mm256_unpacklo_epi64(a, b)), store(_mm256_unpackhi_epi64(a, b))];
    }
    for (pair, &w) in pairs.iter_mut().zip(roots[2 * first..].as_chunks().0) {
        let (a, b) = lanes.split(load(pair[0]), load(pair[1]), load(w));
        *pair = [store(a), store(b)];
    }
}

#[target_feature(enable = "avx2")]
fn backward_block(field: &Field, roots: &[Residue], data: &mut [Four], index: usize) {
    let (lanes, total, root) = (Lanes::new(*field), data.len(), |k| minus_inverse(field, roots, k));
    if 4 * total > IN_CACHE {
        let (low, high) = data.split_at_mut(total / 2);
        backward_block(field, roots, low, 2 * index);
        backward_block(field, roots, high, 2 * index + 1);
        return round(data, root(index), |a, b, w| lanes.merge(a, b, w));
    }
    let pairs = data.as_chunks_mut::<2>().0;
    for (pair, k) in pairs.iter_mut().zip((2 * index * total..).step_by(4)) {
        let w = load([root(k), root(k + 1), root(k + 2), root(k + 3)]);
        let (a, b) = lanes.merge(load(pair[0]), load(pair[1]), w);
        *pair = [store(_mm256_unpacklo_epi64(a, b)), store(_mm256_unpackhi_epi64(a, b))];
    }
    for (pair, k) in pairs.iter_mut().zip((index * total..).step_by(2)) {
        let (v, w) = (root(k), root(k + 1));
        let (a, b) = lanes.merge(load(pair[0]), load(pair[1]), load([v, v, w, w]));
        let (a, b) = exchange_halves(a, b);
        *pair = [store(a), store(b)];
    }
    for len in (1..=total.ilog2()).map(|bits| 1 << bits) {
        for (block, k) in data.chunks_exact_mut(len).zip(index * (total / len)..) {
            round(block, root(k), |a, b, w| lanes.merge(a, b, w));
        }
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn round(block: &mut [Four], root: Residue, butterfly: impl Fn(__m256i, __m256i, __m256i) -> (__m256i, __m256i)) {
    let (low, high) = block.split_at_mut(block.len() / 2);
    for (low, high) in low.iter_mut().zip(high) {
        let (a, b) = butterfly(load(*low), load(*high), load([root; 4]));
        (*low, *high) = (store(a), store(b));
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn exchange_halves(a: __m256i, b: __m256i) -> (__m256i, __m256i) {
    (_mm256_permute2x128_si256::<0x20>(a, b), _mm256_permute2x128_si256::<0x31>(a, b))
}

/// The field, four times over.
#[derive(Clone, Copy)]
struct Lanes {
    p: __m256i,
    c: __m256i,
}

impl Lanes {
    #[inline]
    #[target_feature(enable = "avx2")]
    fn new(field: Field) -> Self {
        let p = field.modulus() as i64;
        Self { p: _mm256_set1_epi64x(p), c: _mm256_set1_epi64x(p >> 32) }
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn split(self, a: __m256i, b: __m256i, w: __m256i) -> (__m256i, __m256i) {
        let b = self.mul(b, w);
        (self.sub(a, sub(self.p, b)), self.sub(a, b))
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn merge(self, a: __m256i, b: __m256i, w: __m256i) -> (__m256i, __m256i) {
        (self.sub(a, sub(self.p, b)), self.mul(self.sub(b, a), w))
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn sub(self, a: __m256i, b: __m256i) -> __m256i {
        let difference = sub(a, b);
        let (plain, raised) = (_mm256_castsi256_pd(difference), _mm256_castsi256_pd(add(difference, self.p)));
        _mm256_castpd_si256(_mm256_blendv_pd(plain, raised, plain))
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn mul(self, a: __m256i, b: __m256i) -> __m256i {
        let high = |x| _mm256_srli_epi64::<32>(x);
        let low = mul_low(a, b);
        let middle = add(add(mul_low(a, high(b)), mul_low(high(a), b)), high(low));
        let first = mul_low(low, self.c);
        let digit = _mm256_blend_epi32::<0xaa>(sub(middle, first), _mm256_setzero_si256());
        self.sub(add(mul_low(high(a), high(b)), high(middle)), add(mul_low(digit, self.c), high(add(first, digit))))
    }
}

#[inline]
#[allow(unsafe_code)]
fn load(residues: Four) -> __m256i {
    // SAFETY: both types are 32 bytes, and every bit pattern is valid for each.
    unsafe { core::mem::transmute(residues) }
}

#[inline]
#[allow(unsafe_code)]
fn store(vector: __m256i) -> Four {
    // SAFETY: both types are 32 bytes, and every bit pattern is valid for each.
    unsafe { core::mem::transmute(vector) }
}
