//! Values in place of variables, all at once. Each node that changes is copied.

use rustc_hash::FxHashMap;

use crate::error::Error;
use crate::formula::builder::GraphBuilder;
use crate::formula::expression::{Coefficient, Op, Power, symbol_of_node};
use crate::formula::graph::Node;
use crate::formula::scalar::{Scalar, number, product, sum, symbol};

pub(crate) struct Substitution<'a> {
    graph: &'a mut GraphBuilder,
    /// One term for each variable that is replaced, and for each node that has been met.
    images: FxHashMap<u32, Scalar>,
}

impl<'a> Substitution<'a> {
    pub fn new(graph: &'a mut GraphBuilder, replacements: impl IntoIterator<Item = (u32, Scalar)>) -> Self {
        let images = replacements.into_iter().map(|(variable, value)| (variable, graph.as_term(value))).collect();
        Self { graph, images }
    }

    pub fn of(&mut self, value: &Scalar) -> Result<Scalar, Error> {
        let value = self.graph.defined_as(value);
        for node in self.graph.reached_unless([&value], |node| self.images.contains_key(&symbol_of_node(node))) {
            let image = self.of_node(node)?;
            self.images.insert(symbol_of_node(node), image);
        }
        self.graph.spend(value.ops.len())?;
        Ok(self.of_expression(&value))
    }

    fn of_node(&mut self, index: usize) -> Result<Scalar, Error> {
        if !self.graph.nodes[index].operands().into_iter().any(|operand| self.changes(operand)) {
            return Ok(symbol(symbol_of_node(index)));
        }
        let mut node = self.graph.nodes[index].clone();
        for operand in node.operands_mut() {
            *operand = self.of_expression(operand);
        }
        match node {
            Node::Definition(value) => Ok(self.graph.shared(value)),
            Node::Reciprocal(value) => self.graph.reciprocal(value),
            node => Ok(self.graph.value_of(node)),
        }
    }

    fn changes(&self, expression: &Scalar) -> bool {
        let is_replaced = |&(own, _): &Power| self.images.get(&own).is_some_and(|image| image.as_symbol() != Some(own));
        expression.powers.iter().any(is_replaced)
    }

    fn of_expression(&mut self, expression: &Scalar) -> Scalar {
        if !self.changes(expression) {
            return expression.clone();
        }
        if let Some(terms) = expression.terms() {
            return sum(terms.map(|(coefficient, powers)| self.of_term(coefficient, powers)));
        }
        let image = expression.fold(|op, powers, operands: std::vec::Drain<Scalar>| {
            let operands: Vec<_> = operands.map(|operand| self.graph.shortened(operand)).collect();
            Some(match *op {
                Op::Sum(_) => sum(operands),
                Op::Product(_) => product(&operands.into_iter().map(|factor| (factor, 1)).collect::<Vec<_>>()),
                Op::Power(exponent) => product(&[(operands.first()?.clone(), exponent)]),
                _ => self.of_term(op.coefficient()?, powers),
            })
        });
        image.unwrap_or_else(|| number(0))
    }

    fn of_term(&self, coefficient: Coefficient, powers: &[Power]) -> Scalar {
        let image = |own: u32| self.images.get(&own).cloned().unwrap_or_else(|| symbol(own));
        let factors = powers.iter().map(|&(own, exponent)| (image(own), exponent));
        product(&factors.chain([(number(coefficient.to_fraction()), 1)]).collect::<Vec<_>>())
    }
}
