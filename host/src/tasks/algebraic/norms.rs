//! The factors of a univariate image over a number field, by Trager's method.
//!
//! For most s, each is the gcd of the image with N(x + s θ), for one irreducible factor N of the norm of image(x - s θ).
//! Only those N are found over Z. The gcds are taken in each embedding.

use henselbox_kernel::owned::Ring;
use henselbox_kernel::{Field, Residue, poly, vector};
use indexmap::IndexSet;

use crate::error::{Attempt, Unlucky};
use crate::field::algebra::{Algebra, norm};
use crate::field::{Embedding, NumberField};
use crate::integer::reconstruct::Remainders;
use crate::job::dice::Dice;
use crate::poly::{Monomials, Polynomial};
use crate::sample::cofactor::{Cofactor, Given, InputPolynomial};
use crate::sample::image::{self, Evidence, point_modulo};
use crate::sample::layer::Layer;
use crate::sample::prober::Prober;
use crate::sample::quotient::Quotient;
use crate::tasks::probed::factor_quotient;
use crate::zx::{self, Zx};

/// The s of a first attempt is below 2 to this power.
const SHIFT_BITS: u32 = 5;

/// Where a box is restricted to one variable.
pub(super) struct Axis<'a> {
    pub prober: &'a Prober<'a>,
    pub numbers: &'a NumberField,
    pub main: usize,
    pub alpha: &'a [u64],
}

/// One N.
#[derive(PartialEq)]
pub(super) struct Norm {
    pub polynomial: Zx,
    shift: u64,
}

impl Norm {
    /// N(x + s θ).
    pub fn shifted(&self, Embedding { field, primitive, .. }: &Embedding) -> Vec<Residue> {
        let mut shifted = zx::modulo(field, &self.polynomial);
        poly::shift(field, &mut shifted, field.mul(field.residue(self.shift), *primitive));
        shifted
    }

    /// The monic factor that it gives of a square-free row, which may be 1.
    pub fn factor_of(&self, row: &[Residue], embedding: &Embedding) -> Attempt<Vec<Residue>> {
        Ok(Ring::new(embedding.field).gcd(&self.shifted(embedding), row)?)
    }
}

impl Axis<'_> {
    /// Those of all factors of the box's image, which its `terms` give if it has any.
    pub fn norms(&self, terms: Option<&Polynomial>, failures: u32, dice: &mut Dice) -> Attempt<Vec<Norm>> {
        let dice = &mut dice.fork();
        dice.embeddings = None;
        let shift = dice.alpha(1, (SHIFT_BITS + 3 * failures).min(62))?[0];
        let images = match terms {
            Some(terms) => vec![self.image_of(terms, dice)?],
            None => self.probed_images(dice)?,
        };
        let mut norms = Vec::new();
        for image in images {
            for polynomial in self.factors_of_norm(&image, shift, dice)? {
                let norm = Norm { polynomial, shift };
                norms.extend((!norms.contains(&norm)).then_some(norm));
            }
        }
        Ok(norms)
    }

    fn is_free(&self, variable: usize) -> bool {
        variable == self.main || self.numbers.constants.iter().any(|(constant, _)| *constant == variable)
    }

    /// The factors of the image, with the field's constants as variables.
    fn probed_images(&self, dice: &mut Dice) -> Attempt<Vec<Polynomial>> {
        let fixed = self
            .alpha
            .iter()
            .enumerate()
            .map(|(variable, &value)| (!self.is_free(variable)).then_some(value))
            .collect();
        let factors = factor_quotient(&Quotient { fixed, ..Quotient::new(self.prober, Vec::new()) }, dice)?;
        Ok(factors.into_iter().map(|power| power.base).collect())
    }

    /// The image of some terms, in the same variables.
    fn image_of(&self, terms: &Polynomial, dice: &mut Dice) -> Attempt<Polynomial> {
        let free: Vec<_> = terms.monomials.bounds().filter(|&(variable, _)| self.is_free(variable)).collect();
        let exponents: Vec<_> = free.iter().map(|&(variable, _)| terms.monomials.exponent_of(variable)).collect();
        let mut cells = IndexSet::new();
        let cell_of =
            |term| cells.insert_full(exponents.iter().map(|exponent| exponent(term) as u32).collect::<Vec<_>>()).0;
        let places: Vec<_> = (0..terms.len()).map(cell_of).collect();
        let alpha: Vec<_> = self
            .alpha
            .iter()
            .enumerate()
            .map(|(variable, &value)| if self.is_free(variable) { 1 } else { value })
            .collect();
        let mut remainders = Remainders::unknown(cells.len());
        let mut guess = None::<Zx>;
        let coefficients = loop {
            self.prober.job.tick()?;
            let field = dice.uniform_prime(&self.prober.job.meter)?;
            let mut weights = terms.coefficients.modulo(&field);
            terms.monomials.weigh(&field, &point_modulo(&field, &alpha), &mut weights);
            let mut sums = vec![Residue::ZERO; cells.len()];
            places.iter().zip(weights).for_each(|(&place, weight)| sums[place] = field.add(sums[place], weight));
            if let Some(exact) = guess.filter(|guess| zx::modulo(&field, guess) == sums) {
                break exact;
            }
            remainders.include(&field, &sums)?;
            guess = remainders.integers();
        };
        let mut monomials = Monomials::new(free.iter().copied());
        for cell in cells {
            monomials
                .push(|variable| free.iter().position(|own| own.0 == variable).map_or(0, |position| cell[position]));
        }
        Ok(Polynomial::sum(monomials, coefficients.into_iter().collect()))
    }

    /// An image modulo a prime: for each power of x up to its degree, a polynomial in θ.
    fn in_algebra(&self, image: &Polynomial, algebra: &Algebra) -> Attempt<Vec<Vec<Residue>>> {
        let field = algebra.ring.field();
        let constants = algebra.constants(self.numbers)?;
        let mut table = vec![vec![Residue::ZERO; self.numbers.degree()]; image.degree(self.main) as usize + 1];
        for (term, coefficient) in image.coefficients.modulo(field).into_iter().enumerate() {
            let mut value = vec![field.one()];
            for (variable, constant) in &constants {
                value = algebra.times_power(value, constant, image.monomials.exponent_of(*variable)(term) as u32)?;
            }
            let sum = &mut table[image.monomials.exponent_of(self.main)(term)];
            vector::add_multiple(field, &mut sum[..value.len()], coefficient, &value);
        }
        while table.pop_if(|top| poly::trim(top).is_empty()).is_some() {}
        Ok(table)
    }

    fn factors_of_norm(&self, image: &Polynomial, shift: u64, dice: &mut Dice) -> Attempt<Vec<Zx>> {
        let job = self.prober.job;
        let len = self.in_algebra(image, &Algebra::new(self.numbers, dice.prime(&job.meter))?)?.len();
        let mut degrees = vec![0; self.alpha.len()];
        degrees[self.main] = (len.checked_sub(1).ok_or(Unlucky::DegenerateImage)? * self.numbers.degree()) as u32;
        if len == 1 {
            return Ok(Vec::new());
        }
        let values = |field: &Field, points: &[Vec<Residue>]| {
            let algebra = Algebra::new(self.numbers, *field)?;
            let table = self.in_algebra(image, &algebra)?;
            points.iter().map(|point| norm_at(&algebra, &table, point[self.main], field.residue(shift))).collect()
        };
        let layer = Layer { below: self.prober, values: &values };
        let input = InputPolynomial::Probes(&layer.prober());
        let cofactor = Cofactor { job, input, given: Given::default(), known: &[], degrees: &degrees };
        let factors = image::factor_at(&cofactor, self.alpha, self.main, Evidence::Confirmed, dice)?;
        Ok(factors.into_iter().map(|factor| factor.coefficients).collect())
    }
}

/// The norm of a table's value at x - s θ.
fn norm_at(algebra: &Algebra, table: &[Vec<Residue>], x: Residue, shift: Residue) -> Attempt<Residue> {
    let field = algebra.ring.field();
    let degree = algebra.minimal.len() - 1;
    let mut sum = vec![Residue::ZERO; degree];
    for coefficient in table.iter().rev() {
        let mut next = [coefficient, &[Residue::ZERO][..]].concat();
        vector::add_multiple(field, &mut next[..degree], x, &sum);
        vector::add_multiple(field, &mut next[1..], field.neg(shift), &sum);
        let top = field.neg(next[degree]);
        vector::add_multiple(field, &mut next, top, &algebra.minimal);
        next.truncate(degree);
        sum = next;
    }
    norm(&algebra.ring, &algebra.minimal, &sum)
}
