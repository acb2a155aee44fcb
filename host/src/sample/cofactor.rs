//! What a level factors: a box over its known factors, or an expanded polynomial.

use henselbox_kernel::bivariate::{self, Axis};
use henselbox_kernel::owned::{Ring, zeros};
use henselbox_kernel::{Field, Residue, poly, vector};

use super::prober::Prober;
use crate::error::{Attempt, Unlucky, ensure};
use crate::job::Job;
use crate::job::options::Method;
use crate::job::store::{SearchKey, Store};
use crate::poly::Polynomial;
use crate::poly::factor::Factor;
use crate::poly::modular::Modular;
use crate::poly::monomials::Monomials;

#[derive(Clone, Copy)]
pub(crate) enum InputPolynomial<'a> {
    Probes(&'a Prober<'a>),
    /// None of its factors is known. The method is CMSHL or MTSHL.
    Terms(&'a Polynomial, Method),
}

impl InputPolynomial<'_> {
    pub fn key(self, store: &dyn Store, attempt: u32) -> Attempt<SearchKey> {
        let (field, point) = store.witness();
        Ok(match self {
            Self::Probes(prober) => (field.value(prober.probe_afresh(&field, &point)?), false, attempt),
            Self::Terms(polynomial, _) => {
                (field.value(polynomial.modulo(&field).evaluate(&field, &point)), true, attempt)
            }
        })
    }
}

/// The polynomial that is left, over Z.
pub(crate) struct Cofactor<'a> {
    pub job: &'a Job<'a>,
    pub input: InputPolynomial<'a>,
    pub known: &'a [Factor],
    pub degrees: &'a [u32],
}

/// The same modulo a prime.
pub(crate) struct CofactorModP<'a> {
    pub job: &'a Job<'a>,
    pub ring: Ring,
    pub degrees: &'a [u32],
    pub input: InputModP<'a>,
}

pub(crate) enum InputModP<'a> {
    Probes { prober: &'a Prober<'a>, divisors: Vec<(Modular<&'a Monomials>, u32)> },
    Terms(Modular<&'a Monomials>, Method),
}

impl<'a> Cofactor<'a> {
    pub fn modulo(&self, field: Field) -> CofactorModP<'a> {
        let input = match self.input {
            InputPolynomial::Terms(polynomial, method) => InputModP::Terms(polynomial.modulo(&field), method),
            InputPolynomial::Probes(prober) => {
                let divisors = self.known.iter().map(|factor| (factor.polynomial.modulo(&field), factor.multiplicity));
                InputModP::Probes { prober, divisors: divisors.collect() }
            }
        };
        CofactorModP { job: self.job, ring: Ring::new(field), degrees: self.degrees, input }
    }

    /// A bound on the bits of the fractions that any factor, or any monic image at α, is made of.
    pub fn max_bits(&self, alpha: &[u64]) -> usize {
        let own = match self.input {
            InputPolynomial::Probes(prober) => prober.coefficient_bits(),
            InputPolynomial::Terms(polynomial, _) => polynomial.coefficients.norm_bits(),
        };
        let growth =
            self.degrees.iter().zip(alpha).map(|(&degree, alpha)| degree as usize * (alpha.ilog2() as usize + 4));
        3 * (own + growth.sum::<usize>()) + 256
    }
}

impl CofactorModP<'_> {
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
        let field = self.field();
        let len = self.degrees[x] as usize + 2 - divisor.len();
        let mut row = match &self.input {
            InputModP::Terms(terms, _) => self.ring.div_rem(&terms.on_axis(field, point, x), divisor)?.0,
            InputModP::Probes { prober, divisors } => {
                let nodes: Vec<_> = (0..len + usize::from(confirm)).map(|index| axis.point(field, index)).collect();
                let mut values = prober.along(field, point, x, nodes.iter().copied())?;
                let mut known: Vec<_> = nodes.iter().map(|&node| poly::evaluate(field, divisor, node)).collect();
                // A divisor without x only scales the row, which no caller minds.
                for (factor, multiplicity) in divisors.iter().filter(|(factor, _)| factor.monomials.bound(x) > 0) {
                    let factor = factor.on_axis(field, point, x);
                    let powers = nodes
                        .iter()
                        .map(|&node| field.pow(poly::evaluate(field, &factor, node), (*multiplicity).into()));
                    for (product, power) in known.iter_mut().zip(powers) {
                        *product = field.mul(*product, power);
                    }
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
pub(crate) fn divide(field: &Field, values: &mut [Residue], mut divisors: Vec<Residue>) -> Attempt<()> {
    vector::invert_all(field, &mut divisors, &mut zeros(values.len())?).map_err(|_| Unlucky::ZeroDivisor)?;
    for (value, inverse) in values.iter_mut().zip(divisors) {
        *value = field.mul(*value, inverse);
    }
    Ok(())
}
