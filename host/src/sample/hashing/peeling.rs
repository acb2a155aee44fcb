//! Taking the terms out of the throws. A bin that holds one term shows it. Without that term, its bins in the other
//! throws may hold one too. Throws are added until all bins are empty, which takes about 1.3 bins for each term.

use henselbox_kernel::{Residue, vector};
use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use super::keys::{Key, MAX_KEYS};
use super::throw::{Throw, Thrower};
use crate::error::{Attempt, Unlucky, ensure};
use crate::job::dice::Dice;
use crate::poly::modular::Modular;
use crate::poly::monomials::Monomials;

/// A throw has at most so many unknown terms for each bin. Four such throws then suffice, and three mostly do.
const MAX_LOAD: f64 = 2.9;
const MIN_BINS: usize = 32;
const MAX_THROWS: usize = 24;
/// One task reads so many bins.
const TASK_BINS: usize = 1 << 10;

/// A term at the point a, plain and with each of its tags.
type Weights = [Residue; 1 + MAX_KEYS];
type Term = (Key, Weights);

pub(super) struct Peeling<'a> {
    thrower: &'a Thrower<'a>,
    throws: Vec<Throw>,
    /// For each throw, the bins that have changed since they were read.
    changed: Vec<Vec<u32>>,
    /// Several terms can look like one. That is then found with the other sign, and is left here with the weight zero.
    terms: IndexMap<Key, Weights, FxBuildHasher>,
    /// For each term, a bit for each throw that has shown it. None may do so twice, so corrections come to an end.
    sources: Vec<u32>,
    /// For each term, an exponent for each variable of the keys.
    exponents: Vec<u32>,
    /// The most terms that any throw has suggested. One that crowds them into few bins suggests too few.
    expected: usize,
}

impl<'a> Peeling<'a> {
    /// Starts with a throw that is large enough, unless there are more terms than `most`. There are at least `least`.
    pub fn new(thrower: &'a Thrower<'a>, least: usize, most: usize, dice: &mut Dice) -> Attempt<Option<Self>> {
        let mut peeling = Self {
            thrower,
            throws: Vec::new(),
            changed: Vec::new(),
            terms: IndexMap::default(),
            sources: Vec::new(),
            exponents: Vec::new(),
            expected: 0,
        };
        let mut first = Throw::new(thrower, dice);
        thrower.start(&mut first, peeling.bins_for(least), |throw| {
            throw.load() <= MAX_LOAD || throw.len() as f64 * MAX_LOAD > most as f64
        })?;
        if first.load() > MAX_LOAD {
            return Ok(None);
        }
        peeling.add(first)?;
        Ok(Some(peeling))
    }

    /// Exponents that differ by a multiple of the bins would never part.
    fn bins_for(&self, terms: usize) -> usize {
        let radix = self.thrower.keys.variables.iter().map(|&(_, degree)| degree as usize + 1).max().unwrap_or(0);
        ((terms as f64 / MAX_LOAD) as usize).max(radix).max(MIN_BINS).next_power_of_two()
    }

    pub fn run(mut self, dice: &mut Dice) -> Attempt<Modular> {
        loop {
            let before = self.terms.len();
            self.peel()?;
            // Each bin that is left holds several terms.
            let left = 2 * self.throws.iter().map(Throw::filled).max().unwrap_or(0);
            if left == 0 {
                return self.into_polynomial();
            }
            ensure(self.throws.len() < MAX_THROWS, Unlucky::Collision)?;
            let bins = self.next_bins(left, self.terms.len() - before);
            let mut throw = Throw::new(self.thrower, dice);
            self.thrower.start(&mut throw, bins, |_| true)?;
            self.add(throw)?;
        }
    }

    /// The bins of the next throw, if at least so many terms are `left`, and the last has `found` so many.
    fn next_bins(&self, left: usize, found: usize) -> usize {
        let unseen = self.expected.saturating_sub(self.terms.len()).min(2 * left);
        let enough = self.bins_for(left.max(unseen));
        let last = self.throws.last().map_or(0, Throw::len);
        match self.throws.len() {
            // Terms may crowd into few bins, which makes them seem fewer than they are.
            _ if 32 * found < left => enough.max(2 * last),
            // Three throws mostly suffice, or lack very little.
            3 => enough.min(self.bins_for(last)),
            _ => enough,
        }
    }

    fn add(&mut self, mut throw: Throw) -> Attempt<()> {
        self.thrower.finish(&mut throw)?;
        for (weights, exponents) in self.terms.values().zip(self.exponents.chunks(self.thrower.keys.variables.len())) {
            subtract(self.thrower, &mut throw, exponents, weights);
        }
        self.expected = self.expected.max(self.terms.len() + (throw.load() * throw.len() as f64) as usize);
        self.changed.push((0..throw.len() as u32).collect());
        self.throws.push(throw);
        Ok(())
    }

    fn peel(&mut self) -> Attempt<()> {
        while let Some(index) = (0..self.throws.len())
            .max_by_key(|&index| self.changed[index].len())
            .filter(|&index| !self.changed[index].is_empty())
        {
            self.thrower.quotient.prober.job.tick()?;
            let mut bins = std::mem::take(&mut self.changed[index]);
            bins.par_sort_unstable();
            bins.dedup();
            bins.retain(|&bin| !self.throws[index].sums[0][bin as usize].is_zero());
            let parts = bins
                .par_chunks(TASK_BINS)
                .map(|bins| self.read(&self.throws[index], bins))
                .collect::<Attempt<Vec<_>>>()?;
            for (terms, exponents) in parts {
                for ((key, weights), exponents) in
                    terms.into_iter().zip(exponents.chunks(self.thrower.keys.variables.len()))
                {
                    self.take(key, weights, exponents, index);
                }
            }
        }
        Ok(())
    }

    /// The terms of those bins that hold just one, and their exponents.
    fn read(&self, throw: &Throw, bins: &[u32]) -> Attempt<(Vec<Term>, Vec<u32>)> {
        let Thrower { group, keys: layout, .. } = self.thrower;
        let gather = |sums: &[Residue]| bins.iter().map(|&bin| sums[bin as usize]).collect::<Vec<_>>();
        let mut inverses = gather(&throw.sums[0]);
        vector::invert_all(&group.field, &mut inverses, &mut vec![Residue::ZERO; bins.len()])?;
        let mut keys = vec![Key::default(); bins.len()];
        for (index, tagged) in throw.sums[1..].iter().enumerate() {
            let mut tags = gather(tagged);
            vector::multiply(&group.field, &mut tags, &inverses);
            keys.iter_mut().zip(group.logarithms(tags)).for_each(|(key, logarithm)| key[index] = logarithm);
        }
        let (mut terms, mut all) = (Vec::new(), Vec::new());
        let mut exponents = vec![0; layout.variables.len()];
        for (key, &bin) in keys.into_iter().zip(bins) {
            if layout.decode(key, &mut exponents) && throw.bin(&exponents) == bin as usize {
                terms.push((
                    key,
                    std::array::from_fn(|index| throw.sums.get(index).map_or(Residue::ZERO, |sums| sums[bin as usize])),
                ));
                all.extend_from_slice(&exponents);
            }
        }
        Ok((terms, all))
    }

    /// Takes a term that one throw has shown out of all.
    fn take(&mut self, key: Key, weights: Weights, exponents: &[u32], source: usize) {
        let field = &self.thrower.group.field;
        let entry = self.terms.entry(key);
        let position = entry.index();
        if position == self.sources.len() {
            self.sources.push(0);
            self.exponents.extend_from_slice(exponents);
        }
        if self.sources[position] >> source & 1 == 1 {
            return;
        }
        self.sources[position] |= 1 << source;
        for (sum, weight) in entry.or_default().iter_mut().zip(weights) {
            *sum = field.add(*sum, weight);
        }
        for (index, throw) in self.throws.iter_mut().enumerate() {
            let bin = subtract(self.thrower, throw, exponents, &weights);
            self.changed[index].extend((index != source).then_some(bin as u32));
        }
    }

    fn into_polynomial(self) -> Attempt<Modular> {
        let Self { thrower: Thrower { group, keys, starts, .. }, terms, exponents, .. } = self;
        let mut bounds = keys.variables.clone();
        bounds.sort_unstable();
        let mut monomials = Monomials::new(bounds);
        let mut positions = vec![0; starts[0].len()];
        keys.variables.iter().enumerate().for_each(|(position, &(variable, _))| positions[variable] = position);
        let mut coefficients = Vec::new();
        for (weights, exponents) in
            terms.values().zip(exponents.chunks(keys.variables.len())).filter(|(weights, _)| !weights[0].is_zero())
        {
            monomials.push(|variable| exponents[positions[variable]]);
            coefficients.push(weights[0]);
        }
        let mut inverses = starts[0].clone();
        vector::invert_all(&group.field, &mut inverses, &mut starts[0].clone())?;
        monomials.weigh(&group.field, &inverses, &mut coefficients);
        Ok(Modular { monomials, coefficients })
    }
}

/// Takes a term out of its bin, which it returns.
fn subtract(thrower: &Thrower, throw: &mut Throw, exponents: &[u32], weights: &Weights) -> usize {
    let bin = throw.bin(exponents);
    for (sums, &weight) in throw.sums.iter_mut().zip(weights) {
        sums[bin] = thrower.group.field.sub(sums[bin], weight);
    }
    bin
}
