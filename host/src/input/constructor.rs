//! `Matrix(…)` and its kin.

use super::lexer::Kind;
use super::scalar::{Parser, Until};
use super::table::Table;
use crate::Error;

pub(super) fn is_constructor(name: &str) -> bool {
    matches!(
        name,
        "Matrix"
            | "matrix"
            | "Mat"
            | "Vector"
            | "vector"
            | "ImmutableMatrix"
            | "ImmutableDenseMatrix"
            | "MutableDenseMatrix"
    )
}

impl Parser<'_> {
    /// The arguments of `Matrix(…)`: a ring, a shape, rows or cells, and Maple's options.
    pub fn constructor(&mut self) -> Result<Table, Error> {
        let (start, mut shape, mut rows, mut cells) = (self.token.start, Vec::new(), Vec::new(), None);
        loop {
            let next = self.after(&self.token)?;
            match self.token.kind {
                Kind::Number => shape.push(self.index()?),
                Kind::Symbol('{') if next.is("}") || (next.is("(") && !shape.is_empty()) => {
                    cells = Some(self.sparse_cells()?)
                }
                Kind::Symbol('[' | '{') => rows.extend(self.list()?),
                Kind::Name if next.is("=") => self.option()?,
                // The ring of Sage and Magma, or the entry of PARI's Mat(x).
                Kind::Name if next.is(",") && shape.is_empty() && rows.is_empty() => drop(self.advance()?),
                _ => rows.push((self.token.start, vec![self.scalar(Until::Separator)?])),
            }
            if !self.accept(",")? {
                break;
            }
        }
        self.expect(")")?;
        let shape = match shape[..] {
            [] => return self.rectangle(rows),
            [side] => [side, side],
            [height, width] => [height, width],
            _ => return Err(self.source.error(start, "a matrix has two dimensions")),
        };
        match cells {
            Some(cells) if rows.is_empty() => self.place(shape, cells),
            _ => {
                let (width, entries) = self.rectangle(rows)?;
                self.reshape(start, shape, entries, width)
            }
        }
    }

    /// One of Maple's `name = value`. Those that add entries of their own are refused.
    fn option(&mut self) -> Result<(), Error> {
        let (name, _) = (self.advance()?, self.advance()?);
        let value = self.token.start;
        let mut depth = 0;
        while self.token.kind != Kind::End && (depth > 0 || !self.token.is(",)")) {
            depth += i32::from(self.token.is("[(")) - i32::from(self.token.is("])"));
            self.advance()?;
        }
        let value: String = self.source.text()[value..self.token.start].split_whitespace().collect();
        match (name.text, value.as_str()) {
            ("datatype" | "order" | "attributes" | "readonly" | "sparse", _)
            | ("storage", "rectangular" | "sparse")
            | ("shape", "[]")
            | ("fill", "0") => Ok(()),
            _ => Err(self
                .source
                .error(name.start, "this option changes the entries: write all of them, as convert(A, listlist) does")),
        }
    }
}
