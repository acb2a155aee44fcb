//! Equations as terms in some unknowns. What is free of the unknowns may stay a node of the graph.
//!
//! A division by d becomes one more unknown r, with the equation r d = 1. So no root makes a denominator vanish.

use std::sync::Arc;

use indexmap::IndexMap;

use super::Formula;
use super::expansion::{Expander, Monomial, Terms};
use super::expression::node_of_symbol;
use super::graph::{Graph, Node};
use super::list::List;
use super::scalar::{Scalar, difference, number, symbol, times};
use crate::error::Error;
use crate::job::names::fresh;

/// About what a term takes while it is worked with.
const TERM_BYTES: u64 = 300;

pub(crate) struct PolynomialSystem {
    /// The parameters, and then the unknowns.
    pub variables: Arc<[String]>,
    pub parameters: usize,
    pub graph: Graph,
    /// In the order in which they were named, and then those that stand for divisions.
    pub unknowns: Vec<u32>,
    pub equations: Vec<Terms>,
    /// Only the roots count at which none of these is zero.
    pub nonzero: Vec<Terms>,
}

/// Which divisions become unknowns.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Divisions {
    ByUnknowns,
    All,
}

/// The terms that fit in so many MiB.
pub(super) fn most_terms(max_memory: u64) -> usize {
    (max_memory.saturating_mul(1 << 20) / TERM_BYTES).try_into().unwrap_or(usize::MAX)
}

impl PolynomialSystem {
    /// From some `equations`, and then the values that are not zero, in one list.
    pub fn new(
        list: &List,
        equations: usize,
        unknowns: &[u32],
        divisions: Divisions,
        max_memory: u64,
    ) -> Result<Self, Error> {
        let mut order = Vec::from_iter(0..list.variables.len() as u32);
        order.sort_by_key(|variable| unknowns.contains(variable));
        let mut places = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&variable, place)| places[variable as usize] = place);
        let mut graph = list.graph.clone();
        let mut values = list.entries.clone();
        graph.renumber_variables(&mut values.iter_mut().collect::<Vec<_>>(), &places);
        let nonzero = values.split_off(equations);

        let mut variables: Vec<_> = order.iter().map(|&variable| list.variables[variable as usize].clone()).collect();
        let parameters = variables.len() - unknowns.len();
        let mut unknowns: Vec<_> = unknowns.iter().map(|&unknown| places[unknown as usize]).collect();
        let mut has_unknowns = Vec::new();
        for node in &mut graph.nodes {
            let is_unknown =
                |symbol| node_of_symbol(symbol).map_or(symbol as usize >= parameters, |node| has_unknowns[node]);
            let mut moves =
                node.operands().into_iter().flat_map(|operand| &operand.powers).any(|power| is_unknown(power.0));
            if let Node::Reciprocal(divisor) = node
                && (moves || divisions == Divisions::All)
            {
                let inverse = symbol(variables.len() as u32);
                values.push(difference(&times(&inverse, divisor), &number(1)));
                unknowns.push(variables.len() as u32);
                variables.push(fresh("inverse", &variables));
                *node = Node::Definition(inverse);
                moves = true;
            }
            has_unknowns.push(moves);
        }
        let mut expanded = expand(&graph, &has_unknowns, values.iter().chain(&nonzero), max_memory)?;
        let nonzero = expanded.split_off(values.len());
        Ok(Self { variables: variables.into(), parameters, graph, unknowns, equations: expanded, nonzero })
    }

    /// One of its polynomials, in all its variables.
    pub fn formula(&self, terms: &Terms) -> Formula {
        Formula::new(&self.variables, &self.graph, Arc::new(terms.to_expression()))
    }

    /// All of them.
    pub fn as_list(&self) -> List {
        let values = self.equations.iter().chain(&self.nonzero).map(|terms| Arc::new(terms.to_expression()));
        List::of_values(self.variables.clone(), self.graph.clone(), values.collect())
    }

    /// For each monomial in the unknowns, its exponents and its coefficient.
    pub fn coefficients(&self, terms: &Terms) -> Vec<(Vec<u32>, Scalar)> {
        let mut coefficients = IndexMap::<Vec<u32>, Terms>::new();
        for (powers, coefficient) in terms.iter() {
            let is_unknown = |symbol: u32| node_of_symbol(symbol).is_none() && symbol as usize >= self.parameters;
            let (own, others): (Monomial, Monomial) = powers.iter().partition(|power| is_unknown(power.0));
            let mut exponents = vec![0; self.unknowns.len()];
            own.into_iter().for_each(|(symbol, exponent)| exponents[symbol as usize - self.parameters] = exponent);
            coefficients.entry(exponents).or_default().add_term(others, coefficient.clone());
        }
        coefficients.into_iter().map(|(exponents, terms)| (exponents, Arc::new(terms.to_expression()))).collect()
    }
}

fn expand<'a>(
    graph: &Graph,
    has_unknowns: &[bool],
    values: impl Iterator<Item = &'a Scalar>,
    max_memory: u64,
) -> Result<Vec<Terms>, Error> {
    let too_large =
        || Error::Limit(format!("the equations may need more memory to multiply out than --max-memory {max_memory}"));
    let mut expander = Expander::new(graph, most_terms(max_memory));
    for (index, node) in graph.nodes.iter().enumerate().filter(|(index, _)| has_unknowns[*index]) {
        let Node::Definition(value) = node else {
            let message = "an unknown is in a determinant, an inverse matrix or a resultant: write the equations out";
            return Err(Error::Input(message.into()));
        };
        expander.define(index, value).ok_or_else(too_large)?;
    }
    values.map(|value| expander.expression(value).ok_or_else(too_large)).collect()
}
