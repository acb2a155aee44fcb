//! From equations in many variables to the coefficients of the unknowns among them.

use rustc_hash::FxHashMap;

use super::equations::{Coefficients, Equations};
use super::unknowns::Unknowns;
use crate::error::Error;
use crate::formula::builder::GraphBuilder;
use crate::formula::expression::{Expression, Op, Power, node_of_symbol};
use crate::formula::graph::{Graph, Node};
use crate::formula::list::List;
use crate::formula::rows::Rows;
use crate::formula::scalar::{Scalar, number, product, sum, times};
use crate::job::lines::Lines;

/// A coefficient for some columns, which may repeat. The last column is that of the constant term.
type Linear = Vec<(usize, Scalar)>;

/// The equations, in which these `parameters` are the variables that are no unknowns.
pub(crate) fn split(
    list: &List,
    unknowns: Unknowns,
    parameters: Vec<String>,
    lines: Lines,
) -> Result<Equations, Error> {
    let columns = list.variables.iter().map(|name| unknowns.position(name)).collect();
    let mut splitter =
        Splitter { graph: list.graph.clone().into(), columns, constant: unknowns.len(), nodes: FxHashMap::default() };
    splitter.split_nodes(&list.graph)?;
    let mut coefficients = Coefficients::default();
    let mut rows = Rows::new(unknowns.len() + 1);
    for (index, equation) in list.entries.iter().enumerate() {
        let not_linear =
            || Error::Input(format!("{} is not linear in the unknowns, as it is written", lines.describe(index)));
        let linear = merged(splitter.linear(equation)?.ok_or_else(not_linear)?);
        rows.push(linear.into_iter().map(|(column, value)| (column, coefficients.insert_full(value).0)));
    }
    let mut coefficients: Vec<_> = coefficients.into_iter().collect();
    let mut roots: Vec<_> = coefficients.iter_mut().collect();
    let mut graph = splitter.graph.part_for(&mut roots);
    let places: FxHashMap<_, _> = parameters.iter().zip(0..).collect();
    let positions: Vec<_> = list.variables.iter().map(|name| places.get(name).copied().unwrap_or(0)).collect();
    graph.renumber_variables(&mut roots, &positions);
    let warnings = list.warnings().to_vec();
    Ok(Equations { variables: parameters.into(), graph, coefficients, unknowns, rows, lines, warnings })
}

struct Splitter {
    graph: GraphBuilder,
    /// For each variable that is an unknown, its column.
    columns: Vec<Option<usize>>,
    constant: usize,
    /// The nodes that depend on unknowns, with their coefficients if they are linear.
    nodes: FxHashMap<usize, Option<Linear>>,
}

impl Splitter {
    fn split_nodes(&mut self, graph: &Graph) -> Result<(), Error> {
        for (index, node) in graph.nodes.iter().enumerate() {
            if node.operands().into_iter().flat_map(|operand| &operand.powers).any(|power| self.has_unknowns(power.0)) {
                let linear = if let Node::Definition(value) = node { self.linear(value)? } else { None };
                let short = |(column, value)| (column, self.graph.shortened(value));
                let linear = linear.map(|linear| merged(linear).into_iter().map(short).collect());
                self.nodes.insert(index, linear);
            }
        }
        Ok(())
    }

    fn has_unknowns(&self, symbol: u32) -> bool {
        node_of_symbol(symbol)
            .map_or_else(|| self.columns[symbol as usize].is_some(), |node| self.nodes.contains_key(&node))
    }

    fn linear(&mut self, expression: &Expression) -> Result<Option<Linear>, Error> {
        let linear = expression.fold(|op, powers, mut operands| {
            self.graph.spend(0).ok()?;
            match *op {
                Op::Sum(_) => operands.reduce(joined),
                Op::Product(_) => self.product(operands),
                Op::Power(1) => operands.next(),
                Op::Power(exponent) => {
                    Some(vec![(self.constant, product(&[(self.as_constant(operands.next()?).ok()?, exponent)]))])
                }
                _ => self.term(op, powers),
            }
        });
        self.graph.spend(0).map(|()| linear)
    }

    fn term(&mut self, op: &Op, powers: &[Power]) -> Option<Linear> {
        let (unknown, known): (Vec<Power>, Vec<Power>) = powers.iter().partition(|power| self.has_unknowns(power.0));
        let coefficient = Scalar::new(Expression::sum_of_terms([(op.coefficient()?.to_fraction(), known)]));
        match unknown[..] {
            [] => Some(vec![(self.constant, coefficient)]),
            [(symbol, 1)] => match node_of_symbol(symbol) {
                Some(node) => self.scaled(self.nodes[&node].clone()?, coefficient),
                None => Some(vec![(self.columns[symbol as usize]?, coefficient)]),
            },
            _ => None,
        }
    }

    fn product(&mut self, factors: impl Iterator<Item = Linear>) -> Option<Linear> {
        let mut constants = Vec::new();
        let mut linear = None;
        for factor in factors {
            match self.as_constant(factor) {
                Ok(constant) => constants.push((constant, 1)),
                Err(factor) if linear.is_none() => linear = Some(factor),
                Err(_) => return None,
            }
        }
        self.scaled(linear.unwrap_or_else(|| vec![(self.constant, number(1))]), product(&constants))
    }

    fn scaled(&mut self, linear: Linear, factor: Scalar) -> Option<Linear> {
        if let [(column, value)] = &linear[..] {
            return Some(vec![(*column, times(&self.graph.shortened(value.clone()), &factor))]);
        }
        self.graph.spend(linear.len()).ok()?;
        let factor = self.graph.shortened(factor);
        Some(linear.into_iter().map(|(column, value)| (column, times(&self.graph.shortened(value), &factor))).collect())
    }

    /// Its value if it has no unknown, and otherwise itself.
    fn as_constant(&mut self, linear: Linear) -> Result<Scalar, Linear> {
        if linear.iter().any(|&(column, _)| column != self.constant) {
            return Err(linear);
        }
        Ok(self.graph.shortened(sum(linear.into_iter().map(|(_, value)| value))))
    }
}

/// The shorter goes into the longer.
fn joined(a: Linear, b: Linear) -> Linear {
    let (mut longer, shorter) = if a.len() < b.len() { (b, a) } else { (a, b) };
    longer.extend(shorter);
    longer
}

/// With each column once.
pub(crate) fn merged(mut linear: Linear) -> Linear {
    linear.sort_by_key(|&(column, _)| column);
    let total = |run: &[(usize, Scalar)]| (run[0].0, sum(run.iter().map(|(_, value)| value.clone())));
    linear.chunk_by(|a, b| a.0 == b.0).map(total).collect()
}
