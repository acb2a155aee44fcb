//! Text as algebra systems write it, read by one tolerant grammar.

mod builder;
mod cells;
mod constructor;
mod csv;
mod document;
mod lexer;
mod operand;
mod scalar;
mod source;
mod table;
mod variables;

use std::str::FromStr;
use std::sync::Arc;

use crate::{Error, Formula, Matrix, Number};

/// The most rows, or columns, of a matrix.
const MAX_SIDE: usize = 4096;

impl Matrix {
    /// Reads an expression or a matrix, in UTF-8 or UTF-16.
    ///
    /// `variables` lists the names in the order wanted, separated by commas, and may add others.
    /// Without it they are those of the text, in natural order.
    ///
    /// # Errors
    /// Where the text is ambiguous or is no polynomial: with the line, the column and the cure.
    pub fn parse(bytes: &[u8], variables: Option<&str>) -> Result<Self, Error> {
        Self::read(bytes, variables, false)
    }

    /// As [`Matrix::parse`], but lines without a separator are the entries of one column.
    ///
    /// # Errors
    /// As [`Matrix::parse`].
    pub fn parse_column(bytes: &[u8], variables: Option<&str>) -> Result<Self, Error> {
        Self::read(bytes, variables, true)
    }

    fn read(bytes: &[u8], variables: Option<&str>, lines_are_rows: bool) -> Result<Self, Error> {
        let source = source::Source::decode(bytes)?;
        let mut parser = scalar::Parser::new(&source, variables::Variables::new(variables)?)?;
        let (columns, mut entries) = parser.document(lines_are_rows)?;
        let (variables, positions) = parser.variables.finish()?;
        let warnings = variables::warnings(&variables);
        entries
            .iter_mut()
            .flat_map(|entry| &mut entry.powers)
            .for_each(|(variable, _)| *variable = positions[*variable as usize]);
        let zero = Arc::default();
        let entries =
            entries.into_iter().map(|entry| if entry.is_zero() { Arc::clone(&zero) } else { Arc::new(entry) });
        Ok(Self { variables: variables.into(), columns, entries: entries.collect(), warnings })
    }
}

impl FromStr for Formula {
    type Err = Error;

    /// Reads an expression, or a square matrix for its determinant, as [`Matrix::parse`] does.
    fn from_str(text: &str) -> Result<Self, Error> {
        Matrix::parse(text.as_bytes(), None)?.determinant()
    }
}

impl FromStr for Number {
    type Err = Error;

    /// Reads an expression without variables, such as `-3`, `2/7` or `0.25`.
    fn from_str(text: &str) -> Result<Self, Error> {
        let value = match &Matrix::parse(text.as_bytes(), None)?.entries[..] {
            [entry] if entry.is_zero() => Some(0.into()),
            [entry] if entry.powers.is_empty() => entry.constant(operand::MAX_NUMBER_BITS),
            _ => None,
        };
        value.map(Self).ok_or_else(|| Error::Input(format!("{text} is not a number")))
    }
}
