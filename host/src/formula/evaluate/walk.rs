//! Computing the nodes of a graph in order, and then some expressions in them.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::arithmetic::Arithmetic;
use super::blockwise::BlockSystem;
use super::elimination::SparseElimination;
use super::euclid::resultant;
use crate::error::Error;
use crate::formula::expression::{Coefficient, Expression, Op, Power, node_of_symbol};
use crate::formula::graph::{Graph, Node};
use crate::formula::sparse::SparseMatrix;

/// Powers of a variable up to this one are kept in a table.
const TABULATED: u32 = 63;
/// In a sum of at least so many terms, neighbours share the product of their first variables.
const LONG_SUM: usize = 32;

/// What is wanted of a graph.
#[derive(Clone, Copy)]
pub(crate) enum Goal<'a> {
    Values(&'a [Arc<Expression>]),
    /// The determinant of a system, and then its outputs.
    Solutions {
        coefficients: &'a [Arc<Expression>],
        system: &'a BlockSystem,
    },
}

impl Goal<'_> {
    pub fn len(self) -> usize {
        match self {
            Self::Values(roots) => roots.len(),
            Self::Solutions { system, .. } => 1 + system.outputs.len(),
        }
    }
}

pub(super) fn evaluate<A: Arithmetic>(
    arithmetic: &mut A,
    graph: &Graph,
    goal: Goal,
    point: &[A::Value],
) -> Result<Vec<A::Value>, Error> {
    let mut walk = Walk {
        arithmetic,
        point,
        powers: vec![Vec::new(); point.len()],
        nodes: Vec::new(),
        solutions: FxHashMap::default(),
    };
    for node in &graph.nodes {
        let value = walk.node(node)?;
        walk.nodes.push(value);
    }
    match goal {
        Goal::Values(roots) => Ok(roots.iter().map(|root| walk.expression(root)).collect()),
        Goal::Solutions { coefficients, system } => {
            let coefficients: Vec<_> = coefficients.iter().map(|value| walk.expression(value)).collect();
            system.solve(walk.arithmetic, &coefficients)
        }
    }
}

struct Walk<'a, A: Arithmetic> {
    arithmetic: &'a mut A,
    point: &'a [A::Value],
    /// For each variable, the powers that have been needed, from the second on.
    powers: Vec<Vec<A::Value>>,
    nodes: Vec<A::Value>,
    /// For each node that is a system, its unknowns.
    solutions: FxHashMap<usize, Vec<A::Value>>,
}

/// A term waits for the sum that it is in.
enum Operand<'a, V> {
    Term(Coefficient<'a>, &'a [Power]),
    Value(V),
}

impl<A: Arithmetic> Walk<'_, A> {
    fn node(&mut self, node: &Node) -> Result<A::Value, Error> {
        match node {
            Node::Definition(value) => Ok(self.expression(value)),
            Node::Reciprocal(value) => {
                let divisor = self.expression(value);
                Ok(self.arithmetic.invert(divisor))
            }
            Node::Resultant(lists) => {
                let [f, g] = lists.each_ref().map(|list| list.iter().map(|value| self.expression(value)).collect());
                Ok(resultant(self.arithmetic, f, g))
            }
            Node::Determinant(matrix) => self.elimination(matrix).determinant(self.arithmetic),
            Node::System(matrix) => {
                let (determinant, solutions) = self.elimination(matrix).solve(self.arithmetic)?;
                self.solutions.insert(self.nodes.len(), solutions.concat());
                Ok(determinant)
            }
            Node::Unknown { system, index } => {
                let solution = system.nodes().next().map(|node| self.solutions[&node][*index]);
                Ok(solution.unwrap_or(self.arithmetic.zero()))
            }
        }
    }

    fn elimination(&mut self, matrix: &SparseMatrix) -> SparseElimination<A::Value> {
        let mut rows = vec![Vec::new(); matrix.rows];
        for entry in &matrix.entries {
            rows[entry.row].push((entry.column, self.expression(&entry.value)));
        }
        SparseElimination::new(rows, matrix.columns)
    }

    fn expression(&mut self, expression: &Expression) -> A::Value {
        if let [op] = &expression.ops[..]
            && let Some(coefficient) = op.coefficient()
        {
            return self.value(Operand::Term(coefficient, &expression.powers));
        }
        let last = expression.fold(|op, powers, mut operands| {
            Some(Operand::Value(match *op {
                Op::Sum(_) => self.sum(operands.as_slice()),
                Op::Product(_) => operands.fold(self.arithmetic.one(), |product, operand| {
                    let factor = self.value(operand);
                    self.arithmetic.mul(product, factor)
                }),
                Op::Power(exponent) => {
                    let base = self.value(operands.next()?);
                    self.arithmetic.pow(base, exponent)
                }
                _ => return Some(Operand::Term(op.coefficient()?, powers)),
            }))
        });
        last.map_or(self.arithmetic.zero(), |operand| self.value(operand))
    }

    fn value(&mut self, operand: Operand<A::Value>) -> A::Value {
        match operand {
            Operand::Value(value) => value,
            term => self.sum(&[term]),
        }
    }

    /// A run of terms with one *head*, their first powers, is that head times the sum of their tails.
    /// Text is mostly sorted, so runs are long, and a term costs little more than one product.
    fn sum(&mut self, operands: &[Operand<A::Value>]) -> A::Value {
        let tail_symbol = first_tail_symbol(operands);
        let mut total = self.arithmetic.zero();
        let mut head: &[Power] = &[];
        let mut tails = self.arithmetic.zero();
        for operand in operands {
            match *operand {
                Operand::Value(value) => total = self.arithmetic.add_multiple(total, Coefficient::Word(1), value),
                Operand::Term(coefficient, powers) => {
                    let head_len = tail_symbol.map_or(0, |symbol| head_len(powers, symbol));
                    if powers[..head_len] != *head {
                        total = self.add_run(total, head, tails);
                        head = &powers[..head_len];
                        tails = self.arithmetic.zero();
                    }
                    let tail = self.monomial(&powers[head_len..]);
                    tails = self.arithmetic.add_multiple(tails, coefficient, tail);
                }
            }
        }
        let total = self.add_run(total, head, tails);
        self.arithmetic.settle(total)
    }

    fn add_run(&mut self, total: A::Value, head: &[Power], tails: A::Value) -> A::Value {
        let head = self.monomial(head);
        self.arithmetic.add_product(total, head, tails)
    }

    #[inline]
    fn monomial(&mut self, powers: &[Power]) -> A::Value {
        let Some((&first, others)) = powers.split_first() else { return self.arithmetic.one() };
        let mut product = self.power(first);
        for &power in others {
            let factor = self.power(power);
            product = self.arithmetic.mul(product, factor);
        }
        product
    }

    #[inline]
    fn power(&mut self, (symbol, exponent): Power) -> A::Value {
        if let Some(node) = node_of_symbol(symbol) {
            return self.arithmetic.pow(self.nodes[node], exponent);
        }
        let base = self.point[symbol as usize];
        if !(2..=TABULATED).contains(&exponent) {
            return self.arithmetic.pow(base, exponent);
        }
        let table = &mut self.powers[symbol as usize];
        while table.len() + 1 < exponent as usize {
            table.push(self.arithmetic.mul(table.last().copied().unwrap_or(base), base));
        }
        table[exponent as usize - 2]
    }
}

/// The symbol in the middle of the longest term of a long sum. Heads end before it.
fn first_tail_symbol<V>(operands: &[Operand<V>]) -> Option<u32> {
    let terms = operands.iter().filter_map(|operand| match operand {
        Operand::Term(_, powers) => Some(*powers),
        Operand::Value(_) => None,
    });
    let longest = (operands.len() >= LONG_SUM).then(|| terms.max_by_key(|powers| powers.len()))??;
    Some(longest.get(longest.len() / 2)?.0)
}

fn head_len(powers: &[Power], tail_symbol: u32) -> usize {
    powers.iter().position(|&(symbol, _)| symbol >= tail_symbol).unwrap_or(powers.len())
}
