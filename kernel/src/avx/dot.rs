//! Dot products modulo a prime below 2^50, in integers.

use core::arch::x86_64::{
    __m512i, _mm512_add_epi64, _mm512_madd52hi_epu64, _mm512_madd52lo_epu64, _mm512_mask_loadu_epi64,
    _mm512_permutexvar_epi64, _mm512_reduce_add_epi64, _mm512_set_epi64, _mm512_set1_epi64, _mm512_setzero_si512,
};

use super::registers::mask_of;
use crate::{Field, Residue};

/// So many products, in parts of up to 52 bits, add up within a word.
const DOT_BLOCK: usize = 2048;
const HALF_BITS: u32 = 25;

/// The dot product of slices of one length. With `IS_REVERSED`, b is read from its end.
#[target_feature(enable = "avx2,fma")]
fn dot<const IS_REVERSED: bool>(field: &Field, a: &[Residue], b: &[Residue]) -> Residue {
    if a.len() > DOT_BLOCK {
        let half = a.len() / 2;
        let (b_first, b_second) = b.split_at(if IS_REVERSED { b.len() - half } else { half });
        let (with_low, with_high) = if IS_REVERSED { (b_second, b_first) } else { (b_first, b_second) };
        return field
            .add(dot::<IS_REVERSED>(field, &a[..half], with_low), dot::<IS_REVERSED>(field, &a[half..], with_high));
    }
    if std::arch::is_x86_feature_detected!("avx512ifma") {
        #[allow(unsafe_code)]
        // SAFETY: that feature has been detected, and it implies AVX-512F.
        return field.reduce_wide(unsafe { dot_in_52_bits::<IS_REVERSED>(a, b) });
    }
    field.reduce_wide(if IS_REVERSED {
        dot_in_halves(a.iter().zip(b.iter().rev()))
    } else {
        dot_in_halves(a.iter().zip(b))
    })
}

#[target_feature(enable = "avx2,fma")]
pub(crate) fn dot_forward(field: &Field, a: &[Residue], b: &[Residue]) -> Residue {
    dot::<false>(field, a, b)
}

#[target_feature(enable = "avx2,fma")]
pub(crate) fn dot_reversed(field: &Field, a: &[Residue], b: &[Residue]) -> Residue {
    dot::<true>(field, a, b)
}

/// The compiler turns these products of halves into vector instructions.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn dot_in_halves<'a>(pairs: impl Iterator<Item = (&'a Residue, &'a Residue)>) -> u128 {
    let halves = |word: u64| [word & ((1 << HALF_BITS) - 1), u64::from((word >> HALF_BITS) as u32)];
    let [mut low, mut middle, mut high] = [0u64; 3];
    for (a, b) in pairs {
        let [a_low, a_high] = halves(a.0);
        let [b_low, b_high] = halves(b.0);
        low = low.wrapping_add(a_low * b_low);
        middle = middle.wrapping_add(a_low * b_high).wrapping_add(a_high * b_low);
        high = high.wrapping_add(a_high * b_high);
    }
    u128::from(low) + (u128::from(middle) << HALF_BITS) + (u128::from(high) << (2 * HALF_BITS))
}

/// AVX-512's multipliers take the low and the high 52 bits of eight products in two instructions.
#[target_feature(enable = "avx512f,avx512ifma")]
fn dot_in_52_bits<const IS_REVERSED: bool>(a: &[Residue], b: &[Residue]) -> u128 {
    let zero = _mm512_setzero_si512();
    let reversal = _mm512_set_epi64(0, 1, 2, 3, 4, 5, 6, 7);
    // Two pairs of sums hide the latency.
    let mut sums = [[zero; 2]; 2];
    let mut include = |a: __m512i, b: __m512i| {
        let b = if IS_REVERSED { _mm512_permutexvar_epi64(reversal, b) } else { b };
        let [[low, high], waiting] = sums;
        sums = [waiting, [_mm512_madd52lo_epu64(low, a, b), _mm512_madd52hi_epu64(high, a, b)]];
    };
    let (a_eights, a_end) = a.as_chunks::<8>();
    if IS_REVERSED {
        let (b_end, b_eights) = b.as_rchunks::<8>();
        for (a, b) in a_eights.iter().zip(b_eights.iter().rev()) {
            include(load_eight(a), load_eight(b));
        }
        // Rotating b's short start to the top lanes makes it face a's short end, once reversed.
        let end = a_end.len();
        let partners = _mm512_add_epi64(_mm512_set_epi64(7, 6, 5, 4, 3, 2, 1, 0), _mm512_set1_epi64(end as i64));
        include(load_eight(a_end), _mm512_permutexvar_epi64(partners, load_eight(b_end)));
    } else {
        let (b_eights, b_end) = b.as_chunks::<8>();
        for (a, b) in a_eights.iter().zip(b_eights) {
            include(load_eight(a), load_eight(b));
        }
        include(load_eight(a_end), load_eight(b_end));
    }
    let total = |part: usize| _mm512_reduce_add_epi64(_mm512_add_epi64(sums[0][part], sums[1][part])) as u64;
    u128::from(total(0)) + (u128::from(total(1)) << 52)
}

/// Up to eight words, and then zeros.
#[inline]
#[allow(unsafe_code)]
#[target_feature(enable = "avx512f")]
fn load_eight(words: &[Residue]) -> __m512i {
    // SAFETY: a `Residue` is one word, and the mask lets only those of the slice be read.
    unsafe { _mm512_mask_loadu_epi64(_mm512_setzero_si512(), mask_of(words), words.as_ptr().cast()) }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// On a processor with AVX-512, nothing else reaches this way.
    #[test]
    #[allow(unsafe_code)]
    fn halves_add_up_to_the_products() {
        let words: std::vec::Vec<_> = (0..DOT_BLOCK as u64).map(|k| Residue((1 << 50) - 1 - k * k * k)).collect();
        let pairs = || words.iter().zip(words.iter().rev());
        if crate::dispatch::has_vectors() {
            // SAFETY: the features have been detected.
            let found = unsafe { dot_in_halves(pairs()) };
            assert_eq!(found, pairs().map(|(a, b)| u128::from(a.0) * u128::from(b.0)).sum());
        }
    }
}
