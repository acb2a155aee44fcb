//! Reading the command's texts, and saying how they were read.

use std::io::Read;
use std::path::Path;

use super::arguments::Syntax;
use super::{destination, report};
use crate::blackbox::BlackBox;
use crate::error::Error;
use crate::formula::list::List;
use crate::formula::matrix::Matrix;
use crate::input::explanation::Explanation;
use crate::input::request::Purpose;
use crate::input::{Question, Reader};

/// Nothing is read beyond this, so that an endless stream is refused.
pub const MAX_TEXT_BYTES: u64 = 4 << 30;

/// Some bytes, and the file that they are from.
pub struct Text<'a> {
    pub bytes: Vec<u8>,
    pub path: Option<&'a Path>,
}

impl<'a> Text<'a> {
    /// That of a file, or else the one that is given.
    pub fn new(path: Option<&'a Path>, given: Option<&str>) -> Result<Self, Error> {
        let bytes = path.map_or_else(|| Ok(given.unwrap_or_default().into()), |path| read(path, MAX_TEXT_BYTES))?;
        Ok(Self { bytes, path: path.filter(|path| *path != "-") })
    }
}

pub struct TextReader {
    pub reader: Reader,
    /// Whether the job is only to say how its texts are read.
    pub explains: bool,
    is_quiet: bool,
}

impl TextReader {
    pub fn new(syntax: &Syntax, is_quiet: bool) -> Self {
        let Syntax { vars, atoms, from, define, explain } = syntax.clone();
        let reader = Reader { variables: vars, atoms, dialect: from, definitions: define, ..Reader::default() };
        Self { reader, explains: explain, is_quiet }
    }

    pub fn question(&self, text: &Text, purpose: Purpose) -> Result<Question, Error> {
        let warnings = |question: &Question| match question {
            Question::Value(matrix) => matrix.warnings().to_vec(),
            Question::Gcd(list) => list.warnings().to_vec(),
        };
        self.reported(text, |reader| reader.explained_question(&text.bytes, purpose), warnings)
    }

    pub fn matrix(&self, text: &Text, purpose: Purpose) -> Result<Matrix, Error> {
        self.question(text, purpose)?.into_matrix()
    }

    pub fn list(&self, text: &Text, purpose: Purpose) -> Result<List, Error> {
        self.reported(text, |reader| reader.explained_list(&text.bytes, purpose), |list| list.warnings().to_vec())
    }

    /// What `--explain` says of a plugin.
    pub fn explain_plugin(&self, plugin: &dyn BlackBox) -> Result<(), Error> {
        destination::to_stdout(&|out| {
            write!(out, "dialect: none, as this is a plugin\nvariables: {}", plugin.variables().join(", "))
        })
    }

    /// Shows how a text was read, or names its file in the error.
    fn reported<T>(
        &self,
        text: &Text,
        read: impl FnOnce(&Reader) -> Result<(T, Explanation), Error>,
        warnings: impl FnOnce(&T) -> Vec<String>,
    ) -> Result<T, Error> {
        let file = text.path.map_or(String::new(), |path| format!("{}: ", path.display()));
        let named =
            |error| if let Error::Input(message) = error { Error::Input(format!("{file}{message}")) } else { error };
        let (value, explanation) =
            read(&Reader { file: text.path.map(Path::to_owned), ..self.reader.clone() }).map_err(named)?;
        if self.explains {
            let heading = text.path.map_or(String::new(), |path| format!("file: {}\n", path.display()));
            destination::to_stdout(&|out| write!(out, "{heading}{explanation}"))?;
        } else if let Some(summary) = explanation.summary().filter(|_| !self.is_quiet) {
            report::line(format_args!("note: {file}{summary}"));
        }
        for warning in warnings(&value) {
            report::line(format_args!("warning: {warning}"));
        }
        Ok(value)
    }
}

pub fn read(path: &Path, limit: u64) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let failure = |error: std::io::Error| {
        let is_formula =
            error.kind() == std::io::ErrorKind::NotFound && path.to_string_lossy().contains(['^', '*', '+', '[']);
        Error::Input(format!(
            "cannot read {}: {error}{}",
            path.display(),
            if is_formula { "; for an expression, use -e" } else { "" }
        ))
    };
    let stream: Box<dyn Read> =
        if path == "-" { Box::new(std::io::stdin()) } else { Box::new(std::fs::File::open(path).map_err(failure)?) };
    if stream.take(limit + 1).read_to_end(&mut bytes).map_err(failure)? as u64 > limit {
        return Err(Error::Input(format!("{} is larger than the limit of {} MiB", path.display(), limit >> 20)));
    }
    Ok(bytes)
}
