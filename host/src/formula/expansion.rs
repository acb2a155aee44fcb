//! Multiplying text out, under a bound on the work.

use std::sync::Arc;

use dashu_base::BitTest;
use dashu_ratio::RBig;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::expression::{Expression, Op, Power, node_of_symbol};
use super::graph::{Graph, Node};
use crate::poly::{Polynomial, Term};

/// A product of terms counts once more for so many bits of their coefficients.
const BITS_PER_WORK: usize = 256;

/// From this exponent on, probing a power costs far more than its terms do. So many of those, with so many bits in
/// all, are written out whatever the bound on the work.
const HIGH_EXPONENT: u32 = 32;
const FREE_TERMS: usize = 1 << 15;
const FREE_BITS: usize = 1 << 29;

/// Powers of distinct symbols, in rising order.
pub(crate) type Monomial = Vec<Power>;

/// A polynomial over Q. A coefficient may be zero where terms have cancelled.
#[derive(Clone, Default)]
pub(crate) struct Terms(IndexMap<Monomial, RBig, FxBuildHasher>);

impl Terms {
    pub fn single(monomial: Monomial, coefficient: RBig) -> Self {
        Self([(monomial, coefficient)].into_iter().collect())
    }

    pub fn iter(&self) -> impl Iterator<Item = (&Monomial, &RBig)> {
        self.0.iter().filter(|(_, coefficient)| !coefficient.is_zero())
    }

    pub fn len(&self) -> usize {
        self.iter().count()
    }

    pub fn is_empty(&self) -> bool {
        self.iter().next().is_none()
    }

    pub fn negated(&self) -> Self {
        Self(self.iter().map(|(monomial, coefficient)| (monomial.clone(), -coefficient)).collect())
    }

    pub fn add_term(&mut self, monomial: Monomial, coefficient: RBig) {
        *self.0.entry(monomial).or_default() += coefficient;
    }

    /// Adds a b, unless that takes more `work` than is left, or an exponent overflows.
    pub fn add_product(&mut self, a: &Self, b: &Self, work: &mut usize) -> Option<()> {
        let bits = |terms: &Self| terms.iter().map(|(_, c)| c.numerator().bit_len() + c.denominator().bit_len()).max();
        let weight = 1 + (bits(a).unwrap_or(0) + bits(b).unwrap_or(0)) / BITS_PER_WORK;
        *work = work.checked_sub(a.len().saturating_mul(b.len()).saturating_mul(weight))?;
        for (left, c) in a.iter() {
            for (right, d) in b.iter() {
                self.add_term(monomial(left.iter().chain(right).copied())?, c * d);
            }
        }
        Some(())
    }

    pub fn to_expression(&self) -> Expression {
        let mut terms: Vec<_> = self.iter().collect();
        terms.sort_unstable_by_key(|(monomial, _)| *monomial);
        Expression::sum_of_terms(terms.into_iter().map(|(monomial, coefficient)| (coefficient.clone(), &monomial[..])))
    }
}

impl From<&Polynomial> for Terms {
    fn from(polynomial: &Polynomial) -> Self {
        let powers = |term: &Term| term.powers().map(|(variable, exponent)| (variable as u32, exponent)).collect();
        Self(polynomial.terms().map(|term| (powers(&term), term.coefficient().0)).collect())
    }
}

/// The product of some powers, unless an exponent overflows.
pub(crate) fn monomial(powers: impl Iterator<Item = Power>) -> Option<Monomial> {
    let mut powers: Monomial = powers.filter(|power| power.1 > 0).collect();
    powers.sort_unstable();
    let mut overflows = false;
    powers.dedup_by(|later, kept| {
        if later.0 == kept.0 {
            (kept.1, overflows) = kept.1.checked_add(later.1).map_or((0, true), |sum| (sum, overflows));
        }
        later.0 == kept.0
    });
    (!overflows).then_some(powers)
}

pub(crate) struct Expander<'a> {
    graph: &'a Graph,
    /// The products of terms that may still be made.
    work: usize,
    free_terms: usize,
    definitions: FxHashMap<usize, Terms>,
}

impl<'a> Expander<'a> {
    pub fn new(graph: &'a Graph, work: usize) -> Self {
        Self { graph, work, free_terms: FREE_TERMS, definitions: FxHashMap::default() }
    }

    /// The terms, unless the work runs out or the expression has any node but definitions.
    pub fn expand(&mut self, root: &Arc<Expression>) -> Option<Terms> {
        let definition = |node: usize| match &self.graph.nodes[node] {
            Node::Definition(value) => Some((node, value)),
            _ => None,
        };
        for (node, value) in self.graph.reached_from([root]).into_iter().map(definition).collect::<Option<Vec<_>>>()? {
            self.define(node, value)?;
        }
        self.expression(root)
    }

    /// Expands a definition, after those that it uses.
    pub fn define(&mut self, node: usize, value: &Expression) -> Option<()> {
        let terms = self.expression(value)?;
        self.definitions.insert(node, terms);
        Some(())
    }

    /// The terms, with every node kept as a symbol, except for the definitions that have been expanded.
    pub fn expression(&mut self, expression: &Expression) -> Option<Terms> {
        expression.fold(|op, powers, mut operands| match *op {
            Op::Sum(_) => operands.reduce(add),
            Op::Product(_) => {
                let first = operands.next()?;
                operands.try_fold(first, |product, factor| self.product(&product, &factor))
            }
            Op::Power(exponent) => self.power(&operands.next()?, exponent),
            _ => self.term(op.coefficient()?.to_fraction(), powers),
        })
    }

    fn term(&mut self, coefficient: RBig, powers: &[Power]) -> Option<Terms> {
        let definition = |symbol| node_of_symbol(symbol).and_then(|node| self.definitions.get(&node));
        let plain = monomial(powers.iter().copied().filter(|power| definition(power.0).is_none()))?;
        let defined: Vec<_> = powers.iter().filter_map(|power| Some((definition(power.0)?.clone(), power.1))).collect();
        let mut product = Terms::single(plain, coefficient);
        for (base, exponent) in defined {
            let power = self.power(&base, exponent)?;
            product = self.product(&product, &power)?;
        }
        Some(product)
    }

    fn product(&mut self, a: &Terms, b: &Terms) -> Option<Terms> {
        let mut product = Terms::default();
        product.add_product(a, b, &mut self.work)?;
        Some(product)
    }

    fn power(&mut self, base: &Terms, exponent: u32) -> Option<Terms> {
        if let Some(count) =
            multinomial_terms(base, exponent).filter(|&count| exponent >= HIGH_EXPONENT && count <= self.free_terms)
        {
            self.free_terms -= count;
            let mut power = Terms::default();
            return add_power(&mut power, &base.iter().collect::<Vec<_>>(), exponent, (Vec::new(), RBig::ONE))
                .map(|()| power);
        }
        let mut power = Terms::single(Vec::new(), RBig::ONE);
        for bit in (0..exponent.bit_len()).rev() {
            power = self.product(&power, &power)?;
            if exponent >> bit & 1 == 1 {
                power = self.product(&power, base)?;
            }
        }
        Some(power)
    }
}

/// The terms of a power of a sum by the multinomial theorem, unless they have too many bits.
fn multinomial_terms(base: &Terms, exponent: u32) -> Option<usize> {
    let exponent = exponent as usize;
    let count =
        (1..base.len()).try_fold(1usize, |count, others| Some(count.checked_mul(exponent + others)? / others))?;
    let bits = base.iter().map(|(_, own)| own.numerator().bit_len() + own.denominator().bit_len()).max()?;
    (base.len() > 1 && count.checked_mul(exponent)?.checked_mul(bits)? <= FREE_BITS).then_some(count)
}

/// Adds a term times a power of the sum of some others, unless an exponent overflows.
fn add_power(
    sum: &mut Terms,
    terms: &[(&Monomial, &RBig)],
    exponent: u32,
    (mut powers, mut factor): (Monomial, RBig),
) -> Option<()> {
    let (&(first, coefficient), others) = terms.split_first()?;
    if others.is_empty() {
        let raised = first
            .iter()
            .map(|&(symbol, own)| Some((symbol, own.checked_mul(exponent)?)))
            .collect::<Option<Monomial>>()?;
        sum.add_term(monomial(powers.into_iter().chain(raised))?, factor * coefficient.pow(exponent as _));
        return Some(());
    }
    for taken in 0..=exponent {
        add_power(sum, others, exponent - taken, (powers.clone(), factor.clone()))?;
        powers = monomial(powers.into_iter().chain(first.iter().copied()))?;
        factor = factor * coefficient * RBig::from(exponent - taken) / RBig::from(taken + 1);
    }
    Some(())
}

/// The shorter sum goes into the longer.
fn add(a: Terms, b: Terms) -> Terms {
    let (mut longer, shorter) = if a.0.len() < b.0.len() { (b, a) } else { (a, b) };
    for (monomial, coefficient) in shorter.0 {
        longer.add_term(monomial, coefficient);
    }
    longer
}
