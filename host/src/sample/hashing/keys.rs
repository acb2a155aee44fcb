//! Exponents as the digits of a few numbers, each of which one logarithm can show.

use super::group::LEAST_ORDER;

/// With more, lifting is the cheaper.
pub(super) const MAX_KEYS: usize = 3;

pub(super) type Key = [u64; MAX_KEYS];

/// The place of one variable.
pub(super) struct Digit {
    pub variable: usize,
    pub key: usize,
    pub weight: u64,
    pub radix: u64,
}

/// A digit for each variable of positive degree. There may be more keys than the limit.
pub(super) fn digits(degrees: &[u32]) -> Vec<Digit> {
    let (mut key, mut weight) = (0, 1u64);
    let place = |(variable, &degree): (usize, &u32)| {
        let radix = u64::from(degree) + 1;
        if weight.saturating_mul(radix) > LEAST_ORDER {
            (key, weight) = (key + 1, 1);
        }
        weight *= radix;
        Digit { variable, key, weight: weight / radix, radix }
    };
    degrees.iter().enumerate().filter(|(_, degree)| **degree > 0).map(place).collect()
}

pub(super) fn count(digits: &[Digit]) -> usize {
    digits.last().map_or(0, |digit| digit.key + 1)
}

/// Fills in the exponents, and says whether the key has nothing beyond them.
pub(super) fn decode(digits: &[Digit], mut key: Key, exponents: &mut [u32]) -> bool {
    for (digit, exponent) in digits.iter().zip(exponents) {
        *exponent = (key[digit.key] % digit.radix) as u32;
        key[digit.key] /= digit.radix;
    }
    key == [0; MAX_KEYS]
}
