//! Matrices as rows: nested lists, and printed rows.

use super::MAX_SIDE;
use super::constructor::is_constructor;
use super::lexer::Kind;
use super::scalar::{Parser, Until};
use crate::Error;
use crate::blackbox::Expression;

/// The number of columns, and the entries by rows.
pub(super) type Table = (usize, Vec<Expression>);
/// Each row, with where it starts.
pub(super) type Rows = Vec<(usize, Vec<Expression>)>;

const DETERMINANTS: [&str; 5] = ["det", "Det", "determinant", "Determinant", "matdet"];

impl Parser<'_> {
    /// An expression or a matrix. Only a `bare` one, which is not assigned, can be CSV.
    pub fn value(&mut self, bare: bool, lines_are_rows: bool) -> Result<Table, Error> {
        let next = self.after(&self.token)?;
        if DETERMINANTS.contains(&self.token.text) && next.is("([") {
            self.token = self.after(&next)?;
            let table = self.matrix()?.ok_or_else(|| self.unexpected("a matrix"))?;
            return self.expect(")]").map(|()| table);
        }
        match self.matrix()? {
            Some(table) => Ok(table),
            None if bare && let Some(separator) = self.csv_separator()?.or(lines_are_rows.then_some(',')) => {
                self.csv(separator)
            }
            None => Ok((1, vec![self.scalar(Until::Separator)?])),
        }
    }

    fn matrix(&mut self) -> Result<Option<Table>, Error> {
        let rows = if is_constructor(self.token.text) && self.after(&self.token)?.is("([{") {
            self.advance()?;
            if self.accept("(")? {
                return self.constructor().map(Some);
            }
            self.list()?
        } else if self.token.is("[") && self.is_printed()? {
            self.printed()?
        } else if self.token.is("[{") {
            self.list()?
        } else if self.token.is("|") {
            return Err(self.error("this is a matrix as Macaulay2 displays it: write it out with toString"));
        } else {
            return Ok(None);
        };
        self.rectangle(rows).map(Some)
    }

    pub fn expect(&mut self, symbols: &str) -> Result<(), Error> {
        if self.accept(symbols)? { Ok(()) } else { Err(self.unexpected(&symbols[..1])) }
    }

    /// Entries between commas. A comma may also end them.
    fn entries(&mut self) -> Result<(usize, Vec<Expression>), Error> {
        let (start, mut entries) = (self.token.start, vec![self.scalar(Until::Separator)?]);
        while self.accept(",")? && !self.token.is("]}") {
            entries.push(self.scalar(Until::Separator)?);
        }
        Ok((start, entries))
    }

    /// `[[a, b], [c, d]]`, the same with braces, or `[a, b; c, d]`.
    pub fn list(&mut self) -> Result<Rows, Error> {
        let closing = |opening: &str| if opening == "[" { "]" } else { "}" };
        let (outer, nested, mut rows) = (closing(self.advance()?.text), self.token.is("[{"), Vec::new());
        loop {
            let inner = if nested && self.token.is("[{") { Some(closing(self.advance()?.text)) } else { None };
            if nested && inner.is_none() {
                return Err(self.unexpected("a row in brackets"));
            }
            rows.push(self.entries()?);
            inner.map_or(Ok(()), |inner| self.expect(inner))?;
            if !self.accept(",;")? || self.token.is(outer) {
                return self.expect(outer).map(|()| rows);
            }
        }
    }

    /// Whether the first bracket holds no comma or bracket, and another bracket follows it.
    fn is_printed(&self) -> Result<bool, Error> {
        let mut token = self.after(&self.token)?;
        while token.kind != Kind::End && !token.is("[],;") {
            token = self.after(&token)?;
        }
        Ok(token.is("]") && self.after(&token)?.is("["))
    }

    /// `[a b]` above `[c d]`, as Sage, Magma and PARI print.
    fn printed(&mut self) -> Result<Rows, Error> {
        let mut rows = Vec::new();
        while self.accept("[")? {
            let (start, mut entries) = (self.token.start, Vec::new());
            while !self.accept("]")? {
                entries.push(self.scalar(Until::Space)?);
            }
            rows.push((start, entries));
        }
        Ok(rows)
    }

    /// All entries between commas, for a known shape.
    pub fn flat_matrix(&mut self, rows: usize, columns: usize) -> Result<Table, Error> {
        let (start, entries) = self.entries()?;
        let width = entries.len();
        self.reshape(start, [rows, columns], entries, width)
    }

    /// A row or column number, or a count of them.
    pub fn index(&mut self) -> Result<usize, Error> {
        let index = self.token.text.parse().ok().filter(|index| (1..=MAX_SIDE).contains(index));
        let index = index.ok_or_else(|| self.unexpected(&format!("a number from 1 to {MAX_SIDE}")))?;
        self.advance().map(|_| index)
    }

    pub fn rectangle(&self, rows: Rows) -> Result<Table, Error> {
        let width = rows.first().map_or(0, |row| row.1.len());
        if let Some((index, (start, row))) = rows.iter().enumerate().find(|(_, row)| row.1.len() != width) {
            let shape = format!("row {} of {} has {} entries, and row 1 has {width}", index + 1, rows.len(), row.len());
            return Err(self.source.error(*start, format!("the matrix is ragged: {shape}")));
        }
        if width == 0 || rows.len() > MAX_SIDE || (width > MAX_SIDE && rows.len() > 1) {
            return Err(
                self.error(format!("the matrix is {} by {width}: each side must be from 1 to {MAX_SIDE}", rows.len()))
            );
        }
        Ok((width, rows.into_iter().flat_map(|row| row.1).collect()))
    }

    /// Entries that came in one row, or in rows of the right `width`, in a stated shape.
    pub fn reshape(
        &self,
        start: usize,
        [rows, columns]: [usize; 2],
        entries: Vec<Expression>,
        width: usize,
    ) -> Result<Table, Error> {
        if rows.checked_mul(columns) != Some(entries.len())
            || ![columns, entries.len()].contains(&width)
            || rows.max(columns) > MAX_SIDE
        {
            return Err(self
                .source
                .error(start, format!("these {} entries do not fill a {rows} by {columns} matrix", entries.len())));
        }
        Ok((columns, entries))
    }
}
