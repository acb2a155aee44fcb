//! Sending each built-in function to where it is computed.

use std::rc::Rc;

use super::Interpreter;
use super::constructors::placed;
use super::conversions::{MAX_ITEMS, misplaced};
use super::lists::spliced;
use super::system::conjunction;
use super::value::{ArrayKind, GroupKind, Located, Steps, Value};
use crate::formula::linear::algebra::{check_square, trace};
use crate::formula::scalar::times;
use crate::formula::sparse::SparseMatrix;
use crate::input::fault::{Fault, Located as _, Reading, foreign, refusal};
use crate::input::language::function::{Binder, Function, Rows, Total};

pub(super) fn wrong_arguments(at: usize) -> Box<Fault> {
    foreign(at, "this function does not take these arguments")
}

impl Interpreter<'_> {
    pub(super) fn call(&mut self, function: Function, arguments: Vec<Located>, at: usize) -> Reading<Value> {
        use Function as F;
        let arguments = spliced(arguments);
        match function {
            F::Same | F::SameIn | F::Expand | F::Answer | F::Exact | F::Integer => {
                self.wrapped(function, arguments, at)
            }
            F::Matrix(_)
            | F::Cast
            | F::Vector
            | F::Generate
            | F::Sparse
            | F::Identity
            | F::Zeros { .. }
            | F::Diagonal { .. } => self.made_array(function, arguments, at),
            F::Beside | F::Above
                if !arguments.is_empty() && arguments.iter().all(|(item, _)| self.is_conjunct(item)) =>
            {
                Ok(conjunction(&arguments))
            }
            F::Beside => self.beside(arguments, at),
            F::Above => self.above(arguments, at),
            F::Determinant | F::Inverse | F::Transpose | F::Adjoint | F::Trace => match &arguments[..] {
                [matrix] => self.of_matrix(function, matrix, at),
                _ => Err(refusal(at, "this takes one matrix")),
            },
            F::Kronecker
            | F::MatrixProduct
            | F::MatrixPower
            | F::EntrywiseProduct
            | F::EntrywiseQuotient
            | F::EntrywisePower => {
                let (first, others) = arguments
                    .split_first()
                    .filter(|(_, others)| !others.is_empty())
                    .ok_or_else(|| wrong_arguments(at))?;
                others
                    .iter()
                    .try_fold(first.0.clone(), |left, right| self.of_two(function, &(left, first.1), right, at))
            }
            F::Resultant(convention) => self.resultant(convention, &arguments, at),
            F::Discriminant(convention) => self.discriminant(convention, &arguments, at),
            F::Characteristic(convention) => self.characteristic(convention, &arguments, at),
            F::Derivative(convention) => self.derivative(convention, arguments, at),
            F::Coefficient(convention) => self.coefficient(convention, arguments, at),
            F::Jacobian => self.jacobian(&arguments, at),
            F::Substitute(subject, order) => self.substitute(subject, order, arguments, at),
            F::Gcd => self.gcd(arguments, at),
            F::Root(index) => self.root(index, &arguments, at),
            F::Adjoin(form) => self.adjoin(form, &arguments, at),
            F::Pose(task, named) => self.pose(task, named, &arguments, at),
            F::Ideal => self.ideal(arguments, at),
            F::Whole(function) => self.whole(function, arguments, at),
            F::Fold(total) => self.folded(total, &arguments, at),
            F::List => self.list(arguments, at),
            F::Dictionary => Ok(Value::group(GroupKind::Set, arguments.into_iter().map(|(rule, _)| rule).collect())),
            _ => self.of_rule(function, &arguments, at),
        }
    }

    /// The functions that leave a value as it is.
    fn wrapped(&mut self, function: Function, mut arguments: Vec<Located>, at: usize) -> Reading<Value> {
        if function == Function::SameIn && arguments.len() > 1 {
            if !arguments[0].0.is_scalar() {
                return Err(refusal(arguments[0].1, "a list of coefficients is not read: write the polynomial out"));
            }
            for variables in arguments.split_off(1) {
                self.one_or_more(&variables)?.iter().try_for_each(|variable| self.variable(variable).map(drop))?;
            }
        }
        while matches!(function, Function::Same | Function::Answer)
            && let [_, .., last] = &arguments[..]
            && self.adjoin_listed(last).unwrap_or(false)
        {
            arguments.pop();
        }
        match (function, &mut arguments[..]) {
            (Function::Exact, [above, below]) => {
                let (above, below) = (self.scalar(above)?, self.scalar(below)?);
                self.scalar_quotient(above, below, at).map(Value::Scalar)
            }
            (Function::Integer, [number]) if !self.number(number)?.is_int() => {
                Err(refusal(at, "this drops a fraction, and is not read"))
            }
            (Function::Exact | Function::Integer, [scalar]) if !scalar.0.is_scalar() => {
                Err(misplaced(scalar, "a scalar"))
            }
            (Function::Answer, [(value, _)]) if value.items_of(GroupKind::Answer).is_none() => {
                Ok(Value::group(GroupKind::Answer, vec![std::mem::replace(value, Value::Zeros(0))]))
            }
            (Function::Expand, [(Value::Scalar(scalar), _)]) => {
                let shared = self.graph.named(scalar.clone());
                self.expanded.extend(shared.as_symbol());
                Ok(Value::Scalar(shared))
            }
            (_, [(value, _)]) => Ok(value.as_scalar().map_or_else(|| value.clone(), Value::Scalar)),
            (_, [_, (_, at), ..]) => {
                let message = "a further argument may name a finite field or an algebraic extension, and is read \
                    only if it lists I and single roots of rationals. --extension takes any minimal polynomial";
                Err(refusal(*at, message))
            }
            (_, []) => Err(foreign(at, "this function has no argument")),
        }
    }

    fn made_array(&mut self, function: Function, arguments: Vec<Located>, at: usize) -> Reading<Value> {
        let matrix = match (function, &arguments[..]) {
            (Function::Matrix(form), _) => self.constructed(form, arguments, at)?,
            (Function::Cast, [scalar]) if scalar.0.is_scalar() => SparseMatrix::single(self.scalar(scalar)?),
            (Function::Cast, [(Value::Array(ArrayKind::List | ArrayKind::Matrix, _), _)]) => {
                self.constructed(Rows::Listed, arguments, at)?
            }
            (Function::Vector, [count, rule @ (Value::Function(_), _)]) => {
                let list = self.folded(Total::List, &[count.clone(), rule.clone()], at)?;
                return self.made_array(function, vec![(list, at)], at);
            }
            (Function::Vector, [list] | [(Value::Integer(_), _), list]) => {
                let items = self.items(list)?;
                let is_whole = arguments.len() == 1 || self.side(&arguments[0])? == items.len();
                let Value::Array(ArrayKind::List, entries) = self.list(items, at)? else {
                    return Err(misplaced(list, "a list of scalars"));
                };
                return if is_whole { Ok(Value::Array(ArrayKind::Vector, entries)) } else { Err(wrong_arguments(at)) };
            }
            (Function::Generate, [rule, shape @ ..]) => {
                let [rows, columns] = self.shape(shape, at)?;
                self.by_rule(rule, rows, columns)?
            }
            (Function::Sparse, [rules, shape]) => self.sparse(rules, shape)?,
            (Function::Identity, _) => self.identity(&arguments, at)?,
            (Function::Zeros { takes_one_side }, _) if takes_one_side || arguments.len() == 2 => {
                let [rows, columns] = self.shape(&arguments, at)?;
                placed(rows, columns, Vec::new(), at)?
            }
            (Function::Diagonal { is_listed }, _) => self.diagonal(is_listed, arguments, at)?,
            _ => return Err(wrong_arguments(at)),
        };
        Ok(self.result(false, matrix))
    }

    fn of_matrix(&mut self, function: Function, argument: &Located, at: usize) -> Reading<Value> {
        match (function, &argument.0) {
            (Function::Determinant, Value::Inverse(matrix)) => {
                let determinant = self.graph.determinant((**matrix).clone());
                self.graph.reciprocal(determinant).map(Value::Scalar).at(at)
            }
            (Function::Determinant, _) => {
                let matrix = Rc::unwrap_or_clone(self.matrix(argument)?);
                check_square(&matrix, "determinant").at(at)?;
                Ok(Value::Scalar(self.graph.determinant(matrix)))
            }
            (Function::Inverse, Value::Inverse(matrix)) => Ok(self.result(false, (**matrix).clone())),
            (Function::Inverse, _) => {
                let matrix = self.matrix(argument)?;
                check_square(&matrix, "inverse").at(at)?;
                Ok(Value::Inverse(matrix))
            }
            (Function::Trace, _) => trace(&*self.matrix(argument)?).map(Value::Scalar).at(at),
            (Function::Transpose, Value::Inverse(matrix)) => Ok(Value::Inverse(Rc::new(matrix.transposed()))),
            _ => {
                let matrix = self.oriented(argument)?;
                if function == Function::Adjoint && matrix.values().any(|entry| !entry.powers.is_empty()) {
                    return Err(refusal(at, "this also conjugates the variables: write the plain transpose"));
                }
                Ok(self.result(false, matrix.transposed()))
            }
        }
    }

    fn of_two(&mut self, function: Function, left: &Located, right: &Located, at: usize) -> Reading<Value> {
        match function {
            Function::MatrixProduct => self.dot(left, right, at),
            Function::MatrixPower => self.matrix_power(left, self.integer(right)?, at),
            Function::EntrywiseProduct => self.entrywise(left, right, |_, a, b, _| Ok(times(&a, &b))),
            Function::EntrywiseQuotient => self.entrywise(left, right, Self::scalar_quotient),
            Function::EntrywisePower => self.entrywise(left, right, Self::scalar_power),
            _ => {
                let (left, right) = (self.oriented(left)?, self.oriented(right)?);
                let product = self.graph.kronecker_product(&left, &right).at(at)?;
                Ok(self.result(false, product))
            }
        }
    }

    /// Loops, ranges, tests and the like.
    fn of_rule(&mut self, function: Function, arguments: &[Located], at: usize) -> Reading<Value> {
        let pair = |kind| Value::group(kind, arguments.iter().map(|(side, _)| side.clone()).collect());
        match (function, arguments) {
            (Function::Loop(total @ (Total::Sum | Total::Product), binder), [list])
                if binder != Binder::Comprehension =>
            {
                let list = self.force(list)?;
                self.folded(total, &[list], at)
            }
            (Function::Loop(Total::Matrix, Binder::Counted), [rows, columns]) => {
                let sides = vec![self.force(rows)?, self.force(columns)?];
                self.made_array(Function::Zeros { takes_one_side: false }, sides, at)
            }
            (Function::Loop(total, binder), [_, _, ..]) => self.looped(total, binder, arguments, at),
            (Function::Array, [function, counts]) => {
                let levels = self.one_or_more(counts)?;
                self.tabulated(function, &levels, &mut Vec::new())
            }
            (Function::Table, [levels @ .., function]) if levels.len() == 2 => {
                self.tabulated(function, levels, &mut Vec::new())
            }
            (Function::Range, [(Value::Range(Steps { first, last: step, step: 1 }), _), last]) => {
                Ok(self.between(&[(Value::Integer(*first), at), last.clone(), (Value::Integer(*step), at)], at)?.0)
            }
            (Function::Range, [first, ..]) if first.0.is_scalar() => Ok(self.between(arguments, at)?.0),
            (Function::HalfOpenRange, [end]) => self.of_rule(function, &[(Value::Integer(0), at), end.clone()], at),
            (Function::HalfOpenRange, [_, _, ..]) => match self.between(arguments, at)?.0 {
                Value::Range(steps) => {
                    Ok(Value::Range(Steps { last: steps.last.saturating_sub(steps.step.signum()), ..steps }))
                }
                _ => Err(wrong_arguments(at)),
            },
            (Function::Repeat, [(value, _), count]) => {
                let count = usize::try_from(self.integer(count)?).ok().filter(|count| (1..=MAX_ITEMS).contains(count));
                Ok(Value::group(GroupKind::Sequence, vec![value.clone(); count.ok_or_else(|| wrong_arguments(at))?]))
            }
            (Function::Length, [(Value::Array(ArrayKind::Matrix, _), _)]) => {
                Err(refusal(at, "systems disagree on the length of a matrix"))
            }
            (Function::Length, [list]) => Ok(Value::Integer(self.items(list)?.len() as i64)),
            (Function::Lambda, [parameters, body]) => self.lambda(parameters, body),
            (Function::Equation, [_, _]) => Ok(pair(GroupKind::Equation)),
            (Function::Rule, [_, _]) => Ok(pair(GroupKind::Rule)),
            (Function::Compare(comparison), [left, right]) => self.compare(comparison, left, right),
            (Function::And, [_, _]) if arguments.iter().all(|(side, _)| self.is_conjunct(side)) => {
                Ok(conjunction(arguments))
            }
            (Function::And, [left, right]) => Ok(Value::Truth(self.truth(left)? & self.truth(right)?)),
            (Function::Or, [left, right]) => Ok(Value::Truth(self.truth(left)? | self.truth(right)?)),
            (Function::Not, [test]) => Ok(Value::Truth(!self.truth(test)?)),
            (Function::Binomial, [upper, lower]) => self.binomial(upper, lower, at),
            _ => Err(wrong_arguments(at)),
        }
    }
}
