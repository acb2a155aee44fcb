//! Derivatives of any order. Each node gets its Taylor series in t, where the variable is x + t, as far as that order.
//! So the graph grows by a polynomial in the order.

use std::sync::Arc;

use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

use super::Calculus;
use super::coefficients::MAX_INTERPOLATED;
use crate::error::Error;
use crate::formula::expression::{Coefficient, Expression, Op, Power, node_of_symbol, symbol_of_node};
use crate::formula::graph::Node;
use crate::formula::scalar::{Scalar, negated, number, product, scaled, sum, symbol, times};
use crate::formula::sparse::{Entry, SparseMatrix};

/// Coefficients, the constant first. There is at least that one, and those that are missing are zero.
type Series = Vec<Scalar>;

struct Taylor<'c, 'g> {
    calculus: &'c mut Calculus<'g>,
    order: usize,
    /// For each node that depends on the variable, with one term for each coefficient.
    nodes: FxHashMap<u32, Series>,
    /// For each system among them, the coefficients of its solution.
    solutions: FxHashMap<u32, Vec<SparseMatrix>>,
}

impl Calculus<'_> {
    pub fn derivative(&mut self, value: &Scalar, order: u32) -> Result<Scalar, Error> {
        let value = self.graph.defined_as(value);
        let moving = self.degree_bounds(&value).moving;
        let mut taylor = Taylor {
            calculus: self,
            order: order as usize,
            nodes: FxHashMap::default(),
            solutions: FxHashMap::default(),
        };
        for node in moving {
            let series = taylor.of_node(node)?;
            let series = taylor.with_terms(series);
            taylor.nodes.insert(symbol_of_node(node), series);
        }
        let series = taylor.of_expression(&value)?;
        let factorial = (1..=order).fold(RBig::ONE, |product, factor| product * RBig::from(factor));
        Ok(scaled(factorial, &coefficient(&series, order as usize)))
    }
}

impl Taylor<'_, '_> {
    fn of_node(&mut self, index: usize) -> Result<Series, Error> {
        let own = symbol(symbol_of_node(index));
        let mut series = match self.calculus.graph.nodes[index].clone() {
            Node::Definition(value) => self.of_expression(&value)?,
            Node::Reciprocal(divisor) => self.of_reciprocal(&own, &divisor)?,
            Node::System(matrix) => {
                let solutions = self.of_system(&matrix)?;
                self.solutions.insert(symbol_of_node(index), solutions);
                vec![own.clone()]
            }
            Node::Unknown { system, index } => {
                let solutions = &self.solutions[&system.powers[0].0];
                solutions.iter().map(|solution| solution.get(index % solution.rows, index / solution.rows)).collect()
            }
            node @ (Node::Determinant(_) | Node::Resultant(_)) => self.by_interpolation(&node)?,
        };
        series[0] = own;
        Ok(series)
    }

    fn of_expression(&mut self, expression: &Expression) -> Result<Series, Error> {
        if let Some(terms) = expression.terms() {
            let terms = terms.map(|(coefficient, powers)| self.of_term(coefficient, powers));
            return Ok(add(terms.collect::<Result<_, _>>()?));
        }
        let mut stack: Vec<Series> = Vec::new();
        for (op, powers) in expression.steps() {
            let operands = stack.split_off(stack.len() - op.operands());
            let mut operands: Vec<_> = operands.into_iter().map(|series| self.with_terms(series)).collect();
            stack.push(match (op, op.coefficient()) {
                (_, Some(coefficient)) => self.of_term(coefficient, powers)?,
                (Op::Power(exponent), _) => self.power(&operands.remove(0), *exponent)?,
                (Op::Sum(_), _) => add(operands),
                _ => operands.iter().try_fold(vec![number(1)], |product, factor| self.times(&product, factor))?,
            });
        }
        Ok(stack.remove(0))
    }

    /// The variable's power goes by the binomial theorem, so written terms give terms.
    fn of_term(&mut self, coefficient: Coefficient, powers: &[Power]) -> Result<Series, Error> {
        let x = self.calculus.variable;
        let is_moving = |power: &Power| node_of_symbol(power.0).is_some() && self.nodes.contains_key(&power.0);
        let (moving, mut fixed): (Vec<Power>, Vec<Power>) = powers.iter().copied().partition(is_moving);
        let degree = fixed.extract_if(.., |power| power.0 == x).try_fold(0u32, |sum, power| sum.checked_add(power.1));
        let degree = degree.ok_or_else(crate::formula::expression::exponent_too_large)?;
        let term = |(binomial, taken): (RBig, u32)| {
            let powers: Vec<_> = fixed.iter().copied().chain((taken < degree).then_some((x, degree - taken))).collect();
            Arc::new(Expression::sum_of_terms([(binomial * coefficient.to_fraction(), powers)]))
        };
        let mut series: Series = binomials(degree).zip(0..).take(self.order + 1).map(term).collect();
        self.calculus.graph.spend(series.len())?;
        for (node, exponent) in moving {
            let power = self.power(&self.nodes[&node].clone(), exponent)?;
            series = self.times(&series, &power)?;
        }
        Ok(series)
    }

    fn times(&mut self, a: &[Scalar], b: &[Scalar]) -> Result<Series, Error> {
        let len = (a.len() + b.len() - 1).min(self.order + 1);
        self.calculus.graph.spend(len * a.len().min(b.len()) / 2)?;
        let of_power = |power: usize| {
            let lefts = (power + 1).saturating_sub(b.len())..a.len().min(power + 1);
            sum(lefts.map(|left| times(&a[left], &b[power - left])))
        };
        Ok(self.with_terms((0..len).map(of_power).collect()))
    }

    /// (c + d)^e by the binomial theorem, where c is the constant. A first derivative then shows its factors.
    fn power(&mut self, base: &[Scalar], exponent: u32) -> Result<Series, Error> {
        if exponent == 1 {
            return Ok(base.to_vec());
        }
        let rest = [&[number(0)], &base[1..]].concat();
        let mut rest_power = vec![number(1)];
        let mut summands = Vec::new();
        for (binomial, taken) in binomials(exponent).zip(0..).take(if base.len() > 1 { self.order + 1 } else { 1 }) {
            let factor = product(&[(number(binomial), 1), (base[0].clone(), exponent - taken)]);
            summands.push(rest_power.iter().map(|coefficient| times(&factor, coefficient)).collect());
            rest_power = self.times(&rest_power, &rest)?;
        }
        Ok(self.with_terms(add(summands)))
    }

    fn of_reciprocal(&mut self, own: &Scalar, divisor: &Expression) -> Result<Series, Error> {
        let divisor = self.of_expression(divisor)?;
        let divisor = self.with_terms(divisor);
        self.calculus.graph.spend(self.order * divisor.len())?;
        let mut series = vec![own.clone()];
        while series.len() <= self.order {
            let known = sum(divisor[1..].iter().zip(series.iter().rev()).map(|(a, b)| times(a, b)));
            series.push(self.calculus.graph.as_term(times(&negated(own), &known)));
        }
        Ok(series)
    }

    /// If A X = B, then A_0 X_k = B_k - A_1 X_(k-1) - … - A_k X_0.
    fn of_system(&mut self, system: &SparseMatrix) -> Result<Vec<SparseMatrix>, Error> {
        let series = system.values().map(|value| self.of_expression(value)).collect::<Result<Vec<_>, _>>()?;
        let rows: Vec<_> = (0..system.rows).collect();
        let sides: Vec<_> = (system.rows..system.columns).collect();
        let mut lefts = Vec::new();
        let mut solutions: Vec<SparseMatrix> = Vec::new();
        let graph = &mut *self.calculus.graph;
        for power in 0..=self.order {
            let entries = system
                .entries
                .iter()
                .zip(&series)
                .map(|(entry, own)| Entry { value: coefficient(own, power), ..*entry });
            let whole = SparseMatrix::new(system.rows, system.columns, entries);
            lefts.push(whole.submatrix(&rows, &rows));
            let mut summands = vec![whole.submatrix(&rows, &sides)];
            for (left, solution) in lefts[1..].iter().zip(solutions.iter().rev()) {
                summands.push(graph.matrix_product(&left.map(negated), solution)?);
            }
            let right = graph.matrix_sum(&summands.iter().collect::<Vec<_>>())?;
            solutions.push(graph.solution(&lefts[0], &right)?);
        }
        Ok(solutions)
    }

    /// With its operands cut to their series, the node is a polynomial in t. Copies at 0, 1, 2, … give that.
    fn by_interpolation(&mut self, node: &Node) -> Result<Series, Error> {
        let operands = node.operands().into_iter().map(|operand| self.of_expression(operand));
        let operands = operands.collect::<Result<Vec<_>, _>>()?;
        let operands: Vec<_> = operands.into_iter().map(|series| self.with_terms(series)).collect();
        let degree = degree_in_t(node, &operands);
        if degree as u64 > MAX_INTERPOLATED {
            let message = format!("this derivative takes {degree} determinants, over the limit of {MAX_INTERPOLATED}");
            return Err(Error::Limit(message));
        }
        self.calculus.graph.spend(degree * operands.iter().map(Vec::len).sum::<usize>())?;
        let copy = |t: usize| {
            let mut copy = node.clone();
            for (operand, series) in copy.operands_mut().into_iter().zip(&operands) {
                let powers = std::iter::successors(Some(RBig::ONE), |power| Some(power * RBig::from(t)));
                *operand = sum(series.iter().zip(powers).map(|(coefficient, power)| scaled(power, coefficient)));
            }
            self.calculus.graph.value_of(copy)
        };
        let values = (0..=degree).map(copy).collect();
        let mut series = self.calculus.interpolated(values);
        series.truncate(self.order + 1);
        Ok(series)
    }

    fn with_terms(&mut self, series: Series) -> Series {
        series.into_iter().map(|coefficient| self.calculus.graph.as_term(coefficient)).collect()
    }
}

/// A bound for a determinant or a resultant, given the series of its operands.
fn degree_in_t(node: &Node, mut operands: &[Series]) -> usize {
    let mut highest_of_next = |count: usize| {
        let own = operands.split_off(..count).unwrap_or_default();
        own.iter().map(|series| series.len() - 1).max().unwrap_or(0)
    };
    match node {
        Node::Determinant(matrix) => matrix.filled_rows().map(|row| highest_of_next(row.len())).sum(),
        Node::Resultant([f, g]) => highest_of_next(f.len()) * (g.len() - 1) + highest_of_next(g.len()) * (f.len() - 1),
        _ => 0,
    }
}

fn coefficient(series: &[Scalar], power: usize) -> Scalar {
    series.get(power).cloned().unwrap_or_else(|| number(0))
}

fn add(summands: Vec<Series>) -> Series {
    let len = summands.iter().map(Vec::len).max().unwrap_or(1);
    (0..len).map(|power| sum(summands.iter().filter_map(|series| series.get(power).cloned()))).collect()
}

/// The binomial coefficients of n, from that of 0 to that of n.
fn binomials(n: u32) -> impl Iterator<Item = RBig> {
    (0..=n).scan(RBig::ONE, move |next, k| {
        let following = &*next * RBig::from(n - k) / RBig::from(u64::from(k) + 1);
        Some(std::mem::replace(next, following))
    })
}
