//! One factor of a level, from its images in some embeddings to its coefficients.

use std::sync::Arc;

use henselbox_kernel::owned::Ring;
use henselbox_kernel::vector;

use super::conjugates::Conjugates;
use super::factor::AlgebraicFactor;
use super::norms::{Axis, Norm};
use crate::error::{Attempt, Unlucky, ensure};
use crate::field::recovery::Recovery;
use crate::field::{Embedding, NumberField};
use crate::job::dice::Dice;
use crate::poly::{Monomials, Polynomial};
use crate::sample::image::point_modulo;

pub(super) struct Class {
    pub norm: Norm,
    pub multiplicity: u32,
    /// Into how many absolute factors it is to be split.
    pub parts: usize,
    gathered: Option<Gathered>,
    pub factor: Option<AlgebraicFactor>,
}

struct Gathered {
    monomials: Monomials,
    recovery: Recovery,
    conjugates: Option<Conjugates>,
}

impl Class {
    pub fn new(norm: Norm, multiplicity: u32) -> Self {
        Self { norm, multiplicity, parts: 1, gathered: None, factor: None }
    }

    /// The bits of the primes that it has had.
    pub fn bits(&self) -> usize {
        self.gathered.as_ref().map_or(0, |gathered| gathered.recovery.bits)
    }

    /// Takes the factor in one more embedding, or one of its parts, with residues for coefficients.
    pub fn include(
        &mut self,
        lifted: Polynomial,
        embedding: &Embedding,
        axis: &Axis,
        numbers: &Arc<NumberField>,
        dice: &mut Dice,
    ) -> Attempt<()> {
        let (field, job) = (&embedding.field, axis.prober.job);
        let cancel = &job.options.cancel;
        let mut monic = lifted.coefficients.modulo(field);
        let inverse = field.inverse(monic[0])?;
        vector::scale(field, &mut monic, inverse);
        let degree = numbers.degree() * self.parts;
        job.reserve(monic.len() * (8 * degree + self.bits() / 32), || {
            format!("holding {} algebraic coefficients", monic.len())
        })?;
        let gathered = self.gathered.get_or_insert_with(|| Gathered {
            monomials: lifted.monomials.clone(),
            recovery: Recovery::new(degree, monic.len()),
            conjugates: (self.parts > 1).then(|| Conjugates::new(self.parts)),
        });
        ensure(gathered.monomials == lifted.monomials, Unlucky::LostSupport)?;
        let Gathered { monomials, recovery, conjugates } = gathered;
        let mut guess = |recovery: &mut Recovery, minimal: Option<_>| {
            let own = minimal.clone().map_or_else(|| numbers.clone(), NumberField::of_root);
            let Some(coefficients) = recovery.numbers(cancel)? else { return Ok(None) };
            let factor = AlgebraicFactor::new(monomials.clone(), coefficients, minimal);
            Attempt::Ok(fits(&factor, &self.norm, &own, axis, dice)?.then_some(factor))
        };
        let Some(conjugates) = conjugates else {
            recovery.include(field, &embedding.basis, &monic, cancel)?;
            self.factor = guess(recovery, None)?;
            return Ok(());
        };
        conjugates.add(*field, monic);
        while self.factor.is_none() && conjugates.advance(recovery, cancel)? {
            self.factor = guess(recovery, conjugates.minimal.clone())?;
        }
        Ok(())
    }
}

/// Whether a factor over some field gives its norm's factor at α, in a fresh embedding. That takes no probe.
fn fits(
    factor: &AlgebraicFactor,
    norm: &Norm,
    numbers: &Arc<NumberField>,
    axis: &Axis,
    dice: &mut Dice,
) -> Attempt<bool> {
    let field = numbers.confine(dice.fork()).uniform_prime(&axis.prober.job.meter)?;
    let [own, base] = [&**numbers, axis.numbers].map(|numbers| numbers.embedding(&field).ok_or(Unlucky::Mismatch));
    let row = factor.modulo(&own?).on_axis(&field, &point_modulo(&field, axis.alpha), axis.main);
    Ok(Ring::new(field).div_rem(&norm.shifted(&base?), &row).is_ok_and(|(_, remainder)| remainder.is_empty()))
}
