//! Every random choice of a job. They are drawn in one sequence, whatever the threads do.

use std::hash::{BuildHasher, Hash};
use std::sync::Arc;

use dashu_base::Gcd;
use henselbox_kernel::bivariate::Axis;
use henselbox_kernel::{Error, Field, Residue, prime};
use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};
use rustc_hash::FxBuildHasher;

use super::meter::Meter;

const ROOT_PATIENCE: usize = 100;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum PrimeSize {
    /// 63 bits, so that long coefficients take the fewest primes, and so the fewest probes.
    Word,
    /// 50 bits, which vector lanes multiply several times faster.
    Lane,
}

/// What dice know of a number field.
pub(crate) trait Embeddings: Send + Sync {
    /// Each variable that is one of its numbers, with its residue, unless it has none modulo this prime.
    fn constants(&self, field: &Field) -> Option<Vec<(usize, Residue)>>;
}

pub(crate) struct Dice {
    pub rng: ChaCha8Rng,
    /// The seed that all outputs of a box have in common, if these dice are for one of them.
    common: Option<u64>,
    /// If set, only the primes with an embedding are drawn.
    pub embeddings: Option<Arc<dyn Embeddings>>,
    #[cfg(test)]
    pub script: Script,
}

/// Choices that a test forces, last first.
#[cfg(test)]
#[derive(Clone, Default)]
pub(crate) struct Script {
    pub primes: Vec<u64>,
    pub alphas: Vec<Vec<u64>>,
    pub betas: Vec<Vec<i64>>,
}

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self {
            rng: ChaCha8Rng::seed_from_u64(seed),
            common: None,
            embeddings: None,
            #[cfg(test)]
            script: Script::default(),
        }
    }

    #[cfg(test)]
    pub fn scripted(script: Script) -> Self {
        Self { script, ..Self::new(1) }
    }

    /// Dice that no seed decides.
    pub fn from_entropy() -> Result<Self, crate::error::Error> {
        let mut key = [0; 32];
        let no_entropy = |error| crate::error::Error::Limit(format!("the system gave no random bytes: {error}"));
        getrandom::fill(&mut key).map_err(no_entropy)?;
        let mut dice = Self::new(0);
        dice.rng = ChaCha8Rng::from_seed(key);
        Ok(dice)
    }

    /// Dice for a part of the job. What that part draws does not affect these.
    pub fn fork(&mut self) -> Self {
        Self {
            rng: ChaCha8Rng::seed_from_u64(self.rng.next_u64()),
            common: self.common,
            embeddings: self.embeddings.clone(),
            #[cfg(test)]
            script: std::mem::take(&mut self.script),
        }
    }

    /// Joins the dice of all outputs that have failed as often.
    pub fn share(&mut self, seed: u64, failures: [u32; 2]) {
        self.common = Some(FxBuildHasher.hash_one((seed, failures)));
    }

    /// If the dice are shared, what they draw next depends only on `purpose`. So all outputs probe the same points.
    pub fn align(&mut self, purpose: impl Hash) {
        if let Some(common) = self.common {
            self.rng = ChaCha8Rng::seed_from_u64(FxBuildHasher.hash_one((common, purpose)));
        }
    }

    /// Another stream of the same key.
    pub fn stream(&self, index: u32) -> Self {
        let mut dice = Self::new(0);
        dice.rng = ChaCha8Rng::from_seed(self.rng.get_seed());
        dice.rng.set_stream(index.into());
        dice.embeddings.clone_from(&self.embeddings);
        dice
    }

    /// A prime with fast transforms.
    pub fn prime(&mut self, meter: &Meter) -> Field {
        self.prime_of(PrimeSize::Word, meter)
    }

    /// A prime of this size with fast transforms.
    pub fn prime_of(&mut self, size: PrimeSize, meter: &Meter) -> Field {
        meter.count_prime();
        loop {
            let field = match size {
                PrimeSize::Word => prime::random_ntt_friendly(&mut self.rng),
                PrimeSize::Lane => prime::random_for_lanes(&mut self.rng),
            };
            if self.suits(&field) {
                return field;
            }
        }
    }

    fn suits(&self, field: &Field) -> bool {
        self.embeddings.as_ref().is_none_or(|embeddings| embeddings.constants(field).is_some())
    }

    /// A prime to lift modulo. If one turns up soon, it makes the roots of these orders unique up to sign.
    pub fn prime_with_roots(&mut self, size: PrimeSize, orders: &[u32], meter: &Meter) -> Result<Field, Error> {
        #[cfg(test)]
        if let Some(p) = self.script.primes.pop() {
            return Field::new(p);
        }
        // Fast transforms need a high power of 2 in p - 1, and fourth roots a low one.
        let has_fourth_roots = orders.iter().any(|order| order.is_multiple_of(4));
        let is_coprime = |field: &Field, order: u32| {
            let order = if has_fourth_roots { order } else { order >> order.trailing_zeros() };
            u64::from(order).gcd(field.modulus() / 2) == 1
        };
        let mut field = self.prime_of(size, meter);
        for _ in 0..ROOT_PATIENCE {
            if orders.iter().all(|&order| is_coprime(&field, order)) {
                break;
            }
            let bits = if size == PrimeSize::Lane { 49 } else { 63 };
            field = if has_fourth_roots { prime::random(&mut self.rng, bits)? } else { self.prime_of(size, meter) };
        }
        Ok(field)
    }

    /// A prime drawn from all 63-bit ones, but for the few that have fast transforms.
    pub fn uniform_prime(&mut self, meter: &Meter) -> Result<Field, Error> {
        meter.count_prime();
        self.any_prime()
    }

    /// The same, for what is no part of a job.
    pub fn any_prime(&mut self) -> Result<Field, Error> {
        loop {
            let field = prime::random(&mut self.rng, 63)?;
            if !has_fast_transforms(&field) && self.suits(&field) {
                return Ok(field);
            }
        }
    }

    /// The point α. Its coordinates are primes, so that the image of a primitive factor has next to
    /// no integer content. They differ unless such primes are scarce.
    pub fn alpha(&mut self, len: usize, bits: u32) -> Result<Vec<u64>, Error> {
        #[cfg(test)]
        if let Some(alpha) = self.script.alphas.pop() {
            return Ok(alpha);
        }
        let mut alpha = Vec::new();
        let mut repeats = 0;
        while alpha.len() < len {
            let coordinate = prime::random(&mut self.rng, bits)?.modulus();
            if repeats < 4 * len && alpha.contains(&coordinate) {
                repeats += 1;
            } else {
                alpha.push(coordinate);
            }
        }
        Ok(alpha)
    }

    /// The point β, whose powers give the images of a step.
    pub fn beta(&mut self, field: &Field, len: usize) -> Vec<Residue> {
        #[cfg(test)]
        if let Some(beta) = self.script.betas.pop() {
            return beta.iter().map(|&coordinate| field.signed(coordinate)).collect();
        }
        self.point(field, len)
    }

    pub fn residue(&mut self, field: &Field) -> Residue {
        field.random(&mut self.rng)
    }

    pub fn point(&mut self, field: &Field, len: usize) -> Vec<Residue> {
        (0..len).map(|_| self.residue(field)).collect()
    }

    /// A random value for each of so many variables, but for those that are numbers.
    pub fn location(&mut self, field: &Field, len: usize) -> Vec<Residue> {
        let mut point = self.point(field, len);
        for (variable, value) in self.embeddings.iter().filter_map(|embeddings| embeddings.constants(field)).flatten() {
            point[variable] = value;
        }
        point
    }

    /// Grid points for x, and for t. The latter start at 0, where the factors are known.
    pub fn axes(&mut self, field: &Field) -> [Axis; 2] {
        [self.residue(field), Residue::ZERO].map(|start| Axis { start, step: self.residue(field) })
    }
}

/// A point as a box takes it: in plain integers.
pub(crate) fn plain(field: &Field, point: &[Residue]) -> Vec<u64> {
    point.iter().map(|&coordinate| field.value(coordinate)).collect()
}

/// Whether this is a prime that factors are sought modulo, and so none that an answer is checked modulo.
pub(crate) fn has_fast_transforms(field: &Field) -> bool {
    (field.modulus() - 1).trailing_zeros() >= 26
}
