//! What is left of a box over its known factors, as an ordinary polynomial in each embedding.

use std::sync::Arc;

use henselbox_kernel::{Field, Residue};

use super::factor::{AlgebraicFactor, AlgebraicPower, divide};
use crate::error::{Attempt, Unlucky};
use crate::field::{Embedding, NumberField};
use crate::integer::balanced;
use crate::job::dice::Dice;
use crate::job::options::Method;
use crate::poly::{Coefficients, Modular, Monomials, Polynomial};
use crate::sample::axes::Axes;
use crate::sample::cofactor::{Cofactor, Given, InputPolynomial};
use crate::sample::degrees::Degrees;
use crate::sample::layer::Layer;
use crate::sample::prober::Prober;

pub(super) struct Rest<'a> {
    pub prober: &'a Prober<'a>,
    pub numbers: &'a Arc<NumberField>,
    /// Those of the box, while only monomials are known.
    pub terms: Option<&'a Polynomial>,
    pub known: Vec<AlgebraicPower>,
    /// The degrees of the numerator, and of the denominator.
    pub degrees: [Vec<u32>; 2],
    pub homogeneous: bool,
}

impl<'a> Rest<'a> {
    /// That of a nonzero box, over the variables that divide it.
    pub fn new(
        prober: &'a Prober<'a>,
        numbers: &'a Arc<NumberField>,
        terms: Option<&'a Polynomial>,
        dice: &mut Dice,
    ) -> Attempt<Self> {
        let len = prober.variables();
        let mut rest = Self {
            prober,
            numbers,
            terms,
            known: Vec::new(),
            degrees: [vec![0; len], vec![0; len]],
            homogeneous: false,
        };
        let sides = match terms {
            Some(terms) => {
                vec![Degrees::of(&rest.embedded(terms, &rest.embedding(&dice.prime(&prober.job.meter))?), len)]
            }
            None => {
                let layer = Layer { below: prober, values: &|field, points| rest.values(field, points) };
                let prober = layer.prober();
                let axes = Axes::discover(&prober, dice)?;
                axes.degrees(axes.is_homogeneous()?).into()
            }
        };
        for (side, (mut degrees, sign)) in sides.into_iter().zip([1, -1]).enumerate() {
            for factor in degrees.remove_monomial() {
                rest.known.push((
                    AlgebraicFactor::rational(factor.polynomial, numbers.degree()),
                    sign * i64::from(factor.multiplicity),
                ));
            }
            (rest.degrees[side], rest.homogeneous) = (degrees.highest, degrees.homogeneous);
        }
        Ok(rest)
    }

    pub fn embedding(&self, field: &Field) -> Attempt<Embedding> {
        Ok(self.numbers.embedding(field).ok_or(Unlucky::Mismatch)?)
    }

    /// The denominator goes first. Its side is 1.
    pub fn side(&self) -> Option<usize> {
        (0..2).rev().find(|&side| self.degrees[side].iter().any(|&degree| degree > 0))
    }

    /// Does `work` with the side that is next, in one embedding.
    pub fn with_cofactor<T>(&self, embedding: &Embedding, work: impl FnOnce(&Cofactor) -> Attempt<T>) -> Attempt<T> {
        let layer = Layer { below: self.prober, values: &|field, points| self.values(field, points) };
        let prober = layer.prober();
        let terms = self.terms.map(|terms| self.embedded(terms, embedding));
        let input = terms
            .as_ref()
            .map_or(InputPolynomial::Probes(&prober), |terms| InputPolynomial::Terms(terms, Method::Cmshl));
        let side = self.side().unwrap_or(0);
        let given = Given { factors: &[], numerator_degrees: (side == 1).then_some(&self.degrees[0]) };
        work(&Cofactor { job: self.prober.job, input, given, known: &[], degrees: &self.degrees[side] })
    }

    /// Takes out some factors of the side that is next.
    pub fn divide_out(&mut self, factors: Vec<(AlgebraicFactor, u32)>) -> Attempt<()> {
        let side = self.side().unwrap_or(0);
        for (factor, multiplicity) in factors {
            for (variable, degree) in factor.monomials.bounds() {
                let left = &mut self.degrees[side][variable];
                *left = left.checked_sub(degree * multiplicity * factor.conjugates()).ok_or(Unlucky::Mismatch)?;
            }
            self.known.push((factor, [1, -1][side] * i64::from(multiplicity)));
        }
        self.terms = None;
        Ok(())
    }

    fn values(&self, field: &Field, points: &[Vec<Residue>]) -> Attempt<Vec<Residue>> {
        let embedding = self.embedding(field)?;
        let mut points = points.to_vec();
        points.iter_mut().for_each(|point| embedding.place(point));
        let mut values = self.prober.probe_all(field, &points)?;
        divide(&mut values, &self.known, &embedding, &points).map(|()| values)
    }

    /// The terms over the known monomials, with residues for coefficients. The constants are the last variables.
    fn embedded(&self, terms: &Polynomial, embedding: &Embedding) -> Polynomial {
        let field = &embedding.field;
        let len = self.prober.variables();
        let mut point = vec![field.one(); len];
        embedding.place(&mut point);
        let ordinary: Vec<_> = terms
            .monomials
            .bounds()
            .map(|(variable, _)| variable)
            .filter(|&variable| variable < len - self.numbers.constants.len())
            .collect();
        let Modular { monomials, coefficients } = terms.modulo(field).substitute(field, &point, &ordinary);
        let embedded = of_residues(field, monomials, &coefficients);
        if self.known.is_empty() {
            return embedded;
        }
        embedded.map_exponents(len, |exponents| {
            for (factor, exponent) in &self.known {
                factor.monomials.bounds().for_each(|(variable, _)| {
                    exponents[variable] = exponents[variable].saturating_sub(*exponent as u32)
                });
            }
        })
    }
}

/// A polynomial over Z that has these residues.
pub(super) fn of_residues(field: &Field, monomials: Monomials, residues: &[Residue]) -> Polynomial {
    Polynomial::sum(monomials, Coefficients::Small(residues.iter().map(|&residue| balanced(field, residue)).collect()))
}
