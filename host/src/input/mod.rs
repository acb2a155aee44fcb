//! Text as algebra systems write it. Every line is understood, known to be harmless, or refused.
//!
//! [`dialects`] describes each system in the terms of [`language`]. A pass parses the text in [`syntax`] and gives it
//! a value in [`meaning`], and asks the candidates at each step, so it never guesses. [`verdict`] compares the passes.

mod dialects;
pub(crate) mod explanation;
pub(crate) mod extension;
mod fault;
pub(crate) mod files;
mod formats;
mod language;
mod meaning;
mod notes;
pub(crate) mod request;
mod source;
mod syntax;
mod system;
mod verdict;

use std::path::PathBuf;
use std::str::FromStr;

use self::dialects::candidates::DialectSet;
use self::explanation::Explanation;
use self::formats::latex::Marks;
use self::formats::{answer, latex, layout};
use self::meaning::outcome::{Outcome, OutcomeForm};
use self::request::{Purpose, Request};
use self::source::SourceText;
use self::verdict::{Read, Readings};
use crate::error::Error;
use crate::field::fresh_dice;
use crate::formula::Formula;
use crate::formula::list::List;
use crate::formula::matrix::Matrix;
use crate::integer::Number;
use crate::job::names;

/// How to read a text. Start from `Reader::default()`.
///
/// ```
/// let mut reader = henselbox::Reader::default();
/// reader.dialect = Some("mathematica".into());
/// reader.definitions = vec!["n=2".into()];
/// assert_eq!(reader.matrix(b"Table[x[i - j], {i, n}, {j, n}]")?.variables(), ["x[0]", "x[1]", "x[-1]"]);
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
    /// The system whose rules alone are to be used, as `--from` names it. Without it the text must show its own.
    pub dialect: Option<String>,
    /// The file that the text is from. Its extension may show the system.
    pub file: Option<PathBuf>,
    /// Definitions such as `n=15`, in plain text, that come before the text.
    pub definitions: Vec<String>,
    /// Algebraic numbers, as in [`Options::extension`](crate::Options::extension). They become variables of the value, which
    /// [`Generator::of`](crate::Generator::of) knows.
    pub extension: Vec<String>,
    /// Names that are variables whatever the text makes of them, and that need not be in the answer.
    #[doc(hidden)]
    pub symbols: Vec<String>,
}

/// What a text asks.
#[non_exhaustive]
pub enum Question {
    /// An expression, or a matrix.
    Value(Matrix),
    /// The gcd of the entries, for [`gcd`](crate::gcd).
    Gcd(List),
}

/// The names that [`Reader::dialect`] takes.
pub(crate) fn dialect_names() -> impl Iterator<Item = &'static str> {
    dialects::ALL.iter().map(|dialect| dialect.name)
}

impl Reader {
    /// Reads an expression or a matrix, in UTF-8 or UTF-16, and perhaps gzipped.
    ///
    /// # Errors
    /// Where the text is ambiguous or is no polynomial: with the line, the column and the cause.
    pub fn matrix(&self, bytes: &[u8]) -> Result<Matrix, Error> {
        self.explained_question(bytes, Purpose::Value)?.0.into_matrix()
    }

    /// As [`Reader::matrix`], but the text may also ask for a gcd.
    ///
    /// # Errors
    /// As [`Reader::matrix`].
    pub fn question(&self, bytes: &[u8]) -> Result<Question, Error> {
        Ok(self.explained_question(bytes, Purpose::Value)?.0)
    }

    /// How [`Reader::question`] reads a text: its dialect, the evidence, the variables, and the lines that are skipped.
    ///
    /// # Errors
    /// As [`Reader::matrix`].
    pub fn explain(&self, bytes: &[u8]) -> Result<String, Error> {
        Ok(self.read(bytes, Purpose::Value)?.explanation.to_string())
    }

    /// As [`Reader::matrix`], but lines without a separator are the entries of one column.
    ///
    /// # Errors
    /// As [`Reader::matrix`].
    pub fn column(&self, bytes: &[u8]) -> Result<Matrix, Error> {
        self.explained_question(bytes, Purpose::Column)?.0.into_matrix()
    }

    /// Reads the entries of a list of any depth, or of a matrix. If the text ends in a definition, it reads all.
    ///
    /// # Errors
    /// As [`Reader::matrix`].
    pub fn list(&self, bytes: &[u8]) -> Result<List, Error> {
        Ok(self.explained_list(bytes, Purpose::List)?.0)
    }

    /// Reads a list of equations, or equations on lines. Each stands for the difference of its sides.
    ///
    /// # Errors
    /// As [`Reader::matrix`].
    pub fn equations(&self, bytes: &[u8]) -> Result<List, Error> {
        Ok(self.explained_list(bytes, Purpose::Equations)?.0)
    }

    pub(crate) fn explained_question(&self, bytes: &[u8], purpose: Purpose) -> Result<(Question, Explanation), Error> {
        let Read { outcome, explanation } = self.read(bytes, purpose)?;
        let question = if outcome.form == OutcomeForm::Gcd {
            Question::Gcd(into_list(outcome))
        } else {
            Question::Value(outcome.matrix)
        };
        Ok((question, explanation))
    }

    pub(crate) fn explained_list(&self, bytes: &[u8], purpose: Purpose) -> Result<(List, Explanation), Error> {
        let Read { outcome, explanation } = self.read(bytes, purpose)?;
        if let Some((task, _)) = outcome.call {
            return Err(Error::Input(format!("the text ends in {}", task.noun())));
        }
        Ok((into_list(outcome), explanation))
    }

    fn read(&self, bytes: &[u8], purpose: Purpose) -> Result<Read, Error> {
        if self.is_kira() {
            return Err(Error::Input("Kira's format holds linear equations, which only `solve` takes".into()));
        }
        let bytes = files::unpacked(bytes, files::MAX_TEXT_BYTES)?;
        let mut source = SourceText::decode(&bytes)?;
        let is_our_answer = unwrap(&mut source, purpose).map_err(|fault| source.error(&fault))?;
        self.read_as(&source, purpose, self.candidates(source.text(), is_our_answer)?)
    }

    fn read_as(
        &self,
        source: &SourceText,
        purpose: Purpose,
        candidates: Vec<(DialectSet, Option<String>)>,
    ) -> Result<Read, Error> {
        let listed = self.variables.as_deref().map(names::split_names);
        if let Some(reason) = listed.as_deref().and_then(|listed| names::list_fault(listed, names::formula_fault)) {
            return Err(Error::Input(format!("in --vars, {reason}")));
        }
        self.check_definitions()?;
        let request = Request {
            purpose,
            listed: listed.as_deref(),
            symbols: &self.symbols,
            definitions: &self.definitions,
            atoms: self.atoms,
            extension: &extension::constants(&self.extension)?,
        };
        let mut readings = Readings::default();
        let mut hint = None;
        for (dialects, own_hint) in candidates {
            if readings.are_all_foreign() {
                readings.add(source, &request, dialects);
                hint = own_hint;
            }
        }
        let mut read = readings.verdict(source, &request)?;
        read.explanation.hint = hint;
        let mut dice = fresh_dice(&read.outcome.matrix.variables)?;
        if read.outcome.matrix.graph.divides() {
            read.outcome.matrix.sample(&mut dice)?;
        }
        Ok(read)
    }

    /// The dialects to read a text by, each set with what suggests it. A later set is tried if none before makes sense.
    fn candidates(&self, text: &str, is_our_answer: bool) -> Result<Vec<(DialectSet, Option<String>)>, Error> {
        if is_our_answer {
            return Ok(vec![(DialectSet::PLAIN, None)]);
        }
        if let Some(name) = &self.dialect {
            let unknown = || {
                Error::Input(format!(
                    "there is no dialect {name}; there are {}",
                    dialect_names().collect::<Vec<_>>().join(", ")
                ))
            };
            let named = Some(DialectSet::named(name)).filter(|named| !named.is_empty()).ok_or_else(unknown)?;
            return Ok(vec![(named, Some(format!("--from {name}")))]);
        }
        let [latex, csv, kira] = ["latex", "csv", "kira"].map(DialectSet::named);
        let unnamed = DialectSet::EVERY.without(csv).without(kira);
        let (possible, shown) = match latex::marks(text) {
            Marks::Sure => (latex, Some("its dollars or braces".into())),
            Marks::Commands => (unnamed, None),
            Marks::None => (unnamed.without(latex), None),
        };
        let extension = self.file.as_deref().map(files::extension).unwrap_or_default();
        let by_extension = DialectSet::with_extension(extension);
        Ok(vec![(by_extension, Some(format!("the extension .{extension}"))), (possible.without(by_extension), shown)])
    }

    /// Reads each definition on its own first, so that its faults have their places.
    fn check_definitions(&self) -> Result<(), Error> {
        for (index, definition) in self.definitions.iter().enumerate() {
            let earlier = &self.definitions[..index];
            let request = Request {
                purpose: Purpose::List,
                listed: None,
                symbols: &[],
                definitions: earlier,
                atoms: self.atoms,
                extension: &[],
            };
            let in_option = |message: String| Error::Input(format!("in --define {definition}, {message}"));
            if !definition.contains('=') || definition.contains([';', '\n']) {
                return Err(in_option("write one name, = and its value".into()));
            }
            let source = SourceText::decode(definition.as_bytes())?;
            let mut readings = Readings::default();
            readings.add(&source, &request, DialectSet::PLAIN);
            readings.verdict(&source, &request).map_err(|error| in_option(error.to_string()))?;
        }
        Ok(())
    }
}

/// Removes what surrounds a text, and rewrites an answer of ours as plain text. It says whether it was one.
fn unwrap(source: &mut SourceText, purpose: Purpose) -> fault::Reading<bool> {
    source.rewrite(layout::normalize_blanks)?;
    source.rewrite(layout::remove_fences)?;
    Ok(source.rewrite(answer::translate_json)?
        || source.rewrite(|text, edits| answer::translate_singular(text, purpose != Purpose::Value, edits))?)
}

fn into_list(Outcome { matrix, form, .. }: Outcome) -> List {
    let (names, nesting) = match form {
        OutcomeForm::List { names, nesting } => (names, nesting),
        _ => ((1..=matrix.shape().1).map(|index| format!("f[{index}]")).collect(), None),
    };
    let mut list = List::new(matrix, names);
    list.nesting = nesting;
    list
}

impl Question {
    /// # Errors
    /// If it is no value.
    pub fn into_matrix(self) -> Result<Matrix, Error> {
        match self {
            Self::Value(matrix) => Ok(matrix),
            Self::Gcd(_) => Err(gcd_is_no_value()),
        }
    }
}

pub(crate) fn gcd_is_no_value() -> Error {
    Error::Input("the text asks for a gcd, which only `factor` and `gcd` answer".into())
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
