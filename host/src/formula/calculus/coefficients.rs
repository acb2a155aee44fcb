//! The coefficients of a value in one variable.
//!
//! Written terms are sorted by their power. Anything else is copied for x = 0, 1, …, d, and the graph gains
//! Newton's interpolation of those copies, at O(d^2) products for a probe.

use std::sync::Arc;

use dashu_ratio::RBig;

use super::Calculus;
use super::substitution::Substitution;
use crate::error::Error;
use crate::field::NumberField;
use crate::formula::degree::{DegreeBounds, UNBOUNDED};
use crate::formula::evaluate::{self, Goal};
use crate::formula::expansion::{Expander, Monomial};
use crate::formula::expression::Expression;
use crate::formula::scalar::{Scalar, number, scaled, sum};
use crate::job::dice::Dice;

/// The degree in the variable at most: of written terms, and of anything else.
const MAX_DEGREE: u64 = 100_000;
pub(super) const MAX_INTERPOLATED: u64 = 1500;
/// The operations that the copies may have in all.
const MAX_COPIED: u64 = 1 << 26;
/// The products of terms that are spent on an attempt to get written terms.
const SMALL_EXPANSION: usize = 2000;

/// A coefficient that vanishes at so many random points, each modulo its own prime, is taken for zero. With a degree
/// and bits below 2^40, one point misleads with a chance below 2^-20.
const ZERO_TRIALS: usize = 10;

impl Calculus<'_> {
    /// The coefficients up to the true degree, the constant first. Zero has none.
    pub fn coefficients(&mut self, value: &Scalar) -> Result<Vec<Scalar>, Error> {
        let mut coefficients = self.coefficients_to_bound(value)?;
        let mut roots = coefficients.clone();
        let part = self.graph.part_for(&mut roots.iter_mut().collect::<Vec<_>>());
        let mut dice = NumberField::new(self.constants)?.confine(Dice::from_entropy()?);
        let mut len = 0;
        for _ in 0..ZERO_TRIALS {
            let sample = evaluate::sample(&part, Goal::Values(&roots), self.variables, &mut dice)?;
            len = len.max(henselbox_kernel::poly::trim(&sample.ok_or_else(evaluate::divides_by_zero)?.1).len());
            if len == coefficients.len() {
                break;
            }
        }
        coefficients.truncate(len);
        Ok(coefficients)
    }

    /// The same up to the degree that the text shows.
    pub fn coefficients_to_bound(&mut self, value: &Scalar) -> Result<Vec<Scalar>, Error> {
        let bounds = self.degree_bounds(value);
        let degree = bounds.of(value);
        if degree == UNBOUNDED {
            return Err(Error::Input(
                "this divides by its variable, and so is no polynomial in it: clear that denominator".into(),
            ));
        }
        if degree > MAX_DEGREE {
            return Err(Error::Limit(format!(
                "the degree in the variable may be {degree}, over the limit of {MAX_DEGREE}"
            )));
        }
        let value = self.graph.defined_as(value);
        let coefficients = match self.by_terms(&value, &bounds).or_else(|| self.by_expansion(&value, &bounds)) {
            _ if degree == 0 => vec![value],
            Some(coefficients) => coefficients,
            None => self.by_interpolation(&value, &bounds)?,
        };
        Ok(coefficients.into_iter().map(|coefficient| self.graph.shared(coefficient)).collect())
    }

    /// The coefficients of a sum of terms, whose nodes must be free of the variable.
    fn by_terms(&self, value: &Expression, bounds: &DegreeBounds) -> Option<Vec<Scalar>> {
        let terms = value.terms().filter(|_| value.nodes().all(|node| bounds.nodes[node] == 0))?;
        let mut by_power = vec![Vec::new(); bounds.of(value) as usize + 1];
        for (coefficient, powers) in terms {
            let (own, others): (Monomial, Monomial) = powers.iter().partition(|power| power.0 == self.variable);
            by_power[own.iter().map(|power| power.1 as usize).sum::<usize>()].push((coefficient.to_fraction(), others));
        }
        Some(by_power.into_iter().map(|terms| Arc::new(Expression::sum_of_terms(terms))).collect())
    }

    fn by_expansion(&self, value: &Scalar, bounds: &DegreeBounds) -> Option<Vec<Scalar>> {
        let terms = Expander::new(self.graph, SMALL_EXPANSION + 2 * value.ops.len()).expand(value)?;
        self.by_terms(&terms.to_expression(), bounds)
    }

    fn by_interpolation(&mut self, value: &Scalar, bounds: &DegreeBounds) -> Result<Vec<Scalar>, Error> {
        let degree = bounds.of(value);
        let operands = bounds.moving.iter().flat_map(|&node| self.graph.nodes[node].operands()).chain([value]);
        let length: u64 = operands.map(|operand| operand.ops.len() as u64).sum();
        if degree > MAX_INTERPOLATED || length * degree > MAX_COPIED {
            let limits =
                format!("the limits are degree {MAX_INTERPOLATED}, and {MAX_COPIED} for the degree times the length");
            return Err(Error::Limit(format!("this may have degree {degree}, and is no sum of terms: {limits}")));
        }
        let copy = |x| Substitution::new(self.graph, [(self.variable, number(x))]).of(value);
        let values = (0..=degree).map(copy).collect::<Result<_, _>>()?;
        Ok(self.interpolated(values))
    }

    /// The coefficients of the polynomial with these values at 0, 1, 2 and so on.
    pub(super) fn interpolated(&mut self, values: Vec<Scalar>) -> Vec<Scalar> {
        let mut table: Vec<_> = values.into_iter().map(|value| self.graph.shared(value)).collect();
        let len = table.len();
        for order in 1..len {
            let step = RBig::ONE / RBig::from(order);
            for index in (order..len).rev() {
                table[index] = self
                    .graph
                    .shared(sum([scaled(step.clone(), &table[index]), scaled(-step.clone(), &table[index - 1])]));
            }
        }
        for start in (2..len).rev() {
            for index in start..len {
                table[index - 1] =
                    self.graph.shared(sum([table[index - 1].clone(), scaled(-RBig::from(start - 1), &table[index])]));
            }
        }
        table
    }
}
