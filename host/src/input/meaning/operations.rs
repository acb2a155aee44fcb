//! The arguments of resultants, discriminants, characteristic polynomials and derivatives.

use std::sync::Arc;

use super::Interpreter;
use super::stack::Value;
use crate::formula::calculus::Calculus;
use crate::formula::expression::Expression;
use crate::input::fault::{Reading, refusal};
use crate::input::vocabulary::Function;
use crate::job::names::dependence_fault;

/// The derivatives that one call may take. Each may triple the length of a formula.
const MAX_ORDER: usize = 100;
const MAX_NODES: usize = 1 << 23;

impl Interpreter<'_> {
    pub(super) fn operation(
        &mut self,
        function: Function,
        mut arguments: Vec<(Value, usize)>,
        at: usize,
    ) -> Reading<Arc<Expression>> {
        let count = if function == Function::Resultant { 2 } else { 1 };
        if arguments.len() < count {
            return Err(refusal(at, "a resultant takes two polynomials and a variable"));
        }
        // Macaulay2 writes diff(x, f).
        if let (Function::Derivative, [(Value::Scalar(first), _), (Value::Scalar(second), _)]) =
            (function, &arguments[..])
            && self.variable(first, at).is_ok()
            && self.variable(second, at).is_err()
            && second.as_number().is_none()
        {
            arguments.swap(0, 1);
        }
        let rest = arguments.split_off(count);
        let mut variables = self.variables_with_orders(rest)?;
        let located = |error: crate::error::Error| refusal(at, error.to_string());
        if function == Function::Characteristic {
            let [variable] = variables[..] else {
                return Err(refusal(at, "a characteristic polynomial takes a matrix and a variable"));
            };
            let matrix = arguments.remove(0).0.into_matrix(at)?;
            self.refuse_functions_of(&variables, &matrix.values().cloned().collect::<Vec<_>>(), at)?;
            return self.calculus(variable).characteristic(&matrix).map_err(located);
        }
        let operands = arguments.into_iter().map(|(value, at)| value.into_scalar(at)).collect::<Reading<Vec<_>>>()?;
        if variables.is_empty() {
            variables.push(self.only_variable(&operands, at)?);
        }
        self.refuse_functions_of(&variables, &operands, at)?;
        match (function, &variables[..]) {
            (Function::Resultant, &[variable]) => {
                self.calculus(variable).resultant(&operands[0], &operands[1]).map_err(located)
            }
            (Function::Discriminant, &[variable]) => {
                self.calculus(variable).discriminant(&operands[0]).map_err(located)
            }
            (Function::Derivative, _) => variables.iter().try_fold(operands[0].clone(), |value, &variable| {
                if self.graph.nodes.len() > MAX_NODES {
                    return Err(refusal(
                        at,
                        format!("these derivatives make more than the limit of {MAX_NODES} parts"),
                    ));
                }
                self.calculus(variable).derivative(&value).map_err(located)
            }),
            _ => Err(refusal(at, "this takes one variable")),
        }
    }

    fn refuse_functions_of(&self, variables: &[u32], operands: &[Arc<Expression>], at: usize) -> Reading<()> {
        let text = |name: &u32| self.tree.names[*name].text.as_str();
        let others = self.graph.variables_reached(operands);
        let fault = variables.iter().find_map(|variable| dependence_fault(text(variable), others.iter().map(text)));
        fault.map_or(Ok(()), |message| Err(refusal(at, message)))
    }

    fn calculus(&mut self, variable: u32) -> Calculus<'_> {
        Calculus { graph: &mut self.graph, variable, variables: self.tree.names.all.len() }
    }

    /// Variables, each repeated as often as a number after it says: `x, 2` and `{x, 2}` are x twice.
    fn variables_with_orders(&self, arguments: Vec<(Value, usize)>) -> Reading<Vec<u32>> {
        let mut variables = Vec::new();
        for (value, at) in arguments {
            let scalars = match value {
                Value::List(list) if list.columns == 2 && list.get(0, 1).as_number().is_some() => {
                    vec![list.get(0, 0), list.get(0, 1)]
                }
                value => vec![value.into_scalar(at)?],
            };
            for scalar in scalars {
                let (Some(number), Some(&last)) = (scalar.as_number(), variables.last()) else {
                    variables.push(self.variable(&scalar, at)?);
                    continue;
                };
                let order = usize::try_from(number.numerator())
                    .ok()
                    .filter(|order| number.is_int() && (1..=MAX_ORDER).contains(order));
                let order =
                    order.ok_or_else(|| refusal(at, format!("an order is a whole number from 1 to {MAX_ORDER}")))?;
                variables.extend(std::iter::repeat_n(last, order - 1));
            }
        }
        Ok(variables)
    }

    /// Systems differ in which variable they take by default, so one may be left out only if there is no other.
    fn only_variable(&self, operands: &[Arc<Expression>], at: usize) -> Reading<u32> {
        match self.graph.variables_reached(operands)[..] {
            [variable] => Ok(variable),
            _ => {
                Err(refusal(at, "name the variable as the last argument: systems differ in which they take by default"))
            }
        }
    }
}
