//! The field of an absolute factor, from its coefficients modulo some primes. One of them mostly generates it, as
//! Bertone, Chèze and Galligo observe.

use dashu_int::IBig;
use henselbox_kernel::{Field, Residue, poly, vector};

use crate::error::Attempt;
use crate::field::algebra::is_irreducible;
use crate::field::recovery::{Recovery, Relation};
use crate::integer::reconstruct::Remainders;
use crate::integer::reduce;
use crate::job::cancel::Cancel;
use crate::job::dice::Dice;
use crate::zx::{self, Zx};

/// After so many coefficients that generate too little, sums of all are tried.
const SINGLE_TRIALS: usize = 4;
/// The generator is divided by the numbers up to this one, while it stays integral.
const SMALL_DIVISORS: u32 = 1000;

/// The coefficients of one conjugate, modulo a prime.
type Sample = (Field, Vec<Residue>);

pub(super) struct Conjugates {
    degree: usize,
    samples: Vec<Sample>,
    /// The samples that the present search has had.
    used: usize,
    failures: usize,
    /// Whether a polynomial has proved wrong. Conjugates such as c and -c show little more modulo one prime than
    /// either does alone, so that any polynomial seems short. From then on a prime gives one sample.
    was_misled: bool,
    /// The candidate, as a multiple of each of some coefficients.
    weights: Vec<(usize, IBig)>,
    relation: Relation,
    /// The polynomial of the candidate, once it is the generator.
    pub minimal: Option<Zx>,
}

impl Conjugates {
    pub fn new(degree: usize) -> Self {
        Self {
            degree,
            samples: Vec::new(),
            used: 0,
            failures: 0,
            was_misled: false,
            weights: Vec::new(),
            relation: Relation::new(degree),
            minimal: None,
        }
    }

    pub fn add(&mut self, field: Field, coefficients: Vec<Residue>) {
        self.samples.push((field, coefficients));
        if self.was_misled {
            self.samples.dedup_by_key(|(field, _)| field.modulus());
        }
    }

    /// Gives the `recovery` one more sample, and says whether there was one, and the generator is known.
    pub fn advance(&mut self, recovery: &mut Recovery, cancel: &Cancel) -> Attempt<bool> {
        if self.is_refuted() {
            *recovery = Recovery::new(self.degree, self.samples[0].1.len());
            let samples = std::mem::take(&mut self.samples);
            *self = Self { was_misled: true, ..Self::new(self.degree) };
            samples.into_iter().for_each(|(field, coefficients)| self.add(field, coefficients));
        }
        self.seek_generator(cancel)?;
        let Some(sample) = self.samples.get(self.used).filter(|_| self.minimal.is_some()) else { return Ok(false) };
        self.used += 1;
        let mut basis = vec![Residue::ZERO; self.degree];
        vector::powers(&sample.0, self.candidate(sample), &mut basis);
        recovery.include(&sample.0, &basis, &sample.1, cancel).map(|()| true)
    }

    /// Whether the latest conjugate is no root of the polynomial.
    fn is_refuted(&self) -> bool {
        let (Some(minimal), Some(sample)) = (&self.minimal, self.samples.last()) else { return false };
        let field = &sample.0;
        !poly::evaluate(field, &zx::modulo(field, minimal), self.candidate(sample)).is_zero()
    }

    fn candidate(&self, (field, coefficients): &Sample) -> Residue {
        self.weights
            .iter()
            .fold(Residue::ZERO, |sum, (term, weight)| field.mul_add(reduce(field, weight), coefficients[*term], sum))
    }

    fn seek_generator(&mut self, cancel: &Cancel) -> Attempt<()> {
        while self.minimal.is_none() && self.used < self.samples.len() {
            if self.weights.is_empty() || self.repeats_a_value() {
                self.next_candidate();
                continue;
            }
            let sample = &self.samples[self.used];
            self.used += 1;
            match self.relation.include(&sample.0, self.candidate(sample), cancel)? {
                Some(polynomial) if !polynomial[self.degree].is_zero() && is_irreducible(&polynomial, cancel)? => {
                    self.accept(polynomial)
                }
                Some(_) => self.next_candidate(),
                None => {}
            }
        }
        Ok(())
    }

    /// Whether the next conjugate has the value of an earlier one.
    fn repeats_a_value(&self) -> bool {
        let next = &self.samples[self.used];
        self.samples[..self.used].iter().any(|other| other.0 == next.0 && self.candidate(other) == self.candidate(next))
    }

    fn next_candidate(&mut self) {
        let count = self.samples[0].1.len();
        let first = self.weights.last().map_or(0, |(term, _)| term + 1);
        let single = (first..count).find(|&term| !self.seems_rational(term)).filter(|_| self.failures < SINGLE_TRIALS);
        self.failures += 1;
        let mut dice = Dice::new(self.failures as u64);
        let mut weight = || IBig::from(rand_core::Rng::next_u32(&mut dice.rng) as usize % (2 + self.failures));
        self.weights =
            single.map_or_else(|| (0..count).map(|term| (term, weight())).collect(), |term| vec![(term, IBig::ONE)]);
        (self.relation, self.used) = (Relation::new(self.degree), 0);
    }

    fn seems_rational(&self, term: usize) -> bool {
        let mut remainders = Remainders::unknown(1);
        let (field, coefficients) = &self.samples[0];
        remainders.include(field, &coefficients[term..=term]).is_ok() && remainders.fractions().is_some()
    }

    /// Takes a small multiple of the candidate that is an algebraic integer.
    fn accept(&mut self, polynomial: Zx) {
        let scaled = |multiple: &IBig| {
            let times_powers =
                polynomial.iter().rev().enumerate().map(|(power, coefficient)| coefficient * multiple.pow(power));
            let leading = &polynomial[self.degree];
            times_powers.rev().map(|own| (&own % leading).is_zero().then(|| own / leading)).collect::<Option<Zx>>()
        };
        let mut multiple = polynomial[self.degree].clone();
        for divisor in (2..SMALL_DIVISORS).map(IBig::from) {
            while (&multiple % &divisor).is_zero() && scaled(&(&multiple / &divisor)).is_some() {
                multiple /= &divisor;
            }
        }
        self.minimal = scaled(&multiple);
        self.weights.iter_mut().for_each(|(_, weight)| *weight *= &multiple);
        self.used = 0;
    }
}
