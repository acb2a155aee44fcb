//! Derivatives, by the chain rule through the graph. That at most triples the work of a probe, except
//! for determinants and resultants.

use std::sync::Arc;

use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

use super::{Calculus, Value, number, product, scaled, sum};
use crate::error::Error;
use crate::formula::degree::UNBOUNDED;
use crate::formula::expression::{Expression, Op, Power, symbol_of_node};
use crate::formula::graph::Node;
use crate::formula::sparse::{Entry, SparseMatrix};

/// The derivative of each symbol for which it is not zero.
type Slopes = FxHashMap<u32, Value>;

/// A value and its derivative.
#[derive(Clone)]
struct Dual {
    value: Value,
    slope: Value,
}

impl Calculus<'_> {
    pub fn derivative(&mut self, value: &Value) -> Result<Value, Error> {
        let bounds = self.degree_bounds(value);
        let mut slopes = Slopes::from_iter([(self.variable, number(1))]);
        for index in (0..bounds.nodes.len()).filter(|&node| bounds.nodes[node] > 0) {
            let own = Arc::new(Expression::symbol(symbol_of_node(index)));
            let slope = match self.graph.nodes[index].clone() {
                Node::Definition(value) => self.slope(&value, &slopes),
                Node::Reciprocal(value) => product(&[(number(-1), 1), (own, 2), (self.slope(&value, &slopes), 1)]),
                _ if bounds.nodes[index] < UNBOUNDED => self.slope_of_polynomial(&own)?,
                Node::Determinant(matrix) => self.slope_of_determinant(&matrix, &slopes),
                Node::Resultant(lists) => self.slope_of_determinant(&sylvester(&lists), &slopes),
            };
            slopes.insert(symbol_of_node(index), self.graph.shared(slope));
        }
        Ok(self.slope(&self.defined_as(value), &slopes))
    }

    fn slope(&mut self, expression: &Expression, slopes: &Slopes) -> Value {
        if let Some(terms) = expression.terms() {
            return sum(terms.map(|(coefficient, powers)| slope_of_term(coefficient.to_fraction(), powers, slopes)));
        }
        let dual = expression.fold(|op, powers, mut operands: std::vec::Drain<Dual>| {
            let Dual { value, slope } = match *op {
                Op::Sum(_) => {
                    let (values, slopes): (Vec<_>, Vec<_>) = operands.map(|dual| (dual.value, dual.slope)).unzip();
                    Dual { value: sum(values), slope: sum(slopes) }
                }
                Op::Product(_) => operands.reduce(|a, b| self.times(&a, &b))?,
                Op::Power(exponent) => {
                    let Dual { value, slope } = operands.next()?;
                    let slope =
                        product(&[(number(exponent), 1), (value.clone(), exponent.saturating_sub(1)), (slope, 1)]);
                    Dual { value: product(&[(value, exponent)]), slope }
                }
                _ => {
                    let coefficient = op.coefficient()?.to_fraction();
                    let slope = slope_of_term(coefficient.clone(), powers, slopes);
                    return Some(Dual { value: Arc::new(Expression::sum_of_terms([(coefficient, powers)])), slope });
                }
            };
            Some(Dual { value: self.graph.shared(value), slope: self.graph.shared(slope) })
        });
        dual.map_or_else(|| number(0), |dual| dual.slope)
    }

    fn times(&mut self, a: &Dual, b: &Dual) -> Dual {
        let of = |a: &Value, b: &Value| product(&[(a.clone(), 1), (b.clone(), 1)]);
        let slope = sum([of(&a.slope, &b.value), of(&a.value, &b.slope)]);
        Dual { value: self.graph.shared(of(&a.value, &b.value)), slope: self.graph.shared(slope) }
    }

    fn slope_of_polynomial(&mut self, value: &Value) -> Result<Value, Error> {
        let x = Arc::new(Expression::symbol(self.variable));
        let terms = self.coefficients_to_bound(value)?.into_iter().zip(0u32..).skip(1);
        Ok(sum(terms
            .map(|(coefficient, power)| product(&[(scaled(power.into(), &coefficient), 1), (x.clone(), power - 1)]))))
    }

    /// The sum of the determinants in which one row is differentiated.
    fn slope_of_determinant(&mut self, matrix: &SparseMatrix, slopes: &Slopes) -> Value {
        let mut summands = Vec::new();
        for row in matrix.filled_rows() {
            let changed: Vec<_> =
                row.iter().map(|entry| Entry { value: self.slope(&entry.value, slopes), ..*entry }).collect();
            if changed.iter().any(|entry| !entry.value.is_zero()) {
                let others = matrix.entries.iter().filter(|entry| entry.row != row[0].row).cloned();
                summands.push(self.graph.value_of(Node::Determinant(SparseMatrix::new(
                    matrix.rows,
                    matrix.rows,
                    others.chain(changed),
                ))));
            }
        }
        sum(summands)
    }
}

fn slope_of_term(coefficient: RBig, powers: &[Power], slopes: &Slopes) -> Value {
    let by_power = |(index, &(symbol, exponent)): (usize, &Power)| {
        let slope = slopes.get(&symbol).filter(|_| exponent > 0)?;
        let mut lowered = powers.to_vec();
        lowered[index].1 -= 1;
        lowered.retain(|power| power.1 > 0);
        lowered.extend(slope.as_symbol().map(|symbol| (symbol, 1)));
        let factor = slope.as_number().unwrap_or(RBig::ONE) * RBig::from(exponent);
        Some(Arc::new(Expression::sum_of_terms([(factor * &coefficient, lowered)])))
    };
    sum(powers.iter().enumerate().filter_map(by_power))
}

fn sylvester([f, g]: &[Vec<Value>; 2]) -> SparseMatrix {
    let rows = [(f, g.len() - 1), (g, f.len() - 1)]
        .into_iter()
        .flat_map(|(list, count)| (0..count).map(move |shift| (list, shift)));
    let entries = rows.enumerate().flat_map(|(row, (list, shift))| {
        list.iter().rev().zip(shift..).map(move |(value, column)| Entry { row, column, value: value.clone() })
    });
    SparseMatrix::new(f.len() + g.len() - 2, f.len() + g.len() - 2, entries)
}
