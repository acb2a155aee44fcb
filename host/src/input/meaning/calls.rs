//! The functions that are computed.

use std::rc::Rc;
use std::sync::Arc;

use super::stack::Value;
use super::{Interpreter, lists};
use crate::formula::expression::{Expression, node_of_symbol};
use crate::formula::graph::Node;
use crate::input::fault::{Reading, refusal};
use crate::input::vocabulary::{Function, is_constant};

impl Interpreter<'_> {
    pub(super) fn call(&mut self, function: Function, count: usize, at: usize) -> Reading<Value> {
        let arguments = self.stack.take(count);
        match (function, &arguments[..]) {
            (Function::Matrix, _) => Ok(Value::Matrix(Rc::new(lists::matrix(arguments, at)?))),
            (_, []) => Err(refusal(at, "this function has no argument")),
            (Function::Unchanged, [_]) | (Function::Collected, _) => self.first_before_variables(arguments),
            (Function::Unchanged, [_, (_, at), ..]) => {
                let message = "a further argument may name a finite field or an algebraic extension, and is not read: \
                    only polynomials over the integers and the rationals are factored";
                Err(refusal(*at, message))
            }
            (Function::Quotient, _) => quotient(&arguments, at),
            (Function::Determinant, [(matrix, _)]) => self.determinant(matrix.clone(), at),
            (Function::Determinant, _) => Err(refusal(at, "a determinant takes one matrix")),
            (Function::Resultant | Function::Discriminant | Function::Characteristic | Function::Derivative, _) => {
                self.operation(function, arguments, at).map(Value::Scalar)
            }
        }
    }

    /// The first argument, if the others are variables or lists of them.
    fn first_before_variables(&self, mut arguments: Vec<(Value, usize)>) -> Reading<Value> {
        if let [(Value::List(_), at), _, ..] = arguments[..] {
            return Err(refusal(at, "a list of coefficients is not read: write the polynomial out"));
        }
        for (value, at) in arguments.split_off(1) {
            let scalars = match value {
                Value::List(list) => list.values().cloned().collect(),
                value => vec![value.into_scalar(at)?],
            };
            for scalar in scalars {
                self.variable(&scalar, at)?;
            }
        }
        Ok(arguments.remove(0).0)
    }

    /// The variable that a scalar must be.
    pub(super) fn variable(&self, scalar: &Expression, at: usize) -> Reading<u32> {
        let symbol = scalar.as_symbol().filter(|&symbol| node_of_symbol(symbol).is_none());
        let variable =
            symbol.filter(|&symbol| self.tree.names[symbol].is_listed || !is_constant(&self.tree.names[symbol].text));
        variable.ok_or_else(|| refusal(at, "a variable must stand here"))
    }

    fn determinant(&mut self, matrix: Value, at: usize) -> Reading<Value> {
        let matrix = Rc::unwrap_or_clone(matrix.into_matrix(at)?);
        if matrix.rows != matrix.columns {
            let shape = format!("{} by {}", matrix.rows, matrix.columns);
            return Err(refusal(at, format!("the matrix is {shape}, so it has no determinant")));
        }
        Ok(Value::Scalar(Arc::new(Expression::symbol(self.graph.add(Node::Determinant(matrix))))))
    }
}

/// `Rational(1, 4)`, or `Integer(3)`.
fn quotient(arguments: &[(Value, usize)], at: usize) -> Reading<Value> {
    let number = |(value, at): &(Value, usize)| {
        value.clone().into_scalar(*at)?.as_number().ok_or_else(|| refusal(*at, "a number must stand here"))
    };
    let value = match &arguments.iter().map(number).collect::<Reading<Vec<_>>>()?[..] {
        [number] => number.clone(),
        [_, denominator] if denominator.is_zero() => return Err(refusal(at, "this divides by zero")),
        [numerator, denominator] => numerator / denominator,
        _ => return Err(refusal(at, "a fraction has a numerator and a denominator")),
    };
    Ok(Value::Scalar(Arc::new(Expression::number(value))))
}
