//! The value of a text, in the form that the caller asked for.

use std::mem::take;
use std::rc::Rc;

use super::conversions::misplaced;
use super::value::{ArrayKind, GroupKind, Located, Value};
use super::{Interpreter, variables};
use crate::formula::expression::node_of_symbol;
use crate::formula::graph::Node;
use crate::formula::list::Nesting;
use crate::formula::matrix::Matrix;
use crate::formula::scalar::{Scalar, difference};
use crate::formula::sparse::{Entry, SparseMatrix};
use crate::formula::system::equations::MAX_EQUATIONS;
use crate::input::fault::{Fault, Reading, foreign, refusal};
use crate::input::language::function::Task;
use crate::input::request::Purpose;
use crate::input::syntax::tree::Statement;
use crate::job::names::MAX_OUTPUTS;

pub(in crate::input) struct Outcome {
    /// For a list, one row.
    pub matrix: Matrix,
    pub form: OutcomeForm,
    /// For equations, where each is written, and the call that they are in, with its unknowns.
    pub places: Vec<usize>,
    pub call: Option<(Task, Vec<String>)>,
}

#[derive(PartialEq)]
pub(in crate::input) enum OutcomeForm {
    Matrix,
    /// The entries are the polynomials whose gcd is asked for.
    Gcd,
    List {
        names: Vec<String>,
        nesting: Option<Vec<Nesting>>,
    },
}

/// The scalars of a list so far.
#[derive(Default)]
struct Outputs {
    entries: Vec<Entry>,
    names: Vec<String>,
    nesting: Vec<Nesting>,
    places: Vec<usize>,
    limit: usize,
}

impl Interpreter<'_> {
    pub(super) fn outcome(mut self) -> Reading<Outcome> {
        let mut outputs = Outputs { limit: MAX_OUTPUTS, ..Outputs::default() };
        let mut call = None;
        let (entries, form) = match self.request.purpose {
            Purpose::Equations => {
                let system = self.system()?;
                call = system.call;
                outputs.limit = MAX_EQUATIONS;
                self.flattened(
                    system.equations.into_iter().map(|equation| ("f".into(), equation)).collect(),
                    &mut outputs,
                )?
            }
            purpose => {
                let (statement, value) = self.last_value()?.ok_or_else(nothing)?;
                if purpose == Purpose::List {
                    let values = self.listed_values(statement, value)?;
                    self.flattened(values, &mut outputs)?
                } else {
                    self.as_matrix((value, statement.at()))?
                }
            }
        };
        self.check_subscripts()?;
        self.warn_of_unused_definitions();
        let Interpreter { graph, globals, vanished, constants, names, tree, request, notes, .. } = self;
        let is_defined = |name: &u32| globals.value(*name).is_some_and(Value::is_scalar);
        let targets = tree.statements.iter().filter(|statement| statement.is_written()).filter_map(Statement::target);
        let defined = targets.filter(is_defined).map(|name| names[name].text.clone()).collect();
        drop(globals);
        let written = graph.variables_reached(&vanished);
        let mut matrix = Matrix { defined, ..Matrix::new([].into(), graph.finish(), entries) };
        let call = call
            .map(|(task, unknowns)| (task, unknowns.iter().map(|&name| names[name].text.clone()).collect::<Vec<_>>()));
        let unknowns =
            call.iter().flat_map(|(_, unknowns)| unknowns).chain(request.symbols).map(String::as_str).collect();
        variables::number(
            &mut matrix,
            &variables::Surroundings { names: &names, tree, request, notes, unknowns, constants: &constants },
            &written,
        )?;
        Ok(Outcome { matrix, form, places: outputs.places, call })
    }

    /// What a value stands for where it is the question: an equation for the difference of its sides, and so on.
    fn questioned(&mut self, (value, at): Located) -> Reading<Located> {
        match &value {
            Value::Group(GroupKind::Answer, inner) => self.questioned((inner.items[0].clone(), at)),
            Value::Function(closure) if closure.signature.label.is_some() => {
                let body = self.body_of(closure, at)?;
                if matches!(body.0, Value::Function(_)) { Ok(body) } else { self.questioned(body) }
            }
            Value::Group(GroupKind::Equation, sides) => {
                let [left, right] = [0, 1].map(|side| (sides.items[side].clone(), at));
                if let (Some(left), Some(right)) = (left.0.as_scalar(), right.0.as_scalar()) {
                    return Ok((Value::Scalar(difference(&left, &right)), at));
                }
                let negated = self.multiply(vec![(Value::Integer(-1), at), right], at)?;
                Ok((self.add(vec![left, (negated, at)], at)?, at))
            }
            Value::Group(GroupKind::List | GroupKind::Sequence | GroupKind::Set, group) => {
                let items =
                    group.items.iter().map(|item| self.questioned((item.clone(), at))).collect::<Reading<_>>()?;
                Ok((self.list(items, at)?, at))
            }
            Value::Inverse(_) => Ok((Value::Array(ArrayKind::Matrix, self.matrix(&(value, at))?), at)),
            Value::Range(_) => Ok((Value::Array(ArrayKind::List, self.matrix(&(value, at))?), at)),
            _ => Ok((value, at)),
        }
    }

    /// A scalar is a matrix with one entry, but a determinant that is the whole value is its matrix.
    fn as_matrix(&mut self, value: Located) -> Reading<(SparseMatrix, OutcomeForm)> {
        let value = self.questioned(value)?;
        if let Some(operands) = value.0.items_of(GroupKind::Gcd) {
            let entry = |(column, value): (usize, Scalar)| Entry { row: 0, column, value };
            return Ok((
                SparseMatrix::new(
                    1,
                    operands.len(),
                    operands.iter().filter_map(Value::as_scalar).enumerate().map(entry),
                ),
                OutcomeForm::Gcd,
            ));
        }
        let Some(scalar) = value.0.as_scalar() else {
            if !matches!(value.0, Value::Array(..) | Value::Group(GroupKind::List, _)) {
                return Err(misplaced(&value, "a polynomial or a matrix"));
            }
            let matrix = self.matrix(&value)?;
            drop(value);
            return Ok((Rc::unwrap_or_clone(matrix), OutcomeForm::Matrix));
        };
        let matrix = match scalar.as_symbol().and_then(node_of_symbol).map(|node| &self.graph.nodes[node]) {
            Some(Node::Determinant(matrix)) if self.request.purpose == Purpose::Value => matrix.clone(),
            _ => SparseMatrix::single(scalar),
        };
        Ok((matrix, OutcomeForm::Matrix))
    }

    /// All definitions, if the text ends in one, or else the entries of its value.
    fn listed_values(&mut self, last: &Statement, value: Value) -> Reading<Vec<(String, Located)>> {
        let at = last.at();
        let label = |interpreter: &Self, name: u32, value: &Value| match value {
            Value::Function(closure) => closure.signature.label.clone(),
            _ => Some(interpreter.names[name].text.clone()),
        };
        let mut values = Vec::new();
        for (name, _) in last.target().map(|_| self.definitions()).unwrap_or_default() {
            let is_helper = self.globals[name].is_used && matches!(self.globals.value(name), Some(Value::Function(_)));
            let value = self.global(name, at)?;
            values.extend(label(self, name, &value).filter(|_| !is_helper).map(|label| (label, (value, at))));
        }
        if values.is_empty() {
            values.push((last.target().and_then(|name| label(self, name, &value)).unwrap_or("f".into()), (value, at)));
        }
        Ok(values)
    }

    /// One row with all scalars of some named values.
    fn flattened(
        &mut self,
        values: Vec<(String, Located)>,
        outputs: &mut Outputs,
    ) -> Reading<(SparseMatrix, OutcomeForm)> {
        let mut is_nested = false;
        let count = values.len();
        for (name, value) in values {
            let (mut value, at) = self.questioned(value)?;
            while let Some([only @ (Value::Array(..) | Value::Group(GroupKind::List, _))]) =
                value.items_of(GroupKind::List)
            {
                value = only.clone();
            }
            match &value {
                Value::Array(_, array) if array.rows.min(array.columns) == 1 => {
                    let row = Value::array(ArrayKind::List, array.reshaped(1, array.rows * array.columns));
                    outputs.add(&name, &mut Vec::new(), &(row, at))?;
                }
                _ => outputs.add(&name, &mut Vec::new(), &(value.clone(), at))?,
            }
            is_nested |= count == 1 && value.items_of(GroupKind::List).is_some();
        }
        let (entries, names, nesting) =
            (take(&mut outputs.entries), take(&mut outputs.names), take(&mut outputs.nesting));
        if names.is_empty() {
            return Err(if count == 0 { nothing() } else { refusal(0, "this list is empty") });
        }
        Ok((
            SparseMatrix { rows: 1, columns: names.len(), entries },
            OutcomeForm::List { names, nesting: is_nested.then_some(nesting) },
        ))
    }
}

impl Outputs {
    /// Adds the scalars of a value that has these indices.
    fn add(&mut self, name: &str, indices: &mut Vec<usize>, located: &Located) -> Reading<()> {
        let at = located.1;
        match &located.0 {
            Value::Array(kind, array) if kind.is_flat() => self.add_row(name, indices, array, 0, at),
            Value::Array(_, array) => self
                .add_list(indices, array.rows, |outputs, indices, row| outputs.add_row(name, indices, array, row, at)),
            Value::Group(GroupKind::List, group) => {
                self.add_list(indices, group.items.len(), |outputs, indices, index| {
                    outputs.add(name, indices, &(group.items[index].clone(), at))
                })
            }
            value => {
                self.add_scalar(name, indices, value.as_scalar().ok_or_else(|| misplaced(located, "a polynomial"))?, at)
            }
        }
    }

    fn add_row(
        &mut self,
        name: &str,
        indices: &mut Vec<usize>,
        array: &SparseMatrix,
        row: usize,
        at: usize,
    ) -> Reading<()> {
        self.add_list(indices, array.columns, |outputs, indices, column| {
            outputs.add_scalar(name, indices, array.get(row, column), at)
        })
    }

    fn add_list(
        &mut self,
        indices: &mut Vec<usize>,
        len: usize,
        mut add_item: impl FnMut(&mut Self, &mut Vec<usize>, usize) -> Reading<()>,
    ) -> Reading<()> {
        self.nesting.push(Nesting::Open);
        for index in 0..len {
            indices.push(index + 1);
            add_item(self, indices, index)?;
            indices.pop();
        }
        self.nesting.push(Nesting::Close);
        Ok(())
    }

    fn add_scalar(&mut self, name: &str, indices: &[usize], value: Scalar, at: usize) -> Reading<()> {
        if self.names.len() == self.limit {
            return Err(refusal(at, format!("the list has more entries than the limit of {}", self.limit)));
        }
        self.places.push(at);
        self.entries.extend((!value.is_zero()).then_some(Entry { row: 0, column: self.names.len(), value }));
        let listed: Vec<_> = indices.iter().map(usize::to_string).collect();
        self.names.push(if listed.is_empty() { name.to_owned() } else { format!("{name}[{}]", listed.join(",")) });
        self.nesting.push(Nesting::Item);
        Ok(())
    }
}

fn nothing() -> Box<Fault> {
    foreign(0, "the input holds no polynomial or matrix")
}
