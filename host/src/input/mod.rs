//! Text as algebra systems write it. Every token is understood, known to be harmless, or refused.
//!
//! It is read in three passes, each linear: [`strip`] removes what surrounds the statements,
//! [`syntax`] parses them into one tree, and [`meaning`] gives that tree its value.

mod fault;
mod meaning;
mod source;
mod strip;
mod syntax;
mod vocabulary;

use std::str::FromStr;

use source::SourceText;
use syntax::Expectations;

use self::meaning::Purpose;
use crate::error::Error;
use crate::formula::Formula;
use crate::formula::list::List;
use crate::formula::matrix::Matrix;
use crate::integer::Number;
use crate::job::dice::Dice;
use crate::job::names;

/// How to read a text. Start from `Reader::default()`.
///
/// ```
/// let mut reader = henselbox::Reader::default();
/// reader.atoms = true;
/// assert_eq!(reader.matrix(b"sin(t)^2 - x^2")?.variables(), ["sin(t)", "x"]);
/// # Ok::<(), henselbox::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reader {
    /// The names in the order wanted, separated by commas. It may add others. Without it they are
    /// those of the text, in natural order.
    pub variables: Option<String>,
    /// Whether each distinct call that is not computed, such as `sin(t)`, is one variable.
    pub atoms: bool,
    /// Names that are variables whatever the text makes of them, and that need not be in the answer.
    #[doc(hidden)]
    pub symbols: Vec<String>,
}

impl Reader {
    /// Reads an expression or a matrix, in UTF-8 or UTF-16.
    ///
    /// # Errors
    /// Where the text is ambiguous or is no polynomial: with the line, the column and the cause.
    pub fn matrix(&self, bytes: &[u8]) -> Result<Matrix, Error> {
        Ok(self.read(bytes, Purpose::Value)?.0)
    }

    /// As [`Reader::matrix`], but lines without a separator are the entries of one column.
    ///
    /// # Errors
    /// As [`Reader::matrix`].
    pub fn column(&self, bytes: &[u8]) -> Result<Matrix, Error> {
        Ok(self.read(bytes, Purpose::Column)?.0)
    }

    /// Reads the entries of a list or a matrix, row by row. If the text ends in a definition, it reads all definitions.
    ///
    /// # Errors
    /// As [`Reader::matrix`].
    pub fn list(&self, bytes: &[u8]) -> Result<List, Error> {
        self.read(bytes, Purpose::List).map(|(matrix, names)| List::new(matrix, names))
    }

    /// As [`Reader::list`], where an equation stands for the difference of its sides.
    ///
    /// # Errors
    /// As [`Reader::matrix`].
    pub fn equations(&self, bytes: &[u8]) -> Result<List, Error> {
        self.read(bytes, Purpose::Equations).map(|(matrix, names)| List::new(matrix, names))
    }

    fn read(&self, bytes: &[u8], purpose: Purpose) -> Result<(Matrix, Vec<String>), Error> {
        let lines_are_rows = purpose != Purpose::Value;
        let listed = self.variables.as_deref().map(names::split_names);
        if let Some(reason) = listed.as_deref().and_then(|listed| names::list_fault(listed, names::formula_fault)) {
            return Err(Error::Input(format!("in --vars, {reason}")));
        }
        let expectations = Expectations {
            listed: listed.as_deref().unwrap_or(&[]),
            symbols: &self.symbols,
            atoms: self.atoms,
            lines_are_rows,
            lines_are_equations: purpose == Purpose::Equations,
        };
        let mut source = SourceText::decode(bytes)?;
        let warnings = strip::strip(&mut source, expectations.listed, lines_are_rows)?;
        let matrix = syntax::parse(source.text(), expectations)
            .and_then(|tree| meaning::interpret(&tree, listed.as_deref(), purpose))
            .map_err(|fault| source.error(&syntax::csv::blame_title(source.text(), fault)))?;
        let (mut matrix, names) =
            matrix.ok_or_else(|| Error::Input("the input holds no polynomial or matrix".into()))?;
        matrix.warnings.extend(warnings);
        if matrix.graph.divides() {
            matrix.sample(&mut Dice::from_entropy()?)?;
        }
        Ok((matrix, names))
    }
}

impl Matrix {
    /// As [`Reader::matrix`], with these [`Reader::variables`].
    ///
    /// # Errors
    /// As [`Reader::matrix`].
    pub fn parse(bytes: &[u8], variables: Option<&str>) -> Result<Self, Error> {
        Reader { variables: variables.map(String::from), ..Reader::default() }.matrix(bytes)
    }

    /// As [`Reader::column`], with these [`Reader::variables`].
    ///
    /// # Errors
    /// As [`Reader::matrix`].
    pub fn parse_column(bytes: &[u8], variables: Option<&str>) -> Result<Self, Error> {
        Reader { variables: variables.map(String::from), ..Reader::default() }.column(bytes)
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
        let value = Matrix::parse(text.as_bytes(), None)?.entries.as_single().and_then(|entry| entry.as_number());
        value.map(Self).ok_or_else(|| Error::Input(format!("{text} is not a number")))
    }
}
