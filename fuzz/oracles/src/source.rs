//! Structured choices from raw bytes.

use std::ops::RangeInclusive;

use arbitrary::Unstructured;
use dashu_int::{IBig, UBig};
use henselbox_kernel::{Error, Field, Residue, prime};
use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

/// Tiny primes, ones with and without roots of unity, and the last two below 2^63.
const PRIMES: [u64; 11] =
    [3, 5, 7, 101, 257, 65537, 1_000_003, (1 << 31) - 1, (1 << 62) - 57, (1 << 63) - 165, (1 << 63) - 25];

/// The last primes for which vector lanes are used, with roots of unity and without.
const LANE_PRIMES: [u64; 2] = [1_108_307_183_927_297, 1_108_307_720_798_153];

/// The bytes decide the shape of a case. Its bulk comes from a generator that they seed.
pub struct Source<'a> {
    bytes: Unstructured<'a>,
    pub(crate) rng: ChaCha8Rng,
}

impl<'a> Source<'a> {
    /// A source that reads `bytes`, and then zeros.
    pub fn new(bytes: &'a [u8]) -> Self {
        let mut bytes = Unstructured::new(bytes);
        Self { rng: ChaCha8Rng::seed_from_u64(bytes.arbitrary::<u32>().unwrap().into()), bytes }
    }

    pub(crate) fn pick(&mut self, range: RangeInclusive<usize>) -> usize {
        self.bytes.int_in_range(range).unwrap()
    }

    pub(crate) fn one_in(&mut self, n: usize) -> bool {
        self.pick(1..=n) == n
    }

    pub(crate) fn word(&mut self) -> u64 {
        self.bytes.arbitrary().unwrap()
    }

    /// All the bytes that are left.
    pub(crate) fn rest(&mut self) -> &'a [u8] {
        self.bytes.bytes(self.bytes.len()).unwrap()
    }

    /// A nonzero integer, often next to the sizes at which one prime, or a word, stops sufficing.
    /// Some are powers of two, which are special modulo the lifting primes.
    pub(crate) fn integer(&mut self, max_bits: usize) -> IBig {
        let bits = [1, 3, 8, 40, 61, 62, 63, 64, 126, max_bits][self.pick(0..=9)].min(max_bits);
        let words: Vec<_> = (0..bits.div_ceil(64)).flat_map(|_| self.rng.next_u64().to_le_bytes()).collect();
        let magnitude = IBig::from(UBig::from_le_bytes(&words) >> (8 * words.len() - bits)) + IBig::ONE;
        let magnitude = if self.one_in(8) { IBig::ONE << self.pick(0..=bits) } else { magnitude };
        if self.one_in(2) { -magnitude } else { magnitude }
    }

    /// A size up to `max`: often tiny, and often next to a power of two, where the cutoffs are.
    pub(crate) fn size(&mut self, max: usize) -> usize {
        let size = match self.pick(0..=2) {
            0 => self.pick(0..=9),
            1 => (1 << self.pick(1..=max.ilog2() as usize)) + self.pick(0..=2) - 1,
            _ => self.pick(0..=max),
        };
        size.min(max)
    }

    pub(crate) fn field(&mut self) -> Field {
        match self.pick(0..=5) {
            0 => prime::random_ntt_friendly(&mut self.rng),
            4 => prime::random_for_lanes(&mut self.rng),
            5 => Field::new(LANE_PRIMES[self.pick(0..=1)]).unwrap(),
            1 => {
                let bits = self.pick(2..=63) as u32;
                prime::random(&mut self.rng, bits).unwrap()
            }
            _ => Field::new(PRIMES[self.pick(0..=PRIMES.len() - 1)]).unwrap(),
        }
    }

    /// Random residues, or mostly zeros, or all the one with the largest representation.
    pub(crate) fn residues(&mut self, field: &Field, len: usize) -> Vec<Residue> {
        let largest = field.neg(field.inverse(field.pow(field.residue(2), 64)).unwrap());
        let style = self.pick(0..=7);
        let mut next = || match style {
            6 if !self.rng.next_u32().is_multiple_of(4) => Residue::ZERO,
            7 => largest,
            5 => field.residue(field.modulus() / 2 + u64::from(self.rng.next_u32() % 2)),
            _ => field.residue(self.rng.next_u64()),
        };
        (0..len).map(|_| next()).collect()
    }

    /// A polynomial of exactly this positive length.
    pub(crate) fn polynomial(&mut self, field: &Field, len: usize) -> Vec<Residue> {
        let mut coefficients = self.residues(field, len - 1);
        coefficients.push(field.random(&mut self.rng));
        coefficients
    }

    /// Runs `routine` on exactly `len` words of dirty scratch, having seen it refuse one fewer.
    pub(crate) fn with_scratch<T>(
        &mut self,
        field: &Field,
        len: usize,
        mut routine: impl FnMut(&mut [Residue]) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut scratch = vec![field.random(&mut self.rng); len];
        if len > 0 {
            assert_eq!(routine(&mut scratch[1..]).err(), Some(Error::ScratchTooSmall { needed: len }));
        }
        routine(&mut scratch)
    }
}
