//! The third pass: from a syntax tree to the value that it stands for.

mod arithmetic;
mod calls;
mod definitions;
mod lists;
mod operations;
mod stack;
mod variables;

use std::rc::Rc;
use std::sync::Arc;

use dashu_ratio::RBig;
use definitions::Definitions;
use rustc_hash::FxHashMap;
use stack::{Stack, Value};

use super::fault::{Reading, refusal};
use super::syntax::tree::{NodeKind, Statement, SyntaxNode, Tree};
use crate::formula::expression::{Expression, node_of_symbol};
use crate::formula::graph::{self, Graph};
use crate::formula::matrix::Matrix;
use crate::formula::sparse::{Entry, SparseMatrix};
use crate::job::names::MAX_OUTPUTS;

/// What a text is read as.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    /// A scalar or a matrix.
    Value,
    /// The same, where lines are the entries of a column.
    Column,
    /// A list of values: the entries of one, or all definitions.
    List,
    /// The same, where an equation stands for the difference of its sides.
    Equations,
}

/// While a text is interpreted, the symbol of a variable is the number of its name.
struct Interpreter<'a> {
    tree: &'a Tree<'a>,
    purpose: Purpose,
    graph: Graph,
    /// The node for each divisor, so that equal ones share it.
    reciprocals: FxHashMap<Arc<Expression>, u32>,
    /// The bases of zeroth powers.
    vanished: Vec<Arc<Expression>>,
    stack: Stack,
    definitions: Definitions,
    /// How many of the tree's powers have been taken.
    powers_taken: usize,
}

/// The matrix that the text stands for, or `None` if there is no statement. For a list, each entry has a name.
pub(super) fn interpret(
    tree: &Tree,
    listed: Option<&[String]>,
    purpose: Purpose,
) -> Reading<Option<(Matrix, Vec<String>)>> {
    let mut interpreter = Interpreter {
        tree,
        purpose,
        graph: Graph::default(),
        reciprocals: FxHashMap::default(),
        vanished: Vec::new(),
        stack: Stack::default(),
        definitions: Definitions::new(tree.names.all.len()),
        powers_taken: 0,
    };
    let is_system = purpose == Purpose::Equations && interpreter.has_equations_on_lines();
    let found = if is_system { interpreter.equations_on_lines()? } else { interpreter.statements()? };
    let Some((value, at)) = found else { return Ok(None) };
    let mut warnings = tree.warnings.clone();
    let (entries, names) = match purpose {
        Purpose::Value | Purpose::Column => (interpreter.as_matrix(value, at)?, Vec::new()),
        Purpose::List | Purpose::Equations => interpreter.as_list(value, at)?,
    };
    warnings.extend(interpreter.unused_definitions());
    let defined = interpreter.defined_scalars();
    let Interpreter { graph, definitions, reciprocals, vanished, .. } = interpreter;
    let written = graph.variables_reached(&vanished);
    drop((definitions, reciprocals));
    let mut matrix = Matrix { variables: [].into(), graph, entries: Rc::unwrap_or_clone(entries), warnings, defined };
    variables::number(&mut matrix, tree, listed, &written)?;
    Ok(Some((matrix, names)))
}

impl Interpreter<'_> {
    fn evaluate(&mut self, statement: &Statement) -> Reading<Value> {
        for node in &self.tree.nodes[statement.nodes.clone()] {
            self.apply(node)?;
        }
        Ok(self.stack.pop())
    }

    #[inline]
    fn apply(&mut self, node: &SyntaxNode) -> Reading<()> {
        let at = node.at as usize;
        let value = match node.kind {
            NodeKind::Term { coefficient, len } => return self.term(coefficient, len as usize, at),
            NodeKind::Sum(count) => return self.stack.sum(count as usize, at),
            NodeKind::Product(count) => return self.stack.product(count as usize, at),
            NodeKind::Power(exponent) => return self.power(exponent, at),
            NodeKind::Number(ref number) => {
                self.stack.push_number((**number).clone(), at);
                return Ok(());
            }
            NodeKind::Raise => return self.raise(at),
            NodeKind::Reciprocal => return self.reciprocal(at),
            NodeKind::Equation => return self.equation(at),
            NodeKind::Zeros(count) => Value::Zeros(count as usize),
            NodeKind::List(count) => lists::list(self.stack.take(count as usize), at)?,
            NodeKind::Cell { first_index } => lists::cell(self.stack.take(2), first_index.into(), at)?,
            NodeKind::Call(function, count) => self.call(function, count as usize, at)?,
        };
        self.stack.push(value, at);
        Ok(())
    }

    /// A scalar is a matrix with one entry, but a determinant that is the whole value is its matrix.
    fn as_matrix(&self, value: Value, at: usize) -> Reading<Rc<SparseMatrix>> {
        let Value::Scalar(scalar) = value else { return value.into_matrix(at) };
        match scalar.as_symbol().and_then(node_of_symbol).map(|node| &self.graph.nodes[node]) {
            Some(graph::Node::Determinant(matrix)) => Ok(Rc::new(matrix.clone())),
            _ => Ok(Rc::new(SparseMatrix::single(scalar))),
        }
    }

    /// One row with all definitions, if the text ends in one, or else with the entries of its value.
    fn as_list(&mut self, value: Value, at: usize) -> Reading<(Rc<SparseMatrix>, Vec<String>)> {
        let label =
            self.tree.statements.last().and_then(|last| last.target).map(|name| self.tree.names[name].text.clone());
        let is_system = self.purpose == Purpose::Equations && self.has_equations_on_lines();
        let definitions = if label.is_some() && !is_system { self.all_definitions(at)? } else { Vec::new() };
        let values = if definitions.is_empty() { vec![(label.unwrap_or("f".into()), value)] } else { definitions };
        let mut row = SparseMatrix { rows: 1, ..SparseMatrix::default() };
        let mut names = Vec::new();
        for (name, value) in values {
            let is_scalar = matches!(value, Value::Scalar(_));
            let matrix = if let Value::Scalar(scalar) = value {
                Rc::new(SparseMatrix::single(scalar))
            } else {
                value.into_matrix(at)?
            };
            let count = matrix.rows * matrix.columns;
            if names.len() + count > MAX_OUTPUTS {
                return Err(refusal(at, format!("the list has more entries than the limit of {MAX_OUTPUTS}")));
            }
            let moved = matrix
                .reshaped(1, count)
                .entries
                .into_iter()
                .map(|entry| Entry { column: names.len() + entry.column, ..entry });
            row.entries.extend(moved);
            names.extend((0..count).map(|index| match matrix.rows.min(matrix.columns) {
                _ if is_scalar => name.clone(),
                1 => format!("{name}[{}]", index + 1),
                _ => format!("{name}[{},{}]", index / matrix.columns + 1, index % matrix.columns + 1),
            }));
        }
        row.columns = names.len();
        Ok((Rc::new(row), names))
    }

    fn equation(&mut self, at: usize) -> Reading<()> {
        if self.purpose != Purpose::Equations {
            return Err(refusal(at, "an equation is no polynomial: subtract one side from the other"));
        }
        self.stack.push_number(RBig::NEG_ONE, at);
        self.stack.product(2, at)?;
        self.stack.sum(2, at)
    }
}
