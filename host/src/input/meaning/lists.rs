//! From items to lists, and from rows and blocks to matrices.

use std::rc::Rc;

use super::Interpreter;
use super::conversions::misplaced;
use super::value::{ArrayKind, GroupKind, Located, Value};
use crate::formula::linear::algebra::check_size;
use crate::formula::sparse::{Entry, SparseMatrix};
use crate::input::fault::{Located as _, Reading, foreign, refusal};
use crate::input::language::description::{Feature, Orientation};
use crate::input::request::Purpose;
use crate::input::syntax::names::Brackets;

/// The items, with those of each sequence in its place.
pub(super) fn spliced(items: Vec<Located>) -> Vec<Located> {
    if items.iter().all(|(item, _)| item.items_of(GroupKind::Sequence).is_none()) {
        return items;
    }
    let own = |(item, at): Located| match item.items_of(GroupKind::Sequence) {
        Some(inner) => inner.iter().map(|inner| (inner.clone(), at)).collect(),
        None => vec![(item, at)],
    };
    items.into_iter().flat_map(own).collect()
}

impl Interpreter<'_> {
    pub(super) fn written_list(&mut self, brackets: Brackets, mut items: Vec<Located>, at: usize) -> Reading<Value> {
        if let [range @ (Value::Range(_), _)] = &items[..] {
            items = self.items(range)?;
        }
        let list = self.list(spliced(items), at)?;
        if brackets != Brackets::Braces || matches!(list, Value::Cells(_)) {
            return Ok(list);
        }
        if self.dialects.has(Feature::BraceLists) {
            self.has_brace_arrays |= matches!(&list, Value::Array(_, array) if array.columns > 0);
            return Ok(list);
        }
        let items: Vec<_> = self.items(&(list, at))?.into_iter().map(|(item, _)| item).collect();
        let is_equation =
            |item: &Value| item.sides().is_some() || (item.is_scalar() && self.request.purpose == Purpose::Equations);
        if !items.iter().all(is_equation) {
            return Err(foreign(at, "braces make a set here, which has no order: write a list"));
        }
        Ok(Value::group(GroupKind::Set, items))
    }

    /// An array, if the items have the shape of one.
    pub(super) fn list(&mut self, items: Vec<Located>, at: usize) -> Reading<Value> {
        let width = |(item, _): &Located| match item {
            Value::Array(ArrayKind::List, row) => row.columns,
            _ => 0,
        };
        let is_row = |item: &Located| width(item) > 0 && width(item) == width(&items[0]);
        if self.are_entries(&items) {
            return Ok(Value::array(ArrayKind::List, self.row(items)?));
        }
        if items.iter().all(is_row) {
            return Ok(Value::array(ArrayKind::Rows, self.stacked_rows(items, at)?));
        }
        let mut cells = Vec::new();
        let mut others = Vec::new();
        for (item, _) in items {
            match item {
                Value::Cells(own) => cells.extend(own),
                Value::Zeros(count) => others.extend(std::iter::repeat_n(Value::Integer(0), count)),
                item => others.push(item),
            }
        }
        match (cells.is_empty(), others.is_empty()) {
            (true, _) => Ok(Value::group(GroupKind::List, others)),
            (_, true) => Ok(Value::Cells(cells)),
            _ => Err(refusal(at, "some of these entries have a place, and others do not")),
        }
    }

    fn are_entries(&self, items: &[Located]) -> bool {
        items.iter().all(|(item, _)| {
            item.is_scalar() || matches!(item, Value::Zeros(_)) || self.truth_as_number(item).is_some()
        })
    }

    fn row(&mut self, items: Vec<Located>) -> Reading<SparseMatrix> {
        let mut row = SparseMatrix { rows: 1, ..SparseMatrix::default() };
        for item in items {
            let value = match item.0 {
                Value::Zeros(count) => {
                    row.columns += count;
                    continue;
                }
                Value::Integer(0) => None,
                Value::Scalar(value) => Some(value).filter(|value| !value.is_zero()),
                _ => Some(self.scalar(&item)?).filter(|value| !value.is_zero()),
            };
            row.entries.extend(value.map(|value| Entry { row: 0, column: row.columns, value }));
            row.columns += 1;
        }
        Ok(row)
    }

    pub(super) fn row_of(&self, matrix: &SparseMatrix, row: usize, kind: ArrayKind) -> Value {
        let entries = matrix.row(row).iter().map(|entry| Entry { row: 0, ..entry.clone() }).collect();
        Value::array(kind, SparseMatrix { rows: 1, columns: matrix.columns, entries })
    }

    /// The matrix whose rows are these lists.
    pub(super) fn stacked_rows(&mut self, rows: Vec<Located>, at: usize) -> Reading<SparseMatrix> {
        let as_row = |(row, at): Located| match row {
            Value::Array(_, row) if row.rows == 1 => Ok((row, at)),
            Value::Group(GroupKind::List, _) => {
                Err(foreign(at, "the entries of a row must be scalars, and this has a list or an equation"))
            }
            _ => Err(foreign(at, "expected a row in brackets: a matrix is a list of lists of scalars")),
        };
        above(rows.into_iter().map(as_row).collect::<Reading<_>>()?, at)
    }

    /// Entries or blocks in a row.
    pub(super) fn beside(&mut self, items: Vec<Located>, at: usize) -> Reading<Value> {
        if self.are_entries(&items) {
            return Ok(Value::array(ArrayKind::Matrix, self.row(items)?));
        }
        if !self.dialects.has(Feature::Blocks) {
            return Err(refusal(at, "the entries of this matrix must be scalars"));
        }
        let mut blocks = Vec::new();
        for item in items {
            let block = match &item.0 {
                Value::Array(ArrayKind::Rows, _) if !self.dialects.has(Feature::ListsAreMatrices) => {
                    return Err(misplaced(&item, "a matrix"));
                }
                Value::Array(..) | Value::Inverse(_) | Value::Range(_) => self.oriented(&item)?,
                _ => Rc::new(self.row(vec![item.clone()])?),
            };
            blocks.push((Rc::new(block.transposed()), item.1));
        }
        if let Some((other, at)) = blocks.iter().find(|(block, _)| block.columns != blocks[0].0.columns) {
            let [first, other] = [&blocks[0].0, other].map(|block| block.transposed().shape());
            return Err(refusal(*at, format!("a {first} matrix and a {other} matrix cannot stand side by side")));
        }
        Ok(Value::array(ArrayKind::Matrix, above(blocks, at)?.transposed()))
    }

    /// Rows of entries or blocks.
    pub(super) fn above(&mut self, rows: Vec<Located>, at: usize) -> Reading<Value> {
        let blocks = rows.into_iter().map(|row| Ok((self.matrix(&row)?, row.1)));
        Ok(Value::array(ArrayKind::Matrix, above(blocks.collect::<Reading<_>>()?, at)?))
    }

    /// A matrix, or a vector as the row or the column that it is in this dialect.
    pub(super) fn oriented(&mut self, located: &Located) -> Reading<Rc<SparseMatrix>> {
        let matrix = self.matrix(located)?;
        if !matches!(located.0, Value::Array(ArrayKind::List | ArrayKind::Vector, _) | Value::Range(_)) {
            return Ok(matrix);
        }
        match self.dialects.ask(|dialect| dialect.vectors) {
            Some(Orientation::Row) => Ok(matrix),
            Some(Orientation::Column) => Ok(Rc::new(matrix.transposed())),
            None => Err(refusal(located.1, "a vector is neither a row nor a column here: make it a matrix")),
        }
    }
}

fn above(blocks: Vec<(Rc<SparseMatrix>, usize)>, at: usize) -> Reading<SparseMatrix> {
    let count = blocks.len();
    let columns = blocks.first().map_or(0, |(first, _)| first.columns);
    let rows = blocks.iter().map(|(block, _)| block.rows).sum();
    check_size(rows, if rows > 1 { columns } else { 0 }, blocks.iter().map(|(block, _)| block.entries.len()).sum())
        .at(at)?;
    let mut matrix = SparseMatrix { columns, ..SparseMatrix::default() };
    for (index, (block, at)) in blocks.into_iter().enumerate() {
        if block.columns != columns {
            let shape = format!("row {} of {count} has {} entries, and row 1 has {columns}", index + 1, block.columns);
            return Err(refusal(at, format!("the matrix is ragged, or entries at a row's end are empty: {shape}")));
        }
        let top = matrix.rows;
        matrix.rows += block.rows;
        matrix.entries.extend(
            Rc::unwrap_or_clone(block).entries.into_iter().map(|entry| Entry { row: top + entry.row, ..entry }),
        );
    }
    Ok(matrix)
}
