//! From terms modulo one prime to terms over Z. Each further prime first checks the guesses, at one probe. It then
//! takes a probe for each term of the largest rest that has failed.

use std::cmp::Reverse;

use dashu_int::IBig;
use henselbox_kernel::owned::Ring;
use henselbox_kernel::{Field, Residue, vector};
use rayon::prelude::*;

use super::rests::Rests;
use super::stage::{MAX_VARIABLES, Term};
use crate::error::{Attempt, Unlucky, ensure};
use crate::integer::reconstruct::{Remainders, common_denominator};
use crate::integer::{balanced, reduce};
use crate::job::dice::{Dice, PrimeSize};
use crate::job::meter::Phase;
use crate::poly::{Coefficients, Monomials, Polynomial};
use crate::sample::outputs::ListProber;
use crate::sample::prony;

/// Longer coefficients are left to the other way, which also names a box that differs between primes.
pub(super) const MAX_BITS: usize = 1 << 13;

struct Recovery {
    monomials: Monomials,
    /// The coefficients modulo the first prime, and then modulo all so far.
    first: Vec<Residue>,
    remainders: Option<Remainders>,
    /// They may be these integers over this denominator.
    guess: Option<(Coefficients, IBig)>,
    is_confirmed: bool,
}

pub(super) fn prime_size(prober: &ListProber) -> PrimeSize {
    if prober.source.has_lanes() { PrimeSize::Lane } else { PrimeSize::Word }
}

/// The first so many powers of a point.
pub(super) fn powers_of(field: &Field, beta: &[Residue], count: usize) -> Vec<Vec<Residue>> {
    let next = |point: &Vec<Residue>| Some(point.iter().zip(beta).map(|(&a, &b)| field.mul(a, b)).collect());
    std::iter::successors(Some(beta.to_vec()), next).take(count).collect()
}

pub(super) fn over_the_integers(
    rests: &Rests,
    first: &Field,
    polynomials: Vec<Vec<Term>>,
    dice: &mut Dice,
) -> Attempt<Vec<Polynomial>> {
    let job = rests.prober.job;
    job.meter.enter(Phase::Recovery);
    job.meter.begin_step(None, 0, 0);
    let mut all: Vec<_> = polynomials.into_par_iter().map(|terms| Recovery::new(first, &terms)).collect();
    let mut primes = vec![*first];
    while all.iter().any(|recovery| !recovery.is_confirmed) {
        let field = dice.prime_of(prime_size(rests.prober), &job.meter);
        if primes.contains(&field) {
            continue;
        }
        primes.push(field);
        let beta = dice.point(&field, job.variables.len());
        each_open(
            rests,
            &field,
            &beta,
            &mut all,
            |_| 1,
            |recovery, values| {
                recovery.check(&field, &beta, values[0]);
                Ok(())
            },
        )?;
        let ring = Ring::new(field);
        let count = |recovery: &Recovery| recovery.monomials.len() + 1;
        each_open(rests, &field, &beta, &mut all, count, |recovery, values| {
            recovery.include(&ring, first, &beta, &values)
        })?;
    }
    let polynomial = |Recovery { monomials, guess, .. }| Some(Polynomial::sum(monomials, guess?.0).normalized());
    Ok(all.into_par_iter().filter_map(polynomial).collect())
}

/// Gives each rest that is not confirmed its values at so many powers of β.
fn each_open(
    rests: &Rests,
    field: &Field,
    beta: &[Residue],
    all: &mut [Recovery],
    count: impl Fn(&Recovery) -> usize,
    take: impl Fn(&mut Recovery, Vec<Residue>) -> Attempt<()> + Sync,
) -> Attempt<()> {
    let mut open: Vec<_> = all.iter_mut().enumerate().filter(|(_, recovery)| !recovery.is_confirmed).collect();
    open.sort_by_key(|(_, recovery)| Reverse(count(recovery)));
    let wanted: Vec<_> = open.iter().map(|(rest, recovery)| (*rest, count(recovery))).collect();
    let Some(&(_, most)) = wanted.first() else { return Ok(()) };
    let samples = rests.sample(field, vec![powers_of(field, beta, most)], &wanted)?;
    open.into_par_iter().enumerate().try_for_each(|(position, (_, recovery))| {
        rests.prober.job.options.cancel.check()?;
        take(recovery, samples.of(position, 0, wanted[position].1))
    })
}

impl Recovery {
    fn new(field: &Field, terms: &[Term]) -> Self {
        let degree = |variable: usize| terms.iter().map(|term| u32::from(term.exponents[variable])).max().unwrap_or(0);
        let mut monomials = Monomials::new((0..MAX_VARIABLES).map(degree).enumerate());
        for term in terms {
            monomials.push(|variable| term.exponents[variable].into());
        }
        let first: Vec<_> = terms.iter().map(|term| term.coefficient).collect();
        let denominator = common_denominator(field, &first);
        let integers = first.iter().map(|&coefficient| balanced(field, field.mul(coefficient, denominator)));
        let guess = Some((Coefficients::Small(integers.collect()), balanced(field, denominator).into()));
        Self { monomials, first, remainders: None, guess, is_confirmed: false }
    }

    fn check(&mut self, field: &Field, point: &[Residue], value: Residue) {
        self.is_confirmed = self.guess.as_ref().is_some_and(|(integers, denominator)| {
            let own = vector::dot(field, &integers.modulo(field), &self.monomials.values(field, point));
            own == field.mul(value, reduce(field, denominator))
        });
    }

    /// Adds a prime, and guesses again. One value more than there are terms shows a term that the first prime hid.
    fn include(&mut self, ring: &Ring, first: &Field, beta: &[Residue], values: &[Residue]) -> Attempt<()> {
        let field = ring.field();
        let nodes = self.monomials.values(field, beta);
        let weights = prony::weights(ring, &nodes, values)?;
        let last: Vec<_> = nodes.iter().map(|&node| field.pow(node, values.len() as u64)).collect();
        ensure(vector::dot(field, &weights, &last) == values[nodes.len()], Unlucky::LostSupport)?;
        let remainders = self.remainders.get_or_insert_with(|| Remainders::unknown(nodes.len()));
        if !remainders.has(first) {
            remainders.include(first, &self.first)?;
        }
        remainders.include(field, &weights)?;
        ensure(remainders.bits() < MAX_BITS, Unlucky::Mismatch)?;
        self.guess =
            remainders.fractions().map(|(integers, denominator)| (integers.into_iter().collect(), denominator.into()));
        Ok(())
    }
}
