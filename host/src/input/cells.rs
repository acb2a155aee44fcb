//! Matrices whose entries come with their row and column.

use super::MAX_SIDE;
use super::lexer::Kind;
use super::scalar::{Parser, Until};
use super::table::Table;
use crate::Error;
use crate::blackbox::Expression;

/// Where an entry is written, its row and column from 1, and the entry.
type Cell = (usize, [usize; 2], Expression);

impl Parser<'_> {
    /// `{(1, 2) = a, …}`.
    pub fn sparse_cells(&mut self) -> Result<Vec<Cell>, Error> {
        let mut cells = Vec::new();
        self.expect("{")?;
        while self.token.is("(") {
            let start = self.advance()?.start;
            let (row, (), column) = (self.index()?, self.expect(",")?, self.index()?);
            self.expect(")").and_then(|()| self.expect("=:"))?;
            cells.push((start, [row, column], self.scalar(Until::Separator)?));
            self.accept(",")?;
        }
        self.expect("}").map(|()| cells)
    }

    /// `m[1,1]=a` above `m[1,2]=b`, as Singular prints.
    pub fn listed_cells(&mut self) -> Result<Table, Error> {
        let (mut cells, mut shape) = (Vec::new(), [0; 2]);
        while self.token.kind == Kind::Name {
            let numbers: Vec<_> = self.token.text.split(['[', ',', ']']).filter_map(|part| part.parse().ok()).collect();
            let (Ok(at @ [1..=MAX_SIDE, 1..=MAX_SIDE]), start) = (<[usize; 2]>::try_from(numbers), self.token.start)
            else {
                return Err(self.unexpected("an entry such as m[1,2]="));
            };
            self.advance().and_then(|_| self.expect("="))?;
            cells.push((start, at, self.scalar(Until::Line)?));
            shape = [shape[0].max(at[0]), shape[1].max(at[1])];
            self.accept(";")?;
        }
        if cells.len() < shape[0] * shape[1] {
            return Err(self.error(format!(
                "only {} entries of a {} by {} matrix are listed: is the text cut short?",
                cells.len(),
                shape[0],
                shape[1]
            )));
        }
        self.place(shape, cells)
    }

    pub fn place(&self, [rows, columns]: [usize; 2], cells: Vec<Cell>) -> Result<Table, Error> {
        let mut entries = vec![Expression::default(); rows * columns];
        for (start, [row, column], entry) in cells {
            if row > rows
                || column > columns
                || !std::mem::replace(&mut entries[(row - 1) * columns + column - 1], entry).ops.is_empty()
            {
                return Err(self.source.error(
                    start,
                    format!("this entry is given twice, or lies outside the {rows} by {columns} matrix"),
                ));
            }
        }
        Ok((columns, entries))
    }
}
