//! What a level factors: a box over its known factors, or an expanded polynomial.

use henselbox_kernel::bivariate::{self, Axis};
use henselbox_kernel::owned::{Ring, zeros};
use henselbox_kernel::{Field, Residue, poly, vector};

use super::degrees::along;
use super::{Recorder, SearchKey};
use crate::error::{Attempt, Unlucky, ensure};
use crate::job::{Job, Prober};
use crate::poly::{Modular, Monomials};
use crate::{Factor, Method, Polynomial};

#[derive(Clone, Copy)]
pub(crate) enum Origin<'a> {
    Probes(&'a Prober<'a>),
    /// None of its factors is known. The method is CMSHL or MTSHL.
    Terms(&'a Polynomial, Method),
}

impl Origin<'_> {
    pub fn key(self, recorder: &dyn Recorder, attempt: u32) -> Attempt<SearchKey> {
        let (field, point) = recorder.witness();
        Ok(match self {
            Self::Probes(prober) => (field.value(prober.probe_afresh(&field, &point)?), false, attempt),
            Self::Terms(polynomial, _) => {
                (field.value(polynomial.modulo(&field).evaluate(&field, &point)), true, attempt)
            }
        })
    }
}

/// The polynomial that is left, over Z.
pub(crate) struct Subject<'a> {
    pub job: &'a Job<'a>,
    pub origin: Origin<'a>,
    pub known: &'a [Factor],
    pub degrees: &'a [u32],
}

/// The same modulo a prime.
pub(crate) struct Quotient<'a> {
    pub job: &'a Job<'a>,
    pub ring: Ring,
    pub degrees: &'a [u32],
    pub source: Source<'a>,
}

pub(crate) enum Source<'a> {
    Probes { prober: &'a Prober<'a>, divisors: Vec<(Modular<&'a Monomials>, u32)> },
    Terms(Modular<&'a Monomials>, Method),
}

impl<'a> Subject<'a> {
    pub fn modulo(&self, field: Field) -> Quotient<'a> {
        let source = match self.origin {
            Origin::Terms(polynomial, method) => Source::Terms(polynomial.modulo(&field), method),
            Origin::Probes(prober) => {
                let divisors = self.known.iter().map(|factor| (factor.polynomial.modulo(&field), factor.multiplicity));
                Source::Probes { prober, divisors: divisors.collect() }
            }
        };
        Quotient { job: self.job, ring: Ring::new(field), degrees: self.degrees, source }
    }

    /// A bound on the bits of the fractions that any factor, or any monic image at α, is made of.
    pub fn max_bits(&self, alpha: &[u64]) -> usize {
        let own = match self.origin {
            Origin::Probes(prober) => prober.coefficient_bits(),
            Origin::Terms(polynomial, _) => polynomial.coefficients.norm_bits(),
        };
        let growth =
            self.degrees.iter().zip(alpha).map(|(&degree, alpha)| degree as usize * (alpha.ilog2() as usize + 4));
        3 * (own + growth.sum::<usize>()) + 256
    }
}

impl Quotient<'_> {
    pub fn field(&self) -> &Field {
        self.ring.field()
    }

    /// The polynomial in `x` with the other variables at `point`, over `divisor`, a factor of it.
    /// With `confirm`, one more probe checks that it is a polynomial of the expected degree.
    pub fn on_axis(
        &self,
        point: &[Residue],
        x: usize,
        divisor: &[Residue],
        axis: Axis,
        confirm: bool,
    ) -> Attempt<Vec<Residue>> {
        let (field, len) = (self.field(), self.degrees[x] as usize + 2 - divisor.len());
        let mut row = match &self.source {
            Source::Terms(terms, _) => self.ring.div_rem(&terms.on_axis(field, point, x), divisor)?.0,
            Source::Probes { prober, divisors } => {
                let nodes: Vec<_> = (0..len + usize::from(confirm)).map(|index| axis.point(field, index)).collect();
                let mut values = along(prober, field, point, x, nodes.iter().copied())?;
                let mut known: Vec<_> = nodes.iter().map(|&node| poly::evaluate(field, divisor, node)).collect();
                // A divisor without x only scales the row, which no caller minds.
                for (factor, multiplicity) in divisors.iter().filter(|(factor, _)| factor.monomials.bound(x) > 0) {
                    let factor = factor.on_axis(field, point, x);
                    let powers = nodes
                        .iter()
                        .map(|&node| field.pow(poly::evaluate(field, &factor, node), (*multiplicity).into()));
                    known.iter_mut().zip(powers).for_each(|(product, power)| *product = field.mul(*product, power));
                }
                divide(field, &mut values, known)?;
                let mut scratch = zeros(bivariate::interpolate_scratch(nodes.len(), 1))?;
                bivariate::interpolate_rows(field, &mut values, nodes.len(), axis, &mut scratch)?;
                values
            }
        };
        let found = poly::trim(&row).len();
        ensure(found <= len, Unlucky::Mismatch)?;
        ensure(found == len, Unlucky::DegenerateImage)?;
        row.truncate(len);
        Ok(row)
    }
}

/// Divides each value by its divisor, with one inversion.
pub(super) fn divide(field: &Field, values: &mut [Residue], mut divisors: Vec<Residue>) -> Attempt<()> {
    vector::invert_all(field, &mut divisors, &mut zeros(values.len())?).map_err(|_| Unlucky::ZeroDivisor)?;
    values.iter_mut().zip(divisors).for_each(|(value, inverse)| *value = field.mul(*value, inverse));
    Ok(())
}
