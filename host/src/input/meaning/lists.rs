//! From items to lists, from lists to matrices, and the arguments of `Matrix(…)`.

use std::rc::Rc;

use super::stack::Value;
use crate::formula::expression::Expression;
use crate::formula::sparse::{Entry, SparseMatrix};
use crate::input::fault::{MAX_SIDE, Reading, refusal, side_too_long};

/// Values, each with where it is written.
type LocatedValues = Vec<(Value, usize)>;

pub(super) fn list(items: LocatedValues, at: usize) -> Reading<Value> {
    match items.first() {
        Some((Value::List(_) | Value::Matrix(_), _)) => Ok(Value::Matrix(Rc::new(rows(items, at)?))),
        Some((Value::Cells(_), _)) => {
            let mut cells = Vec::new();
            for (item, at) in items {
                let Value::Cells(own) = item else {
                    return Err(refusal(at, "this entry has no place, as the others do"));
                };
                cells.extend(own);
            }
            Ok(Value::Cells(cells))
        }
        _ => Ok(Value::List(Rc::new(row(items)?))),
    }
}

fn row(items: LocatedValues) -> Reading<SparseMatrix> {
    let mut row = SparseMatrix { rows: 1, ..SparseMatrix::default() };
    for (item, at) in items {
        match item {
            Value::Zeros(count) => row.columns += count,
            Value::Scalar(value) => {
                row.entries.extend((!value.is_zero()).then_some(Entry { row: 0, column: row.columns, value }));
                row.columns += 1;
            }
            _ => return Err(refusal(at, "the entries of a row must be scalars, and this is a list")),
        }
    }
    Ok(row)
}

/// The matrix whose rows are these lists.
fn rows(items: LocatedValues, at: usize) -> Reading<SparseMatrix> {
    let count = items.len();
    let mut matrix = SparseMatrix { rows: count, ..SparseMatrix::default() };
    for (row, (item, at)) in items.into_iter().enumerate() {
        let list = match item {
            Value::List(list) => Rc::unwrap_or_clone(list),
            Value::Matrix(whole) if count == 1 => return Ok(Rc::unwrap_or_clone(whole)),
            _ => return Err(refusal(at, "expected a row in brackets: a matrix is a list of lists of scalars")),
        };
        if row > 0 && list.columns != matrix.columns {
            let shape =
                format!("row {} of {count} has {} entries, and row 1 has {}", row + 1, list.columns, matrix.columns);
            return Err(refusal(at, format!("the matrix is ragged, or entries at a row's end are empty: {shape}")));
        }
        matrix.columns = list.columns;
        matrix.entries.extend(list.entries.into_iter().map(|entry| Entry { row, ..entry }));
    }
    if matrix.columns > MAX_SIDE && count > 1 { Err(side_too_long(at)) } else { Ok(matrix) }
}

/// An entry with its place, from a list of two indices and a value.
pub(super) fn cell(mut parts: LocatedValues, first_index: usize, at: usize) -> Reading<Value> {
    let value = parts.remove(1).0.into_scalar(at)?;
    let place = parts.remove(0).0.into_matrix(at)?;
    let index = |column| {
        let entry = place.entries.iter().find(|entry| entry.column == column);
        let index = entry.map_or(Some(0), |entry| whole_number(&entry.value))?;
        index.checked_sub(first_index)
    };
    let outside = || refusal(at, format!("the indices of an entry are whole numbers from {first_index}"));
    Ok(Value::Cells(vec![Entry { row: index(0).ok_or_else(outside)?, column: index(1).ok_or_else(outside)?, value }]))
}

fn whole_number(scalar: &Expression) -> Option<usize> {
    scalar.as_number().filter(|number| number.is_int())?.numerator().try_into().ok()
}

/// The arguments of `Matrix(…)`: perhaps a shape, and then rows, all the entries, or entries with places.
pub(super) fn matrix(mut arguments: LocatedValues, at: usize) -> Reading<SparseMatrix> {
    if let [(Value::Scalar(scalar), _)] = &arguments[..]
        && whole_number(scalar).is_none()
    {
        return Ok(SparseMatrix::single(scalar.clone()));
    }
    let side =
        |(value, _): &(Value, usize)| if let Value::Scalar(scalar) = value { whole_number(scalar) } else { None };
    let sides: Vec<_> = arguments.iter().map_while(side).collect();
    let mut contents = arguments.split_off(sides.len());
    let (height, width) = match sides[..] {
        _ if contents.is_empty() => return Err(refusal(at, "this matrix has no entries")),
        [] => return rows(contents, at),
        [side] => (side, side),
        [height, width] => (height, width),
        _ => return Err(refusal(at, "a matrix has two dimensions")),
    };
    match &mut contents[..] {
        [(Value::Cells(cells), _)] => placed(height, width, std::mem::take(cells), at),
        [(Value::List(list), _)] if list.columns == 0 => placed(height, width, Vec::new(), at),
        _ => {
            check_shape(height, width, at)?;
            let given = rows(contents, at)?;
            let count = given.rows * given.columns;
            if count != height * width || ![width, count].contains(&given.columns) {
                return Err(refusal(at, format!("these {count} entries do not fill a {height} by {width} matrix")));
            }
            Ok(given.reshaped(height, width))
        }
    }
}

fn check_shape(rows: usize, columns: usize, at: usize) -> Reading<()> {
    if rows.min(columns) == 0 {
        return Err(refusal(at, "this matrix has no entries"));
    }
    if rows.max(columns) > MAX_SIDE { Err(side_too_long(at)) } else { Ok(()) }
}

/// The matrix with these entries, and zeros elsewhere.
pub(super) fn placed(rows: usize, columns: usize, mut cells: Vec<Entry>, at: usize) -> Reading<SparseMatrix> {
    check_shape(rows, columns, at)?;
    cells.sort_unstable_by_key(|cell| (cell.row, cell.column));
    let is_repeated = cells.windows(2).any(|pair| (pair[0].row, pair[0].column) == (pair[1].row, pair[1].column));
    if is_repeated || cells.iter().any(|cell| cell.row >= rows || cell.column >= columns) {
        return Err(refusal(at, format!("an entry is given twice, or lies outside the {rows} by {columns} matrix")));
    }
    Ok(SparseMatrix::new(rows, columns, cells))
}
