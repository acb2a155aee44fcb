//! Primality, random primes, and what a check modulo a random prime is worth.

use rand_core::Rng;

use crate::{Error, Field};

/// Trial division by these removes three quarters of the odd candidates.
const SMALL_PRIMES: [u64; 15] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47];

/// Sinclair's bases: no composite below 2^64 is a strong probable prime to all of them.
const BASES: [u64; 7] = [2, 325, 9375, 28178, 450_775, 9_780_504, 1_795_265_022];

/// Whether `n` is prime, without error. Costs at most seven modular powers.
///
/// ```
/// assert_eq!(henselbox_kernel::prime::is_prime((1 << 61) - 1), Ok(true));
/// ```
///
/// # Errors
/// [`Error::BadModulus`] if `n` is 2^63 or more.
pub fn is_prime(n: u64) -> Result<bool, Error> {
    if n >> 63 != 0 {
        return Err(Error::BadModulus);
    }
    if n < 2 || SMALL_PRIMES.iter().any(|&q| n.is_multiple_of(q)) {
        return Ok(SMALL_PRIMES.contains(&n));
    }
    let ring = Field::of_odd(n);
    let twos = (n - 1).trailing_zeros();
    let minus_one = ring.neg(ring.one());
    Ok(BASES.iter().map(|&base| ring.residue(base)).all(|base| {
        let odd_power = ring.pow(base, (n - 1) >> twos);
        let squares = core::iter::successors(Some(odd_power), |&x| Some(ring.mul(x, x)));
        base.is_zero() || odd_power == ring.one() || squares.take(twos as usize).any(|x| x == minus_one)
    }))
}

/// A prime drawn uniformly from the odd ones of exactly `bits` bits. Tests about `bits`/3 candidates.
///
/// ```
/// # use rand_core::SeedableRng;
/// # let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
/// assert_eq!(henselbox_kernel::prime::random(&mut rng, 63)?.modulus() >> 62, 1);
/// # Ok::<(), henselbox_kernel::Error>(())
/// ```
///
/// # Errors
/// [`Error::BadLength`] unless `bits` is from 2 to 63.
pub fn random(rng: &mut (impl Rng + ?Sized), bits: u32) -> Result<Field, Error> {
    crate::error::check_lengths((2..=63).contains(&bits))?;
    Ok(first_prime(|| (rng.next_u64() | 1 << 63) >> (64 - bits) | 1))
}

/// A prime drawn uniformly from the 63-bit ones of the form c 2^32 + 1.
/// Modulo these, a polynomial product takes one transform instead of three.
///
/// ```
/// # use rand_core::SeedableRng;
/// # let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
/// assert_eq!(henselbox_kernel::prime::random_ntt_friendly(&mut rng).modulus() as u32, 1);
/// ```
pub fn random_ntt_friendly(rng: &mut (impl Rng + ?Sized)) -> Field {
    first_prime(|| (rng.next_u64() | 1 << 63) >> 33 << 32 | 1)
}

/// A prime drawn uniformly from about 470,000 of 50 bits, of the form c 2^26 + 1. Modulo these,
/// transforms, long loops and [`lanes`](crate::lanes) use vector instructions.
///
/// ```
/// # use rand_core::SeedableRng;
/// # let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
/// assert_eq!(henselbox_kernel::prime::random_for_lanes(&mut rng).modulus().ilog2(), 49);
/// ```
pub fn random_for_lanes(rng: &mut (impl Rng + ?Sized)) -> Field {
    loop {
        let field = first_prime(|| (rng.next_u64() | 1 << 63) >> 40 << 26 | 1);
        if field.modulus() < crate::dispatch::LANE_PRIME_LIMIT {
            return field;
        }
    }
}

fn first_prime(mut candidate: impl FnMut() -> u64) -> Field {
    loop {
        if let Ok(field) = Field::new(candidate()) {
            return field;
        }
    }
}

/// Bounds, as a base-2 logarithm, the chance that a nonzero integer polynomial vanishes at a
/// uniform nonzero point modulo a uniform 63-bit prime.
///
/// The polynomial has total degree at most `degree`, and a nonzero coefficient of at most `bits`
/// bits. At most `bits`/62 of the primes divide that coefficient, out of more than 2^56; modulo
/// the others the Schwartz-Zippel lemma applies.
///
/// ```
/// assert!(henselbox_kernel::prime::log2_miss_bound(1e3, 1e6) < -42.0);
/// ```
pub fn log2_miss_bound(degree: f64, bits: f64) -> f64 {
    libm::log2(bits / 62.0 / libm::exp2(56.0) + degree / libm::exp2(62.0))
}
