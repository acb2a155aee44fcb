//! The functions that make a matrix: from rows, from entries with places, or by a rule.

use super::Interpreter;
use super::conversions::misplaced;
use super::matrices::dense;
use super::value::{ArrayKind, GroupKind, Located, Value};
use crate::formula::linear::algebra::{check_size, identity};
use crate::formula::scalar::number;
use crate::formula::sparse::{Entry, SparseMatrix};
use crate::input::fault::{Located as _, Reading, foreign, refusal};
use crate::input::language::description::Feature;
use crate::input::language::function::Rows;

impl Interpreter<'_> {
    /// The arguments of `Matrix(…)`: perhaps a shape, and then rows, all the entries, entries with places, or a rule.
    pub(super) fn constructed(&mut self, form: Rows, mut arguments: Vec<Located>, at: usize) -> Reading<SparseMatrix> {
        if let [(Value::Scalar(scalar), _)] = &arguments[..]
            && scalar.as_number().is_none()
        {
            return Ok(SparseMatrix::single(scalar.clone()));
        }
        let sides = arguments.iter().take_while(|(argument, _)| argument.is_scalar()).count();
        let contents = arguments.split_off(sides);
        let sides = arguments.iter().map(|side| self.side(side)).collect::<Reading<Vec<_>>>()?;
        let (height, width) = match sides[..] {
            [] => return self.of_rows(form, contents, at),
            [_] if contents.is_empty() => return Err(refusal(at, "this matrix has no entries")),
            [side] => (side, side),
            [height, width] => (height, width),
            _ => return Err(foreign(at, "a matrix has two dimensions")),
        };
        match &contents[..] {
            [] => placed(height, width, Vec::new(), at),
            [(Value::Cells(cells), _)] => placed(height, width, cells.clone(), at),
            [(Value::Array(_, list), _)] if list.columns == 0 => placed(height, width, Vec::new(), at),
            [(Value::Group(GroupKind::Set, set), _)] if set.items.is_empty() => placed(height, width, Vec::new(), at),
            [rule @ (Value::Function(_), _)] => self.by_rule(rule, height, width),
            _ => {
                let given = self.of_rows(Rows::Listed, contents, at)?;
                let count = given.rows * given.columns;
                if count != height * width || ![width, count].contains(&given.columns) {
                    return Err(refusal(at, format!("these {count} entries do not fill a {height} by {width} matrix")));
                }
                Ok(given.reshaped(height, width))
            }
        }
    }

    fn of_rows(&mut self, form: Rows, rows: Vec<Located>, at: usize) -> Reading<SparseMatrix> {
        match (form, &rows[..]) {
            (_, []) => Err(refusal(at, "this matrix has no entries")),
            (Rows::ListedOrColumn, [list @ (Value::Array(ArrayKind::List, _), _)]) => {
                Ok(self.matrix(list)?.transposed())
            }
            (Rows::Listed | Rows::ListedOrColumn | Rows::Either, [whole]) => Ok((*self.matrix(whole)?).clone()),
            (Rows::Apart | Rows::Either, _) => self.stacked_rows(rows, at),
            _ => Err(foreign(at, "the rows of a matrix go in one list")),
        }
    }

    /// The matrix whose entries are a function of their row and column.
    pub(super) fn by_rule(&mut self, rule: &Located, rows: usize, columns: usize) -> Reading<SparseMatrix> {
        let at = rule.1;
        let first = self.dialects.ask(|dialect| dialect.first_index);
        let are_exact = self.dialects.has(Feature::ExactIndices);
        let index = |index: usize| {
            let index = (first + index) as i64;
            if are_exact { Value::Scalar(number(index)) } else { Value::Integer(index) }
        };
        let indices: Vec<_> = (0..rows.max(columns)).map(index).collect();
        self.repeating(rows * columns, at, |interpreter| match &rule.0 {
            Value::Function(closure)
                if closure.signature.parameters.len() == 2 && !interpreter.has_special_cases(closure) =>
            {
                let entries = interpreter.entries_of_function(closure, [&indices[..rows], &indices[..columns]], at)?;
                Ok(SparseMatrix::new(rows, columns, entries))
            }
            _ => dense(rows, columns, at, |row, column| {
                let arguments = vec![(indices[row].clone(), at), (indices[column].clone(), at)];
                let value = interpreter.apply_function(rule, arguments)?;
                interpreter.scalar(&(value, at))
            }),
        })
    }

    /// An entry with its place, from a list of two indices and a value.
    pub(super) fn cell(&mut self, place: &Value, value: &Value, first_index: usize, at: usize) -> Reading<Entry> {
        let indices = self.items(&(place.clone(), at))?;
        let index = |index: &Located| usize::try_from(self.as_integer(&index.0)?).ok()?.checked_sub(first_index);
        let Some([row, column]) =
            <&[_; 2]>::try_from(&indices[..]).ok().and_then(|[row, column]| Some([index(row)?, index(column)?]))
        else {
            return Err(refusal(at, format!("the indices of an entry are two whole numbers from {first_index}")));
        };
        Ok(Entry { row, column, value: self.scalar(&(value.clone(), at))? })
    }

    /// Rules for places, and a shape.
    pub(super) fn sparse(&mut self, rules: &Located, shape: &Located) -> Reading<SparseMatrix> {
        let [rows, columns] = &self.items(shape)?[..] else { return Err(misplaced(shape, "a list of two sides")) };
        let mut cells = Vec::new();
        for rule in self.items(rules)? {
            let [place, value] = rule.0.sides().ok_or_else(|| misplaced(&rule, "a rule"))?;
            cells.push(self.cell(place, value, 1, rule.1)?);
        }
        placed(self.side(rows)?, self.side(columns)?, cells, rules.1)
    }

    /// The sides of an identity or a zero matrix. One side makes it square.
    pub(super) fn shape(&mut self, arguments: &[Located], at: usize) -> Reading<[usize; 2]> {
        match arguments {
            [side] => Ok([self.side(side)?; 2]),
            [rows, columns] => Ok([self.side(rows)?, self.side(columns)?]),
            _ => Err(foreign(at, "a matrix has two dimensions")),
        }
    }

    pub(super) fn identity(&mut self, arguments: &[Located], at: usize) -> Reading<SparseMatrix> {
        let [rows, columns] = self.shape(arguments, at)?;
        Ok(SparseMatrix { rows, columns, ..identity(rows.min(columns)) })
    }

    /// Of the arguments, or of the items of one list.
    pub(super) fn diagonal(&mut self, is_listed: bool, arguments: Vec<Located>, at: usize) -> Reading<SparseMatrix> {
        let values = match &arguments[..] {
            [list] if is_listed => self.items(list)?,
            _ if is_listed => return Err(foreign(at, "a diagonal goes in one list")),
            _ => arguments,
        };
        let values = values
            .iter()
            .map(|value| value.0.as_scalar().ok_or_else(|| misplaced(value, "a scalar")))
            .collect::<Reading<Vec<_>>>()?;
        self.side(&(Value::Integer(values.len() as i64), at))?;
        Ok(SparseMatrix::diagonal(values.into_iter()))
    }
}

/// The matrix with these entries, and zeros elsewhere.
pub(super) fn placed(rows: usize, columns: usize, mut cells: Vec<Entry>, at: usize) -> Reading<SparseMatrix> {
    check_size(rows, columns, cells.len()).at(at)?;
    cells.sort_unstable_by_key(|cell| (cell.row, cell.column));
    let is_repeated = cells.windows(2).any(|pair| (pair[0].row, pair[0].column) == (pair[1].row, pair[1].column));
    if is_repeated || cells.iter().any(|cell| cell.row >= rows || cell.column >= columns) {
        return Err(refusal(at, format!("an entry is given twice, or lies outside the {rows} by {columns} matrix")));
    }
    Ok(SparseMatrix::new(rows, columns, cells))
}
