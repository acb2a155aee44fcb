//! Resultants, discriminants, characteristic polynomials, derivatives and coefficients, by each dialect's conventions.

use super::Interpreter;
use super::calls::wrong_arguments;
use super::value::{ArrayKind, Located, Value};
use crate::formula::calculus::Calculus;
use crate::formula::expression::Op;
use crate::formula::linear::algebra::check_size;
use crate::formula::scalar::{Scalar, negated, number, symbol};
use crate::formula::sparse::{Entry, SparseMatrix};
use crate::input::fault::{Located as _, Reading, foreign, refusal};
use crate::input::language::description::Feature;
use crate::input::language::function::{Characteristic, Coefficient, Derivative, Discriminant, Resultant};
use crate::input::syntax::names::NameId;
use crate::job::names::dependence_fault;

/// The order of a derivative in one variable.
const MAX_ORDER: i64 = 10_000;

impl Interpreter<'_> {
    /// The calculus in a variable, unless some operands have it within another's brackets.
    fn calculus(&mut self, variable: NameId, operands: &[Scalar], at: usize) -> Reading<Calculus<'_>> {
        self.refuse_functions_of(variable, operands, at)?;
        Ok(Calculus { graph: &mut self.graph, variable, variables: self.names.all.len(), constants: &self.constants })
    }

    pub(super) fn refuse_functions_of(&self, variable: NameId, operands: &[Scalar], at: usize) -> Reading<()> {
        let text = |name: &NameId| self.names[*name].text.as_str();
        let own = &self.names[variable];
        let may_be_inside = self.globals[variable].is_index || own.text.ends_with([']', ')']);
        let others = if may_be_inside { self.graph.variables_reached(operands) } else { Vec::new() };
        dependence_fault(&own.text, others.iter().map(text)).map_or(Ok(()), |message| Err(refusal(at, message)))
    }

    /// The variable that is named last. Systems differ in their default, so it may be left out only if there is no other.
    fn last_variable(&self, named: &[Located], operands: &[Scalar], at: usize) -> Reading<NameId> {
        match (named, named.is_empty().then(|| self.graph.variables_reached(operands)).as_deref()) {
            ([variable], _) => self.variable(variable),
            (_, Some(&[variable])) => Ok(variable),
            ([], _) => {
                Err(refusal(at, "name the variable as the last argument: systems differ in which they take by default"))
            }
            _ => Err(foreign(at, "this takes one variable")),
        }
    }

    /// The degrees of some operands, if the dialect may differ from the formula. None may be zero, nor all constant.
    fn checked_degrees(&mut self, variable: NameId, operands: &[Scalar], at: usize) -> Reading<Vec<u64>> {
        if self.dialects.has(Feature::DegenerateOperands) {
            return Ok(Vec::new());
        }
        let mut calculus = self.calculus(variable, operands, at)?;
        let degrees = operands.iter().map(|operand| calculus.degree(operand)).collect::<Result<Option<Vec<_>>, _>>();
        let disputed = || refusal(at, "an operand is zero, or none has this variable: systems disagree on the result");
        degrees.at(at)?.filter(|degrees| degrees.iter().any(|&degree| degree > 0)).ok_or_else(disputed)
    }

    fn refuse_denominators(&self, operands: &[Scalar], at: usize) -> Reading<()> {
        let nodes: Vec<_> = self.graph.reached_from(operands).into_iter().map(|node| &self.graph.nodes[node]).collect();
        let mut ops =
            nodes.iter().flat_map(|node| node.operands()).chain(operands).flat_map(|expression| &expression.ops);
        let has_fraction = ops.any(|op| matches!(op, Op::BigTerm { coefficient, .. } if !coefficient.is_int()));
        if has_fraction || nodes.iter().any(|node| node.divides()) {
            return Err(refusal(at, "this system drops the denominators first, which changes the result: clear them"));
        }
        Ok(())
    }

    pub(super) fn resultant(&mut self, convention: Resultant, arguments: &[Located], at: usize) -> Reading<Value> {
        let [f, g, named @ ..] = arguments else {
            return Err(refusal(at, "a resultant takes two polynomials and a variable"));
        };
        let operands = [self.scalar(f)?, self.scalar(g)?];
        let variable = self.last_variable(named, &operands, at)?;
        match (convention, &self.checked_degrees(variable, &operands, at)?[..]) {
            (Resultant::HigherFirst, &[m, n]) if m < n && m % 2 == 1 && n % 2 == 1 => {
                return Err(refusal(
                    at,
                    "for these degrees the system's resultant has the other sign: put the higher degree first",
                ));
            }
            (Resultant::OfNumerators, _) => self.refuse_denominators(&operands, at)?,
            _ => {}
        }
        self.calculus(variable, &operands, at)?.resultant(&operands[0], &operands[1]).map(Value::Scalar).at(at)
    }

    pub(super) fn discriminant(
        &mut self,
        convention: Discriminant,
        arguments: &[Located],
        at: usize,
    ) -> Reading<Value> {
        let [f, named @ ..] = arguments else { return Err(wrong_arguments(at)) };
        let operands = [self.scalar(f)?];
        let variable = self.last_variable(named, &operands, at)?;
        self.checked_degrees(variable, &operands, at)?;
        if convention == Discriminant::OfNumerator {
            self.refuse_denominators(&operands, at)?;
        }
        let mut calculus = self.calculus(variable, &operands, at)?;
        let [f] = &operands;
        let discriminant = match convention {
            Discriminant::Resultant => {
                calculus.derivative(f, 1).and_then(|derivative| calculus.resultant(f, &derivative))
            }
            _ => calculus.discriminant(f),
        };
        discriminant.map(Value::Scalar).at(at)
    }

    pub(super) fn characteristic(
        &mut self,
        convention: Characteristic,
        arguments: &[Located],
        at: usize,
    ) -> Reading<Value> {
        let [matrix, variable] = arguments else {
            return Err(refusal(at, "a characteristic polynomial takes a matrix and a variable"));
        };
        let (matrix, variable) = (self.matrix(matrix)?, self.variable(variable)?);
        let entries: Vec<_> = matrix.values().cloned().collect();
        if convention == Characteristic::MonicInNewVariable
            && self.graph.variables_reached(&entries).contains(&variable)
        {
            return Err(refusal(
                at,
                "the matrix has this variable, and the system would take it for another: use a new one",
            ));
        }
        let monic = self.calculus(variable, &entries, at)?.characteristic(&matrix).at(at)?;
        Ok(Value::Scalar(if convention == Characteristic::Negated && matrix.rows % 2 == 1 {
            negated(&monic)
        } else {
            monic
        }))
    }

    pub(super) fn derivative(
        &mut self,
        convention: Derivative,
        mut arguments: Vec<Located>,
        at: usize,
    ) -> Reading<Value> {
        match (convention, &arguments[..]) {
            (Derivative::VariableFirst, [_, _]) => arguments.swap(0, 1),
            (Derivative::OrderFirst, [_, _, _]) => arguments.swap(1, 2),
            (Derivative::VariableFirst, _) | (Derivative::Named, [_]) | (_, []) => return Err(wrong_arguments(at)),
            (Derivative::Named, [f, (Value::Array(ArrayKind::Rows, variables), _)]) if variables.rows == 1 => {
                return self.jacobian(&[f.clone(), (Value::Array(ArrayKind::List, variables.clone()), at)], at);
            }
            _ => {}
        }
        let mut orders = self.variables_with_orders(&arguments[1..])?;
        if orders.is_empty() {
            let operand = [self.scalar(&arguments[0])?];
            orders.push((self.last_variable(&[], &operand, at)?, 1));
        }
        self.map_scalars(&arguments[0], &mut |interpreter, mut scalars| {
            for &(variable, order) in &orders {
                let mut calculus = interpreter.calculus(variable, &scalars, at)?;
                scalars =
                    scalars.iter().map(|scalar| calculus.derivative(scalar, order)).collect::<Result<_, _>>().at(at)?;
            }
            Ok(scalars)
        })
    }

    /// Variables, each with the order that a number after it gives: `x, 2` and `{x, 2}` are x twice.
    fn variables_with_orders(&mut self, arguments: &[Located]) -> Reading<Vec<(NameId, u32)>> {
        let mut orders: Vec<(NameId, i64)> = Vec::new();
        let mut follows_variable = false;
        for argument in arguments {
            let parts = self.one_or_more(argument)?;
            if parts.len() > 1 && !(parts.len() == 2 && self.as_number(&parts[1].0).is_some()) {
                return Err(foreign(argument.1, "a variable must stand here"));
            }
            for part in parts {
                let order = self.as_integer(&part.0).filter(|_| follows_variable);
                follows_variable = order.is_none();
                match (order, orders.last_mut()) {
                    (Some(order @ 0..=MAX_ORDER), Some(last)) => last.1 += order - 1,
                    (Some(_), _) => {
                        return Err(refusal(
                            part.1,
                            format!("an order is a whole number from 0 to the limit of {MAX_ORDER}"),
                        ));
                    }
                    (_, Some(last)) if self.as_variable(&part.0) == Some(last.0) && last.1 < MAX_ORDER => last.1 += 1,
                    _ => orders.push((self.variable(&part)?, 1)),
                }
            }
        }
        Ok(orders.into_iter().map(|(variable, order)| (variable, order as u32)).collect())
    }

    /// A row for each function, and a column for each variable. One function alone gives a vector.
    pub(super) fn jacobian(&mut self, arguments: &[Located], at: usize) -> Reading<Value> {
        let [functions, variables] = arguments else { return Err(wrong_arguments(at)) };
        let is_gradient = functions.0.is_scalar();
        let functions =
            self.one_or_more(functions)?.iter().map(|function| self.scalar(function)).collect::<Reading<Vec<_>>>()?;
        let variables = self.one_or_more(variables)?;
        check_size(functions.len(), variables.len(), functions.len() * variables.len()).at(at)?;
        let mut entries = Vec::new();
        for (column, variable) in variables.iter().enumerate() {
            let mut calculus = self.calculus(self.variable(variable)?, &functions, at)?;
            for (row, function) in functions.iter().enumerate() {
                entries.push(Entry { row, column, value: calculus.derivative(function, 1).at(at)? });
            }
        }
        Ok(self.result(is_gradient, SparseMatrix::new(functions.len(), variables.len(), entries)))
    }

    pub(super) fn coefficient(
        &mut self,
        convention: Coefficient,
        arguments: Vec<Located>,
        at: usize,
    ) -> Reading<Value> {
        let (f, variable, power) = match (convention, &arguments[..]) {
            (Coefficient::PowerFirst, [f, power, named @ ..]) => {
                let operand = [self.scalar(f)?];
                (f, self.last_variable(named, &operand, at)?, self.integer(power)?)
            }
            (_, [f, variable, power]) => (f, self.variable(variable)?, self.integer(power)?),
            (_, [f, (Value::Scalar(power), at)]) => match (&power.ops[..], &power.powers[..]) {
                ([Op::Term { coefficient: 1, .. }], &[(base, power)]) => {
                    (f, self.variable(&(Value::Scalar(symbol(base)), *at))?, power.into())
                }
                _ => return Err(refusal(*at, "a power of one variable must stand here")),
            },
            _ => return Err(wrong_arguments(at)),
        };
        self.map_scalars(f, &mut |interpreter, scalars| {
            if convention == Coefficient::Written && !scalars.iter().all(|scalar| interpreter.is_written_out(scalar)) {
                return Err(refusal(at, "this takes the terms as they are written: expand the polynomial first"));
            }
            let mut calculus = interpreter.calculus(variable, &scalars, at)?;
            let of_scalar = |scalar| {
                let coefficients = calculus.coefficients_to_bound(scalar).at(at)?;
                Ok(usize::try_from(power)
                    .ok()
                    .and_then(|power| coefficients.get(power).cloned())
                    .unwrap_or_else(|| number(0)))
            };
            scalars.iter().map(of_scalar).collect()
        })
    }

    fn is_written_out(&self, scalar: &Scalar) -> bool {
        let written = self.graph.defined_as(scalar);
        let is_flat = written.terms().is_some()
            && written.nodes().next().is_none()
            && written.ops.iter().rev().skip(1).all(|op| op.coefficient().is_some());
        is_flat || scalar.as_symbol().is_some_and(|symbol| self.expanded.contains(&symbol))
    }
}
