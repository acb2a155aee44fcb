//! Transforms in doubles, with the blocks and roots of [`ntt`](crate::ntt). Words hold the bits of doubles.
//!
//! Two rounds are fused into each pass. Going forward, values keep below size 2.2; going back, below 1.

use core::arch::x86_64::{_mm256_permute2f128_pd, _mm256_permute4x64_pd, _mm256_unpackhi_pd, _mm256_unpacklo_pd};

use super::doubles::{Doubles, Prime, add, load, splat, store, sub};
use crate::Residue;

type Four = [Residue; 4];

/// Blocks of up to so many vectors stay in the first-level cache, and are finished pass by pass.
const IN_CACHE: usize = 256;
/// The values whose last four rounds are done in registers.
const LEAF: usize = 16;

/// The roots of two rounds: for a block, and for its two halves.
#[derive(Clone, Copy)]
struct Roots {
    outer: Doubles,
    left: Doubles,
    right: Doubles,
}

/// Values of size up to 1 become their transform.
#[target_feature(enable = "avx2,fma")]
pub(super) fn forward(prime: Prime, data: &mut [Residue], roots: &[Residue]) {
    if data.len() < LEAF {
        return short_transform(prime, data, roots, true);
    }
    let data = data.as_chunks_mut().0;
    if data.len().ilog2().is_multiple_of(2) {
        return forward_block(prime, roots, data, 0);
    }
    let (low, high) = first_round(data);
    forward_block(prime, roots, low, 0);
    forward_block(prime, roots, high, 1);
}

/// Undoes that for values of size up to 1, but leaves them multiplied by the length, and of size up to 2.
#[target_feature(enable = "avx2,fma")]
pub(super) fn backward(prime: Prime, data: &mut [Residue], roots: &[Residue]) {
    if data.len() < LEAF {
        return short_transform(prime, data, roots, false);
    }
    let data = data.as_chunks_mut().0;
    if data.len().ilog2().is_multiple_of(2) {
        return backward_block(prime, roots, data, 0);
    }
    let (low, high) = data.split_at_mut(data.len() / 2);
    backward_block(prime, roots, low, 0);
    backward_block(prime, roots, high, 1);
    first_round(data);
}

/// The round whose root is 1.
#[target_feature(enable = "avx2,fma")]
fn first_round(data: &mut [Four]) -> (&mut [Four], &mut [Four]) {
    let (low, high) = data.split_at_mut(data.len() / 2);
    for (a, b) in low.iter_mut().zip(high.iter_mut()) {
        (*a, *b) = (store(add(load(*a), load(*b))), store(sub(load(*a), load(*b))));
    }
    (low, high)
}

#[target_feature(enable = "avx2,fma")]
fn forward_block(prime: Prime, roots: &[Residue], data: &mut [Four], index: usize) {
    let mut len = data.len();
    if len > IN_CACHE {
        let own = roots_of(roots, index);
        for_quarters(data, |quarters| split(prime, quarters, own));
        for (k, quarter) in data.chunks_exact_mut(len / 4).enumerate() {
            forward_block(prime, roots, quarter, 4 * index + k);
        }
        return;
    }
    let mut first = index;
    while len > 4 {
        for (block, k) in data.chunks_exact_mut(len).zip(first..) {
            let own = roots_of(roots, k);
            for_quarters(block, |quarters| split(prime, quarters, own));
        }
        len /= 4;
        first *= 4;
    }
    for (leaf, k) in data.as_chunks_mut::<4>().0.iter_mut().zip(first..) {
        let [a, b, c, d] = transpose(split(prime, load_all(leaf), roots_of(roots, k)));
        *leaf = [store(a), store(b), store(c), store(d)];
    }
    // A loop of its own keeps the chains of dependent operations short.
    for (leaf, k) in data.as_chunks_mut::<4>().0.iter_mut().zip(first..) {
        let [a, b, c, d] = split(prime, load_all(leaf), roots_of_quarters(roots, k));
        *leaf = [store(a), store(b), store(c), store(d)];
    }
}

#[target_feature(enable = "avx2,fma")]
fn backward_block(prime: Prime, roots: &[Residue], data: &mut [Four], index: usize) {
    let total = data.len();
    if total > IN_CACHE {
        for (k, quarter) in data.chunks_exact_mut(total / 4).enumerate() {
            backward_block(prime, roots, quarter, 4 * index + k);
        }
        let own = inverse_roots_of(roots, index);
        return for_quarters(data, |quarters| merge(prime, quarters, own));
    }
    for (leaf, k) in data.as_chunks_mut::<4>().0.iter_mut().zip(index * (total / 4)..) {
        let [a, b, c, d] = transpose(merge(prime, load_all(leaf), inverse_roots_of_quarters(roots, k)));
        *leaf = [store(a), store(b), store(c), store(d)];
    }
    for (leaf, k) in data.as_chunks_mut::<4>().0.iter_mut().zip(index * (total / 4)..) {
        let [a, b, c, d] = merge(prime, load_all(leaf), inverse_roots_of(roots, k));
        *leaf = [store(a), store(b), store(c), store(d)];
    }
    let mut len = 16;
    while len <= total {
        for (block, k) in data.chunks_exact_mut(len).zip(index * (total / len)..) {
            let own = inverse_roots_of(roots, k);
            for_quarters(block, |quarters| merge(prime, quarters, own));
        }
        len *= 4;
    }
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn split(prime: Prime, [a, b, c, d]: [Doubles; 4], roots: Roots) -> [Doubles; 4] {
    let a = prime.reduce(a);
    let c = prime.mul(c, roots.outer);
    let d = prime.mul(d, roots.outer);
    let (low, high) = (add(a, c), sub(a, c));
    let left = prime.mul(add(b, d), roots.left);
    let right = prime.mul(sub(b, d), roots.right);
    [add(low, left), sub(low, left), add(high, right), sub(high, right)]
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn merge(prime: Prime, [a, b, c, d]: [Doubles; 4], roots: Roots) -> [Doubles; 4] {
    let (low, high) = (add(a, b), add(c, d));
    let left = prime.mul(sub(b, a), roots.left);
    let right = prime.mul(sub(d, c), roots.right);
    [
        prime.reduce(add(low, high)),
        prime.reduce(add(left, right)),
        prime.mul(sub(high, low), roots.outer),
        prime.mul(sub(right, left), roots.outer),
    ]
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn for_quarters(block: &mut [Four], butterfly: impl Fn([Doubles; 4]) -> [Doubles; 4]) {
    let quarter = block.len() / 4;
    let (low, high) = block.split_at_mut(2 * quarter);
    let (a, b) = low.split_at_mut(quarter);
    let (c, d) = high.split_at_mut(quarter);
    for (((a, b), c), d) in a.iter_mut().zip(b).zip(c).zip(d) {
        let new = butterfly([load(*a), load(*b), load(*c), load(*d)]);
        [*a, *b, *c, *d] = [store(new[0]), store(new[1]), store(new[2]), store(new[3])];
    }
}

#[inline]
fn load_all(&[a, b, c, d]: &[Four; 4]) -> [Doubles; 4] {
    [load(a), load(b), load(c), load(d)]
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn transpose([a, b, c, d]: [Doubles; 4]) -> [Doubles; 4] {
    let even = [_mm256_unpacklo_pd(a, b), _mm256_unpacklo_pd(c, d)];
    let odd = [_mm256_unpackhi_pd(a, b), _mm256_unpackhi_pd(c, d)];
    [
        _mm256_permute2f128_pd::<0x20>(even[0], even[1]),
        _mm256_permute2f128_pd::<0x20>(odd[0], odd[1]),
        _mm256_permute2f128_pd::<0x31>(even[0], even[1]),
        _mm256_permute2f128_pd::<0x31>(odd[0], odd[1]),
    ]
}

#[inline]
fn root(roots: &[Residue], k: usize) -> f64 {
    f64::from_bits(roots[k].0)
}

/// Where -1/`roots[k]` is in the table, unless k is 0.
#[inline]
fn mirror(k: usize) -> Option<usize> {
    k.checked_ilog2().map(|bits| k ^ ((1 << bits) - 1))
}

#[inline]
fn minus_inverse(roots: &[Residue], k: usize) -> f64 {
    mirror(k).map_or(-1.0, |mirrored| root(roots, mirrored))
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn roots_of(roots: &[Residue], k: usize) -> Roots {
    Roots { outer: splat(root(roots, k)), left: splat(root(roots, 2 * k)), right: splat(root(roots, 2 * k + 1)) }
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn inverse_roots_of(roots: &[Residue], k: usize) -> Roots {
    let Some(mirrored) = mirror(k) else {
        return Roots { outer: splat(-1.0), left: splat(-1.0), right: splat(root(roots, 1)) };
    };
    let Roots { outer, left, right } = roots_of(roots, mirrored);
    Roots { outer, left: right, right: left }
}

/// The roots of the four quarters of block k, one in each lane.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn roots_of_quarters(roots: &[Residue], k: usize) -> Roots {
    const IN_ORDER: i32 = 0b11_01_10_00;
    let fours = roots.as_chunks().0;
    let (low, high) = (load(fours[2 * k]), load(fours[2 * k + 1]));
    Roots {
        outer: load(fours[k]),
        left: _mm256_permute4x64_pd::<IN_ORDER>(_mm256_unpacklo_pd(low, high)),
        right: _mm256_permute4x64_pd::<IN_ORDER>(_mm256_unpackhi_pd(low, high)),
    }
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn inverse_roots_of_quarters(roots: &[Residue], k: usize) -> Roots {
    const REVERSED: i32 = 0b00_01_10_11;
    let Some(mirrored) = mirror(k) else {
        let gather = |indices: [usize; 4]| load(indices.map(|k| Residue(minus_inverse(roots, k).to_bits())));
        return Roots { outer: gather([0, 1, 2, 3]), left: gather([0, 2, 4, 6]), right: gather([1, 3, 5, 7]) };
    };
    let Roots { outer, left, right } = roots_of_quarters(roots, mirrored);
    Roots {
        outer: _mm256_permute4x64_pd::<REVERSED>(outer),
        left: _mm256_permute4x64_pd::<REVERSED>(right),
        right: _mm256_permute4x64_pd::<REVERSED>(left),
    }
}

/// Either transform of fewer values than a leaf has, one butterfly at a time.
#[cold]
#[target_feature(enable = "avx2,fma")]
fn short_transform(prime: Prime, data: &mut [Residue], roots: &[Residue], is_forward: bool) {
    let rounds = data.len().ilog2();
    for round in 0..rounds {
        let len = if is_forward { data.len() >> round } else { 2 << round };
        for (k, block) in data.chunks_exact_mut(len).enumerate() {
            let (low, high) = block.split_at_mut(len / 2);
            for (low, high) in low.iter_mut().zip(high) {
                let (a, b) = (load([*low; 4]), load([*high; 4]));
                let results = if is_forward {
                    let b = prime.mul(b, splat(root(roots, k)));
                    [add(a, b), sub(a, b)]
                } else {
                    [add(a, b), prime.mul(sub(b, a), splat(minus_inverse(roots, k)))]
                };
                [*low, *high] = [store(prime.reduce(results[0]))[0], store(prime.reduce(results[1]))[0]];
            }
        }
    }
}
