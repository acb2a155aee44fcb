//! Expressions and determinants as black boxes.

mod blocks;
mod elimination;
mod evaluator;
mod expression;
mod matrix;
mod size;
mod terms;

use std::sync::{Arc, OnceLock};

use elimination::Elimination;
pub(crate) use expression::{Expression, Op};
pub use matrix::{Matrix, Minor};
use size::Size;

use super::{BlackBox, Evaluator};
use crate::{Error, Polynomial};

/// A polynomial written out: an expression, or the determinant of a matrix of expressions.
///
/// ```
/// let formula: henselbox::Formula = "[[x, y], [y, x]]".parse()?;
/// let answer = henselbox::factor(&formula, &Default::default())?;
/// assert_eq!(answer.to_string(), "(x - y) *\n(x + y)");
/// # Ok::<(), henselbox::Error>(())
/// ```
pub struct Formula {
    variables: Arc<[String]>,
    /// The number of rows. An expression is a matrix with one.
    rows: usize,
    entries: Vec<Arc<Expression>>,
    size: OnceLock<Size>,
    elimination: OnceLock<Option<Elimination>>,
}

impl Formula {
    fn new(variables: &Arc<[String]>, entries: Vec<Arc<Expression>>) -> Self {
        Self {
            variables: variables.clone(),
            rows: entries.len().isqrt(),
            entries,
            size: OnceLock::new(),
            elimination: OnceLock::new(),
        }
    }

    /// A determinant is at most the product of its rows' sums.
    fn size(&self) -> Size {
        *self.size.get_or_init(|| {
            let rows = self.entries.chunks(self.rows).map(|row| Size::sum(row.iter().map(|entry| entry.size())));
            Size::product(rows).with_denominators(self.entries.iter().map(|entry| &**entry))
        })
    }

    /// A bound on the bits of a coefficient's numerator and denominator together.
    pub(crate) fn coefficient_bits(&self) -> f64 {
        self.size().magnitude + 2.0 * self.size().denominators + 2.0
    }

    /// A bound on the bits of the coefficients' common denominator.
    pub(crate) fn denominator_bits(&self) -> usize {
        (self.size().denominators + 1.0) as usize
    }

    pub(crate) fn degree_bound(&self) -> f64 {
        self.size().degree
    }

    /// For each variable, whether it is written anywhere.
    pub(crate) fn occurring(&self) -> Vec<bool> {
        let mut occurs = vec![false; self.variables.len()];
        self.entries.iter().flat_map(|entry| &entry.powers).for_each(|&(variable, _)| occurs[variable as usize] = true);
        occurs
    }

    /// Formulas and powers whose product is this one, up to a constant, as far as the text shows.
    pub(crate) fn pieces(&self) -> Result<Vec<(Self, u32)>, Error> {
        let (mut pieces, mut expressions) = (Vec::new(), Vec::new());
        for mut block in blocks::diagonal_blocks(&self.entries, self.rows) {
            if block.len() > 1 {
                expressions.extend(blocks::remove_contents(&mut block)?);
                pieces.push((Self::new(&self.variables, block), 1));
            } else {
                expressions.extend(block[0].factors()?);
            }
        }
        let varying = expressions.into_iter().filter(|(expression, _)| !expression.powers.is_empty());
        pieces.extend(varying.map(|(expression, power)| (Self::new(&self.variables, vec![expression]), power)));
        Ok(pieces)
    }

    /// A new first variable plus this formula, if that is an expression.
    pub(crate) fn plus_variable(&self, name: &str) -> Option<Self> {
        let [expression] = &self.entries[..] else { return None };
        let mut sum = Expression::power_of(0, 1);
        if !expression.is_zero() {
            sum.ops.extend(expression.ops.iter().cloned().chain([Op::Sum(2)]));
            sum.powers.extend(expression.powers.iter().map(|&(variable, exponent)| (variable + 1, exponent)));
        }
        Some(Self::new(&[&[name.to_owned()], &self.variables[..]].concat().into(), vec![Arc::new(sum)]))
    }

    /// Whether this is an expression that no product or power encloses.
    pub(crate) fn is_sum(&self) -> bool {
        matches!(&self.entries[..], [expression] if matches!(expression.ops.last(), Some(Op::Sum(_))))
    }

    /// A constant multiple of the polynomial, if it is written as a sum of terms.
    pub(crate) fn expanded(&self) -> Option<Polynomial> {
        let [expression] = &self.entries[..] else { return None };
        terms::polynomial(expression, self.variables.len())
    }
}

impl BlackBox for Formula {
    fn variables(&self) -> &[String] {
        &self.variables
    }

    fn evaluator(&self) -> Result<Box<dyn Evaluator + '_>, Error> {
        Ok(Box::new(evaluator::FormulaEvaluator::new(self)))
    }

    fn formula(&self) -> Option<&Formula> {
        Some(self)
    }
}
