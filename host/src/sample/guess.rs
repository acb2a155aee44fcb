//! Fractions of unknown size, guessed from their residues until further primes agree.

use dashu_ratio::RBig;
use henselbox_kernel::{Field, Residue};

use super::prober::Prober;
use crate::error::Attempt;
use crate::integer::reconstruct::Remainders;
use crate::integer::reduce_fraction;
use crate::job::dice::Dice;

/// A result of [`exactly`] stands once so many further primes agree with it.
const CONFIRMATIONS: usize = 3;

pub(crate) struct FractionGuess<'a> {
    prober: &'a Prober<'a>,
    growth: usize,
    denominator_bits: usize,
    remainders: Option<Remainders>,
    schedule: Schedule,
    fractions: Option<Vec<RBig>>,
    /// How many guesses have been made.
    pub count: u32,
}

impl<'a> FractionGuess<'a> {
    /// For fractions that may be `growth` bits longer than the coefficients of the box.
    pub fn new(prober: &'a Prober<'a>, growth: usize, denominator_bits: usize) -> Self {
        Self {
            prober,
            growth,
            denominator_bits,
            remainders: None,
            schedule: Schedule::default(),
            fractions: None,
            count: 0,
        }
    }

    /// The guess, if there is one and these are its residues.
    pub fn matching(&self, field: &Field, residues: &[Residue]) -> Option<&[RBig]> {
        let agrees = |(fraction, &residue)| reduce_fraction(field, fraction) == Ok(residue);
        self.fractions.as_deref().filter(|fractions| fractions.iter().zip(residues).all(agrees))
    }

    /// Drops the guess, and perhaps makes another with one more prime.
    pub fn revise(&mut self, field: &Field, residues: &[Residue]) -> Attempt<()> {
        let remainders = self.remainders.get_or_insert_with(|| Remainders::unknown(residues.len()));
        if remainders.bits() > (self.prober.coefficient_bits() + self.growth + 128) * 5 / 4 {
            return Err(self.prober.inconsistent().into());
        }
        if !remainders.has(field) {
            remainders.include(field, residues)?;
        }
        let found = self.schedule.is_due().then(|| remainders.fractions_within(self.denominator_bits)).flatten();
        self.fractions = found
            .map(|(numerators, common)| numerators.into_iter().map(|n| RBig::from_parts(n, common.clone())).collect());
        self.count += u32::from(self.fractions.is_some());
        Ok(())
    }
}

/// The fractions that `modulo` gives modulo every prime, with `growth` as for a [`FractionGuess`].
pub(crate) fn exactly(
    prober: &Prober,
    growth: usize,
    dice: &mut Dice,
    modulo: impl Fn(&Field, &mut Dice) -> Attempt<Vec<Residue>>,
) -> Attempt<Vec<RBig>> {
    let mut guess = FractionGuess::new(prober, growth, usize::MAX);
    let mut agreed = 0;
    loop {
        let field = dice.uniform_prime(&prober.job.meter)?;
        let residues = modulo(&field, dice)?;
        agreed += 1;
        match guess.matching(&field, &residues) {
            Some(fractions) if agreed == CONFIRMATIONS => return Ok(fractions.to_vec()),
            Some(_) => {}
            None => {
                guess.revise(&field, &residues)?;
                agreed = 0;
            }
        }
    }
}

/// When to try a reconstruction, whose cost is quadratic: as the primes grow by an eighth.
#[derive(Default)]
pub(crate) struct Schedule {
    primes: usize,
    next: usize,
}

impl Schedule {
    /// Counts one more prime.
    pub fn is_due(&mut self) -> bool {
        self.primes += 1;
        let due = self.primes > self.next;
        if due {
            self.next = self.primes + self.primes / 8;
        }
        due
    }
}
