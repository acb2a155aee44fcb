//! What a level factors: a box over its known factors, or an expanded polynomial.

use henselbox_kernel::bivariate::{self, Axis};
use henselbox_kernel::owned::{Ring, zeros};
use henselbox_kernel::{Field, Residue, poly};

use super::divisor::Divisor;
use super::fraction::{Nodes, evaluate_all};
use super::prober::Prober;
use crate::error::{Attempt, Unlucky, ensure};
use crate::job::Job;
use crate::job::dice::{Dice, PrimeSize};
use crate::job::options::Method;
use crate::job::store::{SearchKey, Store};
use crate::poly::Polynomial;
use crate::poly::factor::{Factor, Power};
use crate::poly::modular::Modular;
use crate::poly::monomials::Monomials;

const MANY_VARIABLES: usize = 10;

#[derive(Clone, Copy)]
pub(crate) enum InputPolynomial<'a> {
    Probes(&'a Prober<'a>),
    /// None of its factors is known. The method is CMSHL or MTSHL.
    Terms(&'a Polynomial, Method),
}

/// What is known of a box that is a rational function, before a search starts.
#[derive(Clone, Copy, Default)]
pub(crate) struct Given<'a> {
    /// They are taken out of every probe.
    pub factors: &'a [Power],
    /// If set, the search is for the denominator of what is left, and these are the degrees of its numerator.
    pub numerator_degrees: Option<&'a [u32]>,
}

impl InputPolynomial<'_> {
    /// What a checkpoint knows the search by, and what it would for the negated polynomial.
    pub fn keys(self, given: Given, store: &dyn Store, attempt: u32) -> Attempt<[SearchKey; 2]> {
        let (field, point) = store.witness();
        let value = match self {
            Self::Terms(terms, _) => terms.modulo(&field).evaluate(&field, &point),
            Self::Probes(prober) => {
                field.div(prober.probe_afresh(&field, &point)?, product_at(given.factors, &field, &point)?)?
            }
        };
        let is_denominator = given.numerator_degrees.is_some();
        let is_expanded = matches!(self, Self::Terms(..));
        let key = |value| SearchKey::new(field.value(value), is_denominator, is_expanded, attempt);
        Ok([key(value), key(field.neg(value))])
    }
}

/// The value of a product of powers, unless one of them vanishes.
pub(crate) fn product_at(factors: &[Power], field: &Field, point: &[Residue]) -> Attempt<Residue> {
    let mut divisor = Divisor::new(field, 1);
    for Power { base, exponent } in factors {
        divisor.include([base.modulo(field).evaluate(field, point)], -exponent);
    }
    let mut product = [field.one()];
    divisor.divide(&mut product)?;
    ensure(!product[0].is_zero(), Unlucky::ZeroDivisor)?;
    Ok(product[0])
}

/// The polynomial that is left, over Z.
pub(crate) struct Cofactor<'a> {
    pub job: &'a Job<'a>,
    pub input: InputPolynomial<'a>,
    pub given: Given<'a>,
    pub known: &'a [Factor],
    pub degrees: &'a [u32],
}

/// The same modulo a prime.
pub(crate) struct CofactorModP<'a> {
    pub job: &'a Job<'a>,
    pub ring: Ring,
    pub degrees: &'a [u32],
    /// As [`Given::numerator_degrees`].
    pub numerator_degrees: Option<&'a [u32]>,
    pub input: InputModP<'a>,
}

pub(crate) enum InputModP<'a> {
    Probes { prober: &'a Prober<'a>, divisors: Vec<(Modular<&'a Monomials>, i64)> },
    Terms(Modular<&'a Monomials>, Method),
}

impl<'a> Cofactor<'a> {
    pub fn modulo(&self, field: Field) -> CofactorModP<'a> {
        let input = match self.input {
            InputPolynomial::Terms(polynomial, method) => InputModP::Terms(polynomial.modulo(&field), method),
            InputPolynomial::Probes(prober) => {
                let sign = if self.given.numerator_degrees.is_some() { -1 } else { 1 };
                let known = self.known.iter().map(|factor| (&factor.polynomial, sign * i64::from(factor.multiplicity)));
                let all = known.chain(self.given.factors.iter().map(|power| (&power.base, power.exponent)));
                InputModP::Probes {
                    prober,
                    divisors: all.map(|(base, exponent)| (base.modulo(&field), exponent)).collect(),
                }
            }
        };
        CofactorModP {
            job: self.job,
            ring: Ring::new(field),
            degrees: self.degrees,
            numerator_degrees: self.given.numerator_degrees,
            input,
        }
    }

    /// Whether it is one of several outputs. No choice that decides the probes may then depend on its own degrees.
    pub fn is_shared(&self) -> bool {
        matches!(self.input, InputPolynomial::Probes(prober) if prober.is_shared())
    }

    /// Text is evaluated in vector lanes. For any other box, probes count most.
    pub fn prime_size(&self) -> PrimeSize {
        match self.input {
            InputPolynomial::Probes(prober) => prober.prime_size(),
            // Reducing long coefficients is then most of the work.
            InputPolynomial::Terms(terms, _) if terms.coefficients.are_long() => PrimeSize::Word,
            InputPolynomial::Terms(..) => PrimeSize::Lane,
        }
    }

    /// The size of the first prime to lift modulo. In many variables the host's own arithmetic weighs
    /// as much as the probes, and coefficients are mostly short.
    pub fn lifting_prime_size(&self) -> PrimeSize {
        let variables = self.degrees.iter().filter(|&&degree| degree > 0 || self.is_shared()).count();
        if variables >= MANY_VARIABLES { PrimeSize::Lane } else { self.prime_size() }
    }

    /// A prime to lift these factors modulo. Their powers are worth taking roots of, which it must make unique.
    pub fn lifting_prime(
        &self,
        size: PrimeSize,
        multiplicities: impl Iterator<Item = u32>,
        dice: &mut Dice,
    ) -> Attempt<Field> {
        let has_roots = matches!(self.input, InputPolynomial::Probes(_)) && !self.is_shared();
        let powers: Vec<_> = multiplicities.filter(|&power| has_roots && power > 2).collect();
        Ok(dice.prime_with_roots(size, &powers, &self.job.meter)?)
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

    pub fn is_denominator(&self) -> bool {
        self.numerator_degrees.is_some()
    }

    /// The further probes that a row in `x` takes, because a numerator is in the way.
    pub fn numerator_degree(&self, x: usize) -> Option<usize> {
        self.numerator_degrees.map(|degrees| degrees[x] as usize)
    }

    /// Tells apart, in a checkpoint's journal, the searches that make the same random choices.
    pub fn tag(&self) -> u64 {
        match self.input {
            InputModP::Probes { prober, .. } => 2 * prober.tag + u64::from(self.is_denominator()),
            InputModP::Terms(..) => 0,
        }
    }

    /// A multiple of the polynomial in `x` with the other variables at `point`, over `part`, a factor of it.
    /// With `confirm`, one more probe checks that it is a polynomial of the expected degree.
    pub fn on_axis(
        &self,
        point: &[Residue],
        x: usize,
        part: &[Residue],
        axis: Axis,
        confirm: bool,
    ) -> Attempt<Vec<Residue>> {
        let field = self.field();
        let len = self.degrees[x] as usize + 2 - part.len();
        let mut row = match &self.input {
            InputModP::Terms(terms, _) => self.ring.div_rem(&terms.on_axis(field, point, x), part)?.0,
            InputModP::Probes { .. } => {
                let count = len + self.numerator_degree(x).unwrap_or(0) + usize::from(confirm);
                let nodes: Vec<_> = (0..count).map(|index| axis.point(field, index)).collect();
                let mut values = self.values_on_axis(point, x, part, &nodes)?;
                bivariate::interpolate_rows(
                    field,
                    &mut values,
                    count,
                    axis,
                    &mut zeros(bivariate::interpolate_scratch(count, 1))?,
                )?;
                match self.numerator_degree(x) {
                    Some(degree) => Nodes::new(&self.ring, nodes).denominator(&values, degree)?,
                    None => values,
                }
            }
        };
        let found = poly::trim(&row).len();
        ensure(found <= len, Unlucky::Mismatch)?;
        ensure(found == len, Unlucky::DegenerateImage)?;
        row.truncate(len);
        Ok(row)
    }

    /// Whether it is a polynomial whose probes are worth some work to save.
    pub fn has_costly_probes(&self) -> bool {
        !self.is_denominator() && matches!(self.input, InputModP::Probes { prober, .. } if prober.formula().is_none())
    }

    /// The values at some nodes that [`CofactorModP::on_axis`] takes its row from.
    pub fn values_on_axis(
        &self,
        point: &[Residue],
        x: usize,
        part: &[Residue],
        nodes: &[Residue],
    ) -> Attempt<Vec<Residue>> {
        let field = self.field();
        let at_nodes = |row: &[Residue]| evaluate_all(field, row, nodes);
        let mut divisor = Divisor::new(field, nodes.len());
        if part != [field.one()] {
            divisor.include(at_nodes(part), if self.is_denominator() { -1 } else { 1 });
        }
        let mut values = match &self.input {
            InputModP::Terms(terms, _) => at_nodes(&terms.on_axis(field, point, x)),
            InputModP::Probes { prober, divisors } => {
                // A divisor without x only scales the row, which few callers mind.
                for (factor, exponent) in divisors.iter().filter(|(factor, _)| factor.monomials.bound(x) > 0) {
                    divisor.include(at_nodes(&factor.on_axis(field, point, x)), *exponent);
                }
                prober.along(field, point, x, nodes.iter().copied())?
            }
        };
        divisor.divide(&mut values)?;
        Ok(values)
    }

    /// What to multiply a row in `x` by, so that all rows along `direction` have one scale.
    pub fn scale_of_row(&self, point: &[Residue], x: usize, direction: &[Residue]) -> Attempt<Residue> {
        let field = self.field();
        let mut divisor = Divisor::new(field, 1);
        if let InputModP::Probes { divisors, .. } = &self.input {
            let moves = |factor: &Modular<&Monomials>| factor.monomials.bounds().any(|(v, _)| !direction[v].is_zero());
            for (factor, exponent) in
                divisors.iter().filter(|(factor, _)| factor.monomials.bound(x) == 0 && moves(factor))
            {
                divisor.include([factor.evaluate(field, point)], *exponent);
            }
        }
        let mut scale = [field.one()];
        divisor.divide(&mut scale)?;
        Ok(scale[0])
    }
}
